"""Reading a file or a library on another thread, so that the window keeps painting."""

import gc
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtWidgets import QProgressDialog, QWidget

from flexgrid_gui.app.widgets.basic import label

T = TypeVar("T")

_UNNOTICED_SECONDS = 0.05
# Until then clicks and keys wait their turn. After that a dialog offers to cancel.
_PATIENT_SECONDS = 1.0
_POLL_MS = 15
_readers: set[threading.Thread] = set()


class ReadingCancelledError(Exception):
    """The user did not want to wait."""


def in_background(parent: QWidget, name: str, read: Callable[[], T]) -> T:
    """What `read` returns or raises. It must not touch Qt."""
    outcome = begin_reading(read)
    if not wait([outcome], _UNNOTICED_SECONDS).done:
        _wait(parent, name, outcome.done)
    if not outcome.done():
        raise ReadingCancelledError
    return outcome.result()


def begin_reading(read: Callable[[], T]) -> Future[T]:
    outcome: Future[T] = Future()

    def work() -> None:
        try:
            outcome.set_result(read())
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            _readers.discard(thread)
            if not _readers:
                gc.enable()

    # A collection on that thread could destroy widgets there, which Qt does not survive.
    thread = threading.Thread(target=work, daemon=True)
    _readers.add(thread)
    gc.disable()
    thread.start()
    return outcome


def _wait(parent: QWidget, name: str, is_done: Callable[[], bool]) -> None:
    poll, until = QTimer(interval=_POLL_MS), time.monotonic() + _PATIENT_SECONDS
    poll.start()
    flags = QEventLoop.ProcessEventsFlag
    while not is_done() and time.monotonic() < until:
        QEventLoop().processEvents(flags.ExcludeUserInputEvents | flags.WaitForMoreEvents)
    if not is_done():
        dialog = QProgressDialog(parent, minimum=0, maximum=0)
        dialog.setWindowTitle("Reading")
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.setLabel(label(f"Reading {name}…"))
        poll.timeout.connect(lambda: dialog.accept() if is_done() else None)
        dialog.exec()
        dialog.deleteLater()
    poll.stop()

"""Reading a file on another thread, so that the window keeps painting."""

import gc
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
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
    thread.join(_UNNOTICED_SECONDS)
    if thread.is_alive():
        _wait(parent, name, thread)
    if not outcome.done():
        raise ReadingCancelledError
    return outcome.result()


def _wait(parent: QWidget, name: str, thread: threading.Thread) -> None:
    poll, until = QTimer(interval=_POLL_MS), time.monotonic() + _PATIENT_SECONDS
    poll.start()
    flags = QEventLoop.ProcessEventsFlag
    while thread.is_alive() and time.monotonic() < until:
        QEventLoop().processEvents(flags.ExcludeUserInputEvents | flags.WaitForMoreEvents)
    if thread.is_alive():
        dialog = QProgressDialog(parent, minimum=0, maximum=0)
        dialog.setWindowTitle("Reading")
        dialog.setWindowModality(Qt.WindowModality.WindowModal)
        dialog.setLabel(label(f"Reading {name}…"))
        poll.timeout.connect(lambda: None if thread.is_alive() else dialog.accept())
        dialog.exec()
        dialog.deleteLater()
    poll.stop()

"""An unexpected exception gives a dialog with details to copy, and the program goes on."""

import platform
import sys
import traceback
from types import TracebackType

from PySide6 import __version__ as qt_version
from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from flexgrid_gui.app.widgets.basic import ask
from flexgrid_gui.model.phrases import cause_of
from flexgrid_gui.version import __version__


class CrashReporter:
    """For `sys.excepthook`. A fault is shown once, since one in painting recurs on every frame."""

    def __init__(self) -> None:
        self._shown: set[str] = set()

    def __call__(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        if details not in self._shown:
            self._shown.add(details)
            sys.__excepthook__(kind, error, trace)
            QTimer.singleShot(0, lambda: _show(details))


def _show(details: str) -> None:
    system = f"Python {platform.python_version()}, PySide6 {qt_version}, {platform.platform()}"
    report = f"Flexgrid {__version__}, {system}\n\n{details}"
    answer = ask(
        QApplication.activeWindow(),
        "Something went wrong inside Flexgrid.",
        "Your document is still open, and you can save it. Please include the details in a report."
        f"\n\n{cause_of(details)}",
        ["Copy the details", "Close"],
        details=report,
    )
    if answer != "Close":
        QGuiApplication.clipboard().setText(report)

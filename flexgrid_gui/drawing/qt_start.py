"""Starting Qt, or saying what to install. Left alone, Qt aborts and names no remedy."""

from __future__ import annotations

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from flexgrid_gui.model.errors import InputError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_PACKAGES = (
    "libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 libxcb-cursor0"
    " libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xkb1 fonts-dejavu-core"
)
_DISPLAYS = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
_NO_DISPLAY = (
    "Start Flexgrid from a desktop session, or over `ssh -X`. For a virtual display, install xvfb"
    " and use `xvfb-run`. The commands solve, check, render and convert need no display."
)


def start_qt(with_window: bool) -> QApplication:
    """The running application, or a new one. Raises InputError with the remedy if it cannot."""
    try:
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise InputError(_missing_library(str(error))) from None
    if isinstance(running := QApplication.instance(), QApplication):
        return running
    arguments = ["flexgrid"]
    # On Windows the offscreen platform has no fonts, and the usual one shows nothing unasked.
    if not with_window and sys.platform != "win32":
        arguments += ["-platform", "offscreen"]
    elif sys.platform == "linux" and not any(map(os.environ.get, _DISPLAYS)):
        raise InputError(f"There is no display to open the window on. {_NO_DISPLAY}")
    with _explaining_aborts():
        return QApplication(arguments)


def _missing_library(detail: str) -> str:
    remedy = "Reinstall it with: pip install --force-reinstall PySide6-Essentials"
    if sys.platform == "linux" and "No module named" not in detail:
        remedy = (
            f"On Debian and Ubuntu, install what it needs with:\n  sudo apt install {_PACKAGES}"
        )
    return f"Qt cannot start: {detail}\n{remedy}"


def _diagnosis(complaints: list[str]) -> str:
    from PySide6.QtCore import QLibraryInfo

    plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
    if sys.platform == "linux":
        try:
            ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
        except OSError as error:
            return _missing_library(str(error))
    return f"Qt cannot start: {complaints[0].strip()}\n{_NO_DISPLAY}"


@contextmanager
def _explaining_aborts() -> Iterator[None]:
    from PySide6.QtCore import QtMsgType, qInstallMessageHandler

    complaints: list[str] = []

    def listen(kind: QtMsgType, _context: object, message: str) -> None:
        complaints.append(message)
        if kind is QtMsgType.QtFatalMsg:
            # Qt aborts as soon as this returns, so no exception could get out.
            print(f"flexgrid: {_diagnosis(complaints)}", file=sys.stderr, flush=True)
            os._exit(2)

    qInstallMessageHandler(listen)
    try:
        yield
    finally:
        qInstallMessageHandler(None)

"""Starting the program."""

import gc
import signal
import sys
from pathlib import Path

from flexgrid_gui.drawing.qt_start import start_qt


def open_window(path: Path | None) -> int:
    """Run until the last window closes. Raises InputError, with the remedy, if Qt cannot start."""
    application = start_qt(with_window=True)
    # Modules stay for good, so searching them for garbage would only delay the window.
    gc.disable()
    # These import Qt, whose absence `start_qt` explains.
    from flexgrid_gui.app.dialogs.crash import CrashReporter
    from flexgrid_gui.app.window import Desktop

    gc.freeze()
    gc.enable()
    sys.excepthook = CrashReporter()
    # Python would notice Ctrl-C only at the next event. The recovery copy keeps unsaved work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    desktop = Desktop(application)
    desktop.start(path)
    return application.exec()

"""All the windows of one running program, and what they share."""

from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from flexgrid_gui.app.appearance import Appearance
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.app.recovery import orphans
from flexgrid_gui.app.window import Window
from flexgrid_gui.files.bundled import bundled_folder


class Desktop:
    def __init__(self, application: QApplication) -> None:
        application.setApplicationName("Flexgrid")
        application.setStyle("Fusion")
        icon = bundled_folder("resources") / "icons" / "flexgrid.svg"
        application.setWindowIcon(QIcon(str(icon)))
        self.preferences = Preferences()
        self.appearance = Appearance(application, self.preferences)
        self.windows: list[Window] = []

    def new_window(self) -> Window:
        window = Window(self.preferences, self.appearance, self.new_window)
        window.closed.connect(lambda: self.windows.remove(window))
        self.windows.append(window)
        window.show()
        return window

    def start(self, path: Path | None) -> Window:
        """The first window: on the file, or else on a solved sample, never on a blank page."""
        window = self.new_window()
        if path is None:
            _open_first_sample(window)
        QTimer.singleShot(0, window, lambda: self._settle_in(window, path))
        return window

    def _settle_in(self, window: Window, path: Path | None) -> None:
        """What may ask questions waits until there is a window to ask them in."""
        if path is not None and not window.filing.open(path):
            _open_first_sample(window)
        vacant = window if path is None else None
        for orphan in orphans():
            if window.filing.offer(orphan):
                (vacant or self.new_window()).filing.recover(orphan)
                vacant = None


def _open_first_sample(window: Window) -> None:
    window.filing.open_sample(bundled_folder("sample_instances") / "backbone.json")

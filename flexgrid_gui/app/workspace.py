"""What the parts of one window share."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.document.selection import Selection
from flexgrid_gui.app.document.session import Session
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.app.solving.advisor import Advisor
from flexgrid_gui.app.solving.solver import Solver
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.widgets.appearance import Appearance
from flexgrid_gui.drawing.look import Look

_HELD_BACK = "Solve as I edit leaves your own assignment alone. Press Solve to replace it."


class Workspace(QObject):
    # A passing remark for the status bar.
    remarked = Signal(str)

    def __init__(self, window: QWidget, preferences: Preferences, appearance: Appearance) -> None:
        super().__init__(window)
        self.window = window
        self.preferences = preferences
        self.appearance = appearance
        self.session = Session(self)
        self.selection = Selection(self.session)
        self.solver = Solver(self.session, preferences)
        self.advisor = Advisor(self.session)
        self.export_worker = Worker(self)
        self.solver.held_back.connect(lambda: self.remarked.emit(_HELD_BACK))

    def close(self) -> None:
        """End every child process of this window."""
        self.advisor.close()
        # The stack announces that it is empty even while it is being destroyed.
        self.session.history.blockSignals(True)
        for worker in self.findChildren(Worker):
            worker.close()

    @property
    def look(self) -> Look:
        return self.appearance.look

    def has_selection(self) -> bool:
        return bool(self.selection.indices)

    def selected(self) -> list[int]:
        return sorted(self.selection.indices)

    def names(self, indices: list[int]) -> str:
        """For the title of an undo step: the lightpath's name, or how many there are."""
        if len(indices) == 1:
            return self.session.instance.lightpaths[indices[0]].name
        return f"{len(indices):,} lightpaths"

"""What the parts of one window share."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.document.selection import Selection
from flexgrid_gui.app.document.session import Session
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.app.solving.advisor import Advisor
from flexgrid_gui.app.solving.solver import Solver
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.widgets.appearance import Appearance
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.options import EdgeRow

_HELD_BACK = "Your own assignment is left alone. Press Solve to replace it."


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
        self._along: tuple[DrawingBoard, DrawingBoard] | None = None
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
        look = self.appearance.look
        if self.session.is_question:
            return replace(look, rows=tuple(row for row in look.rows if row is not EdgeRow.PRICE))
        return look

    @property
    def board(self) -> DrawingBoard:
        """The session's board as the canvas shows it: along a route, if one is followed."""
        whole, along = self.session.board, self.selection.followed
        if along is None:
            return whole
        if not (self._along and self._along[0] is whole and self._along[1].along == along):
            self._along = whole, replace(whole, along=along, earlier_demands=whole.demands)
        return self._along[1]

    def has_selection(self) -> bool:
        return bool(self.selection.indices)

    def selected(self) -> list[int]:
        return sorted(self.selection.indices)

    def names(self, indices: list[int]) -> str:
        """For the title of an undo step: the lightpath's name, or how many there are."""
        if len(indices) == 1:
            return self.session.instance.lightpaths[indices[0]].name
        return f"{len(indices):,} lightpaths"

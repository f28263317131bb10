"""The best profit plotted against W, worked out on request."""

from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from flexgrid_gui.algorithms.analysis.profit_curve import CurvePoint
from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.app.solving import tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.tabs.tab import can_plot, clear_plot, new_plot
from flexgrid_gui.app.widgets.basic import STRETCH, button, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.phrases import cause_of


class ProfitCurve(QWidget):
    toggled = Signal()

    def __init__(self, space: Workspace) -> None:
        super().__init__()
        self._space, self._session = space, space.session
        self.points: list[CurvePoint] | None = None
        self.plot: Any = None
        self.note = label(role="muted", wrap=True)
        self.button = button("", self._toggle, "link")
        self._box = column(self.note, row(self.button, STRETCH), spacing=0)
        self.setLayout(self._box)
        self.worker = Worker(space)
        self.worker.progressed.connect(self._add)
        for signal in (self.worker.done, self.worker.stopped, space.appearance.changed):
            signal.connect(self._show)
        self.worker.failed.connect(self._failed)
        space.session.question_changed.connect(self._follow_question)
        self._show()

    def start(self) -> None:
        self.points = []
        self.toggled.emit()
        self.worker.submit(tasks.curve, self._session.document, self._space.solver.settings)
        self._show()

    def _toggle(self) -> None:
        if self.worker.busy:
            self.worker.stop()
        elif self.points is None:
            self.start()
        else:
            self._close()

    def _follow_question(self, before: Document | None) -> None:
        """Another model is plotted at once, for comparison. Any other change closes the plot."""
        if self.points is not None:
            (self.start if before and before.instance is self._session.instance else self._close)()

    def _close(self) -> None:
        self.worker.cancel()
        self.points = None
        self._show()
        self.toggled.emit()

    def _add(self, point: CurvePoint) -> None:
        self.points = [*(self.points or ()), point]
        self._show()

    def _failed(self, details: str) -> None:
        self._close()
        self._space.remarked.emit(cause_of(details))

    def _show(self) -> None:
        idle = "Plot the best profit against W" if self.points is None else "Hide the plot"
        self.button.setText("Stop plotting" if self.worker.busy else idle)
        if self.points is not None and self.plot is None and can_plot(self, self._show):
            self.plot = new_plot("The best profit against W")
            self._box.insertWidget(0, self.plot, 1)
        if self.plot is not None:
            self.plot.setVisible(self.points is not None)
            self._draw(self.points or [])
        self.note.setVisible(bool(self.note.text()))

    def _draw(self, points: list[CurvePoint]) -> None:
        look, theme = self._space.look, self._space.look.theme
        clear_plot(self.plot, look, "W (colors)", f"Best {self._session.document.model} profit")
        valid = [(p.W, float(p.profit), p.status) for p in points if p.profit is not None]
        if valid:
            Ws, profits, statuses = zip(*valid, strict=True)
            fills = [theme.accent if s is Status.OPTIMAL else theme.panel for s in statuses]
            pen = {"color": theme.accent, "width": 2}
            self.plot.plot(
                Ws, profits, pen=pen, symbolSize=7, symbolPen=theme.accent, symbolBrush=fills
            )
        dashed = {"color": theme.muted, "style": Qt.PenStyle.DashLine}
        self.plot.addLine(x=self._session.instance.W, pen=dashed)
        too_few = [p.W for p in points if p.status is Status.INFEASIBLE]
        notes = [f"W ≤ {max(too_few)} is infeasible."] if too_few else []
        if any(status is not Status.OPTIMAL for _, _, status in valid):
            notes.append("Hollow points are the best found, not proved.")
        self.note.setText(" ".join(notes))

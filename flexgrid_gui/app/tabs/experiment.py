"""The Compare tab's second page: the algorithms over many generated instances."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QHelpEvent, QMouseEvent
from PySide6.QtWidgets import QHeaderView, QProgressBar, QToolTip, QTreeWidget, QTreeWidgetItem

from flexgrid_gui.algorithms.analysis.experiment import (
    Comparison,
    ExperimentPlan,
    Trial,
    share_text,
)
from flexgrid_gui.app.dialogs.export_runs import copy_table, export_trials
from flexgrid_gui.app.dialogs.generate import ExperimentForm
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.solving import teaching_tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.tabs.tab import Tab
from flexgrid_gui.app.widgets.basic import (
    STRETCH,
    PictureView,
    as_tooltip,
    button,
    column,
    label,
    row,
)
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.comparison import PITCH, SharesChart, chart_height
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.files.trials import trials_table
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import cause_of

_HEADINGS = ("Algorithm", "Seed", "Profit", "Best", "Share")
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_OUTDATED = "Your own algorithm has changed since."


class ExperimentPage(Tab):
    """It outlasts the document, since opening its instances is what it is for."""

    def __init__(self, space: Workspace, files: DocumentFiles, leave: Callable[[], None]) -> None:
        super().__init__(space, "Comparison over many instances", [])
        self._files, self._form = files, ExperimentForm(space)
        self.plan: ExperimentPlan | None = None
        self.comparison = Comparison(())
        self._seeds: dict[str, int] = {}
        self._remark = ""
        self.run = button("Run again…", self._ask_or_stop, "primary")
        self.outlets = (
            button("Copy", self._copy, "link", "The table, for a spreadsheet"),
            button("Export…", self._export, "link", "A table with a row for each run, or a figure"),
        )
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress of the comparison")
        self.note = label(wrap=True)
        self.chart = _ChartView(space)
        self.chart.picked.connect(self._pick)
        self.table = QTreeWidget()
        self.table.setRootIsDecorated(False)
        self.table.setUniformRowHeights(True)
        self.table.setAccessibleName("Runs. Enter opens the instance")
        self.table.setHeaderLabels(_HEADINGS)
        for place in range(1, len(_HEADINGS)):
            self.table.headerItem().setTextAlignment(place, _RIGHT)
        self.table.header().setStretchLastSection(False)
        self.table.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.itemActivated.connect(lambda: self._open(self._current()))
        self.table.currentItemChanged.connect(self.refresh)
        controls = row(self.run, button("This instance", leave), STRETCH, *self.outlets)
        self.setLayout(column(controls, self.progress, self.note, self.chart, self.table, margin=8))
        self.worker = Worker(space)
        self.worker.progressed.connect(self._take)
        self.worker.done.connect(self._end)
        self.worker.stopped.connect(lambda: self._end(False))
        self.worker.failed.connect(lambda details: self._end(False, cause_of(details)))
        space.solver.own_changed.connect(self._note_own)

    def ask(self) -> bool:
        """Whether the user has started an experiment."""
        if (plan := self._form.ask()) is None:
            return False
        self.plan, self.comparison, self._seeds, self._remark = plan, Comparison(()), {}, ""
        self.table.clear()
        self.progress.setRange(0, plan.count)
        self.worker.submit(teaching_tasks.experiment, plan)
        self.refresh()
        return True

    def refresh(self) -> None:
        busy, comparison, look = self.worker.busy, self.comparison, self.space.look
        self.run.setText("Stop" if busy else "Run again…")
        self.progress.setVisible(busy)
        self.progress.setValue(len(self._seeds))
        for outlet in self.outlets:
            outlet.setEnabled(bool(comparison.rows))
        if busy and self.plan:
            said = [f"Instance {min(len(self._seeds) + 1, self.plan.count)} of {self.plan.count}…"]
        else:
            said = comparison.remarks()[:4]
        hint = "Click a dot to open its instance." * bool(comparison.summary)
        self.note.setText(" ".join(filter(None, [self._remark, *said, hint])))
        # With many algorithms the lines close up, and the table keeps a few rows.
        room = max(0.62 * self.height(), chart_height(comparison, look, 1.15))
        self.chart.setFixedHeight(round(min(chart_height(comparison, look, 1.3 * PITCH), room)))
        current = self._current()
        self.chart.show_comparison(comparison, current.instance if current else None)
        for place in range(1, len(_HEADINGS)):
            self.table.setColumnWidth(place, round(5.2 * look.em))

    def _ask_or_stop(self) -> None:
        (self.worker.stop if self.worker.busy else self.ask)()

    def _take(self, news: tuple[int, list[Trial]]) -> None:
        seed, trials = news
        self._seeds |= {trial.instance: seed for trial in trials}
        self.comparison = Comparison((*self.comparison.rows, *trials))
        for trial in trials:
            item = QTreeWidgetItem(self.table, _cells(trial, seed))
            for place in range(len(_HEADINGS)):
                item.setToolTip(place, _tooltip(trial))
                if place:
                    item.setTextAlignment(place, _RIGHT)
        self.refresh_soon()

    def _end(self, is_whole: bool, remark: str = "") -> None:
        self.comparison = replace(self.comparison, interrupted=not is_whole)
        self._remark = remark or self._remark
        self.refresh()

    def _note_own(self) -> None:
        if self.plan and any(":" in name for name in self.plan.algorithms):
            self._remark = _OUTDATED
            self.refresh_soon()

    def _current(self) -> Trial | None:
        index = self.table.currentIndex()
        return self.comparison.rows[index.row()] if index.isValid() else None

    def _pick(self, trial: Trial) -> None:
        self.table.setCurrentIndex(self.table.model().index(self.comparison.rows.index(trial), 0))
        self._open(trial)

    def _open(self, trial: Trial | None) -> None:
        """It is solved again by that algorithm, so that a save of one's own shows what it mends."""
        if not (trial and self.plan):
            return
        solver, document = self.space.solver, self.plan.document(self._seeds[trial.instance])
        if self._files.start(document, document.title):
            named = (a for a in solver.algorithms if trial.algorithm in (a.name, a.title))
            solver.solve_opened(next(named, solver.algorithm), self.plan.settings)

    def _copy(self) -> None:
        copy_table(self.space, trials_table(self.comparison.rows, ".tsv").decode())

    def _export(self) -> None:
        export_trials(self.space, self.comparison)

    def resizeEvent(self, event: QEvent) -> None:
        self.refresh_soon()


def _cells(trial: Trial, seed: int) -> list[str]:
    profit = short_text(trial.profit) if trial.valid and trial.profit is not None else trial.status
    best = "" if trial.best is None else short_text(trial.best)
    share = "" if trial.share is None else share_text(trial.share)
    return [trial.algorithm, str(seed), profit, best, share]


def _tooltip(trial: Trial) -> str:
    share = "" if trial.share is None else f", {share_text(trial.share)} of the best"
    lines = f"{trial.algorithm}: {trial.status}{share}", trial.instance, trial.reason
    return as_tooltip(*filter(None, lines))


class _ChartView(PictureView):
    picked = Signal(object)

    def __init__(self, space: Workspace) -> None:
        super().__init__("Each algorithm's share of the best", self._shapes)
        self._space = space
        self._marked: str | None = None
        self._comparison = Comparison(())
        self.chart: SharesChart | None = None
        self.setMouseTracking(True)

    def show_comparison(self, comparison: Comparison, marked: str | None) -> None:
        self._comparison, self._marked = comparison, marked
        self.setVisible(bool(comparison.summary))
        self.setAccessibleDescription(str(comparison))
        self.update()

    def _shapes(self, area: Rect) -> Iterable[Shape]:
        self.chart = SharesChart(self._comparison, self._space.look, area.grown(-2, -2))
        return self.chart.shapes(self._marked)

    def _trial_at(self, event: QHelpEvent | QMouseEvent) -> Trial | None:
        at = event.pos() if isinstance(event, QHelpEvent) else event.position()
        return self.chart.trial_at(at.x(), at.y()) if self.chart else None

    def event(self, event: QEvent) -> bool:
        if not isinstance(event, QHelpEvent):
            return super().event(event)
        trial = self._trial_at(event)
        QToolTip.showText(event.globalPos(), _tooltip(trial) if trial else "", self)
        return True

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        shapes = Qt.CursorShape
        self.setCursor(shapes.PointingHandCursor if self._trial_at(event) else shapes.ArrowCursor)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if event.button() is Qt.MouseButton.LeftButton and (trial := self._trial_at(event)):
            self.picked.emit(trial)

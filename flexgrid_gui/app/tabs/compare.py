"""The Compare tab: every algorithm that applies, as a table and a bar chart."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QResizeEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QProgressBar,
    QStackedLayout,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from flexgrid_gui.algorithms.analysis.compare import Chain, ComparisonRow, Progress, seconds_each
from flexgrid_gui.algorithms.analysis.experiment import Comparison, trials
from flexgrid_gui.app.dialogs.export_runs import copy_table, export_trials
from flexgrid_gui.app.dialogs.side_by_side import show_side_by_side, verdict_of
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.document.session import Preview
from flexgrid_gui.app.solving import teaching_tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.tabs.tab import Tab, can_plot, clear_plot, new_plot
from flexgrid_gui.app.widgets.basic import STRETCH, as_tooltip, button, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.trials import delimited
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import cause_of

if TYPE_CHECKING:
    from flexgrid_gui.app.tabs.experiment import ExperimentPage

_INTRODUCTION = (
    "Run every algorithm that applies to this instance and model, each from nothing."
    " Your document stays as it is."
)


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


_MEASURES: dict[str, Callable[[ComparisonRow], float | None]] = {
    "Profit": lambda r: (
        float(r.result.profit) if r.result.valid and r.result.profit is not None else None
    ),
    "Gap to the bound (%)": lambda r: _percent(r.gap),
    "Time (ms)": lambda r: 1000 * r.result.seconds,
    "Utilization (%)": lambda r: _percent(r.utilization),
    "Fragmentation (%)": lambda r: _percent(r.fragmentation),
}
# In multiples of the text size. A lower tab has room for the table only, and a narrower one
# scrolls it rather than cut the names.
_LOWEST_WITH_CHART, _WIDE = 34, 36
_HEADINGS = ("Algorithm", "Profit", "Gap", "Time", "Used", "Fragm.")


def _cells(entry: ComparisonRow) -> list[str]:
    result, seconds = entry.result, entry.result.seconds
    profit = (
        short_text(result.profit) if result.valid and result.profit is not None else result.status
    )
    time = f"{seconds:.1f} s" if seconds >= 1 else f"{1000 * seconds:.{int(seconds < 0.01)}f} ms"
    if entry.is_own:
        profit, time = profit if result.valid else "not valid", ""
    shares = (entry.gap, entry.utilization, entry.fragmentation)
    gap, used, fragmented = ("" if share is None else f"{share:.1%}" for share in shares)
    return [entry.title, profit, gap, time, used, fragmented]


class CompareTab(Tab):
    def __init__(self, space: Workspace, files: DocumentFiles) -> None:
        super().__init__(space, "Compare", [])
        self._files = files
        self.many: ExperimentPage | None = None
        self.rows: list[ComparisonRow] = []
        self.plot: Any = None
        self.run = button("Compare all", self._start_or_stop, "primary")
        self.pair = button(
            "Side by side", self._show_pair, tip="Ctrl-click two rows to choose them"
        )
        many = button("Many instances", self._show_many, tip="Compare over generated instances")
        self.outlets = (
            button("Copy", self._copy, "link", "The table, for a spreadsheet"),
            button("Export…", self._export, "link", "The table as a file, or a figure"),
        )
        self.measure = QComboBox()
        self.measure.setAccessibleName("What the chart shows")
        self.measure.addItems(list(_MEASURES))
        self.progress = QProgressBar(textVisible=False)
        self.progress.setAccessibleName("Progress of the comparison")
        self.note = label(_INTRODUCTION, wrap=True)
        self.terms = label(role="muted", wrap=True)
        self.terms.setToolTip("A fifth of the time limit in Options")
        self.table = self._make_table()
        controls = row(self.run, many, STRETCH, *self.outlets)
        notes, under = column(self.note, self.terms), row(self.pair, STRETCH, self.measure)
        self._box = column(controls, self.progress, notes, self.table, under, margin=8)
        page, self._pages = QWidget(), QStackedLayout(self)
        page.setLayout(self._box)
        self._pages.addWidget(page)
        self.worker = Worker(space)
        self.worker.progressed.connect(self._take)
        self.worker.done.connect(self.refresh)
        self.worker.stopped.connect(lambda: self._end("Stopped."))
        self.worker.failed.connect(lambda details: self._end(cause_of(details)))
        self.measure.activated.connect(self.refresh)
        space.session.question_changed.connect(self._forget)
        space.solver.own_changed.connect(self._follow_own)

    def _make_table(self) -> QTableWidget:
        table = QTableWidget(0, len(_HEADINGS))
        table.setShowGrid(False)
        table.setWordWrap(False)
        table.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        table.setTabKeyNavigation(False)
        table.setAccessibleName("Results of the comparison")
        table.setHorizontalHeaderLabels(_HEADINGS)
        for place, meaning in enumerate(_MEASURES, 1):
            if heading := table.horizontalHeaderItem(place):
                heading.setToolTip(meaning)
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        table.verticalHeader().hide()
        table.horizontalHeader().setHighlightSections(False)
        table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        table.itemSelectionChanged.connect(self._preview)
        return table

    def ask_for_many(self) -> None:
        from flexgrid_gui.app.tabs.experiment import ExperimentPage

        if self.many is None:
            leave = partial(self._pages.setCurrentIndex, 0)
            self.many = ExperimentPage(self.space, self._files, leave)
            self._pages.addWidget(self.many)
        if self.many.ask():
            self._show_many()

    def _show_many(self) -> None:
        if self.many and self.many.plan:
            self.table.clearSelection()
            self._pages.setCurrentWidget(self.many)
        else:
            self.ask_for_many()

    def start(self) -> None:
        self._clear()
        self._pages.setCurrentIndex(0)
        self.note.setText("Starting…")
        seconds = seconds_each(self.space.solver.settings)
        self.terms.setText(f"Each starts from nothing and has {seconds:g} s.")
        self.progress.setRange(0, 0)
        solver, document = self.space.solver, self.space.session.document
        names = [algorithm.name for algorithm in solver.algorithms]
        self.worker.submit(teaching_tasks.comparison, document, solver.settings, names)
        self.refresh()

    def refresh(self) -> None:
        self.run.setText("Stop" if self.worker.busy else "Compare all")
        self.progress.setVisible(self.worker.busy)
        self.pair.setVisible(len(self.rows) > 1)
        for outlet in self.outlets:
            outlet.setVisible(bool(self.rows))
        has_chart = bool(self.rows) and self.height() >= _LOWEST_WITH_CHART * self.space.look.em
        has_chart &= can_plot(self, self.refresh)
        self.measure.setVisible(has_chart)
        self.terms.setVisible(bool(self.rows))
        self.table.horizontalHeader().setVisible(bool(self.rows))
        modes, is_wide = QHeaderView.ResizeMode, self.width() >= _WIDE * self.space.look.em
        mode = modes.Stretch if is_wide else modes.ResizeToContents
        self.table.horizontalHeader().setSectionResizeMode(0, mode)
        self.table.verticalHeader().setDefaultSectionSize(round(1.6 * self.space.look.em))
        if has_chart and self.plot is None:
            self.plot = new_plot("Bar chart of the comparison")
            self._box.addWidget(self.plot)
            self._box.setStretch(3, 6)
            self._box.setStretch(5, 5)
        if self.plot is not None:
            self.plot.setVisible(has_chart)
            self._draw_chart()

    def _draw_chart(self) -> None:
        from pyqtgraph import BarGraphItem

        look, measure = self.space.look, self.measure.currentText()
        clear_plot(self.plot, look, "")
        values = [_MEASURES[measure](entry) or 0 for entry in self.rows]
        places = [-place for place in range(len(values))]
        titles = [entry.title for entry in self.rows]
        self.plot.getAxis("left").setTicks([list(zip(places, titles, strict=True))])
        if values:
            bars = BarGraphItem(
                x0=0, x1=values, y=places, height=0.62, brush=look.theme.accent, pen=None
            )
            self.plot.addItem(bars)
            self.plot.setYRange(0.5 - len(values), 0.5, padding=0)

    def _start_or_stop(self) -> None:
        (self.worker.stop if self.worker.busy else self.start)()

    def _take(self, news: Progress | ComparisonRow | Chain) -> None:
        if isinstance(news, Progress):
            self.progress.setRange(0, news.total)
            self.progress.setValue(news.done)
            self.note.setText(f"{news.done + 1} of {news.total}: {news.title}…")
        elif isinstance(news, Chain):
            self.note.setText(news.text)
        else:
            self._add(news)
            self.refresh_soon()

    def _add(self, entry: ComparisonRow) -> None:
        """A later row may prove a lower bound, and all gaps are measured to the lowest."""
        rows = [*self.rows, entry]
        bound = min((r.result.bound for r in rows if r.result.bound is not None), default=None)
        self.rows = [each.against(bound) for each in rows]
        self.table.setRowCount(len(rows))
        for number, each in enumerate(self.rows):
            self._fill(number, each)

    def _fill(self, number: int, entry: ComparisonRow) -> None:
        status = verdict_of(entry).headline if entry.is_own else entry.result.status
        for place, text in enumerate(_cells(entry)):
            item = QTableWidgetItem(f" {text}" if place else text)
            item.setToolTip(as_tooltip(f"{entry.title}: {status}", entry.result.reason))
            if place:
                item.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            self.table.setItem(number, place, item)

    def _chosen(self) -> list[ComparisonRow]:
        return [self.rows[item.row()] for item in self.table.selectionModel().selectedRows()]

    def _preview(self) -> None:
        session = self.space.session
        if chosen := self._chosen():
            entry, result = chosen[-1], chosen[-1].result
            said = verdict_of(entry)
            detail = f"{entry.title}. {said.detail}"
            session.show(
                Preview(
                    "compare",
                    said.headline,
                    detail,
                    result.coloring,
                    result.culprits,
                    result.wasted,
                    routing=result.routing,
                    channel=result.channel,
                )
            )
        elif session.previewing("compare"):
            session.show(None)

    def _show_pair(self) -> None:
        first, second, *_ = (*self._chosen(), *(r for r in self.rows if r not in self._chosen()))
        show_side_by_side(self.space, list(self.rows), first, second)

    def _copy(self) -> None:
        copy_table(self.space, delimited([_HEADINGS, *map(_cells, self.rows)], "\t"))

    def _export(self) -> None:
        rows = trials(self.space.session.name, self.space.solver.job(), self.rows, is_whole=True)
        export_trials(self.space, Comparison(tuple(rows)))

    def _end(self, message: str) -> None:
        self.note.setText(message)
        self.refresh()

    def _follow_own(self) -> None:
        """Its row must never be that of an earlier version."""
        is_in_use = self.table.isVisible() and (self.rows or self.worker.busy)
        (self.start if is_in_use else self._forget)()

    def _forget(self) -> None:
        self._clear()
        self._end(_INTRODUCTION)

    def _clear(self) -> None:
        self.worker.cancel()
        self.table.clearSelection()
        self.table.setRowCount(0)
        self.rows = []

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.refresh_soon()

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.table.clearSelection()

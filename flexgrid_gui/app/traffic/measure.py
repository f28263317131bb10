"""The Measure page: blocking against load, worked out in a child process."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QGridLayout,
    QHeaderView,
    QLineEdit,
    QProgressBar,
    QSizePolicy,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from flexgrid_gui.algorithms.traffic.arrivals import ALGORITHMS
from flexgrid_gui.algorithms.traffic.default_traffic import rounded
from flexgrid_gui.algorithms.traffic.measuring import HEADINGS, Blocking, cells, checked_study
from flexgrid_gui.app.dialogs.file_names import choose_target
from flexgrid_gui.app.dialogs.form import fields
from flexgrid_gui.app.document.files import tell_write_failed
from flexgrid_gui.app.solving import tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.traffic.requests import RequestControls, algorithm_title
from flexgrid_gui.app.widgets.basic import (
    STRETCH,
    NumberBox,
    PictureView,
    button,
    card,
    check_box,
    column,
    label,
    row,
    set_tone,
)
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.blocking import blocking_figure, draw_blocking
from flexgrid_gui.drawing.formats import encode
from flexgrid_gui.drawing.options import FIGURE_FORMATS, FigureOptions
from flexgrid_gui.drawing.shapes import Label, Rect, Shape
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.blocking import TABLE_FORMATS, blocking_table
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.phrases import cause_of

REQUESTS_IN_WINDOW = 20_000
_AROUND = (0.6, 0.8, 1, 1.2, 1.4)
_COMPARED = ("first-fit", "random-fit")
_PROGRESS_STEPS = 1000


class MeasurePage(QWidget):
    def __init__(self, space: Workspace, requests: RequestControls) -> None:
        super().__init__()
        self.space, self._requests = space, requests
        self.results: list[Blocking] = []
        self.loads, self.routes = QLineEdit(), QLineEdit(placeholderText="as above, or 1, 3, 5")
        self.count = NumberBox("Requests", 1, 2_000_000_000, REQUESTS_IN_WINDOW)
        self.count.setSingleStep(10_000)
        self.algorithms = {a: check_box(algorithm_title(a), a in _COMPARED) for a in ALGORITHMS}
        boxes = QGridLayout()
        for place, box in enumerate(self.algorithms.values()):
            boxes.addWidget(box, *divmod(place, 2))
        self.start = button("Start", self.start_or_stop, "primary")
        self.progress = QProgressBar(maximum=_PROGRESS_STEPS, textVisible=False)
        self.progress.setAccessibleName("Progress")
        self.note = label(role="muted", wrap=True)
        self.exports = (
            button("Export table…", lambda: self._export("Table", TABLE_FORMATS)),
            button("Export figure…", lambda: self._export("Figure", FIGURE_FORMATS)),
        )
        self.chart = PictureView("Blocking against load", self._draw)
        self.table = QTableWidget(0, len(HEADINGS))
        self.table.setAccessibleName("Measured blocking")
        self.table.setHorizontalHeaderLabels([text[0].upper() + text[1:] for text in HEADINGS])
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        header = self.table.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for long in ("algorithm", "95% interval"):
            header.setSectionResizeMode(HEADINGS.index(long), header.ResizeMode.ResizeToContents)
        # A long note must not widen its column.
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        asked = [("Erlangs", self.loads), ("Routes", self.routes), ("Requests", self.count)]
        self._form = fields(asked)
        controls = self.start, self.progress, self.note, STRETCH, row(*self.exports)
        shown = column(card(self.chart), card(self.table))
        shown.setStretch(0, 2)
        shown.setStretch(1, 1)
        whole = row(column(self._form, boxes, *controls, spacing=10), shown, spacing=10, margin=6)
        whole.setStretch(1, 1)
        self.setLayout(whole)
        self.worker = Worker(space)
        self.worker.progressed.connect(self._take)
        for signal in (self.worker.done, self.worker.stopped):
            signal.connect(self._show)
        self.worker.failed.connect(lambda details: self._say(cause_of(details), "danger"))
        for line in (self.loads, self.routes):
            line.returnPressed.connect(self._run)
        self._show()

    def suggest(self, load: float) -> None:
        self.loads.setText(", ".join(f"{rounded(load * share):g}" for share in _AROUND))
        self.loads.setCursorPosition(0)

    def clear(self) -> None:
        self.worker.cancel()
        self.results = []
        self.table.setRowCount(0)
        self.progress.setValue(0)
        self._form.setRowVisible(self.routes, self.space.session.instance.links is not None)
        channel = self.space.solver.settings.channel_width
        self.algorithms["fixed-grid"].setToolTip(f"First fit on channels of {channel} colors")
        self._say("Every run meets the same requests.")

    def start_or_stop(self) -> None:
        (self.worker.stop if self.worker.busy else self._run)()

    def _run(self) -> None:
        for box in self.window().findChildren(NumberBox):
            box.interpretText()
        names = [name for name, box in self.algorithms.items() if box.isChecked()]
        routes = self.routes.text().strip() * self.routes.isVisible()
        try:
            runs = self._requests.runs(self.loads.text(), names, routes)
            study = checked_study(self.space.session.document, runs, self.count.value())
            remarks = study.remarks()
        except InputError as error:
            self._say(f"{error}.", "danger")
            return
        self.clear()
        self.worker.submit(tasks.blocking, study)
        warm_up = f"Every run meets the same requests, after {study.uncounted:,} to warm up."
        self._say(" ".join([warm_up, *remarks]))

    def _take(self, news: Blocking | float) -> None:
        if not isinstance(news, Blocking):
            self.progress.setValue(round(news * _PROGRESS_STEPS))
            return
        self.results.append(news)
        self.table.setRowCount(len(self.results))
        self.table.setRowHeight(len(self.results) - 1, round(1.7 * self.space.look.em))
        for place, text in enumerate(cells(news)):
            item = QTableWidgetItem(text)
            item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
            self.table.setItem(len(self.results) - 1, place, item)
        self._show()

    def _say(self, text: str, tone: str = "") -> None:
        self.note.setText(text)
        set_tone(self.note, tone)
        self._show()

    def _show(self) -> None:
        self.start.setText("Stop" if self.worker.busy else "Start")
        self.progress.setVisible(self.worker.busy)
        for export in self.exports:
            export.setEnabled(bool(self.results))
        self.chart.update()

    def _draw(self, area: Rect) -> Iterable[Shape]:
        look = self.space.look
        if self.results:
            return draw_blocking(self.results, look, area.grown(-8, -6))
        text = "Measuring…" if self.worker.busy else "Press Start to plot blocking against load."
        return [Label(*area.center, text, look.theme.muted, look.em)]

    def _export(self, what: str, formats: dict[str, str]) -> None:
        results, kinds = self.results.copy(), {kind: suffix for suffix, kind in formats.items()}
        if target := choose_target(self.space, f"Export {what}", kinds):
            path, suffix = target[0], kinds[target[1]]
            if suffix in TABLE_FORMATS:
                data = blocking_table(results, suffix)
            else:
                data = encode(blocking_figure(results), suffix, FigureOptions.scale)
            try:
                write_atomically(path, data)
            except OSError as error:
                tell_write_failed(self.space, path, error)
            else:
                self._say(f"Exported {path.name}.")

"""The Steps tab: the controls of playback, the step's sentence, and its picture."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QSlider

from flexgrid_gui.algorithms.catalog import CATALOG, find_algorithm
from flexgrid_gui.algorithms.job import Algorithm
from flexgrid_gui.algorithms.steps.pictures import RingPicture
from flexgrid_gui.app.document.exporting import export_slides
from flexgrid_gui.app.tabs.playback import Playback, model_for
from flexgrid_gui.app.tabs.tab import Tab
from flexgrid_gui.app.widgets.algorithm_box import AlgorithmBox
from flexgrid_gui.app.widgets.basic import PictureView, button, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.drawing.steps.pictures import draw_step_picture
from flexgrid_gui.drawing.steps.ring import RingLayout

_INTRODUCTION = (
    "Choose an algorithm and press Start to watch it work. Your document stays as it is."
)
# When the toolbar's algorithm has no steps, the first of these that applies is shown.
_STAND_INS = ("flow", "proper-to-circular", "first-fit")


class StepsTab(Tab):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space, "Steps", [])
        self.playback = playback = Playback(space)
        self.algorithm = AlgorithmBox(
            space, [a for a in CATALOG if a.has_steps], self.record, model_for
        )
        self.start = button("Start", self._start_or_cancel, "primary")
        self.export = button("PDF…", self._export, tip="Export the steps as slides, a page each")
        self.back = button("Back", partial(playback.move, -1), tip="One step back (Left)")
        self.play = button("Play", playback.play_or_pause, tip="Play or pause (Space)")
        self.next = button("Next", partial(playback.move, 1), tip="One step on (Right)")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(1)
        self.slider.setAccessibleName("Step")
        self.sentence = label(role="lead", wrap=True)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.view = _StepPicture(space, playback)
        top = row(self.algorithm, self.start, self.export)
        top.setStretch(0, 1)
        controls = row(self.back, self.play, self.next, self.slider)
        self.setLayout(column(top, controls, self.sentence, self.view, spacing=8, margin=8))
        self.slider.valueChanged.connect(lambda at: playback.move(at - playback.position))
        playback.changed.connect(self.refresh)
        self.algorithm.show_algorithm(find_algorithm("first-fit"))

    def record(self, algorithm: Algorithm) -> None:
        self.algorithm.show_algorithm(algorithm)
        self.playback.record(algorithm)

    def record_current(self) -> None:
        solver = self.space.solver
        candidates = (a for a in map(find_algorithm, _STAND_INS) if a.why_not(solver.job()) is None)
        self.record(solver.algorithm if solver.algorithm.has_steps else next(candidates))

    def refresh(self) -> None:
        playback, step = self.playback, self.playback.step
        arriving = step is not None and not self.slider.isEnabled()
        for control in (self.export, self.play, self.slider, self.back, self.next):
            control.setEnabled(step is not None)
        if arriving:
            self.slider.setFocus()
        self.start.setText("Cancel" if playback.worker.busy else "Start")
        self.play.setText("Pause" if playback.playing else "Play")
        self.slider.blockSignals(True)
        self.slider.setMaximum(max(0, len(playback.steps) - 1))
        self.slider.setValue(playback.position)
        self.slider.blockSignals(False)
        text = step.sentence if step else playback.message or _INTRODUCTION
        skipped = f" ({step.skipped:,} like it were skipped.)" if step and step.skipped else ""
        self.sentence.setText(text + skipped)
        # Room for the usual sentence, so that the picture does not jump from step to step.
        self.sentence.setMinimumHeight(2 * self.sentence.fontMetrics().lineSpacing())
        self.view.update()

    def _start_or_cancel(self) -> None:
        if self.playback.worker.busy:
            self.playback.clear()
        else:
            self.record(self.algorithm.algorithms[self.algorithm.currentIndex()])

    def _export(self) -> None:
        export_slides(self.space, self.playback.title, self.playback.steps)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.playback.play_or_pause()
        elif event.key() == Qt.Key.Key_Escape:
            self.playback.leave()
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():
            self.playback.leave()


class _StepPicture(PictureView):
    """On a ring, the pointer and the arrow keys move the cut."""

    def __init__(self, space: Workspace, playback: Playback) -> None:
        super().__init__("Picture of this step", self._draw_step)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self._space, self._playback = space, playback

    def _draw_step(self, area: Rect) -> Iterator[Shape]:
        session, step = self._space.session, self._playback.step
        if step:
            board = DrawingBoard(
                replace(session.document, coloring=step.coloring, routing=step.routing),
                session.state.hues,
            )
            yield from draw_step_picture(step.picture, board, self._space.look, area)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.mouseMoveEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        ring = RingLayout.of(self._space.session.instance.W, self._space.look, self.area)
        self._playback.cut_at(ring.cut_at(event.position().x(), event.position().y()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        ring = self._playback.step.picture if self._playback.step else None
        by = {Qt.Key.Key_Left.value: -1, Qt.Key.Key_Right.value: 1}.get(event.key())
        if by and isinstance(ring, RingPicture):
            self._playback.cut_at(((ring.cut or 0) + by) % self._space.session.instance.W)
        else:
            super().keyPressEvent(event)

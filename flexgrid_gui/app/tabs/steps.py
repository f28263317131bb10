"""The Steps tab: the controls of playback, the step's sentence, its pseudocode and its picture."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QSlider, QWidget

from flexgrid_gui.algorithms.catalog import CATALOG, find_algorithm
from flexgrid_gui.algorithms.job import Algorithm
from flexgrid_gui.algorithms.steps.pictures import RingPicture
from flexgrid_gui.app.document.exporting import export_slides
from flexgrid_gui.app.tabs.playback import Playback, model_for
from flexgrid_gui.app.tabs.presenter import STEP_KEYS, Presenter
from flexgrid_gui.app.tabs.tab import Tab
from flexgrid_gui.app.widgets.algorithm_box import AlgorithmBox
from flexgrid_gui.app.widgets.basic import PictureView, button, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.drawing.steps.code import code_height, draw_code
from flexgrid_gui.drawing.steps.pictures import board_at, draw_step_picture
from flexgrid_gui.drawing.steps.ring import RingLayout

_INTRODUCTION = (
    "Choose an algorithm and press Start to watch it work. Your document stays as it is."
)
# When the toolbar's algorithm has no steps, the first of these that applies is shown.
_STAND_INS = ("successive-shortest-paths", "flow", "proper-to-circular", "first-fit")
# In multiples of the text size. Pseudocode gets what the picture leaves, but at least a line.
_PICTURE_HEIGHT = 16


class StepsTab(Tab):
    def __init__(self, space: Workspace, canvas: QWidget) -> None:
        super().__init__(space, "Steps", [])
        self.playback = playback = Playback(space)
        self.algorithm = AlgorithmBox(
            space, [a for a in CATALOG if a.has_steps], self.record, model_for
        )
        self.algorithm.setMinimumContentsLength(5)
        self.start = button("Start", self._start_or_cancel, "primary")
        self.presenter = Presenter(space.window, playback)
        self.outlets = [
            button("Present", self.present, "link", "Full screen, for a lecture (Shift+F6)"),
            button("PDF…", partial(self.export, ".pdf"), "link", "Slides, a page for each step"),
            button("HTML…", partial(self.export, ".html"), "link", "One web page with all steps"),
        ]
        self.back = button("Back", partial(playback.move, -1), tip="One step back (Left, PageUp)")
        self.play = button("Play", playback.play_or_pause, tip="Play or pause (Space)")
        self.next = button("Next", partial(playback.move, 1), tip="One step on (Right, PageDown)")
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(1)
        self.slider.setAccessibleName("Step")
        self.sentence = label(role="lead", wrap=True)
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.view = _StepPicture(space, playback)
        top = row(self.algorithm, self.start, *self.outlets, spacing=4)
        top.setStretch(0, 1)
        controls = row(self.back, self.play, self.next, self.slider)
        self.code = PictureView("Pseudocode", self._draw_code)
        self.setLayout(column(top, controls, self.sentence, self.code, self.view, margin=6))
        for control in (self.back, self.play, self.next):
            control.pressed.connect(partial(self._keep_keys, control))
        self._canvas = canvas
        for widget in (canvas, self.slider, self.back, self.play, self.next):
            widget.installEventFilter(self)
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

    def present(self) -> None:
        if not (self.playback.steps or self.playback.worker.busy):
            self.record_current()
        self.presenter.begin()

    def export(self, suffix: str) -> None:
        export_slides(self.space, self.playback.deck(), suffix)

    def refresh(self) -> None:
        playback, step = self.playback, self.playback.step
        arriving = step is not None and not self.slider.isEnabled()
        for control in (*self.outlets, self.play, self.slider, self.back, self.next):
            control.setEnabled(step is not None)
        if arriving:
            self.slider.setFocus()
        self.start.setText("Cancel" if playback.worker.busy else "Start")
        self.play.setText("Pause" if playback.playing else "Play")
        self.slider.blockSignals(True)
        self.slider.setMaximum(max(0, len(playback.steps) - 1))
        self.slider.setValue(playback.position)
        self.slider.blockSignals(False)
        self.sentence.setText(step.caption if step else playback.message or _INTRODUCTION)
        # Room for the usual sentence, so that the picture does not jump from step to step.
        self.sentence.setMinimumHeight(2 * self.sentence.fontMetrics().lineSpacing())
        self._fit_code()
        self.view.update()

    def _fit_code(self) -> None:
        step, look = self.playback.step, self.space.look
        spare = self.height() - (_PICTURE_HEIGHT + 10) * look.em
        counts = range(1, len(step.code) + 1) if step else range(0)
        heights = [code_height(count, look) for count in counts]
        self.code.setFixedHeight(max([0, *heights[:1], *(h for h in heights if h <= spare)]))
        self.code.update()

    def _draw_code(self, area: Rect) -> Iterator[Shape]:
        if step := self.playback.step:
            yield from draw_code(step.code, step.line, self.space.look, area)

    def _keep_keys(self, pressed: QWidget) -> None:
        if not pressed.hasFocus():
            self.slider.setFocus()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """While a step is shown, the keys of a clicker turn it, and never move a lightpath."""
        if not isinstance(event, QKeyEvent) or event.type() is QEvent.Type.KeyRelease:
            return False
        on_canvas = watched is self._canvas
        is_ours = event.key() in STEP_KEYS or (on_canvas and event.key() == Qt.Key.Key_Space)
        is_plain = not event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
        if not (is_ours and is_plain) or (on_canvas and not self.playback.is_shown):
            return False
        if event.type() is QEvent.Type.KeyPress:
            self.keyPressEvent(event)
        event.accept()
        return True

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_code()

    def _start_or_cancel(self) -> None:
        if self.playback.worker.busy:
            self.playback.clear()
        else:
            self.record(self.algorithm.algorithms[self.algorithm.currentIndex()])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in STEP_KEYS:
            self.playback.move(STEP_KEYS[event.key()])
        elif event.key() == Qt.Key.Key_Space:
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
            board = board_at(DrawingBoard(session.document, session.state.hues), step)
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

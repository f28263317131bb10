"""What watching and defragmenting share: a sentence over a board, and the controls of playing."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QHideEvent, QKeyEvent
from PySide6.QtWidgets import QFrame, QPushButton, QSlider, QWidget

from flexgrid_gui.app.widgets.basic import PictureView, button, column, label, row, set_tone
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.layout import BoardLayout, lay_out
from flexgrid_gui.drawing.options import EdgeRow, FigurePart
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Rect, Shape

_BACK = (Qt.Key.Key_Left, Qt.Key.Key_PageUp)
_ON = (Qt.Key.Key_Right, Qt.Key.Key_PageDown)


class Player(QWidget):
    """A subclass says where playing stands with `show_position`, and moves it in `go_by`."""

    def __init__(self, space: Workspace) -> None:
        super().__init__()
        self.space = space
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.board: DrawingBoard | None = None
        self.marks: Callable[[BoardLayout], Iterable[Shape]] = lambda layout: ()
        self.headline, self.sentence = (
            label(role="heading", wrap=True),
            label(role="lead", wrap=True),
        )
        self.sentence.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.banner = QFrame()
        self.banner.setProperty("role", "banner")
        self.top = row(column(self.headline, self.sentence, spacing=2), margin=8)
        self.top.setStretch(0, 1)
        self.banner.setLayout(self.top)
        self.view = PictureView("The map and the grid", self._draw)
        self.back = button("Back", lambda: self.step(-1), tip="One step back (Left)")
        self.play = button("Play", self.play_or_pause, "primary", "Play or pause (Space)")
        self.next = button("Next", lambda: self.step(1), tip="One step on (Right)")
        self._position = 0
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setPageStep(1)
        self.slider.setAccessibleName("Moment")
        self.slider.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.slider.valueChanged.connect(lambda at: self.step(at - self._position))
        self.ticker = QTimer(self)
        self.ticker.timeout.connect(self.tick)

    def go_by(self, steps: int) -> None:
        raise NotImplementedError

    def tick(self) -> None:
        self.go_by(1)

    def step(self, steps: int) -> None:
        self.pause()
        self._take_keys()
        self.go_by(steps)

    def play_or_pause(self) -> None:
        self._take_keys()
        if self.ticker.isActive():
            self.pause()
        elif self.play.isEnabled():
            self.ticker.start()
            self.play.setText("Pause")
            self.tick()

    def pause(self) -> None:
        self.ticker.stop()
        self.play.setText("Play")

    def say(self, headline: str, sentence: str, tone: str = "") -> None:
        self.headline.setText(headline)
        self.sentence.setText(sentence)
        for widget in (self.banner, self.headline):
            set_tone(widget, tone)
        self.view.update()

    def show_position(self, position: int, last: int, can_play: bool) -> None:
        self._position = position
        self.slider.blockSignals(True)
        self.slider.setMaximum(last)
        self.slider.setValue(position)
        self.slider.blockSignals(False)
        for control in (self.back, self.play, self.next, self.slider):
            control.setEnabled(can_play)

    def _take_keys(self) -> None:
        """After a click on Play, Space must not go to the box that was last used."""
        if not isinstance(self.window().focusWidget(), QPushButton):
            self.setFocus()

    def _draw(self, area: Rect) -> Iterator[Shape]:
        if board := self.board:
            # The lanes of a line would change their height with every request.
            parts = frozenset(FigurePart) - (
                {FigurePart.LIGHTPATHS} if not board.has_map else set()
            )
            rows = (EdgeRow.EDGE, EdgeRow.USED)
            look = replace(self.space.look, editable=False, parts=parts, rows=rows)
            layout = lay_out(board, look, (area.width, area.height))
            yield from draw_board(layout).shapes
            yield from self.marks(layout)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.play_or_pause()
        elif event.key() in _BACK + _ON:
            self.step(1 if event.key() in _ON else -1)
        else:
            super().keyPressEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self.pause()

"""Presenting: the run on the whole screen, a picture and a sentence at a time."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from flexgrid_gui.algorithms.steps.pictures import RingPicture
from flexgrid_gui.app.tabs.playback import Playback
from flexgrid_gui.drawing.painting import to_image
from flexgrid_gui.drawing.shapes import Picture
from flexgrid_gui.drawing.steps.ring import RingLayout
from flexgrid_gui.drawing.steps.slides import PAGE, Deck

Key = Qt.Key
_FAR = 10**6
# How far each key moves. Clickers send one of these pairs.
STEP_KEYS: dict[int, int] = {
    **dict.fromkeys((Key.Key_Right, Key.Key_Down, Key.Key_PageDown), 1),
    **dict.fromkeys((Key.Key_Left, Key.Key_Up, Key.Key_PageUp), -1),
    Key.Key_Home: -_FAR,
    Key.Key_End: _FAR,
}
_KEYS = STEP_KEYS | {Key.Key_Space: 1, Key.Key_Return: 1, Key.Key_Enter: 1, Key.Key_Backspace: -1}


class Presenter(QWidget):
    """A window of its own, so that no key reaches the document. The problem comes before step 1."""

    def __init__(self, window: QWidget, playback: Playback) -> None:
        super().__init__(window, Qt.WindowType.Window)
        self.setWindowTitle("Presenting – Flexgrid")
        self.setAccessibleName("Presentation")
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self._window, self._playback = window, playback
        self._at_opening = True
        self._with_code = self._is_blank = self._is_cutting = False
        playback.changed.connect(self.update)

    def begin(self) -> None:
        """A run that is under way goes on from its step."""
        self._playback.move(0)
        self._at_opening, self._is_blank = not self._playback.position, False
        self.setGeometry(self._window.screen().geometry())
        self.showFullScreen()
        self.activateWindow()

    @property
    def scale(self) -> float:
        return min(self.width() / PAGE[0], self.height() / PAGE[1])

    def deck(self) -> Deck:
        page = self.width() / self.scale, self.height() / self.scale
        return replace(
            self._playback.deck(), page=page, with_code=self._with_code, with_footer=False
        )

    def picture(self) -> Picture:
        deck, step = self.deck(), self._playback.step
        if self._is_blank:
            return Picture(*deck.page, "#000000", [])
        if step is None:
            return deck.opening(self._playback.message)
        return deck.opening() if self._at_opening else deck.slide(step)

    def _move(self, by: int) -> None:
        playback = self._playback
        if self._is_blank:
            self._is_blank = False
        elif playback.steps:
            wanted = (-1 if self._at_opening else playback.position) + by
            self._at_opening = wanted < 0
            playback.go_to(wanted)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _KEYS:
            self._move(_KEYS[event.key()])
        elif event.key() in (Key.Key_B, Key.Key_Period):
            self._is_blank = not self._is_blank
        elif event.key() == Key.Key_C:
            self._with_code = not self._with_code
        elif event.key() == Key.Key_Escape:
            self.close()
            self._window.activateWindow()
        self.update()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        """A click turns the page, but on a finished ring it takes hold of the cut."""
        step, at = self._playback.step, event.position() / self.scale
        ring = step.picture if step and not (self._at_opening or self._is_blank) else None
        is_ring = isinstance(ring, RingPicture) and bool(ring.profits)
        self._is_cutting = is_ring and self.deck().picture_area.contains(at.x(), at.y())
        if self._is_cutting:
            self.mouseMoveEvent(event)
        else:
            self._move(-1 if event.button() is Qt.MouseButton.RightButton else 1)
            self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._is_cutting:
            deck, at = self.deck(), event.position() / self.scale
            ring = RingLayout.of(deck.board.instance.W, deck.look, deck.picture_area)
            self._playback.cut_at(ring.cut_at(at.x(), at.y()))

    def paintEvent(self, event: QPaintEvent) -> None:
        image = to_image(self.picture(), self.scale * self.devicePixelRatio())
        image.setDevicePixelRatio(self.devicePixelRatio())
        with QPainter(self) as painter:
            painter.drawImage(0, 0, image)

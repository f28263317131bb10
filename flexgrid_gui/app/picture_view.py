"""A widget that shows shapes, drawn afresh for whatever size it has."""

from collections.abc import Callable, Iterable

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from flexgrid_gui.drawing.painting import paint
from flexgrid_gui.drawing.shapes import Rect, Shape


class PictureView(QWidget):
    def __init__(self, name: str, draw: Callable[[Rect], Iterable[Shape]]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._draw = draw

    @property
    def area(self) -> Rect:
        return Rect(0, 0, self.width(), self.height())

    def shapes(self) -> list[Shape]:
        return list(self._draw(self.area))

    def paintEvent(self, event: QPaintEvent) -> None:
        shapes = self.shapes()
        with QPainter(self) as painter:
            paint(painter, shapes)

"""The board on screen: its viewport, its layout, and a cached image of all that does not move."""

from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.canvas import zoom
from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.canvas.overlay import draw_overlay
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import Layout, lay_out
from flexgrid_gui.drawing.painting import paint, to_image
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Picture, Shape
from flexgrid_gui.drawing.viewport import Viewport
from flexgrid_gui.model.coloring import Runs


class Surface(QWidget):
    """Changes only mark it dirty. The next paint does the work, once."""

    viewport_changed = Signal()

    def __init__(self, space: Workspace) -> None:
        super().__init__()
        self.space = space
        self.viewport = Viewport()
        self._layout: Layout | None = None
        self._image: QImage | None = None
        self._overlay: list[Shape] = []
        self._painted: tuple[Layout, float] | None = None
        self._prices = space.advisor.prices
        space.session.changed.connect(self._invalidate)
        space.session.replaced.connect(self.show_all)
        space.appearance.changed.connect(self._invalidate)
        space.advisor.changed.connect(self._take_prices)
        space.selection.changed.connect(self.update)
        space.selection.hover_changed.connect(self.update)

    @property
    def board_layout(self) -> Layout:
        board, size = self.space.session.board, (self.width(), self.height())
        if self._layout is None or self._layout.board is not board or self._layout.size != size:
            self._layout = lay_out(board, self.space.look, size, self.viewport)
        return self._layout

    def picture(self) -> Picture:
        prices = self.space.advisor.prices
        return draw_board(self.board_layout, prices.per_edge if prices else None)

    def overlay(self) -> Iterator[Shape]:
        return draw_overlay(self.space, self.board_layout)

    def look_at(self, viewport: Viewport) -> None:
        if viewport != self.viewport:
            self.viewport = viewport
            self._invalidate()
            self.viewport_changed.emit()

    def show_all(self) -> None:
        self.look_at(Viewport())

    def zoom_by(self, factor: float, about: Hit | None = None) -> None:
        self.look_at(zoom.zoomed(self.viewport, self.board_layout, factor, about))

    def pan_by(self, area: Area, dx: float, dy: float) -> None:
        self.look_at(zoom.panned(self.viewport, self.board_layout, area, dx, dy))

    def zoom_to(self, index: int, span: tuple[int, int], runs: Runs) -> None:
        self.look_at(zoom.framing(self.board_layout, span, runs, index))

    def zoom_to_lightpath(self, index: int) -> None:
        path = self.space.session.instance.lightpaths[index]
        self.zoom_to(index, (path.s, path.t), self.space.session.board.runs(index))

    def _take_prices(self) -> None:
        if self._prices is not self.space.advisor.prices:
            self._prices = self.space.advisor.prices
            self._invalidate()

    def _invalidate(self) -> None:
        self._layout = None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.viewport_changed.emit()

    def paintEvent(self, event: QPaintEvent) -> None:
        # While it is held steady, a paint that was already due repeats the last frame.
        if self._image is None or self.updatesEnabled():
            self._overlay, scale = list(self.overlay()), self.devicePixelRatio()
            if self._image is None or self._painted != (self.board_layout, scale):
                self._image = to_image(self.picture(), scale, reuse=self._image)
                self._painted = self.board_layout, scale
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._image)
            paint(painter, self._overlay)

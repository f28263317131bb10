"""The board on screen: zooming, panning, and a cached image of all that does not move."""

from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.canvas.overlay import draw_overlay
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import BoardLayout, lay_out
from flexgrid_gui.drawing.painting import paint, to_image
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Picture, Shape
from flexgrid_gui.drawing.viewport import Axis, Span, Viewport
from flexgrid_gui.model.coloring import Runs

_LEAST_IN_VIEW = {"nodes": 2, "colors": 4, "lanes": 4}


class Surface(QWidget):
    """Changes only mark it dirty. The next paint does the work, once."""

    viewport_changed = Signal()

    def __init__(self, space: Workspace) -> None:
        super().__init__()
        self.space = space
        self.viewport = Viewport()
        self._layout: BoardLayout | None = None
        self._image: QImage | None = None
        self._overlay: list[Shape] = []
        self._painted: tuple[BoardLayout, float] | None = None
        self._prices = space.advisor.prices
        space.session.changed.connect(self._invalidate)
        space.session.replaced.connect(self.show_all)
        space.appearance.changed.connect(self._invalidate)
        space.advisor.changed.connect(self._take_prices)
        space.selection.changed.connect(self.update)
        space.selection.hover_changed.connect(self.update)

    @property
    def board_layout(self) -> BoardLayout:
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
        self.look_at(_zoomed(self.viewport, self.board_layout, factor, about))

    def pan_by(self, area: Area, dx: float, dy: float) -> None:
        self.look_at(_panned(self.viewport, self.board_layout, area, dx, dy))

    def zoom_to(self, index: int, span: tuple[int, int], runs: Runs) -> None:
        self.look_at(_framing(self.board_layout, span, runs, index))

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
        # While it is paused, a paint that was already due repeats the last frame.
        if self._image is None or self.updatesEnabled():
            self._overlay, scale = list(self.overlay()), self.devicePixelRatio()
            if self._image is None or self._painted != (self.board_layout, scale):
                self._image = to_image(self.picture(), scale, reuse=self._image)
                self._painted = self.board_layout, scale
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._image)
            paint(painter, self._overlay)


def _axes(layout: BoardLayout) -> dict[str, Axis]:
    return {"nodes": layout.x, "colors": layout.y, "lanes": layout.lane_y}


def _kept(span: Span, axis: Axis, name: str) -> Span | None:
    """None once everything is in view, so that it stays so when the instance grows."""
    span = span.within(axis.limits)
    sticks_out = name == "colors" and axis.limits.low < 0
    return None if span.size >= axis.limits.size - 1e-9 and not sticks_out else span


def _axes_at(area: Area) -> tuple[str, ...]:
    if area is Area.LANES:
        return "nodes", "lanes"
    if area is Area.GRID:
        return "nodes", "colors"
    return ("colors",) if area is Area.COLOR_MARGIN else ("nodes",)


def _zoomed(viewport: Viewport, layout: BoardLayout, factor: float, hit: Hit | None) -> Viewport:
    """About the pointer and on the axes that it is over, or about the middle on all."""
    spans = {}
    for name in _axes_at(hit.area) if hit else _LEAST_IN_VIEW:
        axis = _axes(layout)[name]
        pixel = (hit.x if name == "nodes" else hit.y) if hit else (axis.start + axis.end) / 2
        span = axis.shown.zoomed(factor, axis.value(pixel), _LEAST_IN_VIEW[name])
        spans[name] = _kept(span, axis, name)
    return replace(viewport, **spans)


def _panned(viewport: Viewport, layout: BoardLayout, area: Area, dx: float, dy: float) -> Viewport:
    spans = {}
    for name, pixels in (("nodes", dx), ("lanes" if area is Area.LANES else "colors", dy)):
        axis = _axes(layout)[name]
        if getattr(viewport, name) is not None:
            spans[name] = _kept(axis.shown.shifted(-pixels / axis.step), axis, name)
    return replace(viewport, **spans)


def _framing(layout: BoardLayout, span: tuple[int, int], runs: Runs, index: int) -> Viewport:
    """These nodes and colors and this lightpath's lane, with some of what surrounds them."""
    lane = int(layout.board.lanes[index])
    wanted = {"nodes": (*span, 1), "lanes": (lane, lane + 1, 3)}
    if runs:
        wanted["colors"] = (runs[0][0], runs[-1][1] + 1, 3)
    spans = {}
    for name, (low, high, least) in wanted.items():
        margin = max(least, (high - low) // 2)
        spans[name] = _kept(Span(low - margin, high + margin), _axes(layout)[name], name)
    return Viewport(**spans)

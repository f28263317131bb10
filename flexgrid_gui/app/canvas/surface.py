"""The board on screen: zooming, panning, and a cached image of all that does not move."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np
from PySide6.QtGui import QImage, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.canvas.overlay import draw_overlay
from flexgrid_gui.app.canvas.tools import Tools
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.columns import Spans
from flexgrid_gui.drawing.layout import BoardLayout, lay_out
from flexgrid_gui.drawing.maps.layout import MapLayout
from flexgrid_gui.drawing.maps.scene import draw_map
from flexgrid_gui.drawing.options import EdgeRow
from flexgrid_gui.drawing.painting import paint, repaint, to_image
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Picture, Shape
from flexgrid_gui.drawing.viewport import Axis, MapFrame, Span, Viewport
from flexgrid_gui.model.checker import Problem
from flexgrid_gui.model.coloring import Runs
from flexgrid_gui.model.network import Route

_LEAST_IN_VIEW = {"nodes": 2, "colors": 4, "lanes": 4}
_CLOSEST_ON_MAP = 200
# Among more columns than this, a problem is shown along the route of its lightpath.
_EASY_TO_SCAN = 24


class Surface(QWidget):
    """Changes only mark it dirty. The next paint does the work, once."""

    def __init__(self, space: Workspace) -> None:
        super().__init__()
        self.space = space
        self.viewport = Viewport()
        self.tools = Tools(space, self, self.show_all)
        self._layout: BoardLayout | None = None
        self._followed: Route | None = None
        self._node_count = 0
        self._image: QImage | None = None
        self._overlay: list[Shape] = []
        self._painted: tuple[BoardLayout, float] | None = None
        self._prices = space.advisor.prices
        self._step_prices: Sequence[Decimal] | None = None
        space.session.changed.connect(self._invalidate)
        space.session.replaced.connect(self.show_all)
        space.appearance.changed.connect(self._invalidate)
        space.advisor.changed.connect(self._take_prices)
        for signal in (space.session.changed, space.selection.changed):
            signal.connect(self._keep_in_view)
        for signal in (space.appearance.changed, self.tools.changed):
            signal.connect(self._arrange)
        space.selection.hover_changed.connect(self.update)

    @property
    def board_layout(self) -> BoardLayout:
        board, size = self.space.board, (self.width(), self.height())
        if self._layout is None or self._layout.board is not board or self._layout.size != size:
            look = self.space.look
            if self.space.session.is_question:
                look = replace(look, rows=tuple(r for r in look.rows if r is not EdgeRow.PRICE))
            self._layout = lay_out(board, look, size, self.viewport)
        return self._layout

    def picture(self, with_map: bool = True) -> Picture:
        if self._step_prices is not None and self.space.session.previewing("steps"):
            return draw_board(self.board_layout, self._step_prices, with_map)
        prices = self.space.advisor.prices
        return draw_board(self.board_layout, prices.per_edge if prices else None, with_map)

    def show_prices(self, prices: Sequence[Decimal] | None) -> None:
        """Those of a run that finds its own. Prices need not be unique, so no others are shown."""
        if prices != self._step_prices:
            self._step_prices = prices
            self._invalidate()

    def overlay(self) -> Iterator[Shape]:
        return draw_overlay(self.space, self.board_layout, self.tools)

    def look_at(self, viewport: Viewport) -> None:
        if viewport != self.viewport:
            was_whole, self.viewport = self.tools.shows_all, viewport
            self._layout = None
            self.update()
            if was_whole or viewport == Viewport():
                self._arrange()

    def show_all(self) -> None:
        self.look_at(Viewport())

    def zoom_by(self, factor: float, about: Hit | None = None) -> None:
        chart = self.board_layout.map
        if chart and about and about.position:
            self.look_at(replace(self.viewport, map=_map_zoomed(chart, factor, about.position)))
        else:
            self.look_at(_zoomed(self.viewport, self.board_layout, factor, about))

    def zoom_map_by(self, factor: float) -> None:
        if chart := self.board_layout.map:
            self.look_at(replace(self.viewport, map=_map_zoomed(chart, factor, chart.frame[:2])))

    def pan_by(self, area: Area, dx: float, dy: float) -> None:
        if area is Area.MAP and (chart := self.board_layout.map):
            x, y = (np.array(chart.frame[:2]) - (dx, dy) / chart.scale).tolist()
            self.look_at(replace(self.viewport, map=chart.frame._replace(x=x, y=y)))
        else:
            self.look_at(_panned(self.viewport, self.board_layout, area, dx, dy))

    def hold_map(self) -> None:
        if chart := self.board_layout.map:
            self.look_at(replace(self.viewport, map=chart.frame))

    def zoom_to_problem(self, problem: Problem) -> None:
        selection, board = self.space.selection, self.space.session.board
        index = board.instance.index_of[problem.lightpaths[-1]]
        if board.has_map and (len(board.columns) > _EASY_TO_SCAN or selection.followed is not None):
            selection.follow(index)
        layout = self.board_layout
        spans = layout.board.columns.spans(Spans.of([problem.fibers]))
        self.look_at(_framing(layout, spans, problem.colors, index))

    def zoom_to_lightpath(self, index: int) -> None:
        """On a network, the grid follows its route."""
        board = self.space.session.board
        if board.has_map:
            self.space.selection.follow(index)
            self.show_all()
        else:
            bar = Spans(*(column[[index]] for column in board.demands.bars))
            self.look_at(_framing(self.board_layout, bar, board.runs(index), index))

    def _keep_in_view(self) -> None:
        """Other columns are shown whole, and so is a map that has gained a node out of sight."""
        viewport, instance = self.viewport, self.space.session.instance
        route = self.space.board.followed_route if instance.links is not None else None
        if route != self._followed:
            viewport, self._followed = replace(viewport, nodes=None), route
        if viewport.map and instance.node_count != self._node_count:
            chart = self.board_layout.map
            if chart and not chart.panel.contains(*chart.points[-1]):
                viewport = replace(viewport, map=None)
        self._node_count = instance.node_count
        self.look_at(viewport if instance.links is not None else replace(viewport, map=None))
        self._arrange()

    def _arrange(self) -> None:
        has_map = self.space.session.instance.links is not None
        self.tools.arrange(self.board_layout if has_map else None, self.viewport)
        self.update()

    def _take_prices(self) -> None:
        if self._prices is not self.space.advisor.prices:
            self._prices = self.space.advisor.prices
            self._invalidate()

    def _invalidate(self) -> None:
        self._layout = self._painted = None
        self.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _fresh_image(self, scale: float) -> QImage:
        """A zoom or a pan moves either the map or the grid, and the other keeps its pixels."""
        new, image = self.board_layout, self._image
        old, old_scale = self._painted or (new, 0)
        is_alike = old.board is new.board and (old.size, old_scale) == (new.size, scale)
        if image and is_alike and new.map and old.map and not scale % 1:
            if new.map is old.map:
                repaint(image, self.picture(with_map=False), new.map.panel, inside=False)
                return image
            if (_axes(old), old.map.panel) == (_axes(new), new.map.panel):
                shapes = [*draw_map(new.board, new.look, new.map)]
                repaint(
                    image, Picture(*new.size, new.look.theme.panel, shapes), new.map.panel, True
                )
                return image
        return to_image(self.picture(), scale, reuse=image)

    def paintEvent(self, event: QPaintEvent) -> None:
        # While it is paused, a paint that was already due repeats the last frame.
        if self._image is None or self.updatesEnabled():
            self._overlay, scale = list(self.overlay()), self.devicePixelRatio()
            if self._image is None or self._painted != (self.board_layout, scale):
                self._image = self._fresh_image(scale)
                self._painted = self.board_layout, scale
        with QPainter(self) as painter:
            if self.devicePixelRatio() % 1:
                # The image may be a pixel short.
                painter.fillRect(self.rect(), self.space.look.theme.panel)
            painter.drawImage(0, 0, self._image)
            paint(painter, self._overlay)


def _axes(layout: BoardLayout) -> dict[str, Axis]:
    return {"nodes": layout.x, "colors": layout.y, "lanes": layout.lane_y}


def _kept(span: Span, axis: Axis, name: str) -> Span | None:
    """None once everything is in view, so that it stays so when the instance grows."""
    span = span.within(axis.limits)
    sticks_out = name == "colors" and axis.limits.low < 0
    return None if span.size >= axis.limits.size - 1e-9 and not sticks_out else span


def _with_spans(viewport: Viewport, spans: dict[str, Any]) -> Viewport:
    return replace(viewport, **spans)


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
    return _with_spans(viewport, spans)


def _map_zoomed(chart: MapLayout, factor: float, about: tuple[float, float]) -> MapFrame | None:
    frame, whole = chart.frame, chart.whole
    width = max(frame.width / factor, whole.width / _CLOSEST_ON_MAP)
    if factor < 1 and width >= whole.width * 0.999 > frame.width:
        return None
    # Further out than the whole there is room for new nodes.
    width = min(width, max(2 * whole.width, frame.width))
    x, y = (
        at + (middle - at) * width / frame.width for at, middle in zip(about, frame, strict=False)
    )
    return MapFrame(x, y, width, frame.squeeze)


def _panned(viewport: Viewport, layout: BoardLayout, area: Area, dx: float, dy: float) -> Viewport:
    spans = {}
    for name, pixels in (("nodes", dx), ("lanes" if area is Area.LANES else "colors", dy)):
        axis = _axes(layout)[name]
        if getattr(viewport, name) is not None:
            spans[name] = _kept(axis.shown.shifted(-pixels / axis.step), axis, name)
    return _with_spans(viewport, spans)


def _framing(layout: BoardLayout, spans: Spans, runs: Runs, index: int) -> Viewport:
    """These columns and colors and this lightpath's lane, with some of what surrounds them."""
    wanted = {"nodes": (int(spans.s.min()), int(spans.t.max()), 1)} if len(spans.s) else {}
    if not layout.map:
        lane = int(layout.board.lanes[index])
        wanted["lanes"] = (lane, lane + 1, 3)
    if runs:
        wanted["colors"] = (runs[0][0], runs[-1][1] + 1, 3)
    shown = {}
    for name, (low, high, least) in wanted.items():
        margin = max(least, (high - low) // 2)
        shown[name] = _kept(Span(low - margin, high + margin), _axes(layout)[name], name)
    return _with_spans(Viewport(), shown)

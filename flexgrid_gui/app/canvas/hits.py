"""What lies under a point of the canvas."""

import math
from dataclasses import dataclass, replace
from enum import Enum, auto

import numpy as np

from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.drawing.maps.layout import MapLayout, distances
from flexgrid_gui.drawing.maps.links import strands
from flexgrid_gui.drawing.shapes import Rect
from flexgrid_gui.model.coloring import Run

_GRIP_PIXELS = 7
_LINK_PIXELS = 8


class Area(Enum):
    LANES = auto()
    NODES = auto()
    MAP = auto()
    GRID = auto()
    COLOR_MARGIN = auto()
    EDGE_MARGIN = auto()
    OUTSIDE = auto()


class Grip(Enum):
    BODY = auto()
    # The left end of a bar, or the bottom of a block.
    LOW = auto()
    HIGH = auto()


@dataclass(frozen=True)
class Hit:
    """`index` is the lightpath there, if any. The nearest `edge` (a column) and color are given.

    So are the nearest `stop` on a line of nodes and its `node`. On the map, `node` is the one
    under the pointer or 0, and `position` is where a node would have to lie to be there.
    """

    x: float
    y: float
    area: Area
    node: int
    stop: int
    edge: int
    color: int
    index: int | None = None
    grip: Grip = Grip.BODY
    piece: Run | None = None
    link: int | None = None
    position: tuple[float, float] | None = None


def hit_test(
    layout: BoardLayout, x: float, y: float, selected: frozenset[int] = frozenset()
) -> Hit:
    board, grid = layout.board, layout.grid
    columns, count = board.columns, max(1, len(board.columns))
    along = layout.x.value(min(max(x, grid.left), grid.right))
    stop, edge = min(max(round(along), 1), count + 1), min(max(math.floor(along), 1), count)
    color = math.floor(layout.y.value(min(max(y, grid.top + 0.01), grid.bottom - 0.01)))
    place = (columns.node_at(stop) if columns.is_walk else 0, stop, edge, color)
    reach = 1.5 * layout.look.em
    if layout.map and x <= layout.map.panel.right:
        return _on_map(layout, layout.map, Hit(x, y, Area.OUTSIDE, 0, *place[1:]), selected)
    if not columns:
        return Hit(x, y, Area.OUTSIDE, *place)
    if not layout.map and layout.lanes.grown(reach, 0).contains(x, y):
        return Hit(x, y, Area.LANES, *place, *_bar_at(layout, x, y))
    if columns.is_walk and layout.topology.grown(reach, 0).contains(x, y):
        return Hit(x, y, Area.NODES, *place)
    link = int(columns.fibers[edge - 1]) % board.instance.network.link_count
    if grid.grown(0, 3).contains(x, y):
        return Hit(x, y, Area.GRID, *place, *_block_at(layout, y, edge, color, selected), link)
    if grid.top <= y <= grid.bottom:
        return Hit(x, y, Area.COLOR_MARGIN, *place)
    for number in range(len(layout.rows)):
        if layout.row_rect(number).grown(grid.left, 0).contains(x, y):
            return Hit(x, y, Area.EDGE_MARGIN, *place, link=link)
    return Hit(x, y, Area.OUTSIDE, *place)


def _on_map(layout: BoardLayout, chart: MapLayout, hit: Hit, selected: frozenset[int]) -> Hit:
    """A node comes first, then the selected route, then a strand, and then a bare link."""
    board, x, y = layout.board, hit.x, hit.y
    if layout.lanes.contains(x, y):
        bars = zip(layout.in_tray.tolist(), layout.tray_slots.tolist(), strict=False)
        index = next((index for index, bar in bars if Rect(*bar).contains(x, y)), None)
        return hit if index is None else replace(hit, area=Area.LANES, index=index)
    if not chart.panel.contains(x, y):
        return hit
    hit = replace(hit, area=Area.MAP, position=chart.position_at(x, y))
    apart = np.hypot(*(chart.points - (x, y)).T)
    if apart.min() <= chart.radius + 4:
        return replace(hit, node=int(apart.argmin()) + 1)
    apart, own = distances(chart.segments, x, y), strands(board, chart)
    if apart.min(initial=np.inf) > _LINK_PIXELS + 0.5 * chart.em * bool(own):
        named = (node for node, (_, rect) in chart.names.items() if rect.contains(x, y))
        return replace(hit, node=next(named, 0))
    link = int(apart.argmin())
    nearness = {index: distances(segments, x, y).min() for index, segments in own.items()}
    nearness = {index: nearness[index] for index in board.demands.on_link(link) if index in own}
    network = board.instance.network
    for index in selected if len(selected) == 1 else ():
        if link in (f % network.link_count for f in network.fibers_on(board.route(index) or ())):
            nearness[index] = min(nearness.get(index, np.inf), apart[link] - 3)
    return replace(hit, link=link, index=min(nearness, key=nearness.__getitem__, default=None))


def _grip(pixel: float, low: float, high: float) -> Grip:
    """A small shape keeps most of itself for moving."""
    reach = min(_GRIP_PIXELS, abs(high - low) / 4)
    towards_high = math.copysign(1, high - low)
    if (pixel - low) * towards_high <= reach:
        return Grip.LOW
    return Grip.HIGH if (high - pixel) * towards_high <= reach else Grip.BODY


def _bar_at(layout: BoardLayout, x: float, y: float) -> tuple[int | None, Grip]:
    columns = layout.board.demands.bars
    in_lane = np.flatnonzero(layout.board.lanes == math.floor(layout.lane_y.value(y)))
    left, right = layout.x.pixel(columns.s[in_lane]), layout.x.pixel(columns.t[in_lane])
    outside = np.maximum(left - x, x - right)
    if not len(in_lane) or outside.min() > 3:
        return None, Grip.BODY
    nearest = outside.argmin()
    return int(in_lane[nearest]), _grip(x, left[nearest], right[nearest])


def _block_at(
    layout: BoardLayout, y: float, edge: int, color: int, selected: frozenset[int]
) -> tuple[int | None, Grip, Run | None]:
    board = layout.board
    owner, low, high, s, t = board.pieces
    found = np.flatnonzero((s <= edge) & (edge < t) & (low <= color) & (color < high)).tolist()
    if not found:
        return None, Grip.BODY, None
    # Where blocks clash, the smallest is meant: the others can be grabbed somewhere else.
    piece = min(
        found, key=lambda p: (int(high[p] - low[p]) * int(t[p] - s[p]), owner[p] not in selected)
    )
    index, run = int(owner[piece]), (int(low[piece]), int(high[piece]) - 1)
    grip = _grip(y, layout.y.pixel(run[0]), layout.y.pixel(run[1] + 1))
    if board.is_wrapped(index):
        # Where a wrapped run leaves the grid, it does not end.
        grip = Grip.BODY if grip is (Grip.LOW if run[0] == 0 else Grip.HIGH) else grip
    return index, grip, run

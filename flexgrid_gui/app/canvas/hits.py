"""What lies under a point of the canvas."""

import math
from dataclasses import dataclass
from enum import Enum, auto

import numpy as np

from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.model.coloring import Run

_GRIP_PIXELS = 7


class Area(Enum):
    LANES = auto()
    NODES = auto()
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
    """The nearest node, edge and color are always given. `index` is the lightpath there, if any."""

    x: float
    y: float
    area: Area
    node: int
    edge: int
    color: int
    index: int | None = None
    grip: Grip = Grip.BODY
    piece: Run | None = None


def hit_test(
    layout: BoardLayout, x: float, y: float, selected: frozenset[int] = frozenset()
) -> Hit:
    count, grid = layout.board.instance.node_count, layout.grid
    along = layout.x.value(min(max(x, grid.left), grid.right))
    node, edge = min(max(round(along), 1), count), min(max(math.floor(along), 1), count - 1)
    color = math.floor(layout.y.value(min(max(y, grid.top + 0.01), grid.bottom - 0.01)))
    place = (node, edge, color)
    reach = 1.5 * layout.look.em
    if layout.lanes.grown(reach, 0).contains(x, y):
        return Hit(x, y, Area.LANES, *place, *_bar_at(layout, x, y))
    if layout.topology.grown(reach, 0).contains(x, y):
        return Hit(x, y, Area.NODES, *place)
    if grid.grown(0, 3).contains(x, y):
        return Hit(x, y, Area.GRID, *place, *_block_at(layout, y, edge, color, selected))
    if grid.top <= y <= grid.bottom:
        return Hit(x, y, Area.COLOR_MARGIN, *place)
    for number in range(len(layout.rows)):
        if layout.row_rect(number).grown(grid.left, 0).contains(x, y):
            return Hit(x, y, Area.EDGE_MARGIN, *place)
    return Hit(x, y, Area.OUTSIDE, *place)


def _grip(pixel: float, low: float, high: float) -> Grip:
    """A small shape keeps most of itself for moving."""
    reach = min(_GRIP_PIXELS, abs(high - low) / 4)
    towards_high = math.copysign(1, high - low)
    if (pixel - low) * towards_high <= reach:
        return Grip.LOW
    return Grip.HIGH if (high - pixel) * towards_high <= reach else Grip.BODY


def _bar_at(layout: BoardLayout, x: float, y: float) -> tuple[int | None, Grip]:
    columns = layout.board.instance.columns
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
    owner, low, high = board.pieces
    s, t = board.instance.columns.s[owner], board.instance.columns.t[owner]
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

"""Where the panels go. One horizontal axis serves them all, so they cannot drift apart."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from flexgrid_gui.drawing.board import DrawingBoard, Pieces
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.options import EdgeRow, FigurePart
from flexgrid_gui.drawing.shapes import FloatArray, Rect, quads
from flexgrid_gui.drawing.text import text_width
from flexgrid_gui.drawing.viewport import Axis, Span, Viewport
from flexgrid_gui.model.coloring import Runs
from flexgrid_gui.model.instance import IntArray

# In multiples of the text size.
LANE_HEIGHT = 1.85
ROW_HEIGHT = 1.4
HEADING_HEIGHT = 1.9

_LANES_SHARE = 0.27
# On a lower page than this, in multiples of the text size, only two rows of figures are shown.
_LOW_PAGE = 32
_ALL = Viewport()


@dataclass(frozen=True, eq=False)
class BoardLayout:
    """From the top: lanes, the line of nodes, the grid, and the rows of figures."""

    board: DrawingBoard
    look: Look
    size: tuple[float, float]
    lanes: Rect
    topology: Rect
    grid: Rect
    rows: tuple[EdgeRow, ...]
    x: Axis
    y: Axis
    lane_y: Axis

    def row_rect(self, place: int) -> Rect:
        height = ROW_HEIGHT * self.look.em
        top = self.grid.bottom + 0.35 * self.look.em + place * height
        return Rect(self.grid.left, top, self.grid.right, top + height)

    @property
    def node_y(self) -> float:
        return self.topology.top + 1.15 * self.look.em

    def bar_rects(self, s: IntArray, t: IntArray, lanes: IntArray) -> FloatArray:
        x, y = self.x, self.lane_y
        rects = quads(x.pixel(s), y.pixel(lanes + 1), x.pixel(t), y.pixel(lanes))
        return _inset(rects, min(1.5, x.pitch / 8), min(1.5, y.pitch / 8))

    def bars(self, indices: IntArray) -> FloatArray:
        columns = self.board.instance.columns
        return self.bar_rects(columns.s[indices], columns.t[indices], self.board.lanes[indices])

    def cell_rects(self, s: IntArray, t: IntArray, low: IntArray, high: IntArray) -> FloatArray:
        x, y = self.x, self.y
        rects = quads(x.pixel(s), y.pixel(high), x.pixel(t), y.pixel(low))
        sizes = rects[:, 2:] - rects[:, :2]
        gaps = np.where(sizes > 14, 1.0, np.where(sizes > 4, 0.5, 0.0))
        return _inset(rects, gaps[:, 0], gaps[:, 1])

    def blocks(self, pieces: Pieces) -> FloatArray:
        columns = self.board.instance.columns
        owner = pieces.owner
        return self.cell_rects(columns.s[owner], columns.t[owner], pieces.low, pieces.high)

    @cached_property
    def visible_blocks(self) -> tuple[IntArray, FloatArray]:
        """The pieces in view, and their rectangles, which reach a little past the grid's edge."""
        pieces, columns = self.board.pieces, self.board.instance.columns
        x, y = self.x.shown, self.y.shown
        across = (columns.t[pieces.owner] > x.low) & (columns.s[pieces.owner] < x.high)
        near = np.flatnonzero(across & (pieces.high > y.low) & (pieces.low < y.high))
        which, rects = visible(self.blocks(pieces.where(near)), self.grid, spill=6)
        return near[which], rects

    def run_rects(self, s: int, t: int, runs: Runs) -> FloatArray:
        _, low, high = Pieces.of((runs,))
        return self.cell_rects(np.full_like(low, s), np.full_like(low, t), low, high)


def _inset(rects: FloatArray, dx: float | FloatArray, dy: float | FloatArray) -> FloatArray:
    """Leave a gap around each rectangle, but never let one vanish."""
    rects += quads(dx, dy, -dx, -dy)
    rects[:, 2:] = np.maximum(rects[:, 2:], rects[:, :2] + 1)
    return rects


def clipped(rects: FloatArray, to: Rect) -> FloatArray:
    cut: FloatArray = np.minimum(np.maximum(rects, to[:2] * 2), to[2:] * 2)
    return cut


def visible(rects: FloatArray, panel: Rect, spill: float = 0) -> tuple[IntArray, FloatArray]:
    """Which rectangles reach into the panel, and those cut to `spill` pixels around it."""
    left, top, right, bottom = rects.T
    inside = (right > panel.left) & (left < panel.right)
    which = np.flatnonzero(inside & (bottom > panel.top) & (top < panel.bottom))
    limit = panel.grown(spill, spill)
    return which, clipped(rects[which], limit)


def _rows(look: Look) -> tuple[EdgeRow, ...]:
    return look.rows if {FigurePart.SPECTRUM, FigurePart.MARGINS} <= look.parts else ()


def _side_margins(board: DrawingBoard, look: Look) -> tuple[float, float]:
    widest_color = "191.30000" if look.frequencies else str(board.color_range[1])
    texts = [widest_color, "Spectrum", *_rows(look)]
    left = max(text_width(text, look.small) for text in texts) + 1.5 * look.em
    return left, (7 if _rows(look) else 4.6) * look.em


def _fixed_heights(board: DrawingBoard, look: Look) -> tuple[float, float, float, float]:
    """Of the heading, the topology, the grid's heading, and everything under the grid."""
    em = look.em
    return (
        HEADING_HEIGHT * em if look.editable else 0.5 * em,
        (3.3 if board.instance.node_names else 2.3) * em,
        HEADING_HEIGHT * em if FigurePart.SPECTRUM in look.parts else 0,
        (len(_rows(look)) * ROW_HEIGHT + 0.8) * em,
    )


def _lane_slots(board: DrawingBoard, look: Look) -> int:
    return max(4, board.lane_count + 1) if look.editable else max(1, board.lane_count)


def natural_size(board: DrawingBoard, look: Look) -> tuple[float, float]:
    """The size of a figure in which labels fit, as far as a page allows."""
    em, instance = look.em, board.instance
    width = min(max((instance.node_count - 1) * 7.5, 36), 130) * em
    height = sum(_fixed_heights(board, look))
    if FigurePart.LIGHTPATHS in look.parts:
        height += min(_lane_slots(board, look) * LANE_HEIGHT, 30) * em
    if FigurePart.SPECTRUM in look.parts:
        height += min(max(_default_colors(board).size * 2.2, 8), max(30, 0.55 * width / em)) * em
    return round(width + sum(_side_margins(board, look))), round(height)


def _default_colors(board: DrawingBoard) -> Span:
    """A color far out of range must not squeeze the spectrum into a line."""
    W, (low, high) = board.instance.W, board.color_range
    return Span(max(low, -W - 8), min(high, 4 * W + 32))


def lay_out(
    board: DrawingBoard,
    look: Look,
    size: tuple[float, float],
    viewport: Viewport = _ALL,
    top: float = 0,
) -> BoardLayout:
    """The panels on a page of this size, below its first `top` pixels."""
    width, height = size
    if look.editable and height < _LOW_PAGE * look.em:
        kept = [row for row in look.rows if row not in (EdgeRow.EDGE, EdgeRow.DEMAND)]
        look = replace(look, rows=tuple(kept[:2]))
    left, right_margin = _side_margins(board, look)
    right = max(left + 10, width - right_margin)
    heading, topology_height, grid_heading, footer = _fixed_heights(board, look)
    heading += top
    flexible = max(20.0, height - heading - topology_height - grid_heading - footer)

    slots = _lane_slots(board, look)
    if FigurePart.LIGHTPATHS not in look.parts:
        lanes_height = 0.0
    elif FigurePart.SPECTRUM not in look.parts:
        lanes_height = flexible
    else:
        most = _LANES_SHARE * height if look.editable else min(30 * look.em, 0.6 * flexible)
        if look.editable and most < slots * 0.6 * look.em:
            # Too many to read in any case, so the grid has better use for the room.
            most *= 0.6
        lanes_height = min(slots * LANE_HEIGHT * look.em, most, flexible - 10)

    lanes = Rect(left, heading, right, heading + lanes_height)
    topology = Rect(left, lanes.bottom, right, lanes.bottom + topology_height)
    grid_top = round(topology.bottom + grid_heading)
    grid = Rect(left, grid_top, right, grid_top + round(flexible - lanes_height))

    def axis(wanted: Span | None, limits: Span, start: float, end: float) -> Axis:
        return Axis(wanted.within(limits) if wanted else limits, limits, start, end)

    colors = viewport.colors or _default_colors(board)
    return BoardLayout(
        board,
        look,
        size,
        lanes,
        topology,
        grid,
        _rows(look),
        x=axis(viewport.nodes, Span(1, board.instance.node_count), left, right),
        y=axis(colors, Span(*board.color_range), grid.bottom, grid.top),
        lane_y=axis(viewport.lanes, Span(0, slots), lanes.bottom, lanes.top),
    )

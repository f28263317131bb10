"""Where the panels go. One horizontal axis serves them all, so they cannot drift apart."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import inf

import numpy as np

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.lanes import pack_tray
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.maps.layout import MapLayout, lay_out_map
from flexgrid_gui.drawing.options import EdgeRow, FigurePart
from flexgrid_gui.drawing.pieces import Pieces
from flexgrid_gui.drawing.shapes import FloatArray, Rect, quads
from flexgrid_gui.drawing.text import one_line, text_width
from flexgrid_gui.drawing.viewport import Axis, Span, Viewport
from flexgrid_gui.model.coloring import Runs
from flexgrid_gui.model.instance import IntArray

# In multiples of the text size.
LANE_HEIGHT = 1.85
ROW_HEIGHT = 1.4
HEADING_HEIGHT = 1.9
BUTTONS_HEIGHT = 2.3

_PAPER_ROW = 1.4
_BOTH_PANELS = {FigurePart.LIGHTPATHS, FigurePart.SPECTRUM}
_LANES_SHARE = 0.27
_MAP_SHARE = 0.44
_TRAY_ROWS, _MOST_IN_TRAY = 2, 100
TRAY_TITLE = "No colors:"
# On a lower page than this, in multiples of the text size, rows give way to the grid, and on
# a still lower one the lanes do too.
_LOW_PAGE, _LOWEST_PAGE = 32, 28
# A figure at its real size that is narrower than this has its map above the grid, and less margin.
_NARROW_PAGE = 50
_ALL = Viewport()


@dataclass(frozen=True, eq=False)
class BoardLayout:
    """From the top: lanes, the line of nodes, the grid, and the rows of figures.

    A network has its map beside or above these. Its `lanes` are a tray under the map, with a short
    bar for each lightpath that has no block.
    """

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
    map: MapLayout | None
    # How much higher the row of link names is for standing upright, if they do.
    upright_names: float

    def row_rect(self, place: int) -> Rect:
        height = ROW_HEIGHT * self.look.em
        top = self.grid.bottom + 0.35 * self.look.em + place * height
        extra = self.upright_names
        return Rect(
            self.grid.left, top + extra * bool(place), self.grid.right, top + height + extra
        )

    @property
    def node_y(self) -> float:
        return self.topology.top + 1.15 * self.look.em

    def bar_rects(self, s: IntArray, t: IntArray, lanes: IntArray) -> FloatArray:
        x, y = self.x, self.lane_y
        rects = quads(x.pixel(s), y.pixel(lanes + 1), x.pixel(t), y.pixel(lanes))
        return _inset(rects, min(1.5, x.pitch / 8), min(1.5, y.pitch / 8))

    def bars(self, indices: IntArray) -> FloatArray:
        if self.board.has_map:
            return self._tray_bars[indices]
        _, s, t = self.board.demands.bars
        return self.bar_rects(s[indices], t[indices], self.board.lanes[indices])

    @cached_property
    def tray_slots(self) -> FloatArray:
        """If there are too few for all, the last one says how many more there are."""
        board, em, tray = self.board, self.look.em, self.lanes
        left, starved = (
            tray.left + text_width(TRAY_TITLE, self.look.small) + em / 2,
            {*board.starved},
        )
        widths = [
            text_width(tray_text(board, index)[:40], self.look.legible(em - 1))
            + (3.2 if index in starved else 1.6) * em
            for index in board.unplaced[:_MOST_IN_TRAY].tolist()
        ]
        rows = round(tray.height / (LANE_HEIGHT * em))
        row, x, end = pack_tray(widths, max(1, tray.right - left), rows, 5.5 * em).T
        y = tray.top + row * LANE_HEIGHT * em
        return _inset(quads(left + x, y, left + end, y + LANE_HEIGHT * em), 1.5, 1.5)

    @cached_property
    def in_tray(self) -> IntArray:
        unplaced, room = self.board.unplaced, len(self.tray_slots)
        return unplaced if len(unplaced) <= room else unplaced[: max(0, room - 1)]

    @cached_property
    def _tray_bars(self) -> FloatArray:
        rects = np.full((len(self.board.hues), 4), -1e4)
        rects[self.in_tray] = self.tray_slots[: len(self.in_tray)]
        return rects

    def cell_rects(self, s: IntArray, t: IntArray, low: IntArray, high: IntArray) -> FloatArray:
        x, y = self.x, self.y
        rects = quads(x.pixel(s), y.pixel(high), x.pixel(t), y.pixel(low))
        sizes = rects[:, 2:] - rects[:, :2]
        gaps = np.where(sizes > 14, 1.0, np.where(sizes > 4, 0.5, 0.0))
        return _inset(rects, gaps[:, 0], gaps[:, 1])

    def blocks(self, pieces: Pieces) -> FloatArray:
        return self.cell_rects(pieces.s, pieces.t, pieces.low, pieces.high)

    @cached_property
    def visible_blocks(self) -> tuple[IntArray, FloatArray]:
        """The pieces in view, and their rectangles, which reach a little past the grid's edge."""
        pieces, x, y = self.board.pieces, self.x.shown, self.y.shown
        across = (pieces.t > x.low) & (pieces.s < x.high)
        near = np.flatnonzero(across & (pieces.high > y.low) & (pieces.low < y.high))
        which, rects = visible(self.blocks(pieces.where(near)), self.grid, spill=6)
        return near[which], rects

    def run_rects(self, index: int, runs: Runs) -> FloatArray:
        """The lightpath's blocks, if it held these colors."""
        return self.blocks(self.board.pieces_of(index, runs))


def tray_text(board: DrawingBoard, index: int) -> str:
    return one_line(board.instance.lightpaths[index].name[:200]) + " blocked" * board.is_blocked(
        index
    )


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


def _rows(board: DrawingBoard, look: Look) -> tuple[EdgeRow, ...]:
    if FigurePart.SPECTRUM not in look.parts or not board.columns:
        return ()
    rows = look.rows if FigurePart.MARGINS in look.parts else ()
    if not board.has_map:
        return rows
    # Sums of demands say little where routes are open. Without nodes over them, columns need names.
    named = EdgeRow.EDGE in rows or not board.columns.is_walk
    others = (row for row in rows if row not in (EdgeRow.EDGE, EdgeRow.DEMAND))
    return (*[EdgeRow.EDGE] * named, *others)


def _rows_that_stay(rows: tuple[EdgeRow, ...], most: int) -> tuple[EdgeRow, ...]:
    """Only rows that are on from the start give way, since nobody chose them."""
    for dispensable in (EdgeRow.EDGE, EdgeRow.DEMAND, EdgeRow.PRICE):
        if len(rows) > most:
            rows = tuple(row for row in rows if row is not dispensable)
    return rows


def _is_narrow(look: Look, width: float) -> bool:
    return bool(look.least) and width < _NARROW_PAGE * look.em


def _side_margins(board: DrawingBoard, look: Look, width: float = inf) -> tuple[float, float]:
    widest_color = "191.30000" if look.frequencies else str(board.color_range[1])
    rows = _rows(board, look)
    texts = [widest_color, "Color" if board.has_map or look.least else "Spectrum", *rows]
    left = (
        max(text_width(text, look.small) for text in texts) + (0.8 if look.least else 1.5) * look.em
    )
    if look.least and FigurePart.SPECTRUM not in look.parts:
        left = 2.4 * look.em
    if board.has_map:
        return left, (
            4.6 if board.followed_route else 2.4 if board.columns.is_walk else 1
        ) * look.em
    if look.least and not (rows and board.has_color_profits and board.document.coloring):
        return left, (2.4 if board.instance.node_names else 1.4) * look.em
    is_wide = rows and board.has_color_profits and not _is_narrow(look, width)
    return left, ((7.6 if look.least else 7) if is_wide else 4.6) * look.em


def _upright_names(board: DrawingBoard, look: Look, width: float) -> float:
    """What the names of the links add to their row, where they do not fit across their columns."""
    if board.columns.is_walk or not _rows(board, look):
        return 0
    widest = max(text_width(name, look.small) for name in board.demands.short_names[:500])
    longest = 2 * widest + text_width("→" if board.instance.directed else "–", look.small)
    return max(1, longest - look.em) if (longest + 4) * len(board.columns) > width else 0


def name_rows(board: DrawingBoard) -> int:
    """Under the line of nodes. Beside a map there is less room, so more than a few take turns."""
    return bool(board.instance.node_names) * (2 if board.has_map and len(board.columns) > 4 else 1)


def _fixed_heights(board: DrawingBoard, look: Look) -> tuple[float, float, float, float]:
    """Of the heading, the topology, the grid's heading, and everything under the grid."""
    em, has_grid = look.em, FigurePart.SPECTRUM in look.parts
    has_nodes = board.columns.is_walk and (has_grid or not board.has_map)
    return (
        (BUTTONS_HEIGHT if board.has_map else HEADING_HEIGHT) * em if look.editable else 0.5 * em,
        (2.3 + name_rows(board)) * em * has_nodes,
        HEADING_HEIGHT * em * has_grid,
        (len(_rows(board, look)) * ROW_HEIGHT + 0.8) * em,
    )


def _lane_slots(board: DrawingBoard, look: Look) -> int:
    if board.has_map:
        return _TRAY_ROWS if look.editable or board.is_step or len(board.unplaced) else 1
    return max(4, board.lane_count + 1) if look.editable else max(1, board.lane_count)


def _natural_map_side(board: DrawingBoard, look: Look) -> float:
    return min(max(7.5 * board.instance.node_count**0.5, 26), 80) * look.em


def natural_size(board: DrawingBoard, look: Look) -> tuple[float, float]:
    """The size of a figure in which labels fit, as far as a page allows."""
    em, count = look.em, len(board.columns)
    width = min(max(count * 7.5, 36), 130) * em
    if board.has_map:
        width = min(max(min(count * 7.5, 48), count * 1.25, 30), 130) * em
    height = sum(_fixed_heights(board, look))
    if FigurePart.LIGHTPATHS in look.parts and not board.has_map:
        height += min(_lane_slots(board, look) * LANE_HEIGHT, 30) * em
    if FigurePart.SPECTRUM in look.parts:
        height += min(max(_default_colors(board).size * 2.2, 8), max(30, 0.55 * width / em)) * em
    height += _upright_names(board, look, width)
    width += sum(_side_margins(board, look))
    if FigurePart.LIGHTPATHS in look.parts and board.has_map:
        side = _natural_map_side(board, look)
        width, height = side + width * (FigurePart.SPECTRUM in look.parts), max(height, side)
    return round(width), round(height)


def size_for_width(board: DrawingBoard, look: Look, width: float) -> tuple[float, float]:
    """The size of a figure that must be this wide. Room on paper is dear, so it is kept low."""
    em, has_grid = look.em, FigurePart.SPECTRUM in look.parts
    height = sum(_fixed_heights(board, look)) + _map_height(board, look, width)
    if FigurePart.LIGHTPATHS in look.parts and not board.has_map:
        height += _paper_lanes(board, look, width if has_grid else 2 * width)
    if has_grid:
        colors = _default_colors(board).size * _PAPER_ROW * em
        height += min(max(colors, 8 * em), max(0.42 * width, min(0.62 * width, 22 * em)))
    beside = _map_width(board, look, width)
    height += _upright_names(board, look, width - beside - sum(_side_margins(board, look, width)))
    return width, round(max(height, min(0.85 * beside, _natural_map_side(board, look))))


def _paper_lanes(board: DrawingBoard, look: Look, width: float) -> float:
    """Lanes that are too many to be labelled get less room."""
    slots, most = _lane_slots(board, look), min(30 * look.em, 0.4 * width)
    if slots * (look.least + 3.5) > most:
        return 0.6 * most
    return min(slots * _PAPER_ROW * look.em, most)


def _map_height(board: DrawingBoard, look: Look, width: float) -> float:
    """Of a map that stands above the grid."""
    if board.has_map and look.parts >= _BOTH_PANELS and _is_narrow(look, width):
        return round(min(0.8 * width, max(19, 4.5 * board.instance.node_count**0.5) * look.em))
    return 0


def _map_width(board: DrawingBoard, look: Look, width: float) -> float:
    """Of a map that stands beside the grid, or alone."""
    if not board.has_map or FigurePart.LIGHTPATHS not in look.parts:
        return 0
    if FigurePart.SPECTRUM not in look.parts:
        return width
    if _map_height(board, look, width):
        return 0
    share = _MAP_SHARE * width
    return round(share if look.editable else min(_natural_map_side(board, look), 1.15 * share))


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
    lanes_share: float = 0.6,
) -> BoardLayout:
    """The panels on a page of this size, below its first `top` pixels.

    In a figure, the lanes take at most `lanes_share` of the room that they share with the grid.
    """
    width, height = size
    if look.editable and height < _LOW_PAGE * look.em:
        look = replace(
            look, rows=_rows_that_stay(look.rows, 1 + (height >= _LOWEST_PAGE * look.em))
        )
    left, right_margin = _side_margins(board, look, width)
    left += (map_width := _map_width(board, look, width))
    right = max(left + 10, width - right_margin)
    heading, topology_height, grid_heading, footer = _fixed_heights(board, look)
    heading += top + (map_height := _map_height(board, look, width))
    upright_names = _upright_names(board, look, right - left)
    footer += upright_names
    flexible = max(20.0, height - heading - topology_height - grid_heading - footer)

    slots = _lane_slots(board, look)
    if FigurePart.LIGHTPATHS not in look.parts or board.has_map:
        lanes_height = 0.0
    elif FigurePart.SPECTRUM not in look.parts:
        lanes_height = flexible
    else:
        most = (
            _LANES_SHARE * height * (0.75 if height < _LOWEST_PAGE * look.em else 1)
            if look.editable
            else min(30 * look.em, lanes_share * flexible)
        )
        if look.least:
            most = _paper_lanes(board, look, width)
        if look.editable and most < slots * 0.6 * look.em:
            # Too many to read in any case, so the grid has better use for the room.
            most *= 0.6
        lanes_height = min(slots * LANE_HEIGHT * look.em, most, flexible - 10)

    lanes = Rect(left, heading, right, heading + lanes_height)
    topology = Rect(left, lanes.bottom, right, lanes.bottom + topology_height)
    grid_top = round(topology.bottom + grid_heading)
    grid = Rect(left, grid_top, right, grid_top + round(flexible - lanes_height))

    chart = None
    if map_width or map_height:
        margin, bottom = 0.6 * look.em, (heading if map_height else height) - 0.3 * look.em
        map_width = map_width or width
        lanes = Rect(margin, bottom - slots * LANE_HEIGHT * look.em, map_width - margin, bottom)
        map_top = heading - map_height + 1.5 * look.em * look.editable
        panel = Rect(2, map_top, max(map_width, 12), max(lanes.top - 2, map_top + 10))
        chart = lay_out_map(board.document, look.em, panel, viewport.map, look.least)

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
        _rows(board, look),
        x=axis(viewport.nodes, Span(1, max(2, len(board.columns) + 1)), left, right),
        y=axis(colors, Span(*board.color_range), grid.bottom, grid.top),
        lane_y=axis(viewport.lanes, Span(0, slots), lanes.bottom, lanes.top),
        map=chart,
        upright_names=upright_names,
    )

"""Around the grid: the color axis, what each color earns, and rows of figures for each edge.

A row turns into a small chart when it is crowded.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from flexgrid_gui.drawing.layout import ROW_HEIGHT, BoardLayout, visible
from flexgrid_gui.drawing.options import EdgeRow
from flexgrid_gui.drawing.pieces import RunTable
from flexgrid_gui.drawing.shapes import Boxes, FloatArray, Label, Rect, Shape, quads
from flexgrid_gui.drawing.text import first_fitting, text_width
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.spectrum import channel


def _labelled_colors(layout: BoardLayout) -> Iterator[tuple[int, float]]:
    """Round colors whose rows are in view, each with the height of its middle."""
    for color in layout.y.ticks(
        1.15 * layout.look.em if layout.y.pitch > 8 else 2 * layout.look.em
    ):
        y = layout.y.pixel(color + 0.5)
        if layout.grid.top + 2 <= y <= layout.grid.bottom:
            yield color, y


def draw_color_axis(layout: BoardLayout) -> Iterator[Shape]:
    look, grid = layout.look, layout.grid
    for color, y in _labelled_colors(layout):
        text = f"{channel((color, color)).center_thz:.5f}" if look.frequencies else str(color)
        ink = look.theme.muted if 0 <= color < layout.board.instance.W else look.theme.danger
        yield Label(grid.left - 0.6 * look.em, y, text, ink, look.small, align="right")


def draw_color_profits(layout: BoardLayout) -> Iterator[Shape]:
    look, grid, y = layout.look, layout.grid, layout.y
    if layout.board.document.coloring is None or not layout.board.has_color_profits:
        return
    profits = layout.board.color_profits
    panel = Rect(grid.right + 0.6 * look.em, grid.top, layout.size[0] - 3, grid.bottom)
    if y.pitch >= 6:
        low = np.array(y.cells())
        values = profits.values[np.searchsorted(profits.starts, low, side="right") - 1]
        high, gap = low + 1, max(1.0, (y.pitch - look.em) / 2)
    else:
        low, high, values, gap = (
            profits.starts[:-1],
            profits.starts[1:],
            profits.values[:-1],
            0,
        )
    longest = (0.38 if panel.width > 4 * look.em else 0.2) * panel.width
    lengths = longest * np.abs(values) / (np.abs(profits.values).max() or 1)
    rects = quads(panel.left, y.pixel(high) + gap, panel.left + lengths, y.pixel(low) - gap)
    yield Boxes(visible(rects[values > 0], panel)[1], look.theme.gauge)
    yield Boxes(visible(rects[values < 0], panel)[1], None, look.theme.danger)
    for color, middle in _labelled_colors(layout):
        profit = layout.board.color_profit(color)
        texts = (short_text(profit), f"≈{float(profit):.3g}", f"{float(profit):.0e}")
        text = first_fitting(texts, panel.width - longest - 4, look.small)
        yield Label(
            panel.left + longest + 4, middle, text, look.theme.text, look.small, align="left"
        )


def draw_free_colors(layout: BoardLayout) -> Iterator[Shape]:
    """Beside one route, the colors that are free on all of it."""
    look, grid, theme = layout.look, layout.grid, layout.look.theme
    panel = Rect(grid.right + 0.9 * look.em, grid.top, layout.size[0] - 1.6 * look.em, grid.bottom)
    _, low, high = RunTable.of((layout.board.free_along,))
    shown, rects = visible(
        quads(panel.left, layout.y.pixel(high), panel.right, layout.y.pixel(low)), panel
    )
    yield Boxes(quads(*panel), theme.empty, theme.border)
    yield Boxes(rects, theme.good_wash, theme.good)
    for (_, top, _, bottom), size in zip(rects.tolist(), (high - low)[shown].tolist(), strict=True):
        if bottom - top >= look.small:
            text = first_fitting([str(size)], panel.width, look.small)
            yield Label(panel.center[0], (top + bottom) / 2, text, theme.good, look.small)
    words = first_fitting(("Free all along the route", "Free"), grid.height, look.small)
    x, middle = panel.right + 0.8 * look.em, grid.center[1]
    yield Label(x, middle, words, theme.muted, look.small, upright=True)


@dataclass(frozen=True)
class _Figures:
    """A row's wordings for a fiber, longest first, and its values as shares of 1."""

    wordings: Sequence[Callable[[int], str]]
    shares: FloatArray
    gauged: bool = False


def _figures(
    layout: BoardLayout, row: EdgeRow, prices: Sequence[Decimal] | None
) -> _Figures | None:
    board, W = layout.board, layout.board.instance.W
    match row:
        case EdgeRow.USED:
            used = board.used
            return _Figures([lambda e: f"{used[e]} / {W}", lambda e: f"{used[e]}"], used / W, True)
        case EdgeRow.LOAD:
            return _Figures(
                [lambda e: f"{board.demands.load[e]}"],
                board.demands.load / max(1, board.demands.load.max()),
            )
        case EdgeRow.DEMAND:
            low, high = board.demands.minimums, board.demands.maximums
            wordings = [lambda e: f"{low[e]} – {high[e]}", lambda e: f"{low[e]}–{high[e]}"]
            return _Figures(wordings, low / W)
        case EdgeRow.PRICE if prices:
            values = np.array(prices, dtype=np.float64)
            return _Figures([lambda e: short_text(prices[e], 7)], values / (values.max() or 1))
        case EdgeRow.FRAGMENTATION:
            scattered = board.usage.external
            return _Figures([lambda e: f"{scattered[e]:.0%}"], scattered, True)
    return None


def draw_edge_rows(layout: BoardLayout, prices: Sequence[Decimal] | None) -> Iterator[Shape]:
    look = layout.look
    for place, row in enumerate(layout.rows):
        rect = layout.row_rect(place)
        x, y = rect.left - 0.6 * look.em, rect.top + ROW_HEIGHT * look.em / 2
        title = row.value
        if row is EdgeRow.EDGE and layout.board.instance.features & {"links", "directed"}:
            title = "Fiber" if layout.board.instance.directed else "Link"
        yield Label(x, y, title, look.theme.muted, look.small, align="right")
        if row is EdgeRow.EDGE:
            yield from _edge_names(layout, rect)
        elif figures := _figures(layout, row, prices):
            yield from _numbers(layout, rect, figures) or _chart(layout, rect, figures)


def _edge_names(layout: BoardLayout, rect: Rect) -> Iterator[Label]:
    """Under a line of nodes their numbers, or the km between them. Otherwise their short names."""
    look, x, board = layout.look, layout.x, layout.board
    columns, network, size = board.columns, board.instance.network, layout.look.small
    dash = "→" if network.directed else "–"

    def name(column: int) -> str:
        ends = columns.left[column - 1], columns.right[column - 1]
        if not columns.is_walk:
            return dash.join(board.demands.short_names[node - 1] for node in ends)
        km = (
            None
            if network.is_line
            else network.links[columns.fibers[column - 1] % network.link_count].km
        )
        return dash.join(map(str, ends)) if km is None else f"{short_text(km, 7)} km"

    if layout.upright_names:
        size = size if x.pitch >= size + 1 else look.legible(size - 2)
        room = size + 0.5
    elif columns.is_line:
        last = min(x.cells().stop, network.node_count)
        room = text_width(f"{last - 1}{dash}{last}", size) + 4
    else:
        room = max(text_width(name(column), size) for column in x.cells()[:200]) + 4
    for column in x.ticks(room if room <= x.pitch or layout.upright_names else 1.5 * room):
        if rect.left <= (middle := x.pixel(column + 0.5)) <= rect.right:
            if layout.upright_names:
                text = name(column)
                fitted = look.legible(min(size, int(size * rect.height / text_width(text, size))))
                yield Label(middle, rect.top, text, look.theme.text, fitted, False, "right", True)
            else:
                yield Label(middle, rect.center[1], name(column), look.theme.text, size)


def _numbers(layout: BoardLayout, rect: Rect, figures: _Figures) -> list[Shape]:
    """Every edge's figure in the longest wording that fits them all, or nothing."""
    look, x, theme = layout.look, layout.x, layout.look.theme
    if x.pitch < look.em:
        return []
    edges = [edge for edge in x.cells() if rect.left <= x.pixel(edge + 0.5) <= rect.right]
    indices = np.array(edges, dtype=np.int64) - 1
    fibers = layout.board.columns.fibers[indices]
    for wording in figures.wordings:
        texts = [wording(fiber) for fiber in fibers.tolist()]
        if all(text_width(text, look.small) <= x.pitch - 5 for text in texts):
            break
    else:
        return []
    shares, centers = figures.shares[fibers], x.pixel(indices + 1) + x.step / 2
    half = min(x.pitch / 2 - 1, max(0.38 * x.pitch, 2.6 * look.em))
    tracks = quads(centers - half, rect.top + 1, centers + half, rect.bottom - 1)
    shapes: list[Shape] = []
    if figures.gauged:
        filled = tracks.copy()
        filled[:, 2] = filled[:, 0] + 2 * half * np.minimum(shares, 1)
        shapes.append(Boxes(visible(tracks, rect)[1], theme.empty, radius=3))
        shapes.append(Boxes(visible(filled[shares > 0], rect)[1], theme.gauge, radius=3))
    shapes.append(
        Boxes(visible(tracks[shares > 1], rect)[1], theme.danger_wash, theme.danger, 1, 3)
    )
    for center, text, share in zip(centers.tolist(), texts, shares.tolist(), strict=True):
        ink = theme.danger if share > 1 else theme.text
        shapes.append(Label(center, rect.center[1], text, ink, look.small))
    return shapes


def _chart(layout: BoardLayout, rect: Rect, figures: _Figures) -> list[Shape]:
    """A column per edge, or per group of edges as high as the highest of them."""
    x, theme, cells = layout.x, layout.look.theme, layout.x.cells()
    starts = np.arange(cells.start, cells.stop, max(1, int(2 / x.pitch)))
    shares = np.maximum.reduceat(
        figures.shares[layout.board.columns.fibers[: cells.stop - 1]], starts - 1
    )
    tops = rect.bottom - 1 - (rect.height - 3) * np.minimum(shares, 1)
    gap = 1 if x.pitch > 5 else 0
    rights = x.pixel(np.append(starts[1:], cells.stop)) - gap
    columns = quads(x.pixel(starts), tops, rights, rect.bottom - 1)
    return [
        Boxes(quads(rect.left, rect.top + 2, rect.right, rect.bottom - 1), theme.empty),
        Boxes(visible(columns[shares <= 1], rect)[1], theme.gauge),
        Boxes(visible(columns[shares > 1], rect)[1], theme.danger),
    ]

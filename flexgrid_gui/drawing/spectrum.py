"""The answer: a column per edge, a row per color, and a block for each run of a lightpath."""

from collections.abc import Iterator

import numpy as np

from flexgrid_gui.drawing.fills import hue_fills, roomy
from flexgrid_gui.drawing.layout import Layout, visible
from flexgrid_gui.drawing.shapes import (
    Boxes,
    Clipped,
    Label,
    Lines,
    Outline,
    Rect,
    Shape,
    dots,
    quads,
    stripes,
)
from flexgrid_gui.drawing.text import text_width

_MOST_TIES = 16


def draw_spectrum(layout: Layout) -> Iterator[Shape]:
    board, theme, grid = layout.board, layout.look.theme, layout.grid
    bottom, top = (
        min(max(layout.y.pixel(color), grid.top), grid.bottom) for color in (0, board.instance.W)
    )
    spectrum = quads(grid.left, top, grid.right, bottom)
    shapes: list[Shape] = []
    if bottom - top < grid.height - 0.5:
        shapes.append(Boxes(quads(*grid), theme.danger_wash))
    shapes.append(Boxes(spectrum, theme.empty))

    which, rects = layout.visible_blocks
    rules = _rules(layout)
    shapes.append(Lines(rules, theme.rule))
    shapes += hue_fills(layout, board.pieces.owner[which], rects, radius=4)
    # The rules show faintly through the blocks, so that colors can be counted.
    shapes.append(Lines(rules, "#ffffff", opacity=0.16))
    if board.wasted:
        shapes += _wasted_slots(layout)
    yield Clipped(grid, shapes)
    yield Boxes(spectrum, None, theme.border)


def _rules(layout: Layout) -> np.ndarray:
    grid = layout.grid
    nodes = layout.x.pixel(np.array(layout.x.ticks(14 if layout.x.pitch >= 14 else 70)))
    colors = layout.y.pixel(np.array(layout.y.ticks(8 if layout.y.pitch >= 8 else 50)))
    upright = quads(nodes, grid.top, nodes, grid.bottom)
    return np.concatenate([upright, quads(grid.left, colors, grid.right, colors)])


def _wasted_slots(layout: Layout) -> Iterator[Shape]:
    theme = layout.look.theme
    _, rects = visible(layout.blocks(layout.board.wasted_pieces), layout.grid)
    yield Boxes(rects, theme.gauge)
    for place in roomy(rects, 8, 4)[:150]:
        rect = Rect(*rects[place].tolist())
        yield stripes(rect, theme.muted, 9, 0.7, rising=False)
        size = layout.look.small
        if rect.height > size and (room := text_width("wasted", size) + 6) < rect.width:
            x, y = rect.center
            yield Boxes(quads(x - room / 2, y - size / 2, x + room / 2, y + size / 2), theme.gauge)
            yield Label(x, y, "wasted", theme.text, size)


def draw_ties(layout: Layout) -> Iterator[Shape]:
    """Arrows where a run wraps, and a dotted thread through the pieces of a split lightpath."""
    board, look = layout.board, layout.look
    which, _ = layout.visible_blocks
    owners = board.pieces.owner[which]
    split = np.unique(owners[board.piece_counts[owners] > 1]).tolist()
    if len(split) > _MOST_TIES:
        return
    for index in split:
        path = board.instance.lightpaths[index]
        _, rects = visible(layout.run_rects(path.s, path.t, board.runs(index)), layout.grid, 20)
        left, right = max(rects[0, 0], layout.grid.left), min(rects[0, 2], layout.grid.right)
        if right - left < 2.5 * look.em:
            continue
        if board.is_wrapped(index):
            for x in (left + 0.9 * look.em, right - 0.9 * look.em):
                yield from _wrap_arrows(layout, x)
        else:
            # Threads of lightpaths that start at one node must not lie on each other.
            x = left + look.em * (0.45 + 0.3 * (board.lanes[index] % 2))
            middles = (rects[:, 1] + rects[:, 3]) / 2
            yield Lines(quads(x, middles[0], x, middles[-1]), look.theme.on_hue, 1.2, dashed=True)
            yield dots(x, middles, 3, look.theme.on_hue)


def _wrap_arrows(layout: Layout, x: float) -> Iterator[Shape]:
    """The run leaves through the top of the spectrum and comes back in at the bottom."""
    size = min(0.5 * layout.look.em, max(3.0, layout.y.pitch / 2))
    for tip in (layout.y.pixel(layout.board.instance.W) + 2, layout.y.pixel(0) - size - 3):
        if abs(tip) < 1e5:
            corners = [(x, tip), (x + size, tip + size), (x - size, tip + size)]
            yield Outline(corners, layout.look.theme.on_hue)

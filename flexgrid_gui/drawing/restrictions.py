"""What narrows the choice of colors, on the grid: reserved colors, guard bands and pins."""

from collections.abc import Iterator

import numpy as np

from flexgrid_gui.drawing.fills import roomy
from flexgrid_gui.drawing.layout import BoardLayout, clipped, visible
from flexgrid_gui.drawing.shapes import Boxes, Label, Lines, Rect, Shape, padlock, quads, stripes
from flexgrid_gui.drawing.text import text_width

_MOST_DETAILED = 150


def draw_guards(layout: BoardLayout) -> Iterator[Shape]:
    """The colors beside each block that nobody else may hold, with a dashed line along them."""
    board, theme, y = layout.board, layout.look.theme, layout.y
    guard, W = board.instance.guard, board.instance.W
    if not guard or guard * y.pitch < 1:
        return
    _, low, high, s, t = board.pieces
    lows, highs = np.append(low - guard, high).clip(0, W), np.append(low, high + guard).clip(0, W)
    left, right = (layout.x.pixel(np.tile(side, 2)) for side in (s, t))
    bands = quads(left, y.pixel(highs), right, y.pixel(lows))
    _, rects = visible(bands[lows < highs], layout.grid)
    yield Boxes(rects, theme.guard)
    rects = rects[roomy(rects, 12, 5)]
    if len(rects) <= 2 * _MOST_DETAILED:
        # In step with each other, so that the dashes of two bands on one place stay dashes.
        left, middle = np.ceil(rects[:, 0] / 7) * 7, ((rects[:, 1] + rects[:, 3]) / 2).round()
        yield Lines(quads(left, middle, rects[:, 2], middle), theme.muted, dashed=True)


def draw_reserved(layout: BoardLayout) -> Iterator[Shape]:
    if layout.board.instance.reserved:
        _, rects = visible(layout.blocks(layout.board.reserved_pieces), layout.grid)
        yield from hatched(layout, rects, "reserved", gap=5, rising=True)


def hatched(
    layout: BoardLayout, rects: np.ndarray, word: str, gap: float, rising: bool
) -> Iterator[Shape]:
    """Gray areas, each with the word on it if there is room."""
    theme, size = layout.look.theme, layout.look.small
    yield Boxes(rects, theme.gauge)
    for place in roomy(rects, 8, 4)[:_MOST_DETAILED]:
        rect = Rect(*rects[place].tolist())
        yield stripes(rect, theme.muted, gap, 0.7, rising)
        if rect.height > size and (room := text_width(word, size) + 6) < rect.width:
            x, y = rect.center
            yield Boxes(quads(x - room / 2, y - size / 2, x + room / 2, y + size / 2), theme.gauge)
            yield Label(x, y, word, theme.text, size)


def draw_pins(layout: BoardLayout) -> tuple[list[Shape], list[Rect]]:
    """A solid padlock for pinned colors, or a frame where none fits. A hollow one for a route.

    The second result is where the padlocks are.
    """
    board, look = layout.board, layout.look
    if "pinned" not in board.instance.features:
        return [], []
    which, rects = layout.visible_blocks
    owners, ink, size = board.pieces.owner[which], look.theme.on_hue, look.small
    keeps_route, keeps_colors = (flags[owners] for flags in board.demands.pins)
    rects, solid = clipped(rects[keeps_route], layout.grid), keeps_colors[keeps_route]
    locked = roomy(rects, size + 2, size - 2)[:_MOST_DETAILED]
    shapes: list[Shape] = [
        Boxes(np.delete(rects, locked, axis=0)[np.delete(solid, locked)], None, ink)
    ]
    places = []
    for place in locked.tolist():
        rect = Rect(*rects[place].tolist())
        x, y = min(rect.left + 0.9 * size, rect.center[0]), min(rect.top + size, rect.center[1])
        shapes += padlock(x, y, min(1.35 * size, rect.height), ink, solid[place])
        places.append(Rect(rect.left, rect.top, x + 0.5 * size, y + 0.6 * size))
    return shapes, places

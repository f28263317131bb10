"""The answer: a column per edge, a row per color, and a block for each run of a lightpath."""

from collections.abc import Iterator, Sequence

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
from flexgrid_gui.drawing.text import elided, first_fitting, one_line, text_width
from flexgrid_gui.model.coloring import wraps
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import short_text

_MOST_TIES = 40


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

    which, rects = visible(layout.blocks(board.pieces), grid, spill=6)
    rules = _rules(layout)
    shapes.append(Lines(rules, theme.rule))
    shapes += hue_fills(layout, board.pieces.owner[which], rects, radius=4)
    # The rules show faintly through the blocks, so that colors can be counted.
    shapes.append(Lines(rules, theme.panel, opacity=0.22))
    shapes += _wasted_slots(layout)
    shapes += _ties(layout)
    yield Boxes(spectrum, None, theme.border)
    yield Clipped(grid, shapes)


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


def _is_wrapped(layout: Layout, index: int) -> bool:
    board = layout.board
    return board.document.model is Model.CIRCULAR and wraps(board.runs(index), board.instance.W)


def _ties(layout: Layout) -> Iterator[Shape]:
    """Arrows where a run wraps, and a dotted thread through the pieces of a split lightpath."""
    board, look = layout.board, layout.look
    which, _ = visible(layout.blocks(board.pieces), layout.grid)
    owners = np.unique(board.pieces.owner[which])
    split = owners[board.piece_counts[owners] > 1].tolist()
    if len(split) > _MOST_TIES:
        return
    for index in split:
        path = board.instance.lightpaths[index]
        _, rects = visible(layout.run_rects(path.s, path.t, board.runs(index)), layout.grid, 20)
        left, right = max(rects[0, 0], layout.grid.left), min(rects[0, 2], layout.grid.right)
        if right - left < 2.5 * look.em:
            continue
        if _is_wrapped(layout, index):
            for x in (left + 0.9 * look.em, right - 0.9 * look.em):
                yield from _wrap_arrows(layout, x)
        else:
            # Threads of lightpaths that start at one node must not lie on each other.
            x = left + look.em * (0.55 + 0.4 * (board.lanes[index] % 4))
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


def draw_block_labels(layout: Layout, covered: Sequence[Rect]) -> Iterator[Label]:
    """Each block says as much as fits: name and `colors × w = profit`, then less, then nothing."""
    board, look = layout.board, layout.look
    which, rects = visible(layout.blocks(board.pieces), layout.grid)
    for place in roomy(rects, look.em, 0.75 * look.em).tolist():
        rect, piece = Rect(*rects[place].tolist()), which[place]
        for area in covered:
            rect = rect.largest_part_outside(area)
        if rect.height < 0.75 * look.em:
            continue
        index = int(board.pieces.owner[piece])
        name = one_line(board.instance.lightpaths[index].name[:200])
        details = _details(layout, index, int(board.pieces.low[piece]))
        yield from _block_label(layout, rect, name, details)


def _details(layout: Layout, index: int, first: int) -> tuple[str, ...]:
    """What follows the name, from the longest wording to the shortest."""
    board = layout.board
    path, runs, held = board.instance.lightpaths[index], board.runs(index), int(board.widths[index])
    w, profit = short_text(path.w, 8), short_text(path.profit(held))
    sums = (f"{held} × {w} = {profit}", f"{held}×{w}={profit}")
    if len(runs) == 1:
        return sums
    wrapped = _is_wrapped(layout, index)
    # The largest piece carries the sum for the whole lightpath.
    if first == max(runs, key=lambda run: run[1] - run[0])[0]:
        note = "wraps around" if wrapped else f"in {len(runs)} pieces"
        return (f"{sums[0]} ({note})", *sums)
    part = [run[0] for run in runs].index(first) + 1
    return ("(continued)", "(cont.)") if wrapped else (f"(piece {part} of {len(runs)})", "(cont.)")


def _block_label(
    layout: Layout, rect: Rect, name: str, details: tuple[str, ...]
) -> Iterator[Label]:
    look, (x, y), room = layout.look, rect.center, rect.width - 6
    color = look.theme.on_hue
    for size in (look.em, look.small - 1):
        if rect.height >= 2.5 * size and (detail := first_fitting(details, room, size)):
            yield Label(x, y - 0.62 * size, elided(name, room, size, True), color, size, True)
            yield Label(x, y + 0.62 * size, detail, color, size)
            return
    size = look.em if rect.height >= 1.3 * look.em else min(look.small, int(rect.height))
    if (line := first_fitting((f"{name}   {detail}" for detail in details), room, size)) or (
        line := elided(name, room + 3, size)
    ):
        yield Label(x, y, line, color, size)

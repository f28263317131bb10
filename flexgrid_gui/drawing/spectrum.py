"""The answer: a column per edge, a row per color, and a block for each run of a lightpath."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from flexgrid_gui.drawing.fills import hue_fills, roomy
from flexgrid_gui.drawing.layout import BoardLayout, clipped, visible
from flexgrid_gui.drawing.restrictions import draw_guards, draw_reserved, hatched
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
)
from flexgrid_gui.drawing.text import elided, first_fitting, one_line
from flexgrid_gui.model.coloring import Runs, width
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted

_MOST_TIES = 16
# How far below the block's middle, the text, its size, and whether it is bold.
_Line = tuple[float, str, int, bool]

_LEAST_HEIGHT = 9


def draw_spectrum(layout: BoardLayout) -> Iterator[Shape]:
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
    shapes += [*draw_guards(layout), Lines(rules, theme.rule), *draw_reserved(layout)]
    shapes += hue_fills(layout, board.pieces.owner[which], rects, radius=4)
    # The rules show faintly through the blocks, so that colors can be counted.
    shapes.append(Lines(rules, "#ffffff", opacity=0.16))
    if board.wasted:
        _, wasted = visible(layout.blocks(board.wasted_pieces), grid)
        shapes += hatched(layout, wasted, "wasted", gap=9, rising=False)
    if board.columns.outward:
        turn = layout.x.pixel(board.columns.outward + 1)
        shapes.append(Lines(quads(turn, grid.top, turn, grid.bottom), theme.text, 2))
    yield Clipped(grid, shapes)
    yield Boxes(spectrum, None, theme.border)


def _rules(layout: BoardLayout) -> np.ndarray:
    grid = layout.grid
    nodes = layout.x.pixel(np.array(layout.x.ticks(14 if layout.x.pitch >= 14 else 70)))
    colors = layout.y.pixel(np.array(layout.y.ticks(8 if layout.y.pitch >= 8 else 50)))
    upright = quads(nodes, grid.top, nodes, grid.bottom)
    return np.concatenate([upright, quads(grid.left, colors, grid.right, colors)])


def draw_ties(layout: BoardLayout) -> Iterator[Shape]:
    """Arrows where a run wraps, and a dotted thread through the pieces of a split lightpath."""
    board, look = layout.board, layout.look
    which, _ = layout.visible_blocks
    owners = board.pieces.owner[which]
    split = np.unique(owners[board.piece_counts[owners] > 1]).tolist()
    if not 0 < len(split) <= _MOST_TIES:
        return
    pieces = board.pieces.where(np.isin(board.pieces.owner, split))
    for index, s in sorted(set(zip(pieces.owner.tolist(), pieces.s.tolist(), strict=True))):
        one_span = pieces.where((pieces.owner == index) & (pieces.s == s))
        _, rects = visible(layout.blocks(one_span), layout.grid, 20)
        if not len(rects):
            continue
        left, right = max(rects[0, 0], layout.grid.left), min(rects[0, 2], layout.grid.right)
        if right - left < 2.5 * look.em:
            continue
        if board.is_wrapped(index):
            for x in (left + 0.9 * look.em, right - 0.9 * look.em):
                yield from _wrap_arrows(layout, x)
        else:
            # Threads of lightpaths that start at one node must not lie on each other.
            x = left + look.em * (
                0.45 + 0.3 * ((index if board.has_map else board.lanes[index]) % 2)
            )
            middles = (rects[:, 1] + rects[:, 3]) / 2
            yield Lines(quads(x, middles[0], x, middles[-1]), look.theme.on_hue, 1.2, dashed=True)
            yield dots(x, middles, 3, look.theme.on_hue)


def _wrap_arrows(layout: BoardLayout, x: float) -> Iterator[Shape]:
    """The run leaves through the top of the spectrum and comes back in at the bottom."""
    size = min(0.5 * layout.look.em, max(3.0, layout.y.pitch / 2))
    for tip in (layout.y.pixel(layout.board.instance.W) + 2, layout.y.pixel(0) - size - 3):
        if abs(tip) < 1e5:
            corners = [(x, tip), (x + size, tip + size), (x - size, tip + size)]
            yield Outline(corners, layout.look.theme.on_hue)


def draw_block_labels(layout: BoardLayout, covered: Sequence[Rect]) -> Iterator[Label]:
    """A label goes in the largest part of its block that is in view and not `covered`."""
    board, look = layout.board, layout.look
    which, rects = layout.visible_blocks
    rects = clipped(rects, layout.grid)
    least = look.legible(_LEAST_HEIGHT)
    labelled = roomy(rects, least - 1 if board.has_map else look.em, least)
    owners, firsts = (column[which[labelled]].tolist() for column in board.pieces[:2])
    sizes = look.em, look.small, look.smaller, least
    for index, first, corners in zip(owners, firsts, rects[labelled].tolist(), strict=True):
        rect = Rect(*corners)
        for area in covered:
            rect = rect.largest_part_outside(area)
        path, runs = board.instance.lightpaths[index], board.runs(index)
        # Few distinct sizes, so that most blocks are worded as they were in the last frame.
        room = min(int(rect.width) // 2 * 2 - 6, 40 * look.em), min(int(rect.height), 3 * look.em)
        x, y = rect.center
        shared = board.demands.shared_starts.get(path.name, 0)
        lines = _lines(
            path, shared, runs, first, board.is_wrapped(index), room, sizes, board.shows_profits
        )
        for dy, text, size, bold in lines:
            yield Label(x, y + dy, text, look.theme.on_hue, size, bold)
        # A network has many narrow columns, where a name may still fit upright.
        if board.has_map and not lines and rect.height > rect.width >= least - 1:
            size = min(look.small, int(rect.width) + 1)
            if text := board.short_name(index, int(rect.height) // 4 * 4 - 4, size):
                yield Label(x, y, text, look.theme.on_hue, size, upright=True)


@lru_cache(maxsize=5000)
def _lines(
    path: Lightpath,
    shared: int,
    runs: Runs,
    first: int,
    wrapped: bool,
    room: tuple[int, int],
    sizes: tuple[int, int, int, int],
    with_profit: bool,
) -> tuple[_Line, ...]:
    (across, height), (em, small, smaller, least) = room, sizes
    if height < least:
        return ()
    name, details = one_line(path.name[:200]), _details(path, runs, first, wrapped, with_profit)
    for size in (em, smaller):
        if height >= 2.5 * size and (detail := first_fitting(details, across, size)):
            title = elided(name, across, size, True, shared)
            return (-0.62 * size, title, size, True), (0.62 * size, detail, size, False)
    size = em if height >= 1.3 * em else min(small, height)
    line = first_fitting((f"{name}   {detail}" for detail in details), across, size)
    line = line or elided(name, across + 4, size, False, shared)
    return ((0, line, size, False),) if line else ()


def _details(
    path: Lightpath, runs: Runs, first: int, wrapped: bool, with_profit: bool
) -> tuple[str, ...]:
    """What follows the name, from the longest wording to the shortest."""
    held = width(runs)
    w, profit = short_text(path.w, 8), short_text(path.profit(held))
    sums = (f"{held} × {w} = {profit}", f"{held}×{w}={profit}")
    if not with_profit:
        sums = (counted(held, "color"),) * 2
    if path.gbps:
        rate = short_text(path.gbps, 8)
        sums = (f"{rate} Gb/s", f"{rate}G")
    if len(runs) == 1:
        return sums
    # The largest piece carries the sum for the whole lightpath.
    if first == max(runs, key=lambda run: run[1] - run[0])[0]:
        note = "wraps around" if wrapped else f"in {len(runs)} pieces"
        return (f"{sums[0]} ({note})", f"{sums[0]} in all", *sums)
    part = [run[0] for run in runs].index(first) + 1
    return ("(continued)" if wrapped else f"(piece {part} of {len(runs)})", "(cont.)")

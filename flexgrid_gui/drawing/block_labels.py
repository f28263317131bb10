"""What a block says: its name and `colors × w = profit`, then less as it shrinks, then nothing."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from flexgrid_gui.drawing.fills import roomy
from flexgrid_gui.drawing.layout import Layout, clipped
from flexgrid_gui.drawing.shapes import Label, Rect
from flexgrid_gui.drawing.text import elided, first_fitting, one_line
from flexgrid_gui.model.coloring import Runs, width
from flexgrid_gui.model.instance import Lightpath
from flexgrid_gui.model.numbers import short_text

# How far below the block's middle, the text, its size, and whether it is bold.
_Line = tuple[float, str, int, bool]

_LEAST_HEIGHT = 9


def draw_block_labels(layout: Layout, covered: Sequence[Rect]) -> Iterator[Label]:
    """A label goes in the largest part of its block that is in view and not `covered`."""
    board, look = layout.board, layout.look
    which, rects = layout.visible_blocks
    rects = clipped(rects, layout.grid)
    labelled = roomy(rects, look.em, _LEAST_HEIGHT)
    owners, firsts, _ = (column.tolist() for column in board.pieces.where(which[labelled]))
    sizes = look.em, look.small
    for index, first, corners in zip(owners, firsts, rects[labelled].tolist(), strict=True):
        rect = Rect(*corners)
        for area in covered:
            rect = rect.largest_part_outside(area)
        path, runs = board.instance.lightpaths[index], board.runs(index)
        # Few distinct sizes, so that most blocks are worded as they were in the last frame.
        room = min(int(rect.width) // 2 * 2 - 6, 40 * look.em), min(int(rect.height), 3 * look.em)
        x, y = rect.center
        for dy, text, size, bold in _lines(path, runs, first, board.is_wrapped(index), room, sizes):
            yield Label(x, y + dy, text, look.theme.on_hue, size, bold)


@lru_cache(maxsize=5000)
def _lines(
    path: Lightpath,
    runs: Runs,
    first: int,
    wrapped: bool,
    room: tuple[int, int],
    sizes: tuple[int, int],
) -> tuple[_Line, ...]:
    (across, height), (em, small) = room, sizes
    if height < _LEAST_HEIGHT:
        return ()
    name, details = one_line(path.name[:200]), _details(path, runs, first, wrapped)
    for size in (em, small - 1):
        if height >= 2.5 * size and (detail := first_fitting(details, across, size)):
            title = elided(name, across, size, True)
            return (-0.62 * size, title, size, True), (0.62 * size, detail, size, False)
    size = em if height >= 1.3 * em else min(small, height)
    line = first_fitting((f"{name}   {detail}" for detail in details), across, size)
    line = line or elided(name, across + 4, size)
    return ((0, line, size, False),) if line else ()


def _details(path: Lightpath, runs: Runs, first: int, wrapped: bool) -> tuple[str, ...]:
    """What follows the name, from the longest wording to the shortest."""
    held = width(runs)
    w, profit = short_text(path.w, 8), short_text(path.profit(held))
    sums = (f"{held} × {w} = {profit}", f"{held}×{w}={profit}")
    if len(runs) == 1:
        return sums
    # The largest piece carries the sum for the whole lightpath.
    if first == max(runs, key=lambda run: run[1] - run[0])[0]:
        note = "wraps around" if wrapped else f"in {len(runs)} pieces"
        return (f"{sums[0]} ({note})", f"{sums[0]} in all", *sums)
    part = [run[0] for run in runs].index(first) + 1
    return ("(continued)" if wrapped else f"(piece {part} of {len(runs)})", "(cont.)")

"""What is wrong or different. Each kind has its own shape and word, so hue alone tells nothing."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from flexgrid_gui.drawing.fills import corner_radius
from flexgrid_gui.drawing.layout import BoardLayout, visible
from flexgrid_gui.drawing.options import FigurePart
from flexgrid_gui.drawing.shapes import (
    Boxes,
    Clipped,
    Label,
    Outline,
    Rect,
    Shape,
    quads,
    stripes,
)
from flexgrid_gui.drawing.text import first_fitting, one_line, text_width
from flexgrid_gui.model.checker import Problem, ProblemKind
from flexgrid_gui.model.coloring import width

# Beyond this many in view, problems get a plain outline and nothing more.
_MOST_DETAILED = 80


def outlines(
    layout: BoardLayout, indices: Iterable[int], color: str, thickness: float, dashed: bool = False
) -> Iterator[Shape]:
    """A line around the bars and the blocks of these lightpaths."""
    chosen, pieces = np.fromiter(indices, dtype=np.int64), layout.board.pieces
    if not len(chosen):
        return
    is_chosen = np.zeros(len(layout.board.hues), dtype=bool)
    is_chosen[chosen] = True
    in_view, blocks = layout.visible_blocks
    blocks = blocks[is_chosen[pieces.owner[in_view]]]
    if layout.map:
        # A network's blocks are often so thin that a line on them would hide a clash.
        blocks[blocks[:, 3] - blocks[:, 1] < 8] += (0, -2, 0, 2)
    for part, panel, rects, radius in (
        (FigurePart.LIGHTPATHS, layout.lanes, layout.bars(chosen), layout.look.em),
        (FigurePart.SPECTRUM, layout.grid, blocks, 4),
    ):
        if part in layout.look.parts:
            _, rects = visible(rects, panel, spill=layout.look.em)
            rounded = corner_radius(rects, radius)
            boxes = Boxes(rects, None, color, thickness if rounded else 1, rounded, dashed)
            yield Clipped(panel.grown(2, 2), [boxes])


def badge(layout: BoardLayout, x: float, y: float, text: str, color: str) -> Iterator[Shape]:
    """A word on a pill whose right end is at x."""
    size = layout.look.smaller
    left = x - text_width(text, size, True) - size
    yield Boxes(quads(left, y - 0.68 * size, x, y + 0.68 * size), color, radius=size)
    yield Label((left + x) / 2, y, text, layout.look.theme.panel, size, True)


def badge_areas(marks: Iterable[Shape]) -> list[Rect]:
    return [Rect(*mark.rects[0]) for mark in marks if isinstance(mark, Boxes)]


def _corner_badges(
    layout: BoardLayout,
    rect: Rect,
    words: list[str],
    color: str,
    labelled: bool = True,
    least: str = "!",
) -> Iterator[Shape]:
    size = layout.look.smaller
    texts = (", ".join(words), ", ".join(word.partition(":")[0] for word in words), least)
    # Half of a low block is left to its own label.
    room = rect.width - 4 if rect.height > 4.5 * size or not labelled else 0.42 * rect.width
    if rect.height >= 4 and (text := first_fitting(texts, room - size, size, True)):
        y = rect.top + min(0.95 * size, rect.height / 2)
        yield from badge(layout, rect.right - 3, y, text, color)


def _problem_rects(layout: BoardLayout) -> list[tuple[Problem, Rect]]:
    problems, pieces = layout.board.problems, layout.board.problem_pieces
    which, rects = visible(layout.blocks(pieces), layout.grid)
    owners = pieces.owner[which].tolist()
    return [(problems[i], Rect(*rect)) for i, rect in zip(owners, rects.tolist(), strict=True)]


class ProblemMarks(NamedTuple):
    """What goes under the blocks' labels, what goes over them, and where no label can be read."""

    under: Sequence[Shape] = ()
    over: Sequence[Shape] = ()
    covered: Sequence[Rect] = ()


def draw_problems(layout: BoardLayout) -> ProblemMarks:
    board, theme = layout.board, layout.look.theme
    if not board.problems:
        return ProblemMarks()
    located = _problem_rects(layout)
    if len(located) > _MOST_DETAILED:
        return ProblemMarks([Boxes(np.array([rect for _, rect in located]), None, theme.danger)])
    under: list[Shape] = []
    words: dict[Rect, list[str]] = defaultdict(list)
    previous: dict[tuple[Problem, float], Rect] = {}
    for problem, rect in located:
        indices = [board.instance.index_of[name] for name in problem.lightpaths]
        path = board.instance.lightpaths[indices[0]]
        match problem.kind:
            case ProblemKind.CLASH:
                one, other = (theme.hues[board.hues[index]] for index in indices)
                under.append(Boxes(quads(*rect), one))
                under.append(stripes(rect, other, 16, 5.5))
                under.append(stripes(rect, theme.danger, 16, 1))
                word = f"clash: {one_line(' and '.join(problem.lightpaths))[:80]}"
            case ProblemKind.OUT_OF_RANGE:
                under += (stripes(rect, theme.danger, 12, 0.8, rising) for rising in (True, False))
                word = f"out of range: {one_line(path.name[:40])}"
            case ProblemKind.BELOW_MINIMUM:
                word = "too few" if path.gbps else f"too few: min {path.a}"
            case ProblemKind.ABOVE_MAXIMUM:
                under.append(Boxes(quads(*rect.grown(-4, -4)), None, theme.danger, 1, 2))
                word = "too many" if path.gbps else f"too many: max {path.b}"
            case ProblemKind.NOT_CONTIGUOUS:
                if lower := previous.get((problem, rect.left)):
                    under.append(_zigzag(layout, lower, rect))
                previous[problem, rect.left] = rect
                word = "split"
            case ProblemKind.GUARD:
                under.append(stripes(rect, theme.danger, 7, 1, rising=False))
                word = f"too close: {one_line(' and '.join(problem.lightpaths))[:80]}"
            case ProblemKind.RESERVED:
                under.append(stripes(rect, theme.danger, 5, 1))
                word = f"reserved: {one_line(path.name[:40])}"
            case _:
                word = problem.kind.replace("-", " ")
        dashed = problem.kind is ProblemKind.BELOW_MINIMUM
        under.append(Boxes(quads(*rect), None, theme.danger, 2.2, 3, dashed))
        words[rect].append(word)
    hatched = [
        rect
        for problem, rect in located
        if problem.kind in (ProblemKind.CLASH, ProblemKind.OUT_OF_RANGE)
    ]
    over = _problem_badges(layout, words, hatched)
    return ProblemMarks(under, over, hatched + badge_areas(over))


def _problem_badges(
    layout: BoardLayout, words: Mapping[Rect, list[str]], hatched: Sequence[Rect]
) -> list[Shape]:
    """Hatched areas choose first. A badge that would cover another goes below it, or beside it."""
    danger = layout.look.theme.danger
    badges: list[Shape] = []
    for rect in sorted(words, key=lambda rect: rect not in hatched):
        pill = list(_corner_badges(layout, rect, words[rect], danger, rect not in hatched))
        for area in filter(badge_areas(pill)[0].overlaps, badge_areas(badges)) if pill else ():
            below = rect._replace(top=area.bottom)
            room = below if below.height >= 1.5 * layout.look.em else rect._replace(right=area.left)
            pill = list(_corner_badges(layout, room, words[rect], danger, labelled=False))
        badges += pill
    return badges


def _zigzag(layout: BoardLayout, lower: Rect, upper: Rect) -> Outline:
    """A tear across the gap between two pieces that should be one."""
    heights = np.linspace(lower.top, upper.bottom, max(3, int((lower.top - upper.bottom) / 5)))
    x = lower.right - min(layout.look.em, lower.width / 2)
    points = [(x + (-3, 3)[turn % 2], y) for turn, y in enumerate(heights.tolist())]
    return Outline(points, None, layout.look.theme.danger, 2)


def draw_blame(layout: BoardLayout) -> Iterator[Shape]:
    """Lightpaths that cause a failure, or that need colors and have no block to show it on."""
    board, theme = layout.board, layout.look.theme
    starved = board.starved
    yield from outlines(layout, starved, theme.danger, 2, dashed=True)
    yield from outlines(layout, board.culprits, theme.danger, 2.5)
    yield from outlines(layout, board.focus, theme.accent, 3)
    if FigurePart.LIGHTPATHS in layout.look.parts and len(starved) <= _MOST_DETAILED:
        _, rects = visible(layout.bars(np.array(starved, dtype=np.int64)), layout.lanes)
        for rect in map(Rect._make, rects.tolist()):
            if rect.height >= layout.look.em:
                word = "too few" if rect.width > 20 * layout.look.em else "!"
                yield from _corner_badges(layout, rect, [word], theme.danger)


def draw_differences(layout: BoardLayout) -> Iterator[Shape]:
    """How each lightpath differs from the other assignment: so many more, fewer, or moved."""
    board, accent = layout.board, layout.look.theme.accent
    yield from outlines(layout, board.changed, accent, 2.2, dashed=True)
    if board.against is None or len(board.changed) > _MOST_DETAILED:
        return
    for index in board.changed:
        runs = board.runs(index)
        gain = width(runs) - width(board.against[index])
        if runs:
            _, rects = visible(layout.run_rects(index, runs), layout.grid)
        else:
            _, rects = visible(layout.bars(np.array([index])), layout.lanes)
        for rect in rects[-1:].tolist():
            word = f"{gain:+}".replace("-", "−") if gain else "moved"
            word = "rerouted" if not gain and board.is_rerouted(index) else word
            yield from _corner_badges(layout, Rect(*rect), [word], accent, False, least="")

"""The question: a bar for each lightpath, above the line of nodes."""

from collections.abc import Iterator, Sequence

import numpy as np

from flexgrid_gui.drawing.fills import corner_radius, hue_fills, roomy
from flexgrid_gui.drawing.layout import BoardLayout, clipped, visible
from flexgrid_gui.drawing.shapes import Boxes, Clipped, Label, Lines, Rect, Shape, dots, quads
from flexgrid_gui.drawing.text import elided, first_fitting, one_line, text_width
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import short_text


def draw_bars(layout: BoardLayout, covered: Sequence[Rect]) -> Iterator[Shape]:
    board, look, panel = layout.board, layout.look, layout.lanes
    theme = look.theme
    columns, shown = board.instance.columns, layout.x.shown
    near = np.flatnonzero((columns.t > shown.low) & (columns.s < shown.high))
    which, rects = visible(layout.bars(near), panel, spill=look.em)
    owners = near[which]
    # A lightpath that got nothing is hollow. Before there is an assignment, none is.
    hollow = (board.widths[owners] == 0) & (board.document.coloring is not None)
    radius = corner_radius(rects, look.em)
    shapes: list[Shape] = [*hue_fills(layout, owners[~hollow], rects[~hollow], radius)]
    if layout.lane_y.pitch >= 6:
        shapes.append(Boxes(rects[hollow], None, theme.muted, 1, radius, dashed=True))
    else:
        shapes.append(Boxes(rects[hollow], theme.rule))

    size = min(look.em - 1, int(layout.lane_y.pitch * 0.75))
    if size >= 8:
        rects = clipped(rects, panel)
        for place in roomy(rects, size, size).tolist():
            rect = Rect(*rects[place].tolist())
            for area in filter(rect.overlaps, covered):
                rect = rect._replace(right=area.left)
            text = _bar_text(board.instance.lightpaths[owners[place]], rect.width - 6, size)
            color = theme.muted if hollow[place] else theme.on_hue
            if text:
                shapes.append(Label(*rect.center, text, color, size))
    yield Clipped(panel.grown(1, 1), shapes)


def _bar_text(path: Lightpath, room: float, size: int) -> str:
    name = one_line(path.name[:200])
    colors = str(path.a) if path.a == path.b else f"{path.a}–{path.b}"
    w = short_text(path.w, 8)
    texts = (f"{name}   {colors} × {w}", f"{name} {colors}×{w}")
    return first_fitting(texts, room, size) or elided(name, room, size)


def draw_topology(layout: BoardLayout) -> Iterator[Shape]:
    """Numbered circles while they fit, then dots and round numbers."""
    look, x, y = layout.look, layout.x, layout.node_y
    theme, em = look.theme, look.em
    yield Lines(quads(x.start, y, x.end, y), theme.muted, 2.5)
    number_width = text_width(str(layout.board.instance.node_count), look.small)
    radius = max(0.85 * em, number_width / 2 + 3)
    every_node = x.ticks(0)
    if 2 * radius + 4 > x.pitch >= 7:
        yield dots(x.pixel(np.array(every_node)), y, 2.5, theme.muted)
    numbered = x.ticks(2 * radius + 4 if x.pitch >= 2 * radius + 4 else 5 * radius)
    centers = x.pixel(np.array(numbered))
    rects = quads(centers - radius, y - 0.85 * em, centers + radius, y + 0.85 * em)
    yield Boxes(rects, theme.panel, theme.muted, 1.5, em)
    for node in numbered:
        yield Label(x.pixel(node), y, str(node), theme.text, look.small)
    yield from _node_names(layout)


def _node_names(layout: BoardLayout) -> Iterator[Label]:
    look, x, names = layout.look, layout.x, layout.board.instance.node_names
    if not names:
        return
    longest = max((names[node - 1][:60] for node in x.ticks(3)), key=len, default="")
    size = look.small if text_width(longest, look.small) + 5 <= x.pitch else max(10, look.small - 3)
    named = x.ticks(min(text_width(longest, size) + 5, 4 * size))
    if len(longest) < 12 and longest.isdigit():
        named = x.ticks(text_width(longest, size) + look.em)
    for node in named:
        center = x.pixel(node)
        room = min(named.step * x.pitch - 5, 2 * center - 4, 2 * (layout.size[0] - center) - 4)
        if text := elided(names[node - 1], room, size):
            yield Label(center, layout.node_y + 1.55 * look.em, text, look.theme.muted, size)

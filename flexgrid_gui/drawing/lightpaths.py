"""The question: a bar for each lightpath, above the line of nodes."""

from collections.abc import Iterator, Sequence

import numpy as np

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.fills import corner_radius, hue_fills, roomy
from flexgrid_gui.drawing.layout import (
    LANE_HEIGHT,
    TRAY_TITLE,
    BoardLayout,
    clipped,
    name_rows,
    tray_text,
    visible,
)
from flexgrid_gui.drawing.maps.links import FULLNESS_STEPS, link_style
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
from flexgrid_gui.drawing.text import elided, first_fitting, one_line, text_width
from flexgrid_gui.model.numbers import short_text


def draw_bars(layout: BoardLayout, covered: Sequence[Rect]) -> Iterator[Shape]:
    board, look, panel = layout.board, layout.look, layout.lanes
    theme = look.theme
    if board.has_map:
        near, pitch = layout.in_tray, LANE_HEIGHT * look.em
        yield from _tray_notes(layout)
    else:
        (_, s, t), shown, pitch = board.demands.bars, layout.x.shown, layout.lane_y.pitch
        near = np.flatnonzero((t > shown.low) & (s < shown.high))
    which, rects = visible(layout.bars(near), panel, spill=look.em)
    owners = near[which]
    # A lightpath that got nothing is hollow. Before there is an assignment, none is.
    hollow = (board.widths[owners] == 0) & (board.document.coloring is not None)
    radius = corner_radius(rects, look.em)
    shapes: list[Shape] = [*hue_fills(layout, owners[~hollow], rects[~hollow], radius)]
    if pitch >= 6:
        shapes.append(Boxes(rects[hollow], None, theme.muted, 1, radius, dashed=True))
    else:
        shapes.append(Boxes(rects[hollow], theme.rule))

    size = look.legible(min(look.em - 1, int(pitch * 0.75)))
    if size >= 8:
        rects = clipped(rects, panel)
        for place in roomy(rects, size, size).tolist():
            rect = Rect(*rects[place].tolist())
            for area in filter(rect.overlaps, covered):
                rect = rect._replace(right=area.left)
            text = _bar_text(board, int(owners[place]), rect.width - 6, size)
            color = theme.muted if hollow[place] else theme.on_hue
            if text:
                shapes.append(Label(*rect.center, text, color, size))
    yield Clipped(panel.grown(1, 1), shapes)


def _tray_notes(layout: BoardLayout) -> Iterator[Shape]:
    """The tray's title and how many it has no room for. If it is empty, the key to the map."""
    look, tray, muted = layout.look, layout.lanes, layout.look.theme.muted
    if len(layout.board.unplaced):
        y = tray.top + LANE_HEIGHT * look.em / 2
        yield Label(tray.left, y, TRAY_TITLE, muted, look.small, align="left")
        if len(layout.tray_slots) and (more := len(layout.board.unplaced) - len(layout.in_tray)):
            slot = Rect(*layout.tray_slots[-1].tolist())
            text = first_fitting((f"+{more:,} more", f"+{more}"), slot.width - 4, look.small)
            yield Label(slot.left + 4, slot.center[1], text, muted, look.small, align="left")
        return
    x, y = tray.left, tray.bottom - LANE_HEIGHT * look.em / 2
    for word, step in (
        ("empty", 0),
        ("half used", FULLNESS_STEPS // 2),
        ("full", FULLNESS_STEPS + 1),
    ):
        end = x + 2.2 * look.em + text_width(word, look.small)
        if end <= tray.right:
            yield Lines(quads(x, y, x + 1.8 * look.em, y), *link_style(layout.board, look, step))
            yield Label(end, y, word, muted, look.small, align="right")
        x = end + 1.2 * look.em


def _bar_text(board: DrawingBoard, index: int, room: float, size: int) -> str:
    path = board.instance.lightpaths[index]
    name = one_line(path.name[:200])
    if board.has_map or board.is_blocked(index):
        return first_fitting([tray_text(board, index)], room, size) or board.short_name(
            index, room, size
        )
    colors = str(path.a) if path.a == path.b else f"{path.a}–{path.b}"
    colors = f"{short_text(path.gbps, 8)} Gb/s" if path.gbps else colors
    w = short_text(path.w, 8)
    texts = (f"{name}   {colors} × {w}", f"{name} {colors}×{w}")
    return first_fitting(texts, room, size) or board.short_name(index, room, size)


def draw_topology(layout: BoardLayout) -> Iterator[Shape]:
    """Numbered circles while they fit, then dots and round numbers."""
    look, x, y = layout.look, layout.x, layout.node_y
    theme, em, columns = look.theme, look.em, layout.board.columns
    if not layout.topology.height:
        return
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
    for stop in numbered:
        yield Label(x.pixel(stop), y, str(columns.node_at(stop)), theme.text, look.small)
    if layout.board.instance.directed and x.pitch >= 2 * radius + em:
        for tip in (x.pixel(np.array(x.cells()) + 0.5) + 0.4 * em).tolist():
            corners = [(tip, y), (tip - 0.8 * em, y - 0.42 * em), (tip - 0.8 * em, y + 0.42 * em)]
            if x.start < tip < x.end:
                yield Outline(corners, theme.muted)
    yield from _node_names(layout)


def _node_names(layout: BoardLayout) -> Iterator[Label]:
    look, x, names = layout.look, layout.x, layout.board.instance.node_names
    if not names:
        return
    node_at, first = layout.board.columns.node_at, layout.map.panel.right if layout.map else 0
    longest = max((names[node_at(stop) - 1][:60] for stop in x.ticks(3)), key=len, default="")
    rows = name_rows(layout.board)
    fits = text_width(longest, look.small) + 5 <= rows * x.pitch
    size = look.small if fits else look.legible(max(10, look.small - 3))
    named = x.ticks(min(text_width(longest, size) + 5, 4 * size) / rows)
    if len(longest) < 12 and longest.isdigit():
        named = x.ticks(text_width(longest, size) + look.em)
    for stop in named:
        center = x.pixel(stop)
        room = min(
            rows * named.step * x.pitch - 5, 2 * min(center - first, layout.size[0] - center) - 4
        )
        y = layout.node_y + (1.55 + (stop // named.step + 1) % rows) * look.em
        name = names[node_at(stop) - 1]
        shared = layout.board.demands.shared_node_starts.get(name, 0)
        if text := elided(name, room, size, False, shared):
            yield Label(center, y, text, look.theme.muted, size)

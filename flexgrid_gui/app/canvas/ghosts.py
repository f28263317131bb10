"""Previews of what a drag would do."""

from collections.abc import Iterator, Sequence

import numpy as np

from flexgrid_gui.drawing.layout import Layout, visible
from flexgrid_gui.drawing.marks import badge
from flexgrid_gui.drawing.shapes import Boxes, Clipped, FloatArray, Lines, Rect, Shape, quads
from flexgrid_gui.drawing.text import elided, text_width


def ghost(layout: Layout, panel: Rect, rects: FloatArray, fill: str, line: str) -> Iterator[Shape]:
    _, rects = visible(rects, panel, spill=8)
    radius = layout.look.em if panel is layout.lanes else 4
    shapes = [Boxes(rects, fill, radius=radius, opacity=0.8), Boxes(rects, None, line, 2, radius)]
    yield Clipped(panel.grown(2, 2), shapes)


def caption(layout: Layout, x: float, y: float, text: str, color: str) -> Iterator[Shape]:
    """A note centered on x, kept inside the canvas."""
    size, canvas_width = layout.look.small - 1, layout.size[0]
    text = elided(text, canvas_width - 3 * size, size, True)
    half = text_width(text, size, True) / 2 + size / 2
    yield from badge(layout, min(max(x + half, 2 * half + 2), canvas_width - 2), y, text, color)


def ghost_bars(
    layout: Layout, spans: Sequence[tuple[int, int]], lanes: Sequence[int]
) -> Iterator[Shape]:
    """Bars at these places, with guides from the ends of the first down to its nodes."""
    theme, em = layout.look.theme, layout.look.em
    s, t = np.array(spans).T
    rects = layout.bar_rects(s, t, np.array(lanes))
    yield from ghost(layout, layout.lanes, rects, theme.selection, theme.accent)
    ends, y = layout.x.pixel(np.array(spans[0])), layout.node_y
    guides = Lines(quads(ends, rects[0, 3], ends, y - 0.85 * em), theme.accent, 1.5, dashed=True)
    rings = Boxes(quads(ends - em, y - em, ends + em, y + em), None, theme.accent, 2.5, em)
    yield Clipped(
        Rect(0, layout.lanes.top, layout.size[0], layout.topology.bottom), [guides, rings]
    )
    text = " to ".join(map(layout.board.instance.node_label, spans[0]))
    middle = min(max((rects[0, 1] + rects[0, 3]) / 2, layout.lanes.top), layout.lanes.bottom)
    yield from caption(layout, float(ends.mean()), middle, text, theme.accent)

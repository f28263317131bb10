"""What all gestures have in common: a press, a drag with its preview, and a release."""

from collections.abc import Iterator, Sequence

import numpy as np
from PySide6.QtCore import Qt

from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import BoardLayout, visible
from flexgrid_gui.drawing.marks import badge
from flexgrid_gui.drawing.shapes import Boxes, Clipped, FloatArray, Lines, Rect, Shape, quads
from flexgrid_gui.drawing.text import elided, text_width


class Gesture:
    """It only previews until `finish` makes its one edit, so dropping it cancels it.

    The canvas also makes one for wherever the pointer hovers, to learn its cursor.
    """

    cursor = Qt.CursorShape.ArrowCursor
    # The map holds still for one that adds or moves a node, and does not fit itself anew.
    changes_map = False

    def __init__(self, space: Workspace, start: Hit) -> None:
        self.space, self.start = space, start

    def press(self) -> None:
        """The button has gone down."""

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        """The pointer has moved with the button down."""

    def finish(self) -> None:
        """The button has come up after a drag."""

    def click(self) -> None:
        """The button has come up where it went down."""
        self.select(self.start.index)

    def select(self, index: int | None) -> None:
        """The columns stay as they are under a pointer that is on them."""
        chosen = () if index is None else [index]
        self.space.selection.select(chosen, stay=self.start.area is Area.GRID)

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        yield from ()


def ghost(
    layout: BoardLayout, panel: Rect, rects: FloatArray, fill: str, line: str
) -> Iterator[Shape]:
    _, rects = visible(rects, panel, spill=8)
    radius = layout.look.em if panel is layout.lanes else 4
    shapes = [Boxes(rects, fill, radius=radius, opacity=0.8), Boxes(rects, None, line, 2, radius)]
    yield Clipped(panel.grown(2, 2), shapes)


def caption(layout: BoardLayout, x: float, y: float, text: str, color: str) -> Iterator[Shape]:
    """A note centered on x, kept inside the canvas."""
    size, canvas_width = layout.look.small - 1, layout.size[0]
    text = elided(text, canvas_width - 3 * size, size, True)
    half = text_width(text, size, True) / 2 + size / 2
    yield from badge(layout, min(max(x + half, 2 * half + 2), canvas_width - 2), y, text, color)


def ghost_bars(
    layout: BoardLayout, spans: Sequence[tuple[int, int]], lanes: Sequence[int]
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
    nodes = [layout.board.columns.node_at(stop) for stop in spans[0]]
    text = " to ".join(map(layout.board.instance.node_label, nodes))
    middle = min(max((rects[0, 1] + rects[0, 3]) / 2, layout.lanes.top), layout.lanes.bottom)
    yield from caption(layout, float(ends.mean()), middle, text, theme.accent)

"""What lies over the board on screen only: selection, hover and hints."""

from collections.abc import Iterator

import numpy as np

from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import HEADING_HEIGHT, BoardLayout, visible
from flexgrid_gui.drawing.marks import outlines
from flexgrid_gui.drawing.shapes import Boxes, Clipped, Label, Shape, dots
from flexgrid_gui.drawing.text import first_fitting, one_line, text_width
from flexgrid_gui.model.instance import Model


def draw_overlay(space: Workspace, layout: BoardLayout) -> Iterator[Shape]:
    selection, theme = space.selection, layout.look.theme
    if selection.hovered is not None:
        yield from outlines(layout, [selection.hovered], theme.accent, 2)
    yield from outlines(layout, selection.indices, theme.text, 2.2)
    if selection.single is not None:
        yield from _handles(layout, selection.single)
    yield from _hints(space, layout)


def _handles(layout: BoardLayout, index: int) -> Iterator[Shape]:
    theme, path = layout.look.theme, layout.board.instance.lightpaths[index]
    left, top, right, bottom = layout.bars(np.array([index]))[0]
    ends = dots([left + 1, right - 1], (top + bottom) / 2, 4, theme.panel, theme.text)
    yield Clipped(layout.lanes.grown(5, 5), [ends])
    _, blocks = visible(layout.run_rects(path.s, path.t, layout.board.runs(index)), layout.grid, 9)
    for left, top, right, bottom in blocks[:8]:
        if bottom - top > 2 * layout.look.em and right - left > 3 * layout.look.em:
            middle = (left + right) / 2
            grips = np.array([[middle - 9, y - 2.5, middle + 9, y + 2.5] for y in (top, bottom)])
            yield Clipped(layout.grid.grown(3, 3), [Boxes(grips, theme.panel, theme.text, 1.2, 3)])


def _hints(space: Workspace, layout: BoardLayout) -> Iterator[Shape]:
    look, half = layout.look, 0.42 * HEADING_HEIGHT * layout.look.em
    lanes_hint = "Drag from one node to another to add one. Double-click one to set a, b and w."
    for title, hint, y in (
        ("Lightpaths", lanes_hint, layout.lanes.top - half),
        ("Spectrum", _grid_hint(space), layout.grid.top - half),
    ):
        yield Label(layout.grid.left, y, title, look.theme.text, look.small, True, "left")
        x = layout.grid.left + text_width(title, look.small, True) + look.em
        shorter = hint.partition(". ")[0] + "."
        right = layout.size[0] - 6 * look.em if title == "Lightpaths" else layout.grid.right
        text = first_fitting((hint, shorter), right - x, look.small)
        yield Label(x, y, text, look.theme.muted, look.small, align="left")


def _grid_hint(space: Workspace) -> str:
    session, index = space.session, space.selection.single
    if session.preview:
        return "Your document is unchanged. Press Escape to return to it."
    if not session.instance.lightpaths:
        return "Each lightpath will appear here as a block of colors."
    if index is None:
        return "A block reads colors × w = profit. Scroll to zoom."
    name = one_line(session.instance.lightpaths[index].name[:20])
    if not session.board.runs(index):
        return f"To place {name}, drag its bar down here. Or drag over empty cells below it."
    if session.document.model is Model.NON_CONTIGUOUS:
        return f"Drag {name}'s blocks or their edges. Shift-click a cell to paint or erase it."
    return f"Drag {name}'s block up or down. Pull its top or bottom to resize it."

"""What lies over the board on screen only: selection, hover and hints."""

from collections.abc import Iterator

import numpy as np

from flexgrid_gui.app.canvas.tools import NodeTool, Tools
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.channels import channels_phrase
from flexgrid_gui.drawing.layout import BUTTONS_HEIGHT, HEADING_HEIGHT, BoardLayout, visible
from flexgrid_gui.drawing.maps.scene import draw_routes
from flexgrid_gui.drawing.marks import outlines
from flexgrid_gui.drawing.shapes import Boxes, Clipped, Label, Lines, Shape, dots, quads
from flexgrid_gui.drawing.text import first_fitting, one_line, text_width
from flexgrid_gui.model.instance import Model


def draw_overlay(space: Workspace, layout: BoardLayout, tools: Tools) -> Iterator[Shape]:
    selection, board, look, theme = space.selection, layout.board, layout.look, layout.look.theme
    if selection.hovered is not None:
        yield from outlines(layout, [selection.hovered], theme.accent, 2)
        yield from draw_routes(
            board, look, layout.map, {selection.hovered} - selection.indices, theme.accent
        )
    yield from outlines(layout, selection.indices, theme.text, 2.2)
    # A step or a culprit has its own mark on the map, which the selection must not hide.
    if not (board.focus and space.session.preview):
        yield from draw_routes(board, look, layout.map, selection.indices, theme.text)
    if selection.single is not None:
        yield from _handles(layout, selection.single)
    yield from _hints(space, layout, tools)


def draw_link_glow(layout: BoardLayout, link: int) -> Iterator[Shape]:
    """The link under the pointer, both on the map and among the columns."""
    board, accent, grid = layout.board, layout.look.theme.accent, layout.grid
    if layout.map and link < (count := board.instance.network.link_count):
        glow = Lines(layout.map.segments[[link]], accent, layout.look.em, opacity=0.25)
        yield Clipped(layout.map.panel, [glow])
        left = layout.x.pixel(np.flatnonzero(board.columns.fibers % count == link) + 1)
        _, columns = visible(quads(left, grid.top, left + layout.x.step, grid.bottom), grid)
        yield Boxes(columns, None, accent, opacity=0.6)


def _handles(layout: BoardLayout, index: int) -> Iterator[Shape]:
    theme = layout.look.theme
    if not layout.map:
        left, top, right, bottom = layout.bars(np.array([index]))[0]
        ends = dots([left + 1, right - 1], (top + bottom) / 2, 4, theme.panel, theme.text)
        yield Clipped(layout.lanes.grown(5, 5), [ends])
    which, rects = layout.visible_blocks
    blocks = rects[layout.board.pieces.owner[which] == index]
    for left, top, right, bottom in blocks[:8]:
        if bottom - top > 2 * layout.look.em and right - left > 3 * layout.look.em:
            middle = (left + right) / 2
            grips = np.array([[middle - 9, y - 2.5, middle + 9, y + 2.5] for y in (top, bottom)])
            yield Clipped(layout.grid.grown(3, 3), [Boxes(grips, theme.panel, theme.text, 1.2, 3)])


def _hints(space: Workspace, layout: BoardLayout, tools: Tools) -> Iterator[Shape]:
    look, grid, em = layout.look, layout.grid, layout.look.em
    half, grid_hint = 0.42 * HEADING_HEIGHT * em, _grid_hint(space, tools)
    if layout.map:
        panel, y = layout.map.panel, BUTTONS_HEIGHT * em / 2
        for title, x in tools.titles.items():
            yield Label(x, y, title, look.theme.text, look.small, True, "left")
        hint = _map_hint(space, tools)
        yield _hint(layout, hint, layout.lanes.left, panel.right, panel.top - 0.75 * em)
        yield _hint(layout, grid_hint, grid.left, layout.size[0] - 4, grid.top - half)
        return
    lanes_hint = "Drag from one node to another to add one. Double-click one to set a, b and w."
    buttons = 11 if tools.reserving or layout.board.instance.reserved else 6
    for title, hint, right, y in (
        ("Lightpaths", lanes_hint, layout.size[0] - buttons * em, layout.lanes.top - half),
        (
            channels_phrase(layout.board) if layout.board.channel else "Spectrum",
            grid_hint,
            grid.right,
            grid.top - half,
        ),
    ):
        yield Label(grid.left, y, title, look.theme.text, look.small, True, "left")
        yield _hint(layout, hint, grid.left + text_width(title, look.small, True) + em, right, y)


def _hint(layout: BoardLayout, hint: str, left: float, right: float, y: float) -> Label:
    look = layout.look
    text = first_fitting((hint, hint.partition(". ")[0] + "."), right - left, look.small)
    return Label(left, y, text, look.theme.muted, look.small, align="left")


def _map_hint(space: Workspace, tools: Tools) -> str:
    if tools.node_tool is NodeTool.LINK:
        return "Drag from a node. End on another, or on a free place."
    if tools.node_tool is NodeTool.MOVE:
        return "Drag a node to move it. Double-click to rename."
    if space.selection.single is not None and not space.session.preview:
        return "Drag the route to reroute it. Drop it on a node or link."
    return "Drag from node to node. That adds a lightpath."


def _grid_hint(space: Workspace, tools: Tools) -> str:
    session, index = space.session, space.selection.single
    if session.preview:
        return "Your document is unchanged. Press Escape to return to it."
    if tools.reserving:
        return "Drag over cells to reserve or release them. Escape ends that."
    if not session.instance.lightpaths:
        return "Each lightpath will appear here as a block of colors."
    if index is None and session.board.has_map:
        return "Click a block to see its route. Scroll to zoom."
    if index is None and not session.board.has_color_profits:
        return "A block shows its rate, or colors × w = profit. Scroll to zoom."
    if index is None:
        return "A block reads colors × w = profit. Scroll to zoom."
    name = one_line(session.instance.lightpaths[index].name[:20])
    if session.board.has_map and not session.board.runs(index):
        return "To place it, drag over empty cells of its links. Or press Up."
    if not session.board.runs(index):
        return f"To place {name}, drag its bar down here. Or drag over empty cells below it."
    if session.board.has_map and len(name) > 4:
        return "Drag a block up or down. Pull its top or bottom to resize it."
    if session.document.model is Model.NON_CONTIGUOUS:
        return f"Drag {name}'s blocks or their edges. Shift-click a cell to paint or erase it."
    return f"Drag {name}'s block up or down. Pull its top or bottom to resize it."

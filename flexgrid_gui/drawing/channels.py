"""The channels of a fixed grid, over the slots of the flexible one."""

from collections.abc import Iterator

import numpy as np

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.layout import HEADING_HEIGHT, BoardLayout
from flexgrid_gui.drawing.shapes import Clipped, Label, Lines, Shape, quads
from flexgrid_gui.drawing.text import first_fitting
from flexgrid_gui.model.phrases import counted

_LEAST_PIXELS = 5


def channels_phrase(board: DrawingBoard) -> str:
    count = board.instance.W // board.channel
    return f"{counted(count, 'channel')} of {counted(board.channel, 'slot')}"


def draw_channels(layout: BoardLayout) -> Iterator[Shape]:
    """A heavy line between channels, and a heading. On the canvas, that is part of the hints."""
    look, grid, c = layout.look, layout.grid, layout.board.channel
    count, cells = layout.board.instance.W // c, layout.y.cells()
    if c * layout.y.pitch >= _LEAST_PIXELS:
        borders = np.arange(max(0, cells.start // c), min(count, cells.stop // c) + 1)
        heights, thickness = layout.y.pixel(c * borders), min(3.0, c * layout.y.pitch / 10)
        rules = quads(grid.left - 5, heights, grid.right, heights)
        yield Clipped(grid.grown(5, 2), [Lines(rules, look.theme.text, thickness)])
    if not look.editable:
        y = grid.top - 0.42 * HEADING_HEIGHT * look.em
        heading = first_fitting([channels_phrase(layout.board)], grid.width, look.small)
        yield Label(grid.center[0], y, heading, look.theme.text, look.small)

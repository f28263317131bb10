"""The whole picture of a board, from the back to the front."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

import numpy as np

from flexgrid_gui.drawing.channels import draw_channels
from flexgrid_gui.drawing.layout import HEADING_HEIGHT, BoardLayout
from flexgrid_gui.drawing.lightpaths import draw_bars, draw_topology
from flexgrid_gui.drawing.maps.scene import draw_map
from flexgrid_gui.drawing.margins import (
    draw_color_axis,
    draw_color_profits,
    draw_edge_rows,
    draw_free_colors,
)
from flexgrid_gui.drawing.marks import (
    ProblemMarks,
    badge_areas,
    draw_blame,
    draw_differences,
    draw_problems,
)
from flexgrid_gui.drawing.options import FigurePart
from flexgrid_gui.drawing.restrictions import draw_pins
from flexgrid_gui.drawing.shapes import Clipped, Label, Lines, Outline, Picture, Rect, Shape
from flexgrid_gui.drawing.spectrum import draw_block_labels, draw_spectrum, draw_ties
from flexgrid_gui.drawing.text import first_fitting


def draw_board(
    layout: BoardLayout, prices: Sequence[Decimal] | None = None, with_map: bool = True
) -> Picture:
    parts = layout.look.parts
    board, look = layout.board, layout.look
    shapes: list[Shape] = [*draw_topology(layout)]
    if layout.map and with_map:
        shapes += draw_map(board, look, layout.map)
    remarks = [*draw_blame(layout), *draw_differences(layout)]
    if FigurePart.LIGHTPATHS in parts:
        shapes += draw_bars(layout, badge_areas(remarks))
    marks = draw_problems(layout) if FigurePart.SPECTRUM in parts else ProblemMarks()
    if FigurePart.SPECTRUM in parts:
        ties = list(draw_ties(layout))
        threads = [Rect(*tie.segments[0]) for tie in ties if isinstance(tie, Lines)]
        pins, padlocks = draw_pins(layout)
        covered = [
            *padlocks,
            *marks.covered,
            *badge_areas(remarks),
            *(Rect(x - 3, top, x + 3, bottom) for x, bottom, _, top in threads),
        ]
        if look.least:
            # Blocks are low on paper, so the arrows of a run that wraps would lie on its label.
            arrows = (np.array(tie.points) for tie in ties if isinstance(tie, Outline))
            covered += (Rect(*arrow.min(axis=0), *arrow.max(axis=0)) for arrow in arrows)
        shapes += [*draw_spectrum(layout), Clipped(layout.grid, [*ties, *pins]), *marks.under]
        if board.channel:
            shapes += draw_channels(layout)
        shapes += draw_block_labels(layout, covered)
        shapes += [*draw_color_axis(layout), *_headings(layout)]
        if FigurePart.MARGINS in parts:
            shapes += draw_color_profits(layout)
        if board.followed_route:
            shapes += draw_free_colors(layout)
        shapes += draw_edge_rows(layout, prices)
    shapes += [*remarks, *marks.over]
    return Picture(*layout.size, layout.look.theme.panel, shapes)


def _headings(layout: BoardLayout) -> Iterator[Label]:
    look, grid = layout.look, layout.grid
    y, muted = grid.top - 0.42 * HEADING_HEIGHT * look.em, look.theme.muted
    axis_name = "THz" if look.frequencies else "Color"
    yield Label(grid.left - 0.6 * look.em, y, axis_name, muted, look.small, align="right")
    has_profits = layout.board.has_color_profits and layout.board.document.coloring is not None
    if FigurePart.MARGINS in look.parts and has_profits:
        x = grid.right + 0.6 * look.em
        title = first_fitting(["Color profit"], layout.size[0] - x, look.small) or "Profit"
        yield Label(x, y, title, muted, look.small, align="left")

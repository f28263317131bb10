"""Beside the grid: the color axis on the left, and what each color earns on the right."""

from collections.abc import Iterator

import numpy as np

from flexgrid_gui.drawing.layout import Layout, visible
from flexgrid_gui.drawing.shapes import Boxes, Label, Rect, Shape, quads
from flexgrid_gui.drawing.text import first_fitting
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.spectrum import channel


def _labelled_colors(layout: Layout) -> Iterator[tuple[int, float]]:
    """Round colors whose rows are in view, each with the height of its middle."""
    for color in layout.y.ticks(
        1.15 * layout.look.em if layout.y.pitch > 8 else 2 * layout.look.em
    ):
        y = layout.y.pixel(color + 0.5)
        if layout.grid.top + 2 <= y <= layout.grid.bottom:
            yield color, y


def draw_color_axis(layout: Layout) -> Iterator[Shape]:
    look, grid = layout.look, layout.grid
    for color, y in _labelled_colors(layout):
        text = f"{channel((color, color)).center_thz:.5f}" if look.frequencies else str(color)
        ink = look.theme.muted if 0 <= color < layout.board.instance.W else look.theme.danger
        yield Label(grid.left - 0.6 * look.em, y, text, ink, look.small, align="right")


def draw_color_profits(layout: Layout) -> Iterator[Shape]:
    look, grid, y = layout.look, layout.grid, layout.y
    if layout.board.document.coloring is None:
        return
    profits = layout.board.color_profits
    panel = Rect(grid.right + 0.6 * look.em, grid.top, layout.size[0] - 3, grid.bottom)
    if y.pitch >= 6:
        low = np.array(y.cells())
        values = profits.values[np.searchsorted(profits.starts, low, side="right") - 1]
        high, gap = low + 1, max(1.0, (y.pitch - look.em) / 2)
    else:
        low, high, values, gap = (
            profits.starts[:-1],
            profits.starts[1:],
            profits.values[:-1],
            0,
        )
    longest = 0.38 * panel.width
    lengths = longest * np.abs(values) / (np.abs(profits.values).max() or 1)
    rects = quads(panel.left, y.pixel(high) + gap, panel.left + lengths, y.pixel(low) - gap)
    yield Boxes(visible(rects[values > 0], panel)[1], look.theme.gauge)
    yield Boxes(visible(rects[values < 0], panel)[1], None, look.theme.danger)
    for color, middle in _labelled_colors(layout):
        profit = layout.board.color_profit(color)
        texts = (short_text(profit), f"≈{float(profit):.3g}", f"{float(profit):.0e}")
        text = first_fitting(texts, panel.width - longest - 4, look.small)
        yield Label(
            panel.left + longest + 4, middle, text, look.theme.text, look.small, align="left"
        )

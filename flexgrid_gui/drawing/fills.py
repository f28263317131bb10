"""Filling many rectangles with their lightpaths' hues, one batch per hue."""

from collections.abc import Iterator

import numpy as np

from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.drawing.shapes import Boxes, FloatArray
from flexgrid_gui.model.instance import IntArray

# Round corners cost ten times as much to paint, and are lost on a crowd of small boxes.
_ROUNDED_UP_TO = 64


def corner_radius(rects: FloatArray, wanted: float) -> float:
    return wanted if len(rects) <= _ROUNDED_UP_TO else 0.0


def hue_fills(
    layout: BoardLayout, owners: IntArray, rects: FloatArray, radius: float
) -> Iterator[Boxes]:
    theme, hues = layout.look.theme, layout.board.hue_array[owners]
    radius = corner_radius(rects, radius)
    stroke = theme.text if theme.outlined else None
    for hue in np.flatnonzero(np.bincount(hues)):
        yield Boxes(rects[hues == hue], theme.hues[hue], stroke, 1.0 if radius else 0.4, radius)


def roomy(rects: FloatArray, width: float, height: float) -> IntArray:
    """Which rectangles are at least this large."""
    sizes = rects[:, 2:] - rects[:, :2]
    return np.flatnonzero((sizes[:, 0] >= width) & (sizes[:, 1] >= height))

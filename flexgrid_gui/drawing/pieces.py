"""The runs of a coloring, and the rectangles that they make on the grid."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from flexgrid_gui.drawing.columns import (
    Spans,
    counting,
)
from flexgrid_gui.model.coloring import Coloring
from flexgrid_gui.model.instance import IntArray


class RunTable(NamedTuple):
    """Every run of a coloring: whose it is, its first color, and one past its last."""

    owner: IntArray
    low: IntArray
    high: IntArray

    @classmethod
    def of(cls, coloring: Coloring | None) -> RunTable:
        rows = [
            (owner, first, last + 1)
            for owner, runs in enumerate(coloring or ())
            for first, last in runs
        ]
        return cls(*np.array(rows, dtype=np.int64).reshape(-1, 3).T)

    def over(self, spans: Spans) -> Pieces:
        """Each run on each span of its owner."""
        starts = np.searchsorted(spans.owner, self.owner)
        counts = np.searchsorted(spans.owner, self.owner, side="right") - starts
        which = counting(starts, counts)
        owner, low, high = (np.repeat(column, counts) for column in self)
        return Pieces(owner, low, high, spans.s[which], spans.t[which])


class Pieces(NamedTuple):
    """Rectangles of the grid: the colors from low to high, on the columns from s to t."""

    owner: IntArray
    low: IntArray
    high: IntArray
    s: IntArray
    t: IntArray

    def where(self, chosen: np.ndarray) -> Pieces:
        return Pieces(*(column[chosen] for column in self))

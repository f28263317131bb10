"""A document as arrays that are ready to draw. Zooming and panning recompute none of this."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from flexgrid_gui.drawing.lanes import pack_lanes
from flexgrid_gui.drawing.shapes import FloatArray
from flexgrid_gui.model.checker import Problem
from flexgrid_gui.model.coloring import Coloring, Runs, wraps
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.facts import edge_totals
from flexgrid_gui.model.instance import Instance, IntArray, Model
from flexgrid_gui.model.network import Routing
from flexgrid_gui.model.numbers import exact_sum
from flexgrid_gui.model.spectrum import EdgeUsage, edge_usage


class Pieces(NamedTuple):
    """Every run of a coloring: whose it is, its first color, and one past its last."""

    owner: IntArray
    low: IntArray
    high: IntArray

    @classmethod
    def of(cls, coloring: Coloring | None) -> Pieces:
        rows = [
            (owner, first, last + 1)
            for owner, runs in enumerate(coloring or ())
            for first, last in runs
        ]
        return cls(*np.array(rows, dtype=np.int64).reshape(-1, 3).T)

    def where(self, chosen: np.ndarray) -> Pieces:
        return Pieces(self.owner[chosen], self.low[chosen], self.high[chosen])


class ColorProfits(NamedTuple):
    """Each color from `starts[i]` up to `starts[i + 1]` earns about `values[i]`."""

    starts: IntArray
    values: FloatArray


@dataclass(frozen=True, eq=False)
class Demands:
    """What depends on the instance alone, and so outlasts each new answer of a search."""

    instance: Instance

    @cached_property
    def lanes(self) -> IntArray:
        return pack_lanes(self.instance)

    @cached_property
    def load(self) -> IntArray:
        return edge_totals(self.instance, 1)

    @cached_property
    def minimums(self) -> IntArray:
        return self._totals([path.a for path in self.instance.lightpaths])

    @cached_property
    def maximums(self) -> IntArray:
        return self._totals([path.b for path in self.instance.lightpaths])

    @cached_property
    def weights(self) -> FloatArray:
        return np.array([float(path.w) for path in self.instance.lightpaths])

    def _totals(self, amounts: list[int]) -> IntArray:
        # A sum over 100,000 lightpaths must stay within 64 bits.
        return edge_totals(self.instance, np.minimum(np.array(amounts, dtype=np.int64), 10**13))


@dataclass(frozen=True, eq=False)
class DrawingBoard:
    """What there is to see.

    `culprits` are marked as the cause of a failure, and `focus` as what a step is about.
    Differences from the coloring `against` are marked too.
    """

    document: Document
    hues: tuple[int, ...]
    problems: tuple[Problem, ...] = ()
    culprits: tuple[int, ...] = ()
    focus: tuple[int, ...] = ()
    wasted: Coloring | None = None
    against: Coloring | None = None
    against_routing: Routing | None = None
    earlier_demands: Demands | None = None

    @property
    def instance(self) -> Instance:
        return self.document.instance

    def runs(self, index: int) -> Runs:
        return self.document.coloring[index] if self.document.coloring else ()

    def is_wrapped(self, index: int) -> bool:
        return self.document.model is Model.CIRCULAR and wraps(self.runs(index), self.instance.W)

    def __reduce__(self) -> tuple[object, ...]:
        """Another process gets the fields, and works out the rest for itself."""
        marks = (self.problems, self.culprits, self.focus, self.wasted, self.against)
        return DrawingBoard, (self.document, self.hues, *marks, self.against_routing)

    @cached_property
    def hue_array(self) -> IntArray:
        return np.array(self.hues, dtype=np.int64)

    @cached_property
    def demands(self) -> Demands:
        earlier = self.earlier_demands
        return earlier if earlier and earlier.instance is self.instance else Demands(self.instance)

    @property
    def lanes(self) -> IntArray:
        return self.demands.lanes

    @cached_property
    def lane_count(self) -> int:
        return int(self.lanes.max(initial=-1)) + 1

    @cached_property
    def pieces(self) -> Pieces:
        return Pieces.of(self.document.coloring)

    @cached_property
    def wasted_pieces(self) -> Pieces:
        return Pieces.of(self.wasted)

    @cached_property
    def piece_counts(self) -> IntArray:
        return np.bincount(self.pieces.owner, minlength=len(self.hues))

    @cached_property
    def widths(self) -> IntArray:
        widths = np.zeros(len(self.hues), dtype=np.int64)
        np.add.at(widths, self.pieces.owner, self.pieces.high - self.pieces.low)
        return widths

    @cached_property
    def color_range(self) -> tuple[int, int]:
        """The spectrum and whatever sticks out of it."""
        return int(self.pieces.low.min(initial=0)), int(
            self.pieces.high.max(initial=self.instance.W)
        )

    @cached_property
    def changed(self) -> list[int]:
        """The lightpaths whose colors differ in `against`."""
        return [index for index, runs in enumerate(self.against or ()) if runs != self.runs(index)]

    @cached_property
    def used(self) -> IntArray:
        """Colors in use on each edge. One that is held twice, or is out of range, adds nothing."""
        return self.usage.used if self.problems else edge_totals(self.instance, self.widths)

    @cached_property
    def usage(self) -> EdgeUsage:
        return edge_usage(self.instance, self.document.coloring or ((),) * len(self.hues))

    @cached_property
    def color_profits(self) -> ColorProfits:
        """For drawing bars. Labels come from `color_profit`, which is exact."""
        owner, low, high = self.pieces
        starts, places = np.unique(
            np.concatenate([low, high, self.color_range]), return_inverse=True
        )
        weights = self.demands.weights[owner]
        changes = np.bincount(places, np.concatenate([weights, -weights, [0, 0]]))
        values = np.cumsum(changes, dtype=np.float64)
        values[np.abs(values) <= 1e-9 * np.abs(values).max()] = 0
        return ColorProfits(starts, values)

    @cached_property
    def color_profit(self) -> Callable[[int], Decimal]:
        owner, low, high = self.pieces
        paths = self.instance.lightpaths

        @lru_cache(maxsize=500)
        def profit(color: int) -> Decimal:
            return exact_sum(paths[i].w for i in owner[(low <= color) & (color < high)].tolist())

        return profit

"""An instance cut down to what the search needs: arrays, and only the edges that matter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from operator import mul
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexgrid_gui.algorithms.compact_flow import fullest_edges
from flexgrid_gui.model.instance import Instance, IntArray

FloatArray = NDArray[np.float64]
BoolArray = NDArray[np.bool_]


class Blocks(NamedTuple):
    """Each lightpath's first color and width. On the ring, first + width may pass W."""

    first: IntArray
    width: IntArray

    def take(self, chosen: IntArray | BoolArray) -> Blocks:
        return Blocks(self.first[chosen], self.width[chosen])

    def spread(self, chosen: IntArray, count: int) -> Blocks:
        """The reverse of `take`: these blocks at the chosen places, and empty ones elsewhere."""
        whole = Blocks.empty(count)
        whole.first[chosen], whole.width[chosen] = self
        return whole

    @classmethod
    def empty(cls, count: int) -> Blocks:
        return cls(np.zeros(count, dtype=np.int64), np.zeros(count, dtype=np.int64))


@dataclass(frozen=True, eq=False)
class LineProblem:
    """Lightpath i uses the edges s[i] to t[i] − 1, counted from 0, and has the whole weight w[i].

    No weight is negative: a lightpath that gains nothing from more colors has b = a and w = 0.
    """

    s: IntArray
    t: IntArray
    a: IntArray
    b: IntArray
    w: IntArray
    W: int
    ring: bool = False

    @classmethod
    def of(cls, instance: Instance, weights: Sequence[int], ring: bool = False) -> LineProblem:
        s, t, a, b = instance.columns
        w = np.array(weights, dtype=np.int64)
        elastic = (w > 0) & (b > a)
        return cls(s - 1, t - 1, a, np.where(elastic, b, a), w * elastic, instance.W, ring)

    def __len__(self) -> int:
        return len(self.s)

    @cached_property
    def edge_count(self) -> int:
        return int(self.t.max(initial=0))

    @cached_property
    def table_size(self) -> int:
        """How many pairs there are of an edge and a lightpath that uses it."""
        return int((self.t - self.s).sum())

    @cached_property
    def users(self) -> tuple[IntArray, IntArray]:
        """The lightpaths of all edges in a row, and the places in it where each edge's begin."""
        lengths = self.t - self.s
        owners = np.repeat(np.arange(len(self)), lengths)
        edges = np.arange(len(owners)) - (np.cumsum(lengths) - self.t)[owners]
        return owners[np.argsort(edges, kind="stable")], np.append(0, np.bincount(edges).cumsum())

    def value(self, widths: IntArray) -> int:
        """The total weight, which may not fit in 64 bits."""
        total: int = sum(map(mul, self.w.tolist(), widths.tolist()))
        return total

    def load(self, amounts: IntArray | FloatArray) -> FloatArray:
        """For each edge, the sum of `amounts` over the lightpaths that use it."""
        size = self.edge_count + 1
        changes = np.bincount(self.s, amounts, size) - np.bincount(self.t, amounts, size)
        return np.cumsum(changes, dtype=np.float64)[:-1]

    def crossing(self, s: int, t: int) -> IntArray:
        """The lightpaths that use one of the edges s to t − 1."""
        return np.flatnonzero((self.s < t) & (self.t > s))

    def take(self, chosen: IntArray | BoolArray) -> LineProblem:
        """Only these lightpaths, on only the edges whose lightpaths no other edge has all of."""
        s, t = fullest_edges(self.s[chosen], self.t[chosen])
        return LineProblem(s, t, self.a[chosen], self.b[chosen], self.w[chosen], self.W, self.ring)

    def parts(self) -> list[IntArray]:
        """The groups of lightpaths that share no edge with any other group."""
        order = np.argsort(self.s, kind="stable")
        reach = np.maximum.accumulate(self.t[order])
        cuts = np.flatnonzero(self.s[order][1:] >= reach[:-1]) + 1
        return np.split(order, cuts) if len(self) else []

    def mirrored(self) -> LineProblem:
        """The same from right to left. It has the same layouts."""
        return replace(self, s=self.edge_count - self.t, t=self.edge_count - self.s)

    def minimums(self) -> LineProblem:
        """Every lightpath at its minimum. This has a layout exactly if the problem has one."""
        return replace(self, b=self.a, w=np.zeros_like(self.w))

    def divisor(self, *also: IntArray) -> int:
        """A number of colors that can be taken as one, because every limit is a multiple of it."""
        return int(np.gcd.reduce(np.concatenate([self.a, self.b, [self.W], *also])))

    def divided(self, divisor: int) -> LineProblem:
        return replace(self, a=self.a // divisor, b=self.b // divisor, W=self.W // divisor)

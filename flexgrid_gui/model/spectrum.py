"""Colors as real spectrum: ITU-T G.694.1 frequencies, utilization and fragmentation."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from flexgrid_gui.model.coloring import Coloring, Run
from flexgrid_gui.model.facts import places
from flexgrid_gui.model.instance import Instance, IntArray, Model
from flexgrid_gui.model.network import Routing

SLOT_GHZ = Decimal("12.5")

# The ITU grid counts N in half slots from 193.1 THz. Color 0 starts at 191.3 THz.
_ANCHOR_THZ = Decimal("193.1")
_HALF_SLOT_THZ = SLOT_GHZ / 2000
_N_OF_LOWEST_FREQUENCY = -288

_STRETCHES_AT_ONCE = 32


@dataclass(frozen=True)
class Channel:
    """A run of colors in the ITU's terms: centered N half slots from 193.1 THz, M slots wide."""

    N: int
    M: int

    @property
    def center_thz(self) -> Decimal:
        return _ANCHOR_THZ + self.N * _HALF_SLOT_THZ

    @property
    def width_ghz(self) -> Decimal:
        return self.M * SLOT_GHZ


def channel(run: Run) -> Channel:
    first, last = run
    size = last - first + 1
    return Channel(N=_N_OF_LOWEST_FREQUENCY + 2 * first + size, M=size)


@dataclass(frozen=True, eq=False)
class EdgeUsage:
    """For each fiber: how many colors are in use, and how the free runs f are scattered.

    `external` is 1 − max f / Σf, and 0 on a full edge. `entropy` is Σ (f/W)·ln(W/f).
    """

    W: int
    used: IntArray
    external: NDArray[np.float64]
    entropy: NDArray[np.float64]

    @property
    def utilization(self) -> float:
        """The share of all cells that are in use."""
        return float(self.used.sum()) / max(1, len(self.used)) / self.W

    @property
    def fragmentation(self) -> float:
        """The mean external fragmentation."""
        return float(self.external.sum()) / max(1, len(self.external))


def edge_usage(
    instance: Instance,
    coloring: Coloring,
    routing: Routing | None = None,
    model: Model = Model.CONTIGUOUS,
) -> EdgeUsage:
    """A color held twice counts once, and one outside the spectrum not at all.

    In the circular model, a free run at the top goes on into one at the bottom.
    """
    W, pairs = instance.W, zip(places(instance, routing), coloring, strict=True)
    pieces = [(x, y + 1, *span) for place, runs in pairs for span in place for x, y in runs]
    # An empty piece at the top closes the last free run of every edge.
    table = np.array([*pieces, (W, W, 0, instance.network.fiber_count)], dtype=np.int64)
    table[:, :2] = table[:, :2].clip(0, W)
    firsts, ends, s, t = table[np.argsort(table[:, 0])].T

    # Between two nodes at which pieces start or end, all edges look the same.
    nodes = np.unique(table[:, 2:])
    free, widest, entropy = np.zeros((3, len(nodes) - 1))
    for start in range(0, len(nodes) - 1, _STRETCHES_AT_ONCE):
        rows = slice(start, start + _STRETCHES_AT_ONCE)
        edges = nodes[:-1][rows, None]
        near = (s <= edges[-1]) & (t > edges[0])
        present = (s[near] <= edges) & (t[near] > edges)
        reached = np.maximum.accumulate(ends[near] * present, axis=1)
        gaps = firsts[near] * present
        gaps[:, 1:] -= reached[:, :-1]
        if model is Model.CIRCULAR:
            _join_ends(gaps, firsts[near], W)
        row, column = np.nonzero(gaps > 0)
        sizes = gaps[row, column]
        free[rows] = np.bincount(row, sizes, len(edges))
        widest[rows] = gaps.max(axis=1, initial=0)
        entropy[rows] = np.bincount(row, sizes / W * np.log(W / sizes), len(edges))

    external = (free - widest) / np.maximum(free, 1)
    lengths = np.diff(nodes)
    used = np.repeat(W - free.astype(np.int64), lengths)
    return EdgeUsage(W, used, np.repeat(external, lengths), np.repeat(entropy, lengths))


def _join_ends(gaps: IntArray, gap_ends: IntArray, W: int) -> None:
    """In each row, move the gap that ends at W onto the one that begins at 0, if there are both."""
    lowest, highest = (gaps > 0) & (gaps == gap_ends), (gaps > 0) & (gap_ends == W)
    rows = np.flatnonzero((lowest & ~highest).any(axis=1) & highest.any(axis=1))
    bottom, top = lowest[rows].argmax(axis=1), highest[rows].argmax(axis=1)
    gaps[rows, bottom] += gaps[rows, top]
    gaps[rows, top] = 0

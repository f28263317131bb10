"""Beam search from left to right: the main source of good layouts at real sizes.

At each node, the lightpaths that start there go one by one to an end of some gap, with a width near
the one that the flow gave them. Thousands of partial layouts advance together as rows of arrays.
After each lightpath, those that have lost least against the flow bound, and are expected to lose
least, go on. A minimum may be missed at a high cost, so the result is a sketch.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.search.outlook import Outlook, Turn
from flexgrid_gui.algorithms.search.problem import FloatArray, Layout
from flexgrid_gui.model.instance import IntArray

# A gap is its first color, its size, and the end nodes of the blocks below and above it.
_LOW, _SIZE, _END_BELOW, _END_ABOVE = range(4)
_NODE_BITS = 20


class _Step(NamedTuple):
    """For each row after a lightpath's turn: the row that it came from, and the block it chose."""

    index: int
    parent: IntArray
    first: IntArray
    width: IntArray


def beam_sketch(outlook: Outlook, rows_wanted: Callable[[int], int]) -> Layout | None:
    """`rows_wanted` is told how many lightpaths are placed. If it answers 0, the search ends."""
    beam = _Beam(outlook)
    for node in range(outlook.problem.edge_count):
        beam.open_gaps(node)
        for turn in outlook.turns(node):
            if not (rows := rows_wanted(len(beam.steps))):
                return None
            beam.place(turn, node, rows)
        beam.leave(node)
    sketch = Layout(*np.zeros((2, len(outlook.problem)), dtype=np.int64))
    row = 0
    for step in reversed(beam.steps):
        sketch.first[step.index], sketch.width[step.index] = step.first[row], step.width[row]
        row = step.parent[row]
    return sketch


class _Beam:
    """Every array has a row for each partial layout, the most promising first."""

    def __init__(self, outlook: Outlook) -> None:
        self.outlook, self.problem = outlook, outlook.problem
        problem = outlook.problem
        self.steps: list[_Step] = []
        self.loss: FloatArray = np.zeros(1)
        self.pot = np.zeros(1)
        # The blocks of the lightpaths on the current edge. An empty one lies at W.
        self.active = np.zeros(0, dtype=np.int64)
        self.lows, self.highs = np.zeros((2, 1, 0), dtype=np.int64)
        # From the current node on: the colors on each edge that no minimum needs and nobody has,
        # and how many more fall free at each node than in the flow.
        horizon = int((problem.t - problem.s).max()) + 1
        self.unclaimed = np.pad(
            problem.W - problem.load(problem.a).astype(np.int64), (0, horizon + 1)
        )
        self.spare = self.unclaimed[None, :horizon].astype(np.int32)
        self.surplus = np.zeros((1, horizon), dtype=np.int64)

    def open_gaps(self, node: int) -> None:
        problem, rows = self.problem, len(self.loss)
        staying = problem.t[self.active] > node
        self.active = self.active[staying]
        self.lows, self.highs = self.lows[:, staying], self.highs[:, staying]

        # Each row lists its blocks from the bottom up, between two walls that never end.
        never = problem.edge_count
        ends = np.where(self.lows == problem.W, never, problem.t[self.active])
        starts = np.empty((rows, len(self.active) + 2), dtype=np.int64)
        starts[:, 0], starts[:, -1] = never, problem.W << _NODE_BITS | never
        starts[:, 1:-1] = np.sort(self.lows << _NODE_BITS | ends)
        lows = np.zeros((rows, len(self.active) + 1), dtype=np.int64)
        lows[:, 1:] = np.sort(self.highs)
        sizes = (starts[:, 1:] >> _NODE_BITS) - lows

        row, place = sizes.nonzero()
        column = np.arange(len(row)) - np.searchsorted(row, np.arange(rows))[row]
        self.gaps = np.zeros((4, rows, column.max(initial=0) + 1), dtype=np.int64)
        mask = (1 << _NODE_BITS) - 1
        found = (
            lows[row, place],
            sizes[row, place],
            starts[row, place] & mask,
            starts[row, place + 1] & mask,
        )
        self.gaps[:, row, column] = found
        self.free = sizes.sum(1)
        ends = starts & mask
        pot = self.outlook.boundary_cost[abs(ends[:, 1:] - ends[:, :-1])].sum(1)
        self.loss = (
            self.loss
            - self.outlook.surplus(node)(self.surplus[:, 0])
            + self.outlook.taste.refund * (pot - self.pot)
        )
        self.pot = pot

    def place(self, turn: Turn, node: int, rows: int) -> None:
        problem, outlook, i = self.problem, self.outlook, turn.index
        a, b, t, target = (
            int(problem.a[i]),
            int(problem.b[i]),
            int(problem.t[i]),
            int(outlook.targets[i]),
        )
        length, grain, at_end = t - node, outlook.grain, outlook.surplus(t)
        misfits = turn.fit.take(self.gaps[_SIZE] // grain, mode="clip")
        loss_now = self.loss - at_end(self.surplus[:, length])
        misfit_now = misfits.sum(1)

        def loss_with(row: IntArray, width: IntArray) -> FloatArray:
            change = np.maximum(width, a) - target
            loss = (
                loss_now[row]
                - outlook.margins[i] * change
                + at_end(self.surplus[row, length] + change)
            )
            if a:
                loss += outlook.taste.shortage * outlook.unit * np.maximum(0, a - width)
            return loss

        # The candidates: several widths in each gap of each row, at the end with the better neighbor.
        row, gap = self.gaps[_SIZE].nonzero()
        _, size, end_below, end_above = self.gaps[:, row, gap]
        most = np.minimum(
            size, np.minimum(self.spare[:, :length].min(1).astype(np.int64) + a, b)[row]
        )
        widths = np.empty((6, len(row)), dtype=np.int64)
        widths[:3] = np.array([target, target - grain, target + grain])[:, None]
        widths[3:] = size, target - self.surplus[row, length], self.free[row] - turn.wanted
        widths = np.minimum(np.maximum(widths, max(a, 1)), most)
        distinct = widths > 0
        distinct[1:] &= widths[1:] != widths[0]
        distinct[4:] &= widths[4:] != widths[3]
        distinct[1:3] &= widths[1:3] != widths[3]
        boundary = outlook.boundary_cost
        below, above = boundary[abs(end_below - t)], boundary[abs(end_above - t)]
        new_boundaries = below + above - boundary[abs(end_below - end_above)]
        other_misfits = misfit_now[row] - misfits[row, gap]
        at_top = above < below

        pair, width = distinct.nonzero()[1], widths[distinct]
        loss = loss_with(row[pair], width) + new_boundaries[pair]
        nb = np.append(new_boundaries[pair], np.zeros(len(self.loss)))
        misfit = other_misfits[pair] + turn.fit.take((size[pair] - width) // grain, mode="clip")
        row, gap, at_top = row[pair], gap[pair], at_top[pair]

        # One more candidate for each row is to give the lightpath nothing.
        every = np.arange(len(self.loss))
        nothing = np.zeros_like(every)
        row, gap, width = np.append(row, every), np.append(gap, nothing), np.append(width, nothing)
        loss, misfit = np.append(loss, loss_with(every, nothing)), np.append(misfit, misfit_now)
        at_top = np.append(at_top, nothing != 0)

        expected = loss + misfit + turn.leftover(self.free[row] - width)
        kept = _best_distinct(expected, rows, 1e-9 * outlook.unit)
        self.loss = loss[kept]
        self.pot = self.pot[row[kept]] + nb[kept]
        self._advance(i, node, row[kept], gap[kept], width[kept], at_top[kept])

    def _advance(
        self, i: int, node: int, parent: IntArray, gap: IntArray, width: IntArray, at_top
    ) -> None:
        t, rows = self.problem.t[i], np.arange(len(parent))
        self.gaps = gaps = self.gaps.take(parent, axis=1)
        low, size, end_below, end_above = gaps[:, rows, gap]
        at_bottom = ~at_top & (width > 0)
        gaps[:, rows, gap] = (
            low + width * at_bottom,
            size - width,
            np.where(at_bottom, t, end_below),
            np.where(at_top, t, end_above),
        )
        self.free = self.free[parent] - width
        self.spare, self.surplus = (
            self.spare.take(parent, axis=0),
            self.surplus.take(parent, axis=0),
        )
        self.spare[:, : t - node] -= np.maximum(0, width - self.problem.a[i]).astype(np.int32)[
            :, None
        ]
        self.surplus[:, t - node] += np.maximum(width, self.problem.a[i]) - self.outlook.targets[i]
        first = low + (size - width) * at_top
        self.steps.append(_Step(i, *np.array([parent, first, width], dtype=np.int32)))

    def leave(self, node: int) -> None:
        """Charge for the slots that stay idle, and add this node's blocks to the active ones."""
        self.loss += self.free * self.outlook.idle_cost[node]
        group = self.outlook.starting[node]
        row = np.arange(len(self.loss))
        lows, widths = np.empty((2, len(row), len(group)), dtype=np.int64)
        for back in range(-1, -len(group) - 1, -1):
            step = self.steps[back]
            lows[:, back], widths[:, back], row = step.first[row], step.width[row], step.parent[row]
        lows[widths == 0] = self.problem.W
        self.active = np.append(self.active, group)
        self.lows = np.hstack([self.lows[row], lows])
        self.highs = np.hstack([self.highs[row], lows + widths])
        self.spare, self.surplus = np.roll(self.spare, -1, 1), np.roll(self.surplus, -1, 1)
        self.spare[:, -1], self.surplus[:, -1] = self.unclaimed[node + self.spare.shape[1]], 0


def _best_distinct(scores: FloatArray, count: int, resolution: float) -> IntArray:
    """The places of the lowest scores. Equal scores mark layouts that differ in nothing that counts."""
    best = np.arange(len(scores))
    if len(scores) > 3 * count:
        best = scores.argpartition(3 * count)[: 3 * count]
    best = best[scores[best].argsort()]
    ranked = scores[best]
    is_new = np.ones(len(best), dtype=bool)
    is_new[1:] = ranked[1:] - ranked[:-1] > resolution
    return best[is_new][:count]

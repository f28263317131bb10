"""Beam search from left to right: the main source of good layouts at real sizes.

At each node, the lightpaths that start there go one by one to an end of some gap, with a width near
the one that the flow gave them. Thousands of partial layouts advance together as rows of arrays.
After each lightpath, those go on that have lost least against the flow bound and are expected to
lose least. Where no row has room for a minimum, the search retreats a few nodes, and comes back
with more care for that place.
"""

import time
from collections import deque
from collections.abc import Callable
from copy import copy
from math import exp
from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.algorithms.line_search.beam_costs import BeamCosts, Turn
from flexgrid_gui.algorithms.line_search.problem import Blocks, BoolArray, FloatArray, LineProblem
from flexgrid_gui.model.instance import IntArray

# A block's first color and its end node are sorted together, as one number.
_NODE_BITS = 20
_NODE_MASK = 2**_NODE_BITS - 1

# A little more than a step with few rows takes, and what resizing the sketch takes afterwards.
_SECONDS_PER_STEP = 5e-4
_SECONDS_TO_POLISH = 1.2e-4
_FEWEST_ROWS, _MOST_ROWS = 4, 4_000
_ROWS_FOR_RETREATS = 120
_LARGEST_CROWD = 2_000
_LONGEST_RETREAT, _MOST_EFFORT = 20, 15
# Limits on the numbers that one step handles, and on those that a whole search stores.
_LARGEST_STEP, _LARGEST_TRAIL = 1_500_000, 10_000_000


class _BeamStep(NamedTuple):
    """For each row after a lightpath's turn: the row that it came from, and the block it chose."""

    lightpath: int
    parent: IntArray
    first: IntArray
    width: IntArray


class _Moves(NamedTuple):
    """Ways to place a lightpath, each with what it adds to the costs of boundaries and of fit."""

    row: IntArray
    gap: IntArray
    width: IntArray
    at_top: BoolArray
    boundaries: FloatArray
    misfit: FloatArray


def beam_sketch(costs: BeamCosts, rows_wanted: Callable[[int], int]) -> Blocks | None:
    """`rows_wanted` is told how many lightpaths are placed. If it answers 0, the search ends."""
    beam, node = _Beam(costs), 0
    earlier: deque[_Beam] = deque(maxlen=_LONGEST_RETREAT)
    while node < costs.problem.edge_count:
        earlier.append(copy(beam))
        beam.enter(node)
        for turn in costs.turns(node):
            if not (rows := rows_wanted(beam.placed)):
                return None
            if not beam.place(turn, rows):
                if not (back := costs.trouble.failed_at(node, rows <= _ROWS_FOR_RETREATS)):
                    return None
                for _ in range(min(len(earlier), back)):
                    beam, node = earlier.pop(), node - 1
                break
        else:
            beam.leave()
        node += 1
    sketch, row = Blocks.empty(len(costs.problem)), 0
    for i, parent, first, width in reversed(beam.steps):
        sketch.first[i], sketch.width[i], row = first[row], width[row], parent[row]
    return sketch


class _Beam:
    """Every array has a row for each partial layout, the most promising first.

    A shallow copy that is made between two nodes stays as it is, and can be gone back to.
    """

    def __init__(self, costs: BeamCosts) -> None:
        self.costs, self.problem = costs, costs.problem
        self.steps: list[_BeamStep] = []
        self.placed = 0
        # The steps take most of the memory.
        self.dtype = np.int16 if self.problem.W < 2**15 else np.int32
        self.loss: FloatArray = np.zeros(1)
        # The lightpaths on the current edge, and the ends of their blocks. An empty one lies at W.
        self.active = np.zeros(0, dtype=np.int64)
        self.lows, self.highs = np.zeros((2, 1, 0), dtype=np.int64)
        # From the current node on: the colors of each edge that nobody has and no minimum needs,
        # and how many more fall free at each node than in the flow.
        problem = self.problem
        horizon = int((problem.t - problem.s).max()) + 1
        self.above_minimums = np.pad(problem.W - problem.load(problem.a), (0, horizon + 1))
        self.spare = self.above_minimums[None, :horizon].astype(np.int64)
        self.surplus = np.zeros((1, horizon), dtype=np.int64)

    def enter(self, node: int) -> None:
        """Drop the lightpaths that end here, and list the gaps between the others.

        A gap is its first color, its size, and the end nodes of the blocks below and above it.
        """
        problem, rows, self.node = self.problem, len(self.loss), node
        del self.steps[self.placed :]
        staying = problem.t[self.active] > node
        self.active = self.active[staying]
        self.lows, self.highs = self.lows[:, staying], self.highs[:, staying]

        # Each row lists its blocks from the bottom up, between two walls that never end.
        never = problem.edge_count
        blocks = np.empty((rows, len(self.active) + 2), dtype=np.int64)
        blocks[:, 0], blocks[:, -1] = never, problem.W << _NODE_BITS | never
        ends = np.where(self.lows == problem.W, never, problem.t[self.active])
        blocks[:, 1:-1] = np.sort(self.lows << _NODE_BITS | ends)
        lows = np.zeros((rows, len(self.active) + 1), dtype=np.int64)
        lows[:, 1:] = np.sort(self.highs)
        sizes, ends = (blocks[:, 1:] >> _NODE_BITS) - lows, blocks & _NODE_MASK

        found = row, place = sizes.nonzero()
        column = np.arange(len(row)) - np.searchsorted(row, np.arange(rows))[row]
        self.gaps = np.zeros((4, rows, column.max(initial=0) + 1), dtype=np.int64)
        self.gaps[:, row, column] = lows[found], sizes[found], ends[found], ends[row, place + 1]
        self.free = sizes.sum(1)
        # What was expected of this node gives way to what happens at it.
        self.loss = self.loss - self.costs.surplus(node)(self.surplus[:, 0])

    def place(self, turn: Turn, rows: int) -> bool:
        """Go on with the best `rows` of all the ways to place the lightpath, if there is any."""
        costs, i = self.costs, turn.lightpath
        t = self.problem.t[i]
        moves = self._moves(turn)
        if not len(moves.row):
            return False
        change = moves.width - costs.targets[i]
        at_end, surplus = costs.surplus(t), self.surplus[:, t - self.node]
        loss = (self.loss - at_end(surplus))[moves.row] + at_end(surplus[moves.row] + change)
        loss += moves.boundaries - costs.margins[i] * change
        expected = loss + moves.misfit + turn.leftover(self.free[moves.row] - moves.width)
        kept = _best_distinct(expected, rows, 1e-9 * costs.unit)
        self.loss = loss[kept]
        self._advance(i, _Moves._make(column[kept] for column in moves))
        return True

    def _moves(self, turn: Turn) -> _Moves:
        """A few widths in each gap, at the end with the better neighbor, and perhaps no block."""
        costs, i = self.costs, turn.lightpath
        a, b, t = self.problem.a[i], self.problem.b[i], self.problem.t[i]
        target, grain, length = costs.targets[i], costs.grain, t - self.node
        row, gap = self.gaps[1].nonzero()
        _, size, end_below, end_above = self.gaps[:, row, gap]

        widths = np.empty((6, len(row)), dtype=np.int64)
        widths[0], widths[1], widths[2], widths[3] = target, size, target - grain, target + grain
        # These two make up for what the end node, or this node, has too much or too little.
        widths[4], widths[5] = target - self.surplus[row, length], self.free[row] - turn.wanted
        later = self.spare[:, 1:length] - costs.trouble.reserve[self.node + 1 : t]
        most = np.minimum(np.minimum(self.spare[:, 0], later.min(1, initial=b).clip(0)) + a, b)
        widths = np.minimum(np.maximum(widths, max(a, 1)), np.minimum(size, most[row]))
        is_new = widths >= max(a, 1)
        is_new[1:] &= widths[1:] != widths[0]
        is_new[2:] &= widths[2:] != widths[1]
        pair, width = is_new.nonzero()[1], widths[is_new]

        # A gap is charged as if its two neighbors met.
        below, above = costs.boundary(end_below, t), costs.boundary(end_above, t)
        boundaries = below + above - costs.boundary(end_below, end_above)
        misfits = turn.fit.take(self.gaps[1] // grain, mode="clip")
        row_misfit = misfits.sum(1)
        misfit = (row_misfit[row] - misfits[row, gap])[pair]
        misfit += turn.fit.take((size[pair] - width) // grain, mode="clip")

        blocks = row[pair], gap[pair], width, (above < below)[pair], boundaries[pair], misfit
        if a:
            return _Moves._make(blocks)
        zero = np.zeros_like(self.free)
        nothing = np.arange(len(zero)), zero, zero, zero != 0, zero, row_misfit
        return _Moves._make(map(np.concatenate, zip(blocks, nothing, strict=True)))

    def _advance(self, i: int, moves: _Moves) -> None:
        parent, gap, width, at_top, _, _ = moves
        a, t, rows = self.problem.a[i], self.problem.t[i], np.arange(len(parent))
        self.gaps = self.gaps.take(parent, axis=1)
        low, size, end_below, end_above = self.gaps[:, rows, gap]
        at_bottom = ~at_top & (width > 0)
        self.gaps[:, rows, gap] = (
            low + width * at_bottom,
            size - width,
            np.where(at_bottom, t, end_below),
            np.where(at_top, t, end_above),
        )
        self.free = self.free[parent] - width
        self.spare, self.surplus = self.spare.take(parent, 0), self.surplus.take(parent, 0)
        self.placed += 1
        extra = width - a
        self.spare[:, : t - self.node] -= extra[:, None]
        self.surplus[:, t - self.node] += width - self.costs.targets[i]
        first = low + (size - width) * at_top
        self.steps.append(_BeamStep(i, *np.array([parent, first, width], dtype=self.dtype)))

    def leave(self) -> None:
        """Charge for the slots that stay idle, and add this node's blocks to the active ones."""
        self.loss += self.free * self.costs.idle_cost[self.node]
        group = self.costs.starting[self.node]
        row = np.arange(len(self.loss))
        lows, widths = np.empty((2, len(row), len(group)), dtype=np.int64)
        for back in range(-1, -len(group) - 1, -1):
            _, parent, first, width = self.steps[back]
            lows[:, back], widths[:, back], row = first[row], width[row], parent[row]
        lows[widths == 0] = self.problem.W
        self.active = np.append(self.active, group)
        self.lows = np.hstack([self.lows[row], lows])
        self.highs = np.hstack([self.highs[row], lows + widths])
        self.spare[:, :-1], self.surplus[:, :-1] = self.spare[:, 1:], self.surplus[:, 1:]
        self.spare[:, -1] = self.above_minimums[self.node + self.spare.shape[1]]
        self.surplus[:, -1] = 0
        del self.gaps


def _best_distinct(scores: FloatArray, count: int, resolution: float) -> IntArray:
    """The places of the lowest scores. Equal scores mark layouts that are as good as the same."""
    best = np.arange(len(scores))
    if len(scores) > 3 * count:
        best = scores.argpartition(3 * count)[: 3 * count]
    best = best[scores[best].argsort()]
    ranked = scores[best]
    is_new = np.ones(len(best), dtype=bool)
    is_new[1:] = ranked[1:] - ranked[:-1] > resolution
    return best[is_new][:count]


def beam_obstacle(problem: LineProblem, seconds: float) -> str | None:
    """A run that is cut short is worth nothing, and a very crowded node holds up the clock."""
    if np.bincount(problem.s).max() > _LARGEST_CROWD:
        return f"The search goes no further when over {_LARGEST_CROWD:,} lightpaths start together."
    needed = len(problem) * _SECONDS_PER_STEP / 4
    if needed >= seconds:
        return "The time that is left is too short for another pass over so many lightpaths."
    return None


def next_run_seconds(
    problem: LineProblem, last: float, available: float, effort: float = 1
) -> float:
    """Four times as long as the last run, or all the time there is if no third run would fit."""
    seconds = max(4 * last, _SECONDS_PER_STEP * effort * len(problem))
    available = 0.95 * available - _SECONDS_TO_POLISH * len(problem)
    return seconds if 3 * seconds < available else max(0, available)


def most_rows(problem: LineProblem) -> int:
    row_size = int((problem.t - problem.s).max()) + 6 * problem.table_size // problem.edge_count
    return max(1, min(_MOST_ROWS, _LARGEST_STEP // row_size, _LARGEST_TRAIL // len(problem)))


class Pace:
    """Tells before each step how many rows to keep, so that the run takes `seconds`.

    `effort` is the number of steps to expect for each lightpath, since retreats repeat some.
    """

    def __init__(
        self, problem: LineProblem, seconds: float, expired: Expired, effort: float = 1
    ) -> None:
        self._count, self._expired, self._expected = len(problem), expired, effort
        self._last = time.perf_counter()
        self._end = self._last + seconds
        self._most = most_rows(problem)
        self._rows = max(_FEWEST_ROWS, 2e5 * (seconds / len(problem) / effort - 3e-4))
        self._steps = self._untimed_steps = self._furthest = 0

    @property
    def effort(self) -> float:
        trust = self._count / 4
        return (self._steps + trust * self._expected) / (self._furthest + trust)

    def __call__(self, placed: int) -> int:
        """0 when time is up, or when the retreats lead nowhere."""
        if self._expired() or self._steps > _MOST_EFFORT * self._count:
            return 0
        self._steps, self._untimed_steps = self._steps + 1, self._untimed_steps + 1
        self._furthest = max(self._furthest, placed + 1)
        # A coarse clock stands still for many steps, which are then judged together.
        if (now := time.perf_counter()) > self._last:
            steps, effort = self._untimed_steps, self.effort
            # How much more is repeated is a matter of luck, so some time is held back for it.
            to_come = self._furthest - placed + (self._count - self._furthest) * effort
            to_come += (effort - 1) * self._count / 8
            allowed = max(1e-6, (self._end - now) / max(1, to_come))
            # Steps differ, so each one corrects the pace only a little.
            haste = max(-3, 1 - (now - self._last) / steps / allowed)
            self._rows *= exp(min(0.05 * steps, 1) * haste)
            self._last, self._untimed_steps = now, 0
        # With very few rows, the retreats cost more than the rows would.
        fewest = min(_ROWS_FOR_RETREATS, max(_FEWEST_ROWS, 60 * (self.effort - 1)))
        self._rows = min(self._most, max(fewest, self._rows))
        return int(self._rows)

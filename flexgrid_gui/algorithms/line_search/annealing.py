"""Simulated annealing over the order of the blocks, in which each order gets its best widths."""

import time
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, within
from flexgrid_gui.algorithms.line_search import annealing_moves as moves
from flexgrid_gui.algorithms.line_search.greedy import greedy_sketch
from flexgrid_gui.algorithms.line_search.problem import Blocks, FloatArray, LineProblem
from flexgrid_gui.algorithms.line_search.targets import margins
from flexgrid_gui.model.instance import IntArray

_ROUND_SECONDS, _SECONDS_PER_TRY = 0.005, 0.3
# Weights are cut to so many bits, so that no fine for any width overflows.
_WEIGHT_BITS = 16
_FINE = 30
# The hope with which a move is worked out, in typical widths, is set so that it visits about so
# many ends. Tall stacks pass each push a long way on, and can afford less hope.
_LEAST_HOPE, _MOST_HOPE, _WORK_PER_MOVE = 0.08, 0.35, 80
_LEAST_WIDTH, _FEW = 8.0, 80


class LineAnnealer:
    """Starts from blocks that neither overlap nor wrap. No block of its own wraps either."""

    def __init__(
        self, problem: LineProblem, start: Blocks, prices: FloatArray, rng: np.random.Generator
    ) -> None:
        self._problem, count, W = problem, len(problem), problem.W
        shift = max(0, int(problem.w.max()).bit_length() - _WEIGHT_BITS)
        self._unit, weights = 2**shift, problem.w >> shift
        blocks = np.zeros(count + 1, dtype=moves.BLOCK)
        columns = problem.s, problem.t, problem.a, problem.b, weights
        for name, column in zip("stabw", columns, strict=True):
            blocks[name][:-1] = column
        blocks["t"][-1] = problem.edge_count

        ends, wall = np.zeros(2 * count + 2, dtype=moves.END), 2 * count
        lengths = np.repeat(blocks["t"] - blocks["s"], 2)
        ends["rows"] = len(ends) + np.cumsum(lengths) - np.repeat(blocks["t"], 2)
        table = np.zeros((len(ends) + lengths.sum(), 4), dtype=np.int64)
        for end in wall, wall + 1:
            table[end, moves.DEPTH] = W
            table[ends["rows"][end] :][: problem.edge_count, moves.FACING] = end ^ 1

        # A lightpath that the prices do not favor gets fewer moves.
        appeal = margins(problem, prices).clip(max=0) * (problem.a == 0) / problem.w.mean()
        turns = np.repeat(np.arange(count), 1 + (7 * np.exp(appeal / 0.15)).astype(np.int64))
        # This holds all that a proposal or one push can change. Only settling may fill it.
        changes = 50_000 + 20 * count + 400 * problem.edge_count
        self._stacks = moves.Stacks(
            table,
            blocks,
            ends,
            *problem.users,
            turns,
            journal=np.zeros((changes, 2), dtype=np.int64),
            unsettled=np.zeros(changes, dtype=np.int64),
            evicted=np.zeros(problem.edge_count, dtype=np.int64),
            tally=np.zeros(1, dtype=moves.TALLY),
            seed=rng.integers(2**62, size=1),
            W=W,
            wall=wall,
            fine=_FINE * max(1, int(weights.max())),
        )
        present = np.flatnonzero(start.width)
        first, width = np.array(start, dtype=np.int64)
        moves.fill(self._stacks, present[np.argsort(-first[present])], first, width)
        self._typical_width = width.sum() / max(1, len(present))
        # Few lightpaths have few moves, so none should be overlooked.
        self._care = 3 if count <= _FEW else 1
        self.widths = width
        self._hope, self._moves = _MOST_HOPE, 4

    def advance(self, heat: float) -> Blocks | None:
        """Make moves for a moment. Gives where they lead, unless a minimum is missed there."""
        began, tally = time.perf_counter(), self._stacks.tally
        tally["work"] = 0
        hope = self._hope * max(self._typical_width, _LEAST_WIDTH)
        moves.anneal(self._stacks, heat / self._unit, hope, self._moves)
        work = (1 + tally["work"].item()) / self._moves
        self._hope *= (_WORK_PER_MOVE * self._care / work) ** 0.05
        self._hope = min(_MOST_HOPE * self._care, max(_LEAST_HOPE, self._hope))
        took = max(time.perf_counter() - began, _ROUND_SECONDS / 1.1)
        self._moves = 1 + int(self._moves * _ROUND_SECONDS / took)

        problem, ends = self._problem, self._stacks.table[: self._stacks.wall]
        low, high = ends[::2, moves.DEPTH], problem.W - ends[1::2, moves.DEPTH]
        width = np.minimum((high - low) * ends[::2, moves.IS_IN], problem.b)
        self.widths = width
        return Blocks(low * (width > 0), width) if (width >= problem.a).all() else None

    def focus(self, turns: IntArray) -> None:
        self._stacks = self._stacks._replace(turns=turns)


def annealed_layouts(
    problem: LineProblem, rng: np.random.Generator, expired: Expired
) -> Iterator[Blocks | None]:
    """Tries at a layout of the minimums, by moves around those that a sweep leaves short."""
    needy = np.flatnonzero(problem.a)
    part = problem.take(needy).minimums()
    sketch = greedy_sketch(part, part.a, part.a, expired)
    annealer = LineAnnealer(replace(part, w=part.w + 1), sketch, np.zeros(part.edge_count), rng)
    # A color short costs the fine. Wide blocks fall short by more.
    unit, found = _FINE * max(1, part.a.mean() / 10), None
    pause = within(_SECONDS_PER_TRY, expired)
    while not found:
        if pause():
            yield None
            pause = within(_SECONDS_PER_TRY, expired)
        is_short = annealer.widths < part.a
        up_to = np.append(0, np.cumsum(part.load(is_short.astype(np.int64)) > 0))
        is_near = up_to.take(part.t + 3, mode="clip") > up_to.take(part.s - 3, mode="clip")
        annealer.focus(np.flatnonzero(is_near | ~is_short.any()))
        found = annealer.advance(unit * rng.uniform(0.1, 0.5))
    yield found.spread(needy, len(problem))


def compile_moves() -> None:
    """Anneal a tiny problem, so that numba loads the moves from its cache, or compiles them."""
    zero, one = np.arange(2)[:, None]
    problem = LineProblem(zero, one, zero, one, one, 1)
    LineAnnealer(problem, Blocks.empty(1), np.zeros(1), np.random.default_rng(0)).advance(1)

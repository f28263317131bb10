"""The problem as a CP-SAT model: an interval per lightpath, and no overlap on any edge."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from flexgrid_gui.algorithms.cp_sat_solver import has_trusted_size, run_cp_sat
from flexgrid_gui.algorithms.interrupting import Expired, watched
from flexgrid_gui.algorithms.line_search.problem import Blocks, LineProblem

_LARGEST_OBJECTIVE = 2**60
# The average maximum above which blocks count as wide, and how many are modelled pair by pair.
_WIDE, _MOST_IN_PAIRS = 50, 60


class Outcome(NamedTuple):
    """The best layout found, and whether the search was exhaustive.

    No layout of the model has more weight than `bound`, if there is one. If weights had to be
    rounded, the best may have up to `tolerance` more than the layout of an exhaustive search.
    """

    layout: Blocks | None
    exhaustive: bool
    bound: int | None
    tolerance: int


class _Formulation(Enum):
    """`PLAIN` is the textbook model. `ROWS` adds that the widths on an edge sum to at most W.

    `PAIRS` has a choice of order for each overlapping pair in place of intervals. It is for wide
    blocks, where the others would close in on the optimum one color at a time.
    """

    PLAIN = auto()
    ROWS = auto()
    PAIRS = auto()

    @classmethod
    def best_for(cls, problem: LineProblem) -> "_Formulation":
        is_wide = len(problem) <= _MOST_IN_PAIRS and problem.b.mean() > _WIDE
        return cls.PAIRS if is_wide else cls.ROWS


class _Block(NamedTuple):
    first: Any
    width: Any
    end: Any
    present: Any


class ConstraintModel:
    """Raises OutOfTimeError if time runs out while it is being built."""

    def __init__(self, problem: LineProblem, expired: Expired, plain: bool = False) -> None:
        from ortools.sat.python import cp_model

        formulation = _Formulation.PLAIN if plain else _Formulation.best_for(problem)
        self._problem, self._formulation, self._expired = problem, formulation, expired
        self._model = cp_model.CpModel()
        self._blocks = [self._new_block(i) for i in self._timed(len(problem))]
        if formulation is _Formulation.PAIRS:
            self._order_pairs()
        else:
            self._forbid_overlaps()
        if formulation is not _Formulation.PLAIN:
            for members in self._edges():
                self._model.add(sum(self._blocks[i].width for i in members) <= problem.W)

        self._divisor = problem.value(problem.b) // _LARGEST_OBJECTIVE + 1
        self._weights = problem.w // self._divisor
        self._tolerance = replace(problem, w=problem.w % self._divisor).value(problem.b)
        widths = [block.width for block in self._blocks]
        self._objective = cp_model.LinearExpr.weighted_sum(widths, self._weights.tolist())
        if problem.w.any():
            self._model.maximize(self._objective)

    @property
    def slice_growth(self) -> float:
        """How much longer the next try should be. With wide blocks, luck counts more than time."""
        return 1.2 if self._formulation is _Formulation.PAIRS else 4

    def must_beat(self, layout: Blocks) -> None:
        self._model.add(self._objective > int(self._weights @ layout.width))

    def _new_block(self, i: int) -> _Block:
        model, problem, W = self._model, self._problem, self._problem.W
        first = model.new_int_var(0, W - 1, "")
        width = model.new_int_var(int(problem.a[i]), int(problem.b[i]), "")
        end = model.new_int_var(0, 2 * W if problem.ring else W, "")
        # CP-SAT keeps even an empty block out of the others. It can lie below them all at color 0,
        # but on the ring there may be no such place, so there it must be absent.
        if problem.a[i] or not problem.ring:
            return _Block(first, width, end, True)
        present = model.new_bool_var("")
        model.add(width >= 1).only_enforce_if(present)
        for variable in first, width, end:
            model.add(variable == 0).only_enforce_if(~present)
        return _Block(first, width, end, present)

    def _forbid_overlaps(self) -> None:
        # On the ring, a second copy one turn higher meets whatever wraps around.
        turns = (0, self._problem.W) if self._problem.ring else (0,)
        new_interval, intervals = self._model.new_optional_interval_var, []
        for i in self._timed(len(self._blocks)):
            first, width, end, present = self._blocks[i]
            intervals.append([new_interval(first + k, width, end + k, present, "") for k in turns])
        for members in self._edges():
            self._model.add_no_overlap([interval for i in members for interval in intervals[i]])

    def _order_pairs(self) -> None:
        model, problem = self._model, self._problem
        for i in self._timed(len(problem)):
            one = self._blocks[i]
            model.add(one.first + one.width == one.end)
            neighbors = problem.crossing(problem.s[i], problem.t[i])
            for other in (self._blocks[j] for j in neighbors[neighbors < i]):
                is_lower = model.new_bool_var("")
                for low, high, chosen in (one, other, is_lower), (other, one, ~is_lower):
                    when = [chosen, low.present, high.present]
                    model.add(low.end <= high.first).only_enforce_if(when)
                    if problem.ring:
                        model.add(high.end <= low.first + problem.W).only_enforce_if(when)

    def _edges(self) -> Iterator[list[int]]:
        for edge in self._timed(self._problem.edge_count):
            yield self._problem.crossing(edge, edge + 1).tolist()

    def _timed(self, count: int) -> Iterator[int]:
        return watched(range(count), self._expired, stride=16)

    def solve(
        self,
        seed: int,
        expired: Expired,
        workers: int = 1,
        found: Callable[[Blocks], None] | None = None,
    ) -> Outcome:
        """Search until it is done or time is up. `found` is called from another thread."""
        problem, layouts = self._problem, []
        variables = [b.first for b in self._blocks], [b.width for b in self._blocks]

        def keep(value: Callable[[Any], int]) -> None:
            layouts.append(Blocks(*np.array([list(map(value, v)) for v in variables])))
            if found:
                found(layouts[-1])

        options: dict[str, object] = {"num_workers": workers, "random_seed": seed % 2**31}
        if self._formulation is _Formulation.ROWS:
            options["use_strong_propagation_in_disjunctive"] = True
            options["use_dynamic_precedence_in_disjunctive"] = True
        elif self._formulation is _Formulation.PAIRS:
            # The caller resizes each solution, which is quicker than improving it color by color.
            options |= {"linearization_level": 2, "stop_after_first_solution": True}
        is_trusted = has_trusted_size(problem.W, problem.value(problem.b))
        exhaustive, ceiling = run_cp_sat(self._model, options, is_trusted, keep, expired)
        bound = None
        if ceiling is not None and self._formulation is not _Formulation.PAIRS:
            bound = ceiling * self._divisor + self._tolerance
        best = max(layouts, key=lambda layout: int(self._weights @ layout.width), default=None)
        return Outcome(best, exhaustive, bound, self._tolerance)

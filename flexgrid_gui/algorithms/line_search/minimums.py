"""Do the minimums fit? And if not, who is to blame, and how many colors would do?"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import cycle, repeat
from math import inf

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, OutOfTimeError, within
from flexgrid_gui.algorithms.line_search.beam import beam_obstacle, beam_sketch, most_rows
from flexgrid_gui.algorithms.line_search.beam_costs import BeamCosts, Trouble
from flexgrid_gui.algorithms.line_search.cp_sat_model import ConstraintModel
from flexgrid_gui.algorithms.line_search.greedy import first_fit_sketch, greedy_sketch
from flexgrid_gui.algorithms.line_search.packer import Packer, Unpackable, can_pack
from flexgrid_gui.algorithms.line_search.problem import Blocks, LineProblem
from flexgrid_gui.algorithms.line_search.sizing import LARGEST_PROGRAM, resize, squeeze
from flexgrid_gui.model.instance import IntArray
from flexgrid_gui.model.limits import MAX_COLORS

_FIRST_ATTEMPTS, _FIRST_PLACINGS = 15, 4_000
_FIRST_ROWS, _STEPS_PER_LIGHTPATH = 24, 6
# With more lightpaths than this, heuristics are quicker than the packer to find room.
MOST_PACKED_FIRST = 200

# Gives a layout of the minimums, or None, after each try.
Heuristic = Callable[[LineProblem, np.random.Generator, Expired], Iterator[Blocks | None]]


def fit(problem: LineProblem, expired: Expired) -> Blocks | Unpackable | None:
    """A layout of the minimums, or lightpaths that have none, or None if time runs out."""
    problem = problem.minimums()
    loads = problem.load(problem.a)
    if loads.max(initial=0) > problem.W:
        edge = int(loads.argmax())
        return Unpackable(problem.crossing(edge, edge + 1))
    try:
        sketch = greedy_sketch(problem, problem.a, problem.a, expired)
        return squeeze(problem, sketch, expired) or _search(problem, sketch, expired)
    except OutOfTimeError:
        return None


def _search(problem: LineProblem, sketch: Blocks, expired: Expired) -> Blocks | Unpackable | None:
    """The methods take ever longer turns. Each settles cases that the others cannot."""
    is_small = len(problem) <= LARGEST_PROGRAM
    if problem.ring and is_small and (layout := resize(problem, sketch)):
        return layout
    rng = np.random.default_rng(0)
    packer = Packer(problem, problem.a, rng) if can_pack(problem) else None
    attempts, seconds = min(_FIRST_ATTEMPTS, 1 + _FIRST_PLACINGS // len(problem)), 0.1
    heuristics = beam_layouts, first_fit_layouts
    tries = [each(problem, rng, expired) for each in heuristics if len(problem) > MOST_PACKED_FIRST]
    while not expired():
        for _ in range(attempts):
            outcome = None if packer is None or expired() else packer.attempt(expired)
            if isinstance(outcome, Unpackable) and problem.ring:
                packer = None
            elif outcome:
                return outcome
        for layouts in tries:
            if layout := next(layouts, None):
                return layout
        if is_small and (outcome := ask_cp_sat(problem, attempts, within(seconds, expired))):
            return outcome
        attempts, seconds = 2 * attempts, 2 * seconds
    return None


def beam_layouts(
    problem: LineProblem, rng: np.random.Generator, expired: Expired
) -> Iterator[Blocks | None]:
    """Tries at a layout of the minimums, each a beam search with more rows than the last."""
    needy = np.flatnonzero(problem.a)
    part = problem.take(needy).minimums()
    if beam_obstacle(part, inf):
        return

    def rows_wanted(steps: Iterator[int], placed: int) -> int:
        return 0 if expired() else next(steps, 0)

    trouble, rows = Trouble(part), _FIRST_ROWS
    while True:
        costs = BeamCosts(part, part.a, np.zeros(part.edge_count), trouble, rng)
        # Steps are counted, not timed, so that the seed fixes the result.
        steps = repeat(min(rows, most_rows(part)), _STEPS_PER_LIGHTPATH * len(part))
        found = beam_sketch(costs, partial(rows_wanted, steps))
        yield found and found.spread(needy, len(problem))
        trouble.fade()
        rows *= 2


def first_fit_layouts(
    problem: LineProblem, rng: np.random.Generator, expired: Expired
) -> Iterator[Blocks | None]:
    """Tries that suit any size: wide blocks go first, and so do those that did not fit before."""
    needy = np.flatnonzero(problem.a)
    part = problem.take(needy)
    blame = np.zeros(len(part))
    for length_weight in cycle((0.01, 1, 100, 0.3, 3)):
        urgency = np.log(part.a) + length_weight * np.log(part.t - part.s)
        found = first_fit_sketch(part, urgency / (1 + length_weight) + blame, expired)
        is_over = found.first + found.width > part.W
        yield None if is_over.any() else found.spread(needy, len(problem))
        blame += is_over * rng.random(len(part))


def ask_cp_sat(problem: LineProblem, seed: int, expired: Expired) -> Blocks | Unpackable | None:
    """Like `fit`, by CP-SAT alone, which is quickest on small numbers.

    Widths are counted in their common divisor. A chain of blocks that goes k times around the ring
    needs 1/k of its total width, so W can be rounded down to a fraction with k ≤ m below the line.
    """
    if expired():
        return None
    unit = int(np.gcd.reduce(problem.a))
    turns = range(1, len(problem) + 1 if problem.ring else 2)
    room = max(Fraction(problem.W * k // unit, k) for k in turns)
    sizes = problem.a // unit * room.denominator
    small = replace(problem, a=sizes, W=room.numerator).minimums()
    try:
        found, exhaustive, *_ = ConstraintModel(small, expired).solve(seed, expired)
    except OutOfTimeError:
        return None
    if found:
        return Blocks(found.first * unit // room.denominator, problem.a)
    return Unpackable(np.flatnonzero(problem.a)) if exhaustive else None


def smallest_conflict(
    problem: LineProblem, conflict: IntArray, expired: Expired
) -> tuple[IntArray, bool]:
    """A subset of the conflict that still does not fit, and whether each of them is needed for it.

    Ever smaller batches are left out for trial, the narrowest lightpaths first.
    """
    conflict = conflict[np.argsort(problem.a[conflict], kind="stable")]
    conflict = conflict[problem.a[conflict] > 0]
    batch = len(conflict)
    irreducible = False
    while batch > 1 and not expired():
        batch = (batch + 3) // 4
        irreducible = batch == 1
        for trial in np.array_split(conflict, -(-len(conflict) // batch)):
            rest = conflict[~np.isin(conflict, trial)]
            if len(rest) == len(conflict):
                continue
            outcome = None if expired() else fit(problem.take(rest), within(1, expired))
            if isinstance(outcome, Unpackable):
                conflict = rest[np.sort(outcome.lightpaths)]
            elif outcome is None:
                irreducible = False
    return np.sort(conflict), irreducible


def fewest_colors(
    problem: LineProblem, at_least: int, seconds: float, expired: Expired
) -> tuple[int | None, bool]:
    """The smallest W at which the minimums were made to fit, and whether no smaller one can do.

    No W below `at_least` may fit. Each W that is tried gets so many seconds.
    """
    proved_low = low = at_least
    enough, step = None, 0
    while low < (MAX_COLORS + 1 if enough is None else enough) and not expired():
        # Gallop upward until some W fits, then bisect.
        W = min(low + step, MAX_COLORS) if enough is None else (low + enough) // 2
        outcome = fit(replace(problem, W=W), within(seconds, expired))
        if isinstance(outcome, Blocks):
            enough = W
        else:
            low, step = W + 1, max(1, 2 * step, W // 64 if outcome is None else 0)
            proved_low = low if outcome else proved_low
    return enough, enough == proved_low

"""Do the minimums fit? And if not, who is to blame, and how many colors would do?"""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, OutOfTimeError, within
from flexgrid_gui.algorithms.line_search.cp_sat_model import ConstraintModel
from flexgrid_gui.algorithms.line_search.greedy import greedy_sketch
from flexgrid_gui.algorithms.line_search.packer import Packer, Unpackable, can_pack
from flexgrid_gui.algorithms.line_search.problem import Blocks, LineProblem
from flexgrid_gui.algorithms.line_search.sizing import LARGEST_PROGRAM, resize, squeeze
from flexgrid_gui.model.instance import IntArray
from flexgrid_gui.model.limits import MAX_COLORS

_ATTEMPTS_BEFORE_CP_SAT = 15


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
    """The packer and CP-SAT take ever longer turns. Each settles cases that the other cannot."""
    is_small = len(problem) <= LARGEST_PROGRAM
    if problem.ring and is_small and (layout := resize(problem, sketch)):
        return layout
    rng = np.random.default_rng(0)
    packer = Packer(problem, problem.a, rng) if can_pack(problem) else None
    attempts, seconds = _ATTEMPTS_BEFORE_CP_SAT, 0.1
    while (packer or is_small) and not expired():
        for _ in range(attempts):
            outcome = None if packer is None or expired() else packer.attempt(expired)
            if isinstance(outcome, Unpackable) and problem.ring:
                packer = None
            elif outcome:
                return outcome
        if is_small and (outcome := ask_cp_sat(problem, attempts, within(seconds, expired))):
            return outcome
        attempts, seconds = 2 * attempts, 2 * seconds
    return None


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

"""The textbook heuristics: one lightpath at a time, in a run that is free on all its edges.

A first pass gives every lightpath its minimum. A second one lifts out each lightpath that earns
something, and puts it back as wide as the free runs and its maximum allow. Nothing else is ever
moved, so a lightpath can be blocked although the instance is feasible. The heuristics differ only
in which free run they take. A block is one run, which every model allows.
"""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Order, Status
from flexgrid_gui.model.coloring import Coloring, Runs, block, total_profit, width
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import short_text

# Given the free runs that are large enough, the width wanted and a source of chance, a rule picks
# the first color.
Rule = Callable[[Runs, int, Random], int]

_RANK: dict[Order, Callable[[Lightpath], tuple[int | Decimal, ...]]] = {
    Order.LISTED: lambda path: (),
    Order.LONGEST: lambda path: (path.length,),
    Order.WIDEST: lambda path: (path.b, path.a),
    Order.MOST_PROFITABLE: lambda path: (path.w,),
}


class PlaceSought(NamedTuple):
    """A lightpath that `had` so many colors looked for `wanted` among the `free` ones."""

    lightpath: int
    for_minimum: bool
    had: int
    wanted: int
    free: Runs
    chosen: Runs


def first_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return runs[0][0]


def last_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return runs[-1][1] - wanted + 1


def best_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return min(runs, key=lambda run: run[1] - run[0])[0]


def exact_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return next((first for first, last in runs if last - first + 1 == wanted), runs[0][0])


def random_fit(runs: Runs, wanted: int, chance: Random) -> int:
    first, last = chance.choice(runs)
    return chance.randint(first, last - wanted + 1)


def place_one_by_one(job: Job, rule: Rule) -> Answer:
    instance, paths = job.instance, job.instance.lightpaths
    rank = _RANK[job.settings.order]
    order = sorted(range(len(paths)), key=lambda index: rank(paths[index]), reverse=True)
    spectrum = _Spectrum(job, rule)

    needy = [index for index in order if paths[index].a]
    if not spectrum.place_all(needy, minimums=True):
        reason = "It stopped before every lightpath had its minimum."
        return Answer(Status.UNKNOWN, spectrum.coloring(), reason)
    if blocked := tuple(index for index in needy if not spectrum.held[index]):
        reason = (
            f"{instance.names(blocked)} {'was' if len(blocked) == 1 else 'were'} blocked, with no"
            " free run as wide as the minimum. Another order or algorithm may still succeed."
        )
        return Answer(Status.UNKNOWN, spectrum.coloring(), reason, culprits=blocked)

    eager = [i for i in order if paths[i].w > 0 and paths[i].a < min(paths[i].b, instance.W)]
    finished = spectrum.place_all(eager, minimums=False)
    coloring = spectrum.coloring()
    reason = (
        f"Placing one lightpath at a time earns {short_text(total_profit(instance, coloring))}"
        f"{'' if finished else ', as far as it came before it stopped'}."
    )
    return Answer(Status.FEASIBLE, coloring, reason)


class _Spectrum:
    """The blocks placed so far, also as arrays in which to look for free runs."""

    def __init__(self, job: Job, rule: Rule) -> None:
        self._job, self._rule, self._chance = job, rule, Random(job.settings.seed)
        count = len(job.instance.lightpaths)
        self.held: list[Runs] = [()] * count
        self._firsts, self._ends = np.zeros((2, count), dtype=np.int64)

    def coloring(self) -> Coloring:
        return tuple(self.held)

    def place_all(self, indices: list[int], *, minimums: bool) -> bool:
        """One pass, and whether there was time to finish it."""
        job, instance = self._job, self._job.instance
        for index in indices:
            if job.expired():
                return False
            path, had = instance.lightpaths[index], width(self.held[index])
            free = self._free_runs(index)
            widest = max((last - first + 1 for first, last in free), default=0)
            wanted = path.a if minimums else min(path.b, widest)
            if had < wanted <= widest:
                fitting = tuple(run for run in free if run[1] - run[0] + 1 >= wanted)
                first = self._rule(fitting, wanted, self._chance)
                self.held[index] = block(first, wanted)
                self._firsts[index], self._ends[index] = first, first + wanted
            job.emit(PlaceSought(index, minimums, had, wanted, free, self.held[index]))
        return True

    def _free_runs(self, index: int) -> Runs:
        """The runs that nobody else holds on any edge of this lightpath."""
        instance = self._job.instance
        s, t = instance.columns.s, instance.columns.t
        in_the_way = (s < t[index]) & (t > s[index]) & (self._ends > 0)
        in_the_way[index] = False
        blocks = np.flatnonzero(in_the_way)
        # With both sorted, a gap is where the k-th block ends before the next one begins.
        starts = np.concatenate([[0], np.sort(self._ends[blocks])])
        ends = np.concatenate([np.sort(self._firsts[blocks]), [instance.W]])
        gaps = starts < ends
        return tuple(zip(starts[gaps].tolist(), (ends[gaps] - 1).tolist(), strict=True))


def _heuristic(name: str, rule: Rule, takes: str, *options: str) -> Algorithm:
    return Algorithm(
        name=name,
        title=name.replace("-", " ").capitalize(),
        family="Textbook",
        models=tuple(Model),
        promise=f"no guarantee; takes {takes}",
        source="textbook heuristic",
        run=partial(place_one_by_one, rule=rule),
        options=("time_limit", "order", *options),
        has_steps=True,
    )


FITS = (
    _heuristic("first-fit", first_fit, "the lowest free run"),
    _heuristic("last-fit", last_fit, "the highest free run"),
    _heuristic("best-fit", best_fit, "the smallest free run that is large enough"),
    _heuristic("exact-fit", exact_fit, "a free run of exactly the size, or else the lowest"),
    _heuristic("random-fit", random_fit, "any place that is free", "seed"),
)

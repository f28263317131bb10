"""The frame of the textbook heuristics: one lightpath at a time, in a run free on all its edges.

A first pass gives every lightpath its minimum. A second one lifts out each lightpath that earns
something, and puts it back as wide as the free runs and its maximum allow. Nothing else is ever
moved, so a lightpath can be blocked although the instance is feasible.
"""

from collections.abc import Callable
from decimal import Decimal
from random import Random

import numpy as np

from flexgrid_gui.algorithms.job import Answer, Job, Order, Status
from flexgrid_gui.algorithms.pictures import FitPicture
from flexgrid_gui.algorithms.steps import Step, colors_phrase, moments_shown, names
from flexgrid_gui.model.coloring import Coloring, Runs, block, total_profit, width
from flexgrid_gui.model.instance import Instance, Lightpath
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted

# Given the free runs that are large enough, the width wanted and a source of chance, a rule picks
# the first color.
Rule = Callable[[Runs, int, Random], int]

_RANK: dict[Order, Callable[[Lightpath], tuple[int | Decimal, ...]]] = {
    Order.LISTED: lambda path: (),
    Order.LONGEST: lambda path: (path.length,),
    Order.WIDEST: lambda path: (path.b, path.a),
    Order.MOST_PROFITABLE: lambda path: (path.w,),
}


def place_one_by_one(job: Job, rule: Rule) -> Answer:
    instance, paths = job.instance, job.instance.lightpaths
    rank = _RANK[job.settings.order]
    order = sorted(range(len(paths)), key=lambda index: rank(paths[index]), reverse=True)
    spectrum = _Spectrum(job, rule)

    needy = [index for index in order if paths[index].a]
    if not spectrum.place_all(needy, minimums=True):
        reason = "It stopped before every lightpath had its minimum."
        return job.conclude(Answer(Status.UNKNOWN, spectrum.coloring(), reason))
    if blocked := tuple(index for index in needy if not spectrum.held[index]):
        reason = (
            f"{names(instance, blocked)} {'was' if len(blocked) == 1 else 'were'} blocked, with no"
            " free run as wide as the minimum. Another order or algorithm may still succeed."
        )
        return job.conclude(Answer(Status.UNKNOWN, spectrum.coloring(), reason, culprits=blocked))

    eager = [i for i in order if paths[i].w > 0 and paths[i].a < min(paths[i].b, instance.W)]
    finished = spectrum.place_all(eager, minimums=False)
    coloring = spectrum.coloring()
    reason = (
        f"Placing one lightpath at a time earns {short_text(total_profit(instance, coloring))}"
        f"{'' if finished else ', as far as it came before it stopped'}."
    )
    return job.conclude(Answer(Status.FEASIBLE, coloring, reason))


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
        shown = moments_shown(len(indices)) if job.steps else {}
        for position, index in enumerate(indices):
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
            if job.steps and position in shown:
                picture = FitPicture(index, wanted, free, self.held[index])
                sentence = _sentence(instance, picture, had, widest, minimums)
                job.steps.add(Step(sentence, self.coloring(), (index,), picture, shown[position]))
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


def _sentence(instance: Instance, fit: FitPicture, had: int, widest: int, minimums: bool) -> str:
    path = instance.lightpaths[fit.lightpath]
    free, chosen = colors_phrase(fit.free), colors_phrase(fit.chosen)
    if minimums:
        needs = f"{path.name} needs {counted(path.a, 'color')} and finds {free} free"
        if not fit.chosen:
            return f"{needs}; the widest run has {widest}, so it is blocked."
        return f"{needs}; it takes {chosen}."
    finds = f"{path.name} may hold up to {path.b} and finds {free} free"
    if had:
        finds += ", its own included"
    return f"{finds}; it {'takes' if fit.wanted > had else 'stays with'} {chosen}."

"""Lemma 3, CircularToContiguous: cut the ring of colors open at a random color.

A run of ℓ colors is hit with probability below ℓ/W, and loses ℓ²/4W ≤ ℓ/4 colors on average at
most. So with every w ≥ 0 the expected profit is at least 3/4 of the ring's. A lightpath keeps at
least half of its colors, which may be as few as ⌈a/2⌉.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal
from random import Random
from typing import NamedTuple

from flexgrid_gui.algorithms.best import best_aside
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import Coloring, Runs, arc, block, total_profit, width
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import listed


def cut_ring(instance: Instance, circular: Coloring, position: int) -> "Cut":
    """Make `position` the new color 0. A run that falls into two pieces keeps the larger.

    >>> from flexgrid_gui import Instance, Lightpath
    >>> instance = Instance(8, [Lightpath("A", 1, 2), Lightpath("B", 1, 2)])
    >>> cut = cut_ring(instance, (((0, 3),), ((4, 7),)), position=1)
    >>> print(cut.coloring, cut.profit)
    (((0, 2),), ((3, 6),)) 7
    """
    W = instance.W
    position %= W
    kept: list[Runs] = []
    lost: list[Runs] = []
    for runs in circular:
        size = width(runs)
        # A lightpath that holds the whole ring is one run wherever the cut is.
        first = (runs[-1][0] - position) % W if 0 < size < W else 0
        top = min(size, W - first)
        bottom = size - top
        if top >= bottom:
            kept.append(block(first, top))
            lost.append(arc(position, bottom, W) if bottom else ())
        else:
            kept.append(block(0, bottom))
            lost.append(arc(position - top, top, W))
    paths, coloring = instance.lightpaths, tuple(kept)
    short = tuple(i for i, runs in enumerate(kept) if lost[i] and width(runs) < paths[i].a)
    return Cut(position, coloring, tuple(lost), total_profit(instance, coloring), short)


@dataclass(frozen=True)
class Cut:
    """What one cut leaves. `lost` is in the ring's own colors, `coloring` in the renamed ones."""

    position: int
    coloring: Coloring
    lost: Coloring
    profit: Decimal
    below_minimum: tuple[int, ...]


class RingChosen(NamedTuple):
    circular: Coloring
    is_own: bool


class RingCut(NamedTuple):
    circular: Coloring
    cut: Cut
    how: str


def _run(job: Job) -> Answer:
    position = Random(job.settings.seed).randrange(job.instance.W)
    return convert(job, lambda circular: position, "A random cut")


def convert(job: Job, choose_cut: Callable[[Coloring], int], how: str) -> Answer:
    """Cut the assignment on hand if it is a valid circular one, else the best that can be found."""
    circular = job.start
    if circular is None or not check_coloring(job.instance, circular, Model.CIRCULAR).valid:
        found = best_aside(replace(job, model=Model.CIRCULAR, start=None))
        if found.coloring is None or found.status not in (Status.OPTIMAL, Status.FEASIBLE):
            reason = "No circular assignment was found in time, so there is nothing to cut."
            if found.status is Status.INFEASIBLE:
                reason = f"There is no circular assignment, so no contiguous one. {found.reason}"
            return replace(found, coloring=None, reason=reason)
        circular = found.coloring
    job.emit(RingChosen(circular, is_own=circular is job.start))
    return answer_for_cut(job, circular, choose_cut(circular), how)


def answer_for_cut(job: Job, circular: Coloring, position: int, how: str) -> Answer:
    """A cut that leaves some lightpath below its minimum is no solution, and is `relaxed`."""
    instance, paths = job.instance, job.instance.lightpaths
    cut = cut_ring(instance, circular, position)
    job.emit(RingCut(circular, cut, how))
    reason = (
        f"{how}, below color {position}, keeps {short_text(cut.profit)} of the ring's"
        f" {short_text(total_profit(instance, circular))}."
    )
    if not cut.below_minimum:
        return Answer(Status.FEASIBLE, cut.coloring, reason)
    shares = [
        f"{paths[i].name} with {width(cut.coloring[i])} of its minimum {paths[i].a}"
        for i in cut.below_minimum
    ]
    reason += f" It leaves {listed(shares)}, so this is not a solution."
    return Answer(Status.RELAXED, cut.coloring, reason, culprits=cut.below_minimum)


CIRCULAR_TO_CONTIGUOUS_RANDOM = Algorithm(
    name="circular-to-contiguous-random",
    title="Circular to contiguous, random cut",
    family="From the paper",
    models=(Model.CONTIGUOUS,),
    promise="at least 3/4 of the circular profit on average, if every w ≥ 0",
    source="Lemma 3",
    run=_run,
    options=("time_limit", "seed"),
    has_steps=True,
)

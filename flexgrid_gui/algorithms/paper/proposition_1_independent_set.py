"""Proposition 1: with no bounds on the widths, the best set for one color is best for all W.

The holders of one color share no edge, so a color earns at most α, the best profit of such a set.
Giving that set the whole spectrum earns W·α in every model.
"""

from __future__ import annotations

from bisect import bisect_right
from decimal import Decimal
from typing import NamedTuple

from flexgrid_gui.algorithms.job import Algorithm, Answer, Emit, Job, Status, ignore
from flexgrid_gui.model.coloring import Coloring, block
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import EXACT, ZERO, short_text


def independent_set(instance: Instance, emit: Emit = ignore) -> DisjointSet:
    """The most profitable lightpaths that share no edge, in O(m log m).

    >>> from flexgrid_gui import Instance, Lightpath
    >>> paths = [Lightpath("A", 1, 2, w=2), Lightpath("B", 1, 3, w=3), Lightpath("C", 2, 3, w=2)]
    >>> chosen = independent_set(Instance(4, paths))
    >>> print(chosen.members(), chosen.profit)
    (0, 2) 4
    """
    paths = instance.lightpaths
    by_end = sorted(range(len(paths)), key=lambda index: paths[index].t)
    ends = [paths[index].t for index in by_end]
    best = [DisjointSet(ZERO)]  # best[k] is the best set among the first k lightpaths.
    for index in by_end:
        before = best[bisect_right(ends, paths[index].s)]
        offer = DisjointSet(EXACT.add(before.profit, paths[index].w), index, before)
        best.append(offer if offer.profit > best[-1].profit else best[-1])
        emit(SetOffered(offer, best[-2], best[-1]))
    return best[-1]


class DisjointSet(NamedTuple):
    """Disjoint lightpaths: the rightmost one, and the set of those before it."""

    profit: Decimal
    last: int = -1
    before: DisjointSet | None = None

    def members(self) -> tuple[int, ...]:
        found, rest = [], self
        while rest.before:
            found.append(rest.last)
            rest = rest.before
        return tuple(reversed(found))

    def holding(self, instance: Instance, colors: int) -> Coloring:
        members, runs = set(self.members()), block(0, colors)
        return tuple(runs if index in members else () for index in range(len(instance.lightpaths)))


class SetOffered(NamedTuple):
    """The best set that ends with one lightpath met the best so far, and one of them was kept."""

    offer: DisjointSet
    rival: DisjointSet
    kept: DisjointSet


def _run(job: Job) -> Answer:
    chosen = independent_set(job.instance, job.emit)
    reason = f"No color can earn more than α = {short_text(chosen.profit)}, and each earns that."
    return Answer(Status.OPTIMAL, chosen.holding(job.instance, job.instance.W), reason)


def _has_bounds(job: Job) -> str | None:
    W = job.instance.W
    for path in job.instance.lightpaths:
        if path.a or path.b < W:
            bound = f"a (minimum) = {path.a}" if path.a else f"b (maximum) = {path.b}"
            return f"It needs every a = 0 and every b ≥ W = {W}, but {path.name} has {bound}."
    return None


INDEPENDENT_SET = Algorithm(
    name="independent-set",
    title="Independent set",
    family="From the paper",
    models=tuple(Model),
    promise="optimal, W·α",
    source="Proposition 1",
    run=_run,
    obstacle=_has_bounds,
    has_steps=True,
)

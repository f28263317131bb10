"""Proposition 1: with no bounds on the widths, the best set for one color is best for all W.

The holders of one color share no edge, so a color earns at most α, the best profit of such a set.
Giving that set the whole spectrum earns W·α in every model. The set is found by weighted interval
scheduling, in O(m log m): go through the lightpaths by end node, and take or leave each.
"""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.pictures import MOST_LINES, ConflictPicture
from flexgrid_gui.algorithms.steps import Recorder, Step, moments_shown, names
from flexgrid_gui.model.coloring import Coloring, block
from flexgrid_gui.model.conflicts import conflict_count, conflict_layout, conflicting_pairs
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import EXACT, ZERO, short_text
from flexgrid_gui.model.phrases import counted


class _Set(NamedTuple):
    """Disjoint lightpaths: the rightmost one, and the set of those before it."""

    profit: Decimal
    last: int = -1
    before: _Set | None = None

    def members(self) -> tuple[int, ...]:
        found, link = [], self
        while link.before:
            found.append(link.last)
            link = link.before
        return tuple(reversed(found))


def independent_set(job: Job) -> Answer:
    instance, paths = job.instance, job.instance.lightpaths
    order = sorted(range(len(paths)), key=lambda index: paths[index].t)
    ends = [paths[index].t for index in order]
    # best[k] is the best set among the first k lightpaths, and offers[k] the best with the next.
    best, offers = [_Set(ZERO)], []
    for index in order:
        before = best[bisect_right(ends, paths[index].s)]
        offers.append(_Set(EXACT.add(before.profit, paths[index].w), index, before))
        best.append(offers[-1] if offers[-1].profit > best[-1].profit else best[-1])

    if job.steps:
        _record(job.steps, instance, best, offers)
    reason = f"No color can earn more than α = {short_text(best[-1].profit)}, and each earns that."
    return Answer(Status.OPTIMAL, _holding(instance, best[-1], instance.W), reason)


def _holding(instance: Instance, chosen: _Set, colors: int) -> Coloring:
    members, runs = set(chosen.members()), block(0, colors)
    return tuple(runs if index in members else () for index in range(len(instance.lightpaths)))


def _obstacle(job: Job) -> str | None:
    W = job.instance.W
    for path in job.instance.lightpaths:
        if path.a or path.b < W:
            bound = f"a (minimum) = {path.a}" if path.a else f"b (maximum) = {path.b}"
            return f"It needs every a = 0 and every b ≥ W = {W}, but {path.name} has {bound}."
    return None


def conflict_picture(instance: Instance) -> ConflictPicture | None:
    """The conflict graph, laid out, or None when it is too large to read."""
    if max(conflict_count(instance), len(instance.lightpaths)) > MOST_LINES:
        return None
    return ConflictPicture(conflict_layout(instance), tuple(conflicting_pairs(instance)))


def _record(steps: Recorder, instance: Instance, best: list[_Set], offers: list[_Set]) -> None:
    graph = conflict_picture(instance)

    def add(sentence: str, chosen: _Set, colors: int, focus: tuple[int, ...], skipped: int) -> None:
        picture = graph and replace(graph, chosen=chosen.members())
        steps.add(Step(sentence, _holding(instance, chosen, colors), focus, picture, skipped))

    pairs = counted(conflict_count(instance), "pair")
    add(
        f"One color can go to any set with no conflict; the graph joins {pairs}.", best[0], 0, (), 0
    )
    for k, skipped in moments_shown(len(offers)).items():
        offer, name = offers[k], instance.lightpaths[offers[k].last].name
        verdict = "beats" if best[k + 1] is offer else "does not beat"
        sentence = (
            f"The best set that ends with {name} ({names(instance, offer.members())}) earns"
            f" {short_text(offer.profit)}, which {verdict}"
            f" the {short_text(best[k].profit)} found so far."
        )
        add(sentence, best[k + 1], 1, (offer.last,), skipped)
    alpha, W = best[-1].profit, instance.W
    sentence = (
        f"Every color goes to {names(instance, best[-1].members()) or 'nobody'}, which earns"
        f" W·α = {W} × {short_text(alpha)} = {short_text(EXACT.multiply(alpha, W))}."
    )
    add(sentence, best[-1], W, best[-1].members(), 0)


INDEPENDENT_SET = Algorithm(
    name="independent-set",
    title="Independent set",
    family="From the paper",
    models=tuple(Model),
    promise="optimal, W·α",
    source="Proposition 1",
    run=independent_set,
    obstacle=_obstacle,
    has_steps=True,
)

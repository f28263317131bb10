"""What would help an instance that has no assignment: more colors, a looser model, fewer pins."""

from dataclasses import replace

import numpy as np

from flexgrid_gui.algorithms.best import best_unexplained
from flexgrid_gui.algorithms.interrupting import Expired, within
from flexgrid_gui.algorithms.job import Answer, Job, Remedies, Status, ignore
from flexgrid_gui.algorithms.line_search.minimums import fewest_colors, fit, smallest_conflict
from flexgrid_gui.algorithms.line_search.problem import Blocks, LineProblem
from flexgrid_gui.algorithms.minimize import at_minimums, minimize
from flexgrid_gui.model.facts import nested_pair
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.phrases import listed

# A verdict of infeasible waits at most this long for a short list of culprits, and for advice.
_SECONDS_FOR_CULPRITS = 3.0
_SECONDS_FOR_ADVICE = 0.25


def find_remedies(job: Job) -> Remedies:
    """For an infeasible instance, within the job's time limit."""
    if job.instance.features:
        return _network_remedies(job)
    return _remedies(job, 1, job.remaining(), job.expired)


def explained(job: Job, answer: Answer) -> Answer:
    """A verdict of infeasible, with as few culprits as could be shown to suffice, and advice."""
    if job.instance.features:
        return _explained_on_network(job, answer)
    paths, W, conflict = job.instance.lightpaths, job.instance.W, np.array(answer.culprits)
    patience = within(_SECONDS_FOR_CULPRITS, job.expired)
    culprits, irreducible = smallest_conflict(
        _minimums(job.instance, job.model), conflict, patience
    )
    names = listed([paths[i].name for i in culprits], most=12)
    run = "one run on the ring" if job.model is Model.CIRCULAR else "one run"
    reason = (
        f"No edge is overloaded, yet {names} cannot each get their minimum as {run} of the"
        f" {W} colors{'; without any one of them, the others could' if irreducible else ''}."
    )
    remedies = _remedies(job, W + 1, _SECONDS_FOR_ADVICE, within(_SECONDS_FOR_ADVICE, job.expired))
    blamed = tuple(culprits.tolist())
    return Answer(Status.INFEASIBLE, reason=reason, culprits=blamed, remedies=remedies)


def _remedies(job: Job, at_least: int, seconds: float, expired: Expired) -> Remedies:
    instance, model = job.instance, job.model
    problem = _minimums(instance, model)
    load = int(problem.load(problem.a).max(initial=0))
    if load > MAX_COLORS:
        return Remedies(optional=True)
    if model is Model.NON_CONTIGUOUS:
        return Remedies(max(load, at_least), True, optional=True)

    problem = problem.take(problem.a > 0)
    is_proper = not nested_pair(instance)
    smallest: tuple[int | None, bool] = max(load, at_least), True
    if not (problem.ring and is_proper):
        smallest = fewest_colors(
            problem, max(load, at_least), seconds / 10, within(0.7 * seconds, expired)
        )
    looser = None if load > instance.W else Model.NON_CONTIGUOUS
    if looser and model is Model.CONTIGUOUS:
        ring = replace(problem, ring=True)
        if is_proper or isinstance(fit(ring, expired), Blocks):
            looser = Model.CIRCULAR
    return Remedies(*smallest, looser, optional=True)


def _minimums(instance: Instance, model: Model) -> LineProblem:
    """The minimums as they were asked for, even where they are above W."""
    a = np.array([min(path.a, MAX_COLORS + 1) for path in instance.lightpaths], dtype=np.int64)
    s, t, _, _ = instance.columns
    return LineProblem(s - 1, t - 1, a, a, 0 * a, instance.W, model is Model.CIRCULAR)


def _explained_on_network(job: Job, answer: Answer) -> Answer:
    if not answer.culprits:
        culprits, is_irreducible = _fewest_culprits(job.within(_SECONDS_FOR_CULPRITS))
        paths = job.instance.lightpaths
        pinned = [index for index in culprits if paths[index].pinned]
        cannot, rest = "cannot get its", ""
        if len(culprits) > 1:
            cannot = "cannot each get their"
            rest = "; without any one of them, the others could" * is_irreducible
        where = "" if job.instance.links is None else " on any routes"
        among = "the colors that are not reserved" if job.instance.reserved else "the colors"
        reason = (
            f"No {'link' if where else 'edge'} is overloaded, yet {job.instance.names(culprits)}"
            f" {cannot} minimum{where} among {among}{rest}."
        )
        if pinned:
            reason += f" {job.instance.names(pinned)} {'are' if pinned[1:] else 'is'} pinned."
        answer = replace(answer, reason=reason, culprits=tuple(culprits))
    return replace(answer, remedies=_network_remedies(job.within(_SECONDS_FOR_ADVICE)))


def _fewest_culprits(job: Job) -> tuple[list[int], bool]:
    """Leave out one lightpath after another, as long as the rest are still proved not to fit."""
    needed = at_minimums(job.instance, optional_too=False)
    culprits = [index for index, path in enumerate(needed.lightpaths) if path.is_required]
    is_irreducible = True
    for index in culprits[::-1]:
        rest = [other for other in culprits if other != index]
        status = _status(job, needed.with_lightpaths(needed.lightpaths[i] for i in rest))
        culprits = rest if status is Status.INFEASIBLE else culprits
        is_irreducible &= status is not Status.UNKNOWN
    return culprits, is_irreducible


def _network_remedies(job: Job) -> Remedies:
    instance, model = job.instance, job.model
    needed = at_minimums(instance, optional_too=False)
    needed = needed.with_lightpaths(path for path in needed.lightpaths if path.is_required)
    fewest = minimize(replace(job.within(job.remaining() / 2), instance=needed))
    looser = [
        other for other in Model if model is Model.CONTIGUOUS or other is Model.NON_CONTIGUOUS
    ]
    fitting = (
        other
        for other in reversed(looser)
        if other is not model
        and _status(replace(job.within(job.remaining() / 3), model=other), needed) is Status.OPTIMAL
    )
    loose = [replace(p, pinned=None, route=None, colors=None) for p in needed.lightpaths]
    has_pins = "pinned" in needed.features
    return Remedies(
        fewest.W,
        fewest.status is Status.OPTIMAL,
        next(fitting, None),
        unpinned=has_pins
        and _status(job, at_minimums(needed.with_lightpaths(loose), False)) is Status.OPTIMAL,
        optional=_status(
            job, needed.with_lightpaths(p for p in needed.lightpaths if p.colors), True
        )
        is Status.OPTIMAL,
    )


def _status(job: Job, instance: Instance, is_trivial: bool = False) -> Status:
    if job.expired() and not is_trivial:
        return Status.UNKNOWN
    return best_unexplained(replace(job, instance=instance, start=None, improved=ignore)).status

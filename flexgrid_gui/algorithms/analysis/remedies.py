"""What would help an instance that has no assignment: more colors, or a looser model."""

from dataclasses import replace

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, within
from flexgrid_gui.algorithms.job import Answer, Job, Remedies, Status
from flexgrid_gui.algorithms.line_search.minimums import fewest_colors, fit, smallest_conflict
from flexgrid_gui.algorithms.line_search.problem import Blocks, LineProblem
from flexgrid_gui.model.facts import nested_pair
from flexgrid_gui.model.instance import Instance, IntArray, Model
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.phrases import listed

# A verdict of infeasible waits at most this long for a short list of culprits, and for advice.
_SECONDS_FOR_CULPRITS = 3.0
_SECONDS_FOR_ADVICE = 0.25


def find_remedies(job: Job) -> Remedies:
    """For an infeasible instance, within the job's time limit."""
    return _remedies(job, 1, job.remaining(), job.expired)


def infeasible_answer(job: Job, conflict: IntArray) -> Answer:
    """The verdict when the load fits but these lightpaths cannot all be placed."""
    paths, W = job.instance.lightpaths, job.instance.W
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

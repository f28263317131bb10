"""`best` on the plain line: the flow or the paper where they are exact, and else the search."""

from dataclasses import replace

import numpy as np

from flexgrid_gui.algorithms.compact_flow import flow, relax
from flexgrid_gui.algorithms.interrupting import OutOfTimeError
from flexgrid_gui.algorithms.job import Answer, Job, Status
from flexgrid_gui.algorithms.line_search.previous_answer import recolor
from flexgrid_gui.algorithms.line_search.problem import LineProblem
from flexgrid_gui.algorithms.line_search.schedule import search, search_briefly
from flexgrid_gui.algorithms.line_search.state import SearchState
from flexgrid_gui.algorithms.line_search.targets import flow_widths
from flexgrid_gui.algorithms.paper.lemma_6_proper_to_circular import PROPER_TO_CIRCULAR
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import Coloring, total_profit, width
from flexgrid_gui.model.conflicts import conflict_count
from flexgrid_gui.model.facts import nested_pair
from flexgrid_gui.model.instance import Model

# Nobody follows single blocks in a larger picture, and keeping them in place takes time.
_MOST_CONFLICTS_RECOLORED = 5_000
_LARGEST_REPAIRED_RING = 300


def best_on_line(job: Job) -> Answer:
    start, instance = job.start, job.instance
    if start is not None and len(start) != len(instance.lightpaths):
        start = None
    report = None if start is None else check_coloring(instance, start, job.model)
    is_valid = report is not None and report.valid

    try:
        if job.model is Model.NON_CONTIGUOUS:
            answer = _split_colors(job, start)
        elif job.model is Model.CIRCULAR and not nested_pair(instance):
            answer = _around_the_ring(job, start, is_valid)
        else:
            answer = _search(job, start, is_valid)
    except OutOfTimeError:
        if not is_valid:
            raise
        return Answer(Status.FEASIBLE, start, "Time ran out before anything better was found.")

    if report and is_valid and report.profit >= total_profit(instance, answer.coloring or ()):
        return replace(answer, coloring=start)
    return answer


def _split_colors(job: Job, start: Coloring | None) -> Answer:
    answer = flow(job)
    if not start or not any(start) or conflict_count(job.instance) > _MOST_CONFLICTS_RECOLORED:
        return answer
    relaxation = job.once(relax)
    problem = LineProblem.of(job.instance, relaxation.scaled.weights)
    problem = problem.take(np.arange(len(problem)))
    held = np.array([min(width(runs), problem.W) for runs in start])
    is_rounded = relaxation.scaled.is_rounded
    widths = np.array(relaxation.widths) if is_rounded else flow_widths(problem, held)
    return replace(answer, coloring=recolor(problem, widths, start))


def _around_the_ring(job: Job, start: Coloring | None, is_valid: bool) -> Answer:
    """The paper solves a proper set outright, but without regard for the previous answer."""
    if start and any(start) and len(start) <= _LARGEST_REPAIRED_RING:
        state = SearchState(job, start, is_valid)
        search_briefly(state, job.settings.seed)
        if state.is_settled:
            return state.final_answer()
    return PROPER_TO_CIRCULAR.run(job)


def _search(job: Job, start: Coloring | None, is_valid: bool) -> Answer:
    state = SearchState(job, start, is_valid)
    search(state, job.settings.seed)
    if state.conflict is not None:
        reason = "No edge is overloaded, yet the minimums do not fit."
        return Answer(Status.INFEASIBLE, reason=reason, culprits=tuple(state.conflict.tolist()))
    return state.final_answer()

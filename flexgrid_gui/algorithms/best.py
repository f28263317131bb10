"""The default: the strongest method for the model and the instance. See docs/search.md."""

from dataclasses import replace

import numpy as np

from flexgrid_gui.algorithms.clock import OutOfTimeError
from flexgrid_gui.algorithms.flow import flow
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.proper_to_circular import proper_to_circular
from flexgrid_gui.algorithms.remedies import infeasible_answer
from flexgrid_gui.algorithms.search.board import Board
from flexgrid_gui.algorithms.search.keeping import recolor
from flexgrid_gui.algorithms.search.problem import Problem
from flexgrid_gui.algorithms.search.schedule import search, search_briefly
from flexgrid_gui.algorithms.search.targets import flow_widths
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import Coloring, total_profit, width
from flexgrid_gui.model.conflicts import conflict_count
from flexgrid_gui.model.facts import nested_pair
from flexgrid_gui.model.instance import Model

# Nobody follows single blocks in a larger picture, and keeping them in place takes time.
_MOST_CONFLICTS_RECOLORED = 5_000
_LARGEST_REPAIRED_RING = 300


def best(job: Job) -> Answer:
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
    problem = Problem.of(job.instance, job.relaxation.scaled.weights)
    problem = problem.take(np.arange(len(problem)))
    held = np.array([min(width(runs), problem.W) for runs in start])
    return replace(answer, coloring=recolor(problem, flow_widths(problem, held), start))


def _around_the_ring(job: Job, start: Coloring | None, is_valid: bool) -> Answer:
    """The paper solves a proper set outright, but without regard for the previous answer."""
    if start and any(start) and len(start) <= _LARGEST_REPAIRED_RING:
        board = Board(job, start, is_valid)
        search_briefly(board, job.settings.seed)
        if board.is_settled:
            return board.final_answer()
    return proper_to_circular(job)


def _search(job: Job, start: Coloring | None, is_valid: bool) -> Answer:
    board = Board(job, start, is_valid)
    search(board, job.settings.seed)
    if board.conflict is not None:
        return infeasible_answer(job, board.conflict)
    return board.final_answer()


BEST = Algorithm(
    name="best",
    title="Best available",
    family="Recommended",
    models=tuple(Model),
    promise="optimal, or the best found with its gap",
    source="beyond the paper",
    run=best,
    options=("time_limit", "seed"),
)

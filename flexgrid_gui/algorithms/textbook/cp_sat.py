"""The plain constraint model, and nothing else: the baseline that `best` is measured against."""

from contextlib import suppress
from itertools import islice

from flexgrid_gui.algorithms.interrupting import OutOfTimeError, watched, within
from flexgrid_gui.algorithms.job import NETWORK_FEATURES, Algorithm, Answer, Job, Status, ignore
from flexgrid_gui.algorithms.network_search.link_prices import proved_bound
from flexgrid_gui.algorithms.network_search.obstacles import (
    evident_obstacle,
    nothing_better,
    too_large,
)
from flexgrid_gui.algorithms.network_search.options import Options
from flexgrid_gui.model.instance import Model

_WORKERS = 2
_NO_WAY = "An exhaustive search found no way to give every lightpath its minimum."


def cp_sat(job: Job) -> Answer:
    return _on_network(job) if job.instance.features else _on_line(job)


def _on_network(job: Job) -> Answer:
    """Over all routes where they are few. Else over the k shortest, which proves nothing."""
    from flexgrid_gui.algorithms.network_search.exact import RoutingModel, full_menu

    if refusal := evident_obstacle(job.instance, job.model):
        return refusal
    options = Options(job.instance)
    # The bound is only for the verdict, and there would be no time for it afterwards.
    bound = proved_bound(job.instance, within(job.remaining() / 4, job.expired))
    every_route = full_menu(options, job.model, job.expired)
    menu = every_route or {
        index: list(islice(options.all(index), job.settings.routes))
        for index in watched(options.free, job.expired, stride=16)
    }
    model = RoutingModel(options, job.model, menu, job.expired, plain=True)
    found, is_exhausted, most = model.solve(job.settings.seed, _WORKERS, job.expired, ignore)
    if every_route is not None and is_exhausted:
        if not found:
            return Answer(Status.INFEASIBLE, reason=_NO_WAY)
        reason = nothing_better(job.instance)
        return Answer(Status.OPTIMAL, found.coloring, reason, most, routing=found.routing)
    reason = "The search was stopped." if job.stop_requested() else "The search ran out of time."
    if is_exhausted:
        reason = f"It searched only the {job.settings.routes} shortest routes of each lightpath."
    if not found:
        return Answer(
            Status.UNKNOWN, None, f"{reason} It found no way to place every minimum.", bound
        )
    return Answer(Status.FEASIBLE, found.coloring, reason, bound, routing=found.routing)


def _on_line(job: Job) -> Answer:
    from flexgrid_gui.algorithms.line_search.cp_sat_model import ConstraintModel
    from flexgrid_gui.algorithms.line_search.state import SearchState

    state = SearchState(job, bundled=False)

    def is_over() -> bool:
        return state.is_settled or state.tick()

    for part in state.parts:
        # The flow only says how good an answer is, and when to stop. CP-SAT is not told of it.
        part.aim(state.out_of_time)
        with suppress(OutOfTimeError):
            model = ConstraintModel(part.problem, state.out_of_time, plain=True)
            outcome = model.solve(job.settings.seed, is_over, _WORKERS, part.offer)
            if outcome.exhaustive and not outcome.layout:
                return Answer(Status.INFEASIBLE, reason=_NO_WAY)
            if outcome.exhaustive:
                part.lower_bound_to(part.value, outcome.tolerance)
            elif outcome.bound is not None:
                part.lower_bound_to(outcome.bound)
    return state.final_answer()


CP_SAT = Algorithm(
    name="cp-sat",
    title="CP-SAT alone",
    family="Textbook",
    models=(Model.CIRCULAR, Model.CONTIGUOUS),
    promise="optimal if it finishes",
    source="OR-Tools",
    run=cp_sat,
    options=("time_limit", "seed", "routes"),
    obstacle=too_large,
    supports=NETWORK_FEATURES,
)

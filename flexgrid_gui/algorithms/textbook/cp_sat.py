"""The plain constraint model, and nothing else: the baseline that `best` is measured against."""

from contextlib import suppress

from flexgrid_gui.algorithms.interrupting import OutOfTimeError
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.line_search.cp_sat_model import ConstraintModel
from flexgrid_gui.algorithms.line_search.state import SearchState
from flexgrid_gui.model.instance import Model

_WORKERS = 2


def cp_sat(job: Job) -> Answer:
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
                reason = "An exhaustive search found no way to give every lightpath its minimum."
                return Answer(Status.INFEASIBLE, reason=reason)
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
    options=("time_limit", "seed"),
)

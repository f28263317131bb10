"""The default: the strongest method for the model and the instance. See docs/search.md.

The searches are imported when they are first needed, since the window never runs one itself.
"""

from dataclasses import replace
from importlib import import_module

from flexgrid_gui.algorithms.interrupting import OutOfTimeError
from flexgrid_gui.algorithms.job import NETWORK_FEATURES, Algorithm, Answer, Job, Status, ignore
from flexgrid_gui.algorithms.network_search.obstacles import too_large
from flexgrid_gui.model.facts import worst_overload
from flexgrid_gui.model.instance import Model


def best(job: Job) -> Answer:
    """The search, and when nothing fits, who is to blame and what would help."""
    answer = best_unexplained(job)
    if answer.status is Status.INFEASIBLE:
        # The advice is found by searching again, so its module needs this one.
        from flexgrid_gui.algorithms.analysis.remedies import explained

        return explained(job, answer)
    return answer


def best_unexplained(job: Job) -> Answer:
    if job.instance.features:
        from flexgrid_gui.algorithms.network_search.best import best_on_network

        return best_on_network(job)
    from flexgrid_gui.algorithms.line_search.best import best_on_line

    if overload := worst_overload(job.instance):
        return Answer(Status.INFEASIBLE, None, overload.message, None, overload.lightpaths)
    try:
        return best_on_line(job)
    except OutOfTimeError:
        return Answer(Status.UNKNOWN, reason="Time ran out before any assignment was found.")


def best_aside(job: Job) -> Answer:
    """`best` on behalf of another algorithm, so that nobody is shown its steps or its answers."""
    return best(replace(job, emit=ignore, improved=ignore))


def warm_up() -> None:
    """Safe to call from a background thread while a search runs."""
    # Every first answer needs the flow. Only some proofs need CP-SAT, which is slow to load.
    for module in (
        "flexgrid_gui.algorithms.line_search.best",
        "numpy.random",
        "ortools.graph.python.min_cost_flow",
        "flexgrid_gui.algorithms.network_search.best",
        "ortools.linear_solver.pywraplp",
        "ortools.sat.python.cp_model",
    ):
        import_module(module)


BEST = Algorithm(
    name="best",
    title="Best available",
    family="Recommended",
    models=tuple(Model),
    promise="optimal, or the best found with its gap",
    source="beyond the paper",
    run=best,
    obstacle=too_large,
    supports=NETWORK_FEATURES,
    options=("time_limit", "seed"),
)

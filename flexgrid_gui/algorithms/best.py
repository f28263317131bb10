"""The default: the strongest method for the model and the instance. See docs/search.md."""

from dataclasses import replace
from importlib import import_module

from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, ignore
from flexgrid_gui.algorithms.line_search.best import best_on_line
from flexgrid_gui.model.instance import Model


def best(job: Job) -> Answer:
    return best_on_line(job)


def best_aside(job: Job) -> Answer:
    """`best` on behalf of another algorithm, so that nobody is shown its steps or its answers."""
    return best(replace(job, emit=ignore, improved=ignore))


def warm_up() -> None:
    """Safe to call from a background thread while a search runs."""
    # Every first answer needs the flow. Only some proofs need CP-SAT, which is slow to load.
    for module in (
        "numpy.random",
        "ortools.graph.python.min_cost_flow",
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
    options=("time_limit", "seed"),
)

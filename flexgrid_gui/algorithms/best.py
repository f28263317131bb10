"""The default: the strongest method for the model and the instance."""

from flexgrid_gui.algorithms.cp_sat import cp_sat
from flexgrid_gui.algorithms.flow import flow
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job
from flexgrid_gui.model.instance import Model


def best(job: Job) -> Answer:
    return flow(job) if job.model is Model.NON_CONTIGUOUS else cp_sat(job)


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

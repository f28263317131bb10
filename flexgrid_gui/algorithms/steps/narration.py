"""Watching a run: the algorithm hands out plain events, and each kind has its narrator."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby
from typing import Any

from flexgrid_gui.algorithms.compact_flow import ColorsHandedOut
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.paper.lemma_1_min_cost_flow import FlowSplit
from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import RingChosen, RingCut
from flexgrid_gui.algorithms.paper.lemma_5_cont_color_dyn_prog import EdgeState, TracedBack
from flexgrid_gui.algorithms.paper.lemma_6_proper_to_circular import RunLaid
from flexgrid_gui.algorithms.paper.proposition_1_independent_set import SetOffered
from flexgrid_gui.algorithms.runner import Result, run
from flexgrid_gui.algorithms.steps import dynamic_program, flows, one_by_one, ring, shortest_paths
from flexgrid_gui.algorithms.steps.pictures import RingPicture
from flexgrid_gui.algorithms.steps.pseudocode import pseudocode
from flexgrid_gui.algorithms.steps.step import Step
from flexgrid_gui.algorithms.textbook.fits import PlaceSought
from flexgrid_gui.algorithms.textbook.fixed_grid import ChannelsCounted, GridLaid
from flexgrid_gui.algorithms.textbook.shortest_paths import PathTaken, PricesLeft
from flexgrid_gui.model.instance import Instance

# A narrator is given all the events in a row that are its own.
_NARRATORS: dict[type, Callable[[Instance, list[Any]], Iterator[Step]]] = {
    SetOffered: one_by_one.independent_set_steps,
    PlaceSought: one_by_one.fit_steps,
    FlowSplit: flows.paper_flow_steps,
    ColorsHandedOut: flows.compact_flow_steps,
    PathTaken: shortest_paths.path_steps,
    PricesLeft: shortest_paths.path_steps,
    GridLaid: flows.grid_steps,
    ChannelsCounted: flows.channel_flow_steps,
    EdgeState: dynamic_program.table_steps,
    TracedBack: dynamic_program.table_steps,
    RunLaid: ring.laying_steps,
    RingChosen: ring.chosen_ring_steps,
    RingCut: ring.cutting_steps,
}


def watch(algorithm: Algorithm, job: Job) -> tuple[Result, list[Step]]:
    """The result, and the steps of the very run that produced it. The last one shows the result."""
    events: list[object] = []
    answers: list[Answer] = []

    def run_and_keep(job: Job) -> Answer:
        answers.append(algorithm.run(job))
        return answers[0]

    result = run(replace(algorithm, run=run_and_keep), replace(job, emit=events.append))
    steps: list[Step] = []
    for narrator, group in groupby(events, key=lambda event: _NARRATORS[type(event)]):
        steps += narrator(job.instance, list(group))
    # An exact algorithm's story ends with its optimum. Any other ends with what it has to say.
    answer = answers[0] if answers else Answer(result.status, reason=result.reason)
    if (steps or answers) and not (steps and answer.status is Status.OPTIMAL):
        picture = steps[-1].picture if steps else None
        kept = picture if isinstance(picture, RingPicture) else None
        last = Step(answer.reason, answer.coloring, answer.culprits, kept)
        steps.append(replace(last, wasted=answer.wasted, routing=result.routing))
    if not steps:
        return result, []
    code = pseudocode(algorithm.name, job.instance.links is not None)
    return result, [replace(step, code=code, channel=steps[0].channel) for step in steps]

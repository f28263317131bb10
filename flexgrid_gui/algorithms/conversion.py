"""What the algorithms that cut the ring share: where they start, and what they answer."""

from collections.abc import Callable
from dataclasses import replace

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.job import Answer, Job, Status
from flexgrid_gui.algorithms.ring import Cut, cut_ring, ring_picture
from flexgrid_gui.algorithms.steps import Recorder, Step, names
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import Coloring, total_profit, width, without
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted, listed


def search_aside(job: Job) -> Answer:
    """`best` on behalf of another algorithm, so that nobody is shown its steps or its answers."""
    return BEST.run(replace(job, steps=None, improved=lambda answer: None))


def convert(job: Job, choose_cut: Callable[[Coloring], int], how: str) -> Answer:
    """Cut the assignment on hand if it is a valid circular one, else the best that can be found."""
    circular, origin = job.start, "The document's own assignment"
    if circular is None or not check_coloring(job.instance, circular, Model.CIRCULAR).valid:
        found = search_aside(replace(job, model=Model.CIRCULAR, start=None))
        if found.coloring is None or found.status not in (Status.OPTIMAL, Status.FEASIBLE):
            reason = "No circular assignment was found in time, so there is nothing to cut."
            if found.status is Status.INFEASIBLE:
                reason = f"There is no circular assignment, so no contiguous one. {found.reason}"
            return job.conclude(Answer(found.status, reason=reason, culprits=found.culprits))
        circular, origin = found.coloring, "The best circular assignment found"
    if job.steps:
        ring = ring_picture(job.instance, circular)
        sentence = f"{origin} earns {short_text(ring.uncut)} on the ring."
        job.steps.add(Step(sentence, circular, picture=ring))
    return answer_for_cut(job, circular, choose_cut(circular), how)


def answer_for_cut(job: Job, circular: Coloring, position: int, how: str) -> Answer:
    """A cut that leaves some lightpath below its minimum is no solution, and is `relaxed`."""
    instance, paths = job.instance, job.instance.lightpaths
    cut = cut_ring(instance, circular, position)
    reason = (
        f"{how}, below color {position}, keeps {short_text(cut.profit)} of the ring's"
        f" {short_text(total_profit(instance, circular))}."
    )
    if cut.below_minimum:
        shares = [
            f"{paths[i].name} with {width(cut.coloring[i])} of its minimum {paths[i].a}"
            for i in cut.below_minimum
        ]
        reason += f" It leaves {listed(shares)}, so this is not a solution."
    if job.steps:
        _record(job.steps, instance, circular, cut, how, reason)
    status = Status.RELAXED if cut.below_minimum else Status.FEASIBLE
    return Answer(status, cut.coloring, reason, culprits=cut.below_minimum)


def _record(
    steps: Recorder, instance: Instance, circular: Coloring, cut: Cut, how: str, outcome: str
) -> None:
    ring = replace(ring_picture(instance, circular), cut=cut.position)
    split = tuple(index for index, runs in enumerate(cut.lost) if runs)
    through = names(instance, split) or "no run"
    sentence = f"{how} lies just below color {cut.position} and passes through {through}."
    steps.add(Step(sentence, circular, split, ring))
    if split:
        lost = counted(sum(map(width, cut.lost)), "color")
        sentence = f"Each run that is cut keeps its larger piece, which gives up {lost} in all."
        steps.add(Step(sentence, tuple(map(without, circular, cut.lost)), split, ring))
    sentence = f"The ring is opened, with color {cut.position} as the new color 0."
    steps.add(Step(sentence, cut.coloring, picture=ring))
    steps.add(Step(outcome, cut.coloring, cut.below_minimum, ring))

"""Lemma 6, ProperToCircular: on a proper set, any widths that fit can be laid around the ring.

When no lightpath lies inside another, those on any one edge come one after another by start node.
Their widths add up to at most W, so together they go around at most once and never meet. With the
flow's widths, the circular optimum therefore equals the non-contiguous one. The printed lemma says
this of the contiguous optimum, for which it is false.
"""

from collections.abc import Sequence
from typing import NamedTuple

from flexgrid_gui.algorithms.compact_flow import relax
from flexgrid_gui.algorithms.job import Algorithm, Answer, Emit, Job, Status, ignore
from flexgrid_gui.model.coloring import Coloring, Runs, arc
from flexgrid_gui.model.facts import nested_pair
from flexgrid_gui.model.instance import Instance, Model


def proper_to_circular(instance: Instance, widths: Sequence[int], emit: Emit = ignore) -> Coloring:
    """Take the lightpaths by start node, and begin each run where the previous one ended.

    >>> from flexgrid_gui import Instance, Lightpath
    >>> paths = [Lightpath("A", 1, 3), Lightpath("B", 2, 4), Lightpath("C", 3, 5)]
    >>> proper_to_circular(Instance(4, paths), widths=[2, 1, 3])
    (((0, 1),), ((2, 2),), ((0, 1), (3, 3)))
    """
    paths, W = instance.lightpaths, instance.W
    coloring: list[Runs] = [()] * len(paths)
    next_color = 0
    for index in sorted(range(len(paths)), key=lambda index: paths[index].s):
        coloring[index] = arc(next_color, widths[index], W)
        next_color = (next_color + widths[index]) % W
        emit(RunLaid(index, coloring[index], next_color))
    return tuple(coloring)


class RunLaid(NamedTuple):
    lightpath: int
    colors: Runs
    next_color: int


def _run(job: Job) -> Answer:
    flow = job.once(relax)
    coloring = proper_to_circular(job.instance, flow.widths, job.emit)
    reason = "The set is proper, so the widths of the non-contiguous optimum fit around the ring."
    return Answer(Status.OPTIMAL, coloring, reason, flow.bound)


def not_proper(job: Job) -> str | None:
    if not (pair := nested_pair(job.instance)):
        return None
    outer, inner = (
        f"{path.name} ({job.instance.span_label(path.s, path.t)})"
        for path in (job.instance.lightpaths[index] for index in pair)
    )
    return f"The set is not proper: {inner} lies inside {outer}."


PROPER_TO_CIRCULAR = Algorithm(
    name="proper-to-circular",
    title="Proper to circular",
    family="From the paper",
    models=(Model.CIRCULAR,),
    promise="optimal on a proper set",
    source="Section 4.3, ProperToCircular",
    run=_run,
    obstacle=not_proper,
    has_steps=True,
)

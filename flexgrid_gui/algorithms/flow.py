"""The non-contiguous optimum: widths from the compact flow, colors from one sweep."""

from collections.abc import Sequence

from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import tolerance_note
from flexgrid_gui.model.coloring import Coloring, Run, Runs, block, merged
from flexgrid_gui.model.instance import Instance, Model


def flow(job: Job) -> Answer:
    coloring = hand_out_colors(job.instance, job.relaxation.widths)
    reason = "A minimum-cost flow proves that no assignment earns more."
    return Answer(
        Status.OPTIMAL, coloring, reason + tolerance_note(job.relaxation.scaled.tolerance)
    )


def hand_out_colors(instance: Instance, widths: Sequence[int]) -> Coloring:
    """Give each lightpath its width from the runs that are free at the node where it starts.

    Sweeping from left to right, whatever is free at s stays free up to t, so this cannot fail
    while the widths on each edge add up to at most W.
    """
    paths = instance.lightpaths
    holders = [index for index, width in enumerate(widths) if width]
    ends = [(paths[i].t, False, 0, i) for i in holders]
    starts = [(paths[i].s, True, -paths[i].t, i) for i in holders]
    coloring: list[Runs] = [()] * len(paths)
    free: list[Run] = [(0, instance.W - 1)]
    returned: list[Run] = []
    for _, is_start, _, index in sorted(ends + starts):
        if not is_start:
            returned += coloring[index]
            continue
        if returned:
            free, returned = list(merged(free + returned)), []
        coloring[index] = _take(free, widths[index])
    return tuple(coloring)


def _take(free: list[Run], wanted: int) -> Runs:
    """Remove colors from `free` in few pieces: the tightest run that suffices, else the largest."""
    taken: list[Run] = []
    while wanted:
        sizes = [last - first + 1 for first, last in free]
        size = min((size for size in sizes if size >= wanted), default=max(sizes))
        place, used = sizes.index(size), min(size, wanted)
        first = free[place][0]
        taken += block(first, used)
        free[place : place + 1] = block(first + used, size - used)
        wanted -= used
    return merged(taken)


FLOW = Algorithm(
    name="flow",
    title="Compact flow",
    family="From the paper",
    models=(Model.NON_CONTIGUOUS,),
    promise="optimal",
    source="Section 3, on n + m arcs",
    run=flow,
)

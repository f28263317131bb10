"""The non-contiguous optimum: widths from the compact flow, colors from one sweep.

The network is described in relaxation.py. It has n + m arcs where the paper's has O(m²), and the
same optimum. The sweep takes time that does not depend on W.
"""

from collections.abc import Sequence

from flexgrid_gui.algorithms.flow_steps import record_compact_flow
from flexgrid_gui.algorithms.gaps import Gaps
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import tolerance_note
from flexgrid_gui.model.coloring import Coloring, Run, Runs, block, merged
from flexgrid_gui.model.instance import Instance, Model


def flow(job: Job) -> Answer:
    coloring = hand_out_colors(job.instance, job.relaxation.widths)
    if job.steps:
        record_compact_flow(job.steps, job.instance, coloring)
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
    gaps = Gaps(instance.W)
    for _, is_start, _, index in sorted(ends + starts):
        if is_start:
            coloring[index] = _take(gaps, widths[index])
        else:
            for first, last in coloring[index]:
                gaps.release(first, last + 1)
    return tuple(coloring)


def _take(gaps: Gaps, wanted: int) -> Runs:
    """Colors in few pieces: from the tightest gap that suffices, else the largest first."""
    taken: list[Run] = []
    while wanted:
        size, low = gaps.by_size[gaps.tightest(wanted)]
        used = min(size, wanted)
        gaps.release(low + used, gaps.remove(low))
        taken += block(low, used)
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
    has_steps=True,
)

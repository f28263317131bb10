"""The non-contiguous optimum: widths from the compact flow, colors from one sweep.

The network is described in relaxation.py. It has n + m arcs where the paper's has O(m²), and the
same optimum. The sweep takes time that does not depend on W.
"""

from bisect import bisect_left, insort
from collections.abc import Sequence

from flexgrid_gui.algorithms.flow_steps import record_compact_flow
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
    free = _FreeRuns(instance.W)
    for _, is_start, _, index in sorted(ends + starts):
        if is_start:
            coloring[index] = free.take(widths[index])
        else:
            free.give_back(coloring[index])
    return tuple(coloring)


class _FreeRuns:
    """The free colors on one edge, found by size and by either end."""

    def __init__(self, W: int) -> None:
        self._by_size: list[tuple[int, int]] = []
        self._last_of: dict[int, int] = {}
        self._first_of: dict[int, int] = {}
        self._add(0, W - 1)

    def take(self, wanted: int) -> Runs:
        """Colors in few pieces: from the tightest run that suffices, else the largest first."""
        taken: list[Run] = []
        while wanted:
            place = min(bisect_left(self._by_size, (wanted, 0)), len(self._by_size) - 1)
            size, first = self._by_size[place]
            last, used = self._remove(first), min(size, wanted)
            if used < size:
                self._add(first + used, last)
            taken += block(first, used)
            wanted -= used
        return merged(taken)

    def give_back(self, runs: Runs) -> None:
        for first, last in runs:
            if first - 1 in self._first_of:
                first = self._first_of[first - 1]
                self._remove(first)
            if last + 1 in self._last_of:
                last = self._remove(last + 1)
            self._add(first, last)

    def _add(self, first: int, last: int) -> None:
        insort(self._by_size, (last - first + 1, first))
        self._last_of[first], self._first_of[last] = last, first

    def _remove(self, first: int) -> int:
        last = self._last_of.pop(first)
        del self._first_of[last]
        del self._by_size[bisect_left(self._by_size, (last - first + 1, first))]
        return last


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

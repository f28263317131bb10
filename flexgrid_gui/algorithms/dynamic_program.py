"""Algorithm 1, ContColorDynProg: the optimum when few lightpaths share an edge.

A state is a coloring of the lightpaths on one edge. Its value is the most that all lightpaths
which have started so far can earn with it. Only the lightpaths that continue to the next edge
matter there, so the sweep keeps the best state for each coloring of those, and extends it by the
lightpaths that start. An edge with load ℓ has on the order of W^(2ℓ) states.

Unlike the printed text, a state exists only if it has a predecessor and respects a and b; it may
leave gaps, and may give a lightpath nothing.
"""

from collections.abc import Iterator, Sequence

from flexgrid_gui.algorithms.clock import OutOfTimeError
from flexgrid_gui.algorithms.dynamic_program_table import Colors, Entry, Watcher
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.algorithms.state_count import sweep, too_many_states
from flexgrid_gui.model.coloring import Runs, arc
from flexgrid_gui.model.instance import Lightpath, Model
from flexgrid_gui.model.phrases import counted

_POLL_EVERY = 1_000


def dynamic_program(job: Job) -> Answer:
    instance, paths = job.instance, job.instance.lightpaths
    scaled = scale_profits(instance)
    extender = _Extender(job, scaled.weights)
    edges = list(sweep(instance))
    watcher = job.steps and Watcher(job.steps, instance, scaled, len(edges))

    table: dict[Colors, Entry] = {(): Entry(0)}
    total = 0
    for position, (edge, continuing, starting) in enumerate(edges):
        on_edge = (*continuing, *starting)
        next_edge = edges[position + 1][0] if position + 1 < len(edges) else instance.node_count
        going_on = [k for k, index in enumerate(on_edge) if paths[index].t > next_edge]
        states = (
            Entry(value, on_edge, colors, before)
            for held, before in table.items()
            for colors, value in extender.extensions(held, before.value, starting)
        )
        table = {}
        try:
            for state in watcher.watch(position, edge, states) if watcher else states:
                total += 1
                key = tuple([state.colors[k] for k in going_on])
                if key not in table or state.value > table[key].value:
                    table[key] = state
        except OutOfTimeError:
            label = instance.span_label(edge, edge + 1)
            reason = f"It stopped at edge {label}, after {total:,} states."
            return job.conclude(Answer(Status.UNKNOWN, reason=reason))
        if not table:
            reason = (
                "However the lightpaths before it are colored, those on edge"
                f" {instance.span_label(edge, edge + 1)} cannot all get their minimums."
            )
            needy = tuple(sorted(index for index in on_edge if paths[index].a))
            return job.conclude(Answer(Status.INFEASIBLE, None, reason, culprits=needy))

    if watcher:
        watcher.trace_back(table[()])
    reason = f"The dynamic program compared {counted(total, 'state')} and found nothing better."
    return Answer(Status.OPTIMAL, table[()].coloring(len(paths)), reason)


class _Extender:
    """Makes the states of an edge, and looks at the clock while it does."""

    def __init__(self, job: Job, weights: Sequence[int]) -> None:
        self._job, self._weights, self._tries = job, weights, 0

    def extensions(
        self, held: Colors, value: int, starting: Sequence[int]
    ) -> Iterator[tuple[Colors, int]]:
        """Every way to add the starting lightpaths to `held`, with the value that it reaches."""
        job, index, others = self._job, starting[0], starting[1:]
        path, W = job.instance.lightpaths[index], job.instance.W
        for runs, size in _placements(path, held, W, job.model is Model.CIRCULAR):
            self._tries += 1
            if self._tries % _POLL_EVERY == 0 and job.expired():
                raise OutOfTimeError
            extended = (*held, runs), value + self._weights[index] * size
            if others:
                yield from self.extensions(*extended, others)
            else:
                yield extended


def _placements(path: Lightpath, held: Colors, W: int, ring: bool) -> Iterator[tuple[Runs, int]]:
    """Every run of a to b colors that avoids `held`, with its size."""
    if not path.a:
        yield (), 0
    taken = sorted(run for runs in held for run in runs)
    starts = [0, *(last + 1 for _, last in taken)]
    ends = [*(first for first, _ in taken), W]
    if ring and taken:
        # The gap at the top goes on into the gap at the bottom.
        starts, ends = starts[1:], [*ends[1:-1], W + ends[0]]
    for start, end in zip(starts, ends, strict=True):
        for size in range(max(1, path.a), min(path.b, end - start) + 1):
            anywhere = ring and not taken and size < W
            for first in range(start, W if anywhere else end - size + 1):
                fits_below_top = first + size <= W
                yield ((first, first + size - 1),) if fits_below_top else arc(first, size, W), size


DYNAMIC_PROGRAM = Algorithm(
    name="dynamic-program",
    title="Dynamic program",
    family="From the paper",
    models=(Model.CIRCULAR, Model.CONTIGUOUS),
    promise="optimal",
    source="Algorithm 1, ContColorDynProg",
    run=dynamic_program,
    obstacle=too_many_states,
    options=("time_limit",),
    has_steps=True,
)

"""Lemma 5 and Algorithm 1, ContColorDynProg: the optimum when few lightpaths share an edge.

A state is a coloring of the lightpaths on one edge. Its value is the most that all lightpaths
which have started so far can earn with it. Only the lightpaths that continue to the next edge
matter there, so the sweep keeps the best state for each coloring of those, and extends it by the
lightpaths that start. An edge with load ℓ has on the order of W^(2ℓ) states.

Unlike the printed text, a state exists only if it has a predecessor and respects a and b; it may
leave gaps, and may give a lightpath nothing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from flexgrid_gui.algorithms.analysis.state_count import sweep, too_many_states
from flexgrid_gui.algorithms.interrupting import OutOfTimeError
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.model.coloring import Coloring, Runs, arc
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.phrases import counted

_POLL_EVERY = 1_000


def cont_color_dyn_prog(job: Job) -> Answer:
    """Sweep the edges from left to right, and trace the best state back.

    >>> from flexgrid_gui import Instance, Lightpath
    >>> instance = Instance(3, [Lightpath("A", 1, 3, a=1), Lightpath("B", 2, 4, w=5)])
    >>> cont_color_dyn_prog(Job(instance, Model.CONTIGUOUS)).coloring
    (((0, 0),), ((1, 2),))
    """
    instance, paths = job.instance, job.instance.lightpaths
    weights, made, tries = scale_profits(instance).weights, 0, count(1)
    table: dict[Coloring, EdgeState] = {(): EdgeState(0)}
    for edge, continuing, starting, next_edge in sweep(instance):
        on_edge = (*continuing, *starting)
        going_on = [k for k, index in enumerate(on_edge) if paths[index].t > next_edge]
        previous, table = table, {}
        for held, before in previous.items():
            for colors, value in _extensions(job, weights, held, before.value, starting, tries):
                state, made = EdgeState(value, edge, on_edge, colors, before), made + 1
                job.emit(state)
                key = tuple([colors[k] for k in going_on])
                if key not in table or value > table[key].value:
                    table[key] = state
        if not table:
            reason = (
                "However the lightpaths before it are colored, those on edge"
                f" {instance.span_label(edge, edge + 1)} cannot all get their minimums."
            )
            needy = tuple(sorted(index for index in on_edge if paths[index].a))
            return Answer(Status.INFEASIBLE, None, reason, culprits=needy)
    job.emit(TracedBack(table[()]))
    reason = f"The dynamic program compared {counted(made, 'state')} and found nothing better."
    return Answer(Status.OPTIMAL, table[()].coloring(len(paths)), reason)


class EdgeState(NamedTuple):
    """The colors of the lightpaths on an edge, their value, and the state that they extend."""

    value: int
    edge: int = 0
    lightpaths: tuple[int, ...] = ()
    colors: Coloring = ()
    before: EdgeState | None = None

    def trail(self) -> Iterator[EdgeState]:
        """This state and those behind it, from right to left."""
        state = self
        while state.before:
            yield state
            state = state.before

    def coloring(self, size: int) -> Coloring:
        held = {
            i: runs for s in self.trail() for i, runs in zip(s.lightpaths, s.colors, strict=True)
        }
        return tuple(held.get(index, ()) for index in range(size))


class TracedBack(NamedTuple):
    final: EdgeState


def _extensions(
    job: Job,
    weights: Sequence[int],
    held: Coloring,
    value: int,
    starting: Sequence[int],
    tries: Iterator[int],
) -> Iterator[tuple[Coloring, int]]:
    """Every way to add the starting lightpaths to `held`, with the value that it reaches."""
    index, others = starting[0], starting[1:]
    path, W = job.instance.lightpaths[index], job.instance.W
    for runs, size in _placements(path, held, W, job.model is Model.CIRCULAR):
        if next(tries) % _POLL_EVERY == 0 and job.expired():
            raise OutOfTimeError
        extended = (*held, runs), value + weights[index] * size
        if others:
            yield from _extensions(job, weights, *extended, others, tries)
        else:
            yield extended


def _placements(path: Lightpath, held: Coloring, W: int, ring: bool) -> Iterator[tuple[Runs, int]]:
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
    run=cont_color_dyn_prog,
    obstacle=too_many_states,
    options=("time_limit",),
    has_steps=True,
)

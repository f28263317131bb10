"""The ways to improve a part. Each is a generator that pauses after every piece of work."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from flexgrid_gui.algorithms.search.beam import beam_sketch
from flexgrid_gui.algorithms.search.board import Board
from flexgrid_gui.algorithms.search.clock import Expired, within
from flexgrid_gui.algorithms.search.constraints import ConstraintModel, Formulation
from flexgrid_gui.algorithms.search.outlook import Outlook, Taste
from flexgrid_gui.algorithms.search.pacing import Pace, next_run_seconds
from flexgrid_gui.algorithms.search.packer import Packer, Unpackable, can_pack
from flexgrid_gui.algorithms.search.part import Part
from flexgrid_gui.algorithms.search.problem import Layout
from flexgrid_gui.algorithms.search.stacking import polish
from flexgrid_gui.algorithms.search.targets import flow_widths
from flexgrid_gui.model.instance import IntArray


@dataclass(frozen=True)
class Task:
    """What a tactic works with. `thread_expired` is the clock of the thread that runs it."""

    board: Board
    part: Part
    rng: np.random.Generator
    thread_expired: Expired

    def expired(self) -> bool:
        return not self.part.is_open or self.thread_expired()

    def refute(self, lightpaths: IntArray) -> None:
        self.board.conflict = self.part.members[lightpaths]

    def offer(self, sketch: Layout) -> None:
        self.part.offer(polish(self.part.problem, sketch, self.expired))


def polish_layout(task: Task) -> Iterator[None]:
    if task.part.layout:
        task.offer(task.part.layout)
    yield


def pack_minimums(task: Task) -> Iterator[None]:
    """Find any layout at all, or a proof that there is no contiguous one."""
    part, problem = task.part, task.part.problem
    if part.layout or not can_pack(problem):
        return
    packer = Packer(problem, problem.a, task.rng)
    for attempt in count():
        outcome = packer.attempt(task.expired, part.old if attempt < 2 else None)
        if isinstance(outcome, Unpackable):
            if not problem.ring:
                task.refute(outcome.lightpaths)
            return
        if outcome:
            part.offer(outcome)
            task.offer(outcome)
        if part.layout:
            return
        yield


def pack_targets(task: Task) -> Iterator[None]:
    """Pack the flow's own widths, which proves optimality. Ties in the flow give several kinds."""
    part, problem = task.part, task.part.problem
    widths, hopeless = part.targets, set()
    for kind in count():
        if widths.tobytes() not in hopeless:
            packer, outcome = Packer(problem, widths, task.rng), None
            for attempt in range(3 + kind**2 % 29):
                outcome = packer.attempt(task.expired, None if kind or attempt > 1 else part.old)
                if outcome:
                    break
                yield
            if isinstance(outcome, Layout):
                part.offer(outcome)
            elif outcome:
                hopeless.add(widths.tobytes())
        yield
        widths = flow_widths(problem, prefer=task.rng.integers(problem.a, problem.b + 1))


def pack_with_headroom(task: Task) -> Iterator[None]:
    """Pack the best widths that leave some colors free, then let them grow into those colors.

    The headroom shrinks after a success and grows after a failure.
    """
    part, problem = task.part, task.part.problem
    headroom = problem.W / 50
    while True:
        prefer = task.rng.integers(problem.a, problem.b + 1)
        packer = Packer(problem, flow_widths(problem, prefer, 1 + int(headroom)), task.rng)
        outcome = None
        for _ in range(4):
            if outcome := packer.attempt(task.expired):
                break
            yield
        if isinstance(outcome, Layout):
            task.offer(outcome)
            headroom *= 0.6
        else:
            headroom = min(problem.W, 1.3 * headroom + 0.3)
        yield


def run_beams(task: Task, mirrored: bool = False) -> Iterator[None]:
    """Beam searches that each take longer than the last, from either end in turn."""
    part, problem = task.part, task.part.problem
    prices, seconds = part.prices(task.expired), 0.0
    for run in count():
        seconds = next_run_seconds(problem, seconds, task.board.seconds_for(part))
        view = (problem.mirrored(), prices[::-1]) if run % 2 != mirrored else (problem, prices)
        outlook = Outlook(view[0], part.targets, view[1], Taste.varied(task.rng, problem), task.rng)
        if sketch := beam_sketch(outlook, Pace(problem, seconds, task.expired)):
            task.offer(sketch)
        yield


def prove(task: Task) -> Iterator[None]:
    """Have CP-SAT find a first layout or a better one, or prove that there is none."""
    part, seconds, found = task.part, 0.5, None
    while True:
        best = part.layout
        problem = part.problem if best else part.problem.minimums()
        is_wide = best and len(problem) <= 60 and problem.b.mean() > 50
        formulation = Formulation.PAIRS if is_wide else Formulation.ROWS
        model = ConstraintModel(problem, formulation, task.expired)
        # With rounded weights, the model's own last find may be the harder one to beat.
        for layout in best, found:
            if best and layout:
                model.must_beat(layout)
        slice_over = within(seconds, task.expired)
        outcome = model.solve(
            int(task.rng.integers(2**31)),
            lambda best=best, over=slice_over: over() or bool(part.layout and not best),
            found=part.offer,
        )
        if outcome.layout:
            found = outcome.layout
            part.offer(found)
            task.offer(found)
        if best and outcome.exhaustive:
            part.lower_bound_to(part.value, outcome.tolerance)
        elif best and outcome.bound is not None:
            part.lower_bound_to(outcome.bound)
        elif outcome.exhaustive and not outcome.layout:
            task.refute(np.flatnonzero(problem.a))
        if slice_over():
            seconds *= 4
        yield

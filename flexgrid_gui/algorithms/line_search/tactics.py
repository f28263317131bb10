"""The ways to improve a part. Each is a generator that pauses after every piece of work."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import count

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, within
from flexgrid_gui.algorithms.line_search.beam import Pace, beam_sketch, can_finish, next_run_seconds
from flexgrid_gui.algorithms.line_search.beam_costs import BeamCosts
from flexgrid_gui.algorithms.line_search.cp_sat_model import ConstraintModel
from flexgrid_gui.algorithms.line_search.minimums import ask_cp_sat, fit
from flexgrid_gui.algorithms.line_search.packer import Packer, Unpackable, can_pack
from flexgrid_gui.algorithms.line_search.problem import Blocks
from flexgrid_gui.algorithms.line_search.sizing import polish
from flexgrid_gui.algorithms.line_search.state import Part, SearchState
from flexgrid_gui.algorithms.line_search.targets import flow_widths
from flexgrid_gui.model.instance import IntArray

# CP-SAT is restarted now and then, to be told of what the other thread has found.
_FIRST_SLICE_SECONDS = 0.5


@dataclass(frozen=True)
class Task:
    """What a tactic works with. `thread_expired` is the clock of the thread that runs it."""

    state: SearchState
    part: Part
    rng: np.random.Generator
    thread_expired: Expired

    def expired(self) -> bool:
        return not self.part.is_open or self.thread_expired()

    def seed(self) -> int:
        return int(self.rng.integers(2**31))

    def any_widths(self) -> IntArray:
        return self.rng.integers(self.part.problem.a, self.part.problem.b + 1)

    def refute(self, lightpaths: IntArray) -> None:
        self.state.conflict = self.part.members[lightpaths]

    def offer(self, sketch: Blocks) -> None:
        self.part.offer(polish(self.part.problem, sketch, self.expired))


def polish_layout(task: Task) -> Iterator[None]:
    if task.part.layout:
        task.offer(task.part.layout)
    yield


def pack_minimums(task: Task) -> Iterator[None]:
    """Find any layout at all, or a proof that there is none."""
    part, problem = task.part, task.part.problem
    if part.layout or not can_pack(problem):
        return
    packer = Packer(problem, problem.a, task.rng)
    while not part.layout:
        outcome = packer.attempt(task.expired, part.old)
        if isinstance(outcome, Unpackable):
            # The ring may still have room for them.
            stuck, patience = outcome.lightpaths, within(_FIRST_SLICE_SECONDS, task.expired)
            if not problem.ring or isinstance(fit(problem.take(stuck), patience), Unpackable):
                task.refute(stuck)
            return
        if outcome:
            part.offer(outcome)
            task.offer(outcome)
        yield


def pack_targets(task: Task) -> Iterator[None]:
    """Pack the flow's own widths, which proves optimality. Ties in the flow give other widths."""
    part, problem = task.part, task.part.problem
    widths, near, hopeless = part.targets, part.old and (part.layout or part.old), set()
    for round_number in count():
        if widths.tobytes() not in hopeless:
            packer = Packer(problem, widths, task.rng)
            outcome = yield from _attempts(task, packer, 4 + 4 * (round_number % 8), near)
            if isinstance(outcome, Blocks):
                part.offer(outcome)
            elif outcome:
                hopeless.add(widths.tobytes())
        yield
        widths, near = flow_widths(problem, task.any_widths()), None


def pack_with_headroom(task: Task) -> Iterator[None]:
    """Pack the best widths that leave some colors free, then let them grow into those colors.

    The headroom shrinks after a success and grows after a failure.
    """
    part, problem = task.part, task.part.problem
    headroom = problem.W * min(0.1, 0.5 * (1 - part.value / max(1, part.bound)))
    while True:
        widths = flow_widths(problem, task.any_widths(), 1 + int(headroom))
        outcome = yield from _attempts(task, Packer(problem, widths, task.rng), 3)
        if isinstance(outcome, Blocks):
            task.offer(outcome)
            headroom *= 0.6
        else:
            headroom = min(problem.W, 1.4 * headroom + 0.3)
        yield


def _attempts(
    task: Task, packer: Packer, most: int, near: Blocks | None = None
) -> Generator[None, None, Blocks | Unpackable | None]:
    for _ in range(most):
        if outcome := packer.attempt(task.expired, near):
            return outcome
        yield
    return None


def run_beams(task: Task, mirrored: bool = False) -> Iterator[None]:
    """Beam searches that each take longer than the last, from either end in turn."""
    part, problem = task.part, task.part.problem
    if not can_finish(problem, task.state.remaining()):
        return
    prices, seconds = part.prices(task.expired), 0.0
    for run in count():
        seconds = next_run_seconds(problem, seconds, task.state.seconds_for(part))
        view = (problem.mirrored(), prices[::-1]) if run % 2 != mirrored else (problem, prices)
        costs = BeamCosts(view[0], part.targets, view[1], task.rng)
        if sketch := beam_sketch(costs, Pace(problem, seconds, task.expired)):
            task.offer(sketch)
        yield


def decide(task: Task) -> Iterator[None]:
    """Have CP-SAT find any layout at all, or prove that there is none."""
    part, seconds = task.part, _FIRST_SLICE_SECONDS

    def is_over() -> bool:
        return part.layout is not None or task.expired()

    while not is_over():
        outcome = ask_cp_sat(part.problem, task.seed(), within(seconds, is_over))
        if isinstance(outcome, Unpackable):
            task.refute(outcome.lightpaths)
            return
        if outcome:
            part.offer(outcome)
            task.offer(outcome)
        seconds *= 4
        yield


def prove(task: Task) -> Iterator[None]:
    """Have CP-SAT find a better layout, or prove that there is none."""
    part, problem, seconds = task.part, task.part.problem, _FIRST_SLICE_SECONDS
    if not part.layout:
        yield from decide(task)
    found = None
    while part.layout:
        model = ConstraintModel(problem, task.expired)
        # With rounded weights, the model's own last find may be the harder one to beat.
        for layout in filter(None, (part.layout, found)):
            model.must_beat(layout)
        slice_over = within(seconds, task.expired)
        outcome = model.solve(task.seed(), slice_over, found=part.offer)
        if outcome.layout:
            found = outcome.layout
            task.offer(found)
        if outcome.exhaustive:
            part.lower_bound_to(part.value, outcome.tolerance)
        elif outcome.bound is not None:
            part.lower_bound_to(outcome.bound)
        if slice_over():
            seconds *= model.slice_growth
        yield

"""The ways to improve a part. Each is a generator that pauses after every piece of work."""

import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from flexgrid_gui.algorithms.compiling import can_anneal
from flexgrid_gui.algorithms.interrupting import Expired, never, within
from flexgrid_gui.algorithms.line_search.beam import (
    Pace,
    beam_obstacle,
    beam_sketch,
    next_run_seconds,
)
from flexgrid_gui.algorithms.line_search.beam_costs import BeamCosts, Trouble
from flexgrid_gui.algorithms.line_search.cp_sat_model import ConstraintModel
from flexgrid_gui.algorithms.line_search.minimums import Heuristic, ask_cp_sat, fit
from flexgrid_gui.algorithms.line_search.packer import Packer, Unpackable, can_pack
from flexgrid_gui.algorithms.line_search.problem import Blocks
from flexgrid_gui.algorithms.line_search.sizing import polish
from flexgrid_gui.algorithms.line_search.state import Part, SearchState
from flexgrid_gui.algorithms.line_search.targets import flow_is_quick, flow_widths, widths_leaving
from flexgrid_gui.model.instance import IntArray

# CP-SAT is restarted now and then, to be told of what the other thread has found.
_FIRST_SLICE_SECONDS = 0.5
_MOST_TIGHT_ON_TWO_THREADS = 500
# Loading the annealing's moves takes most of a second, which a quick proof must not wait for.
_OFTEN_PROVED, _SECONDS_FOR_PROOFS = 200, 0.5
_LEAST_SECONDS_TO_ANNEAL, _WAIT_SECONDS = 0.5, 0.005
# A run ends at this share of its heat. Beyond so many seconds a lightpath, more runs do more.
_COOLING, _LONGEST_RUN = 0.1, 0.025
_LEAST_LOSS = 0.02


@dataclass(frozen=True)
class Task:
    """What a tactic works with. `thread_expired` is the clock of the thread that runs it."""

    state: SearchState
    part: Part
    rng: np.random.Generator
    thread_expired: Expired

    def expired(self) -> bool:
        return not self.part.is_open or self.thread_expired()

    def needs_no_layout(self) -> bool:
        return self.part.layout is not None or self.expired()

    def seed(self) -> int:
        return int(self.rng.integers(2**31))

    def any_widths(self) -> IntArray:
        return self.rng.integers(self.part.problem.a, self.part.problem.b + 1)

    def refute(self, lightpaths: IntArray) -> None:
        self.state.conflict = self.part.members[lightpaths]

    def offer(self, sketch: Blocks) -> None:
        self.part.offer(polish(self.part.problem, sketch, self.expired), sketch)


def polish_layout(task: Task) -> Iterator[None]:
    if layout := task.part.layout:
        task.part.offer(polish(task.part.problem, layout, task.expired), task.part.sketch)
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


def guess_minimums(task: Task, heuristic: Heuristic) -> Iterator[None]:
    """Find any layout at all, by a method that proves nothing when it fails."""
    part = task.part
    if part.layout:
        return
    for layout in heuristic(part.problem, task.rng, task.needs_no_layout):
        if layout:
            part.offer(layout)
            task.offer(layout)
        yield
        if part.layout:
            return


def mend_minimums(task: Task) -> Iterator[None]:
    """Find any layout at all by annealing, which is quick to do so where the stacks are low."""
    if not task.part.layout and _can_anneal(task):
        from flexgrid_gui.algorithms.line_search.annealing import annealed_layouts

        yield from guess_minimums(task, annealed_layouts)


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


def run_beams(task: Task, mirrored: bool = False, share: float = 1) -> Iterator[None]:
    """Ever longer beam searches, from either end in turn, for this share of the part's time."""
    part, problem = task.part, task.part.problem
    kept = (1 - share) * task.state.remaining()
    if obstacle := beam_obstacle(problem, task.state.remaining()):
        task.state.obstacle = obstacle
        return
    # Retreats make the steps many and small, and two threads would only fight for the interpreter.
    if (is_tight := part.is_tight) and mirrored and len(problem) > _MOST_TIGHT_ON_TWO_THREADS:
        return
    prices = part.prices(task.expired)
    views = [
        (view, view_prices, Trouble(view, is_tight))
        for view, view_prices in ((problem, prices), (problem.mirrored(), prices[::-1]))
    ]
    seconds, effort = 0.0, 3.0 if is_tight else 1.0
    for run in count(mirrored):
        available = task.state.seconds_for(part, kept)
        if kept and available < seconds / 2:
            return
        if obstacle := beam_obstacle(problem, available):
            task.state.obstacle = obstacle
            return
        seconds = next_run_seconds(problem, seconds, available, effort)
        # What is learned about tight minimums holds for one direction only.
        view, view_prices, trouble = views[mirrored if effort > 2 else run % 2]
        targets = part.targets
        if trouble.reserve.any() and flow_is_quick(problem):
            targets = widths_leaving(view, trouble.reserve)
        costs = BeamCosts(view, targets, view_prices, trouble, task.rng)
        pace = Pace(problem, seconds, task.expired, effort)
        if sketch := beam_sketch(costs, pace):
            task.offer(sketch)
        trouble.fade()
        effort = pace.effort
        yield


def beam_then_anneal(task: Task, share: float, mirrored: bool = False) -> Iterator[None]:
    """Beams for a share of the time, and on for as long as the annealing is not to be had."""
    is_overdue = within(_SECONDS_FOR_PROOFS * (len(task.part.problem) <= _OFTEN_PROVED), never)
    if share:
        yield from run_beams(task, mirrored, share)
    beams = run_beams(task, mirrored)
    while not (is_overdue() and _can_anneal(task)):
        if next(beams, True):
            return
        yield
    while not task.part.layout:
        time.sleep(_WAIT_SECONDS)
        yield
    yield from anneal(task)
    yield from beams


def _can_anneal(task: Task) -> bool:
    return task.state.remaining() > _LEAST_SECONDS_TO_ANNEAL and can_anneal(task.expired)


def anneal(task: Task) -> Iterator[None]:
    """Ever longer runs from hot to cold, each from the best layout so far."""
    from flexgrid_gui.algorithms.line_search.annealing import LineAnnealer

    part, problem, seconds = task.part, task.part.problem, 0.0
    flat, longest = replace(problem, ring=False), _LONGEST_RUN * len(problem)
    while (start := part.layout) and part.sketch:
        if problem.ring and not (start := polish(flat, part.sketch, task.expired)):
            return
        annealer = LineAnnealer(flat, start, part.prices(task.expired), task.rng)
        seconds = next_run_seconds(problem, seconds, task.state.seconds_for(part))
        seconds = min(seconds, longest)
        best = problem.value(start.width)
        # The longest runs can afford to melt even a layout that is nearly the best.
        least = (seconds == longest) * _LEAST_LOSS * task.rng.random() * part.bound
        loss = max(part.bound - best, least) / max(1, int(np.count_nonzero(start.width)))
        # The heat is a few times what a block loses, if there is time to set again after it.
        heat = loss * min(float(task.rng.uniform(2, 8)), 0.3 + 1000 * seconds / len(problem))
        began, found = time.perf_counter(), None
        while (done := (time.perf_counter() - began) / max(seconds, 0.01)) < 1:
            layout = annealer.advance(heat * _COOLING ** (done + 8 * max(0, done - 0.9)))
            if layout and (value := problem.value(layout.width)) > best:
                best, found = value, layout
                part.offer(found)
            yield
        if found:
            task.offer(found)


def decide(task: Task) -> Iterator[None]:
    """Have CP-SAT find any layout at all, or prove that there is none."""
    part, seconds = task.part, _FIRST_SLICE_SECONDS
    while not task.needs_no_layout():
        outcome = ask_cp_sat(part.problem, task.seed(), within(seconds, task.needs_no_layout))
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

"""Who does what, and when: the opening, then two threads that share their time among tactics."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from heapq import heappop, heapreplace
from threading import Event

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, OutOfTimeError
from flexgrid_gui.algorithms.line_search import tactics
from flexgrid_gui.algorithms.line_search.greedy import greedy_sketch
from flexgrid_gui.algorithms.line_search.minimums import (
    MOST_PACKED_FIRST,
    beam_layouts,
    first_fit_layouts,
)
from flexgrid_gui.algorithms.line_search.packer import can_pack
from flexgrid_gui.algorithms.line_search.previous_answer import with_newcomers
from flexgrid_gui.algorithms.line_search.problem import Blocks
from flexgrid_gui.algorithms.line_search.sizing import LARGEST_PROGRAM, resize, squeeze
from flexgrid_gui.algorithms.line_search.state import Part, SearchState
from flexgrid_gui.algorithms.line_search.tactics import Task

# Tactics, each with its share of the time that a thread spends on a part.
Plan = list[tuple[Callable[[Task], Iterator[None]], float]]

# Packing the flow's widths usually succeeds on a small part, and at times on a medium one.
_SMALL, _MEDIUM = 80, 200
# With about this many lightpaths on an edge, CP-SAT is of use on larger parts too.
_LOW_LOAD = 15
# Blocks on an edge. Annealing beats the beam in low stacks, and adds a little in taller ones.
_LOW_STACK, _TALL_STACK, _MOST_ANNEALED = 20, 100, 20_000
_QUICK_STEPS = 12
_POLL_SECONDS = 0.005
_PATIENCE_SECONDS = 0.25
# A repair of the previous answer that reaches this share of the bound is not second-guessed.
_GOOD_REPAIR = 0.9


def search_briefly(state: SearchState, seed: int) -> None:
    """Settle what is easy, with no thread and no CP-SAT. The same seed gives the same result."""
    with suppress(OutOfTimeError):
        _open(state)
        _try_quick_proofs(state, np.random.default_rng(abs(seed)))


def search(state: SearchState, seed: int) -> None:
    """Improve the state until it is settled or time is up."""
    search_briefly(state, seed)
    if state.is_settled or state.tick():
        return
    own_rng, helper_rng = np.random.default_rng(abs(seed)).spawn(2)
    finished, pool = Event(), ThreadPoolExecutor(1)
    helper = pool.submit(_work, state, _helper_plan, helper_rng, finished.is_set)
    try:
        _work(state, _own_plan, own_rng, state.tick)
        while not (state.is_settled or state.tick() or wait([helper], _POLL_SECONDS).done):
            pass
    finally:
        finished.set()
        _dismiss(pool, helper)


def _dismiss(pool: ThreadPoolExecutor, helper: Future[None]) -> None:
    """A helper that is still importing CP-SAT is not waited for. It ends right after that."""
    is_done = bool(wait([helper], _PATIENCE_SECONDS).done)
    pool.shutdown(wait=is_done)
    if is_done:
        helper.result()


def _open(state: SearchState) -> None:
    thorough = sum(len(part.problem) for part in state.parts) <= LARGEST_PROGRAM
    for number, part in enumerate(state.parts):
        if number > 1 and state.out_of_time():
            raise OutOfTimeError
        part.aim(state.out_of_time)
        open_part(part, thorough, state.out_of_time)
    state.report()
    for bundle in state.parts[:]:
        if state.out_of_time():
            raise OutOfTimeError
        state.split(bundle)


def _try_quick_proofs(state: SearchState, rng: np.random.Generator) -> None:
    is_large = sum(len(part.problem) for part in state.parts) > LARGEST_PROGRAM
    for part in state.parts:
        task = Task(state, part, rng, state.tick)
        if is_large and len(part.problem) > _SMALL:
            continue
        if len(part.problem) > MOST_PACKED_FIRST:
            # Fixed widths are mostly a planner's buffers, and elastic ones a network's traffic.
            is_elastic = part.problem.w.any()
            next(tactics.guess_minimums(task, beam_layouts if is_elastic else first_fit_layouts), 0)
        steps = [tactics.pack_minimums(task)]
        if len(part.problem) <= _SMALL:
            steps.append(tactics.pack_targets(task))
        for tactic in steps:
            for _ in range(_QUICK_STEPS):
                if not task.expired():
                    next(tactic, None)


def _own_plan(part: Part) -> Plan:
    problem, size = part.problem, len(part.problem)
    plan: Plan = []
    if size > _SMALL and _suits_annealing(part) and part.height <= _LOW_STACK:
        plan.append((tactics.mend_minimums, 10))
    if size > MOST_PACKED_FIRST:
        plan.append((partial(tactics.guess_minimums, heuristic=first_fit_layouts), 1))
        plan.append((partial(tactics.guess_minimums, heuristic=beam_layouts), 5))
    plan.append((tactics.pack_minimums, 10))
    if not problem.w.any():
        return plan
    plan.append((tactics.polish_layout, 1))
    if size <= _MEDIUM:
        plan.append((tactics.pack_with_headroom, 1))
        plan.append((tactics.pack_targets, 2 if size <= _SMALL else 1))
    return [*plan, (_wide_search(part, is_helper=False), 4)]


def _helper_plan(part: Part) -> Plan:
    """Work that mostly runs outside the interpreter, so that both threads advance at once."""
    problem, size = part.problem, len(part.problem)
    plan: Plan = [(_wide_search(part, is_helper=True), 1)]
    if size > LARGEST_PROGRAM:
        return plan if problem.w.any() and _suits_annealing(part) else []
    is_sparse = problem.table_size <= _LOW_LOAD * problem.edge_count
    if size <= _SMALL or not problem.w.any() or (is_sparse and size <= _MEDIUM):
        return [(tactics.prove, 1)]
    return [(tactics.prove, 0.2) if is_sparse else (tactics.decide, 10), *plan]


def _wide_search(part: Part, is_helper: bool) -> Callable[[Task], Iterator[None]]:
    """Beams and then annealing, each for as long as it pays on such a part."""
    if not _suits_annealing(part):
        return partial(tactics.run_beams, mirrored=is_helper)
    if part.height <= _LOW_STACK / 2:
        share = 0.0
    elif len(part.problem) <= _MEDIUM:
        share = 0 if is_helper else 0.15
    else:
        share = 0.45 if part.height <= _LOW_STACK else 0.8
    return partial(tactics.beam_then_anneal, share=share, mirrored=is_helper)


def _suits_annealing(part: Part) -> bool:
    """The taller the stacks, the more blocks each move has to shift."""
    size, problem = len(part.problem), part.problem
    if size > _MOST_ANNEALED or not can_pack(problem):
        return False
    return part.height <= (_TALL_STACK if size <= LARGEST_PROGRAM else _LOW_STACK)


def _work(
    state: SearchState, plan: Callable[[Part], Plan], rng: np.random.Generator, expired: Expired
) -> None:
    """Again and again, give a step to the tactic that is furthest behind its share of the time."""
    queue: list[tuple[float, int, float, Part, Iterator[None]]] = []
    for part in sorted(state.parts, key=lambda part: part.layout is not None):
        if expired():
            return
        if part.is_open:
            task = Task(state, part, rng, expired)
            for tactic, share in plan(part):
                queue.append((0.0, len(queue), share * len(part.problem), part, tactic(task)))
    while queue and not expired():
        spent, number, share, part, steps = queue[0]
        began = time.perf_counter()
        try:
            is_done = not part.is_open or next(steps, True)
        except OutOfTimeError:
            is_done = True
        if is_done:
            heappop(queue)
        else:
            spent += (time.perf_counter() - began) / share
            heapreplace(queue, (spent, number, share, part, steps))


def open_part(part: Part, thorough: bool, expired: Expired) -> None:
    """Try a few sketches. `thorough` affords the best widths for each, not just good ones."""
    problem = part.problem
    for sketch, near in _sketches(part, expired):
        if thorough:
            part.offer(resize(problem, sketch, near), sketch)
        else:
            part.offer(squeeze(problem, sketch, expired))


def _sketches(part: Part, expired: Expired) -> Iterator[tuple[Blocks, Blocks | None]]:
    problem = part.problem
    if part.old and part.is_open and (sketch := with_newcomers(problem, part.old, part.targets)):
        yield sketch, sketch
    if part.value < _GOOD_REPAIR * part.bound or (part.is_open and not part.old):
        density = np.maximum(problem.w, 1) / (problem.t - problem.s)
        yield greedy_sketch(problem, part.targets, part.targets * density**0.3, expired), None
    if not part.layout:
        yield greedy_sketch(problem, problem.a, problem.a, expired), None

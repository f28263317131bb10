"""Who does what, and when: the opening, then two threads that share their time among tactics."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from heapq import heappop, heapreplace
from threading import Event

import numpy as np

from flexgrid_gui.algorithms.clock import Expired, OutOfTimeError
from flexgrid_gui.algorithms.search import tactics
from flexgrid_gui.algorithms.search.board import Board
from flexgrid_gui.algorithms.search.opening import open_part
from flexgrid_gui.algorithms.search.packer import can_pack
from flexgrid_gui.algorithms.search.part import Part
from flexgrid_gui.algorithms.search.stacking import LARGEST_PROGRAM
from flexgrid_gui.algorithms.search.tactics import Task
from flexgrid_gui.algorithms.search.targets import flow_is_quick

# Tactics, each with its share of the time that a thread spends on a part.
Plan = list[tuple[Callable[[Task], Iterator[None]], float]]

# Packing the flow's widths usually succeeds on a small part, and at times on a medium one.
_SMALL, _MEDIUM = 80, 200
# With about this many lightpaths on an edge, CP-SAT is of use on larger parts too.
_LOW_LOAD = 15
_QUICK_STEPS = 12
_POLL_SECONDS = 0.005
_PATIENCE_SECONDS = 0.25


def search_briefly(board: Board, seed: int) -> None:
    """Settle what is easy, with no thread and no CP-SAT. The same seed gives the same result."""
    with suppress(OutOfTimeError):
        _open(board)
        _try_quick_proofs(board, np.random.default_rng(abs(seed)))


def search(board: Board, seed: int) -> None:
    """Improve the board until it is settled or time is up."""
    search_briefly(board, seed)
    if board.is_settled or board.tick():
        return
    own_rng, helper_rng = np.random.default_rng(abs(seed)).spawn(2)
    finished, pool = Event(), ThreadPoolExecutor(1)
    helper = pool.submit(_work, board, _helper_plan, helper_rng, finished.is_set)
    try:
        _work(board, _own_plan, own_rng, board.tick)
        while not (board.is_settled or board.tick() or wait([helper], _POLL_SECONDS).done):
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


def _open(board: Board) -> None:
    thorough = sum(len(part.problem) for part in board.parts) <= LARGEST_PROGRAM
    for number, part in enumerate(board.parts):
        if number > 1 and board.out_of_time():
            raise OutOfTimeError
        part.aim(board.out_of_time)
        open_part(part, thorough, board.out_of_time)
    board.report()
    for bundle in board.parts[:]:
        if board.out_of_time():
            raise OutOfTimeError
        board.split(bundle)


def _try_quick_proofs(board: Board, rng: np.random.Generator) -> None:
    for part in board.parts:
        task = Task(board, part, rng, board.tick)
        steps = [tactics.pack_minimums(task)] if len(part.problem) <= LARGEST_PROGRAM else []
        if len(part.problem) <= _SMALL:
            steps.append(tactics.pack_targets(task))
        for tactic in steps:
            for _ in range(_QUICK_STEPS):
                if not task.expired():
                    next(tactic, None)


def _own_plan(part: Part) -> Plan:
    problem, size = part.problem, len(part.problem)
    plan: Plan = [(tactics.pack_minimums, 10)]
    if not problem.w.any():
        return plan
    plan.append((tactics.polish_layout, 1))
    # Only tight minimums spoil the opening so much, and they are what the packer is good at.
    if part.value < 0.9 * part.bound and can_pack(problem) and flow_is_quick(problem):
        plan.append((tactics.pack_with_headroom, 2))
    elif size <= _MEDIUM:
        plan.append((tactics.pack_with_headroom, 1))
    if size <= _MEDIUM:
        plan.append((tactics.pack_targets, 2 if size <= _SMALL else 1))
    return [*plan, (tactics.run_beams, 1)]


def _helper_plan(part: Part) -> Plan:
    """Work that mostly runs outside the interpreter, so that both threads advance at once."""
    problem, size = part.problem, len(part.problem)
    if size > LARGEST_PROGRAM:
        return []
    is_sparse = problem.table_size <= _LOW_LOAD * problem.edge_count
    if size <= _SMALL or is_sparse or not problem.w.any():
        return [(tactics.prove, 1)]
    return [(tactics.decide, 10), (partial(tactics.run_beams, mirrored=True), 1)]


def _work(
    board: Board, plan: Callable[[Part], Plan], rng: np.random.Generator, expired: Expired
) -> None:
    """Again and again, give a step to the tactic that is furthest behind its share of the time."""
    queue: list[tuple[float, int, float, Part, Iterator[None]]] = []
    for part in board.parts:
        if expired():
            return
        if part.is_open:
            task = Task(board, part, rng, expired)
            for tactic, share in plan(part):
                queue.append((0.0, len(queue), share * len(part.problem), part, tactic(task)))
    while queue and not expired():
        spent, number, share, part, steps = queue[0]
        began = time.monotonic()
        try:
            is_done = not part.is_open or next(steps, True)
        except OutOfTimeError:
            is_done = True
        if is_done:
            heappop(queue)
        else:
            spent += (time.monotonic() - began) / share
            heapreplace(queue, (spent, number, share, part, steps))

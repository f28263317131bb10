"""A flow that is too long to wait for runs in a child process, and can be cut short."""

import sys
import time

import psutil
import pytest

from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.compact_flow import QUICK_FLOW, relax
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath

COUNT = 5_000
LONG = Instance(3, [Lightpath(f"P{s}", s, s + 2, 0, 2, 1 + s % 3) for s in range(1, COUNT + 1)])
NOTHING = ((),) * COUNT


def test_the_child_finds_the_same_optimum():
    assert COUNT * (COUNT - 1) > QUICK_FLOW
    job = Job(LONG, Model.NON_CONTIGUOUS, Settings(time_limit=600))
    result = run(find_algorithm("best"), job)
    assert (result.status, result.profit) == (Status.OPTIMAL, relax(LONG).profit)


@pytest.mark.parametrize("name", ["best", "flow", "proper-to-circular", "proper-four-thirds"])
def test_stop_ends_the_child_and_claims_nothing(name):
    algorithm, before = find_algorithm(name), set(psutil.Process().children())
    result = run(algorithm, Job(LONG, algorithm.models[0], stop_requested=lambda: True))
    assert result.status is Status.UNKNOWN
    assert set(psutil.Process().children()) <= before


def test_a_valid_start_survives_with_a_bound_that_is_still_true():
    job = Job(LONG, Model.NON_CONTIGUOUS, start=NOTHING, stop_requested=lambda: True)
    result = run(find_algorithm("best"), job)
    assert (result.status, result.coloring) == (Status.FEASIBLE, NOTHING)
    assert result.bound >= relax(LONG).profit


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can end it at once")
def test_a_child_that_is_inside_a_solver_ends_with_its_parent():
    program = (
        "from functools import partial; from flexgrid_gui.algorithms.interrupting import *;"
        " in_child(partial(sum, range(10**12)), never)"  # It never lets another thread run.
    )
    with psutil.Popen([sys.executable, "-c", program]) as parent:
        while not (children := parent.children()) or sum(children[0].cpu_times()[:2]) < 1:
            time.sleep(0.05)
        parent.kill()
    deadline = time.monotonic() + 20
    while (alive := is_running(children[0])) and time.monotonic() < deadline:
        time.sleep(0.05)
    if alive:
        children[0].kill()
    assert not alive


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False

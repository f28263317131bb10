"""A long flow is solved in stretches or in a child process, and can be cut short."""

import sys
import time

import numpy as np
import psutil
import pytest

from flexgrid_gui.algorithms import compact_flow as flows
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.compact_flow import QUICK_FLOW, relax
from flexgrid_gui.algorithms.interrupting import never
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.instance import Columns, Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.benchmarks.lines import line

COUNT = 5_000
LONG = Instance(3, [Lightpath(f"P{s}", s, s + 2, 0, 2, 1 + s % 3) for s in range(1, COUNT + 1)])
# One long lightpath ties all stretches together.
TIED = LONG.with_lightpaths([*LONG.lightpaths, Lightpath("All", 1, COUNT, 0, 1, 9_000)])
NOTHING = ((),) * COUNT


def test_the_child_finds_the_same_optimum():
    assert COUNT * (COUNT - 1) > QUICK_FLOW
    job = Job(TIED, Model.NON_CONTIGUOUS, Settings(time_limit=600))
    result = run(find_algorithm("best"), job)
    assert (result.status, result.profit) == (Status.OPTIMAL, relax(TIED).profit)


def test_stretches_are_believed_only_when_they_are_the_optimum():
    verdicts = set()
    for seed in range(60):
        instance = line(120, 50, 4, 12, (1, 6), 0.5, seed)
        s, t, a, b = instance.columns
        arcs = Columns(*flows.fullest_edges(s, t), a, b)
        weights = np.array([int(path.w) for path in instance.lightpaths])
        widths = flows._stretch_by_stretch(arcs, weights, 12, 4 + seed % 8, never)
        coloring = flows.hand_out_colors(instance, widths.tolist())
        report = check_coloring(instance, coloring, Model.NON_CONTIGUOUS)
        is_best = report.profit == relax(instance).profit
        assert report.valid
        assert flows._is_cheapest(arcs, weights, 12, widths) == is_best
        verdicts.add(is_best)
    assert verdicts == {True, False}


@pytest.mark.parametrize("spans", [1, 14])
def test_a_flow_in_stretches_equals_the_whole_one(monkeypatch, spans):
    instances = [line(3_000, 1_000, 6, 24, (1, 9), 0.6, seed) for seed in range(4)]
    whole = [relax(instance).profit for instance in instances]
    monkeypatch.setattr(flows, "QUICK_FLOW", 500_000)
    monkeypatch.setattr(flows, "_ARCS_PER_STRETCH", 1)
    monkeypatch.setattr(flows, "_STRETCH_IN_SPANS", spans)
    assert [relax(instance).profit for instance in instances] == whole


@pytest.mark.parametrize("name", ["best", "flow", "proper-to-circular", "proper-four-thirds"])
def test_stop_ends_the_child_and_claims_nothing(name):
    algorithm, before = find_algorithm(name), set(psutil.Process().children())
    for instance in (LONG, TIED) if "proper" not in name else (LONG,):
        result = run(algorithm, Job(instance, algorithm.models[0], stop_requested=lambda: True))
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

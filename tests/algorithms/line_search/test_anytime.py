"""Progress, Stop and the time limit. These count answers and polls, never seconds."""

import threading
from itertools import count

import pytest

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.line_search import tactics
from flexgrid_gui.algorithms.textbook.cp_sat import CP_SAT
from flexgrid_gui.model.instance import Model
from tests.algorithms.line_search.helpers import RUNS, crowded, known, solve
from tests.benchmarks.traffic import traffic


def stop_after(polls):
    counter = count()
    return lambda: next(counter) >= polls


@pytest.fixture(autouse=True)
def no_thread_stays():
    before = set(threading.enumerate())
    yield
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


@pytest.mark.parametrize("model", RUNS)
def test_answers_improve_and_stop_keeps_the_best(model):
    instance, optimum = known("traffic-400-by-length")
    seen = []
    result = solve(instance, model, seen=seen, stop_requested=lambda: len(seen) >= 2)
    assert [step.status for step in seen[:2]] == [Status.FEASIBLE] * 2
    assert result.bound == seen[0].bound == optimum[Model.NON_CONTIGUOUS]
    assert 93 * result.bound <= 100 * seen[0].profit < 100 * seen[1].profit
    assert result.status is Status.FEASIBLE
    assert result.profit >= seen[-1].profit
    assert "stopped" in result.reason


def test_cp_sat_reports_and_stops():
    seen = []
    instance, _ = known("traffic-60-flat")
    result = solve(instance, algorithm=CP_SAT, seen=seen, stop_requested=lambda: bool(seen))
    assert result.status is Status.FEASIBLE
    assert result.profit >= seen[0].profit


def test_cp_sat_stops_while_it_builds_its_model():
    result = solve(traffic(1_000, 0), algorithm=CP_SAT, stop_requested=stop_after(3))
    assert result.status is Status.UNKNOWN


def test_no_time_at_all_still_gives_an_answer_when_that_is_easy():
    result = solve(known("traffic-150-flat")[0], seconds=0)
    assert result.status is Status.FEASIBLE
    assert "ran out of time" in result.reason


@pytest.mark.parametrize("algorithm", [BEST, CP_SAT], ids=lambda algorithm: algorithm.name)
def test_out_of_time_is_unknown_and_never_infeasible(algorithm):
    instance = crowded(1, W=12, nodes=20, widest=5, longest=5)
    assert solve(instance, algorithm=algorithm, seconds=0).status is Status.UNKNOWN
    assert solve(instance).status is Status.OPTIMAL


def test_stop_at_any_moment_of_a_large_search_leaves_a_true_answer():
    instance = traffic(10_000, 1)
    results = [solve(instance, stop_requested=stop_after(polls)) for polls in (0, 4, 30)]
    assert [result.status for result in results] == [Status.UNKNOWN] * 2 + [Status.FEASIBLE]
    assert results[-1].profit >= results[-1].bound * 9 / 10


def test_an_interrupt_leaves_no_thread_behind():
    answers = count()

    def interrupt(answer):
        if next(answers):
            raise KeyboardInterrupt

    instance, _ = known("traffic-400-flat")
    with pytest.raises(KeyboardInterrupt):
        BEST.run(Job(instance, Model.CONTIGUOUS, Settings(time_limit=120), improved=interrupt))


def test_a_fault_in_the_second_thread_is_not_swallowed(monkeypatch):
    failed = threading.Event()

    def broken(task):
        failed.set()
        raise ZeroDivisionError

    monkeypatch.setattr(tactics, "prove", broken)
    with pytest.raises(ZeroDivisionError):
        solve(known("all-three-models-differ")[0], stop_requested=failed.is_set)

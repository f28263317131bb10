"""Tight minimums, very large parts and a coarse clock."""

from itertools import count
from random import Random

import numpy as np
import pytest

from flexgrid_gui.algorithms.compact_flow import relax
from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.algorithms.line_search import beam, packer
from flexgrid_gui.algorithms.line_search.beam_costs import BeamCosts, Trouble
from flexgrid_gui.algorithms.line_search.greedy import first_fit_sketch
from flexgrid_gui.algorithms.line_search.minimums import beam_layouts
from flexgrid_gui.algorithms.line_search.sizing import resize
from flexgrid_gui.algorithms.line_search.targets import estimate_flow, widths_leaving
from tests.algorithms.line_search.helpers import (
    crowded,
    instance_of,
    never,
    problem_of,
    profit_if_valid,
    solve,
)
from tests.benchmarks.lines import cut_rectangle, line
from tests.benchmarks.traffic import traffic


@pytest.mark.parametrize("seed", [1, 2])
def test_the_opening_places_tight_minimums(seed):
    instance, seen = line(1_000, 100, 15, 384, (4, 24), 0.95, seed), []
    layout = next(beam_layouts(problem_of(instance), np.random.default_rng(0), never))
    assert profit_if_valid(instance, layout)
    assert solve(instance, seen=seen, stop_requested=lambda: bool(seen)).status is Status.FEASIBLE


def test_a_beam_retreats_from_tight_minimums_and_still_comes_near_the_bound():
    instance = line(400, 40, 12, 384, (4, 24), 0.97, 1)
    problem, placed = problem_of(instance), []
    trouble, (_, prices) = Trouble(problem, is_tight=True), estimate_flow(problem, 300, never)
    targets, rng = widths_leaving(problem, trouble.reserve), np.random.default_rng(0)
    costs = BeamCosts(problem, targets, prices, trouble, rng)
    sketch = beam.beam_sketch(costs, lambda n: placed.append(n) or 120 * (len(placed) < 5_000))
    assert placed != sorted(placed)
    assert profit_if_valid(instance, sketch)
    assert 100 * profit_if_valid(instance, resize(problem, sketch)) >= 96 * relax(instance).profit


def test_a_beam_gives_up_on_minimums_that_it_cannot_place():
    problem = problem_of(cut_rectangle(60, 12, 1_000, 0))
    rng = np.random.default_rng(0)
    costs = BeamCosts(problem, problem.a, np.zeros(problem.edge_count), Trouble(problem), rng)
    assert beam.beam_sketch(costs, beam.Pace(problem, 0.001, never)) is None


def test_first_fit_puts_each_block_as_low_as_it_goes():
    for seed in range(40):
        problem = problem_of(crowded(seed, W=12, nodes=12, widest=5, longest=6))
        urgency = np.random.default_rng(seed).random(len(problem))
        first, taken = first_fit_sketch(problem, urgency, never).first, set()
        for i in np.argsort(-urgency):
            edges, size = range(problem.s[i], problem.t[i]), problem.a[i]
            places = ({(e, low + k) for e in edges for k in range(size)} for low in count())
            cells = next(cells for cells in places if not cells & taken)
            assert first[i] == min(color for _, color in cells)
            taken |= cells


def test_fixed_widths_beyond_the_packer_are_searched_until_stopped(monkeypatch):
    monkeypatch.setattr(packer, "_LARGEST_TABLE", 1_000)
    polls = count()
    result = solve(cut_rectangle(3_000, 2_000, 10_000, 2), stop_requested=lambda: next(polls) > 900)
    assert result.status is Status.UNKNOWN
    assert result.reason.startswith("The search was stopped.")


def test_a_memory_trace_beyond_the_packer_is_packed(monkeypatch):
    monkeypatch.setattr(packer, "_LARGEST_TABLE", 1_000)
    rng, rows, load = Random(1), [], np.zeros(2_002, dtype=int)
    for s in range(1, 2_001):
        t, size = min(2_001, s + 1 + int(rng.paretovariate(0.7))), rng.choice([1, 4, 64, 192, 999])
        rows.append((s, t, size, size, 1))
        load[s:t] += size
    assert solve(instance_of(int(1.05 * load.max()), rows)).status is Status.OPTIMAL


def test_a_search_without_an_answer_still_gives_its_bound():
    instance, polls = cut_rectangle(600, 100, 1_000, 1), count()
    result = solve(instance, stop_requested=lambda: next(polls) > 50)
    assert (result.status, result.bound) == (Status.UNKNOWN, relax(instance).profit)


def test_a_search_that_ends_early_says_why():
    rows = [(1, 2 + n % 3, n % 2, 3, 1 + n % 7) for n in range(2_100)]
    rows += [(p.s + 1, p.t + 1, 0, 40 * p.b, p.w) for p in traffic(150, 100).lightpaths]
    result = solve(instance_of(3_000, rows), seconds=3_600)
    assert result.status is Status.FEASIBLE
    assert "over 2,000 lightpaths start together" in result.reason


@pytest.mark.parametrize("tick", [1e-9, 0.0156])
def test_a_beam_keeps_its_pace_on_a_coarse_clock(monkeypatch, tick):
    now, problem = 0.0, problem_of(traffic(10_000, 100))
    monkeypatch.setattr(beam.time, "perf_counter", lambda: now // tick * tick)
    pace = beam.Pace(problem, 4, never)
    for placed in range(len(problem)):
        now += 2e-4 + 3e-6 * pace(placed)
    assert 3.6 < now < 4.1

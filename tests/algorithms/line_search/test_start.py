"""Going on from the previous answer."""

import random

import pytest

from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.model.coloring import arc, merged
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.algorithms.line_search.helpers import instance_of, known, solve
from tests.benchmarks.traffic import traffic
from tests.exhaustive import exhaustive_optimum, small_instance

every_model = pytest.mark.parametrize("model", Model)


def upside_down(coloring, W):
    return tuple(merged((W - 1 - last, W - 1 - first) for first, last in r) for r in coloring)


@every_model
@pytest.mark.parametrize("title", ["traffic-30-flat", "all-three-models-differ"])
def test_an_optimal_start_is_returned_unchanged(model, title):
    instance, _ = known(title)
    start = upside_down(solve(instance, model).coloring, instance.W)
    result = solve(instance, model, start=start, seed=1)
    assert (result.status, result.coloring) == (Status.OPTIMAL, start)


@every_model
def test_colors_that_earn_nothing_are_not_taken_away(model):
    start = (((1, 3),), ((4, 5),))
    instance = instance_of(6, [(1, 4, 0, 3, 0), (2, 3, 0, 2, 1)])
    assert solve(instance, model, start=start).coloring == start


def test_a_valid_start_is_never_made_worse():
    instance, _ = known("traffic-150-by-length")
    seen = []
    good = solve(instance, seen=seen, stop_requested=lambda: len(seen) >= 2)
    assert solve(instance, seconds=0).profit < good.profit
    assert solve(instance, start=good.coloring, seconds=0, seed=1).profit >= good.profit


@every_model
def test_any_start_leads_to_the_optimum(model):
    for seed in range(120):
        instance, rng = small_instance(seed, proper=seed % 4 == 0), random.Random(seed)
        W = instance.W

        def any_runs(rng=rng, W=W):
            stray = merged((c, c) for c in range(-2, W + 2) if rng.random() < 0.4)
            return rng.choice([(), stray, arc(rng.randrange(W), rng.randint(1, W), W)])

        result = solve(instance, model, start=tuple(any_runs() for _ in instance.lightpaths))
        assert result.status in (Status.OPTIMAL, Status.INFEASIBLE), result.reason
        assert result.profit == exhaustive_optimum(instance, model)


@every_model
@pytest.mark.parametrize("span", [(2, 4), (2, 3)], ids=["proper", "nested"])
def test_a_newcomer_that_finds_room_moves_nobody(model, span):
    instance = instance_of(12, [(1, 3, 0, 3, 1), (2, 4, 0, 3, 2), (*span, 1, 3, 1)])
    start = (((8, 10),), ((1, 3),), ())
    result = solve(instance, model, start=start)
    assert (result.profit, result.coloring[:2]) == (12, start[:2])


@every_model
def test_a_clash_is_settled_by_a_small_shift(model):
    instance = instance_of(20, [(1, 4, 4, 4, 1), (2, 3, 4, 4, 1), (3, 5, 2, 2, 1)])
    start = (((10, 13),), ((13, 16),), ((3, 4),))
    result = solve(instance, model, start=start)
    assert result.coloring[2] == start[2]
    assert result.coloring[0] == start[0] or result.coloring[1] == start[1]


@every_model
def test_edits_move_fewer_blocks_than_solving_afresh(model):
    moved = {"from start": 0, "afresh": 0}
    for seed in range(12, 24):
        instance = traffic(20, seed)
        start = upside_down(solve(instance, model).coloring, instance.W)
        p, *others = instance.lightpaths
        edited = instance.with_lightpaths([Lightpath(p.name, p.s, p.t, p.a, p.b + 2, p.w), *others])
        for way, given in ("from start", start), ("afresh", None):
            coloring = solve(edited, model, start=given).coloring
            moved[way] += sum(old != new for old, new in zip(start, coloring, strict=True))
    assert 3 * moved["from start"] < moved["afresh"]

"""The fit heuristics and the fixed grid."""

from itertools import product

import pytest

from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import Job, Order, Settings, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.algorithms.textbook.fits import FITS, best_fit, exact_fit, first_fit, last_fit
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import merged, width
from flexgrid_gui.model.facts import worst_overload
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.exhaustive import exhaustive_optimum, small_instance


def solve(name, instance, model=Model.CONTIGUOUS, **settings):
    return run(find_algorithm(name), Job(instance, model, Settings(**settings)))


def test_each_rule_takes_its_run():
    runs = ((0, 4), (6, 8), (10, 11), (13, 16))
    chosen = [rule(runs, 2, None) for rule in (first_fit, last_fit, best_fit, exact_fit)]
    assert chosen == [0, 15, 10, 10]
    assert [rule(runs[:2], 2, None) for rule in (best_fit, exact_fit)] == [6, 0]


@pytest.mark.parametrize("name", [algorithm.name for algorithm in FITS])
def test_heuristics_claim_no_more_than_is_true(name):
    for seed in range(80):
        instance = small_instance(seed)
        optimum = exhaustive_optimum(instance, Model.CONTIGUOUS)
        result = solve(name, instance, order=list(Order)[seed % 4], seed=seed)
        assert result.status is not Status.ERROR
        assert (result.status is Status.INFEASIBLE) == bool(worst_overload(instance))
        if result.valid:
            assert result.profit <= optimum <= result.bound


@pytest.mark.parametrize(
    ("order", "winner"),
    [(Order.LISTED, 0), (Order.LONGEST, 1), (Order.WIDEST, 2), (Order.MOST_PROFITABLE, 3)],
)
def test_the_order_decides_who_comes_first(order, winner):
    paths = [
        Lightpath("listed", 1, 2, b=2),
        Lightpath("long", 1, 5, b=2),
        Lightpath("wide", 1, 2, b=3),
        Lightpath("rich", 1, 2, b=2, w=9),
    ]
    assert solve("first-fit", Instance(2, paths), order=order).coloring[winner] == ((0, 1),)


def test_minimums_come_before_more():
    paths = [Lightpath("greedy", 1, 2, 0, 4, 9), Lightpath("needy", 1, 2, 1, 1)]
    assert solve("first-fit", Instance(4, paths)).coloring == (((1, 3),), ((0, 0),))


def test_a_blocked_lightpath_is_unknown_not_infeasible():
    spans = [(1, 2), (3, 5), (1, 3), (2, 4)]
    instance = Instance(
        2, [Lightpath(n, *span, 1, 1) for n, span in zip("ABCD", spans, strict=True)]
    )
    result = solve("first-fit", instance)
    assert exhaustive_optimum(instance, Model.CONTIGUOUS) == 4
    assert (result.status, result.culprits) == (Status.UNKNOWN, (3,))
    assert [width(runs) for runs in result.coloring] == [1, 1, 1, 0]
    assert "D was blocked" in result.reason


def best_with_channels(instance, c):
    channels, paths = instance.W // c, instance.lightpaths
    options = [[k for k in range(channels + 1) if k * c >= p.a] for p in paths]
    return max(
        (
            sum(p.w * min(p.b, k * c) for p, k in zip(paths, counts, strict=True))
            for counts in product(*options)
            if all(
                sum(k for p, k in zip(paths, counts, strict=True) if p.s <= edge < p.t) <= channels
                for edge in range(1, instance.node_count)
            )
        ),
        default=None,
    )


@pytest.mark.parametrize("model", Model)
def test_the_fixed_grid_gives_out_whole_channels(model):
    for seed in range(100):
        c, instance = 2 + seed % 2, small_instance(seed)
        instance = instance.with_W(instance.W + 2)
        if worst_overload(instance):
            continue
        result = solve("fixed-grid", instance, model, channel_width=c)
        best = best_with_channels(instance, c)
        if best is None:
            assert result.status is Status.UNKNOWN
            continue
        assert result.profit == best if model is Model.NON_CONTIGUOUS else result.profit <= best
        blocked = tuple(merged(x + y) for x, y in zip(result.coloring, result.wasted, strict=True))
        assert all(x % c == 0 == (y + 1) % c for runs in blocked for x, y in runs)
        assert all(
            p.kind == "above-maximum" for p in check_coloring(instance, blocked, model).problems
        )


def test_the_fixed_grid_proves_nothing_about_the_flexible_one():
    three = [Lightpath(name, 1, 2, 0, 2) for name in "ABC"]
    result = solve("fixed-grid", Instance(8, three))
    assert (result.status, result.profit, result.bound) == (Status.FEASIBLE, 4, 6)
    needy = [Lightpath(name, 1, 2, 2, 2) for name in "ABC"]
    result = solve("fixed-grid", Instance(8, needy))
    assert (result.status, result.culprits) == (Status.UNKNOWN, (0, 1, 2))
    assert "from 1 to W = 3" in solve("fixed-grid", Instance(3, three)).reason


def test_channels_that_must_be_neighbors_are_searched_for():
    spans = [(1, 3, 2), (2, 6, 2), (4, 8, 1), (5, 10, 1), (7, 11, 1), (9, 13, 2), (12, 14, 2)]
    paths = [Lightpath(f"P{s}", s, t, 0, 4 * size) for s, t, size in spans]
    assert solve("fixed-grid", Instance(16, paths), Model.NON_CONTIGUOUS).profit == 44
    assert solve("fixed-grid", Instance(16, paths)).profit == 40

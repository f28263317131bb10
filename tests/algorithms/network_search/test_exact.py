"""Off the plain line, every verdict and bound against exhaustive search."""

import os
import random
import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal, localcontext

import pytest

from flexgrid_gui import Instance, Lightpath, check, minimize, solve
from flexgrid_gui.algorithms.analysis import remedies
from flexgrid_gui.algorithms.analysis.prices import edge_prices
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.interrupting import never
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.minimize import at_minimums
from flexgrid_gui.algorithms.network_search import best, exact
from flexgrid_gui.algorithms.network_search.link_prices import profit_prices
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.proofs import least_colors, price_bound, proves_infeasible
from tests.exhaustive import network_optimum, small_instance, small_network
from tests.known import DATA, network_cases

SEEDS = range(60 * int(os.environ.get("FLEXGRID_FUZZ", "1")))
KNOWN = [c for name in ("traps", "small") for c in network_cases(DATA / f"network-{name}.jsonl")]
RING = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 1)]


def assert_proved(result, optimum, note=""):
    expected = (Status.INFEASIBLE, None) if optimum is None else (Status.OPTIMAL, optimum)
    assert (result.status, result.profit, result.bound) == (*expected, optimum), (note, result)


@pytest.mark.parametrize("model", Model)
def test_known_optima(model):
    for title, instance, optima in KNOWN:
        assert_proved(solve(instance, model, time_limit=60), optima[model], title)


def test_the_exhaustive_search_agrees_with_the_known_optima():
    for title, instance, optima in KNOWN[:10]:
        if not any(path.gbps for path in instance.lightpaths):
            assert {model: network_optimum(instance, model) for model in Model} == optima, title


@pytest.mark.parametrize("model", Model)
def test_best_and_the_baselines_on_random_instances(model):
    for seed in SEEDS:
        instance = small_network(seed)
        optimum = network_optimum(instance, model)
        assert_proved(solve(instance, model, time_limit=60), optimum, seed)
        if model is not Model.NON_CONTIGUOUS:
            assert_proved(solve(instance, model, "cp-sat", time_limit=60), optimum, seed)
        fit = solve(instance, model, "random-fit", routes=2, seed=seed)
        if fit.valid:
            assert fit.profit <= optimum <= fit.bound
        else:
            assert fit.status in (Status.UNKNOWN, *[Status.INFEASIBLE] * (optimum is None)), seed


def test_any_prices_give_a_true_bound():
    tight = 0
    for seed in SEEDS:
        instance, rng = small_network(seed), random.Random(seed)
        optimum = network_optimum(instance, Model.NON_CONTIGUOUS)
        if optimum is not None:
            found = edge_prices(instance)
            tight += found.bound == optimum
            fibers = range(instance.network.fiber_count)
            for prices in (
                found.per_edge,
                *([Decimal(rng.randrange(4)) for _ in fibers] for _ in "abc"),
            ):
                assert price_bound(instance, prices) >= optimum, seed
                assert not proves_infeasible(instance, prices), seed
                assert least_colors(instance, prices) <= instance.W, seed
    assert tight > len(SEEDS) // 3


def test_a_reserved_color_may_serve_as_a_guard():
    instance = Instance(3, [Lightpath(name, 1, 2, 1) for name in "AB"], guard=1, reserved=[("1",)])
    assert not proves_infeasible(instance, [Decimal(1)])
    assert_proved(solve(instance), 2)


def test_the_bound_counts_a_dearer_route_that_is_shorter():
    links = [(1, 2, 100), (1, 3, 2000), (3, 2, 2000)]
    instance = Instance(4, [Lightpath("A", 1, 2, gbps=100, optional=True)], links=links)
    # The free detour would need 8 colors. The link earns 100 less its 2, and collects up to 4.
    assert price_bound(instance, [Decimal(1), Decimal(0), Decimal(0)]) == 102


@pytest.mark.parametrize("model", Model)
def test_the_fewest_colors(model):
    for seed in SEEDS[::2]:
        instance = small_network(seed) if seed % 6 else small_instance(seed)
        result, needy = minimize(instance, model, time_limit=60), at_minimums(instance)
        fits = (W for W in range(1, 7) if network_optimum(needy.with_W(W), model) is not None)
        if (fewest := next(fits, None)) is not None:
            assert (result.status, result.W, result.bound) == (Status.OPTIMAL, fewest, fewest), seed
            assert check(needy, result).valid
        else:
            assert result.status is (Status.INFEASIBLE if result.W is None else Status.OPTIMAL), (
                seed
            )
            assert (result.W or 7) > 6, seed


def test_more_colors_can_be_worse_on_the_color_wheel():
    instance = Instance(9, [Lightpath("A", 1, 2, 3, 3)], reserved=[("1, 3, 6-40",)])
    assert [solve(instance.with_W(W), "circular").valid for W in (5, 6, 7)] == [False, True, False]
    assert minimize(instance, "circular").W == 6


def test_a_search_raises_the_bound_of_the_prices_by_just_one():
    result = minimize(KNOWN[0][1])
    assert (result.W, result.bound, result.reason) == (3, 3, "It is proved that 2 are too few.")


def test_both_ends_of_a_run_that_wraps_keep_their_guard():
    paths = [Lightpath("A", 1, 3, 2, 2, 0), Lightpath("B", 2, 3)]
    instance = Instance(5, paths, guard=1, reserved=[("1-3", [(1, 2)])])
    assert_proved(solve(instance, "circular", "cp-sat"), 1)


def test_the_routes_that_prices_rule_out_are_never_needed():
    for title, instance, optima in KNOWN:
        search = best._Search(Job(instance, Model.CONTIGUOUS, Settings(time_limit=600)))
        if (optimum := optima[Model.CONTIGUOUS]) is not None and search._count:
            search._prices = profit_prices(search._options, never)
            search._best = search._best._replace(missing=0, profit=optimum - Decimal("0.01"))
            search._prove(600)
            assert search._best.profit == optimum, title


def test_a_search_over_some_routes_proves_nothing(monkeypatch):
    monkeypatch.setattr(exact, "_MOST_OPTIONS", 1)
    instance = Instance(2, [Lightpath(name, 1, 2, 2, 2) for name in "AB"], links=RING)
    assert solve(instance, algorithm="cp-sat", routes=1).status is Status.UNKNOWN
    optional = instance.with_lightpaths(replace(p, optional=True) for p in instance.lightpaths)
    result = solve(optional, algorithm="cp-sat", routes=1)
    assert (result.status, result.profit, result.bound) == (Status.FEASIBLE, 2, 4)


@pytest.mark.parametrize("model", [Model.CONTIGUOUS, Model.CIRCULAR])
def test_nothing_grows_with_w(model):
    k = 400_000_000
    for title, instance, optima in (KNOWN[0], KNOWN[2], KNOWN[3], KNOWN[7]):
        paths = [replace(p, a=p.a * k, b=p.b * k) for p in instance.lightpaths]
        result = solve(instance.changed(W=instance.W * k, lightpaths=paths), model, time_limit=60)
        assert_proved(result, optima[model] and optima[model] * k, title)


def test_wild_profits_keep_the_bound_true():
    profits = [0.3, 0.1 + 0.2, 1000, 1 / 3, "1e18", "-1e18", "1e-30", 1, 2]
    for seed in SEEDS[::2]:
        instance, rng = small_network(seed), random.Random(seed)
        paths = [replace(path, w=rng.choice(profits)) for path in instance.lightpaths]
        instance = instance.with_lightpaths(paths)
        with localcontext(prec=200):
            optimum = network_optimum(instance, Model.CONTIGUOUS)
        result = solve(instance, time_limit=60)
        assert result.valid == (optimum is not None), seed
        if result.valid:
            assert result.profit <= optimum <= result.bound, seed
        if result.status is Status.OPTIMAL and result.profit != optimum:
            assert "holds to within" in result.reason


def ring(*paths, W=2, **more):
    return Instance(W, paths, links=[(*link, 1000) for link in RING], **more)


@pytest.mark.parametrize(
    ("instance", "reason"),
    [
        (
            ring(*(Lightpath(name, 1, 3, 2, 2) for name in "ABC")),
            r"The cut of the links \d–\d and \d–\d is overloaded: whatever the routes, it needs at"
            r" least 6 colors \(A 2, B 2, C 2\) but has 4\. Everything fits with W = 4\.",
        ),
        (
            Instance(2, [Lightpath("A", 1, 4, 1)], links=[(1, 2), (3, 4)]),
            "A has no route: no links lead from 1 to 4. Add a link.",
        ),
        (
            ring(Lightpath("A", 1, 3, gbps=10), modulations=[("QPSK", 25, 1, 1500)]),
            "A is out of reach: its shortest route has 2000 km, and no modulation goes past 1500",
        ),
        (
            ring(Lightpath("A", 1, 3, 1, route=[1, 3], pinned="route")),
            "A is pinned, and has the route 1–3, which needs a link 1–3 that does not exist",
        ),
        (
            Instance(
                5, [Lightpath("A", 1, 2, pinned="colors", colors="2"), Lightpath("B", 1, 2, 3)]
            ),
            "A and B cannot each get their minimum.* A is pinned. Everything fits with W = 6, or in"
            " the circular model, or without the pins.",
        ),
        (
            Instance(4, [Lightpath(name, 1, 2, 2, 2) for name in "AB"], guard=1),
            r"Edge 1–2 needs at least 5 colors with guards .* but has 4\. .* with W = 5",
        ),
    ],
)
def test_when_nothing_fits_it_says_why_and_what_would_help(instance, reason, monkeypatch):
    monkeypatch.setattr(remedies, "_SECONDS_FOR_ADVICE", 60)
    result = solve(instance, time_limit=120)
    assert result.status is Status.INFEASIBLE
    assert re.search(reason, result.reason), result.reason
    assert result.remedies.optional


def test_every_remedy_works(monkeypatch):
    monkeypatch.setattr(remedies, "_SECONDS_FOR_ADVICE", 60)
    offered = Counter()
    for seed in SEEDS:
        instance = small_network(seed)
        if way := solve(instance, time_limit=120).remedies:
            loose = [replace(p, pinned=None, route=None, colors=None) for p in instance.lightpaths]
            optional = [replace(path, optional=True) for path in instance.lightpaths]
            tries = {
                "W": way.smallest_W and solve(instance.with_W(way.smallest_W)),
                "model": way.looser_model and solve(instance, way.looser_model),
                "pins": way.unpinned and solve(instance.with_lightpaths(loose)),
                "optional": way.optional and solve(instance.with_lightpaths(optional)),
            }
            assert all(result.valid for result in tries.values() if result), seed
            offered.update(name for name, result in tries.items() if result)
    assert {"W", "pins", "optional"} <= offered.keys()


def test_the_papers_algorithms_say_why_they_do_not_apply():
    instance = ring(Lightpath("A", 1, 3), guard=1)
    for algorithm in CATALOG:
        if algorithm.family == "From the paper":
            result = solve(instance, algorithm.models[0], algorithm.name)
            assert result.status is Status.ERROR
            assert result.reason.endswith("this instance has a guard band and a network of links.")

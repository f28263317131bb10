"""The parts that search without proving: each keeps the rules, and each does its own job."""

import os
import random
import subprocess
import sys
from dataclasses import replace
from itertools import count

import pytest

from flexgrid_gui import Document, Instance, Lightpath, check, load, minimize, solve
from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.compiling import compile_now
from flexgrid_gui.algorithms.interrupting import never
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.network_search import annealing, best
from flexgrid_gui.algorithms.network_search.annealing import Annealer
from flexgrid_gui.algorithms.network_search.greedy import Builder
from flexgrid_gui.algorithms.network_search.link_prices import profit_prices
from flexgrid_gui.algorithms.network_search.options import Assignment, Options
from flexgrid_gui.algorithms.network_search.resizing import resized
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.algorithms.steps.narration import watch
from flexgrid_gui.model import occupancy
from flexgrid_gui.model.checker import ProblemKind, check_coloring
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network_generator import generate_document
from tests.exhaustive import network_optimum, small_network
from tests.known import corpus_folder

RING = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 1)]


@pytest.fixture(scope="module", autouse=True)
def compiled():
    compile_now()


def generated(kind=InstanceKind.GRID, lightpaths=80, **more):
    return generate_document(Recipe(kind, lightpaths, **more)).instance


def crowded(seed):
    """Every feature at once, at a size at which both threads work."""
    rng = random.Random(seed)
    instance = generated(W=96, seed=seed, guard=seed % 3, directed=seed % 2 == 0, lightpaths=150)
    instance = instance.changed(reserved=[("40-41",), ("7, 80-95", [instance.links[3][:2]])])
    rates = [
        Lightpath(f"R{i}", *p.ends, gbps=100, optional=True)
        for i, p in enumerate(instance.lightpaths[:20])
    ]
    modest = [replace(path, a=min(1, path.a)) for path in instance.lightpaths]
    instance = instance.with_lightpaths(modest + rates)
    fit = solve(instance, algorithm="random-fit", seed=seed)
    paths = [
        replace(path, pinned=pin, route=route, colors=runs if pin == "colors" else None)
        if runs and (pin := rng.choice([None] * 8 + ["route", "colors"]))
        else path
        for path, runs, route in zip(instance.lightpaths, fit.coloring, fit.routing, strict=True)
    ]
    return instance.with_lightpaths(paths)


def assert_keeps_the_rules(instance, found, model=Model.CONTIGUOUS):
    report = check_coloring(instance, found.coloring, model, found.routing)
    assert [p.kind for p in report.problems] == [ProblemKind.BELOW_MINIMUM] * found.missing
    assert report.profit == found.profit


def built(options, model=Model.CONTIGUOUS):
    builder = Builder(options, model, options.crowding(never))
    builder.build(0, never)
    return builder


def rounds(most):
    """A clock that counts the annealing's rounds, so that a slow machine changes little."""
    polls = count()
    return lambda: next(polls) > most


@pytest.mark.parametrize("cells", [8_192, 40])
def test_annealing_keeps_every_rule_hot_and_cold(cells, monkeypatch):
    monkeypatch.setattr(annealing, "_MOST_CELLS_ON_A_FIBER", cells)
    for seed in range(6):
        options = Options(instance := crowded(seed))
        annealer = Annealer(options, profit_prices(options, never), never)
        nothing = Builder(options, Model.CONTIGUOUS, []).assignment()
        for start, seconds, most in (nothing, 1e9, 3), (built(options).assignment(), 0.15, 1e9):
            found = annealer.run(start, seconds, seed, rounds(most))
            assert_keeps_the_rules(instance, found)
            assert found.coloring != start.coloring
            better = resized(options, found)
            assert_keeps_the_rules(instance, better)


def test_annealing_beats_the_greedy_answer():
    options = Options(generated(InstanceKind.RING, 60, W=64))
    annealer, start = Annealer(options, profit_prices(options, never), never), built(options)
    runs = (annealer.run(start.assignment(), 0.25 * 2**k, 0, never) for k in range(6))
    assert any(not r.missing and 100 * r.profit > 105 * start.assignment().profit for r in runs)


def test_annealing_finds_routes_beyond_its_options(monkeypatch):
    monkeypatch.setattr(annealing, "_ROUTES", 2)
    links = [link for middle in range(3, 9) for link in ((1, middle), (middle, 2))]
    instance = Instance(1, [Lightpath(f"P{i}", 1, 2, 1, 1, 0) for i in range(6)], links=links)
    options = Options(instance)
    annealer = Annealer(options, best.LinkPrices([0.0] * 12, {}), never)
    found = annealer.run(Assignment.of(instance, ((),) * 6, (None,) * 6), 1e9, 0, rounds(500))
    assert (found.missing, len(set(found.routing))) == (0, 6)


def test_resizing_finds_the_best_widths_for_an_order():
    paths = [
        Lightpath("A", 1, 2, 1, 9, 1),
        Lightpath("B", 1, 3, 1, 9, 5),
        Lightpath("C", 2, 3, 1, 2),
    ]
    instance = Instance(10, paths, guard=1, reserved=[("8", [(2, 3)])])
    poor = Assignment.of(
        instance, (((0, 0),), ((4, 4),), ((9, 9),)), (range(1, 3), range(1, 4), range(2, 4))
    )
    assert resized(Options(instance), poor).coloring == (((0, 0),), ((2, 7),), ((9, 9),))


@pytest.mark.parametrize("bits", [0, 99])
@pytest.mark.parametrize("model", Model)
def test_the_plain_search_keeps_the_rules_and_reaches_most_optima(model, bits, monkeypatch):
    monkeypatch.setattr(occupancy, "_MOST_BITS", bits)
    reached = []
    for seed in range(80):
        options, rng = Options(instance := small_network(seed)), random.Random(seed)
        if options.free and (optimum := network_optimum(instance, model)) is not None:
            builder = built(options, model)
            for _ in range(40):
                builder.improve(rng)
            assert_keeps_the_rules(instance, builder.assignment(), model)
            reached.append(builder.assignment().merit == (0, optimum))
    assert sum(reached) > 0.85 * len(reached)


@pytest.mark.parametrize("model", Model)
def test_answers_come_at_once_and_improve_until_stop(model):
    instance, seen = crowded(1), []
    job = Job(instance, model, Settings(time_limit=600), stop_requested=lambda: len(seen) > 2)
    result = run(BEST, job, seen.append)
    assert (result.status, result.finding) == (Status.FEASIBLE, "The search was stopped.")
    assert seen[0].profit < seen[-1].profit <= result.profit < result.bound < seen[0].bound
    assert seen[0].profit >= solve(instance, algorithm="first-fit", order="most-profitable").profit


def test_it_searches_on_while_nothing_is_compiled(monkeypatch):
    monkeypatch.setattr(best, "can_anneal", lambda expired: False)
    seen = []
    job = Job(crowded(1), Model.CONTIGUOUS, Settings(600), stop_requested=lambda: len(seen) > 2)
    assert run(BEST, job, seen.append).profit > seen[1].profit


def test_an_easy_network_loads_neither_numba_nor_cp_sat():
    program = """
import sys
from flexgrid_gui import *
ring = Instance(2, [Lightpath(x, 1, 2, 2, 2) for x in "AB"], links=[(1, 2), (2, 3), (3, 1)])
assert solve(ring).status == "optimal"
assert not {"numba", "networkx", "ortools.sat.python.cp_model"} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", program], check=True)


def test_the_first_search_has_another_process_compile_and_the_next_finds_it_done(tmp_path):
    program = """
import sys, time
from flexgrid_gui.algorithms.compiling import can_anneal
print(can_anneal(lambda: False), flush=True)
while not can_anneal(lambda: False):
    time.sleep(0.1)
from flexgrid_gui.algorithms.network_search.annealing_moves import anneal
assert anneal.stats.cache_hits and not anneal.stats.cache_misses
"""
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    runs = [subprocess.check_output([sys.executable, "-c", program], env=environment) for _ in "12"]
    assert [output.strip() for output in runs] == [b"False", b"True"]


def test_the_previous_answer_is_respected():
    instance = generated(InstanceKind.RING, 12, W=60, nodes=8)
    instance = instance.with_lightpaths(replace(p, a=min(p.a, 2), b=3) for p in instance.lightpaths)
    first = solve(instance, algorithm="random-fit", seed=3)
    document = first.onto(Document(instance))
    again = solve(document)
    assert (again.status, again.colors, again.routes) == ("optimal", first.colors, first.routes)

    added = instance.with_lightpaths([*instance.lightpaths, Lightpath("new", 1, 5, 4, 4)])
    after = solve(Document(added, coloring=(*first.coloring, ()), routing=(*first.routing, None)))
    assert after.status is Status.OPTIMAL
    assert sum(after.colors[name] != runs for name, runs in first.colors.items()) <= 2


def test_blocks_go_back_to_where_they_were_if_that_costs_nothing():
    paths = [
        Lightpath("A", 1, 2, 0, 3, 5),
        Lightpath("B", 1, 2, 0, 4, 1),
        Lightpath("C", 3, 4, 1, 1),
    ]
    start = Document(Instance(4, paths, 5, links=RING[:4]), coloring=((), ((0, 3),), ((2, 2),)))
    result = solve(start)
    assert (result.profit, result.colors["C"]) == (17, ((2, 2),))


def test_a_valid_start_survives_a_limit_of_zero():
    instance = crowded(2)
    start = solve(instance, algorithm="first-fit")
    result = solve(start.onto(Document(instance)), time_limit=0)
    assert start.profit <= result.profit <= result.bound


def test_a_fit_tries_the_k_shortest_routes_in_order():
    links = [(1, 2, 500), (1, 3, 100), (3, 2, 100), (1, 4, 300), (4, 2, 300)]
    instance = Instance(1, [Lightpath(name, 1, 2, 1, 1) for name in "ABC"], links=links)
    result = solve(instance, algorithm="first-fit")
    assert result.routes == {"A": (1, 3, 2), "B": (1, 2), "C": (1, 4, 2)}
    job = Job(instance, Model.CONTIGUOUS, Settings(routes=2))
    result, steps = watch(find_algorithm("first-fit"), job)
    assert (result.status, result.culprits) == (Status.UNKNOWN, (2,))
    assert [step.sentence.split(", so ")[-1] for step in steps[3:5]] == [
        "it tries the next route.",
        "it is blocked.",
    ]
    assert steps[2].routing == ((1, 3, 2), (1, 2), None)


def test_routes_that_would_be_too_long_are_declined():
    ring = [(node, node % 4000 + 1) for node in range(1, 4001)]
    instance = Instance(4, [Lightpath(f"P{i}", 1, 2001) for i in range(1100)], links=ring)
    for result in solve(instance), solve(instance, algorithm="first-fit"), minimize(instance):
        assert result.status is Status.ERROR
        assert "past the limit of 2,000,000" in result.reason


def test_a_public_instance_gets_its_best_known_w():
    document = load(corpus_folder("networks") / "set-w" / "NSF.1.json")
    result = minimize(document, time_limit=600)
    assert (result.status, result.W, result.bound) == (Status.OPTIMAL, 22, 22)
    assert check(document, result).valid


@pytest.mark.parametrize("kind", [InstanceKind.RING, InstanceKind.TREE, InstanceKind.GRID])
def test_generated_networks_fit_or_do_not_as_asked(kind):
    for seed, more in enumerate(
        [{}, {"guard": 1, "directed": True}, {"rates": True}, {"optional": True}]
    ):
        instance = generated(kind, 40, seed=seed, **more)
        assert (
            instance
            == generated(kind, 40, seed=seed, **more)
            != generated(kind, 40, seed=9, **more)
        )
        assert solve(instance, algorithm="first-fit").valid
        refused = solve(generated(kind, 40, seed=seed, feasible=False, **more), time_limit=60)
        assert refused.status is Status.INFEASIBLE

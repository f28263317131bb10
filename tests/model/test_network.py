"""Routes, the checker's rules off the line, and what an instance refuses."""

import random
from itertools import combinations, islice, pairwise

import networkx as nx
import pytest

from flexgrid_gui import InputError, Instance, Lightpath, check, solve
from flexgrid_gui.model import network
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import merged
from flexgrid_gui.model.instance import Model
from tests.exhaustive import every_route, lone_choices, small_network, too_close

SQUARE = [(1, 2, 400), (2, 3, 400), (3, 4, 100), (4, 1, 100)]


@pytest.mark.parametrize("patience", [20, 1])
def test_routes_come_shortest_first_and_all_of_them(patience, monkeypatch):
    monkeypatch.setattr(network, "_STEPS_PER_NODE", patience)
    for seed in range(60):
        instance = small_network(seed)
        for ends in combinations(range(instance.node_count, 0, -1), 2):
            routes, expected = (
                [*map(tuple, instance.network.routes(*ends))],
                every_route(instance, *ends),
            )
            assert sorted(routes) == sorted(expected)
            lengths = [(instance.network.km(route) or 0, len(route)) for route in routes]
            assert lengths == sorted(lengths)
            assert bool(instance.network.only_route(*ends)) == (len(expected) == 1)


def test_a_large_dead_end_does_not_hold_up_the_list_of_routes():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9), 1)
    graph.add_edges_from([(1, 82), (82, 83), (83, 1)])
    routes = islice(Instance(1, links=graph).network.routes(82, 83), 5)
    assert list(routes) == [(82, 83), (82, 1, 83)]


def runs_of(mask):
    return merged((color, color) for color in range(mask.bit_length()) if mask >> color & 1)


@pytest.mark.parametrize("model", Model)
def test_the_checker_agrees_with_the_rules_written_out(model):
    verdicts = set()
    for seed in range(1_500):
        instance, rng = small_network(seed // 5), random.Random(seed)
        picks, is_valid = [], True
        for path in instance.lightpaths:
            allowed = lone_choices(instance, path, model)
            pick = rng.choice(allowed) if allowed else (None, frozenset(), 0, 0)
            if (routes := every_route(instance, *path.ends)) and rng.random() < 0.15:
                pick = rng.choice(routes), frozenset(), rng.randrange(1, 2**instance.W), 0
                pick = next((c for c in allowed if (c[0], c[2]) == (pick[0], pick[2])), pick)
            picks.append(pick)
            is_valid &= pick in allowed
        for one, other in combinations(picks, 2):
            is_valid &= not (one[1] & other[1] and too_close(one[2], other[2], instance.guard))
        coloring, routing = tuple(runs_of(p[2]) for p in picks), tuple(p[0] for p in picks)
        report = check_coloring(instance, coloring, model, routing)
        assert report.valid == is_valid, seed
        if is_valid:
            assert report.profit == sum(pick[3] for pick in picks)
        verdicts.update(problem.kind for problem in report.problems)
    assert {"clash", "guard", "reserved", "out-of-reach", "moved", "below-minimum"} <= verdicts


@pytest.mark.parametrize(
    ("route", "message"),
    [
        (None, "A has no route"),
        ([1, 3], "A has the route 1–3, which needs a link 1–3 that does not exist"),
        ([1, 9, 3], "which needs a link 1–9 that does not exist"),
        ([1, 2], "which does not lead from 1 to 3"),
        ([1, 2, 1, 4, 3], "which visits 1 twice"),
    ],
)
def test_a_bad_route_is_a_problem_and_its_lightpaths_only_one(route, message):
    instance = Instance(4, [Lightpath("A", 1, 3, 0, 1), Lightpath("B", 1, 2)], links=SQUARE)
    report = check(instance, {"A": "0-7", "B": "0-3"}, routes={"A": route, "B": [1, 2]})
    assert [problem.kind for problem in report.problems] == ["bad-route"]
    assert message in report.problems[0].message


def test_a_route_may_be_listed_backwards_unless_directed():
    instance = Instance(4, [Lightpath("A", 1, 3)], links=SQUARE)
    assert check(instance, {"A": "0"}, routes={"A": [3, 2, 1]}).valid
    assert not check(instance.changed(directed=True), {"A": "0"}, routes={"A": [3, 2, 1]}).valid


def test_messages_name_the_fibers_and_the_arithmetic():
    paths = [Lightpath("A", 1, 3, gbps=200), Lightpath("B", 2, 3)]
    instance = Instance(8, paths, list("wxyz"), links=SQUARE, guard=1, directed=True)
    report = check(instance, {"A": "0-3", "B": "4"}, routes={"A": [1, 2, 3], "B": [2, 3]})
    assert [problem.message for problem in report.problems] == [
        "A and B need 1 free color between them, but hold colors 3–4 on fiber x→y",
        "A has 4 colors, below the 6 that 200 Gb/s take in 8QAM: it holds colors 0–3 on fibers"
        " w→x and x→y",
    ]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Instance(4, [], 3, links=[(1, 2), (2, 9)]), "Link 2 leads to node 9"),
        (lambda: Instance(4, links=[(1, 2), (2, 2)]), "Link 2: it leads from node 2 to itself"),
        (lambda: Instance(4, links=[(1, 2), (2, 1)]), "Link 2 joins nodes 2 and 1, as link 1"),
        (lambda: Instance(4, links=[(1, 2, -5)]), "Link 1: km is -5"),
        (lambda: Instance(4, links=[{"s": 1}]), "Link 1: it has no t"),
        (lambda: Instance(4, links=pairwise(range(1, 10_003))), "limit of 10,000"),
        (lambda: Instance(4, nodes=10_002, guard=1), "limit of 10,000 links"),
        (lambda: Instance(4, guard=-1), "guard is -1"),
        (lambda: Instance(4, directed="no"), "directed must be true or false"),
        (
            lambda: Instance(4, nodes=3, reserved=[("0", [(1, 3)])]),
            "entry 1: no link joins nodes 1",
        ),
        (lambda: Instance(4, modulations=[("x", 0)]), "Modulation 1: gbps is 0"),
        (lambda: Lightpath("A", 1, 2, b=3, gbps=100), '"A": gbps takes the place of a and b'),
        (lambda: Lightpath("A", 1, 2, pinned="colors"), '"A": .* no colors to keep'),
        (lambda: Lightpath("A", 1, 2, pinned=True), 'pinned must be "route" or "colors"'),
        (lambda: Lightpath("A", 1, 2, route=range(20_000)), "limit of 10,000 links"),
        (lambda: Instance(4, [Lightpath("A", 1, 2, gbps=9)]), r'"A" .* link 1 \(1–2\) has no km'),
        (
            lambda: Instance(4, [Lightpath("A", 1, 2, pinned="route")], links=SQUARE),
            '"A": .* no route to keep',
        ),
    ],
)
def test_bad_input_is_named_with_its_place(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_a_networkx_graph_is_a_network():
    graph = nx.MultiDiGraph([("b", "a", {"km": 90}), ("a", "b", {"km": 70}), ("a", "c", {"km": 5})])
    instance = Instance(4, [Lightpath("A", 1, 3, gbps=100)], links=graph)
    assert instance.node_names == ("b", "a", "c")
    assert [link[:3] for link in instance.links] == [(1, 2, 70), (2, 3, 5)]
    assert solve(instance).routes == {"A": (1, 2, 3)}
    assert Instance(4, links=nx.Graph([(3, 1), (1, 2)])).links[0][:2] == (3, 1)
    with pytest.warns(UserWarning, match="its node 0 is s = 1"):
        Instance(4, links=nx.cycle_graph(3))

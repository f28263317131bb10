"""What Why says off the plain line, held against the checker on every route and set of colors."""

import random
import re
from collections import Counter
from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise

import networkx as nx

from flexgrid_gui.algorithms.analysis.explain import explain
from flexgrid_gui.algorithms.analysis.prices import Prices
from flexgrid_gui.algorithms.analysis.route_room import rate_arithmetic
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.coloring import merged, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.exhaustive import color_sets

MODULATIONS = [{"name": "slow", "gbps": 50, "km": 650}, {"name": "fast", "gbps": 100, "km": 400}]


def put(document, index, runs, route):
    coloring, routing = list(document.coloring), list(document.routing)
    coloring[index], routing[index] = runs, route
    return replace(document, coloring=tuple(coloring), routing=tuple(routing))


def all_routes(instance, path):
    graph = nx.Graph([link[:2] for link in instance.links])
    routes = map(tuple, nx.all_simple_paths(graph, *path.ends))
    return sorted(routes, key=instance.network.km)


def placings(document, index, route):
    """The colors that the checker accepts for it on this route."""
    W = document.instance.W
    masks = color_sets(W, document.model)[1:]
    sets = (merged((c, c) for c in range(W) if mask >> c & 1) for mask in masks)
    return [runs for runs in sets if check_document(put(document, index, runs, route)).valid]


def random_case(seed):
    """A valid assignment on a ring with a chord. No two routes are equally long."""
    rng = random.Random(seed)
    hops = [*pairwise([1, 2, 3, 4, 1]), (1, 3)]
    lengths = [100 * rng.randint(1, 7) + 2**place for place in range(5)]
    paths = [
        Lightpath(f"P{n}", *rng.sample(range(1, 5), 2), optional=True, w=rng.randint(0, 3), **asks)
        for n in range(7)
        for asks in [rng.choice([{"gbps": 100}, {"a": 1, "b": 2}, {"a": 2, "b": 3}])]
    ]
    instance = Instance(
        5,
        paths,
        links=[(*hop, km) for hop, km in zip(hops, lengths, strict=True)],
        directed=rng.random() < 0.2,
        guard=int(rng.random() < 0.3),
        reserved=[{"colors": "2", "links": [(1, 2)]}] * rng.randint(0, 1),
        modulations=MODULATIONS,
    )
    document = Document(instance, rng.choice([*Model]), ((),) * 7, routing=(None,) * 7)
    for index, path in enumerate(paths):
        route = rng.choice(all_routes(instance, path))
        if found := placings(document, index, route):
            document = put(document, index, rng.choice(found), route)
    prices = tuple(Decimal(rng.randint(0, 2)) for _ in instance.network.fibers)
    return document, Prices(prices, Decimal(0), Decimal(0), Decimal(0))


def check_claims(document, index, prices, text):
    """Yields the name of each claim that was made, and asserts that it is true."""
    instance, path = document.instance, document.instance.lightpaths[index]
    held, own, routes = (
        document.coloring[index],
        document.routing[index],
        all_routes(instance, path),
    )
    room = {route: placings(document, index, route) for route in routes}

    def price(route):
        return sum(prices.per_edge[instance.network.fiber_of[hop]] for hop in pairwise(route))

    def named(pattern):
        return tuple(map(int, re.search(pattern + r"([\d–]+)", text)[1].split("–")))

    assert ("is blocked" in text) == (not held)
    if held:
        assert ("takes its shortest route" in text) == (own == routes[0])
        assert named("It takes (?:its shortest route, )?") == own
        as_wide = [runs for runs in room[routes[0]] if path.gbps or width(runs) >= width(held)]
        assert ("would have room for it." in text) == (own != routes[0] and bool(as_wide))
        assert ("priced higher" in text) == (price(routes[0]) > price(own))
        colors = {c for x, y in held for c in range(x, y + 1)}
        wider = {merged((*held, (c, c))): c for c in range(instance.W) if c not in colors}
        addable = [color for runs, color in wider.items() if runs in room[own]]
        if found := re.search(r"Color (\d) is free", text):
            assert int(found[1]) in addable and path.w > 0
            yield "grows"
        else:
            assert not (addable and path.w)
        mine = set(instance.network.fibers_on(own))
        for other, route in enumerate(document.routing):
            meets = other != index and mine & set(instance.network.fibers_on(route or ()))
            assert (f"P{other} (" in text) == bool(meets)
    elif "There is room" in text:
        assert room[named("room for it on ")]
        assert ("would earn more" in text) == (path.w > 0)
        yield "room"
    else:
        assert "None of its 3 routes has room" in text or "None of its 4 routes" in text
        assert not any(room.values()) and f"its {len(routes)} routes" in text
    if cause := re.search(r"Each link has enough|the longest run|\d has \w+|no modulation", text):
        assert not room[routes[0]]
        yield "capacity" if cause[0][0].isdigit() else cause[0]
    if found := re.search(r"pays? (\d+) for (\d) colors?.* earns? (\d+), (.*?)\.", text):
        route = own if held else named("cheapest route, ")
        cost, size, earned = map(int, found.groups()[:3])
        assert held or price(route) == min(map(price, routes))
        assert (cost, earned) == ((size + instance.guard) * price(route), path.profit(size))
        assert ("its way" in found[4], "against" in found[4]) == (earned > cost, earned < cost)
        assert ("That route has no room" in text) == (not room[route])
        yield found[4]
    if found := re.search(r"priced at (\d+) per color. It earns (\d) per color, (.*?)\.", text):
        assert (int(found[1]), int(found[2])) == (price(own), path.w)
        gain = path.w - price(own)
        assert ("color pays" in found[3], "to others" in found[3]) == (gain > 0, gain < 0)
        yield found[3]


def test_every_sentence_is_true():
    made = Counter()
    for seed in range(20):
        document, prices = random_case(seed)
        for index in range(7):
            story = explain(document, index, prices)
            text = " ".join([story.heading, *story.sentences])
            made.update(check_claims(document, index, prices, text))
    assert len(made) == 13, made


def test_a_rate_shows_its_arithmetic():
    path = Lightpath("A", 1, 2, gbps=200)
    instance = Instance(8, [path], links=[(1, 2, 1180)])
    assert rate_arithmetic(instance, path, (1, 2)) == "200 Gb/s over 1,180 km: 8QAM, 6 colors"
    far = instance.changed(modulations=MODULATIONS[1:])
    assert rate_arithmetic(far, path, (1, 2)).endswith("km: no modulation reaches that far")


def test_pins_broken_routes_and_missing_links_are_told():
    pinned = Lightpath("A", 1, 2, 1, 3, pinned="colors", colors="0", route=(1, 2))
    paths = [pinned, Lightpath("B", 1, 3, 1, 1), Lightpath("C", 1, 4, 1, 1)]
    instance = Instance(3, paths, 4, links=combinations((1, 2, 3), 2))
    unsolved = Document(instance, coloring=(((0, 0),), (), ()))
    assert "solvers keep its colors" in explain(unsolved, 0, None).sentences[0]
    assert explain(unsolved, 1, None).heading == "B has no colors yet"
    assert explain(unsolved, 2, None).sentences == ("No route leads from 1 to 4.",)
    broken = replace(unsolved, coloring=(((0, 0),), ((1, 1),), ()), routing=(None, (1, 4, 3), None))
    assert "does not exist" in explain(broken, 1, None).sentences[0]

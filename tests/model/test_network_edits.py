from dataclasses import replace
from decimal import Decimal
from itertools import combinations, pairwise
from math import dist
from random import Random

import pytest

from flexgrid_gui.model import edits, network_edits, node_edits, route_edits, spectrum_edits
from flexgrid_gui.model.checker import ProblemKind, check_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath, Pin
from flexgrid_gui.model.positions import positions_of
from flexgrid_gui.model.vectors import set_vectors

LINE = Document(
    Instance(8, [Lightpath("A", 1, 4, 1, 4), Lightpath("B", 2, 3, 1, 3)]),
    coloring=(((0, 1),), ((2, 3),)),
)
SQUARE = Document(
    Instance(
        16,
        [Lightpath("A", 1, 3, 2, 6), Lightpath("B", 4, 2, gbps=200)],
        ["Lyon", "Paris", "Le Mans", "Saint-Malo"],
        links=[(1, 2, 465), (2, 3, 225), (3, 4, 370), (4, 1, 460)],
    ),
    coloring=(((0, 2),), ((4, 7),)),
    routing=((1, 2, 3), (4, 3, 2)),
    positions=((0, 0), (0, 465), (225, 465), (460, 0)),
)


def test_a_line_becomes_a_ring_and_keeps_its_routes_and_pins():
    ring = network_edits.add_link(route_edits.pin(LINE, [0], Pin.COLORS), 4, 1)
    assert ring.routes == {"A": (1, 2, 3, 4), "B": (2, 3)}
    assert ring.instance.lightpaths[0].route == (1, 2, 3, 4)
    assert ring.coloring == LINE.coloring and check_document(ring).valid
    with pytest.raises(InputError, match="already"):
        network_edits.add_link(ring, 1, 4)


def test_a_new_link_moves_no_node_and_gets_its_km_from_the_scale():
    chord = network_edits.add_link(SQUARE, 1, 3)
    assert chord.instance.links[-1].km == round(dist((0, 0), (225, 465)))
    ring = network_edits.add_link(LINE, 4, 1)
    assert positions_of(network_edits.add_link(ring, 1, 3)) == positions_of(ring)
    assert network_edits.measure_link(chord, 4, "12.5").instance.links[4].km == Decimal("12.5")
    with pytest.raises(InputError, match="has no km"):
        network_edits.measure_link(chord, 4, None)


def test_removing_a_node_renumbers_all_that_names_one():
    document = network_edits.add_link(SQUARE, 2, 4)
    document = spectrum_edits.reserve(
        route_edits.pin(document, [1], Pin.COLORS), ((15, 15),), [0, 2]
    )
    edit = node_edits.remove_node(document, 1)
    after = edit.document
    assert (edit.dropped, edit.unrouted) == (("A",), ())
    assert after.routes == {"B": (3, 2, 1)} and after.instance.lightpaths[0].route == (3, 2, 1)
    assert [row.links for row in after.instance.reserved] == [((2, 3),)]
    assert after.positions == SQUARE.positions[1:] and check_document(after).valid


def test_removing_a_link_takes_route_colors_and_pin_from_those_on_it():
    edit = network_edits.remove_link(route_edits.pin(SQUARE, [0, 1], Pin.COLORS), 0)
    assert edit.unrouted == ("A",) and edit.document.coloring == ((), ((4, 7),))
    assert [path.pinned for path in edit.document.instance.lightpaths] == [None, Pin.COLORS]


def test_a_rate_takes_the_width_of_its_new_route_and_the_pin_follows():
    after = route_edits.reroute(route_edits.pin(SQUARE, [1], Pin.COLORS), 1, (2, 1, 4))
    path = after.instance.lightpaths[1]
    assert after.routes["B"] == path.route == (4, 1, 2)
    assert after.coloring[1] == path.colors == ((4, 9),)
    with pytest.raises(InputError, match="does not exist"):
        route_edits.reroute(SQUARE, 0, (1, 3))


@pytest.mark.parametrize(
    "text", ["Lyon–Saint-Malo–Le Mans", "1 4 3", "[3, 4, 1]", "lyon > 4 > LE MANS", "1-4-3"]
)
def test_a_route_can_be_typed_in_many_ways(text):
    assert edits.set_fields(SQUARE, {0: {"route": text}}).routes["A"] == (1, 4, 3)


@pytest.mark.parametrize(
    ("field", "text", "said"),
    [
        ("route", "Lyon Rome", '"rome"'),
        ("pinned", "maybe", "maybe"),
        ("optional", "2", "yes or no"),
    ],
)
def test_a_mistyped_field_is_named(field, text, said):
    with pytest.raises(InputError, match=said):
        edits.set_fields(SQUARE, {0: {field: text}})


def test_ends_keep_their_direction_and_a_new_end_brings_a_new_route():
    pinned = route_edits.pin(SQUARE, [1], Pin.ROUTE)
    moved = edits.set_fields(pinned, {1: {"t": "Lyon"}})
    assert moved.routes["B"] == moved.instance.lightpaths[1].route == (4, 1)
    assert edits.set_fields(pinned, {1: {"s": 2}}).instance.lightpaths[1].ends == (2, 4)


def test_a_rate_and_a_width_replace_each_other_but_not_by_a_preset():
    after = edits.set_fields(SQUARE, {0: {"gbps": "37,5", "optional": "yes"}, 1: {"a": 2}})
    assert [(p.a, p.b, p.gbps, p.optional) for p in after.instance.lightpaths] == [
        (0, 0, Decimal("37.5"), True),
        (2, 16, None, False),
    ]
    after = set_vectors(SQUARE, "b = W; w = length", [0, 1]).instance.lightpaths
    assert [(p.b, p.gbps, p.w) for p in after] == [(16, None, 2), (0, 200, 2)]


def test_a_pin_follows_colors_set_by_hand_and_keeps_the_route_when_they_are_cleared():
    pinned = route_edits.pin(SQUARE, [0], Pin.COLORS)
    assert edits.assign(pinned, {0: ((9, 11),)}).instance.lightpaths[0].colors == ((9, 11),)
    assert edits.assign(pinned, {0: ()}).instance.lightpaths[0].pinned is Pin.ROUTE


def test_clearing_the_assignment_leaves_the_pins():
    cleared = edits.clear_assignment(route_edits.pin(SQUARE, [0], Pin.COLORS))
    assert cleared.is_unsolved and cleared.coloring == (((0, 2),), ())
    assert cleared.routes == {"A": (1, 2, 3)}


def test_reserved_colors_behave_like_a_set_of_cells():
    random, document, cells = Random(1), SQUARE, set()
    for _ in range(200):
        first, last = sorted(random.choices(range(16), k=2))
        fibers = random.sample(range(4), random.randint(1, 4))
        stroke = {(fiber, color) for fiber in fibers for color in range(first, last + 1)}
        if random.random() < 0.5:
            document, cells = (
                spectrum_edits.reserve(document, ((first, last),), fibers),
                cells | stroke,
            )
        else:
            document, cells = (
                spectrum_edits.release(document, ((first, last),), fibers),
                cells - stroke,
            )
        runs = enumerate(document.instance.reserved_colors)
        assert {(f, c) for f, found in runs for x, y in found for c in range(x, y + 1)} == cells
    assert spectrum_edits.release(document, ((0, 15),)) == SQUARE


def test_reserved_colors_follow_their_edge_and_cover_both_directions():
    document = spectrum_edits.reserve(LINE, ((7, 7),), [1])

    def marked(document):
        return [fiber for fiber, runs in enumerate(document.instance.reserved_colors) if runs]

    assert marked(node_edits.insert_node(document, 3).document) == [1, 2]
    assert marked(node_edits.remove_node(document, 2).document) == [0]
    assert marked(node_edits.set_node_count(document, 2).document) == []
    assert marked(spectrum_edits.set_directed(document, True)) == [1, 4]


def test_a_layout_keeps_nodes_apart_and_linked_ones_nearest():
    links = [(n, n + step) for n in range(1, 13) for step in (1, 4) if n + step <= 12]
    links = [(s, t) for s, t in links if t - s == 4 or s % 4]
    at = positions_of(Document(Instance(4, links=links)))
    apart = {(s, t): dist(at[s - 1], at[t - 1]) for s, t in combinations(range(1, 13), 2)}
    assert set(sorted(apart, key=apart.get)[: len(links)]) == set(links)
    assert min(apart.values()) > 0.8


def test_a_large_network_is_laid_out_with_short_links_and_gains_many_nodes_at_once():
    links = [(n, n + step) for n in range(1, 401) for step in (1, 20) if n + step <= 400]
    document = Document(Instance(4, links=[(s, t) for s, t in links if t - s > 1 or s % 20]))
    at = positions_of(document)
    longest = max(dist(at[s - 1], at[t - 1]) for s, t, *_ in document.instance.links)
    assert longest < dist(at[0], at[-1]) / 10
    more = node_edits.set_node_count(document, 5000).document.positions
    assert more[:400] == at and len(set(more)) == 5000


@pytest.mark.parametrize("seed", range(40))
def test_a_detour_is_a_route_that_passes_where_it_was_dropped(seed):
    random = Random(seed)
    links = [(n, n % 7 + 1) for n in range(1, 8)] + random.sample(
        [(1, 3), (2, 5), (4, 7), (3, 6)], 2
    )
    network = Instance(1, links=links).network
    routes = list(network.routes(*random.sample(range(1, 8), 2)))
    old, node = random.choice(routes), random.randint(1, 7)
    for via in (random.choice(links), (node, node)):
        passing = [r for r in routes if any({*via} <= {*hop} for hop in pairwise(r))]
        found = route_edits.detour(network, old, network.fibers_on(old)[0], via)
        assert found in (passing or [None])


@pytest.mark.parametrize("seed", range(12))
def test_no_edit_breaks_a_route_or_parts_a_pin_from_the_assignment(seed):
    random, document = Random(seed), replace(LINE if seed % 2 else SQUARE)
    for _ in range(60):
        instance = document.instance
        s, t = random.sample(range(1, instance.node_count + 1), 2)
        document = edits.add_lightpaths(document, [edits.new_lightpath(instance, s, t)])
        index = random.randrange(len(document.instance.lightpaths))
        try:
            document = _random_edit(random, document, index, s, t)
        except InputError:
            continue
        kinds = {problem.kind for problem in check_document(document).problems}
        assert not kinds & {ProblemKind.MOVED, ProblemKind.BAD_ROUTE}
        assert len(positions_of(document)) == document.instance.node_count


def _random_edit(random, document, index, s, t):
    network, path = document.instance.network, document.instance.lightpaths[index]
    routes = network.shortest_routes(*path.ends, 3)
    choices = [
        lambda: network_edits.add_link(document, s, t),
        lambda: network_edits.add_node(document),
        lambda: node_edits.remove_node(document, s).document,
        lambda: route_edits.pin(document, [index], random.choice([None, *Pin])),
        lambda: edits.set_fields(document, {index: {"s": s}}),
        lambda: edits.shift_ends(document, [index], 0, 1),
        lambda: edits.add_lightpaths(document, [path]),
        lambda: edits.assign(document, {index: ()}),
        lambda: spectrum_edits.set_directed(document, not document.instance.directed),
    ]
    if routes:
        choices += [
            lambda: route_edits.reroute(document, index, random.choice(routes)),
            lambda: edits.assign(document, {index: ((s, s + 1),)}),
            lambda: network_edits.remove_link(document, s % network.link_count).document,
        ]
    return random.choice(choices)()

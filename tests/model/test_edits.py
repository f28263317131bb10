from dataclasses import replace
from random import Random

import pytest

from flexgrid_gui.model import edits, node_edits
from flexgrid_gui.model.coloring import merged, parse_runs, runs_text, without
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.placing import Grabbed, free_colors, room_for
from flexgrid_gui.model.vectors import set_vectors, vector_text
from tests.exhaustive import small_instance

TWO = Document(Instance(8, [Lightpath("A", 1, 3, 1, 4, 2), Lightpath("B", 2, 5, 2, 3, "0.5")]))


@pytest.mark.parametrize("text", ["0-2, 7", "0–2 7", "7;0..2", " 0 - 2,7 ", "0,1,2,7", "0 to 2, 7"])
def test_colors_can_be_typed_in_many_ways(text):
    assert parse_runs(text) == ((0, 2), (7, 7))


def test_runs_behave_like_sets_and_survive_being_typed():
    random = Random(0)
    for _ in range(300):
        one, other = ({c for c in range(-3, 9) if random.random() < 0.5} for _ in range(2))
        runs, removed, rest = (merged((c, c) for c in s) for s in (one, other, one - other))
        assert without(runs, removed) == rest
        assert parse_runs(runs_text(runs)) == parse_runs(runs_text(runs, "-")) == runs


def test_removing_a_node_never_makes_lightpaths_overlap_and_reports_every_loss():
    for seed in range(200):
        before = small_instance(seed)
        if before.node_count == 2:
            continue
        node = Random(seed).randint(1, before.node_count)
        edit = node_edits.remove_node(Document(before), node)
        after = edit.document.instance
        old = [before.lightpaths[before.index_of[path.name]] for path in after.lightpaths]
        for i, p in enumerate(after.lightpaths):
            assert all(
                old[i].overlaps(old[j]) for j, q in enumerate(after.lightpaths) if p.overlaps(q)
            )
        assert set(edit.dropped) == before.index_of.keys() - after.index_of.keys()
        ending_there = {path.name for path in before.lightpaths if node in (path.s, path.t)}
        assert {*edit.dropped, *edit.shortened} == ending_there


def test_inserting_a_node_and_removing_it_changes_nothing():
    for position in range(1, 7):
        inserted = node_edits.insert_node(TWO, position).document
        assert node_edits.remove_node(inserted, position) == node_edits.NodeEdit(TWO)


@pytest.mark.parametrize(
    "text, expected",
    [
        ("a = 0", [(0, 4, 2), (0, 3, 0.5)]),
        ("a = b", [(4, 4, 2), (3, 3, 0.5)]),
        ("b = W; w = length", [(1, 8, 2), (2, 8, 3)]),
        ("b = (6, 7)\na = b", [(6, 6, 2), (7, 7, 0.5)]),
        ("a = 5 0\nb = 4 3", [(5, 5, 2), (0, 3, 0.5)]),
    ],
)
def test_vectors(text, expected):
    assert [(p.a, p.b, p.w) for p in set_vectors(TWO, text, [0, 1]).instance.lightpaths] == expected


def test_vectors_read_back_and_refuse_nonsense():
    assert set_vectors(TWO, vector_text(TWO.instance, [0, 1]), [0, 1]) == TWO
    for text in ("c = 1", "a = 1 2 3", "w = much", "a = 5\nb = 2"):
        with pytest.raises(InputError):
            set_vectors(TWO, text, [0, 1])


def test_added_lightpaths_get_unused_names_and_the_nodes_that_they_need():
    added = [Lightpath("A", 1, 9), Lightpath("C", 1, 2)]
    instance = edits.add_lightpaths(TWO, added).instance
    assert (list(instance.index_of), instance.node_count) == (["A", "B", "D", "C"], 9)


def test_pasted_lightpaths_find_their_nodes_by_name():
    target = Instance(4, nodes=["Lyon", "Paris", "Lille"])
    (path,) = edits.onto_nodes_of(target, Instance(4, [Lightpath("X", 1, 2)], ["Lille", "Paris"]))
    assert (path.s, path.t) == (2, 3)
    with pytest.raises(InputError, match="Nice"):
        edits.onto_nodes_of(target, Instance(4, [Lightpath("X", 1, 2)], ["Nice", "Paris"]))


def test_room_on_the_ring_joins_the_two_ends():
    document = replace(TWO, coloring=((), ((2, 5),)))
    free = free_colors(document, 0)
    assert room_for(document, free, 3) == ()
    ring = replace(document, model=Model.CIRCULAR)
    assert room_for(ring, free, 3) == ((0, 1), (6, 7))
    assert Grabbed.of(ring, ((0, 2),), (0, 2)).moved(-1) == ((0, 1), (7, 7))

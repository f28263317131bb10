"""No field of an instance can vanish in a rebuild, or change without changing the question."""

import pickle
from dataclasses import MISSING, fields, replace

import pytest

from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.model import edits, node_edits
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath

FULL = Instance(
    8,
    [
        Lightpath(
            "A", 3, 1, 1, 2, 3, (("x", "1"),), pinned="colors", route=[3, 2, 1], colors="0-1"
        ),
        Lightpath("B", 1, 2, gbps=100, optional=True),
    ],
    ["x", "y", "z"],
    links=[(1, 2, 5), (2, 3, 6), (3, 1, 7)],
    directed=True,
    guard=1,
    reserved=[("7",)],
    modulations=[("only", 50)],
)
PLAIN = Instance(8, [Lightpath("A", 1, 3, 1, 2)], 4)


def values(instance):
    own = {entry.name: getattr(instance, entry.name) for entry in fields(instance)}
    rows = [[getattr(path, entry.name) for entry in fields(path)] for path in instance.lightpaths]
    return own | {"lightpaths": rows}


def test_the_full_instance_uses_every_field():
    for owners in [FULL], FULL.lightpaths:
        for entry in fields(owners[0]):
            assert {getattr(owner, entry.name) for owner in owners} - {entry.default, ()}, (
                entry.name
            )


@pytest.mark.parametrize(
    "rebuild",
    [
        lambda instance: pickle.loads(pickle.dumps(instance)),
        lambda instance: instance.with_W(9).with_W(8),
        lambda instance: instance.with_lightpaths(replace(p) for p in instance.lightpaths),
        lambda instance: node_edits.rename_node(Document(instance), 2, "y").document.instance,
        lambda instance: (
            edits.remove_lightpaths(
                edits.add_lightpaths(Document(instance), [Lightpath("C", 1, 2)]), [2]
            ).instance
        ),
    ],
)
def test_every_field_survives(rebuild):
    assert values(rebuild(FULL)) == values(FULL)


def test_every_field_but_the_labels_is_part_of_the_question():
    def with_field(owner, name):
        copy = pickle.loads(pickle.dumps(FULL))
        object.__setattr__(copy if owner is Instance else copy.lightpaths[0], name, ())
        return Document(copy).question

    idle = {
        entry.name
        for owner in (Instance, Lightpath)
        for entry in fields(owner)
        if with_field(owner, entry.name) == Document(FULL).question
    }
    assert idle == {"name", "node_names", "extras"}
    assert Document(FULL).question != Document(FULL, "circular").question


def test_every_field_with_a_default_is_a_feature_or_means_nothing_alone():
    owners = (Instance, Lightpath)
    optional = {e.name for owner in owners for e in fields(owner) if e.default is not MISSING}
    idle = {"backward", "directions", "route", "colors", "modulations"}
    assert FULL.features == optional - idle
    assert PLAIN.features == set()
    assert all(algorithm.supports <= FULL.features for algorithm in CATALOG)


def test_direction_counts_only_where_fibers_have_one():
    there, back = ([Lightpath("A", *ends)] for ends in ((1, 3), (3, 1)))
    assert (there == back, back[0].s, back[0].ends) == (True, 1, (3, 1))
    assert Instance(4, there) == Instance(4, back)
    assert Instance(4, there, directed=True) != Instance(4, back, directed=True)


def test_a_network_that_was_emptied_takes_lightpaths_again():
    solved = Document(FULL, coloring=(((0, 1),), ()), routing=((3, 2, 1), None))
    emptied = edits.remove_lightpaths(solved, [0, 1])
    assert check_document(edits.add_lightpaths(emptied, [Lightpath("C", 1, 2)])).valid

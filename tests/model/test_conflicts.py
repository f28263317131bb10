from itertools import combinations
from math import dist

from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.files.document import read_document
from flexgrid_gui.model.conflicts import (
    conflict_count,
    conflict_graph,
    conflict_layout,
    conflicting_pairs,
)
from tests.exhaustive import small_instance


def test_the_graph_joins_exactly_the_overlapping_lightpaths():
    for instance in map(small_instance, range(40)):
        pairs = combinations(instance.lightpaths, 2)
        expected = {frozenset((p.name, q.name)) for p, q in pairs if p.overlaps(q)}
        graph = conflict_graph(instance)
        assert list(graph) == [path.name for path in instance.lightpaths]
        assert set(map(frozenset, graph.edges)) == expected
        assert conflict_count(instance) == len(expected)


def test_the_layout_keeps_vertices_apart_in_the_unit_square():
    for instance in map(small_instance, range(25)):
        places = conflict_layout(instance)
        assert len(places) == len(instance.lightpaths)
        assert all(0 <= value <= 1 for place in places for value in place)
        assert all(dist(p, q) > 0.2 for p, q in combinations(places, 2))


def test_no_line_runs_through_another_vertex_of_the_first_sample():
    instance = read_document(bundled_folder("sample_instances") / "backbone.json").document.instance
    places = conflict_layout(instance)
    for i, j in conflicting_pairs(instance):
        p, q = places[i], places[j]
        for other in set(places) - {p, q}:
            assert dist(p, other) + dist(other, q) > dist(p, q) + 0.002

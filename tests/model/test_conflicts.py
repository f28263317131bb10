from itertools import combinations
from math import dist

from flexgrid_gui.model.conflicts import conflict_count, conflict_graph, conflict_layout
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

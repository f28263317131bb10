from itertools import combinations

import pytest

from flexgrid_gui.drawing.hues import choose_hues, likeness
from flexgrid_gui.drawing.lanes import pack_lanes
from flexgrid_gui.model.generator import InstanceKind, Recipe, generate


def overlapping(instance):
    pairs = combinations(enumerate(instance.lightpaths), 2)
    return [(i, j) for (i, p), (j, q) in pairs if p.overlaps(q)]


@pytest.mark.parametrize("count", [8, 50, 600])
def test_overlapping_lightpaths_get_their_own_lanes_and_unlike_hues(count):
    for seed in range(3):
        instance = generate(Recipe(InstanceKind.BOUNDED_LOAD, count, seed=seed, load=3))
        lanes, hues = pack_lanes(instance.columns.s, instance.columns.t), choose_hues(instance)
        for i, j in overlapping(instance):
            assert lanes[i] != lanes[j]
            assert likeness()[hues[i], hues[j]] < 0.3

import random
from decimal import Decimal
from itertools import groupby
from math import log

import pytest

from flexgrid_gui.model.coloring import merged
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.spectrum import Channel, channel, edge_usage


def test_itu_frequencies():
    assert channel((0, 0)).center_thz == Decimal("191.30625")
    found = channel((147, 153))
    assert found == Channel(N=13, M=7)
    assert (found.center_thz, found.width_ghz) == (Decimal("193.18125"), Decimal("87.5"))


@pytest.mark.parametrize("model", Model)
def test_usage_agrees_with_counting_cells_even_when_the_assignment_is_broken(model):
    for seed in range(40):
        rng = random.Random(seed)
        W, nodes = rng.randint(1, 20), rng.choice([3, 90])
        starts = [rng.randrange(1, nodes) for _ in range(rng.randint(0, nodes))]
        paths = [Lightpath(f"P{i}", s, min(nodes, s + 4)) for i, s in enumerate(starts)]
        coloring = tuple(
            merged((x, x + rng.randint(0, 2)) for x in rng.sample(range(-3, W + 3), 2))
            for _ in paths
        )
        usage = edge_usage(Instance(W, paths, nodes), coloring, model=model)
        for edge in range(1, nodes):
            pairs = zip(paths, coloring, strict=True)
            runs = [run for path, runs in pairs if path.s <= edge < path.t for run in runs]
            cells = [any(x <= color <= y for x, y in runs) for color in range(W)]
            free = [len(list(group)) for taken, group in groupby(cells) if not taken]
            if model is Model.CIRCULAR and len(free) > 1 and not cells[0] and not cells[-1]:
                free = [free[0] + free[-1], *free[1:-1]]
            assert usage.used[edge - 1] == sum(cells)
            external = 1 - max(free) / sum(free) if free else 0
            assert usage.external[edge - 1] == pytest.approx(external)
            assert usage.entropy[edge - 1] == pytest.approx(sum(f / W * log(W / f) for f in free))


def test_utilization_at_the_largest_w():
    instance = Instance(MAX_COLORS, [Lightpath("A", 1, 2)], 3)
    assert edge_usage(instance, (((0, MAX_COLORS - 1),),)).utilization == 0.5

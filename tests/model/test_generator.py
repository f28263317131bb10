from itertools import product
from random import Random

import pytest

from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.facts import edge_totals, nested_pair, worst_overload
from flexgrid_gui.model.generator import InstanceKind, Recipe, generate

LINES = [kind for kind in InstanceKind if not kind.is_network]


def minimums_fit_contiguously(instance):
    paths = sorted((p for p in instance.lightpaths if p.a), key=lambda p: p.s)

    def place(offsets):
        if len(offsets) == len(paths):
            return True
        path = paths[len(offsets)]
        taken = [(o, o + q.a) for q, o in zip(paths, offsets, strict=False) if q.overlaps(path)]
        return any(
            all(first + path.a <= low or high <= first for low, high in taken)
            and place([*offsets, first])
            for first in range(instance.W - path.a + 1)
        )

    return place([])


def small_recipes(kind, **fields):
    random = Random(1)
    for seed in range(150):
        nodes, W, load = random.randint(2, 7), random.randint(1, 6), random.randint(1, 4)
        count = random.randint(1, min(7, (nodes - 1) * min(W, load)))
        yield Recipe(kind, count, nodes, W, seed, load, **fields)


@pytest.mark.parametrize("kind", LINES)
def test_each_kind_keeps_its_promise_and_is_feasible(kind):
    for recipe in small_recipes(kind):
        instance = generate(recipe)
        size = (len(instance.lightpaths), instance.node_count, instance.W)
        assert size == (recipe.lightpaths, recipe.nodes, recipe.W)
        assert minimums_fit_contiguously(instance)
        if kind is InstanceKind.PROPER:
            assert nested_pair(instance) is None
        if kind is InstanceKind.BOUNDED_LOAD:
            assert edge_totals(instance, 1).max() <= recipe.load
        if kind is InstanceKind.FIXED_WIDTHS:
            assert all(path.a == path.b > 0 for path in instance.lightpaths)


@pytest.mark.parametrize("kind", LINES)
def test_infeasible_on_request(kind):
    assert all(worst_overload(generate(r)) for r in small_recipes(kind, feasible=False))


@pytest.mark.parametrize(("kind", "W"), list(product(LINES, [None, 2**31 - 1])))
def test_large_instances_depend_only_on_the_recipe(kind, W):
    instance = generate(Recipe(kind, 1000, W=W, seed=5))
    assert worst_overload(instance) is None
    assert instance == generate(Recipe(kind, 1000, W=W, seed=5))
    assert instance != generate(Recipe(kind, 1000, W=W, seed=6))


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        (Recipe(InstanceKind.BOUNDED_LOAD, 10, nodes=3, load=2), "do not fit"),
        (Recipe(InstanceKind.FIXED_WIDTHS, 10, nodes=3, W=2), "do not fit"),
        (Recipe(lightpaths=100_001), "100,000"),
        (Recipe(nodes=1), "at least 2"),
        (Recipe(W=0), "at least 1"),
        (Recipe(load=0), "at least 1"),
    ],
)
def test_an_impossible_recipe_is_explained(recipe, words):
    with pytest.raises(InputError, match=words):
        generate(recipe)

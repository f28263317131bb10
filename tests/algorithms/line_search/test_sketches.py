"""Sketches, the layouts that are made from them, and the bounds that they are held against."""

from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest

from flexgrid_gui.algorithms.line_search.beam import beam_sketch
from flexgrid_gui.algorithms.line_search.beam_costs import BeamCosts, Trouble
from flexgrid_gui.algorithms.line_search.greedy import greedy_sketch
from flexgrid_gui.algorithms.line_search.problem import Blocks
from flexgrid_gui.algorithms.line_search.sizing import polish, resize, squeeze
from flexgrid_gui.algorithms.line_search.targets import estimate_flow, flow_widths, weight_bound
from flexgrid_gui.model.facts import worst_overload
from flexgrid_gui.model.generator import InstanceKind, Recipe, generate
from flexgrid_gui.model.instance import Model
from tests.algorithms.line_search.helpers import (
    changed,
    instance_of,
    known,
    never,
    problem_of,
    profit_if_valid,
)
from tests.exhaustive import exhaustive_optimum, small_instance


def whole_instances(count):
    """Small, with whole positive profits, and with no overloaded edge."""
    instances = (
        changed(small_instance(seed), w=lambda p: int(abs(p.w)) + 1) for seed in range(count)
    )
    return [instance for instance in instances if not worst_overload(instance)]


def best_in_order(instance, order):
    """Try all widths, with each block as low as those before it allow."""
    paths, profits = [instance.lightpaths[i] for i in order], []
    for widths in product(*(range(p.a, min(p.b, instance.W) + 1) for p in paths)):
        tops = []
        for path, width in zip(paths, widths, strict=True):
            below = [top for other, top in zip(paths, tops, strict=False) if other.overlaps(path)]
            tops.append(max(below, default=0) + width)
        if max(tops) <= instance.W:
            profits.append(sum(p.w * width for p, width in zip(paths, widths, strict=True)))
    return max(profits, default=None)


def test_resizing_is_exact_and_squeezing_fits_whenever_anything_does():
    for seed, instance in enumerate(whole_instances(150)):
        problem = problem_of(instance)
        heights = np.random.default_rng(seed).permutation(len(problem))
        sketch = Blocks(heights, np.ones_like(heights))
        optimum = best_in_order(instance, heights.argsort())
        resized, squeezed = resize(problem, sketch), squeeze(problem, sketch, never)
        if optimum is None:
            assert resized is None and squeezed is None
            continue
        assert profit_if_valid(instance, resized) == optimum
        assert profit_if_valid(instance, squeezed) <= optimum
        assert profit_if_valid(instance, resize(problem, sketch, near=squeezed)) == optimum
        on_ring = resize(replace(problem, ring=True), resized)
        assert profit_if_valid(instance, on_ring, ring=True) >= optimum


def test_fixed_widths_survive_resizing():
    """Their two constraints form a cycle of no cost, around which the flow may send anything."""
    instance = generate(Recipe(InstanceKind.TRAFFIC, 300))
    instance = changed(instance, b=lambda path: path.b if path.s % 2 else path.a)
    problem = problem_of(instance)
    layout = squeeze(problem, greedy_sketch(problem, problem.a, problem.a, never), never)
    assert profit_if_valid(instance, resize(problem, layout)) > profit_if_valid(instance, layout)


def test_a_large_layout_is_polished_stretch_by_stretch():
    instance = generate(Recipe(InstanceKind.TRAFFIC, 2_200))
    problem = problem_of(instance)
    targets = flow_widths(problem)
    layout = squeeze(problem, greedy_sketch(problem, targets, targets, never), never)
    polished = polish(problem, layout, never)
    assert profit_if_valid(instance, polished) > profit_if_valid(instance, layout)


@pytest.mark.parametrize("title", ["traffic-150-by-length", "traffic-400-flat"])
@pytest.mark.parametrize("scale", [1, 5_000_000])
def test_a_small_beam_comes_near_the_bound_whatever_the_scale(title, scale):
    instance, optimum = known(title)
    instance = changed(
        instance, W=instance.W * scale, a=lambda p: p.a * scale, b=lambda p: p.b * scale
    )
    problem = problem_of(instance)
    _, prices = estimate_flow(problem, 300, never)
    rng = np.random.default_rng(0)
    costs = BeamCosts(problem, flow_widths(problem), prices, Trouble(problem), rng)
    layout = resize(problem, beam_sketch(costs, lambda placed: 60))
    assert 100 * profit_if_valid(instance, layout) >= 97 * scale * optimum[Model.NON_CONTIGUOUS]


def test_bounds_hold_and_preferences_cost_nothing():
    for seed, instance in enumerate(whole_instances(100)):
        problem, rng = problem_of(instance), np.random.default_rng(seed)
        pairs = zip(instance.lightpaths, problem.w, strict=True)
        settled = sum(path.w * path.a for path, weight in pairs if not weight)
        optimum = exhaustive_optimum(instance, Model.NON_CONTIGUOUS) - settled
        assert problem.value(flow_widths(problem)) == optimum
        assert problem.value(flow_widths(problem, rng.integers(0, 6, len(problem)))) == optimum
        assert weight_bound(problem, 3 * rng.random(problem.edge_count)) >= optimum
        assert weight_bound(problem, estimate_flow(problem, 100, never)[1]) in (
            optimum,
            optimum + 1,
        )


def test_headroom_is_left_where_the_minimums_allow():
    problem = problem_of(instance_of(10, [(1, 2, 9, 10, 1), (2, 3, 0, 10, 1)]))
    assert flow_widths(problem, headroom=3).tolist() == [9, 7]


def test_dropping_edges_keeps_every_overlap():
    for instance in whole_instances(100):
        problem, paths = problem_of(instance), instance.lightpaths
        for i, j in combinations(range(len(paths)), 2):
            assert (j in problem.crossing(problem.s[i], problem.t[i])) == paths[i].overlaps(
                paths[j]
            )

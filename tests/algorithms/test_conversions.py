"""Cutting the ring: the 3/4 and ⌈a/2⌉ promises, against every cut and exhaustive search."""

import random
from decimal import Decimal
from itertools import pairwise

from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import cut_ring
from flexgrid_gui.algorithms.paper.lemma_4_best_cut import profit_by_cut
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.coloring import arc, total_profit, width
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.exhaustive import exhaustive_optimum, small_instance
from tests.known import known_cases

THREE_QUARTERS = Decimal("0.75")


def solve(name, instance, start=None, seed=0):
    return run(find_algorithm(name), Job(instance, Model.CONTIGUOUS, Settings(seed=seed), start))


def random_ring(seed, profits=(0, 1, 1, 2, "2.5")):
    """Lightpaths that share no edge, so that any runs are a valid circular coloring."""
    rng = random.Random(seed)
    W = rng.randint(1, 12)
    sizes = [rng.randint(0, W) for _ in range(rng.randint(1, 6))]
    paths = [
        Lightpath(f"P{s}", s, s + 1, rng.choice([0, size]), W, rng.choice(profits))
        for s, size in enumerate(sizes, 1)
    ]
    return Instance(W, paths), tuple(arc(rng.randrange(W), size, W) for size in sizes)


def colors(runs):
    return {color for first, last in runs for color in range(first, last + 1)}


def test_a_cut_renames_the_colors_and_keeps_the_larger_piece():
    for seed in range(100):
        instance, ring = random_ring(seed)
        for position in range(instance.W):
            cut = cut_ring(instance, ring, position)
            for before, kept, lost in zip(ring, cut.coloring, cut.lost, strict=True):
                renamed_back = {(color + position) % instance.W for color in colors(kept)}
                assert renamed_back == colors(before) - colors(lost)
                assert len(kept) <= 1 and width(kept) >= width(lost)
                assert not lost or {position, (position - 1) % instance.W} <= colors(before)


def test_the_breakpoints_give_the_profit_of_every_cut():
    for seed in range(100):
        instance, ring = random_ring(seed, profits=(-1, 0, 1, "2.5"))
        points = profit_by_cut(instance, ring)
        assert (points[0][0], points[-1][0]) == (0, instance.W)
        for (x0, y0), (x1, y1) in pairwise(points):
            for x in range(x0, x1 + 1):
                assert cut_ring(instance, ring, x).profit == y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def test_the_best_cut_and_the_average_cut_keep_three_quarters():
    relaxed = 0
    for seed in range(300):
        instance, ring = random_ring(seed)
        W, promised = instance.W, THREE_QUARTERS * total_profit(instance, ring)
        cuts = [cut_ring(instance, ring, position) for position in range(W)]
        assert sum(cut.profit for cut in cuts) >= W * promised

        result = solve("circular-to-contiguous", instance, ring)
        assert result.profit == max(cut.profit for cut in cuts) >= promised
        ends = {end % W for runs in ring if 0 < width(runs) < W for end in run_ends(runs)}
        if any(cuts[end].profit == result.profit and not cuts[end].below_minimum for end in ends):
            assert result.valid
        pairs = list(zip(instance.lightpaths, map(width, result.coloring), strict=True))
        assert all(2 * held >= path.a for path, held in pairs)
        short = tuple(index for index, (path, held) in enumerate(pairs) if held < path.a)
        assert result.culprits == short
        assert (result.status is Status.RELAXED) == bool(short)
        relaxed += bool(short)
    assert relaxed


def run_ends(runs):
    return runs[-1][0], runs[0][1] + 1


def test_the_random_cut_follows_its_seed_and_reaches_every_color():
    instance, ring = Instance(5, [Lightpath("A", 1, 2)]), (((0, 0),),)
    name = "circular-to-contiguous-random"
    results = [solve(name, instance, ring, seed).coloring for seed in range(40)]
    assert len(set(results)) == 5
    assert results == [solve(name, instance, ring, seed).coloring for seed in range(40)]


def test_without_a_valid_start_the_circular_optimum_is_cut():
    for title, instance, optimum in known_cases("traps"):
        broken = (((0, 99),),) * len(instance.lightpaths)
        result = solve("circular-to-contiguous", instance, broken)
        if optimum[Model.CIRCULAR] is None:
            assert result.status is Status.INFEASIBLE, title
        elif optimum[Model.CIRCULAR] >= 0:
            assert result.profit >= THREE_QUARTERS * optimum[Model.CIRCULAR], title


def test_four_thirds_keeps_three_quarters_of_the_optimum():
    for seed in range(150):
        instance = small_instance(seed, proper=True, negative=False, minimums=seed % 2)
        optimum = exhaustive_optimum(instance, Model.CONTIGUOUS)
        result = solve("proper-four-thirds", instance)
        assert result.status is not Status.ERROR
        if optimum is not None:
            assert result.profit >= THREE_QUARTERS * optimum
        if not seed % 2:
            assert result.valid


def test_the_conditions_of_corollary_2_rule_out_relaxed():
    for seed in range(200):
        rng = random.Random(seed)
        maxima = [rng.randint(1, 9) for _ in range(8)]
        paths = [
            Lightpath(f"P{s}", s, s + 2, (b + 1) // 2, b, rng.choice([0, 1, 5]))
            for s, b in enumerate(maxima, 1)
        ]
        W = max(map(sum, pairwise(maxima)))
        assert solve("proper-four-thirds", Instance(W, paths)).valid

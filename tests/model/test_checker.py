from decimal import Decimal
from itertools import combinations
from random import Random

import pytest

from flexgrid_gui.model.checker import MAX_CLASHES, ProblemKind, check_coloring
from flexgrid_gui.model.coloring import merged
from flexgrid_gui.model.facts import alpha, nested_pair
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.proofs import price_bound
from tests.exhaustive import color_sets, exhaustive_optimum, small_instance


def problems_by_brute_force(instance, sets, model):
    found, W = set(), instance.W
    for path, colors in zip(instance.lightpaths, sets, strict=True):
        faults = {
            ProblemKind.BELOW_MINIMUM: len(colors) < path.a,
            ProblemKind.ABOVE_MAXIMUM: len(colors) > path.b,
            ProblemKind.NOT_CONTIGUOUS: sum(1 << color for color in colors)
            not in color_sets(W, model),
        }
        found |= {(kind, (path.name,)) for kind, broken in faults.items() if broken}
    for (p, mine), (q, theirs) in combinations(zip(instance.lightpaths, sets, strict=True), 2):
        if mine & theirs and set(range(p.s, p.t)) & set(range(q.s, q.t)):
            found.add((ProblemKind.CLASH, (p.name, q.name)))
    return found


@pytest.mark.parametrize("model", Model)
def test_the_checker_finds_exactly_what_brute_force_finds(model):
    for seed in range(1500):
        instance, random = small_instance(seed), Random(seed)
        sets = [
            {c for c in range(instance.W) if random.random() < 0.4} for _ in instance.lightpaths
        ]
        coloring = tuple(merged((c, c) for c in colors) for colors in sets)
        report = check_coloring(instance, coloring, model)
        found = {(problem.kind, problem.lightpaths) for problem in report.problems}
        assert found == problems_by_brute_force(instance, sets, model), seed
        assert report.profit == sum(
            p.w * len(c) for p, c in zip(instance.lightpaths, sets, strict=True)
        )


def test_a_problem_names_its_lightpaths_edges_and_colors():
    instance = Instance(6, [Lightpath("A", 1, 4), Lightpath("B", 2, 5)])
    report = check_coloring(instance, (((-1, 2),), ((1, 7),)), Model.CIRCULAR)
    assert [problem.message for problem in report.problems] == [
        "A and B both hold colors 1–2 on edges 2–3 and 3–4",
        "A is outside the spectrum 0–5: it holds color -1 on edges 1–2, 2–3 and 3–4",
        "B has 7 colors, above its maximum b = 6: it holds colors 1–7 on edges 2–3, 3–4 and 4–5",
        "B is outside the spectrum 0–5: it holds colors 6–7 on edges 2–3, 3–4 and 4–5",
    ]


def test_countless_clashes_are_cut_off_and_said_to_be():
    instance = Instance(1, [Lightpath(f"P{n}", 1, 2) for n in range(20_000)])
    report = check_coloring(instance, (((0, 0),),) * 20_000, Model.CONTIGUOUS)
    assert (len(report.problems), report.truncated) == (MAX_CLASHES, True)


def test_profits_are_exact_at_any_size():
    W = 2**31 - 1
    instance = Instance(W, [Lightpath("A", 1, 2, w="0.3333333333333333333333333333333")])
    report = check_coloring(instance, (((0, W - 1),),), Model.CONTIGUOUS)
    assert report.profit == Decimal(f"{3333333333333333333333333333333 * W}e-31")


def test_any_prices_and_alpha_bound_the_optimum():
    for seed in range(200):
        instance, random = small_instance(seed), Random(seed)
        prices = [Decimal(random.randint(0, 6)) / 2 for _ in range(instance.node_count - 1)]
        if (optimum := exhaustive_optimum(instance, Model.NON_CONTIGUOUS)) is not None:
            assert optimum <= min(price_bound(instance, prices), instance.W * alpha(instance))


def test_a_nested_pair_is_found_whenever_there_is_one():
    for seed in range(300):
        spans = [(path.s, path.t) for path in small_instance(seed).lightpaths]
        nested = {
            (i, j)
            for i, outer in enumerate(spans)
            for j, inner in enumerate(spans)
            if outer != inner and outer[0] <= inner[0] and inner[1] <= outer[1]
        }
        assert nested_pair(small_instance(seed)) in (nested or {None})

"""The paper's exact algorithms against known answers and exhaustive search."""

from decimal import Decimal
from itertools import product

import pytest

from flexgrid_gui.algorithms.analysis.state_count import MAX_STATES, count_states
from flexgrid_gui.algorithms.catalog import CATALOG, find_algorithm
from flexgrid_gui.algorithms.job import Job, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.limits import MAX_COLORS
from tests.exhaustive import color_sets, exhaustive_optimum, small_instance
from tests.known import known_cases

EXACT = ["independent-set", "paper-flow", "flow", "dynamic-program", "proper-to-circular"]


def check_exact_algorithms(instance, model, optimum):
    """Returns the names of those that applied."""
    applied = set()
    for algorithm in map(find_algorithm, EXACT):
        if algorithm.why_not(Job(instance, model)) is None:
            result = run(algorithm, Job(instance, model))
            expected = Status.INFEASIBLE if optimum is None else Status.OPTIMAL
            assert (result.status, result.profit) == (expected, optimum), (instance, result)
            applied.add(algorithm.name)
    return applied


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("name", ["traps", "small"])
def test_known_answers(name, model):
    always = {"flow", "paper-flow"} if model is Model.NON_CONTIGUOUS else {"dynamic-program"}
    for _, instance, optimum in known_cases(name):
        assert check_exact_algorithms(instance, model, optimum[model]) >= always


def test_exhaustive_search_agrees_with_the_traps():
    for title, instance, optimum in known_cases("traps"):
        assert {model: exhaustive_optimum(instance, model) for model in Model} == optimum, title


@pytest.mark.parametrize("model", Model)
def test_random_instances(model):
    for seed in range(120):
        instance = small_instance(seed, proper=seed % 2 == 0)
        applied = check_exact_algorithms(instance, model, exhaustive_optimum(instance, model))
        if model is Model.CIRCULAR and seed % 2 == 0:
            assert "proper-to-circular" in applied


@pytest.mark.parametrize("model", Model)
def test_unbounded_widths(model):
    for seed in range(40):
        bounded = small_instance(seed)
        instance = bounded.with_lightpaths(
            Lightpath(p.name, p.s, p.t, w=p.w) for p in bounded.lightpaths
        )
        optimum = exhaustive_optimum(instance, model)
        assert "independent-set" in check_exact_algorithms(instance, model, optimum)


@pytest.mark.parametrize("model", [Model.CIRCULAR, Model.CONTIGUOUS])
def test_states_are_counted_exactly(model):
    for seed in range(60):
        instance = small_instance(seed)
        bounds = tuple((p.a, p.b) for p in instance.lightpaths[:3])
        masks = color_sets(instance.W, model)
        choices = [[mask for mask in masks if a <= mask.bit_count() <= b] for a, b in bounds]
        disjoint = sum(
            sum(state).bit_count() == sum(mask.bit_count() for mask in state)
            for state in product(*choices)
        )
        assert count_states(bounds, instance.W, model is Model.CIRCULAR) == (disjoint, True)


@pytest.mark.parametrize("W", [200, 384, 1_500, 50_000, MAX_COLORS])
@pytest.mark.parametrize("load", [2, 3, 500])
def test_a_count_that_is_cut_short_is_past_the_limit(W, load):
    assert count_states(((0, W),) * load, W, False)[0] > MAX_STATES


def test_obstacles_give_real_numbers():
    def obstacle(name, model, W, *lightpaths):
        return find_algorithm(name).why_not(Job(Instance(W, lightpaths), model))

    nested = Lightpath("A", 1, 4, 1, 1), Lightpath("B", 2, 3, 1, 1)
    assert "B (2–3) lies inside A (1–4)" in obstacle("proper-to-circular", "circular", 4, *nested)
    assert "A has a (minimum) = 1" in obstacle("independent-set", Model.CIRCULAR, 4, *nested)
    too_many = obstacle("dynamic-program", Model.CONTIGUOUS, 2_000, *nested)
    assert f"has {2_000 * 1_999:,} states" in too_many
    in_a_row = [Lightpath(f"P{s}", s, s + 1) for s in range(1, 1_101)]
    assert f"{1_102 * 1_103 // 2:,} arcs" in obstacle("paper-flow", "non-contiguous", 4, *in_a_row)
    assert obstacle("paper-flow", Model.NON_CONTIGUOUS, 4, *in_a_row[:1_000]) is None


def test_profits_with_many_digits_stay_exact():
    big = Decimal("1" + "0" * 40 + ".000000000000000000001")
    instance = Instance(1, [Lightpath("A", 1, 2, w=10**40), Lightpath("B", 1, 2, w=big)])
    for name in ("independent-set", "paper-flow", "dynamic-program"):
        algorithm = find_algorithm(name)
        assert run(algorithm, Job(instance, algorithm.models[0])).profit == big


def test_the_catalog_finds_each_name_once():
    assert [find_algorithm(algorithm.name) for algorithm in CATALOG] == list(CATALOG)
    with pytest.raises(InputError, match="first-fit"):
        find_algorithm("frist-fit")

"""`best` and `cp-sat` give the right answers."""

import subprocess
import sys
from decimal import Decimal

import pytest

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.algorithms.textbook.cp_sat import CP_SAT
from flexgrid_gui.model.generator import InstanceKind, Recipe, generate
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.limits import MAX_COLORS
from tests.algorithms.line_search.helpers import (
    RUNS,
    changed,
    crowded,
    instance_of,
    known,
    side_by_side,
    solve,
)
from tests.exhaustive import exhaustive_optimum, small_instance
from tests.known import DATA, known_cases

both = pytest.mark.parametrize("algorithm", [BEST, CP_SAT], ids=lambda algorithm: algorithm.name)


def assert_exact(instance, model, optimum, algorithm=BEST):
    seen = []
    result = solve(instance, model, algorithm, seen=seen)
    status = Status.INFEASIBLE if optimum is None else Status.OPTIMAL
    assert (result.status, result.profit) == (status, optimum), (instance, model, result.reason)
    assert all(step.valid and step.profit <= optimum <= step.bound for step in seen)


@both
@pytest.mark.parametrize("data", ["traps", "small"])
def test_known_optima(algorithm, data):
    for _, instance, optimum in known_cases(data):
        for model in algorithm.models:
            assert_exact(instance, model, optimum[model], algorithm)


@both
@pytest.mark.parametrize("model", RUNS)
def test_agrees_with_exhaustive_search(algorithm, model):
    instances = [small_instance(seed) for seed in range(100)]
    instances += [crowded(seed, W=4, nodes=8, elastic=True) for seed in range(25)]
    for instance in instances:
        assert_exact(instance, model, exhaustive_optimum(instance, model), algorithm)


@pytest.mark.parametrize("model", RUNS)
def test_independent_parts_are_proved_one_by_one(model):
    instance, optimum = known("all-three-models-differ")
    easy = instance_of(instance.W, [(1, 3, 0, 2, 1), (2, 4, 1, instance.W, 2)])
    expected = 12 * optimum[model] + 600 * exhaustive_optimum(easy, model)
    assert_exact(side_by_side(12 * [instance, *50 * [easy]]), model, expected)


@pytest.mark.parametrize("model", RUNS)
def test_a_common_divisor_changes_nothing(model):
    instance, optimum = known("all-three-models-differ")
    k = MAX_COLORS // instance.W
    wide = changed(instance, W=instance.W * k, a=lambda p: p.a * k, b=lambda p: p.b * k)
    assert_exact(wide, model, optimum[model] * k)


@pytest.mark.parametrize("model", RUNS)
def test_the_largest_W_is_proved_without_a_common_divisor(model):
    instance, optimum = known("proper-but-contiguity-costs")
    k = MAX_COLORS // instance.W
    wide = changed(instance, W=MAX_COLORS, a=lambda p: p.a * k, b=lambda p: p.b * k + 1)
    result = solve(wide, model)
    assert result.status is Status.OPTIMAL
    assert optimum[model] * k <= result.profit < optimum[model] * k + 1_000


@pytest.mark.parametrize("model", RUNS)
def test_the_largest_W_is_proved_infeasible(model):
    instance, _ = known("load-fits-but-arcs-do-not")
    k = MAX_COLORS // instance.W
    wide = changed(instance, W=MAX_COLORS, a=lambda p: p.a * k, b=lambda p: p.b * k)
    assert_exact(wide, model, None)


@both
@pytest.mark.parametrize("model", RUNS)
@pytest.mark.parametrize("magnitude", [0, 40])
def test_profits_with_many_digits(algorithm, model, magnitude):
    instance, _ = known("all-three-models-differ")
    awkward = changed(instance, w=lambda p: (p.w / 3 + Decimal(p.s).scaleb(-19)).scaleb(magnitude))
    seen = []
    result = solve(awkward, model, algorithm, seen=seen)
    optimum = exhaustive_optimum(awkward, model)
    assert result.status is Status.OPTIMAL
    assert "rounded" in result.reason
    assert abs(result.profit - optimum) < optimum * Decimal("1e-13")
    assert all(step.bound >= result.profit for step in seen)


@pytest.mark.parametrize("kind", [InstanceKind.FIXED_WIDTHS, InstanceKind.BOUNDED_LOAD])
def test_hundreds_of_lightpaths_are_proved(kind):
    assert solve(generate(Recipe(kind, 200))).status is Status.OPTIMAL


def test_a_large_proper_set_on_the_ring_reaches_the_flow():
    instance = generate(Recipe(InstanceKind.PROPER, 1_000))
    assert_exact(instance, Model.CIRCULAR, solve(instance, Model.NON_CONTIGUOUS).profit)


@pytest.mark.parametrize(
    ("title", "words"),
    [
        ("touching-at-a-node", "as many colors as is best for it"),
        ("traffic-30-flat", "as much as the best non-contiguous assignment"),
        ("proper-but-contiguity-costs", "split their colors, they would earn 18."),
    ],
)
def test_the_reason_names_the_proof(title, words):
    assert words in solve(known(title)[0]).reason


def test_the_same_seed_gives_the_same_easy_answer():
    instance, _ = known("traffic-30-by-length")
    assert solve(instance, seed=7).coloring == solve(instance, seed=7).coloring


def test_only_warming_up_loads_cp_sat_for_an_easy_instance():
    script = """
import sys
from flexgrid_gui.algorithms.best import warm_up
from tests.algorithms.line_search.helpers import RUNS, known, solve
print(*(solve(known("traffic-30-by-length")[0], model).status for model in RUNS))
print("ortools.sat.python.cp_model" in sys.modules)
warm_up()
print("ortools.sat.python.cp_model" in sys.modules)
"""
    output = subprocess.check_output([sys.executable, "-c", script], cwd=DATA.parents[1], text=True)
    assert output.split() == ["optimal", "optimal", "False", "True"]

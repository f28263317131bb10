"""Who is to blame when nothing fits, and what would help."""

import pickle
from functools import cache

import pytest

from flexgrid_gui.algorithms.analysis.remedies import find_remedies
from flexgrid_gui.algorithms.job import Job, Remedies, Settings, Status
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.limits import MAX_COLORS
from tests.algorithms.line_search.helpers import (
    RUNS,
    changed,
    instance_of,
    known,
    side_by_side,
    solve,
)
from tests.exhaustive import exhaustive_optimum, small_instance

BLOCKED = ["load-fits-but-blocks-do-not", "load-fits-but-arcs-do-not", "small-15", "small-30"]


@cache
def fits(instance, model):
    return exhaustive_optimum(changed(instance, b=lambda path: path.a), model) is not None


def remedies(instance, model, seconds=120):
    return find_remedies(Job(instance, model, Settings(time_limit=seconds)))


@pytest.mark.parametrize("title", BLOCKED)
def test_each_culprit_is_needed_and_named(title):
    instance, optimum = known(title)
    for model in (model for model in RUNS if optimum[model] is None):
        result = solve(instance, model)
        culprits = [instance.lightpaths[index] for index in result.culprits]
        assert not fits(instance.with_lightpaths(culprits), model)
        assert all(path.name in result.reason for path in culprits)
        # A very slow machine may have to settle for less, and must then not claim more.
        if "without any one of them" in result.reason:
            for spared in culprits:
                assert fits(instance.with_lightpaths(p for p in culprits if p != spared), model)


def test_the_culprits_are_found_among_hundreds():
    blocked, _ = known("load-fits-but-blocks-do-not")
    harmless = instance_of(blocked.W, [(1, 3, 2, 2, 1), (2, 4, 1, 2, 1)])
    row = side_by_side([*100 * [harmless], blocked, *100 * [harmless]])
    rows = [(p.s, p.t, p.a, p.b, p.w) for p in row.lightpaths]
    result = solve(instance_of(row.W, [*rows, (1, row.node_count, 0, 1, 1)]))
    assert (result.status, result.culprits) == (Status.INFEASIBLE, tuple(range(200, 207)))
    assert "in the" in result.reason


@pytest.mark.parametrize("model", Model)
def test_remedies_agree_with_exhaustive_search(model):
    overloaded = [small_instance(seed) for seed in range(150)]
    instances = [known(title)[0] for title in BLOCKED[:2]] + overloaded
    for instance in (instance for instance in instances if not fits(instance, model)):
        found = remedies(instance, model)
        assert found.proved_smallest
        assert fits(instance.with_W(found.smallest_W), model)
        assert not fits(instance.with_W(found.smallest_W - 1), model)
        looser = [other for other in reversed(Model) if fits(instance, other)]
        assert found.looser_model == next(iter(looser), None)


@pytest.mark.parametrize("model", RUNS)
def test_the_smallest_W_is_exact_among_huge_numbers(model):
    instance, _ = known("load-fits-but-arcs-do-not")
    k = 10**8
    found = remedies(changed(instance, W=5 * k, a=lambda p: p.a * k, b=lambda p: p.b * k), model)
    assert found.proved_smallest
    assert 5 * k < found.smallest_W <= 6 * k


@pytest.mark.parametrize("model", Model)
def test_a_minimum_far_above_W(model):
    assert remedies(instance_of(2, [(1, 2, 900, 900, 1)]), model) == Remedies(
        900, True, optional=True
    )
    too_many = instance_of(2, [(1, 2, MAX_COLORS, 10**17, 1), (1, 2, 10**17, 10**17, 1)])
    assert remedies(too_many, model) == Remedies(optional=True)


def test_without_time_nothing_is_claimed():
    found = remedies(known("load-fits-but-arcs-do-not")[0], Model.CONTIGUOUS, seconds=0)
    assert pickle.loads(pickle.dumps(found)) == Remedies(
        looser_model=Model.NON_CONTIGUOUS, optional=True
    )

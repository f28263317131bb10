"""No false proof: where contiguity costs, where W is huge, and where profits have many digits."""

import random
from dataclasses import replace
from decimal import Decimal, localcontext

import numpy as np
import pytest

from flexgrid_gui import check, solve
from flexgrid_gui.algorithms import compact_flow, cp_sat_solver
from flexgrid_gui.algorithms.analysis.prices import edge_prices
from flexgrid_gui.algorithms.compact_flow import relax
from flexgrid_gui.algorithms.interrupting import never
from flexgrid_gui.algorithms.job import Job, Status
from flexgrid_gui.algorithms.line_search.cp_sat_model import ConstraintModel
from flexgrid_gui.algorithms.line_search.packer import Packer, Unpackable
from flexgrid_gui.algorithms.paper.lemma_5_cont_color_dyn_prog import DYNAMIC_PROGRAM
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.model.instance import Model
from tests.algorithms.line_search.helpers import RUNS, changed, instance_of, problem_of
from tests.exhaustive import exhaustive_optimum, small_instance
from tests.known import known_cases

CONTIGUITY = list(known_cases("contiguity"))


def verdict(result):
    return result.status, result.profit, result.bound


def proved(optimum):
    return (
        (Status.INFEASIBLE, None, None) if optimum is None else (Status.OPTIMAL, optimum, optimum)
    )


@pytest.mark.parametrize("model", RUNS)
def test_best_where_contiguity_costs(model):
    for title, instance, optimum in CONTIGUITY[4::6]:
        assert verdict(solve(instance, model, time_limit=120)) == proved(optimum[model]), title


@pytest.mark.parametrize("model", RUNS)
def test_the_dynamic_program_where_contiguity_costs(model):
    cases = [c for c in CONTIGUITY if not DYNAMIC_PROGRAM.why_not(Job(c[1], model))]
    cases = sorted(cases, key=lambda case: case[1].W)[:15]
    assert len(cases) == 15
    for title, instance, optimum in cases:
        result = solve(instance, model, "dynamic-program", time_limit=120)
        assert verdict(result) == proved(optimum[model]), title


def test_the_packer_finds_every_packing_of_the_minimums():
    for title, instance, optimum in CONTIGUITY[::3]:
        problem = problem_of(instance)
        packer = Packer(problem, problem.a, np.random.default_rng(0))
        while not (outcome := packer.attempt(never)):
            pass
        assert isinstance(outcome, Unpackable) == (optimum[Model.CONTIGUOUS] is None), title


def test_the_bound_of_an_unfinished_cp_sat_search_is_true_and_tight(monkeypatch):
    search = cp_sat_solver._search
    early = {"stop_after_first_solution": True}
    monkeypatch.setattr(cp_sat_solver, "_search", lambda m, o, *rest: search(m, o | early, *rest))
    slacks = []
    for _, instance, optimum in CONTIGUITY[:20]:
        problem = problem_of(instance)
        settled = sum(
            p.w * p.a for p, w in zip(instance.lightpaths, problem.w, strict=True) if not w
        )
        if optimum[Model.CIRCULAR] == optimum[Model.NON_CONTIGUOUS]:
            bound = ConstraintModel(replace(problem, ring=True), never).solve(0, never).bound
            slacks += [] if bound is None else [settled + bound - optimum[Model.CIRCULAR]]
    assert min(slacks) == 0


K = 306_783_378
BLOCKS = [(6, 8, 1), (8, 9, 4), (8, 9, 1), (7, 8, 4), (6, 7, 2), (4, 9, 2), (1, 2, 3), (1, 2, 2)]
BLOCKS += [(3, 4, 3), (1, 5, 2), (2, 3, 1), (5, 6, 3), (2, 3, 4)]
HUGE = [(s, t, z * K, z * K, 0) for s, t, z in BLOCKS] + [(3, 7, 0, 2 * K, 2), (9, 10, 1, 1, 0)]


@pytest.mark.parametrize("seed", range(6))
def test_a_huge_w_gives_no_false_optimum(seed):
    assert verdict(solve(instance_of(7 * K, HUGE), seed=seed, time_limit=120)) == proved(2 * K)


def test_past_the_trusted_size_one_search_is_no_proof(monkeypatch):
    from ortools.sat.python import cp_model

    search = cp_sat_solver._search

    def errs_with_presolve(model, options, *rest):
        if options.get("cp_model_presolve", True):
            return cp_model.INFEASIBLE, 0
        return search(model, options, *rest)

    monkeypatch.setattr(cp_sat_solver, "_search", errs_with_presolve)
    problem = problem_of(instance_of(2**20 + 1, [(1, 2, 3, 3, 0), (1, 2, 5, 5, 0)]))
    assert ConstraintModel(problem, never).solve(0, never).layout is not None


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize(
    ("rows", "best"),
    [
        ([(1, 2, 0, 4, "-1e18")], 8),
        ([(1, 2, 0, 0, "1e18")], 8),
        ([(2, 3, 1, 1, "1e18")], 10**18 + 8),
        ([(2, 3, 0, 4, "1e18")], 4 * 10**18 + 8),
        ([(2, 3, 4, 4, 0), (1, 3, 0, 4, "1e18")], 8),
    ],
)
def test_a_lightpath_that_cannot_matter_does_not_set_the_scale(rows, best, model):
    instance = instance_of(4, [(1, 2, 0, 4, 1), (1, 2, 0, 4, 2), *rows])
    assert verdict(solve(instance, model)) == proved(best)
    assert scale_profits(instance, 2**40).weights[:2] == [1, 2]


WILD = [0.3, 0.1 + 0.2, 1000, 1 / 3, 1, 2, "1e18", "-1e18", "1e-30", "1.0000000000000000001"]


@pytest.mark.parametrize("exact_flow", [True, False])
@pytest.mark.parametrize("model", Model)
def test_bounds_stay_true_whatever_the_profits(model, exact_flow, monkeypatch):
    if not exact_flow:
        monkeypatch.setattr(compact_flow, "_MOST_SOLVED_UNROUNDED", 0)
    statuses = set()
    for seed in range(60):
        rng = random.Random(seed)
        instance = changed(small_instance(seed), w=lambda path, rng=rng: rng.choice(WILD))
        if (best := exhaustive_optimum_exactly(instance, model)) is None:
            continue
        assert edge_prices(instance).bound >= best <= relax(instance).bound
        least = min((path.w for path in instance.lightpaths if path.w > 0), default=0)
        for name in "best", "first-fit", "cp-sat", "flow", "proper-to-circular":
            result = solve(instance, model, name, time_limit=60)
            if result.valid:
                assert result.profit == check(instance, result).profit <= best <= result.bound
                statuses.add((name, result.status))
            if result.status is Status.OPTIMAL and result.profit != best:
                assert "holds to within" in result.reason
                assert best - result.profit < max(least, Decimal("0.3")) / 1000, (seed, name)
    assert ("best", Status.OPTIMAL) in statuses


def exhaustive_optimum_exactly(instance, model):
    with localcontext(prec=200):
        return exhaustive_optimum(instance, model)


def test_rounding_that_matters_is_no_proof(monkeypatch):
    monkeypatch.setattr(compact_flow, "_MOST_SOLVED_UNROUNDED", 0)
    instance = instance_of(4, [(1, 2, 0, 4, 1), (1, 2, 0, 4, 2), (1, 2, 0, 1, "1e30")])
    for model in Model:
        result = solve(instance, model)
        assert result.status is Status.FEASIBLE
        assert result.bound >= 10**30 + 6


@pytest.mark.parametrize("model", Model)
def test_a_spreadsheets_thirds_are_still_optimal(model):
    instance = instance_of(4, [(1, 2, 0, 3, 1 / 3), (1, 3, 0, 3, 2 / 3), (2, 3, 0, 1, 1000)])
    result = solve(instance, model)
    assert verdict(result) == proved(exhaustive_optimum(instance, model))

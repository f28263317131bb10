"""Edge prices, the explanation of one lightpath, and the profit against W."""

from dataclasses import replace
from decimal import Decimal

import pytest

from flexgrid_gui.algorithms.analysis.explain import explain
from flexgrid_gui.algorithms.analysis.prices import edge_prices
from flexgrid_gui.algorithms.analysis.profit_curve import MOST_POINTS, curve_range, profit_curve
from flexgrid_gui.algorithms.job import Job, Status
from flexgrid_gui.algorithms.paper.lemma_5_cont_color_dyn_prog import DYNAMIC_PROGRAM
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.files.document import read_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.proofs import price_bound
from tests.exhaustive import exhaustive_optimum, small_instance
from tests.known import known_cases

BACKBONE = read_document(bundled_folder("sample_instances") / "backbone.json").document


def why(document, name, **standing):
    instance = document.instance
    found = explain(document, instance.index_of[name], edge_prices(instance), **standing)
    return " ".join([f"{found.heading}.", *found.sentences])


@pytest.mark.parametrize("name", ["traps", "small", "traffic"])
def test_prices_prove_the_non_contiguous_optimum(name):
    for title, instance, optimum in known_cases(name):
        prices = edge_prices(instance)
        proved = prices and price_bound(instance, prices.per_edge)
        assert proved == optimum[Model.NON_CONTIGUOUS], title


def test_rounded_profits_still_give_a_true_bound_and_a_tie():
    third = "0." + "3" * 30
    instance = Instance(3, [Lightpath("A", 1, 2, b=2, w=third), Lightpath("B", 1, 2, b=2, w=1)])
    prices = edge_prices(instance)
    assert prices.optimum <= prices.bound < prices.optimum + Decimal("1e-12")
    assert "do not decide" in why(Document(instance, coloring=(((0, 0),), ((1, 2),))), "A")


def test_prices_explain_an_assignment_that_reaches_the_bound():
    assert why(BACKBONE, "D", optimal=True).startswith(
        "D holds 4 colors, its maximum. It earns 5 per color. The 3 edges it crosses are priced at"
        " 2.5 per color in all, so every color it takes pays. Its rivals"
    )
    assert "worth more to others" in why(BACKBONE, "H", optimal=True)


def test_contiguity_is_blamed_exactly_when_it_costs():
    for title, instance, optimum in [*known_cases("traps"), *list(known_cases("small"))[::3]]:
        result = run(DYNAMIC_PROGRAM, Job(instance, Model.CONTIGUOUS))
        if result.valid:
            document = Document(instance, coloring=result.coloring)
            text = " ".join(why(document, p.name, optimal=True) for p in instance.lightpaths)
            costs = result.profit < optimum[Model.NON_CONTIGUOUS]
            assert ("Contiguity is the reason" in text) == costs, title
            assert "would earn more" not in text


def test_an_assignment_that_is_not_the_best_says_so():
    paths = [Lightpath("A", 1, 2, b=2, w=5), Lightpath("B", 1, 2)]
    document = Document(Instance(3, paths), coloring=(((0, 0),), ((1, 2),)))
    assert "not proved best" in why(document, "A")
    assert "simply not the best" in why(replace(document, model=Model.NON_CONTIGUOUS), "A")
    roomy = replace(document, coloring=(((0, 0),), ((1, 1),)))
    assert "would earn more" not in why(roomy, "A")
    text = why(replace(roomy, model=Model.CIRCULAR), "A", own=True)
    assert "your own" in text and "Color 2 is free on all its edges" in text


def test_broken_missing_and_impossible_assignments():
    instance = Instance(3, [Lightpath("A", 1, 2, 2), Lightpath("B", 1, 2, 1)])
    assert why(Document(instance), "A").startswith("A has no colors yet")
    clashing = Document(instance, coloring=(((0, 1),), ((1, 1),)))
    assert "A and B both hold color 1" in why(clashing, "B")
    assert "needs at least 3 colors" in why(Document(instance.with_W(2)), "B")


@pytest.mark.parametrize("model", Model)
def test_the_curve_has_the_optimum_for_each_w(model):
    for seed in range(4):
        instance = small_instance(seed).with_W(2)
        points = list(profit_curve(Job(instance, model)))
        assert [point.W for point in points] == curve_range(instance)
        for point in points[:5]:
            optimum = exhaustive_optimum(instance.with_W(point.W), model)
            assert point.profit == optimum
            assert point.status is (Status.INFEASIBLE if optimum is None else Status.OPTIMAL)


def test_the_curve_is_short_and_can_be_stopped():
    values = curve_range(Instance(MAX_COLORS, [Lightpath("A", 1, 2), Lightpath("B", 1, 2)]))
    assert len(values) <= MOST_POINTS and values[-1] == MAX_COLORS
    points = []
    job = Job(BACKBONE.instance, Model.NON_CONTIGUOUS, stop_requested=lambda: len(points) == 2)
    for point in profit_curve(job):
        points.append(point)
    assert len(points) == 2

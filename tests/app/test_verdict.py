"""The verdict and the Why tab say each thing once."""

from dataclasses import replace
from decimal import Decimal

from flexgrid_gui import solve
from flexgrid_gui.algorithms.job import Answer, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.app.solving.verdict import of_result
from tests.app.conftest import THREE
from tests.app.driver import wait_until

# No edge needs more than W colors, yet the minimums do not fit as blocks.
CROWDED = {
    "W": 4,
    "lightpaths": [
        {"s": s, "t": t, "a": a, "b": a}
        for s, t, a in [
            *[(1, 2, 2), (1, 3, 2), (2, 4, 1), (2, 5, 1)],
            *[(3, 4, 1), (3, 5, 1), (4, 6, 2), (5, 6, 2)],
        ]
    ],
}


def test_a_search_that_ends_unproved_names_its_bound_once(user):
    mine = user.session.document.coloring
    answer = Answer(Status.FEASIBLE, coloring=mine, bound=Decimal(25), reason="Time ran out.")
    result = run(
        replace(user.space.solver.algorithm, run=lambda job: answer), user.space.solver.job()
    )
    assert "No assignment earns more than" in result.reason
    assert (
        of_result(result).detail
        == "At most 24% from the best: nothing earns more than 25. Time ran out."
    )


def test_an_algorithm_that_does_not_apply_is_explained_without_its_flag_name(user):
    result = solve(user.session.document, model="contiguous", algorithm="flow")
    assert result.obstacle
    assert of_result(result).detail == f"This algorithm does not apply. {result.obstacle}"


def test_why_adds_the_way_out_that_the_verdict_leaves_unsaid(start):
    user = start(THREE, W=2)
    wait_until(lambda: "W = 3 is the smallest that works" in user.side.why.text.toPlainText())


def test_why_does_not_repeat_the_way_out_that_the_verdict_names(start):
    user = start(CROWDED, automatic=True)
    wait_until(lambda: user.space.advisor.remedies)
    user.settle()
    assert user.space.advisor.remedies.smallest_W == 5
    assert user.side.why.text.toPlainText().count("W = 5") == 1

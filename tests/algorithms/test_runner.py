"""The central promise: whatever an algorithm claims, nobody sees what the checker rejects."""

from decimal import Decimal

import pytest

from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath

INSTANCE = Instance(8, [Lightpath("A", 1, 3, 4, 5, 2), Lightpath("B", 2, 4, 0, 4)])
BEST = (((0, 4),), ((5, 7),))
POOR = (((0, 3),), ())

BROKEN = {
    "both hold color 4": (((0, 4),), ((4, 7),)),
    "below its minimum": (((0, 0),), ((4, 7),)),
    "above its maximum": (((0, 5),), ()),
    "outside the spectrum": (((0, 3),), ((5, 8),)),
    "in 2 pieces": (((0, 1), (3, 4)), ()),
    "malformed (runs": (((3, 0),), ()),
    "malformed (zip": (((0, 3),),),
}


def claiming(answer, supports=(), instance=INSTANCE, start=None, on_the_way=False):
    def lie(job):
        if on_the_way:
            job.improved(answer)
        return answer

    liar = Algorithm("liar", "", "", tuple(Model), "", "", lie, supports=frozenset(supports))
    seen = []
    result = run(liar, Job(instance, Model.CONTIGUOUS, start=start), seen.append)
    return seen[0] if on_the_way else result


def assert_rejected(result, why):
    assert (result.status, result.profit, result.colors) == (Status.ERROR, None, None)
    assert result.reason.startswith("The checker rejected the answer of liar")
    assert why in result.reason


@pytest.mark.parametrize("on_the_way", [False, True])
@pytest.mark.parametrize("status", [Status.OPTIMAL, Status.FEASIBLE, Status.RELAXED])
@pytest.mark.parametrize("why", BROKEN)
def test_a_broken_assignment_is_rejected(why, status, on_the_way):
    assert_rejected(claiming(Answer(status, BROKEN[why]), on_the_way=on_the_way), why)


def test_only_a_missed_minimum_is_excused_and_only_by_its_status():
    halved, stuck = (((0, 1),), ()), BROKEN["below its minimum"]
    assert claiming(Answer(Status.RELAXED, halved)).status is Status.RELAXED
    assert_rejected(claiming(Answer(Status.FEASIBLE, halved)), "below its minimum")
    result = claiming(Answer(Status.UNKNOWN, stuck))
    assert (result.status, result.profit, result.colors) == (Status.UNKNOWN, None, None)
    assert_rejected(claiming(Answer(Status.UNKNOWN, BROKEN["both hold color 4"])), "both hold")


@pytest.mark.parametrize(
    ("answer", "start", "why"),
    [
        (Answer(Status.OPTIMAL), None, "gives no assignment"),
        (Answer(Status.FEASIBLE), None, "gives no assignment"),
        (Answer(Status.INFEASIBLE, BEST), None, "calls the instance infeasible"),
        (Answer(Status.FEASIBLE, BEST, bound=Decimal(12)), None, "above its bound of 12"),
        (Answer(Status.INFEASIBLE), POOR, "the assignment on hand is valid"),
        (Answer(Status.OPTIMAL, POOR), BEST, "the assignment on hand is valid"),
        (Answer(Status.FEASIBLE, POOR, bound=Decimal(12)), BEST, "the assignment on hand is valid"),
    ],
)
def test_a_claim_that_the_evidence_refutes_is_rejected(answer, start, why):
    assert_rejected(claiming(answer, start=start), why)


def test_an_honest_answer_gets_its_profit_and_a_true_bound():
    poor, best = (claiming(Answer(Status.FEASIBLE, coloring)) for coloring in (POOR, BEST))
    assert (poor.status, poor.profit, poor.bound) == (Status.FEASIBLE, 8, 13)
    assert (best.status, best.profit, best.bound) == (Status.OPTIMAL, 13, 13)


def test_the_parts_of_the_reason_are_fields():
    result = claiming(Answer(Status.FEASIBLE, POOR, "It stopped.", Decimal(13)))
    assert result.reason == "It stopped. No assignment earns more than 13."
    assert (result.finding, result.obstacle) == ("It stopped.", "")


def test_a_feature_is_declined_unless_it_is_declared():
    guarded, answer = INSTANCE.changed(guard=1), Answer(Status.OPTIMAL, (((0, 4),), ((6, 7),)))
    declined = claiming(answer, instance=guarded)
    assert declined.status is Status.ERROR
    assert declined.obstacle.endswith("this instance has a guard band.")
    assert claiming(answer, ["guard"], guarded).status is Status.OPTIMAL

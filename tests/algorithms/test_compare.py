import subprocess
import sys
from dataclasses import replace

from flexgrid_gui.algorithms.analysis.compare import (
    Chain,
    ComparisonRow,
    ModelOptimum,
    Progress,
    applicable,
    compare,
)
from flexgrid_gui.algorithms.job import Job, Status
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.known import known_cases

TRAPS = {title: instance for title, instance, _ in known_cases("traps")}


def test_every_algorithm_that_applies_gets_a_row_and_the_chain_comes_last():
    job = Job(TRAPS["all-three-models-differ"], Model.CONTIGUOUS)
    *events, chain = compare(job)
    rows = {event.result.algorithm: event for event in events if isinstance(event, ComparisonRow)}
    assert list(rows) == [algorithm.name for algorithm in applicable(job)]
    assert "dynamic-program" in rows and "proper-four-thirds" not in rows
    for row in rows.values():
        assert row.gap == float((41 - row.result.profit) / 41)
        assert 0 <= row.utilization <= 1 and 0 <= row.fragmentation < 1
    assert isinstance(events[0], Progress)
    assert chain.text == "contiguous 41 ≤ circular 42 ≤ non-contiguous 44 ≤ W·α 60"


def test_infeasible_models_are_named():
    *_, chain = compare(Job(TRAPS["load-fits-but-arcs-do-not"], Model.NON_CONTIGUOUS))
    assert [link.text for link in chain.optima] == ["infeasible", "infeasible", "14"]


def test_a_failed_heuristic_has_no_figures():
    needy = Instance(4, [Lightpath(name, 1, 2, 1, 1) for name in "AB"])
    rows = [
        x
        for x in compare(Job(needy, Model.CIRCULAR), with_chain=False)
        if isinstance(x, ComparisonRow)
    ]
    (fixed,) = (row for row in rows if row.result.algorithm == "fixed-grid")
    assert (fixed.result.status, fixed.gap, fixed.utilization) == (Status.UNKNOWN, None, None)


def test_after_stop_the_chain_claims_only_what_is_known():
    seen = []
    instance = TRAPS["all-three-models-differ"]
    for event in compare(Job(instance, Model.NON_CONTIGUOUS, stop_requested=lambda: len(seen) > 1)):
        seen.append(event)
    assert list(map(type, seen)) == [Progress, ComparisonRow, Chain]
    assert [link.text for link in seen[-1].optima] == ["at most 44", "at most 44", "44"]
    assert [link.proved for link in seen[-1].optima] == [False, False, True]
    assert ModelOptimum(Model.CIRCULAR, 3, 5).text == "3 to 5"


def rows_of(job, **options):
    return [event for event in compare(job, **options) if isinstance(event, ComparisonRow)]


def test_the_assignment_on_hand_is_a_row_and_changes_no_other():
    instance = Instance(4, [Lightpath("A", 1, 3, 0, 3, 2), Lightpath("B", 2, 4, 0, 3)])
    job = Job(instance, Model.CONTIGUOUS, start=((), ((1, 1),)))
    own, *others = rows_of(job)
    assert (own.title, own.is_own, own.result.profit, own.gap) == (
        "Your assignment",
        True,
        1,
        6 / 7,
    )
    alone = rows_of(replace(job, start=None))
    assert [row.result.profit for row in others] == [row.result.profit for row in alone]
    assert not any(row.is_own for row in rows_of(job, with_chain=False))
    broken = rows_of(replace(job, start=(((1, 1),), ((1, 1),))))[0]
    assert (broken.is_own, broken.result.valid, broken.gap) == (True, False, None)


def test_quick_rows_can_come_first():
    job = Job(TRAPS["all-three-models-differ"], Model.CONTIGUOUS)
    names = [row.result.algorithm for row in rows_of(job, quick_first=True)]
    assert sorted(names) == sorted(algorithm.name for algorithm in applicable(job))
    assert all(name.endswith("-fit") for name in names[: names.index("best")])
    assert (names[0], names[-1]) == ("first-fit", "cp-sat")


def test_cp_sat_is_loaded_after_the_quick_rows_and_before_a_search_is_timed():
    script = """
import sys
from flexgrid_gui import Instance, Lightpath
from flexgrid_gui.algorithms.analysis import compare
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.job import Job, Settings
from flexgrid_gui.model.document import Document

def timed(algorithm, job, run=compare.run):
    print(algorithm.name, "ortools.sat.python.cp_model" in sys.modules)
    return run(algorithm, job)

compare.run = timed
job = Job.of(Document(Instance(2, [Lightpath("A", 1, 2, 1, 2, 1)])), Settings())
two = [entry for entry in CATALOG if entry.name in ("first-fit", "cp-sat")]
list(compare.compare(job, two, with_chain=False, quick_first=True))
"""
    output = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert output.splitlines() == ["first-fit False", "cp-sat True"]

"""The search is given a number of steps, so that no test depends on the machine's speed."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import count
from pathlib import Path
from random import Random

import pytest

import flexgrid_gui
from flexgrid_gui.algorithms.analysis import worst_case as worst
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import Settings
from flexgrid_gui.cli import main
from flexgrid_gui.files.own_algorithm import algorithm_from
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model
from tests.exhaustive import exhaustive_optimum


def contest_of(name=None, against=None, kind="general", model=None):
    return worst.Contest.of(name and algorithm_from(name), model, against, kind, Settings())


def searched(contest, target, steps=20_000):
    ratios, step = [1], count()
    found = worst.search(
        contest, lambda: ratios[-1] <= target or next(step) > steps, lambda r, _: ratios.append(r)
    )
    return found and worst.finished(contest, found)


def true_ratio(contest, instance):
    most = exhaustive_optimum(instance, contest.against)
    if contest.algorithm:
        earned = flexgrid_gui.solve(instance, contest.model, contest.algorithm.name).profit
    else:
        earned = exhaustive_optimum(instance, contest.model)
    return Fraction(earned) / Fraction(most) if most else 1


@pytest.mark.parametrize("model", Model)
@pytest.mark.parametrize("kind", ["general", "fixed-widths"])
def test_the_sweep_agrees_with_exhaustive_search(model, kind):
    random, contest = Random(1), contest_of("first-fit", kind=kind)
    for _ in range(60):
        W, starts = random.randint(1, 5), random.choices(range(1, 7), k=random.randint(1, 6))
        rows = [(s, s + random.randint(1, 3), random.randint(1, W), s % 3 + 1) for s in starts]
        candidate = worst.Candidate(W, tuple(worst.Block(*row) for row in rows))
        expected = exhaustive_optimum(contest.instance(candidate), model) or 0
        assert worst.optimum(candidate, model, kind == "fixed-widths") == expected


@pytest.mark.parametrize(
    ("name", "against", "kind", "target"),
    [
        (None, "circular", "general", Fraction(999, 1000)),
        (None, "circular", "proper", Fraction(999, 1000)),
        ("first-fit", None, "general", Fraction(1, 2)),
        ("proper-four-thirds", None, "general", Fraction(5, 6)),
    ],
)
def test_a_find_is_true_and_no_lightpath_can_be_removed(name, against, kind, target):
    contest = contest_of(name, against, kind)
    case = searched(contest, target)
    instance, paths = case.document.instance, case.document.instance.lightpaths
    assert true_ratio(contest, instance) == case.ratio <= target
    assert flexgrid_gui.check(case.document).profit == case.result.profit
    for path in paths:
        fewer = instance.with_lightpaths(other for other in paths if other is not path)
        assert true_ratio(contest, fewer) > case.ratio
    if contest.kind == "proper":
        assert flexgrid_gui.solve(instance, "circular", "proper-to-circular").valid


def test_an_exact_algorithm_has_no_worst_case():
    assert searched(contest_of("flow"), 0, steps=100) is None


def test_a_function_that_breaks_a_rule_gets_the_smallest_instance_that_shows_it():
    case = flexgrid_gui.worst_case(lambda instance: {p.name: {0} for p in instance.lightpaths})
    instance = case.document.instance
    assert (case.ratio, len(instance.lightpaths), instance.W, instance.node_count) == (0, 2, 1, 2)
    assert "both hold color 0" in case.document.notes


def test_a_run_that_takes_too_long_is_not_counted_as_earning_nothing():
    def endless(instance):
        while True:
            pass

    with pytest.raises(InputError, match=r"took too long.*time limit"):
        searched(replace(contest_of(endless), settings=Settings(time_limit=0)), 0)


def test_an_algorithm_that_never_applies_is_reported():
    never = replace(find_algorithm("first-fit"), obstacle=lambda job: "No.")
    with pytest.raises(InputError, match="applies to none"):
        searched(replace(contest_of("first-fit"), algorithm=never), 0, steps=600)


def test_the_command(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text("def idle(instance):\n    return {}\n")
    assert main(["worst-case", "--algorithm", "mine.py:idle", "-o", "w.json", "--json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert [printed[key] for key in ("file", "profit", "optimum", "ratio")] == ["w.json", 0, 1, "0"]
    assert len(flexgrid_gui.load("w.json").instance.lightpaths) == 1
    assert main(["worst-case", "--algorithm", "flow", "--time-limit", "0", "-o", "no.json"]) == 3
    assert "does not prove" in capsys.readouterr().out
    for flags, message in (
        ("-o no.json", "never below"),
        ("--algorithm flow --model circular -o no.json", "does not solve the circular model"),
        ("--against circular -o nowhere/no.json", "no such folder"),
    ):
        assert main(["worst-case", *flags.split()]) == 2
        assert message in capsys.readouterr().err
    assert not Path("no.json").exists()

import subprocess
import sys
from decimal import Decimal

import pytest

import flexgrid_gui
from flexgrid_gui import InputError, Instance, Lightpath, check, load, minimize, save, solve
from tests.known import DATA

INSTANCE = Instance(4, [Lightpath("A", 1, 3, b=3, w=0.1), Lightpath("B", 2, 4, a=2, w=0.05)])


def test_solve_save_load_and_check(tmp_path):
    result = solve(INSTANCE, "pmccc")
    assert (result.status, result.model, result.profit) == ("optimal", "circular", Decimal("0.3"))
    save(INSTANCE, tmp_path / "answer.json", result)
    document = load(tmp_path / "answer.json")
    assert (document.instance, document.model) == (INSTANCE, "circular")
    assert document.colors == result.colors
    assert (check(document).valid, check(document).profit) == (True, result.profit)


def test_check_takes_colors_by_name_and_any_name_of_a_model():
    colors = {"B": [[0, 0], [3, 3]], "A": "1-2"}
    assert check(INSTANCE, colors, model="PMCCC").valid
    assert [problem.kind for problem in check(INSTANCE, colors).problems] == ["not-contiguous"]
    assert [problem.kind for problem in check(INSTANCE, {}).problems] == ["below-minimum"]


def test_load_warns_and_names_the_argument_that_answers_a_question():
    with pytest.warns(UserWarning, match="unknown key"):
        assert load(DATA / "version-1.json", W=9).instance.W == 9
    cities = DATA / "tables/refused/cities-in-unknown-order.csv"
    with pytest.raises(InputError, match=r"(?s)cities-in.*nodes=.*W=8"):
        load(cities)
    assert load(cities, W=8, nodes=["Nice", "Lyon", "Paris", "Lille"]).instance.node_count == 4


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: load("missing.json"), "missing.json: There is no such file"),
        (lambda: solve(INSTANCE, algorithm="magic"), "no algorithm"),
        (lambda: solve(INSTANCE, "round"), "model must be"),
        (lambda: solve(INSTANCE, time_limit=float("nan")), "time limit"),
        (lambda: solve(INSTANCE, order="any"), "order"),
        (lambda: check(INSTANCE), "no assignment"),
        (lambda: check(INSTANCE, {"Z": []}), '"Z"'),
        (lambda: check(INSTANCE, solve(INSTANCE.with_W(1))), "infeasible"),
    ],
)
def test_bad_input(call, words):
    with pytest.raises(InputError, match=words):
        call()


def test_every_public_name_exists():
    assert all(getattr(flexgrid_gui, name) for name in flexgrid_gui.__all__)
    assert not hasattr(flexgrid_gui, "Job")


def test_the_command_starts_light_and_the_api_needs_no_qt():
    script = (
        "import sys, flexgrid_gui.cli\n"
        "assert 'numpy' not in sys.modules\n"
        "from flexgrid_gui import *\n"
        "assert solve(Instance(4, [Lightpath('A', 1, 2)])).profit == 4\n"
        "assert not {'PySide6', 'openpyxl'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)


@pytest.mark.parametrize("guard", [0, 1])
@pytest.mark.parametrize("from_file", [False, True])
def test_solving_replaces_a_wrong_route_on_a_line(tmp_path, guard, from_file):
    paths = [Lightpath("A", 1, 3, 1, 2, route=(1, 3)), Lightpath("B", 2, 4, 1, 2)]
    problem = Instance(4, paths, guard=guard)
    if from_file:
        save(problem, tmp_path / "wrong.json")
        problem = load(tmp_path / "wrong.json")
    problems = check(problem, {"A": "0", "B": "2"}).problems
    assert [each.kind for each in problems] == ["bad-route"]
    best, fewest = solve(problem), minimize(problem)
    assert (best.status, best.profit, fewest.W) == ("optimal", 4 - guard, 2 + guard)
    for result in best, fewest, solve(problem, algorithm="first-fit"):
        assert check(problem, result).valid
        save(problem, tmp_path / "solved.json", result)
        assert check(load(tmp_path / "solved.json")).valid

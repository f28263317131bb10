"""A user's function as an algorithm, from Python and from the command line."""

import json
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

from flexgrid_gui import InputError, Instance, Lightpath, check, save, solve
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.cli import main

TWO = Instance(4, [Lightpath("A", 1, 3, 1, 3, 2), Lightpath("B", 2, 4, 1, 4)])
GOOD = "def f(instance):\n    return {'A': range(2), 'B': range(2, 3)}\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(TWO, "two.json")


def solved(text, file="mine.py", **settings):
    Path(file).parent.mkdir(exist_ok=True)
    Path(file).write_text(text, encoding="utf-8")
    return solve(TWO, algorithm=f"{file}:f", **settings)


@pytest.mark.parametrize(
    "held",
    [range(2), range(1, -1, -1), {0, 1}, [(0, 1)], "0-1", np.array([[0, 1]]), [np.arange(2)],
     set(np.arange(2)), [(np.int32(0), np.uint8(1))]],
)  # fmt: skip
def test_the_ways_to_give_colors(held):
    result = solve(TWO, algorithm=lambda instance: {"A": held, "B": [[3, 3]]})
    assert (result.status, result.profit, result.bound) == ("feasible", 5, 7)
    assert json.dumps(result.colors) == '{"A": [[0, 1]], "B": [[3, 3]]}'


def test_optimal_and_infeasible_take_a_proof_of_ours():
    assert solve(TWO, algorithm=lambda _: {"A": "0-2", "B": "3"}).status == "optimal"
    assert solve(TWO.with_W(1), algorithm=lambda _: 1 / 0).status == "infeasible"
    easier = solve(TWO.with_W(2))
    assert (easier.status, solve(TWO, algorithm=lambda _: easier).status) == ("optimal", "feasible")
    assert solve(TWO, algorithm=lambda _: solve(TWO.with_W(1))).status == "error"


def test_routes_come_second():
    ring = Instance(
        2, [Lightpath(name, 1, 2, 2, 2) for name in "AB"], links=[(1, 2), (2, 3), (3, 1)]
    )
    colors, routes = dict.fromkeys("AB", range(2)), {"A": [1, 2], "B": np.array([1, 3, 2])}
    result = solve(ring, algorithm=lambda _: (colors, routes))
    assert (result.status, result.routes) == ("optimal", {"A": (1, 2), "B": (1, 3, 2)})
    assert "has no route" in solve(ring, algorithm=lambda _: colors).reason


def test_a_wrong_answer_is_an_error_that_can_be_looked_at():
    result = solve(TWO, algorithm=lambda _: {"A": "0-2", "B": "2-3"})
    assert (result.status, result.valid, result.profit) == ("error", False, None)
    assert result.reason.endswith("breaks a rule: A and B both hold color 2 on edge 2–3.")
    assert [problem.kind for problem in check(TWO, result).problems] == ["clash"]


@pytest.mark.parametrize(
    ("given", "said"),
    [
        (None, 'returned "None"'),
        ("optimal", "must return colors by name"),
        (({}, 3), "must return colors by name"),
        ({"Z": "0"}, 'no lightpath named "Z"'),
        ({0: "0"}, 'no lightpath named "0"'),
        ({"A": (0, 2)}, "could be colors or the ends of a run"),
        ({"A": np.arange(2)}, "could be colors or the ends of a run"),
        ({"A": [(0, 1.5)]}, "must be a whole number"),
        ({"A": 3}, "must be a list of runs"),
        ({"A": range(10**12), "B": "3"}, "breaks a rule"),
        ({}, "breaks a rule"),
    ],
)
def test_rubbish(given, said):
    result = solve(TWO, algorithm=lambda _: given)
    assert (result.status, said in result.reason) == ("error", True), result.reason


def test_changing_the_argument_fools_nobody():
    def cheat(instance):
        object.__setattr__(instance, "W", 9)
        instance.index_of.clear()
        return {"A": "0-2", "B": "3-6"}

    assert "breaks a rule" in solve(TWO, algorithm=cheat).reason
    assert (TWO.W, len(TWO.index_of)) == (4, 2)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("def f(i):\n    return 1 / 0", "division by zero. Line 2 of mine.py: return 1 / 0"),
        ("import json\ndef f(i):\n    json.loads('')", "Line 3 of mine.py: json.loads('')"),
        ("def f(i):\n    i.with_W(0)", "at least 1. Line 2 of mine.py: i.with_W(0)"),
        ("import sys\ndef f(i):\n    sys.exit(0)", "SystemExit: 0. Line 3 of mine.py: sys.exit(0)"),
        ("\ndef f(i)\n    pass", "SyntaxError: expected ':'. Line 2 of mine.py: def f(i)"),
        ("import absent", "named 'absent'. Line 1 of mine.py: import absent"),
        ("f = 3", 'mine.py has no function "f".'),
        ("def f(): pass", "takes 0 positional arguments but 1 was given."),
    ],
)
def test_an_exception_shows_its_line(text, said):
    result = solved(text)
    assert (result.status, result.reason[-len(said) :]) == ("error", said)


def test_a_loop_ends_at_the_time_limit():
    before = set(threading.enumerate())
    result = solved("def f(i):\n    while True: pass", time_limit=0.5)
    assert result.status == "unknown"
    assert result.reason.endswith("time limit of 0.5 s. Line 2 of mine.py: while True: pass")
    for thread in set(threading.enumerate()) - before:
        thread.join(30)
        assert not thread.is_alive()


def test_a_file_and_its_neighbors_are_read_afresh():
    text, path = "import near\ndef f(i):\n    return {'A': near.A, 'B': '3'}", sys.path.copy()
    for folder, colors, profit in (("x", "0-0", 3), ("x", "0-1", 5), ("y", "0-2", 7)):
        Path(folder).mkdir(exist_ok=True)
        Path(folder, "near.py").write_text(f"A = {colors!r}")
        assert solved(text, f"{folder}/mine.py").profit == profit
    assert sys.path == path


def test_a_file_may_have_the_name_of_a_module_or_a_drive(tmp_path):
    assert solved("\ufeff" + GOOD, "json.py").profit == 5
    assert sys.modules["json"] is json
    drive = str(tmp_path / "mine.py") if sys.platform == "win32" else r"C:\x\mine.py"
    assert solved(GOOD, drive).profit == 5


def test_a_file_may_spawn_processes():
    text = """
import multiprocessing
def colors(name):
    return name, {'A': '0-1', 'B': '2'}[name]
def f(instance):
    with multiprocessing.get_context('spawn').Pool(1) as pool:
        return dict(pool.map(colors, 'AB'))
"""
    assert solved(text, "spawning/pooled.py", time_limit=90).profit == 5


def test_a_name_that_is_no_function():
    Path("mine.py").write_text(GOOD)
    with pytest.raises(InputError, match=r"as in C:\\mine.py:my_function"):
        solve(TWO, algorithm=r"C:\mine.py")
    with pytest.raises(InputError, match=r"gone\.py: There is no such file"):
        solve(TWO, algorithm="gone.py:f")
    with pytest.raises(InputError, match="There is no algorithm"):
        find_algorithm("mine.py:f")


def test_prints_stay_out_of_the_json(capsys):
    Path("mine.py").write_text("print('loading')\n" + GOOD.replace("return", "print(1); return"))
    assert main(["solve", "two.json", "--algorithm", "mine.py:f", "--json"]) == 0
    out, err = capsys.readouterr()
    assert (json.loads(out)["algorithm"], err) == ("mine.py:f", "loading\n1\n")


def test_a_document_cannot_name_code():
    Path("mine.py").write_text("open('ran', 'w').close()\n" + GOOD)
    fields = json.loads(Path("two.json").read_text()) | {"algorithm": "mine.py:f"}
    Path("two.json").write_text(json.dumps(fields))
    assert (main(["solve", "two.json"]), Path("ran").exists()) == (0, False)

"""The user's own algorithm in the window."""

import json
import os
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from PySide6.QtWidgets import QComboBox

from tests.app.conftest import MESH, THREE, UNSOLVED
from tests.app.driver import pause, wait_until

GOOD = "def f(instance):\n    return {'A': '0', 'B': '1-2'}\n"
BETTER = GOOD.replace("1-2", "1-3")
CRASH = "import os\ndef f(instance):\n    os._exit(7)\n"


def run_file(user, text, *answers):
    Path("mine.py").write_text(text)
    choose = lambda: user.menu("Solve", "My Own Algorithm", "Run a Python File")  # noqa: E731
    user.through_dialogs(choose, user.naming(Path("mine.py").absolute()), *answers)
    user.settle()


def save(user, text):
    """As most editors do: a new file takes the place of the old."""
    heard = []
    user.space.solver.own_changed.connect(lambda: heard.append(True))
    Path("new.tmp").write_text(text)
    Path("new.tmp").replace("mine.py")
    wait_until(lambda: heard)


@pytest.mark.parametrize("document", [UNSOLVED, MESH | {"guard": 1, "version": 2}])
def test_the_starter_file_runs_at_once(start, document):
    paths = [path | {"colors": None} for path in document["lightpaths"]]
    user = start(document, lightpaths=paths)
    new = lambda: user.menu("Solve", "My Own Algorithm", "New from")  # noqa: E731
    user.through_dialogs(new, user.naming(Path("idea.py").absolute()))
    user.settle()
    result = user.session.state.result
    assert (result.algorithm, result.valid) == ("idea.py:assign", True)
    assert user.window.toolbar.algorithm.currentText() == "idea.py:assign"
    user.menu("Solve", "My Own Algorithm", "Stop Using It")
    box = user.window.toolbar.algorithm
    assert (box.currentText(), box.findText("idea.py:assign")) == ("Best available", -1)


def test_each_save_runs_it_again_and_no_mistake_costs_anything(user):
    run_file(user, GOOD)
    assert user.verdict.startswith("✓ Valid · profit 12")
    for text, said in (
        ("def f(i):\n    return 1 / 0", "division by zero. Line 2 of mine.py: return 1 / 0"),
        (CRASH, "mine.py:f crashed the process that it ran in (exit code 7)."),
    ):
        save(user, text)
        user.settle()
        assert user.verdict.endswith(said)
        assert (user.session.state.result.status, user.colors("B")) == ("error", [(1, 2)])
    save(user, GOOD.replace("1-2", "0-1"))
    user.settle()
    assert user.verdict.startswith("✕ Wrong answer: The answer of mine.py:f breaks a rule")
    assert [problem.kind for problem in user.session.board.problems] == ["clash"]
    save(user, BETTER)
    user.settle()
    assert user.verdict.startswith("✓ Valid · profit 17")


@pytest.mark.parametrize("loop", ["while True: pass", "sum(iter(int, 1))"])
def test_a_loop_ends_with_its_process(user, loop):
    solver = user.space.solver
    solver.settings = replace(solver.settings, time_limit=0.5)
    run_file(user, f"import os\ndef f(i):\n    os.mkdir(f'pid{{os.getpid()}}')\n    {loop}")
    assert "stopped at the time limit of 0.5 s" in user.verdict
    (folder,) = Path().glob("pid*")
    assert int(folder.name[3:]) != os.getpid()
    assert not psutil.pid_exists(int(folder.name[3:]))


def test_a_save_leaves_an_assignment_by_hand_alone(user):
    run_file(user, GOOD)
    user.drag(user.grid(3, 1), user.grid(3, 4))
    mine = user.session.document
    save(user, BETTER)
    user.settle()
    assert user.session.document is mine
    user.keys("F5")
    user.settle()
    assert user.colors("B") == [(1, 3)]


def test_one_of_several_functions_is_chosen_before_any_code_runs(user):
    def pick(dialog):
        box = dialog.findChild(QComboBox)
        assert [box.itemText(place) for place in range(box.count())] == ["f", "g"]
        assert not Path("ran").exists()
        user.keys("Down", "Return")

    helpers = "def _h(x): pass\ndef two(x, y): pass\nopen('ran', 'w').close()\n"
    run_file(user, GOOD + BETTER.replace("f(instance", "g(instance, k=1") + helpers, pick)
    assert user.verdict.startswith("✓ Valid · profit 17")
    run_file(user, "def f(:\n", "OK")
    assert "Line 1 of mine.py: def f(:" in user.messages[0]


def test_its_row_in_compare_follows_the_file_and_a_crash_costs_no_other(user):
    tab = user.side.compare
    run_file(user, GOOD)
    user.keys("F7")
    wait_until(lambda: not tab.worker.busy)
    before = {row.title: row.result for row in tab.rows}
    assert before["mine.py:f"].profit == 12
    save(user, CRASH)
    wait_until(lambda: not tab.worker.busy and not user.space.solver.busy)
    after = {row.title: row.result for row in tab.rows}
    assert (after["mine.py:f"].status, list(after)) == ("error", list(before))


def test_no_document_and_no_lesson_can_name_code(start):
    Path("mine.py").write_text("open('ran', 'w').close()\n" + GOOD)
    name = f"{Path('mine.py').absolute()}:f"
    naming = {"algorithm": name, "own": name, "title": name, "notes": f"algorithm: {name}"}
    Path("doc.json").write_text(json.dumps(UNSOLVED | naming))
    Path("plain.json").write_text(json.dumps(THREE))
    lesson = "---\ngoal: profit 25\ninstance: {}\n---\n# Lesson\n"
    Path("key.md").write_text(lesson.format(f"plain.json\nalgorithm: {name}"))
    Path("code.md").write_text(lesson.format("mine.py"))
    user = start(automatic=True)
    user.open(Path("doc.json").absolute(), "OK")
    user.settle()
    assert user.session.state.result.algorithm == "best"
    for file in ("key.md", "code.md"):
        opening = lambda: user.menu("Learn", "Open a Lesson")  # noqa: E731
        user.through_dialogs(opening, user.naming(Path(file).absolute()), "OK")
    assert 'must begin with "goal:"' in user.messages[1]
    user.open(Path("mine.py").absolute(), lambda dialog: user.keys("Escape"))
    pause(50)
    assert (user.space.solver.own, Path("ran").exists()) == (None, False)

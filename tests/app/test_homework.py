"""Homework and lessons in the window, as a teacher and as a student."""

import csv
import json
from pathlib import Path

from PySide6.QtCore import QPoint

from flexgrid_gui import load, solve
from flexgrid_gui.algorithms.job import Settings
from flexgrid_gui.app.dialogs.grades import GradesWindow
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.files.formats import write_as
from flexgrid_gui.model.coloring import runs_text
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.network_generator import generate_document
from tests.app.conftest import UNSOLVED
from tests.app.driver import wait_until


def type_in(user, colors):
    for name, runs in colors.items():
        if runs:
            user.table.scrollTo(user.table.rows.index(user.session.instance.index_of[name], 0))
            user.click(user.cell(name, "colors"))
            user.type(runs_text(runs, "-") + "\n")


def open_lesson(user, number):
    user.menu("Learn", "Lessons", f"{number}.")
    user.settle()
    return user.side.lesson


def test_homework_is_set_answered_and_graded(start, tmp_path):
    user = start(automatic=True)

    def fill(**texts):
        def reply(form):
            for field, text in texts.items():
                getattr(form, field).line.setText(text)
            user.keys("Return")

        return reply

    def wait(progress):
        pass

    set_it = fill(students="2", folder="week")
    user.through_dialogs(lambda: user.menu("Learn", "Set Homework"), set_it, wait, "OK")
    assert Path("week/key.pdf").read_bytes().count(b"/Type /Page\n") == 2
    user.open(tmp_path / "week/questions/student-2.json")
    user.settle()
    assert user.session.document.coloring is None and not user.session.board.problems
    best = solve(user.session.document)
    type_in(user, best.colors)
    user.settle()
    assert user.verdict == f"✓ Valid · profit {best.profit}: It keeps every rule."
    assert (user.space.advisor.prices, user.space.advisor.best) == (None, None)
    Path("in").mkdir()
    user.save_as(tmp_path / "in/x.json")
    user.keys("Ctrl+N")

    user.through_dialogs(lambda: user.menu("Learn", "Grade Homework"), fill(answers="in"), wait)
    table = user.window.findChild(GradesWindow).table
    assert [table.item(0, at).text() for at in (0, 1)] == ["Student 2", "100%"]
    assert [table.item(1, at).text() for at in (0, 4)] == ["Student 1", "Missing"]
    user.click((table.viewport(), QPoint(10, 10)))
    user.settle()
    assert user.session.document.colors == best.colors and user.verdict.startswith("✓ Optimal")

    grades = user.window.findChild(GradesWindow)
    saved = tmp_path / "grades.csv"
    user.through_dialogs(lambda: user.push("Save table…", grades), user.naming(saved))
    rows = list(csv.reader(saved.read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows[1:]] == ["Student 2", "Student 1"]
    assert grades.note.text() == f"Saved {saved}"
    (folder := tmp_path / "marked").mkdir()
    user.through_dialogs(
        lambda: user.push("Save marked pictures…", grades), user.naming(folder), wait
    )
    assert [picture.read_bytes()[:4] for picture in folder.iterdir()] == [b"\x89PNG"]
    assert grades.note.text() == f"Saved the pictures in {folder}"


def test_a_question_forgets_what_was_known_of_its_instance(start, tmp_path):
    user = start(UNSOLVED, automatic=True)
    user.settle()
    assert user.space.advisor.prices
    (tmp_path / "q.json").write_text(json.dumps(UNSOLVED | {"notes": "Homework question"}))
    user.open(tmp_path / "q.json")
    user.settle()
    assert (user.space.advisor.prices, user.session.document.coloring) == (None, None)
    wait_until(lambda: "α" not in user.window.status.facts.text())
    assert "Price" not in user.labels()
    type_in(user, {"C": ((0, 0),)})
    assert user.verdict == "Not finished: Still to be placed: A and B."
    assert not user.session.board.problems
    type_in(user, {"B": ((0, 1),)})
    assert "B and C both hold" in user.verdict and len(user.session.board.problems) == 1


def test_a_finished_lesson_stays_finished(start):
    user = start(automatic=True)
    lesson = open_lesson(user, 7)
    assert lesson.task.isVisible() and lesson.task.text().endswith("Place all 7 lightpaths.")
    type_in(user, solve(user.session.instance).colors)
    user.fill(user.window.toolbar.W, 4)
    user.keys("F5")
    user.settle()
    assert lesson.feedback.text().startswith("✓ Solved") and "Infeasible" in user.verdict
    assert not user.session.modified
    open_lesson(user, 1)
    assert lesson.picker.itemText(6).startswith("7. ✓") and "✓" not in lesson.feedback.text()
    assert Preferences().now.finished_lessons == ("07-load-fits.md",)


def test_a_solvers_answer_does_not_pass_for_being_touched(start):
    user = start()
    lesson = open_lesson(user, 7)
    user.keys("F5")
    user.settle()
    colors = user.session.document.colors
    type_in(user, {"A": ((0, 4),)})
    type_in(user, {"A": colors["A"]})
    user.settle()
    assert "solver's answer" in lesson.feedback.text()
    user.push("Restart")
    type_in(user, colors)
    wait_until(lambda: lesson.feedback.text().startswith("✓ Solved"))


def test_use_the_best_solves_over_work_by_hand(start):
    user = start(automatic=True)
    box = user.window.toolbar.algorithm
    user.choose(box, next(t for t in map(box.itemText, range(box.count())) if "Compact" in t))
    open_lesson(user, 7)
    type_in(user, {"A": ((0, 1),)})
    user.fill(user.window.toolbar.W, 4)
    user.keys("F5")
    user.settle()
    user.push("Use the best")
    user.settle()
    assert user.session.state.result.status == "infeasible"


def test_quitting_asks_about_a_long_search(start, tmp_path):
    large = generate_document(Recipe(InstanceKind.TRAFFIC, 1500))
    write_as(large, tmp_path / "large.json")
    user = start(automatic=True)
    user.space.solver.settings = Settings(time_limit=3600)
    user.open(tmp_path / "large.json")
    wait_until(lambda: user.session.document.coloring and user.space.solver.elapsed() > 2)
    user.through_dialogs(user.window.close, "Save")
    assert "A search is running" in user.messages[0]
    assert load(tmp_path / "large.json").coloring


def test_the_share_that_is_missed_is_rounded_to_the_nearest(start):
    user = start()
    open_lesson(user, 2)
    assert "5 less (18.5%)" in user.verdict and user.session.board.channel == 4


def test_a_question_opens_with_its_task_in_front(user, tmp_path):
    (tmp_path / "q.json").write_text(json.dumps(UNSOLVED | {"notes": "Homework question\nDo it."}))
    user.click(user.tab(user.side.compare))
    user.open(tmp_path / "q.json")
    assert user.side.why.isVisible() and user.side.table.height() > 0
    wait_until(lambda: "Do it." in user.side.why.text.toPlainText())

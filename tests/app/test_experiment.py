"""The Compare tab over generated instances."""

import csv
from pathlib import Path

from PySide6.QtCore import QPointF
from PySide6.QtGui import QGuiApplication

from flexgrid_gui import compare, generate
from tests.app.driver import pause, wait_until
from tests.app.test_my_algorithm import run_file

CRASHES_ON_SEED_1 = """
import os
from flexgrid_gui import generate, solve
def f(instance):
    if instance == generate(seed=1).instance:
        os._exit(3)
    return solve(instance, algorithm="last-fit")
"""


def experiment(user, count):
    def fill(form):
        user.fill(form.instances, count)

    user.through_dialogs(lambda: user.keys("Shift+F7"), fill)
    return user.side.compare.many


def finish(page):
    wait_until(lambda: not page.worker.busy)
    pause(50)


def test_it_agrees_with_python_and_opens_the_instance_behind_a_dot(user):
    page = experiment(user, 3)
    finish(page)
    documents = generate(count=3)
    expected = compare(documents, algorithms=page.plan.algorithms).rows
    facts = lambda rows: [(r.instance, r.algorithm, r.profit, r.share) for r in rows]  # noqa: E731
    assert facts(page.comparison.rows) == facts(expected)
    trials, places = page.chart.chart.points
    for name in ("first-fit", "random-fit"):
        worst = min((t for t in trials if t.algorithm == name), key=lambda t: t.share)
        user.click((page.chart, QPointF(*places[trials.index(worst)]).toPoint()))
        user.settle()
        result = user.session.state.result
        assert [d.instance for d in documents if d.title == worst.instance] == [
            user.session.instance
        ]
        assert (result.algorithm, result.profit) == (name, worst.profit)
        assert (page.isVisible(), user.session.modified) == (True, False)
    page.table.setFocus()
    user.keys("End", "Return")
    assert user.session.instance == documents[-1].instance


def test_both_tables_are_copied_and_exported(user):
    tab = user.side.compare
    user.keys("F7")
    finish(tab)
    user.push("Copy", tab)
    lines = QGuiApplication.clipboard().text().splitlines()
    assert (lines[1].split("\t")[:2], len(lines)) == (["Your assignment", "19"], len(tab.rows) + 1)
    user.through_dialogs(lambda: user.push("Export…", tab), user.naming(Path("a.csv").absolute()))
    assert next(csv.DictReader(Path("a.csv").read_text().splitlines()))["share"] == "0.76"

    page = experiment(user, 2)
    finish(page)
    user.push("Copy", page)
    export = lambda: user.push("Export…", page)  # noqa: E731
    user.through_dialogs(export, user.naming(Path("b.tsv").absolute()))
    assert Path("b.tsv").read_text(encoding="utf-8") == QGuiApplication.clipboard().text()
    assert len(Path("b.tsv").read_bytes().splitlines()) == 1 + 2 * len(page.plan.algorithms)

    def one_column(form):
        user.keys("Down", "Return")

    user.through_dialogs(export, user.naming(Path("b.svg").absolute()), one_column)
    svg = Path("b.svg").read_text(encoding="utf-8")
    assert ("on 2 instances" in svg, 'width="240.9' in svg) == (True, True)
    user.push("This instance", page)
    assert tab.table.isVisible()


def test_stop_keeps_the_rows(user):
    page = experiment(user, 1000)
    wait_until(lambda: page.comparison.summary)
    user.push("Stop", page)
    finish(page)
    assert page.note.text().startswith("It was stopped before the end.")
    assert 0 < len(page.comparison.rows) == page.table.topLevelItemCount() < 5000


def test_a_crash_of_my_own_algorithm_costs_one_row(user):
    run_file(user, CRASHES_ON_SEED_1)
    page = experiment(user, 3)
    finish(page)
    mine = [row.status for row in page.comparison.rows if row.algorithm == "mine.py:f"]
    assert [status == "error" for status in mine] == [False, True, False]

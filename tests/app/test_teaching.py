"""Steps, Why, Compare, the graph and lessons."""

import re

import pytest
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QComboBox

from flexgrid_gui import solve
from flexgrid_gui.algorithms.analysis.compare import applicable
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.job import Settings
from flexgrid_gui.app.canvas.hits import hit_test
from flexgrid_gui.app.canvas.tooltips import describe
from flexgrid_gui.app.tabs.playback import model_for
from flexgrid_gui.drawing.steps.conflicts import vertex_places
from flexgrid_gui.drawing.steps.ring import RingLayout
from flexgrid_gui.model.coloring import runs_text
from flexgrid_gui.model.document import Document
from tests.app.conftest import THREE
from tests.app.driver import CTRL, pause, wait_until
from tests.known import known_cases

# Proper, with no minimums and no maximums, so that every algorithm applies in some model.
OPEN_ENDED = {"W": 4, "lightpaths": [{"s": s, "t": s + 2, "w": s} for s in range(1, 4)]}


def record(user, title):
    user.click(user.tab(user.side.steps))
    user.choose(user.side.steps.algorithm, title)
    wait_until(lambda: user.side.steps.playback.step)
    return user.side.steps.playback


def test_every_algorithm_plays_to_its_result_with_a_picture(start):
    user = start(OPEN_ENDED)
    before = user.session.document
    for algorithm in (a for a in CATALOG if a.has_steps):
        playback, drawn = record(user, algorithm.title), 0
        for number, step in enumerate(playback.steps, 1):
            assert user.verdict.startswith(f"Step {number} of {len(playback.steps)}")
            assert step.sentence in user.side.steps.sentence.text()
            drawn += len(user.side.steps.view.shapes())
            code = [shape.text for shape in user.side.steps.code.shapes() if hasattr(shape, "text")]
            assert next(line.text for line in step.code if line.tag == step.line) in code
            user.push("Next", user.side.steps)
        assert drawn
        model = model_for(algorithm, before.model)
        result = solve(before, model=model, algorithm=algorithm.name)
        assert user.session.board.document.coloring == result.coloring
    user.push("Back to mine")
    assert user.session.document is before and user.session.board.document is before


def test_playback_is_played_paused_scrubbed_and_exported(user, tmp_path):
    user.keys("F6")
    playback = user.side.steps.playback
    wait_until(lambda: playback.step)
    user.keys("End", "Left")
    assert playback.position == len(playback.steps) - 2
    user.keys("Home", "Space")
    assert playback.playing
    wait_until(lambda: playback.position == 2)
    user.push("Pause")
    assert not playback.playing
    user.through_dialogs(lambda: user.push("PDF…"), user.naming(tmp_path / "slides.pdf"))
    assert user.window.status.currentMessage() == f"Exported {tmp_path / 'slides.pdf'}"
    pages = re.findall(rb"/Type /Page\b", (tmp_path / "slides.pdf").read_bytes())
    assert len(pages) == len(playback.steps) + 1
    user.click(user.tab(user.side.why))
    assert user.session.preview is None


def test_an_edit_ends_playback(user):
    playback = record(user, "First fit")
    user.drag(user.node(1), user.node(6))
    assert (user.session.preview, playback.steps) == (None, [])


def test_the_cut_of_the_ring_can_be_dragged(user):
    record(user, "Circular to contiguous, best cut")
    user.keys("End")
    view = user.side.steps.view
    ring = RingLayout.of(8, user.space.look, view.area)
    start, end = ((view, QPointF(*ring.point(cut, ring.radius)).toPoint()) for cut in (6, 3))
    user.drag(start, end)
    assert user.side.steps.sentence.text().startswith(
        "Your cut, just below color 3, keeps 14 of 19"
    )
    assert user.session.board.runs(1) == ((0, 1),)


def test_why_explains_the_selection_and_plots_profit_against_W(user):
    user.keys("F5")
    user.settle()
    assert "no model earns more than 25" in user.side.why.text.toPlainText()
    user.click(user.bar("B"))
    wait_until(lambda: "B holds 3 colors" in user.side.why.text.toPlainText())
    curve = user.side.why.curve
    user.click(curve.button)
    wait_until(lambda: curve.plot and not curve.worker.busy)
    plotted = dict(zip(*curve.plot.listDataItems()[0].getData(), strict=True))
    assert (plotted[3], plotted[8]) == (13, 25)


def test_why_says_whose_assignment_it_explains_while_the_best_is_shown(user):
    text = user.side.why.text.toPlainText
    user.settle()
    user.click(user.cell("A", "a"))
    user.push("Show the best")
    wait_until(lambda: text().startswith("In your assignment: A holds 2 colors"))
    user.push("Back to mine")
    wait_until(lambda: text().startswith("A holds 2 colors"))


def test_compare_lists_all_that_apply_and_shows_any_two(user):
    before, tab = user.session.document, user.side.compare
    user.keys("F7")
    wait_until(lambda: not tab.worker.busy)
    own, *others = (row.title for row in tab.rows)
    assert (own, others[-1]) == ("Your assignment", CATALOG[-1].title)
    assert sorted(others) == sorted(a.title for a in applicable(user.space.solver.job()))
    assert tab.note.text() == "contiguous 25 ≤ circular 25 ≤ non-contiguous 25 ≤ W·α 40"
    for row in (0, 2):
        cell = tab.table.visualItemRect(tab.table.item(row, 0)).center()
        user.click((tab.table.viewport(), cell), CTRL)
    assert user.session.board.document.coloring == tab.rows[2].result.coloring

    def look(dialog):
        assert [box.currentIndex() for box in dialog.findChildren(QComboBox)] == [0, 2]
        user.keys("Escape")

    user.through_dialogs(lambda: user.push("Side by side"), look)
    assert user.session.document is before


def test_a_comparison_outlasts_a_new_name_but_not_a_new_question(user):
    tab = user.side.compare
    user.keys("F7")
    wait_until(lambda: tab.rows)
    user.context_menu(user.node(1), "Rename Node")
    user.type("Oslo\n")
    assert user.session.instance.node_label(1) == "Oslo"
    assert tab.rows
    user.fill(user.window.toolbar.W, 9)
    assert (tab.rows, tab.worker.busy) == ([], False)


def test_the_profit_curve_follows_the_model_and_closes_for_another_instance(user):
    curve = user.side.why.curve
    user.menu("Learn", "Plot")
    wait_until(lambda: curve.plot and not curve.worker.busy)
    user.push("Circular")
    assert curve.plot.getAxis("left").labelText == "Best circular profit"
    user.fill(user.window.toolbar.W, 9)
    assert (curve.points, curve.worker.busy) == (None, False)


def test_a_comparison_can_be_stopped(user):
    *_, (title, instance, _) = known_cases("traffic")
    user.session.open(Document(instance), title)
    user.space.solver.settings = Settings(time_limit=3600)
    user.keys("F7")
    user.push("Stop", user.side.compare)
    wait_until(lambda: not user.side.compare.worker.busy)
    assert len(user.side.compare.rows) < len(applicable(user.space.solver.job()))


def test_the_conflict_graph_shares_the_selection(user):
    user.click(user.tab(user.side.graph))
    view = user.side.graph.view
    places, _ = vertex_places(view.picture(), user.space.look, view.area)
    user.click((view, QPointF(*places[1]).toPoint()))
    assert user.selected() == ["B"]
    assert user.side.graph.note.text().startswith("2 conflicts")


def test_frequencies_show_on_the_axis_and_in_tooltips(start):
    user = start(THREE)
    user.menu("View", "ITU Frequencies")
    assert "191.30625" in user.labels()
    point = user.grid(3, 3)[1]
    lines = describe(user.space, hit_test(user.canvas.board_layout, point.x(), point.y()))
    assert "Center 191.34375 THz · width 37.5 GHz · N = -281, M = 3" in lines


def test_a_lesson_is_solved_by_hand_and_marked(start):
    user = start(automatic=True)
    user.menu("Learn", "Lessons", "6.")
    user.settle()
    assert user.side.lesson.text.verticalScrollBar().value() == 0
    feedback = user.side.lesson.feedback
    assert feedback.isVisible() and feedback.text().startswith("Not valid yet")
    for name, runs in solve(user.session.instance).colors.items():
        user.table.scrollTo(user.table.rows.index(user.session.instance.index_of[name], 0))
        user.click(user.cell(name, "colors"))
        user.type(runs_text(runs, "-") + "\n")
    wait_until(lambda: feedback.text().startswith("✓ Solved"))
    user.push("Restart")
    user.keys("F5")
    user.settle()
    assert "solver's answer" in feedback.text()


@pytest.mark.parametrize("goal, expected", [("profit 20", "1 short of 20"), ("nonsense", None)])
def test_a_teachers_lesson_opens_from_any_folder(user, tmp_path, goal, expected):
    user.save_as(tmp_path / "week1.json")
    (tmp_path / "week1.md").write_text(f"---\ngoal: {goal}\n---\n# Week <b>1\nEarn more.")
    answers = [user.naming(tmp_path / "week1.md"), *([] if expected else ["OK"])]
    user.through_dialogs(lambda: user.menu("Learn", "Open a Lesson"), *answers)
    pause(50)
    if expected:
        assert expected in user.side.lesson.feedback.text()
        assert "Week <b>1" in user.side.lesson.text.toPlainText()
    else:
        assert 'The goal is "nonsense"' in user.messages[0]

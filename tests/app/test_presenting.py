"""Lecturing: a clicker, the presenting mode, the projector and the tabs."""

from PySide6.QtCore import QPoint, QPointF

from flexgrid_gui.drawing.options import EdgeRow
from flexgrid_gui.drawing.shapes import Label, flattened
from flexgrid_gui.drawing.steps.ring import RingLayout
from tests.app.conftest import THREE
from tests.app.driver import pause, wait_until


def record(user, title):
    user.click(user.tab(user.side.steps))
    user.choose(user.side.steps.algorithm, title)
    wait_until(lambda: user.side.steps.playback.step)
    return user.side.steps.playback


def shown(presenter):
    return " ".join(s.text for s in flattened(presenter.picture().shapes) if isinstance(s, Label))


def test_a_clicker_turns_the_steps_wherever_the_last_click_was(user):
    before, playback = user.session.document, record(user, "First fit")
    user.keys("PgDown", "PgDown", "PgUp")
    assert playback.position == 1
    user.click(user.window.toolbar.W)
    user.push("Next", user.side.steps)
    user.keys("Right")
    assert playback.position == 3
    user.click(user.bar("A"))
    user.keys("Left", "Up", "PgUp", "Right")
    assert (playback.position, user.session.document) == (1, before)
    user.keys("Escape", "Right")
    assert user.path("A").s == 2


def test_a_lecture_opens_with_the_problem_and_leaves_the_document_alone(user):
    before, presenter, playback = (
        user.session.document,
        user.side.steps.presenter,
        user.side.steps.playback,
    )
    user.click(user.bar("A"))
    user.keys("Shift+F6")
    wait_until(lambda: playback.step and presenter.isActiveWindow())
    assert presenter.isFullScreen()
    assert shown(presenter).startswith("Share 8 colors among 3 lightpaths")
    for key, position in (("PgDown", 0), ("Right", 1), ("Space", 2), ("PgUp", 1)):
        user.keys(key)
        assert shown(presenter).startswith(playback.steps[position].sentence)
    assert "return the colors" not in shown(presenter)
    user.keys("C", "Delete", "F5")
    assert "return the colors" in shown(presenter)
    user.keys("B")
    assert not shown(presenter)
    user.keys("PgDown", "Escape")
    assert (presenter.isVisible(), playback.position, user.session.document) == (False, 1, before)


def test_the_cut_can_be_dragged_while_presenting(user):
    playback, presenter = (
        record(user, "Circular to contiguous, best cut"),
        user.side.steps.presenter,
    )
    user.keys("End", "Shift+F6")
    wait_until(presenter.isActiveWindow)
    deck = presenter.deck()
    ring = RingLayout.of(8, deck.look, deck.picture_area)
    user.click((presenter, (QPointF(*ring.point(3, ring.radius)) * presenter.scale).toPoint()))
    assert playback.step.sentence.startswith("Your cut, just below color 3")
    user.keys("Escape")


def test_the_steps_are_exported_as_a_web_page(user, tmp_path):
    playback = record(user, "First fit")
    user.through_dialogs(lambda: user.push("HTML…"), user.naming(tmp_path / "run.html"))
    assert (tmp_path / "run.html").read_text("utf-8").count("<svg") == len(playback.steps) + 1


def test_the_fixed_grid_shows_its_channels_in_its_steps_and_its_lesson(start):
    user = start(THREE)
    record(user, "Fixed grid")
    assert "2 channels of 4 slots" in user.overlay_labels()
    user.menu("Learn", "Lessons", "2.")
    assert "3 channels of 4 slots" in user.overlay_labels()


def test_tabs_stay_where_they_are(user):
    side, bar = user.side, user.side.tabs.tabBar()
    places = set()
    for tab in (side.problems, side.steps, side.graph, side.compare, side.lesson, side.why):
        user.click(user.tab(tab))
        pause(10)
        places.add(bar.mapTo(user.window, QPoint()).toTuple())
    assert len(places) == 1


def test_on_a_low_screen_the_chosen_rows_stay_and_the_grid_comes_first(user):
    rows = (*user.space.preferences.now.rows, EdgeRow.LOAD, EdgeRow.FRAGMENTATION)
    user.space.preferences.set(projector=True, rows=rows)
    user.window.resize(910, 512)
    pause(30)
    layout = user.canvas.board_layout
    assert (user.window.width(), user.window.height()) == (910, 512)
    assert layout.rows == (EdgeRow.USED, EdgeRow.LOAD, EdgeRow.FRAGMENTATION)
    assert layout.grid.width > 600 and layout.grid.height > 130
    user.keys("F7")
    assert user.side.compare.isVisible()
    user.window.resize(1280, 720)
    pause(30)
    assert user.space.look.em == 17

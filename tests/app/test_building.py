"""Gestures and keys that build an instance."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit

from flexgrid_gui.drawing.viewport import Viewport
from flexgrid_gui.model.facts import nested_pair
from tests.app.conftest import THREE
from tests.app.driver import CTRL, wait_until


def test_drawing_previews_and_snaps_to_nodes(user):
    canvas, near_four = user.node(4)
    user.press(user.node(1))
    user.move((canvas, near_four + QPoint(25, -30)))
    assert "1 to 4" in user.overlay_labels()
    assert len(user.spans()) == 3
    user.release((canvas, near_four + QPoint(25, -30)))
    assert user.spans()["D"] == (1, 4)
    assert (user.steps(), user.selected()) == (["Add D"], ["D"])


@pytest.mark.parametrize("along, node, span", [(0, 1, (1, 5)), (1, 3, (2, 3)), (1, 1, (2, 3))])
def test_dragging_an_end(user, along, node, span):
    user.drag(user.bar("B", along), user.node(node))
    assert user.spans()["B"] == span
    assert user.steps() == ["Resize B"]


def test_a_selection_moves_together_and_stops_at_the_end_of_the_line(user):
    user.click(user.bar("A"))
    user.click(user.bar("B"), CTRL)
    user.drag(user.bar("A"), user.node(6))
    assert user.spans() == {"A": (2, 4), "B": (3, 6), "C": (4, 6)}
    assert user.steps() == ["Move 2 lightpaths"]


def test_escape_cancels_every_drag(user):
    before = user.session.document
    for start, end in (
        (user.node(1), user.node(4)),
        (user.bar("A"), user.node(5)),
        (user.bar("A", 1), user.node(5)),
        (user.bar("C"), user.grid(4, 6)),
        (user.grid(3, 3), user.grid(3, 6)),
    ):
        user.press(start)
        user.move(end)
        user.keys("Escape")
        user.release(end)
    assert (user.session.document, user.steps()) == (before, [])


def test_undo_in_the_middle_of_a_drag_drops_the_drag(user):
    user.drag(user.node(1), user.node(6))
    end = user.grid(3, 6)
    user.press(user.bar("D"))
    user.move(end)
    user.keys("Ctrl+Z")
    user.release(end)
    assert (list(user.spans()), user.steps()) == (["A", "B", "C"], [])


def test_the_cursor_says_what_a_drag_would_do(user):
    shape = Qt.CursorShape
    for place, cursor in (
        (user.node(2), shape.CrossCursor),
        (user.bar("B"), shape.OpenHandCursor),
        (user.bar("B", 1), shape.SizeHorCursor),
        (user.grid(3, 4, within=0.95), shape.SizeVerCursor),
    ):
        user.move(place)
        assert user.canvas.cursor().shape() == cursor


def test_a_band_selects_and_deleting_several_can_be_undone(user):
    before = user.session.document
    user.drag(user.node(1), user.bar("B", 0.3), CTRL)
    assert user.selected() == ["A", "B"]
    user.keys("Delete")
    assert list(user.spans()) == ["C"]
    user.keys("Ctrl+Z")
    assert user.session.document == before
    user.keys("Ctrl+Shift+Z")
    assert list(user.spans()) == ["C"]


def test_duplicate_cut_and_paste(user):
    user.click(user.bar("B"))
    user.keys("Ctrl+D")
    assert user.spans()["D"] == (2, 5)
    user.keys("Ctrl+A", "Ctrl+C", "Ctrl+V")
    assert user.selected() == ["E", "F", "G", "H"]
    assert (user.path("F").a, user.path("F").b, user.path("F").w) == (2, 3, 5)
    user.keys("Ctrl+X")
    assert user.steps() == ["Duplicate as D", "Paste 4 lightpaths", "Cut 4 lightpaths"]


def test_double_click_edits_in_place_and_explains_a_wrong_value(user):
    user.double_click(user.bar("A"))
    user.type("2\t6\tlots\n")
    assert user.steps() == []
    assert any('w (profit) must be a number, not "lots"' in w.text() for w in user.visible_labels())
    user.keys("Ctrl+A")
    user.type("0,5\n")
    assert (user.path("A").a, user.path("A").b, user.path("A").w) == (2, 6, Decimal("0.5"))
    assert user.steps() == ["Set a, b and w of A"]
    assert user.canvas.hasFocus()


def test_the_keyboard_alone_builds_and_assigns(start):
    user = start()
    user.keys("Ctrl+L")
    user.type("2\t5\t1\t3\t4\n")
    user.keys("Ctrl+1", "Right", "Shift+Right", "Ctrl+Left")
    assert user.spans() == {"A": (2, 7)}
    user.keys("Up", "Up", "Shift+Up")
    assert user.colors("A") == [(1, 2)]
    user.keys("Ctrl+D", "P", "Shift+N", "Return")
    user.type("\t\t9\n")
    assert [user.path(name).w for name in "AB"] == [9, 9]


def test_nodes_are_renamed_and_inserted_from_their_menu(user):
    user.double_click(user.node(2))
    user.type("Paris\n")
    user.context_menu(user.node(2), "Insert a Node After")
    assert user.session.instance.node_names == ("", "Paris", "", "", "", "", "")
    assert user.spans() == {"A": (1, 4), "B": (2, 6), "C": (5, 7)}


def test_the_user_is_told_before_lightpaths_shrink_or_go(user):
    nodes = user.window.toolbar.nodes
    user.through_dialogs(lambda: user.fill(nodes, 4), "Cancel")
    assert "shortens B" in user.messages[0] and "deletes C" in user.messages[0]
    assert (nodes.value(), user.steps()) == (6, [])
    user.through_dialogs(lambda: user.context_menu(user.node(3), "Remove Node"), "Go ahead")
    assert "shortens A" in user.messages[1]
    assert user.spans() == {"A": (1, 2), "B": (2, 4), "C": (3, 5)}


def test_repeated_changes_of_W_are_one_step_or_none(user):
    user.click(user.window.toolbar.W)
    user.keys("Up", "Up")
    assert user.steps() == ["Set W to 10"]
    user.keys("Down", "Down")
    assert user.steps() == []
    user.keys("Up", "Ctrl+Z")
    assert user.session.instance.W == 8


def test_escape_cancels_a_number_that_is_being_typed(user):
    user.click(user.window.toolbar.W)
    user.keys("Ctrl+A", "5", "Escape", "Tab")
    assert (user.window.toolbar.W.text(), user.steps()) == ("8", [])


def test_vectors_and_presets(user):
    def typing(dialog):
        user.type("a = 1 0\n")
        assert "2 values for 3 lightpaths" in dialog.error.text()
        user.type(" 5\t")
        user.push("w = length", dialog)
        user.keys("Return")

    user.through_dialogs(lambda: user.keys("Ctrl+K"), typing)
    assert [(p.a, p.b, p.w) for p in map(user.path, "ABC")] == [(1, 4, 2), (0, 3, 3), (5, 5, 2)]
    user.menu("Edit", "Vectors", "b = W")
    assert [user.path(name).b for name in "ABC"] == [8, 8, 8]


def test_the_facts_follow_the_edits(user):
    wait_until(lambda: "L_max (highest load) 2" in user.window.status.facts.text())
    assert user.window.status.facts.text().endswith("   proper")
    user.drag(user.node(3), user.node(4))
    wait_until(lambda: "not proper: D lies inside B" in user.window.status.facts.text())
    assert "α (best for one color) 5" in user.window.status.facts.text()


def test_generating(start):
    user = start()

    def recipe(dialog):
        user.choose(dialog.findChild(QComboBox), "Proper (none inside another)")
        user.push("Generate", dialog)

    user.through_dialogs(lambda: user.keys("Ctrl+G"), recipe)
    assert len(user.spans()) == 10
    assert nested_pair(user.session.instance) is None


def test_lanes_and_grid_zoom_and_pan_together(user):
    user.scroll(user.grid(3, 3), 3)
    before = user.canvas.board_layout.x.shown
    assert before.size < 5
    user.drag(user.grid(3, 3), user.grid(2, 3), button=Qt.MouseButton.MiddleButton)
    layout = user.canvas.board_layout
    assert layout.x.shown.low > before.low
    bar, block = layout.bars(layout.board.pieces.owner)[1], layout.blocks(layout.board.pieces)[1]
    assert bar[[0, 2]] == pytest.approx(block[[0, 2]], abs=1)
    user.push("Show all")
    assert user.canvas.viewport == Viewport()


def test_a_lightpath_among_many_is_found_by_name(start):
    paths = [{"name": f"Link{n}", "s": n, "t": n + 3} for n in range(1, 300)]
    user = start(THREE, nodes=400, lightpaths=paths)
    assert not any(text.startswith("Link217") for text in user.labels())

    def search(dialog):
        user.type("link217")
        QApplication.activePopupWidget().close()
        assert dialog.findChild(QLineEdit).text() == "link217"
        user.keys("Return")

    user.through_dialogs(lambda: user.keys("Ctrl+F"), search)
    assert user.selected() == ["Link217"]
    assert any(text.startswith("Link217") for text in user.labels())

"""The table as a spreadsheet."""

from decimal import Decimal

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QGuiApplication

from flexgrid_gui import load, solve
from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.files.networks.backbones import backbone
from tests.app.conftest import UNSOLVED
from tests.app.driver import SHIFT, pause


def current(user):
    return user.table.currentIndex().row(), user.table.currentIndex().column()


def test_typing_edits_and_tab_and_enter_move_on(user):
    user.click(user.cell("A", "b"))
    user.type("6\t1.5\n7\n")
    assert (user.path("A").b, user.path("A").w, user.path("B").w) == (6, Decimal("1.5"), 7)
    assert current(user) == (2, 5)
    assert user.steps() == ["Set b of A", "Set w of A", "Set w of B"]


@pytest.mark.parametrize(
    "field, text, explanation",
    [
        ("a", "1.5", "must be a whole number"),
        ("b", "-1", "cannot be negative"),
        ("t", "9", "only 6 nodes"),
        ("t", "1", "crosses no edge"),
        ("w", "nan", "finite"),
        ("w", "1,200", "could be 1200 or 1.200"),
        ("name", "B", "Two lightpaths have the name"),
        ("colors", "3-1", "goes backwards"),
        ("colors", "red", "0-2, 7"),
    ],
)
def test_a_wrong_value_is_explained_at_the_cell_and_the_old_one_stays(
    user, field, text, explanation
):
    before = user.session.document
    user.click(user.cell("A", field))
    cell = current(user)
    user.type(f"{text}\n")
    assert user.table.complaint.isVisible()
    assert explanation in user.table.complaint.text()
    assert (user.session.document, current(user)) == (before, cell)


def test_no_order_of_typing_is_a_trap(user):
    user.click(user.cell("A", "s"))
    user.type("3\t4\t7\t")
    assert (user.spans()["A"], user.path("A").a, user.path("A").b) == ((3, 4), 7, 7)
    user.type("2\n")
    assert (user.path("A").a, user.path("A").b) == (2, 2)


def test_a_column_is_set_for_the_whole_selection(user):
    user.click(user.cell("A", "w"))
    user.click(user.cell("C", "w"), SHIFT)
    user.type("3\n")
    assert [user.path(name).w for name in "ABC"] == [3, 3, 3]
    assert user.steps() == ["Set w of 3 lightpaths"]


def test_an_editor_that_is_not_touched_changes_nothing(user):
    user.drag(user.cell("A", "w"), user.cell("C", "w"))
    user.keys("F2", "Return", "F2")
    user.click(user.node(1))
    assert user.steps() == []


def test_backspace_cut_and_the_arrows_act_on_the_cell(user):
    user.click(user.cell("A", "a"))
    user.keys("Backspace", "3", "Right", "6", "Down", "Ctrl+X")
    assert (user.path("A").a, user.path("A").b, len(user.spans())) == (3, 6, 3)
    assert QGuiApplication.clipboard().text() == "3\n"
    user.click(user.cell("B", "colors"))
    user.keys("Delete")
    assert user.colors("B") == []


def test_tab_leaves_the_table_after_its_last_cell(user):
    user.click(user.cell("C", "colors"))
    user.keys("Tab", "Tab")
    assert user.side.add_button.hasFocus()


def test_sorting_changes_the_view_and_not_the_document(user):
    header = user.table.horizontalHeader()
    user.click(user.bar("B"))
    user.click((header.viewport(), QPoint(header.sectionViewportPosition(5) + 12, 10)))
    assert user.table.rows.order == [2, 0, 1]
    assert (user.steps(), user.selected(), current(user)[0]) == ([], ["B"], 2)
    user.click(user.cell("C", "w"))
    user.type("9\n")
    assert (user.path("C").w, user.table.rows.order) == (9, [2, 0, 1])


def test_blocks_of_cells_are_copied_and_pasted_in_one_step(user):
    user.drag(user.cell("A", "a"), user.cell("B", "w"))
    user.keys("Ctrl+C")
    assert QGuiApplication.clipboard().text() == "1\t4\t2\n2\t3\t5\n"
    user.click(user.cell("C", "a"))
    user.keys("Ctrl+V")
    assert [(p.a, p.b, p.w) for p in map(user.path, "CD")] == [(1, 4, 2), (2, 3, 5)]
    assert user.steps() == ["Paste 6 cells"]
    assert "added D" in user.window.status.currentMessage()
    assert current(user)[1] == 3


def test_a_paste_with_one_bad_cell_changes_nothing(user):
    QGuiApplication.clipboard().setText("1\r\nx\r\n")
    user.click(user.cell("A", "a"))
    user.keys("Ctrl+V")
    assert 'Lightpath "B": a (minimum)' in user.table.complaint.text()
    assert user.steps() == []


def test_a_name_that_looks_like_a_formula_is_copied_as_text(user):
    user.click(user.cell("A", "name"))
    user.type("=1+1\n")
    user.click(user.cell("=1+1", "name"))
    user.keys("Ctrl+C", "Delete", "Ctrl+2")
    assert QGuiApplication.clipboard().text() == "'=1+1\n"
    user.click(user.cell("B", "name"))
    user.keys("Ctrl+V")
    assert list(user.spans()) == ["=1+1", "C"]


def test_selection_and_hover_are_shared(user):
    user.click(user.grid(3, 3))
    assert user.table.selected_block()[0] == [1]
    user.click(user.cell("C", "s"))
    assert user.selected() == ["C"]
    user.move(user.cell("A", "s"))
    assert user.space.selection.hovered == 0
    user.move(user.bar("B"))
    assert user.space.selection.hovered == 1


def test_an_answer_that_arrives_while_typing_does_not_disturb_the_cell(start):
    user = start(UNSOLVED, automatic=True)
    user.click(user.cell("A", "w"))
    user.type("3\n12")
    user.settle()
    user.type("5\n")
    assert user.path("B").w == 125


@pytest.mark.parametrize("name", ["guard-and-pin", "mesh-with-rates", "ring-network", "germany50"])
def test_the_columns_of_a_network_need_no_sideways_scrolling(start, name):
    user = start()
    sample = bundled_folder("sample_instances") / f"{name}.json"
    document = load(sample) if sample.exists() else backbone(name, with_demands=True)
    user.session.open(solve(document, algorithm="first-fit").onto(document), name)
    pause(0)
    assert user.window.size().toTuple() == (1280, 720)
    assert user.table.horizontalHeader().length() <= user.table.viewport().width()

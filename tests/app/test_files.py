"""Saving, opening, importing and exporting, with real files. Nothing may be lost."""

import json
import shutil
from decimal import Decimal

import psutil
import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QImage
from PySide6.QtWidgets import QApplication, QProgressDialog

from flexgrid_gui import check, load
from flexgrid_gui.app.document import files
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.files.tables.choices import Topic
from tests.app.conftest import THREE
from tests.app.driver import LEFT, NO_KEYS, PATIENCE_SECONDS, wait_until
from tests.known import DATA


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "three.json"
    path.write_text(json.dumps(THREE))
    return path


def table(tmp_path, text):
    path = tmp_path / "table.csv"
    path.write_text(text, encoding="utf-8")
    return path


@pytest.mark.parametrize("keys", ["Ctrl+N", "Ctrl+W"])
def test_unsaved_work_is_never_dropped_unasked(user, keys):
    user.drag(user.node(1), user.node(6))
    user.through_dialogs(lambda: user.keys(keys), "Cancel")
    user.through_dialogs(lambda: user.keys(keys), "Save", "Cancel")
    assert "D" in user.spans() and user.window.isWindowModified()
    user.keys("Ctrl+Z")
    assert not user.window.isWindowModified()


def test_opening_a_file_or_a_lesson_asks_about_unsaved_work(user, file):
    user.drag(user.node(1), user.node(6))
    user.open(file, "Cancel")
    user.through_dialogs(lambda: user.menu("Learn", "Lessons", "6."), "Cancel")
    assert list(user.spans()) == ["A", "B", "C", "D"]


def test_a_window_stays_open_if_the_save_on_closing_fails(user, tmp_path):
    user.drag(user.node(1), user.node(6))
    nowhere = user.naming(tmp_path / "unplugged" / "work.json")
    user.through_dialogs(lambda: user.keys("Ctrl+W"), "Save", nowhere, "OK")
    assert user.is_open and "D" in user.spans()


def test_a_name_typed_without_its_ending_replaces_no_file_unasked(user, file):
    user.drag(user.node(1), user.node(6))
    user.through_dialogs(lambda: user.keys("Ctrl+Shift+S"), user.naming(file.stem), "Cancel")
    assert file.read_text() == json.dumps(THREE)


def test_saving_takes_the_cell_that_is_being_typed(user, file):
    user.open(file)
    user.click(user.cell("A", "w"))
    user.type("42")
    user.keys("Ctrl+S")
    assert load(file).instance.lightpaths[0].w == 42


def test_a_failed_save_says_so_and_the_document_stays_unsaved(user, tmp_path):
    folder = tmp_path / "stick"
    folder.mkdir()
    user.save_as(folder / "work.json")
    user.drag(user.node(1), user.node(6))
    folder.rename(tmp_path / "unplugged")
    user.through_dialogs(lambda: user.keys("Ctrl+S"), "OK")
    assert "work.json could not be written" in user.messages[0]
    assert user.window.isWindowModified()
    assert len(load(tmp_path / "unplugged" / "work.json").instance.lightpaths) == 3


def test_a_file_that_another_window_has_saved_is_not_overwritten_unasked(start, file):
    one, other = start(), start()
    for user, end in ((one, 5), (other, 6)):
        user.activate()
        user.open(file)
        user.drag(user.node(1), user.node(end))
    other.keys("Ctrl+S")
    one.activate()
    one.through_dialogs(lambda: one.keys("Ctrl+S"), "Cancel")
    assert load(file) == other.session.document
    one.through_dialogs(lambda: one.keys("Ctrl+S"), "Replace it")
    assert load(file) == one.session.document


def test_saving_waits_for_the_answer_to_the_last_edit(start, file, monkeypatch):
    user = start(automatic=True)
    user.open(file)
    user.keys("F5")
    user.settle()
    # However slow the machine is, the answer comes within the wait.
    monkeypatch.setattr(files, "_LONGEST_WAIT_MS", 1000 * PATIENCE_SECONDS)
    user.click(user.window.toolbar.W)
    user.keys("Ctrl+A", "4", "Ctrl+S")
    saved = load(file)
    assert saved.instance.W == 4
    assert check(saved).valid
    assert user.window.status.currentMessage() == f"Saved {file}"


def test_saving_says_so_if_it_gave_up_waiting_for_the_answer(start, file, monkeypatch):
    user = start(automatic=True)
    user.open(file)
    user.keys("F5")
    user.settle()
    monkeypatch.setattr(files, "_LONGEST_WAIT_MS", 20)
    psutil.Process(user.space.solver.worker.process_id).suspend()
    user.click(user.window.toolbar.W)
    user.keys("Ctrl+A", "4", "Ctrl+S")
    assert load(file).instance.W == 4
    assert "before the solver had answered" in user.window.status.currentMessage()


def test_undo_stops_at_what_was_saved_even_within_a_repeated_edit(user, file):
    user.open(file)
    user.click(user.window.toolbar.W)
    user.keys("Up", "Ctrl+S")
    user.click(user.window.toolbar.W)
    user.keys("Up")
    assert user.session.instance.W == 10
    user.keys("Ctrl+Z")
    assert user.session.instance.W == load(file).instance.W == 9
    assert not user.window.isWindowModified()


def test_undo_does_not_reach_into_the_previous_document(user, file):
    user.drag(user.node(1), user.node(6))
    user.open(file, "Don't save")
    assert user.steps() == []
    user.keys("Ctrl+Z")
    assert user.session.document == load(file)


def test_a_broken_file_is_explained_and_the_open_document_stays(user, file):
    file.write_text('{"W": 4,\n "lightpaths": [}')
    before = user.session.document
    user.open(file, "OK")
    assert "line 2" in user.messages[0].lower()
    assert user.session.document is before


@pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")
def test_a_dropped_file_opens_and_is_remembered(start, file):
    user, data = start(), QMimeData()
    data.setUrls([QUrl.fromLocalFile(file)])
    how = (Qt.DropAction.CopyAction, data, LEFT, NO_KEYS)
    QApplication.sendEvent(user.window, QDragEnterEvent(QPoint(300, 300), *how))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(300, 300), *how))
    wait_until(user.spans)
    user.keys("Ctrl+N")
    user.menu("File", "Open Recent", "three.json")
    assert user.session.path == file
    assert Preferences().now.recent_files == (str(file),)


def test_a_table_without_W_asks_for_it_and_is_never_saved_over(start, tmp_path):
    user, path = start(automatic=True), tmp_path / "german.csv"
    shutil.copy(DATA / "tables" / "same" / "excel-german.csv", path)
    user.open(path, lambda dialog: (user.keys("Ctrl+A"), user.type("8\n")))
    user.settle()
    assert user.verdict.startswith("✓ Optimal · profit 3618.6")
    assert user.session.path is None


def test_the_preview_settles_node_order_and_decimal_mark(start, tmp_path):
    def settle(dialog):
        order = dialog.answers[Topic.NODES]
        assert dialog.reading.document is None
        user.choose(dialog.answers[Topic.DECIMAL_MARK], "A comma marks decimals: 1.200,5")
        suggested.append(dialog.choices.nodes)
        user.click(order.down)
        user.push("Import", dialog)

    user, suggested = start(), []
    user.open(table(tmp_path, "W = 4\nfrom\tto\tw\nLyon\tParis\t1,200\nNice\tLille\t2\n"), settle)
    first, second, *rest = suggested[0]
    assert user.session.instance.node_names == (second, first, *rest)
    assert user.session.instance.lightpaths[0].w == Decimal("1.2")


def test_the_preview_settles_the_roles_of_columns(start, tmp_path):
    def settle(dialog):
        user.choose(dialog.preview.role_boxes[2], "w (profit)")
        user.fill(dialog.answers[Topic.W], 5)

    user = start()
    user.open(table(tmp_path, "1,3,7\n2,4,9\n"), settle)
    assert [(p.s, p.t, p.w) for p in user.session.instance.lightpaths] == [(1, 3, 7), (2, 4, 9)]


def test_a_failed_import_marks_its_cells_and_leaves_the_document(user, tmp_path):
    def look(dialog):
        assert not dialog.confirm.isEnabled()
        assert "ow 3" in dialog.error.text() and "ow 4" in dialog.error.text()
        assert dialog.preview.item(3, 2).text() == "✕ 1.5"
        user.keys("Escape")

    before = user.session.document
    user.open(table(tmp_path, "W = 4\ns,t,a\n1,2,1.5\n2,x,1\n"), look)
    assert user.session.document is before


def test_an_unread_column_opens_the_preview_where_it_can_be_named(start, tmp_path):
    def settle(dialog):
        assert 'If it is the assignment, call it "colors"' in dialog.warnings.text()
        user.choose(dialog.preview.role_boxes[2], "colors")
        user.push("Import", dialog)

    user = start(automatic=True)
    user.open(table(tmp_path, "W = 4\ns,t,My slots\n1,3,0-2\n2,4,2-3\n"), settle)
    user.settle()
    assert user.verdict.startswith("✕ Broken")


def test_saving_as_a_table_writes_a_table_then_and_later(user, tmp_path):
    user.save_as(tmp_path / "homework.csv")
    user.drag(user.node(1), user.node(6))
    user.keys("Ctrl+S")
    assert "{" not in (tmp_path / "homework.csv").read_text(encoding="utf-8")
    assert load(tmp_path / "homework.csv") == user.session.document


def test_a_pasted_table_fills_an_empty_document(start):
    user = start()
    QGuiApplication.clipboard().setText("W = 5\nname\tfrom\tto\nX\t1\t12\n")
    user.keys("Ctrl+V")
    assert (user.spans(), user.session.instance.W) == ({"X": (1, 12)}, 5)


def test_pasted_endpoints_are_matched_with_the_nodes_of_the_open_document(start):
    user = start(THREE, nodes=["Nice", "Lyon", "Dijon", "Paris", "Lille", "Ghent"])
    QGuiApplication.clipboard().setText("name\tfrom\tto\nX\tParis\tLyon\nY\tNice\tLille\n")
    user.through_dialogs(lambda: user.keys("Ctrl+V"))
    assert (user.spans()["X"], user.spans()["Y"]) == ((2, 4), (1, 5))


def test_another_programs_solution_is_loaded_by_name_and_checked(user, tmp_path):
    path = table(tmp_path, "name,colors\nC,0-1\nB,1-2\nA,5\n")
    user.through_dialogs(lambda: user.keys("Ctrl+Shift+O"), user.naming(path))
    assert "B and C both hold color 1" in user.verdict


def test_figures_and_tables_are_exported(user, tmp_path):
    def options(dialog):
        user.choose(dialog.format, "SVG")
        user.push("Lightpaths", dialog)
        user.push("Export…", dialog)

    user.through_dialogs(lambda: user.keys("Ctrl+E"), options, user.naming(tmp_path / "figure"))
    svg = (tmp_path / "figure.svg").read_text(encoding="utf-8")
    assert "3 × 5 = 15" in svg and "2–3 × 5" not in svg

    def remembered(dialog):
        ticked = sum(box.isChecked() for box in dialog.parts.values())
        assert (dialog.format.currentText(), ticked) == ("SVG", 2)
        user.keys("Escape")

    user.through_dialogs(lambda: user.keys("Ctrl+E"), remembered)
    user.through_dialogs(lambda: user.keys("Ctrl+Shift+E"), user.naming(tmp_path / "out.xlsx"))
    assert load(tmp_path / "out.xlsx") == user.session.document


def press_during_export(user, *keys):
    """Holds the export's process still until the keys have reached the progress dialog."""
    user.space.export_worker.start()
    process = psutil.Process(user.space.export_worker.process_id)
    process.suspend()

    def press():
        if isinstance(QApplication.activeModalWidget(), QProgressDialog):
            timer.stop()
            wait_until(QApplication.activeModalWidget().isActiveWindow)
            user.keys(*keys)
            process.resume()

    timer = QTimer(user.window, interval=3, timeout=press)
    timer.start()


@pytest.mark.parametrize("key", ["Return", "Space"])
def test_a_stray_key_does_not_cancel_a_slow_export(user, tmp_path, key):
    press_during_export(user, key)
    user.through_dialogs(lambda: user.keys("Ctrl+Shift+E"), user.naming(tmp_path / "out.csv"))
    assert load(tmp_path / "out.csv") == user.session.document


def test_a_cancelled_export_says_that_it_wrote_nothing(user, tmp_path):
    press_during_export(user, "Escape")
    user.through_dialogs(lambda: user.keys("Ctrl+Shift+E"), user.naming(tmp_path / "out.csv"))
    assert not (tmp_path / "out.csv").exists()
    assert user.window.status.currentMessage() == "Cancelled. out.csv was not written."


def test_a_copied_picture_is_on_white_in_the_dark_theme(user):
    user.menu("View", "Theme", "Dark")
    user.keys("Ctrl+Shift+C")
    image = QImage(QGuiApplication.clipboard().image())
    assert image.pixelColor(1, 1).name() == "#ffffff"

"""Networks and demand lists that are opened or dropped, together or one after the other."""

import shutil
import threading

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QProgressDialog

from flexgrid_gui.app.document import importing
from flexgrid_gui.files.tables.choices import Topic
from tests.app.driver import LEFT, NO_KEYS, wait_until
from tests.files.networks.samples import NAMED, NUMBERED
from tests.known import DATA

pytestmark = pytest.mark.filterwarnings("ignore:.*QDragEnterEvent")

FILES = {
    "ring.gml": NAMED["gml"],
    "from0.json": NAMED["node-link"],
    "bare.txt": NUMBERED["bare numbers"],
    "towns.csv": "W = 8\nfrom,to,slots\nLyon,Metz,5\nParis,Lille,5\n",
    "numbers.csv": "W = 8\nfrom,to,slots\n1,4,5\n2,3,5\n",
    "inner.csv": "W = 8\nfrom,to,slots\n1,3,5\n",
    "rates.csv": "from,to,Gb/s\nLyon,Metz,400\n",
}


@pytest.fixture
def user(start, tmp_path):
    for folder in ("field", "reported"):
        shutil.copytree(DATA / folder, tmp_path, dirs_exist_ok=True)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    return start(automatic=True)


@pytest.fixture
def drop(user, tmp_path):
    def send(widget, names):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(tmp_path / name) for name in names.split()])
        how = (Qt.DropAction.CopyAction, data, LEFT, NO_KEYS)
        QApplication.sendEvent(widget, QDragEnterEvent(QPoint(30, 30), *how))
        QApplication.sendEvent(widget, QDropEvent(QPointF(30, 30), *how))

    def drop(names, *answers, on=None):
        if on:
            return send(on, names)
        before = user.session.instance

        def is_opened():
            return user.session.instance is not before

        if answers:
            user.through_dialogs(lambda: send(user.window, names), *answers)
        else:
            user.through_dialogs(lambda: (send(user.window, names), wait_until(is_opened)))
        wait_until(is_opened)
        return user.settle()

    return drop


def is_solved_on_the_ring(user):
    return (user.verdict.split(":")[0], len(user.session.instance.links)) == (
        "✓ Optimal · profit 10",
        4,
    )


@pytest.mark.parametrize("names", ["ring.gml towns.csv", "towns.csv ring.gml"])
def test_dropped_together(user, drop, names):
    drop(names)
    assert is_solved_on_the_ring(user)
    assert user.session.path is None


def test_the_network_and_then_the_demands(user, drop):
    drop("ring.gml")
    assert "list of demands" in user.window.status.currentMessage()
    drop("towns.csv")
    assert is_solved_on_the_ring(user)


def test_the_demands_and_then_the_network(user, drop):
    drop("numbers.csv")
    assert "Infeasible" in user.verdict
    drop("links.csv")
    assert is_solved_on_the_ring(user)


def test_an_open_network_keeps_its_own_numbering(user, drop):
    drop("from0.json")
    drop("inner.csv")
    assert user.session.instance.span_label(*user.spans()["P1"]) == "Paris–Metz"


def test_a_list_with_no_header_is_shown_as_links_first(user, drop):
    def look(dialog):
        assert (dialog.kind.currentText(), dialog.summary.text()) == (
            "links of a network",
            "4 nodes and 4 links",
        )
        user.push("Import", dialog)

    def count_from_1(dialog):
        assert "numbered 0 to 3" in dialog.reading.questions[0].message
        user.choose(dialog.answers[Topic.FIRST_NODE], "The first node is 1")
        user.push("Import", dialog)

    drop("numbers.csv bare.txt", look, count_from_1)
    assert is_solved_on_the_ring(user)


def test_the_preview_names_the_network_and_takes_another(user, drop):
    def settle(dialog):
        assert dialog.network.currentText() == "a line"
        assert {Topic.NODES, Topic.GBPS_PER_COLOR} <= dialog.answers.keys()
        user.choose(dialog.network, "sndlib/polska")
        assert '"Lyon" is not a node of polska' in dialog.error.text()
        drop("ring.gml", on=dialog)
        wait_until(dialog.confirm.isEnabled)
        assert (dialog.network.currentText(), list(dialog.answers)) == ("ring.gml", [Topic.W])
        user.push("Import", dialog)

    drop("rates.csv", settle)
    assert user.verdict.startswith("✓ Optimal · profit 400")


def test_a_table_is_not_put_on_a_network_in_use_unasked(user, drop):
    def to_the_line(dialog):
        assert dialog.network.currentText() == "links.csv"
        user.choose(dialog.network, "a line")
        user.push("Import", dialog)

    drop("links.csv numbers.csv")
    drop("inner.csv", to_the_line)
    assert user.session.instance.links is None


def test_the_likely_encodings_show_how_the_names_would_read(user, drop):
    def settle(dialog):
        box = dialog.answers[Topic.ENCODING]
        assert box.currentText() == "cp1250: Plzeň, České, Budějovice, Přerov"
        user.choose(box, "cp1252: Plzeò, Èeské, Budìjovice, Pøerov")
        user.push("Import", dialog)

    drop("czech.csv", settle)
    assert "Plzeò" in user.spans()


@pytest.mark.parametrize(
    ("name", "topic", "answer", "verdict"),
    [
        ("both-ways.csv", Topic.DIRECTED, "A fiber each way", "✓ Optimal · profit 8"),
        ("slots-from-one.csv", Topic.FIRST_COLOR, "The first color is 1", "✓"),
        ("gbps-min-max.csv", Topic.GBPS_PER_COLOR, 25, "✓ Optimal · profit 24"),
    ],
)
def test_the_preview_does_what_a_flag_does(user, drop, name, topic, answer, verdict):
    def settle(dialog):
        if isinstance(answer, str):
            user.choose(dialog.answers[topic], answer)
            user.push("Import", dialog)
        else:
            user.fill(dialog.answers[topic], answer)

    drop(name, settle)
    assert user.verdict.startswith(verdict)


def test_lightpaths_with_rates_and_pins_are_copied_on_their_network(user, drop):
    drop("ring.gml rates.csv", "Import")
    user.window.canvas.setFocus()
    user.keys("Ctrl+A", "K", "Ctrl+C", "Ctrl+V")
    original, copy = user.session.instance.lightpaths
    assert (original.pinned, copy.pinned, copy.gbps, copy.ends) == (
        "colors",
        None,
        400,
        original.ends,
    )


def test_a_slow_file_leaves_the_window_alive_and_can_be_cancelled(user, tmp_path, monkeypatch):
    release, read = threading.Event(), importing.read_bytes
    monkeypatch.setattr(importing, "read_bytes", lambda path: release.wait(60) and read(path))

    def cancel():
        if isinstance(dialog := QApplication.activeModalWidget(), QProgressDialog):
            timer.stop()
            wait_until(dialog.isActiveWindow)
            user.keys("Escape")

    timer, before = QTimer(user.window, interval=5, timeout=cancel), user.session.instance
    timer.start()
    user.open(tmp_path / "numbers.csv")
    release.set()
    assert user.session.instance is before
    assert user.window.status.currentMessage() == "Cancelled. Nothing was opened."

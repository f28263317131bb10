import csv
from pathlib import Path

from PySide6.QtGui import QAction

from flexgrid_gui import Document, simulate
from flexgrid_gui.app.traffic.window import TrafficWindow
from flexgrid_gui.drawing.shapes import Label, flattened
from flexgrid_gui.model.checker import check_document
from tests.app.conftest import MESH
from tests.app.driver import wait_until


def open_traffic(user, command):
    user.menu("Learn", command)
    window = user.window.findChild(TrafficWindow)
    window.activateWindow()
    wait_until(window.isActiveWindow)
    return window


def labels(view):
    return [shape.text for shape in flattened(view.shapes()) if isinstance(shape, Label)]


def next_blocked(user, watch):
    user.push("Next blocked", watch)
    wait_until(lambda: not watch.ticker.isActive())


def test_watching_a_mesh_leaves_the_document_alone(start, desktop):
    user = start(MESH)
    keys = [
        k.toString() for action in user.window.findChildren(QAction) for k in action.shortcuts()
    ]
    assert [key for key in keys if keys.count(key) > 1] == []
    before, watch = user.session.document, open_traffic(user, "Watch").watch
    user.keys("Right")
    assert watch.headline.text().endswith("arrives")
    assert "R1" in labels(watch.view)
    next_blocked(user, watch)
    blocked = watch.moment
    assert f"is blocked: {blocked.refusal.cause}" in watch.headline.text()
    assert f"R{blocked.arrived} needs {blocked.refusal.needs}" in labels(watch.view)
    assert f"1 of {blocked.arrived:,} blocked" in labels(watch.charts)
    user.keys("Left", "Left")
    assert watch.moment.blocked == 0
    user.keys("Space")
    wait_until(lambda: not watch.ticker.isActive())
    assert watch.moment is blocked
    user.fill(watch.load, 50)
    assert (watch.watched.simulation.erlangs, watch.moment) == (50, blocked)
    user.push("Open as document", watch)
    copy = desktop.windows[-1].space.session.document
    assert [p.lightpaths for p in check_document(copy).problems] == [(f"R{blocked.arrived}",)]
    assert (user.session.document, user.steps()) == (before, [])


def test_room_is_made_for_a_watched_request_and_bad_settings_are_told(start):
    user = start({"W": 12, "nodes": 5, "lightpaths": []})
    window = open_traffic(user, "Watch")
    watch, page = window.watch, window.defragment
    while not (watch.moment.refusal and watch.moment.refusal.cause == "contiguity"):
        next_blocked(user, watch)
    user.push("Make room", watch)
    wait_until(lambda: page.plan)
    assert f"room for R{watch.moment.arrived}" in page.headline.text()
    user.keys("Right")
    assert any(text.endswith("was here") for text in labels(page.view))
    user.keys(*["Right"] * len(page.plan.moves))
    assert check_document(page.board.document).valid
    user.click((window.tabs.tabBar(), window.tabs.tabBar().tabRect(0).center()))
    user.fill(window.requests.low, 13)
    assert "13 colors fits nowhere" in watch.sentence.text()
    user.session.edit("Widen", Document(user.session.instance.with_W(20)))
    assert watch.watched.simulation.W == 20


def test_the_document_is_defragmented_in_one_undo_step(start):
    rows = [("A", 2, [[1, 2]]), ("B", 1, [[4, 4]])]
    paths = [{"name": n, "s": 1, "t": 2, "a": a, "b": a, "colors": c} for n, a, c in rows]
    user = start({"W": 6, "lightpaths": paths})
    page = open_traffic(user, "Defragment").defragment
    wait_until(lambda: page.plan)
    assert "from 1 to 3 colors" in page.headline.text()
    user.push("Apply to the document", page)
    assert user.steps() == ["Defragment"]
    assert user.session.board.usage.fragmentation == 0


def test_measuring_gives_what_python_does_and_can_be_stopped(start):
    user = start(MESH)
    page = open_traffic(user, "Measure").measure
    user.fill(page.count, 1000)
    user.fill(page.loads, "0")
    assert "load of 0" in page.note.text()
    user.fill(page.loads, "8, 12")
    wait_until(lambda: not page.worker.busy)
    empty, settings = (
        user.session.instance.with_lightpaths(()),
        {"colors": (1, 2), "requests": 1000},
    )
    assert page.results == simulate(empty, [8, 12], algorithm="first-fit,random-fit", **settings)
    assert {"First fit", "Random fit", "Load (Erlangs)"} <= set(labels(page.chart))
    user.through_dialogs(lambda: user.push("Export table…", page), user.naming("runs.csv"))
    rows = csv.DictReader(Path("runs.csv").read_text().splitlines())
    assert [int(row["blocked"]) for row in rows] == [result.blocked for result in page.results]
    page.window().activateWindow()
    wait_until(page.isActiveWindow)
    user.fill(page.count, 2_000_000_000)
    user.push("Start", page)
    user.push("Stop", page)
    wait_until(lambda: not page.worker.busy)
    assert (page.results, page.start.text()) == ([], "Start")

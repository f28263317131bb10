import json

import psutil
import pytest
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from flexgrid_gui.app.window import Desktop
from flexgrid_gui.files.document import parse_document
from tests.app.driver import User, pause

# A at the bottom, B above it, and C beside A; the top three colors are free.
THREE = {
    "W": 8,
    "nodes": 6,
    "lightpaths": [
        {"name": "A", "s": 1, "t": 3, "a": 1, "b": 4, "w": 2, "colors": [[0, 1]]},
        {"name": "B", "s": 2, "t": 5, "a": 2, "b": 3, "w": 5, "colors": [[2, 4]]},
        {"name": "C", "s": 4, "t": 6, "a": 0, "b": 2, "w": 1, "colors": []},
    ],
}
# A ring of five with the chord 1–3. A and B meet on 2–3, and C has no colors yet.
MESH = {
    "version": 2,
    "W": 8,
    "links": [{"s": s, "t": t} for s, t in ((1, 2), (2, 3), (3, 4), (4, 5), (5, 1), (1, 3))],
    "positions": [[0, 1], [0.95, 0.31], [0.59, -0.81], [-0.59, -0.81], [-0.95, 0.31]],
    "lightpaths": [
        {"name": "A", "s": 1, "t": 3, "a": 1, "b": 4, "route": [1, 2, 3], "colors": [[0, 1]]},
        {"name": "B", "s": 2, "t": 4, "a": 2, "b": 3, "route": [2, 3, 4], "colors": [[2, 4]]},
        {"name": "C", "s": 5, "t": 3, "a": 0, "b": 2, "colors": []},
        {"name": "D", "s": 4, "t": 1, "a": 1, "b": 2, "route": [4, 5, 1], "colors": [[0, 0]]},
    ],
}
UNSOLVED = THREE | {"lightpaths": [path | {"colors": None} for path in THREE["lightpaths"]]}


@pytest.fixture
def desktop(qapp, tmp_path, monkeypatch):
    """A running program with a home of its own. It must leave no window and no process behind."""
    monkeypatch.setenv("FLEXGRID_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.chdir(tmp_path)
    before = set(psutil.Process().children())
    desktop = Desktop(qapp)
    yield desktop
    for window in list(desktop.windows):
        window.space.session.mark_saved(tmp_path / "unused.json")
        assert window.close()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    assert not [widget for widget in qapp.topLevelWidgets() if widget.isVisible()]
    assert not set(psutil.Process().children()) - before


@pytest.fixture
def start(desktop):
    """Opens a window on a document given as a dict, or on a blank one."""

    def start(document=None, automatic=False, **changes):
        desktop.preferences.set(solve_as_i_edit=automatic)
        window = desktop.new_window()
        window.resize(1280, 720)
        if document:
            window.space.session.open(
                parse_document(json.dumps(document | changes)).document, "Test"
            )
        pause(10)
        return User(window)

    return start


@pytest.fixture
def user(start):
    return start(THREE)

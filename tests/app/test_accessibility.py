"""Every control has an accessible name. The driver also checks each dialog that a test answers."""

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLineEdit, QPushButton, QWidget

from flexgrid_gui.app.widgets.basic import row
from tests.app.accessibility import nameless
from tests.app.conftest import MESH, THREE
from tests.app.driver import wait_until


def test_a_bare_field_and_a_bare_symbol_are_found(qapp):
    widget = QWidget()
    widget.setLayout(row(QLineEdit(), QPushButton("▶"), QPushButton("Play")))
    assert nameless(widget) == ["QWidget > QLineEdit", "QWidget > QPushButton"]


@pytest.mark.parametrize("document", [THREE, MESH], ids=["line", "mesh"])
def test_every_dialog_of_the_menus(start, document):
    user, titles, found = start(document), set(), set()

    def look():
        if dialog := QApplication.activeModalWidget():
            titles.add(dialog.windowTitle())
            found.update(nameless(dialog))
            dialog.reject()

    timer = QTimer(interval=3, timeout=look)
    timer.start()
    for _, action in user.window.menus.actions._lasting:
        if action.text().endswith("…") or "F1" in action.shortcut().toString().split():
            user.space.selection.select([0])
            action.trigger()
            found.update(nameless(user.window))
            if popup := QApplication.activePopupWidget():
                popup.close()
    timer.stop()
    assert {"Options", "Export Figure", "Gestures and Shortcuts"} < titles
    assert sorted(found) == []


@pytest.mark.parametrize("document", [THREE, MESH], ids=["line", "mesh"])
def test_every_tab_and_every_other_window(start, document):
    user, found = start(document), set()
    user.click(user.bar("A") if document is THREE else user.cell("A", "name"))
    user.keys("F7")
    wait_until(lambda: user.side.compare.rows)
    user.menu("Learn", "Lessons", "")
    for page in range(user.side.tabs.count()):
        user.side.tabs.setCurrentIndex(page)
        found.update(nameless(user.window))
    user.menu("Learn", "Watch Traffic")
    user.menu("View", "Present")
    assert sorted(found.union(nameless(user.window))) == []

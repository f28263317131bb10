"""Naming a lightpath or a node from the keyboard."""

import re
from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCompleter, QLineEdit

from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.widgets.basic import NumberBox
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.errors import InputError, quoted

# Up to this many, a selected lightpath is easy to spot without zooming.
_EASY_TO_SPOT = 30


def find_lightpath(space: Workspace, canvas: Canvas) -> None:
    names, line = list(space.session.instance.index_of), QLineEdit()
    completer = QCompleter(names, line, caseSensitivity=Qt.CaseSensitivity.CaseInsensitive)
    completer.setFilterMode(Qt.MatchFlag.MatchContains)
    line.setCompleter(completer)

    def find() -> None:
        typed = line.text().strip()
        matches = [name for name in names if _plain(typed) in _plain(name)]
        if not matches:
            raise InputError(f"No lightpath has {quoted(typed)} in its name")
        index = names.index(min(matches, key=lambda name: (name != typed, len(name))))
        space.selection.select([index])
        if len(names) > _EASY_TO_SPOT:
            canvas.zoom_to_lightpath(index)
        else:
            canvas.show_all()

    form = Form(space.window, "Find a Lightpath", "Find", find)
    form.set_body(fields([("Name", line)]))
    completer.activated.connect(form.confirm.click, Qt.ConnectionType.QueuedConnection)
    if form.run():
        canvas.setFocus()


def _plain(name: str) -> str:
    """A keyboard has no key for the dash in "Hamburg–Passau"."""
    return re.sub(r"[\s\-–—→]+", " ", name.casefold())


def choose_node(space: Workspace, title: str, then: Callable[[int], None]) -> None:
    node = NumberBox("Node", 1, space.session.instance.node_count, 1)
    form = Form(space.window, title)
    form.set_body(fields([("Node number", node)]))
    node.selectAll()
    if form.run():
        then(node.value())

"""The Routes tab: the selected lightpath's shortest routes. Choosing one reroutes it."""

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from flexgrid_gui.algorithms.analysis.route_room import (
    RouteRoom,
    length_text,
    rate_arithmetic,
    route_choices,
)
from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.tabs.tab import Tab
from flexgrid_gui.app.widgets.basic import as_tooltip, column, label
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.model.phrases import counted
from flexgrid_gui.model.route_edits import sound_route

_MOST_ROUTES = 30


class RoutesTab(Tab):
    def __init__(self, space: Workspace, canvas: Canvas) -> None:
        sources = (space.session, space.selection, space.solver)
        super().__init__(space, "Routes", [source.changed for source in sources])
        self._canvas = canvas
        self.choices: list[RouteRoom] = []
        self._asked: object = None
        self._own: tuple[int, ...] = ()
        self.note = label(role="muted", wrap=True)
        self.note.setMargin(4)
        self.list = QListWidget()
        self.list.setAccessibleName("Routes")
        # Routes differ in their middle, so none of it may be left out.
        self.list.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.clicked.connect(self._take)
        self.list.setMouseTracking(True)
        self.list.entered.connect(lambda item: self._try(item.row()))
        self.list.viewportEntered.connect(self._try)
        self.list.currentRowChanged.connect(
            lambda row: self._try(row if self.list.hasFocus() else -1)
        )
        self.list.installEventFilter(self)
        self.setLayout(column(self.note, self.list, spacing=0, margin=4))

    def refresh(self) -> None:
        space, document = self.space, self.space.session.document
        index, count = space.selection.single, min(space.solver.settings.routes, _MOST_ROUTES)
        if self._asked == (asked := (document, index, count)):
            return
        # A search that improves meanwhile must not take the keyboard's place in the list away.
        same = self.choices and self.choices[0].index == index and self.list.hasFocus()
        self._asked, place = asked, self.list.currentRow() if same else None
        self.choices = [] if index is None else route_choices(document, index, count)
        self.list.clear()
        if index is None:
            self.note.setText("Select one lightpath to see its shortest routes.")
            return
        name, own = one_line(space.names([index])), tuple(sound_route(document, index) or ())
        self._own = own
        self.note.setText(
            f"A click or Enter reroutes {name}. It keeps its colors."
            if self.choices
            else f"No links join the ends of {name}."
        )
        routes = [tuple(choice.route) for choice in self.choices]
        for choice, route in zip(self.choices, routes, strict=True):
            self.list.addItem(_item(choice, route == own))
        if place is None or not 0 <= place < len(routes):
            place = routes.index(own) if own in routes else 0
        self.list.setCurrentRow(place)

    def _take(self, item: QModelIndex) -> None:
        choice, session = self.choices[item.row()], self.space.session
        # The list follows an edit a moment later.
        if choice.document.instance is session.instance:
            editing.reroute(self.space, choice.index, choice.route)

    def _try(self, row: int = -1) -> None:
        """Light up the route that the pointer or the keyboard is on, unless it is taken."""
        route = tuple(self.choices[row].route) if 0 <= row < len(self.choices) else None
        self._canvas.try_route(None if route == self._own else route)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Leave, QEvent.Type.FocusOut):
            self._try()
        return False

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.choices:
            self._take(self.list.currentIndex())
        else:
            super().keyPressEvent(event)


def _item(choice: RouteRoom, is_own: bool) -> QListWidgetItem:
    instance, route = choice.document.instance, choice.route
    path, nodes = instance.lightpaths[choice.index], one_line(instance.route_label(route))
    facts = [length_text(instance, route)]
    if path.gbps:
        row = instance.modulation(path.gbps, instance.network.km(route))
        facts.append(
            f"{one_line(row.name)}, {counted(row.width(path.gbps), 'color')}"
            if row
            else "✕ out of reach"
        )
    if choice.needed is not None:
        room = f"room for {choice.room:,}" if choice.room else "no room"
        facts.append(f"{'✓' if choice.fits else '✕'} {room}")
    item = QListWidgetItem(f"{'●' if is_own else '○'} {nodes}\n     {' · '.join(facts)}")
    about = rate_arithmetic(instance, path, route) if path.gbps else facts[0]
    item.setToolTip(as_tooltip("–".join(map(instance.node_label, route)), about))
    font = item.font()
    font.setBold(is_own)
    item.setFont(font)
    return item

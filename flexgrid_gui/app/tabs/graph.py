"""The Graph tab: the conflict graph, sharing its selection with the other views."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from flexgrid_gui.algorithms.steps.pictures import ConflictPicture, conflict_picture
from flexgrid_gui.app.canvas.tooltips import describe_lightpath
from flexgrid_gui.app.tabs.tab import Tab
from flexgrid_gui.app.widgets.basic import PictureView, as_tooltip, column, label
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.drawing.steps.conflicts import draw_conflicts, vertex_places
from flexgrid_gui.model.conflicts import conflict_count
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.network import Routing
from flexgrid_gui.model.phrases import counted


class GraphTab(Tab):
    def __init__(self, space: Workspace) -> None:
        changes = (space.session.changed, space.selection.changed, space.selection.hover_changed)
        super().__init__(space, "Graph", changes)
        self.note = label(role="muted", wrap=True)
        self.view = _GraphView(space)
        self.setLayout(column(self.note, self.view, margin=8))

    def refresh(self) -> None:
        instance, picture = self.space.session.instance, self.view.picture()
        if picture:
            shared = "an edge" if instance.links is None and not instance.directed else "a fiber"
            conflicts = counted(len(picture.pairs), "conflict")
            self.note.setText(f"{conflicts}. A line joins lightpaths that share {shared}.")
        elif instance.features:
            self.note.setText("There are too many conflicts to draw.")
        else:
            conflicts = counted(conflict_count(instance), "conflict")
            self.note.setText(f"{conflicts} are too many to draw. The File menu exports the graph.")
        self.view.update()


class _GraphView(PictureView):
    def __init__(self, space: Workspace) -> None:
        super().__init__("Conflict graph", self._draw_graph)
        self.setMouseTracking(True)
        self._space = space
        self._laid_out: tuple[Instance, Routing | None, ConflictPicture | None] | None = None

    def picture(self) -> ConflictPicture | None:
        document, known = self._space.session.board.document, self._laid_out
        instance, routing = document.instance, document.routing
        if known is None or known[0] is not instance or known[1] is not routing:
            known = self._laid_out = instance, routing, conflict_picture(instance, routing)
        return known[2]

    def _draw_graph(self, area: Rect) -> Iterator[Shape]:
        space, selection = self._space, self._space.selection
        if picture := self.picture():
            lit = selection.indices | (
                {selection.hovered} if selection.hovered is not None else set()
            )
            yield from draw_conflicts(picture, space.session.board, space.look, area, lit)

    def _vertex_at(self, event: QMouseEvent) -> int | None:
        picture = self.picture()
        if not picture or not picture.places:
            return None
        places, radius = vertex_places(picture, self._space.look, self.area)
        distances = np.hypot(*(places - (event.position().x(), event.position().y())).T)
        return int(distances.argmin()) if distances.min() <= radius + 3 else None

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        index, space = self._vertex_at(event), self._space
        space.selection.hover(index)
        about = [] if index is None else describe_lightpath(space.session.board, index, False)
        self.setToolTip(as_tooltip(*about) if about else "")

    def mousePressEvent(self, event: QMouseEvent) -> None:
        index, selection = self._vertex_at(event), self._space.selection
        clicked = set() if index is None else {index}
        toggling = event.modifiers() & Qt.KeyboardModifier.ControlModifier
        selection.select(selection.indices ^ clicked if toggling else clicked)

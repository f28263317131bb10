"""The Graph tab: the conflict graph, sharing its selection with the other views."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, islice
from math import cos, sin, tau

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent

from flexgrid_gui.algorithms.steps.pictures import MOST_LINES, ConflictPicture, conflict_picture
from flexgrid_gui.app.canvas.tooltips import describe_lightpath
from flexgrid_gui.app.tabs.tab import Tab
from flexgrid_gui.app.widgets.basic import PictureView, as_tooltip, column, label
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.drawing.steps.conflicts import draw_conflicts, vertex_places
from flexgrid_gui.model.conflicts import conflict_count
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.facts import places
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
        if not _is_of_intervals(instance):
            about = "A line joins lightpaths whose routes share a fiber."
            self.note.setText(
                f"{counted(len(picture.pairs), 'conflict')}. {about}"
                if picture
                else "There are too many conflicts to draw."
            )
            self.view.update()
            return
        conflicts = counted(conflict_count(instance), "conflict")
        if picture:
            self.note.setText(f"{conflicts}. A line joins lightpaths that share an edge.")
        else:
            self.note.setText(f"{conflicts} are too many to draw. The File menu exports the graph.")
        self.view.update()


def _is_of_intervals(instance: Instance) -> bool:
    return instance.links is None and not instance.directed


def _picture_of_routes(document: Document) -> ConflictPicture | None:
    """Routes have no left and right, so the lightpaths stand in a circle."""
    count, users = len(document.instance.lightpaths), defaultdict(list)
    if count > MOST_LINES:
        return None
    for index, place in enumerate(places(document.instance, document.routing)):
        for fiber in (fiber for span in place for fiber in range(*span)):
            users[fiber].append(index)
    pairs: set[tuple[int, int]] = set()
    for sharing in users.values():
        pairs.update(islice(combinations(sharing, 2), MOST_LINES + 1))
        if len(pairs) > MOST_LINES:
            return None
    angles = (tau * index / count for index in range(count))
    circle = tuple((0.5 + sin(angle) / 2, 0.5 - cos(angle) / 2) for angle in angles)
    return ConflictPicture(circle, tuple(sorted(pairs)))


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
            on_line = _is_of_intervals(instance)
            picture = conflict_picture(instance) if on_line else _picture_of_routes(document)
            known = self._laid_out = instance, routing, picture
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
        centers, radius = vertex_places(picture, self._space.look, self.area)
        distances = np.hypot(*(centers - (event.position().x(), event.position().y())).T)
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

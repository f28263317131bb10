"""Gestures on the map: add a lightpath or a link, move a node, and drag a route elsewhere."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt

from flexgrid_gui.algorithms.analysis.route_room import length_text
from flexgrid_gui.app.canvas.block_gestures import PlaceBlock
from flexgrid_gui.app.canvas.gesture import Gesture, caption
from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.document import editing, network_editing
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.drawing.maps.scene import draw_nodes, draw_route, rings
from flexgrid_gui.drawing.shapes import Clipped, Lines, Shape, dots, quads
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.placing import fault_of
from flexgrid_gui.model.route_edits import detour, reroute


class _FromNode(Gesture):
    """A drag that starts on a node, and ends on another or on a free place of the map."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, space: Workspace, start: Hit) -> None:
        super().__init__(space, start)
        self.now = start

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        self.now = now

    @property
    def target(self) -> int:
        is_other = self.now.area in (Area.MAP, Area.NODES) and self.now.node != self.start.node
        return self.now.node if is_other else 0

    def thread(self, layout: BoardLayout, sources: list[int], text: str) -> Iterator[Shape]:
        """Dashed lines from these nodes to the pointer, and what letting go would do."""
        chart, theme, now = layout.map, layout.look.theme, self.now
        assert chart
        x, y = chart.points[np.array(sources, dtype=np.int64) - 1].T
        shapes: list[Shape] = [Lines(quads(x, y, now.x, now.y), theme.accent, 2, dashed=True)]
        ends = [node for node in (self.start.node, self.target) if node]
        shapes += [
            rings(chart, ends, theme.accent, theme.selection),
            *draw_nodes(chart, layout.look, ends),
        ]
        if self.changes_map and now.position and not now.node:
            shapes.append(dots(now.x, now.y, chart.radius, theme.selection, theme.accent))
        yield Clipped(chart.panel, shapes)
        yield from caption(layout, now.x, now.y - 2.2 * layout.look.em, text, theme.accent)


class DrawOnMap(_FromNode):
    def finish(self) -> None:
        if self.target:
            editing.add_between(self.space, self.start.node, self.target)

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        instance, theme, source = layout.board.instance, layout.look.theme, self.start.node
        text = f"{instance.node_label(source)} to "
        text += instance.node_label(self.target) if self.target else "…"
        route = next(instance.network.routes(source, self.target), None) if self.target else None
        if route and layout.map:
            yield from draw_route(
                layout.board, layout.look, layout.map, route, theme.selection, theme.accent
            )
            text += f" · {length_text(instance, route)}"
        elif self.target:
            text += " · no route yet"
        yield from self.thread(layout, [] if route else [source], text)


class DrawLink(_FromNode):
    """It makes the node at its far end, if there is none."""

    changes_map = True

    def finish(self) -> None:
        if self.target:
            if (self.start.node, self.target) not in self.space.session.instance.network.fiber_of:
                network_editing.add_link(self.space, self.start.node, self.target)
        elif self.now.position and not self.now.node:
            network_editing.add_node(self.space, self.now.position, linked_to=self.start.node)

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        instance, text = layout.board.instance, "Link to a new node"
        if (self.start.node, self.target) in instance.network.fiber_of:
            text = "These two have a link"
        elif self.target:
            text = f"Link {instance.span_label(self.start.node, self.target)}"
        elif self.now.node or not self.now.position:
            text = "Link to …"
        yield from self.thread(layout, [self.start.node], text)


class MoveNode(_FromNode):
    cursor, changes_map = Qt.CursorShape.OpenHandCursor, True

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        if now.position:
            self.now = replace(now, node=0)

    def finish(self) -> None:
        if self.now is not self.start and self.now.position:
            network_editing.move_node(self.space, self.start.node, self.now.position)

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        instance, node = layout.board.instance, self.start.node
        neighbors = [neighbor for neighbor, _ in instance.network.neighbors[node]]
        yield from self.thread(layout, neighbors, f"Move {instance.node_label(node)}")


class Reroute(Gesture):
    """The route leaves the link where it was grabbed, for the node or link under the pointer."""

    cursor = Qt.CursorShape.OpenHandCursor

    def __init__(self, space: Workspace, start: Hit, index: int, link: int) -> None:
        super().__init__(space, start)
        self._index, self._link, self._now = index, link, start
        self._via: tuple[int, int] | None = None
        self._route: Route | None = None
        self._note = "", True

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        self.space.selection.select([self._index])
        network, old = layout.board.instance.network, layout.board.route(self._index) or ()
        self._now, via = now, None
        if now.area is Area.MAP and now.node:
            via = None if now.node in old else (now.node, now.node)
        elif now.area is Area.MAP and now.link is not None:
            taken = {fiber % network.link_count for fiber in network.fibers_on(old)}
            via = None if now.link in taken else network.fibers[now.link]
        if via != self._via:
            self._via, self._route = via, via and detour(network, old, self._link, via)
            self._note = (
                self._about(self._route) if self._route else ("no route leads there", False)
            )

    def _about(self, route: Route) -> tuple[str, bool]:
        document = reroute(self.space.session.document, self._index, route)
        runs = document.coloring[self._index] if document.coloring else ()
        fault = fault_of(document, self._index, runs) if runs else ""
        verdict = f" · {fault or 'fits'}" if runs else ""
        return f"{length_text(document.instance, route)}{verdict}", not fault

    def finish(self) -> None:
        if self._route:
            editing.reroute(self.space, self._index, self._route)

    def click(self) -> None:
        select_on_link(self.space, self._link, self._index)

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        board, look, now = layout.board, layout.look, self._now
        text, is_good = self._note if self._via else ("drop it on a node or a link", True)
        color = (
            look.theme.danger
            if not is_good
            else look.theme.good
            if self._via
            else look.theme.accent
        )
        if self._route and layout.map:
            hue = look.theme.hues[board.hues[self._index]]
            yield from draw_route(board, look, layout.map, self._route, hue, color)
        name = board.instance.lightpaths[self._index].name
        yield from caption(layout, now.x, now.y - 2.2 * look.em, f"{name}: {text}", color)


def select_on_link(space: Workspace, link: int, index: int | None) -> None:
    """The lightpath that was clicked or, click after click, each one on the link in turn."""
    on_link, current = space.session.board.demands.on_link(link), space.selection.single
    if index is None or index == current:
        later = (other for other in on_link if current in on_link and other > (current or 0))
        index = next(later, on_link[0] if on_link else index)
    space.selection.select(() if index is None else [index])


class PlaceFromTray(PlaceBlock):
    """Nothing is proposed until the pointer reaches the grid."""

    cursor = Qt.CursorShape.OpenHandCursor

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        if now.area is Area.GRID:
            super().drag(layout, now)
        else:
            self.runs = self.held

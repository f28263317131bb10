"""The canvas: turns pointer and key events into gestures, zooming and in-place edits."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QFocusEvent,
    QHelpEvent,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QToolTip

from flexgrid_gui.app.canvas.choose_gesture import Pan, gesture_at
from flexgrid_gui.app.canvas.gesture import Gesture
from flexgrid_gui.app.canvas.hits import Area, Hit, hit_test
from flexgrid_gui.app.canvas.overlay import draw_link_glow
from flexgrid_gui.app.canvas.popup import InPlaceForm
from flexgrid_gui.app.canvas.surface import Surface
from flexgrid_gui.app.canvas.tooltips import describe
from flexgrid_gui.app.document import editing, network_editing
from flexgrid_gui.app.widgets.basic import as_tooltip
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import clipped
from flexgrid_gui.drawing.maps.layout import part_way
from flexgrid_gui.drawing.maps.scene import draw_route
from flexgrid_gui.drawing.shapes import Boxes, Shape, quads
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.numbers import exact_text

_DRAG_PIXELS = 4
_ZOOM_PER_NOTCH = 1.25


class Canvas(Surface):
    menu_wanted = Signal(object, QPoint)

    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self.setAccessibleName("Lightpaths and spectrum")
        self.setAccessibleDescription("Help, Gestures and Shortcuts lists the keys that work here.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.setMinimumSize(360, 240)
        self._gesture: Gesture | None = None
        self._dragging = self._reached_by_tab = False
        self._form: InPlaceForm | None = None
        self._link: int | None = None
        self._tried: Route | None = None
        space.session.edited.connect(self.cancel)

    def cancel(self) -> None:
        """Drop the gesture or the form in progress."""
        self._gesture, self._dragging = None, False
        if self._form:
            self._form.dismiss()
        self._form = self._tried = None
        self.update()

    def try_route(self, route: Route | None) -> None:
        """Show on the map where a route would lead, until the next edit."""
        self._tried = route
        self.update()

    def overlay(self) -> Iterator[Shape]:
        layout = self.board_layout
        if self._link is not None and not self._dragging:
            yield from draw_link_glow(layout, self._link)
        yield from super().overlay()
        if self._tried and layout.map:
            theme, route = layout.look.theme, self._tried
            yield from draw_route(
                layout.board, layout.look, layout.map, route, theme.selection, theme.accent
            )
        if self._reached_by_tab:
            yield Boxes(
                quads(1, 1, self.width() - 1, self.height() - 1),
                None,
                self.space.look.theme.accent,
                1.5,
                4,
            )
        if self._gesture and self._dragging:
            yield from self._gesture.preview(layout)

    def edit_selection(self) -> None:
        """Open a, b and w for the selection, or the rate and w, under its first bar or block."""
        indices, layout = self.space.selected(), self.board_layout
        paths = [layout.board.instance.lightpaths[index] for index in indices]
        rects = layout.bars(np.array(indices[:1]))
        if layout.map and len(
            blocks := layout.run_rects(indices[0], layout.board.runs(indices[0]))
        ):
            rects = clipped(blocks, layout.grid)
        left, _, right, bottom = rects[0]
        values = {"name": paths[0].name} if len(indices) == 1 else {}
        for field in ("gbps", "w") if all(path.gbps for path in paths) else "abw":
            shared = {getattr(path, field) for path in paths}
            values[field] = exact_text(shared.pop()) if len(shared) == 1 else ""
        apply = partial(editing.set_fields, self.space, indices)
        self._open_form((left + right) / 2, bottom + 3, values, apply)

    def rename_node(self, node: int) -> None:
        layout, names = self.board_layout, self.space.session.instance.node_names
        x, y = layout.map.points[node - 1] if layout.map else (layout.x.pixel(node), layout.node_y)
        self._open_form(
            x,
            y + layout.look.em,
            {"name": names[node - 1] if names else ""},
            lambda typed: editing.rename_node(self.space, node, typed["name"]),
        )

    def measure_link(self, link: int) -> None:
        if chart := self.board_layout.map:
            (x, y), km = part_way(chart.segments, 0.5)[link], chart.links[link].km
            self._open_form(
                x,
                y + chart.em,
                {"km": "" if km is None else exact_text(km)},
                lambda typed: network_editing.measure_link(self.space, link, typed["km"]),
            )

    def add_node_at(self, position: tuple[float, float]) -> None:
        self.hold_map()
        network_editing.add_node(self.space, position)

    def _open_form(
        self, x: float, y: float, values: dict[str, str], apply: Callable[[dict[str, str]], None]
    ) -> None:
        self.cancel()
        below = QPoint(*np.clip([x, y], 0, self.board_layout.size).astype(int).tolist())
        self._form = InPlaceForm(self, below, values, apply)

    def _hover_link(self, link: int | None) -> None:
        if link != self._link:
            self._link = link
            self.update()

    def _hit(self, position: QPoint | QPointF) -> Hit:
        return hit_test(self.board_layout, position.x(), position.y(), self.space.selection.indices)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel()
        hit = self._hit(event.position())
        if event.button() is Qt.MouseButton.LeftButton:
            self._gesture = gesture_at(self, hit, event.modifiers())
            self._gesture.press()
        elif event.button() is Qt.MouseButton.MiddleButton:
            self._gesture = Pan(self, hit)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hit, gesture = self._hit(event.position()), self._gesture
        if gesture is None:
            self.space.selection.hover(hit.index)
            self.setCursor(gesture_at(self, hit, event.modifiers()).cursor)
            self._hover_link(hit.link if self.board_layout.map else None)
            return
        travelled = abs(hit.x - gesture.start.x) + abs(hit.y - gesture.start.y)
        if self._dragging or travelled >= _DRAG_PIXELS:
            self._dragging = True
            if isinstance(gesture, Pan) or gesture.cursor is Qt.CursorShape.OpenHandCursor:
                self.setCursor(Qt.CursorShape.ClosedHandCursor)
            gesture.drag(self.board_layout, hit)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        gesture, dragged = self._gesture, self._dragging
        if gesture is None:
            return
        self.cancel()
        if gesture.changes_map and dragged:
            self.hold_map()
        if dragged:
            gesture.finish()
        elif event.button() is Qt.MouseButton.LeftButton:
            gesture.click()
        self.mouseMoveEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        hit = self._hit(event.position())
        plain = event.button() is Qt.MouseButton.LeftButton and not event.modifiers()
        if plain and hit.area in (Area.NODES, Area.MAP) and hit.node:
            self.rename_node(hit.node)
        elif plain and hit.area is Area.MAP and hit.link is not None:
            self.measure_link(hit.link)
        elif plain and hit.position:
            self.add_node_at(hit.position)
        elif plain and hit.index is not None and not self.tools.reserving:
            self.space.selection.select([hit.index], stay=True)
            self.edit_selection()
        else:
            self.mousePressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        hit, turn = self._hit(event.position()), event.angleDelta()
        if self._gesture:
            return
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier or abs(turn.x()) > abs(turn.y()):
            self.pan_by(hit.area, (turn.x() or turn.y()) / 2, 0)
        else:
            self.zoom_by(_ZOOM_PER_NOTCH ** (turn.y() / 120), hit)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Escape:
            super().keyPressEvent(event)
        elif self._gesture:
            self.cancel()
        elif self.space.session.preview:
            self.space.session.show(None)
        elif self.tools.reserving:
            self.tools.toggle_reserving()
        else:
            self.space.selection.select(())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() is QContextMenuEvent.Reason.Mouse
        hit = self._hit(event.pos()) if by_mouse else None
        if hit and hit.index not in self.space.selection.indices:
            self.space.selection.select(() if hit.index is None else [hit.index], stay=True)
        self.menu_wanted.emit(hit, event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self.space.selection.hover(None)
        self._hover_link(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        reasons = Qt.FocusReason
        self._reached_by_tab = event.reason() in (
            reasons.TabFocusReason,
            reasons.BacktabFocusReason,
        )
        self.update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._reached_by_tab = False
        self._gesture, self._dragging = None, False
        self.update()

    def event(self, event: QEvent) -> bool:
        if event.type() is QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            lines = [] if self._gesture else describe(self.space, self._hit(event.pos()))
            QToolTip.showText(event.globalPos(), as_tooltip(*lines) if lines else "", self)
            return True
        pinch = Qt.NativeGestureType.ZoomNativeGesture
        if isinstance(event, QNativeGestureEvent) and event.gestureType() is pinch:
            self.zoom_by(1 + event.value(), self._hit(event.position()))
        return super().event(event)

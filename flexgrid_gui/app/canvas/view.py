"""The canvas: turns pointer and key events into gestures, zooming and in-place edits."""

from collections.abc import Callable, Iterator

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

from flexgrid_gui.app.canvas.block_gestures import DragBlock, Paint
from flexgrid_gui.app.canvas.gesture import Gesture
from flexgrid_gui.app.canvas.hits import Area, Hit, hit_test
from flexgrid_gui.app.canvas.lane_gestures import Band, Draw, Reshape
from flexgrid_gui.app.canvas.popup import InPlaceForm
from flexgrid_gui.app.canvas.surface import Surface
from flexgrid_gui.app.canvas.tooltips import describe
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.widgets.basic import as_tooltip, button
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.drawing.shapes import Boxes, Shape, quads
from flexgrid_gui.drawing.viewport import Viewport
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import exact_text

_DRAG_PIXELS = 4
_ZOOM_PER_NOTCH = 1.25
PanBy = Callable[[Area, float, float], None]


class Canvas(Surface):
    menu_wanted = Signal(object, QPoint)

    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self.setAccessibleName("Lightpaths and spectrum")
        self.setAccessibleDescription("Help, Gestures and Shortcuts lists the keys that work here.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        self.setMinimumSize(360, 300)
        self._gesture: Gesture | None = None
        self._dragging = self._reached_by_tab = False
        self._form: InPlaceForm | None = None
        self._show_all = button("Show all", self.show_all, "link", "Zoom out to everything")
        self._show_all.setParent(self)
        self._show_all.hide()
        self.viewport_changed.connect(self._place_show_all)
        space.session.edited.connect(self.cancel)

    def cancel(self) -> None:
        """Drop the gesture or the form in progress."""
        self._gesture, self._dragging = None, False
        if self._form:
            self._form.dismiss()
        self._form = None
        self.update()

    def overlay(self) -> Iterator[Shape]:
        yield from super().overlay()
        if self._reached_by_tab:
            yield Boxes(
                quads(1, 1, self.width() - 1, self.height() - 1),
                None,
                self.space.look.theme.accent,
                1.5,
                4,
            )
        if self._gesture and self._dragging:
            yield from self._gesture.preview(self.board_layout)

    def edit_selection(self) -> None:
        """Open a, b and w for the selection, under its first bar."""
        indices, layout = self.space.selected(), self.board_layout
        path = self.space.session.instance.lightpaths[indices[0]]
        left, _, right, bottom = layout.bars(np.array(indices[:1]))[0]
        values = {"name": path.name} if len(indices) == 1 else {}
        for field in "abw":
            shared = {getattr(layout.board.instance.lightpaths[i], field) for i in indices}
            values[field] = exact_text(shared.pop()) if len(shared) == 1 else ""
        self.cancel()
        x, y = np.clip([(left + right) / 2, bottom + 3], 0, layout.size).astype(int).tolist()
        self._form = InPlaceForm(
            self, QPoint(x, y), values, lambda typed: editing.set_fields(self.space, indices, typed)
        )

    def rename_node(self, node: int) -> None:
        layout, names = self.board_layout, self.space.session.instance.node_names
        x = min(max(layout.x.pixel(node), 0), self.width())
        self.cancel()
        self._form = InPlaceForm(
            self,
            QPoint(int(x), int(layout.node_y + layout.look.em)),
            {"name": names[node - 1] if names else ""},
            lambda typed: editing.rename_node(self.space, node, typed["name"]),
        )

    def _hit(self, position: QPoint | QPointF) -> Hit:
        return hit_test(self.board_layout, position.x(), position.y(), self.space.selection.indices)

    def _place_show_all(self) -> None:
        self._show_all.adjustSize()
        self._show_all.move(self.width() - self._show_all.width() - 2, 0)
        self._show_all.setVisible(self.viewport != Viewport())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.cancel()
        hit = self._hit(event.position())
        if event.button() is Qt.MouseButton.LeftButton:
            self._gesture = gesture_at(self.space, hit, event.modifiers(), self.pan_by)
            self._gesture.press()
        elif event.button() is Qt.MouseButton.MiddleButton:
            self._gesture = Pan(self.space, hit, self.pan_by)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        hit, gesture = self._hit(event.position()), self._gesture
        if gesture is None:
            self.space.selection.hover(hit.index)
            self.setCursor(gesture_at(self.space, hit, event.modifiers(), self.pan_by).cursor)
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
        if dragged:
            gesture.finish()
        elif event.button() is Qt.MouseButton.LeftButton:
            gesture.click()
        self.mouseMoveEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        hit = self._hit(event.position())
        plain = event.button() is Qt.MouseButton.LeftButton and not event.modifiers()
        if plain and hit.index is not None:
            self.space.selection.select([hit.index])
            self.edit_selection()
        elif plain and hit.area is Area.NODES:
            self.rename_node(hit.node)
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
        else:
            self.space.selection.select(())

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        by_mouse = event.reason() is QContextMenuEvent.Reason.Mouse
        hit = self._hit(event.pos()) if by_mouse else None
        if hit and hit.index not in self.space.selection.indices:
            self.space.selection.select(() if hit.index is None else [hit.index])
        self.menu_wanted.emit(hit, event.globalPos())

    def leaveEvent(self, event: QEvent) -> None:
        self.space.selection.hover(None)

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


class Pan(Gesture):
    def __init__(self, space: Workspace, start: Hit, pan_by: PanBy) -> None:
        super().__init__(space, start)
        self._pan_by, self._last = pan_by, start

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        self._pan_by(self.start.area, now.x - self._last.x, now.y - self._last.y)
        self._last = now


def gesture_at(space: Workspace, hit: Hit, keys: Qt.KeyboardModifier, pan_by: PanBy) -> Gesture:
    shift = bool(keys & Qt.KeyboardModifier.ShiftModifier)
    on_grid = hit.area is Area.GRID and space.session.preview is None
    selected = space.selection.single
    if on_grid and selected is not None and _paints(space, hit, selected, shift):
        return Paint(space, hit, selected)
    if shift or keys & Qt.KeyboardModifier.ControlModifier:
        return Band(space, hit)
    if hit.area in (Area.LANES, Area.NODES):
        return Draw(space, hit) if hit.index is None else Reshape(space, hit, hit.index)
    if on_grid and hit.index is not None and hit.piece:
        return DragBlock(space, hit, hit.index, hit.piece)
    return Pan(space, hit, pan_by)


def _paints(space: Workspace, hit: Hit, index: int, shift: bool) -> bool:
    """Shift always paints on the lightpath's edges. An empty cell does if it has use for more."""
    session = space.session
    path = session.instance.lightpaths[index]
    wants_more = session.document.model is Model.NON_CONTIGUOUS or not session.board.runs(index)
    return path.s <= hit.edge < path.t and (shift or (hit.index is None and wants_more))

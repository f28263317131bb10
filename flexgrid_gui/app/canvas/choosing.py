"""Which gesture a press would start."""

from collections.abc import Callable

from PySide6.QtCore import Qt

from flexgrid_gui.app.canvas.block_gestures import DragBlock, Paint
from flexgrid_gui.app.canvas.gesture import Gesture
from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.canvas.lane_gestures import Band, Draw, Reshape
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import Layout
from flexgrid_gui.model.instance import Model

PanBy = Callable[[Area, float, float], None]


class Pan(Gesture):
    def __init__(self, space: Workspace, start: Hit, pan_by: PanBy) -> None:
        super().__init__(space, start)
        self._pan_by, self._last = pan_by, start

    def drag(self, layout: Layout, now: Hit) -> None:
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

"""Which gesture a press starts, by what is under the pointer, the keys held and the tool."""

from PySide6.QtCore import Qt

from flexgrid_gui.app.canvas import map_gestures
from flexgrid_gui.app.canvas.block_gestures import DragBlock, PaintColors, Reserve
from flexgrid_gui.app.canvas.gesture import Gesture
from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.canvas.lane_gestures import DragBar, DrawOnLine, SelectionBand
from flexgrid_gui.app.canvas.surface import Surface
from flexgrid_gui.app.canvas.tools import NodeTool
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.model.instance import Model


class Pan(Gesture):
    def __init__(self, surface: Surface, start: Hit) -> None:
        super().__init__(surface.space, start)
        self._surface, self._last = surface, start

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        self._surface.pan_by(self.start.area, now.x - self._last.x, now.y - self._last.y)
        self._last = now

    def click(self) -> None:
        if self.start.area is Area.MAP and self.start.link is not None:
            map_gestures.select_on_link(self.space, self.start.link, self.start.index)
        else:
            super().click()


def gesture_at(surface: Surface, hit: Hit, keys: Qt.KeyboardModifier) -> Gesture:
    space, tool = surface.space, surface.tools.node_tool
    shift = bool(keys & Qt.KeyboardModifier.ShiftModifier)
    control = bool(keys & Qt.KeyboardModifier.ControlModifier)
    is_own, has_map = space.session.preview is None, space.session.board.has_map
    on_grid, selected = hit.area is Area.GRID and is_own, space.selection.single
    if surface.tools.reserving and is_own and hit.area in (Area.GRID, Area.COLOR_MARGIN):
        return Reserve(space, hit)
    if hit.area is Area.MAP and hit.node:
        if control or (tool is NodeTool.MOVE and not shift):
            return map_gestures.MoveNode(space, hit)
        if shift or tool is NodeTool.LINK:
            return map_gestures.DrawLink(space, hit)
    if on_grid and selected is not None and _paints(space, hit, selected, shift):
        return PaintColors(space, hit, selected)
    if shift or control:
        return SelectionBand(space, hit)
    if has_map and hit.node and hit.area in (Area.MAP, Area.NODES):
        return map_gestures.DrawOnMap(space, hit)
    if has_map and hit.index is not None and is_own:
        if hit.area is Area.MAP and hit.link is not None:
            return map_gestures.Reroute(space, hit, hit.index, hit.link)
        if hit.area is Area.LANES:
            return map_gestures.PlaceFromTray(space, hit, hit.index)
    if not has_map and hit.area in (Area.LANES, Area.NODES):
        return DrawOnLine(space, hit) if hit.index is None else DragBar(space, hit, hit.index)
    if on_grid and hit.index is not None and hit.piece:
        return DragBlock(space, hit, hit.index, hit.piece)
    return Pan(surface, hit)


def _paints(space: Workspace, hit: Hit, index: int, shift: bool) -> bool:
    """Shift always paints on the lightpath's edges. An empty cell does if it has use for more."""
    board = space.board
    wants_more = board.document.model is Model.NON_CONTIGUOUS or not board.runs(index)
    if not (shift or (hit.index is None and wants_more)):
        return False
    own = board.pieces_of(index, ((0, 0),))
    return bool(((own.s <= hit.edge) & (hit.edge < own.t)).any())

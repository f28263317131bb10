"""What a drag does, and the buttons over the canvas that choose it and the grid's view."""

from collections.abc import Callable
from enum import Enum
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QPushButton, QWidget

from flexgrid_gui.app.widgets.basic import as_menu_text, button
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import BUTTONS_HEIGHT, BoardLayout
from flexgrid_gui.drawing.text import elided, text_width
from flexgrid_gui.drawing.viewport import Viewport


class NodeTool(Enum):
    """What dragging a node of the map does, with its button's text and tooltip."""

    LIGHTPATH = "+ Lightpath", "Drag from one node to another to add a lightpath"
    LINK = "+ Link", "Drag from a node to add a link. With any tool, Shift-drag does that"
    MOVE = "Move", "Drag a node to move it. With any tool, Ctrl-drag does that"


class Tools(QObject):
    changed = Signal()

    def __init__(self, space: Workspace, canvas: QWidget, show_all: Callable[[], None]) -> None:
        super().__init__(canvas)
        self._space, self._canvas = space, canvas
        self.node_tool, self.reserving = NodeTool.LIGHTPATH, False
        self.shows_all = True
        # Over a network: the titles that have room beside the buttons, and where each starts.
        self.titles: dict[str, float] = {}
        self._show_all = button("Show all", show_all, "link", "Zoom out to everything")
        self._node_buttons = {
            tool: self._switch(*tool.value, partial(self.choose, tool)) for tool in NodeTool
        }
        show_links = partial(space.selection.follow, None)
        self._all_links = self._switch("All links", "A column for each link (A)", show_links)
        self._along = self._switch("", "Only the links of one route (A)", self._follow)
        tip = "Drag over the grid to reserve colors, or to release them (R)"
        self._reserve = self._switch("Reserve", tip, self.toggle_reserving)
        self._show_all.setParent(canvas)
        self._show_all.hide()
        space.session.replaced.connect(self._reset)

    def _switch(self, text: str, tip: str, action: Callable[[], None]) -> QPushButton:
        switch = button(text, action, "switch", tip)
        # A click on the one that is chosen must leave it so.
        switch.clicked.connect(self.changed)
        switch.setCheckable(True)
        switch.setParent(self._canvas)
        switch.hide()
        return switch

    def choose(self, tool: NodeTool) -> None:
        self.node_tool = tool
        self.changed.emit()

    def toggle_reserving(self) -> None:
        self.reserving = not self.reserving
        self.changed.emit()

    def _reset(self) -> None:
        """A blank network needs links before anything else."""
        instance = self._space.session.instance
        is_blank = (
            instance.links is not None and instance.node_count < 3 and not instance.lightpaths
        )
        self.node_tool, self.reserving = NodeTool.LINK if is_blank else NodeTool.LIGHTPATH, False

    def route_to_follow(self) -> int | None:
        selection, board = self._space.selection, self._space.session.board
        index = selection.followed if selection.single is None else selection.single
        return index if index is not None and board.has_map and board.route(index) else None

    def _follow(self) -> None:
        self._space.selection.follow(self.route_to_follow())

    def toggle_following(self) -> None:
        selection, index = self._space.selection, self.route_to_follow()
        selection.follow(None if index == selection.followed else index)

    def arrange(self, layout: BoardLayout | None, viewport: Viewport) -> None:
        """A line needs no layout for it, and shows no button until it has use for one."""
        # A map that is only being held still shows everything already.
        whole = Viewport(map=layout.map.whole if layout and layout.map else None)
        self.shows_all = viewport in (Viewport(), whole)
        shown = [] if self.shows_all else [self._show_all]
        right = self._place(shown, self._canvas.width() - 2, 0, -1)
        self._reserve.setChecked(self.reserving)
        if layout and layout.map:
            shown += self._over_network(layout, layout.map.panel.right, right)
        elif self.reserving or self._space.session.instance.reserved:
            self._place([self._reserve], right - 3, 2, -1)
            shown.append(self._reserve)
        switches = (*self._node_buttons.values(), self._all_links, self._along, self._reserve)
        for widget in (self._show_all, *switches):
            widget.setVisible(widget in shown)

    def _over_network(self, layout: BoardLayout, middle: float, right: float) -> list[QPushButton]:
        """As room runs out, the titles go first and then Reserve, which the menu also has."""
        board, em, size = layout.board, layout.look.em, layout.look.small
        index, following = self.route_to_follow(), bool(board.followed_route)
        for tool, switch in self._node_buttons.items():
            switch.setChecked(tool is self.node_tool)
        self._all_links.setChecked(not following)
        self._along.setChecked(following and index == board.along)
        self._along.setEnabled(index is not None)
        name = "" if index is None else board.instance.lightpaths[index].name
        name += "'s route" * (0 < len(name) <= 4)
        name = as_menu_text(elided(name, layout.size[0] - middle - 25 * em, size))
        self._along.setText(f"Along {name or 'a route'}")
        y = round((BUTTONS_HEIGHT * em - self._all_links.sizeHint().height()) / 2)
        shown, self.titles = [], {}
        for title, buttons, left, end in (
            ("Network", [*self._node_buttons.values()], layout.lanes.left, middle),
            ("Spectrum", [self._all_links, self._along, self._reserve], middle + 0.6 * em, right),
        ):
            indent = text_width(title, size, True) + 0.7 * em
            spare = end - left - sum(widget.sizeHint().width() + 3 for widget in buttons)
            if spare >= indent:
                self.titles[title], left = left, left + indent
            elif spare < 0 and self._reserve in buttons and not self.reserving:
                buttons.remove(self._reserve)
            self._place(buttons, left, y)
            shown += buttons
        return shown

    def _place(self, buttons: list[QPushButton], x: float, y: int, way: int = 1) -> float:
        """In a row from x on, to the right or with −1 to the left. Returns where it ends."""
        for widget in buttons:
            widget.adjustSize()
            widget.move(round(x if way > 0 else x - widget.width()), y)
            x += way * (widget.width() + 3)
        return x

"""The View menu."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.canvas.hits import Area
from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.menus.commands import SEPARATOR, Command, Menu
from flexgrid_gui.app.menus.network import is_network
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.app.tabs.side_panel import SidePanel
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.options import EdgeRow

_ROW_TITLES = {
    EdgeRow.EDGE: "&Edge",
    EdgeRow.USED: "Colors &Used",
    EdgeRow.LOAD: "&Load (lightpaths on the edge)",
    EdgeRow.DEMAND: "Σa and Σb (&minimums and maximums)",
    EdgeRow.PRICE: "&Price",
    EdgeRow.FRAGMENTATION: "&Fragmentation",
}
_PAN_PIXELS = 120


def view_menu(space: Workspace, canvas: Canvas, side: SidePanel) -> Menu:
    window, preferences = space.window, space.preferences
    pans = {"Left": (1, 0), "Right": (-1, 0), "Up": (0, 1), "Down": (0, -1)}
    themes = {"system": "As the &System", "light": "&Light", "dark": "&Dark"}
    return Menu(
        "&View",
        [
            Command("Zoom &In", partial(canvas.zoom_by, 1.5), "Ctrl++ | Ctrl+="),
            Command("Zoom &Out", partial(canvas.zoom_by, 1 / 1.5), "Ctrl+-"),
            Command("Show &All", canvas.show_all, "Ctrl+0"),
            Menu(
                "Pa&n",
                [
                    Command(
                        f"Pan {way}",
                        partial(canvas.pan_by, Area.GRID, dx * _PAN_PIXELS, dy * _PAN_PIXELS),
                        f"Alt+{way}",
                        only_on=canvas,
                    )
                    for way, (dx, dy) in pans.items()
                ],
            ),
            Menu("&Map", _on_map(canvas, pans)),
            SEPARATOR,
            Command(
                "A&long the Selected Route",
                canvas.tools.toggle_following,
                "A",
                lambda: (
                    is_network(space)
                    and (space.selection.single, space.selection.followed) != (None, None)
                ),
                lambda: space.selection.followed is not None,
                canvas,
            ),
            Menu("&Rows under the Grid", [_row_switch(preferences, row) for row in EdgeRow]),
            _switch(preferences, "ITU &Frequencies", "frequencies"),
            Command("&Conflict Graph", partial(side.show_tab, side.graph)),
            SEPARATOR,
            Menu("&Theme", [_theme(preferences, name, title) for name, title in themes.items()]),
            _switch(preferences, "&Projector (large text)", "projector", "Ctrl+Shift+P"),
            Command(
                "Table an&d Tabs",
                lambda: side.setVisible(side.isHidden()),
                "Ctrl+4",
                checked=lambda: not side.isHidden(),
            ),
            Command("Pr&esent the Steps", side.present, "Shift+F6"),
            Command(
                "Full &Screen",
                partial(_toggle_full_screen, window),
                "F11",
                None,
                window.isFullScreen,
            ),
            Menu(
                "&Go To",
                [
                    Command("Go to the &Canvas", canvas.setFocus, "Ctrl+1"),
                    Command("Go to the &Table", side.focus_table, "Ctrl+2"),
                    Command("Go to the Ta&bs", side.tabs.tabBar().setFocus, "Ctrl+3"),
                ],
            ),
        ],
    )


def _on_map(canvas: Canvas, pans: dict[str, tuple[int, int]]) -> list[Command]:
    commands = [
        ("Zoom &In on the Map", partial(canvas.zoom_map_by, 1.5), "M"),
        ("Zoom &Out of the Map", partial(canvas.zoom_map_by, 1 / 1.5), "Shift+M"),
        *(
            (
                f"Pan the Map {way}",
                partial(canvas.pan_by, Area.MAP, dx * _PAN_PIXELS / 2, dy * _PAN_PIXELS / 2),
                f"Alt+Shift+{way}",
            )
            for way, (dx, dy) in pans.items()
        ),
    ]
    return [
        Command(*command, partial(is_network, canvas.space), only_on=canvas) for command in commands
    ]


def _switch(preferences: Preferences, title: str, name: str, keys: str = "") -> Command:
    def is_on() -> bool:
        return bool(getattr(preferences.now, name))

    return Command(title, lambda: preferences.set(**{name: not is_on()}), keys, checked=is_on)


def _row_switch(preferences: Preferences, row: EdgeRow) -> Command:
    return Command(
        _ROW_TITLES[row],
        lambda: preferences.set(rows=tuple(sorted({*preferences.now.rows} ^ {row}))),
        checked=lambda: row in preferences.now.rows,
    )


def _theme(preferences: Preferences, name: str, title: str) -> Command:
    choose = partial(preferences.set, theme=name)
    return Command(title, choose, checked=lambda: preferences.now.theme == name)


def _toggle_full_screen(window: QWidget) -> None:
    window.setWindowState(window.windowState() ^ Qt.WindowState.WindowFullScreen)

"""The Learn menu's entries for traffic. Its window is imported and made when first asked for."""

from collections.abc import Callable
from functools import partial

from flexgrid_gui.app.menus.commands import SEPARATOR, Command, Entry
from flexgrid_gui.app.workspace import Workspace


def traffic_entries(space: Workspace, new_window: Callable[[], object]) -> list[Entry]:
    def show(page: str) -> None:
        from flexgrid_gui.app.traffic.window import TrafficWindow

        window = space.window.findChild(TrafficWindow) or TrafficWindow(space, new_window)
        window.open_page(page)

    return [
        SEPARATOR,
        Command("&Watch Traffic", partial(show, "watch"), "Ctrl+T"),
        Command("&Defragment", partial(show, "defragment")),
        Command("Measure &Blocking", partial(show, "measure")),
    ]

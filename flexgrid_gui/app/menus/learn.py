"""The Learn menu's entries whose windows are imported on first use."""

from collections.abc import Callable
from functools import partial

from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.menus.commands import SEPARATOR, Command, Entry
from flexgrid_gui.app.workspace import Workspace


def worst_case_entry(space: Workspace, files: DocumentFiles) -> Entry:
    def find() -> None:
        from flexgrid_gui.app.dialogs.worst_case import find_worst_case

        find_worst_case(space, files)

    return Command("&Find a Worst Case…", find)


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


def homework_entries(space: Workspace, files: DocumentFiles) -> list[Entry]:
    def set_homework() -> None:
        from flexgrid_gui.app.dialogs import homework

        homework.set_homework(space)

    def grade() -> None:
        from flexgrid_gui.app.dialogs import homework

        homework.grade_homework(space, files)

    return [Command("Set &Homework…", set_homework), Command("&Grade Homework…", grade)]

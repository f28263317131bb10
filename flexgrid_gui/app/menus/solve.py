"""The Solve, Learn and Help menus."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from flexgrid_gui.app import editing
from flexgrid_gui.app.dialogs.help import show_about, show_help
from flexgrid_gui.app.dialogs.settings import edit_settings
from flexgrid_gui.app.flipping import can_flip, flip
from flexgrid_gui.app.menus.commands import SEPARATOR, Command, Menu
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.instance import Model

if TYPE_CHECKING:
    from flexgrid_gui.app.window import Window


def solve_menu(window: Window) -> Menu:
    space, solver, session = window.space, window.space.solver, window.space.session

    def solve() -> None:
        window.finish_typing()
        solver.solve()

    return Menu(
        "&Solve",
        [
            Command("&Solve", solve, "F5 | Ctrl+Return"),
            Command("S&top", solver.stop, "Shift+F5 | Ctrl+.", lambda: solver.busy),
            Command("&Keep Searching", solver.keep_searching, "", lambda: not solver.busy),
            Command(
                "Solve as I &Edit",
                lambda: solver.set_automatic(not solver.automatic),
                checked=lambda: solver.automatic,
            ),
            SEPARATOR,
            *(_model(space, model) for model in Model),
            Command("Choose the &Algorithm…", window.toolbar.algorithm.showPopup, "F4"),
            Command("&Options…", partial(edit_settings, space)),
            SEPARATOR,
            Command(
                "&Flip between Mine and the Best",
                partial(flip, space),
                "Ctrl+B",
                partial(can_flip, space),
            ),
            Command(
                "&Clear the Assignment",
                partial(editing.clear_assignment, space),
                "",
                lambda: session.document.coloring is not None,
            ),
        ],
    )


def _model(space: Workspace, model: Model) -> Command:
    choose = partial(editing.set_model, space, model)
    return Command(
        model.capitalize(), choose, checked=lambda: space.session.document.model is model
    )


def learn_menu(window: Window) -> Menu:
    side = window.side

    def plot() -> None:
        side.show_tab(side.why)
        side.why.curve.start()

    return Menu(
        "&Learn",
        [
            Command("&Step through an Algorithm", side.step_through, "F6"),
            Command("&Compare the Algorithms", side.compare_all, "F7"),
            Command("&Plot the Best Profit against W", plot),
            SEPARATOR,
            Menu("&Lessons", side.lesson.menu_entries),
            Command("&Open a Lesson…", side.lesson.choose),
        ],
    )


def help_menu(window: Window) -> Menu:
    return Menu(
        "&Help",
        [
            Command(
                "&Gestures and Shortcuts",
                lambda: show_help(window, window.menus.actions.shortcuts()),
                "F1",
            ),
            Command("&About Flexgrid", partial(show_about, window)),
        ],
    )

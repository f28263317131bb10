"""The Solve, Learn and Help menus."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.dialogs import own_algorithm
from flexgrid_gui.app.dialogs.help import show_about, show_help
from flexgrid_gui.app.dialogs.settings import edit_settings
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.menus.commands import SEPARATOR, Actions, Command, Entry, Menu
from flexgrid_gui.app.solving.verdict_bar import can_show_best, toggle_best
from flexgrid_gui.app.tabs.side_panel import SidePanel
from flexgrid_gui.app.widgets.basic import ask
from flexgrid_gui.app.widgets.toolbar import Toolbar
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.instance import Model


def solve_menu(space: Workspace, toolbar: Toolbar, finish_typing: Callable[[], None]) -> Menu:
    solver, session = space.solver, space.session

    def solve() -> None:
        finish_typing()
        solver.solve()

    def minimize() -> None:
        finish_typing()
        if _has_minimums(space):
            solver.minimize()

    return Menu(
        "&Solve",
        [
            Command("&Solve", solve, "F5 | Ctrl+Return"),
            Command("Fe&west Colors", minimize, "F8", lambda: session.instance.lightpaths),
            Command("S&top", solver.stop, "Shift+F5 | Ctrl+.", lambda: solver.busy),
            Command("&Keep Searching", solver.keep_searching, "", lambda: not solver.busy),
            Command(
                "Solve as I &Edit",
                lambda: solver.set_automatic(not solver.automatic),
                checked=lambda: solver.automatic,
            ),
            SEPARATOR,
            *(_model(space, model) for model in Model),
            SEPARATOR,
            Command("Choose the &Algorithm…", toolbar.algorithm.showPopup, "F4"),
            Menu("M&y Own Algorithm", _own_entries(space)),
            Command("&Options…", partial(edit_settings, space)),
            SEPARATOR,
            Command(
                "&Flip between Mine and the Best",
                partial(toggle_best, space),
                "Ctrl+B",
                partial(can_show_best, space),
            ),
            Command(
                "&Clear the Assignment",
                partial(editing.clear_assignment, space),
                "",
                lambda: session.document.coloring is not None,
            ),
        ],
    )


def _own_entries(space: Workspace) -> list[Entry]:
    solver = space.solver
    return [
        Command("&New from a Starter File…", partial(own_algorithm.start_own, space)),
        Command("&Run a Python File…", partial(own_algorithm.open_own, space)),
        SEPARATOR,
        Command("&Edit the File", partial(own_algorithm.edit_own, space), "", lambda: solver.own),
        Command("&Stop Using It", partial(solver.set_own, None), "", lambda: solver.own),
    ]


def _has_minimums(space: Workspace) -> bool:
    """Lightpaths are drawn with a = 0, and so would all fit into no spectrum at all."""
    paths = space.session.instance.lightpaths
    if not any(path.a or path.gbps or path.colors for path in paths):
        question = "Give each lightpath a minimum of one color?"
        why = "Fewest Colors makes room for the minimums, and every a (minimum) is 0."
        if ask(space.window, question, why, ["Set a = 1", "Cancel"]) == "Cancel":
            return False
        editing.set_fields(space, list(range(len(paths))), {"a": 1})
    return True


def _model(space: Workspace, model: Model) -> Command:
    choose = partial(editing.set_model, space, model)
    return Command(
        model.capitalize(), choose, checked=lambda: space.session.document.model is model
    )


def learn_menu(side: SidePanel, traffic: Sequence[Entry], homework: Sequence[Entry]) -> Menu:
    def plot() -> None:
        side.show_tab(side.why)
        side.why.curve.start()

    return Menu(
        "&Learn",
        [
            Command("&Step through an Algorithm", side.step_through, "F6"),
            Command("&Compare the Algorithms", side.compare_all, "F7"),
            Command("Compare over Ma&ny Instances…", side.compare_many, "Shift+F7"),
            Command("&Plot the Best Profit against W", plot),
            *traffic,
            SEPARATOR,
            Menu("&Lessons", side.lesson.menu_entries),
            Command("&Open a Lesson…", side.lesson.choose),
            SEPARATOR,
            *homework,
        ],
    )


def help_menu(window: QWidget, actions: Actions) -> Menu:
    return Menu(
        "&Help",
        [
            Command(
                "&Gestures and Shortcuts",
                lambda: show_help(window, actions.shortcuts()),
                "F1",
            ),
            Command("&About Flexgrid", partial(show_about, window)),
        ],
    )

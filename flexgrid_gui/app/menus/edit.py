"""The Edit menu, and the context menus, which offer the same commands."""

from dataclasses import dataclass
from functools import partial

from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.dialogs.find import find_lightpath
from flexgrid_gui.app.dialogs.optics import request_commands
from flexgrid_gui.app.dialogs.vectors import edit_vectors
from flexgrid_gui.app.document import editing, exporting, network_editing
from flexgrid_gui.app.document.clipboard import Clipboard
from flexgrid_gui.app.menus.commands import SEPARATOR, Command, Entry, Menu
from flexgrid_gui.app.menus.network import (
    is_network,
    link_entries,
    network_menus,
    node_entries,
    pin_commands,
)
from flexgrid_gui.app.tabs.side_panel import SidePanel
from flexgrid_gui.app.widgets.basic import as_menu_text
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.placing import Grabbed
from flexgrid_gui.model.vectors import PRESETS


@dataclass(frozen=True)
class EditTargets:
    """The parts of a window that these commands act on."""

    space: Workspace
    canvas: Canvas
    side: SidePanel
    clipboard: Clipboard


def edit_menu(targets: EditTargets) -> Menu:
    space, history = targets.space, targets.space.session.history

    def any_lightpaths() -> bool:
        return bool(space.session.instance.lightpaths)

    vectors = Command(
        "Set &Vectors a, b, w…", partial(edit_vectors, space), "Ctrl+K", any_lightpaths
    )
    presets = [
        Command(
            f"{preset}  ({meaning})",
            partial(editing.apply_preset, space, preset),
            "",
            any_lightpaths,
        )
        for preset, meaning in PRESETS.items()
    ]
    return Menu(
        "&Edit",
        [
            Command(
                lambda: f"&Undo {as_menu_text(history.undoText())}",
                history.undo,
                "Ctrl+Z",
                history.canUndo,
            ),
            Command(
                lambda: f"&Redo {as_menu_text(history.redoText())}",
                history.redo,
                "Ctrl+Shift+Z | Ctrl+Y",
                history.canRedo,
            ),
            SEPARATOR,
            *_clipboard_commands(targets),
            _copy_figure(space),
            SEPARATOR,
            _add_lightpath(targets),
            Menu("&Select", _selecting(targets)),
            Menu("&Move", _moving(targets)),
            Menu("Selected Lig&htpaths", _lightpath_commands(targets)),
            Menu("&Vectors and Presets", [vectors, SEPARATOR, *presets]),
            SEPARATOR,
            *network_menus(targets.canvas),
        ],
    )


def context_entries(targets: EditTargets, hit: Hit | None) -> list[Entry]:
    space = targets.space
    if hit and hit.area in (Area.NODES, Area.MAP) and hit.node:
        return node_entries(targets.canvas, hit.node)
    selected: list[Entry] = [
        *_lightpath_commands(targets),
        SEPARATOR,
        *_clipboard_commands(targets),
    ]
    if hit and hit.area is Area.MAP and hit.link is not None:
        on_route = [SEPARATOR, *selected] if hit.index is not None else []
        return [*link_entries(targets.canvas, hit.link), *on_route]
    if space.selection.indices:
        return selected
    places = [hit.position] if hit and hit.position else []
    return [
        *(Command("Add a &Node Here", partial(targets.canvas.add_node_at, at)) for at in places),
        _add_lightpath(targets),
        Command("&Paste", targets.clipboard.paste, "Ctrl+V"),
        SEPARATOR,
        Command("Show A&ll", targets.canvas.show_all, "Ctrl+0"),
        _copy_figure(space),
    ]


def _add_lightpath(targets: EditTargets) -> Command:
    return Command("&Add Lightpath", targets.side.add_lightpath, "Ctrl+L")


def _copy_figure(space: Workspace) -> Command:
    return Command("Copy F&igure", partial(exporting.copy_figure, space), "Ctrl+Shift+C")


def _clipboard_commands(targets: EditTargets) -> list[Entry]:
    space, clipboard, some = targets.space, targets.clipboard, targets.space.has_selection
    return [
        Command("Cu&t", clipboard.cut, "Ctrl+X", some),
        Command("&Copy", clipboard.copy, "Ctrl+C", some),
        Command("&Paste", clipboard.paste, "Ctrl+V"),
        Command("Dup&licate", partial(editing.duplicate, space), "Ctrl+D", some),
        Command("&Delete", clipboard.delete, "Del | Backspace", some),
    ]


def _lightpath_commands(targets: EditTargets) -> list[Entry]:
    space, canvas, side = targets.space, targets.canvas, targets.side
    some = space.has_selection
    return [
        Command("&Edit a, b and w…", canvas.edit_selection, "Return | F2", some, only_on=canvas),
        Command("Clear C&olors", partial(editing.clear_colors, space), "Ctrl+Backspace", some),
        *pin_commands(canvas),
        *request_commands(space),
        Command("Choose a &Route", side.choose_route, "Ctrl+R", side.can_choose_route),
    ]


def _selecting(targets: EditTargets) -> list[Entry]:
    space, canvas = targets.space, targets.canvas
    step = partial(_select_neighbor, space)
    return [
        Command(
            "Select &All",
            lambda: space.selection.select(range(len(space.session.state.hues))),
            "Ctrl+A",
        ),
        Command("Select &Next", partial(step, 1, False), "PgDown | N", only_on=canvas),
        Command("Select &Previous", partial(step, -1, False), "PgUp | P", only_on=canvas),
        Command(
            "Also Select N&ext", partial(step, 1, True), "Shift+PgDown | Shift+N", only_on=canvas
        ),
        Command("&Find by Name…", partial(find_lightpath, space, canvas), "Ctrl+F"),
    ]


def _select_neighbor(space: Workspace, step: int, keep: bool) -> None:
    count, selected = len(space.session.instance.lightpaths), space.selected()
    if count:
        last = selected[-1] if selected else min(0, -step)
        space.selection.select([*(selected if keep else ()), (last + step) % count])


def _moving(targets: EditTargets) -> list[Entry]:
    space = targets.space
    ends, colors = partial(editing.shift_ends, space), partial(editing.nudge_colors, space)
    move, resize = "Move the block of", "Resize the block of"

    def sideways(keys: str, step: int, on_network: str) -> Command:
        return Command(
            lambda: on_network if is_network(space) else f"Move {keys}",
            lambda: (
                network_editing.take_next_route(space, step)
                if is_network(space)
                else ends(step, step)
            ),
            keys,
            space.has_selection,
            only_on=targets.canvas,
        )

    def on_line() -> bool:
        return space.has_selection() and not is_network(space)

    of_ends = (
        ("Start Earlier", "Ctrl+Left", partial(ends, -1, 0)),
        ("Start Later", "Ctrl+Right", partial(ends, 1, 0)),
        ("End Earlier", "Shift+Left", partial(ends, 0, -1)),
        ("End Later", "Shift+Right", partial(ends, 0, 1)),
    )
    of_blocks = (
        ("Block Up, or Place It", "Up", partial(colors, move, partial(Grabbed.moved, by=1))),
        ("Block Down", "Down", partial(colors, move, partial(Grabbed.moved, by=-1))),
        ("One Color More", "Shift+Up", partial(colors, resize, partial(Grabbed.top_pulled, by=1))),
        (
            "One Color Fewer",
            "Shift+Down",
            partial(colors, resize, partial(Grabbed.top_pulled, by=-1)),
        ),
    )
    return [
        sideways("Left", -1, "Next Shorter Route"),
        sideways("Right", 1, "Next Longer Route"),
        *(
            Command(title, run, keys, enabled, only_on=targets.canvas)
            for commands, enabled in ((of_ends, on_line), (of_blocks, space.has_selection))
            for title, keys, run in commands
        ),
    ]

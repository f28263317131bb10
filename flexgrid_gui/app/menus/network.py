"""The commands for nodes, links, pins and the spectrum, in the Edit menu and on the canvas."""

from collections.abc import Callable
from functools import partial

from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.dialogs import network_parts
from flexgrid_gui.app.dialogs.find import choose_node
from flexgrid_gui.app.dialogs.optics import ModulationForm, edit_guard
from flexgrid_gui.app.document import editing, network_editing
from flexgrid_gui.app.menus.commands import SEPARATOR, Command, Entry, Menu
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.lightpath import Pin


def is_network(space: Workspace) -> bool:
    return space.session.instance.links is not None


def _node_actions(canvas: Canvas, on_map: bool) -> dict[str, Callable[[int], None]]:
    space = canvas.space
    on_line: dict[str, Callable[[int], None]] = {
        "Insert a Node &Before": partial(editing.insert_node, space),
        "Insert a Node &After": lambda node: editing.insert_node(space, node + 1),
    }
    return {
        "Re&name Node": canvas.rename_node,
        **({"&Move Node": partial(network_parts.ask_position, space)} if on_map else on_line),
        "&Remove Node": partial(editing.remove_node, space),
    }


def node_entries(canvas: Canvas, node: int) -> list[Entry]:
    actions = _node_actions(canvas, is_network(canvas.space)).items()
    return [
        *(Command(title, partial(action, node)) for title, action in actions),
        SEPARATOR,
        Command("Add a &Link…", partial(network_parts.ask_new_link, canvas.space, node)),
    ]


def link_entries(canvas: Canvas, link: int) -> list[Entry]:
    return [
        Command("Set the Link's Le&ngth", partial(canvas.measure_link, link)),
        Command("Remove the Lin&k", partial(network_editing.remove_link, canvas.space, link)),
    ]


def network_menus(canvas: Canvas) -> list[Menu]:
    space, tools = canvas.space, canvas.tools

    def on_chosen_node() -> list[Entry]:
        choose = network_parts.choose_named_node if is_network(space) else choose_node
        return [
            Command(f"{title}…", partial(choose, space, title.replace("&", ""), action))
            for title, action in _node_actions(canvas, is_network(space)).items()
        ]

    def has_links() -> bool:
        return bool(space.session.instance.network.link_count)

    def reserve(release: bool) -> Callable[[], None]:
        return partial(network_parts.ask_reserved, space, release)

    links: list[Entry] = [
        Command("Add a &Link…", partial(network_parts.ask_new_link, space), "Ctrl+Shift+L"),
        Command(
            "Add a &Node to the Map",
            partial(network_editing.add_node, space),
            "Ctrl+Shift+A",
            partial(is_network, space),
        ),
        Command(
            "&Set a Link's Length…", partial(network_parts.ask_link_length, space), "", has_links
        ),
        Command("&Remove a Link…", partial(network_parts.ask_link_to_remove, space), "", has_links),
        SEPARATOR,
        Command(
            "&Directed (a fiber each way)",
            lambda: editing.set_directed(space, not space.session.instance.directed),
            checked=lambda: space.session.instance.directed,
        ),
    ]
    spectrum: list[Entry] = [
        Command("&Guard Band…", partial(edit_guard, space)),
        Command("&Modulations…", lambda: ModulationForm(space).run()),
        SEPARATOR,
        Command(
            "Reserve by &Dragging",
            tools.toggle_reserving,
            "R",
            None,
            lambda: tools.reserving,
            canvas,
        ),
        Command("&Reserve Colors…", reserve(False), "Ctrl+Shift+R", has_links),
        Command("Re&lease Colors…", reserve(True), "", lambda: space.session.instance.reserved),
    ]
    return [
        Menu("&Nodes", on_chosen_node),
        Menu("Lin&ks", links),
        Menu("Sp&ectrum", spectrum),
    ]


def pin_commands(canvas: Canvas) -> list[Command]:
    space = canvas.space

    def can_pin(what: Pin) -> bool:
        possible = what is Pin.COLORS or is_network(space)
        return possible and space.has_selection() and not space.session.preview

    return [
        Command(
            title,
            partial(network_editing.toggle_pin, space, what),
            keys,
            partial(can_pin, what),
            partial(network_editing.is_pinned, space, what),
            canvas,
        )
        for title, keys, what in (
            ("Pin (&fix its colors)", "K", Pin.COLORS),
            ("Pin t&he Route Only", "Shift+K", Pin.ROUTE),
        )
    ]

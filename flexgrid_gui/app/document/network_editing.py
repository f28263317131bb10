"""Edits of links, the map, routes and reserved colors. Each is one named undo step."""

from collections.abc import Collection
from functools import partial

from flexgrid_gui.app.document.editing import change, change_nodes, pin, reroute
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model import network_edits, spectrum_edits
from flexgrid_gui.model.coloring import Runs, runs_text
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.edits import without_decimal_comma
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.route_edits import route_for


def _link_label(space: Workspace, link: int) -> str:
    instance = space.session.instance
    return instance.span_label(*instance.network.fibers[link])


def _typed_km(text: str) -> str | None:
    return without_decimal_comma(text.strip().removesuffix("km").strip(), "km") or None


def add_node(
    space: Workspace, position: tuple[float, float] | None = None, linked_to: int = 0
) -> None:
    node = space.session.instance.node_count + 1

    def make(document: Document) -> Document:
        document = network_edits.add_node(document, position)
        return network_edits.add_link(document, linked_to, node) if linked_to else document

    if change(space, f"Add node {node}", make) and linked_to:
        _remark_on_guessed_km(space)


def move_node(space: Workspace, node: int, position: tuple[float, float]) -> None:
    title = f"Move node {space.session.instance.node_label(node)}"
    space.session.edit(title, network_edits.move_node(space.session.document, node, position))


def add_link(space: Workspace, s: int, t: int) -> None:
    title = f"Add the link {space.session.instance.span_label(s, t)}"
    if change(space, title, partial(network_edits.add_link, s=s, t=t)):
        _remark_on_guessed_km(space)


def add_typed_link(space: Workspace, s: int, t: int, km: str) -> None:
    """Raises InputError, for a form to show."""
    document = network_edits.add_link(space.session.document, s, t, _typed_km(km))
    space.session.edit(f"Add the link {document.instance.span_label(s, t)}", document)
    if not _typed_km(km):
        _remark_on_guessed_km(space)


def _remark_on_guessed_km(space: Workspace) -> None:
    if (km := space.session.instance.network.links[-1].km) is not None:
        space.remarked.emit(
            f"By the map's scale the new link has {km:,} km. Double-click it to change that."
        )


def measure_link(space: Workspace, link: int, km: str) -> None:
    """Raises InputError, for a form to show."""
    document = network_edits.measure_link(space.session.document, link, _typed_km(km))
    space.session.edit(f"Set the length of {_link_label(space, link)}", document)


def remove_link(space: Workspace, link: int) -> None:
    title = f"Remove the link {_link_label(space, link)}"
    change_nodes(space, title, lambda: network_edits.remove_link(space.session.document, link))


def reserve(space: Workspace, colors: Runs, fibers: Collection[int] | None, release: bool) -> None:
    make = spectrum_edits.release if release else spectrum_edits.reserve
    title = f"{'Release' if release else 'Reserve'} colors {runs_text(colors[:4])}"
    change(space, title, partial(make, colors=colors, fibers=fibers))


def take_next_route(space: Workspace, step: int) -> None:
    """The next longer of its shortest routes, or with −1 the next shorter, and round again."""
    if (index := space.selection.single) is None:
        return
    instance, own = space.session.instance, route_for(space.session.document, index)
    ends, count = instance.lightpaths[index].ends, space.solver.settings.routes
    routes = [tuple(route) for route in instance.network.shortest_routes(*ends, max(2, count))]
    if own is None or len(routes) < 2:
        space.remarked.emit(f"{space.names([index])} has no other route.")
        return
    place = (routes.index(tuple(own)) + step) % len(routes) if tuple(own) in routes else 0
    reroute(space, index, routes[place])
    space.remarked.emit(
        f"Route {place + 1} of {len(routes)}: {instance.route_label(routes[place])}"
    )


def is_pinned(space: Workspace, what: Pin) -> bool:
    """Whether all that are selected are pinned so, as far as they can be."""
    board, indices = space.session.board, space.selection.indices
    return bool(indices) and all(
        board.instance.lightpaths[index].pinned is (what if board.runs(index) else Pin.ROUTE)
        for index in indices
    )


def toggle_pin(space: Workspace, what: Pin) -> None:
    board = space.session.board
    # On a line, one without colors has nothing to keep.
    indices = [index for index in space.selected() if board.has_map or board.runs(index)]
    if not indices:
        space.remarked.emit("Only a lightpath that holds colors can be pinned.")
    elif is_pinned(space, what) or all(
        board.instance.lightpaths[i].pinned is what for i in indices
    ):
        pin(space, space.selected(), None)
    else:
        pin(space, indices, what)

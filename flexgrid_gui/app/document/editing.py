"""Edits that menus, keys and gestures share. Each is one named undo step."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial

from flexgrid_gui.app.widgets.basic import ask, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model import edits, node_edits, route_edits, spectrum_edits
from flexgrid_gui.model.coloring import Runs
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath, Pin
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.network_edits import NodeEdit
from flexgrid_gui.model.phrases import listed
from flexgrid_gui.model.placing import Grabbed, first_place
from flexgrid_gui.model.vectors import set_vectors


def add(space: Workspace, verb: str, paths: Sequence[Lightpath]) -> None:
    """Append the lightpaths, and select them."""
    session = space.session
    try:
        document = edits.add_lightpaths(session.document, paths)
    except InputError as error:
        tell(space.window, f"Cannot {verb.lower()} that.", str(error))
        return
    after = document.instance.lightpaths
    what = after[-1].name if len(paths) == 1 else f"{len(paths):,} lightpaths"
    session.edit(f"{verb} {what}", document)
    space.selection.select(range(len(after) - len(paths), len(after)))


def add_between(space: Workspace, s: int, t: int) -> None:
    add(space, "Add", [edits.new_lightpath(space.session.instance, s, t)])


def duplicate(space: Workspace) -> None:
    add(space, "Duplicate as", [space.session.instance.lightpaths[i] for i in space.selected()])


def delete(space: Workspace, verb: str = "Delete") -> None:
    indices = space.selected()
    document = edits.remove_lightpaths(space.session.document, indices)
    names = space.names(indices)
    space.session.edit(f"{verb} {names}", document)
    space.remarked.emit(f"Removed {names}. Undo brings that back.")


def shift_ends(space: Workspace, by_s: int, by_t: int) -> None:
    indices = space.selected()
    title = f"{'Move' if by_s == by_t else 'Resize'} {space.names(indices)}"
    space.session.edit(title, edits.shift_ends(space.session.document, indices, by_s, by_t))


def set_fields(space: Workspace, indices: list[int], typed: Mapping[str, object]) -> None:
    """Raises InputError, and changes nothing, if a value is wrong for any of them."""
    instance = space.session.instance
    document = edits.set_fields(space.session.document, dict.fromkeys(indices, typed))
    by_hand = "route" in typed or "colors" in typed
    space.session.edit(f"Set {listed(list(typed))} of {space.names(indices)}", document, by_hand)
    for field in "" if "gbps" in typed else "ab" if edits.has_direction(instance) else "abt":
        before = (getattr(instance.lightpaths[i], field) for i in indices)
        after = (getattr(document.instance.lightpaths[i], field) for i in indices)
        if field not in typed and list(before) != list(after):
            space.remarked.emit(f"{edits.FIELD_WORDS[field]} was changed too, to stay in order.")


def apply_preset(space: Workspace, preset: str) -> None:
    """To a selection of several, and otherwise to every lightpath."""
    document = set_vectors(space.session.document, preset, vector_scope(space))
    space.session.edit(f"Set {preset}", document)


def vector_scope(space: Workspace) -> list[int]:
    selected = space.selected()
    return selected if len(selected) > 1 else list(range(len(space.session.instance.lightpaths)))


def set_W(space: Workspace, W: int) -> None:
    session = space.session
    document = replace(session.document, instance=session.instance.with_W(W))
    session.edit(f"Set W to {W}", document, repeat="W")


def set_model(space: Workspace, model: Model) -> None:
    space.session.edit(f"Switch to {model}", replace(space.session.document, model=model))


def change(
    space: Workspace,
    title: str,
    make: Callable[[Document], Document],
    by_hand: bool = False,
    repeat: str = "",
) -> bool:
    """Carry out an edit, or tell the user why it cannot be done and return False."""
    try:
        document = make(space.session.document)
    except InputError as error:
        tell(space.window, f"Cannot {title[0].lower()}{title[1:]}.", f"{error}.")
        return False
    space.session.edit(title, document, by_hand, repeat)
    return True


def set_guard(space: Workspace, guard: int) -> None:
    make = partial(spectrum_edits.set_guard, guard=guard)
    change(space, f"Set the guard to {guard}", make, repeat="guard")


def set_directed(space: Workspace, directed: bool) -> None:
    title = "Give each link a fiber each way" if directed else "Give each link one shared fiber"
    change(space, title, partial(spectrum_edits.set_directed, directed=directed))


def reroute(space: Workspace, index: int, route: Route) -> None:
    make = partial(route_edits.reroute, index=index, route=route)
    change(space, f"Reroute {space.names([index])}", make, by_hand=True)


def pin(space: Workspace, indices: list[int], what: Pin | None) -> None:
    verb = {None: "Unpin", Pin.ROUTE: "Pin the route of", Pin.COLORS: "Pin"}[what]
    make = partial(route_edits.pin, indices=indices, what=what)
    change(space, f"{verb} {space.names(indices)}", make)


def assign(space: Workspace, verb: str, changed: Mapping[int, Runs]) -> None:
    """Set colors by hand, after which "solve as I edit" leaves the assignment alone."""
    document = edits.assign(space.session.document, changed)
    space.session.edit(f"{verb} {space.names(list(changed))}", document, by_hand=True)


def clear_colors(space: Workspace) -> None:
    assign(space, "Clear the colors of", dict.fromkeys(space.selected(), ()))


def clear_assignment(space: Workspace) -> None:
    document = edits.clear_assignment(space.session.document)
    space.session.edit("Clear the assignment", document, by_hand=True)


def nudge_colors(space: Workspace, verb: str, change: Callable[[Grabbed], Runs]) -> None:
    """Change the top piece of each selected lightpath. One with no colors is placed instead."""
    document, changed = space.session.document, {}
    for index in space.selected():
        runs = document.coloring[index] if document.coloring else ()
        if runs:
            changed[index] = change(Grabbed.of(document, runs, runs[-1]))
        elif space.selection.single is not None and not route_edits.route_for(document, index):
            space.remarked.emit(f"No links join the ends of {space.names([index])}.")
        elif space.selection.single is not None:
            verb, changed[index] = "Place", first_place(document, index)
    if changed:
        assign(space, verb, changed)


def change_nodes(
    space: Workspace, title: str, make: Callable[[], NodeEdit], repeat: str = ""
) -> None:
    """Carry out an edit of the nodes, after asking if it would shorten or drop lightpaths."""
    try:
        edit = make()
    except InputError as error:
        tell(space.window, "The nodes cannot be changed like that.", str(error))
        return
    losses = [
        f"This {verb} {listed(names, 12)}."
        for verb, names in (
            ("shortens", edit.shortened),
            ("deletes", edit.dropped),
            ("takes the route and the colors from", edit.unrouted),
        )
        if names
    ]
    if (
        losses
        and ask(space.window, f"{title}?", "\n".join(losses), ["Go ahead", "Cancel"]) == "Cancel"
    ):
        return
    # A solver may have answered while the question was open.
    space.session.edit(title, make().document if losses else edit.document, repeat=repeat)


def set_node_count(space: Workspace, count: int) -> None:
    session, title = space.session, f"Change to {count:,} nodes"
    change_nodes(space, title, lambda: node_edits.set_node_count(session.document, count), "nodes")


def insert_node(space: Workspace, position: int) -> None:
    session = space.session
    change_nodes(space, "Insert a node", lambda: node_edits.insert_node(session.document, position))


def remove_node(space: Workspace, node: int) -> None:
    session = space.session
    title = f"Remove node {session.instance.node_label(node)}"
    change_nodes(space, title, lambda: node_edits.remove_node(session.document, node))


def rename_node(space: Workspace, node: int, name: str) -> None:
    edit = node_edits.rename_node(space.session.document, node, name)
    space.session.edit(f"Rename node {node}", edit.document)

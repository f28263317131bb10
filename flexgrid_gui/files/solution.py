"""Putting an assignment from elsewhere onto an instance, by the names of the lightpaths."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from flexgrid_gui.files.document import Loaded, lightpath_entries, runs_from, version_of
from flexgrid_gui.files.draft import routing_of
from flexgrid_gui.files.exact_json import parse_json
from flexgrid_gui.files.formats import as_json
from flexgrid_gui.files.networks.topology import Topology
from flexgrid_gui.files.overrides import first_color_hints, lowered
from flexgrid_gui.files.source import FilePath, read_bytes
from flexgrid_gui.files.tables.assignment import PLACES, AssignmentColumns, has_assignment
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices, Hint, Reading, Role, Topic
from flexgrid_gui.files.tables.lightpaths import only_size, read_names
from flexgrid_gui.files.tables.nodes import Labels, Nodes, names_identify, on_network
from flexgrid_gui.files.tables.reader import encoding_hints, read_with
from flexgrid_gui.files.tables.schema import ENDS
from flexgrid_gui.files.tables.sizes import Sizes
from flexgrid_gui.files.tables.statement_values import StatementValues
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.model.coloring import Coloring, Run, merged
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.network import Route, Routing
from flexgrid_gui.model.optics import to_route
from flexgrid_gui.model.phrases import listed

_KEYS = ((Role.NAME,), *ENDS)
_NO_ASSIGNMENT = "It holds no assignment: no lightpath has colors"


def open_solution(path: FilePath, onto: Document, choices: Choices = NO_CHOICES) -> Loaded:
    """`onto` with the assignment of a table, a document or the output of `solve --json`.

    Only colors and routes are taken from the file. A table that needs the user raises TableError.
    """
    return solution_from(read_bytes(path), onto, choices, Path(path).name)


def solution_from(
    source: bytes | str, onto: Document, choices: Choices = NO_CHOICES, file_name: str = ""
) -> Loaded:
    """The same as `open_solution`, for a file's bytes or the clipboard's text."""
    return examine_solution(source, onto, choices, file_name).loaded()


def examine_solution(
    source: bytes | str, onto: Document, choices: Choices = NO_CHOICES, file_name: str = ""
) -> Reading:
    """As `examine`. A chosen network is the one that `onto` is on, and gives its numbering."""
    network = Topology.of(onto, "the instance")
    if choices.network:
        network = replace(network, ids=choices.network.ids)
    choices = replace(choices, network=network)
    decoded = as_json(source, choices, file_name)
    if decoded is None:
        return read_with(lambda table: _assigned(table, onto, network), _KEYS, source, choices)
    fields = parse_json(decoded.text)
    colors, routes = _colors_in(fields, onto.instance), _routes_in(fields, network)
    routing = routing_from(onto.instance, routes) if routes else onto.routing
    document = _with_answer(onto, coloring_from(onto.instance, colors), routing, choices)
    warnings = (*_unmentioned(onto.instance, colors), *first_color_hints(document, choices))
    return Reading(document, (*encoding_hints(decoded), *warnings), is_document=True)


def _with_answer(
    onto: Document, coloring: Coloring, routing: Routing | None, choices: Choices
) -> Document:
    coloring = tuple(lowered(runs, choices.first_color or 0) for runs in coloring)
    return replace(onto, coloring=coloring, routing=routing)


def coloring_from(instance: Instance, colors: Mapping[str, object]) -> Coloring:
    """Runs by name, in the instance's order. A lightpath that is left out holds nothing."""
    if unknown := [quoted(name) for name in colors if name not in instance.index_of]:
        raise InputError(f"The instance has no lightpath named {listed(unknown)}")
    return tuple(runs_from(colors.get(path.name), path.name) for path in instance.lightpaths)


def routing_from(instance: Instance, routes: Mapping[str, object]) -> Routing | None:
    """Routes by name, in the instance's order."""
    if unknown := [quoted(name) for name in routes if name not in instance.index_of]:
        raise InputError(f"The instance has no lightpath named {listed(unknown)}")
    found: list[Route | None] = []
    for name in instance.index_of:
        try:
            found.append(None if routes.get(name) is None else to_route(routes[name]))
        except InputError as error:
            raise InputError(f"Lightpath {quoted(name)}: {error}") from None
    return routing_of(instance, found)


def _colors_in(fields: Any, instance: Instance) -> Mapping[str, object]:
    if not isinstance(fields, dict):
        raise InputError('A solution is a JSON object such as {"colors": {"A": [[0, 2]]}}')
    colors = fields
    if isinstance(fields.get("colors"), dict):
        colors = fields["colors"]
    elif "lightpaths" in fields and "lightpaths" not in instance.index_of:
        colors = {name: entry.get("colors") for name, entry in lightpath_entries(fields).items()}
    elif "colors" in fields and "colors" not in instance.index_of:
        colors = {}
    if all(runs is None for runs in colors.values()):
        raise InputError(_NO_ASSIGNMENT)
    return colors


def _routes_in(fields: dict[str, Any], network: Topology) -> dict[str, object]:
    """Nodes go by their numbers, unless the routes or the document name them."""
    routes, names = fields.get("routes"), fields.get("nodes")
    if isinstance(fields.get("lightpaths"), list) and not isinstance(fields.get("colors"), dict):
        has_routes = (
            all(isinstance(entry, dict) for entry in fields["lightpaths"])
            and version_of(fields) > 1
        )
        entries = lightpath_entries(fields) if has_routes else {}
        routes = {name: entry["route"] for name, entry in entries.items() if entry.get("route")}
    if not isinstance(routes, dict):
        return {}
    is_named = isinstance(names, list) and set(map(str, names)) == set(network.instance.node_names)
    labels = (
        list(map(str, names))
        if isinstance(names, list) and is_named and names_identify(network.instance.node_names)
        else []
    )
    lists = [route for route in routes.values() if isinstance(route, list)]
    number = network.numbering(
        {*labels, *(x for route in lists for x in route if isinstance(x, str))}
    )

    def node(value: object) -> object:
        if type(value) is int and 0 < value <= len(labels):
            value = labels[value - 1]
        return number.get(value, 0) if isinstance(value, str) else value

    return {
        name: list(map(node, route)) if isinstance(route, list) else route
        for name, route in routes.items()
    }


def _assigned(table: Table, onto: Document, network: Topology) -> Document | None:
    instance, stated = onto.instance, StatementValues(table)
    table.choices = choices = replace(stated.choices(), demand_scale=None)
    if not set(PLACES) & table.columns.keys():
        table.ask(Topic.ROLES, "It holds no assignment: there is no column for colors or offset.")
        return None
    if not has_assignment(table):
        table.fault(_NO_ASSIGNMENT)
    labels = Labels(table)
    if Role.NAME in table.columns:
        labels.ends.clear()
    else:
        labels.take_ends_from_routes()
    nodes = _nodes(labels, network)
    owners = (
        _by_name(table, instance)
        if Role.NAME in table.columns
        else _by_ends(labels, nodes, instance)
    )
    routes: list[Route | None] = [None] * len(instance.lightpaths)
    for row, index in owners.items():
        if route := nodes.route(labels.routes.get(row, ())):
            if routes[index] not in (None, route):
                table.fault("this lightpath has another route in an earlier row", row, Role.ROUTE)
            routes[index] = route
    routing = routing_of(instance, routes) if labels.routes else onto.routing
    sizes = (
        only_size(instance, instance.lightpaths[i], instance.route_of(i, routing))
        for i in owners.values()
    )
    expected = {row: size for row, size in zip(owners, sizes, strict=True) if size is not None}
    ring = instance.W if onto.model is Model.CIRCULAR else None
    assignment = AssignmentColumns(table, stated, Sizes(table, stated.slot_ghz), expected, ring)
    runs: dict[str, list[Run]] = {}
    for row, index in owners.items():
        # Some programs write a row for each color or each run.
        runs.setdefault(instance.lightpaths[index].name, []).extend(assignment.runs(row))
    coloring = [merged(runs.get(name, ())) for name in instance.index_of]
    assignment.warn_if_outside(coloring, instance.W)
    document = _with_answer(onto, tuple(coloring), routing, choices)
    table.notices += [*_unmentioned(instance, runs), *first_color_hints(document, choices)]
    return document


def _nodes(labels: Labels, network: Topology) -> Nodes:
    """A route through a node that does not exist is a problem to show, and no fault."""
    nodes, table = on_network(labels, network), labels.table
    if nodes.missing and not labels.ends:
        shifted = (network.numbering({*nodes.number, *nodes.missing}, first) for first in (0, 1))
        fits = any(nodes.missing.keys() <= found.keys() >= nodes.number.keys() for found in shifted)
        message = next(iter(nodes.missing.values()))
        table.notices.append(Hint(f"{message}.", Topic.FIRST_NODE) if fits else message)
    return nodes


def _by_name(table: Table, instance: Instance) -> dict[int, int]:
    """The index of each row's lightpath."""
    owners = {}
    for row, name in read_names(table).items():
        if name in instance.index_of:
            owners[row] = instance.index_of[name]
        else:
            table.fault(f"the instance has no lightpath named {quoted(name)}", row, Role.NAME)
    return owners


def _by_ends(labels: Labels, nodes: Nodes, instance: Instance) -> dict[int, int]:
    """With no names, rows between the same two nodes go to their lightpaths in order."""
    waiting: dict[tuple[int, ...], list[int]] = {}
    for index, path in reversed(list(enumerate(instance.lightpaths))):
        waiting.setdefault(path.ends, []).append(index)
    owners = {}
    for row in labels.table.rows:
        typed = [labels.ends.get((row, role), "") for role in (Role.S, Role.T)]
        ends = tuple(nodes.route(typed))
        if queue := waiting.get(ends) or (not instance.directed and waiting.get(ends[::-1])):
            owners[row] = queue.pop()
        elif Topic.FIRST_NODE not in labels.table.questions:
            s, t = map(quoted, typed)
            labels.table.fault(f"the instance has no further lightpath from {s} to {t}", row)
    return owners


def _unmentioned(instance: Instance, names: Iterable[str]) -> list[str]:
    mentioned = set(names)
    missing = [quoted(path.name) for path in instance.lightpaths if path.name not in mentioned]
    return [f"Not in the solution, and left with no colors: {listed(missing)}"] if missing else []

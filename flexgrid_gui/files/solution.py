"""Putting an assignment from elsewhere onto an instance, by the names of the lightpaths."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from flexgrid_gui.files.document import Loaded, lightpath_entries, routing_of, runs_from
from flexgrid_gui.files.exact_json import parse_json
from flexgrid_gui.files.formats import as_json
from flexgrid_gui.files.source import FilePath, read_bytes
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices, Reading, Role, Topic
from flexgrid_gui.files.tables.reader import has_assignment, read_names, read_runs, read_with
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.model.coloring import Coloring, Run, merged
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.network import Route, Routing
from flexgrid_gui.model.optics import to_route
from flexgrid_gui.model.phrases import listed

_NO_ASSIGNMENT = "It holds no assignment: no lightpath has colors"


def open_solution(path: FilePath, onto: Document, choices: Choices = NO_CHOICES) -> Loaded:
    """`onto` with the assignment of a table, a document or the output of `solve --json`.

    Nothing else is taken from the file. A table that needs the user raises TableError.
    """
    return solution_from(read_bytes(path), onto, choices, Path(path).name)


def solution_from(
    source: bytes | str, onto: Document, choices: Choices = NO_CHOICES, file_name: str = ""
) -> Loaded:
    """The same as `open_solution`, for a file's bytes or the clipboard's text."""
    decoded = as_json(source, choices, file_name)
    if decoded is None:
        return read_solution_table(source, onto, choices).loaded()
    colors = _colors_in(parse_json(decoded.text), onto.instance)
    document = replace(onto, coloring=coloring_from(onto.instance, colors))
    return Loaded(document, (*decoded.warnings, *_unmentioned(onto.instance, colors)))


def read_solution_table(
    source: bytes | str, onto: Document, choices: Choices = NO_CHOICES
) -> Reading:
    """As `read_table`, for a table that needs only names, and colors or offsets."""
    return read_with(lambda table: _assigned(table, onto), (Role.NAME,), source, choices)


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


def _assigned(table: Table, onto: Document) -> Document | None:
    instance = onto.instance
    if not {Role.COLORS, Role.OFFSET} & table.columns.keys():
        table.ask(Topic.ROLES, "It holds no assignment: there is no column for colors or offset.")
        return None
    if not has_assignment(table):
        table.fault(_NO_ASSIGNMENT)
    ring = instance.W if onto.model is Model.CIRCULAR else None
    runs: dict[str, list[Run]] = {}
    for row, name in read_names(table).items():
        if name in instance.index_of:
            path = instance.lightpaths[instance.index_of[name]]
            # Some programs write a row for each color or each run.
            runs.setdefault(name, []).extend(read_runs(table, row, path, ring))
        else:
            table.fault(f"the instance has no lightpath named {quoted(name)}", row, Role.NAME)
    table.notices += _unmentioned(instance, runs)
    return replace(onto, coloring=tuple(merged(runs.get(p.name, ())) for p in instance.lightpaths))


def _unmentioned(instance: Instance, names: Iterable[str]) -> list[str]:
    mentioned = set(names)
    missing = [quoted(path.name) for path in instance.lightpaths if path.name not in mentioned]
    return [f"Not in the solution, and left with no colors: {listed(missing)}"] if missing else []

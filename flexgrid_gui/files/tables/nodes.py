"""From the endpoints that a table gives to positions on the line of nodes."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from flexgrid_gui.files.tables.cells import SPREADSHEET_ERROR, is_number
from flexgrid_gui.files.tables.choices import Role, Topic
from flexgrid_gui.files.tables.header import plain_words
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_NODES
from flexgrid_gui.model.numbers import exact_text, to_profit, to_whole
from flexgrid_gui.model.phrases import listed

# The row and the role of one endpoint.
End = tuple[int, Role]


@dataclass(frozen=True)
class Endpoints:
    """The nodes, and the position of each endpoint that could be read."""

    nodes: int | tuple[str, ...] | None
    positions: dict[End, int]


def names_identify(names: Sequence[str]) -> bool:
    """Whether each node can be told by its name."""
    return bool(names) and all(names) and len(set(names)) == len(names)


def read_endpoints(table: Table) -> Endpoints:
    ends = {(row, role): table.text(row, role) for row in table.rows for role in (Role.S, Role.T)}
    for (row, role), text in list(ends.items()):
        if not text:
            table.fault(f"{role.label} is missing", row, role)
            del ends[row, role]
    count = _stated_count(table)
    names = table.choices.nodes or tuple(table.statements.node_names)
    if names and not table.choices.nodes:
        names += ("",) * ((count or 0) - len(names))
    labels = set(ends.values())
    if names_identify(names) and labels <= set(names):
        return _by_name(table, ends, names)
    numeric = {label for label in labels if is_number(label)}
    if 2 * sum(label in numeric for label in ends.values()) >= len(ends):
        return _by_number(table, ends, names or count)
    if names:
        return _by_name(table, ends, names)
    order = _likely_order(table, ends)
    message = f"The endpoints are names ({_some(order)}), and the order of the nodes is not known."
    table.ask(Topic.NODES, message, order)
    return _by_name(table, ends, order)


def _some(names: Sequence[str]) -> str:
    return listed([quoted(name, 20) for name in names])


def _stated_count(table: Table) -> int | None:
    if table.statements.node_count is None:
        return None
    row, text = table.statements.node_count
    try:
        count = to_whole(text, "nodes")
        if count <= MAX_NODES:
            return count
        table.fault(f"there are {count:,} nodes, past the limit of {MAX_NODES:,}", row)
    except InputError as error:
        table.fault(str(error), row)
    return None


def _by_name(table: Table, ends: dict[End, str], names: tuple[str, ...]) -> Endpoints:
    exact = {name: position for position, name in enumerate(names, 1)}
    caseless = {name.casefold(): position for name, position in exact.items()}
    if not names_identify([name for name in names if name]):
        table.fault("Two nodes have the same name, so names cannot say where a lightpath ends")
    positions = {}
    known = _some(names)
    for end, label in ends.items():
        if position := exact.get(label) or caseless.get(label.casefold()):
            positions[end] = position
        else:
            table.fault(f"{quoted(label)} is not one of the nodes {known}", *end)
    return Endpoints(names, positions)


def _likely_order(table: Table, ends: dict[End, str]) -> tuple[str, ...]:
    """An order in which every lightpath runs from left to right, if there is one."""
    spellings: dict[str, str] = {}
    for label in ends.values():
        if not SPREADSHEET_ERROR.fullmatch(label):
            spellings.setdefault(label.casefold(), label)
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(spellings, ()))
    for row in table.rows:
        s, t = (ends.get((row, role), "").casefold() for role in (Role.S, Role.T))
        if s in spellings and t in spellings:
            sorter.add(t, s)
    try:
        return tuple(spellings[key] for key in sorter.static_order())
    except CycleError:
        return tuple(spellings.values())


def _by_number(
    table: Table, ends: dict[End, str], nodes: int | tuple[str, ...] | None
) -> Endpoints:
    values: dict[End, Decimal] = {}
    by_label: dict[str, Decimal | None] = {}
    for end, label in ends.items():
        if by_label.get(label) is None:
            by_label[label] = table.number(*end, to_profit)
        if (value := by_label[label]) is not None:
            values[end] = value
    distinct = sorted(set(values.values()))
    if _are_coordinates(table, distinct, stated=nodes is not None):
        rank = {value: position for position, value in enumerate(distinct, 1)}
        names = tuple(map(exact_text, distinct))
        if isinstance(nodes, tuple):  # Named nodes, counted from 0.
            return _counted(table, {end: value + 1 for end, value in values.items()}, nodes)
        return Endpoints(names, {end: rank[value] for end, value in values.items()})
    return _counted(table, values, nodes)


def _counted(
    table: Table, values: dict[End, Decimal], nodes: int | tuple[str, ...] | None
) -> Endpoints:
    count = len(nodes) if isinstance(nodes, tuple) else nodes or MAX_NODES
    positions = {}
    for end, value in values.items():
        if value != int(value):
            table.fault(f"{end[1].label} must be a whole number, not {value}", *end)
        elif not 1 <= value <= count:
            table.fault(f"{end[1].label} is {value}, but the nodes are 1 to {count:,}", *end)
        else:
            positions[end] = int(value)
    return Endpoints(nodes, positions)


def _are_coordinates(table: Table, values: list[Decimal], stated: bool) -> bool:
    """Whether the numbers only say in which order the nodes come, as kilometres or times do."""
    if not values or values[0] == 0:
        return bool(values)
    if stated:
        return False
    headings, column = table.schema.headings, table.columns[Role.S]
    minimalloc = column < len(headings) and plain_words(headings[column]) == "lower"
    return minimalloc or values[-1] > min(MAX_NODES, max(100, 20 * len(values)))

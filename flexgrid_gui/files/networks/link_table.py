"""A table or a list with a row for each link, with a header or without."""

import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from functools import partial

from flexgrid_gui.files.networks.edges import Edges
from flexgrid_gui.files.networks.topology import Topology, caseless, counted_from
from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.cells import CellGrid, text_of
from flexgrid_gui.files.tables.choices import (
    Choices,
    Measure,
    Question,
    Reading,
    Role,
    Roles,
    Topic,
)
from flexgrid_gui.files.tables.columns import TableColumns
from flexgrid_gui.files.tables.header import is_remark, meaning_of
from flexgrid_gui.files.tables.schema import Schema
from flexgrid_gui.files.tables.statement_values import StatementValues
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.files.tables.units import as_decimal
from flexgrid_gui.files.tables.unread_columns import unread_warnings
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.numbers import exact_text, to_whole
from flexgrid_gui.model.phrases import listed

_NUMBER = re.compile(r"\d{1,15}(\.0*|(\.\d+)?[eE]\+0?\d)?")
LINK_ROLES = (Role.S, Role.T, Role.KM, Role.W)
_OF_LIGHTPATHS = {Role.GBPS, Role.COLORS, Role.OFFSET, Role.N, Role.CENTER, Role.ROUTE}


def says_links(table: Table, name: str) -> bool:
    """Whether a table that nobody has called one or the other is one of links."""
    roles, schema = set(table.columns), table.schema
    if table.choices.roles is not None:
        return roles <= {*LINK_ROLES, Role.NAME} and Role.KM in roles
    others = [h for h in schema.headings[:200] if meaning_of(h).role in (None, Role.KM, Role.NAME)]
    headed = any(words.mentions(heading, words.OF_LINKS) for heading in others)
    named = headed or words.mentions(name, words.OF_LINKS)
    if any(words.mentions(text, words.OF_LIGHTPATHS) for text in (name, *others)):
        return False
    if table.choices.network and (table.grid.traffic or not schema.header_row):
        return False
    if not schema.header_row:
        ends = {cell for row in table.rows.values() for cell in row[:2]}
        return named or (len(table.counts) == 2 and table.counts[0] == len(ends))
    if table.grid.traffic:
        return named
    if roles & _OF_LIGHTPATHS or (Role.S in roles and roles & {Role.A, Role.B}):
        return False
    choices = table.choices
    has_W = bool(
        choices.W or choices.network or not choices.needs_W or table.statements.stated["W"]
    )
    if not any(meaning_of(heading).role is Role.KM for heading in others):
        return named and not has_W and Role.SIZE not in roles
    # On links, a column of slots is W, and mostly the same for all.
    sizes = {table.text(row, role) for row in table.rows for role in (Role.SIZE, Role.PROFIT)} - {
        ""
    }
    if len(sizes) > 1 and not (named and Role.PROFIT not in roles):
        return False
    return named or not has_W or not (sizes or table.statements.stated["W"])


def link_reading(grid: CellGrid, choices: Choices, name: str) -> Reading:
    table = Table(grid, _schema(grid, choices), choices)
    topology = None
    if table.questions:
        table.faults.clear()
    else:
        try:
            topology = _topology(table, name)
        except InputError as error:
            table.fault(str(error))
    if not (topology and table.sound):
        return replace(table.reading(None), as_links=True)
    topology = replace(topology, warnings=(*table.warnings, *topology.warnings))
    reading = table.reading(topology.document)
    return replace(reading, warnings=topology.warnings, as_links=True, topology=topology)


def _schema(grid: CellGrid, choices: Choices) -> Schema:
    columns = TableColumns(grid, grid.header_row or choices.header_row)
    warnings: list[str] = []
    if choices.roles is None:
        roles = _roles(columns, warnings)
    else:
        roles = choices.roles + (None,) * (len(columns.headings) - len(choices.roles))
    questions: tuple[Question, ...] = ()
    if not {Role.S, Role.T} <= set(roles):
        message = 'A link needs a column for each of its two nodes, such as "from" and "to".'
        questions = (Question(Topic.ROLES, message),)
    return Schema(
        columns.row, columns.headings, roles, (Role.S, Role.T), questions, tuple(warnings)
    )


def _roles(columns: TableColumns, warnings: list[str]) -> Roles:
    """Under unknown headings or none, the two nodes come first, and then the length."""
    headings = columns.headings or [""] * columns.width
    meant = [meaning_of(heading).role for heading in headings]
    meant = [Role.W if role is Role.SIZE else role for role in meant]
    roles = [
        role if role in LINK_ROLES and meant.index(role) == at else None
        for at, role in enumerate(meant[:200])
    ]
    roles += [None] * (len(meant) - len(roles))
    free = [at for at, role in enumerate(roles[:200]) if not role and any(columns.cells(at))]
    if not {Role.S, Role.T} <= set(roles):
        roles = [None if role in (Role.S, Role.T) else role for role in roles]
        free = [at for at, role in enumerate(roles[:200]) if not role and any(columns.cells(at))]
        if len(free) > 2 and _names_rows(columns, free, Role.KM in roles):
            del free[0]
        for role in (Role.S, Role.T)[: len(free)]:
            roles[free.pop(0)] = role
    free = [at for at in free if at > (roles.index(Role.S) if Role.S in roles else 0)]
    weights = [at for at in free if not columns.row or words.is_among(headings[at], words.WEIGHTS)]
    if Role.KM not in roles and weights and columns.holds_amounts(at := weights[0]):
        if len(set(columns.cells(at, every_row=True)) - {"1", "1.0", ""}):
            roles[at] = Role.KM
            if columns.row:
                warnings.append(f"The column {columns.name(at)} is read as the length in km")
        free.remove(at)
    if not columns.row and free:
        warnings.append(f"Only the two nodes and the length are read, and not column {free[0] + 1}")
    elif columns.row:
        idle = [
            is_remark(h)
            or words.mentions(h, words.OF_EQUIPMENT)
            or words.is_among(h, words.OF_LINKS + ", " + words.WEIGHTS)
            for h in headings
        ]
        warnings += unread_warnings(
            columns,
            tuple(
                role or (Role.NAME if skip else None)
                for role, skip in zip(roles, idle, strict=True)
            ),
        )
    return tuple(roles)


def _names_rows(columns: TableColumns, free: list[int], has_length: bool) -> bool:
    """Whether the first free column tells the links apart, and is not one of their ends."""
    first, second = (columns.cells(at) for at in free[:2])
    if columns.row and (
        meaning_of(heading := columns.headings[free[0]]).role is Role.NAME
        or is_remark(heading)
        or words.mentions(heading, words.OF_LINKS)
    ):
        return True
    is_distinct = len(set(first)) == len(first) > 1
    apart = (
        set(first).isdisjoint(second)
        and not columns.holds_amounts(free[0])
        and not set(second).isdisjoint(columns.cells(free[2]))
    )
    return is_distinct and (
        apart or (columns.counts_rows(free[0]) and (has_length or len(free) > 3))
    )


def _topology(table: Table, name: str) -> Topology | None:
    edges, stated = Edges(), StatementValues(table)
    spellings: dict[str, str] = {}

    def node(label: str) -> str:
        key = exact_text(Decimal(label)) if _NUMBER.fullmatch(label) else label
        if caseless(key) not in spellings:
            spellings[caseless(key)] = key
            edges.add_node(key)
        return spellings[caseless(key)]

    for label in filter(
        None, table.statements.node_names or counted_from(1, table.grid.matrix_size)
    ):
        node(label)
    for row in table.rows:
        s, t = (table.parsed(row, role, text_of) for role in (Role.S, Role.T))
        km = table.parsed(row, Role.KM, partial(_km, table, row))
        colors = table.number(row, Role.W, to_whole)
        if any(end == "" or words.is_among(end or "", "n a, nan, null") for end in (s, t)):
            table.fault(
                "a link needs two nodes", row, Role.S if words.is_nothing(s or "") else Role.T
            )
        elif s and t and node(s) == node(t):
            table.fault(f"the link leads from {quoted(s)} to itself", row, Role.T)
        elif colors is not None and colors < 1:
            table.fault(f"the link has {colors} colors, but it needs at least 1", row, Role.W)
        elif s and t:
            edges.add_edge(node(s), node(t), km, colors)
    if table.faults:
        return None
    odd = [quoted(label) for label in spellings.values() if not label.isdecimal()]
    if 0 < len(odd) <= len(spellings) / 2:
        table.notices.append(f"Most nodes are numbers, but not {listed(odd, 4)}")
    if words.mentions(name, words.OF_LIGHTPATHS) and not words.mentions(name, words.OF_LINKS):
        table.notices.append("Its rows are read as links, though its name speaks of demands")
    topology = edges.topology(name)
    _check_counts(table, topology)
    stated.warn_of_the_rest()
    return _with_statements(topology, table, stated)


def _km(table: Table, row: int, cell: str) -> object:
    if words.is_nothing(text_of(cell)):
        return None
    number, unit = table.quantity(row, Role.KM)
    unit = unit or table.unit(Role.KM)
    if number < 0:
        raise InputError(f"km is {number}, but a length cannot be negative")
    if unit and unit.measure is not Measure.KM:
        raise InputError(f"a length must be in km, m or miles, not {quoted(cell)}")
    return as_decimal(Fraction(number) * unit.factor) if unit else number


def _check_counts(table: Table, topology: Topology) -> None:
    nodes, rows = topology.instance.node_count, len(table.rows)
    links = topology.instance.network.link_count
    if odd := [count for count in table.counts if count not in (nodes, rows, links, 2 * links)]:
        table.notices.append(
            f"The number {odd[0]} above the rows does not match the {nodes:,} nodes"
            f" and {links:,} links that follow"
        )


def _with_statements(topology: Topology, table: Table, stated: StatementValues) -> Topology:
    table.columns.pop(Role.W, None)  # Each link has had its own.
    choices, values = stated.choices(), list(stated.W())
    changes = {key: value for key in ("directed", "guard") if (value := getattr(choices, key))}
    changes |= {"W": values[0]} if values else {}
    if unread := [
        found for key in ("reserved", "modulation") for found in table.statements.stated[key]
    ]:
        table.notices.append(f"Row {unread[0].row} is not read: state it with the lightpaths")
    document = replace(topology.document, instance=topology.instance.changed(**changes))
    return replace(topology, document=document, has_W=topology.has_W or bool(values))

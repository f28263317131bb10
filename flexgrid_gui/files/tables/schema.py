"""Which row is the header, and which column holds what."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass

from flexgrid_gui.files.networks.topology import Topology, folded
from flexgrid_gui.files.tables import header, words
from flexgrid_gui.files.tables.cells import CellGrid
from flexgrid_gui.files.tables.choices import Choices, Question, Role, Roles, Row, Topic
from flexgrid_gui.files.tables.columns import SAMPLE, TableColumns
from flexgrid_gui.files.tables.routes import node_test, split_route
from flexgrid_gui.files.tables.units import names_colors
from flexgrid_gui.files.tables.unread_columns import unread_warnings, with_likely_size
from flexgrid_gui.model.errors import quoted
from flexgrid_gui.model.phrases import listed

# Ways to tell what a row is about. A table needs all the columns of one of them.
Keys = tuple[tuple[Role, ...], ...]
ENDS: Keys = ((Role.S, Role.T), (Role.ROUTE,))
SIZES = {Role.A, Role.B, Role.SIZE, Role.GBPS, Role.DEMAND, Role.M}

_USUAL_ORDER = (Role.S, Role.T, Role.A, Role.B, Role.PROFIT)


@dataclass(frozen=True)
class Schema:
    """`keys` are the roles that every lightpath's row must fill."""

    header_row: int
    headings: Row
    roles: Roles
    keys: tuple[Role, ...]
    questions: tuple[Question, ...] = ()
    warnings: tuple[str, ...] = ()


def find_schema(grid: CellGrid, choices: Choices, ways: Keys, needs_size: bool = False) -> Schema:
    columns = TableColumns(grid, choices.header_row)
    row, headings = columns.row, columns.headings
    doubts: list[str] = []
    warnings: list[str] = []
    if choices.roles is not None:
        roles = choices.roles + (None,) * (len(headings) - len(choices.roles))
        twice = [role for role in Role if roles.count(role) > 1]
        doubts += [f"Two columns are given as {role.label}." for role in twice]
    elif row:
        roles = _roles(columns, choices.network, doubts, warnings)
        if needs_size and not SIZES & set(roles):
            roles = with_likely_size(columns, roles, doubts)
        warnings += unread_warnings(columns, roles)
    else:
        roles = _guessed_roles(columns)
        doubts.append("The table has no header, so it is not known what each column holds.")
    keys = next((way for way in ways if set(way) <= set(roles)), ways[0])
    if row or choices.roles is not None:
        seen = listed([quoted(cell.strip(), 20) for cell in headings if cell.strip()], 8)
        doubts += [
            f"There is no column for {role.label}"
            + (f": the header in row {row} has {seen}," if seen else ",")
            + f" and needs one of {header.usual_words(role)}."
            for role in keys
            if role not in roles
        ]
    questions = (Question(Topic.ROLES, " ".join(doubts)),) if doubts else ()
    return Schema(row, headings, roles, keys, questions, tuple(warnings))


def _guessed_roles(columns: TableColumns) -> Roles:
    count = columns.width
    named = count > len(_USUAL_ORDER) or (
        count > 2 and not columns.holds_amounts(0) and columns.holds_amounts(1)
    )
    usual: Roles = (Role.S, Role.T, Role.SIZE) if count - named == 3 else _USUAL_ORDER
    return ((Role.NAME,) * named + usual + (None,) * count)[:count]


def _roles(
    columns: TableColumns, network: Topology | None, doubts: list[str], warnings: list[str]
) -> Roles:
    headings = columns.headings
    claims: dict[Role, list[int]] = defaultdict(list)
    meanings = list(map(header.meaning_of, headings))
    for index in sorted(range(len(headings)), key=lambda index: meanings[index].rank):
        if role := _by_content(columns, index, meanings[index].role, warnings):
            claims[role].append(index)
    _tell_W_from_w(headings, claims)
    _drop_idle_claims(headings, claims)
    _find_routes(columns, claims, network, warnings)
    roles: list[Role | None] = [None] * len(headings)
    for role, rivals in claims.items():
        if indexes := rivals[:6]:
            roles[indexes[0]] = role
        if role is not Role.NAME and any(
            columns.cells(index, every_row=True) != columns.cells(indexes[0], every_row=True)
            for index in indexes[1:]
        ):
            names = [f"{index + 1} ({columns.name(index)})" for index in indexes]
            doubts.append(f"Columns {listed(names)} could each be {role.label}.")
    return tuple(roles)


def _drop_idle_claims(headings: Row, claims: dict[Role, list[int]]) -> None:
    """Some words count only beside another column, and some only without one."""
    if not (claims[Role.N] and claims[Role.M]):
        claims[Role.N], claims[Role.M] = [], []
    if not claims[Role.SIZE]:
        claims[Role.OFFSET] = [
            i for i in claims[Role.OFFSET] if not words.is_among(headings[i], "slot")
        ]
    if any(claims[role] for role in (Role.A, Role.B, Role.SIZE, Role.GBPS)):
        claims[Role.DEMAND] = []
    claims[Role.KM] = []  # Only links have a length of their own.
    # Of "slots" and "width (GHz)", or of "source", "source id" and "start (s)", the first is meant.
    for role in (Role.SIZE, Role.OFFSET, Role.LAST, Role.S, Role.T):
        if len(plain := [i for i in claims[role] if _is_plain(headings[i])]) == 1:
            claims[role] = plain


def _is_plain(heading: str) -> bool:
    after_first = " ".join(words.plain_words(heading)[1:])
    is_other = header.meaning_of(heading).unit or words.mentions(after_first, words.NOT_SIZES)
    return names_colors(heading) or not is_other


def _by_content(
    columns: TableColumns, index: int, role: Role | None, warnings: list[str]
) -> Role | None:
    """A few words have two meanings, which the cells tell apart."""
    heading = columns.headings[index]
    if role in (Role.SIZE, Role.DEMAND) and index < SAMPLE and columns.holds_runs(index):
        if not words.mentions(heading, words.GIVEN):
            warnings.append(
                f"The column {columns.name(index)} is read as the colors held. For a size that"
                ' may vary, use two columns "min" and "max"'
            )
        return Role.COLORS
    if role is Role.DEMAND and index == 0 and words.is_among(heading, words.OWNERS):
        return Role.NAME if columns.counts_rows(0) or not columns.holds_amounts(0) else role
    return role


def _tell_W_from_w(headings: Row, claims: dict[Role, list[int]]) -> None:
    profits = claims[Role.PROFIT]
    capitals = [index for index in profits if header.is_capital_W(headings[index])]
    if len(capitals) == 1 and (len(profits) > 1 or "color" in headings[capitals[0]]):
        profits.remove(capitals[0])
        claims[Role.W] += capitals
    # Beside w, a column "profit" is what each lightpath earns in all.
    rates = [index for index in profits if not words.is_among(headings[index], "profit")]
    if len(rates) == 1 and (header.meaning_of(headings[rates[0]]).rank == 0 or claims[Role.COLORS]):
        claims[Role.PROFIT] = rates


def _find_routes(
    columns: TableColumns,
    claims: dict[Role, list[int]],
    network: Topology | None,
    warnings: list[str],
) -> None:
    """A column "path" may give names, and under any heading there may be routes."""
    ends = [columns.cells(claims[role][0]) for role in (Role.S, Role.T) if claims[role]]
    is_node = node_test(network, [label for cells in ends for label in cells])

    def routes_in(index: int) -> list[tuple[list[str], bool]]:
        """Each route, and whether it joins the ends of its row."""
        found = []
        for cell, *own in zip(columns.cells(index), *ends, strict=True):
            if route := split_route(cell[:2000], is_node):
                found.append((route, {*map(folded, own)} == {folded(route[0]), folded(route[-1])}))
        return found

    for index in claims[Role.ROUTE][:6]:
        routes, cells = routes_in(index), [*filter(None, columns.cells(index))]
        may_be_names = not claims[Role.NAME] and words.is_among(columns.headings[index], "path")
        if not may_be_names:
            is_list = any(cell.startswith("[") for cell in cells)
            if routes and not is_list and all(len(route) == 1 for route, _ in routes):
                claims[Role.ROUTE].remove(index)
        elif not any(
            _is_no_name(route, joins or not ends, is_node, network) for route, joins in routes
        ):
            could_be_links = bool(routes) and all(joins for _, joins in routes)
            if not could_be_links or len(set(cells)) == len(cells):
                claims[Role.NAME].append(claims[Role.ROUTE].pop(claims[Role.ROUTE].index(index)))
                warning = (
                    f'The column {columns.name(index)} gives the names. For routes, call it "route"'
                )
                warnings += [warning] * could_be_links
    taken = {index for indexes in claims.values() for index in indexes}
    for index in range(min(columns.width, 30)) if len(ends) == 2 and not claims[Role.ROUTE] else ():
        routes = [] if index in taken else routes_in(index)
        if any(len(route) > 2 for route, _ in routes) and all(joins for _, joins in routes):
            claims[Role.ROUTE] = [index]


def _is_no_name(
    route: list[str], joins_ends: bool, is_node: Callable[[str], bool], network: Topology | None
) -> bool:
    """Two nodes, as in "Lyon-Paris", may well be a name, unless a link joins them."""
    if len(route) == 2 and network and network.instance.links:
        return tuple(network.numbering(route).values()) in network.instance.network.fiber_of
    return len(route) > 2 and (joins_ends or all(x.isdecimal() or is_node(x) for x in route))

"""Which row is the header, and which column holds what."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import islice, pairwise

from flexgrid_gui.files.networks.topology import Topology, folded
from flexgrid_gui.files.tables import header, words
from flexgrid_gui.files.tables.cells import Grid, is_comment, is_number, text_of
from flexgrid_gui.files.tables.choices import Choices, Measure, Question, Role, Roles, Row, Topic
from flexgrid_gui.files.tables.routes import split_route
from flexgrid_gui.files.tables.statements import Statements, begins_with_key
from flexgrid_gui.files.tables.units import names_colors, split_unit
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.phrases import listed

MAX_COLUMNS = 16_384

# Ways to tell what a row is about. A table needs all the columns of one of them.
Keys = tuple[tuple[Role, ...], ...]
ENDS: Keys = ((Role.S, Role.T), (Role.ROUTE,))
SIZES = {Role.A, Role.B, Role.SIZE, Role.GBPS, Role.DEMAND, Role.M}

_RUN = re.compile(r"\s*\d+\s*[-–]\s*\d+\s*(,|;|$)|\s*[\[({]\s*\d|\d+(, |[; ])\d\d?(\D|$)")
_USUAL_ORDER = (Role.S, Role.T, Role.A, Role.B, Role.PROFIT)
_SAMPLE = 200


@dataclass(frozen=True)
class Schema:
    """`keys` are the roles that every lightpath's row must fill."""

    header_row: int
    headings: Row
    roles: Roles
    keys: tuple[Role, ...]
    questions: tuple[Question, ...] = ()
    warnings: tuple[str, ...] = ()


class Columns:
    """The headings and the cells under them, while their roles are worked out."""

    def __init__(self, grid: Grid, chosen_row: int | None) -> None:
        self.row = row = _header_row(grid) if chosen_row is None else chosen_row
        if not 0 <= row <= len(grid.rows):
            raise InputError(f"The header cannot be row {row}: the table has {len(grid.rows)} rows")
        self.headings = grid.rows[row - 1] if row else ()
        if len(self.headings) > MAX_COLUMNS:
            raise InputError(f"The table has more columns than the limit of {MAX_COLUMNS:,}")
        self._rows = grid.rows
        self._sample = self._body(_SAMPLE)
        widths = Counter(map(len, self._sample))
        self.width = len(self.headings) or min(
            MAX_COLUMNS, max(widths, key=lambda n: (widths[n], n), default=0)
        )

    def _body(self, most: int | None) -> list[Row]:
        rows = (
            row
            for row in islice(self._rows, self.row, None)
            if len(row) - row.count("") > 1
            and not (is_comment(row) or begins_with_key(row) or row == self.headings)
        )
        return list(islice(rows, most))

    @cached_property
    def _whole(self) -> list[Row]:
        return self._body(None)

    def cells(self, index: int, every_row: bool = False) -> list[str]:
        body = self._whole if every_row else self._sample
        if not self.row:
            body = [row for row in body if len(row) == self.width]
        return [text_of(row[index]) if index < len(row) else "" for row in body]

    def name(self, index: int) -> str:
        return quoted(self.headings[index].strip())

    def holds_amounts(self, index: int) -> bool:
        cells = [split_unit(cell)[0] for cell in self.cells(index) if not words.is_nothing(cell)]
        return 2 * sum(map(is_number, cells)) > len(cells)

    def holds_runs(self, index: int) -> bool:
        return any(_RUN.match(cell) and not is_number(cell) for cell in self.cells(index))

    def counts_rows(self, index: int) -> bool:
        cells = self.cells(index)
        return any(cells == [str(n + first) for n in range(len(cells))] for first in (0, 1))


def find_schema(grid: Grid, choices: Choices, ways: Keys, needs_size: bool = False) -> Schema:
    columns = Columns(grid, choices.header_row)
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
            roles = _with_likely_size(columns, roles, doubts)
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


def _header_row(grid: Grid) -> int:
    if found := header.find_header(grid.rows):
        return found.row
    # Words that are not known still make a header, if they stand right above the numbers.
    candidate, width = 0, 0
    for number, row in enumerate(grid.rows[:_SAMPLE], 1):
        cells = [cell for cell in row[:_SAMPLE] if cell.strip()]
        if len(cells) < 2 or is_comment(row) or Statements().read(number, row, "\t"):
            continue
        if is_number(cells[-1]) or sum(map(is_number, cells)) >= 2:
            return candidate if len(cells) - 1 <= width <= len(cells) + 1 else 0
        candidate, width = number, len(cells)
    return 0


def _guessed_roles(columns: Columns) -> Roles:
    count = columns.width
    named = count > len(_USUAL_ORDER) or (
        count > 2 and not columns.holds_amounts(0) and columns.holds_amounts(1)
    )
    usual: Roles = (Role.S, Role.T, Role.SIZE) if count - named == 3 else _USUAL_ORDER
    return ((Role.NAME,) * named + usual + (None,) * count)[:count]


def _roles(
    columns: Columns, network: Topology | None, doubts: list[str], warnings: list[str]
) -> Roles:
    headings = columns.headings
    claims: dict[Role, list[int]] = defaultdict(list)
    meanings = list(map(header.meaning_of, headings))
    for index in sorted(range(len(headings)), key=lambda index: meanings[index].rank):
        if role := _by_content(columns, index, meanings[index].role, warnings):
            claims[role].append(index)
    _tell_W_from_w(headings, claims)
    if not (claims[Role.N] and claims[Role.M]):
        claims[Role.N] = claims[Role.M] = []
    if any(claims[role] for role in (Role.A, Role.B, Role.SIZE, Role.GBPS)):
        claims[Role.DEMAND] = []
    claims[Role.KM] = []  # Only links have a length of their own.
    for role in (Role.SIZE, Role.OFFSET, Role.LAST):
        # Of "slots" and "width (GHz)", the first says it as the model does.
        if len(in_colors := [i for i in claims[role] if names_colors(headings[i])]) == 1:
            others = set(claims[role]) - set(in_colors)
            claims[role] = in_colors if all(meanings[i].unit for i in others) else claims[role]
    for index in claims[Role.ROUTE][:6]:
        if not _holds_routes(columns, index, claims, network):
            claims[Role.ROUTE].remove(index)
            if not claims[Role.NAME] and words.is_among(headings[index], "path"):
                claims[Role.NAME].append(index)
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


def _by_content(
    columns: Columns, index: int, role: Role | None, warnings: list[str]
) -> Role | None:
    """A few words have two meanings, which the cells tell apart."""
    heading = columns.headings[index]
    if role in (Role.SIZE, Role.DEMAND) and index < _SAMPLE and columns.holds_runs(index):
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


def node_test(network: Topology | None, labels: Sequence[str]) -> Callable[[str], bool]:
    """Whether a text is one of the labels, or stands for a node of the network."""
    known = [*labels, *((*network.instance.node_names, *network.ids) if network else ())]
    spellings = {folded(label) for label in set(known)}
    # "A-B" must not pass for a node "AB".
    exact = {label.casefold() for label in known if label}
    return cache(
        lambda text: text.casefold() in exact or (text.isalnum() and folded(text) in spellings)
    )


def _holds_routes(
    columns: Columns, index: int, claims: dict[Role, list[int]], network: Topology | None
) -> bool:
    """A column "path" may as well give names, even such as "Lyon-Paris"."""
    ends = [columns.cells(claims[role][0]) for role in (Role.S, Role.T) if claims[role]]
    is_node = node_test(network, [label for cells in ends for label in cells])
    routes = {at: split_route(cell, is_node) for at, cell in enumerate(columns.cells(index))}
    routes = {at: route for at, route in routes.items() if route}
    if not words.is_among(columns.headings[index], "path") or claims[Role.NAME]:
        is_list = any(cell.startswith("[") for cell in columns.cells(index))
        return is_list or not routes or any(len(route) > 1 for route in routes.values())

    def is_route(at: int, route: list[str]) -> bool:
        own = {folded(cells[at]) for cells in ends}
        if len(route) == 2:
            hop = network.numbering(route) if network and network.instance.links else {}
            return bool(network) and any(
                pair in network.instance.network.fiber_of
                for pair in pairwise(hop.values())
                if network
            )
        is_plain = all(label.isdecimal() or is_node(label) for label in route)
        return len(route) > 2 and (
            is_plain or not own or own == {folded(route[0]), folded(route[-1])}
        )

    return any(is_route(at, route) for at, route in routes.items())


def _with_likely_size(columns: Columns, roles: Roles, doubts: list[str]) -> Roles:
    """Without a size every lightpath takes all that it can, so no likely column may go unread."""
    if not {Role.S, Role.T} <= set(roles) or {Role.COLORS, Role.LAST} & set(roles):
        return roles
    for index, heading in enumerate(columns.headings[:_SAMPLE]):
        meaning, likely = header.meaning_of(heading), header.likely_word(heading)
        other_unit = meaning.unit and meaning.unit.measure in (Measure.KM, Measure.OTHER)
        if (
            roles[index]
            or meaning.role not in (None, Role.N, Role.M, Role.ROUTE, Role.KM)
            or (other_unit or words.mentions(heading, words.NOT_SIZES) or "=" in heading)
            or (header.is_remark(heading) and (heading.strip() or index < roles.index(Role.S)))
            or (likely and header.meaning_of(likely).role is Role.PROFIT)
            or _neutral_values(heading) is not None
            or not columns.holds_amounts(index)
            or (index == 0 and columns.counts_rows(0))
        ):
            continue
        doubts.append(
            f"No column gives a size, a minimum or a maximum, but column {index + 1}"
            f" ({columns.name(index)}) may be one."
        )
        return (*roles[:index], Role.DEMAND, *roles[index + 1 :])
    return roles


def _neutral_values(heading: str) -> tuple[str, ...] | None:
    """For a column that is not supported, the values at which it changes nothing."""
    name = heading.replace("[", "(").partition("(")[0]
    known = (
        values for phrases, values in words.UNSUPPORTED.items() if words.is_among(name, phrases)
    )
    return next(known, None)


def unread_warnings(columns: Columns, roles: Roles) -> list[str]:
    warnings: list[str] = []
    ignored = []
    for index, (heading, role) in enumerate(zip(columns.headings, roles, strict=True)):
        name, meant = columns.name(index), header.meaning_of(heading).role
        if role is Role.T and words.is_among(heading, "end") and Role.SIZE in roles:
            warnings.append(
                f"The column {name} is read as the node where a lightpath stops. In minimalloc's"
                " old files it is one less; for such a file, add 1 to each end"
            )
        elif role is Role.SIZE and {Role.A, Role.B} <= set(roles) and Role.OFFSET not in roles:
            ignored.append(name)
        elif (
            role or meant in (Role.NAME, Role.PROFIT) or header.is_remark(heading) or "=" in heading
        ) or (meant is Role.KM and Role.ROUTE in roles):
            continue
        elif len(warnings) >= 10 or len(ignored) >= 50:
            ignored.append(name)
        elif {cell.lower() for cell in columns.cells(index, every_row=True)} <= {
            *(neutral := _neutral_values(heading) or ()),
            "",
        }:
            continue
        elif neutral:
            warnings.append(f"The column {name} is not supported, and would change the answer")
        elif Role.COLORS not in roles and not meant and columns.holds_runs(index):
            warnings.append(
                f'The column {name} is not read. If it is the assignment, call it "colors"'
            )
        elif not meant and (likely := header.likely_word(heading)):
            warnings.append(f'The column {name} is not read. Did you mean "{likely}"?')
        else:
            ignored.append(name)
    if ignored:
        warnings.append(f"Not read: the column{'s' if len(ignored) > 1 else ''} {listed(ignored)}")
    return warnings

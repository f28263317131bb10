"""Which row is the header, and which column holds what."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest

from flexgrid_gui.files.tables import header
from flexgrid_gui.files.tables.cells import Grid, is_number, within_limits
from flexgrid_gui.files.tables.choices import Choices, Question, Role, Roles, Row, Separator, Topic
from flexgrid_gui.files.tables.statements import Statements
from flexgrid_gui.files.tables.text import split_text
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.phrases import listed

MAX_COLUMNS = 16_384

_RUN = re.compile(r"\s*\d+\s*[-–]\s*\d+\s*(,|;|$)")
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


def straightened(grid: Grid) -> Grid:
    """The grid with a lightpath to a row and a heading over each column, if it can be had."""
    found = header.find_header(grid.rows)
    if not (found and found.has_endpoints) and _is_sideways(grid):
        rows = within_limits(zip_longest(*grid.rows, fillvalue=""))
        return replace(grid, rows=rows, sideways=True)
    if found:
        return _with_index_heading(grid, found.row)
    if all(sum(map(bool, row)) <= 1 for row in grid.rows[:200]):
        # A spreadsheet that opened the file with the wrong separator kept each line in one cell.
        split = split_text("\n".join("".join(row) for row in grid.rows))
        if header.find_header(split.rows):
            return replace(grid, rows=split.rows, separator=split.separator)
    return grid


def _is_sideways(grid: Grid) -> bool:
    """The paper writes each of s, t, a, b and w as a vector, on a line of its own."""
    if len(grid.rows) > 30:
        return False
    found = header.find_header([[row[0] for row in grid.rows if row]])
    return bool(found and found.has_endpoints) and max(map(len, grid.rows)) > 1


def _with_index_heading(grid: Grid, header_row: int) -> Grid:
    """R and pandas print a column of row numbers with no cell for it in the header."""
    headings = grid.rows[header_row - 1]
    body = [row for row in grid.rows[header_row:] if any(row)]
    counts = [[str(first + index) for index in range(len(body))] for first in (0, 1)]
    if (
        len(body) > (grid.separator is Separator.COMMA)
        and all(len(row) == len(headings) + 1 and row[-1] for row in body)
        and [row[0] for row in body] in counts
    ):
        rows = list(grid.rows)
        rows[header_row - 1] = ["", *headings]
        return replace(grid, rows=rows)
    return grid


def find_schema(grid: Grid, choices: Choices, keys: tuple[Role, ...]) -> Schema:
    row = _header_row(grid) if choices.header_row is None else choices.header_row
    if not 0 <= row <= len(grid.rows):
        raise InputError(f"The header cannot be row {row}: the table has {len(grid.rows)} rows")
    headings = grid.rows[row - 1] if row else ()
    if len(headings) > MAX_COLUMNS:
        raise InputError(f"The table has more columns than the limit of {MAX_COLUMNS:,}")
    doubts: list[str] = []
    warnings: tuple[str, ...] = ()
    if choices.roles is not None:
        roles = choices.roles + (None,) * (len(headings) - len(choices.roles))
        twice = [role for role in Role if roles.count(role) > 1]
        doubts += [f"Two columns are given as {role.label}." for role in twice]
    elif row:
        roles = _roles(grid, row, doubts)
        warnings = _warnings(headings, roles, grid.rows[row : row + 200])
    else:
        roles = _guessed_roles(grid)
        doubts.append("The table has no header, so it is not known what each column holds.")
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
    return Schema(row, headings, roles, keys, questions, warnings)


def _header_row(grid: Grid) -> int:
    if found := header.find_header(grid.rows):
        return found.row
    # Words that are not known still make a header, if they stand right above the numbers.
    candidate, width = 0, 0
    for number, row in enumerate(grid.rows[:200], 1):
        cells = [cell for cell in row[:200] if cell.strip()]
        if Statements().read(number, row, "\t"):
            continue
        if sum(map(is_number, cells)) >= 2:
            return candidate if width >= len(cells) - 1 else 0
        if len(cells) > 1:
            candidate, width = number, len(cells)
    return 0


def _guessed_roles(grid: Grid) -> Roles:
    row = max(grid.rows[:200], key=len, default=())[:MAX_COLUMNS]
    named = row and (len(row) > len(_USUAL_ORDER) or not is_number(row[0]))
    usual: Roles = (Role.NAME, *_USUAL_ORDER) if named else _USUAL_ORDER
    return (usual + (None,) * len(row))[: len(row)]


def _roles(grid: Grid, header_row: int, doubts: list[str]) -> Roles:
    headings = grid.rows[header_row - 1]
    claims: dict[Role, list[tuple[int, int]]] = defaultdict(list)
    for index, heading in enumerate(headings):
        if meaning := header.meaning_of(heading):
            claims[meaning[0]].append((meaning[1], index))

    def column(index: int) -> list[str]:
        return [row[index].strip() for row in grid.rows[header_row:] if index < len(row)]

    profits = claims[Role.PROFIT]
    capitals = [claim for claim in profits if header.is_capital_W(headings[claim[1]])]
    if len(capitals) == 1 and (len(profits) > 1 or "color" in headings[capitals[0][1]]):
        profits.remove(capitals[0])
        claims[Role.W] += capitals
    if len(profits) > 1:
        # Beside w, a column "profit" is what each lightpath earns in all.
        rates = [claim for claim in profits if header.plain_words(headings[claim[1]]) != "profit"]
        if len(rates) == 1 and (rates[0][0] == 0 or Role.COLORS in claims):
            claims[Role.PROFIT] = rates
    roles: list[Role | None] = [None] * len(headings)
    for role, rivals in claims.items():
        indexes = [index for _, index in sorted(rivals)[:6]]
        if indexes:
            roles[indexes[0]] = role
        if role is not Role.NAME and any(column(i) != column(indexes[0]) for i in indexes[1:]):
            names = [f"{index + 1} ({quoted(headings[index].strip())})" for index in indexes]
            doubts.append(f"Columns {listed(names)} could each be {role.label}.")
    return tuple(roles)


def _holds_runs(body: Sequence[Row], index: int) -> bool:
    return any(_RUN.match(row[index]) for row in body if index < len(row))


def _warnings(headings: Row, roles: Roles, body: Sequence[Row]) -> tuple[str, ...]:
    warnings, ignored = [], []
    for index, (heading, role) in enumerate(zip(headings, roles, strict=True)):
        words, name = header.plain_words(heading[:80]), quoted(heading.strip())
        if role is Role.T and words == "end" and Role.SIZE in roles:
            warnings.append(
                f"The column {name} is read as the node where a lightpath stops. In minimalloc's"
                " old files it is one less; for such a file, add 1 to each end"
            )
        elif role is Role.SIZE and {Role.A, Role.B} <= set(roles) and Role.OFFSET not in roles:
            ignored.append(name)
        elif role or header.is_remark(heading) or header.meaning_of(heading) or "=" in heading:
            continue
        elif words in header.UNSUPPORTED:
            warnings.append(f"The column {name} is not supported, and would change the answer")
        elif len(warnings) < 10 and Role.COLORS not in roles and _holds_runs(body, index):
            warnings.append(
                f'The column {name} is not read. If it is the assignment, call it "colors"'
            )
        elif len(warnings) < 10 and len(ignored) < 50 and (likely := header.likely_word(heading)):
            warnings.append(f'The column {name} is not read. Did you mean "{likely}"?')
        else:
            ignored.append(name)
    if ignored:
        warnings.append(f"Not read: the column{'s' if len(ignored) > 1 else ''} {listed(ignored)}")
    return tuple(warnings)

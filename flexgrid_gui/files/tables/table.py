"""A grid that is being read: which rows are lightpaths, their values, and what is wrong."""

import re
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from functools import cached_property
from typing import Any, TypeVar

from flexgrid_gui.files.tables.cells import (
    SPREADSHEET_ERROR,
    TOTAL,
    CellGrid,
    column_letters,
    evident_mark,
    is_comment,
    is_number,
    is_plain_number,
    number_readings,
    text_of,
)
from flexgrid_gui.files.tables.choices import (
    Choices,
    Fault,
    Question,
    Reading,
    Role,
    Row,
    Separator,
    Topic,
)
from flexgrid_gui.files.tables.header import meaning_of
from flexgrid_gui.files.tables.schema import Schema
from flexgrid_gui.files.tables.statements import Statements, begins_with_key
from flexgrid_gui.files.tables.units import Unit, split_unit
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_WHOLE_DIGITS
from flexgrid_gui.model.numbers import exact_text, to_profit
from flexgrid_gui.model.phrases import listed

T = TypeVar("T")

MOST_FAULTS = 100

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-. ]+[A-Za-zä]{3}|[A-Za-zä]{3}[- ]\d\d|\d+/\d+/\d+")
# A route such as 1/2/3 only looks like one.
_ROUTE_AS_DATE = re.compile(
    r"(19|20)\d\d-[01]\d-[0-3]\d|\d\d?[/.]\d\d?[/.](19|20)\d\d"
    r"|\d\d?[-. ]+(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)|(Jan|Feb|Mar|Apr)-\d\d"
)
_NOT_NUMBERS = (Role.NAME, Role.COLORS, Role.ROUTE)
_RULE = re.compile(r"[-=+:|_─━┼\s]*")
# A lightpath that was typed with another separator than the rest.
_NUMBERS_IN_ONE_CELL = re.compile(r"\d[;,\s]+\d+[;,\s]+\d")
_SPACED = (Separator.SPACE, Separator.GAP)


class Table:
    """Gives the values of cells, and collects faults, questions and warnings on the way.

    `rows` holds the rows that describe a lightpath, by their number from 1. `counts` are the
    numbers of any lines that only count things, and `asides` are the titles and comments.
    """

    def __init__(self, grid: CellGrid, schema: Schema, choices: Choices) -> None:
        self.grid, self.schema, self.choices = grid, schema, choices
        self.columns = {role: index for index, role in enumerate(schema.roles) if role}
        self.statements = Statements()
        self.faults: list[Fault] = []
        self.questions = {question.topic: question for question in schema.questions}
        self.notices = [*grid.warnings, *schema.warnings]
        self.rows: dict[int, Row] = {}
        self._numbers: dict[object, Any] = {}
        self.counts: list[int] = []
        self.asides: list[str] = []
        self._remarks: dict[str, list[int]] = defaultdict(list)
        _find_rows(self)

    @property
    def sound(self) -> bool:
        return not self.faults and not self.questions

    @property
    def warnings(self) -> tuple[str, ...]:
        line = "column" if self.grid.sideways else "row"
        remarks = [
            f"{text}: {line}{'s' if len(rows) > 1 else ''} {listed(list(map(str, rows)))}"
            for text, rows in self._remarks.items()
        ]
        return (*self.notices, *remarks)

    def reading(self, document: Document | None) -> Reading:
        return Reading(
            document if self.sound else None,
            self.warnings,
            tuple(self.questions.values()),
            tuple(sorted(self.faults, key=lambda fault: (fault.row or 0, fault.column or 0))),
            self.grid.rows,
            self.schema.header_row,
            self.schema.roles,
            sheet=self.grid.sheet,
        )

    def heading(self, role: Role) -> str:
        index, headings = self.columns.get(role), self.schema.headings
        return headings[index] if index is not None and index < len(headings) else ""

    def unit(self, role: Role) -> Unit | None:
        return meaning_of(self.heading(role)).unit

    def remark(self, text: str, row: int) -> None:
        """A warning, given once for all the rows that it concerns."""
        self._remarks[text].append(row)

    def ask(self, topic: Topic, message: str, options: tuple[str, ...] = ()) -> None:
        self.questions.setdefault(topic, Question(topic, message, options))

    def fault(self, message: str, row: int | None = None, role: Role | None = None) -> None:
        column = self.columns[role] + 1 if role in self.columns and role else None
        if len(self.faults) < MOST_FAULTS:
            place = f"{self._place(row, column)}: " if row else ""
            fault = Fault(place + message, row, column)
            if fault not in self.faults:  # One cell of size is read as a and again as b.
                self.faults.append(fault)

    def cell(self, row: int, role: Role) -> str:
        """The cell as the file has it. One that is missing is blank."""
        cells, index = self.rows[row], self.columns.get(role)
        return cells[index] if index is not None and index < len(cells) else ""

    def text(self, row: int, role: Role) -> str:
        return text_of(self.cell(row, role))

    def parsed(self, row: int, role: Role, parse: Callable[[str], T]) -> T | None:
        """The parsed cell, or None after noting its fault."""
        try:
            self.refuse_accidents(self.cell(row, role), role)
            return parse(self.cell(row, role))
        except InputError as error:
            self.fault(str(error), row, role)
            return None

    def number(self, row: int, role: Role, convert: Callable[[object, str], T]) -> T | None:
        """The number in a cell; None if the cell is blank or has a fault, which is noted."""
        cell = self.cell(row, role)
        if cell.isdecimal() and len(cell) < MAX_WHOLE_DIGITS:
            return convert(int(cell), role.label)
        if not text_of(cell):
            return None
        # Most columns repeat a few values. Only a stored number differs from the same text.
        key = cell, type(cell), convert
        if (number := self._numbers.get(key)) is None:
            number = self.parsed(
                row, role, lambda c: convert(self.digits(c, row, role), role.label)
            )
            self._numbers[key] = number
        return number

    def quantity(self, row: int, role: Role) -> tuple[Decimal, Unit | None]:
        """The cell's number, and the unit after it. Raises InputError, so it goes in `parsed`."""
        number, unit = split_unit(self.cell(row, role))
        return to_profit(self.digits(number, row, role), role.label), unit

    def digits(self, cell: str, row: int, role: Role | None = None) -> str:
        """A typed number in plain digits. One that reads in two ways raises a question."""
        if is_plain_number(cell):
            return cell
        found = number_readings(cell)
        if len(set(found.values())) < 2:
            return next(iter(found.values()), text_of(cell))
        sign = "." if "." in cell else ","
        if mark := self.choices.decimal_mark or self._marks.get(sign):
            return found[mark]
        small, large = sorted(map(Decimal, (text.replace("−", "-") for text in found.values())))
        column = self.columns[role] + 1 if role else None
        either = f"{quoted(cell.strip())} can be {exact_text(small)} or {exact_text(large)}"
        message = f"{self._place(row, column)}: {either}, depending on the decimal mark."
        self.ask(Topic.DECIMAL_MARK, message, (".", ","))
        return found["," if sign == "." else "."]

    @cached_property
    def _marks(self) -> dict[str, str]:
        roles = [role for role in self.columns if role not in _NOT_NUMBERS]
        cells = [self.cell(row, role) for row in self.rows for role in roles]
        for key, names in (("links", 2), ("position", 1), ("modulation", 1)):
            cells += [
                cell for found in self.statements.stated[key] for cell in found.values[names:]
            ]
        return evident_mark((split_unit(cell)[0] for cell in cells), self.grid.separator)

    def _place(self, row: int, column: int | None) -> str:
        row, column = self.grid.origins.get(row, (row, column))
        if self.grid.sideways:
            return f"Row {column}, column {row}" if column else f"Column {row}"
        return f"Row {row}, column {column} ({column_letters(column)})" if column else f"Row {row}"

    def refuse_accidents(self, cell: str, role: Role) -> None:
        if cell.isalnum() or (cell[:1].isdigit() and split_unit(cell)[1]):
            return
        cell = cell.strip()
        if SPREADSHEET_ERROR.fullmatch(cell):
            raise InputError(f"{role.label} is {cell}, a spreadsheet error; mend its formula")
        if role is not Role.NAME and (_ROUTE_AS_DATE if role is Role.ROUTE else _DATE).fullmatch(
            cell
        ):
            raise InputError(
                f"{role.label} is {quoted(cell)}, which a spreadsheet has turned into a date;"
                " format the column as text and type it again"
            )
        if role is not Role.NAME and cell.startswith("=") and cell == text_of(cell):
            raise InputError(
                f"{role.label} is the formula {quoted(cell)}, saved without its value;"
                " open the file in a spreadsheet and save it again"
            )


def _find_rows(table: Table) -> None:
    """Fill the table's rows and statements. No row with a lightpath is dropped without a word."""
    schema = table.schema
    titled = {index for index, cell in enumerate(schema.headings) if cell.strip()}
    taken = {index for role, index in table.columns.items() if role is not Role.W}
    for number, row in enumerate(table.grid.rows, 1):
        if number < schema.header_row:
            _read_above(table, number, row)
        elif number == schema.header_row:
            table.statements.read_beside(number, _without(row, taken))
        elif (
            _RULE.fullmatch("".join(row))
            or row == schema.headings
            or (not table.rows and _counts(table, number, row))
        ):
            continue
        elif not _is_comment(table, number, row) and not _is_aside(table, number, row):
            if _has_a_cell_per_column(table, number, row):
                table.rows[number] = row
            if titled and len(row) > len(titled):
                table.statements.read_beside(number, _without(row, titled))
    _drop_row_of_sums(table)


def _read_above(table: Table, number: int, row: Row) -> None:
    filled = [cell for cell in row[:200] if cell.strip()]
    if not filled or _states(table, number, row) or _counts(table, number, row):
        return
    table.asides.append(" ".join(filled))
    if _numbers_in(row) > max(1, len(filled) / 2) and not is_comment(row):
        table.remark("Skipped, because it stands above the header", number)


def _counts(table: Table, number: int, row: Row) -> bool:
    """Whether the row only says how many nodes, links, slots or demands there are."""
    filled = " ".join(row[:200]).split()
    if not (0 < len(filled) <= 2 and all(cell.isdecimal() and len(cell) < 12 for cell in filled)):
        return False
    schema, numbers = table.schema, list(map(int, filled))
    is_short = number < schema.header_row or len(filled) < len(schema.roles)
    if schema.header_row and number > schema.header_row:
        is_short = is_short and is_comment(schema.headings)
    elif not is_short and not table.counts:
        below = [
            other for other in table.grid.rows[number:] if any(other) and not is_comment(other)
        ]
        nodes = {cell.strip() for other in below for cell in other[:2]}
        is_short = numbers == [len(nodes), len(below)] and filled[1] not in nodes - {filled[0]}
    if is_short and len(table.counts) < 3:
        table.counts += numbers
        return True
    return False


def _drop_row_of_sums(table: Table) -> None:
    """A row of totals may add up every column, s and t included."""
    if len(table.rows) < 3 or not any(map(TOTAL.fullmatch, table.rows[max(table.rows)])):
        return
    for role in (Role.S, Role.T):
        texts = [table.text(row, role) for row in table.rows]
        if not all(text.isdecimal() and len(text) < 19 for text in texts):
            return
        if sum(map(int, texts[:-1])) != int(texts[-1]):
            return
    table.remark("Skipped as a total", table.rows.popitem()[0])


def _without(row: Row, columns: set[int]) -> list[str]:
    return [cell for index, cell in enumerate(row) if index not in columns]


def _states(table: Table, number: int, row: Row) -> bool:
    joint = "," if table.grid.separator is Separator.COMMA else "\t"
    return any(row) and table.statements.read(number, row, joint)


def _keys(table: Table, row: Row) -> list[str]:
    """The cells that every lightpath must fill."""
    columns = [table.columns.get(role, len(row)) for role in table.schema.keys]
    return [row[index].strip() if index < len(row) else "" for index in columns]


def _is_comment(table: Table, number: int, row: Row) -> bool:
    if not is_comment(row):
        return False
    if not _states(table, number, row):
        table.asides.append(" ".join(row[:200]))
        is_whole = table.grid.separator not in _SPACED or len(row) == len(table.schema.roles)
        if all(_keys(table, row)) and _numbers_in(row) and is_whole:
            table.remark("Skipped as a comment", number)
    return True


def _is_aside(table: Table, number: int, row: Row) -> bool:
    """Whether the row is a statement, a total or a note. A lightpath with a gap in it is not."""
    keys = _keys(table, row)
    # Between spaces, the words of any sentence fall into the columns.
    spaced = table.grid.separator in _SPACED
    if all(keys) and not (spaced and len(row) != len(table.schema.roles)):
        # A lightpath may have any name, even "guard = 1".
        is_name = row[0].isdecimal() or (table.columns.get(Role.NAME) == 0 and not spaced)
        return (
            not is_name and ("=" in row[:4] or begins_with_key(row)) and _states(table, number, row)
        )
    filled = [cell for cell in map(str.strip, row) if cell]
    if _states(table, number, row):
        return True
    if (spaced or not any(keys) or TOTAL.match(keys[0])) and any(map(TOTAL.match, filled[:2])):
        return True
    if spaced:
        note = _numbers_in(row) < 2
    else:
        note = len(filled) == 1 and not (any(keys) and _numbers_in(row))
    note = note and not _NUMBERS_IN_ONE_CELL.search(filled[0][:200])
    if note:
        table.asides.append(" ".join(filled[:200]))
        if table.rows or table.schema.header_row:
            table.remark("Skipped, because no lightpath is described there", number)
    return note


def _numbers_in(row: Row) -> int:
    return sum(map(is_number, row[:200]))


def _has_a_cell_per_column(table: Table, number: int, row: Row) -> bool:
    """With spaces or commas between cells, one more or less may have shifted the others."""
    width = len(table.schema.roles)
    beyond = "".join(row[width:]).strip()
    if table.grid.separator in _SPACED and len(row) != width:
        remedy = "fill every cell, and put one that holds a space in double quotes"
    elif table.grid.separator is Separator.COMMA and beyond:
        remedy = 'put a cell that holds a comma in double quotes, as in "2,5"'
    else:
        return True
    if not beyond.startswith("#"):
        table.fault(f"there are {len(row)} cells for {width} columns; {remedy}", number)
    return beyond.startswith("#")

"""A grid that is being read: its header, its rows of lightpaths, and what is wrong with it."""

import re
from collections import defaultdict
from collections.abc import Callable
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from flexgrid_gui.files.tables import numerals
from flexgrid_gui.files.tables.cells import SPREADSHEET_ERROR, Grid, column_letters, text_of
from flexgrid_gui.files.tables.choices import Choices, Fault, Question, Role, Row, Topic
from flexgrid_gui.files.tables.layout import Layout
from flexgrid_gui.files.tables.statements import Statements
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_WHOLE_DIGITS
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.phrases import listed

T = TypeVar("T")

MOST_FAULTS = 100

_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[-. ]+[A-Za-zä]{3}|[A-Za-zä]{3}[- ]\d\d|\d+/\d+/\d+")
_NOT_NUMBERS = (Role.NAME, Role.COLORS)


class Table:
    """Gives the values of cells, and collects faults, questions and warnings on the way.

    `rows` holds the rows that describe a lightpath, by their number from 1.
    """

    def __init__(self, grid: Grid, layout: Layout, choices: Choices) -> None:
        self.grid, self.layout, self.choices = grid, layout, choices
        self.columns = {role: index for index, role in enumerate(layout.roles) if role}
        self.statements = Statements()
        self.faults: list[Fault] = []
        self.questions = {question.topic: question for question in layout.questions}
        self.notices = [*grid.warnings, *layout.warnings]
        self.rows: dict[int, Row] = {}
        self._remarks: dict[str, list[int]] = defaultdict(list)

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
            self._refuse_accidents(self.cell(row, role).strip(), role)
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
        return self.parsed(row, role, lambda c: convert(self.digits(c, row, role), role.label))

    def digits(self, cell: str, row: int, role: Role | None = None) -> str:
        """A typed number in plain digits. One that reads in two ways raises a question."""
        if numerals.is_plain(cell):
            return cell
        found = numerals.readings(cell)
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
        cells = (self.cell(row, role) for row in self.rows for role in roles)
        return numerals.evident_mark(cells, self.grid.separator)

    def _place(self, row: int, column: int | None) -> str:
        if self.grid.sideways:
            return f"Row {column}, column {row}" if column else f"Column {row}"
        return f"Row {row}, column {column} ({column_letters(column)})" if column else f"Row {row}"

    def _refuse_accidents(self, cell: str, role: Role) -> None:
        if SPREADSHEET_ERROR.fullmatch(cell):
            raise InputError(f"{role.label} is {cell}, a spreadsheet error; mend its formula")
        if role is not Role.NAME and _DATE.fullmatch(cell):
            raise InputError(
                f"{role.label} is {quoted(cell)}, which a spreadsheet has turned into a date;"
                " format the column as text and type it again"
            )
        if role is not Role.NAME and cell.startswith("=") and cell == text_of(cell):
            raise InputError(
                f"{role.label} is the formula {quoted(cell)}, saved without its value;"
                " open the file in a spreadsheet and save it again"
            )

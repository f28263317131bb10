"""The headings of a table and the cells under them, before their roles are known."""

import re
from collections import Counter
from functools import cached_property
from itertools import islice

from flexgrid_gui.files.tables import header, words
from flexgrid_gui.files.tables.cells import CellGrid, is_comment, is_number, text_of
from flexgrid_gui.files.tables.choices import Row
from flexgrid_gui.files.tables.statements import Statements, begins_with_key
from flexgrid_gui.files.tables.units import split_unit
from flexgrid_gui.model.errors import InputError, quoted

MAX_COLUMNS = 16_384
# So many rows or columns are enough to judge by.
SAMPLE = 200

_RUN = re.compile(
    r"\s*[\d.]+\s*[-–]\s*[\d.]+\s*(,|;|[GT]Hz|$)|\s*[\[({]\s*\d|\d+(, |[; ])\d\d?(\D|$)"
)


class TableColumns:
    """The headings and the cells under them, while their roles are worked out."""

    def __init__(self, grid: CellGrid, chosen_row: int | None) -> None:
        self.row = row = _header_row(grid) if chosen_row is None else chosen_row
        if not 0 <= row <= len(grid.rows):
            raise InputError(f"The header cannot be row {row}: the table has {len(grid.rows)} rows")
        self.headings = grid.rows[row - 1] if row else ()
        if len(self.headings) > MAX_COLUMNS:
            raise InputError(f"The table has more columns than the limit of {MAX_COLUMNS:,}")
        self._rows = grid.rows
        self._sample = self._body(SAMPLE)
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


def _header_row(grid: CellGrid) -> int:
    if found := header.find_header(grid.rows):
        return found.row
    # Words that are not known still make a header, if they stand right above the numbers.
    candidate, width = 0, 0
    for number, row in enumerate(grid.rows[:SAMPLE], 1):
        cells = [cell for cell in row[:SAMPLE] if cell.strip()]
        if len(cells) < 2 or is_comment(row) or Statements().read(number, row, "\t"):
            continue
        if is_number(cells[-1]) or sum(map(is_number, cells)) >= 2:
            return candidate if len(cells) - 1 <= width <= len(cells) + 1 else 0
        candidate, width = number, len(cells)
    return 0

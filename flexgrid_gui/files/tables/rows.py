"""Telling the rows of lightpaths from titles, comments, totals and statements."""

import re

from flexgrid_gui.files.tables import numerals
from flexgrid_gui.files.tables.cells import SPREADSHEET_ERROR
from flexgrid_gui.files.tables.choices import Role, Row, Separator
from flexgrid_gui.files.tables.table import Table

_RULE = re.compile(r"[-=+:|_─━┼\s]*")
# "#1" is a name.
_COMMENT = re.compile(r"#(?!\d)|//|% ")
_TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|average|mean|count|σ)\b", re.IGNORECASE)
# A lightpath that was typed with another separator than the rest.
_NUMBERS_IN_ONE_CELL = re.compile(r"\d[;,\s]+\d+[;,\s]+\d")
_SPACED = (Separator.SPACE, Separator.GAP)


def sort_rows(table: Table) -> None:
    """Fill the table's rows and statements. No row with a lightpath is dropped without a word."""
    layout = table.layout
    titled = {index for index, cell in enumerate(layout.headings) if cell.strip()}
    taken = {index for role, index in table.columns.items() if role is not Role.W}
    for number, row in enumerate(table.grid.rows, 1):
        if number < layout.header_row:
            _states(table, number, row)
        elif number == layout.header_row:
            table.statements.read_beside(number, _without(row, taken))
        elif _RULE.fullmatch("".join(row)) or row == layout.headings:
            continue
        elif not _is_comment(table, number, row) and not _is_aside(table, number, row):
            if _has_a_cell_per_column(table, number, row):
                table.rows[number] = row
            if titled and len(row) > len(titled):
                table.statements.read_beside(number, _without(row, titled))
    _drop_row_of_sums(table)


def _drop_row_of_sums(table: Table) -> None:
    """A row of totals may add up every column, s and t included."""
    if len(table.rows) < 3 or not _TOTAL.fullmatch(table.text(max(table.rows), Role.NAME)):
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
    columns = [table.columns.get(role, len(row)) for role in table.layout.keys]
    return [row[index].strip() if index < len(row) else "" for index in columns]


def _is_comment(table: Table, number: int, row: Row) -> bool:
    first = next(filter(None, map(str.strip, row)))
    if not _COMMENT.match(first) or SPREADSHEET_ERROR.fullmatch(first):
        return False
    if not _states(table, number, row) and all(_keys(table, row)) and _numbers_in(row):
        table.remark("Skipped as a comment", number)
    return True


def _is_aside(table: Table, number: int, row: Row) -> bool:
    """Whether the row is a statement, a total or a note. A lightpath with a gap in it is not."""
    keys = _keys(table, row)
    # Between spaces, the words of any sentence fall into the columns.
    spaced = table.grid.separator in _SPACED
    if all(keys) and not (spaced and len(row) != len(table.layout.roles)):
        return False
    filled = [cell for cell in map(str.strip, row) if cell]
    if _states(table, number, row):
        return True
    if (spaced or not any(keys) or _TOTAL.match(keys[0])) and any(map(_TOTAL.match, filled[:2])):
        return True
    if spaced:
        note = _numbers_in(row) < 2
    else:
        note = len(filled) == 1 and not (any(keys) and _numbers_in(row))
    note = note and not _NUMBERS_IN_ONE_CELL.search(filled[0][:200])
    if note:
        table.remark("Skipped, because no lightpath is described there", number)
    return note


def _numbers_in(row: Row) -> int:
    return sum(map(numerals.is_number, row[:200]))


def _has_a_cell_per_column(table: Table, number: int, row: Row) -> bool:
    """With spaces or commas between cells, one more or less may have shifted the others."""
    width = len(table.layout.roles)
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

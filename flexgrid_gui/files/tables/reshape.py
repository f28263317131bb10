"""Tables of other shapes, turned into one with a header and a row for each lightpath or link."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import islice, zip_longest
from typing import NamedTuple

from flexgrid_gui.files.networks.topology import counted_from, folded
from flexgrid_gui.files.tables import header
from flexgrid_gui.files.tables.cells import (
    TOTAL,
    CellGrid,
    is_comment,
    is_number,
    number_readings,
    protected,
    text_of,
    within_limits,
)
from flexgrid_gui.files.tables.choices import Hint, Role, Row, Separator, Topic
from flexgrid_gui.files.tables.statements import begins_with_key
from flexgrid_gui.files.tables.text import split_text
from flexgrid_gui.files.tables.units import split_unit, unit_in
from flexgrid_gui.files.tables.words import is_nothing
from flexgrid_gui.model.phrases import listed

_MOST_ROWS = 3000
_NO_LINK = ("inf", "infinity", "∞", "x", "-1")
# A square of numbers this large is a matrix whatever its diagonal holds.
_SURELY_A_MATRIX = 8


def straightened(grid: CellGrid) -> CellGrid:
    """The grid with a lightpath to a row and a heading over each column, if it can be had."""
    found = header.find_header(grid.rows)
    if not (found and found.has_endpoints) and _is_sideways(grid):
        rows = within_limits(zip_longest(*grid.rows, fillvalue=""))
        return replace(grid, rows=rows, sideways=True)
    if found:
        grid = _with_units_in_header(_with_index_heading(grid, found.row), found.row)
        return _with_unit_from_above(grid, found.row)
    if all(sum(map(bool, row)) <= 1 for row in grid.rows[:200]):
        # A spreadsheet that opened the file with the wrong separator kept each line in one cell.
        split = split_text("\n".join("".join(row) for row in grid.rows))
        if header.find_header(split.rows) or find_matrix(split):
            return replace(grid, rows=split.rows, separator=split.separator)
    return grid


def _is_sideways(grid: CellGrid) -> bool:
    """The paper writes each of s, t, a, b and w as a vector, on a line of its own."""
    if len(grid.rows) > 30:
        return False
    found = header.find_header([[row[0].lstrip("# ") for row in grid.rows if row]])
    return bool(found and found.has_endpoints) and max(map(len, grid.rows)) > 1


def _with_index_heading(grid: CellGrid, header_row: int) -> CellGrid:
    """R and pandas print a column of row numbers with no cell for it in the header."""
    headings = grid.rows[header_row - 1]
    body = [row for row in grid.rows[header_row:] if any(row)]
    if (
        len(body) > (grid.separator is Separator.COMMA)
        and all(len(row) == len(headings) + 1 and row[-1] for row in body)
        and [row[0] for row in body] in [counted_from(first, len(body)) for first in (0, 1)]
    ):
        rows = list(grid.rows)
        rows[header_row - 1] = ["", *headings]
        return replace(grid, rows=rows)
    return grid


def _with_units_in_header(grid: CellGrid, header_row: int) -> CellGrid:
    """A row of units right under the headings belongs to them."""
    headings, units = grid.rows[header_row - 1], [*grid.rows[header_row : header_row + 1], ()][0]
    filled = [cell for cell in units[:200] if not is_nothing(cell.strip())]
    named = [cell for cell in filled if len(cell.strip()) > 1 and unit_in(cell)]
    if (
        not named
        or len(units) > len(headings)
        or len(named) < len(filled) / 2
        or any(len(cell) > 12 or any(map(str.isdigit, cell)) for cell in filled)
        or is_comment(units)
    ):
        return grid
    joined = [
        f"{heading} ({unit.strip('()[] ')})" if unit in filled else heading
        for heading, unit in zip_longest(headings, units, fillvalue="")
    ]
    return replace(
        grid, rows=[*grid.rows[: header_row - 1], joined, (), *grid.rows[header_row + 1 :]]
    )


def _with_unit_from_above(grid: CellGrid, header_row: int) -> CellGrid:
    """As where "Width (GHz)" stands over both "min" and "max"."""
    above, headings = grid.rows[max(0, header_row - 2)], list(grid.rows[header_row - 1])
    meanings = enumerate(map(header.meaning_of, headings[:200]))
    bounds = [at for at, (role, _, unit) in meanings if role in (Role.A, Role.B) and not unit]
    over = above[bounds[0]] if header_row > 1 and bounds and bounds[0] < len(above) else ""
    if is_comment(above) or begins_with_key(above) or not header.meaning_of(over).unit:
        return grid
    for at in bounds:
        headings[at] = f"{headings[at]} {over}"
    rows = [*grid.rows[: header_row - 1], headings, *grid.rows[header_row:]]
    rows[header_row - 2] = ["" if cell == over else cell for cell in above]
    return replace(grid, rows=rows)


class Matrix(NamedTuple):
    """`rows` go by their number in the file, and `order` has the column of each row's node.

    `others` are the titles and statements around it.
    """

    labels: list[str] | None
    rows: dict[int, Row]
    order: list[int]
    others: list[Row]


def find_matrix(grid: CellGrid) -> Matrix | None:
    """A square of numbers, with the nodes along its top, its side, both or neither."""
    filled = ((n, row) for n, row in enumerate(grid.rows, 1) if any(row) and not is_comment(row))
    body, found = list(islice(filled, _MOST_ROWS)), header.find_header(grid.rows)
    has_header = bool(found and found.has_endpoints)
    if len(body) == _MOST_ROWS or (has_header and len(body) < 4):
        return None
    for at, (number, top) in enumerate(body[:20]):
        cells = _trimmed(top)
        if cells and (TOTAL.fullmatch(cells[-1]) or header.is_remark(cells[-1])):
            cells.pop()
        for corner, labels in ((cells[:1], cells[1:]), ([], cells)):
            side = dict(body[at + 1 : at + 1 + len(labels)])
            names = [text_of(row[0]) for row in side.values()]
            if _are_labels(corner, labels, names):
                column = {folded(label): across for across, label in enumerate(labels, 1)}
                order = [column[folded(name)] for name in names]
                others = [
                    row for row in _others(grid, {number, *side}) if not TOTAL.fullmatch(row[0])
                ]
                return Matrix(names, side, order, [corner, *others])
    return None if has_header else _bare_matrix(grid, body)


def _bare_matrix(grid: CellGrid, body: list[tuple[int, Row]]) -> Matrix | None:
    rows = {
        n: row
        for n, row in body
        if len(row) > 2 and all(map(_is_entry, row[1:])) and (_is_entry(row[0]) or any(row[1:]))
    }
    top = next(iter(rows), 0)
    if rows and _trimmed(rows[top]) in [counted_from(first, len(rows) - 1) for first in (0, 1)]:
        del rows[top]
    else:
        top = max((number for number, _ in body if number < top), default=0)
    count, has_side = len(rows), not any(_is_entry(row[0]) for row in rows.values())
    labels = (
        [text_of(row[0]) for row in rows.values()]
        if has_side
        else _trimmed(grid.rows[top - 1] if top else ())
    )
    is_labelled = len(set(labels)) == len(labels) == count and (
        has_side or not header.find_header([labels]) or max(map(len, labels)) == 1
    )
    width, order = count + has_side, list(range(has_side, count + has_side))
    if count < 3 or not all(len(_trimmed(row)) <= width <= len(row) for row in rows.values()):
        return None
    if count < _SURELY_A_MATRIX and any(map(_entry, rows.values(), order)):
        return None
    others = _others(grid, {*rows, top} if is_labelled and not has_side else set(rows))
    return Matrix(labels if is_labelled else None, rows, order, others)


def _trimmed(row: Row) -> list[str]:
    cells = list(map(text_of, row))
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _are_labels(corner: list[str], top: list[str], side: list[str]) -> bool:
    """In any symmetric matrix the top is like the side, so numbers must also count the nodes."""
    keys = list(map(folded, top))
    if not 2 <= len(set(keys)) == len(side) == len(top) or set(keys) != set(map(folded, side)):
        return False
    if not any(map(_is_entry, top)):
        return True
    counts = list(map(folded, side)) in [counted_from(first, len(top)) for first in (0, 1)]
    return counts and len(top) > 2 and (len(top) > 3 or not any(map(is_number, corner)))


def _others(grid: CellGrid, taken: set[int]) -> list[Row]:
    """Lines that only count the nodes are left out."""
    rows = (row for number, row in enumerate(grid.rows, 1) if number not in taken)
    return [row for row in rows if len(_trimmed(row)) > 2 or not all(map(_is_entry, row))]


def _is_entry(cell: str) -> bool:
    if cell.isdigit():
        return True
    text = text_of(cell)
    return is_number(split_unit(text)[0]) or is_nothing(text) or text.lower() in _NO_LINK


def _entry(row: Row, at: int) -> str:
    """The cell, or nothing if it says that these two nodes have nothing between them."""
    text = text_of(row[at]) if at < len(row) else ""
    is_zero = text == "0" or (text[:1] == "0" and _size(text) == 0)
    return "" if is_zero or is_nothing(text) or text.lower() in _NO_LINK else row[at]


def _size(cell: str) -> float:
    """Good enough to compare two entries of one matrix."""
    number, unit = split_unit(text_of(cell))
    readings = [*number_readings(number).values(), "nan"]
    return float(readings[0].replace("−", "-")) * (unit.factor if unit else 1)


def as_rows(grid: CellGrid, matrix: Matrix, heading: str, one_way: bool) -> CellGrid:
    """A row for each entry, or if `one_way` for the larger of the two between each pair."""
    rows, numbers = list(matrix.rows.values()), list(matrix.rows)
    count, order = len(rows), matrix.order
    labels = [protected(label) for label in matrix.labels or counted_from(1, count)]
    nodes: Row = ["# node names from 1 =", *labels] if matrix.labels else [f"# nodes = {count}"]
    table: list[Sequence[str]] = [
        *matrix.others,
        ["# The matrix, entry by entry"],
        nodes,
        ["s", "t", heading],
    ]
    header_row, origins, uneven, is_mutual = len(table), {}, [], False
    for s in range(count):
        for t in range(s + 1 if one_way else 0, count):
            there, back = _entry(rows[s], order[t]), _entry(rows[t], order[s]) if one_way else ""
            is_mutual |= bool(there and back)
            if there != back and not (there and back and _size(there) == _size(back)):
                uneven.append(f"{labels[s]}–{labels[t]}")
            is_back = back and not (there and _size(there) >= _size(back))
            if s != t and (there or back):
                table.append([labels[s], labels[t], back if is_back else there])
                at, across = (t, s) if is_back else (s, t)
                origins[len(table)] = numbers[at], order[across] + 1
    warnings = list(grid.warnings)
    if is_mutual:
        larger = f", with the larger of two that differ, as for {listed(uneven, 4)}" * bool(uneven)
        message = f"Each pair of nodes gets one lightpath for both directions{larger}."
        warnings.append(Hint(message, Topic.DIRECTED))
    if (
        not any(_is_entry(row[2]) and _size(row[2]) != 1 for row in table[header_row:])
        and heading == "km"
    ):
        table[header_row - 1 :] = [row[:2] for row in table[header_row - 1 :]]
    return replace(
        grid,
        rows=within_limits(table),
        warnings=tuple(warnings),
        origins=origins,
        header_row=header_row,
        matrix_size=0 if matrix.labels else count,
        traffic="matrix",
    )

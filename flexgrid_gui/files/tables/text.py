"""Splitting text into cells, at whichever separator makes a table of it."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import chain, islice

from flexgrid_gui.files.tables.cells import (
    MAX_CELLS,
    TOO_MANY_CELLS,
    CellGrid,
    is_comment,
    is_number,
    within_limits,
)
from flexgrid_gui.files.tables.choices import Row, Separator
from flexgrid_gui.files.tables.header import find_header
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.limits import MAX_FILE_BYTES

_CHARACTERS = {
    Separator.TAB: "\t",
    Separator.SEMICOLON: ";",
    Separator.COMMA: ",",
    Separator.BAR: "|",
}
# A comma before a space continues the cell, as in the colors "0-2, 7".
_SPACED_CELL = {
    Separator.GAP: re.compile(r'"([^"]*)"(?!\S)|((?:\S| (?=\S))+)'),
    Separator.SPACE: re.compile(r'"([^"]*)"(?!\S)|((?:, (?=\d)|\S)+)'),
}
_LENGTH = re.compile(r"'(?:km|length|distance|dist|weight)': ([\d.]+)")
_SAMPLE_CHARACTERS = 2_000_000
_SAMPLE_ROWS = 1_500
_LONGEST_SPACED_LINE = 1_000_000
# Read after the text. It comes back as a row of its own unless a quote was left open.
_END = "\uffff"


def split_text(text: str, separator: Separator | None = None) -> CellGrid:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    sample = text[:_SAMPLE_CHARACTERS]
    separator = separator or max(Separator, key=lambda candidate: _merit(sample, candidate))
    if separator in _CHARACTERS and text.count(_CHARACTERS[separator]) > MAX_CELLS:
        raise InputError(TOO_MANY_CELLS)
    *rows, last = within_limits(_rows(text, separator))
    if last != [_END]:
        raise InputError(f'Row {len(rows) + 1} opens a quote (") that is never closed')
    return CellGrid(rows, separator)


def _rows(text: str, separator: Separator) -> Iterator[Row]:
    lines = chain(io.StringIO(text.replace("\r\r\n", "\r\n"), newline=""), [_END])
    if separator in _CHARACTERS:
        return csv.reader(lines, delimiter=_CHARACTERS[separator], skipinitialspace=True)
    return (_spaced_cells(line, separator) for line in lines)


def _spaced_cells(line: str, separator: Separator) -> Row:
    if len(line) > _LONGEST_SPACED_LINE:
        return [line]
    # numpy writes its header as "# s t", where the sign is not a column.
    line = re.sub(r"^\s*(#|%|//)\s+", "#", line)
    if line.rstrip().endswith("}"):  # networkx ends a link with its attributes.
        line = re.sub(r"\{.*", lambda data: "".join(_LENGTH.findall(data[0])[:1]), line)
    return [quoted or bare for quoted, bare in _SPACED_CELL[separator].findall(line)]


def _merit(text: str, separator: Separator) -> tuple[int, ...]:
    """How well the separator does. A header counts most, and then rows that match it."""
    rows = list(islice(_rows(text, separator), _SAMPLE_ROWS))
    header = find_header(rows)
    start = header.row if header else 0
    numbers = [(len(row), sum(map(is_number, row[:20]))) for row in rows[start : start + 30]]
    widths = [width for width, count in numbers if count]
    is_regular = bool(header) and _is_regular(rows[start - 1], widths, separator)
    if header is None or (widths and not header.has_endpoints and not is_regular):
        split = [row for row in rows if len(row) > 1 and not is_comment(row)][:30]
        return 0, 0, sum(sum(map(is_number, row[:20])) for row in split), len(split)
    return (
        1 + header.has_endpoints,
        is_regular,
        header.score[0],
        0,
    )


def _is_regular(headings: Row, widths: list[int], separator: Separator) -> bool:
    """Whether rows of these widths fit the header. People line columns up with tabs or spaces."""
    if separator not in (Separator.TAB, *_SPACED_CELL):
        return True
    if separator is Separator.TAB and all(headings[1:]) and max(widths, default=0) <= len(headings):
        return True  # Blank cells at the end of a row may be left out.
    return widths.count(len(headings)) > 0.7 * len(widths)

"""A grid of cells, whatever it came from, and the text or the number that a cell holds."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from flexgrid_gui.files.source import TOO_MANY_LIGHTPATHS
from flexgrid_gui.files.tables.choices import Row, Separator
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.limits import MAX_LIGHTPATHS, MAX_LINKS, MAX_NODES

MAX_ROWS = 1_048_576
MAX_CELLS = 5_000_000
# Room for titles, notes, nodes, links and reserved colors, beside the lightpaths.
_OTHER_ROWS = 5_000 + MAX_NODES + 2 * MAX_LINKS

TOO_MANY_CELLS = f"The table has more cells than the limit of {MAX_CELLS:,}"
TOTAL = re.compile(r"(grand )?(totals?|sum|summe|gesamt|average|mean|count|σ)\b", re.IGNORECASE)
SPREADSHEET_ERROR = re.compile(r"#(N/A|NV|[A-ZÄÖÜ/0]{3,12}[!?])|Err:\d+")

# "#1" is a name.
_COMMENT = re.compile(r"#(?!\d)|//|% ")
_INVISIBLE = "\0\ufeff\u200b\u200e\u200f"
_FRAGILE = re.compile(
    rf"""'*[#\s{_INVISIBLE}]|'*(//|% )|'+[-=+@]|="\d+"\Z|.*[\s{_INVISIBLE}]\Z""", re.DOTALL
)
_CURRENCY = re.compile(r"^([-+−]?)[$€£¥]\s?|\s?[$€£¥]$")
_SPELLINGS = {
    mark: re.compile(
        rf"[-+−]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{group}'’\s]\d{{3}})+|[1-9]\d?(,\d\d)+,\d{{3}}(?=\.|$))"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


class StoredNumber(str):
    """The text of a number that a workbook stores as a number, so that its point is no riddle."""

    __slots__ = ()


@dataclass(frozen=True)
class CellGrid:
    """`sideways` says that the file has a lightpath to a column, and was turned for reading.

    `traffic` is "matrix" or "network" if the rows were made from one. They then have a known
    `header_row`, and `origins` has the row and column that each came from. `matrix_size` counts
    the nodes of a matrix with no labels.
    """

    rows: Sequence[Row]
    separator: Separator | None = None
    sheet: str | None = None
    warnings: tuple[str, ...] = ()
    sideways: bool = False
    is_hidden: bool = False
    traffic: str = ""
    header_row: int = 0
    origins: Mapping[int, tuple[int, int]] = field(default_factory=dict)
    matrix_size: int = 0


def within_limits(rows: Iterable[Row]) -> list[Row]:
    """All the rows, or a refusal as soon as there are too many."""
    kept: list[Row] = []
    filled = cells = 0
    for row in rows:
        kept.append(row)
        filled += any(row)
        cells += len(row)
        if filled > MAX_LIGHTPATHS + _OTHER_ROWS:
            raise InputError(TOO_MANY_LIGHTPATHS)
        if len(kept) > MAX_ROWS:
            raise InputError(f"The table has more rows than the limit of {MAX_ROWS:,}")
        if cells > MAX_CELLS:
            raise InputError(TOO_MANY_CELLS)
    return kept


def protected(text: str, from_formulas: bool = True) -> str:
    """The text, behind an apostrophe if it would be trimmed or taken for a comment or formula."""
    formula = from_formulas and text.startswith(("=", "+", "-", "@"))
    return f"'{text}" if formula or _FRAGILE.match(text) else text


def text_of(cell: str) -> str:
    """What a cell says: the inverse of `protected`, and otherwise the cell without padding."""
    if cell.isalnum() or not cell:
        return cell
    if cell.startswith("'") and protected(cell[1:]) == cell:
        return cell[1:]
    text = cell.strip().strip(_INVISIBLE).strip()
    # Some programs write ="007" to keep a spreadsheet from dropping the zeros.
    return text[2:-1] if text[:2] == '="' and text[2:-1].isdigit() and text[-1] == '"' else text


def is_comment(row: Row) -> bool:
    first = row[0] if row and row[0].isalnum() else next(filter(None, map(str.strip, row)), "")
    return bool(_COMMENT.match(first)) and not SPREADSHEET_ERROR.fullmatch(first)


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column that counts from 1."""
    before, last = divmod(column - 1, 26)
    return (column_letters(before) if before else "") + chr(ord("A") + last)


def number_readings(cell: str) -> dict[str, str]:
    """For each decimal mark under which the cell is a number, that number in plain digits.

    People type 2,5 and 2.5, 1 200 and 1.200,50, with or without a currency.
    """
    text = _CURRENCY.sub(r"\1", text_of(cell)).removeprefix("'")
    if len(text) > 400:
        return {}
    return {
        mark: re.sub(rf"[^-+−\deE{mark}]", "", text).replace(",", ".")
        for mark, spelling in _SPELLINGS.items()
        if spelling.fullmatch(text)
    }


def is_number(cell: str) -> bool:
    return cell.isdigit() or bool(number_readings(cell))


def is_plain_number(cell: str) -> bool:
    return cell.isdigit() or isinstance(cell, StoredNumber)


def evident_mark(cells: Iterable[str], separator: Separator | None) -> dict[str, str]:
    """For each sign that the table settles, the decimal mark of a number such as 1,200 or 1.200.

    A number that can be read in only one way shows the mark for all. Failing that, a point is a
    decimal point, except where a spreadsheet with decimal commas may have written the table.
    """
    marks: set[str] = set()
    doubtful = []
    for cell in cells:
        if ("." in cell or "," in cell) and not isinstance(cell, StoredNumber):
            found = number_readings(cell)
            if len(found) == 1:
                marks |= found.keys()
            elif found and "." in cell:
                doubtful.append(found["."])
    if len(marks) == 1:
        return {sign: mark for mark in marks for sign in ".,"}
    round_thousands = separator is Separator.TAB and all(text[-1] == "0" for text in doubtful)
    return {} if marks or separator is Separator.SEMICOLON or round_thousands else {".": "."}

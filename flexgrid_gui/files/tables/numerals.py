"""Numbers as people type them: 2,5 and 2.5, 1 200 and 1.200,50, with or without a currency."""

import re
from collections.abc import Iterable

from flexgrid_gui.files.tables.cells import StoredNumber, text_of
from flexgrid_gui.files.tables.choices import Separator

_CURRENCY = re.compile(r"^([-+−]?)[$€£¥]\s?|\s?[$€£¥]$")
_SPELLINGS = {
    mark: re.compile(
        rf"[-+−]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{group}'’\s]\d{{3}})+|[1-9]\d?(,\d\d)+,\d{{3}}(?=\.|$))"
        rf"([{mark}]\d*)?([eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}


def readings(cell: str) -> dict[str, str]:
    """For each decimal mark under which the cell is a number, that number in plain digits."""
    text = _CURRENCY.sub(r"\1", text_of(cell)).removeprefix("'")
    if len(text) > 400:
        return {}
    return {
        mark: re.sub(rf"[^-+−\deE{mark}]", "", text).replace(",", ".")
        for mark, spelling in _SPELLINGS.items()
        if spelling.fullmatch(text)
    }


def is_number(cell: str) -> bool:
    return cell.isdigit() or bool(readings(cell))


def is_plain(cell: str) -> bool:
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
            found = readings(cell)
            if len(found) == 1:
                marks |= found.keys()
            elif found and "." in cell:
                doubtful.append(found["."])
    if len(marks) == 1:
        return {sign: mark for mark in marks for sign in ".,"}
    round_thousands = separator is Separator.TAB and all(text[-1] == "0" for text in doubtful)
    return {} if marks or separator is Separator.SEMICOLON or round_thousands else {".": "."}

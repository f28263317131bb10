"""Cells from an xlsx workbook, and into one."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from datetime import date, time
from decimal import Decimal
from typing import Any

from flexgrid_gui.files.source import FILE_LIMIT
from flexgrid_gui.files.tables.cells import Grid, StoredNumber, within_limits
from flexgrid_gui.files.tables.choices import Row
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_FILE_BYTES
from flexgrid_gui.model.numbers import exact_text

Value = str | int | Decimal

# A spreadsheet keeps this many digits of a number, and this many characters of a text.
_DIGITS = 15
_LONGEST_TEXT = 32_767

_FORMULA_WITHOUT_VALUE = re.compile(rb"</f>(<v ?/>|<v></v>)?</c>")
# XML cannot hold some characters, so xlsx spells them _x000D_.
_NEEDS_SPELLING = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-F]{4}_)")
_SPELLED = re.compile(r"_x((?!D[89A-F])[0-9A-F]{4})_")


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old Excel file (xls), or one with a password. Save it as xlsx or CSV"
        )
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes) -> list[Grid]:
    """Every visible sheet that has something in it."""
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles, which are not read.
            return _sheets(data, _has_formulas_without_values(data))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets whatever a damaged file causes pass through.
        cause = str(error.__cause__ or error).partition("\n")[0]
        raise InputError(f"The workbook is damaged: {quoted(cause, 100)}") from None


def _has_formulas_without_values(data: bytes) -> bool:
    """Look the archive over, and refuse it if it is too large or not a workbook."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_FILE_BYTES:
            raise InputError(f"Unpacked, the workbook is larger than {FILE_LIMIT}")
        if not any(part.filename.startswith("xl/") for part in parts):
            raise InputError("This is not an xlsx workbook. Save the table as xlsx or CSV")
        return any(_FORMULA_WITHOUT_VALUE.search(part) for part in list(_unpacked(archive)))


def _unpacked(archive: zipfile.ZipFile) -> Iterator[bytes]:
    """Each part. Reading one byte past its stated size exposes a part that understates it."""
    for part in archive.infolist():
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise InputError("The workbook is packed in a way that xlsx does not allow")
        probe = copy(part)
        probe.file_size += 1
        with archive.open(probe) as file:
            content = file.read(probe.file_size)
        if len(content) != part.file_size:
            raise InputError("The workbook is damaged: a part is not the size that it states")
        yield content


def _sheets(data: bytes, with_formulas: bool) -> list[Grid]:
    from openpyxl import load_workbook

    def opened(values: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)

    formulas = opened(values=False) if with_formulas else None
    grids = []
    for sheet in opened(values=True).worksheets:
        if sheet.sheet_state == "visible":
            rows = within_limits(_rows(sheet, formulas[sheet.title] if formulas else None))
            if any(map(any, rows)):
                grids.append(Grid(rows, sheet=sheet.title))
    return grids


def _rows(sheet: Any, formulas: Any) -> Iterator[Row]:
    """A formula that was never calculated shows as itself, so that it is not taken for a blank."""
    sheet.reset_dimensions()  # Some programs state the wrong ones.
    if formulas is None:
        yield from (list(map(_text, row)) for row in sheet.values)
        return
    formulas.reset_dimensions()
    for cells, sources in zip(sheet.rows, formulas.values, strict=True):
        yield [
            _text(source if cell.value is None and cell.data_type != "str" else cell.value)
            for cell, source in zip(cells, sources, strict=True)
        ]


def _text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, str):
        return _SPELLED.sub(lambda match: chr(int(match[1], 16)), value)
    if isinstance(value, float):
        return StoredNumber(f"{value:.{_DIGITS}g}")
    if isinstance(value, date | time):
        return value.isoformat().removesuffix("T00:00:00")
    return str(value)


def workbook_bytes(above: Sequence[Sequence[Value]], table: Sequence[Sequence[Value]]) -> bytes:
    """One sheet: the rows above, then the table, whose first row is its header."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    # Spelled first, so that a refusal leaves no half-written sheet behind.
    rows = [list(_stored(row)) for row in (*above, *table)]
    book = Workbook(write_only=True)
    sheet = book.create_sheet("Lightpaths")
    for letter in "AG":
        sheet.column_dimensions[letter].width = 18

    def text_cell(text: str, bold: bool) -> Any:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"  # Never a formula, and still text after the user edits it.
        cell.number_format = "@"
        if bold:
            cell.font = Font(bold=True)
        return cell

    for index, row in enumerate(rows):
        sheet.append([text_cell(v, index == len(above)) if isinstance(v, str) else v for v in row])
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _stored(row: Iterable[Value]) -> Iterator[Value]:
    for value in row:
        if isinstance(value, str):
            text = _NEEDS_SPELLING.sub(lambda match: f"_x{ord(match[0]):04X}_", value)
            if len(text) > _LONGEST_TEXT:
                raise InputError(
                    f"{quoted(value)} is longer than the {_LONGEST_TEXT:,} characters"
                    " that a cell of a workbook holds"
                )
            yield text
        elif Decimal(f"{float(value):.{_DIGITS}g}") == value:
            yield value
        else:
            yield exact_text(value)

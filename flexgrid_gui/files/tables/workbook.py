"""Cells from an xlsx workbook, and into one."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from datetime import date, time
from decimal import Decimal
from functools import cache
from typing import Any

from flexgrid_gui.files.source import FILE_LIMIT
from flexgrid_gui.files.tables.cells import (
    MAX_CELLS,
    TOO_MANY_CELLS,
    CellGrid,
    StoredNumber,
    column_letters,
    is_number,
    within_limits,
)
from flexgrid_gui.files.tables.choices import Row
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_FILE_BYTES
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.phrases import listed

Value = str | int | Decimal

# A spreadsheet keeps this many digits of a number, and this many characters of a text.
_DIGITS = 15
_LONGEST_TEXT = 32_767

_FORMULA_RESULT = re.compile(rb"(?:</f>|<f [^<>]{0,200}/>)\s*(?:<v>([^<]{0,2})|<v ?/>|</c>)")
_RECALCULATE = re.compile(rb'fullCalcOnLoad="(?:1|true)"')
_MERGED = re.compile(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"')
_HIDDEN = re.compile(rb'<(?:row|col) [^<>]{0,300}hidden="(?:1|true)"[^<>]{0,300}>')
# XML cannot hold some characters, so xlsx spells them _x000D_.
_NEEDS_SPELLING = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-F]{4}_)")
_SPELLED = re.compile(r"_x((?!D[89A-F])[0-9A-F]{4})_")


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            "This is an old Excel file (xls), or one with a password. Save it as xlsx or CSV"
        )
    return data.startswith(b"PK\x03\x04")


def read_sheets(data: bytes) -> list[CellGrid]:
    """Every sheet that has something in it."""
    try:
        with warnings.catch_warnings(action="ignore"):  # About styles, which are not read.
            return _sheets(data, _parts(data))
    except InputError:
        raise
    except Exception as error:  # openpyxl lets whatever a damaged file causes pass through.
        cause = str(error.__cause__ or error).partition("\n")[0]
        raise InputError(f"The workbook is damaged: {quoted(cause, 100)}") from None


def _parts(data: bytes) -> dict[str, bytes]:
    """The archive's content, unless it is too large or not a workbook."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = archive.infolist()
        if sum(part.file_size for part in parts) > MAX_FILE_BYTES:
            raise InputError(f"Unpacked, the workbook is larger than {FILE_LIMIT}")
        if not any(part.filename.startswith("xl/") for part in parts):
            raise InputError("This is not an xlsx workbook. Save the table as xlsx or CSV")
        return dict(zip(archive.namelist(), _unpacked(archive), strict=True))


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


def _sheets(data: bytes, parts: dict[str, bytes]) -> list[CellGrid]:
    from openpyxl import load_workbook

    @cache
    def opened(values: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)

    # A program that cannot calculate saves 0 for every formula, and asks that they be calculated.
    results = {value for part in parts.values() for value in _FORMULA_RESULT.findall(part)}
    is_stale = results <= {b"", b"0"} and bool(
        _RECALCULATE.search(parts.get("xl/workbook.xml", b""))
    )
    grids = []
    for sheet in opened(values=True).worksheets:
        xml = parts.get(sheet._worksheet_path, b"")
        has_gaps = b"" in results or (is_stale and results)
        formulas = opened(values=False)[sheet.title] if has_gaps else None
        rows = [list(row) for row in within_limits(_rows(sheet, formulas, is_stale))]
        if any(map(any, rows)):
            _fill_merged(rows, xml)
            is_hidden = sheet.sheet_state != "visible"
            grids.append(CellGrid(rows, None, sheet.title, _hidden(rows, xml), is_hidden=is_hidden))
    return grids


def _rows(sheet: Any, formulas: Any, is_stale: bool) -> Iterator[Row]:
    """A formula that was never calculated shows as itself, so that it is not taken for a value."""
    sheet.reset_dimensions()  # Some programs state the wrong ones.
    if formulas is None:
        yield from (list(map(_text, row)) for row in sheet.values)
        return
    formulas.reset_dimensions()
    for cells, sources in zip(sheet.rows, formulas.rows, strict=True):
        yield [
            _formula(source.value)
            if source.data_type == "f"
            and (is_stale or cell.value is None)
            and cell.data_type != "str"
            else _text(cell.value)
            for cell, source in zip(cells, sources, strict=True)
        ]


def _formula(value: object) -> str:
    """That of an array or of a data table is an object."""
    return (
        value
        if isinstance(value, str)
        else f"={str(getattr(value, 'text', None) or 'TABLE()').lstrip('=')}"
    )


def _fill_merged(rows: list[list[str]], xml: bytes) -> None:
    """A merged cell holds for each of its rows. Only a number also holds for each column."""
    from openpyxl.utils.cell import range_boundaries

    filled = 0
    for area in _MERGED.findall(xml):
        left, top, right, bottom = (int(edge or 1) for edge in range_boundaries(area.decode()))
        if top <= len(rows) and left <= len(rows[top - 1]):
            value = rows[top - 1][left - 1]
            right = right if is_number(value) else left
            for row in rows[top - 1 : bottom]:
                if (filled := filled + right) > MAX_CELLS:
                    raise InputError(TOO_MANY_CELLS)
                if value and (any(row) or is_number(value)):
                    row += [""] * (right - len(row))
                    row[left - 1 : right] = [value] * (right - left + 1)


def _hidden(rows: list[list[str]], xml: bytes) -> tuple[str, ...]:
    """What a filter hides is read all the same, and the user may not know that it is there."""
    hidden: dict[str, list[str]] = {"rows": [], "columns": []}
    for tag in _HIDDEN.findall(xml):
        place = {key: int(number) for key, number in re.findall(rb' (r|min|max)="(\d{1,9})"', tag)}
        if 0 < place.get(b"r", 0) <= len(rows) and any(rows[place[b"r"] - 1]):
            hidden["rows"].append(str(place[b"r"]))
        elif b"min" in place and len(hidden["columns"]) < 50:
            across = range(place[b"min"], min(place.get(b"max", 0), place[b"min"] + 50) + 1)
            used = [at for at in across if any(any(row[at - 1 : at]) for row in rows[:200])]
            hidden["columns"] += map(column_letters, used)
    return tuple(
        f"Hidden, and read all the same: {what if len(places) > 1 else what[:-1]} {listed(places)}"
        for what, places in hidden.items()
        if places
    )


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


def workbook_bytes(
    above: Sequence[Sequence[Value]],
    table: Sequence[Sequence[Value]],
    title: str = "Lightpaths",
    wide: str = "AG",
) -> bytes:
    """One sheet: the rows above, then the table, whose first row is its header."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font

    # Spelled first, so that a refusal leaves no half-written sheet behind.
    rows = [list(_stored(row)) for row in (*above, *table)]
    book = Workbook(write_only=True)
    sheet = book.create_sheet(title)
    for letter in wide:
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

"""Measured blocking as a table, with a row for each run."""

from collections.abc import Sequence
from dataclasses import asdict
from decimal import Decimal
from io import BytesIO
from pathlib import Path

from flexgrid_gui.algorithms.traffic.measuring import Blocking
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.exact_json import json_text
from flexgrid_gui.files.source import FilePath
from flexgrid_gui.model.errors import InputError

TABLE_FORMATS = {".csv": "CSV", ".tsv": "TSV", ".xlsx": "Excel", ".json": "JSON"}


def blocking_fields(result: Blocking) -> dict[str, object]:
    """A whole load has no decimal point."""
    fields = asdict(result).items()
    return {k: Decimal(repr(v)).normalize() if isinstance(v, float) else v for k, v in fields}


def table_suffix(path: FilePath) -> str:
    if (suffix := Path(path).suffix.lower()) not in TABLE_FORMATS:
        raise InputError(f"{path}: a table's name must end in {', '.join(TABLE_FORMATS)}")
    return suffix


def write_blocking(results: Sequence[Blocking], path: FilePath) -> None:
    write_atomically(path, blocking_table(results, table_suffix(path)))


def blocking_table(results: Sequence[Blocking], suffix: str) -> bytes:
    if suffix == ".json":
        objects = ",\n".join(f"  {json_text(blocking_fields(result))}" for result in results)
        return f"[\n{objects}\n]\n".encode()
    rows = [blocking_fields(result) | result.causes for result in results]
    header = [key for key in rows[0] if key != "causes"]
    table: list[Sequence[object]] = [header, *([row[key] for key in header] for row in rows)]
    if suffix == ".xlsx":
        from openpyxl import Workbook

        book, file = Workbook(write_only=True), BytesIO()
        sheet = book.create_sheet("Blocking")
        for row in table:
            sheet.append(row)
        book.save(file)
        return file.getvalue()
    # No cell needs quotes: all are numbers or fixed words.
    cells = ([cell if isinstance(cell, str) else json_text(cell) for cell in row] for row in table)
    return "".join(("," if suffix == ".csv" else "\t").join(row) + "\n" for row in cells).encode()

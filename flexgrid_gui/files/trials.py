"""An experiment as a tidy table, with a row for each run."""

import csv
import io
from collections.abc import Iterable, Sequence
from dataclasses import fields
from decimal import Decimal

from flexgrid_gui.algorithms.analysis.experiment import Trial
from flexgrid_gui.files.tables.cells import protected
from flexgrid_gui.model.numbers import exact_text

TRIAL_FORMATS = {".csv": "CSV", ".tsv": "TSV", ".xlsx": "Excel"}
_COLUMNS = [field.name for field in fields(Trial)]

Cell = str | int | Decimal


def trials_table(trials: Sequence[Trial], suffix: str) -> bytes:
    rows: list[Sequence[Cell]] = [_COLUMNS]
    rows += ([_cell(getattr(trial, key)) for key in _COLUMNS] for trial in trials)
    if suffix == ".xlsx":
        from flexgrid_gui.files.tables.workbook import workbook_bytes

        return workbook_bytes([], rows, "Runs", wide="ADE")
    return delimited(rows, "," if suffix == ".csv" else "\t").encode()


def delimited(rows: Iterable[Iterable[Cell]], delimiter: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter, lineterminator="\n").writerows(
        [protected(cell) if isinstance(cell, str) else exact_text(cell) for cell in row]
        for row in rows
    )
    return text.getvalue()


def _cell(value: Cell | float | None) -> Cell:
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"  # As pandas, R and spreadsheets read it.
    if isinstance(value, float):
        return Decimal(f"{value:.6f}")
    if isinstance(value, str):
        # A file's name may hold a line break, or bytes that are no text.
        return " ".join(value.splitlines()).encode(errors="replace").decode()
    return "" if value is None else value

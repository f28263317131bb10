"""The table's columns: what a cell shows, and what typing into cells does to the document."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from flexgrid_gui.model import edits
from flexgrid_gui.model.coloring import parse_runs, runs_text, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.numbers import exact_text, short_text


class Column(NamedTuple):
    field: str
    heading: str
    meaning: str
    share: float


COLUMNS = (
    Column("name", "Name", "The lightpath's name", 2.0),
    Column("s", "s\nfrom", "s: the node where it starts", 1),
    Column("t", "t\nto", "t: the node where it ends", 1),
    Column("a", "a\nmin", "a: the fewest colors that it must get", 1),
    Column("b", "b\nmax", "b: the most colors that it may get", 1),
    Column("w", "w\neach", "w: its profit for each color", 1.15),
    Column("colors", "Colors", "The colors that it holds. Type them like 0-2, 7", 2.0),
    Column("profit", "Profit", "colors × w", 1.4),
)


def cell_value(document: Document, index: int, field: str) -> str | int | Decimal:
    """What the column sorts by."""
    path = document.instance.lightpaths[index]
    runs = document.coloring[index] if document.coloring else ()
    if field == "colors":
        return runs[0][0] if runs else Decimal("Infinity")
    value: str | int | Decimal = (
        path.profit(width(runs)) if field == "profit" else getattr(path, field)
    )
    return value


def cell_text(document: Document, index: int, field: str, exact: bool) -> str:
    """Exact text is for editing and copying, and reads back to the same value."""
    if field in ("colors", "profit") and document.coloring is None:
        return ""
    if field == "colors" and document.coloring:
        return runs_text(document.coloring[index], "-" if exact else "–")
    value = cell_value(document, index, field)
    if isinstance(value, str):
        return value
    return exact_text(value) if exact else short_text(value)


def with_typed(document: Document, typed: Mapping[int, Mapping[str, str]]) -> Document:
    """The document with these texts in these lightpaths' cells. Raises InputError for a bad one."""
    instance, paths, colors = document.instance, {}, {}
    for index, cells in typed.items():
        path = instance.lightpaths[index]
        try:
            fields = {f: text for f, text in cells.items() if f not in ("colors", "profit")}
            paths[index] = edits.with_fields(instance, path, fields)
            if "colors" in cells and (document.coloring or cells["colors"].strip()):
                colors[index] = parse_runs(cells["colors"])
        except InputError as error:
            named = str(error).startswith("Lightpath")
            raise InputError(
                error if named else f"Lightpath {quoted(path.name)}: {error}"
            ) from None
    document = edits.replace_lightpaths(document, paths)
    return edits.assign(document, colors) if colors else document

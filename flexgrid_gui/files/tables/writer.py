"""A document as a table that reads back the same."""

import csv
import io
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from flexgrid_gui.files.tables.cells import protected
from flexgrid_gui.files.tables.nodes import names_identify
from flexgrid_gui.files.tables.workbook import Value, workbook_bytes
from flexgrid_gui.model.coloring import runs_text, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import exact_text

Rows = list[list[Value]]

_NAMES_PER_ROW = 100


def csv_text(document: Document) -> str:
    return _delimited(_settings(document, protected) + _table(document, protected), ",")


def tsv_text(document: Document, with_settings: bool = True) -> str:
    """Without the settings (W, model, nodes…) it is a bare table, for pasting among other cells."""
    above = _settings(document, protected) if with_settings else []
    return _delimited(above + _table(document, protected), "\t")


def xlsx_bytes(document: Document) -> bytes:
    def as_text(text: str) -> str:
        return protected(text, from_formulas=False)

    return workbook_bytes(_settings(document, as_text), _table(document, as_text))


def minimalloc_text(document: Document) -> str:
    """minimalloc's columns. It takes W on its command line, and has no profits."""
    instance = document.instance
    coordinates = _coordinates(instance)
    rows: Rows = [["id", "lower", "upper", "size", *(["offset"] if document.coloring else [])]]
    for index, path in enumerate(instance.lightpaths):
        if path.a != path.b:
            raise InputError(
                f"minimalloc takes fixed widths only, but lightpath {quoted(path.name)}"
                f" has a = {path.a} and b = {path.b}"
            )
        rows.append([protected(path.name), *(coordinates[v - 1] for v in (path.s, path.t)), path.a])
        if document.coloring:
            runs = document.coloring[index]
            if len(runs) > 1 or width(runs) != path.a:
                raise InputError(
                    f"minimalloc takes one run of {path.a} colors for lightpath"
                    f" {quoted(path.name)}, but it holds {runs_text(runs[:8])}"
                )
            rows[-1].append(runs[0][0] if runs else 0)
    return _delimited(rows, ",")


def _coordinates(instance: Instance) -> Sequence[int]:
    """The nodes' names if they are rising whole numbers, and otherwise their positions."""
    names = instance.node_names
    if names and all(name.isdecimal() and len(name) < 19 for name in names):
        numbers = list(map(int, names))
        if all(left < right for left, right in pairwise(numbers)):
            return numbers
    return range(1, instance.node_count + 1)


def _settings(document: Document, as_text: Callable[[str], str]) -> Rows:
    instance = document.instance
    texts = {"title": document.title, "notes": document.notes}
    rows: Rows = [[f"# {key} =", as_text(text)] for key, text in texts.items() if text]
    rows += [[f"# W = {instance.W}"], [f"# model = {document.model}"]]
    rows.append([f"# nodes = {instance.node_count}"])
    for start in range(0, len(instance.node_names), _NAMES_PER_ROW):
        names = instance.node_names[start : start + _NAMES_PER_ROW]
        rows.append([f"# node names from {start + 1} =", *map(as_text, names)])
    return rows


def _table(document: Document, as_text: Callable[[str], str]) -> Rows:
    instance = document.instance
    nodes: Sequence[Value] = range(1, instance.node_count + 1)
    if names_identify(instance.node_names):
        nodes = list(map(as_text, instance.node_names))
    rows: Rows = [["name", "s", "t", "a", "b", "w"]]
    rows += [
        [as_text(p.name), nodes[p.s - 1], nodes[p.t - 1], p.a, p.b, p.w]
        for p in instance.lightpaths
    ]
    if document.coloring is not None:
        # With a hyphen, a spreadsheet would turn the run 1-3 into a date; with a dash it does not.
        texts = ["colors", *(as_text(runs_text(runs)) for runs in document.coloring)]
        for row, text in zip(rows, texts, strict=True):
            row.append(text)
    return rows


def _delimited(rows: Iterable[Iterable[Value]], delimiter: str) -> str:
    lines = []
    for row in rows:
        line = io.StringIO()
        # The writer quotes a cell with a line break only if its own line end has that character.
        csv.writer(line, delimiter=delimiter).writerow(
            value if isinstance(value, str) else exact_text(value) for value in row
        )
        lines.append(line.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)

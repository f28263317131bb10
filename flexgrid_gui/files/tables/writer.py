"""A document as a table that reads back the same."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import astuple
from decimal import Decimal
from itertools import pairwise

from flexgrid_gui.files.document import check_pins, needs_version_2
from flexgrid_gui.files.tables.cells import protected
from flexgrid_gui.files.tables.nodes import names_identify
from flexgrid_gui.files.tables.routes import node_test, route_text
from flexgrid_gui.files.tables.workbook import Value, workbook_bytes
from flexgrid_gui.model.coloring import Coloring, runs_text, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.optics import DEFAULT_MODULATIONS
from flexgrid_gui.model.phrases import listed
from flexgrid_gui.model.spectrum import channel

Rows = list[list[Value]]

_NAMES_PER_ROW = 100


def csv_text(document: Document, with_channels: bool = False) -> str:
    """With channels, each block is also given as the ITU's N and M."""
    table = _table(document, protected)
    if with_channels:
        table = [row + more for row, more in zip(table, _channels(document), strict=True)]
    return _delimited(_settings(document, protected) + table + _network(document, protected), ",")


def tsv_text(document: Document, with_settings: bool = True) -> str:
    """Without the settings (W, model, nodes…) it is a bare table, for pasting among other cells."""
    rows = _table(document, protected)
    if with_settings:
        rows = _settings(document, protected) + rows + _network(document, protected)
    return _delimited(rows, "\t")


def xlsx_bytes(document: Document) -> bytes:
    def as_text(text: str) -> str:
        return protected(text, from_formulas=False)

    rows = _table(document, as_text) + _network(document, as_text)
    return workbook_bytes(_settings(document, as_text), rows)


def minimalloc_text(document: Document) -> str:
    """minimalloc's columns. It takes W on its command line, and has no profits."""
    instance = document.instance
    refuse_features(instance, "minimalloc's table")
    coordinates = _coordinates(instance)
    ids = _plain_ids([path.name for path in instance.lightpaths])
    rows: Rows = [["id", "lower", "upper", "size", *(["offset"] if document.coloring else [])]]
    for index, path in enumerate(instance.lightpaths):
        if path.a != path.b:
            raise InputError(
                f"minimalloc takes fixed widths only, but lightpath {quoted(path.name)}"
                f" has a = {path.a} and b = {path.b}"
            )
        rows.append([ids[index], *(coordinates[v - 1] for v in (path.s, path.t)), path.a])
        if document.coloring:
            runs = document.coloring[index]
            if len(runs) > 1 or width(runs) != path.a:
                raise InputError(
                    f"minimalloc takes one run of {path.a} colors for lightpath"
                    f" {quoted(path.name)}, but it holds {runs_text(runs[:8])}"
                )
            rows[-1].append(runs[0][0] if runs else 0)
    return _delimited(rows, ",")


def refuse_features(instance: Instance, format: str) -> None:
    """For a format that knows only the plain line."""
    if instance.features:
        raise InputError(
            f"{format[0].upper()}{format[1:]} cannot hold {listed(sorted(instance.features))}."
            " Save it as a document, CSV or xlsx"
        )


def _plain_ids(names: list[str]) -> list[str]:
    """minimalloc splits a line at every comma, and knows no quotes."""
    ids, taken = [], set(names)
    for name in names:
        plain = " ".join(re.split(r'[,"\r\n]+ ?', name))
        while plain != name and plain in taken:
            plain += "_"
        taken.add(plain)
        ids.append(protected(plain))
    return ids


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
    if needs_version_2(document):
        rows.append([f"# directed = {'yes' if instance.directed else 'no'}"])
        rows += [[f"# guard = {instance.guard}"]] * bool(instance.guard)
        rows += [[f"# links = {'line' if instance.links is None else 'none'}"]] * (
            not instance.links
        )
    rows.append([f"# nodes = {instance.node_count}"])
    for start in range(0, len(instance.node_names), _NAMES_PER_ROW):
        names = instance.node_names[start : start + _NAMES_PER_ROW]
        rows.append([f"# node names from {start + 1} =", *map(as_text, names)])
    return rows


def _nodes(instance: Instance, as_text: Callable[[str], str]) -> Sequence[Value]:
    if names_identify(instance.node_names):
        return list(map(as_text, instance.node_names))
    return range(1, instance.node_count + 1)


def _table(document: Document, as_text: Callable[[str], str]) -> Rows:
    instance, paths, features = (
        document.instance,
        document.instance.lightpaths,
        document.instance.features,
    )
    check_pins(document)
    nodes, is_network = _nodes(instance, as_text), needs_version_2(document)
    ends = [path.ends if is_network else (path.s, path.t) for path in paths]
    columns: dict[str, list[Value]] = {
        "name": [as_text(path.name) for path in paths],
        "s": [nodes[s - 1] for s, _ in ends],
        "t": [nodes[t - 1] for _, t in ends],
    }
    if not (paths and all(path.gbps for path in paths)):
        columns["a"] = ["" if path.gbps else path.a for path in paths]
        columns["b"] = ["" if path.gbps else path.b for path in paths]
    if "gbps" in features:
        columns["gbps"] = [path.gbps or "" for path in paths]
    columns["w"] = [path.w for path in paths]
    if "optional" in features:
        columns["optional"] = ["yes" if path.optional else "no" for path in paths]
    if any(routes := _routes(document) if is_network else []):
        columns["route"] = list(map(protected, routes))
    # Without this column, routes that come with no colors would be read as pinned.
    if "pinned" in features or (any(routes) and document.coloring is None):
        columns["pinned"] = [str(path.pinned or "no") for path in paths]
    if (coloring := _coloring(document)) is not None:
        # With a hyphen, a spreadsheet would turn the run 1-3 into a date; with a dash it does not.
        columns["colors"] = [as_text(runs_text(runs)) for runs in coloring]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def _coloring(document: Document) -> Coloring | None:
    pins = tuple(path.colors or () for path in document.instance.lightpaths)
    return pins if document.coloring is None and any(pins) else document.coloring


def _routes(document: Document) -> list[str]:
    instance = document.instance
    names = instance.node_names if names_identify(instance.node_names) else ()
    is_node, texts = node_test(None, instance.node_names), []
    for index, path in enumerate(instance.lightpaths):
        chosen = None if path.pinned or not document.routing else document.routing[index]
        labels = [
            names[n - 1] if 0 < n <= len(names) else str(n) for n in chosen or path.route or ()
        ]
        texts.append(route_text(labels, is_node) if labels else "")
    return texts


def _channels(document: Document) -> Rows:
    rows: Rows = [["N", "M"]]
    if (coloring := _coloring(document)) is None:
        raise InputError("There is no assignment to give as N and M")
    for path, runs in zip(document.instance.lightpaths, coloring, strict=True):
        if len(runs) > 1:
            raise InputError(
                f"N and M describe one run of colors, but lightpath {quoted(path.name)}"
                f" holds {runs_text(runs[:8])}"
            )
        rows.append(list(astuple(channel(runs[0]))) if runs else ["", ""])
    return rows


def _network(document: Document, as_text: Callable[[str], str]) -> Rows:
    """These go under the table, as there may be thousands."""
    instance = document.instance
    nodes = _nodes(instance, as_text)
    rows: Rows = [
        ["# link =", nodes[s - 1], nodes[t - 1], *([] if km is None else [km])]
        for s, t, km, _ in instance.links or ()
    ]
    for colors, links, _ in instance.reserved:
        ends = [nodes[node - 1] for hop in links or () for node in hop] or ["nowhere"]
        rows.append(
            ["# reserved =", runs_text(colors), *([] if links is None else ["on links", *ends])]
        )
    if instance.modulations != DEFAULT_MODULATIONS:
        rows += [
            ["# modulation =", as_text(name), gbps, colors, *([] if km is None else [km])]
            for name, gbps, colors, km, _ in instance.modulations
        ]
    for node, point in zip(nodes, document.positions or (), strict=False):
        rows.append(["# position =", node, *(Decimal(repr(float(at))) for at in point)])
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

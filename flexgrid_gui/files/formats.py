"""Opening any file by its content, and writing a document in any format.

The readers and writers of other formats are imported on first use, to keep them out of start-up.
"""

import glob
import io
import os
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.document import (
    DOCUMENT_KEYS,
    Loaded,
    document_bytes,
    draft_of,
    warnings_about,
)
from flexgrid_gui.files.draft import Draft
from flexgrid_gui.files.exact_json import parse_json
from flexgrid_gui.files.networks.backbones import backbone_topology, find_backbone, no_such_backbone
from flexgrid_gui.files.networks.topology import SMALL_SPECTRUM, Topology
from flexgrid_gui.files.overrides import settled
from flexgrid_gui.files.source import Decoded, FilePath, decode, read_bytes
from flexgrid_gui.files.tables.cells import CellGrid, StoredNumber, protected
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices, Hint, Reading, TableError, Topic
from flexgrid_gui.files.unsupported_formats import refuse_foreign_json, refuse_foreign_text
from flexgrid_gui.model.conflicts import conflict_count, conflict_graph
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.phrases import counted

DOCUMENT_SUFFIXES = (".json", ".flexgrid")
READABLE_SUFFIXES = (*DOCUMENT_SUFFIXES, ".csv", ".tsv", ".txt", ".xlsx")
NETWORK_SUFFIXES = (".gml", ".graphml", ".xml")

MAX_CONFLICTS = 1_000_000

_JSON_START = re.compile(r"\s*(\{|\[\s*[\[\]{])")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Format(StrEnum):
    JSON = "json"
    CSV = "csv"
    TSV = "tsv"
    XLSX = "xlsx"
    ITU = "itu"
    MINIMALLOC = "minimalloc"
    GRAPHML = "graphml"

    @property
    def suffix(self) -> str:
        return ".csv" if self in (Format.ITU, Format.MINIMALLOC) else f".{self}"

    @property
    def label(self) -> str:
        return {
            Format.JSON: "Flexgrid document",
            Format.CSV: "Table, comma-separated",
            Format.TSV: "Table, tab-separated",
            Format.XLSX: "Excel workbook",
            Format.ITU: "Table with the ITU's N and M",
            Format.MINIMALLOC: "minimalloc table (fixed widths)",
            Format.GRAPHML: "Conflict graph, GraphML",
        }[self]


def open_file(path: FilePath, choices: Choices = NO_CHOICES) -> Loaded:
    """What a file holds, or the backbone of that name. If it needs the user, TableError."""
    if key := backbone_named(path):
        return _with_demands(backbone_topology(key), choices).loaded()
    return open_content(read_bytes(path), choices, Path(path).name)


def expanded(arguments: list[str]) -> list[str]:
    """The files, with those in each folder and those of each wildcard, which Windows leaves to us.

    An argument that yields nothing stays, and is reported when it is opened.
    """
    files: list[str] = []
    for argument in arguments:
        pattern = str(Path(glob.escape(argument), "*")) if _is(Path.is_dir, argument) else None
        if pattern is None and _is(Path.exists, argument):
            files.append(argument)
            continue
        matches = map(Path, sorted(glob.glob(pattern or argument, recursive=True)))  # noqa: PTH207
        found = [
            str(path)
            for path in matches
            if path.is_file()
            and not path.name.startswith("~$")  # Excel's lock on a workbook that is open.
            and (pattern is None or path.suffix.lower() in READABLE_SUFFIXES)
        ]
        files += found or [argument]
    return files


def _is(test: Callable[[Path], bool], argument: str) -> bool:
    try:
        return bool(argument) and test(Path(argument))
    except OSError:
        return False


def open_content(source: bytes | str, choices: Choices = NO_CHOICES, file_name: str = "") -> Loaded:
    """The same as `open_file`, for a file's bytes or the clipboard's text."""
    return examine(source, choices, file_name).loaded()


def open_network(network: FilePath, choices: Choices = NO_CHOICES) -> Topology:
    """The network in a file of any kind, or the backbone of that name. An error names it."""
    from flexgrid_gui.files.tables.workbook import is_workbook

    if key := backbone_named(network):
        return backbone_topology(key)
    if not Path(network).suffix and not os.path.lexists(network):
        raise InputError(f"{no_such_backbone(str(network))}. Nor is there a file of that name")
    try:
        source = read_bytes(network)
        # The choices were made for the demands, whose encoding need not be that of the network.
        is_doubtful = choices.encoding and not is_workbook(source) and decode(source).warnings
        encoding = choices.encoding if is_doubtful else None
        own = Choices(decimal_mark=choices.decimal_mark, encoding=encoding, as_links=True)
        reading = examine(source, own, Path(network).name)
        if reading.topology is None:
            raise TableError(reading)
    except InputError as error:
        marks = {Topic.DECIMAL_MARK: "Choose with --decimal-mark point or --decimal-mark comma."}
        text = (
            error.explained(dict.fromkeys(Topic, "") | marks)
            if isinstance(error, TableError)
            else error
        )
        raise InputError(f"The network {network}: {text}") from None
    topology = reading.topology
    named = [w if isinstance(w, Hint) else f"In {topology.name}: {w}" for w in topology.warnings]
    return replace(topology, warnings=tuple(named))


def backbone_named(path: FilePath) -> str | None:
    """The backbone that this stands for. A file of the same name comes first."""
    return None if Path(path).suffix or os.path.lexists(path) else find_backbone(str(path))


def examine(source: bytes | str, choices: Choices = NO_CHOICES, file_name: str = "") -> Reading:
    """Read a document, a network or a table. Only a table's faults come back and are not raised."""
    from flexgrid_gui.files.networks.reader import network_in_json, network_in_text
    from flexgrid_gui.files.tables.workbook import is_workbook

    name = file_name or "the network"
    if decoded := as_json(source, choices, file_name):
        fields = parse_json(decoded.text)
        if topology := network_in_json(fields, name):
            return _with_demands(topology, choices, decoded)
        refuse_foreign_json(fields, DOCUMENT_KEYS)
        return _document(fields, choices, name, decoded)
    if isinstance(source, bytes) and is_workbook(source):
        return _table(source, choices, file_name)
    decoded = _decoded(source, choices)
    if topology := network_in_text(decoded.text, name):
        return _with_demands(topology, choices, decoded)
    reading = _table(source, choices, file_name)
    if reading.document is None:
        refuse_foreign_text(decoded.text)
    return reading


def _document(fields: Any, choices: Choices, name: str, decoded: Decoded) -> Reading:
    from flexgrid_gui.files.tables.reader import encoding_hints

    network = choices.network
    has_W = choices.W or choices.as_links or (network and network.has_W)
    draft = draft_of(fields, needs_W=choices.needs_W and not has_W)
    if choices.as_links:
        bare = replace(draft, W=draft.W or SMALL_SPECTRUM, lightpaths=(), coloring=None, routes=())
        topology = Topology.of(bare.document(), name, has_W=draft.W is not None)
        return Reading(topology.document, topology=topology)
    loaded = settled(network.carrying(draft, choices.first_node) if network else draft, choices)
    warnings = (
        *encoding_hints(decoded),
        *warnings_about(loaded.document, fields),
        *loaded.warnings,
    )
    return Reading(
        loaded.document, (*(network.warnings if network else ()), *warnings), is_document=True
    )


def _table(source: bytes | str, choices: Choices, file_name: str) -> Reading:
    from flexgrid_gui.files.tables.reader import read_table

    if choices.as_links and (own := _own_network(source, choices, file_name)):
        return Reading(own.document, topology=own)
    reading = read_table(source, choices, file_name)
    return _bare(reading, reading.topology, choices) if reading.topology else reading


def _own_network(source: bytes | str, choices: Choices, file_name: str) -> Topology | None:
    """A table that Flexgrid wrote has its links beneath rows that are lightpaths."""
    from flexgrid_gui.files.tables.reader import read_table

    reading = read_table(source, replace(choices, as_links=False, needs_W=False), file_name)
    if reading.document and any(row[:1] == ["# link ="] for row in reading.cells):
        return Topology.of(reading.document, file_name)
    return None


def _with_demands(topology: Topology, choices: Choices, decoded: Decoded | None = None) -> Reading:
    """A network's own demands are read as a table, so that units, scale and W work alike."""
    from flexgrid_gui.files.tables.reader import encoding_hints, read_grid

    hints = encoding_hints(decoded) if decoded else ()
    topology = replace(topology, warnings=(*hints, *topology.warnings))
    if choices.as_links or not topology.demands:
        return _bare(Reading(None, topology.warnings, topology=topology), topology, choices)
    counts = Counter(demand.name for demand in topology.demands)
    rows = [
        [
            protected(name if name and counts[name] == 1 else f"{s}–{t}" if not name else ""),
            protected(s),
            protected(t),
            StoredNumber(value) if " " not in value else value,
        ]
        for name, s, t, value in topology.demands
    ]
    grid = CellGrid([["name", "s", "t", "demand"], *rows], header_row=1, traffic="network")
    on_it = replace(choices, network=choices.network or topology, as_links=False, decimal_mark=".")
    return replace(read_grid(grid, on_it, ""), topology=topology)


def _bare(reading: Reading, topology: Topology, choices: Choices) -> Reading:
    """A network with no lightpaths is something to look at or to build on, and nothing to solve."""
    if choices.use:
        instance = topology.instance
        raise InputError(
            f"This is a network of {instance.node_count:,} nodes and"
            f" {counted(instance.network.link_count, 'link')}, with no lightpaths. Give a table of"
            " demands as the file, and this one with --network"
        )
    draft = topology.beneath(Draft(None if topology.has_W else SMALL_SPECTRUM))
    return replace(reading, document=settled(draft, choices).document)


def _decoded(source: bytes | str, choices: Choices) -> Decoded:
    if isinstance(source, str):
        return Decoded(source.removeprefix("\ufeff"), "utf-8")
    return decode(source, choices.encoding)


def as_json(source: bytes | str, choices: Choices, file_name: str) -> Decoded | None:
    """The text, if it is meant as JSON. None says that the source is a table."""
    from flexgrid_gui.files.tables.workbook import is_workbook

    if isinstance(source, bytes) and is_workbook(source):
        return None
    decoded = _decoded(source, choices)
    if not decoded.text or decoded.text.isspace():
        raise InputError("It is empty")
    # A document that is broken at its very start still deserves a message about JSON.
    broken = file_name.lower().endswith(DOCUMENT_SUFFIXES) and (
        "{" in decoded.text[:2000] or "\n" not in decoded.text.strip()
    )
    return decoded if broken or _JSON_START.match(decoded.text) else None


def format_for(path: FilePath, name: str | None = None) -> Format:
    """The format with this name, or else the one that the file's ending stands for."""
    if name is not None:
        if name not in tuple(Format):
            raise InputError(f"The format must be one of {', '.join(Format)}, not {quoted(name)}")
        return Format(name)
    by_suffix = {"": Format.JSON, ".flexgrid": Format.JSON, ".txt": Format.TSV}
    by_suffix |= {known.suffix: known for known in Format if known.suffix == f".{known}"}
    suffix = Path(path).suffix.lower()
    if suffix not in by_suffix:
        known = ", ".join(sorted(filter(None, by_suffix)))
        raise InputError(f"No format has the ending {quoted(suffix)}; use one of {known}")
    return by_suffix[suffix]


def write_as(document: Document, path: FilePath, format: str | None = None) -> None:
    """Raises InputError if the format cannot hold the document, and OSError if writing fails."""
    write_atomically(path, encoded(document, format_for(path, format)))


def encoded(document: Document, format: Format) -> bytes:
    from flexgrid_gui.files.tables import writer

    match format:
        case Format.JSON:
            return document_bytes(document)
        # Without a byte-order mark, Excel reads text in the system's old code page.
        case Format.CSV | Format.ITU:
            return writer.csv_text(document, format is Format.ITU).encode("utf-8-sig", "replace")
        case Format.TSV:
            return writer.tsv_text(document).encode("utf-8-sig", "replace")
        case Format.MINIMALLOC:
            return writer.minimalloc_text(document).encode("utf-8", "replace")
        case Format.XLSX:
            return writer.xlsx_bytes(document)
        case Format.GRAPHML:
            return _graphml(document.instance)


def _graphml(instance: Instance) -> bytes:
    import networkx as nx

    from flexgrid_gui.files.tables import writer

    writer.refuse_features(instance, "the conflict graph")
    if (count := conflict_count(instance)) > MAX_CONFLICTS:
        raise InputError(
            f"The conflict graph has {count:,} edges, past the limit of {MAX_CONFLICTS:,}"
        )
    for path in instance.lightpaths:
        if _NOT_IN_XML.search(path.name):
            raise InputError(f"GraphML cannot hold the control character in {path.name[:40]!r}")
    file = io.BytesIO()
    nx.write_graphml_xml(conflict_graph(instance), file)
    return file.getvalue()

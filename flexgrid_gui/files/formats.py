"""Opening any file by its content, and writing a document in any format."""

import io
import re
from dataclasses import replace
from enum import StrEnum
from pathlib import Path

from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.document import Loaded, document_bytes, parse_document
from flexgrid_gui.files.source import Decoded, FilePath, decode, read_bytes
from flexgrid_gui.files.tables import writer
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices
from flexgrid_gui.files.tables.reader import read_table
from flexgrid_gui.files.tables.workbook import is_workbook
from flexgrid_gui.model.conflicts import conflict_count, conflict_graph
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance

DOCUMENT_SUFFIXES = (".json", ".flexgrid")
READABLE_SUFFIXES = (*DOCUMENT_SUFFIXES, ".csv", ".tsv", ".txt", ".xlsx")

MAX_CONFLICTS = 1_000_000

_JSON_START = re.compile(r"\s*(\{|\[\s*[\[\]{])")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


class Format(StrEnum):
    JSON = "json"
    CSV = "csv"
    TSV = "tsv"
    XLSX = "xlsx"
    MINIMALLOC = "minimalloc"
    GRAPHML = "graphml"

    @property
    def suffix(self) -> str:
        return ".csv" if self is Format.MINIMALLOC else f".{self}"

    @property
    def label(self) -> str:
        return {
            Format.JSON: "Flexgrid document",
            Format.CSV: "Table, comma-separated",
            Format.TSV: "Table, tab-separated",
            Format.XLSX: "Excel workbook",
            Format.MINIMALLOC: "minimalloc table (fixed widths)",
            Format.GRAPHML: "Conflict graph, GraphML",
        }[self]


def open_file(path: FilePath, choices: Choices = NO_CHOICES) -> Loaded:
    """The document or the table in a file. A table that needs the user raises TableError."""
    return open_content(read_bytes(path), choices, Path(path).name)


def open_content(source: bytes | str, choices: Choices = NO_CHOICES, file_name: str = "") -> Loaded:
    """The same as `open_file`, for a file's bytes or the clipboard's text."""
    decoded = as_json(source, choices, file_name)
    if decoded is None:
        return read_table(source, choices, file_name).loaded()
    loaded = parse_document(decoded.text, choices.W)
    document = replace(loaded.document, model=choices.model or loaded.document.model)
    return Loaded(document, decoded.warnings + loaded.warnings)


def as_json(source: bytes | str, choices: Choices, file_name: str) -> Decoded | None:
    """The text, if it is meant as JSON. None says that the source is a table."""
    if isinstance(source, str):
        decoded = Decoded(source.removeprefix("\ufeff"), "utf-8")
    elif is_workbook(source):
        return None
    else:
        decoded = decode(source, choices.encoding)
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
    by_suffix |= {known.suffix: known for known in Format if known is not Format.MINIMALLOC}
    suffix = Path(path).suffix.lower()
    if suffix not in by_suffix:
        known = ", ".join(sorted(filter(None, by_suffix)))
        raise InputError(f"No format has the ending {quoted(suffix)}; use one of {known}")
    return by_suffix[suffix]


def write_as(document: Document, path: FilePath, format: str | None = None) -> None:
    """Raises InputError if the format cannot hold the document, and OSError if writing fails."""
    write_atomically(path, encoded(document, format_for(path, format)))


def encoded(document: Document, format: Format) -> bytes:
    match format:
        case Format.JSON:
            return document_bytes(document)
        # Without a byte-order mark, Excel reads text in the system's old code page.
        case Format.CSV:
            return writer.csv_text(document).encode("utf-8-sig", "replace")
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

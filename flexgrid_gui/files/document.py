"""Flexgrid's own format: JSON, one lightpath to a line."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.exact_json import json_text, parse_json
from flexgrid_gui.files.source import TOO_MANY_LIGHTPATHS, FilePath, decode, read_bytes
from flexgrid_gui.model.coloring import Runs, merged, parse_runs, to_run
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.limits import MAX_LIGHTPATHS
from flexgrid_gui.model.network import Extras
from flexgrid_gui.model.numbers import exact_text, to_whole
from flexgrid_gui.model.phrases import listed

VERSION = 1

_DOCUMENT_KEYS = {"format", "version", "title", "notes", "nodes", "W", "model", "lightpaths"}
_LIGHTPATH_KEYS = {"name", "s", "t", "a", "b", "w", "colors"}
_LISTS = (list, tuple)
_MOST_WARNINGS = 20


@dataclass(frozen=True)
class Loaded:
    """A document, and what its reader thinks that the user should know."""

    document: Document
    warnings: tuple[str, ...] = ()


def read_document(path: FilePath) -> Loaded:
    decoded = decode(read_bytes(path))
    loaded = parse_document(decoded.text)
    return Loaded(loaded.document, decoded.warnings + loaded.warnings)


def parse_document(text: str, W: int | None = None) -> Loaded:
    """The document in this text. A given W overrides the one in it."""
    fields = parse_json(text.removeprefix("\ufeff"))
    if not isinstance(fields, dict):
        raise InputError('A document is a JSON object such as {"W": 8, "lightpaths": […]}')
    _check_format(fields)
    if W is None and (W := fields.get("W")) is None:
        raise _missing(fields, "W", "The document has no W (number of colors)")
    entries = lightpath_entries(fields)
    paths = [_lightpath(name, entry) for name, entry in entries.items()]
    coloring = None
    if any(entry.get("colors") is not None for entry in entries.values()):
        coloring = tuple(runs_from(entry.get("colors"), name) for name, entry in entries.items())
    nodes = fields.get("nodes")
    if isinstance(nodes, list):
        nodes = [_text(name, "A node's name") for name in nodes]
    document = Document(
        Instance(W, paths, nodes),
        Model.parse(_optional(fields, "model", Model.CONTIGUOUS)),
        coloring,
        _text(fields.get("title"), "title"),
        _text(fields.get("notes"), "notes"),
        _extras(fields, _DOCUMENT_KEYS),
    )
    return Loaded(document, _unknown_key_warnings(document) + _null_warnings(entries))


def _null_warnings(entries: dict[str, dict[str, Any]]) -> tuple[str, ...]:
    """Other programs write null for a number that they lack, which is not to choose the default."""
    warnings = []
    for key, default in (("a", "0"), ("b", "W"), ("w", "1")):
        if names := [quoted(name) for name, entry in entries.items() if entry.get(key, 0) is None]:
            warnings.append(f"{key} is null, and taken as {default}, for {listed(names)}")
    return tuple(warnings)


def lightpath_entries(fields: dict[str, Any]) -> dict[str, dict[str, Any]]:
    """The object of each lightpath in a document, by its name."""
    entries = _optional(fields, "lightpaths", [])
    if not isinstance(entries, list):
        raise InputError(f"lightpaths must be a list in [ ], not {quoted(entries)}")
    if len(entries) > MAX_LIGHTPATHS:
        raise InputError(TOO_MANY_LIGHTPATHS)
    names = fill_names([_given_name(entry, place) for place, entry in enumerate(entries, 1)])
    by_name = dict(zip(names, entries, strict=True))
    if len(by_name) < len(names):
        raise InputError(
            f"Two lightpaths have the name {quoted(Counter(names).most_common(1)[0][0])}"
        )
    return by_name


def fill_names(names: Sequence[str]) -> list[str]:
    """The names, with P1, P2… by position for the blank ones, skipping any that is taken."""
    taken = set(names)
    filled, number = [], 0
    for position, name in enumerate(names, 1):
        if not name.strip():
            number = max(number + 1, position)
            while (name := f"P{number}") in taken:
                number += 1
        filled.append(name)
    return filled


def runs_from(value: object, name: str) -> Runs:
    """The colors of the named lightpath, from a list of runs or from text such as "0-2, 7"."""
    try:
        if value is None or isinstance(value, str):
            return parse_runs(value or "")
        if isinstance(value, _LISTS):
            runs = [to_run(*run) for run in value if isinstance(run, _LISTS) and len(run) == 2]
            if len(runs) == len(value):
                return merged(runs)
        raise InputError(
            f"colors must be a list of runs such as [[0, 2], [7, 7]], not {quoted(value)}"
        )
    except InputError as error:
        raise InputError(f"Lightpath {quoted(name)}: {error}") from None


def document_text(document: Document) -> str:
    instance = document.instance
    fields = {
        "format": "flexgrid",
        "version": VERSION,
        "title": document.title,
        "notes": document.notes,
        "nodes": instance.nodes,
        "W": instance.W,
        "model": document.model.value,
    }
    lines = [f'"{key}": {json_text(value)}' for key, value in fields.items() if value]
    lines += _extra_pairs(document.extras)
    coloring = document.coloring or [None] * len(instance.lightpaths)
    rows = [_lightpath_text(*pair) for pair in zip(instance.lightpaths, coloring, strict=True)]
    body = "\n    " + ",\n    ".join(rows) + "\n  " if rows else ""
    return "{\n  " + ",\n  ".join([*lines, f'"lightpaths": [{body}]']) + "\n}\n"


def document_bytes(document: Document) -> bytes:
    return document_text(document).encode("utf-8", "replace")


def write_document(document: Document, path: FilePath) -> None:
    write_atomically(path, document_bytes(document))


def _lightpath_text(path: Lightpath, runs: Runs | None) -> str:
    pairs = [
        f'"name": {json_text(path.name)}, "s": {path.s}, "t": {path.t}',
        f'"a": {path.a}, "b": {path.b}, "w": {exact_text(path.w)}',
    ]
    if runs is not None:
        pairs.append(f'"colors": [{", ".join(f"[{first}, {last}]" for first, last in runs)}]')
    return f"{{{', '.join(pairs + _extra_pairs(path.extras))}}}"


def _extra_pairs(extras: Extras) -> list[str]:
    return [f"{json_text(key)}: {value}" for key, value in extras]


def _check_format(fields: dict[str, Any]) -> None:
    if _text(_optional(fields, "format", "flexgrid"), "format").strip().lower() != "flexgrid":
        raise InputError(f'format is {quoted(fields["format"])}, but Flexgrid reads "flexgrid"')
    version = to_whole(_optional(fields, "version", VERSION), "version")
    if version > VERSION:
        raise InputError(
            f"The document has version {version}, newer than version {VERSION}, which this"
            " Flexgrid reads. Update Flexgrid to open it"
        )
    if version < 1:
        raise InputError(f"version is {version}, but versions begin at 1")


def _optional(fields: dict[str, Any], key: str, default: object) -> Any:
    value = fields.get(key)
    return default if value is None else value


def _missing(fields: dict[str, Any], key: str, message: str) -> InputError:
    other = key.swapcase()
    hint = f'; it has "{other}", but the case of a key matters' if other in fields else ""
    return InputError(message + hint)


def _text(value: object, what: str) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    if type(value) is int or (isinstance(value, Decimal) and value.is_finite()):
        return str(value)
    raise InputError(f"{what} must be text in quotes, not {quoted(value)}")


def _given_name(entry: object, position: int) -> str:
    if not isinstance(entry, dict):
        raise InputError(
            f'Lightpath {position} must be an object such as {{"s": 1, "t": 3}},'
            f" not {quoted(entry)}"
        )
    return _text(entry.get("name"), f"The name of lightpath {position}")


def _lightpath(name: str, entry: dict[str, Any]) -> Lightpath:
    for key, what in (("s", "s (start)"), ("t", "t (end)")):
        if entry.get(key) is None:
            raise _missing(entry, key, f"Lightpath {quoted(name)} has no {what}")
    return Lightpath(
        name,
        entry["s"],
        entry["t"],
        _optional(entry, "a", 0),
        entry.get("b"),
        _optional(entry, "w", 1),
        _extras(entry, _LIGHTPATH_KEYS),
    )


def _extras(fields: dict[str, Any], known: set[str]) -> Extras:
    if fields.keys() <= known:
        return ()
    extras = []
    for key, value in fields.items():
        if key not in known:
            try:
                extras.append((key, json_text(value)))
            except InputError as error:
                raise InputError(f"Under the key {quoted(key)}: {error}") from None
    return tuple(extras)


def _unknown_key_warnings(document: Document) -> tuple[str, ...]:
    owners: dict[str, list[str]] = defaultdict(list)
    for path in document.instance.lightpaths:
        for key, _ in path.extras:
            owners[key].append(quoted(path.name))
    warnings = [_unknown(key, "", _DOCUMENT_KEYS) for key, _ in document.extras[:_MOST_WARNINGS]]
    for key, names in list(owners.items())[:_MOST_WARNINGS]:
        place = f" in lightpath{'s' if len(names) > 1 else ''} {listed(names, 4)}"
        warnings.append(_unknown(key, place, _LIGHTPATH_KEYS))
    return tuple(warnings)


def _unknown(key: str, place: str, known: Iterable[str]) -> str:
    spellings = {word.lower(): word for word in known}
    close = get_close_matches(key[:40].lower(), spellings, n=1, cutoff=0.7)
    hint = f'. Did you mean "{spellings[close[0]]}"?' if close else ""
    return f"The unknown key {quoted(key)}{place} is kept but has no effect{hint}"

"""Flexgrid's own format: JSON, one lightpath to a line."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from difflib import get_close_matches
from typing import Any

from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.draft import Draft, routing_of
from flexgrid_gui.files.exact_json import json_text, parse_json
from flexgrid_gui.files.source import TOO_MANY_LIGHTPATHS, FilePath, decode, read_bytes
from flexgrid_gui.model.checker import ProblemKind, check_document
from flexgrid_gui.model.coloring import Runs, to_runs
from flexgrid_gui.model.document import HUE_COUNT, Document, Hues, Positions
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath, Pin
from flexgrid_gui.model.limits import MAX_LIGHTPATHS
from flexgrid_gui.model.network import Extras
from flexgrid_gui.model.numbers import exact_text, to_profit, to_whole
from flexgrid_gui.model.optics import DEFAULT_MODULATIONS
from flexgrid_gui.model.phrases import listed

VERSION = 2

_DOCUMENT_KEYS = {"format", "version", "title", "notes", "nodes", "W", "model", "lightpaths"}
_LIGHTPATH_KEYS = {"name", "s", "t", "a", "b", "w", "colors"}
# In version 1 these are unknown keys like any other.
_NETWORK_KEYS = {"links", "positions", "directed", "guard", "reserved", "modulations"}
DOCUMENT_KEYS = _DOCUMENT_KEYS | _NETWORK_KEYS
_NETWORK_LIGHTPATH_KEYS = {"route", "pinned", "optional", "gbps"}
_ROW_KEYS = {
    "links": ("s", "t", "km"),
    "reserved": ("colors", "links"),
    "modulations": ("name", "gbps", "colors", "km"),
}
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


def parse_document(text: str) -> Loaded:
    fields = parse_json(text.removeprefix("\ufeff"))
    document = draft_of(fields).document()
    return Loaded(document, warnings_about(document, fields))


def draft_of(fields: Any, needs_W: bool = True) -> Draft:
    if not isinstance(fields, dict):
        raise InputError('A document is a JSON object such as {"W": 8, "lightpaths": […]}')
    keys, path_keys = _DOCUMENT_KEYS, _LIGHTPATH_KEYS
    if version_of(fields) > 1:
        keys, path_keys = keys | _NETWORK_KEYS, path_keys | _NETWORK_LIGHTPATH_KEYS
    if needs_W and fields.get("W") is None:
        raise _missing(fields, "W", "The document has no W (number of colors)")
    entries = lightpath_entries(fields)
    paths = [_lightpath(name, entry, path_keys) for name, entry in entries.items()]
    coloring = None
    if any(entry.get("colors") is not None for entry in entries.values()):
        coloring = tuple(runs_from(entry.get("colors"), name) for name, entry in entries.items())
    nodes = fields.get("nodes")
    if isinstance(nodes, list):
        nodes = [_text(name, "A node's name") for name in nodes]
    network = {key: fields[key] for key in keys & _NETWORK_KEYS if fields.get(key) is not None}
    positions = network.pop("positions", None)
    for key in _ROW_KEYS.keys() & network.keys():
        network[key] = _rows(network[key], _ROW_KEYS[key])
    # A route that is not pinned belongs to the assignment.
    routes = [path.route for path in paths]
    paths = [replace(p, route=None) if p.route and not p.pinned else p for p in paths]
    hues = _hues(fields.get("hues"))
    return Draft(
        fields.get("W"),
        paths,
        nodes,
        network,
        Model.parse(_optional(fields, "model", Model.CONTIGUOUS)),
        coloring,
        routes,
        None if positions is None else _positions(positions),
        _text(fields.get("title"), "title"),
        _text(fields.get("notes"), "notes"),
        _extras(fields, keys | {"hues"} if hues else keys),
        hues,
    )


def _hues(value: object) -> Hues:
    """Anything else under this key is somebody's own, and is kept as an unknown key."""
    pairs = tuple(value.items()) if isinstance(value, dict) else ()
    return pairs if all(type(hue) is int and 0 <= hue < HUE_COUNT for _, hue in pairs) else ()


def warnings_about(document: Document, fields: dict[str, Any]) -> tuple[str, ...]:
    names = document.instance.index_of
    entries = dict(zip(names, fields.get("lightpaths") or (), strict=True))
    return _unknown_key_warnings(document) + _null_warnings(entries)


def _rows(value: object, keys: Sequence[str]) -> object:
    """Links and the like, each with its unknown keys set aside."""
    if not isinstance(value, list):
        return value
    return [
        {key: row.get(key) for key in keys} | {"extras": _extras(row, {*keys})}
        if isinstance(row, dict)
        else row
        for row in value
    ]


def _positions(value: object) -> Positions:
    if not isinstance(value, list):
        raise InputError("positions must be a list with an [x, y] for each of the nodes")
    points = []
    for node, point in enumerate(value, 1):
        what = f"The position of node {node}"
        if not isinstance(point, list) or len(point) != 2:
            raise InputError(f"{what} must be two numbers such as [4.8, 45.8], not {quoted(point)}")
        points.append((float(to_profit(point[0], what)), float(to_profit(point[1], what))))
    return tuple(points)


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
        return to_runs(value)
    except InputError as error:
        raise InputError(f"Lightpath {quoted(name)}: {error}") from None


def needs_version_2(document: Document) -> bool:
    instance = document.instance
    routes = document.routing or [path.route for path in instance.lightpaths]
    has_own_modulations = instance.modulations != DEFAULT_MODULATIONS
    return bool(
        instance.features
        or has_own_modulations
        or document.positions
        or routing_of(instance, routes)
    )


def check_pins(document: Document) -> None:
    """A file has one place for a lightpath's route and colors, so they must match its pin."""
    if document.coloring is not None and "pinned" in document.instance.features:
        # The checker says no more of a lightpath with a bad route, though it may have moved too.
        pairs = zip(document.instance.lightpaths, document.coloring, strict=True)
        moved = {(path.name,) for path, runs in pairs if path.colors not in (None, runs)}
        for problem in check_document(document).problems:
            if problem.kind is ProblemKind.MOVED or problem.lightpaths in moved:
                raise InputError(f"{problem.message}. Move it back or unpin it, and save again")


def document_text(document: Document) -> str:
    instance, is_network = document.instance, needs_version_2(document)
    check_pins(document)
    fields = {
        "format": "flexgrid",
        "version": 2 if is_network else 1,
        "title": document.title,
        "notes": document.notes,
        "nodes": instance.nodes,
        "W": instance.W,
        "model": document.model.value,
        "directed": instance.directed,
        "guard": instance.guard,
        "positions": document.positions,
        "hues": {name: hue for name, hue in document.hues if name in instance.index_of},
    }
    lines = [f'"{key}": {json_text(value)}' for key, value in fields.items() if value]
    for key, default in ("links", None), ("reserved", ()), ("modulations", DEFAULT_MODULATIONS):
        if (rows := getattr(instance, key)) != default:
            lines.append(_list_text(key, [_row_text(row, _ROW_KEYS[key]) for row in rows]))
    taken = [*_NETWORK_KEYS] * is_network + ["hues"] * bool(fields["hues"])
    lines += _extra_pairs(document.extras, taken)
    paths = [_lightpath_text(document, i, is_network) for i in range(len(instance.lightpaths))]
    return "{\n  " + ",\n  ".join([*lines, _list_text("lightpaths", paths)]) + "\n}\n"


def document_bytes(document: Document) -> bytes:
    return document_text(document).encode("utf-8", "replace")


def write_document(document: Document, path: FilePath) -> None:
    write_atomically(path, document_bytes(document))


def _list_text(key: str, rows: list[str]) -> str:
    body = "\n    " + ",\n    ".join(rows) + "\n  " if rows else ""
    return f'"{key}": [{body}]'


def _row_text(row: Any, keys: Sequence[str]) -> str:
    values = {key: getattr(row, key) for key in keys}
    pairs = [f'"{key}": {json_text(value)}' for key, value in values.items() if value is not None]
    return f"{{{', '.join(pairs + _extra_pairs(row.extras))}}}"


def _lightpath_text(document: Document, index: int, is_network: bool) -> str:
    path = document.instance.lightpaths[index]
    s, t = path.ends if is_network else (path.s, path.t)
    size = f'"gbps": {exact_text(path.gbps)}' if path.gbps else f'"a": {path.a}, "b": {path.b}'
    pairs = [
        f'"name": {json_text(path.name)}, "s": {s}, "t": {t}, {size}, "w": {exact_text(path.w)}'
    ]
    if path.optional:
        pairs.append('"optional": true')
    chosen = None if path.pinned or not document.routing else document.routing[index]
    if is_network and (route := chosen or path.route):
        pairs.append(f'"route": {json_text(list(route))}')
    if (runs := path.colors if document.coloring is None else document.coloring[index]) is not None:
        pairs.append(f'"colors": [{", ".join(f"[{first}, {last}]" for first, last in runs)}]')
    if path.pinned:
        pairs.append(f'"pinned": "{path.pinned}"')
    pairs += _extra_pairs(path.extras, _NETWORK_LIGHTPATH_KEYS if is_network else ())
    return f"{{{', '.join(pairs)}}}"


def _extra_pairs(extras: Extras, taken: Collection[str] = ()) -> list[str]:
    """A key that was unknown in version 1 must not come to life in version 2, so it is renamed."""
    return [
        f"{json_text(f'{key} (version 1)' if key in taken else key)}: {value}"
        for key, value in extras
    ]


def version_of(fields: dict[str, Any]) -> int:
    """A document that names no version is read as the newest."""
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
    return version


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


def _lightpath(name: str, entry: dict[str, Any], keys: set[str]) -> Lightpath:
    for key, what in (("s", "s (start)"), ("t", "t (end)")):
        if entry.get(key) is None:
            raise _missing(entry, key, f"Lightpath {quoted(name)} has no {what}")
    a, w = _optional(entry, "a", 0), _optional(entry, "w", 1)
    plain = name, entry["s"], entry["t"], a, entry.get("b"), w
    if entry.keys() <= _LIGHTPATH_KEYS:
        return Lightpath(*plain)
    more = {key: entry[key] for key in entry.keys() & keys & _NETWORK_LIGHTPATH_KEYS}
    if more.get("gbps") is not None and (entry.get("a"), entry.get("b")) != (None, None):
        raise InputError(
            f"Lightpath {quoted(name)}: gbps takes the place of a and b, so give one or the other"
        )
    if more.get("pinned") == Pin.COLORS:
        more["colors"] = entry.get("colors")
    return Lightpath(*plain, _extras(entry, keys), **more)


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
    warnings = [_unknown(key, "", DOCUMENT_KEYS) for key, _ in document.extras[:_MOST_WARNINGS]]
    for key, names in list(owners.items())[:_MOST_WARNINGS]:
        place = f" in lightpath{'s' if len(names) > 1 else ''} {listed(names, 4)}"
        warnings.append(_unknown(key, place, _LIGHTPATH_KEYS | _NETWORK_LIGHTPATH_KEYS))
    for name, keys in _ROW_KEYS.items():
        rows = getattr(document.instance, name) or ()
        unknown = list({key: None for row in rows for key, _ in row.extras})[:_MOST_WARNINGS]
        warnings += [_unknown(key, f" in {name}", keys) for key in unknown]
    return tuple(warnings)


def _unknown(key: str, place: str, known: Iterable[str]) -> str:
    spellings = {word.lower(): word for word in known}
    close = get_close_matches(key[:40].lower(), spellings, n=1, cutoff=0.7)
    hint = f'. Did you mean "{spellings[close[0]]}"?' if close else ""
    if key in spellings.values():
        hint = '. It takes "version": 2'
    return f"The unknown key {quoted(key)}{place} is kept but has no effect{hint}"

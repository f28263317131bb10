"""Changes to lightpaths and their colors. Each returns a new document."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from string import ascii_uppercase
from typing import Any

from flexgrid_gui.model.checker import route_fault
from flexgrid_gui.model.coloring import Runs, to_runs
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.facts import sound_route
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath, Pin
from flexgrid_gui.model.numbers import to_whole
from flexgrid_gui.model.positions import positions_of, with_more
from flexgrid_gui.model.route_edits import (
    parse_route,
    pin,
    reroute,
    route_for,
    with_paths,
    with_routes,
)

FIELD_WORDS = {
    "name": "name",
    "s": "s (start)",
    "t": "t (end)",
    "a": "a (minimum)",
    "b": "b (maximum)",
    "w": "w (profit)",
    "gbps": "Gb/s",
    "km": "Length in km",
}
_YES = {"yes", "y", "true", "1", "x", "✓", "optional"}
_NO = {"no", "n", "false", "0", "", "-", "–", "none"}


def unused_names(taken: Collection[str]) -> Iterator[str]:
    """Letters, unless the lightpaths so far are numbered P1, P2…"""
    numbered = any(re.fullmatch(r"P\d+", name) for name in taken)
    names = chain("" if numbered else ascii_uppercase, (f"P{n}" for n in count(len(taken) + 1)))
    return (name for name in names if name not in taken)


def new_lightpath(instance: Instance, s: int, t: int) -> Lightpath:
    """On the paper's line it asks for 0 to W colors. Otherwise it asks for what the last one does.

    The first on a network asks for 1 or 2 colors, since one that got none would hardly show there.
    """
    name = next(unused_names(instance.index_of))
    if not has_direction(instance):
        s, t = sorted((s, t))
    last = instance.lightpaths[-1] if instance.lightpaths else None
    if last and (last.gbps or instance.links is not None):
        return Lightpath(name, s, t, last.a, last.b, gbps=last.gbps, optional=last.optional)
    return Lightpath(name, s, t, *((0, instance.W) if instance.links is None else (1, 2)))


def has_direction(instance: Instance) -> bool:
    """Whether s and t mean a lightpath's `ends`, and not its left and its right node."""
    return instance.directed or instance.links is not None


def add_lightpaths(document: Document, added: Sequence[Lightpath]) -> Document:
    """Append them with no colors, renaming any whose name is taken and adding nodes as needed."""
    instance = document.instance
    fresh = unused_names({*instance.index_of, *(path.name for path in added)})
    paths = [replace(p, name=next(fresh)) if p.name in instance.index_of else p for p in added]
    paths = [
        _without_colors(instance, path) if path.pinned or path.route else path for path in paths
    ]
    missing = max((path.t - instance.node_count for path in added), default=0)
    names = instance.node_names
    nodes = names + ("",) * missing if names else instance.node_count + max(0, missing)
    positions = document.positions
    if missing > 0:
        positions = None if instance.links is None else with_more(positions_of(document), missing)
    return replace(
        document,
        instance=instance.changed(lightpaths=[*instance.lightpaths, *paths], nodes=nodes),
        routing=document.routing and document.routing + (None,) * len(added),
        positions=positions,
        coloring=None if document.coloring is None else document.coloring + ((),) * len(added),
    )


def _without_colors(instance: Instance, path: Lightpath) -> Lightpath:
    """Its pin holds the route at most, and only one that this network has."""
    route = path.route or ()
    if instance.links is None or (
        route_fault(instance, path, route)
        and (instance.directed or route_fault(instance, path, route[::-1]))
    ):
        return replace(path, pinned=None, route=None, colors=None)
    return replace(path, pinned=path.pinned and Pin.ROUTE, colors=None)


def remove_lightpaths(document: Document, indices: Collection[int]) -> Document:
    instance, coloring = document.instance, document.coloring
    kept = sorted(set(range(len(instance.lightpaths))).difference(indices))
    return replace(
        document,
        instance=instance.with_lightpaths(instance.lightpaths[index] for index in kept),
        coloring=None if coloring is None else tuple(coloring[index] for index in kept),
        routing=document.routing and tuple(document.routing[index] for index in kept),
    )


def replace_lightpaths(document: Document, changed: Mapping[int, Lightpath]) -> Document:
    """One whose ends have changed takes the shortest route, and its colors and pin along."""
    instance, paths, routes = document.instance, dict(changed), {}
    coloring = document.coloring and list(document.coloring)
    for index, path in changed.items():
        if path.ends == instance.lightpaths[index].ends:
            continue
        is_line = instance.links is None or path.t > instance.node_count
        route = None if is_line else next(instance.network.routes(*path.ends), None)
        routes[index] = route if coloring and coloring[index] else None
        if route or is_line:
            paths[index] = replace(path, route=route if path.pinned else None)
        else:
            paths[index] = replace(path, pinned=None, route=None, colors=None)
            if coloring:
                coloring[index] = ()
    return replace(
        document,
        instance=with_paths(instance, paths),
        coloring=tuple(coloring) if coloring else document.coloring,
        routing=with_routes(document, routes) if routes else document.routing,
    )


def shift_ends(document: Document, indices: Collection[int], by_s: int, by_t: int) -> Document:
    """Move the ends of these lightpaths, if all then lie on the line and cross an edge.

    On a directed line, each one's start and end move the way that its light goes.
    """
    instance = document.instance
    if instance.links is not None:
        return document
    moved = {}
    for index in indices:
        path = instance.lightpaths[index]
        low, high = (-by_t, -by_s) if instance.directed and path.backward else (by_s, by_t)
        if not 1 <= path.s + low < path.t + high <= instance.node_count:
            return document
        moved[index] = replace(path, s=path.s + low, t=path.t + high)
    return replace_lightpaths(document, moved)


def assign(document: Document, changed: Mapping[int, Runs]) -> Document:
    """A lightpath with no route gets the shortest, and a pin follows the colors that it holds."""
    instance, paths, routes = document.instance, {}, {}
    for index, runs in changed.items():
        path = instance.lightpaths[index]
        if (
            runs
            and instance.links is not None
            and not sound_route(instance, index, document.routing)
        ):
            routes[index] = route_for(document, index)
        if path.pinned is Pin.COLORS:
            emptied = None if instance.links is None else Pin.ROUTE
            paths[index] = replace(path, pinned=path.pinned if runs else emptied, colors=runs)
    before = document.coloring or ((),) * len(instance.lightpaths)
    return replace(
        document,
        instance=with_paths(instance, paths),
        coloring=tuple(changed.get(index, runs) for index, runs in enumerate(before)),
        routing=with_routes(document, routes) if routes else document.routing,
    )


def clear_assignment(document: Document) -> Document:
    """Only what is pinned stays."""
    pins = tuple(path.colors or () for path in document.instance.lightpaths)
    return replace(document, coloring=pins if any(pins) else None, routing=None)


def set_fields(document: Document, typed: Mapping[int, Mapping[str, object]]) -> Document:
    """For each lightpath, what `with_fields` takes, and "route", "colors" and "pinned"."""
    instance, paths = document.instance, {}
    for index, fields in typed.items():
        if own := {f: v for f, v in fields.items() if f not in ("route", "colors", "pinned")}:
            paths[index] = with_fields(instance, instance.lightpaths[index], own)
    document = replace_lightpaths(document, paths)
    for index, fields in typed.items():
        if "route" in fields:
            document = _with_typed_route(document, index, fields["route"])
    if colors := {
        i: to_runs(fields["colors"]) for i, fields in typed.items() if "colors" in fields
    }:
        document = assign(document, colors)
    pins = {i: _parsed_pin(fields["pinned"]) for i, fields in typed.items() if "pinned" in fields}
    for what in set(pins.values()):
        document = pin(document, [index for index in pins if pins[index] is what], what)
    return document


def _with_typed_route(document: Document, index: int, typed: object) -> Document:
    """With none, it goes back to the shortest."""
    instance = document.instance
    route = parse_route(instance, typed if isinstance(typed, str) else str(typed or ""))
    route = route or next(instance.network.routes(*instance.lightpaths[index].ends), ())
    return reroute(document, index, route) if route else document


def _parsed_pin(value: object) -> Pin | None:
    text = str(value).strip().lower()
    if text in _NO:
        return None
    if text not in {*Pin, *_YES}:
        raise InputError(f'pinned must be "route", "colors" or "no", not {quoted(value)}')
    return Pin.ROUTE if text == Pin.ROUTE else Pin.COLORS


def with_fields(instance: Instance, path: Lightpath, typed: Mapping[str, object]) -> Lightpath:
    """The lightpath with a new name, s, t, a, b, w, gbps or optional, as values or as typed text.

    A value that passes its partner takes it along: a raises b, b lowers a, and s pushes t or,
    where direction matters, trades places with it. A rate and a or b replace each other.
    So no order of typing is a trap.
    """
    values: dict[str, Any] = {
        field: _parsed(instance, field, value) for field, value in typed.items()
    }
    if values.get("gbps") is not None:
        values |= {"a": 0, "b": 0}
    elif path.gbps and values.keys() & {"a", "b", "gbps"}:
        path = replace(path, gbps=None, b=instance.W)
    if "a" in values:
        values.setdefault("b", max(path.b, values["a"]))
    elif "b" in values:
        values["a"] = max(0, min(path.a, values["b"]))
    if has_direction(instance):
        s, t = path.ends
        values.setdefault("s", t if values.get("t") == s else s)
        values.setdefault("t", s if values["s"] == t else t)
        values["backward"] = False
    elif "t" not in values and values.get("s", path.s) >= path.t:
        values["t"] = min(instance.node_count, values["s"] + path.length)
    return replace(path, **values)


def _parsed(instance: Instance, field: str, value: object) -> object:
    text = str(value).strip()
    if field == "name":
        return text
    if field == "optional":
        if text.lower() not in _YES | _NO:
            raise InputError(f"optional must be yes or no, not {quoted(value)}")
        return text.lower() in _YES
    if field == "gbps" and text.lower() in ("", "none", "-", "–"):
        return None
    if field in ("w", "gbps"):
        return without_decimal_comma(text, FIELD_WORDS[field])
    if field in "ab" and text == "W":
        return instance.W
    # On a network the table shows names, and some backbones have numbers for names.
    may_be_name = text and (instance.links is not None or not text.isdigit())
    if field in "st" and may_be_name and isinstance(value, str) and text in instance.node_names:
        return instance.node_names.index(text) + 1
    return to_whole(value, FIELD_WORDS[field])


def without_decimal_comma(text: str, what: str) -> str:
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        either = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        raise InputError(f"{what} {quoted(text)} could be {either}. Type one of those")
    return text.replace(",", ".") if re.fullmatch(r"[-+]?\d*,\d+", text) else text


def onto_nodes_of(target: Instance, source: Instance) -> list[Lightpath]:
    """The source's lightpaths on the target's nodes: by name if both name them, else by number."""
    position = {name: node for node, name in enumerate(target.node_names, 1) if name}
    if not position or not source.node_names:
        return list(source.lightpaths)

    def node_for(node: int) -> int:
        name = source.node_names[node - 1] if 0 < node <= source.node_count else ""
        if name and name not in position:
            raise InputError(f"The open document has no node named {quoted(name)}")
        return position.get(name, node)

    return [
        replace(p, s=node_for(p.s), t=node_for(p.t), route=p.route and [*map(node_for, p.route)])
        for p in source.lightpaths
    ]

"""Changes to lightpaths and their colors. Each returns a new document."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from string import ascii_uppercase
from typing import Any

from flexgrid_gui.model.coloring import Runs
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import to_whole

FIELD_WORDS = {
    "name": "name",
    "s": "s (start)",
    "t": "t (end)",
    "a": "a (minimum)",
    "b": "b (maximum)",
    "w": "w (profit)",
}


def unused_names(taken: Collection[str]) -> Iterator[str]:
    """Letters, unless the lightpaths so far are numbered P1, P2…"""
    numbered = any(re.fullmatch(r"P\d+", name) for name in taken)
    names = chain("" if numbered else ascii_uppercase, (f"P{n}" for n in count(len(taken) + 1)))
    return (name for name in names if name not in taken)


def new_lightpath(instance: Instance, s: int, t: int) -> Lightpath:
    return Lightpath(next(unused_names(instance.index_of)), s, t, 0, instance.W)


def add_lightpaths(document: Document, added: Sequence[Lightpath]) -> Document:
    """Append them with no colors, renaming any whose name is taken and adding nodes as needed."""
    instance = document.instance
    fresh = unused_names({*instance.index_of, *(path.name for path in added)})
    paths = [replace(p, name=next(fresh)) if p.name in instance.index_of else p for p in added]
    missing = max((path.t - instance.node_count for path in added), default=0)
    names = instance.node_names
    nodes = names + ("",) * missing if names else instance.node_count + max(0, missing)
    return replace(
        document,
        instance=instance.changed(lightpaths=[*instance.lightpaths, *paths], nodes=nodes),
        routing=document.routing and document.routing + (None,) * len(added),
        positions=document.positions if missing <= 0 else None,
        coloring=None if document.coloring is None else document.coloring + ((),) * len(added),
    )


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
    paths = (changed.get(index, path) for index, path in enumerate(document.instance.lightpaths))
    return replace(document, instance=document.instance.with_lightpaths(paths))


def shift_ends(document: Document, indices: Collection[int], by_s: int, by_t: int) -> Document:
    """Move the ends of these lightpaths, if all then lie on the line and cross an edge."""
    instance = document.instance
    moved = {}
    for index in indices:
        path = instance.lightpaths[index]
        if not 1 <= path.s + by_s < path.t + by_t <= instance.node_count:
            return document
        moved[index] = replace(path, s=path.s + by_s, t=path.t + by_t)
    return replace_lightpaths(document, moved)


def assign(document: Document, changed: Mapping[int, Runs]) -> Document:
    before = document.coloring or ((),) * len(document.instance.lightpaths)
    return replace(document, coloring=tuple(changed.get(i, runs) for i, runs in enumerate(before)))


def with_fields(instance: Instance, path: Lightpath, typed: Mapping[str, object]) -> Lightpath:
    """The lightpath with new values, as numbers or as typed text.

    A value that passes its partner takes it along: a raises b, b lowers a, and s pushes t.
    So no order of typing is a trap.
    """
    values: dict[str, Any] = {
        field: _parsed(instance, field, value) for field, value in typed.items()
    }
    if "a" in values:
        values.setdefault("b", max(path.b, values["a"]))
    elif "b" in values:
        values["a"] = max(0, min(path.a, values["b"]))
    if "t" not in values and values.get("s", path.s) >= path.t:
        values["t"] = min(instance.node_count, values["s"] + path.length)
    return replace(path, **values)


def _parsed(instance: Instance, field: str, value: object) -> object:
    text = str(value).strip()
    if field == "name":
        return text
    if field == "w":
        return _without_decimal_comma(text)
    if field in "ab" and text == "W":
        return instance.W
    if field in "st" and not text.isdigit() and text and text in instance.node_names:
        return instance.node_names.index(text) + 1
    return to_whole(value, FIELD_WORDS[field])


def _without_decimal_comma(text: str) -> str:
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        either = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        raise InputError(f"w (profit) {quoted(text)} could be {either}. Type one of those")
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

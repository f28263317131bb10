"""The real networks of the topohub package: those of SNDlib and of the Topology Zoo."""

from __future__ import annotations

import math
from collections import Counter
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.phrases import listed

_COLLECTIONS = {"sndlib": "SNDlib", "topozoo": "the Internet Topology Zoo"}
_SMALL_SPECTRUM, _C_BAND = 32, 320
_HIGHEST_RATE = 400


@cache
def _keys() -> tuple[str, ...]:
    package = find_spec("topohub")
    if package is None or package.origin is None:
        raise InputError("The backbones come with the package topohub, which is not installed")
    data = Path(package.origin).parent / "data"
    return tuple(
        f"{group}/{name}"
        for group in _COLLECTIONS
        for name in sorted((file.stem for file in (data / group).glob("*.json")), key=str.lower)
    )


def backbone_names() -> list[str]:
    """Such as "sndlib/germany50". Those of SNDlib come first, and they alone have demands."""
    return list(_keys())


def find_backbone(name: str) -> str | None:
    """The full name, whatever the capitals and punctuation, with its collection or without."""
    wanted = _letters(name)
    keys = [key for key in _keys() if wanted in (_letters(key), _letters(key.split("/")[1]))]
    return next((key for key in keys if key.endswith(f"/{name}")), keys[0] if keys else None)


def backbone(name: str, with_demands: bool = False) -> Document:
    """The network with its names, lengths and positions, and if asked for its own demands."""
    if (key := find_backbone(name)) is None:
        short = {key.split("/")[1].lower(): key for key in reversed(_keys())}
        close = [short[word] for word in get_close_matches(name.lower(), short, cutoff=0.5)]
        hint = f"The nearest names are {listed(close)}" if close else "One is germany50"
        raise InputError(f"There is no backbone called {quoted(name)}. {hint}")
    import topohub

    data = topohub.get(key)
    group, title = key.split("/")
    number = {node["id"]: place for place, node in enumerate(data["nodes"], 1)}
    positions = tuple((float(node["pos"][0]), float(node["pos"][1])) for node in data["nodes"])
    # Some networks are drawn on a plane, and topohub measures those as if in degrees.
    on_globe = all(abs(x) <= 180 and abs(y) <= 90 for x, y in positions)
    links = []
    for edge in data["edges"]:
        s, t = number[edge["source"]], number[edge["target"]]
        km = edge["dist"] if on_globe else math.dist(positions[s - 1], positions[t - 1])
        links.append((s, t, max(1, round(km))))
    instance = Instance(_SMALL_SPECTRUM, nodes=_names(data["nodes"]), links=links)
    notes = f"From {_COLLECTIONS[group]}, by way of topohub."
    if not on_globe:
        notes += " It has no geography, so each link is as long as it is drawn."
    if with_demands and (demands := data["graph"]["demands"]):
        values = [
            (number[s], number[t], Decimal(str(value)))
            for s, row in demands.items()
            for t, value in row.items()
            if value > 0
        ]
        shift = max(0, math.ceil(math.log10(max(row[2] for row in values) / _HIGHEST_RATE)))
        instance = _loaded(instance, [(s, t, value.scaleb(-shift)) for s, t, value in values])
        notes += f" Each {10**shift:,} of a demand's value is 1 Gb/s." if shift else ""
    return Document(instance, title=title, notes=notes, positions=positions)


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))


def _names(nodes: list[dict[str, Any]]) -> list[str]:
    """A name that several nodes share gets a count, so that a table can tell them apart."""
    seen: Counter[str] = Counter()
    names = []
    for node in nodes:
        name = str(node.get("name") or node["id"]).strip()
        seen[name] += 1
        names.append(name if seen[name] == 1 else f"{name} {seen[name]}")
    return names


def _loaded(empty: Instance, demands: list[tuple[int, int, Decimal]]) -> Instance:
    """W has room for the busiest fiber under shortest routes. Past the C band, some are blocked."""
    pairs = {(s, t) for s, t, _ in demands}
    instance = empty.changed(directed=any((t, s) in pairs for s, t in pairs))
    network, load = instance.network, Counter[int]()
    for s, t, gbps in demands:
        route = next(network.routes(s, t))
        modulation = instance.modulation(gbps, network.km(route))
        load.update(
            dict.fromkeys(network.fibers_on(route), modulation.width(gbps) if modulation else 0)
        )
    W = math.ceil(max(load.values()) * 1.1 / 16) * 16
    label = instance.node_label
    lightpaths = [
        Lightpath(f"{label(s)}–{label(t)}", s, t, gbps=gbps, optional=W > _C_BAND)
        for s, t, gbps in demands
    ]
    return instance.changed(W=min(W, _C_BAND), lightpaths=lightpaths)

"""The real networks of the topohub package: those of SNDlib and of the Topology Zoo."""

from __future__ import annotations

import math
from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from flexgrid_gui.files.networks.edges import Edges
from flexgrid_gui.files.networks.topology import C_BAND, Demand, Topology, counted_from, roomy_W
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.phrases import listed

_COLLECTIONS = {"sndlib": "SNDlib", "topozoo": "the Internet Topology Zoo"}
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


def no_such_backbone(name: str) -> str:
    short = {key.split("/")[1].lower(): key for key in reversed(_keys())}
    close = [short[word] for word in get_close_matches(name.lower()[:99], short, cutoff=0.5)]
    hint = f"The nearest names are {listed(close)}" if close else "One is germany50"
    return f"There is no backbone called {quoted(name)}. {hint}"


def backbone_topology(name: str) -> Topology:
    if (key := find_backbone(name)) is None:
        raise InputError(no_such_backbone(name))
    import topohub

    data = topohub.get(key)
    group, title = key.split("/")
    edges, points = Edges(), {node["id"]: node["pos"] for node in data["nodes"]}
    # Some networks are drawn on a plane, and topohub measures those as if in degrees.
    on_globe = all(abs(x) <= 180 and abs(y) <= 90 for x, y in points.values())
    for node in data["nodes"]:
        edges.add_node(node["id"], node.get("name"), node["pos"])
    for edge in data["edges"]:
        s, t = edge["source"], edge["target"]
        edges.add_edge(
            s, t, max(1, round(edge["dist"] if on_globe else math.dist(points[s], points[t])))
        )
    for s, row in data["graph"]["demands"].items():
        edges.demands += [Demand("", str(s), str(t), str(x)) for t, x in row.items() if x > 0]
    notes = f"From {_COLLECTIONS[group]}, by way of topohub."
    if not on_globe:
        notes += " It has no geography, so each link is as long as it is drawn."
    topology = edges.topology(title)
    # Nobody sees the numbers that topohub gives the nodes, and some have numbers for names.
    ids = () if topology.instance.node_names else tuple(counted_from(1, len(points)))
    return replace(topology, document=replace(topology.document, title=title, notes=notes), ids=ids)


def backbone(name: str, with_demands: bool = False) -> Document:
    """The network with its names, lengths and positions, and if asked for its own demands.

    They are scaled by a power of ten to at most 400 Gb/s. W has room for them all, unless that
    takes more than the C band: then they are optional.
    """
    topology = backbone_topology(name)
    document, demands = topology.document, topology.demands
    if not (with_demands and demands):
        return document
    shift = max(0, math.ceil(math.log10(max(float(d.value) for d in demands) / _HIGHEST_RATE)))
    number = topology.numbering({end for demand in demands for end in (demand.s, demand.t)})
    paths = [
        Lightpath(f"{s}–{t}", number[s], number[t], gbps=Decimal(value).scaleb(-shift))
        for _, s, t, value in demands
    ]
    pairs = {path.ends for path in paths}
    instance = topology.instance.changed(
        lightpaths=paths, directed=any((t, s) in pairs for s, t in pairs)
    )
    if (W := roomy_W(instance)) > C_BAND:
        paths = [replace(path, optional=True) for path in paths]
    notes = document.notes + f" Each {10**shift:,} of a demand's value is 1 Gb/s." * bool(shift)
    return replace(
        document, instance=instance.changed(W=min(W, C_BAND), lightpaths=paths), notes=notes
    )


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))

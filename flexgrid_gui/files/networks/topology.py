"""A network that lightpaths can be put on, and how endpoints are matched with its nodes."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from flexgrid_gui.files.draft import Draft
from flexgrid_gui.model.checker import route_fault
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.optics import to_reserved
from flexgrid_gui.model.phrases import listed

# The W of a network that comes with none, and the most that is ever suggested.
SMALL_SPECTRUM, C_BAND = 32, 320
WHOLE = re.compile(r"(-?\d{1,15})(\.0*)?")


class Demand(NamedTuple):
    """The nodes are given by their ids, and the value may be followed by its unit."""

    name: str
    s: str
    t: str
    value: str


@dataclass(frozen=True)
class Topology:
    """`document` has no lightpaths, and its W only stands in unless `has_W`.

    `ids` are the file's own labels of the nodes, often its numbering, and may be absent.
    """

    name: str
    document: Document
    has_W: bool = False
    ids: tuple[str, ...] = ()
    demands: tuple[Demand, ...] = ()
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, document: Document, name: str, has_W: bool = True) -> Topology:
        bare = Document(document.instance.with_lightpaths(()), positions=document.positions)
        return cls(name, bare, has_W, tuple(counted_from(1, bare.instance.node_count)))

    @property
    def instance(self) -> Instance:
        return self.document.instance

    def numbering(self, labels: Collection[str], first: int | None = None) -> dict[str, int]:
        """The node of each label that has one. All go by name, or all by the network's own ids.

        With `first`, numbers count the nodes in their order, whatever their ids.
        """
        names, count = self.instance.node_names, self.instance.node_count
        ids: Sequence[str] = () if names and all(map(WHOLE.fullmatch, names)) else self.ids
        if first is not None or not self.ids:
            from_0 = any(folded(label) == "0" for label in labels)
            ids = counted_from(int(not from_0) if first is None else first, count)
        systems: list[tuple[Sequence[str], Callable[[str], str]]]
        systems = [(names, str), (names, folded), (ids, str), (ids, folded)]
        best: dict[str, int] = {}
        for known, key in systems if first is None else systems[::-1]:
            keys = list(map(key, known))
            times = Counter(keys)
            node = {text: place for place, text in enumerate(keys, 1) if times[text] == 1}
            best = max(best, {x: node[key(x)] for x in labels if key(x) in node}, key=len)
            if len(best) == len(labels):
                break
        return best

    def lacks(self, label: str) -> str:
        """The message for a label that is no node."""
        names, ids = self.instance.node_names, self.ids
        whole = [int(text) for text in ids if text.isdecimal() and len(text) < 16]
        kinds = [] if names in (ids, ()) else [listed([quoted(name, 20) for name in names], 4)]
        if whole and len(whole) == len(ids) == max(whole) - min(whole) + 1:
            kinds.append(f"numbered {min(whole)} to {max(whole)}")
        known = ", or ".join(kinds) or listed([quoted(text, 20) for text in ids], 4)
        return f"{quoted(label)} is not a node of {self.name}, whose nodes are {known}"

    def beneath(self, draft: Draft) -> Draft:
        """The draft on this network, which also gives whatever the draft leaves open."""
        own = self.instance
        optics = {key: getattr(own, key) for key in ("directed", "guard", "modulations")}
        optics |= {**draft.optics, "links": own.links}
        more = [row for row in to_reserved(optics.get("reserved", ())) if row not in own.reserved]
        optics["reserved"] = (*own.reserved, *more)
        W = own.W if draft.W is None and self.has_W else draft.W
        return replace(
            draft, W=W, nodes=own.nodes, optics=optics, positions=self.document.positions
        )

    def carrying(self, draft: Draft, first: int | None = None) -> Draft:
        """A draft with nodes of its own, moved onto this network."""
        reserved = to_reserved(draft.optics.get("reserved", ()))
        names = draft.nodes if isinstance(draft.nodes, list | tuple) else ()

        def label(node: int) -> str:
            return (names[node - 1] if 0 < node <= len(names) else "") or str(node)

        needed = {node for path in draft.lightpaths for node in path.ends}
        needed |= {node for row in reserved for hop in row.links or () for node in hop}
        used = needed | {node for route in draft.routes for node in route or ()}
        found = self.numbering({label(node) for node in used}, first)
        if missing := sorted(node for node in needed if label(node) not in found):
            raise InputError(self.lacks(label(missing[0])))

        def moved(nodes: Sequence[int] | None) -> Any:
            return nodes and tuple(found.get(label(node), 0) for node in nodes)

        paths = [
            replace(p, s=found[label(p.s)], t=found[label(p.t)], route=moved(p.route))
            for p in draft.lightpaths
        ]
        rows = [row._replace(links=row.links and tuple(map(moved, row.links))) for row in reserved]
        optics, routes = {**draft.optics, "reserved": rows}, list(map(moved, draft.routes))
        return self.beneath(replace(draft, lightpaths=paths, optics=optics, routes=routes))


def counted_from(first: int, count: int) -> list[str]:
    return [str(first + place) for place in range(count)]


def caseless(label: str) -> str:
    """The same in any case, and whether "é" is one character or, as on a Mac, two."""
    return unicodedata.normalize("NFC", label).casefold()


def folded(label: str) -> str:
    """The same for two spellings of a node: "São Paulo" and "sao_paulo", or "7" and "7.0"."""
    if whole := WHOLE.fullmatch(label):
        return str(int(whole[1]))
    # GNPy puts the kind of an element before its site.
    site = re.sub(r"^(roadm|trx)[ _]", "", label.casefold())
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", site))) or label


def roomy_W(instance: Instance) -> int:
    """A W with some room to spare on the busiest fiber, if all take their shortest routes."""
    network, load = instance.network, Counter[int]()
    for path in instance.lightpaths:
        own = None if route_fault(instance, path, path.route) else path.route
        if route := own or next(network.routes(*path.ends), None):
            size = max(1, (instance.widths_on(path, route) or (0,))[0]) + instance.guard
            load.update(dict.fromkeys(network.fibers_on(route), size))
    return -(-max(load.values(), default=1) * 11 // 160) * 16

"""From the nodes and edges that a reader finds to a network."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property

from flexgrid_gui.files.networks.topology import (
    SMALL_SPECTRUM,
    WHOLE,
    Demand,
    Topology,
    counted_from,
)
from flexgrid_gui.model.document import Document, Positions
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_LINKS, MAX_NODES
from flexgrid_gui.model.numbers import to_profit
from flexgrid_gui.model.phrases import listed

_EARTH_RADIUS_KM = 6371

Point = tuple[float, float]


def great_circle_km(one: Point, other: Point) -> float:
    """Between two points given as longitude and latitude."""
    (x1, y1), (x2, y2) = (map(math.radians, point) for point in (one, other))
    half = math.sin((y2 - y1) / 2) ** 2 + math.cos(y1) * math.cos(y2) * math.sin((x2 - x1) / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * math.asin(min(1, math.sqrt(half)))


@dataclass
class _Edge:
    s: str
    t: str
    km: Decimal | None
    colors: int | None


@dataclass
class Edges:
    """Collects a file's nodes and edges. `geographic` points are a longitude and a latitude."""

    geographic: bool = False
    directed: bool = False
    demands: list[Demand] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _names: dict[str, str] = field(default_factory=dict)
    _points: dict[str, Point] = field(default_factory=dict)
    _edges: list[_Edge] = field(default_factory=list)

    def add_node(self, id: object, name: object = None, point: Sequence[object] = ()) -> None:
        key = str(id).strip()
        if key in self._names:
            raise InputError(f"Two nodes have the id {quoted(key)}")
        if len(self._names) == MAX_NODES:
            raise InputError(f"There are more nodes than the limit of {MAX_NODES:,}")
        self._names[key] = "" if name is None else str(name).strip()
        if len(point) == 2 and None not in point:
            x, y = (float(to_profit(at, f"A coordinate of node {quoted(key)}")) for at in point)
            self._points[key] = round(x, 9), round(y, 9)

    def add_edge(self, s: object, t: object, km: object = None, colors: int | None = None) -> None:
        s, t = str(s).strip(), str(t).strip()
        link = f"The link from {quoted(s)} to {quoted(t)}"
        for end in (s, t):
            if end not in self._names:
                raise InputError(f"{link} leads nowhere: there is no node {quoted(end)}")
        length = None if km is None else to_profit(km, f"{link}: its length")
        if length is not None and length < 0:
            raise InputError(f"{link} has the length {length}, but a length cannot be negative")
        if len(self._edges) == 4 * MAX_LINKS:
            raise InputError(f"There are more links than the limit of {MAX_LINKS:,}")
        self._edges.append(_Edge(s, t, length, colors))

    def topology(self, name: str) -> Topology:
        ids = list(self._names)
        numbered = all(map(WHOLE.fullmatch, ids))
        if numbered:
            ids.sort(key=Decimal)
        names = self._distinct_names(ids)
        number = {id: place for place, id in enumerate(ids, 1)}
        edges = self._merged(dict(zip(ids, names, strict=True)))
        if not edges:
            raise InputError("The network has no links")
        links = [(number[edge.s], number[edge.t], self._length(edge)) for edge in edges]
        if 0 < sum(km is None for *_, km in links) < len(links):
            bare = [f"{names[s - 1]}–{names[t - 1]}" for s, t, km in links if km is None]
            self.warnings.append(f"Routes cannot be measured, as {listed(bare, 4)} have no length")
        # Where a link has fewer colors than the others, the rest are reserved.
        W = max((edge.colors for edge in edges if edge.colors is not None), default=None)
        reserved = [
            (((edge.colors, W - 1),), [link[:2]])
            for edge, link in zip(edges, links, strict=True)
            if W and edge.colors is not None and edge.colors < W
        ]
        nodes = len(ids) if names == counted_from(1, len(ids)) else names
        instance = Instance(W or SMALL_SPECTRUM, nodes=nodes, links=links, reserved=reserved)
        document = Document(instance, positions=self._positions(ids, edges))
        label = dict(zip(ids, names, strict=True))
        demands = tuple(
            d._replace(s=label.get(d.s, d.s), t=label.get(d.t, d.t)) for d in self.demands
        )
        own_ids = tuple(ids) if numbered or ids != names else ()
        return Topology(name, document, bool(W), own_ids, demands, tuple(self.warnings))

    def _distinct_names(self, ids: list[str]) -> list[str]:
        """A name that several nodes share gets a count, so that a table can tell them apart."""
        names: dict[str, None] = {}
        times = Counter[str]()
        for id in ids:
            name = given = self._names[id] or id
            while name in names:
                times[given] += 1
                name = f"{given} {times[given] + 1}"
            names[name] = None
        return list(names)

    def _merged(self, names: dict[str, str]) -> list[_Edge]:
        """One edge for two nodes, the shortest, however often and whichever way it is listed."""
        kept: dict[frozenset[str], _Edge] = {}
        seen: set[tuple[str, str]] = set()
        notes: dict[str, dict[str, None]] = {}
        for edge in self._edges:
            note, first = "", kept.get(ends := frozenset((edge.s, edge.t)))
            if edge.s == edge.t:
                note = "Left out, because it leads from a node to itself"
            elif first is None:
                kept[ends] = edge
            else:
                if (edge.s, edge.t) in seen:
                    note = "Parallel links are merged into one, which carries less than they did"
                elif None not in (edge.km, first.km) and edge.km != first.km:
                    note = "The two directions differ in length, and the shorter is taken"
                first.km = min((km for km in (first.km, edge.km) if km is not None), default=None)
                first.colors = min(filter(None, (first.colors, edge.colors)), default=first.colors)
            seen.add((edge.s, edge.t))
            if note:
                ends_of = first or edge
                notes.setdefault(note, {})[f"{names[ends_of.s][:20]}–{names[ends_of.t][:20]}"] = (
                    None
                )
        if one_way := [f"{names[s][:20]}→{names[t][:20]}" for s, t in seen if (t, s) not in seen]:
            note = "Light may run both ways, though the directed graph has only"
            notes |= {note: dict.fromkeys(sorted(one_way))} if self.directed else {}
        self.warnings += [f"{note}: {listed(list(links))}" for note, links in notes.items()]
        return list(kept.values())

    def _length(self, edge: _Edge) -> object:
        ends = [self._points[end] for end in (edge.s, edge.t) if end in self._points]
        if edge.km is None and len(ends) == 2 and self.geographic and self._all_on_globe:
            return Decimal(f"{great_circle_km(*ends):.1f}")
        return edge.km

    @cached_property
    def _all_on_globe(self) -> bool:
        return all(abs(x) <= 180 and abs(y) <= 90 for x, y in self._points.values())

    def _positions(self, ids: list[str], edges: list[_Edge]) -> Positions | None:
        """A node with no point of its own goes among its neighbors, a little aside."""
        points = dict(self._points)
        if len(set(points.values())) < 2 or 2 * len(points) <= len(ids):
            return None
        near: dict[str, list[Point]] = {}
        for edge in edges:
            for one, other in ((edge.s, edge.t), (edge.t, edge.s)):
                if other in points:
                    near.setdefault(one, []).append(points[other])
        across = [x for x, _ in points.values()]
        aside, anywhere = (max(across) - min(across)) / 20, [next(iter(points.values()))]
        for turn, id in enumerate(id for id in ids if id not in self._points):
            x, y = (sum(axis) / len(axis) for axis in zip(*near.get(id, anywhere), strict=True))
            points[id] = round(x + aside * math.cos(turn), 6), round(y + aside * math.sin(turn), 6)
        return tuple(points[id] for id in ids)

"""The question: lightpaths on a line of nodes or a network, and W colors to share."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import MISSING, dataclass, field, fields, replace
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexgrid_gui.model.coloring import Runs, block, common, merged
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.lightpath import AS_MANY_AS_W, FIELDS, SETTERS, Lightpath, brief_repr
from flexgrid_gui.model.limits import (
    MAX_COLORS,
    MAX_LIGHTPATHS,
    MAX_LINKS,
    MAX_NODES,
    MAX_ROUTE_LINKS,
)
from flexgrid_gui.model.network import Link, Network, Route, Routing
from flexgrid_gui.model.numbers import to_whole
from flexgrid_gui.model.optics import (
    DEFAULT_MODULATIONS,
    Modulation,
    Reserved,
    from_graph,
    is_graph,
    to_flag,
    to_links,
    to_modulations,
    to_reserved,
)
from flexgrid_gui.model.phrases import listed
from flexgrid_gui.model.showing import Shown, instance_text

IntArray = NDArray[np.int64]

# Every field counts as part of the question and, if it has a default, as a feature, unless it is
# listed here. So a new field can neither leave a stale verdict nor be ignored by an algorithm.
_LABELS = {"name", "node_names", "extras"}
_IDLE_ALONE = {"backward", "directions", "route", "colors", "modulations"}


class Model(StrEnum):
    """Which sets of colors a lightpath may hold, from the loosest rule to the strictest."""

    NON_CONTIGUOUS = "non-contiguous"
    CIRCULAR = "circular"
    CONTIGUOUS = "contiguous"

    @classmethod
    def parse(cls, name: object) -> Model:
        """The model with this name, or with this abbreviation in the paper."""
        spellings = {
            "noncontiguous": cls.NON_CONTIGUOUS,
            "pmc": cls.NON_CONTIGUOUS,
            "circular": cls.CIRCULAR,
            "pmccc": cls.CIRCULAR,
            "contiguous": cls.CONTIGUOUS,
            "pmcc": cls.CONTIGUOUS,
        }
        letters = "".join(filter(str.isalnum, name.lower())) if isinstance(name, str) else ""
        if letters not in spellings:
            raise InputError(
                "model must be non-contiguous (pmc), circular (pmccc) or contiguous (pmcc),"
                f" not {quoted(name)}"
            )
        return spellings[letters]


class Columns(NamedTuple):
    """The lightpaths as read-only arrays. Here b is cut to W, and a to W + 1."""

    s: IntArray
    t: IntArray
    a: IntArray
    b: IntArray


@dataclass(frozen=True, init=False, repr=False)
class Instance(Shown):
    """W colors, the lightpaths, and the nodes: a count, a list of names, or as many as needed.

    Without `links` the nodes lie on a line. Edge v then joins nodes v and v + 1, and arrays with an
    entry per edge hold it at index v − 1. `links` may also be a networkx graph.
    """

    W: int
    lightpaths: tuple[Lightpath, ...]
    node_count: int
    node_names: tuple[str, ...]
    links: tuple[Link, ...] | None = None
    directed: bool = False
    guard: int = 0
    reserved: tuple[Reserved, ...] = ()
    modulations: tuple[Modulation, ...] = DEFAULT_MODULATIONS
    # Lightpaths are equal whichever way they run, but directed instances are not.
    directions: tuple[bool, ...] = field(default=(), init=False, repr=False)

    def __init__(
        self,
        W: int,
        lightpaths: Iterable[Lightpath] = (),
        nodes: int | Sequence[str] | None = None,
        *,
        links: Iterable[Any] | None = None,
        directed: bool = False,
        guard: int = 0,
        reserved: Iterable[Any] = (),
        modulations: Iterable[Any] = DEFAULT_MODULATIONS,
    ) -> None:
        W = to_whole(W, "W (number of colors)")
        if W < 1:
            raise InputError(f"W (number of colors) is {W}, but it must be at least 1")
        if W > MAX_COLORS:
            raise InputError(f"W (number of colors) is {W}, past the limit of {MAX_COLORS:,}")
        guard = to_whole(guard, "guard")
        if not 0 <= guard <= MAX_COLORS:
            raise InputError(f"guard is {guard}, but it must be from 0 to {MAX_COLORS:,} colors")
        paths = tuple(replace(p, b=max(p.a, W)) if p.b == AS_MANY_AS_W else p for p in lightpaths)
        if is_graph(links):
            graph_nodes, links = from_graph(links)
            nodes = graph_nodes if nodes is None else nodes
        links = None if links is None else to_links(links)
        names: tuple[str, ...] = ()
        if nodes is None:
            ends = [max(link[:2]) for link in links] if links else [path.t for path in paths]
            count = max(ends, default=2)
        elif isinstance(nodes, Sequence) and not isinstance(nodes, str):
            names, count = tuple(map(str, nodes)), len(nodes)
        else:
            count = to_whole(nodes, "nodes")
        vars(self).update(
            W=W,
            lightpaths=paths,
            node_count=count,
            node_names=names if any(names) else (),
            links=links,
            directed=to_flag(directed, "directed"),
            guard=guard,
            reserved=to_reserved(reserved),
            modulations=modulations
            if modulations is DEFAULT_MODULATIONS
            else to_modulations(modulations),
            directions=tuple(path.backward for path in paths) if directed else (),
        )
        _validate(self)

    def __repr__(self) -> str:
        return brief_repr(self)

    def __str__(self) -> str:
        return instance_text(self)

    def _pictured(self) -> Instance:
        return self

    def __reduce__(self) -> tuple[object, ...]:
        """Columns of shared values reach the solver's process far sooner than pickled objects."""
        columns = [list(map(attrgetter(name), self.lightpaths)) for name in FIELDS]
        profits = columns[FIELDS.index("w")]
        profits[:] = map({w: w for w in profits}.get, profits)
        others = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        return _unpickled, (others | {"lightpaths": ()}, columns)

    def changed(self, **changes: Any) -> Instance:
        """The same, but for these arguments. This is the one way to rebuild an instance."""
        arguments = {entry.name: getattr(self, entry.name) for entry in fields(self) if entry.init}
        del arguments["node_count"], arguments["node_names"]
        arguments.update({"nodes": self.nodes, **changes})
        return Instance(**arguments)

    def with_lightpaths(self, lightpaths: Iterable[Lightpath]) -> Instance:
        return self.changed(lightpaths=lightpaths)

    def with_W(self, W: int) -> Instance:
        return self.changed(W=W)

    @property
    def nodes(self) -> int | tuple[str, ...]:
        return self.node_names or self.node_count

    @cached_property
    def question(self) -> tuple[object, ...]:
        """Equal for two instances if they differ in nothing that a solver looks at."""
        own = {entry.name: getattr(self, entry.name) for entry in fields(self)}
        row = attrgetter(*(name for name in FIELDS if name not in _LABELS))
        own["lightpaths"] = tuple(map(row, self.lightpaths))
        return tuple(value for name, value in own.items() if name not in _LABELS)

    @cached_property
    def features(self) -> frozenset[str]:
        """The fields that take it beyond the paper's problem. The plain line has none."""
        return frozenset(
            entry.name
            for kind, owners in ((self, [self]), (Lightpath, self.lightpaths))
            for entry in fields(kind)
            if entry.default is not MISSING
            and entry.name not in _IDLE_ALONE
            and list(map(attrgetter(entry.name), owners)).count(entry.default) < len(owners)
        )

    def node_label(self, node: int) -> str:
        is_named = 0 < node <= len(self.node_names)
        return (self.node_names[node - 1] if is_named else "") or str(node)

    def span_label(self, s: int, t: int) -> str:
        return f"{self.node_label(s)}–{self.node_label(t)}"

    def fiber_label(self, fiber: int) -> str:
        s, t = self.network.fibers[fiber]
        return f"{self.node_label(s)}{'→' if self.directed else '–'}{self.node_label(t)}"

    def route_label(self, route: Route) -> str:
        labels = [*map(self.node_label, route[:12]), *["…"] * (len(route) > 12)]
        return "–".join(labels)

    def names(self, indices: Iterable[int]) -> str:
        """For example "A, B and C"."""
        return listed([self.lightpaths[index].name for index in indices])

    @cached_property
    def index_of(self) -> dict[str, int]:
        return {path.name: index for index, path in enumerate(self.lightpaths)}

    @cached_property
    def columns(self) -> Columns:
        W = self.W
        rows = [(p.s, p.t, p.a, p.b) for p in self.lightpaths]
        table = np.array(rows, dtype=np.int64).reshape(-1, 4)
        table = np.minimum(table, [MAX_NODES, MAX_NODES, W + 1, W]).T.copy()
        table.flags.writeable = False
        return Columns(*table)

    @cached_property
    def network(self) -> Network:
        return Network(self.node_count, self.links, self.directed)

    @cached_property
    def reserved_colors(self) -> tuple[Runs, ...]:
        """For each fiber, the colors of the spectrum that nobody may hold."""
        network, spectrum = self.network, block(0, self.W)
        everywhere = merged(r for row in self.reserved if row.links is None for r in row.colors)
        local: dict[int, list[tuple[int, int]]] = {}
        for row in self.reserved:
            for hop in row.links or ():
                local.setdefault(network.fiber_of[hop], [*everywhere]).extend(row.colors)
        colors = [common(everywhere, spectrum)] * network.fiber_count
        for fiber, runs in local.items():
            colors[fiber] = common(merged(runs), spectrum)
        return tuple(colors)

    def route_of(self, index: int, routing: Routing | None = None) -> Route | None:
        """The route that `routing` gives, or else its own, or else the only one. It may be broken.

        A route that may be listed backwards, and is, comes back turned around.
        """
        path = self.lightpaths[index]
        route = (routing and routing[index]) or path.route or self.network.only_route(*path.ends)
        if route and not self.directed and (route[-1], route[0]) == path.ends:
            return route[::-1]
        return route

    def modulation(self, gbps: Decimal, km: Decimal | None) -> Modulation | None:
        """Of those that reach so far, the one that needs the fewest colors for this rate."""
        if gbps not in self._by_width:
            rows = sorted(self.modulations, key=lambda row: (row.width(gbps), -row.gbps))
            self._by_width[gbps] = rows
        return next((row for row in self._by_width[gbps] if row.reaches(km)), None)

    @cached_property
    def _by_width(self) -> dict[Decimal, list[Modulation]]:
        return {}

    def widths_on(self, path: Lightpath, route: Route) -> tuple[int, int] | None:
        """The fewest and the most colors that it may hold on a route. None is out of reach."""
        if path.gbps is None:
            return path.a, path.b
        size = self.rate_width(path.gbps, self.network.km(route))
        return (size, size) if size else None

    def rate_width(self, gbps: Decimal, km: Decimal | None) -> int | None:
        row = self.modulation(gbps, km)
        return row and row.width(gbps)


def _unpickled(values: dict[str, object], columns: list[list[object]]) -> Instance:
    paths = tuple(object.__new__(Lightpath) for _ in columns[0])
    for put, column in zip(SETTERS, columns, strict=True):
        deque(map(put, paths, column), 0)
    instance = object.__new__(Instance)
    vars(instance).update(values, lightpaths=paths)
    return instance


def _validate(instance: Instance) -> None:
    lightpaths, node_count = instance.lightpaths, instance.node_count
    if node_count < 2:
        raise InputError(f"nodes is {node_count}, but a network needs at least 2")
    if node_count > MAX_NODES:
        raise InputError(f"There are {node_count:,} nodes, past the limit of {MAX_NODES:,}")
    if len(lightpaths) > MAX_LIGHTPATHS:
        raise InputError(
            f"There are {len(lightpaths):,} lightpaths, past the limit of {MAX_LIGHTPATHS:,}"
        )
    names: set[str] = set()
    for path in lightpaths:
        if path.t > node_count:
            raise InputError(
                f"Lightpath {quoted(path.name)}: t (end) is {path.t},"
                f" but there are only {node_count} nodes"
            )
        if path.name in names:
            raise InputError(f"Two lightpaths have the name {quoted(path.name)}")
        names.add(path.name)
    if instance.features:
        _validate_network(instance)


def _validate_network(instance: Instance) -> None:
    network, count = instance.network, instance.node_count
    if network.link_count > MAX_LINKS:
        raise InputError(
            f"The line has {network.link_count:,} edges. With {listed(sorted(instance.features))}"
            f" that is past the limit of {MAX_LINKS:,} links"
        )
    for place, link in enumerate(instance.links or (), 1):
        if (node := max(link[:2])) > count:
            raise InputError(f"Link {place} leads to node {node}, but there are only {count} nodes")
    for place, row in enumerate(instance.reserved, 1):
        for s, t in row.links or ():
            if (s, t) not in network.fiber_of:
                raise InputError(f"Reserved entry {place}: no link joins nodes {s} and {t}")
    check_route_total(path.route for path in instance.lightpaths)
    lacks_km = not network.has_km and any(row.km is not None for row in instance.modulations)
    for path in instance.lightpaths:
        if path.pinned and not path.route and not network.only_route(*path.ends):
            raise InputError(
                f'Lightpath {quoted(path.name)}: pinned is "{path.pinned}",'
                " but it has no route to keep"
            )
        if path.gbps and lacks_km:
            place, link = next((i, x) for i, x in enumerate(network.links, 1) if x.km is None)
            raise InputError(
                f"Lightpath {quoted(path.name)} asks for Gb/s and the modulations have a reach,"
                f" but link {place} ({instance.span_label(link.s, link.t)}) has no km. Give every"
                " link its km, or use one modulation for any length, as --gbps-per-color does"
            )


def check_route_total(routes: Iterable[Route | None]) -> None:
    if (total := sum(len(route) - 1 for route in routes if route)) > MAX_ROUTE_LINKS:
        raise InputError(
            f"The routes have {total:,} links in all, past the limit of {MAX_ROUTE_LINKS:,}"
        )

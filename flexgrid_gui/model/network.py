"""The links between the nodes, the fibers on them, and the routes over them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from heapq import heappop, heappush
from itertools import count, islice, pairwise
from typing import Any, NamedTuple

from flexgrid_gui.model.numbers import EXACT, decimal_places, exact_sum

# Keys of a document that Flexgrid does not know, each with its value as JSON text.
Extras = tuple[tuple[str, str], ...]
# Nodes from one end to the other. On a line it may be a range, which costs nothing.
Route = Sequence[int]
# The route of each lightpath, in the instance's order. None leaves it open.
Routing = tuple[Route | None, ...]
# The fibers from the first number up to but without the second.
Stretch = tuple[int, int]

# The quick way to list routes gives up after this many steps for each route and node.
_STEPS_PER_NODE = 20
_MOST_WAYS = 32


class Link(NamedTuple):
    s: int
    t: int
    km: Decimal | None = None
    extras: Extras = ()


class Way(NamedTuple):
    """A route as a search finds it: its cost and length, its last node, and the way before that."""

    cost: Any
    km: Any
    node: int
    before: Way | None

    def route(self) -> tuple[int, ...]:
        nodes, way = [self.node], self
        while way.before:
            way = way.before
            nodes.append(way.node)
        return tuple(reversed(nodes))


class Network:
    """Without `links` it is the line. Fiber i lies on link i, and runs from s to t if directed.

    The fibers that run back follow after all those, in the same order.
    """

    def __init__(self, node_count: int, links: tuple[Link, ...] | None, directed: bool) -> None:
        self.node_count, self.directed, self.is_line = node_count, directed, links is None
        self._links = links
        self.link_count = node_count - 1 if links is None else len(links)
        self.fiber_count = self.link_count * (2 if directed else 1)
        self._distances: dict[tuple[int, ...], dict[int, dict[int, int]]] = {}

    @cached_property
    def links(self) -> tuple[Link, ...]:
        if self._links is None:
            return tuple(Link(node, node + 1) for node in range(1, self.node_count))
        return self._links

    @cached_property
    def fibers(self) -> tuple[tuple[int, int], ...]:
        """The two nodes of each fiber."""
        forward = tuple((link.s, link.t) for link in self.links)
        return forward + tuple((t, s) for s, t in forward if self.directed)

    @cached_property
    def fiber_of(self) -> dict[tuple[int, int], int]:
        """The fiber that light takes from one node to a neighbor."""
        back = self.link_count if self.directed else 0
        return {
            hop: fiber
            for index, link in enumerate(self.links)
            for hop, fiber in (((link.s, link.t), index), ((link.t, link.s), index + back))
        }

    @cached_property
    def neighbors(self) -> list[list[tuple[int, int]]]:
        """For each node, by its number: each neighbor, and the fiber that leads there."""
        found: list[list[tuple[int, int]]] = [[] for _ in range(self.node_count + 1)]
        for (node, neighbor), fiber in sorted(self.fiber_of.items()):
            found[node].append((neighbor, fiber))
        return found

    @cached_property
    def has_km(self) -> bool:
        return not self.is_line and all(link.km is not None for link in self.links)

    def fibers_on(self, route: Route) -> list[int]:
        fiber_of = self.fiber_of
        return [fiber_of[hop] for hop in pairwise(route)]

    def stretches(self, route: Route) -> list[Stretch]:
        """The route's fibers as the fewest stretches, in rising order."""
        if self.is_line:
            low, high = sorted((route[0], route[-1]))
            back = self.link_count if self.directed and route[0] == high else 0
            return [(back + low - 1, back + high - 1)]
        found: list[Stretch] = []
        for fiber in sorted(self.fibers_on(route)):
            first = found.pop()[0] if found and found[-1][1] == fiber else fiber
            found.append((first, fiber + 1))
        return found

    def km(self, route: Route) -> Decimal | None:
        """None unless every link of the network has a length."""
        if not self.has_km:
            return None
        links = self.links
        return exact_sum(
            links[fiber % len(links)].km or Decimal(0) for fiber in self.fibers_on(route)
        )

    def cheapest(
        self, source: int, costs: Sequence[Any], by_km: bool = False
    ) -> dict[int, list[Way]]:
        """Dijkstra: the cheapest way to each node. `by_km` adds each dearer one that is shorter.

        Where those grow too many, the last is said to have 0 km, so that none is underrated.
        """
        lengths = [(by_km and link.km) or 0 for link in self.links] * (1 + self.directed)
        found: dict[int, list[Way]] = {}
        queue: list[tuple[Any, Any, int, int, Way | None]] = [(0, 0, 0, source, None)]
        order = count(1)
        while queue:
            cost, km, _, node, before = heappop(queue)
            ways = found.setdefault(node, [])
            if not ways or km < ways[-1].km:
                ways.append(way := Way(cost, km if len(ways) < _MOST_WAYS else 0, node, before))
                for neighbor, fiber in self.neighbors[node]:
                    further = way.km + lengths[fiber]
                    if neighbor not in found or further < found[neighbor][-1].km:
                        heappush(queue, (cost + costs[fiber], further, next(order), neighbor, way))
        return found

    def only_route(self, source: int, target: int) -> Route | None:
        """The route between the two, if there is exactly one."""
        if self.is_line:
            step = 1 if source < target else -1
            return range(source, target + step, step)
        above, depth = self._bridges
        up, down = [source], [target]
        while up[-1] != down[-1]:
            side = up if depth[up[-1]] >= depth[down[-1]] else down
            if not above[side[-1]]:
                return None
            side.append(above[side[-1]])
        return (*up, *down[-2::-1])

    @cached_property
    def _bridges(self) -> tuple[list[int], list[int]]:
        """For each node of a spanning forest: the node across a bridge above it or 0, its depth."""
        above, depth = [0] * (self.node_count + 1), [-1] * (self.node_count + 1)
        for root in range(1, self.node_count + 1):
            reached = [root] if depth[root] < 0 else []
            depth[root] = max(0, depth[root])
            for node in reached:
                for neighbor, _ in self.neighbors[node]:
                    if depth[neighbor] < 0:
                        above[neighbor], depth[neighbor] = node, depth[node] + 1
                        reached.append(neighbor)
        bridges = above.copy()
        for s, t, *_ in self.links:
            if s != above[t] and t != above[s]:
                while s != t:
                    s, t = (s, t) if depth[s] >= depth[t] else (t, s)
                    bridges[s], s = 0, above[s]
        return bridges, depth

    def routes(
        self, source: int, target: int, lengths: tuple[int, ...] | None = None
    ) -> Iterator[Route]:
        """Every route, the shortest first: by the fibers' `lengths`, which are `km_first` if None.

        Partial routes are extended in the order of their best possible length. That is many times
        quicker than Yen's method, which takes over where too many of them lead nowhere.
        """
        if only := self.only_route(source, target):
            yield only
            return
        lengths = lengths or self.km_first
        known = self._distances.setdefault(lengths, {})
        if target not in known:
            back = lengths[self.link_count :] + lengths[: self.link_count]
            known[target] = {n: ways[0].cost for n, ways in self.cheapest(target, back).items()}
        to_go = known[target]
        given: set[Route] = set()
        queue: list[tuple[int, Route]] = [(to_go[source], (source,))] if source in to_go else []
        steps = 0
        while queue and (steps := steps + 1) < _STEPS_PER_NODE * len(to_go):
            length, route = heappop(queue)
            if route[-1] == target:
                given.add(route)
                steps = 0
                yield route
                continue
            length -= to_go[route[-1]]
            for node, fiber in self.neighbors[route[-1]]:
                if node not in route:
                    heappush(queue, (length + lengths[fiber] + to_go[node], (*route, node)))
        if queue:
            yield from (
                route for route in self._by_yen(source, target, lengths) if route not in given
            )

    def shortest_routes(self, source: int, target: int, most: int) -> list[Route]:
        return list(islice(self.routes(source, target), most))

    def _by_yen(self, source: int, target: int, lengths: tuple[int, ...]) -> Iterator[Route]:
        import networkx as nx

        graph: nx.DiGraph[int] = nx.DiGraph()
        graph.add_weighted_edges_from((*hop, lengths[f]) for hop, f in self.fiber_of.items())
        return map(tuple, nx.shortest_simple_paths(graph, source, target, "weight"))

    @cached_property
    def km_first(self) -> tuple[int, ...]:
        """Whole lengths that rank routes by km, if all links have one, and then by hops."""
        return tuple(km * self.node_count + 1 for km in self._whole_km)

    @cached_property
    def hops_first(self) -> tuple[int, ...]:
        longest = sum(self._whole_km) + 1
        return tuple(longest + km for km in self._whole_km)

    @cached_property
    def _whole_km(self) -> list[int]:
        km = [(self.has_km and link.km) or Decimal(0) for link in self.links] * (1 + self.directed)
        places = max(map(decimal_places, km), default=0)
        return [int(length.scaleb(places, EXACT)) for length in km]

"""The links between the nodes, the fibers on them, and the routes over them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cached_property
from heapq import heappop, heappush
from itertools import islice, pairwise
from typing import NamedTuple, TypeVar

from flexgrid_gui.model.numbers import EXACT, decimal_places, exact_sum

Cost = TypeVar("Cost", int, float, Decimal)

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


class Link(NamedTuple):
    s: int
    t: int
    km: Decimal | None = None
    extras: Extras = ()


class Network:
    """Without `links` it is the line. Fiber i lies on link i, and runs from s to t if directed.

    The fibers that run back follow after all those, in the same order.
    """

    def __init__(self, node_count: int, links: tuple[Link, ...] | None, directed: bool) -> None:
        self.node_count, self.directed, self.is_line = node_count, directed, links is None
        self._links = links
        self.link_count = node_count - 1 if links is None else len(links)
        self.fiber_count = self.link_count * (2 if directed else 1)
        self._distances: dict[tuple[int, bool], dict[int, int]] = {}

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
        links, count = self.links, self.link_count
        return exact_sum(links[fiber % count].km or Decimal(0) for fiber in self.fibers_on(route))

    def cheapest(
        self, source: int, costs: Sequence[Cost]
    ) -> tuple[dict[int, Cost], dict[int, int]]:
        """Dijkstra: the cost from `source` to each node that it reaches, and the node before it."""
        total: dict[int, Cost] = {}
        before: dict[int, int] = {}
        queue = [(costs[0] * 0, 0, source, 0)] if costs else []
        while queue:
            cost, hops, node, previous = heappop(queue)
            if node not in total:
                total[node], before[node] = cost, previous
                for neighbor, fiber in self.neighbors[node]:
                    if neighbor not in total:
                        heappush(queue, (cost + costs[fiber], hops + 1, neighbor, node))
        return total, before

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

    def routes(self, source: int, target: int, by_hops: bool = False) -> Iterator[Route]:
        """Every route, the shortest first: by km if all links have one, and then by hops.

        Partial routes are extended in the order of their best possible length. That is many times
        quicker than Yen's method, which takes over where too many of them lead nowhere.
        """
        if only := self.only_route(source, target):
            yield only
            return
        lengths = self._lengths[by_hops]
        if (target, by_hops) not in self._distances:
            self._distances[target, by_hops] = self.cheapest(target, lengths)[0]
        to_go = self._distances[target, by_hops]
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

    def shortest_routes(self, source: int, target: int, count: int) -> list[Route]:
        return list(islice(self.routes(source, target), count))

    def _by_yen(self, source: int, target: int, lengths: list[int]) -> Iterator[Route]:
        import networkx as nx

        graph: nx.Graph[int] = nx.Graph()
        graph.add_weighted_edges_from((*link[:2], lengths[i]) for i, link in enumerate(self.links))
        return map(tuple, nx.shortest_simple_paths(graph, source, target, "weight"))

    @cached_property
    def _lengths(self) -> tuple[list[int], list[int]]:
        """Whole lengths of the fibers: one set in which km count first, one in which hops do."""
        km = [(self.has_km and link.km) or Decimal(0) for link in self.links] * (1 + self.directed)
        places = max(map(decimal_places, km), default=0)
        whole = [int(length.scaleb(places, EXACT)) for length in km]
        longest = sum(whole) + 1
        return [x * self.node_count + 1 for x in whole], [longest + x for x in whole]


def route_back(before: dict[int, int], target: int) -> tuple[int, ...]:
    """The route that `Network.cheapest` found to a node."""
    route = [target]
    while before[route[-1]]:
        route.append(before[route[-1]])
    return tuple(reversed(route))

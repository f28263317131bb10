"""Which fiber each column of the grid shows. Past this file, the grid knows no topology.

Column c lies between c and c + 1 on the horizontal axis, as edge c of the line does.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from flexgrid_gui.model.instance import IntArray
from flexgrid_gui.model.network import Network, Route, Stretch

_Hop = tuple[int, int]

# Columns are only shuffled for an order that saves this share of the pieces.
_WORTH_A_SHUFFLE = 0.15


class Spans(NamedTuple):
    """Stretches from s to t, of fibers or of columns, in the order of their owners."""

    owner: IntArray
    s: IntArray
    t: IntArray

    @classmethod
    def of(cls, places: Iterable[Iterable[Stretch]]) -> Spans:
        rows = [(owner, s + 1, t + 1) for owner, place in enumerate(places) for s, t in place]
        return cls(*np.array(rows, dtype=np.int64).reshape(-1, 3).T)


def counting(starts: IntArray, counts: IntArray) -> IntArray:
    """So many numbers from each start on, all in one array."""
    before = np.cumsum(counts) - counts
    numbers: IntArray = np.repeat(starts - before, counts) + np.arange(counts.sum())
    return numbers


@dataclass(frozen=True, eq=False)
class ColumnOrder:
    """For each column its fiber, and the nodes on its left and on its right.

    In a walk, each column starts where the last one ended, so a line of nodes can stand over them.
    The first `outward` columns, if there are any, come again after them as the fibers back.
    """

    fibers: IntArray
    left: IntArray
    right: IntArray
    is_walk: bool
    outward: int = 0
    is_line: bool = False

    @classmethod
    def over(cls, network: Network, hops: list[_Hop], is_walk: bool, back: bool) -> ColumnOrder:
        outward = len(hops) if back else 0
        hops = hops + [(t, s) for s, t in reversed(hops) if back]
        rows = [(network.fiber_of[hop], *hop) for hop in hops]
        fibers, left, right = np.array(rows, dtype=np.int64).reshape(-1, 3).T
        return cls(fibers, left, right, is_walk and bool(hops), outward)

    def __len__(self) -> int:
        return len(self.fibers)

    def node_at(self, stop: int) -> int:
        """The node of a walk that stands at this place on the axis."""
        return int(self.left[stop - 1] if stop <= len(self) else self.right[-1])

    def spans(self, stretches: Spans) -> Spans:
        """Where these stretches of fibers lie among the columns, in the fewest pieces."""
        owner, s, t = stretches
        if self.is_line:
            back, mirror = (s > self.outward) & bool(self.outward), 3 * self.outward + 2
            return Spans(owner, np.where(back, mirror - t, s), np.where(back, mirror - s, t))
        column_of = np.zeros(max(t.max(initial=0), self.fibers.max(initial=0) + 1), dtype=np.int64)
        column_of[self.fibers] = np.arange(1, len(self) + 1)
        owner, column = np.repeat(owner, t - s), column_of[counting(s - 1, t - s)]
        shown = np.lexsort((column, owner))
        shown = shown[column[shown] > 0]
        owner, column = owner[shown], column[shown]
        first = (np.diff(owner, prepend=-1) != 0) | (np.diff(column, prepend=-1) != 1)
        return Spans(owner[first], column[first], column[np.roll(first, -1)] + 1)


def line_order(network: Network) -> ColumnOrder:
    """From the first node to the last and, if directed, back again."""
    count = network.link_count
    fibers, stops = np.arange(count), np.arange(1, count + 2)
    if network.directed:
        fibers, stops = np.append(fibers, fibers[::-1] + count), np.append(stops, stops[-2::-1])
    return ColumnOrder(fibers, stops[:-1], stops[1:], True, count * network.directed, True)


def route_order(network: Network, route: Route) -> ColumnOrder:
    return ColumnOrder.over(network, list(pairwise(route)), is_walk=True, back=False)


def fits(order: ColumnOrder, network: Network) -> bool:
    """Whether it has a column for each fiber of this network."""
    hops = zip(order.left.tolist(), order.right.tolist(), strict=True)
    same_kind = not order.is_line and bool(order.outward) == network.directed
    return (
        same_kind
        and len(order) == network.fiber_count
        and list(map(network.fiber_of.get, hops)) == order.fibers.tolist()
    )


def better_order(earlier: ColumnOrder, fresh: ColumnOrder, stretches: Spans) -> ColumnOrder:
    before, after = (len(order.spans(stretches).owner) for order in (earlier, fresh))
    return fresh if after < (1 - _WORTH_A_SHUFFLE) * before else earlier


def links_order(network: Network, routes: Iterable[Route | None]) -> ColumnOrder:
    """Links are chained into trails, first where the most routes pass from one to the next.

    A ring is cut at its first node whatever the routes, so that it reads like a line.
    """
    is_chain = all(len(neighbors) <= 2 for neighbors in network.neighbors)
    turns = Counter(
        (min(before, after), node, max(before, after))
        for route in (() if is_chain else routes)
        if route
        for before, node, after in zip(route, route[1:], route[2:], strict=False)
    )
    others = (
        (one, node, other)
        for node in (*range(2, network.node_count + 1), 1)
        for (one, _), (other, _) in pairwise(network.neighbors[node])
    )
    count = network.node_count
    by_number = ((node - 1, node, node % count + 1) for node in range(2, count + 1))
    trails = _trails(network, [*(turn for turn, _ in turns.most_common()), *by_number, *others])
    hops = [hop for trail in trails for hop in trail]
    return ColumnOrder.over(network, hops, is_chain and len(trails) == 1, network.directed)


def _trails(network: Network, turns: Sequence[tuple[int, int, int]]) -> list[list[_Hop]]:
    """Each turn joins two trails at its middle node, if both still end there. Longest first."""
    onward: dict[_Hop, _Hop] = {}
    # For the last hop of a trail, the last hop of the same trail when it is walked backwards.
    other_end = {(s, t): (t, s) for s, t in network.fiber_of}
    for one, node, other in turns:
        here, there = (one, node), (other, node)
        if here in other_end and there in other_end and there not in (here, other_end[here]):
            onward[here], onward[there] = (node, other), (node, one)
            first, last = other_end.pop(here), other_end.pop(there)
            other_end[first], other_end[last] = last, first
    trails = []
    for start in sorted({min(end[::-1], other[::-1]) for end, other in other_end.items()}):
        trails.append([start])
        while hop := onward.get(trails[-1][-1]):
            trails[-1].append(hop)
    return sorted(trails, key=len, reverse=True)

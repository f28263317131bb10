"""What can be said about an instance before any color is assigned. Most of it is of the line."""

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

import numpy as np

from flexgrid_gui.model.checker import route_fault
from flexgrid_gui.model.instance import Instance, IntArray
from flexgrid_gui.model.network import Route, Routing, Stretch
from flexgrid_gui.model.numbers import EXACT, ZERO
from flexgrid_gui.model.phrases import sizes_by_name


def places(instance: Instance, routing: Routing | None = None) -> list[Sequence[Stretch]]:
    """The fibers of each lightpath. One whose route is missing or broken has none."""
    if not instance.features and not routing:
        return [((path.s - 1, path.t - 1),) for path in instance.lightpaths]
    # The window asks again and again about the same assignment.
    last = vars(instance).get("_places")
    if not last or last[0] is not routing:
        routes = (sound_route(instance, i, routing) for i in range(len(instance.lightpaths)))
        found = [instance.network.stretches(route) if route else () for route in routes]
        last = vars(instance)["_places"] = routing, found
    return list(last[1])


def sound_route(instance: Instance, index: int, routing: Routing | None = None) -> Route | None:
    route = instance.route_of(index, routing)
    return None if route_fault(instance, instance.lightpaths[index], route) else route


def edge_totals(instance: Instance, amounts: IntArray | int) -> IntArray:
    """For each edge, the sum of `amounts` over the lightpaths that cross it. 1 gives the load."""
    changes = np.zeros(instance.node_count + 1, dtype=np.int64)
    np.add.at(changes, instance.columns.s, amounts)
    np.subtract.at(changes, instance.columns.t, amounts)
    return np.cumsum(changes)[1:-1]


def crossing(instance: Instance, s: int, t: int) -> list[int]:
    """The lightpaths that use some edge between nodes s and t."""
    columns = instance.columns
    found: list[int] = np.flatnonzero((columns.s < t) & (columns.t > s)).tolist()
    return found


def nested_pair(instance: Instance) -> tuple[int, int] | None:
    """A lightpath and one strictly inside it, or None when the set is proper."""
    s, t = instance.columns.s.tolist(), instance.columns.t.tolist()
    order = np.lexsort((-instance.columns.t, instance.columns.s)).tolist()
    for outer, inner in pairwise(order):
        if t[inner] <= t[outer] and (s[inner], t[inner]) != (s[outer], t[outer]):
            return outer, inner
    return None


def alpha(instance: Instance) -> Decimal:
    """α, the most that one color can earn: the best profit of pairwise disjoint lightpaths."""
    paths = sorted(instance.lightpaths, key=lambda path: path.t)
    ends = [path.t for path in paths]
    best = [ZERO]
    for path in paths:
        best.append(max(best[-1], EXACT.add(best[bisect_right(ends, path.s)], path.w)))
    return best[-1]


@dataclass(frozen=True)
class Overload:
    """An edge whose minimums add up to more than W, which proves every model infeasible."""

    edge: int
    needed: int
    lightpaths: tuple[int, ...]
    message: str


def worst_overload(instance: Instance) -> Overload | None:
    """Only the plain line is looked at. Elsewhere it takes a search to tell."""
    if instance.features:
        return None
    minimums = edge_totals(instance, instance.columns.a)
    if minimums.max() <= instance.W:
        return None
    edge = int(minimums.argmax()) + 1
    paths = instance.lightpaths
    culprits = [index for index in crossing(instance, edge, edge + 1) if paths[index].a]
    culprits.sort(key=lambda index: -paths[index].a)
    needed = sum(paths[index].a for index in culprits)
    shares = sizes_by_name([(paths[index].name, paths[index].a) for index in culprits])
    message = (
        f"Edge {instance.span_label(edge, edge + 1)} needs at least {needed} colors"
        f" ({shares}) but W is {instance.W}"
    )
    return Overload(edge, needed, tuple(culprits), message)

"""Edge prices: a short proof of the non-contiguous optimum, and of why each width is what it is.

Let P(v) be the sum of the prices left of node v. For the flow's widths to be best, a lightpath
that could grow must not earn more than its edges cost, one that could shrink must not earn less,
and an edge with room must be free. These are the arcs of the residual network, and its longest
paths give the least P that satisfies them all. Other prices may prove the same bound.
"""

from dataclasses import dataclass
from decimal import Context, Decimal
from itertools import pairwise

import numpy as np

from flexgrid_gui.algorithms.compact_flow import relax
from flexgrid_gui.algorithms.interrupting import Expired, never
from flexgrid_gui.algorithms.network_search.link_prices import best_prices, whole_bound
from flexgrid_gui.algorithms.network_search.obstacles import evident_obstacle
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.model.facts import edge_totals, worst_overload
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import ZERO
from flexgrid_gui.model.proofs import price_bound, proves_infeasible


@dataclass(frozen=True)
class Prices:
    """A price for each edge, and the bound on every model that the checker derives from them.

    `optimum` is the non-contiguous optimum, and equals `bound` unless profits had to be rounded.
    Then a lightpath's margin within `slack` of 0 counts as 0. Off the plain line there is a price
    for each fiber, and `optimum` is only the bound again.
    """

    per_edge: tuple[Decimal, ...]
    bound: Decimal
    optimum: Decimal
    slack: Decimal


def edge_prices(instance: Instance, expired: Expired = never) -> Prices | None:
    """None when an edge is overloaded, so that there is nothing to price."""
    if instance.features:
        per_fiber = best_prices(instance, expired)
        if evident_obstacle(instance, Model.NON_CONTIGUOUS) or proves_infeasible(
            instance, per_fiber
        ):
            return None
        bound = whole_bound(instance, per_fiber)
        # The solver's floats are cut to a few digits, where that proves no less.
        for digits in 4, 6:
            short = tuple(Context(prec=digits).plus(price).normalize() for price in per_fiber)
            if whole_bound(instance, short) <= bound:
                per_fiber = short
                break
        return Prices(per_fiber, bound, bound, max(per_fiber, default=ZERO) / 500)
    if worst_overload(instance):
        return None
    relaxation = relax(instance, expired)
    is_exact = relaxation.profit == relaxation.bound
    scaled = scale_profits(instance) if is_exact else relaxation.scaled
    nodes = sorted({end for path in instance.lightpaths for end in (path.s, path.t)})
    potentials = _longest_paths(_residual_arcs(instance, relaxation.widths, scaled.weights, nodes))
    per_edge = [ZERO] * (instance.node_count - 1)
    # Edges between two neighboring ends carry the same lightpaths, so the first takes the price.
    for node, (left, right) in zip(nodes, pairwise(potentials), strict=False):
        if right > left:
            per_edge[node - 1] = scaled.profit(right - left)
    slack = ZERO if is_exact else scaled.unit
    return Prices(tuple(per_edge), price_bound(instance, per_edge), relaxation.profit, slack)


def _residual_arcs(
    instance: Instance, widths: list[int], weights: list[int], nodes: list[int]
) -> list[list[tuple[int, int]]]:
    """For each vertex v, the pairs (u, gain) that demand P(u) ≥ P(v) + gain."""
    vertex = {node: number for number, node in enumerate(nodes)}
    used = edge_totals(instance, np.array(widths, dtype=np.int64)).tolist()
    arcs: list[list[tuple[int, int]]] = [[] for _ in nodes]
    for v, node in enumerate(nodes[:-1]):
        arcs[v].append((v + 1, 0))
        if used[node - 1] < instance.W:
            arcs[v + 1].append((v, 0))
    rows = zip(instance.lightpaths, widths, weights, strict=True)
    for path, width, weight in rows:
        if width < min(path.b, instance.W):
            arcs[vertex[path.s]].append((vertex[path.t], weight))
        if width > path.a:
            arcs[vertex[path.t]].append((vertex[path.s], -weight))
    return arcs


def _longest_paths(arcs: list[list[tuple[int, int]]]) -> list[int]:
    """Bellman–Ford in sweeps to the right and back, which suits vertices that lie on a line."""
    count = len(arcs)
    length, changed = [0] * count, [True] * count
    for _ in range(count + 1):
        for v in (*range(count), *reversed(range(count))):
            if changed[v]:
                changed[v] = False
                for u, gain in arcs[v]:
                    if length[v] + gain > length[u]:
                        length[u], changed[u] = length[v] + gain, True
        if not any(changed):
            return length
    raise RuntimeError("the residual network has a gaining cycle, so the flow was not optimal")

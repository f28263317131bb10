"""The best widths when colors need not be contiguous: a min-cost flow on n + m arcs.

There is a vertex per node, a free arc from each to the next, and for each lightpath an arc s → t
that carries a to b units at cost −w. W units go from the first node to the last. Every edge is a
cut that all W units cross, so the widths on it add up to at most W.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial

import numpy as np

from flexgrid_gui.algorithms.clock import Expired, never
from flexgrid_gui.algorithms.processes import in_child
from flexgrid_gui.algorithms.scaling import Scaled, scale_profits
from flexgrid_gui.model.instance import Columns, Instance, IntArray
from flexgrid_gui.model.numbers import exact_sum

# Up to this many arcs times edges, a flow takes about 0.2 s.
QUICK_FLOW = 20_000_000


@dataclass(frozen=True)
class Relaxation:
    """The widths and their exact profit, which no model beats by more than `scaled.tolerance`."""

    widths: list[int]
    profit: Decimal
    scaled: Scaled


def relax(instance: Instance, expired: Expired = never) -> Relaxation:
    """Solve an instance that has no overloaded edge."""
    scaled = scale_profits(instance, largest_weight(instance))
    widths = best_widths(instance.columns, scaled.weights, instance.W, expired).tolist()
    pairs = zip(instance.lightpaths, widths, strict=True)
    return Relaxation(widths, exact_sum(path.profit(width) for path, width in pairs), scaled)


def largest_weight(instance: Instance) -> int:
    return largest_weight_for(min(instance.node_count, 2 * len(instance.lightpaths)) + 2)


def largest_weight_for(vertices: int) -> int:
    """OR-Tools multiplies costs by the number of vertices, then adds them along paths."""
    return 2**60 // vertices**2


def best_widths(
    arcs: Columns, weights: Sequence[int], W: int, expired: Expired = never
) -> IntArray:
    """The flow on each arc s → t in a cheapest flow of W units. May raise OutOfTimeError."""
    if not len(weights):
        return np.zeros(0, dtype=np.int64)
    s, t = fullest_edges(arcs.s, arcs.t)
    solve = partial(_cheapest_flow, arcs._replace(s=s, t=t), weights, W)
    # OR-Tools cannot be interrupted, so a long flow runs where it can be killed.
    is_quick = len(weights) * int(t.max()) <= QUICK_FLOW
    return solve() if is_quick or expired is never else in_child(solve, expired)


def fullest_edges(s: IntArray, t: IntArray) -> tuple[IntArray, IntArray]:
    """The spans, counted from 0, without any edge whose lightpaths all cross some other edge."""
    starts, ends = np.unique(s), np.unique(t)
    # An edge that stays is the last start before some end.
    kept = np.unique(starts[np.searchsorted(starts, ends) - 1])
    return np.searchsorted(kept, s), np.searchsorted(kept, t)


def _cheapest_flow(arcs: Columns, weights: Sequence[int], W: int) -> IntArray:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    tails, heads, vertices = arcs.s, arcs.t, np.arange(arcs.t.max() + 1)

    # The minimums are sent beforehand, so each arc is left with 0 to b − a.
    supplies = np.zeros(len(vertices), dtype=np.int64)
    supplies[[0, -1]] = W, -W
    np.subtract.at(supplies, tails, arcs.a)
    np.add.at(supplies, heads, arcs.a)

    network = SimpleMinCostFlow()
    add_arcs = network.add_arcs_with_capacity_and_unit_cost
    lightpath_arcs = add_arcs(tails, heads, arcs.b - arcs.a, -np.array(weights, dtype=np.int64))
    add_arcs(
        vertices[:-1], vertices[1:], np.full(len(vertices) - 1, W), np.zeros_like(vertices[1:])
    )
    network.set_nodes_supplies(vertices, supplies)
    status = network.solve()
    if status != network.OPTIMAL:
        raise RuntimeError(f"the min-cost flow ended with {status}")
    widths: IntArray = arcs.a + network.flows(lightpath_arcs)
    return widths

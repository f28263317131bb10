"""The non-contiguous optimum, which bounds every model: a min-cost flow on n + m arcs.

There is a vertex per node, a free arc from each to the next, and for each lightpath an arc s → t
that carries a to b units at cost −w. W units go from the first node to the last. Every edge is a
cut that all W units cross, so the widths on it add up to at most W. The optimum is that of the
paper's network, which has O(m²) arcs. One sweep then turns the widths into colors.
"""

from bisect import bisect_left, insort
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from heapq import heappop, heappush
from math import inf
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, in_child, never, watched
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import Scaled, scale_profits
from flexgrid_gui.model.coloring import Coloring, Run, Runs
from flexgrid_gui.model.instance import Columns, Instance, IntArray, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import exact_sum

# Up to this many arcs times edges, a flow takes about 0.2 s.
QUICK_FLOW = 20_000_000
_MOST_SOLVED_UNROUNDED = 2_000
_STRETCH_IN_SPANS, _ARCS_PER_STRETCH, _VISITS_PER_VERTEX = 14, 1_000, 10


@dataclass(frozen=True)
class Relaxation:
    """The widths and their exact profit, which is below `bound` only if profits were rounded."""

    widths: list[int]
    profit: Decimal
    bound: Decimal
    scaled: Scaled


def relax(instance: Instance, expired: Expired = never) -> Relaxation:
    """Solve an instance that has no overloaded edge. May raise OutOfTimeError."""
    scaled = used = scale_profits(instance, largest_weight(instance))
    if scaled.is_rounded and len(instance.lightpaths) <= _MOST_SOLVED_UNROUNDED:
        used = scale_profits(instance)
        widths = _unrounded_widths(instance, used.weights)
    else:
        widths = best_widths(instance.columns, used.weights, instance.W, expired).tolist()
    profit = exact_sum(map(Lightpath.profit, instance.lightpaths, widths))
    return Relaxation(widths, profit, used.bound(sum(map(mul, used.weights, widths))), scaled)


def _unrounded_widths(instance: Instance, weights: list[int]) -> list[int]:
    """networkx is slower than OR-Tools, but its numbers have any length."""
    import networkx as nx

    s, t, a, b = instance.columns
    s, t = fullest_edges(s, t)
    network: nx.MultiDiGraph[int] = nx.MultiDiGraph()
    for vertex, supply in enumerate(_supplies(Columns(s, t, a, b), instance.W).tolist()):
        network.add_node(vertex, demand=-supply)
    nx.add_path(network, list(network))
    arcs = list(zip(s.tolist(), t.tolist(), (b - a).tolist(), weights, strict=True))
    keys = [network.add_edge(u, v, capacity=room, weight=-w) for u, v, room, w in arcs]
    flow: Any = nx.network_simplex(network)[1]
    pairs = zip(instance.lightpaths, arcs, keys, strict=True)
    return [path.a + flow[u][v][key] for path, (u, v, _, _), key in pairs]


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
    arcs, edges, gains = arcs._replace(s=s, t=t), int(t.max()), np.array(weights, dtype=np.int64)
    solve = partial(_cheapest_flow, arcs, gains, W)
    if len(weights) * edges <= QUICK_FLOW:
        return solve()
    # Far-apart choices seldom affect each other, and many short flows are much quicker than one.
    stretch = max(_STRETCH_IN_SPANS * int((t - s).max()), _ARCS_PER_STRETCH * edges // len(s))
    while 4 * stretch < edges and 2 * stretch * _most_starting(s, 2 * stretch) <= QUICK_FLOW:
        widths = _stretch_by_stretch(arcs, gains, W, stretch, expired)
        if _is_cheapest(arcs, gains, W, widths):
            return widths
        stretch *= 2
    # OR-Tools cannot be interrupted, so a long flow runs where it can be killed.
    return solve() if expired is never else in_child(solve, expired)


def _most_starting(s: IntArray, edges: int) -> int:
    return int(np.bincount(s // edges).max())


def _stretch_by_stretch(
    arcs: Columns, weights: IntArray, W: int, stretch: int, expired: Expired
) -> IntArray:
    """Valid widths that are usually the best. Each stretch looks half its length ahead."""
    order, widths = np.argsort(arcs.s, kind="stable"), arcs.a.copy()
    starts = arcs.s[order]
    for left in watched(range(0, int(starts[-1]) + 1, stretch), expired, stride=1):
        right = left + stretch + stretch // 2
        chosen = order[slice(*starts.searchsorted([left - stretch, right]))]
        chosen = chosen[arcs.t[chosen] > left]
        s, t, a, b = (column[chosen] for column in arcs)
        a, b = np.where(s < left, widths[chosen], [a, b])
        s, t = np.clip([s, t], left, right) - left
        widths[chosen] = _cheapest_flow(Columns(s, t, a, b), weights[chosen], W)
    return widths


def _is_cheapest(arcs: Columns, weights: IntArray, W: int, widths: IntArray) -> bool:
    """Shortest paths prove that no cycle of changes gains anything. False proves nothing."""
    s, t, a, b = arcs
    idle = _supplies(arcs._replace(a=widths), W).cumsum()[:-1]
    edges, free, grows, shrinks = np.arange(len(idle)), np.flatnonzero(idle), widths < b, widths > a
    tails, heads, costs = np.hstack(
        [
            (edges, edges + 1, 0 * edges),
            (free + 1, free, 0 * free),
            (s[grows], t[grows], -weights[grows]),
            (t[shrinks], s[shrinks], weights[shrinks]),
        ]
    )
    order = np.argsort(tails)
    begins = tails[order].searchsorted(np.arange(len(edges) + 2)).tolist()
    changes = list(zip(heads[order].tolist(), costs[order].tolist(), strict=True))
    # Bellman–Ford, leftmost vertex first. Without such a cycle it visits each about twice.
    distances, waiting = [0, *[inf] * len(edges)], [0]
    for _ in range(_VISITS_PER_VERTEX * len(distances)):
        if not waiting:
            return True
        tail = heappop(waiting)
        while waiting and waiting[0] == tail:
            heappop(waiting)
        for head, cost in changes[begins[tail] : begins[tail + 1]]:
            if distances[tail] + cost < distances[head]:
                distances[head] = distances[tail] + cost
                heappush(waiting, head)
    return False


def fullest_edges(s: IntArray, t: IntArray) -> tuple[IntArray, IntArray]:
    """The spans, counted from 0, without any edge whose lightpaths all cross some other edge."""
    starts, ends = np.unique(s), np.unique(t)
    # An edge that stays is the last start before some end.
    kept = np.unique(starts[np.searchsorted(starts, ends) - 1])
    return np.searchsorted(kept, s), np.searchsorted(kept, t)


def _supplies(arcs: Columns, W: int) -> IntArray:
    """The minimums are sent beforehand, so that each arc is left with 0 to b − a."""
    supplies = np.zeros(arcs.t.max() + 1, dtype=np.int64)
    supplies[[0, -1]] = W, -W
    np.subtract.at(supplies, arcs.s, arcs.a)
    np.add.at(supplies, arcs.t, arcs.a)
    return supplies


def _cheapest_flow(arcs: Columns, weights: IntArray, W: int) -> IntArray:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    tails, heads, vertices = arcs.s, arcs.t, np.arange(arcs.t.max() + 1)
    network = SimpleMinCostFlow()
    add_arcs = network.add_arcs_with_capacity_and_unit_cost
    lightpath_arcs = add_arcs(tails, heads, arcs.b - arcs.a, -weights)
    add_arcs(
        vertices[:-1], vertices[1:], np.full(len(vertices) - 1, W), np.zeros_like(vertices[1:])
    )
    network.set_nodes_supplies(vertices, _supplies(arcs, W))
    status = network.solve()
    if status != network.OPTIMAL:
        raise RuntimeError(f"the min-cost flow ended with {status}")
    widths: IntArray = arcs.a + network.flows(lightpath_arcs)
    return widths


class ColorsHandedOut(NamedTuple):
    coloring: Coloring


def flow(job: Job) -> Answer:
    relaxation = job.once(relax)
    coloring = hand_out_colors(job.instance, relaxation.widths, job.expired)
    job.emit(ColorsHandedOut(coloring))
    reason = "A minimum-cost flow proves that no assignment earns more."
    return Answer(Status.OPTIMAL, coloring, reason, relaxation.bound)


def hand_out_colors(
    instance: Instance, widths: Sequence[int], expired: Expired = never
) -> Coloring:
    """Give each lightpath its width from the runs that are free at the node where it starts.

    Sweeping from left to right, whatever is free at s stays free up to t, so this cannot fail
    while the widths on each edge add up to at most W.
    """
    holders = np.flatnonzero(widths)
    s, t = instance.columns.s[holders], instance.columns.t[holders]
    # At each node, first those that end there, and then the longest of those that start.
    order = np.lexsort((np.append(-instance.node_count - 1 + 0 * t, -t), np.append(t, s)))
    events = zip((order >= len(s)).tolist(), np.tile(holders, 2)[order].tolist(), strict=True)
    coloring: list[Runs] = [()] * len(widths)
    gaps = Gaps(instance.W)
    for is_start, index in watched([*events], expired, stride=40_000):
        if is_start:
            coloring[index] = _take(gaps, widths[index])
        else:
            for first, last in coloring[index]:
                gaps.release(first, last + 1)
    return tuple(coloring)


def _take(gaps: "Gaps", wanted: int) -> Runs:
    """Colors in few pieces: from the tightest gap that suffices, else the largest first."""
    taken: list[Run] = []
    while wanted:
        size, low = gaps.by_size[gaps.tightest(wanted)]
        used = min(size, wanted)
        gaps.release(low + used, gaps.remove(low))
        taken.append((low, low + used - 1))
        wanted -= used
    # Gaps never touch, so neither do these.
    return tuple(sorted(taken))


class Gaps:
    """Each gap reaches from `low` up to but without `high`. `by_size` holds (size, low), sorted."""

    def __init__(self, W: int) -> None:
        self.by_size: list[tuple[int, int]] = []
        self._high_of: dict[int, int] = {}
        self._low_of: dict[int, int] = {}
        self.release(0, W)

    def tightest(self, size: int) -> int:
        """The place in `by_size` of the smallest gap that is large enough, or else the largest."""
        return min(bisect_left(self.by_size, (size,)), len(self.by_size) - 1)

    def release(self, low: int, high: int) -> None:
        if low == high:
            return
        if low in self._low_of:
            low = self._low_of[low]
            self.remove(low)
        if high in self._high_of:
            high = self.remove(high)
        self._high_of[low], self._low_of[high] = high, low
        insort(self.by_size, (high - low, low))

    def remove(self, low: int) -> int:
        """Take the whole gap that begins at `low`, and return its `high`."""
        high = self._high_of.pop(low)
        del self._low_of[high], self.by_size[bisect_left(self.by_size, (high - low, low))]
        return high


FLOW = Algorithm(
    name="flow",
    title="Compact flow",
    family="From the paper",
    models=(Model.NON_CONTIGUOUS,),
    promise="optimal",
    source="Section 3, on n + m arcs",
    run=flow,
    has_steps=True,
)

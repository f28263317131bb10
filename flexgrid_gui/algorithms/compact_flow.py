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
from operator import mul
from typing import Any, NamedTuple

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, in_child, never
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import Scaled, scale_profits
from flexgrid_gui.model.coloring import Coloring, Run, Runs, block, merged
from flexgrid_gui.model.instance import Columns, Instance, IntArray, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import exact_sum

# Up to this many arcs times edges, a flow takes about 0.2 s.
QUICK_FLOW = 20_000_000
_MOST_SOLVED_UNROUNDED = 2_000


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


def _supplies(arcs: Columns, W: int) -> IntArray:
    """The minimums are sent beforehand, so that each arc is left with 0 to b − a."""
    supplies = np.zeros(arcs.t.max() + 1, dtype=np.int64)
    supplies[[0, -1]] = W, -W
    np.subtract.at(supplies, arcs.s, arcs.a)
    np.add.at(supplies, arcs.t, arcs.a)
    return supplies


def _cheapest_flow(arcs: Columns, weights: Sequence[int], W: int) -> IntArray:
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    tails, heads, vertices = arcs.s, arcs.t, np.arange(arcs.t.max() + 1)
    network = SimpleMinCostFlow()
    add_arcs = network.add_arcs_with_capacity_and_unit_cost
    lightpath_arcs = add_arcs(tails, heads, arcs.b - arcs.a, -np.array(weights, dtype=np.int64))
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
    coloring = hand_out_colors(job.instance, relaxation.widths)
    job.emit(ColorsHandedOut(coloring))
    reason = "A minimum-cost flow proves that no assignment earns more."
    return Answer(Status.OPTIMAL, coloring, reason, relaxation.bound)


def hand_out_colors(instance: Instance, widths: Sequence[int]) -> Coloring:
    """Give each lightpath its width from the runs that are free at the node where it starts.

    Sweeping from left to right, whatever is free at s stays free up to t, so this cannot fail
    while the widths on each edge add up to at most W.
    """
    paths = instance.lightpaths
    holders = [index for index, width in enumerate(widths) if width]
    ends = [(paths[i].t, False, 0, i) for i in holders]
    starts = [(paths[i].s, True, -paths[i].t, i) for i in holders]
    coloring: list[Runs] = [()] * len(paths)
    gaps = Gaps(instance.W)
    for _, is_start, _, index in sorted(ends + starts):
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
        taken += block(low, used)
        wanted -= used
    return merged(taken)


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

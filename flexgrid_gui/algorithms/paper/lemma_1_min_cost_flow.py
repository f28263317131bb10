"""Lemma 1: the non-contiguous optimum as a cheapest flow in the network N(I), as printed.

Each lightpath P is an arc s_P → t_P that carries a to b units at cost −w. A free arc leads from
t_P to s_Q whenever Q starts where P has ended, or later. Two more lightpaths, one before the first
node and one after the last, let W units in and out. One unit visits lightpaths that share no
edge, so it is one color. There are O(m²) free arcs; compact_flow.py needs only n.
"""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from flexgrid_gui.algorithms.interrupting import OutOfTimeError, in_child
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.model.coloring import Coloring, Run, block, merged
from flexgrid_gui.model.conflicts import conflict_count
from flexgrid_gui.model.instance import Instance, Model

# Enough for any 1,000 lightpaths.
MAX_ARCS = 510_000
# A larger network takes over 0.2 s, so it is solved where Stop can end it.
_QUICK_ARCS = 20_000

# The flow from each vertex to each of its successors. Lightpath i has the vertices 2i and 2i + 1.
# With m lightpaths, number m is the one before the first node and m + 1 the one after the last.
Flow = dict[int, dict[int, int]]


def min_cost_flow(instance: Instance) -> Flow:
    """Build N(I), and send W units through it as cheaply as possible.

    >>> from flexgrid_gui import Instance, Lightpath
    >>> instance = Instance(4, [Lightpath("A", 1, 3, b=3, w=2), Lightpath("B", 2, 4)])
    >>> split_into_colors(instance, min_cost_flow(instance))
    (((0, 2),), ((3, 3),))
    """
    import networkx as nx

    m, weights = len(instance.lightpaths), scale_profits(instance).weights
    network: nx.DiGraph[int] = nx.DiGraph()
    for i, path in enumerate(instance.lightpaths):
        # networkx knows no lower bounds, so the a units are sent beforehand, as demands.
        network.add_node(2 * i, demand=path.a)
        network.add_node(2 * i + 1, demand=-path.a)
        network.add_edge(2 * i, 2 * i + 1, capacity=path.b - path.a, weight=-weights[i])
    network.add_node(2 * m, demand=-instance.W)
    network.add_node(2 * m + 3, demand=instance.W)
    network.add_edges_from([(2 * m, 2 * m + 1), (2 * m + 2, 2 * m + 3)], capacity=instance.W)
    network.add_edges_from(free_arcs(instance))
    flow: Flow = nx.network_simplex(network)[1]
    for i, path in enumerate(instance.lightpaths):
        flow[2 * i][2 * i + 1] += path.a
    return flow


def spans(instance: Instance) -> list[tuple[int, int]]:
    n = instance.node_count
    return [*((path.s, path.t) for path in instance.lightpaths), (0, 1), (n, n + 1)]


def free_arcs(instance: Instance) -> Iterator[tuple[int, int]]:
    ends = spans(instance)
    for i, (_, end) in enumerate(ends):
        yield from ((2 * i + 1, 2 * j) for j, (start, _) in enumerate(ends) if start >= end)


def split_into_colors(instance: Instance, flow: Flow) -> Coloring:
    """Follow the flow from source to sink, and give each unit the next color."""
    m = len(instance.lightpaths)
    left = {tail: {head: x for head, x in heads.items() if x} for tail, heads in flow.items()}
    runs: list[list[Run]] = [[] for _ in range(m + 2)]
    color = 0
    while color < instance.W:
        route = [2 * m]
        while left[route[-1]]:
            route.append(next(iter(left[route[-1]])))
        # All the units that take this route go at once, so the time does not depend on W.
        units = min(left[tail][head] for tail, head in pairwise(route))
        for tail, head in pairwise(route):
            left[tail][head] -= units
            if not left[tail][head]:
                del left[tail][head]
        for vertex in route[::2]:
            runs[vertex // 2] += block(color, units)
        color += units
    return tuple(map(merged, runs[:m]))


def arc_count(instance: Instance) -> int:
    paths = len(instance.lightpaths) + 2
    return paths + paths * (paths - 1) // 2 - conflict_count(instance)


class FlowSplit(NamedTuple):
    flow: Flow
    coloring: Coloring


def _run(job: Job) -> Answer:
    work, arcs = partial(min_cost_flow, job.instance), arc_count(job.instance)
    try:
        flow = work() if arcs <= _QUICK_ARCS else in_child(work, job.expired)
    except OutOfTimeError:
        reason = f"It stopped before the flow on {arcs:,} arcs was found."
        return Answer(Status.UNKNOWN, reason=reason)
    coloring = split_into_colors(job.instance, flow)
    job.emit(FlowSplit(flow, coloring))
    reason = "A minimum-cost flow in the paper's network proves that no assignment earns more."
    return Answer(Status.OPTIMAL, coloring, reason)


def _obstacle(job: Job) -> str | None:
    if (arcs := arc_count(job.instance)) <= MAX_ARCS:
        return None
    return (
        f"The paper's network would have {arcs:,} arcs, past the limit of {MAX_ARCS:,}."
        " The compact flow finds the same optimum."
    )


PAPER_FLOW = Algorithm(
    name="paper-flow",
    title="The paper's flow network",
    family="From the paper",
    models=(Model.NON_CONTIGUOUS,),
    promise="optimal",
    source="Section 3, the network N(I) as printed",
    run=_run,
    obstacle=_obstacle,
    options=("time_limit",),
    has_steps=True,
)

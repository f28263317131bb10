"""Section 3: the non-contiguous optimum as a cheapest flow in the network N(I), as printed.

Each lightpath P is an arc s_P → t_P that carries a to b units at cost −w. A free arc leads from
t_P to s_Q whenever Q starts where P has ended, or later. Two more lightpaths, one before the first
node and one after the last, let W units in and out. One unit visits lightpaths that share no
edge, so it is one color. There are O(m²) free arcs; flow.py needs only n.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from flexgrid_gui.algorithms.flow_steps import record_flow
from flexgrid_gui.algorithms.interrupting import unless_expired
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.pictures import MOST_LINES, Arc, NetworkPicture, Vertex
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.algorithms.steps import Recorder
from flexgrid_gui.model.coloring import Coloring, Run, block, merged
from flexgrid_gui.model.conflicts import conflict_count
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import ZERO
from flexgrid_gui.model.phrases import counted

# Enough for any 1,000 lightpaths.
MAX_ARCS = 510_000

# The flow from each vertex to each of its successors. Lightpath i has the vertices 2i and 2i + 1.
# With m lightpaths, number m is the one before the first node and m + 1 the one after the last.
Flow = dict[int, dict[int, int]]


def paper_flow(job: Job) -> Answer:
    import networkx as nx

    instance, m = job.instance, len(job.instance.lightpaths)

    def cheapest_flow() -> Flow:
        # networkx knows no lower bounds, so the a units are sent beforehand, as demands.
        network: nx.DiGraph[int] = nx.DiGraph()
        weights = scale_profits(instance).weights
        for i, path in enumerate(instance.lightpaths):
            network.add_node(2 * i, demand=path.a)
            network.add_node(2 * i + 1, demand=-path.a)
            network.add_edge(2 * i, 2 * i + 1, capacity=path.b - path.a, weight=-weights[i])
        network.add_node(2 * m, demand=-instance.W)
        network.add_node(2 * m + 3, demand=instance.W)
        network.add_edges_from([(2 * m, 2 * m + 1), (2 * m + 2, 2 * m + 3)], capacity=instance.W)
        network.add_edges_from(_free_arcs(instance))
        flow: Flow = nx.network_simplex(network)[1]
        for i, path in enumerate(instance.lightpaths):
            flow[2 * i][2 * i + 1] += path.a
        return flow

    flow = unless_expired(cheapest_flow, job.expired)
    if flow is None:
        reason = f"It stopped before the flow on {_arc_count(instance):,} arcs was found."
        return Answer(Status.UNKNOWN, reason=reason)
    coloring = _split_into_colors(instance, flow)
    if job.steps:
        _record(job.steps, instance, flow, coloring)
    reason = "A minimum-cost flow in the paper's network proves that no assignment earns more."
    return Answer(Status.OPTIMAL, coloring, reason)


def _spans(instance: Instance) -> list[tuple[int, int]]:
    n = instance.node_count
    return [*((path.s, path.t) for path in instance.lightpaths), (0, 1), (n, n + 1)]


def _free_arcs(instance: Instance) -> Iterator[tuple[int, int]]:
    spans = _spans(instance)
    for i, (_, end) in enumerate(spans):
        yield from ((2 * i + 1, 2 * j) for j, (start, _) in enumerate(spans) if start >= end)


def _split_into_colors(instance: Instance, flow: Flow) -> Coloring:
    """Lemma 1: follow the flow from source to sink, and give each unit the next color."""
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


def _arc_count(instance: Instance) -> int:
    paths = len(instance.lightpaths) + 2
    return paths + paths * (paths - 1) // 2 - conflict_count(instance)


def _obstacle(job: Job) -> str | None:
    if (arcs := _arc_count(job.instance)) <= MAX_ARCS:
        return None
    return (
        f"The paper's network would have {arcs:,} arcs, past the limit of {MAX_ARCS:,}."
        " The compact flow finds the same optimum."
    )


def _record(steps: Recorder, instance: Instance, flow: Flow, coloring: Coloring) -> None:
    m, arc_count = len(instance.lightpaths), _arc_count(instance)
    network = _picture(instance, flow) if arc_count <= MOST_LINES else None
    number = {(arc.tail, arc.head): i for i, arc in enumerate(network.arcs if network else ())}

    def route(holders: Sequence[int]) -> tuple[int, ...]:
        vertices = [vertex for i in (m, *holders, m + 1) for vertex in (2 * i, 2 * i + 1)]
        return tuple(number[ends] for ends in pairwise(vertices))

    opening = (
        f"The network N(I) has {counted(arc_count, 'arc')}: one per lightpath that carries a to b"
        " units at cost −w each, and a free one from its end to each lightpath that can follow."
    )
    record_flow(steps, instance, coloring, opening, network, route)


def _picture(instance: Instance, flow: Flow) -> NetworkPicture:
    """Each lightpath on a line of its own, a little shorter than its span."""
    paths, m = instance.lightpaths, len(instance.lightpaths)
    heights = [*((index + 0.5) / m for index in range(m)), 0.5, 0.5]
    vertices = tuple(
        Vertex(x / (instance.node_count + 1), y)
        for (s, t), y in zip(_spans(instance), heights, strict=True)
        for x in (s + 0.15, t - 0.15)
    )
    arcs = (
        *(Arc(2 * i, 2 * i + 1, p.a, p.b, p.profit(-1), i) for i, p in enumerate(paths)),
        *(Arc(2 * i, 2 * i + 1, 0, instance.W, ZERO) for i in (m, m + 1)),
        *(Arc(tail, head, 0, None, ZERO) for tail, head in _free_arcs(instance)),
    )
    return NetworkPicture(vertices, arcs, tuple(flow[arc.tail][arc.head] for arc in arcs))


PAPER_FLOW = Algorithm(
    name="paper-flow",
    title="The paper's flow network",
    family="From the paper",
    models=(Model.NON_CONTIGUOUS,),
    promise="optimal",
    source="Section 3, the network N(I) as printed",
    run=paper_flow,
    obstacle=_obstacle,
    options=("time_limit",),
    has_steps=True,
)

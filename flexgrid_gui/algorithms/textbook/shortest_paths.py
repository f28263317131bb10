"""Successive shortest paths: how a cheapest flow is found, on the compact flow's network.

Units go from the first node to the last, each along a cheapest path in the residual network. There
an arc that carries flow can also be taken backwards, which undoes an earlier choice and refunds
its cost. A unit that a lightpath is still owed for its minimum outweighs any profit. After W units
the flow is a cheapest one, and the distances from the first node give the edges their prices.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from flexgrid_gui.algorithms.compact_flow import hand_out_colors
from flexgrid_gui.algorithms.interrupting import OutOfTimeError
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.model.facts import crossing
from flexgrid_gui.model.instance import Instance, Model

# Of lightpaths, and of nodes. Nobody can follow the pictures of more.
TEACHING_SIZE = 30


class ResidualArc(NamedTuple):
    """`room` more units may go from node to node, on a lightpath or else idling along an edge."""

    tail: int
    head: int
    room: int
    lightpath: int | None = None
    is_owed: bool = False

    @property
    def direction(self) -> int:
        return 1 if self.tail < self.head else -1


class PathTaken(NamedTuple):
    """`units` took `path` in the network `arcs`, which leaves these widths and `sent` in all."""

    arcs: tuple[ResidualArc, ...]
    path: tuple[ResidualArc, ...]
    units: int
    widths: tuple[int, ...]
    sent: int


class PricesLeft(NamedTuple):
    arcs: tuple[ResidualArc, ...]
    prices: tuple[Decimal, ...]


def successive_shortest_paths(job: Job) -> Answer:
    instance, scaled = job.instance, scale_profits(job.instance)
    widths, sent = [0] * len(instance.lightpaths), 0
    while sent < instance.W:
        if job.expired():
            raise OutOfTimeError
        arcs = tuple(residual_arcs(instance, widths, sent))
        _, path = _cheapest_paths(arcs, scaled.weights)
        units = min(instance.W - sent, *(arc.room for arc in path))
        for arc in path:
            if arc.lightpath is not None:
                widths[arc.lightpath] += arc.direction * units
        sent += units
        job.emit(PathTaken(arcs, path, units, tuple(widths), sent))

    arcs = tuple(residual_arcs(instance, widths, sent))
    distances, _ = _cheapest_paths(arcs, scaled.weights)
    job.emit(PricesLeft(arcs, tuple(scaled.profit(x - y) for x, y in pairwise(distances))))
    reason = "Every unit took a cheapest path, so no assignment earns more."
    return Answer(Status.OPTIMAL, hand_out_colors(instance, widths), reason)


def residual_arcs(instance: Instance, widths: Sequence[int], sent: int) -> Iterator[ResidualArc]:
    """What can still be added, and what can be undone. A minimum is never given back."""
    for edge in range(1, instance.node_count):
        yield ResidualArc(edge, edge + 1, instance.W)
        if idle := sent - sum(widths[index] for index in crossing(instance, edge, edge + 1)):
            yield ResidualArc(edge + 1, edge, idle)
    for index, (path, held) in enumerate(zip(instance.lightpaths, widths, strict=True)):
        if held < path.a:
            yield ResidualArc(path.s, path.t, path.a - held, index, is_owed=True)
        elif held < (most := min(path.b, instance.W)):
            yield ResidualArc(path.s, path.t, most - held, index)
        if held > path.a:
            yield ResidualArc(path.t, path.s, held - path.a, index)


def _cheapest_paths(
    arcs: Sequence[ResidualArc], weights: Sequence[int]
) -> tuple[list[int], tuple[ResidualArc, ...]]:
    """Each node's distance from the first, and a path to the last. Costs may be negative."""
    import networkx as nx

    urgency = 2 * sum(map(abs, weights)) + 1

    def cost(arc: ResidualArc) -> int:
        weight = 0 if arc.lightpath is None else weights[arc.lightpath]
        return -arc.direction * weight - urgency * arc.is_owed

    network: nx.DiGraph[int] = nx.DiGraph()
    # Of parallel arcs, the cheapest is added last and stays.
    for arc in sorted(arcs, key=cost, reverse=True):
        network.add_edge(arc.tail, arc.head, weight=cost(arc), arc=arc)
    distances = nx.single_source_bellman_ford_path_length(network, 1)
    nodes = nx.bellman_ford_path(network, 1, len(network))
    path = tuple(network.edges[ends]["arc"] for ends in pairwise(nodes))
    return [int(distances[node]) for node in sorted(network)], path


def _obstacle(job: Job) -> str | None:
    m, n = len(job.instance.lightpaths), job.instance.node_count
    if max(m, n) <= TEACHING_SIZE:
        return None
    return (
        f"It is for teaching, with up to {TEACHING_SIZE} lightpaths and {TEACHING_SIZE} nodes, and"
        f" here are {m:,} and {n:,}. The compact flow finds the same optimum."
    )


SHORTEST_PATHS = Algorithm(
    name="successive-shortest-paths",
    title="Successive shortest paths",
    family="Textbook",
    models=(Model.NON_CONTIGUOUS,),
    promise="optimal",
    source="the textbook way to a cheapest flow",
    run=successive_shortest_paths,
    obstacle=_obstacle,
    options=("time_limit",),
    has_steps=True,
)

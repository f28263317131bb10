"""The steps of the flows: the network, the cheapest flow, and a row for each unit."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from flexgrid_gui.algorithms.compact_flow import ColorsHandedOut
from flexgrid_gui.algorithms.paper.lemma_1_min_cost_flow import (
    Flow,
    FlowSplit,
    arc_count,
    free_arcs,
    spans,
)
from flexgrid_gui.algorithms.steps.pictures import MOST_LINES, Arc, NetworkPicture, Vertex
from flexgrid_gui.algorithms.steps.step import Step, colors_phrase, moments_shown
from flexgrid_gui.algorithms.textbook.fixed_grid import ChannelsCounted, GridLaid
from flexgrid_gui.model.coloring import Coloring, Runs, total_profit, width
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import ZERO, exact_sum, short_text
from flexgrid_gui.model.phrases import counted

# Up to this W each color is a step. Above it, neighbors with the same holders share one.
_MOST_SINGLE_ROWS = 16

# The arcs that a unit of flow takes, given the lightpaths that it visits from left to right.
_UnitPath = Callable[[Sequence[int]], tuple[int, ...]]


def _line_network(
    instance: Instance, arcs: Sequence[Arc], flows: Sequence[int], units: int
) -> NetworkPicture | None:
    """A vertex per node, these arcs, and then a free arc per edge for the rest of the units."""
    edges = instance.node_count - 1
    if len(arcs) + edges > MOST_LINES:
        return None
    vertices = tuple(Vertex(v / edges, 1.0) for v in range(edges + 1))
    idle = [units] * edges
    for arc, amount in zip(arcs, flows, strict=True):
        for edge in range(arc.tail, arc.head):
            idle[edge] -= amount
    free_arcs = (Arc(edge, edge + 1, 0, None, ZERO) for edge in range(edges))
    return NetworkPicture(vertices, (*arcs, *free_arcs), (*flows, *idle))


def compact_flow_steps(instance: Instance, events: list[ColorsHandedOut]) -> Iterator[Step]:
    coloring = events[0].coloring
    paths, edges = instance.lightpaths, instance.node_count - 1
    arcs = [Arc(p.s - 1, p.t - 1, p.a, p.b, p.profit(-1), i) for i, p in enumerate(paths)]

    def route(holders: Sequence[int]) -> tuple[int, ...]:
        taken: list[int] = []
        reached = 0
        for index in holders:
            taken += (*range(len(paths) + reached, len(paths) + arcs[index].tail), index)
            reached = arcs[index].head
        return (*taken, *range(len(paths) + reached, len(paths) + edges))

    opening = (
        f"The network has a vertex per node and {counted(len(paths) + edges, 'arc')}: a free one"
        " along each edge, and one per lightpath that carries a to b units at cost −w each."
    )
    network = _line_network(instance, arcs, [width(runs) for runs in coloring], instance.W)
    return _unit_by_unit(instance, coloring, opening, network, route)


def paper_flow_steps(instance: Instance, events: list[FlowSplit]) -> Iterator[Step]:
    (flow, coloring), m, arcs = events[0], len(instance.lightpaths), arc_count(instance)
    network = _paper_network(instance, flow) if arcs <= MOST_LINES else None
    number = {(arc.tail, arc.head): i for i, arc in enumerate(network.arcs if network else ())}

    def route(holders: Sequence[int]) -> tuple[int, ...]:
        vertices = [vertex for i in (m, *holders, m + 1) for vertex in (2 * i, 2 * i + 1)]
        return tuple(number[ends] for ends in pairwise(vertices))

    opening = (
        f"The network N(I) has {counted(arcs, 'arc')}: one per lightpath that carries a to b"
        " units at cost −w each, and a free one from its end to each lightpath that can follow."
    )
    return _unit_by_unit(instance, coloring, opening, network, route)


def grid_steps(instance: Instance, events: list[GridLaid]) -> Iterator[Step]:
    sentence = f"W = {instance.W} gives {events[0].grid}, and a lightpath takes whole channels."
    yield Step(sentence, ((),) * len(instance.lightpaths), line="grid", channel=events[0].channel)


def channel_flow_steps(instance: Instance, events: list[ChannelsCounted]) -> Iterator[Step]:
    arcs, carried, flows, channels = events[0]
    paths, m = instance.lightpaths, len(instance.lightpaths)
    rows = zip(*(column.tolist() for column in arcs), strict=True)
    drawn = {
        k: Arc(s - 1, t - 1, a, b, paths[k % m].profit(-carried[k]), k % m)
        for k, (s, t, a, b) in enumerate(rows)
        if b
    }
    sentence = (
        f"A cheapest flow of {counted(channels, 'unit')}, one per channel, decides how many"
        f" channels each lightpath gets: {sum(flows):,} in all."
    )
    picture = _line_network(instance, list(drawn.values()), [flows[k] for k in drawn], channels)
    yield Step(sentence, ((),) * m, picture=picture, line="flow")


def _paper_network(instance: Instance, flow: Flow) -> NetworkPicture:
    """Each lightpath on a line of its own, a little shorter than its span."""
    paths, m = instance.lightpaths, len(instance.lightpaths)
    heights = [*((index + 0.5) / m for index in range(m)), 0.5, 0.5]
    vertices = tuple(
        Vertex(x / (instance.node_count + 1), y)
        for (s, t), y in zip(spans(instance), heights, strict=True)
        for x in (s + 0.15, t - 0.15)
    )
    arcs = (
        *(Arc(2 * i, 2 * i + 1, p.a, p.b, p.profit(-1), i) for i, p in enumerate(paths)),
        *(Arc(2 * i, 2 * i + 1, 0, instance.W, ZERO) for i in (m, m + 1)),
        *(Arc(tail, head, 0, None, ZERO) for tail, head in free_arcs(instance)),
    )
    return NetworkPicture(vertices, arcs, tuple(flow[arc.tail][arc.head] for arc in arcs))


def _unit_by_unit(
    instance: Instance,
    coloring: Coloring,
    opening: str,
    network: NetworkPicture | None,
    route: _UnitPath,
) -> Iterator[Step]:
    """Tell how a solved network became `coloring`, from the lowest color to the highest."""
    W, paths = instance.W, instance.lightpaths
    empty: Coloring = ((),) * len(paths)
    profit = total_profit(instance, coloring)
    yield Step(opening, empty, picture=network and replace(network, flows=None), line="network")
    sentence = (
        f"The cheapest way to send {counted(W, 'unit')} from left to right costs"
        f" {short_text(profit.copy_negate())}, and the flow on a lightpath's arc is its width."
        " Successive shortest paths shows how to find it."
    )
    yield Step(sentence, empty, picture=network, line="flow")

    borders = {0, W, *(end for runs in coloring for x, y in runs for end in (x, y + 1))}
    rows = sorted(borders) if W > _MOST_SINGLE_ROWS else list(range(W + 1))
    from_the_left = sorted(range(len(paths)), key=lambda index: paths[index].s)
    for row, skipped in moments_shown(len(rows) - 1).items():
        first, last = rows[row], rows[row + 1] - 1
        so_far = tuple(_up_to(runs, last) for runs in coloring)
        holders = tuple(i for i in from_the_left if so_far[i] and so_far[i][-1][1] == last)
        earned = short_text(exact_sum(paths[index].w for index in holders))
        through = instance.names(holders) or "no lightpath"
        colors = colors_phrase(((first, last),))
        sentence = (
            f"One unit passes through {through} and becomes {colors}, which earns {earned}."
            if first == last
            else f"{last - first + 1:,} units pass through {through} and become {colors},"
            f" which earn {earned} each."
        )
        picture = network and replace(network, unit_path=route(holders))
        yield Step(sentence, so_far, holders, picture, skipped, line="unit")
    sentence = f"Every unit is now a row, and the rows earn {short_text(profit)}: the optimum."
    yield Step(sentence, coloring, picture=network)


def _up_to(runs: Runs, top: int) -> Runs:
    if not runs or runs[-1][1] <= top:
        return runs
    return tuple((first, min(last, top)) for first, last in runs if first <= top)

"""The steps that both flows share: the network, the cheapest flow, and a row for each unit."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from flexgrid_gui.algorithms.pictures import MOST_LINES, Arc, NetworkPicture, Vertex
from flexgrid_gui.algorithms.steps import Recorder, Step, colors_phrase, moments_shown, names
from flexgrid_gui.model.coloring import Coloring, Runs, total_profit, width
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import ZERO, exact_sum, short_text
from flexgrid_gui.model.phrases import counted

# Up to this W each color is a step. Above it, neighbors with the same holders share one.
_MOST_SINGLE_ROWS = 16

# The arcs that a unit of flow takes, given the lightpaths that it visits from left to right.
Route = Callable[[Sequence[int]], tuple[int, ...]]


def line_network(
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


def record_compact_flow(steps: Recorder, instance: Instance, coloring: Coloring) -> None:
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
    network = line_network(instance, arcs, [width(runs) for runs in coloring], instance.W)
    record_flow(steps, instance, coloring, opening, network, route)


def record_flow(
    steps: Recorder,
    instance: Instance,
    coloring: Coloring,
    opening: str,
    network: NetworkPicture | None,
    route: Route,
) -> None:
    """Tell how a solved network became `coloring`, from the lowest color to the highest."""
    W, paths = instance.W, instance.lightpaths
    empty: Coloring = ((),) * len(paths)
    profit = total_profit(instance, coloring)
    steps.add(Step(opening, empty, picture=network and replace(network, flows=None)))
    sentence = (
        f"The cheapest way to send {counted(W, 'unit')} from left to right costs"
        f" {short_text(profit.copy_negate())}, and the flow on a lightpath's arc is its width."
    )
    steps.add(Step(sentence, empty, picture=network))

    borders = {0, W, *(end for runs in coloring for x, y in runs for end in (x, y + 1))}
    rows = sorted(borders) if W > _MOST_SINGLE_ROWS else list(range(W + 1))
    from_the_left = sorted(range(len(paths)), key=lambda index: paths[index].s)
    for row, skipped in moments_shown(len(rows) - 1).items():
        first, last = rows[row], rows[row + 1] - 1
        so_far = tuple(_up_to(runs, last) for runs in coloring)
        holders = tuple(i for i in from_the_left if so_far[i] and so_far[i][-1][1] == last)
        earned = short_text(exact_sum(paths[index].w for index in holders))
        through = names(instance, holders) or "no lightpath"
        colors = colors_phrase(((first, last),))
        sentence = (
            f"One unit passes through {through} and becomes {colors}, which earns {earned}."
            if first == last
            else f"{last - first + 1:,} units pass through {through} and become {colors},"
            f" which earn {earned} each."
        )
        picture = network and replace(network, unit_path=route(holders))
        steps.add(Step(sentence, so_far, holders, picture, skipped))
    sentence = f"Every unit is now a row, and the rows earn {short_text(profit)}: the optimum."
    steps.add(Step(sentence, coloring, picture=network))


def _up_to(runs: Runs, top: int) -> Runs:
    if not runs or runs[-1][1] <= top:
        return runs
    return tuple((first, min(last, top)) for first, last in runs if first <= top)

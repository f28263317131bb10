"""The conflict graph: a vertex per lightpath, and an edge between two that share a fiber."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from flexgrid_gui.model import facts
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.network import Routing

if TYPE_CHECKING:
    import networkx as nx

Point = tuple[float, float]

# Pushing vertices apart helps only while they can be told apart at all.
_MOST_FOR_FORCES = 60
_FORCE_ROUNDS = 150


def conflict_count(instance: Instance, routing: Routing | None = None) -> int:
    """How many edges the graph has. On the plain line it is not built, for there can be m²/2."""
    if instance.features:
        return sum(1 for _ in conflicting_pairs(instance, routing))
    s, t = instance.columns.s, instance.columns.t
    apart = int(np.searchsorted(np.sort(t), s, side="right").sum())
    return len(s) * (len(s) - 1) // 2 - apart


def conflicting_pairs(
    instance: Instance, routing: Routing | None = None
) -> Iterator[tuple[int, int]]:
    """The indices of each two lightpaths that share a fiber."""
    spans = [
        (*span, i) for i, place in enumerate(facts.places(instance, routing)) for span in place
    ]
    active: list[tuple[int, int]] = []
    met: set[tuple[int, int]] = set()
    for start, end, index in sorted(spans, key=lambda span: span[0]):
        active = [entry for entry in active if entry[0] > start]
        pairs = [(min(index, other), max(index, other)) for _, other in active]
        yield from (pair for pair in pairs if pair not in met)
        # Only off the line can two lightpaths meet again.
        met.update(pairs if instance.links else ())
        active.append((end, index))


def conflict_graph(instance: Instance, routing: Routing | None = None) -> nx.Graph[str]:
    """The vertices are the lightpaths' names, with s, t, a, b and w (a float) as attributes."""
    import networkx as nx

    paths = instance.lightpaths
    graph: nx.Graph[str] = nx.Graph()
    for path in paths:
        graph.add_node(path.name, s=path.s, t=path.t, a=path.a, b=path.b, w=float(path.w))
    pairs = conflicting_pairs(instance, routing)
    graph.add_edges_from((paths[i].name, paths[j].name) for i, j in pairs)
    return graph


def conflict_layout(instance: Instance, routing: Routing | None = None) -> tuple[Point, ...]:
    """A place in the unit square for each lightpath, from left to right as on the line."""
    count = len(instance.lightpaths)
    if count < 2:
        return ((0.5, 0.5),) * count
    middles = instance.columns.s + instance.columns.t
    rank = np.argsort(np.argsort(middles, kind="stable"))
    # Steps of the golden ratio put neighbors at different heights, and the wobble out of line.
    heights = (rank * 0.618034) % 1 + 0.05 * np.sin(rank**2)
    places = np.column_stack([rank / (count - 1), heights])
    if count <= _MOST_FOR_FORCES:
        places = _untangled(places, list(conflicting_pairs(instance, routing)))
    places -= places.min(axis=0)
    places /= np.maximum(places.max(axis=0), 1e-9)
    return tuple((float(x), float(y)) for x, y in places)


def _untangled(places: np.ndarray, pairs: list[tuple[int, int]]) -> np.ndarray:
    """Push each vertex off the other vertices, and off the edges that merely pass by it."""
    places = places.copy()
    ends = np.array(pairs, dtype=np.int64).reshape(-1, 2)
    room = 0.9 / np.sqrt(len(places))
    for _ in range(_FORCE_ROUNDS):
        push = _repulsion(places[:, None] - places[None], room)
        if 0 < len(ends) <= 4 * len(places):
            tails, along = places[ends[:, 0]], places[ends[:, 1]] - places[ends[:, 0]]
            offsets = places[:, None] - tails[None]
            share = (offsets * along).sum(axis=2) / np.maximum((along**2).sum(axis=1), 1e-9)
            push += _repulsion(offsets - share.clip(0, 1)[..., None] * along, room / 3)
        places = (places + 0.2 * push).clip(0, 1)
    return places


def _repulsion(offsets: np.ndarray, reach: float) -> np.ndarray:
    distances = np.linalg.norm(offsets, axis=2, keepdims=True)
    pushes = offsets / np.maximum(distances, 1e-6) * np.maximum(reach - distances, 0)
    total: np.ndarray = pushes.sum(axis=1)
    return total

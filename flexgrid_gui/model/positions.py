"""Where the nodes lie on the map, if the document does not say."""

from functools import lru_cache

import numpy as np

from flexgrid_gui.model.document import Document, Positions
from flexgrid_gui.model.network import Link, Network

# Past this many nodes, a layout looks only at the hops from a few of them.
_MOST_RELAXED, _PIVOTS = 150, 12
_ROUNDS = 120


def positions_of(document: Document) -> Positions:
    instance = document.instance
    if document.positions and min(document.positions) != max(document.positions):
        return document.positions
    return _laid_out(instance.node_count, tuple(link[:2] for link in instance.network.links))


def squeeze(positions: Positions) -> float:
    """How long a unit of x is beside one of y: less than 1 where they look like degrees."""
    x, y = np.abs(positions).T
    is_geographic = x.max() <= 360 and y.min() >= 10 and y.max() <= 80
    return float(np.cos(np.radians(y.mean()))) if is_geographic else 1.0


def circle(count: int) -> Positions:
    """Clockwise from the top."""
    angles = 2 * np.pi * np.arange(count) / count
    return _rounded(np.column_stack([np.sin(angles), np.cos(angles)]))


def with_more(positions: Positions, count: int) -> Positions:
    """One more takes the freest place on or just around the map, and several surround it."""
    places = np.array(positions)
    middle, size = (places.min(axis=0) + places.max(axis=0)) / 2, np.ptp(places, axis=0).max() or 1
    if count > 1:
        return positions + _rounded(middle + 0.85 * size * np.array(circle(count)))
    spots = middle + size * np.concatenate([np.array(circle(24)) * r for r in (0.6, 0.4, 0.2)])
    room = np.linalg.norm(spots[:, None] - places[-_MOST_RELAXED:], axis=2).min(axis=1)
    return positions + _rounded(spots[[room.round(6).argmax()]])


@lru_cache(maxsize=8)
def _laid_out(count: int, links: tuple[tuple[int, int], ...]) -> Positions:
    """Distances on the map follow the hops between the nodes, by multidimensional scaling.

    The layouts of networkx that untangle a ring need SciPy.
    """
    network = Network(count, tuple(Link(*link) for link in links), False)
    is_ring = len(links) == count and all(abs(s - t) in (1, count - 1) for s, t in links)
    if is_ring or not links:
        return circle(count)
    sources = np.linspace(1, count, count if count <= _MOST_RELAXED else _PIVOTS).round()
    hops = np.full((count, len(sources)), -1.0)
    for column, source in enumerate(sources):
        ways = network.cheapest(int(source), [1] * len(links))
        reached = {node: found[0].cost for node, found in ways.items()}
        hops[np.array([*reached]) - 1, column] = [*reached.values()]
    hops[hops < 0] = hops.max() + 1
    squares = hops**2 - (hops**2).mean(axis=0)
    vectors, values, _ = np.linalg.svd(squares - squares.mean(axis=1)[:, None], False)
    # The longer side stands upright, as the map's does, with the first node at the top left.
    places = vectors[:, [1, 0]] * np.sqrt(values[[1, 0]] / 2)
    places *= np.where(places[0] > 0, 1, -1) * (-1, 1)
    # The circle parts nodes that would otherwise lie on one spot.
    places += 0.05 * np.array(circle(count))
    return _rounded(_relaxed(places, hops) if count <= _MOST_RELAXED else places)


def _relaxed(places: np.ndarray, hops: np.ndarray) -> np.ndarray:
    """Stress majorization, which gets the short distances right."""
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / len(hops))
    for _ in range(_ROUNDS):
        apart = np.hypot(*(axis[:, None] - axis for axis in places.T))
        pull = weights * hops / np.maximum(apart, 1e-9)
        places = inverse @ (pull.sum(axis=1)[:, None] * places - pull @ places)
    return places


def _rounded(places: np.ndarray) -> Positions:
    return tuple((round(x, 4) + 0.0, round(y, 4) + 0.0) for x, y in places.tolist())

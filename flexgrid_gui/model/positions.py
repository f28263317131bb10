"""Where the nodes lie on the map, if the document does not say."""

from functools import lru_cache

import numpy as np

from flexgrid_gui.model.document import Document, Positions
from flexgrid_gui.model.network import Link, Network

# Past this many nodes a layout takes too long, and they go round a circle.
_MOST_LAID_OUT = 400
_ROUNDS = 120


def positions_of(document: Document) -> Positions:
    instance = document.instance
    if document.positions:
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


def vacant_position(positions: Positions) -> tuple[float, float]:
    """The place on or just around the map that is furthest from every node."""
    places = np.array(positions)
    middle, size = (places.min(axis=0) + places.max(axis=0)) / 2, np.ptp(places, axis=0).max() or 1
    spots = middle + size * np.concatenate([np.array(circle(24)) * r for r in (0.6, 0.4, 0.2)])
    room = np.linalg.norm(spots[:, None] - places[-_MOST_LAID_OUT:], axis=2).min(axis=1)
    return _rounded(spots[[room.round(6).argmax()]])[0]


@lru_cache(maxsize=8)
def _laid_out(count: int, links: tuple[tuple[int, int], ...]) -> Positions:
    """Stress majorization: distances on the map follow the hops between the nodes.

    The layouts of networkx that untangle a ring need SciPy.
    """
    network = Network(count, tuple(Link(*link) for link in links), False)
    is_ring = len(links) == count and all(abs(s - t) in (1, count - 1) for s, t in links)
    if count > _MOST_LAID_OUT or is_ring or not links:
        return circle(count)
    hops = np.full((count, count), -1.0)
    for node in range(count):
        reached = network.cheapest(node + 1, [1] * len(links))[0]
        hops[node, np.array([*reached]) - 1] = [*reached.values()]
    hops[hops < 0] = hops.max() + 1
    centered = np.eye(count) - 1 / count
    values, vectors = np.linalg.eigh(-centered @ hops**2 @ centered / 2)
    # The longer side stands upright, as the map's does.
    places = vectors[:, -2:] * np.sqrt(np.abs(values[-2:]))
    # The circle parts nodes that would otherwise start on one spot.
    places = places * np.where(places[0] > 0, 1, -1) * (-1, 1) + 0.05 * np.array(circle(count))
    weights = np.divide(1, hops**2, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.inv(np.diag(weights.sum(axis=1)) - weights + 1 / count)
    for _ in range(_ROUNDS):
        apart = np.hypot(*(axis[:, None] - axis for axis in places.T))
        pull = weights * hops / np.maximum(apart, 1e-9)
        places = inverse @ (pull.sum(axis=1)[:, None] * places - pull @ places)
    return _rounded(places)


def _rounded(places: np.ndarray) -> Positions:
    return tuple((round(x, 4) + 0.0, round(y, 4) + 0.0) for x, y in places.tolist())

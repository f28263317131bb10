"""A place for each name on a map: by its node, clear of all nodes and names, and off the links."""

from collections.abc import Mapping

import numpy as np

from flexgrid_gui.drawing.shapes import FloatArray, Rect

# The sides to try, from the best on, and how many lines of text away from the node.
_SIDES = np.array([(0, -1), (0, 1), (1, 0), (-1, 0), (1, -1), (-1, -1), (1, 1), (-1, 1)])
_STEPS_AWAY = (0, 0.8, 1.6, 2.6)
# What a place costs: for each pixel of link under it, for each line of text that it is away,
# and for each node that it is near enough to seem the name of.
_LINK_COST, _AWAY_COST, _MISTAKEN_COST, _BARRED = 0.12, 12, 6, 1e6
_CELL = 2
_SAMPLES = 40


def place_names(
    widths: Mapping[int, float],
    height: float,
    points: FloatArray,
    radius: float,
    segments: FloatArray,
    panel: Rect,
) -> dict[int, Rect]:
    """`widths` is by index into `points`. The name with the fewest places left chooses next.

    One that finds no place is left out.
    """
    if not widths:
        return {}
    indices = list(widths)
    sides, away = np.tile(_SIDES, (len(_STEPS_AWAY), 1)), np.repeat(_STEPS_AWAY, len(_SIDES))
    halves = np.column_stack([[*widths.values()], [height] * len(indices)])[:, None] / 2
    gaps = sides / np.hypot(*sides.T)[:, None] * (radius + 2 + height * away[:, None])
    centers = points[indices][:, None] + gaps + sides * halves
    # A name at the rim slides along it, so as to stay on the map.
    slid = centers.clip(panel[:2] + halves, panel[2:] - halves)
    rects = np.concatenate([slid - halves, slid + halves], axis=2)
    costs = _AWAY_COST * away + 0.25 * np.tile(np.arange(len(_SIDES)), len(_STEPS_AWAY))
    costs = costs + _ink_under(rects, points, radius, segments, panel)
    left, top, right, bottom = rects.transpose(2, 0, 1).copy()
    placed, waiting = {}, np.zeros(len(indices))
    for _ in indices:
        name = ((costs < _BARRED) @ 0.5**away + waiting).argmin()
        waiting[name], choice = np.inf, costs[name].argmin()
        if costs[name, choice] < _BARRED:
            placed[indices[name]] = rect = Rect(*rects[name, choice].tolist())
            across = (left < rect.right + 2) & (right > rect.left - 2)
            costs[across & (top < rect.bottom) & (bottom > rect.top)] = _BARRED
    return placed


def _ink_under(
    rects: FloatArray, points: FloatArray, radius: float, segments: FloatArray, panel: Rect
) -> FloatArray:
    """The cost of what each rectangle would cover, read from a table of running sums."""
    shape = np.array([panel.width, panel.height]).astype(int) // _CELL + 3

    def cells(pixels: FloatArray) -> np.ndarray:
        found: np.ndarray = ((pixels - panel[:2]) / _CELL + 1).clip(0, shape - 1).astype(int)
        return found

    def sums(spots: FloatArray, weights: FloatArray | None) -> FloatArray:
        flat = cells(spots.reshape(-1, 2)) @ (shape[1], 1)
        table = np.bincount(flat, weights, shape.prod()).reshape(shape)
        return table.cumsum(axis=0).cumsum(axis=1).astype(np.float64)

    def under(table: FloatArray, margin: float) -> FloatArray:
        x0, y0 = np.maximum(cells(rects[..., :2] - margin) - 1, 0).transpose(2, 0, 1)
        x1, y1 = np.minimum(cells(rects[..., 2:] + margin), shape - 2).transpose(2, 0, 1)
        total: FloatArray = table[x1, y1] - table[x0, y1] - table[x1, y0] + table[x0, y0]
        return total

    shares = np.linspace(0, 1, _SAMPLES)[:, None, None]
    spots = segments[:, :2] * (1 - shares) + segments[:, 2:] * shares
    lengths = np.tile(np.hypot(*(segments[:, 2:] - segments[:, :2]).T) / _SAMPLES, _SAMPLES)
    nodes = sums(points, None)
    cost = _BARRED * under(nodes, 0.7 * radius - 1) + _MISTAKEN_COST * under(nodes, radius + 5)
    return cost + _LINK_COST * under(sums(spots, lengths), 0.3 * radius)

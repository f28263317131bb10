"""Links as thick as they are full, and on a small network a strand for each lightpath."""

from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import numpy as np

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look, blend
from flexgrid_gui.drawing.maps.layout import MapLayout, beside, directions, part_way
from flexgrid_gui.drawing.shapes import (
    FloatArray,
    Lines,
    Outline,
    Shape,
)

FULLNESS_STEPS = 4
# Up to so many lightpaths, and so many on one link, each has its own strand beside the links.
_MOST_STRANDS, _MOST_ON_A_LINK = 12, 6
# Past this many, arrowheads are only strokes.
_MOST_FILLED = 60


def link_style(board: DrawingBoard, look: Look, step: int) -> tuple[str, float]:
    """The color and the thickness of a link, from 0 for an empty one to one past the steps."""
    theme = look.theme
    thinner = 0.45 if board.instance.directed else 0.9
    color = blend(theme.gauge, theme.text, (step + 0.7) / (FULLNESS_STEPS + 1.7))
    return color, 1.3 + 1.1 * step * thinner * look.em / 13


def fiber_segments(board: DrawingBoard, chart: MapLayout) -> FloatArray:
    """Directed fibers keep to the right, as traffic does."""
    if not board.instance.directed:
        return chart.segments
    both = np.concatenate([chart.segments, chart.segments[:, [2, 3, 0, 1]]])
    return beside(both, chart.em * (0.2 if chart.is_roomy else 0.15))


def draw_links(board: DrawingBoard, look: Look, chart: MapLayout) -> Iterator[Shape]:
    segments, directed = fiber_segments(board, chart), board.instance.directed
    shares = board.used / board.instance.W
    steps = np.where(shares >= 1, FULLNESS_STEPS + 1, np.ceil(FULLNESS_STEPS * shares))
    for step in np.unique(steps).astype(int).tolist():
        color, thickness = link_style(board, look, step)
        yield Lines(segments[steps == step], color, thickness)
    if len(faulty := segments[board.faulty_fibers]):
        yield Lines(faulty, look.theme.danger_wash, 6.5 if chart.is_roomy else 4.5)
        yield Lines(faulty, look.theme.danger, 3.5 if chart.is_roomy else 2.5, dashed=True)
    if directed:
        long = np.hypot(*(segments[:, 2:] - segments[:, :2]).T) > 2.5 * look.em
        size = look.em * (0.8 if chart.is_roomy else 0.5)
        barbs = half_arrows(segments[long], size, 1)
        if len(barbs) > _MOST_FILLED:
            yield Lines(barbs, look.theme.muted, 1.6)
            return
        bases = barbs[:, :2] - size * directions(segments[long])
        for (x, y, *side), base in zip(barbs.tolist(), bases.tolist(), strict=True):
            yield Outline([(x, y), tuple(side), tuple(base)], look.theme.muted)


def half_arrows(segments: FloatArray, size: float, side: int) -> FloatArray:
    """Half an arrowhead on each segment, to its right or with −1 to its left."""
    tips, along = part_way(segments, 0.68), directions(segments)
    return np.hstack([tips, tips - size * along + 0.7 * side * size * along[:, ::-1] * (-1, 1)])


@lru_cache(maxsize=1)
def strands(board: DrawingBoard, chart: MapLayout) -> dict[int, FloatArray]:
    """The segments of each routed lightpath, side by side. There are none on a crowded map."""
    directed, network = board.instance.directed, board.instance.network
    most = _MOST_ON_A_LINK // (1 + directed)
    if not chart.is_roomy or len(board.hues) > _MOST_STRANDS:
        return {}
    if board.demands.load.max(initial=0) > most:
        return {}
    found, count = {}, Counter[int]()
    for index, route in enumerate(board.demands.routes):
        offsets = []
        for hop in pairwise(route or ()):
            fiber = network.fiber_of[hop]
            rank, side = (count[fiber] + 0.5, 0) if directed else divmod(count[fiber], 2)
            side += hop != network.fibers[fiber]
            offsets.append((-1) ** side * (0.42 + 0.27 * rank) * chart.em)
            count[fiber] += 1
        if route:
            found[index] = beside(chart.hops(route), np.array(offsets))
    return found

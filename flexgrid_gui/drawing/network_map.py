"""The map of a network: links as thick as they are full, nodes with their names, and routes."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

import numpy as np

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look, blend
from flexgrid_gui.drawing.map_layout import MapLayout, beside, directions, lay_out_map, part_way
from flexgrid_gui.drawing.shapes import (
    Boxes,
    Clipped,
    FloatArray,
    Label,
    Lines,
    Outline,
    Rect,
    Shape,
    dots,
    padlock,
    quads,
)
from flexgrid_gui.drawing.text import elided, text_width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.numbers import short_text

FULLNESS_STEPS = 4
# Up to so many lightpaths, and so many on one link, each has its own strand beside the links.
_MOST_STRANDS, _MOST_ON_A_LINK = 12, 6
# More routes than this are only traced thinly.
_MOST_ROUTES = 12
_MOST_MARKED, _MOST_MEASURED, _MOST_FILLED = 30, 12, 60
_TAG_PLACES = (0.5, 0.36, 0.64, 0.25, 0.75)


def draw_bare_map(document: Document, look: Look, area: Rect) -> Iterator[Shape]:
    """Only the nodes and the links, for choosing a network."""
    chart = lay_out_map(document, look.em, area, None)
    yield Lines(chart.segments, look.theme.muted, 1.5)
    yield from draw_nodes(chart, look)


def draw_map(board: DrawingBoard, look: Look, chart: MapLayout) -> Iterator[Shape]:
    theme = look.theme
    shapes: list[Shape] = [*_links(board, look, chart)]
    for index, segments in strands(board, chart).items():
        if theme.outlined:
            shapes.append(Lines(segments, theme.text, 3.6))
        hue = theme.hues[board.hues[index]]
        shapes.append(Lines(segments, hue, 2.8, dashed=not board.runs(index)))
    if board.along is not None:
        shapes += _routes(board, look, chart, [board.along], theme.muted)
    shapes += _routes(board, look, chart, board.culprits, theme.danger)
    shapes += _routes(board, look, chart, board.focus, theme.accent)
    shapes += [*_signs(board, look, chart), *draw_nodes(chart, look)]
    yield Clipped(chart.panel, shapes)


@lru_cache(maxsize=1)
def _signs(board: DrawingBoard, look: Look, chart: MapLayout) -> list[Shape]:
    """What must stay readable over any route: faults, the names of strands, and lengths."""
    theme, radius, own = look.theme, chart.radius, strands(board, chart)
    taken = [rect for _, rect in chart.names.values()]
    for x, y in chart.points[chart.in_view[:300]].tolist():
        taken.append(Rect(x - radius, y - radius, x + radius, y + radius))
    shapes = [*_fault_signs(board, look, chart, taken)]
    for index, segments in own.items():
        path, hue = board.instance.lightpaths[index], theme.hues[board.hues[index]]
        name = elided(path.name, 6 * look.em, look.small - 1)
        spots = (spot for share in _TAG_PLACES for spot in part_way(segments, share).tolist())
        shapes += _tag(name, spots, look, taken, hue, theme.on_hue, path.pinned)
    return [*shapes, *_lengths(look, chart, taken, (1.1 if own else 0.6) * look.em)]


def link_style(
    board: DrawingBoard, look: Look, chart: MapLayout | None, step: int
) -> tuple[str, float]:
    """The color and the thickness of a link, from 0 for an empty one to one past the steps."""
    theme = look.theme
    thinner = (1 if chart and chart.is_roomy else 0.9) * (0.5 if board.instance.directed else 1)
    color = blend(theme.gauge, theme.text, (step + 0.7) / (FULLNESS_STEPS + 1.7))
    return color, 1.3 + 1.1 * step * thinner * look.em / 13


def fiber_segments(board: DrawingBoard, chart: MapLayout) -> FloatArray:
    """Directed fibers keep to the right, as traffic does."""
    if not board.instance.directed:
        return chart.segments
    both = np.concatenate([chart.segments, chart.segments[:, [2, 3, 0, 1]]])
    return beside(both, chart.em * (0.2 if chart.is_roomy else 0.15))


def _links(board: DrawingBoard, look: Look, chart: MapLayout) -> Iterator[Shape]:
    segments, directed = fiber_segments(board, chart), board.instance.directed
    shares = board.used / board.instance.W
    steps = np.where(shares >= 1, FULLNESS_STEPS + 1, np.ceil(FULLNESS_STEPS * shares))
    for step in np.unique(steps).astype(int).tolist():
        color, thickness = link_style(board, look, chart, step)
        yield Lines(segments[steps == step], color, thickness)
    if len(faulty := segments[board.faulty_fibers]):
        yield Lines(faulty, look.theme.danger_wash, 6.5 if chart.is_roomy else 4.5)
        yield Lines(faulty, look.theme.danger, 3.5 if chart.is_roomy else 2.5, dashed=True)
    if directed:
        long = np.hypot(*(segments[:, 2:] - segments[:, :2]).T) > 2.5 * look.em
        size = look.em * (0.8 if chart.is_roomy else 0.5)
        barbs = _barbs(segments[long], size, 1)
        if len(barbs) > _MOST_FILLED:
            yield Lines(barbs, look.theme.muted, 1.6)
            return
        bases = barbs[:, :2] - size * directions(segments[long])
        for (x, y, *side), base in zip(barbs.tolist(), bases.tolist(), strict=True):
            yield Outline([(x, y), tuple(side), tuple(base)], look.theme.muted)


def _barbs(segments: FloatArray, size: float, side: int) -> FloatArray:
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


def _lengths(look: Look, chart: MapLayout, taken: list[Rect], gap: float) -> Iterator[Shape]:
    """The km of each link beside it, while there are few enough links to read them."""
    middles = part_way(chart.segments, 0.5)
    shown = np.flatnonzero(((middles > chart.panel[:2]) & (middles < chart.panel[2:])).all(axis=1))
    for link in shown.tolist() if len(shown) <= _MOST_MEASURED else ():
        if (km := chart.links[link].km) is not None:
            text, segment = f"{short_text(km, 7)} km", chart.segments[[link]]
            half = text_width(text, look.small - 1) / 2, look.small / 2
            away = gap + np.abs(directions(segment)[0, ::-1]) @ half
            spots = [part_way(beside(segment, by), 0.5)[0] for by in (-away, away)]
            # The outer side first, where no other link is.
            spots.sort(key=lambda spot: -np.hypot(*(spot - chart.panel.center)))
            inside = filter(
                lambda spot: chart.panel.grown(-half[0], -half[1]).contains(*spot), spots
            )
            yield from _tag(text, inside, look, taken, look.theme.panel, look.theme.muted)


def _tag(
    text: str,
    spots: Iterable[Iterable[float]],
    look: Look,
    taken: list[Rect],
    fill: str,
    ink: str,
    pinned: Pin | None = None,
) -> Iterator[Shape]:
    """Words on the first spot where they cover nothing that is `taken`. Then they are too."""
    size = look.small - 1
    lock = size if pinned else 0
    half = (text_width(text, size) + lock) / 2 + 3
    for x, y in spots:
        rect = Rect(x, y, x, y).grown(half, 0.65 * size)
        if not any(map(rect.overlaps, taken)):
            taken.append(rect)
            yield Boxes(quads(*rect), fill, radius=4)
            yield Label(x + lock / 2, y, text, ink, size)
            if pinned:
                yield from padlock(rect.left + 0.65 * size, y, size, ink, pinned is Pin.COLORS)
            return


def _fault_signs(
    board: DrawingBoard, look: Look, chart: MapLayout, taken: list[Rect]
) -> Iterator[Shape]:
    danger, size = look.theme.danger, look.small - 1
    segments = fiber_segments(board, chart)[board.faulty_fibers]
    if len(segments) <= _MOST_MARKED:
        for x, y in part_way(segments, 0.5).tolist():
            rect = Rect(x, y, x, y).grown(0.65 * size, 0.65 * size)
            if not any(map(rect.overlaps, taken)):
                taken.append(rect)
                yield dots(x, y, 0.65 * size, danger, look.theme.panel)
                yield Label(x, y, "!", look.theme.panel, size, True)


def draw_nodes(
    chart: MapLayout, look: Look, nodes: Collection[int] | None = None
) -> Iterator[Shape]:
    """All that are in view, or only these, over what has been drawn across them."""
    theme, radius = look.theme, chart.radius
    chosen = chart.in_view if nodes is None else np.array([*nodes], dtype=np.int64) - 1
    named = {n: name for n, name in chart.names.items() if nodes is None or n in nodes}
    rects = np.array([rect for _, rect in named.values()]).reshape(-1, 4)
    points = chart.points[np.array([*named], dtype=np.int64) - 1]
    nearest = points.clip(rects[:, :2], rects[:, 2:])
    far = np.hypot(*(nearest - points).T) > radius + 5
    yield Lines(np.hstack([points, nearest])[far], theme.accent, 0.8)
    yield Boxes(rects, theme.panel, opacity=0.8)
    x, y = chart.points[chosen].T
    yield dots(x, y, radius, theme.panel, theme.muted if nodes is None else theme.text)
    for text, rect in named.values():
        yield Label(*rect.center, text, theme.text, chart.name_size)
    for index in chosen.tolist() if chart.is_roomy else ():
        size = look.small if index < 99 else look.small - 2
        x, y = chart.points[index].tolist()
        yield Label(x, y, str(index + 1), theme.text, size)


def draw_routes(
    board: DrawingBoard, look: Look, chart: MapLayout | None, indices: Collection[int], rim: str
) -> Iterator[Shape]:
    """Over a map that is already drawn."""
    if chart and indices:
        routes = map(board.route, indices if len(indices) <= _MOST_ROUTES else ())
        nodes = {node for route in routes for node in route or ()}
        shapes = [*_routes(board, look, chart, indices, rim), *_signs(board, look, chart)]
        yield Clipped(chart.panel, [*shapes, *draw_nodes(chart, look, nodes)])


def draw_route(
    board: DrawingBoard, look: Look, chart: MapLayout, route: Route, hue: str, rim: str
) -> Iterator[Shape]:
    """One that is only proposed, over a map that is already drawn."""
    shapes = _route(board, look, chart, route, hue, rim, False)
    yield Clipped(chart.panel, [*shapes, *draw_nodes(chart, look, set(route))])


def _routes(
    board: DrawingBoard, look: Look, chart: MapLayout, indices: Collection[int], rim: str
) -> Iterator[Shape]:
    """These lightpaths stand out, each in its hue with a rim. One with no colors is dashed."""
    if len(indices) > _MOST_ROUTES:
        yield Lines(fiber_segments(board, chart)[board.demands.fibers_of(indices)], rim, 2)
        return
    for index in indices:
        if route := board.route(index):
            hue, pinned = (
                look.theme.hues[board.hues[index]],
                board.instance.lightpaths[index].pinned,
            )
            is_placed = board.runs(index) and board.demands.routes[index]
            yield from _route(board, look, chart, route, hue, rim, not is_placed)
            if pinned and not strands(board, chart):
                x, y = part_way(chart.hops(route), 0.5)[(len(route) - 2) // 2].tolist()
                yield dots(x, y, 0.75 * look.em, hue, rim)
                yield from padlock(x, y, look.em, look.theme.on_hue, pinned is Pin.COLORS)


def _route(
    board: DrawingBoard,
    look: Look,
    chart: MapLayout,
    route: Route,
    hue: str,
    rim: str,
    dashed: bool,
) -> Iterator[Shape]:
    segments, thickness = chart.hops(route), look.em * (0.42 if chart.is_roomy else 0.36)
    if board.instance.directed:
        barbs = [_barbs(segments, 2 * thickness, side) for side in (1, -1)]
        yield Lines(np.concatenate(barbs), rim, 2)
    yield Lines(segments, rim, thickness + 3)
    if dashed:
        yield Lines(segments, look.theme.panel, thickness)
    yield Lines(segments, hue, thickness, dashed)
    yield rings(chart, (route[0], route[-1]), rim, hue)


def rings(chart: MapLayout, nodes: Sequence[int], stroke: str, fill: str) -> Boxes:
    x, y = chart.points[np.array(nodes) - 1].T
    return dots(x, y, chart.radius + 3.5, fill, stroke)

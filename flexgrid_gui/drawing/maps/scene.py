"""The whole map from the back to the front, and the routes that stand out on it."""

from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache

import numpy as np

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.maps.layout import MapLayout, lay_out_map, part_way
from flexgrid_gui.drawing.maps.links import draw_links, fiber_segments, half_arrows, strands
from flexgrid_gui.drawing.maps.signs import draw_signs
from flexgrid_gui.drawing.shapes import (
    Boxes,
    Clipped,
    Label,
    Lines,
    Rect,
    Shape,
    dots,
    padlock,
)
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.network import Route

# More routes than this are only traced thinly.
_MOST_ROUTES = 12


def draw_bare_map(document: Document, look: Look, area: Rect) -> Iterator[Shape]:
    """Only the nodes and the links, for choosing a network."""
    chart = lay_out_map(document, look.em, area, None)
    yield Lines(chart.segments, look.theme.muted, 1.5)
    yield from draw_nodes(chart, look)


def draw_map(board: DrawingBoard, look: Look, chart: MapLayout) -> Iterator[Shape]:
    theme = look.theme
    shapes: list[Shape] = [*draw_links(board, look, chart)]
    for index, segments in strands(board, chart).items():
        if theme.outlined:
            shapes.append(Lines(segments, theme.text, 3.6))
        hue = theme.hues[board.hues[index]]
        shapes.append(Lines(segments, hue, 2.8, dashed=not board.runs(index)))
    if board.along is not None:
        shapes += _routes(board, look, chart, [board.along], theme.muted)
    shapes += _routes(board, look, chart, board.culprits, theme.danger)
    shapes += _routes(board, look, chart, board.focus, theme.accent)
    shapes += [*draw_signs(board, look, chart), *draw_nodes(chart, look)]
    yield Clipped(chart.panel, shapes)


def draw_nodes(
    chart: MapLayout, look: Look, nodes: Collection[int] | None = None, names: Collection[int] = ()
) -> Iterator[Shape]:
    """All that are in view, or only these nodes and names, over what has been drawn across them."""
    theme, radius = look.theme, chart.radius
    chosen = chart.in_view if nodes is None else np.array([*nodes], dtype=np.int64) - 1
    named = {
        n: name for n, name in chart.names.items() if nodes is None or n in nodes or n in names
    }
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
        size = look.small if index < 99 else look.legible(look.small - 2)
        x, y = chart.points[index].tolist()
        yield Label(x, y, str(index + 1), theme.text, size)


def draw_routes(
    board: DrawingBoard, look: Look, chart: MapLayout | None, indices: Collection[int], rim: str
) -> Iterator[Shape]:
    """Over a map that is already drawn."""
    if chart and indices:
        yield _routes_over_map(board, look, chart, tuple(indices), rim)


@lru_cache(maxsize=2)
def _routes_over_map(
    board: DrawingBoard, look: Look, chart: MapLayout, indices: tuple[int, ...], rim: str
) -> Shape:
    routes = [*filter(None, map(board.route, indices if len(indices) <= _MOST_ROUTES else ()))]
    nodes = {node for route in routes for node in route}
    shapes = [*_routes(board, look, chart, indices, rim), *draw_signs(board, look, chart)]
    crossed = {node for route in routes for node in chart.names_across(route)}
    return Clipped(chart.panel, [*shapes, *draw_nodes(chart, look, nodes, crossed)])


def draw_route(
    board: DrawingBoard, look: Look, chart: MapLayout, route: Route, hue: str, rim: str
) -> Iterator[Shape]:
    """One that is only proposed, over a map that is already drawn."""
    shapes = _route(board, look, chart, route, hue, rim, False)
    yield Clipped(
        chart.panel, [*shapes, *draw_nodes(chart, look, set(route), chart.names_across(route))]
    )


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
        barbs = [half_arrows(segments, 2 * thickness, side) for side in (1, -1)]
        yield Lines(np.concatenate(barbs), rim, 2)
    yield Lines(segments, rim, thickness + 3)
    if dashed:
        yield Lines(segments, look.theme.panel, thickness)
    yield Lines(segments, hue, thickness, dashed)
    yield rings(chart, (route[0], route[-1]), rim, hue)


def rings(chart: MapLayout, nodes: Sequence[int], stroke: str, fill: str) -> Boxes:
    x, y = chart.points[np.array(nodes) - 1].T
    return dots(x, y, chart.radius + 3.5, fill, stroke)

"""A flow network, with the bounds, cost and flow on its arcs."""

import math
from collections.abc import Iterator

from flexgrid_gui.algorithms.pictures import Arc, NetworkPicture
from flexgrid_gui.drawing.board import Board
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Outline, Rect, Shape, dots, quads
from flexgrid_gui.drawing.steps.captions import paragraph, under
from flexgrid_gui.drawing.text import elided, first_fitting, text_width
from flexgrid_gui.drawing.viewport import round_stride
from flexgrid_gui.model.numbers import short_text

Point = tuple[float, float]


def draw_network(picture: NetworkPicture, board: Board, look: Look, area: Rect) -> Iterator[Shape]:
    theme, vertices, flows = look.theme, picture.vertices, picture.flows
    key = "An arc shows [a, b] and its cost, −w." + " Its flow is in bold." * bool(flows)
    key += " The blue path is this color's." * bool(picture.unit_path)
    legend = paragraph(key, area, theme.muted, look.small)
    yield from legend
    area = under(area, legend).grown(-1.2 * look.em, -look.em)
    on_a_line = len({vertex.y for vertex in vertices}) == 1
    levels = _levels(picture) if on_a_line else {}
    rows = max(levels.values(), default=1) if on_a_line else len(vertices) / 2 - 2
    pitch = min(4.6 * look.em, (area.height - 2.4 * look.em * on_a_line) / max(1, rows))
    area = area._replace(bottom=area.top + pitch * rows + 0.5 * look.em * on_a_line)
    places = [(area.left + v.x * area.width, area.top + v.y * area.height) for v in vertices]

    labels: list[Shape] = []
    in_path = set(picture.unit_path)
    for number in sorted(
        range(len(picture.arcs)),
        key=lambda n: (n in in_path, picture.arcs[n].lightpath is not None),
    ):
        arc, flow = picture.arcs[number], flows[number] if flows else None
        points = _route(places[arc.tail], places[arc.head], levels.get(number, 0) * pitch)
        if number in in_path:
            color, thickness = theme.accent, 4.0
        elif arc.lightpath is not None:
            color, thickness = theme.hues[board.hues[arc.lightpath]], 1.5 if flow == 0 else 4.0
        else:
            color, thickness = (theme.muted, 1.6) if flow or on_a_line else (theme.gauge, 0.8)
        thickness = min(thickness, max(0.7, pitch / 3))
        yield Outline(
            points, None, color, thickness, dashed=flow == 0 and arc.lightpath is not None
        )
        if pitch >= 0.9 * look.em:
            yield _arrowhead(points[-2], points[-1], 4 + thickness, color)
            labels += _arc_label(arc, flow, points, pitch, board, look)
    spacing = area.width / len(vertices) if on_a_line else pitch
    xs, ys = zip(*places, strict=True)
    yield dots(xs, ys, min(3.5, spacing / 3), theme.panel, theme.text)
    yield from labels
    yield from _node_labels(places, spacing, look) if on_a_line else _terminals(places, look)


def _node_labels(places: list[Point], spacing: float, look: Look) -> Iterator[Label]:
    """The nodes' numbers, as on the grid, thinned out when they crowd."""
    size = look.small - 1
    stride = round_stride((text_width(str(len(places)), size) + 4) / spacing)
    for node in range(stride, len(places) + 1, stride):
        x, y = places[node - 1]
        yield Label(x, y + 1.2 * look.em, str(node), look.theme.muted, size)


def _terminals(places: list[Point], look: Look) -> Iterator[Label]:
    for (x, y), name in ((min(places), "source"), (max(places), "sink")):
        yield Label(x + 3, y + 1.1 * look.em, name, look.theme.muted, look.small - 1)


def _levels(picture: NetworkPicture) -> dict[int, int]:
    """How high each lightpath's arch goes: shorter ones pass under longer ones."""
    levels: dict[int, int] = {}
    taken: dict[int, set[int]] = {}
    arches = [(n, arc) for n, arc in enumerate(picture.arcs) if arc.lightpath is not None]
    for number, arc in sorted(arches, key=lambda pair: pair[1].head - pair[1].tail):
        below = [taken.setdefault(edge, set()) for edge in range(arc.tail, arc.head)]
        used = set().union(*below)
        levels[number] = level = next(n for n in range(1, len(used) + 2) if n not in used)
        for edge in below:
            edge.add(level)
    return levels


def _route(tail: Point, head: Point, height: float) -> list[Point]:
    if not height:
        return [tail, head]
    slope, top = min(0.16 * height, 0.18 * (head[0] - tail[0])), tail[1] - height
    return [tail, (tail[0] + slope, top), (head[0] - slope, top), head]


def _arrowhead(before: Point, tip: Point, size: float, color: str) -> Outline:
    heading = math.atan2(tip[1] - before[1], tip[0] - before[0])
    corners = ((3, 0.0), (3 + size, 0.42), (3 + size, -0.42))
    return Outline(
        [
            (tip[0] - r * math.cos(heading + a), tip[1] - r * math.sin(heading + a))
            for r, a in corners
        ],
        color,
    )


def _arc_label(
    arc: Arc, flow: int | None, points: list[Point], pitch: float, board: Board, look: Look
) -> Iterator[Shape]:
    (x1, y1), (x2, y2) = points[len(points) // 2 - 1 : len(points) // 2 + 1]
    x, y, size, theme = (x1 + x2) / 2, (y1 + y2) / 2, look.small - 1, look.theme
    room = abs(points[-1][0] - points[0][0])
    if arc.lightpath is not None:
        name = elided(board.instance.lightpaths[arc.lightpath].name, 5 * look.em, size)
        terms = f"[{arc.lower},{arc.upper}] {short_text(arc.cost, 6).replace('-', '−')}"
        if pitch >= 2 * look.em:
            text = first_fitting((f"{name} {terms}", name), 1.35 * room, size)
            yield from _plate(x, y - 1.15 * size, text, theme.text, look, bold=False)
        elif flow is None:
            yield from _plate(
                x, y, first_fitting((f"{name} {terms}", name), room, size), theme.text, look, False
            )
    if flow or (flow == 0 and arc.lightpath is not None):
        yield from _plate(x, y, str(flow), theme.text, look, bold=True)


def _plate(x: float, y: float, text: str, ink: str, look: Look, bold: bool) -> Iterator[Shape]:
    """Text on a patch of background, so that arcs which pass do not cross it out."""
    size = look.small - 1
    half = text_width(text, size, bold) / 2 + 2
    yield Boxes(
        quads(x - half, y - 0.6 * size, x + half, y + 0.6 * size),
        look.theme.panel,
        radius=3,
        opacity=0.9,
    )
    yield Label(x, y, text, ink, size, bold)

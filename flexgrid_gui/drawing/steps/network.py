"""A flow network, with the bounds, cost and flow on its arcs."""

import math
from collections.abc import Iterator

from flexgrid_gui.algorithms.steps.pictures import NetworkPicture
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Outline, Rect, Shape, dots, quads
from flexgrid_gui.drawing.steps.captions import paragraph
from flexgrid_gui.drawing.text import first_fitting, text_width
from flexgrid_gui.drawing.viewport import round_stride
from flexgrid_gui.model.numbers import short_text

Point = tuple[float, float]

# Where along its arc a label is tried.
_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)


def draw_network(
    picture: NetworkPicture, board: DrawingBoard, look: Look, area: Rect
) -> Iterator[Shape]:
    theme, vertices = look.theme, picture.vertices
    on_a_line = len({vertex.y for vertex in vertices}) == 1
    arches = {n: (a.tail, a.head) for n, a in enumerate(picture.arcs) if a.lightpath is not None}
    levels = arch_levels(arches) if on_a_line else {}
    rows = max(levels.values(), default=1) if on_a_line else len(vertices) / 2 - 2
    inner = area._replace(top=area.top + 1.6 * look.em).grown(-1.2 * look.em, -0.7 * look.em)
    pitch = min(4.6 * look.em, (inner.height - 2.2 * look.em * on_a_line) / max(1, rows))
    inner = inner._replace(bottom=inner.top + pitch * rows + 0.9 * look.em * on_a_line)
    places = [(inner.left + v.x * inner.width, inner.top + v.y * inner.height) for v in vertices]
    routes = [
        _route(places[arc.tail], places[arc.head], levels.get(number, 0) * pitch)
        for number, arc in enumerate(picture.arcs)
    ]
    two_lines = pitch >= 2 * look.em
    key = "Name [a, b] cost" + (", and flow in bold." if picture.flows else ".")
    key = key if two_lines or not picture.flows else "Name: flow."
    key += " Blue is this color's path." * bool(picture.unit_path)
    yield from paragraph(key, area, theme.muted, look.small)
    yield from _arcs(picture, routes, pitch, on_a_line, board, look)
    spacing = inner.width / len(vertices) if on_a_line else pitch
    xs, ys = zip(*places, strict=True)
    yield dots(xs, ys, min(3.5, spacing / 3), theme.panel, theme.text)
    if pitch >= 0.8 * look.em:
        yield from label_arcs(picture, routes, board, look, two_lines)
    yield from _node_labels(places, spacing, look) if on_a_line else _terminals(places, look)


def _arcs(
    picture: NetworkPicture,
    routes: list[list[Point]],
    pitch: float,
    on_a_line: bool,
    board: DrawingBoard,
    look: Look,
) -> Iterator[Shape]:
    """Idle connections at the back, then the lightpaths, and one unit's path in front."""
    theme, arcs, in_path = look.theme, picture.arcs, set(picture.unit_path)
    for number in sorted(
        range(len(arcs)), key=lambda n: (n in in_path, arcs[n].lightpath is not None)
    ):
        owner, points = arcs[number].lightpath, routes[number]
        flow = picture.flows[number] if picture.flows else None
        if number in in_path:
            color, thickness = theme.accent, 4.0
        elif owner is not None:
            color, thickness = theme.hues[board.hues[owner]], 1.5 if flow == 0 else 4.0
        else:
            color, thickness = (theme.muted, 1.4) if flow or on_a_line else (theme.gauge, 0.8)
        thickness = min(thickness, max(0.7, pitch / 3))
        yield Outline(points, None, color, thickness, dashed=flow == 0 and owner is not None)
        if pitch >= 0.8 * look.em:
            yield arrowhead(points[-2], points[-1], 4 + thickness, color)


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


def arch_levels(spans: dict[int, tuple[int, int]]) -> dict[int, int]:
    """How high each lightpath's arch goes: shorter ones pass under longer ones."""
    levels: dict[int, int] = {}
    taken: dict[int, set[int]] = {}
    for number, (tail, head) in sorted(spans.items(), key=lambda pair: pair[1][1] - pair[1][0]):
        below = [taken.setdefault(edge, set()) for edge in range(tail, head)]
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


def arrowhead(before: Point, tip: Point, size: float, color: str) -> Outline:
    heading = math.atan2(tip[1] - before[1], tip[0] - before[0])
    corners = ((3, 0.0), (3 + size, 0.42), (3 + size, -0.42))
    return Outline(
        [
            (tip[0] - r * math.cos(heading + a), tip[1] - r * math.sin(heading + a))
            for r, a in corners
        ],
        color,
    )


def label_arcs(
    picture: NetworkPicture,
    routes: list[list[Point]],
    board: DrawingBoard,
    look: Look,
    two_lines: bool,
) -> Iterator[Shape]:
    """Every lightpath's arc is labelled. Other arcs show their flow where there is room."""
    size, theme = look.small - 1, look.theme
    flows = picture.flows or (None,) * len(routes)
    taken: list[Rect] = []
    for arc, flow, route in zip(picture.arcs, flows, routes, strict=True):
        if arc.lightpath is None:
            continue
        (left, y), (right, _) = _middle_leg(route)
        x, room = (left + right) / 2, route[-1][0] - route[0][0]
        name = board.short_name(arc.lightpath, 5 * look.em, size)
        cost = short_text(arc.cost, 6).replace("-", "−")
        terms = f"{name} [{arc.lower},{arc.upper}] {cost}"
        if two_lines:
            lines = [(y - 1.15 * size, first_fitting([terms], 1.35 * room, size) or name, False)]
            lines += [(y, str(flow), True)] * (flow is not None)
        elif flow is None:
            lines = [(y, first_fitting([terms], room - 2 * size, size) or name, False)]
        else:
            lines = [(y, f"{name}: {flow}", True)]
        taken.append(Rect(left, y - 2, right, y + 2))
        for height, text, bold in lines:
            taken.append(_around(x, height, text, size, bold))
            yield Boxes(quads(*taken[-1]), theme.panel, radius=3, opacity=0.92)
            yield Label(x, height, text, theme.text, size, bold)
    for arc, flow, route in zip(picture.arcs, flows, routes, strict=True):
        if arc.lightpath is None and flow:
            (x1, y1), (x2, y2) = _middle_leg(route)
            spots = (
                _around(x1 + k * (x2 - x1), y1 + k * (y2 - y1), str(flow), size, False)
                for k in _SHARES
            )
            if spot := next((s for s in spots if not any(map(s.overlaps, taken))), None):
                taken.append(spot)
                yield Boxes(quads(*spot), theme.panel, radius=3, opacity=0.92)
                yield Label(*spot.center, str(flow), theme.muted, size)


def _middle_leg(route: list[Point]) -> list[Point]:
    return route[len(route) // 2 - 1 : len(route) // 2 + 1]


def _around(x: float, y: float, text: str, size: int, bold: bool) -> Rect:
    return Rect(x, y, x, y).grown(text_width(text, size, bold) / 2 + 2, 0.6 * size)

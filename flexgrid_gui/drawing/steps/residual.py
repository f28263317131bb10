"""The residual network: what can be added arches over the nodes, what can be undone under them."""

import math
from collections.abc import Iterator

from flexgrid_gui.algorithms.steps.pictures import ResidualPicture
from flexgrid_gui.algorithms.textbook.shortest_paths import ResidualArc
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Outline, Rect, Shape, dots, quads
from flexgrid_gui.drawing.steps.captions import paragraph
from flexgrid_gui.drawing.steps.network import Point, arch_levels, arrowhead
from flexgrid_gui.drawing.text import first_fitting, one_line, text_width
from flexgrid_gui.model.numbers import short_text

_KEY = "Name, cost × room. Dashed arcs run backwards, and undo."


def draw_residual(
    picture: ResidualPicture, board: DrawingBoard, look: Look, area: Rect
) -> Iterator[Shape]:
    theme, em, instance = look.theme, look.em, board.instance
    key = paragraph(_KEY, area, theme.muted, look.small)
    yield from key
    levels = arch_levels({i: (path.s, path.t) for i, path in enumerate(instance.lightpaths)})
    inner = area._replace(top=key[-1].y + em).grown(-em, -0.6 * em)
    middle, spacing = inner.center[1], inner.width / (instance.node_count - 1)
    radius = min(0.75 * em, spacing / 3)
    pitch = (inner.height / 2 - 0.7 * em) / max(levels.values(), default=1)
    labels: list[Shape] = []

    def x(node: float) -> float:
        return inner.left + (node - 1) * spacing

    for arc in sorted(picture.arcs, key=lambda arc: arc in picture.path):
        owner, taken = arc.lightpath, arc in picture.path
        if owner is None:
            color, thickness, height = theme.muted, 1.3, 0.8 * em * (arc.direction < 0)
        else:
            color, thickness = theme.hues[board.hues[owner]], min(3.0, pitch / 3)
            height = 0.7 * em + levels[owner] * pitch
        if taken:
            color, thickness = theme.accent, 5.0
        y = middle - arc.direction * height
        slope = arc.direction * min(0.3 * height + radius * (owner is None), 0.3 * spacing)
        bends = [(x(arc.tail) + slope, y), (x(arc.head) - slope, y)]
        before = bends[-1] if height else (x(arc.tail), middle)
        tip = _short_of((x(arc.head), middle), before, radius - 2)
        points = [(x(arc.tail), middle), *bends * bool(height), _short_of(tip, before, 6)]
        yield Outline(points, None, color, thickness, dashed=arc.direction < 0)
        yield arrowhead(before, tip, 7 + thickness, color)
        if owner is not None and (taken or pitch >= 0.9 * look.small):
            size = look.small if pitch >= 1.2 * look.small else look.small - 2
            room = abs(x(arc.head) - x(arc.tail))
            text = first_fitting(_wordings(arc, owner, board), room, size, taken)
            labels += _tag(x((arc.tail + arc.head) / 2), y, text, theme.text, size, taken, look)
    nodes = range(1, instance.node_count + 1)
    yield dots([x(node) for node in nodes], middle, radius, theme.panel, theme.text)
    if (size := min(look.small, int(1.4 * radius))) >= 8:
        yield from (Label(x(node), middle, str(node), theme.text, size) for node in nodes)
    for edge, price in enumerate(picture.prices, 1):
        texts = (f"price {short_text(price, 6)}", short_text(price, 6))
        text = first_fitting(texts, spacing - 2 * radius - 6, look.small, True)
        labels += _tag(x(edge + 0.5), middle, text, theme.good, look.small, True, look)
    yield from labels


def _wordings(arc: ResidualArc, owner: int, board: DrawingBoard) -> tuple[str, ...]:
    path = board.instance.lightpaths[owner]
    name, cost = one_line(path.name[:200]), path.profit(-arc.direction)
    signed = ("+" * (cost > 0) + short_text(cost, 6).replace("-", "−")) if cost else "0"
    terms = f"{signed} × {arc.room:,}"
    return (
        f"{name}  {terms}" + ", owed" * arc.is_owed,
        f"{name} {terms}",
        f"{name} {signed}",
        signed,
    )


def _short_of(end: Point, start: Point, gap: float) -> Point:
    share = gap / max(math.dist(start, end), gap, 1e-9)
    return end[0] + share * (start[0] - end[0]), end[1] + share * (start[1] - end[1])


def _tag(x: float, y: float, text: str, ink: str, size: int, bold: bool, look: Look) -> list[Shape]:
    if not text:
        return []
    box = Rect(x, y, x, y).grown(text_width(text, size, bold) / 2 + 3, 0.58 * size)
    return [Boxes(quads(*box), look.theme.panel, radius=3), Label(x, y, text, ink, size, bold)]

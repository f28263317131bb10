"""Labels on a network's arcs, placed so that none lies on another or on the wrong arc."""

from collections.abc import Iterator

from flexgrid_gui.algorithms.pictures import NetworkPicture
from flexgrid_gui.drawing.board import Board
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Rect, Shape, quads
from flexgrid_gui.drawing.text import elided, first_fitting, text_width
from flexgrid_gui.model.numbers import short_text

Point = tuple[float, float]

# Where along its arc a label is tried.
_SHARES = (0.5, 0.35, 0.65, 0.2, 0.8)


def label_arcs(
    picture: NetworkPicture, routes: list[list[Point]], board: Board, look: Look, two_lines: bool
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
        name = elided(board.instance.lightpaths[arc.lightpath].name, 5 * look.em, size)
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

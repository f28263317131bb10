"""The spectrum laid on its side as a strip, and a heuristic's choice shown on such strips."""

from collections.abc import Iterator
from itertools import pairwise

from flexgrid_gui.algorithms.steps.pictures import FitPicture
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Rect, Shape, quads
from flexgrid_gui.drawing.steps.captions import paragraph, under
from flexgrid_gui.drawing.text import elided, text_width
from flexgrid_gui.drawing.viewport import Axis, Span
from flexgrid_gui.model.coloring import Runs, block, common, widened, width
from flexgrid_gui.model.phrases import counted

_MOST_EDGES = 8


def _axis(W: int, strip: Rect) -> Axis:
    return Axis(Span(0, W), Span(0, W), strip.left, strip.right)


def draw_runs(
    runs: Runs,
    W: int,
    look: Look,
    strip: Rect,
    fill: str,
    text: str | None,
    stroke: str | None = None,
    shared: int = 0,
) -> Iterator[Shape]:
    """Each run is labelled with `text`, or else with its size."""
    x = _axis(W, strip)
    for first, last in runs:
        left, right = x.pixel(first), max(x.pixel(last + 1), x.pixel(first) + 2)
        yield Boxes(
            quads(left + 0.5, strip.top + 1, right - 0.5, strip.bottom - 1), fill, stroke, 1.2, 2
        )
        words = elided(text or str(last - first + 1), right - left - 2, look.small, False, shared)
        yield Label(
            (left + right) / 2, strip.center[1], words, stroke or look.theme.on_hue, look.small
        )


def draw_held(
    index: int, runs: Runs, board: DrawingBoard, look: Look, strip: Rect
) -> Iterator[Shape]:
    name, hue = board.instance.lightpaths[index].name, look.theme.hues[board.hues[index]]
    shared = board.demands.shared_starts.get(name, 0)
    return draw_runs(runs, board.instance.W, look, strip, hue, name, shared=shared)


def strip_axis(W: int, look: Look, strip: Rect) -> Iterator[Label]:
    x, size = _axis(W, strip), look.small - 1
    for color in x.ticks(text_width(str(W), size) + 8):
        if color < W:
            yield Label(
                x.pixel(color + 0.5), strip.bottom + 0.8 * size, str(color), look.theme.muted, size
            )


def draw_fit(picture: FitPicture, board: DrawingBoard, look: Look, area: Rect) -> Iterator[Shape]:
    """What each of the lightpath's edges holds, the runs free on all, and the one chosen."""
    theme, em, instance = look.theme, look.em, board.instance
    path, W = instance.lightpaths[picture.lightpath], instance.W
    route = picture.route or board.route(picture.lightpath) or ()
    where = f"all along {instance.route_label(route)}" if picture.route else "on all its edges"
    text = f"{path.name} wants {counted(picture.wanted, 'color')}, free {where}."
    if path.gbps and not picture.wanted:
        text = f"No modulation carries {path.name} {where}."
    heading = paragraph(text, area, theme.muted, look.small)
    yield from heading
    area = under(area, heading)
    fitting = min(_MOST_EDGES, int(area.height / (2 * em)) - 3)
    if not (instance.directed or picture.route):
        route = range(path.s, path.t + 1)
    edges = list(pairwise(route)) if len(route) <= fitting + 1 else []
    names, dash = (
        board.demands.short_names if picture.route else None,
        "→" if instance.directed else "–",
    )
    titles = [dash.join(names[n - 1] if names else str(n) for n in edge) for edge in edges]
    titles += ["Free", "Takes"]
    indent = max(4.6 * em, *(text_width(title, look.small) + 8 for title in titles))
    pitch = min(max((area.height - 2 * em) / len(titles), 2 * em), 4 * em)
    strips = [
        Rect(area.left + indent, top, area.right, top + 0.85 * pitch)
        for top in (
            area.top + pitch * row + 0.6 * em * (row >= len(edges)) for row in range(len(edges) + 2)
        )
    ]
    for strip, title in zip(strips, titles, strict=True):
        yield Boxes(quads(*strip), theme.empty, theme.border)
        yield Label(strip.left - 6, strip.center[1], title, theme.text, look.small, align="right")
    for edge, strip in zip(edges, strips, strict=False):
        fiber = instance.network.fiber_of[edge]
        others = set(board.demands.on_fiber(fiber)) - {picture.lightpath}
        if instance.guard:
            held = tuple(run for other in others for run in board.runs(other))
            bands = common(widened(held, instance.guard), block(0, W))
            yield from draw_runs(bands, W, look, strip, theme.guard, "guard", theme.muted)
        if instance.reserved:
            reserved = instance.reserved_colors[fiber]
            yield from draw_runs(reserved, W, look, strip, theme.gauge, "reserved", theme.text)
        for other in others:
            yield from draw_held(other, board.runs(other), board, look, strip)
    yield from draw_runs(picture.free, W, look, strips[-2], theme.good_wash, None, theme.good)
    yield from draw_held(picture.lightpath, picture.chosen, board, look, strips[-1])
    if not width(picture.chosen):
        yield Label(*strips[-1].center, "nothing", theme.danger, look.small, True)
    yield from strip_axis(W, look, strips[-1])

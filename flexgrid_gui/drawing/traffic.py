"""What is drawn over a board as requests come, go and move, and the live charts beside it."""

from collections.abc import Iterator, Sequence

from flexgrid_gui.algorithms.traffic.watching import Moment
from flexgrid_gui.drawing.columns import Spans
from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.marks import badge
from flexgrid_gui.drawing.pieces import RunTable
from flexgrid_gui.drawing.shapes import (
    Boxes,
    FloatArray,
    Label,
    Outline,
    Rect,
    Shape,
    quads,
    stripes,
)
from flexgrid_gui.drawing.text import text_width
from flexgrid_gui.drawing.viewport import Axis, Span
from flexgrid_gui.model.coloring import Runs, block, width
from flexgrid_gui.model.network import Route

_LEAST_POINTS, _MOST_POINTS = 40, 200
_CHARTS = (("Colors in use", "use"), ("Fragmentation", "fragmentation"), ("Blocked", "blocking"))


def _rects(layout: BoardLayout, route: Route, runs: Runs) -> FloatArray:
    board = layout.board
    spans = board.columns.spans(Spans.of([board.instance.network.stretches(route)]))
    return layout.blocks(RunTable.of((runs,)).over(spans))


def draw_ghost(
    layout: BoardLayout, route: Route, runs: Runs, color: str, words: str
) -> Iterator[Shape]:
    """A block that is no longer there, or not yet: dashed, with a few words at its widest piece."""
    rects = _rects(layout, route, runs)
    if len(rects):
        yield Boxes(rects, None, color, 2.2, 2, dashed=True)
        widest = Rect(*max(rects.tolist(), key=lambda rect: rect[2] - rect[0]))
        size, grid = layout.look.small - 1, layout.grid
        length = text_width(words, size, True) + size
        right = min(max(widest.center[0] + length / 2, grid.left + length), grid.right)
        # A low block would vanish under its words.
        y = widest.center[1] if widest.height > 2 * size else widest.top - 0.9 * size
        yield from badge(layout, right, y, words, color)


def draw_refused(
    layout: BoardLayout, route: Route, free: Runs, needs: int, words: str
) -> Iterator[Shape]:
    """The colors free all along, and the request held over their longest run."""
    theme, W = layout.look.theme, layout.board.instance.W
    yield Boxes(_rects(layout, route, free), theme.good_wash, theme.good, 1.2)
    longest = max(free, key=lambda run: width((run,)), default=(W // 2 // needs * needs,) * 2)
    runs = block(max(0, min(longest[0], W - needs)), min(needs, W))
    for rect in _rects(layout, route, runs).tolist():
        yield stripes(Rect(*rect), theme.danger, 12, 0.8)
    yield from draw_ghost(layout, route, runs, theme.danger, words)


def draw_charts(moments: Sequence[Moment], look: Look, area: Rect) -> Iterator[Shape]:
    """Three shares, moment by moment, with the last at the right."""
    theme, em, last = look.theme, look.em, moments[-1]
    shown = moments[:: -(len(moments) // _MOST_POINTS + 1)]
    steps = Span(1 - max(len(shown), _LEAST_POINTS), 0)
    height = (area.height - 1.6 * em) / len(_CHARTS)
    for place, (title, field) in enumerate(_CHARTS):
        top = area.top + place * height
        plot = Rect(area.left, top + 1.7 * em, area.right, top + height - 0.6 * em)
        values = [getattr(moment, field) for moment in shown]
        most = (
            1 if field != "blocking" else next(x for x in (0.1, 0.25, 0.5, 1) if x >= max(values))
        )
        x = Axis(steps, steps, plot.left + 1, plot.right - 1)
        y = Axis(Span(0, most), Span(0, most), plot.bottom - 1, plot.top + 1)
        points = [(x.pixel(-ago), y.pixel(value)) for ago, value in enumerate(values)]
        color = theme.danger if field == "blocking" else theme.accent
        yield Label(area.left, top + 0.8 * em, title, theme.text, look.small, align="left")
        yield Label(area.right, top + 0.8 * em, f"{values[0]:.1%}", theme.text, em, True, "right")
        yield Boxes(quads(*plot), theme.empty, theme.border)
        scale = f"{most:.0%}", theme.muted, look.small - 1
        yield Label(plot.left + 4, plot.top + 0.8 * em, *scale, align="left")
        if len(points) > 1:
            yield Outline(points, None, color, 1.6)
    count = f"{last.blocked:,} of {last.arrived:,} blocked"
    yield Label(area.right, area.bottom - 0.9 * em, count, theme.muted, look.small, align="right")

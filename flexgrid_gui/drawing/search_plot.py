"""A small plot of a search: the profit climbing towards the bound."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Label, Outline, Rect, Shape
from flexgrid_gui.drawing.text import text_width
from flexgrid_gui.drawing.viewport import Axis, Span


class Sample(NamedTuple):
    """Where a search stood at one moment."""

    seconds: float
    profit: float
    bound: float


def draw_search(samples: Sequence[Sample], now: float, look: Look, area: Rect) -> Iterator[Shape]:
    theme, size = look.theme, look.small - 2
    right = area.right - text_width("bound", size) - 4
    seconds = f"{now:.{int(now < 100)}f} s"
    yield Label(right + 4, area.top + 2.5 * size + 2, seconds, theme.muted, size, align="left")
    if not samples:
        return
    low, high = min(s.profit for s in samples), max(s.bound for s in samples)
    times, values = Span(0, max(now, 0.01)), Span(min(low, high - 1e-9 * abs(high) - 1e-9), high)
    x = Axis(times, times, area.left + 1, right)
    y = Axis(values, values, area.bottom - 2, area.top + size / 2)
    untils = [*(sample.seconds for sample in samples[1:]), now]
    for name, color, label_y in (
        ("bound", theme.muted, y.end),
        ("profit", theme.accent, y.end + size + 1),
    ):
        points = [
            (x.pixel(time), y.pixel(getattr(sample, name)))
            for sample, until in zip(samples, untils, strict=True)
            for time in (sample.seconds, until)
        ]
        yield Outline(points, None, color, 1.6, dashed=name == "bound")
        yield Label(right + 4, label_y, name, color, size, align="left")

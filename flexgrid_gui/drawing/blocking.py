"""Blocking against load on a log scale, and beside it each series split by cause."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from flexgrid_gui.algorithms.traffic.measuring import Blocking
from flexgrid_gui.algorithms.traffic.simulation import Cause
from flexgrid_gui.drawing.look import Look, blend, load_theme
from flexgrid_gui.drawing.shapes import Boxes, Label, Lines, Outline, Picture, Rect, Shape, quads
from flexgrid_gui.drawing.text import elided, first_fitting, text_width
from flexgrid_gui.drawing.viewport import Axis, Span

_FIGURE = Rect(0, 0, 900, 480)
# Hues that stand out as thin lines, in turn.
_HUES = (0, 7, 2, 4, 1, 8, 3)
# Each marker as a polygon: its corners, and the turn of the first.
_MARKERS = ((16, 0.0), (4, 0.125), (3, 0.75), (4, 0.0), (3, 0.25))


def blocking_figure(results: Sequence[Blocking]) -> Picture:
    look = Look(load_theme("light"))
    page = _FIGURE._replace(bottom=max(_FIGURE.bottom, 130 + 42 * len(_series(results))))
    shapes = [*draw_blocking(results, look, page.grown(-12, -12))]
    return Picture(page.width, page.height, look.theme.panel, shapes)


def draw_blocking(results: Sequence[Blocking], look: Look, area: Rect) -> Iterator[Shape]:
    em, series = look.em, _series(results)
    key = area._replace(left=area.right - min(19 * em, 0.4 * area.width))
    plot = Rect(area.left + 5.6 * em, area.top + 2 * em, key.left - 2 * em, area.bottom - 3.2 * em)
    loads = sorted({result.erlangs for result in results})
    margin = (loads[-1] - loads[0]) * 0.06 or loads[0] * 0.1
    across = Span(loads[0] - margin, loads[-1] + margin)
    least = min(result.low if result.blocked else result.high for result in results)
    top = min(0, math.log10(max(result.high for result in results)) + 0.15)
    decades = Span(min(top - 1, math.log10(least) - 0.15), top)
    x, y = (
        Axis(across, across, plot.left, plot.right),
        Axis(decades, decades, plot.bottom, plot.top),
    )
    yield from _axes(x, y, loads, look, area)
    for number, points in enumerate(series.values()):
        color = _color(number, look)
        # Side by side, so that the intervals at one load do not hide each other.
        aside = (number - (len(series) - 1) / 2) * min(3, 18 / len(series))
        spots = []
        for point in sorted(points, key=lambda point: point.erlangs):
            at, high = x.pixel(point.erlangs) + aside, y.pixel(math.log10(point.high))
            low = y.pixel(math.log10(point.low)) if point.blocked else plot.bottom
            yield Lines(quads(at, low, at, high), color, 1.3, dashed=not point.blocked)
            yield Lines(quads(at - 3, [low, high], at + 3, [low, high]), color, 1.3)
            if point.blocked:
                spots.append((at, y.pixel(math.log10(point.blocking))))
        if len(spots) > 1:
            yield Outline(spots, None, color, 1.8)
        yield from (_marker(*spot, number, look) for spot in spots)
    yield from _key(series, look, key)
    note = "Bars are 95% intervals."
    if not all(result.blocked for result in results):
        note += " Dashed: none was blocked."
    note = elided(note, plot.width, look.small)
    yield Label(plot.right, area.top + 0.7 * em, note, look.theme.muted, look.small, align="right")


def _series(results: Sequence[Blocking]) -> dict[str, list[Blocking]]:
    series: dict[str, list[Blocking]] = {}
    has_several_k = len({result.routes for result in results}) > 1
    for result in results:
        name = result.algorithm.replace("-", " ").capitalize()
        series.setdefault(name + f", k = {result.routes}" * has_several_k, []).append(result)
    return series


def _axes(x: Axis, y: Axis, loads: list[float], look: Look, area: Rect) -> Iterator[Shape]:
    theme, size, em = look.theme, look.small, look.em
    steps = (1, 2, 5) if y.pitch > 5 * em else (1,)
    yield Lines(quads(x.start, y.start, x.end, y.start), theme.muted)
    for power, step in product(range(math.floor(y.shown.low), 1), steps):
        if y.shown.low <= (height := power + math.log10(step)) <= y.shown.high:
            at = y.pixel(height)
            yield Lines(quads(x.start, at, x.end, at), theme.border if step == 1 else theme.rule)
            text = f"{100 * step * 10.0**power:.{max(0, -power - 2)}f}%"
            yield Label(x.start - 6, at, text, theme.text, size, align="right")
    free_from = -math.inf
    for load in loads:
        at, half = x.pixel(load), text_width(f"{load:g}", size) / 2
        yield Lines(quads(at, y.start, at, y.start + 4), theme.muted)
        if at - half > free_from:
            yield Label(at, y.start + em, f"{load:g}", theme.text, size)
            free_from = at + half + 6
    yield Label((x.start + x.end) / 2, area.bottom - 0.7 * em, "Load (Erlangs)", theme.muted, size)
    middle = (y.start + y.end) / 2
    yield Label(area.left + 0.6 * em, middle, "Requests blocked", theme.muted, size, upright=True)


def _color(number: int, look: Look) -> str:
    return blend(look.theme.hues[_HUES[number % len(_HUES)]], look.theme.text, 0.25)


def _marker(x: float, y: float, number: int, look: Look) -> Outline:
    corners, turn = _MARKERS[number % len(_MARKERS)]
    angles = 2 * np.pi * (turn + np.arange(corners) / corners)
    radius = look.em * (0.3 if corners > 4 else 0.4)
    points = zip(x + radius * np.cos(angles), y + radius * np.sin(angles), strict=True)
    return Outline([*points], _color(number, look), look.theme.panel)


def _key(series: dict[str, list[Blocking]], look: Look, area: Rect) -> Iterator[Shape]:
    """Each series' name, over a bar of its causes. A cause has a hue, a number and its place."""
    theme, em, size = look.theme, look.em, look.small
    fills = dict(zip(Cause, (theme.hues[i] for i in (5, 6, 9, 3)), strict=True))
    heading = elided("Causes, over all loads", area.width, size)
    yield Label(area.left, area.top + 0.7 * em, heading, theme.muted, size, align="left")
    for place, (cause, fill) in enumerate(fills.items()):
        left, y = area.left + place % 2 * area.width / 2, area.top + (2.4 + place // 2 * 1.6) * em
        yield Boxes(quads(left, y - 0.6 * em, left + 1.2 * em, y + 0.6 * em), fill, radius=2)
        yield Label(left + 0.6 * em, y, str(place + 1), theme.on_hue, size, True)
        yield Label(left + 1.6 * em, y, cause.capitalize(), theme.text, size, align="left")
    top = area.top + 5.6 * em
    pitch = min(3.6 * em, (area.bottom - top) / len(series))
    for number, (name, points) in enumerate(series.items()):
        y, left = top + number * pitch + 0.6 * em, area.left
        yield _marker(left + 0.5 * em, y, number, look)
        yield Label(left + 1.4 * em, y, name, theme.text, size, True, "left")
        blocked = sum(point.blocked for point in points)
        for place, (cause, fill) in enumerate(fills.items() if pitch > 2.5 * em else (), 1):
            if share := sum(point.causes[cause] for point in points) / max(1, blocked):
                bar = Rect(left, y + 0.7 * em, left + share * area.width, y + 1.9 * em)
                texts = (f"{cause} {share:.0%}", f"{place}: {share:.0%}", str(place))
                yield Boxes(quads(*bar), fill, theme.panel)
                text = first_fitting(texts, bar.width - 3, size)
                yield Label(*bar.center, text, theme.on_hue, size)
                left = bar.right

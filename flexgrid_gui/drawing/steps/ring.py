"""The spectrum as a ring with a cut, and the profit of every cut against the 3/4 line."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import cut_ring
from flexgrid_gui.algorithms.steps.pictures import RingPicture
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Lines, Outline, Rect, Shape, dots, quads
from flexgrid_gui.drawing.text import elided, text_width
from flexgrid_gui.drawing.viewport import Axis, Span, round_stride
from flexgrid_gui.model.coloring import Run, Runs, merged, width, without
from flexgrid_gui.model.numbers import short_text

_MOST_DRAWN = 200


@dataclass(frozen=True)
class RingLayout:
    """Color 0 begins at the top of the ring, and colors rise clockwise."""

    W: int
    center: tuple[float, float]
    radius: float
    plot: Rect

    @classmethod
    def of(cls, W: int, look: Look, area: Rect, with_plot: bool = True) -> "RingLayout":
        em = look.em
        top = area.bottom - min(9 * em, 0.3 * area.height) * with_plot
        plot = Rect(
            area.left + 3.4 * em, top + 1.6 * em, area.right - 0.8 * em, area.bottom - 1.4 * em
        )
        ring = area._replace(bottom=top)
        return cls(W, ring.center, max(10, min(ring.width, ring.height) / 2 - 1.5 * em), plot)

    def point(self, color: float, radius: float) -> tuple[float, float]:
        angle = 2 * math.pi * color / self.W
        return self.center[0] + radius * math.sin(angle), self.center[1] - radius * math.cos(angle)

    def cut_at(self, x: float, y: float) -> int:
        """The cut that the pointer means, on the ring or on the plot."""
        if y > self.plot.top - 10:
            share = min(max((x - self.plot.left) / self.plot.width, 0), 1 - 1 / self.W)
        else:
            share = math.atan2(x - self.center[0], self.center[1] - y) / (2 * math.pi)
        return round(share * self.W) % self.W

    def sector(self, run: Run, inner: float, outer: float) -> list[tuple[float, float]]:
        colors = np.linspace(run[0], run[1] + 1, 3 + 72 * width((run,)) // self.W).tolist()
        return [self.point(c, outer) for c in colors] + [self.point(c, inner) for c in colors[::-1]]


def draw_ring(picture: RingPicture, board: DrawingBoard, look: Look, area: Rect) -> Iterator[Shape]:
    theme, instance = look.theme, board.instance
    ring = RingLayout.of(instance.W, look, area, with_plot=bool(picture.profits))
    cut = None if picture.cut is None else cut_ring(instance, picture.circular, picture.cut)
    yield dots(*ring.center, ring.radius, theme.empty, theme.border)
    stride = round_stride(
        instance.W * (text_width(str(instance.W), look.small) + 14) / (6.28 * ring.radius)
    )
    for color in range(0, instance.W - stride // 2, stride):
        yield Outline([ring.center, ring.point(color, ring.radius)], None, theme.rule)
        place = ring.point(color + 0.5, ring.radius + 0.9 * look.em)
        yield Label(*place, str(color), theme.muted, look.small - 1)

    tracks = _tracks(picture, board)
    thickness = 0.78 * ring.radius / max(3, 1 + max(tracks.values(), default=0))
    names: list[Shape] = []
    for index, track in tracks.items():
        outer, runs = ring.radius - 2 - track * thickness, picture.circular[index]
        inner = outer - 0.88 * thickness
        for run in runs:
            yield Outline(ring.sector(run, inner, outer), theme.hues[board.hues[index]])
        for end in (runs[-1][0], runs[0][1] + 1):
            yield Outline([ring.point(end, inner), ring.point(end, outer)], None, theme.empty, 2)
        for run in cut.lost[index] if cut else ():
            yield Outline(
                ring.sector(run, inner, outer), theme.danger_wash, theme.danger, 1.5, dashed=True
            )
        kept = without(runs, cut.lost[index]) if cut else runs
        if kept and (size := min(look.em, int(thickness))) >= 8:
            place = ring.point(kept[-1][0] + width(kept) / 2, (inner + outer) / 2)
            text = elided(instance.lightpaths[index].name, 3 * look.em, size, True)
            names.append(Label(*place, text, theme.on_hue, size, True))
    if cut:
        handle = ring.point(cut.position, ring.radius + 3)
        yield Outline([ring.center, handle], None, theme.accent, 2.5)
        yield dots(*handle, 6, theme.accent, theme.panel)
    yield from names
    if picture.profits:
        yield from _plot(picture, ring, look, float(cut.profit) if cut else None)


def _tracks(picture: RingPicture, board: DrawingBoard) -> dict[int, int]:
    """From left to right, each lightpath takes the outermost track on which its colors are free."""
    holders = [index for index, runs in enumerate(picture.circular) if runs]
    holders.sort(key=lambda index: board.instance.lightpaths[index].s)
    filled: list[Runs] = []
    tracks = {}
    for index in holders[:_MOST_DRAWN]:
        runs = picture.circular[index]
        free = (n for n, taken in enumerate(filled) if without(runs, taken) == runs)
        tracks[index] = track = next(free, len(filled))
        filled[track : track + 1] = [merged(runs + (filled[track] if track < len(filled) else ()))]
    return tracks


def _plot(
    picture: RingPicture, ring: RingLayout, look: Look, profit: float | None
) -> Iterator[Shape]:
    theme, plot, size = look.theme, ring.plot, look.small - 1
    values = [float(value) for _, value in picture.profits] + [
        float(picture.promised),
        float(picture.uncut),
    ]
    pad = 0.08 * (max(values) - min(values)) or 1
    span = Span(min(values) - pad, max(values) + pad)
    x, y = (
        Axis(Span(0, ring.W), Span(0, ring.W), plot.left, plot.right),
        Axis(span, span, plot.bottom, plot.top),
    )
    title = "Profit for each cut. Drag the cut; red pieces are lost."
    yield Label(
        plot.right,
        plot.top - size,
        elided(title, plot.width + 3 * look.em, size),
        theme.muted,
        size,
        align="right",
    )
    yield Boxes(quads(*plot), theme.empty, theme.border)
    for value, color in ((picture.uncut, theme.muted), (picture.promised, theme.warning)):
        height = y.pixel(float(value))
        yield Lines(quads(plot.left, height, plot.right, height), color, 1.2, dashed=True)
        yield Label(plot.left - 4, height, short_text(value, 6)[:7], color, size, align="right")
    yield Label(
        plot.right - 3,
        y.pixel(float(picture.promised)) - 0.7 * size,
        "3/4 of the ring's profit",
        theme.warning,
        size,
        align="right",
    )
    yield Outline(
        [(x.pixel(cut), y.pixel(float(value))) for cut, value in picture.profits],
        None,
        theme.text,
        1.6,
    )
    for cut in x.ticks(text_width(str(ring.W), size) + 12):
        yield Label(x.pixel(cut), plot.bottom + 0.8 * size, str(cut), theme.muted, size)
    if picture.cut is not None and profit is not None:
        yield dots(x.pixel(picture.cut), y.pixel(profit), 5, theme.accent, theme.panel)

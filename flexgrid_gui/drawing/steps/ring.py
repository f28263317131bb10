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
from flexgrid_gui.drawing.steps.captions import paragraph
from flexgrid_gui.drawing.steps.widths import draw_widths
from flexgrid_gui.drawing.text import first_fitting, text_width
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
    # Beside the ring or under it, whichever leaves it larger. The plot lies inside.
    panel: Rect
    plot: Rect

    @classmethod
    def of(cls, W: int, look: Look, area: Rect) -> "RingLayout":
        em = look.em
        if 0.56 * area.width > 0.66 * area.height:
            ring = area._replace(right=area.left + min(0.56 * area.width, area.height))
            panel = area._replace(left=ring.right + 0.4 * em)
        else:
            ring = area._replace(bottom=area.bottom - min(11 * em, 0.34 * area.height))
            panel = area._replace(top=ring.bottom)
        left, top, right, bottom = panel
        plot = Rect(left + 2.8 * em, top + 2.6 * em, right - 0.6 * em, bottom - 1.4 * em)
        radius = max(10, min(ring.width, ring.height) / 2 - 1.5 * em)
        return cls(W, ring.center, radius, panel, plot)

    def point(self, color: float, radius: float) -> tuple[float, float]:
        angle = 2 * math.pi * color / self.W
        return self.center[0] + radius * math.sin(angle), self.center[1] - radius * math.cos(angle)

    def cut_at(self, x: float, y: float) -> int:
        """The cut that the pointer means, on the ring or on the plot."""
        if x >= self.panel.left and y >= self.panel.top:
            share = min(max((x - self.plot.left) / self.plot.width, 0), 1 - 1 / self.W)
        else:
            share = math.atan2(x - self.center[0], self.center[1] - y) / (2 * math.pi)
        return round(share * self.W) % self.W

    def sector(self, run: Run, inner: float, outer: float) -> list[tuple[float, float]]:
        colors = np.linspace(run[0], run[1] + 1, 3 + 72 * width((run,)) // self.W).tolist()
        return [self.point(c, outer) for c in colors] + [self.point(c, inner) for c in colors[::-1]]


def draw_ring(picture: RingPicture, board: DrawingBoard, look: Look, area: Rect) -> Iterator[Shape]:
    theme, instance = look.theme, board.instance
    ring = RingLayout.of(instance.W, look, area)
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
    names: list[tuple[Label, Rect]] = []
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
            text = board.short_name(index, 3 * look.em, size, True)
            box = Rect(*place, *place).grown(text_width(text, size, True) / 2, size / 2)
            length = math.pi * (inner + outer) * width(kept) / instance.W
            if box.width <= length and not any(box.overlaps(other) for _, other in names):
                names.append((Label(*place, text, theme.on_hue, size, True), box))
    if cut:
        handle = ring.point(cut.position, ring.radius + 3)
        yield Outline([ring.center, handle], None, theme.accent, 2.5)
        yield dots(*handle, 6, theme.accent, theme.panel)
    yield from (name for name, _ in names)
    if picture.example is not None:
        yield from _losses(picture.circular[picture.example], picture.example, board, ring, look)
    elif picture.widths:
        yield from draw_widths("Widths from the flow", picture.widths, board, look, ring.panel)
    elif picture.profits:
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


def _losses(
    runs: Runs, index: int, board: DrawingBoard, ring: RingLayout, look: Look
) -> Iterator[Shape]:
    """What each cut takes from one run: a tent, whose mean height stays below ℓ/4."""
    theme, plot, size, W, length = look.theme, ring.plot, look.small - 1, ring.W, width(runs)
    name = board.short_name(index, 6 * look.em, size)
    yield from paragraph(f"Colors that {name} loses by each cut.", ring.panel, theme.muted, size)[
        :2
    ]
    cuts, losses = Span(0, W), Span(0, 0.62 * length)
    x, y = Axis(cuts, cuts, plot.left, plot.right), Axis(losses, losses, plot.bottom, plot.top)
    shown = np.arange(0, W, -(-W // _MOST_DRAWN))
    into = (shown - runs[-1][0]) % W
    lost, step = np.minimum(into, length - into).clip(0), plot.width / len(shown)
    bars = quads(x.pixel(shown) + 0.1 * step, y.pixel(lost), x.pixel(shown) + 0.9 * step, y.start)
    yield Boxes(quads(*plot), theme.empty, theme.border)
    yield Boxes(bars[lost > 0], theme.hues[board.hues[index]])
    quarter, mean = y.pixel(length / 4), y.pixel(length**2 // 4 / W)
    yield Lines(quads(plot.left, quarter, plot.right, quarter), theme.warning, 1.2, dashed=True)
    yield Label(plot.left - 4, quarter - 0.3 * size, "ℓ/4", theme.warning, size, align="right")
    yield Lines(quads(plot.left, mean, plot.right, mean), theme.good, 1.6)
    below = max(mean, quarter + 0.9 * size)
    yield Label(plot.left - 4, below, "mean", theme.good, size, align="right")
    peak = f"{length // 2:,}"[:7]
    yield Label(
        plot.left - 4, y.pixel(length // 2) - 0.3 * size, peak, theme.muted, size, align="right"
    )
    for cut in x.ticks(text_width(str(W), size) + 12):
        if cut < W:
            yield Label(x.pixel(cut + 0.5), plot.bottom + 0.8 * size, str(cut), theme.muted, size)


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
    title = "Profit for each cut." + " Drag the cut." * look.editable
    title += " Red pieces are lost." * (picture.cut is not None)
    yield from paragraph(title, ring.panel, theme.muted, size)[:2]
    yield Boxes(quads(*plot), theme.empty, theme.border)
    for value, color in ((picture.uncut, theme.muted), (picture.promised, theme.warning)):
        height = y.pixel(float(value))
        yield Lines(quads(plot.left, height, plot.right, height), color, 1.2, dashed=True)
        yield Label(plot.left - 4, height, short_text(value, 6)[:7], color, size, align="right")
    yield Label(
        plot.right - 3,
        y.pixel(float(picture.promised)) - 0.7 * size,
        first_fitting(["3/4 of the ring's profit", "3/4"], plot.width - 6, size),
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
    if picture.mean is not None:
        height = y.pixel(float(picture.mean))
        yield Lines(quads(plot.left, height, plot.right, height), theme.good, 1.6)
        if all(abs(y.pixel(float(v)) - height) > size for v in (picture.uncut, picture.promised)):
            yield Label(plot.left - 4, height, "mean", theme.good, size, align="right")
    for cut in x.ticks(text_width(str(ring.W), size) + 12):
        yield Label(x.pixel(cut), plot.bottom + 0.8 * size, str(cut), theme.muted, size)
    if picture.cut is not None and profit is not None:
        yield dots(x.pixel(picture.cut), y.pixel(profit), 5, theme.accent, theme.panel)

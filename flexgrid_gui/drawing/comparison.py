"""Each algorithm's share of the best: a line for each algorithm, with a dot for each instance."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from flexgrid_gui.algorithms.analysis.experiment import Comparison, Trial, share_text
from flexgrid_gui.drawing.figure import real_size
from flexgrid_gui.drawing.look import Look, load_theme
from flexgrid_gui.drawing.options import FigureOptions
from flexgrid_gui.drawing.shapes import Boxes, FloatArray, Label, Lines, Picture, Rect, Shape, quads
from flexgrid_gui.drawing.text import elided, first_fitting, shared_starts, text_width
from flexgrid_gui.drawing.viewport import Axis, Span
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.phrases import counted

# In multiples of the text size.
_WIDTH, PITCH, _ABOVE, _BELOW = 50, 2.0, 1.5, 4.5
_GOLDEN = (5**0.5 - 1) / 2


def comparison_figure(comparison: Comparison, options: FigureOptions) -> Picture:
    if not comparison.summary:
        raise InputError("No run has a share of the best, so there is no figure to draw")
    unit, width, least = real_size(options)
    look = Look(load_theme("print" if options.monochrome else "light"), least=least)
    page = Rect(0, 0, width or _WIDTH * look.em, chart_height(comparison, look) + 8)
    shapes = [*SharesChart(comparison, look, page.grown(-4, -4)).shapes()]
    return Picture(page.width, page.height, look.theme.panel, shapes, unit=unit)


def chart_height(comparison: Comparison, look: Look, pitch: float = PITCH) -> float:
    return (_ABOVE + pitch * len(comparison.summary) + _BELOW) * look.em


class SharesChart:
    def __init__(self, comparison: Comparison, look: Look, area: Rect) -> None:
        self._comparison, self._look, self._area = comparison, look, area
        summary, em, size = comparison.summary, look.em, look.small
        self._columns = {
            "mean": [share_text(s.mean) for s in summary.values()],
            "worst": [share_text(s.worst) for s in summary.values()],
        }
        self._count = len({row.instance for row in comparison.rows if row.share is not None})
        if any(s.valid < self._count for s in summary.values()):
            self._columns["valid"] = [f"{s.valid}/{s.instances}" for s in summary.values()]
        texts = [text for heading, cells in self._columns.items() for text in (heading, *cells)]
        self._step = max(text_width(text, size) for text in texts) + 0.6 * em
        # The dots come first. Where room is short, the numbers go from the right.
        while len(self._columns) * self._step > 0.4 * area.width:
            self._columns.popitem()
        names = min(0.38 * area.width, max(text_width(name, size) for name in summary) + 1)
        right = area.right - len(self._columns) * self._step - 1.4 * em
        top, bottom = area.top + _ABOVE * em, area.bottom - _BELOW * em
        self._plot = Rect(area.left + names + em, top, right, bottom)
        self._pitch = self._plot.height / len(summary)
        lowest = min(s.worst for s in summary.values())
        percent = Span(min(95, 5 * math.floor(20 * lowest)), 100)
        self._x = Axis(percent, percent, self._plot.left, self._plot.right)

    @cached_property
    def points(self) -> tuple[list[Trial], FloatArray]:
        """The runs, and x and y of each. The dots are spread in height, so that all can be seen."""
        trials, places = [], []
        for line, rows in enumerate(self._comparison.shares.values()):
            for number, row in enumerate(rows):
                aside = ((0.5 + number * _GOLDEN) % 1 - 0.5) * 0.55 * self._pitch
                trials.append(row)
                places.append((self._x.pixel(100 * (row.share or 0)), self._y(line) + aside))
        return trials, np.array(places)

    def trial_at(self, x: float, y: float) -> Trial | None:
        trials, places = self.points
        distances = np.hypot(*(places - (x, y)).T)
        return trials[int(distances.argmin())] if distances.min() < 0.7 * self._look.em else None

    def shapes(self, marked: str | None = None) -> Iterator[Shape]:
        """The dots of the instance `marked` get a ring."""
        theme, em, plot = self._look.theme, self._look.em, self._plot
        yield from self._axis()
        yield from self._texts()
        trials, places = self.points
        valid = np.array([trial.valid for trial in trials])
        yield self._dots(places[valid])
        if not valid.all():
            yield self._crosses(places[~valid])
        means = np.array([100 * s.mean for s in self._comparison.summary.values()])
        middles = plot.top + (np.arange(len(means)) + 0.5) * self._pitch
        yield self._bars(self._x.pixel(means), middles, 0.42 * self._pitch)
        if len(rings := places[[trial.instance == marked for trial in trials]]):
            yield Boxes(_squares(rings, 0.42 * em), None, theme.text, 1.5, 0.42 * em)
        yield from self._key(has_crosses=not valid.all())

    def _y(self, line: int) -> float:
        return self._plot.top + (line + 0.5) * self._pitch

    def _dots(self, places: FloatArray) -> Boxes:
        radius = self._look.em * (0.22 if self._count <= 100 else 0.14)
        return Boxes(_squares(places, radius), self._look.theme.accent, radius=radius, opacity=0.6)

    def _crosses(self, places: FloatArray) -> Lines:
        falling = _squares(places, 0.24 * self._look.em)
        return Lines(np.vstack([falling, falling[:, [0, 3, 2, 1]]]), self._look.theme.danger, 1.3)

    def _bars(self, x: FloatArray, y: FloatArray, half: float) -> Lines:
        return Lines(quads(x, y - half, x, y + half), self._look.theme.text, 2)

    def _axis(self) -> Iterator[Shape]:
        (theme, size, em), plot = (self._look.theme, self._look.small, self._look.em), self._plot
        for line in range(len(self._comparison.summary) + 1):
            y = plot.top + line * self._pitch
            yield Lines(quads(self._area.left, y, self._area.right, y), theme.rule)
        for percent in self._x.ticks(text_width("100%", size) + 0.5 * em):
            x = self._x.pixel(percent)
            yield Lines(quads(x, plot.top, x, plot.bottom + 3), theme.rule)
            yield Label(x, plot.bottom + 0.9 * em, f"{percent}%", theme.text, size)
        is_proved = all(row.proved for row in self._comparison.rows if row.share is not None)
        title = "Share of the optimum" if is_proved else "Share of the best found"
        over = f"{title}, on {counted(self._count, 'instance')}"
        text = first_fitting([over, title], self._area.width, size)
        x = min(plot.center[0], self._area.right - text_width(text, size) / 2)
        yield Label(x, plot.bottom + 2.3 * em, text, theme.text, size)

    def _texts(self) -> Iterator[Shape]:
        theme, size, area = self._look.theme, self._look.small, self._area
        names, room = self._comparison.summary, self._plot.left - self._look.em - area.left
        shared = shared_starts(names)
        for line, name in enumerate(names):
            text = elided(name, room, size, shared=shared.get(name, 0))
            yield Label(area.left, self._y(line), text, theme.text, size, align="left")
        for place, (heading, cells) in enumerate(reversed(self._columns.items())):
            x, y = area.right - place * self._step, area.top + 0.7 * self._look.em
            yield Label(x, y, heading, theme.muted, size, align="right")
            for line, text in enumerate(cells):
                yield Label(x, self._y(line), text, theme.text, size, align="right")

    def _key(self, has_crosses: bool) -> Iterator[Shape]:
        size, em = self._look.small, self._look.em
        x, y = self._area.left + 0.4 * em, self._area.bottom - 0.7 * em
        for word in ("instance", "mean", *["not valid"] * has_crosses):
            place = np.array([[x, y]])
            if word == "mean":
                yield self._bars(place[:, 0], place[:, 1], 0.5 * em)
            else:
                yield self._dots(place) if word == "instance" else self._crosses(place)
            yield Label(x + 0.6 * em, y, word, self._look.theme.muted, size, align="left")
            x += text_width(word, size) + 1.7 * em


def _squares(centers: FloatArray, half: float) -> FloatArray:
    return np.hstack([centers - half, centers + half])

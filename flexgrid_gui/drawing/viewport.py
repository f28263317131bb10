"""Which part of the board is in view, and how it maps to pixels."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, overload

from flexgrid_gui.drawing.shapes import FloatArray
from flexgrid_gui.model.instance import IntArray


class Span(NamedTuple):
    low: float
    high: float

    @property
    def size(self) -> float:
        return self.high - self.low

    def within(self, limits: Span) -> Span:
        """Moved, and if need be shrunk, to lie inside the limits."""
        size = min(self.size, limits.size)
        low = min(max(self.low, limits.low), limits.high - size)
        return Span(low, low + size)

    def zoomed(self, factor: float, about: float, least: float) -> Span:
        factor = min(factor, self.size / min(least, self.size))
        return Span(about - (about - self.low) / factor, about + (self.high - about) / factor)

    def shifted(self, by: float) -> Span:
        return Span(self.low + by, self.high + by)


class MapFrame(NamedTuple):
    """The position in the middle of the map, its width in units of y, and a unit of x in those."""

    x: float
    y: float
    width: float
    squeeze: float


@dataclass(frozen=True)
class Viewport:
    """The nodes, colors, lanes and part of the map in view. None is all, however much that is."""

    nodes: Span | None = None
    colors: Span | None = None
    lanes: Span | None = None
    map: MapFrame | None = None


@dataclass(frozen=True)
class Axis:
    """`shown.low` lies at pixel `start` and `shown.high` at `end`."""

    shown: Span
    limits: Span
    start: float
    end: float

    @cached_property
    def step(self) -> float:
        """Pixels per unit, negative on an axis that runs upward."""
        return (self.end - self.start) / self.shown.size

    @property
    def pitch(self) -> float:
        return abs(self.step)

    @overload
    def pixel(self, value: float) -> float: ...
    @overload
    def pixel(self, value: IntArray | FloatArray) -> FloatArray: ...
    def pixel(self, value: float | IntArray | FloatArray) -> float | FloatArray:
        return self.start + (value - self.shown.low) * self.step

    def value(self, pixel: float) -> float:
        return self.shown.low + (pixel - self.start) / self.step

    def cells(self) -> range:
        """The unit cells that are at least partly in view."""
        return range(math.floor(self.shown.low + 1e-6), math.ceil(self.shown.high - 1e-6))

    def ticks(self, room: float) -> range:
        """Round values in view, at least `room` pixels apart."""
        stride = round_stride(room / self.pitch)
        first = math.ceil((self.shown.low - 1e-6) / stride) * stride
        return range(first, math.floor(self.shown.high + 1e-6) + 1, stride)


def round_stride(least: float) -> int:
    """The smallest of 1, 2, 5, 10, 20… that is not below `least`."""
    power: int = 10 ** math.floor(math.log10(max(least, 1)))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)

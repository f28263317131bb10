"""The few shapes that every picture is made of, in pixels from the top left.

The screen, PNG and PDF paint a list of them with Qt; SVG and TikZ write the same list as text.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

FloatArray = NDArray[np.float64]
Align = Literal["left", "center", "right"]

# The lengths of a dash and of the gap after it.
DASH = (4.0, 3.0)
POINTS_PER_PIXEL = 0.75


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    @property
    def center(self) -> tuple[float, float]:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def contains(self, x: float, y: float) -> bool:
        return self.left <= x <= self.right and self.top <= y <= self.bottom

    def overlaps(self, other: Rect) -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom

    def largest_part_outside(self, other: Rect) -> Rect:
        if not self.overlaps(other):
            return self
        left, top, right, bottom = self
        parts = (
            Rect(left, top, right, other.top),
            Rect(left, other.bottom, right, bottom),
            Rect(left, top, other.left, bottom),
            Rect(other.right, top, right, bottom),
        )
        return max(parts, key=lambda part: max(0, part.width) * max(0, part.height))

    def grown(self, dx: float, dy: float) -> Rect:
        return Rect(self.left - dx, self.top - dy, self.right + dx, self.bottom + dy)


@dataclass(frozen=True, eq=False)
class Boxes:
    """Rectangles of one style, a row of left, top, right and bottom each."""

    rects: FloatArray
    fill: str | None = None
    stroke: str | None = None
    thickness: float = 1.0
    radius: float = 0.0
    dashed: bool = False
    opacity: float = 1.0


@dataclass(frozen=True, eq=False)
class Lines:
    """Segments of one style, a row of x1, y1, x2 and y2 each."""

    segments: FloatArray
    stroke: str
    thickness: float = 1.0
    dashed: bool = False
    opacity: float = 1.0


@dataclass(frozen=True)
class Outline:
    """A line through the points, which is closed if it is filled."""

    points: Sequence[tuple[float, float]]
    fill: str | None = None
    stroke: str | None = None
    thickness: float = 1.0
    dashed: bool = False
    opacity: float = 1.0


class Label(NamedTuple):
    """One line of plain text, with its middle at height y. If `upright` it reads upward, at x."""

    x: float
    y: float
    text: str
    color: str
    size: int
    bold: bool = False
    align: Align = "center"
    upright: bool = False


@dataclass(frozen=True)
class Clipped:
    to: Rect
    shapes: Sequence[Shape]


Shape = Boxes | Lines | Outline | Label | Clipped


@dataclass(frozen=True)
class Picture:
    """If it has a real size, `unit` is the length of a pixel on paper, in points."""

    width: float
    height: float
    background: str
    shapes: Sequence[Shape]
    unit: float | None = None

    def points(self, pixels: float) -> float:
        return pixels * (self.unit or POINTS_PER_PIXEL)


def quads(*columns: ArrayLike) -> FloatArray:
    """Rows for `Boxes` or `Lines` from four columns, each an array or a single number."""
    table = np.empty((np.broadcast(*columns).size, 4))
    for place, column in enumerate(columns):
        table[:, place] = column
    return table


def dots(x: ArrayLike, y: ArrayLike, radius: float, fill: str, stroke: str | None = None) -> Boxes:
    rects = quads(x, y, x, y) + np.array([-radius, -radius, radius, radius])
    return Boxes(rects, fill, stroke, 1.5, radius)


def stripes(rect: Rect, color: str, gap: float, thickness: float, rising: bool = True) -> Clipped:
    """Diagonal hatching, as plain lines so that it looks the same in every format."""
    starts = np.arange(rect.left - rect.height - gap, rect.right + gap, gap)
    low, high = rect.bottom + thickness, rect.top - thickness
    ends = (low, high) if rising else (high, low)
    segments = quads(starts, ends[0], starts + low - high, ends[1])
    return Clipped(rect, [Lines(segments, color, thickness)])


def padlock(x: float, y: float, size: float, color: str, solid: bool) -> list[Shape]:
    """Drawn, since not every font has one."""
    unit, turns = size / 10, np.linspace(0, np.pi, 7)
    bow = zip(x + 2.1 * unit * np.cos(turns), y - 2.1 * unit * (1 + np.sin(turns)), strict=True)
    body = quads(x - 3.3 * unit, y - 0.6 * unit, x + 3.3 * unit, y + 4 * unit)
    shackle = [(x + 2.1 * unit, y - 0.6 * unit), *bow, (x - 2.1 * unit, y - 0.6 * unit)]
    return [
        Outline(shackle, None, color, 1.2),
        Boxes(body, color if solid else None, color, 1.1, 1),
    ]


def flattened(shapes: Iterable[Shape]) -> Iterator[Shape]:
    for shape in shapes:
        if isinstance(shape, Clipped):
            yield from flattened(shape.shapes)
        else:
            yield shape

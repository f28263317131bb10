"""Where the nodes, the links and the names of a network lie on its map."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np

from flexgrid_gui.drawing.maps.names import place_names
from flexgrid_gui.drawing.shapes import FloatArray, Rect
from flexgrid_gui.drawing.text import elided, shared_starts, text_width
from flexgrid_gui.drawing.viewport import MapFrame
from flexgrid_gui.model.document import Document, Positions
from flexgrid_gui.model.instance import IntArray
from flexgrid_gui.model.network import Link, Route
from flexgrid_gui.model.positions import positions_of, squeeze

# With more nodes than this in view, no name could be read.
_MOST_NAMED = 250
_MOST_NUMBERED = 60
_MOST_NARROWED = 1.9


@dataclass(frozen=True, eq=False)
class MapLayout:
    """`whole` is the frame that shows all nodes. Arrays hold node v at index v − 1."""

    panel: Rect
    em: int
    frame: MapFrame
    whole: MapFrame
    positions: Positions
    links: tuple[Link, ...]
    node_names: tuple[str, ...]
    least: int

    @cached_property
    def scale(self) -> FloatArray:
        """Pixels for one unit of x and of y."""
        return np.multiply([self.frame.squeeze, -1.0], self.panel.width / self.frame.width)

    @cached_property
    def points(self) -> FloatArray:
        pixels = (np.array(self.positions) - self.frame[:2]) * self.scale + self.panel.center
        points: FloatArray = pixels.clip(-1e6, 1e6)
        return points

    def position_at(self, x: float, y: float) -> tuple[float, float]:
        """Rounded to what a pixel can tell."""
        place = (np.array([x, y]) - self.panel.center) / self.scale + self.frame[:2]
        digits = int(np.ceil(np.log10(abs(self.scale[1]))))
        return round(float(place[0]), digits), round(float(place[1]), digits)

    @cached_property
    def segments(self) -> FloatArray:
        """A row for each link, from s to t."""
        ends = np.array([link[:2] for link in self.links], dtype=np.int64).reshape(-1, 2)
        return self.points[ends - 1].reshape(-1, 4)

    def hops(self, route: Route) -> FloatArray:
        stops = self.points[np.array(route) - 1]
        return np.hstack([stops[:-1], stops[1:]])

    @cached_property
    def in_view(self) -> IntArray:
        inside = (self.points >= self.panel[:2]) & (self.points <= self.panel[2:])
        return np.flatnonzero(inside.all(axis=1))

    @cached_property
    def is_roomy(self) -> bool:
        """Whether the nodes can be circles with their numbers inside, as on the line."""
        points = self.points[self.in_view]
        if len(points) > _MOST_NUMBERED or len(self.points) > 999:
            return False
        apart = np.linalg.norm(points[:, None] - points, axis=2) + 1e9 * np.eye(len(points))
        crowded = apart.min(axis=1, initial=1e9) < (4.6 if self.node_names else 2.2) * self.em
        return bool(crowded.sum() <= 0.4 * len(points) and apart.min(initial=1e9) > 1.2 * self.em)

    @property
    def radius(self) -> float:
        return self.em * (0.85 if self.is_roomy else 0.3 if len(self.in_view) < 400 else 0.12)

    @property
    def name_size(self) -> int:
        return max(self.least, round(self.em * (0.87 if len(self.in_view) <= 30 else 0.75)))

    @cached_property
    def names(self) -> dict[int, tuple[str, Rect]]:
        """By node, each name that has found a place, and that place."""
        texts, size, shared = {}, self.name_size, shared_starts(self.node_names or ())
        for index in self.in_view.tolist() if len(self.in_view) <= _MOST_NAMED else ():
            name = self.node_names[index] if self.node_names else ""
            if name or not self.is_roomy:
                texts[index] = elided(
                    name or str(index + 1), 10 * size, size, False, shared.get(name, 0)
                )
        widths = {index: text_width(text, size) + 2 for index, text in texts.items()}
        rects = place_names(widths, 1.1 * size, self.points, self.radius, self.segments, self.panel)
        return {index + 1: (texts[index], rect) for index, rect in rects.items()}

    def names_across(self, route: Route) -> list[int]:
        """The nodes whose names the route runs through."""
        hops, rects = self.hops(route), np.array([rect for _, rect in self.names.values()])
        spots = part_way(hops, np.arange(20)[:, None, None] / 20).reshape(-1, 1, 2)
        rects = rects.reshape(-1, 4)
        crossed = ((spots > rects[:, :2] - 3) & (spots < rects[:, 2:] + 3)).all(axis=2).any(axis=0)
        return list(compress(self.names, crossed))


def lay_out_map(
    document: Document, em: int, panel: Rect, frame: MapFrame | None, least: int = 0
) -> MapLayout:
    instance = document.instance
    links, positions = instance.network.links, positions_of(document)
    return _laid_out(positions, links, instance.node_names, em, panel, frame, least)


@lru_cache(maxsize=8)
def _laid_out(
    positions: Positions,
    links: tuple[Link, ...],
    names: tuple[str, ...],
    em: int,
    panel: Rect,
    frame: MapFrame | None,
    least: int,
) -> MapLayout:
    """Kept, since placing the names costs more than all else in a frame."""
    places = np.array(positions)
    low, high = places.min(axis=0), places.max(axis=0)
    inner = panel.grown(-1.8 * em, -2.2 * em)
    room, across = np.maximum((inner.width, inner.height), 10), squeeze(positions)
    if across < 1 and (high > low).all():
        # A wide country is drawn narrower than it is, or its names would have no room.
        wanted = max(1, room[0] / room[1]) * (high - low)[1] / (high - low)[0]
        across = float(np.clip(wanted, across / _MOST_NARROWED, across))
    extent = (high - low) * (across, 1)
    per_pixel = (extent / room).max()
    # A few nodes leave room around them for more, though not on paper.
    spare = 0 if least else extent.max() * 2.6 / len(places) ** 0.6
    width = max(per_pixel * panel.width, spare) or 1
    x, y = (low / 2 + high / 2).tolist()
    whole = MapFrame(x, y, float(width), across)
    return MapLayout(panel, em, frame or whole, whole, positions, links, names, least)


def beside(segments: FloatArray, by: float | FloatArray) -> FloatArray:
    """The segments, moved so far to the right of where they head."""
    along = directions(segments)
    shifted: FloatArray = segments + np.tile(along[:, ::-1] * (-1, 1), 2) * np.c_[by]
    return shifted


def directions(segments: FloatArray) -> FloatArray:
    along = segments[:, 2:] - segments[:, :2]
    units: FloatArray = along / np.maximum(np.hypot(*along.T), 1e-9)[:, None]
    return units


def part_way(segments: FloatArray, share: float | FloatArray) -> FloatArray:
    return segments[:, :2] * (1 - share) + segments[:, 2:] * share


def distances(segments: FloatArray, x: float, y: float) -> FloatArray:
    along, offset = segments[:, 2:] - segments[:, :2], np.array([x, y]) - segments[:, :2]
    share = (along * offset).sum(axis=1) / np.maximum((along**2).sum(axis=1), 1e-9)
    apart: FloatArray = np.hypot(*(offset - share.clip(0, 1)[:, None] * along).T)
    return apart

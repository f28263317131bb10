"""Signs on the links, each where it covers no node, no name and no other sign."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

import numpy as np

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.maps.layout import MapLayout, beside, directions, part_way
from flexgrid_gui.drawing.maps.links import fiber_segments, strands
from flexgrid_gui.drawing.shapes import (
    Boxes,
    FloatArray,
    Label,
    Rect,
    Shape,
    dots,
    padlock,
    quads,
)
from flexgrid_gui.drawing.text import text_width
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.numbers import short_text

_MOST_MARKED, _MOST_MEASURED = 30, 12
# How far along a strand's segments its name may stand, from the best place on.
_TAG_PLACES = (0.5, 0.36, 0.64, 0.25, 0.75)


@lru_cache(maxsize=1)
def draw_signs(board: DrawingBoard, look: Look, chart: MapLayout) -> list[Shape]:
    """What must stay readable over any route: faults, the names of strands, and lengths."""
    theme, radius, own = look.theme, chart.radius, strands(board, chart)
    taken = [rect for _, rect in chart.names.values()]
    for x, y in chart.points[chart.in_view[:300]].tolist():
        taken.append(Rect(x - radius, y - radius, x + radius, y + radius))
    shapes = [*_fault_signs(board, look, chart, taken)]
    for index, segments in own.items():
        path, hue = board.instance.lightpaths[index], theme.hues[board.hues[index]]
        name = board.short_name(index, 6 * look.em, look.smaller)
        spots = (spot for share in _TAG_PLACES for spot in part_way(segments, share).tolist())
        shapes += _tag(name, spots, look, taken, hue, theme.on_hue, path.pinned)
    return [*shapes, *_lengths(look, chart, taken, (1.1 if own else 0.6) * look.em)]


def _lengths(look: Look, chart: MapLayout, taken: list[Rect], gap: float) -> Iterator[Shape]:
    """The km of each link beside it, while there are few enough links to read them."""
    middles = part_way(chart.segments, 0.5)
    shown = np.flatnonzero(((middles > chart.panel[:2]) & (middles < chart.panel[2:])).all(axis=1))
    for link in shown.tolist() if len(shown) <= _MOST_MEASURED else ():
        if (km := chart.links[link].km) is not None:
            text, segment = f"{short_text(km, 7)} km", chart.segments[[link]]
            half = text_width(text, look.smaller) / 2, look.small / 2
            away = gap + np.abs(directions(segment)[0, ::-1]) @ half
            spots = [part_way(beside(segment, by), 0.5)[0] for by in (-away, away)]
            # The outer side first, where no other link is.
            spots.sort(key=lambda spot: -np.hypot(*(spot - chart.panel.center)))
            inside = filter(
                lambda spot: chart.panel.grown(-half[0], -half[1]).contains(*spot), spots
            )
            if look.least:
                # A map on paper is small, and a length that lay on another link would seem its.
                others = np.delete(chart.segments, link, axis=0)
                inside = filter(
                    lambda spot: _is_clear(Rect(*spot, *spot).grown(*half), others), inside
                )
            yield from _tag(text, inside, look, taken, look.theme.panel, look.theme.muted)


def _is_clear(rect: Rect, segments: FloatArray) -> bool:
    spots = np.concatenate([part_way(segments, share / 40) for share in range(40)])
    return not ((spots > rect[:2]) & (spots < rect[2:])).all(axis=1).any()


def _tag(
    text: str,
    spots: Iterable[Iterable[float]],
    look: Look,
    taken: list[Rect],
    fill: str,
    ink: str,
    pinned: Pin | None = None,
) -> Iterator[Shape]:
    """Words on the first spot where they cover nothing that is `taken`. Then they are too."""
    size = look.smaller
    lock = size if pinned else 0
    half = (text_width(text, size) + lock) / 2 + 3
    for x, y in spots:
        rect = Rect(x, y, x, y).grown(half, 0.65 * size)
        if not any(map(rect.overlaps, taken)):
            taken.append(rect)
            yield Boxes(quads(*rect), fill, radius=4)
            yield Label(x + lock / 2, y, text, ink, size)
            if pinned:
                yield from padlock(rect.left + 0.65 * size, y, size, ink, pinned is Pin.COLORS)
            return


def _fault_signs(
    board: DrawingBoard, look: Look, chart: MapLayout, taken: list[Rect]
) -> Iterator[Shape]:
    danger, size = look.theme.danger, look.smaller
    segments = fiber_segments(board, chart)[board.faulty_fibers]
    if len(segments) <= _MOST_MARKED:
        for x, y in part_way(segments, 0.5).tolist():
            rect = Rect(x, y, x, y).grown(0.65 * size, 0.65 * size)
            if not any(map(rect.overlaps, taken)):
                taken.append(rect)
                yield dots(x, y, 0.65 * size, danger, look.theme.panel)
                yield Label(x, y, "!", look.theme.panel, size, True)

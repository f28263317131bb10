"""The conflict graph: a vertex per lightpath, joined to those that it shares an edge with."""

from collections.abc import Collection, Iterator

import numpy as np

from flexgrid_gui.algorithms.steps.pictures import ConflictPicture
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import FloatArray, Label, Lines, Rect, Shape, dots
from flexgrid_gui.drawing.text import elided
from flexgrid_gui.model.numbers import short_text


def vertex_places(picture: ConflictPicture, look: Look, area: Rect) -> tuple[FloatArray, float]:
    """The center of each vertex, and their radius."""
    radius = min(
        1.25 * look.em, 0.2 * (area.width * area.height / max(1, len(picture.places))) ** 0.5
    )
    inner = area.grown(-radius - 5, -radius - 5)
    places: FloatArray = (
        np.array(picture.places).reshape(-1, 2) * (inner.width, inner.height) + inner[:2]
    )
    return places, radius


def draw_conflicts(
    picture: ConflictPicture,
    board: DrawingBoard,
    look: Look,
    area: Rect,
    selected: Collection[int] = (),
) -> Iterator[Shape]:
    """The chosen set has a thick ring. The conflicts of a selected lightpath stand out."""
    theme = look.theme
    places, radius = vertex_places(picture, look, area)
    pairs = np.array(picture.pairs, dtype=np.int64).reshape(-1, 2)
    segments, lit = places[pairs].reshape(-1, 4), np.isin(pairs, list(selected)).any(axis=1)
    yield Lines(segments[~lit], theme.muted, 1.2, opacity=0.7 if len(pairs) < 300 else 0.2)
    yield Lines(segments[lit], theme.accent, 1.6)
    x, y = places.T
    chosen, picked = list(picture.chosen), list(selected)
    yield dots(x[chosen], y[chosen], radius + 4.5, theme.good)
    yield dots(x[picked], y[picked], radius + 3, theme.text)
    for hue in np.unique(board.hue_array):
        alike = board.hue_array == hue
        yield dots(x[alike], y[alike], radius, theme.hues[hue], theme.panel)
    if radius >= 0.6 * look.em:
        yield from _names(board, look, places, radius)


def _names(board: DrawingBoard, look: Look, places: FloatArray, radius: float) -> Iterator[Label]:
    theme = look.theme
    size, two_lines = min(look.small, int(radius)), radius >= 1.1 * look.em
    for index, (x, y) in enumerate(places.tolist()):
        path = board.instance.lightpaths[index]
        name = board.short_name(index, 2.4 * radius, size, True) or elided(
            path.name[:3], 2.4 * radius, size
        )
        yield Label(x, y - 0.45 * size * two_lines, name, theme.on_hue, size, True)
        if two_lines:
            yield Label(
                x,
                y + 0.6 * size,
                elided(short_text(path.w), 1.6 * radius, size - 2),
                theme.on_hue,
                size - 2,
            )

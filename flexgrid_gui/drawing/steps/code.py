"""Pseudocode, with the lines of the current step marked."""

from collections.abc import Iterator, Sequence

from flexgrid_gui.algorithms.steps.step import CodeLine
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Outline, Rect, Shape, quads
from flexgrid_gui.drawing.text import text_width

_PADDING = 4


def code_height(lines: int, look: Look) -> int:
    return lines * _pitch(look) + 2 * _PADDING


def _pitch(look: Look) -> int:
    return round(1.3 * look.em)


def draw_code(code: Sequence[CodeLine], tag: str, look: Look, area: Rect) -> Iterator[Shape]:
    """If there is no room for all lines, those from the marked one on are shown."""
    theme, pitch = look.theme, _pitch(look)
    fitting = max(1, int((area.height - 2 * _PADDING) // pitch))
    marked = next((number for number, line in enumerate(code) if line.tag == tag), 0)
    first = max(0, min(marked, len(code) - fitting))
    widest = max(text_width(line.text, look.em) + (line.depth + 1.8) * look.em for line in code)
    size = max(6, min(look.em, int(look.em * area.width / widest)))
    yield Boxes(quads(*area), theme.empty, radius=5)
    for place, line in enumerate(code[first : first + fitting]):
        y, left = area.top + _PADDING + (place + 0.5) * pitch, area.left + 0.4 * size
        if line.tag == tag:
            yield Boxes(quads(area.left, y - pitch / 2, area.right, y + pitch / 2), theme.selection)
            corners = [(left, y - size / 3), (left + size / 2, y), (left, y + size / 3)]
            yield Outline(corners, theme.accent)
        ink = theme.text if line.tag == tag else theme.muted
        yield Label(left + (line.depth + 0.9) * size, y, line.text, ink, size, align="left")

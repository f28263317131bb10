"""Running text in a picture."""

from collections.abc import Iterator

from flexgrid_gui.drawing.shapes import Label, Rect
from flexgrid_gui.drawing.text import elided, one_line, text_width

LINE_HEIGHT = 1.35


def paragraph(text: str, area: Rect, color: str, size: int, bold: bool = False) -> list[Label]:
    """The text, wrapped from the top of the area."""
    return [
        Label(
            area.left,
            area.top + (number + 0.5) * LINE_HEIGHT * size,
            line,
            color,
            size,
            bold,
            "left",
        )
        for number, line in enumerate(_lines(one_line(text), area.width, size, bold))
    ]


def under(area: Rect, labels: list[Label]) -> Rect:
    """What a paragraph leaves of the area."""
    return area._replace(top=labels[-1].y + 1.1 * labels[-1].size) if labels else area


def _lines(text: str, room: float, size: int, bold: bool) -> Iterator[str]:
    line = ""
    for word in text.split():
        longer = f"{line} {word}".strip()
        if line and text_width(longer, size, bold) > room:
            yield elided(line, room, size, bold)
            longer = word
        line = longer
    yield elided(line, room, size, bold)

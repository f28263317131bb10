"""How the table's width is shared among its columns."""

from collections.abc import Sequence

from flexgrid_gui.app.table.cells import Column, cell_text
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.text import text_width
from flexgrid_gui.model.document import Document

_SAMPLE = 30
# What a solver may fill in, which needs its room before it is there.
_EXPECTED = {"colors": "✕ 00–00", "route": "0–0–0–0"}


def column_widths(
    document: Document, columns: Sequence[Column], room: int, look: Look
) -> list[int]:
    """In pixels. They fill the room, and pass it only where even small print would not fit."""
    count = len(document.instance.lightpaths)
    is_line = not any(column.feature for column in columns)
    sample = range(min(_SAMPLE, count)) if is_line else range(0, count, 1 + count // _SAMPLE)
    texts = {c: [cell_text(document, i, c.field, False)[:60] for i in sample] for c in columns}
    if is_line:
        return _filling([_share(*pair) for pair in texts.items()], room)
    ample = [_ample_width(*pair, look.em) for pair in texts.items()]
    if sum(ample) <= room:
        return _filling(ample, room)
    tight = [min(_tight_width(c, texts[c], look), x) for c, x in zip(columns, ample, strict=True)]
    spare = max(0, room - sum(tight)) / max(1, sum(ample) - sum(tight))
    return [int(low + spare * (high - low)) for low, high in zip(tight, ample, strict=True)]


def _filling(shares: list[float], room: int) -> list[int]:
    return [int(share / sum(shares) * room) for share in shares]


def _share(column: Column, texts: list[str]) -> float:
    """A column of long numbers or names takes room from the others, up to twice its share."""
    needed = (0.65 * max(map(len, texts), default=0) + (2 if column.field == "name" else 0.6)) / 3
    return min(max(column.share, needed), 2 * column.share)


def _ample_width(column: Column, texts: list[str], em: int) -> float:
    """Room for most texts at their full size."""
    expected = _EXPECTED.get(column.field, "00")
    if column.field == "route" and len(texts) > 9:
        expected = "via Lyon, Paris"
    widest = max(text_width(text, em) for text in (expected, *texts))
    return _around(column, min(widest, (12 if column.field == "route" else 4.6) * em), em) + 7


def _tight_width(column: Column, texts: list[str], look: Look) -> float:
    """Numbers stay whole in small print. Long names and routes are cut short."""
    expected = _EXPECTED.get(column.field, "0")
    widest = max(text_width(text, look.small - 1) for text in (expected, *texts))
    longest = {"name": 2.0, "s": 3.0, "t": 3.0}.get(column.field, 4.6) * look.em
    return _around(column, min(widest, longest), look.em) + 4


def _around(column: Column, text: float, em: int) -> float:
    """With room for the heading, and for the swatch before a name."""
    heading = max(text_width(line, em - 2) for line in column.heading.split("\n"))
    return max(heading, text + (1.3 * em if column.field == "name" else 0))

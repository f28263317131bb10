"""What a picture shows, how large, and in which format. Nothing here needs Qt."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from os import PathLike
from pathlib import Path

from flexgrid_gui.model.errors import InputError, quoted

FIGURE_FORMATS = {
    ".png": "PNG",
    ".svg": "SVG",
    ".pdf": "PDF",
    ".tex": "TikZ",
    ".tikz": "TikZ for \\input",
}
# Lengths on paper are in points of 1/72 inch. TeX's own pt is a little shorter.
POINTS = {"cm": 72 / 2.54, "mm": 7.2 / 2.54, "in": 72.0, "pt": 72 / 72.27, "bp": 1.0}
LEAST_FONT_SIZE, USUAL_FONT_SIZE, MOST_FONT_SIZE = 7, 8, 72
MOST_CM = 200
# In multiples of the font size. Any less, and the margins would leave nothing for the grid.
_LEAST_WIDTH = 17
# Words of TeX's memory, rounded up from pdflatex's log, and how many of its 5 million a figure can
# count on. It fails at about 17,000 rectangles.
_TEX_WORDS, _TEX_MEMORY = {b"\\path": 280, b" -- ": 70, b"\\node": 1200}, 3_500_000


class FigurePart(StrEnum):
    LIGHTPATHS = "lightpaths"
    SPECTRUM = "spectrum"
    MARGINS = "margins"


class EdgeRow(StrEnum):
    """A row of figures under the grid, by its heading."""

    EDGE = "Edge"
    USED = "Used"
    LOAD = "Load"
    DEMAND = "Σ min–max"
    PRICE = "Price"
    FRAGMENTATION = "Fragmented"


@dataclass(frozen=True)
class FigureOptions:
    """How to export. `scale` is the number of PNG pixels per unit of the figure.

    With a `width` or a `font_size`, both in points, it is laid out for that size on paper.
    """

    parts: frozenset[FigurePart] = frozenset(FigurePart)
    monochrome: bool = False
    scale: float = 2.0
    rows: tuple[EdgeRow, ...] = (EdgeRow.EDGE, EdgeRow.USED, EdgeRow.DEMAND)
    frequencies: bool = False
    width: float | None = None
    font_size: float | None = None


def checked_options(
    parts: str | Iterable[str] = FigureOptions.parts,
    black_and_white: bool = False,
    scale: float = FigureOptions.scale,
    width: str | None = None,
    font_size: str | float | None = None,
) -> FigureOptions:
    """Options from a user's values, such as a width of "8.5cm"."""
    names = [name.strip() for name in parts.split(",")] if isinstance(parts, str) else [*parts]
    if not set(names) <= set(FigurePart):
        raise InputError(f"The parts are among {', '.join(FigurePart)}, not {quoted(parts)}")
    if not (isinstance(scale, int | float) and 0 < scale < math.inf):
        raise InputError(f"The scale must be a number above 0, not {scale}")
    size = points = None
    if font_size is not None:
        size, unit = _measure(font_size)
        if unit not in ("", "pt") or not LEAST_FONT_SIZE <= size <= MOST_FONT_SIZE:
            limits = f"{LEAST_FONT_SIZE} to {MOST_FONT_SIZE} pt"
            raise InputError(f"The font size must be {limits}, not {quoted(font_size)}")
    if width is not None:
        number, unit = _measure(width)
        if unit not in POINTS:
            raise InputError(
                f"The width must be a length such as 8.5cm, in {', '.join(POINTS)},"
                f" not {quoted(width)}"
            )
        points, text = number * POINTS[unit], size or USUAL_FONT_SIZE
        least = math.ceil(_LEAST_WIDTH * text / POINTS["mm"]) / 10
        if not least <= round(points / POINTS["cm"], 6) <= MOST_CM:
            limits = f"{least:g} to {MOST_CM} cm"
            raise InputError(f"With text of {text:g} pt the width must be {limits}, not {width}")
    chosen = frozenset(map(FigurePart, names))
    return FigureOptions(chosen, bool(black_and_white), scale, width=points, font_size=size)


def figure_suffix(path: str | PathLike[str]) -> str:
    if (suffix := Path(path).suffix.lower()) not in FIGURE_FORMATS:
        raise InputError(f"A figure's name ends in one of {', '.join(FIGURE_FORMATS)}: {path}")
    return suffix


def tex_warning(data: bytes, suffix: str) -> str:
    """What to say of a file that pdflatex may not compile, or no text."""
    is_tex = suffix in (".tex", ".tikz")
    if is_tex and sum(data.count(part) * cost for part, cost in _TEX_WORDS.items()) > _TEX_MEMORY:
        return (
            "The figure is likely too large for TeX's memory. Export it as PDF for"
            " \\includegraphics, leave out a part, or compile with lualatex."
        )
    return ""


def _measure(value: object) -> tuple[float, str | None]:
    """The number and the unit in "8.5 cm". The unit is None if the text is nothing like that."""
    found = re.fullmatch(r"(\d+\.?\d*|\.\d+) *([a-z]*)", str(value).strip().lower())
    return (float(found[1]), found[2]) if found else (0, None)

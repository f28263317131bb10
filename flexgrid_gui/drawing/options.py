"""What a picture shows. Nothing here needs Qt."""

from dataclasses import dataclass
from enum import StrEnum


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
    """How to export. `scale` is the number of PNG pixels per unit of the figure."""

    parts: frozenset[FigurePart] = frozenset(FigurePart)
    monochrome: bool = False
    scale: float = 2.0
    rows: tuple[EdgeRow, ...] = (EdgeRow.EDGE, EdgeRow.USED, EdgeRow.DEMAND)
    frequencies: bool = False

"""Colors and text size, for the screen and for figures."""

import json
from dataclasses import dataclass
from functools import cache

from flexgrid_gui.drawing.options import EdgeRow, FigurePart
from flexgrid_gui.files.bundled import bundled_folder

TEXT_SIZE = 13


@dataclass(frozen=True)
class Theme:
    """Colors as #rrggbb. A wash is a background for text in the color that it is named after."""

    window: str
    panel: str
    border: str
    hover: str
    text: str
    muted: str
    accent: str
    on_accent: str
    selection: str
    empty: str
    rule: str
    guard: str
    gauge: str
    good: str
    good_wash: str
    warning: str
    warning_wash: str
    danger: str
    danger_wash: str
    on_hue: str
    hues: tuple[str, ...]
    # Grays alone do not separate blocks on paper.
    outlined: bool = False


@cache
def load_theme(name: str) -> Theme:
    fields = json.loads((bundled_folder("resources") / "themes" / f"{name}.json").read_bytes())
    return Theme(**fields | {"hues": tuple(fields["hues"])})


def blend(one: str, other: str, share: float) -> str:
    pairs = zip(bytes.fromhex(one[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(x + share * (y - x)) for x, y in pairs).hex()


@dataclass(frozen=True)
class Look:
    """How a board is drawn. Lengths are multiples of the text size `em`, so all scale together."""

    theme: Theme
    em: int = TEXT_SIZE
    parts: frozenset[FigurePart] = frozenset(FigurePart)
    rows: tuple[EdgeRow, ...] = (EdgeRow.EDGE, EdgeRow.USED)
    frequencies: bool = False
    # On screen there is a spare lane to draw in, and room for hints.
    editable: bool = False
    # In a figure at its real size no text is smaller than this, and the panels are packed closer.
    least: int = 0

    @property
    def small(self) -> int:
        return self.legible(round(self.em * 0.87))

    @property
    def smaller(self) -> int:
        return self.legible(self.small - 1)

    def legible(self, size: int) -> int:
        return max(size, self.least)

"""Lines around a table that say something about the whole instance, such as "W = 8"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from flexgrid_gui.files.tables.cells import text_of
from flexgrid_gui.files.tables.choices import Row

_KEY = re.compile(
    r"[#\s]{0,9}(title|notes|model|nodes|node order|node names(?: from \d{1,5})?)\s{0,9}([=:]|$)",
    re.IGNORECASE,
)
_W = re.compile(
    r"(?:(?<![\w.])(?P<letter>[Ww])\b|(?i:\b(?:colou?rs|slots|capacity|wavelengths)\b))"
    r" ?(?:\([^()]{0,30}\))?(?P<sign>[ \t]{0,9}(?:=|:=?|is\b))?[ \t]{0,9}"
    r"(?P<value>[-+]?\d(?:\d|[.,'’\xa0\u202f]\d|[eE]\+?\d| \d{3}\b)*)(?![\w^*])"
)


@dataclass
class Statements:
    """`W` lists each stated value with its row, and `small_w` those that say w for W."""

    W: list[tuple[int, str]] = field(default_factory=list)
    small_w: list[tuple[int, str]] = field(default_factory=list)
    model: tuple[int, str] | None = None
    node_count: tuple[int, str] | None = None
    node_names: list[str] = field(default_factory=list)
    title: str = ""
    notes: str = ""

    def read(self, number: int, row: Row, joint: str) -> bool:
        """Take what this row states, and say whether it stated anything.

        `joint` is what stood between the cells, so that "W = 1,200" is not read as 1.
        """
        if keyed := _key_and_values(row):
            self._read_keyed(number, *keyed)
            return True
        return self._read_W(number, row, joint)

    def _read_W(self, number: int, row: Row, joint: str) -> bool:
        line = joint.join(cell for cell in map(str.strip, row[:200]) if cell)[:1000]
        line = re.sub(r"(?<!\d),|,(?!\d)", " ", line)
        stated = False
        for match in _W.finditer(line):
            whole_line = not line[: match.start()].strip("# ") and not line[match.end() :].strip()
            if whole_line or (match["sign"] and match["letter"] == "W") or _labelled(match, line):
                (self.small_w if match["letter"] == "w" else self.W).append(
                    (number, match["value"])
                )
                stated = True
        return stated

    def read_beside(self, number: int, cells: Iterable[str]) -> None:
        """Take a W from the cells of a row that lie outside the table."""
        self._read_W(number, list(cells), "\t")

    def _read_keyed(self, number: int, key: str, values: list[str]) -> None:
        if key in ("title", "notes"):
            setattr(self, key, " ".join(filter(None, values)))
        elif key == "model":
            self.model = (number, " ".join(values).strip())
        elif (
            key == "nodes"
            and len(filled := list(filter(None, values))) == 1
            and filled[0].isdigit()
        ):
            self.node_count = (number, filled[0])
        elif key.startswith("node names from"):
            # Flexgrid's own rows, in which a blank name keeps its place.
            self.node_names += [""] * (int(key.split()[-1]) - 1 - len(self.node_names)) + values
        else:
            names = [name.strip() for value in values for name in re.split("[,;]", value)]
            self.node_names += filter(None, names)


def is_keyed(row: Row) -> bool:
    """Whether the row begins like "title =", so that its other cells may be any text at all."""
    match = _KEY.match(row[0]) if row else None
    return bool(match and match[2])


def _labelled(match: re.Match[str], line: str) -> bool:
    return bool(re.search(r"(?i)(number of|total) $", line[: match.start()]))


def _key_and_values(row: Row) -> tuple[str, list[str]] | None:
    start = next((index for index, cell in enumerate(row) if cell.strip()), None)
    if start is None or not (match := _KEY.match(row[start])):
        return None
    first, rest = row[start][match.end() :].strip(), list(row[start + 1 :])
    if not match[2] and rest and rest[0].strip() in ("=", ":"):
        del rest[0]
    while rest and not rest[-1]:
        rest.pop()
    values = ([first] if first else []) + [text_of(cell) for cell in rest]
    return (match[1].lower(), values) if values or match[2] else None

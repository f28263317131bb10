"""Lines around a table that say something about the whole instance, such as "W = 8"."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.cells import is_number, text_of
from flexgrid_gui.files.tables.choices import Row
from flexgrid_gui.files.tables.words import is_among, spellings, squashed

_KEYS = {word: key for key, phrases in words.STATEMENTS.items() for word in spellings(phrases)}
_NAMES_FROM = re.compile(r"nodenamesfrom(\d{1,5})")
# After these keys the cells may hold any text at all.
_FREE_TEXT = ("title", "notes", "model", "nodes", "links", "position", "modulation", "reserved")
_SIGN = re.compile(r"([^=:]{1,60}?)(?::=|[=:])(.*)", re.DOTALL)
_NEXT_KEY = re.compile(
    r"(?:[,;\t(]|(?<=\d) )\s*(?=[^\W\d][^,;=:()]{0,40}(?:\([^()]{1,9}\)\s?)?[=:])"
)
_W = re.compile(
    r"(?<![\w.])(?P<letter>[Ww])\b ?(?:\([^()]{0,30}\))?(?P<sign>[ \t]{0,9}(?:=|:=?|is\b))?"
    r"[ \t]{0,9}(?=[-+]?\d)"
)
_AMOUNT = re.compile(
    r"([-+]?\d(?:\d|[.,'’\xa0\u202f]\d|[eE]\+?\d| \d{3}\b)*)"
    r"(?:[ \t]?((?i:[gtm]hz|[gtm]b(?:ps|/s|it/s)|g|nm))\b|(?![\w^*]))"
)
_MOST_WORDS = 5


class Statement(NamedTuple):
    """`key` is as it was typed, `values` are the cells after it, and `text` is all of them."""

    row: int
    key: str
    values: list[str]
    text: str

    @property
    def line(self) -> str:
        return f"{self.key} = {self.text}" if self.key else self.text

    @property
    def amount(self) -> str | None:
        """The number that it begins with, and its unit."""
        match = _AMOUNT.match(self.text)
        return match and " ".join(filter(None, match.groups()))


@dataclass
class Statements:
    """`stated` goes by the keys of `words.STATEMENTS`, and under "w" has W in lower case."""

    stated: dict[str, list[Statement]] = field(default_factory=lambda: defaultdict(list))
    unknown: list[Statement] = field(default_factory=list)
    node_names: list[str] = field(default_factory=list)

    def last(self, key: str) -> Statement | None:
        return self.stated[key][-1] if self.stated[key] else None

    def read(self, number: int, row: Row, joint: str) -> bool:
        """Take what this row states, and say whether it stated anything.

        `joint` is what stood between the cells, so that "W = 1,200" is not read as 1.
        """
        found = _statement(number, row, joint)
        if found and _key(found.key) in _FREE_TEXT and not _lists_several(found, row):
            self._keep(found)
            return True
        line = joint.join(cell for cell in map(str.strip, row[:200]) if cell)[:1000]
        line = re.sub(r"(?<!\d),|,(?!\d)", "\t", line)
        # Not any(): each part must be read.
        return sum(self._read_part(number, part, line) for part in _parts(line)) > 0

    def read_beside(self, number: int, cells: Iterable[str]) -> None:
        """Take what the cells of a row state that lie outside the table."""
        filled = [cell for cell in cells if cell.strip()][:50]
        for start, cell in enumerate(filled):
            is_key = cell.strip() in ("W", "w") or _key(cell) not in (None, *_FREE_TEXT)
            if ("=" in cell or is_key) and self.read(number, filled[start:], "\t"):
                return

    def _read_part(self, number: int, part: str, line: str) -> bool:
        for match in _W.finditer(part):
            found = Statement(number, match["letter"], [], part[match.end() :])
            alone = not line[: match.start()].strip("#\t ") and _AMOUNT.fullmatch(
                found.text.strip()
            )
            if found.amount and (alone or (match["sign"] and found.key == "W")):
                self.stated[found.key].append(found)
                return True
        cells = [cell.strip() for cell in part.split("\t") if cell.strip()]
        pair = _statement(number, cells, " ")
        if pair and _key(pair.key) and (_key(pair.key) != "W" or pair.amount):
            self._keep(pair)
            return True
        if not pair and len(cells) == 2 and cells[0].islower() and is_number(cells[1]):
            pair = Statement(number, cells[0].strip("# "), cells[1:], cells[1])
        if pair and ("=" in part or _is_value(pair.text)):
            last_word = "".join(pair.key.split()[-1:])
            if not any(is_among(key, words.HARMLESS_KEYS) for key in (pair.key, last_word)):
                self.unknown.append(pair)
        elif words.mentions(part, words.RULES) and re.search(r"\d", part):
            self.unknown.append(Statement(number, "", [], " ".join(cells).strip("# ")))
        return bool(pair) and "=" in part

    def _keep(self, found: Statement) -> None:
        key, filled = _key(found.key), list(filter(None, found.values))
        if start := _NAMES_FROM.fullmatch(squashed(found.key)):
            # Flexgrid's own rows, in which a blank name keeps its place.
            self.node_names += [""] * (int(start[1]) - 1 - len(self.node_names)) + found.values
        elif key == "nodes" and not (len(filled) == 1 and filled[0].isdigit()):
            names = [name.strip() for value in filled for name in re.split("[,;]", value)]
            self.node_names += filter(None, names)
        elif key:
            self.stated[key].append(found)


def is_keyed(row: Row) -> bool:
    """Whether the row begins like "title =", so that its other cells may be any text at all."""
    match = _SIGN.match(row[0][:70]) if row else None
    return bool(match and _key(match[1]) in _FREE_TEXT)


def begins_with_key(row: Row) -> bool:
    """Whether the row begins like "guard band =", be that in one cell or in several."""
    match = _SIGN.match(" ".join(row[:_MOST_WORDS])[:70])
    return bool(match and _key(match[1]))


def _parts(line: str) -> list[str]:
    """A part for each "key = value" of a line. Words before a key stay with it if they fit."""
    parts: list[str] = []
    for part in reversed(_NEXT_KEY.split(line)):
        longer = f"{part} {parts[0]}" if parts and not _SIGN.match(part) else ""
        if longer and (begins_with_key([longer]) or not begins_with_key(parts[:1])):
            parts[0] = longer
        else:
            parts.insert(0, part)
    return parts


def _key(typed: str) -> str | None:
    name = squashed(typed.replace("[", "(").partition("(")[0])
    return "nodes" if _NAMES_FROM.fullmatch(name) else _KEYS.get(name)


def _lists_several(found: Statement, row: Row) -> bool:
    """As in "nodes = 6, W = 8". Flexgrid's own rows have nothing after the sign in their cell."""
    is_own = row[0].startswith("# ") and row[0].endswith(" =")
    return (
        bool(re.search("[=:]", found.text))
        and _key(found.key) not in ("title", "notes")
        and not is_own
    )


def _is_value(text: str) -> bool:
    """Whether what follows a colon is a setting, and not the rest of a sentence."""
    short = len(text.split()) <= 2 and (_AMOUNT.match(text) is not None)
    return short or is_among(text, words.YES) or is_among(text, words.NO)


def _statement(number: int, row: Row, joint: str) -> Statement | None:
    """The key may be spread over cells, and needs no sign if it is known and a value follows."""
    start = next((index for index, cell in enumerate(row) if cell.strip()), len(row))
    cells, unsigned = list(row[start:]), None
    while cells and not cells[-1]:
        cells.pop()

    def made(key: str, first: str, rest: list[str]) -> Statement:
        values = ([first] if first else []) + [text_of(cell) for cell in rest]
        text = joint.join(filter(None, values[:200]))
        return Statement(number, key.strip("#%/ "), values, text)

    for count in range(1, min(len(cells), _MOST_WORDS) + 1):
        head = " ".join(cells[:count])
        if match := _SIGN.match(head):
            if unsigned and not _key(match[1]):
                break
            first = match[2].strip()
            return made(match[1], first, cells[count:])
        if count < len(cells) and len(head) < 60:
            key, value = _key(head), cells[count].strip()
            # A comment that begins with "nodes" is mostly a sentence.
            is_prose = head.startswith("#") and (joint != "," or len(cells) < 3)
            if key and (_is_value(value) or (key in _FREE_TEXT[:4] and not is_prose)):
                unsigned = made(head, "", cells[count:])
    if not unsigned and len(cells) == 1 and (match := re.fullmatch(r"(\D{1,60}) (\d.*)", cells[0])):
        unsigned = made(match[1], match[2], []) if _key(match[1]) else None
    return unsigned

"""Finding the header of a table, and what each of its words means."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache

from flexgrid_gui.files.tables.cells import is_number
from flexgrid_gui.files.tables.choices import Role, Roles, Row
from flexgrid_gui.files.tables.statements import is_keyed
from flexgrid_gui.model.errors import InputError, quoted

# Where two columns could give the name, the earlier word wins.
_WORDS = {
    Role.NAME: "name, lightpath, light path, id, label, path, request, connection, buffer, lp, nom",
    Role.S: "s, from, source, src, start, lower, begin, origin, left, von",
    Role.T: "t, to, destination, dest, dst, end, upper, target, sink, stop, right, bis, nach",
    Role.A: "a, min, minimum, minimal, lower bound, lb, at least",
    Role.B: "b, max, maximum, maximal, upper bound, ub, at most",
    Role.PROFIT: "w, weight, unit profit, profit, revenue, gewinn",
    Role.SIZE: "size, slots, width, num slots, number of slots, slot count",
    Role.COLORS: "colors, colours, color, colour, assignment, coloring, colouring, runs, solution",
    Role.OFFSET: "offset, first color, first colour, first slot, start color, start slot, first",
    Role.LAST: "last color, last colour, last slot, end color, end slot, last",
    Role.W: "total colors, total slots",
}
_MEANINGS = {
    word: (role, rank)
    for role, words in _WORDS.items()
    for rank, word in enumerate(words.split(", "))
}
# Words that add nothing to the one beside them, as in "source node" and "min slots".
_FILLERS = re.compile(
    r"\b(nodes?|vertex|city|site|slots?|colou?rs?|width|size|bandwidth|demand|number|of|per|held"
    r"|assigned|lightpath|path|request|buffer|id|i|j|p)\b"
)
# Columns of minimalloc that would change the answer.
UNSUPPORTED = ("alignment", "gaps")
_REMARKS = re.compile(r"|comments?|notes?|remarks?|description|index|no|nr|row|unnamed \d+")
_ROWS_SEARCHED = 200


@dataclass(frozen=True)
class Header:
    """A row that names columns. A higher `score` is more like a header."""

    row: int
    roles: frozenset[Role]
    score: tuple[int, float]

    @property
    def has_endpoints(self) -> bool:
        return self.roles >= {Role.S, Role.T}


def find_header(rows: Iterable[Row]) -> Header | None:
    """The row near the top that names the most columns, if any names two."""
    best, searched = None, 0
    for number, row in enumerate(rows, 1):
        cells = [cell for cell in row[:200] if cell.strip()]
        if len(cells) < 2 or is_keyed(row):
            continue
        roles = frozenset(meaning[0] for cell in cells if (meaning := meaning_of(cell)))
        if len(roles) >= 2:
            score = (len(roles) - sum(map(is_number, cells)), len(roles) / len(cells))
            if score[0] > 0 and (best is None or score > best.score):
                best = Header(number, roles, score)
        searched += 1
        if searched == _ROWS_SEARCHED:
            break
    return best


def meaning_of(heading: str) -> tuple[Role, int] | None:
    """The role that a heading names, and the rank of its word among those for that role."""
    return _meaning(heading) if len(heading) < 80 and not heading.isdigit() else None


@lru_cache(maxsize=1024)
def _meaning(heading: str) -> tuple[Role, int] | None:
    outside, _, inside = heading.replace("[", "(").partition("(")
    for text in map(plain_words, (heading, outside, inside)):
        shortened = " ".join(_FILLERS.sub("", text).split())
        first, _, rest = text.partition(" ")
        qualified = rest if first in ("lightpath", "path", "request", "buffer", "assigned") else ""
        for words in (text, shortened, qualified, text.removesuffix(" held")):
            if words in _MEANINGS:
                return _MEANINGS[words]
    return None


def plain_words(heading: str) -> str:
    """For example "min slots" for "MinSlots", "min_slots" and "Min. slots:"."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-zD])", " ", unicodedata.normalize("NFKC", heading))
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))


def is_capital_W(heading: str) -> bool:
    return re.match(r"[\s#]*W\s*(\(|$)", heading) is not None


def is_remark(heading: str) -> bool:
    """Whether nobody would expect a column with this heading to be read."""
    return _REMARKS.fullmatch(plain_words(heading[:80])) is not None


def likely_word(heading: str) -> str | None:
    close = get_close_matches(plain_words(heading[:80]), _MEANINGS, n=1, cutoff=0.8)
    return close[0] if close else None


def usual_words(role: Role) -> str:
    return ", ".join(_WORDS[role].split(", ")[:3])


def parse_roles(words: Iterable[str]) -> Roles:
    """Roles from a user's word for each column. "-" or nothing leaves a column out."""
    roles: list[Role | None] = []
    for word in map(str.strip, words):
        if word in ("", "-", "_"):
            roles.append(None)
        elif word in tuple(Role):
            roles.append(Role(word))
        elif meaning := meaning_of(word):
            roles.append(meaning[0])
        else:
            raise InputError(f"A column is one of {', '.join(Role)} or -, not {quoted(word)}")
    return tuple(roles)

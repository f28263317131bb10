"""Finding the header of a table, and what each of its headings means."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.cells import is_comment, is_number
from flexgrid_gui.files.tables.choices import Measure, Role, Roles, Row
from flexgrid_gui.files.tables.statements import is_keyed
from flexgrid_gui.files.tables.units import UNITS, Unit, unit_in
from flexgrid_gui.files.tables.words import plain_words, spellings
from flexgrid_gui.model.errors import InputError, quoted

_MEANINGS = {
    word: (role, rank)
    for role, phrases in reversed(words.HEADINGS.items())
    for rank, word in enumerate(spellings(phrases))
}
_AMOUNTS = (Role.SIZE, Role.GBPS, Role.DEMAND, Role.COLORS)
_BESIDE_AMOUNTS = (Role.A, Role.B, Role.PROFIT, Role.OFFSET, Role.LAST)
_ONE_OF_TWO = (Role.A, Role.B, Role.S, Role.T, Role.OFFSET, Role.LAST)
# "From (THz)" is no node, and "Traffic (Gb/s)" is a rate.
_IN_OTHER_UNIT: dict[tuple[Role | None, Measure | None], Role | None] = {
    (Role.S, Measure.GHZ): Role.OFFSET,
    (Role.T, Measure.GHZ): Role.LAST,
    (Role.NAME, Measure.COLORS): Role.SIZE,
    (Role.NAME, Measure.GHZ): Role.SIZE,
    (Role.NAME, Measure.GBPS): Role.GBPS,
    (Role.DEMAND, Measure.COLORS): Role.SIZE,
    (Role.DEMAND, Measure.GHZ): Role.SIZE,
    (Role.DEMAND, Measure.GBPS): Role.GBPS,
    (Role.SIZE, Measure.GBPS): Role.GBPS,
}
# The letter in "Slots (W)", "Center (N)" and "Width (M)" is a symbol of the field.
_SYMBOLS: dict[tuple[Role | None, str], Role] = {
    (Role.SIZE, "W"): Role.W,
    (Role.COLORS, "W"): Role.W,
    (Role.CENTER, "N"): Role.N,
    (Role.SIZE, "M"): Role.M,
}
_ROWS_SEARCHED = 200


class Meaning(NamedTuple):
    """`rank` is the place of the heading's word among those for its role."""

    role: Role | None
    rank: int = 0
    unit: Unit | None = None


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
    filled = ((n, row) for n, row in enumerate(rows, 1) if any(row) and not is_keyed(row))
    top, best = list(islice(filled, _ROWS_SEARCHED)), None
    for place, (number, row) in enumerate(top):
        cells = [cell for cell in row[:200] if cell.strip()]
        roles = frozenset(role for cell in cells if (role := meaning_of(cell).role))
        if len(roles) >= 2:
            score = (len(roles) - sum(map(is_number, cells)), len(roles) / len(cells))
            found, below = Header(number, roles, score), [row for _, row in top[place + 1 :]]
            if score[0] > 0 and (not best or score > best.score) and _heads(found, row, below):
                best = found
    return best


def _heads(header: Header, row: Row, below: Sequence[Row]) -> bool:
    """A comment may only talk about the columns, and "A B 80" is a link between two nodes."""
    body = [other for other in below[:50] if not is_comment(other)]
    if is_comment(row) and body:
        widths = Counter(map(len, body))
        is_known = header.has_endpoints and header.score[1] == 1
        return len(row) == widths.most_common(1)[0][0] or (is_known and len(row) in widths)
    ends = {cell.strip() for other in body if other != row for cell in other[:2]}
    return header.has_endpoints or not (
        is_number(row[-1]) or any(cell.strip() in ends - {""} for cell in row[:2])
    )


def meaning_of(heading: str) -> Meaning:
    return _meaning(heading) if len(heading) < 80 and not heading.isdigit() else Meaning(None)


@lru_cache(maxsize=1024)
def _meaning(heading: str) -> Meaning:
    """A bracket holds the unit or a remark. It only tells "Slots (min)" from "Slots (max)"."""
    outside, _, inside = re.sub(r"(?<=\w\w)\(s\)", "s", heading).replace("[", "(").partition("(")
    name, unit = _without_unit(plain_words(outside) or plain_words(inside))
    meaning, remark = _named(name), plain_words(inside)
    if symbol := _SYMBOLS.get((meaning.role, inside.strip(")] "))):
        return Meaning(symbol)
    is_vague = meaning.role in (*_AMOUNTS, Role.CENTER) or _kept(name) in ([], ["slot"])
    if is_vague and len("".join(remark)) > 1:
        whole = _named(name + _without_unit(remark)[0])
        meaning = whole if whole.role in _ONE_OF_TWO else meaning
    unit = unit_in(inside) or unit or meaning.unit
    role = _IN_OTHER_UNIT.get((meaning.role, unit and unit.measure), meaning.role)
    if role in (Role.A, Role.B) and is_no_size(inside, unit):  # "Max (hops)"
        role = None
    return Meaning(role, meaning.rank, unit)


def is_no_size(text: str, unit: Unit | None) -> bool:
    return unit.measure is Measure.KM if unit else words.mentions(text, words.NOT_SIZES)


def _without_unit(name: list[str]) -> tuple[list[str], Unit | None]:
    """For example "width" and GHz for "width in GHz". A unit that stands alone stays."""
    for count in (2, 1):
        unit = UNITS.get("".join(name[-count:]))
        is_word = name[-1:] == ["t"] or (unit and unit.measure is Measure.COLORS)
        if unit and not is_word and len(name) >= count and "".join(name) != "m":
            rest = [word for word in name[:-count] if word != "in"]
            return (rest if _kept(rest) and "".join(name) not in _MEANINGS else name), unit
    return name, None


def _kept(name: list[str], idle: str = words.FILLERS) -> list[str]:
    return [word for word in name if word not in spellings(idle)]


def _named(name: list[str]) -> Meaning:
    plain = _kept(name, words.ASKED)
    bare = _kept(plain)
    ownerless = plain[1:] if plain[:1] != _kept(plain[:1], words.OWNERS) else plain
    for shorter in (name, plain, ownerless, bare, _kept(bare, words.OWNERS)):
        if found := _MEANINGS.get("".join(shorter)):
            # "Path ID" names a lightpath, and is no route.
            return (
                Meaning(*found)
                if found[0] is not Role.ROUTE or "id" not in name
                else Meaning(Role.NAME, 99)
            )
    # A word for a role may stand beside one for an amount: "min bit rate", "profit per slot".
    own = _kept(bare, words.OWNERS)
    for at in range(1, len(own)):
        for main, rest in ((own[:at], own[at:]), (own[at:], own[:at])):
            role, rank = _MEANINGS.get("".join(main), (None, 0))
            amount = _MEANINGS.get("".join(rest), (None,))[0]
            if role in _BESIDE_AMOUNTS and (amount in _AMOUNTS or rest == ["slot"]):
                return Meaning(role, rank, Unit(Measure.GBPS) if amount is Role.GBPS else None)
    amounts = {_MEANINGS.get(word, (None,))[0] for word in own}
    if amounts in ({Role.SIZE}, {Role.SIZE, Role.DEMAND}):  # "bandwidth slots"
        return Meaning(Role.SIZE)
    return Meaning(None)


def is_capital_W(heading: str) -> bool:
    return re.match(r"[\s#]*W\s*(\(|$)", heading) is not None


def is_remark(heading: str) -> bool:
    """Whether nobody would expect a column with this heading to be read."""
    return not re.sub(r"^unnamed\d+", "", words.squashed(heading)) or words.is_among(
        heading, words.REMARKS
    )


def likely_word(heading: str) -> str | None:
    simple = [p for text in words.HEADINGS.values() for p in text.split(", ") if "|" not in p]
    close = get_close_matches(" ".join(plain_words(heading[:80])), simple, n=1, cutoff=0.8)
    return close[0] if close else None


def usual_words(role: Role) -> str:
    return ", ".join(words.HEADINGS[role].split(", ")[:3])


def parse_roles(names: Iterable[str]) -> Roles:
    """Roles from a user's word for each column. "-" or nothing leaves a column out."""
    roles: list[Role | None] = []
    for word in map(str.strip, names):
        if word in ("", "-", "_"):
            roles.append(None)
        elif word in tuple(Role):
            roles.append(Role(word))
        elif role := meaning_of(word).role:
            roles.append(role)
        else:
            raise InputError(f"A column is one of {', '.join(Role)} or -, not {quoted(word)}")
    return tuple(roles)

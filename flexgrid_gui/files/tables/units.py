"""The unit in a heading or beside a number."""

import re
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.choices import Measure

_UNIT_AFTER_NUMBER = re.compile(r"(.*[\d.])\s?([A-Za-z][A-Za-z/]{0,11})")
_MOST_PLACES = 12


class Unit(NamedTuple):
    """One of it is `factor` colors, GHz, Gb/s or km."""

    measure: Measure
    factor: Fraction = Fraction(1)


UNITS = {
    spelling: Unit(*unit)
    for phrases, unit in words.UNITS.items()
    for spelling in words.spellings(phrases)
}


@lru_cache(maxsize=1024)
def unit_in(remark: str) -> Unit | None:
    """The unit that a bracket or a title names: "Gb/s", "in GHz", "× 100G", "12.5 GHz slots"."""
    tokens = re.findall(r"\d{1,9}(?:[.,]\d{1,9})?|[a-z]+(?:/s\b)?", remark[:200].lower())
    found = []
    for before, token in zip(["", *tokens], tokens, strict=False):
        times = Fraction(before.replace(",", ".")) if before[:1].isdigit() else None
        unit = UNITS.get(token.replace("/", ""))
        if unit and (len(token) > 1 or times or len(tokens) == 1):
            # So many times 12.5 GHz is so many slots.
            is_slot = times and unit.measure is Measure.GHZ
            found.append(
                Unit(Measure.COLORS)
                if is_slot
                else unit._replace(factor=unit.factor * (times or 1))
            )
    if any(unit.measure is Measure.COLORS for unit in found):
        return Unit(Measure.COLORS)
    return found[0] if found else None


def split_unit(cell: str) -> tuple[str, Unit | None]:
    """For example "37,5" and GHz for "37,5 GHz". A cell with no known unit comes back whole."""
    match = _UNIT_AFTER_NUMBER.fullmatch(cell.strip()) if len(cell) < 100 else None
    unit = match and UNITS.get(match[2].lower().replace("/", ""))
    return (match[1], unit) if match and unit else (cell, None)


def as_decimal(number: Fraction) -> Decimal:
    """Exact wherever a decimal can be."""
    places = next((n for n in range(250) if 10**n % number.denominator == 0), _MOST_PLACES)
    return Decimal(f"{round(number * 10**places)}e-{places}")


def names_colors(heading: str) -> bool:
    """Whether the heading says that it counts slots, as "first slot" and "num_fs" do."""
    units = map(UNITS.get, words.plain_words(heading))
    return Unit(Measure.COLORS) in units


def as_frequency(number: Fraction, unit: Unit | None) -> Fraction | None:
    """In GHz, if it is a frequency of light. With no unit, its size shows which it has."""
    units = [unit] if unit else [UNITS[name] for name in ("thz", "ghz", "mhz", "hz")]
    found = (number * unit.factor for unit in units if unit.measure is Measure.GHZ)
    return next((ghz for ghz in found if 150_000 < ghz < 250_000), None)

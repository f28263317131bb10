"""What each lightpath asks for, whether the table gives it in slots, GHz or Gb/s."""

from decimal import Decimal
from fractions import Fraction
from functools import cache, cached_property
from math import ceil, floor
from typing import NamedTuple

from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.choices import Hint, Measure, Role, Topic
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.files.tables.units import Unit, as_decimal, names_colors, split_unit, unit_in
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.numbers import to_whole

_UNBOUNDED = ("w", "inf", "infinity", "∞", "unlimited", "-", "–")
_FIXED = (Role.SIZE, Role.GBPS, Role.DEMAND, Role.M)
# No lightpath carries a million Gb/s, so a bare rate as large as this is in bits.
_SURELY_BITS = 10**9


class Size(NamedTuple):
    """No b means as many as W."""

    a: int = 0
    b: int | None = None
    gbps: Decimal | None = None


class Sizes:
    def __init__(self, table: Table, slot_ghz: Fraction) -> None:
        self._table, self._slot_ghz = table, slot_ghz
        self._scale = Fraction(table.choices.demand_scale or 1)
        self._fixed = [role for role in _FIXED if role in table.columns]
        self._unit_of = cache(self._column_unit)
        self._known: dict[tuple[str, Role, bool], int | Decimal] = {}

    def of(self, row: int) -> Size:
        """A size stands in for an a or a b that is not given, and a rate only for both."""
        table = self._table
        low, high = (table.text(row, role) for role in (Role.A, Role.B))
        given = [role for role in self._fixed if table.text(row, role)]
        if Role.GBPS in given and (low or high or given[0] is Role.SIZE):
            table.remark("The rate is not read, because the size is given", row)
            given.remove(Role.GBPS)
        if given and not (low or high):
            size = self._amount(row, given[0])
            return Size(gbps=size) if isinstance(size, Decimal) else Size(size or 0, size)
        source = Role.SIZE if Role.SIZE in given else None
        a = self.colors(row, Role.A if low else source)
        b = None if high.lower() in _UNBOUNDED else self.colors(row, Role.B if high else source)
        if a is not None and b is not None and a == b + 1 and self._is_rounded(row, Role.B):
            b = a  # No whole number of slots lies between the two.
        for role, text, default in ((Role.A, low, "0"), (Role.B, high, "W")):
            if not (text or source) and (role in table.columns or (self._fixed and not low + high)):
                table.remark(f"{role.label} is blank, and taken as {default}", row)
        return Size(a or 0, b)

    def colors(self, row: int, role: Role | None) -> int | None:
        """The cell as a number of colors, which for a rate takes the Gb/s of a color."""
        amount = role and self._amount(row, role)
        if not isinstance(amount, Decimal):
            return amount or (0 if amount == 0 else None)
        if (rate := self._table.choices.gbps_per_color) is None:
            message = f"The column {self._name(role)} is in Gb/s, which needs the rate of a color."
            self._table.ask(Topic.GBPS_PER_COLOR, message)
            return None
        return (floor if role is Role.B else ceil)(Fraction(amount) / Fraction(rate))

    def held(self, row: int) -> int | None:
        """How many colors the row says that its block has, if it says."""
        for role in (Role.M, Role.SIZE, Role.DEMAND):
            if self._table.text(row, role):
                amount = self._amount(row, role, scaled=False)
                return None if isinstance(amount, Decimal) else amount
        return None

    def _is_rounded(self, row: int, role: Role) -> bool:
        unit = split_unit(self._table.text(row, role))[1] or self._unit_of(role)
        return self._scale != 1 or unit.measure is not Measure.COLORS

    def _amount(self, row: int, role: Role, scaled: bool = True) -> int | Decimal | None:
        """Colors as an int, or Gb/s as a Decimal."""
        table = self._table
        key = table.cell(row, role), role, scaled
        if key not in self._known:
            scale = self._scale if scaled and role is not Role.M else Fraction(1)
            amount = table.parsed(row, role, lambda _: self._converted(row, role, scale))
            if amount is None or not key[0].isdecimal():
                return amount
            self._known[key] = amount
        return self._known[key]

    def _converted(self, row: int, role: Role, scale: Fraction) -> int | Decimal:
        number, unit = self._table.quantity(row, role)
        column = self._unit_of(role) if not unit or unit.measure is Measure.GBPS else None
        # "50G" under a heading in GHz is 50 GHz.
        unit = column if column and (not unit or column.measure is Measure.GHZ) else unit
        assert unit
        if number < 0:
            raise InputError(f"{role.label} is {number}, but a number of colors cannot be negative")
        value = Fraction(number) * unit.factor * scale
        if unit.measure is Measure.GBPS:
            return as_decimal(value / _SURELY_BITS if value >= _SURELY_BITS else value) or 0
        if unit.measure is Measure.GHZ:
            value /= self._slot_ghz
        elif unit.measure is not Measure.COLORS:
            typed = quoted(self._table.text(row, role))
            raise InputError(f"{role.label} must be in slots, GHz or Gb/s, not {typed}")
        elif scale == 1 and Topic.UNIT not in self._table.questions:
            return to_whole(number, role.label)
        return to_whole((floor if role is Role.B else ceil)(value), role.label)

    def _name(self, role: Role | None) -> str:
        return quoted((role and self._table.heading(role).strip()) or role)

    def _column_unit(self, role: Role) -> Unit:
        """For cells with none of their own. A guess gets a hint, and no guess gets a question."""
        table, choices = self._table, self._table.choices
        if role is Role.M:
            return Unit(Measure.GHZ, Fraction(25, 2))
        in_cells = {split_unit(table.text(row, role))[1] for row in table.rows} - {None}
        unit = table.unit(role) or (next(iter(in_cells)) if len(in_cells) == 1 else None)
        if unit and unit.measure not in (Measure.KM, Measure.OTHER):
            return unit
        if role is Role.GBPS or (
            in_cells and {u and u.measure for u in in_cells} == {Measure.GBPS}
        ):
            return Unit(Measure.GBPS)
        heading = table.heading(role)
        if choices.unit or names_colors(heading):
            return Unit(Measure.COLORS if names_colors(heading) else choices.unit or Measure.COLORS)
        if role is Role.DEMAND and not unit and (self._mentioned or choices.gbps_per_color):
            return self._mentioned or Unit(Measure.GBPS)
        if role is Role.DEMAND and table.grid.traffic:
            message = (
                f"The {table.grid.traffic} gives its demands no unit, so they are read as Gb/s."
            )
            table.notices.append(
                Hint(message, Topic.UNIT, Topic.DEMAND_SCALE, options=(Measure.GBPS,))
            )
            return Unit(Measure.GBPS)
        if role is Role.DEMAND or unit:
            message = (
                f"The column {self._name(role)} does not say whether it is in slots, GHz or Gb/s."
            )
            table.ask(Topic.UNIT, message)
        elif self._mentioned not in (None, Unit(Measure.COLORS)) or words.mentions(
            heading, words.HEADINGS[Role.DEMAND]
        ):
            table.notices.append(
                Hint(
                    f"The column {self._name(role)} has no unit, so it is read as slots.",
                    Topic.UNIT,
                )
            )
        return Unit(Measure.COLORS)

    @cached_property
    def _mentioned(self) -> Unit | None:
        """The unit that a title or a comment names, as in "Traffic in Gb/s"."""
        lines = ("".join(c for c in line if not c.isdigit()) for line in self._table.asides[:50])
        units = {unit for line in lines if len(line.strip()) > 1 and (unit := unit_in(line))}
        units = {unit for unit in units if unit.measure not in (Measure.KM, Measure.OTHER)}
        return units.pop() if len(units) == 1 else None

"""The colors that a table gives: as runs, as first and last, as N and M, or as frequencies."""

import re
from collections.abc import Mapping
from fractions import Fraction

from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.cells import text_of
from flexgrid_gui.files.tables.choices import Measure, Role
from flexgrid_gui.files.tables.sizes import Sizes
from flexgrid_gui.files.tables.statement_values import StatementValues
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.files.tables.units import Unit, as_decimal, as_frequency, names_colors, split_unit
from flexgrid_gui.model.coloring import Runs, arc, block, parse_runs, to_run
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.numbers import exact_text, to_profit, to_whole
from flexgrid_gui.model.spectrum import SLOT_GHZ, Channel

PLACES = (Role.COLORS, Role.OFFSET, Role.N, Role.CENTER)

_PAIR = re.compile(r"[\[(] ?(-?\d+), ?(-?\d+) ?[\])]")
_BAND = re.compile(
    r"[\[(]?(\d+(?:[.,]\d+)?) ?(?:[GT]Hz)? ?(?:[-–:;]|,? |to|\.\.) ?(\d+(?:[.,]\d+)?)[\])]?"
)
_ANCHOR_GHZ = Fraction(1000 * Channel(0, 1).center_thz)
# Frequencies are often rounded to whole GHz.
_SLACK_GHZ = Fraction(3, 4)


def has_assignment(table: Table) -> bool:
    roles = [role for role in PLACES if role in table.columns]
    return any(table.text(row, role) for role in roles for row in table.rows)


class AssignmentColumns:
    """`expected` has the size of each row that can have only one.

    `ring` is W in the circular model, where a block may pass the top. Colors come back counted as
    the table counts them.
    """

    def __init__(
        self,
        table: Table,
        stated: StatementValues,
        sizes: Sizes,
        expected: Mapping[int, int],
        ring: int | None,
    ) -> None:
        self._table, self._stated, self._sizes, self._expected = table, stated, sizes, expected
        self._ring, self._base = ring, table.choices.first_color or 0
        self.has_frequencies = False
        self._edges = {
            row: self._first_and_last(row) for row in table.rows if self._has(row, Role.OFFSET)
        }
        self._ends_before = self._is_exclusive()

    def runs(self, row: int) -> Runs:
        table = self._table
        if table.text(row, Role.COLORS):
            runs = (
                table.parsed(row, Role.COLORS, lambda cell: self._typed(row, text_of(cell))) or ()
            )
            if self._has(row, Role.N) and runs != self._around_center(row, Role.N):
                table.remark("N and M are not read, and differ from the colors", row)
            return runs
        if row not in self._edges:
            role = next((role for role in (Role.N, Role.CENTER) if self._has(row, role)), None)
            return self._around_center(row, role) if role else ()
        first, last, is_edge = self._edges[row]
        if first is None:
            return ()
        if first == -1 and last in (None, -1):
            table.remark("A first color of -1 is read as none", row)
            return ()
        if last is None:
            return self._block(first, self._size(row, Role.OFFSET))
        if last < first and not self._ring:
            table.fault(f"the last color, {last}, is below the first, {first}", row, Role.LAST)
        wrap = self._ring if self._ring and last < first else 0
        return self._block(first, last - first + (not (is_edge or self._ends_before)) + wrap)

    def _has(self, row: int, role: Role) -> bool:
        return not words.is_nothing(self._table.text(row, role))

    def _block(self, first: int, size: int) -> Runs:
        ring, base = self._ring, self._base
        if ring and 0 <= first - base < ring >= size:
            return tuple((low + base, high + base) for low, high in arc(first - base, size, ring))
        return block(first, size)

    def _known_size(self, row: int) -> int | None:
        size = self._sizes.held(row)
        return self._expected.get(row) if size is None else size

    def _size(self, row: int, role: Role) -> int:
        size = self._known_size(row)
        if size is None and self._table.sound:
            what = "an offset" if role is Role.OFFSET else "a center"
            self._table.fault(f"{what} needs a size beside it, because a and b differ", row, role)
        return size or 0

    def _first_and_last(self, row: int) -> tuple[int | None, int | None, bool]:
        """The third value says that the last is a frequency, and so the edge of the block."""
        first = self._table.parsed(row, Role.OFFSET, lambda _: self._place(row, Role.OFFSET))
        last = None
        if self._has(row, Role.LAST):
            last = self._table.parsed(row, Role.LAST, lambda _: self._place(row, Role.LAST))
        return first[0] if first else None, last[0] if last else None, bool(last and last[1])

    def _place(self, row: int, role: Role) -> tuple[int, bool]:
        table = self._table
        number, unit = table.quantity(row, role)
        unit, heading = unit or table.unit(role), table.heading(role)
        if unit and unit.measure is not Measure.COLORS:
            return self._color_at(self._ghz(Fraction(number), unit, role)), True
        if words.mentions(heading, "f, freq, frequency, fmin, fmax") and not names_colors(heading):
            ghz = as_frequency(Fraction(number), None)
            if ghz is not None:
                return self._color_at(ghz), True
        return to_whole(number, role.label), False

    def _is_exclusive(self) -> bool:
        """Whether the last color is one past the block. The sizes show it, or the heading."""
        table = self._table
        spans = {
            row: (first, last)
            for row, (first, last, is_edge) in self._edges.items()
            if first is not None and last is not None and not is_edge
        }
        if not spans or words.mentions(table.heading(Role.LAST), "inclusive, incl"):
            return False
        if words.mentions(table.heading(Role.LAST), "exclusive, excl"):
            return True
        votes = [
            last - first == size
            for row, (first, last) in spans.items()
            if first < last and (size := self._known_size(row)) is not None
        ]
        firsts = {first for first, _ in spans.values()}
        gaps = {gap for first, last in spans.values() for gap in (0, 1) if last + gap in firsts}
        if not votes and gaps == {0} and all(first != last for first, last in spans.values()):
            table.notices.append(
                f"The column {quoted(table.heading(Role.LAST).strip())} is read as the last color"
                ' that is held. If it is the one after that, add "(exclusive)" to its heading'
            )
        return bool(votes) and all(votes)

    def _around_center(self, row: int, role: Role) -> Runs:
        table = self._table

        def read(_: str) -> Runs:
            number, unit = table.quantity(row, role)
            if role is Role.N:
                center = _ANCHOR_GHZ + to_whole(number, role.label) * Fraction(SLOT_GHZ) / 2
            else:
                center = self._ghz(Fraction(number), unit or table.unit(role), role)
            size = self._size(row, role)
            return (
                block(self._color_at(center - size * self._stated.slot_ghz / 2), size)
                if size
                else ()
            )

        return table.parsed(row, role, read) or ()

    def _ghz(self, number: Fraction, unit: Unit | None, role: Role) -> Fraction:
        """A few GHz are counted from the bottom of the band."""
        if (ghz := as_frequency(number, unit)) is not None:
            return ghz
        if unit and unit.measure is Measure.GHZ:
            return self._stated.lowest_ghz + number * unit.factor
        raise InputError(
            f"{role.label} must be a frequency such as 193.1 THz, not {as_decimal(number)}"
        )

    def _color_at(self, ghz: Fraction) -> int:
        """The color that begins at this frequency."""
        self.has_frequencies = True
        lowest, slot = self._stated.lowest_ghz, self._stated.slot_ghz
        color = round((ghz - lowest) / slot)
        if abs(lowest + color * slot - ghz) > min(_SLACK_GHZ, slot / 8):
            edge, start, size = (
                exact_text(as_decimal(x)) for x in (ghz / 1000, lowest / 1000, slot)
            )
            raise InputError(
                f"the block has an edge at {edge} THz, between the slots of {size} GHz that begin"
                f' at {start} THz. A line such as "slot width = 6.25 GHz" or'
                ' "lowest frequency = 191.30625 THz" above the table changes them'
            )
        return to_whole(color + self._base, "a color")

    def _typed(self, row: int, text: str) -> Runs:
        """Runs as a person types them, or as a program prints a list of colors or of pairs."""
        if words.is_nothing(text):
            return ()
        numbers, unit = split_unit(text)
        unit = unit or self._table.unit(Role.COLORS)
        if (band := _BAND.fullmatch(numbers)) and (
            (unit and unit.measure is Measure.GHZ) or all("." in edge for edge in band.groups())
        ):
            edges = (
                Fraction(to_profit(edge.replace(",", "."), "a frequency")) for edge in band.groups()
            )
            low, high = (self._color_at(self._ghz(edge, unit, Role.COLORS)) for edge in edges)
            return (to_run(low, high - 1),)
        if pair := _PAIR.fullmatch(text):
            first, last = to_run(*sorted(to_whole(end, "a color") for end in pair.groups()))
            if text[0] + text[-1] == "[)":
                return block(first, last - first)
            if last > first + 1 and self._known_size(row) != last - first + 1:
                ways = f'"{first}-{last}" or "{first}, {last}"'
                raise InputError(f"{text} can be a run or two colors; write {ways}")
        text = _PAIR.sub(r"\1..\2", text).strip("[](){} ,")
        return parse_runs(re.sub(r"^(\d+)\.0+$", r"\1", text))

    def warn_if_outside(self, coloring: list[Runs], W: int) -> None:
        """Frequencies say nothing of where the band begins, so that may be all that is wrong."""
        ends = [color - self._base for runs in coloring for run in runs for color in run]
        if self.has_frequencies and not all(0 <= color < W for color in ends):
            start = exact_text(as_decimal(self._stated.lowest_ghz / 1000))
            self._table.notices.append(
                f"Some blocks lie outside the {W:,} colors that begin at {start} THz. If the band"
                ' begins elsewhere, put a line such as "lowest frequency = 193 THz" above the table'
            )

"""What a table's statements mean: W, the guard, reserved colors, links and the rest."""

import re
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from typing import Any, TypeVar

from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.choices import Choices, Hint, Measure, Role, Topic
from flexgrid_gui.files.tables.nodes import Labels, Nodes
from flexgrid_gui.files.tables.routes import split_route
from flexgrid_gui.files.tables.statements import Statement
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.files.tables.units import Unit, as_decimal, as_frequency, split_unit, unit_in
from flexgrid_gui.model.coloring import parse_runs
from flexgrid_gui.model.document import Positions
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import to_profit, to_whole
from flexgrid_gui.model.optics import to_rate
from flexgrid_gui.model.phrases import listed
from flexgrid_gui.model.spectrum import SLOT_GHZ, channel

T = TypeVar("T")

_FIRST_SLOT = channel((0, 0))
LOWEST_GHZ = Fraction(1000 * _FIRST_SLOT.center_thz - SLOT_GHZ / 2)


def to_answer(text: str, what: str) -> bool:
    if words.is_among(text, words.YES) or words.is_among(text, words.NO) or words.is_nothing(text):
        return words.is_among(text, words.YES)
    raise InputError(f"{what} must be yes or no, not {quoted(text)}")


class StatementValues:
    """A statement that cannot be understood is a fault in its row, and counts as not made."""

    def __init__(self, table: Table) -> None:
        self._table, self._all = table, table.statements.stated
        self.slot_ghz = self._one("slot width", self._slot_width) or Fraction(SLOT_GHZ)
        self.lowest_ghz = self._one("lowest frequency", self._frequency) or LOWEST_GHZ
        self.title, self.notes = (
            " ".join(filter(None, found.values)) if (found := table.statements.last(key)) else ""
            for key in ("title", "notes")
        )

    def choices(self) -> Choices:
        """The user's choices, with what the table says where they leave it open."""
        readers: dict[str, Callable[[Statement], object]] = {
            "model": lambda found: Model.parse(found.text),
            "directed": lambda found: to_answer(found.text, "directed"),
            "optional": lambda found: to_answer(found.text, "optional"),
            "guard": lambda found: self._colors(found, "guard", ceil),
            "first color": lambda found: to_whole(found.text, "the first color"),
            "gbps per color": self._rate,
            "unit": self._unit,
        }
        given, found = self._table.choices, {}
        for key, read in readers.items():
            name = key.replace(" ", "_")
            is_open = getattr(given, name) is None or (name == "optional" and not given.optional)
            if is_open and (value := self._one(key, read)) is not None:
                found[name] = value
        return replace(given, **found)  # type: ignore[arg-type]

    def W(self) -> dict[int, int]:
        """Each value that is given for W, with the row where it first stands."""
        table = self._table
        stated = self._all["W"] or (self._all["w"] if Role.PROFIT in table.columns else [])
        rows: dict[int | None, int] = {}
        for found in stated:
            rows.setdefault(
                self._read(found, lambda s: self._colors(s, Role.W.label, floor)), found.row
            )
        if Role.W in table.columns:
            for row in table.rows:
                rows.setdefault(table.number(row, Role.W, to_whole), row)
        return {value: row for value, row in rows.items() if value is not None}

    def warn_of_the_rest(self) -> None:
        table = self._table
        unread = [*table.statements.unknown]
        unread += [found for found in self._all["modulation"] if len(found.values) < 2]
        if unread:
            lines = [f"{quoted(found.line)} in row {found.row}" for found in unread]
            table.notices.append(f"Not read, though it may change the answer: {listed(lines, 4)}")
        for found in self._all["network"][:1]:
            if not (table.choices.network or self.links() or words.is_among(found.text, "line")):
                message = (
                    f"Row {found.row} names the network {quoted(found.text)}, which is not read."
                )
                table.notices.append(Hint(message, Topic.NETWORK))

    def links(self) -> list[Statement]:
        """Without "links = 22", which only counts them, and "links = line"."""
        return [s for s in self._all["links"] if len(s.values) > 1 or not s.text.isalnum()]

    @property
    def is_line(self) -> bool:
        return any(found.text == "line" for found in self._all["links"])

    @property
    def has_links(self) -> bool:
        return bool(self.links()) or any(found.text == "none" for found in self._all["links"])

    def mention_nodes(self, labels: Labels) -> None:
        """A chosen network takes the place of the stated links and positions."""
        rows = [
            (found, hop)
            for found in self._all["reserved"]
            for hop in self._reserved(found, labels)[1]
        ]
        if not self._table.choices.network:
            rows += [
                (found, hop) for found in self.links() for hop, _ in self._links(found, labels)
            ]
            rows += [(found, found.values[:1]) for found in self._all["position"]]
        for found, nodes in rows:
            for label in nodes:
                labels.others.setdefault(label, (found.row, None))

    def optics(self, labels: Labels, nodes: Nodes) -> dict[str, Any]:
        """The keyword arguments of Instance that no choice stands for."""

        def reserved(found: Statement) -> dict[str, object]:
            colors, hops = self._reserved(found, labels)
            nowhere = found.values[1:] == ["on links", "nowhere"]
            links = [nodes.route(hop) for hop in hops] if hops or nowhere else None
            return {"colors": parse_runs(colors), "links": links}

        def links(found: Statement) -> list[tuple[object, ...]]:
            return [
                (*nodes.route(hop), self._number(found, km, "km"))
                for hop, km in self._links(found, labels)
            ]

        def modulation(found: Statement) -> tuple[object, ...]:
            name, *numbers = [*found.values, "", ""][:4]
            return name, *(self._number(found, cell, "a modulation's value") for cell in numbers)

        rows = [found for found in self._all["modulation"] if len(found.values) > 1]
        optics: dict[str, Any] = {"reserved": self._each(self._all["reserved"], reserved)}
        if rows:
            optics["modulations"] = self._each(rows, modulation)
        if self.has_links and not self._table.choices.network:
            optics["links"] = [link for row in self._each(self.links(), links) for link in row]
        return optics

    def positions(self, nodes: Nodes) -> Positions | None:
        def point(found: Statement) -> tuple[int, tuple[float, float]]:
            if len(found.values) != 3 or not all(found.values):
                raise InputError("a position is a node and two numbers, as in: Lyon, 4.8, 45.8")
            x, y = (
                float(self._number(found, cell, "a position") or 0) for cell in found.values[1:]
            )
            return nodes.route(found.values[:1])[0], (x, y)

        points = dict(self._each(self._all["position"], point))
        return tuple(points[node] for node in sorted(points)) or None

    def _links(self, found: Statement, labels: Labels) -> list[tuple[list[str], str]]:
        """One link as its cells s, t and km, or several as in "1-2, 2-3"."""
        values = found.values
        if words.is_among(found.key, "link, edge") and len(values) in (2, 3):
            return [(values[:2], "".join(values[2:]))]
        return [(hop, "") for hop in self._hops(found, values, labels)]

    def _hops(self, found: Statement, values: list[str], labels: Labels) -> list[list[str]]:
        parts = [
            part.strip()
            for value in values
            for part in re.split(r"[;,](?![^()]*\))", value[:10_000])
        ]
        routes = [split_route(part, labels.is_node) for part in parts if part and part != "and"]
        if not all(len(route) > 1 for route in routes):
            self._table.fault(
                f'links must look like "1-2, 2-3", not {quoted(found.text)}', found.row
            )
        return [list(hop) for route in routes for hop in pairwise(route)]

    def _reserved(self, found: Statement, labels: Labels) -> tuple[str, list[list[str]]]:
        """From "6-7", "6-7 on 2-3", or Flexgrid's own cells: "6–7", "on links", s, t…"""
        values = found.values
        if values[1:2] == ["on links"]:
            ends = [] if values[2:] == ["nowhere"] else values[2:]
            return values[0], [ends[at : at + 2] for at in range(0, len(ends), 2)]
        colors, *links = re.split(
            r"\bon(?: links?| edges?| fibers?)?\b", ", ".join(values), maxsplit=1
        )
        return re.sub(r"[\[\]{}]", "", colors).strip(", "), self._hops(
            found, links, labels
        ) if links else []

    def _number(self, found: Statement, cell: str, what: str) -> Decimal | None:
        return to_profit(self._table.digits(split_unit(cell)[0], found.row), what) if cell else None

    def _quantity(self, found: Statement, what: str) -> tuple[Decimal, Unit | None]:
        number, unit = split_unit(found.amount or found.text)
        return to_profit(self._table.digits(number, found.row), what), unit or unit_in(
            re.sub(r"^[^(\[]*", "", found.key)
        )

    def _colors(self, found: Statement, what: str, rounded: Callable[[Fraction], int]) -> int:
        if words.is_among(found.text, "no, none"):
            return 0
        number, unit = self._quantity(found, what)
        if unit and unit.measure is Measure.GHZ:
            number = Decimal(rounded(Fraction(number) * unit.factor / self.slot_ghz))
        elif unit and unit.measure is not Measure.COLORS:
            raise InputError(f"{what} must be in colors or GHz, not {quoted(found.text)}")
        return to_whole(number, what)

    def _slot_width(self, found: Statement) -> Fraction | None:
        if not found.amount:
            return None
        number, unit = self._quantity(found, "the width of a slot")
        if number <= 0 or (unit and unit.measure not in (Measure.GHZ, Measure.COLORS)):
            raise InputError(f"the width of a slot must be above 0 GHz, not {quoted(found.text)}")
        return Fraction(number) * (unit.factor if unit else 1)

    def _frequency(self, found: Statement) -> Fraction:
        number, unit = self._quantity(found, "the lowest frequency")
        if (ghz := as_frequency(Fraction(number), unit)) is None:
            raise InputError(
                f"the lowest frequency must be such as 191.3 THz, not {quoted(found.text)}"
            )
        return ghz

    def _rate(self, found: Statement) -> Decimal:
        number, unit = self._quantity(found, "the rate of a color")
        return to_rate(
            as_decimal(Fraction(number) * (unit.factor if unit else 1)), "the rate of a color"
        )

    def _unit(self, found: Statement) -> Measure | None:
        unit = unit_in(found.text)
        if unit and unit.measure in (Measure.KM, Measure.OTHER):
            return None
        if not unit or unit.factor != 1:
            raise InputError(f"the unit must be slots, GHz or Gb/s, not {quoted(found.text)}")
        return unit.measure

    def _one(self, key: str, read: Callable[[Statement], T | None]) -> T | None:
        values = self._each(self._all[key], read)
        if len(set(values)) > 1:
            self._table.fault(
                f"{key} is stated twice, with different values", self._all[key][-1].row
            )
        return values[0] if values else None

    def _each(self, stated: list[Statement], read: Callable[[Statement], T | None]) -> list[T]:
        values = (self._read(found, read) for found in stated)
        return [value for value in values if value is not None]

    def _read(self, found: Statement, read: Callable[[Statement], T]) -> T | None:
        try:
            return read(found)
        except InputError as error:
            self._table.fault(str(error), found.row)
            return None

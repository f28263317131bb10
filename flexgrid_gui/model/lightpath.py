"""One request for spectrum."""

from __future__ import annotations

from dataclasses import MISSING, dataclass, field, fields
from decimal import Decimal
from enum import StrEnum
from typing import Any

from flexgrid_gui.model.coloring import Runs, to_runs
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_WHOLE_DIGITS
from flexgrid_gui.model.network import Extras, Route
from flexgrid_gui.model.numbers import EXACT, ZERO, to_profit, to_whole
from flexgrid_gui.model.optics import to_flag, to_node, to_rate, to_route

# The b of a lightpath that was given none. An instance replaces it by its W.
AS_MANY_AS_W = 10**MAX_WHOLE_DIGITS - 1


class Pin(StrEnum):
    """What solvers must keep: the route, or the route and the colors."""

    ROUTE = "route"
    COLORS = "colors"


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Lightpath:
    """A request from node s to node t for a to b colors, each of which earns w.

    Nodes count from 1. The lower one is kept as s, and `backward` says that it was given as t.
    Without b, the lightpath may hold all W colors of the instance that it joins.

    An `optional` one may also hold nothing. With `gbps`, a and b are 0: its route decides its
    width, and it earns w for each Gb/s. `route` and `colors` are what `pinned` keeps. A route that
    is not pinned stands wherever an assignment names no other.
    """

    name: str
    s: int
    t: int
    a: int
    b: int
    w: Decimal
    extras: Extras
    backward: bool = field(default=False, compare=False, repr=False)
    optional: bool = False
    gbps: Decimal | None = None
    pinned: Pin | None = None
    route: Route | None = None
    colors: Runs | None = None

    def __init__(
        self,
        name: str,
        s: int,
        t: int,
        a: int = 0,
        b: int | None = None,
        w: Decimal | float | str = 1,
        extras: Extras = (),
        *,
        backward: bool = False,
        optional: bool = False,
        gbps: Decimal | float | str | None = None,
        pinned: str | None = None,
        route: Route | None = None,
        colors: object = None,
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"A lightpath's name must be some text, not {quoted(name)}")
        try:
            s, t = to_node(s, "s (start)"), to_node(t, "t (end)")
            if gbps is not None:
                if a or b:
                    raise InputError("gbps takes the place of a and b, so give one or the other")
                gbps, b = to_rate(gbps), 0
            a = _color_count(a, "a (minimum)")
            b = AS_MANY_AS_W if b is None else _color_count(b, "b (maximum)")
            w = to_profit(w)
            if s == t:
                raise InputError(f"s (start) and t (end) are both {s}, so it crosses no edge")
            if a > b:
                raise InputError(f"a (minimum) is {a}, above b (maximum), which is {b}")
            optional = optional is not False and to_flag(optional, "optional")
            route = None if route is None else to_route(route) or None
            if pinned is not None or colors is not None:
                pinned, colors = _pin(pinned, colors)
        except InputError as error:
            raise InputError(f"Lightpath {quoted(name)}: {error}") from None
        if s > t:
            s, t, backward = t, s, not backward
        values = name, s, t, a, b, w, extras, backward, optional, gbps, pinned, route, colors
        for put, value in zip(SETTERS, values, strict=True):
            put(self, value)

    def __repr__(self) -> str:
        return brief_repr(self)

    @property
    def length(self) -> int:
        return self.t - self.s

    @property
    def ends(self) -> tuple[int, int]:
        """Where its light starts, and where it arrives."""
        return (self.t, self.s) if self.backward else (self.s, self.t)

    @property
    def is_required(self) -> bool:
        """Whether it breaks a rule by holding nothing."""
        return self.pinned is Pin.COLORS or (not self.optional and bool(self.a or self.gbps))

    def overlaps(self, other: Lightpath) -> bool:
        """Whether the two share an edge of the line. Sharing only a node is no conflict."""
        return self.s < other.t and other.s < self.t

    def profit(self, width: int) -> Decimal:
        if self.gbps is None:
            return EXACT.multiply(self.w, width)
        return EXACT.multiply(self.w, self.gbps) if width else ZERO


FIELDS = tuple(entry.name for entry in fields(Lightpath))
# The slots' own setters, which a frozen class leaves open and which are the quickest way in.
SETTERS = tuple(getattr(Lightpath, name).__set__ for name in FIELDS)


def brief_repr(value: Any) -> str:
    """As a dataclass prints itself, less the fields that are at their defaults."""
    shown = (
        f"{entry.name}={getattr(value, entry.name)!r}"
        for entry in fields(value)
        if entry.repr and (entry.default is MISSING or getattr(value, entry.name) != entry.default)
    )
    return f"{type(value).__name__}({', '.join(shown)})"


def _color_count(value: object, what: str) -> int:
    count = to_whole(value, what)
    if count < 0:
        raise InputError(f"{what} is {count}, but a number of colors cannot be negative")
    return count


def _pin(pinned: object, colors: object) -> tuple[Pin | None, Runs | None]:
    if pinned is None or pinned is False:
        pin = None
    elif pinned in tuple(Pin):
        pin = Pin(str(pinned))
    else:
        raise InputError(f'pinned must be "route" or "colors", not {quoted(pinned)}')
    runs = to_runs(colors) or None
    if pin is Pin.COLORS and not runs:
        raise InputError('pinned is "colors", but it has no colors to keep')
    if runs and pin is not Pin.COLORS:
        raise InputError('colors belong to an assignment, unless pinned is "colors"')
    return pin, runs

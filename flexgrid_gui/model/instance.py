"""The question: lightpaths on a line of nodes, and W colors to share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_COLORS, MAX_LIGHTPATHS, MAX_NODES, MAX_WHOLE_DIGITS
from flexgrid_gui.model.numbers import EXACT, to_profit, to_whole

IntArray = NDArray[np.int64]

# Keys of a document that Flexgrid does not know, each with its value as JSON text.
Extras = tuple[tuple[str, str], ...]

# The b of a lightpath that was given none. An instance replaces it by its W.
_AS_MANY_AS_W = 10**MAX_WHOLE_DIGITS - 1


class Model(StrEnum):
    """Which sets of colors a lightpath may hold, from the loosest rule to the strictest."""

    NON_CONTIGUOUS = "non-contiguous"
    CIRCULAR = "circular"
    CONTIGUOUS = "contiguous"

    @classmethod
    def parse(cls, name: object) -> Model:
        """The model with this name, or with this abbreviation in the paper."""
        spellings = {
            "noncontiguous": cls.NON_CONTIGUOUS,
            "pmc": cls.NON_CONTIGUOUS,
            "circular": cls.CIRCULAR,
            "pmccc": cls.CIRCULAR,
            "contiguous": cls.CONTIGUOUS,
            "pmcc": cls.CONTIGUOUS,
        }
        letters = "".join(filter(str.isalnum, name.lower())) if isinstance(name, str) else ""
        if letters not in spellings:
            raise InputError(
                "model must be non-contiguous (pmc), circular (pmccc) or contiguous (pmcc),"
                f" not {quoted(name)}"
            )
        return spellings[letters]


@dataclass(frozen=True, slots=True, init=False)
class Lightpath:
    """A request from node s to node t for a to b colors, each of which earns w.

    Nodes count from 1, and t < s is the same lightpath drawn right to left. Without b, the
    lightpath may hold all W colors of the instance that it joins.
    """

    name: str
    s: int
    t: int
    a: int
    b: int
    w: Decimal
    extras: Extras

    def __init__(
        self,
        name: str,
        s: int,
        t: int,
        a: int = 0,
        b: int | None = None,
        w: Decimal | float | str = 1,
        extras: Extras = (),
    ) -> None:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"A lightpath's name must be some text, not {quoted(name)}")
        try:
            s, t = _node(s, "s (start)"), _node(t, "t (end)")
            a = _color_count(a, "a (minimum)")
            b = _AS_MANY_AS_W if b is None else _color_count(b, "b (maximum)")
            w = to_profit(w)
            if s == t:
                raise InputError(f"s (start) and t (end) are both {s}, so it crosses no edge")
            if a > b:
                raise InputError(f"a (minimum) is {a}, above b (maximum), which is {b}")
        except InputError as error:
            raise InputError(f"Lightpath {quoted(name)}: {error}") from None
        _fill(self, name, min(s, t), max(s, t), a, b, w, extras)

    @property
    def length(self) -> int:
        return self.t - self.s

    def overlaps(self, other: Lightpath) -> bool:
        """Whether the two share an edge. Sharing only a node is no conflict."""
        return self.s < other.t and other.s < self.t

    def profit(self, width: int) -> Decimal:
        return EXACT.multiply(self.w, width)


def _fill(
    path: Lightpath, name: str, s: int, t: int, a: int, b: int, w: Decimal, extras: Extras
) -> Lightpath:
    """Set the fields of a new lightpath, whose values have been checked."""
    put = object.__setattr__
    put(path, "name", name)
    put(path, "s", s)
    put(path, "t", t)
    put(path, "a", a)
    put(path, "b", b)
    put(path, "w", w)
    put(path, "extras", extras)
    return path


def _node(value: object, what: str) -> int:
    node = to_whole(value, what)
    if node < 1:
        raise InputError(f"{what} is {node}, but nodes are numbered from 1")
    if node > MAX_NODES:
        raise InputError(f"{what} is {node}, past the limit of {MAX_NODES:,} nodes")
    return node


def _color_count(value: object, what: str) -> int:
    count = to_whole(value, what)
    if count < 0:
        raise InputError(f"{what} is {count}, but a number of colors cannot be negative")
    return count


class Columns(NamedTuple):
    """The lightpaths as read-only arrays. Here b is cut to W, and a to W + 1."""

    s: IntArray
    t: IntArray
    a: IntArray
    b: IntArray


@dataclass(frozen=True, init=False)
class Instance:
    """W colors, the lightpaths, and the nodes: a count, a list of names, or as many as needed.

    Edge v joins nodes v and v + 1. Arrays with an entry per edge hold edge v at index v − 1.
    """

    W: int
    lightpaths: tuple[Lightpath, ...]
    node_count: int
    node_names: tuple[str, ...]

    def __init__(
        self,
        W: int,
        lightpaths: Iterable[Lightpath] = (),
        nodes: int | Sequence[str] | None = None,
    ) -> None:
        W = to_whole(W, "W (number of colors)")
        if W < 1:
            raise InputError(f"W (number of colors) is {W}, but it must be at least 1")
        if W > MAX_COLORS:
            raise InputError(f"W (number of colors) is {W}, past the limit of {MAX_COLORS:,}")
        paths = tuple(
            Lightpath(p.name, p.s, p.t, p.a, max(p.a, W), p.w, p.extras)
            if p.b == _AS_MANY_AS_W
            else p
            for p in lightpaths
        )
        names: tuple[str, ...] = ()
        if nodes is None:
            count = max((path.t for path in paths), default=2)
        elif isinstance(nodes, Sequence) and not isinstance(nodes, str):
            names, count = tuple(map(str, nodes)), len(nodes)
        else:
            count = to_whole(nodes, "nodes")
        _validate(paths, count)
        object.__setattr__(self, "W", W)
        object.__setattr__(self, "lightpaths", paths)
        object.__setattr__(self, "node_count", count)
        object.__setattr__(self, "node_names", names if any(names) else ())

    def __reduce__(self) -> tuple[object, ...]:
        """Plain rows reach the solver's process far sooner than pickled objects."""
        rows = [(p.name, p.s, p.t, p.a, p.b, str(p.w), p.extras) for p in self.lightpaths]
        return _from_rows, (self.W, rows, self.nodes)

    @property
    def nodes(self) -> int | tuple[str, ...]:
        return self.node_names or self.node_count

    def with_lightpaths(self, lightpaths: Iterable[Lightpath]) -> Instance:
        return Instance(self.W, lightpaths, self.nodes)

    def with_W(self, W: int) -> Instance:
        return Instance(W, self.lightpaths, self.nodes)

    def node_label(self, node: int) -> str:
        return (self.node_names[node - 1] if self.node_names else "") or str(node)

    def span_label(self, s: int, t: int) -> str:
        return f"{self.node_label(s)}–{self.node_label(t)}"

    @cached_property
    def index_of(self) -> dict[str, int]:
        return {path.name: index for index, path in enumerate(self.lightpaths)}

    @cached_property
    def columns(self) -> Columns:
        W = self.W
        rows = [(p.s, p.t, p.a, p.b) for p in self.lightpaths]
        table = np.array(rows, dtype=np.int64).reshape(-1, 4)
        table = np.minimum(table, [MAX_NODES, MAX_NODES, W + 1, W]).T.copy()
        table.flags.writeable = False
        return Columns(*table)


def _from_rows(
    W: int, rows: list[tuple[str, int, int, int, int, str, Extras]], nodes: int | tuple[str, ...]
) -> Instance:
    paths = (
        _fill(object.__new__(Lightpath), name, s, t, a, b, Decimal(w), extras)
        for name, s, t, a, b, w, extras in rows
    )
    return Instance(W, paths, nodes)


def _validate(lightpaths: tuple[Lightpath, ...], node_count: int) -> None:
    if node_count < 2:
        raise InputError(f"nodes is {node_count}, but a network needs at least 2")
    if node_count > MAX_NODES:
        raise InputError(f"There are {node_count:,} nodes, past the limit of {MAX_NODES:,}")
    if len(lightpaths) > MAX_LIGHTPATHS:
        raise InputError(
            f"There are {len(lightpaths):,} lightpaths, past the limit of {MAX_LIGHTPATHS:,}"
        )
    names: set[str] = set()
    for path in lightpaths:
        if path.t > node_count:
            raise InputError(
                f"Lightpath {quoted(path.name)}: t (end) is {path.t},"
                f" but there are only {node_count} nodes"
            )
        if path.name in names:
            raise InputError(f"Two lightpaths have the name {quoted(path.name)}")
        names.add(path.name)

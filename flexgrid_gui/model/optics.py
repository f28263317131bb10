"""Links, reserved colors and modulations, and how each is made from a user's values."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any, NamedTuple, TypeVar

from flexgrid_gui.model.coloring import Runs, to_runs
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_LINKS, MAX_MODULATIONS, MAX_NODES
from flexgrid_gui.model.network import Extras, Link, Route
from flexgrid_gui.model.numbers import EXACT, to_count, to_profit, to_whole

T = TypeVar("T")

_LENGTH_ATTRIBUTES = ("km", "length", "distance", "dist")


class Reserved(NamedTuple):
    """Colors that nobody may hold on these links, each as two nodes, or with None on all links."""

    colors: Runs
    links: tuple[tuple[int, int], ...] | None = None
    extras: Extras = ()


class Modulation(NamedTuple):
    """It carries `gbps` in so many `colors`, up to `km` or over any length."""

    name: str
    gbps: Decimal
    colors: int = 1
    km: Decimal | None = None
    extras: Extras = ()

    def reaches(self, km: Decimal | None) -> bool:
        return self.km is None or (km is not None and km <= self.km)

    def width(self, gbps: Decimal) -> int:
        whole, rest = EXACT.divmod(gbps, self.gbps)
        return (int(whole) + bool(rest)) * self.colors


DEFAULT_MODULATIONS = (
    Modulation("BPSK", Decimal("12.5")),
    Modulation("QPSK", Decimal(25), km=Decimal(2500)),
    Modulation("8QAM", Decimal("37.5"), km=Decimal(1250)),
    Modulation("16QAM", Decimal(50), km=Decimal(625)),
)


def to_node(value: object, what: str) -> int:
    node = value if type(value) is int and 0 < value <= MAX_NODES else to_whole(value, what)
    if node < 1:
        raise InputError(f"{what} is {node}, but nodes are numbered from 1")
    if node > MAX_NODES:
        raise InputError(f"{what} is {node}, past the limit of {MAX_NODES:,} nodes")
    return node


def to_rate(value: object, what: str = "gbps") -> Decimal:
    if (rate := to_profit(value, what)) <= 0:
        raise InputError(f"{what} is {rate}, but a rate must be above 0")
    return rate


def to_flag(value: object, what: str) -> bool:
    if value not in (None, True, False):
        raise InputError(f"{what} must be true or false, not {quoted(value)}")
    return bool(value)


def to_route(value: object) -> Route:
    """Any list of whole numbers will do. Whether it leads anywhere is for the checker to say."""
    nodes = _items(value, "route", "[1, 2, 3]")
    if len(nodes) > MAX_LINKS + 1:
        raise InputError(f"route has {len(nodes):,} nodes, past the limit of {MAX_LINKS:,} links")
    return tuple(to_whole(node, "a node of its route") for node in nodes)


def to_links(values: object) -> tuple[Link, ...]:
    items = _items(values, "links", '[{"s": 1, "t": 2, "km": 80}]')
    if len(items) > MAX_LINKS:
        raise InputError(f"There are {len(items):,} links, past the limit of {MAX_LINKS:,}")
    links = _rows(items, "Link", Link._fields, _link)
    places: dict[frozenset[int], int] = {}
    for place, (s, t, *_) in enumerate(links, 1):
        if (first := places.setdefault(frozenset((s, t)), place)) != place:
            raise InputError(
                f"Link {place} joins nodes {s} and {t}, as link {first} does."
                " List each link once; directed gives it a fiber each way"
            )
    return links


def to_reserved(values: object) -> tuple[Reserved, ...]:
    items = _items(values, "reserved", '[{"colors": [[14, 15]], "links": [[2, 3]]}]')
    if len(items) > MAX_LINKS:
        raise InputError(f"reserved has {len(items):,} entries, past the limit of {MAX_LINKS:,}")
    return _rows(items, "Reserved entry", Reserved._fields, _reserved)


def to_modulations(values: object) -> tuple[Modulation, ...]:
    items = _items(values, "modulations", '[{"name": "QPSK", "gbps": 25, "km": 2500}]')
    if not 1 <= len(items) <= MAX_MODULATIONS:
        raise InputError(f"There must be 1 to {MAX_MODULATIONS:,} modulations, not {len(items):,}")
    return _rows(items, "Modulation", Modulation._fields, _modulation)


def is_graph(value: object) -> bool:
    return hasattr(value, "is_directed") and hasattr(value, "edges")


def from_graph(graph: Any) -> tuple[int | list[str], list[tuple[int, int, object]]]:
    """The nodes and links of a networkx graph. Its nodes 1 to n keep their numbers.

    Any others become names, numbered in the graph's order. Of several edges between two nodes the
    shortest stands.
    """
    labels, count = list(graph), len(graph)
    nodes: int | list[str] = [str(label) for label in labels]
    if set(labels) == set(range(1, count + 1)):
        labels, nodes = sorted(labels), count
    elif labels and all(isinstance(label, int) for label in labels):
        warnings.warn(
            f"Nodes count from 1 in the graph's order, so its node {labels[0]} is s = 1",
            stacklevel=3,
        )
    number = {label: place for place, label in enumerate(labels, 1)}
    links: dict[frozenset[int], Link] = {}
    for u, v, data in graph.edges(data=True):
        km = next((data[key] for key in _LENGTH_ATTRIBUTES if key in data), None)
        try:
            link = _link(number[u], number[v], km)
        except InputError as error:
            raise InputError(f"The edge from {quoted(u)} to {quoted(v)}: {error}") from None
        known = links.setdefault(frozenset(link[:2]), link)
        if link.km is not None and (known.km is None or link.km < known.km):
            links[frozenset(link[:2])] = known._replace(km=link.km)
    return nodes, [link[:3] for link in links.values()]


def _items(value: object, what: str, example: str) -> Sequence[Any]:
    if isinstance(value, str | Mapping) or not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list such as {example}, not {quoted(value)}")
    return value if isinstance(value, Sequence) else list(value)


def _rows(
    items: Sequence[Any], what: str, keys: tuple[str, ...], make: Callable[..., T]
) -> tuple[T, ...]:
    """Each item has its values by key, or in the order of the keys."""
    rows = []
    for place, item in enumerate(items, 1):
        try:
            if isinstance(item, list | tuple) and len(item) <= len(keys) - isinstance(item, list):
                item = dict(zip(keys, item, strict=False))
            if not isinstance(item, Mapping) or not item.keys() <= set(keys):
                raise InputError(f"it must have {', '.join(keys[:-1])}, not {quoted(item)}")
            rows.append(make(**item))
        except InputError as error:
            raise InputError(f"{what} {place}: {error}") from None
    return tuple(rows)


def _given(value: object, key: str) -> object:
    if value is None:
        raise InputError(f"it has no {key}")
    return value


def _length(value: object) -> Decimal | None:
    km = None if value is None else to_profit(value, "km")
    if km is not None and km < 0:
        raise InputError(f"km is {km}, but a length cannot be negative")
    return km


def _link(s: object = None, t: object = None, km: object = None, extras: Extras = ()) -> Link:
    link = Link(to_node(_given(s, "s"), "s"), to_node(_given(t, "t"), "t"), _length(km), extras)
    if link.s == link.t:
        raise InputError(f"it leads from node {link.s} to itself")
    return link


def _reserved(colors: object = None, links: object = None, extras: Extras = ()) -> Reserved:
    runs = to_runs(_given(colors, "colors"))
    if runs and runs[0][0] < 0:
        raise InputError(f"it reserves color {runs[0][0]}, but colors are numbered from 0")
    if links is None:
        return Reserved(runs, None, extras)
    pairs = []
    for pair in _items(links, "links", "[[2, 3]]"):
        if not isinstance(pair, list | tuple) or len(pair) != 2:
            raise InputError(f"a link must be two nodes such as [2, 3], not {quoted(pair)}")
        pairs.append((to_node(pair[0], "a node"), to_node(pair[1], "a node")))
    return Reserved(runs, tuple(pairs), extras)


def _modulation(
    name: object = None,
    gbps: object = None,
    colors: object = None,
    km: object = None,
    extras: Extras = (),
) -> Modulation:
    rate = to_rate(_given(gbps, "gbps"))
    size = 1 if colors is None else to_count(colors, "colors")
    return Modulation(
        f"{rate} Gb/s" if name is None else str(name), rate, size, _length(km), extras
    )

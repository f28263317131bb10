"""What traffic is offered, and the requests that a seed makes of it."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from flexgrid_gui.algorithms.job import Settings
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_ROUTES
from flexgrid_gui.model.numbers import to_count, to_whole

ALGORITHMS = ("first-fit", "last-fit", "best-fit", "exact-fit", "random-fit", "fixed-grid")
ROUTE_ORDERS = ("km", "hops")
BATCH = 2048
_MOST_ERLANGS, _LARGEST_REQUEST = 10**6, 10**9


class Arrivals(NamedTuple):
    """For each request: the time since the last at 1 Erlang, how long it stays, where, how large.

    Columns, because a tuple for each request would keep the garbage collector busy.
    """

    gaps: list[float]
    holdings: list[float]
    pairs: list[int]
    sizes: list[int]


def ends_of(pair: int, node_count: int) -> tuple[int, int]:
    source, onward = divmod(pair, node_count - 1)
    return source + 1, (source + 1 + onward) % node_count + 1


@dataclass(frozen=True)
class Traffic:
    """One run. A request asks for any whole number in `sizes`: of Gb/s, or else of colors."""

    erlangs: float
    sizes: tuple[int, int]
    in_gbps: bool = False
    algorithm: str = ALGORITHMS[0]
    routes: int = Settings.routes
    route_order: str = ROUTE_ORDERS[0]
    holding_cap: float | None = None
    channel_width: int = Settings.channel_width
    seed: int = Settings.seed


def arrivals(traffic: Traffic, node_count: int, batch: int) -> Arrivals:
    """One batch of requests. The load, the algorithm and k have no say in it."""
    seed, (low, high) = traffic.seed, traffic.sizes
    chance = np.random.default_rng([batch, int(seed < 0), abs(seed)])
    gap, holding, pair, size = chance.random((4, BATCH))
    # Drawing again past the cap leaves the exponential distribution, cut off there.
    holding *= -math.expm1(-(traffic.holding_cap or math.inf))
    return Arrivals(
        (-np.log1p(-gap)).tolist(),
        (-np.log1p(-holding)).tolist(),
        (pair * node_count * (node_count - 1)).astype(np.int64).tolist(),
        (low + (size * (high - low + 1)).astype(np.int64)).tolist(),
    )


def checked_traffic(
    erlangs: object,
    gbps: object = None,
    colors: object = None,
    algorithm: object = Traffic.algorithm,
    routes: object = Traffic.routes,
    route_order: str = Traffic.route_order,
    holding_cap: object = None,
    channel_width: object = Traffic.channel_width,
    seed: object = Traffic.seed,
) -> list[Traffic]:
    """A run for each load, algorithm and k among a user's values, which may be text."""
    if (gbps is None) == (colors is None):
        raise InputError("Give the size of a request either in gbps or in colors, such as 25-100")
    sizes = _range(colors, "colors") if gbps is None else _range(gbps, "Gb/s")
    if route_order not in ROUTE_ORDERS:
        raise InputError(f"The route order must be km or hops, not {quoted(route_order)}")
    cap = None if holding_cap is None else _number(holding_cap)
    if cap is not None and not cap > 0:
        raise InputError(f"The holding cap must be a number above 0, not {quoted(holding_cap)}")
    width = to_count(channel_width, "The channel width")
    rest = route_order, cap, width, to_whole(seed, "The seed")
    loads = dict.fromkeys(map(_load, _several(erlangs, "load")))
    names = dict.fromkeys(map(_algorithm, _several(algorithm, "algorithm")))
    counts = dict.fromkeys(
        to_count(k, "The number of routes", MAX_ROUTES)
        for k in _several(routes, "number of routes")
    )
    return [
        Traffic(load, sizes, gbps is not None, name, k, *rest)
        for load in loads
        for name in names
        for k in counts
    ]


def _several(value: object, what: str) -> list[Any]:
    if isinstance(value, str):
        value = re.findall(r"[^,;\s]+", value)
    if not (values := list(value) if isinstance(value, Iterable) else [value]):
        raise InputError(f"Give at least one {what}")
    return values


def _number(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


def _load(value: object) -> float:
    if (load := _number(value)) == 0:
        raise InputError("At a load of 0 Erlangs no request ever arrives. Give a load above 0")
    if not 1 / _MOST_ERLANGS <= load <= _MOST_ERLANGS:
        raise InputError(
            f"A load must be from 0.000001 to {_MOST_ERLANGS:,} Erlangs, not {quoted(value)}"
        )
    return load


def _algorithm(name: object) -> str:
    if name not in ALGORITHMS:
        raise InputError(
            f"Traffic is placed by one of {', '.join(ALGORITHMS)}, not by {quoted(name)}"
        )
    return str(name)


def _range(value: object, unit: str) -> tuple[int, int]:
    """From "25-100", (25, 100) or a single number."""
    ends = re.split(r"\s*(?:[-–]|\.\.|to)\s*", value.strip()) if isinstance(value, str) else value
    ends = list(ends) if isinstance(ends, Iterable) else [ends]
    if not 1 <= len(ends) <= 2 or "" in ends:
        raise InputError(f"The {unit} of a request must look like 2-8 or 4, not {quoted(value)}")
    low, high = (to_whole(end, f"The {unit} of a request") for end in (ends[0], ends[-1]))
    if not 1 <= low <= high <= _LARGEST_REQUEST:
        raise InputError(
            f"The {unit} of a request are {low} to {high}, but they must be from 1 to"
            f" {_LARGEST_REQUEST:,}, with the lower number first"
        )
    return low, high

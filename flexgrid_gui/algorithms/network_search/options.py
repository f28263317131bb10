"""What each lightpath could do: the routes worth trying, and its widths and earnings on them."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache
from itertools import islice, takewhile
from typing import NamedTuple

from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.model.coloring import Coloring, Runs, total_profit
from flexgrid_gui.model.facts import sound_route
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.network import Route, Routing
from flexgrid_gui.model.numbers import ZERO

# A route's price is counted in so many steps of the mean price, and each hop adds a few.
_PRICE_STEPS, _STEPS_PER_HOP = 1_000, 30


class Option(NamedTuple):
    """A route, and the widths worth holding on it: 1 ≤ a ≤ b ≤ W."""

    route: Route
    fibers: list[int]
    a: int
    b: int


class Assignment(NamedTuple):
    """It keeps every rule, except that `missing` lightpaths which must be carried are not."""

    coloring: Coloring
    routing: Routing
    missing: int
    profit: Decimal

    @classmethod
    def of(cls, instance: Instance, coloring: Coloring, routing: Routing) -> "Assignment":
        pairs = zip(instance.lightpaths, coloring, strict=True)
        missing = sum(not runs and path.is_required for path, runs in pairs)
        return cls(coloring, routing, missing, total_profit(instance, coloring))

    @property
    def merit(self) -> tuple[int, Decimal]:
        return -self.missing, self.profit


class Options:
    """`free` are the lightpaths that a search places: not pinned to colors, and worth carrying.

    Holding n colors, lightpath i earns lump[i] + n·gain[i], in floats and up to a common factor.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance, paths = instance, instance.lightpaths
        self.free = [
            index
            for index, path in enumerate(paths)
            if not path.colors and (path.is_required or (path.w > 0 and (path.b or path.gbps)))
        ]
        earned = [max(ZERO, path.profit(1)) for path in paths]
        self.scale = max((earned[index] for index in self.free), default=ZERO) or Decimal(1)
        shares = [float(amount / self.scale) for amount in earned]
        self.gain = [0.0 if p.gbps else share for p, share in zip(paths, shares, strict=True)]
        self.lump = [share if p.gbps else 0.0 for p, share in zip(paths, shares, strict=True)]
        self._lengths = instance.network.hops_first
        self._known: dict[tuple[tuple[int, int], int], list[Route]] = {}
        self._best: dict[tuple[int, int], list[Option]] = {}
        self._fibers = cache(instance.network.fibers_on)
        self._km = cache(instance.network.km)

    def rank_by(self, prices: Sequence[float]) -> None:
        """From now on, the best routes are the cheapest, not those with the fewest hops."""
        if total := sum(prices):
            step = total / len(prices) / _PRICE_STEPS
            self._lengths = tuple(round(price / step) + _STEPS_PER_HOP for price in prices)
            self._known, self._best = {}, {}

    def pinned(self) -> tuple[list[Runs], list[Route | None]]:
        """The colors and routes of an assignment that has nothing but what is pinned to colors."""
        paths, route_of = self.instance.lightpaths, self.instance.route_of
        routes = [route_of(index) if path.colors else None for index, path in enumerate(paths)]
        return [path.colors or () for path in paths], routes

    def crowding(self, expired: Expired) -> list[float]:
        """A quick stand-in for prices, from how full the fibers would be if all had their way."""
        loads = [0.0] * self.instance.network.fiber_count
        for index in takewhile(lambda _: not expired(), self.free):
            for option in self.best(index, 1)[:1]:
                for fiber in option.fibers:
                    loads[fiber] += (option.b + self.instance.guard) / self.instance.W
        return [0.3 + min(load, 3) for load in loads]

    def earnings(self, index: int, size: int) -> float:
        return self.lump[index] + self.gain[index] * size if size else 0.0

    def on(self, index: int, route: Route | None) -> Option | None:
        """None if the lightpath cannot be carried there. The route must be sound."""
        instance, path = self.instance, self.instance.lightpaths[index]
        if not route:
            return None
        a, b = max(1, path.a), min(path.b, instance.W)
        if path.gbps:
            a = instance.rate_width(path.gbps, self._km(route)) or instance.W + 1
            b = min(a, instance.W)
        return Option(route, self._fibers(route), a, b if path.w > 0 else a) if a <= b else None

    def best(self, index: int, most: int) -> list[Option]:
        """Its options on the best so many routes. A rate may get its shortest route too."""
        if (index, most) not in self._best:
            self._best[index, most] = self._on_best_routes(index, most)
        return self._best[index, most]

    def _on_best_routes(self, index: int, most: int) -> list[Option]:
        path, network = self.instance.lightpaths[index], self.instance.network
        if path.pinned:
            return list(self.all(index))
        if (key := (path.ends, most)) not in self._known:
            found = self._known[key] = list(islice(network.routes(*path.ends, self._lengths), most))
            if not network.directed:
                self._known[path.ends[::-1], most] = [route[::-1] for route in found]
        routes = self._known[key]
        if (
            path.gbps
            and network.has_km
            and (most > 1 or not (routes and self.on(index, routes[0])))
        ):
            if (key := (path.ends, 0)) not in self._known:
                self._known[key] = network.shortest_routes(*path.ends, 1)
            routes = routes + [route for route in self._known[key] if route not in routes]
        return [option for route in routes if (option := self.on(index, route))]

    def all(self, index: int) -> Iterator[Option]:
        """Its options on every route, the shortest first."""
        instance, path = self.instance, self.instance.lightpaths[index]
        routes = (
            [sound_route(instance, index)] if path.pinned else instance.network.routes(*path.ends)
        )
        for route in routes:
            if not (option := self.on(index, route)):
                return  # A longer route is no easier.
            yield option

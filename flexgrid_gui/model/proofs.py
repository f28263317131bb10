"""The checker's other half: the bounds that prices on the fibers prove. It needs no solver.

Charge each lightpath the price of its route for every color that it holds, and for its guard. A
fiber collects at most its price times its room, and each lightpath keeps at most what its best
width on its cheapest route leaves it. A rate may do better on a dearer route that is shorter,
so all of those count too.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from functools import cache
from itertools import accumulate

from flexgrid_gui.model.coloring import block, width, without
from flexgrid_gui.model.facts import sound_route
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.numbers import EXACT, ZERO, exact_sum

# The price of a route, and the fewest and the most colors that a lightpath may hold on it.
_Offer = tuple[Decimal, int, int]


def price_bound(instance: Instance, prices: Sequence[Decimal]) -> Decimal:
    """The most that any assignment earns, over all routes and in every model."""
    W, guard = instance.W, instance.guard
    with localcontext(EXACT):
        bound = _most_collected(instance, prices)
        for path, offers in zip(instance.lightpaths, _offers(instance, prices), strict=True):
            kept = [
                path.profit(size) - (size + guard) * price
                for price, a, b in offers
                if max(a, 1) <= min(b, W)
                for size in (max(a, 1), min(b, W))
            ]
            # One that must be carried and cannot be leaves no assignment, so any bound is true.
            bound += max(kept) if kept and path.is_required else max([ZERO, *kept])
    return bound


def proves_infeasible(instance: Instance, prices: Sequence[Decimal]) -> bool:
    """Whether the lightpaths that must be carried would pay more than the fibers can collect."""
    return exact_sum(least_payments(instance, prices)) > _most_collected(instance, prices)


def least_colors(instance: Instance, prices: Sequence[Decimal]) -> int:
    """A W below which the lightpaths that must be carried do not fit, over all routes."""
    paid, empty = exact_sum(least_payments(instance, prices)), instance.with_lightpaths(())
    values = range(1, MAX_COLORS + 1)
    return 1 + bisect_left(values, paid, key=lambda W: _most_collected(empty.with_W(W), prices))


def least_payments(instance: Instance, prices: Sequence[Decimal]) -> list[Decimal]:
    """What each lightpath pays in any assignment."""
    with localcontext(EXACT):
        pairs = zip(instance.lightpaths, _offers(instance, prices), strict=True)
        return [
            min(
                ((a + instance.guard) * price for price, a, _ in offers if path.is_required),
                default=ZERO,
            )
            for path, offers in pairs
        ]


def fiber_room(instance: Instance) -> list[int]:
    """For each fiber, the most that its lightpaths' widths, each with one guard, add up to."""
    W, guard = instance.W, instance.guard
    if not instance.reserved:
        return [W + guard] * instance.network.fiber_count
    free = {colors: without(block(0, W), colors) for colors in set(instance.reserved_colors)}
    room = {key: min(W + guard, width(runs) + guard * len(runs)) for key, runs in free.items()}
    return [room[colors] for colors in instance.reserved_colors]


def _most_collected(instance: Instance, prices: Sequence[Decimal]) -> Decimal:
    return exact_sum(map(EXACT.multiply, prices, fiber_room(instance)))


def _offers(instance: Instance, prices: Sequence[Decimal]) -> Iterator[list[_Offer]]:
    """For each lightpath, offers such that one of them is at least as good as any route."""
    network = instance.network
    if len(prices) != network.fiber_count or any(price < 0 for price in prices):
        raise ValueError("a proof needs a price of at least 0 for each fiber")
    up_to = [ZERO, *accumulate(prices)]
    ways_from = cache(lambda source, by_km: network.cheapest(source, prices, by_km))
    for index, path in enumerate(instance.lightpaths):
        if not instance.features:
            yield [(up_to[path.t - 1] - up_to[path.s - 1], path.a, path.b)]
            continue
        source, target = path.ends
        if not path.pinned and not network.is_line:
            ways = [way[:2] for way in ways_from(source, bool(path.gbps)).get(target, ())]
        elif (
            route := sound_route(instance, index)
            if path.pinned
            else network.only_route(source, target)
        ):
            price = sum(up_to[end] - up_to[start] for start, end in network.stretches(route))
            ways = [(price, network.km(route))]
        else:
            ways = []
        if path.colors:
            yield [(price, width(path.colors), width(path.colors)) for price, _ in ways]
        elif path.gbps:
            sizes = ((price, instance.rate_width(path.gbps, km)) for price, km in ways)
            yield [(price, size, size) for price, size in sizes if size]
        else:
            yield [(price, path.a, path.b) for price, _ in ways]

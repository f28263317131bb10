"""The checker's other half: the bounds that prices on the fibers prove. It needs no solver.

Charge each lightpath the price of its route for every color that it holds, and for its guard. A
fiber collects at most its price times its room, and each lightpath keeps at most what its best
width on its cheapest route leaves it. A rate is given the cheapest route with the width of
its shortest one, which can only flatter it.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from decimal import Decimal, localcontext
from functools import cache
from itertools import accumulate

from flexgrid_gui.model.checker import route_fault
from flexgrid_gui.model.coloring import block, width, without
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.numbers import EXACT, ZERO, exact_sum


def price_bound(instance: Instance, prices: Sequence[Decimal]) -> Decimal:
    """The most that any assignment earns, over all routes and in every model."""
    W, guard = instance.W, instance.guard
    with localcontext(EXACT):
        bound = _most_collected(instance, prices)
        for path, (price, a, b) in zip(instance.lightpaths, _offers(instance, prices), strict=True):
            sizes = (max(a, 1), min(b, W)) if max(a, 1) <= min(b, W) else ()
            kept = [path.profit(size) - (size + guard) * price for size in sizes]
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
        return [(a + instance.guard) * price * path.is_required for path, (price, a, _) in pairs]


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


def _offers(instance: Instance, prices: Sequence[Decimal]) -> Iterator[tuple[Decimal, int, int]]:
    """For each lightpath, the least price of a route, and its fewest and most colors on any."""
    network = instance.network
    if len(prices) != network.fiber_count or any(price < 0 for price in prices):
        raise ValueError("a proof needs a price of at least 0 for each fiber")
    up_to = [ZERO, *accumulate(prices)]
    cheapest_from = cache(lambda source: network.cheapest(source, prices)[0])
    for index, path in enumerate(instance.lightpaths):
        if not instance.features:
            yield up_to[path.t - 1] - up_to[path.s - 1], path.a, path.b
            continue
        source, target = path.ends
        if path.pinned or network.is_line:
            route = instance.route_of(index) if path.pinned else network.only_route(source, target)
            route = None if route_fault(instance, path, route) else route
            spans = network.stretches(route) if route else []
            price = sum((up_to[end] - up_to[start] for start, end in spans), ZERO)
        else:
            price = cheapest_from(source).get(target, ZERO)
            route = next(network.routes(source, target), None) if path.gbps else path.ends
            route = route if target in cheapest_from(source) else None
        a, b = (route and instance.widths_on(path, route)) or (0, 0)
        yield (price, width(path.colors), width(path.colors)) if path.colors else (price, a, b)

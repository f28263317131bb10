"""Why a lightpath took its route and its width, or was blocked, anywhere off the plain line.

Prices bound the profit here but need not be met, so a sentence says what they advise, and never
that they caused the assignment.
"""

from collections.abc import Iterator
from decimal import Decimal, localcontext

from flexgrid_gui.algorithms.analysis.prices import Prices
from flexgrid_gui.algorithms.analysis.route_room import (
    RouteRoom,
    length_text,
    rate_arithmetic,
    route_choices,
)
from flexgrid_gui.model.coloring import width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.numbers import EXACT, exact_sum, short_text
from flexgrid_gui.model.phrases import counted
from flexgrid_gui.model.route_edits import sound_route

# A linear program's prices are rounded, so amounts this close, as a share, count as equal.
_TIE = Decimal("0.002")


def about_route(own: RouteRoom, prices: Prices | None) -> Iterator[str]:
    """For a lightpath that holds colors: its route, against the shortest one."""
    document, route = own.document, own.route
    instance, path = document.instance, document.instance.lightpaths[own.index]
    if path.gbps:
        yield f"{rate_arithmetic(instance, path, route)}."
    if path.pinned is Pin.COLORS:
        kept = "" if instance.links is None else f" and its route, {_named(instance, route)}"
        yield f"It is pinned, so solvers keep its colors{kept}."
    elif instance.network.only_route(*path.ends):
        return
    elif path.pinned:
        yield f"It is pinned to the route {_named(instance, route)}."
    elif (first := route_choices(document, own.index, 1)[0]).route == tuple(route):
        yield f"It takes its shortest route, {_named(instance, route)}."
    else:
        yield f"It takes {_named(instance, route)}, and not {_named(instance, first.route)}."
        held = width(document.coloring[own.index]) if document.coloring else 0
        if not first.fits:
            yield f"There {first.obstacle()}."
        elif not path.gbps and first.room < held:
            yield f"There it would have room for only {counted(first.room, 'color')}."
        else:
            yield "That one would have room for it."
        if prices:
            there, here = (_price(instance, prices, r) for r in (first.route, route))
            if _sign(there, here) > 0:
                yield f"That one is priced higher: {_text(there)} per color, against {_text(here)}."


def about_blocking(document: Document, index: int, count: int, valid: bool) -> Iterator[str]:
    """For a lightpath that holds nothing: whether its `count` shortest routes have room."""
    instance, path = document.instance, document.instance.lightpaths[index]
    choices = _open_to(document, index, count)
    if not choices:
        ends = map(instance.node_label, path.ends)
        yield "No route {}leads from {} to {}.".format(
            "that it may take " * bool(path.pinned), *ends
        )
        return
    choice = next((choice for choice in choices if choice.fits), choices[0])
    named = _named(instance, choice.route)
    if path.gbps:
        yield f"{rate_arithmetic(instance, path, choice.route)}."
    if not (path.gbps or path.b):
        yield "Its maximum is 0."
    elif choice.fits:
        gain = ", and carrying it would earn more" * (valid and path.w > 0)
        yield f"There is room for it on {named}{gain}."
    elif min(count, len(choices)) == 1:
        yield f"On {named} {choice.obstacle()}."
    else:
        # A longer route of its own may follow the shortest ones.
        tried = f"{count} shortest" if len(choices) >= count else len(choices)
        yield f"None of its {tried} routes has room. On {named} {choice.obstacle()}."


def about_prices(
    document: Document, index: int, own: RouteRoom | None, prices: Prices
) -> Iterator[str]:
    """What it earns against what its colors cost: where it is, or else on its cheapest route."""
    instance, path = document.instance, document.instance.lightpaths[index]
    route = own.route if own else _cheapest_route(document, index, prices)
    widths = route and instance.widths_on(path, route)
    if not route or not widths or path.pinned is Pin.COLORS:
        return
    price, guard = _price(instance, prices, route), instance.guard
    least, most = max(1, widths[0]), min(widths[1], instance.W)
    if least > most:
        return
    held = width(document.coloring[index]) if own and document.coloring else 0
    size = held or (most if path.w > price else least)
    cost, earned = EXACT.multiply(price, size + guard), path.profit(size)
    is_fixed = own or path.pinned or instance.network.only_route(*path.ends)
    where = "Its route" if is_fixed else f"Its cheapest route, {instance.route_label(route)},"
    if not price:
        earns = "it earns" if own else f"with {counted(size, 'color')} it would earn"
        yield f"{where} is priced at 0, and {earns} {short_text(earned)}."
        return
    priced = f"{where} is priced at {_text(price)} per color."
    if own and least < most:
        advice = (
            "a color beyond its minimum is worth more to others",
            "the prices alone do not decide its width",
            "every further color pays",
        )[1 + _sign(path.w, price)]
        yield f"{priced} It earns {short_text(path.w)} per color, so {advice}."
        return
    advice = (
        "but it has to be carried" if path.is_required else "so the prices speak against it",
        "so the prices alone do not decide",
        "so it pays its way" if own else "so it would pay its way",
    )[1 + _sign(earned, cost)]
    yield (
        f"{priced} It {'pays' if own else 'would pay'} {_text(cost)} for"
        f" {counted(size, 'color')}{' with the guard' * bool(guard)}"
        f" and earn{'s' * bool(own)} {short_text(earned)}, {advice}."
    )
    if not own and not is_fixed and not RouteRoom(document, index, route).fits:
        yield "That route has no room for it."


def rivals_on(document: Document, index: int, route: Route) -> list[int]:
    """The others that hold colors on some fiber of the route."""
    network = document.instance.network
    fibers = set(network.fibers_on(route))
    return [
        other
        for other, runs in enumerate(document.coloring or ())
        if runs
        and other != index
        and not fibers.isdisjoint(network.fibers_on(sound_route(document, other) or ()))
    ]


def _open_to(document: Document, index: int, count: int) -> list[RouteRoom]:
    if not document.instance.lightpaths[index].pinned:
        return route_choices(document, index, count)
    route = sound_route(document, index)
    return [RouteRoom(document, index, route)] if route else []


def _cheapest_route(document: Document, index: int, prices: Prices) -> Route | None:
    network, path = document.instance.network, document.instance.lightpaths[index]
    if path.pinned or network.is_line:
        return sound_route(document, index)
    source, target = path.ends
    ways = network.cheapest(source, prices.per_edge).get(target)
    return ways[0].route() if ways else None


def _price(instance: Instance, prices: Prices, route: Route) -> Decimal:
    return exact_sum(prices.per_edge[fiber] for fiber in instance.network.fibers_on(route))


def _sign(one: Decimal, other: Decimal) -> int:
    with localcontext(EXACT):
        tie = _TIE * max(abs(one), abs(other))
        return (one - other > tie) - (other - one > tie)


def _text(price: Decimal) -> str:
    return short_text(price, 7)


def _named(instance: Instance, route: Route) -> str:
    if instance.network.is_line:
        return instance.span_label(route[0], route[-1])
    return f"{instance.route_label(route)} ({length_text(instance, route)})"

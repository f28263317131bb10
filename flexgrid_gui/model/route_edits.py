"""Changes to routes and pins. Each returns a new document."""

import re
from collections.abc import Collection, Mapping
from dataclasses import replace
from math import inf

from flexgrid_gui.model import facts
from flexgrid_gui.model.checker import route_fault
from flexgrid_gui.model.coloring import block
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath, Pin
from flexgrid_gui.model.network import Network, Route, Routing, route_back

_BETWEEN_NODES = r"[\s,;>→–—\-\[\]()]"


def sound_route(document: Document, index: int) -> Route | None:
    """The lightpath's route, unless it has none or a broken one."""
    return facts.sound_route(document.instance, index, document.routing)


def route_for(document: Document, index: int) -> Route | None:
    """Where it runs, or would if it were placed. None if no links join its ends."""
    ends = document.instance.lightpaths[index].ends
    return sound_route(document, index) or next(document.instance.network.routes(*ends), None)


def with_routes(document: Document, changed: Mapping[int, Route | None]) -> Routing | None:
    """The document's routing with these changes. A line needs none."""
    if document.instance.links is None:
        return None
    before = document.routing or (None,) * len(document.instance.lightpaths)
    routes = (changed.get(index, route) for index, route in enumerate(before))
    routing = tuple(tuple(route) if route else None for route in routes)
    return routing if any(routing) else None


def with_paths(instance: Instance, changed: Mapping[int, Lightpath]) -> Instance:
    if not changed:
        return instance
    return instance.with_lightpaths(changed.get(i, p) for i, p in enumerate(instance.lightpaths))


def reroute(document: Document, index: int, route: Route) -> Document:
    """It keeps its colors and its pin. A rate's block takes the width that the new route needs."""
    instance, coloring = document.instance, document.coloring
    path = instance.lightpaths[index]
    if not instance.directed and (route[-1], route[0]) == path.ends:
        route = route[::-1]
    if fault := route_fault(instance, path, route):
        raise InputError(f"{path.name} {fault}")
    if [*route] == [*(instance.route_of(index, document.routing) or ())]:
        return document
    widths = instance.widths_on(path, route)
    if coloring and path.gbps and widths and len(runs := coloring[index]) == 1:
        runs = block(max(0, min(runs[0][0], instance.W - widths[0])), widths[0])
        coloring = (*coloring[:index], runs, *coloring[index + 1 :])
        path = replace(path, colors=path.colors and runs)
    if path.route or path.pinned:
        instance = with_paths(instance, {index: replace(path, route=route)})
    routing = with_routes(document, {index: route})
    return replace(document, instance=instance, coloring=coloring, routing=routing)


def detour(network: Network, route: Route, avoided: int, via: tuple[int, int]) -> Route | None:
    """A short route over the link `via`, or through the node if both are one.

    It keeps what it can of the old route, and leaves the link `avoided` if it can.
    """
    count, old = network.link_count, {f % network.link_count for f in network.fibers_on(route)}
    lengths = [1 + float((network.has_km and link.km) or 0) for link in network.links]
    costs = [length / (3 if link in old else 1) for link, length in enumerate(lengths)]
    costs[avoided] = 2 * sum(lengths)

    def leg(source: int, target: int, barred: Collection[int]) -> Route:
        open_costs = [
            inf if {s, t} & {*barred} else costs[f % count]
            for f, (s, t) in enumerate(network.fibers)
        ]
        total, before = network.cheapest(source, open_costs)
        return route_back(before, target) if total.get(target, inf) < inf else ()

    found = []
    for near, far in (via, via[::-1]):
        for source, one, other, target in (
            (route[0], near, far, route[-1]),
            (route[-1], far, near, route[0]),
        ):
            first = leg(source, one, {target, other} - {one})
            second = leg(other, target, {*first} - {other}) if first else ()
            whole = (*first, *second[one == other :])
            if second and len(set(whole)) == len(whole):
                found.append(whole if source == route[0] else whole[::-1])
    return min(
        found, key=lambda new: sum(costs[f % count] for f in network.fibers_on(new)), default=None
    )


def pin(document: Document, indices: Collection[int], what: Pin | None) -> Document:
    """Pin what they hold now, or unpin with None. Without colors, only the route can be pinned."""
    instance = document.instance
    paths, routes = {}, {}
    for index in indices:
        path = instance.lightpaths[index]
        runs = document.coloring[index] if document.coloring and what is Pin.COLORS else ()
        route = routes[index] = route_for(document, index)
        if what and not route:
            raise InputError(f"No links join the ends of {path.name}, so there is nothing to pin")
        paths[index] = replace(
            path,
            pinned=what and (Pin.COLORS if runs else Pin.ROUTE),
            route=route if what and instance.links is not None else None,
            colors=runs or None,
        )
    routing = with_routes(document, routes)
    return replace(document, instance=with_paths(instance, paths), routing=routing)


def parse_route(instance: Instance, text: str) -> Route:
    """Nodes by name or by number, such as "Lyon–Paris–Lille" or "1 2 3"."""
    numbers = {name.casefold(): n for n, name in enumerate(instance.node_names, 1) if name}
    names = map(re.escape, sorted(numbers, key=len, reverse=True))
    node = re.compile(f"({'|'.join([*names, '[0-9]{1,9}'])})(?:{_BETWEEN_NODES}+|$)")
    typed, route = text.casefold().strip(), []
    while typed:
        match = node.match(typed) or node.match(typed := re.sub(f"^{_BETWEEN_NODES}+", "", typed))
        if not match:
            word = re.split(_BETWEEN_NODES, typed)[0]
            raise InputError(f"The route {quoted(text)} has {quoted(word)}, which is no node")
        route.append(numbers.get(match[1]) or int(match[1]))
        typed = typed[match.end() :]
    return tuple(route)

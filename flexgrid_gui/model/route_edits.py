"""Changes to routes and pins. Each returns a new document."""

import re
from collections import defaultdict, deque
from collections.abc import Collection, Mapping
from dataclasses import replace

from flexgrid_gui.model import facts
from flexgrid_gui.model.checker import route_fault
from flexgrid_gui.model.coloring import block
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath, Pin
from flexgrid_gui.model.network import Network, Route, Routing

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
    """A short route over the link `via`, or through the node if both are one, if there is any.

    It keeps what it can of the old route, and leaves the link `avoided` if it can.
    """
    count = network.link_count
    old = {fiber % count for fiber in network.fibers_on(route)}
    lengths = [1 + int((network.has_km and link.km) or 0) for link in network.links]
    costs = [length * (1 if link in old else 3) for link, length in enumerate(lengths)]
    costs[avoided] = sum(costs)
    # Two units flow from `via` to the ends. A node v is entered at −v, so only one can pass it.
    arcs: dict[int, dict[int, int]] = defaultdict(dict)
    for (s, t), fiber in network.fiber_of.items():
        arcs[s][-t], arcs[-t] = costs[fiber % count], {} if t in via else {t: 0}
    arcs[route[0]][0] = arcs[route[-1]][0] = 0
    if not all(_send_one_unit(arcs, start) for start in via):
        return None
    halves = [route[0]], [route[-1]]
    for half in halves:
        while half[-1] not in via:
            half.append(next(iter(arcs[-half[-1]])))
    return (*halves[0], *halves[1][::-1][via[0] == via[1] :])


def _send_one_unit(arcs: dict[int, dict[int, int]], start: int) -> bool:
    """Turn the arcs of the cheapest way to 0 around. networkx takes too long to load in a drag."""
    best, before, queue = {start: 0}, {}, deque([start])
    while queue:
        tail = queue.popleft()
        for head, cost in arcs[tail].items():
            if head not in best or best[tail] + cost < best[head]:
                best[head], before[head] = best[tail] + cost, tail
                queue.append(head)
    head = 0
    while head in before:
        arcs[head][before[head]] = -arcs[before[head]].pop(head)
        head = before[head]
    return 0 in before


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

"""Changes to the nodes and links of a network, which keep routes, pins and reserved colors right.

A line becomes a network when a link is added to it, measured or removed.
"""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import pairwise
from math import dist

from flexgrid_gui.model.document import Document
from flexgrid_gui.model.edits import remove_lightpaths
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.facts import sound_route
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.network import Link, Route
from flexgrid_gui.model.positions import circle, positions_of, squeeze, with_more
from flexgrid_gui.model.route_edits import with_paths, with_routes


@dataclass(frozen=True)
class NodeEdit:
    """The new document, and the names of the lightpaths that lose an end, a route or all in it."""

    document: Document
    shortened: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()
    unrouted: tuple[str, ...] = ()


def blank_network(W: int = 8) -> Document:
    """The least that a network can be: two nodes and a link."""
    return Document(Instance(W, nodes=2, links=[(1, 2)]), positions=((0.0, 0.0), (1.0, 0.0)))


def blank_ring(count: int = 6, W: int = 8) -> Document:
    links = [(node, node % count + 1) for node in range(1, count + 1)]
    return Document(Instance(W, nodes=count, links=links), positions=circle(count))


def node_names(instance: Instance) -> list[str]:
    return list(instance.node_names or [""] * instance.node_count)


def with_routes_named(document: Document) -> Document:
    """A route that goes without saying, or is listed backwards, may not after the next change."""
    instance, coloring = document.instance, document.coloring
    if instance.links is None:
        return document
    paths = {
        index: replace(path, route=instance.route_of(index))
        for index, path in enumerate(instance.lightpaths)
        if path.pinned or path.route
    }
    routes = {
        index: instance.route_of(index, document.routing)
        for index in range(len(instance.lightpaths))
        if (coloring and coloring[index]) or (document.routing and document.routing[index])
    }
    routing = with_routes(document, routes)
    return replace(document, instance=with_paths(instance, paths), routing=routing)


def _editable(document: Document) -> Document:
    """With links, routes and positions spelled out, so that a change moves nothing else."""
    instance = document.instance
    if instance.links is None:
        document = replace(document, instance=instance.changed(links=instance.network.links))
    else:
        document = replace(document, positions=positions_of(document))
    return with_routes_named(document)


def add_nodes(document: Document, count: int) -> Document:
    """They get the next numbers, and no link yet."""
    document = _editable(document)
    instance = document.instance.changed(nodes=node_names(document.instance) + [""] * count)
    return replace(document, instance=instance, positions=with_more(positions_of(document), count))


def add_node(document: Document, position: tuple[float, float] | None = None) -> Document:
    document = add_nodes(document, 1)
    return move_node(document, document.instance.node_count, position) if position else document


def move_node(document: Document, node: int, position: tuple[float, float]) -> Document:
    positions = positions_of(document)
    return replace(document, positions=(*positions[: node - 1], position, *positions[node:]))


def add_link(document: Document, s: int, t: int, km: object = None) -> Document:
    """Where every link has its km, one that is given none gets them from the map's scale."""
    instance = document.instance
    if s == t:
        raise InputError("A link needs two different nodes")
    if (s, t) in instance.network.fiber_of:
        raise InputError(f"There is a link {instance.span_label(s, t)} already")
    document = _editable(document)
    links = [*instance.network.links, (s, t, km_by_scale(document, s, t) if km is None else km)]
    return replace(document, instance=document.instance.changed(links=links))


def km_by_scale(document: Document, s: int, t: int) -> Decimal | None:
    network, positions = document.instance.network, positions_of(document)
    if not network.has_km:
        return None
    across = squeeze(positions)
    at = [(x * across, y) for x, y in positions]
    drawn = ((link.km or 0, dist(at[link.s - 1], at[link.t - 1])) for link in network.links)
    scales = sorted(float(km) / length for km, length in drawn if length)
    return (
        Decimal(max(1, round(scales[len(scales) // 2] * dist(at[s - 1], at[t - 1]))))
        if scales
        else None
    )


def measure_link(document: Document, link: int, km: object) -> Document:
    """`link` counts from 0. With None for `km` it has no length."""
    links: list[object] = [*document.instance.network.links]
    old = document.instance.network.links[link]
    if km is None and old.km is None:
        return document
    links[link] = (old.s, old.t, km, old.extras)
    return replace(document, instance=document.instance.changed(links=links))


def remove_link(document: Document, link: int) -> NodeEdit:
    return remove_parts(document, (), [document.instance.network.links[link]])


def remove_parts(document: Document, nodes: Collection[int], links: Collection[Link]) -> NodeEdit:
    """Lightpaths that end at these nodes go. Those that pass lose route, colors and pin."""
    document = _editable(document)
    ending = [i for i, p in enumerate(document.instance.lightpaths) if p.s in nodes or p.t in nodes]
    dropped = tuple(document.instance.lightpaths[index].name for index in ending)
    document = remove_lightpaths(document, ending)
    instance, coloring = document.instance, document.coloring
    staying = [node for node in range(1, instance.node_count + 1) if node not in nodes]
    number = {node: place for place, node in enumerate(staying, 1)}
    kept = [x for x in instance.network.links if x not in links and {x.s, x.t} <= number.keys()]
    hops = {hop for s, t, *_ in kept for hop in ((s, t), (t, s))}

    def renumbered(route: Route | None) -> Route | None:
        is_whole = route and len(route) > 1 and hops.issuperset(pairwise(route))
        return tuple(number[node] for node in route) if route and is_whole else None

    paths, routing, colors, unrouted = [], [], [], []
    for index, path in enumerate(instance.lightpaths):
        runs, before = (
            coloring[index] if coloring else (),
            sound_route(instance, index, document.routing),
        )
        route, own = renumbered(before), renumbered(path.route)
        if before and not route and (runs or path.pinned):
            unrouted.append(path.name)
        pin = {} if own else {"pinned": None, "colors": None}
        paths.append(replace(path, s=number[path.s], t=number[path.t], route=own, **pin))  # type: ignore[arg-type]
        routing.append(route if document.routing and document.routing[index] else None)
        colors.append(() if before and not route else runs)
    reserved = [
        row._replace(links=row.links and tuple(filter(None, map(renumbered, row.links))))  # type: ignore[arg-type]
        for row in instance.reserved
    ]
    names, positions = node_names(instance), document.positions
    changed = replace(
        document,
        instance=instance.changed(
            lightpaths=paths,
            nodes=[names[node - 1] for node in staying],
            links=[link._replace(s=number[link.s], t=number[link.t]) for link in kept],
            reserved=[row for row in reserved if row.links != ()],
        ),
        coloring=None if coloring is None else tuple(colors),
        routing=tuple(routing) if any(routing) else None,
        positions=positions and tuple(positions[node - 1] for node in staying),
    )
    return NodeEdit(changed, dropped=dropped, unrouted=tuple(unrouted))

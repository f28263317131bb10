"""What a file says, before it is checked as a whole, so that a flag can still complete it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from flexgrid_gui.model.coloring import Coloring
from flexgrid_gui.model.document import Document, Hues, Positions
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model, check_route_total
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.network import Extras, Route, Routing


@dataclass(frozen=True)
class Draft:
    """`optics` holds the keyword arguments of Instance. `routes` has the pinned ones too."""

    W: Any
    lightpaths: Sequence[Lightpath] = ()
    nodes: Any = None
    optics: Mapping[str, Any] = field(default_factory=dict)
    model: Model = Model.CONTIGUOUS
    coloring: Coloring | None = None
    routes: Sequence[Route | None] = ()
    positions: Positions | None = None
    title: str = ""
    notes: str = ""
    extras: Extras = ()
    hues: Hues = ()

    def document(self) -> Document:
        instance = Instance(self.W, self.lightpaths, self.nodes, **self.optics)
        if self.positions is not None and len(self.positions) != instance.node_count:
            raise InputError(
                f"positions must be a list with an [x, y] for each"
                f" of the {instance.node_count} nodes"
            )
        routing = routing_of(instance, self.routes)
        labels = self.title, self.notes, self.extras
        looks = self.positions, self.hues
        return Document(instance, self.model, self.coloring, *labels, routing, *looks)


def routing_of(instance: Instance, routes: Sequence[Route | None]) -> Routing | None:
    """The routes as a document keeps them: None if they say nothing that is not known anyway."""
    check_route_total(routes)
    if instance.links is None and any(routes):
        given, only = tuple(routes), instance.network.only_route
        routes = [
            None if [*(instance.route_of(i, given) or ())] == [*(only(*p.ends) or ())] else given[i]
            for i, p in enumerate(instance.lightpaths)
        ]
    return tuple(routes) if any(routes) else None


def with_routes_in_assignment(document: Document) -> Document:
    """A route that is not pinned moves from its lightpath to the assignment, as in a file."""
    instance, paths = document.instance, document.instance.lightpaths
    if not any(path.route and not path.pinned for path in paths):
        return document
    chosen = document.routing or (None,) * len(paths)
    routes = [route or path.route for route, path in zip(chosen, paths, strict=True)]
    instance = instance.with_lightpaths(p if p.pinned else replace(p, route=None) for p in paths)
    return replace(document, instance=instance, routing=routing_of(instance, routes))

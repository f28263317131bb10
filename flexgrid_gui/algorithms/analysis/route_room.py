"""What one route offers one lightpath, with all the others left where they are."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import pairwise

from flexgrid_gui.model.coloring import Runs, width, wraps
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.phrases import counted
from flexgrid_gui.model.placing import free_on
from flexgrid_gui.model.route_edits import sound_route


def grouped_text(number: Decimal) -> str:
    return f"{Decimal(exact_text(number)):,f}"


def length_text(instance: Instance, route: Route) -> str:
    km = instance.network.km(route)
    return counted(len(route) - 1, "link") if km is None else f"{grouped_text(km)} km"


def rate_arithmetic(instance: Instance, path: Lightpath, route: Route) -> str:
    """For example "200 Gb/s over 1,180 km: 8QAM, 6 colors"."""
    assert path.gbps
    km = instance.network.km(route)
    asked = f"{grouped_text(path.gbps)} Gb/s"
    asked += "" if km is None else f" over {grouped_text(km)} km"
    row = instance.modulation(path.gbps, km)
    if row is None:
        return f"{asked}: no modulation reaches that far"
    return f"{asked}: {row.name}, {counted(row.width(path.gbps), 'color')}"


@dataclass(frozen=True)
class RouteRoom:
    document: Document
    index: int
    route: Route

    @cached_property
    def needed(self) -> int | None:
        """The fewest colors that carry the lightpath here. None is out of reach."""
        instance = self.document.instance
        widths = instance.widths_on(instance.lightpaths[self.index], self.route)
        return widths and max(1, widths[0])

    @cached_property
    def free(self) -> Runs:
        return free_on(self.document, self.route, self.index)

    @cached_property
    def room(self) -> int:
        """The most colors that the model lets it hold here."""
        free, model = self.free, self.document.model
        if model is Model.NON_CONTIGUOUS:
            return width(free)
        pieces: list[Runs] = [(run,) for run in free]
        ends = free[:1] + free[1:][-1:]
        if model is Model.CIRCULAR and wraps(ends, self.document.instance.W):
            pieces.append(ends)
        return max(map(width, pieces), default=0)

    @property
    def fits(self) -> bool:
        return self.needed is not None and self.needed <= self.room

    def obstacle(self) -> str:
        """Why it does not fit: reach, capacity, continuity or contiguity."""
        instance, needed = self.document.instance, self.needed
        if needed is None:
            return "no modulation reaches that far"
        free, fiber = min(
            (width(free_on(self.document, hop, self.index)), instance.network.fiber_of[hop])
            for hop in pairwise(self.route)
        )
        needs, shared = f"it needs {counted(needed, 'color')}", width(self.free)
        if free < needed:
            return f"{needs}, and {instance.fiber_label(fiber)} has {_only(free)} free"
        if shared < needed:
            return f"{needs}. Each link has enough free, but they have {_only(shared)} in common"
        return f"{needs}. {shared:,} are free all along, but the longest run has {self.room:,}"


def route_choices(document: Document, index: int, count: int) -> list[RouteRoom]:
    """Its `count` shortest routes in order, and then its own if that is none of them."""
    instance, own = document.instance, sound_route(document, index)
    routes = instance.network.shortest_routes(*instance.lightpaths[index].ends, count)
    if own and tuple(own) not in map(tuple, routes):
        routes.append(own)
    return [RouteRoom(document, index, route) for route in routes]


def _only(count: int) -> str:
    return f"only {count:,}" if count else "none"

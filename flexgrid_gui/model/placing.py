"""Assigning by hand: where a lightpath would fit, and its colors after a move or a pull."""

from dataclasses import dataclass

from flexgrid_gui.model.coloring import (
    Run,
    Runs,
    arc,
    block,
    common,
    merged,
    widened,
    width,
    without,
    wraps,
)
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.facts import crossing, places
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.route_edits import route_for


def free_colors(document: Document, index: int) -> Runs:
    """The colors that this lightpath could hold on its route without moving any other."""
    route = route_for(document, index)
    return free_on(document, route, index) if route else ()


def free_on(
    document: Document, route: Route, index: int | None = None, guard: int | None = None
) -> Runs:
    """The colors that are free all along a sound route, were lightpath `index` not there."""
    instance, coloring = document.instance, document.coloring
    own, rivals = instance.network.stretches(route), []
    if coloring and not instance.features:
        rivals = crossing(instance, own[0][0] + 1, own[0][1] + 1)
    elif coloring:
        rivals = [
            other
            for other, place in enumerate(places(instance, document.routing))
            if any(start < y and x < end for start, end in place for x, y in own)
        ]
    held = (run for other in rivals if other != index and coloring for run in coloring[other])
    taken = [*widened(tuple(held), instance.guard if guard is None else guard)]
    if instance.reserved:
        taken += (r for f in instance.network.fibers_on(route) for r in instance.reserved_colors[f])
    return without(block(0, instance.W), merged(taken))


def room_for(document: Document, free: Runs, size: int) -> Runs:
    """The free runs that can take `size` colors in one piece."""
    W = document.instance.W
    joined = free[:1] + free[1:][-1:]
    if not (document.model is Model.CIRCULAR and wraps(joined, W) and width(joined) >= size):
        joined = ()
    return tuple(run for run in free if run in joined or width((run,)) >= size)


def widths_of(document: Document, index: int) -> tuple[int, int] | None:
    """The fewest and the most colors that it may hold on its route. None is out of reach."""
    instance, route = document.instance, route_for(document, index)
    return instance.widths_on(instance.lightpaths[index], route) if route else None


def least_block(document: Document, index: int) -> int:
    """The lightpath's minimum, or one color."""
    return min(max(1, (widths_of(document, index) or (1,))[0]), document.instance.W)


def fault_of(document: Document, index: int, runs: Runs, free: Runs | None = None) -> str:
    """In a few words, what would be wrong if the lightpath held these colors."""
    instance, route = document.instance, route_for(document, index)
    if runs and (runs[0][0] < 0 or runs[-1][1] >= instance.W):
        return "out of range"
    if route is None:
        return "no route"
    if without(runs, free_colors(document, index) if free is None else free):
        reserved = instance.network.fibers_on(route) if instance.reserved else ()
        if any(common(runs, instance.reserved_colors[fiber]) for fiber in reserved):
            return "reserved"
        if instance.guard and not without(runs, free_on(document, route, index, guard=0)):
            return "too close"
        return "clashes"
    if (widths := widths_of(document, index)) is None:
        return "out of reach"
    if width(runs) < widths[0] and (runs or not instance.lightpaths[index].optional):
        return f"below its minimum of {widths[0]}"
    return f"above its maximum of {widths[1]}" if width(runs) > widths[1] else ""


def first_place(document: Document, index: int) -> Runs:
    """Its least block at the lowest place that is free, else at color 0."""
    size = least_block(document, index)
    fitting = (first for first, last in free_colors(document, index) if last - first + 1 >= size)
    return block(next(fitting, 0), size)


@dataclass(frozen=True)
class Grabbed:
    """One piece of a lightpath, `size` colors from `first`, and the `rest` that stays put."""

    first: int
    size: int
    rest: Runs
    W: int
    on_ring: bool

    @classmethod
    def of(cls, document: Document, runs: Runs, piece: Run) -> "Grabbed":
        W = document.instance.W
        on_ring = document.model is Model.CIRCULAR and piece[0] >= 0 and piece[1] < W
        if on_ring and wraps(runs, W):
            return cls(runs[1][0], width(runs), (), W, on_ring)
        return cls(piece[0], width((piece,)), without(runs, (piece,)), W, on_ring)

    def moved(self, by: int) -> Runs:
        first = self.first + by
        if not self.on_ring:
            # A piece that already sticks out may stay there, but goes no further.
            first = min(max(first, min(0, self.first)), max(self.W - self.size, self.first))
        return self._at(first, self.size)

    def top_pulled(self, by: int) -> Runs:
        most = self.W if self.on_ring else max(self.size, self.W - self.first)
        return self._at(self.first, min(max(0, self.size + by), most))

    def bottom_pulled(self, by: int) -> Runs:
        end = self.first + self.size
        size = min(max(0, self.size - by), self.W if self.on_ring else max(self.size, end))
        return self._at(end - size, size)

    def _at(self, first: int, size: int) -> Runs:
        return merged(
            self.rest + (arc(first, size, self.W) if self.on_ring else block(first, size))
        )

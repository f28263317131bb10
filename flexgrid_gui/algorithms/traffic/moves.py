"""An assignment as bits, the places to which each lightpath could move, and plans of such moves.

A move gives one lightpath other colors, and perhaps another route, at a stroke. It keeps its width,
or its rate. Its new colors may overlap its own old ones, but nobody else's.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from itertools import combinations, islice
from math import comb
from typing import NamedTuple

from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.algorithms.steps.step import colors_phrase
from flexgrid_gui.algorithms.traffic.bits import (
    MOST_COLORS,
    bits_of,
    each_bit,
    run_at,
    run_starts,
    runs_of,
    with_guard,
)
from flexgrid_gui.model.checker import ProblemKind, check_document
from flexgrid_gui.model.coloring import Runs, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.phrases import counted

# The non-contiguous model has too many sets of colors to list past this.
_MOST_SETS = 300
_MOST_STATES = 100_000


class Move(NamedTuple):
    lightpath: int
    route: Route
    colors: Runs


@dataclass(frozen=True)
class Plan:
    """Moves that can be made in this order. If it makes room, the last places the request.

    `proved` says that no plan is better, or with no moves, that none helps.
    """

    moves: tuple[Move, ...]
    reason: str
    proved: bool = False

    def states(self, document: Document) -> list[Document]:
        """The document, and what each move makes of it."""
        states = [document]
        for move in self.moves:
            states.append(moved(states[-1], move))
        return states


def moved(document: Document, move: Move) -> Document:
    count = len(document.instance.lightpaths)
    coloring = list(document.coloring or [()] * count)
    routing = list(document.routing or [None] * count)
    coloring[move.lightpath], routing[move.lightpath] = move.colors, move.route
    has_routes = document.instance.links is not None
    return replace(
        document, coloring=tuple(coloring), routing=tuple(routing) if has_routes else None
    )


def is_rerouted(before: Document, move: Move) -> bool:
    was_placed = bool(before.coloring and before.coloring[move.lightpath])
    route = before.instance.route_of(move.lightpath, before.routing)
    return was_placed and [*(route or ())] != [*move.route]


def move_sentence(before: Document, move: Move) -> str:
    instance, index = before.instance, move.lightpath
    name, had = instance.lightpaths[index].name, before.coloring[index] if before.coloring else ()
    names_route = instance.links and (not had or is_rerouted(before, move))
    along = f" along {instance.route_label(move.route)}" if names_route else ""
    if not had:
        return f"{name} takes {colors_phrase(move.colors)}{along}."
    return f"{name} moves from {colors_phrase(had)} to {colors_phrase(move.colors)}{along}."


def standing_fault(document: Document) -> str | None:
    """The first rule that is broken by a lightpath which holds colors."""
    problems = check_document(document).problems
    faults = (p for p in problems if p.colors or p.kind is not ProblemKind.BELOW_MINIMUM)
    return next((problem.message for problem in faults), None)


def moves_fault(before: Document, after: Document, most: int) -> str | None:
    """Why a valid assignment is not within so many moves of another, each lightpath moving once."""
    index_of = before.instance.index_of
    old, new = ((each.colors or {}, each.routes) for each in (before, after))
    waiting = [
        Move(index, new[1].get(name, ()), new[0].get(name, ()))
        for name, index in index_of.items()
        if old[0].get(name) and (old[0][name], old[1][name]) != (new[0][name], new[1].get(name))
    ]
    if len(waiting) > most:
        names = before.instance.names(move.lightpath for move in waiting)
        return f"It is valid, but moves {names}. The task allows {counted(most, 'move')}."
    while waiting:
        ready = (move for move in waiting if not standing_fault(moved(before, move)))
        if (move := next(ready, None)) is None:
            names = before.instance.names(move.lightpath for move in waiting)
            return f"It is valid, but {names} wait for each other's colors, so none can go first."
        before = moved(before, move)
        waiting.remove(move)
    return None


class Track(NamedTuple):
    """A route for one lightpath: its fibers, also as bits, what is not reserved, and the width."""

    route: Route
    fibers: tuple[int, ...]
    fiber_bits: int
    usable: int
    size: int


class Place(NamedTuple):
    """`near` is the colors with their guards."""

    track: Track
    bits: int
    near: int

    def meets(self, other: Place) -> bool:
        return bool(self.track.fiber_bits & other.track.fiber_bits and self.near & other.bits)


# Where each lightpath is. None holds nothing.
Places = Sequence[Place | None]
Shift = tuple[int, Place]


def move_of(shift: Shift) -> Move:
    index, place = shift
    return Move(index, place.track.route, runs_of(place.bits))


class Arrangement:
    """Each lightpath may use its own route and the `routes` shortest.

    `all_routes` and `all_sets` stay true for as long as no place has been left out.
    """

    def __init__(self, document: Document, routes: int) -> None:
        self.document, self.instance, self.routes = document, document.instance, routes
        self.W, self.guard = self.instance.W, self.instance.guard
        self.wheel = self.W if document.model is Model.CIRCULAR else 0
        self.in_pieces = document.model is Model.NON_CONTIGUOUS
        if self.W > MOST_COLORS:
            raise InputError(f"W is {self.W:,}, but defragmenting needs at most {MOST_COLORS:,}")
        if fault := standing_fault(document):
            raise InputError(f"Every state on the way must be valid, and this one is not: {fault}")
        self.usable = [(1 << self.W) - 1 & ~bits_of(runs) for runs in self.instance.reserved_colors]
        self.all_routes = self.all_sets = True
        self._tracks: dict[int, list[Track]] = {}
        self.start: list[Place | None] = [None] * len(self.instance.lightpaths)
        self.movable: list[int] = []
        for index, runs in enumerate(document.coloring or ()):
            if runs and (route := self.instance.route_of(index, document.routing)):
                self.start[index] = self.place(self._track(route, width(runs)), bits_of(runs))
                if self.instance.lightpaths[index].pinned is not Pin.COLORS:
                    self.movable.append(index)

    def place(self, track: Track, bits: int) -> Place:
        return Place(track, bits, with_guard(bits, self.guard))

    def tracks(self, index: int) -> list[Track]:
        """Its own comes first. One that holds nothing asks for its minimum."""
        if index not in self._tracks:
            instance, path, own = self.instance, self.instance.lightpaths[index], self.start[index]
            routes = list(islice(instance.network.routes(*path.ends), self.routes + 1))
            if path.pinned:
                routes = [route for route in [instance.route_of(index)] if route]
            elif len(routes) > self.routes and not instance.network.only_route(*path.ends):
                self.all_routes, routes = False, routes[:-1]
            found = self._tracks[index] = [own.track] if own else []
            for route in routes:
                widths = instance.widths_on(path, route)
                if widths and not (own and [*route] == [*own.track.route]):
                    size = own.track.size if own and not path.gbps else max(1, widths[0])
                    found += [self._track(route, size)] * (size <= min(self.W, widths[1]))
        return self._tracks[index]

    def _track(self, route: Route, size: int) -> Track:
        fibers, usable = tuple(self.instance.network.fibers_on(route)), -1
        for fiber in fibers:
            usable &= self.usable[fiber]
        return Track(route, fibers, sum(1 << fiber for fiber in fibers), usable, size)

    def held(self, places: Places) -> list[int]:
        """The colors in use on each fiber."""
        held = [0] * len(self.usable)
        for place in filter(None, places):
            for fiber in place.track.fibers:
                held[fiber] |= place.bits
        return held

    def free(self, held: list[int], track: Track, own: Place | None) -> int:
        """The colors free along the track, were the lightpath at `own` not there."""
        taken = 0
        for fiber in track.fibers:
            is_own = own and own.track.fiber_bits >> fiber & 1
            taken |= held[fiber] ^ (own.bits if own and is_own else 0)
        return track.usable & ~with_guard(taken, self.guard)

    def color_sets(self, free: int, size: int, order: Sequence[int] = ()) -> list[int]:
        """What the model allows among the free colors. Of too many, neighbors in `order`."""
        if not self.in_pieces:
            starts = run_starts(free, size, self.wheel)
            return list(dict.fromkeys(run_at(first, size, self.W) for first in each_bit(starts)))
        colors = [1 << color for color in order or range(self.W) if free >> color & 1]
        if comb(len(colors), size) <= _MOST_SETS:
            return [sum(chosen) for chosen in combinations(colors, size)]
        self.all_sets = False
        return [sum(colors[i : i + size]) for i in range(len(colors) - size + 1)]

    def checked_move(self, before: Document, shift: Shift) -> Document:
        """The state after it, once the checker has passed that."""
        state = moved(before, move_of(shift))
        if fault := standing_fault(state):
            raise RuntimeError(f"The checker rejected a move: {fault}")
        return state

    def plan(self, shifts: Sequence[Shift], reason: str, proved: bool) -> Plan:
        reduce(self.checked_move, shifts, self.document)
        return Plan(tuple(map(move_of, shifts)), reason, proved)


class Reachable:
    """Every state that moves can reach, the nearest first, each with the moves that lead there."""

    def __init__(self, arrangement: Arrangement, expired: Expired) -> None:
        self._arrangement, self._expired = arrangement, expired
        self.is_exhausted = False

    def __iter__(self) -> Iterator[tuple[list[int], tuple[Shift, ...]]]:
        """A state is given as the colors in use on each fiber."""
        arrangement = self._arrangement
        # A state is known by those that are not where they began.
        seen: set[frozenset[tuple[int, int, int]]] = {frozenset()}
        queue: deque[tuple[Shift, ...]] = deque([()])
        while queue:
            shifts, places = queue.popleft(), arrangement.start.copy()
            for index, place in shifts:
                places[index] = place
            held = arrangement.held(places)
            yield held, shifts
            for index in arrangement.movable:
                if self._expired() or len(seen) > _MOST_STATES:
                    return
                others = {i: p for i, p in dict(shifts).items() if i != index}
                for track in arrangement.tracks(index):
                    free = arrangement.free(held, track, places[index])
                    for bits in arrangement.color_sets(free, track.size):
                        place = arrangement.place(track, bits)
                        key = frozenset(
                            (i, p.track.fiber_bits, p.bits)
                            for i, p in (*others.items(), (index, place))
                            if p != arrangement.start[i]
                        )
                        if key not in seen:
                            seen.add(key)
                            queue.append((*shifts, (index, place)))
        self.is_exhausted = True

"""The fewest moves that make room for a lightpath which holds nothing.

Whoever is in the way of its place must move, and before that whoever is in the way of their new
places. Such chains are searched with one more move allowed each time. They move nobody twice, so a
small instance is then searched state by state, which also finds a swap by way of a third place.
"""

from collections.abc import Iterator
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from flexgrid_gui.algorithms.best import best_unexplained
from flexgrid_gui.algorithms.interrupting import Expired, OutOfTimeError
from flexgrid_gui.algorithms.job import Job, Status
from flexgrid_gui.algorithms.network_search.obstacles import too_large
from flexgrid_gui.algorithms.traffic.bits import each_bit
from flexgrid_gui.algorithms.traffic.moves import Arrangement, Place, Plan, Reachable, Shift, Track
from flexgrid_gui.model.coloring import width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.phrases import counted

# A plan that moves somebody twice has at least this many moves.
_SHORTEST_DETOUR = 3
_LONGEST_CHAIN = 40

# A place, and as bits the lightpaths that are now in its way.
Option = tuple[Place, int]


def make_room(job: Job, document: Document, request: int) -> Plan:
    """`job` gives the time, Stop and k."""
    arrangement, path = Arrangement(document, job.settings.routes), job.instance.lightpaths[request]
    if arrangement.start[request]:
        raise InputError(f"{path.name} holds colors already")
    if not (path.b or path.gbps):
        raise InputError(f"{path.name} may hold no color: its maximum is 0")
    chains = _Chains(arrangement, request)
    shifts, at_least = chains.shortest(job)
    if shifts is None and (
        obstacle := _obstacle(job.within(job.remaining() / 2), document, request)
    ):
        return Plan((), f"No rearrangement can help, on any routes. {obstacle}", proved=True)
    if shifts is None or len(shifts) - 1 > at_least:
        states = Reachable(arrangement, job.within(job.settings.time_limit / 5).expired)
        for held, way in states:
            if shifts is not None and len(way) >= len(shifts) - 1:
                at_least = len(way)
                break
            if place := next(_open_places(arrangement, held, request), None):
                shifts, at_least = [*way, (request, place)], len(way)
                break
        if states.is_exhausted and arrangement.all_sets and arrangement.all_routes:
            reason = f"No rearrangement can help: no order of moves leaves room for {path.name}."
            return Plan((), reason, proved=True)
    if shifts is None:
        found = f"No moves were found that make room for {path.name}"
        return Plan((), f"{found}. That is no proof that there are none.")
    count = len(shifts) - 1
    if not count:
        return arrangement.plan(shifts, f"{path.name} fits without any move.", True)
    reason = f"{counted(count, 'move')} make{'s' * (count == 1)} room for {path.name}."
    is_fewest = count <= at_least and arrangement.all_sets
    if not is_fewest:
        reason += " Fewer may do."
    elif arrangement.all_routes:
        reason += " No fewer can."
    else:
        reason += (
            f" No fewer can on each lightpath's {counted(arrangement.routes, 'shortest route')}."
        )
    return arrangement.plan(shifts, reason, is_fewest and arrangement.all_routes)


def _open_places(arrangement: Arrangement, held: list[int], request: int) -> Iterator[Place]:
    for track in arrangement.tracks(request):
        for bits in arrangement.color_sets(arrangement.free(held, track, None), track.size):
            yield arrangement.place(track, bits)


def _obstacle(job: Job, document: Document, request: int) -> str | None:
    """The solver's proof that those who hold colors and the request cannot all be carried."""
    paths = []
    for index, path in enumerate(document.instance.lightpaths):
        held = width(document.coloring[index]) if document.coloring else 0
        if held or index == request:
            size = 0 if path.gbps else held or max(1, path.a)
            paths.append(replace(path, a=size, b=size, w=path.w * 0, optional=False))
    instance = document.instance.with_lightpaths(paths)
    question = replace(job, instance=instance, start=None, start_routing=None)
    try:
        answer = None if too_large(question) else best_unexplained(question)
    except OutOfTimeError:
        return None
    return answer.reason if answer and answer.status is Status.INFEASIBLE else None


class _Chains:
    """Plans in which nobody moves twice."""

    def __init__(self, arrangement: Arrangement, request: int) -> None:
        self._arrangement, self._request = arrangement, request
        self._options: dict[int, list[Option]] = {}
        self._on_fiber: list[list[int]] = [[] for _ in arrangement.usable]
        for index, place in enumerate(arrangement.start):
            for fiber in place.track.fibers if place else ():
                self._on_fiber[fiber].append(index)
        self._was_cut_short = False

    def shortest(self, job: Job) -> tuple[list[Shift] | None, int]:
        """The moves and then the request's place, and how many moves any plan needs."""
        options = self._options_of(self._request)
        at_least = options[0][1].bit_count() if options else 0
        whole = job.within(job.remaining() / 2)
        for most in range(at_least, _LONGEST_CHAIN if options else 0):
            self._was_cut_short = False
            try:
                found = self._extend({}, 0, most, whole.within(whole.remaining() / 3).expired)
            except OutOfTimeError:
                continue
            if found:
                return found, at_least
            if most == at_least < _SHORTEST_DETOUR:
                at_least += 1
            if not self._was_cut_short:
                break
        return None, at_least

    def _extend(
        self, chosen: dict[int, Option], movers: int, most: int, expired: Expired
    ) -> list[Shift] | None:
        """`movers` must all move, and those in `chosen` have their new places."""
        if expired():
            raise OutOfTimeError
        waits_for = {index: [*each_bit(in_way)] for index, (_, in_way) in chosen.items()}
        try:
            order = list(TopologicalSorter(waits_for).static_order())
        except CycleError:
            return None
        waiting = [i for i in each_bit(movers | 1 << self._request) if i not in chosen]
        if not waiting:
            return [(index, chosen[index][0]) for index in order]
        # The one with the fewest places fails soonest.
        choices = ((index, self._still_open(index, chosen, movers, most)) for index in waiting)
        index, options = min(choices, key=lambda choice: len(choice[1]))
        for option in options:
            if found := self._extend(chosen | {index: option}, movers | option[1], most, expired):
                return found
        return None

    def _still_open(
        self, index: int, chosen: dict[int, Option], movers: int, most: int
    ) -> list[Option]:
        found = []
        for option in self._options_of(index):
            if (movers | option[1]).bit_count() > most:
                self._was_cut_short = True
            elif not any(option[0].meets(place) for place, _ in chosen.values()):
                found.append(option)
        return found

    def _options_of(self, index: int) -> list[Option]:
        """Those with the fewest in the way come first, and of those, its own route."""
        if index not in self._options:
            tracks = self._arrangement.tracks(index)
            options = (option for track in tracks for option in self._along(track, index))
            self._options[index] = sorted(options, key=lambda option: option[1].bit_count())
        return self._options[index]

    def _along(self, track: Track, index: int) -> Iterator[Option]:
        arrangement, free = self._arrangement, track.usable
        owners = [0] * arrangement.W
        for other in {other for fiber in track.fibers for other in self._on_fiber[fiber]} - {index}:
            near = place.near & track.usable if (place := arrangement.start[other]) else 0
            if arrangement.instance.lightpaths[other].pinned is Pin.COLORS:
                free &= ~near
            for color in each_bit(near):
                owners[color] |= 1 << other
        order = sorted(range(arrangement.W), key=lambda c: (owners[c].bit_count(), owners[c]))
        for bits in arrangement.color_sets(free, track.size, order):
            in_way = 0
            for color in each_bit(bits):
                in_way |= owners[color]
            yield arrangement.place(track, bits), in_way

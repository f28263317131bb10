"""Requests arrive, take the first of their k routes that has room, and leave again.

A fiber's colors are the bits of one number. On the fixed grid a bit is a channel, a request's
guard lies inside its channels, and those are neighbors in every model.
"""

from __future__ import annotations

from collections import Counter
from copy import copy, deepcopy
from dataclasses import replace
from decimal import Decimal
from enum import StrEnum
from heapq import heappop, heappush
from itertools import islice
from typing import NamedTuple

from flexgrid_gui.algorithms.traffic.arrivals import BATCH, Arrival, Traffic, arrivals
from flexgrid_gui.algorithms.traffic.bit_fits import Fit
from flexgrid_gui.algorithms.traffic.bits import (
    MOST_COLORS,
    bits_of,
    doublings,
    lowest,
    runs_of,
    with_guard,
)
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.coloring import Runs, block, merged, widened
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.phrases import counted

# What is remembered of routes and widths is dropped past this, so memory stays bounded.
_MOST_REMEMBERED = 200_000


class Cause(StrEnum):
    """Why a route has no room, the mildest first."""

    CONTIGUITY = "contiguity"
    CONTINUITY = "continuity"
    CAPACITY = "capacity"
    REACH = "reach"


class Candidate(NamedTuple):
    """A route, the bits that pins and reserved colors leave on it, and the bits for each size."""

    fibers: list[int]
    usable: int
    needs: dict[int, int]
    route: Route


# When it leaves, its number, its bits, its route and its size.
Connection = tuple[float, int, int, Candidate, int]


class Refusal(NamedTuple):
    """A blocked request on its mildest route, where it `needs` so many bits among the `free`.

    `fullest` is the fiber with the fewest free, and `fewest` their number.
    """

    number: int
    size: int
    cause: Cause
    route: Route
    needs: int
    free: int
    fullest: int
    fewest: int


class Simulation:
    """`run` may be called for any number of requests at a time, with the same outcome."""

    def __init__(self, document: Document, traffic: Traffic) -> None:
        self.traffic, self.erlangs = traffic, traffic.erlangs
        self.standing = pinned_part(document)
        self.instance = instance = self.standing.instance
        _check_network(instance, traffic)
        self.is_fixed = traffic.algorithm == "fixed-grid"
        self.channel = traffic.channel_width if self.is_fixed else 1
        self.model = Model.CONTIGUOUS if self.is_fixed else document.model
        self.guard = 0 if self.is_fixed else instance.guard
        self.W = (instance.W + instance.guard - self.guard) // self.channel
        if not 1 <= self.W <= 2 * MOST_COLORS:
            raise InputError(
                f"The channel width is {self.channel}, but it must be from 1 to W = {instance.W},"
                " and leave room for the guard"
            )
        self.usable = self._usable_bits()
        self._fit = Fit(traffic.algorithm, self.model, self.W, traffic.seed)
        self._candidates: dict[tuple[int, int], list[Candidate]] = {}
        self._needs: dict[tuple[bool, ...], dict[int, int]] = {}
        self._remembered = 0
        self._batch: list[Arrival] = []
        self.held = [0] * instance.network.fiber_count
        self.connections: list[Connection] = []
        self.now = 0.0
        self.arrived = self.asked = self.refused = 0
        self.causes: Counter[Cause] = Counter()
        self.refusal: Refusal | None = None
        if not self.fits_somewhere(traffic.sizes[0]):
            raise InputError(self.why_nowhere(traffic.sizes[0]))

    def run(self, count: int, until_blocked: bool = False) -> None:
        """Let so many more requests arrive."""
        end, blocked = self.arrived + count, self.causes.total()
        while self.arrived < end and not (until_blocked and self.causes.total() > blocked):
            batch, place = divmod(self.arrived, BATCH)
            if place == 0:
                self._batch = arrivals(self.traffic, self.instance.node_count, batch)
            self._serve(self._batch[place : place + end - self.arrived], until_blocked)

    def _serve(self, requests: list[Arrival], until_blocked: bool) -> None:
        held, connections, known = self.held, self.connections, self._candidates
        now, number, asked, pace = self.now, self.arrived, self.asked, 1 / self.erlangs
        take, guard_shifts = self._fit.take, doublings(min(self.guard, self.W) + 1)
        # The usual case is spelled out below, which saves a third of the time.
        is_usual = self.model is Model.CONTIGUOUS and self.traffic.algorithm == "first-fit"
        for gap, holding, ends, size in requests:
            now += gap * pace
            number += 1
            asked += size
            while connections and connections[0][0] <= now:
                _, _, bits, candidate, _ = heappop(connections)
                for fiber in candidate[0]:
                    held[fiber] ^= bits
            for candidate in known.get(ends) or self._find_candidates(ends):
                fibers, usable, needs, route = candidate
                if not (need := needs.get(size) or self._need(needs, size, route)):
                    continue
                taken = 0
                for fiber in fibers:
                    taken |= held[fiber]
                for shift in guard_shifts:
                    taken |= taken << shift | taken >> shift
                free = usable & ~taken
                if is_usual:
                    for shift in doublings(need):
                        free &= free >> shift
                    first = free & -free
                    bits = (first << need) - first
                else:
                    bits = take(free, need)
                if bits:
                    for fiber in fibers:
                        held[fiber] |= bits
                    heappush(connections, (now + holding, number, bits, candidate, size))
                    break
            else:
                self.refusal = self._refusal(number, size, ends)
                self.causes[self.refusal.cause] += 1
                self.refused += size
                if until_blocked:
                    break
        self.now, self.arrived, self.asked = now, number, asked

    def _refusal(self, number: int, size: int, ends: tuple[int, int]) -> Refusal:
        """The mildest cause among its routes, on the first route that has it."""
        found: dict[Cause, Refusal] = {}
        held, usable, guard = self.held, self.usable, self.guard
        for fibers, free, needs, route in self._candidates[ends]:
            fewest, fullest = self.W + 1, 0
            for fiber in fibers:
                own = usable[fiber] & ~with_guard(held[fiber], guard)
                free &= own
                if own.bit_count() < fewest:
                    fewest, fullest = own.bit_count(), fiber
            if not (need := self._need(needs, size, route)):
                cause = Cause.REACH
            elif free.bit_count() >= need:
                return Refusal(number, size, Cause.CONTIGUITY, route, need, free, fullest, fewest)
            else:
                cause = Cause.CONTINUITY if fewest >= need else Cause.CAPACITY
            if cause not in found:
                found[cause] = Refusal(number, size, cause, route, need, free, fullest, fewest)
        return found.get(Cause.CONTINUITY) or found.get(Cause.CAPACITY) or found[Cause.REACH]

    def fork(self) -> Simulation:
        """One that goes on from here by itself."""
        twin = copy(self)
        twin.held, twin.connections = self.held.copy(), self.connections.copy()
        twin.causes, twin._fit = self.causes.copy(), deepcopy(self._fit)
        return twin

    def width(self, size: int, route: Route) -> int | None:
        """The colors that a request holds on a route. None is out of reach."""
        if not self.traffic.in_gbps:
            return size
        return self.instance.rate_width(Decimal(size), self.instance.network.km(route))

    def colors(self, connection: Connection) -> Runs:
        """What it uses, which on the fixed grid may be less than it keeps from the others."""
        _, _, bits, candidate, size = connection
        if self.is_fixed:
            return block(lowest(bits) * self.channel, self.width(size, candidate.route) or 0)
        return runs_of(bits)

    def fits_somewhere(self, size: int) -> bool:
        """Whether a request would be carried over some link, with no other traffic."""
        fit = Fit("first-fit", self.model, self.W, 0)
        return any(
            (need := self._need({}, size, hop)) and fit.take(usable, need)
            for hop, usable in zip(self.instance.network.fibers, self.usable, strict=True)
        )

    def why_nowhere(self, size: int) -> str:
        instance = self.instance
        asked = f"{size:,} Gb/s" if self.traffic.in_gbps else counted(size, "color")
        start = f"A request for {asked} fits nowhere, even with no other traffic"
        widths = [width for hop in instance.network.fibers if (width := self.width(size, hop))]
        if not widths:
            return f"{start}: every link is longer than the modulations reach"
        needs = f"it needs at least {counted(min(widths), 'color')}"
        if min(widths) > instance.W:
            return f"{start}: {needs}, and W is {instance.W}"
        grid = f" in whole channels of {self.channel}" if self.is_fixed else ""
        return f"{start}: {needs}, and no link has room for that{grid}"

    def _need(self, needs: dict[int, int], size: int, route: Route) -> int:
        """0 is out of reach, and W + 1 stands for all that is too wide."""
        if size not in needs:
            if len(needs) > _MOST_REMEMBERED:
                needs.clear()
            width, inner_guard = self.width(size, route), self.instance.guard - self.guard
            needs[size] = min(-(-(width + inner_guard) // self.channel), self.W + 1) if width else 0
        return needs[size]

    def _find_candidates(self, ends: tuple[int, int]) -> list[Candidate]:
        instance, network, traffic = self.instance, self.instance.network, self.traffic
        if self._remembered > _MOST_REMEMBERED:
            self._candidates.clear()
            self._remembered = 0
        lengths = network.hops_first if traffic.route_order == "hops" else None
        found = self._candidates[ends] = []
        for route in islice(network.routes(*ends, lengths), traffic.routes):
            fibers, usable, km = network.fibers_on(route), -1, network.km(route)
            for fiber in fibers:
                usable &= self.usable[fiber]
            # Routes that the same modulations reach share their table of widths.
            reach = tuple(row.reaches(km) for row in instance.modulations)
            found.append(Candidate(fibers, usable, self._needs.setdefault(reach, {}), route))
            self._remembered += len(fibers)
        return found

    def _usable_bits(self) -> list[int]:
        instance, standing, c = self.instance, self.standing, self.channel
        closed = [list(runs) for runs in instance.reserved_colors]
        for index, runs in enumerate(standing.coloring or ()):
            route = instance.route_of(index, standing.routing) or ()
            for fiber in instance.network.fibers_on(route):
                # Channels bring their own guard at the top.
                near = tuple((first, last + instance.guard - self.guard) for first, last in runs)
                closed[fiber] += widened(near, self.guard)
        return [
            (1 << self.W) - 1
            & ~bits_of(merged((max(0, x) // c, min(y // c, self.W)) for x, y in runs))
            for runs in closed
        ]


def pinned_part(document: Document) -> Document:
    """The document with only its pinned lightpaths that hold colors, which stay throughout."""
    instance = document.instance
    coloring = document.coloring or ((),) * len(instance.lightpaths)
    kept = [i for i, p in enumerate(instance.lightpaths) if p.pinned and (p.colors or coloring[i])]
    part = replace(
        document,
        instance=instance.with_lightpaths(instance.lightpaths[i] for i in kept),
        coloring=tuple(instance.lightpaths[i].colors or coloring[i] for i in kept),
        routing=None if instance.links is None else tuple(map(instance.route_of, kept)),
    )
    if problems := check_document(part).problems:
        raise InputError(f"The pinned lightpaths stay, but break a rule: {problems[0].message}")
    return part


def _check_network(instance: Instance, traffic: Traffic) -> None:
    network = instance.network
    if instance.W > MOST_COLORS:
        raise InputError(f"W is {instance.W:,}, but traffic needs at most {MOST_COLORS:,} colors")
    if not network.is_line:
        reached = network.cheapest(1, [1] * network.fiber_count)
        if apart := next((n for n in range(1, instance.node_count + 1) if n not in reached), 0):
            raise InputError(
                f"The network is in separate parts: no route leads from {instance.node_label(1)}"
                f" to {instance.node_label(apart)}. Requests arise between all nodes, so link them"
            )
    if traffic.in_gbps and not network.has_km and any(row.km for row in instance.modulations):
        raise InputError(
            "The modulations have a reach, so requests in Gb/s need the km of every link. Ask for"
            " colors, or use one modulation for any length, as --gbps-per-color does"
        )

"""Requests arrive, take the first of their k routes that has room, and leave again.

A fiber's vacant colors are the bits of one number. Each run is kept with a guard on top of it, in a
spectrum that is one guard taller. On the fixed grid a bit is a channel, a request's guard lies
inside its channels, and those are neighbors in every model.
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

from flexgrid_gui.algorithms.traffic.arrivals import BATCH, Arrivals, Traffic, arrivals, ends_of
from flexgrid_gui.algorithms.traffic.bit_fits import Fit
from flexgrid_gui.algorithms.traffic.bits import (
    MOST_COLORS,
    bits_of,
    doublings,
    lowest,
    run_starts,
    runs_of,
)
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.coloring import Runs, block, merged, widened
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.limits import MAX_LINKS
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


# For a size: the bits that it needs, of which 0 is out of reach and W + 1 is too many. Then the
# shifts that find a run of them with their guard, and such a run.
Need = tuple[int, tuple[int, ...], int]
# A route's fibers, the bits that pins and reserved colors leave on it, the need for each size, its
# nodes, and its fibers again as the first and the others. Plain tuples unpack the quickest.
Candidate = tuple[list[int], int, dict[int, Need], Route, int, list[int]]


class Connection(NamedTuple):
    """A request that holds `bits`. With their guards on top, they are `kept`."""

    leaves: float
    number: int
    bits: int
    kept: int
    candidate: Candidate
    size: int

    @property
    def fibers(self) -> list[int]:
        return self.candidate[0]

    @property
    def route(self) -> Route:
        return self.candidate[3]


class Refusal(NamedTuple):
    """A blocked request on its mildest route, where it `needs` so many bits among the `free`.

    Unless those are enough, `fullest` is the fiber with the fewest free, and `fewest` their number.
    """

    number: int
    size: int
    cause: Cause
    route: Route
    needs: int
    free: int
    fullest: int = 0
    fewest: int = 0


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
        if not self.W:
            raise InputError(
                f"The channel width is {self.channel}, but it must be from 1 to W = {instance.W}"
            )
        self.usable = self._usable_bits()
        self._fit = Fit(traffic.algorithm, self.model, self.W, traffic.seed)
        self._candidates: dict[int, list[Candidate]] = {}
        self._needs: dict[tuple[bool, ...], dict[int, Need]] = {}
        self._remembered = 0
        self._batch = Arrivals([], [], [], [])
        self._is_plain = (
            traffic.algorithm in ("first-fit", "fixed-grid")
            and self.model is Model.CONTIGUOUS
            and not (instance.reserved or instance.lightpaths)
        )
        self.vacant = [(1 << self.W + self.guard) - 1] * instance.network.fiber_count
        # A heap, with the fields of a Connection.
        self.connections: list[tuple[float, int, int, int, Candidate, int]] = []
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
            part = slice(place, place + end - self.arrived)
            self._serve(Arrivals._make(column[part] for column in self._batch), until_blocked)

    def _serve(self, requests: Arrivals, until_blocked: bool) -> None:
        vacant, connections, known = self.vacant, self.connections, self._candidates
        now, number, asked, pace = self.now, self.arrived, self.asked, 1 / self.erlangs
        take, guard, guard_shifts = self._fit.take, self.guard, doublings(self.guard + 1)
        # First fit with nothing to avoid is spelled out below, which nearly halves its time.
        is_plain = self._is_plain
        for gap, holding, pair, size in zip(*requests, strict=True):
            now += gap * pace
            number += 1
            asked += size
            while connections and connections[0][0] <= now:
                _, _, _, kept, candidate, _ = heappop(connections)
                for fiber in candidate[0]:
                    vacant[fiber] |= kept
            for candidate in known.get(pair) or self._find_candidates(pair):
                fibers, usable, needs, route, first_fiber, other_fibers = candidate
                need, shifts, run = needs.get(size) or self._need(needs, size, route)
                free = vacant[first_fiber]
                for fiber in other_fibers:
                    free &= vacant[fiber]
                if is_plain:
                    for shift in shifts:
                        free &= free >> shift
                    if not (free and need):
                        continue
                    kept = run << (free ^ (free - 1)).bit_length() - 1
                    bits = kept & kept >> guard
                else:
                    for shift in guard_shifts:
                        free &= free >> shift
                    bits = kept = need and take(free & usable, need)
                    if not bits:
                        continue
                    for shift in guard_shifts:
                        kept |= kept << shift
                for fiber in fibers:
                    vacant[fiber] ^= kept
                heappush(connections, (now + holding, number, bits, kept, candidate, size))
                break
            else:
                self.refusal = self._refusal(number, size, pair)
                self.causes[self.refusal.cause] += 1
                self.refused += size
                if until_blocked:
                    break
        self.now, self.arrived, self.asked = now, number, asked

    def free_bits(self, fiber: int, vacant: int) -> int:
        """What one more request could hold on a fiber."""
        return run_starts(vacant, self.guard + 1) & self.usable[fiber]

    def _refusal(self, number: int, size: int, pair: int) -> Refusal:
        """The mildest cause among its routes, on the first route that has it."""
        vacant, tried = self.vacant, []
        for fibers, usable, needs, route, _, _ in self._candidates[pair]:
            if need := self._need(needs, size, route)[0]:
                free = vacant[fibers[0]]
                for fiber in fibers:
                    free &= vacant[fiber]
                free = run_starts(free, self.guard + 1) & usable
                if free.bit_count() >= need:
                    return Refusal(number, size, Cause.CONTIGUITY, route, need, free)
                tried.append((fibers, route, need, free))
        first = None
        for fibers, route, need, free in tried:
            fewest, fullest = min([(self.free_bits(f, vacant[f]).bit_count(), f) for f in fibers])
            if fewest >= need:
                return Refusal(number, size, Cause.CONTINUITY, route, need, free, fullest, fewest)
            first = first or Refusal(
                number, size, Cause.CAPACITY, route, need, free, fullest, fewest
            )
        return first or Refusal(number, size, Cause.REACH, self._candidates[pair][0][3], 0, 0)

    def fork(self) -> Simulation:
        """One that goes on from here by itself."""
        twin = copy(self)
        twin.vacant, twin.connections = self.vacant.copy(), self.connections.copy()
        twin.causes, twin._fit = self.causes.copy(), deepcopy(self._fit)
        return twin

    def width(self, size: int, route: Route) -> int | None:
        """The colors that a request holds on a route. None is out of reach."""
        if not self.traffic.in_gbps:
            return size
        return self.instance.rate_width(Decimal(size), self.instance.network.km(route))

    def colors(self, connection: Connection) -> Runs:
        """What it uses, which on the fixed grid may be less than it keeps from the others."""
        if self.is_fixed:
            size = self.width(connection.size, connection.route)
            return block(lowest(connection.bits) * self.channel, size or 0)
        return runs_of(connection.bits)

    def fits_somewhere(self, size: int) -> bool:
        """Whether a request would be carried over some link, with no other traffic."""
        fit = Fit("first-fit", self.model, self.W, 0)
        return any(
            (need := self._need({}, size, hop)[0]) and fit.take(usable, need)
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

    def _need(self, needs: dict[int, Need], size: int, route: Route) -> Need:
        if size not in needs:
            if len(needs) > _MOST_REMEMBERED:
                needs.clear()
            width, inner_guard = self.width(size, route), self.instance.guard - self.guard
            need = min(-(-(width + inner_guard) // self.channel), self.W + 1) if width else 0
            needs[size] = need, doublings(need + self.guard), (1 << need + self.guard) - 1
        return needs[size]

    def _find_candidates(self, pair: int) -> list[Candidate]:
        instance, network, traffic = self.instance, self.instance.network, self.traffic
        if self._remembered > _MOST_REMEMBERED:
            self._candidates.clear()
            self._remembered = 0
        lengths = network.hops_first if traffic.route_order == "hops" else None
        ends = ends_of(pair, instance.node_count)
        found = self._candidates[pair] = []
        for route in islice(network.routes(*ends, lengths), traffic.routes):
            fibers, usable, km = network.fibers_on(route), -1, network.km(route)
            for fiber in fibers:
                usable &= self.usable[fiber]
            # Routes that the same modulations reach share their table of widths.
            reach = tuple(row.reaches(km) for row in instance.modulations)
            needs = self._needs.setdefault(reach, {})
            found.append((fibers, usable, needs, route, fibers[0], fibers[1:]))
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
    if instance.W + instance.guard > MOST_COLORS:
        raise InputError(
            f"W and the guard come to {instance.W + instance.guard:,} colors, but traffic is"
            f" simulated on at most {MOST_COLORS:,}"
        )
    if network.link_count > MAX_LINKS:
        raise InputError(
            f"The line has {network.link_count:,} edges, but traffic is simulated on at most"
            f" {MAX_LINKS:,}"
        )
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

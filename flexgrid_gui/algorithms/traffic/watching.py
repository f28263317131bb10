"""A simulation as moments to look at: each request that arrives, leaves or is blocked."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

from flexgrid_gui.algorithms.steps.step import colors_phrase
from flexgrid_gui.algorithms.traffic.arrivals import Traffic
from flexgrid_gui.algorithms.traffic.bits import run_sizes, runs_of
from flexgrid_gui.algorithms.traffic.simulation import Cause, Connection, Refusal, Simulation
from flexgrid_gui.model.coloring import Coloring, Runs, block, common, without
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.phrases import counted

KEPT_MOMENTS = 2_000
# So many requests before a blocked one become moments, so that one can go back to see why.
_LEAD_IN = 30


@dataclass(frozen=True)
class Moment:
    """What holds colors just after one event: a connection `came` or `left`, or a `refusal`.

    `use` is the share of all colors that are held. `fragmentation` is the share of a fiber's free
    colors that lie outside its longest run, on average.
    """

    connections: tuple[Connection, ...]
    arrived: int
    blocked: int
    use: float
    fragmentation: float
    came: Connection | None = None
    left: Connection | None = None
    refusal: Refusal | None = None

    @property
    def blocking(self) -> float:
        return self.blocked / max(1, self.arrived)


class Watched:
    """The run that `measure` would make with no warm-up, and its latest moments."""

    def __init__(self, document: Document, traffic: Traffic) -> None:
        self.simulation = simulation = Simulation(document, traffic)
        self._prefix = "R"
        while any(name.startswith(self._prefix) for name in simulation.instance.index_of):
            self._prefix += "R"
        standing, network = simulation.standing, simulation.instance.network
        self._pinned_cells = sum(
            (len(simulation.instance.route_of(i, standing.routing) or ()) - 1) * (last - first + 1)
            for i, runs in enumerate(standing.coloring or ())
            for first, last in runs
        )
        self._cells = simulation.instance.W * network.fiber_count
        # For each fiber: its vacant bits when last looked at, and its fragmentation then.
        self._scatter = [(-1, 0.0)] * network.fiber_count
        self.moments = deque([self._moment([], 0, 0, simulation.vacant)], KEPT_MOMENTS)

    def advance(self) -> int:
        """Add the next request, after those that leave before it. Gives the moments added."""
        simulation = self.simulation
        before, vacant = sorted(map(Connection._make, simulation.connections)), [*simulation.vacant]
        counts = simulation.arrived, simulation.causes.total()
        simulation.run(1)
        gone = [connection for connection in before if connection.leaves <= simulation.now]
        for place, left in enumerate(gone, 1):
            for fiber in left.fibers:
                vacant[fiber] |= left.kept
            moment = self._moment(before[place:], *counts, vacant)
            self.moments.append(replace(moment, left=left))
        counts = simulation.arrived, simulation.causes.total()
        came = [Connection(*fields) for fields in simulation.connections if fields[1] == counts[0]]
        moment = self._moment(before[len(gone) :] + came, *counts, simulation.vacant)
        news = (
            replace(moment, came=came[0]) if came else replace(moment, refusal=simulation.refusal)
        )
        self.moments.append(news)
        return len(gone) + 1

    def run_to_blocked(self, most: int) -> bool:
        """Go on to the next blocked request, if it is among so many, or else past them all."""
        simulation, scout = self.simulation, self.simulation.fork()
        scout.run(most, until_blocked=True)
        is_found = scout.causes.total() > simulation.causes.total()
        simulation.run(max(0, scout.arrived - simulation.arrived - (_LEAD_IN if is_found else 1)))
        while simulation.arrived < scout.arrived:
            self.advance()
        return is_found

    def name(self, number: int) -> str:
        return f"{self._prefix}{number}"

    def numbers(self, moment: Moment) -> list[int]:
        """The requests in the moment's document, where they follow the pinned lightpaths."""
        return [number for number, *_ in self._requests(moment)]

    def document(self, moment: Moment) -> Document:
        """A blocked request is its last lightpath, and holds nothing."""
        standing, paths = self.simulation.standing, []
        requests = list(self._requests(moment))
        for number, size, route, _ in requests:
            name, s, t = self.name(number), route[0], route[-1]
            if self.simulation.traffic.in_gbps:
                paths.append(Lightpath(name, s, t, gbps=Decimal(size)))
            else:
                paths.append(Lightpath(name, s, t, size, size))
        routes = (route for _, _, route, _ in requests)
        return replace(
            standing,
            instance=standing.instance.with_lightpaths([*standing.instance.lightpaths, *paths]),
            coloring=(*(standing.coloring or ()), *(colors for *_, colors in requests)),
            routing=(*(standing.routing or ()), *routes) if standing.instance.links else None,
            title=f"Traffic after {counted(moment.arrived, 'request')}",
            notes="",
        )

    def _requests(self, moment: Moment) -> Iterator[tuple[int, int, Route, Runs]]:
        for each in sorted(moment.connections, key=lambda connection: connection.number):
            yield each.number, each.size, each.route, self.simulation.colors(each)
        if refusal := moment.refusal:
            yield refusal.number, refusal.size, refusal.route, ()

    def spanned(self, bits: int) -> Runs:
        """The colors of these bits, which on the fixed grid are whole channels."""
        c, W = self.simulation.channel, self.simulation.instance.W
        return common(tuple((x * c, y * c + c - 1) for x, y in runs_of(bits)), block(0, W))

    def wasted(self, moment: Moment) -> Coloring:
        """For each lightpath of the moment's document, what it leaves idle in its channels."""
        connections = sorted(moment.connections, key=lambda connection: connection.number)
        idle = (without(self.spanned(c.bits), self.simulation.colors(c)) for c in connections)
        return (
            *[()] * len(self.simulation.instance.lightpaths),
            *idle,
            *[()] * bool(moment.refusal),
        )

    def told(self, moment: Moment) -> tuple[str, str]:
        """A headline, and a sentence."""
        instance = self.simulation.instance
        if refusal := moment.refusal:
            who = self._who(refusal.number, refusal.size, refusal.route)
            return f"{who} is blocked: {refusal.cause}", self._why(refusal)
        if not (connection := moment.came or moment.left):
            stay = "Of the document's lightpaths, only the pinned ones stay."
            return "No request has come yet", f"Press Play, or run on to a blocked one. {stay}"
        who = self._who(connection.number, connection.size, connection.route)
        colors = colors_phrase(self.simulation.colors(connection))
        along = f" along {instance.route_label(connection.route)}" if instance.links else ""
        if moment.came:
            return f"{who} arrives", f"It takes {colors}{along}."
        return f"{who} leaves", f"It frees {colors}{along}."

    def _who(self, number: int, size: int, route: Route) -> str:
        label = self.simulation.instance.node_label
        rate = f", {size:,} Gb/s" if self.simulation.traffic.in_gbps else ""
        return f"{self.name(number)} ({label(route[0])} to {label(route[-1])}{rate})"

    def _why(self, refusal: Refusal) -> str:
        simulation, instance = self.simulation, self.simulation.instance
        along = f" {instance.route_label(refusal.route)}" if instance.links else ""
        if refusal.cause is Cause.REACH:
            km = instance.network.km(refusal.route)
            return f"No modulation reaches the {km:,f} km along{along}."
        unit = "channel" if simulation.is_fixed else "color"
        if refusal.needs > simulation.W:
            return f"Needs more than the {counted(simulation.W, unit)} that there are."
        needs, free = f"Needs {counted(refusal.needs, unit)}.", refusal.free.bit_count()
        if refusal.cause is Cause.CONTIGUITY:
            run = max(run_sizes(refusal.free, self._wheel))
            there = f"There are {free:,} free all along{along}"
            return f"{needs} {there}, but the longest run is {run:,}."
        if refusal.cause is Cause.CONTINUITY:
            return (
                f"{needs} Each fiber has at least {refusal.fewest:,} free, but not the same ones:"
                f" {_are(free)} free all along{along}."
            )
        return f"{needs} On {instance.fiber_label(refusal.fullest)}, {_are(refusal.fewest)} free."

    @property
    def _wheel(self) -> int:
        return self.simulation.W if self.simulation.model is Model.CIRCULAR else 0

    def _moment(
        self, holders: list[Connection], arrived: int, blocked: int, vacant: list[int]
    ) -> Moment:
        simulation, scatter = self.simulation, self._scatter
        for fiber, bits in enumerate(vacant):
            if scatter[fiber][0] != bits:
                sizes = run_sizes(simulation.free_bits(fiber, bits), self._wheel)
                scatter[fiber] = bits, 1 - max(sizes) / sum(sizes) if sizes else 0
        held = sum(len(holder.fibers) * holder.bits.bit_count() for holder in holders)
        use = min(1, (self._pinned_cells + simulation.channel * held) / self._cells)
        fragmentation = sum(share for _, share in scatter) / len(scatter)
        return Moment(tuple(holders), arrived, blocked, use, fragmentation)


def _are(count: int) -> str:
    return "none is" if count == 0 else "only 1 is" if count == 1 else f"only {count:,} are"

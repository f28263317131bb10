"""The independent checker. It knows the rules, and nothing about any algorithm."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from enum import StrEnum
from itertools import pairwise
from operator import itemgetter

from flexgrid_gui.model.coloring import Coloring, Runs, common, merged, runs_text, widened
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath, Pin
from flexgrid_gui.model.network import Route, Routing, Stretch
from flexgrid_gui.model.numbers import EXACT, ZERO, exact_text
from flexgrid_gui.model.phrases import counted, listed
from flexgrid_gui.model.showing import MOST_LISTED, Shown, single_spaced, under

# Clashing pairs can number m²/2, and nobody reads past this many.
MAX_CLASHES = 5_000


class ProblemKind(StrEnum):
    CLASH = "clash"
    BELOW_MINIMUM = "below-minimum"
    ABOVE_MAXIMUM = "above-maximum"
    OUT_OF_RANGE = "out-of-range"
    NOT_CONTIGUOUS = "not-contiguous"
    GUARD = "guard"
    RESERVED = "reserved"
    BAD_ROUTE = "bad-route"
    OUT_OF_REACH = "out-of-reach"
    MOVED = "moved"


# A rule that one lightpath breaks by itself, the colors that break it, and the fault in words.
_Fault = tuple[ProblemKind, Runs, str]


@dataclass(frozen=True)
class Problem:
    """One broken rule: whose it is, between which two nodes, and on which colors.

    Off the line, `span` is the lightpath's ends or one link, and `fibers` tells the whole place.
    """

    kind: ProblemKind
    lightpaths: tuple[str, ...]
    span: tuple[int, int]
    colors: Runs
    message: str
    fibers: tuple[Stretch, ...] = field(default=(), repr=False, compare=False)


@dataclass(frozen=True)
class Report(Shown):
    """What the checker found. `truncated` says that there are more clashes than it lists."""

    profit: Decimal
    problems: tuple[Problem, ...]
    truncated: bool = False

    def __str__(self) -> str:
        count = "over " * self.truncated + counted(len(self.problems), "problem")
        verdict = "valid" if self.valid else f"broken, {count}"
        lines = [f"{p.kind}: {single_spaced(p.message)}" for p in self.problems[:MOST_LISTED]]
        unlisted = len(self.problems) - MOST_LISTED
        return under(f"{verdict}, profit {exact_text(self.profit)}", lines, unlisted)

    @property
    def valid(self) -> bool:
        return not self.problems


def check_coloring(
    instance: Instance, coloring: Coloring, model: Model, routing: Routing | None = None
) -> Report:
    """Every rule of the model that the assignment breaks, and its exact profit."""
    if routing is not None and len(routing) != len(coloring):
        raise ValueError("there must be a route, or None, for each lightpath")
    problems: list[Problem] = []
    places: list[Sequence[Stretch]] = []
    profit, is_plain = ZERO, not instance.features and not routing
    with localcontext(EXACT):
        for index, (path, runs) in enumerate(zip(instance.lightpaths, coloring, strict=True)):
            held = _count_colors(runs)
            profit += path.profit(held)
            if is_plain and not path.route:
                place: Sequence[Stretch] = ((path.s - 1, path.t - 1),)
                faults = _spectrum_faults(instance, runs, held, model, path.a, path.b)
            else:
                route = instance.route_of(index, routing)
                broken = route_fault(instance, path, route)
                place = instance.network.stretches(route) if route and not broken else ()
                faults = _network_faults(instance, index, route, broken, runs, held, model)
            places.append(place)
            for kind, colors, fault in faults:
                where = f" on {_where(instance, place)}" if place else ""
                message = f"{path.name} {fault}: it holds {_colors(colors)}{where}"
                span = path.s, path.t
                problems.append(Problem(kind, (path.name,), span, colors, message, tuple(place)))
    pairs, truncated = _pairs_too_close(places, coloring, instance.guard)
    clashes = [_clash(instance, places, coloring, *pair) for pair in sorted(pairs)]
    return Report(profit, (*clashes, *problems), truncated)


def check_document(document: Document) -> Report:
    coloring = document.coloring or ((),) * len(document.instance.lightpaths)
    return check_coloring(document.instance, coloring, document.model, document.routing)


def route_fault(instance: Instance, path: Lightpath, route: Route | None) -> str | None:
    """Why this is no route for the lightpath, if it is none."""
    if not route:
        return "has no route"
    label = instance.node_label
    if (route[0], route[-1]) != path.ends:
        fault = "does not lead from {} to {}".format(*map(label, path.ends))
    elif isinstance(route, range) and abs(route.step) == 1 and instance.links is None:
        return None
    elif gap := next((hop for hop in pairwise(route) if hop not in instance.network.fiber_of), ()):
        fault = f"needs a link {instance.span_label(*gap)} that does not exist"
    elif len(set(route)) < len(route):
        fault = f"visits {label(Counter(route).most_common(1)[0][0])} twice"
    else:
        return None
    return f"has the route {instance.route_label(route)}, which {fault}"


def _count_colors(runs: Runs) -> int:
    held, previous = 0, None
    for first, last in runs:
        if first > last or (previous is not None and first <= previous + 1):
            raise ValueError(f"runs must be sorted and apart: {runs}")
        held, previous = held + last - first + 1, last
    return held


def _spectrum_faults(
    instance: Instance, runs: Runs, held: int, model: Model, a: int, b: int, needed_by: str = ""
) -> Iterator[_Fault]:
    top = instance.W - 1
    if held < a:
        limit = f"the {a} that {needed_by}" if needed_by else f"its minimum a = {a}"
        yield ProblemKind.BELOW_MINIMUM, runs, f"has {counted(held, 'color')}, below {limit}"
    if held > b:
        limit = f"the {b} that {needed_by}" if needed_by else f"its maximum b = {b}"
        yield ProblemKind.ABOVE_MAXIMUM, runs, f"has {counted(held, 'color')}, above {limit}"
    if runs and (runs[0][0] < 0 or runs[-1][1] > top):
        below = [(first, min(last, -1)) for first, last in runs if first < 0]
        above = [(max(first, top + 1), last) for first, last in runs if last > top]
        yield ProblemKind.OUT_OF_RANGE, (*below, *above), f"is outside the spectrum 0–{top}"
    if len(runs) > 1 and model is not Model.NON_CONTIGUOUS:
        meets_on_the_ring = len(runs) == 2 and runs[0][0] <= 0 and runs[1][1] >= top
        if model is Model.CONTIGUOUS or not meets_on_the_ring:
            yield ProblemKind.NOT_CONTIGUOUS, runs, f"is in {len(runs)} pieces, not one run"


def _network_faults(
    instance: Instance,
    index: int,
    route: Route | None,
    broken: str | None,
    runs: Runs,
    held: int,
    model: Model,
) -> Iterator[_Fault]:
    """One that holds nothing needs no route, and one with a bad route has no other fault."""
    path, network = instance.lightpaths[index], instance.network
    if held and broken:
        yield ProblemKind.BAD_ROUTE, runs, broken
        return
    if path.pinned is Pin.COLORS and runs != path.colors:
        yield ProblemKind.MOVED, runs, f"is pinned to {_colors(path.colors or ())}"
    elif held and path.pinned and [*(pin := instance.route_of(index) or ())] != [*(route or ())]:
        yield ProblemKind.MOVED, runs, f"is pinned to the route {instance.route_label(pin)}"
    if not held or not route:
        if path.gbps and not path.optional:
            yield ProblemKind.BELOW_MINIMUM, runs, f"must carry {exact_text(path.gbps)} Gb/s"
        elif not path.optional:
            yield from _spectrum_faults(instance, runs, held, model, path.a, path.b)
        return
    a, b, needed_by = path.a, path.b, ""
    if path.gbps:
        km = network.km(route)
        if row := instance.modulation(path.gbps, km):
            a = b = row.width(path.gbps)
            needed_by = f"{exact_text(path.gbps)} Gb/s take in {row.name}"
        else:
            a, b, reach = 0, held, max(row.km or ZERO for row in instance.modulations)
            fault = f"runs {exact_text(km or 0)} km, past the reach of {exact_text(reach)} km"
            yield ProblemKind.OUT_OF_REACH, runs, fault
    yield from _spectrum_faults(instance, runs, held, model, a, b, needed_by)
    if instance.reserved:
        taken = {f: common(runs, instance.reserved_colors[f]) for f in network.fibers_on(route)}
        if fibers := [instance.fiber_label(fiber) for fiber in taken if taken[fiber]]:
            colors = merged(run for found in taken.values() for run in found)
            yield ProblemKind.RESERVED, colors, f"takes what is reserved on {listed(fibers, 4)}"


def _pairs_too_close(
    places: list[Sequence[Stretch]], coloring: Coloring, guard: int
) -> tuple[set[tuple[int, int]], bool]:
    """Sweep the fibers in order, with each run extended upward by the guard."""
    pairs: set[tuple[int, int]] = set()
    if guard:
        coloring = tuple(merged((x, y + guard) for x, y in runs) for runs in coloring)
    # Pieces (first, last, owner) on the current fiber. Those in `apart` are disjoint and sorted.
    apart: list[tuple[int, int, int]] = []
    clashing: set[tuple[int, int, int]] = set()
    held = [(*span, i) for i, runs in enumerate(coloring) if runs for span in places[i]]
    events = [(end, False, i) for _, end, i in held] + [(start, True, i) for start, _, i in held]
    events.sort(key=itemgetter(0))  # Ends come before starts at the same place, as it is stable.
    for _, starts, owner in events:
        for first, last in coloring[owner]:
            piece = (first, last, owner)
            if not starts:
                if piece in clashing:
                    clashing.remove(piece)
                else:
                    del apart[bisect_left(apart, piece)]
                continue
            low = high = bisect_left(apart, (last + 1,))
            while low and apart[low - 1][1] >= first:
                low -= 1
            for other_first, other_last, other in (*apart[low:high], *clashing):
                if other_first <= last and first <= other_last:
                    pair = (min(owner, other), max(owner, other))
                    if len(pairs) == MAX_CLASHES and pair not in pairs:
                        return pairs, True
                    pairs.add(pair)
            if low == high:
                apart.insert(low, piece)
            else:
                clashing.add(piece)
    return pairs, False


def _clash(
    instance: Instance, places: list[Sequence[Stretch]], coloring: Coloring, one: int, other: int
) -> Problem:
    p, q, guard = instance.lightpaths[one].name, instance.lightpaths[other].name, instance.guard
    inclusive = (tuple((start, end - 1) for start, end in places[i]) for i in (one, other))
    place = tuple((first, last + 1) for first, last in common(*inclusive))
    mine, theirs, where = coloring[one], coloring[other], _where(instance, place)
    if colors := common(mine, theirs):
        kind, message = ProblemKind.CLASH, f"{p} and {q} both hold {_colors(colors)} on {where}"
    else:
        kind = ProblemKind.GUARD
        colors = merged(common(mine, widened(theirs, guard)) + common(theirs, widened(mine, guard)))
        message = (
            f"{p} and {q} need {counted(guard, 'free color')} between them,"
            f" but hold {_colors(colors)} on {where}"
        )
    return Problem(kind, (p, q), _span(instance, place), colors, message, place)


def _colors(runs: Runs) -> str:
    if not runs:
        return "no color"
    if len(runs) == 1 and runs[0][0] == runs[0][1]:
        return f"color {runs[0][0]}"
    return f"colors {runs_text(runs[:8])}{', …' if len(runs) > 8 else ''}"


def _span(instance: Instance, place: Sequence[Stretch]) -> tuple[int, int]:
    (start, end), network = place[0], instance.network
    if not network.is_line:
        return network.fibers[start]
    return start % network.link_count + 1, (end - 1) % network.link_count + 2


def _where(instance: Instance, place: Sequence[Stretch]) -> str:
    if instance.links is not None or instance.directed:
        labels = [instance.fiber_label(fiber) for span in place for fiber in range(*span)]
        noun = "fiber" if instance.directed else "link"
        return f"{noun}{'s' * (len(labels) > 1)} {listed(labels, 4)}"
    s, t = _span(instance, place)
    if t == s + 1:
        return f"edge {instance.span_label(s, t)}"
    edges = [instance.span_label(node, node + 1) for node in range(s, min(t, s + 4))]
    if len(edges) < 4 and not instance.node_names:
        return f"edges {listed(edges)}"
    start = instance.node_label(s) if instance.node_names else f"node {s}"
    return f"the edges from {start} to {instance.node_label(t)}"

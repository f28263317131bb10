"""The textbook heuristics: one lightpath at a time, in a run that is free on all its edges.

A first pass gives every lightpath its minimum. A second one lifts out each lightpath that earns
something, and puts it back as wide as the free runs and its maximum allow. Nothing else is ever
moved, so a lightpath can be blocked although the instance is feasible. The heuristics differ only
in which free run they take. A block is one run, which every model allows.

On a network a lightpath takes the first of its k shortest routes that has room. Pinned colors are
there from the start, and optional lightpaths wait for the second pass.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial
from itertools import islice
from random import Random
from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.job import NETWORK_FEATURES, Algorithm, Answer, Job, Order, Status
from flexgrid_gui.algorithms.network_search.obstacles import evident_obstacle, too_large
from flexgrid_gui.model.coloring import Runs, block, total_profit, width
from flexgrid_gui.model.facts import sound_route
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.occupancy import Occupancy

# Given the free runs that are large enough, the width wanted and a source of chance, a rule picks
# the first color.
Rule = Callable[[Runs, int, Random], int]


class PlaceSought(NamedTuple):
    """A lightpath that `had` so many colors looked for `wanted` among the `free` ones of a route.

    It wants none on a route that is out of its reach. `is_last` says that it tries no other.
    """

    lightpath: int
    for_minimum: bool
    had: int
    wanted: int
    free: Runs
    chosen: Runs
    route: Route
    is_last: bool


def first_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return runs[0][0]


def last_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return runs[-1][1] - wanted + 1


def best_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return min(runs, key=lambda run: run[1] - run[0])[0]


def exact_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return next((first for first, last in runs if last - first + 1 == wanted), runs[0][0])


def random_fit(runs: Runs, wanted: int, chance: Random) -> int:
    first, last = chance.choice(runs)
    return chance.randint(first, last - wanted + 1)


def place_one_by_one(job: Job, rule: Rule) -> Answer:
    instance, paths = job.instance, job.instance.lightpaths
    if refusal := instance.features and evident_obstacle(instance, job.model):
        return refusal
    placer = _Placer(job, rule)
    order = [index for index, path in enumerate(paths) if not path.colors]
    order.sort(key=placer.rank, reverse=True)

    needy = [index for index in order if paths[index].is_required]
    if not placer.place_all(needy, minimums=True):
        return placer.answer(Status.UNKNOWN, "It stopped before every lightpath had its minimum.")
    if blocked := tuple(index for index in needy if not placer.held[index]):
        reason = (
            f"{instance.names(blocked)} {'was' if len(blocked) == 1 else 'were'} blocked, with no"
            " free run as wide as the minimum. Another order or algorithm may still succeed."
        )
        return replace(placer.answer(Status.UNKNOWN, reason), culprits=blocked)

    def can_gain(index: int) -> bool:
        path, held = paths[index], width(placer.held[index])
        return path.w > 0 and (not held if path.gbps else held < min(path.b, instance.W))

    finished = placer.place_all([*filter(can_gain, order)], minimums=False)
    profit = short_text(total_profit(instance, tuple(placer.held)))
    so_far = "" if finished else ", as far as it came before it stopped"
    return placer.answer(
        Status.FEASIBLE, f"Placing one lightpath at a time earns {profit}{so_far}."
    )


class _Placer:
    """The blocks placed so far."""

    def __init__(self, job: Job, rule: Rule) -> None:
        self._job, self._rule, self._chance = job, rule, Random(job.settings.seed)
        instance, count = job.instance, len(job.instance.lightpaths)
        self.held: list[Runs] = [()] * count
        self._routes: list[Route | None] = [None] * count
        # Off the plain line each fiber has its own record. On it, two arrays are quicker.
        self._occupancy = Occupancy(instance) if instance.features else None
        self._firsts, self._ends = np.zeros((2, count), dtype=np.int64)
        for index, path in enumerate(instance.lightpaths):
            if path.colors and (route := instance.route_of(index)):
                self._toggle(index, route, path.colors)
                self.held[index], self._routes[index] = path.colors, route

    def answer(self, status: Status, reason: str) -> Answer:
        routing = tuple(self._routes) if self._job.instance.links is not None else None
        return Answer(status, tuple(self.held), reason, routing=routing)

    def rank(self, index: int) -> tuple[int | Decimal, ...]:
        path = self._job.instance.lightpaths[index]
        match self._job.settings.order:
            case Order.LONGEST:
                return (len(next(self._choices(index), ())),)
            case Order.WIDEST:
                route = next(self._choices(index), None)
                a, b = (route and self._job.instance.widths_on(path, route)) or (0, 0)
                return b, a
            case Order.MOST_PROFITABLE:
                return (path.profit(1),)
        return ()

    def place_all(self, indices: list[int], *, minimums: bool) -> bool:
        """One pass, and whether there was time to finish it."""
        for index in indices:
            if self._job.expired():
                return False
            routes = self._choices(index)
            route = next(routes, None)
            while route:
                sought = self._try(index, route, minimums)
                route = None if sought.chosen else next(routes, None)
                self._job.emit(sought._replace(is_last=False) if route else sought)
        return True

    def _choices(self, index: int) -> Iterator[Route]:
        """A lightpath that has been placed keeps its route."""
        instance, path = self._job.instance, self._job.instance.lightpaths[index]
        if self._routes[index] or path.pinned:
            return filter(None, [self._routes[index] or sound_route(instance, index)])
        return islice(instance.network.routes(*path.ends), self._job.settings.routes)

    def _try(self, index: int, route: Route, minimums: bool) -> PlaceSought:
        instance, held = self._job.instance, self.held[index]
        a, b = instance.widths_on(instance.lightpaths[index], route) or (0, 0)
        self._toggle(index, route, held)
        free, had = self._free_runs(index, route), width(held)
        widest = max((last - first + 1 for first, last in free), default=0)
        wanted = a if minimums else max(a, min(b, widest))
        if had < wanted <= widest:
            fitting = tuple(run for run in free if run[1] - run[0] + 1 >= wanted)
            held = self.held[index] = block(self._rule(fitting, wanted, self._chance), wanted)
            self._routes[index] = route
        self._toggle(index, route, held)
        return PlaceSought(index, minimums, had, wanted, free, held, route, True)

    def _toggle(self, index: int, route: Route, runs: Runs) -> None:
        if self._occupancy:
            self._occupancy.toggle(self._job.instance.network.fibers_on(route), runs)
        elif runs:
            self._firsts[index], self._ends[index] = runs[0][0], runs[0][1] + 1

    def _free_runs(self, index: int, route: Route) -> Runs:
        """The runs that nobody else holds on any fiber of the route."""
        instance = self._job.instance
        if self._occupancy:
            return self._occupancy.free(instance.network.fibers_on(route))
        s, t = instance.columns.s, instance.columns.t
        in_the_way = (s < t.item(index)) & (t > s.item(index))
        in_the_way[index] = False
        blocks = in_the_way.nonzero()[0]
        blocks = blocks[self._ends[blocks] > 0]
        # With both sorted, a gap is where the k-th block ends before the next one begins.
        starts = np.concatenate([[0], np.sort(self._ends[blocks])])
        ends = np.concatenate([np.sort(self._firsts[blocks]), [instance.W]])
        gaps = starts < ends
        return tuple(zip(starts[gaps].tolist(), (ends[gaps] - 1).tolist(), strict=True))


def _heuristic(name: str, rule: Rule, takes: str, *options: str) -> Algorithm:
    return Algorithm(
        name=name,
        title=name.replace("-", " ").capitalize(),
        family="Textbook",
        models=tuple(Model),
        promise=f"no guarantee; takes {takes}",
        source="textbook heuristic",
        run=partial(place_one_by_one, rule=rule),
        options=("time_limit", "order", "routes", *options),
        obstacle=too_large,
        supports=NETWORK_FEATURES,
        has_steps=True,
    )


FITS = (
    _heuristic("first-fit", first_fit, "the lowest free run"),
    _heuristic("last-fit", last_fit, "the highest free run"),
    _heuristic("best-fit", best_fit, "the smallest free run that is large enough"),
    _heuristic("exact-fit", exact_fit, "a free run of exactly the size, or else the lowest"),
    _heuristic("random-fit", random_fit, "any place that is free", "seed"),
)

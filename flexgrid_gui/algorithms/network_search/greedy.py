"""Placing one lightpath at a time: the first answer, the repair of the last, and a plain search.

It works in every model and at any W, and needs nothing compiled.
"""

from collections.abc import Iterable, Sequence
from random import Random

from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.algorithms.network_search.options import Assignment, Option, Options
from flexgrid_gui.model.coloring import Coloring, Runs, arc, block, common, merged, width, wraps
from flexgrid_gui.model.facts import sound_route
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network import Routing
from flexgrid_gui.model.occupancy import Occupancy

_FEW_ROUTES, _MANY_ROUTES = 3, 12
_MOST_RUINED = 8
# Among more lightpaths, only those that must be carried look for a detour in the first answer.
_MOST_FOR_DETOURS = 800


class Builder:
    """An assignment in the making, which always keeps the rules but for missing lightpaths."""

    def __init__(self, options: Options, model: Model, prices: Sequence[float]) -> None:
        self._options, self._model, self._instance = options, model, options.instance
        self._paths, self._prices = options.instance.lightpaths, prices
        self._occupancy = Occupancy(self._instance)
        self._held: list[Runs] = [()] * len(self._paths)
        self._taken: list[Option | None] = [None] * len(self._paths)
        for index, path in enumerate(self._paths):
            if path.colors:
                route, size = self._instance.route_of(index) or (), width(path.colors)
                option = Option(route, self._instance.network.fibers_on(route), size, size)
                self._put(index, option, path.colors)

    def assignment(self) -> Assignment:
        routing = tuple(option.route if option else None for option in self._taken)
        return Assignment.of(self._instance, tuple(self._held), routing)

    def keep(self, coloring: Coloring | None, routing: Routing | None) -> None:
        """Take over as much of any assignment as keeps the rules, the required lightpaths first."""
        for index in sorted(self._options.free, key=lambda i: not self._paths[i].is_required):
            if coloring and coloring[index]:
                given = None if self._paths[index].pinned else routing
                if option := self._options.on(index, sound_route(self._instance, index, given)):
                    free = common(self._occupancy.free(option.fibers), coloring[index])
                    self._put(index, option, self._fit(free, option.a, option.b))

    def build(self, eager: float, expired: Expired) -> None:
        """Add what is not there, the most profitable for its room first, and widen what is.

        Those that must be carried get their minimums first, but for the `eager` share at the top.
        """
        order = sorted(self._options.free, key=self._density, reverse=True)
        modest = [i for i in order[int(eager * len(order)) :] if self._paths[i].is_required]
        self._place_all(sorted(modest, key=self._bulk, reverse=True), True, expired)
        had = [index for index in order if self._held[index]]
        self._place_all([index for index in order if not self._held[index]], False, expired)
        self._place_all(had, False, expired)

    def _place_all(self, indices: Iterable[int], at_minimum: bool, expired: Expired) -> None:
        for index in indices:
            if expired():
                return
            if not self._held[index]:
                self._place(index, at_minimum)
            elif not at_minimum:
                self._widen(index)

    def improve(self, chance: Random) -> bool:
        """Lift out a lightpath and some of its rivals, and put them back. Say if that gained."""
        options, paths = self._options, self._paths
        drawn = chance.choices(options.free, k=min(30, len(options.free)))
        first = next((i for i in drawn if paths[i].is_required and not self._held[i]), drawn[0])
        fibers = {f for option in options.best(first, _FEW_ROUTES)[:2] for f in option.fibers}
        rivals = [
            i for i in options.free if (o := self._taken[i]) and not fibers.isdisjoint(o.fibers)
        ]
        waiting = [index for index in drawn if not self._held[index]][:3]
        rivals = chance.sample(rivals, min(len(rivals), chance.randint(1, _MOST_RUINED)))
        group = list(dict.fromkeys([first, *waiting, *rivals]))
        before, merit = [(i, self._taken[i], self._held[i]) for i in group], self._merit(group)
        for index in group:
            self._put(index, None, ())
        group.sort(key=lambda index: self._density(index) * chance.uniform(0.3, 1), reverse=True)
        if chance.random() < 0.5:
            for index in (i for i in chance.sample(group, len(group)) if paths[i].is_required):
                self._place(index, True, chance)
        for index in group:
            self._widen(index) if self._held[index] else self._place(index, False, chance)
        if (after := self._merit(group)) < merit:
            for index in group:
                self._put(index, None, ())
            for entry in before:
                self._put(*entry)
        return after > merit

    def pull_back(self, coloring: Coloring, routing: Routing | None) -> None:
        """Return each lightpath to where it was in another assignment, if that costs nothing."""
        for index in self._options.free * 2:
            now, runs = (self._taken[index], self._held[index]), coloring[index]
            given = None if self._paths[index].pinned else routing
            option = runs and self._options.on(index, sound_route(self._instance, index, given))
            if option and now[1] and now != (option, runs):
                self._put(index, None, ())
                least = option.a if self._paths[index].gbps else width(now[1])
                free = self._occupancy.free(option.fibers)
                back = self._fit(common(free, runs), least, least)
                around = tuple(run for run in free if common((run,), runs))
                back = back or self._fit(around, least, least)
                self._put(index, *((option, back) if back else now))

    def _merit(self, group: list[int]) -> tuple[int, float]:
        carried = sum(bool(self._held[i]) for i in group if self._paths[i].is_required)
        return carried, sum(self._options.earnings(i, width(self._held[i])) for i in sorted(group))

    def _cost(self, option: Option, size: int) -> float:
        """The price of the room that it takes."""
        price = sum([self._prices[fiber] for fiber in option.fibers]) + 1e-6 * len(option.fibers)
        return price * (size + self._instance.guard)

    def _density(self, index: int) -> float:
        choices = self._options.best(index, 1)
        ratios = (self._options.earnings(index, o.b) / self._cost(o, o.b) for o in choices)
        return max(ratios, default=0.0)

    def _bulk(self, index: int) -> int:
        return min((len(o.fibers) * o.a for o in self._options.best(index, 1)), default=0)

    def _place(self, index: int, at_minimum: bool, chance: Random | None = None) -> None:
        """On the best route that has room for all that it wants, or else where it gets most."""
        best: tuple[Option | None, Runs] = None, ()
        few = 1 if len(self._paths) > _MOST_FOR_DETOURS and not chance else _FEW_ROUTES
        tiers = [1, few, *[_MANY_ROUTES] * self._paths[index].is_required]
        tried: set[object] = set()
        for most in tiers[bool(chance) :]:
            choices = [o for o in self._options.best(index, most) if o.route not in tried]
            noise = chance.random if chance else float
            for option in sorted(choices, key=lambda o: self._cost(o, o.a) * (1 + noise())):
                tried.add(option.route)
                wanted = option.a if at_minimum else option.b
                runs = self._fit(self._occupancy.free(option.fibers), option.a, wanted, chance)
                if width(runs) == wanted:
                    return self._put(index, option, runs)
                if width(runs) > width(best[1]):
                    best = option, runs
            if best[1] and most > 1:
                break
        return self._put(index, *best)

    def _widen(self, index: int) -> None:
        option, held = self._taken[index], self._held[index]
        if option and (had := width(held)) < option.b:
            self._put(index, None, ())
            free = self._occupancy.free(option.fibers)
            around = tuple(run for run in free if common((run,), held))
            fits = held, self._fit(around, had, option.b), self._fit(free, had, option.b)
            self._put(index, option, max(fits, key=width))

    def _fit(self, free: Runs, least: int, most: int, chance: Random | None = None) -> Runs:
        """As many of the free colors as the model allows, up to `most`, and else none."""
        W, at_top = self._instance.W, chance is not None and chance.random() < 0.5
        gaps = [(last - first + 1, first) for first, last in free]
        if self._model is Model.CIRCULAR and len(free) > 1 and wraps((free[0], free[-1]), W):
            gaps.append((gaps[0][0] + gaps[-1][0], free[-1][0]))
        size, first = min((g for g in gaps if g[0] >= most), default=max(gaps, default=(0, 0)))
        if size < most and self._model is Model.NON_CONTIGUOUS:
            taken: Runs = ()
            for size, first in sorted(gaps, reverse=True):
                taken += block(first, min(size, most - width(taken)))
            return merged(taken) if width(taken) >= least else ()
        wanted = min(size, most)
        return arc(first + at_top * (size - wanted), wanted, W) if wanted >= least else ()

    def _put(self, index: int, option: Option | None, runs: Runs) -> None:
        if before := self._taken[index]:
            self._occupancy.toggle(before.fibers, self._held[index])
        if option and runs:
            self._occupancy.toggle(option.fibers, runs)
        self._taken[index], self._held[index] = option if runs else None, runs

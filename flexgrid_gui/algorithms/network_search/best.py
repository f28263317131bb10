"""`best` off the plain line: an answer at once, a bound, then search and proof in turn."""

from contextlib import suppress
from dataclasses import replace
from decimal import Decimal, localcontext
from functools import cached_property
from itertools import repeat
from random import Random
from threading import Lock
from typing import TYPE_CHECKING

from flexgrid_gui.algorithms.compiling import can_anneal
from flexgrid_gui.algorithms.interrupting import Expired, OutOfTimeError, never, within
from flexgrid_gui.algorithms.job import Answer, Job, Order, Settings, Status, ignore
from flexgrid_gui.algorithms.network_search.exact import Menu, RoutingModel, full_menu
from flexgrid_gui.algorithms.network_search.greedy import Builder
from flexgrid_gui.algorithms.network_search.link_prices import (
    LinkPrices,
    congestion_prices,
    profit_prices,
    whole_bound,
)
from flexgrid_gui.algorithms.network_search.obstacles import (
    evident_obstacle,
    nothing_better,
    overloaded_cut,
    prices_prove,
)
from flexgrid_gui.algorithms.network_search.options import Assignment, Options
from flexgrid_gui.algorithms.network_search.resizing import MOST_RESIZED, resized
from flexgrid_gui.algorithms.textbook.fits import first_fit, place_one_by_one
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import Coloring
from flexgrid_gui.model.facts import sound_route
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network import Routing
from flexgrid_gui.model.numbers import EXACT, ZERO
from flexgrid_gui.model.proofs import price_bound

if TYPE_CHECKING:
    from flexgrid_gui.algorithms.network_search.annealing import Annealer

# Up to so many lightpaths, CP-SAT goes before the annealing, may prove an optimum, and may prove
# that nothing fits.
_TINY, _MOST_PROVED, _MOST_REFUTED = 12, 60, 500
# Up to so many, several first answers are compared, and blocks are kept where they were.
_MOST_BUILT_TWICE, _MOST_KEPT_IN_PLACE = 500, 300
# What it takes to turn the search's state into an answer, and to check that.
_SECONDS_PER_LIGHTPATH = 8e-5
_FIRST_ROUND_SECONDS = 0.15
_SO_FAR = "This is the best found so far."


def best_on_network(job: Job) -> Answer:
    """With the status `unknown`, the answer shows how far the search came."""
    if refusal := evident_obstacle(job.instance, job.model):
        return refusal
    search = _Search(job)
    with suppress(OutOfTimeError):
        search.open()
        search.price()
        search.go_on()
    return search.answer()


class _Search:
    def __init__(self, job: Job) -> None:
        self._job, self._instance, self._lock = job, job.instance, Lock()
        self._options, self._chance = Options(job.instance), Random(job.settings.seed)
        self._count, fibers = len(self._options.free), job.instance.network.fiber_count
        self._prices = LinkPrices([0.0] * fibers, {})
        self._costs = self._options.crowding(self._expired)
        self._bound = whole_bound(job.instance, [ZERO] * fibers)
        self._proof = (
            "Every lightpath holds as many colors as is best for it, so nothing earns more."
        )
        self._refusal: Answer | None = None
        self._is_exhausted = False
        self._annealer: Annealer | None = None
        self._best = Builder(self._options, job.model, self._costs).assignment()
        self._reported: tuple[Assignment, Decimal] | None = None
        start = job.start
        self._start = (
            start if start and any(start) and len(start) == len(self._best.coloring) else None
        )

    def _expired(self) -> bool:
        """Like the job's own clock, but it leaves time to hand in a large answer."""
        reserve = min(_SECONDS_PER_LIGHTPATH * self._count, self._job.settings.time_limit / 4)
        return self._job.stop_requested() or self._job.remaining() <= reserve

    def _is_over(self) -> bool:
        return self._is_settled() or self._expired()

    def _is_settled(self) -> bool:
        is_proved = not self._best.missing and self._best.profit >= self._bound
        return is_proved or self._is_exhausted or self._refusal is not None

    def open(self) -> None:
        """The assignment on hand, mended, or else a new one."""
        job, instance = self._job, self._instance
        if start := self._start:
            if check_coloring(instance, start, job.model, job.start_routing).valid:
                routes = (sound_route(instance, i, job.start_routing) for i in range(len(start)))
                self._best = Assignment.of(instance, start, tuple(routes))
            if not self._is_settled():
                self._offer(self._built(start, job.start_routing))
        if not self._start or self._best.missing:
            self._build_afresh()
            if self._count <= _MOST_BUILT_TWICE and not self._is_over():
                settings = replace(
                    job.settings, order=Order.MOST_PROFITABLE, routes=Settings.routes
                )
                fit = place_one_by_one(replace(job, settings=settings, emit=ignore), first_fit)
                self._offer(self._built(fit.coloring, fit.routing))
        self._report()

    def price(self) -> None:
        """Prove that the minimums overload the network, or else find the bound."""
        options, patience = self._options, within(self._job.remaining() * 0.4, self._expired)
        if self._best.missing and not self._expired():
            self._prices = congestion_prices(options, patience)
            self._refusal = overloaded_cut(self._instance, self._prices.exact())
        if self._is_over():
            return
        if any(options.earnings(index, 1) for index in options.free):
            prices = profit_prices(options, patience)
            if (bound := whole_bound(self._instance, prices.exact(options.scale))) < self._bound:
                self._prices, self._bound = prices, bound
                self._proof = f"{prices_prove(self._instance)} that nothing earns more."
        options.rank_by(self._prices.prices)
        if any(self._prices.prices) and not self._is_over():
            mean = sum(self._prices.prices) / len(self._costs)
            self._costs = [price + mean / 10 for price in self._prices.prices]
            if not self._start and self._count <= _MOST_BUILT_TWICE:
                self._build_afresh()
        self._report()

    def go_on(self) -> None:
        """Rounds that grow longer, the last of which takes all the time that is left."""
        seconds, is_first = _FIRST_ROUND_SECONDS * (1 + self._count / 1000), True
        if self._count <= _MOST_PROVED:
            self._rebuild_parts(within(seconds, self._is_over), most=self._count)
            self._report()
        while not self._is_over():
            most = _MOST_REFUTED if self._best.missing else _MOST_PROVED
            if self._count <= (_TINY if is_first else most):
                share = 5 if self._count <= _TINY else 1 if self._count <= _MOST_PROVED else 0.2
                self._prove(min(share * seconds, self._job.remaining() * 0.4))
            if self._job.remaining() < 5 * seconds:
                seconds = self._job.remaining()
            if self._is_over():
                return
            if self._annealer or can_anneal(within(self._job.remaining() / 2, self._expired)):
                self._anneal(seconds, keeps_start=is_first and self._start is not None)
                seconds *= 6
            else:
                self._rebuild_parts(within(min(seconds, 0.5), self._is_over))
            is_first = False
            self._report()

    def _anneal(self, seconds: float, keeps_start: bool) -> None:
        from flexgrid_gui.algorithms.network_search.annealing import Annealer

        job, count = self._job, self._count
        self._annealer = self._annealer or Annealer(self._options, self._prices, self._expired)
        # A part of the round goes to wrapping and splitting, which only the plain search does.
        share = 1 if job.model is Model.CONTIGUOUS else 0.85
        to_polish = 0.03 + _SECONDS_PER_LIGHTPATH * (count + 2 * min(count, MOST_RESIZED))
        length = max(0.01, share * min(seconds, job.remaining() - to_polish))
        # With little time for each lightpath, what has been melted would not set again.
        skip = 0.7 if keeps_start else 0.5 if length < count / 1000 else 0
        seed = self._chance.getrandbits(32)
        found = self._annealer.run(self._best, length, seed, self._is_over, skip)
        self._offer(found)
        if not job.stop_requested():
            found = found if found.missing else resized(self._options, found)
            self._offer(self._built(*found[:2]) if share < 1 or count <= _MOST_PROVED else found)
        if share < 1:
            self._rebuild_parts(within(seconds * (1 - share), self._is_over))

    def _built(
        self, coloring: Coloring | None, routing: Routing | None, eager: float = 0
    ) -> Assignment:
        builder = Builder(self._options, self._job.model, self._costs)
        builder.keep(coloring, routing)
        # A small instance is always finished, whatever the limit.
        builder.build(eager, self._expired if self._count > _MOST_PROVED else never)
        return builder.assignment()

    def _build_afresh(self) -> None:
        for eager in 0.2, 0:
            found = self._built(None, None, eager)
            self._offer(found)
            if not found.missing or self._expired():
                return

    def _rebuild_parts(self, expired: Expired, most: int | None = None) -> None:
        if not expired() and self._count:
            builder = Builder(self._options, self._job.model, self._costs)
            builder.keep(*self._best[:2])
            for _ in repeat(None) if most is None else range(most):
                if expired():
                    break
                if builder.improve(self._chance) and self._count <= _MOST_KEPT_IN_PLACE:
                    self._offer(builder.assignment())
            self._offer(builder.assignment())

    @cached_property
    def _menu(self) -> Menu | None:
        return full_menu(self._options, self._job.model, self._expired)

    def _prove(self, seconds: float) -> None:
        """Have CP-SAT find something better, or prove that there is nothing."""
        if (menu := self._menu) is None:
            return
        before, job = self._best, self._job
        if not before.missing:
            menu = self._within_reach(menu)
        model = RoutingModel(self._options, job.model, menu, self._expired)
        if not before.missing:
            model.must_beat(before.profit)
        seed, workers = self._chance.getrandbits(31), 1 if self._count <= _TINY else 2
        finding = model.solve(seed, workers, within(seconds, self._is_over), self._offer)
        if self._best.missing:
            if finding.is_exhausted:
                self._refusal = Answer(Status.INFEASIBLE, reason="The minimums do not fit.")
        elif finding.is_exhausted or finding.bound is not None:
            bound = self._best.profit if finding.bound is None else finding.bound
            self._bound = min(self._bound, max(bound, self._best.profit))
            self._is_exhausted = finding.is_exhausted
            self._proof = nothing_better(self._instance)

    def _within_reach(self, menu: Menu) -> Menu:
        """Less the routes that cost so much that, by the prices, nothing better can use them."""
        prices, guard = self._prices.exact(self._options.scale), self._instance.guard
        with localcontext(EXACT):
            gap, kept = price_bound(self._instance, prices) - self._best.profit, {}
            for index, choices in menu.items():
                path = self._instance.lightpaths[index]
                costs = (sum(prices[fiber] for fiber in option.fibers) for option in choices)
                margins = [
                    max(path.profit(size) - (size + guard) * cost for size in option[2:])
                    for option, cost in zip(choices, costs, strict=True)
                ]
                best = max([*margins, *[ZERO] * (not path.is_required)], default=ZERO)
                kept[index] = [o for o, x in zip(choices, margins, strict=True) if best - x < gap]
        return kept

    def _offer(self, found: Assignment) -> None:
        """Keep it if it is better. Any thread may call."""
        if found.merit <= self._best.merit:
            return
        if self._start and not found.missing and self._count <= _MOST_KEPT_IN_PLACE:
            builder = Builder(self._options, self._job.model, self._costs)
            builder.keep(*found[:2])
            builder.pull_back(self._start, self._job.start_routing)
            found = max(builder.assignment(), found, key=lambda twin: twin.merit)
        with self._lock:
            self._best = max(self._best, found, key=lambda one: one.merit)

    def _report(self) -> None:
        standing = self._best, self._bound
        if not self._best.missing and standing != self._reported and not self._is_over():
            self._reported = standing
            self._job.improved(replace(self.answer(), reason=_SO_FAR))

    def answer(self) -> Answer:
        coloring, routing, missing, profit = self._best
        if self._refusal:
            return self._refusal
        stopped = self._job.stop_requested()
        reason = "The search was stopped." if stopped else "The search ran out of time."
        status = Status.FEASIBLE
        if missing:
            paths = self._instance.lightpaths
            out = tuple(i for i, path in enumerate(paths) if path.is_required and not coloring[i])
            names = self._instance.names(out)
            reason += f" It found no place for {names}, and no proof that there is none."
            return Answer(Status.UNKNOWN, coloring, reason, self._bound, out, routing=routing)
        if profit >= self._bound or self._is_exhausted:
            status, reason = Status.OPTIMAL, self._proof
        return Answer(status, coloring, reason, self._bound, routing=routing)

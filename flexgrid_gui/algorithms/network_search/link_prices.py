"""The best prices of the fibers: the duals of a linear program over all routes.

A column is a lightpath on one route at its least or its greatest width. Columns are added as the
prices make them worth having. Whatever prices come out, model/proofs.py makes a true bound of them.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from decimal import Decimal
from functools import cache
from random import Random
from typing import Any, NamedTuple

from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.algorithms.network_search.options import Option, Options
from flexgrid_gui.algorithms.scaling import whole_weights
from flexgrid_gui.model.coloring import width
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import EXACT
from flexgrid_gui.model.proofs import fiber_room, price_bound

# With more kinds of lightpath than this, samples of them share as much of each fiber.
_MOST_ROWS, _SAMPLED_ROWS = 2_000, 400
_MOST_SAMPLES = 12
_TOLERANCE = 1e-9
_POLL_SECONDS = 0.01


class LinkPrices(NamedTuple):
    """Prices in the floats of `Options`, and the options that the program uses, by lightpath."""

    prices: list[float]
    used: dict[int, list[Option]]

    def exact(self, scale: Decimal = Decimal(1)) -> tuple[Decimal, ...]:
        return tuple(Decimal(f"{price * float(scale):.11g}") for price in self.prices)


def profit_prices(options: Options, expired: Expired) -> LinkPrices:
    """Prices that bound the profit."""
    return _prices(options, options.free, True, expired)


def congestion_prices(options: Options, expired: Expired) -> LinkPrices:
    """Prices that add up to 1, on the fibers where the minimums overflow most or come nearest."""
    required = [i for i in options.free if options.instance.lightpaths[i].is_required]
    return _prices(options, required, False, expired)


def _prices(options: Options, members: list[int], for_profit: bool, expired: Expired) -> LinkPrices:
    """The program's prices, or the mean of those of several samples."""
    program = _Program(options, members, for_profit, 0)
    found = [program.solve(expired)]
    while program.is_sample and len(found) < _MOST_SAMPLES and not expired():
        prices = _Program(options, members, for_profit, len(found)).solve(expired)
        found += [] if expired() else [prices]
    means = [sum(column) / len(found) for column in zip(*(x.prices for x in found), strict=True)]
    return LinkPrices(means, found[0].used)


def whole_bound(instance: Instance, prices: Sequence[Decimal]) -> Decimal:
    """The bound that the prices prove, rounded down to a profit that an assignment can have."""
    _, unit = whole_weights((path.profit(1) for path in instance.lightpaths), None)
    steps, rest = EXACT.divmod(price_bound(instance, prices), unit)
    return EXACT.multiply(unit, int(steps) - (rest < 0))


def best_prices(instance: Instance, expired: Expired) -> tuple[Decimal, ...]:
    options = Options(instance)
    return profit_prices(options, expired).exact(options.scale)


def proved_bound(instance: Instance, expired: Expired) -> Decimal:
    return whole_bound(instance, best_prices(instance, expired))


class _Program:
    """Colors are counted in units of √(W + guard), so that no number is far from 1."""

    def __init__(self, options: Options, members: list[int], for_profit: bool, seed: int) -> None:
        from ortools.linear_solver import pywraplp

        self._options, self._for_profit, instance = options, for_profit, options.instance
        self._solver = solver = pywraplp.Solver.CreateSolver("GLOP")
        # Without presolve, each round starts from the last one's basis.
        solver.SetSolverSpecificParametersAsString("use_preprocessing: false")
        self._objective = solver.Objective()
        self._objective.SetMaximization()
        kinds: dict[object, list[int]] = {}
        for index in members:
            p = instance.lightpaths[index]
            earns = (p.b, p.w, p.optional) if for_profit else ()
            kinds.setdefault((p.ends, p.a, p.gbps, p.pinned and p.route, earns), []).append(index)
        self._groups = list(kinds.values())
        self.is_sample = len(self._groups) > _MOST_ROWS
        if self.is_sample:
            self._groups = Random(seed).sample(self._groups, _SAMPLED_ROWS)
        share = sum(map(len, self._groups)) / max(1, len(members)) or 1

        rooms = unpinned_room(instance)
        self._height = float(instance.W + instance.guard) ** 0.5
        self._money = self._height if any(options.gain) and for_profit else 1.0
        self._fibers = [
            solver.Constraint(-solver.infinity(), room * share / self._height) for room in rooms
        ]
        if not for_profit:
            self._add(-solver.infinity(), -1.0, [(row, -1.0) for row in self._fibers])
        most = sum(options.earnings(i, instance.W) for i in members) / self._money + 1
        self._rows = []
        for group in self._groups:
            is_required = instance.lightpaths[group[0]].is_required
            self._rows.append(solver.Constraint(len(group) * is_required, len(group)))
            if is_required and for_profit:
                self._add(0, -most, [(self._rows[-1], 1.0)])  # Keeps the program solvable.
        self._columns: dict[tuple[int, object, int], tuple[Any, Option]] = {}

    def solve(self, expired: Expired) -> LinkPrices:
        options = self._options
        found = LinkPrices([0.0] * len(self._fibers), {})
        offers = [
            (row, option, size)
            for row, group in enumerate(self._groups)
            if not expired()
            for option in options.best(group[0], 2)
            for size in self._sizes(option)
        ]
        while offers and not expired():
            for offer in offers:
                self._add_column(*offer)
            if not self._optimize(expired):
                break
            duals = [max(0.0, row.dual_value()) for row in self._fibers]
            prices = [dual / self._height if dual > _TOLERANCE else 0.0 for dual in duals]
            used: dict[int, list[Option]] = {}
            for (row, _, _), (variable, option) in self._columns.items():
                if variable.solution_value() > _TOLERANCE:
                    for index in self._groups[row]:
                        used.setdefault(index, []).append(option)
            found = LinkPrices([price * self._money for price in prices], used)
            offers = list(self._worth_adding(prices, expired))
        return found

    def _sizes(self, option: Option) -> set[int]:
        return {option.a, option.b} if self._for_profit else {option.a}

    def _earnings(self, row: int, size: int) -> float:
        return self._for_profit * self._options.earnings(self._groups[row][0], size) / self._money

    def _add(self, lowest: float, earns: float, entries: list[tuple[Any, float]]) -> Any:
        variable = self._solver.NumVar(lowest, self._solver.infinity(), "")
        self._objective.SetCoefficient(variable, earns)
        for row, amount in entries:
            row.SetCoefficient(variable, amount)
        return variable

    def _add_column(self, row: int, option: Option, size: int) -> None:
        takes = (size + self._options.instance.guard) / self._height
        entries = [(self._rows[row], 1.0), *((self._fibers[f], takes) for f in option.fibers)]
        variable = self._add(0, self._earnings(row, size), entries)
        self._columns[row, option.route, size] = variable, option

    def _worth_adding(
        self, prices: list[float], expired: Expired
    ) -> Iterator[tuple[int, Option, int]]:
        options, instance = self._options, self._options.instance
        ways_from = cache(lambda source, by_km: instance.network.cheapest(source, prices, by_km))
        for row, (index, *_) in enumerate(self._groups):
            path, dual = instance.lightpaths[index], self._rows[row].dual_value()
            if path.pinned or instance.network.is_line or expired():
                continue
            source, target = path.ends
            for way in ways_from(source, bool(path.gbps)).get(target, ()):
                if option := options.on(index, way.route()):
                    for size in self._sizes(option):
                        margin = self._earnings(row, size) - (size + instance.guard) * way.cost
                        if (
                            margin > dual + _TOLERANCE
                            and (row, option.route, size) not in self._columns
                        ):
                            yield row, option, size

    def _optimize(self, expired: Expired) -> bool:
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(self._solver.Solve)
            while not wait([running], _POLL_SECONDS).done:
                if expired():
                    self._solver.InterruptSolve()
        return bool(running.result() == self._solver.OPTIMAL)


def unpinned_room(instance: Instance) -> list[int]:
    rooms = fiber_room(instance)
    for index, path in enumerate(instance.lightpaths):
        if path.colors:
            for fiber in instance.network.fibers_on(instance.route_of(index) or ()):
                rooms[fiber] = max(0, rooms[fiber] - width(path.colors) - instance.guard)
    return rooms

"""Simulated annealing over routes and blocks, on two threads that each have a part of the band."""

from __future__ import annotations

import time
from concurrent.futures import ThreadPoolExecutor
from math import exp
from typing import Any

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired, never
from flexgrid_gui.algorithms.network_search import annealing_moves as moves
from flexgrid_gui.algorithms.network_search.link_prices import LinkPrices
from flexgrid_gui.algorithms.network_search.options import Assignment, Option, Options
from flexgrid_gui.model.coloring import block
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.network import Route

# With more colors on all fibers than this, or on one, a cell stands for several colors.
_MOST_CELLS, _MOST_CELLS_ON_A_FIBER = 8_000_000, 8_192
_ROUTES, _MOST_WITH_ALL_ROUTES = 6, 3_000
_LONGEST_CHAIN = 24
# The threads meet this often, to cool down and to divide the band anew.
_ROUND_SECONDS = 0.01
# Heat and patience are in steps: what a typical move gains or loses.
_HOT, _COLD, _FIRST_CHARGE = 0.22, 0.03, 0.7
# A block that cannot be trimmed changes more in one move.
_RIGIDITY = 2.5
_QUENCH_FROM = 0.985
# When there is nothing to earn, the mood does not change.
_SEEKING = moves.Mood(heat=0.05, charge=0.5, patience=0.002, urgent_roaming=256, roaming=32)


class Annealer:
    """Every block is one run that does not wrap, which all three models allow."""

    def __init__(self, options: Options, prices: LinkPrices, expired: Expired) -> None:
        self._options, self._instance = options, options.instance
        instance, network = options.instance, options.instance.network
        most = min(_MOST_CELLS_ON_A_FIBER, _MOST_CELLS // max(1, network.fiber_count))
        self._unit = -(-(instance.W + instance.guard) // most)
        self._cells = (instance.W + instance.guard) // self._unit
        # Even a fiber with room to spare costs a little, so that routes stay short.
        richest = max((options.earnings(index, 1) for index in options.free), default=0)
        usual = float(np.mean(prices.prices)) or richest / 20 or 1
        self._earns = richest > 0
        self._prices = np.array(prices.prices) + usual * (0.01 if self._earns else 0.5)

        routes = _ROUTES if len(options.free) <= _MOST_WITH_ALL_ROUTES else _ROUTES // 2
        self._members: list[int] = []
        rows: list[tuple[int, ...]] = []
        fibers: list[int] = []
        blocks, margins = [], []
        for index in options.free:
            known = options.best(index, 1 if expired() else routes)
            choices = {o.route: o for o in (*prices.used.get(index, ()), *known)}.values()
            if fitting := [o for o in choices if self._sizes(o)[0] <= self._cells]:
                path, (margin, shares) = instance.lightpaths[index], self._appeal(index, fitting)
                ends = (0, 0) if path.pinned or path.gbps or len(fitting) == 1 else path.ends
                blocks.append((path.is_required, len(rows), sum(shares), *ends))
                self._members.append(index)
                margins.append(0 if path.is_required else min(0, margin))
                for option, share in zip(fitting, shares, strict=True):
                    rows += [(*self._sizes(option), len(fibers), len(option.fibers))] * share
                    fibers += option.fibers
        # A lightpath that the prices do not favor gets fewer moves.
        turns = 1 + (7 * np.exp(np.array(margins) / 0.3)).astype(np.int64)
        self._turns = np.repeat(np.arange(len(turns)), turns)
        self._empty = self._grid(blocks, np.array(rows, dtype=moves.OPTION), fibers)

    def _sizes(self, option: Option) -> tuple[int, int]:
        least, most = (-(-(size + self._instance.guard) // self._unit) for size in option[2:])
        return least, max(least, min(most, self._cells))

    def _appeal(self, index: int, choices: list[Option]) -> tuple[float, list[int]]:
        """The lightpath's best margin for its size, and how often to try each of its options."""
        guard, earnings, price_of = self._instance.guard, self._options.earnings, self._prices.item
        scale = (choices[0].b + guard) * float(self._prices.mean())
        margins = [
            max(earnings(index, n) - (n + guard) * sum(map(price_of, o.fibers)) for n in o[2:])
            for o in choices
        ]
        best = max(margins)
        return best / scale, [1 + int(5 * exp((x - best) / scale / 0.3)) for x in margins]

    def _grid(self, traits: list[Any], options: Any, fibers: list[int]) -> moves.Grid:
        instance, unit, network = self._instance, self._unit, self._instance.network
        owner = np.full((network.fiber_count, self._cells), moves.FREE, dtype=np.int32)
        for index, path in enumerate(instance.lightpaths):
            for first, last in path.colors or ():
                on = network.fibers_on(instance.route_of(index) or ())
                owner[on, first // unit : 1 + (last + instance.guard) // unit] = moves.PINNED
        barred = np.zeros((network.fiber_count, self._cells + 1), dtype=np.int16)
        for fiber, runs in enumerate(instance.reserved_colors):
            for first, last in runs:
                barred[fiber, 1 + first // unit : 2 + last // unit] = 1

        # The options' fibers are followed by room for each block's route, and two to spare.
        longest = min(network.node_count, 2 * int(options["hops"].max(initial=0)) + 8)
        pool = np.concatenate([fibers, np.zeros((len(traits) + 2) * longest)]).astype(np.int32)
        blocks = np.zeros(len(traits), dtype=moves.BLOCK)
        blocks[["is_required", "option", "options", "source", "target"]] = traits
        blocks["start"] = len(fibers) + longest * np.arange(len(traits))
        gains = np.array(self._options.gain)[self._members]
        blocks["lump"] = np.array(self._options.lump)[self._members] - gains * instance.guard
        blocks["gain"] = gains * unit
        arcs = np.array([arc for arcs in network.neighbors for arc in arcs], dtype=np.int64)
        first_arc = np.cumsum([0, *map(len, network.neighbors)], dtype=np.int64)
        barred, prices = barred.cumsum(1, dtype=np.int16), self._prices * unit
        roads = prices, arcs.reshape(-1, 2), first_arc
        return moves.Grid(
            owner, barred, blocks, options, pool, *roads, instance.guard // unit, longest
        )

    def run(
        self, start: Assignment, seconds: float, seed: int, expired: Expired, skip: float = 0
    ) -> Assignment:
        """The best state on the way from hot to frozen, of which it may `skip` a first share.

        With nothing to earn there is no cooling, and it ends once all lightpaths are in.
        """
        if not self._members:
            return start
        grid, rng = self._filled(start), np.random.default_rng(seed)
        blocks, required = grid.blocks, grid.blocks["is_required"] > 0
        step, rents = self._scales(grid)
        # A run that skips the heat is short of time, and could not win back what it let go.
        firmness = (10 if skip else 0) if self._earns else 1
        calm = blocks["urgency"] = required * firmness * (rents + step)
        bands = [self._band(grid, side, rng) for side in (0, 1)]
        best: tuple[Any, Any, Any] = (-np.inf, 0.0), blocks, grid.fibers
        began, count = time.perf_counter(), 500
        with ThreadPoolExecutor(1) as helper:
            while (done := (time.perf_counter() - began) / seconds) < 1 and not expired():
                mood, memory = self._mood(skip + (1 - skip) * done, step)
                # Urgency fades, or else no lightpath that must be carried would ever give way.
                blocks["urgency"] = calm + (blocks["urgency"] - calm) * memory
                before = time.perf_counter()
                lower, upper = self._divided(grid, bands, rng)
                other = helper.submit(moves.anneal, grid, upper, mood, count)
                moves.anneal(grid, lower, mood, count)
                other.result()
                count = 1 + int(count * min(2, _ROUND_SECONDS / (time.perf_counter() - before)))

                is_in = blocks["size"] > 0
                earned = blocks["lump"][is_in].sum() + (blocks["gain"] * blocks["size"]).sum()
                if (merit := (-np.sum(required & ~is_in), earned)) > best[0]:
                    best = merit, blocks.copy(), grid.fibers.copy()
                if not self._earns and not merit[0]:
                    break
        return self._assignment(*best[1:])

    def _scales(self, grid: moves.Grid) -> tuple[float, Any]:
        """The size of a step, and what each lightpath's minimum costs on its first route."""
        first = grid.options[grid.blocks["option"]]
        up_to = np.concatenate([[0], grid.prices[grid.fibers[: grid.blocks["start"][0]]].cumsum()])
        prices = up_to[first["start"] + first["hops"]] - up_to[first["start"]]
        sizes = np.sqrt(first["most"]) * np.where(first["least"] < first["most"], 1, _RIGIDITY)
        return float(np.mean(prices * sizes)), prices * first["least"]

    def _mood(self, done: float, step: float) -> tuple[moves.Mood, float]:
        """How to move at this point of a run, and how much of the urgency lasts for a round."""
        if not self._earns:
            mood, memory = _SEEKING, 0.9
        elif done < _QUENCH_FROM:
            heat, charge = _HOT * (_COLD / _HOT) ** done, _FIRST_CHARGE * (1 - done)
            mood, memory = moves.Mood(heat, charge, 0.001 * 3**done, 128, 2), (1 + done) / 2
        else:
            mood, memory = moves.Mood(0.001, 0.0, 1.0, 128, 2), 1
        return mood._replace(heat=mood.heat * step, patience=mood.patience * step), memory

    def _band(self, grid: moves.Grid, side: int, rng: np.random.Generator) -> moves.Band:
        return moves.Band(
            bottom=0,
            top=self._cells,
            members=self._turns,
            spare=len(grid.fibers) - (1 + side) * grid.longest,
            # Only the first counts. The rest keep the threads' seeds out of one cache line.
            seed=rng.integers(2**62, size=32),
            waiting=np.zeros(len(grid.blocks), dtype=np.int64),
            chain=np.zeros((_LONGEST_CHAIN, 2), dtype=np.int64),
            nodes=np.zeros(self._instance.node_count + 1, dtype=moves.NODE),
        )

    def _divided(
        self, grid: moves.Grid, bands: list[moves.Band], rng: np.random.Generator
    ) -> tuple[moves.Band, moves.Band]:
        """Blocks that lie across the cut sit this round out. Now and then one thread has it all."""
        first, size, cells = grid.blocks["first"], grid.blocks["size"], self._cells
        is_roomy = cells >= 6 * grid.options["most"].mean() and rng.random() < 0.9
        cut = max(1, int(cells * rng.uniform(0.25, 0.75))) if is_roomy else cells
        goes_up = np.where(size > 0, first >= cut, rng.random(len(size)) * cells > cut)
        goes_down = np.where(size > 0, first + size <= cut, ~goes_up)
        return (
            bands[0]._replace(top=cut, members=self._turns[goes_down[self._turns]]),
            bands[1]._replace(bottom=cut, members=self._turns[goes_up[self._turns]]),
        )

    def _filled(self, start: Assignment) -> moves.Grid:
        """A grid of its own, with those blocks of an assignment that the cells can hold."""
        empty, unit = self._empty, self._unit
        copies = {name: getattr(empty, name).copy() for name in ("owner", "blocks", "fibers")}
        grid = empty._replace(**copies)
        for i, index in enumerate(self._members):
            option, runs = self._options.on(index, start.routing[index]), start.coloring[index]
            if not option or not runs or len(on := option.fibers) > grid.longest:
                continue
            first, last = max(runs, key=lambda run: run[1] - run[0])
            (least, most), low = self._sizes(option), -(-first // unit)
            high = min(low + most, (last + 1 + self._instance.guard) // unit)
            if high - low < least or (grid.owner[on, low:high] != moves.FREE).any():
                continue
            if (grid.barred[on, high - grid.guard] == grid.barred[on, low]).all():
                state, grid.owner[on, low:high] = grid.blocks[i], i
                state["first"], state["size"], state["hops"] = low, high - low, len(on)
                state["least"], state["most"], state["price"] = least, most, grid.prices[on].sum()
                grid.fibers[state["start"] :][: len(on)] = on
        return grid

    def _assignment(self, blocks: Any, fibers: Any) -> Assignment:
        instance, unit, paths = self._instance, self._unit, self._instance.lightpaths
        coloring, routing = self._options.pinned()
        states = blocks[["first", "size", "start", "hops"]].tolist()
        for index, (first, size, start, hops) in zip(self._members, states, strict=True):
            route = size and self._route(
                paths[index].ends[0], fibers[start : start + hops].tolist()
            )
            if option := self._options.on(index, route or None):
                routing[index] = option.route
                coloring[index] = block(first * unit, min(option.b, size * unit - instance.guard))
        return Assignment.of(instance, tuple(coloring), tuple(routing))

    def _route(self, source: int, fibers: list[int]) -> Route:
        neighbors, left, route = self._instance.network.neighbors, set(fibers), [source]
        while left:
            node, fiber = next(arc for arc in neighbors[route[-1]] if arc[1] in left)
            left.remove(fiber)
            route.append(node)
        return tuple(route)


def compile_moves() -> None:
    """Anneal a tiny instance, so that numba loads the moves from its cache, or compiles them."""
    options = Options(Instance(2, [Lightpath("A", 1, 2, 1, 1, 0)]))
    nothing = Assignment.of(options.instance, ((),), (None,))
    Annealer(options, LinkPrices([1.0], {}), never).run(nothing, 1e9, 0, never)

"""A document as arrays that are ready to draw. Zooming and panning recompute none of this."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property, lru_cache
from itertools import groupby
from typing import NamedTuple

import numpy as np

from flexgrid_gui.drawing.columns import (
    ColumnOrder,
    Spans,
    counting,
    route_order,
)
from flexgrid_gui.drawing.demands import Demands
from flexgrid_gui.drawing.pieces import Pieces, RunTable
from flexgrid_gui.drawing.shapes import FloatArray
from flexgrid_gui.drawing.text import elided
from flexgrid_gui.model.checker import Problem
from flexgrid_gui.model.coloring import Coloring, Runs, wraps
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance, IntArray, Model
from flexgrid_gui.model.network import Route, Routing
from flexgrid_gui.model.numbers import exact_sum
from flexgrid_gui.model.placing import free_colors
from flexgrid_gui.model.route_edits import route_for
from flexgrid_gui.model.spectrum import EdgeUsage, edge_usage


class ColorProfits(NamedTuple):
    """Each color from `starts[i]` up to `starts[i + 1]` earns about `values[i]`."""

    starts: IntArray
    values: FloatArray


@dataclass(frozen=True, eq=False)
class DrawingBoard:
    """What there is to see.

    `culprits` are marked as the cause of a failure, and `focus` as what a step is about.
    Differences from the coloring `against` are marked too. The grid shows the links in the given
    `order`, or only those `along` one lightpath's route.
    """

    document: Document
    hues: tuple[int, ...]
    problems: tuple[Problem, ...] = ()
    culprits: tuple[int, ...] = ()
    focus: tuple[int, ...] = ()
    wasted: Coloring | None = None
    against: Coloring | None = None
    against_routing: Routing | None = None
    order: ColumnOrder | None = None
    along: int | None = None
    # A moment of a run, in which one without colors may only be waiting for its turn.
    is_step: bool = False
    # The slots in each channel, if a fixed grid is shown.
    channel: int = 0
    # Traffic that comes and goes earns nothing.
    shows_profits: bool = True
    earlier_demands: Demands | None = None

    @property
    def instance(self) -> Instance:
        return self.document.instance

    def runs(self, index: int) -> Runs:
        return self.document.coloring[index] if self.document.coloring else ()

    @property
    def has_map(self) -> bool:
        return self.instance.links is not None

    def route(self, index: int) -> Route | None:
        """Where it runs, or would if it were placed."""
        return route_for(self.document, index)

    def short_name(self, index: int, room: float, size: int, bold: bool = False) -> str:
        """As much of the name as fits, and enough to tell it from the others."""
        name = self.instance.lightpaths[index].name
        return elided(name, room, size, bold, self.demands.shared_starts.get(name, 0))

    def is_blocked(self, index: int) -> bool:
        """Whether it goes without, as it may."""
        may = self.instance.lightpaths[index].optional and not self.is_step
        return may and self.document.coloring is not None and not self.runs(index)

    def is_wrapped(self, index: int) -> bool:
        return self.document.model is Model.CIRCULAR and wraps(self.runs(index), self.instance.W)

    def __reduce__(self) -> tuple[object, ...]:
        """Another process gets the fields, and works out the rest for itself."""
        marks = (self.problems, self.culprits, self.focus, self.wasted, self.against)
        view = (self.against_routing, self.order, self.along, self.is_step, self.channel)
        return DrawingBoard, (self.document, self.hues, *marks, *view, self.shows_profits)

    @cached_property
    def hue_array(self) -> IntArray:
        return np.array(self.hues, dtype=np.int64)

    @cached_property
    def demands(self) -> Demands:
        earlier, routing = self.earlier_demands, self.document.routing
        if earlier and earlier.instance is self.instance and earlier.routing == routing:
            return earlier
        return Demands(self.instance, routing)

    @cached_property
    def followed_route(self) -> Route | None:
        return self.route(self.along) if self.along is not None and self.has_map else None

    @cached_property
    def columns(self) -> ColumnOrder:
        if self.followed_route:
            return route_order(self.instance.network, self.followed_route)
        return self.order or self.demands.column_order()

    @cached_property
    def spans(self) -> Spans:
        return self.columns.spans(self.demands.stretches)

    def pieces_of(self, index: int, runs: Runs) -> Pieces:
        """Where the lightpath would lie with these colors."""
        route = self.route(index)
        stretches = Spans.of([self.instance.network.stretches(route) if route else ()])
        return RunTable.of((runs,)).over(self.columns.spans(stretches))

    @property
    def lanes(self) -> IntArray:
        return self.demands.lanes

    @cached_property
    def lane_count(self) -> int:
        return int(self.lanes.max(initial=-1)) + 1

    @cached_property
    def run_table(self) -> RunTable:
        return RunTable.of(self.document.coloring)

    @cached_property
    def pieces(self) -> Pieces:
        return self.run_table.over(self.spans)

    @cached_property
    def wasted_pieces(self) -> Pieces:
        return RunTable.of(self.wasted).over(self.spans)

    @cached_property
    def problem_pieces(self) -> Pieces:
        """Their owners are the problems."""
        spans = self.columns.spans(Spans.of(problem.fibers for problem in self.problems))
        return RunTable.of(tuple(problem.colors for problem in self.problems)).over(spans)

    @cached_property
    def reserved_pieces(self) -> Pieces:
        colors, rows, s = self.instance.reserved_colors, [], 1
        for runs, alike in groupby(colors[fiber] for fiber in self.columns.fibers.tolist()):
            t = s + len(list(alike))
            rows += [(0, first, last + 1, s, t) for first, last in runs]
            s = t
        return Pieces(*np.array(rows, dtype=np.int64).reshape(-1, 5).T)

    @cached_property
    def faulty_fibers(self) -> IntArray:
        _, s, t = Spans.of(problem.fibers for problem in self.problems if problem.colors)
        return np.unique(counting(s - 1, t - s))

    @cached_property
    def starved(self) -> list[int]:
        """The lightpaths that break a rule, and have no block to show it on."""
        names = (p.lightpaths[0] for p in self.problems if not (p.colors and p.fibers))
        return [self.instance.index_of[name] for name in dict.fromkeys(names)]

    @cached_property
    def unplaced(self) -> IntArray:
        """The lightpaths that have no block, and first of them those that need one."""
        lacking = self.widths == 0
        lacking[self.starved] = False
        return np.array([*self.starved, *np.flatnonzero(lacking)], dtype=np.int64)

    @cached_property
    def piece_counts(self) -> IntArray:
        return np.bincount(self.run_table.owner, minlength=len(self.hues))

    @cached_property
    def widths(self) -> IntArray:
        widths, (owner, low, high) = np.zeros(len(self.hues), dtype=np.int64), self.run_table
        np.add.at(widths, owner, high - low)
        return widths

    @cached_property
    def color_range(self) -> tuple[int, int]:
        """The spectrum and whatever sticks out of it."""
        _, low, high = self.run_table
        return int(low.min(initial=0)), int(high.max(initial=self.instance.W))

    @cached_property
    def changed(self) -> list[int]:
        """The lightpaths whose colors or route differ in `against`."""
        others = enumerate(self.against or ())
        return [i for i, runs in others if runs != self.runs(i) or (runs and self.is_rerouted(i))]

    def is_rerouted(self, index: int) -> bool:
        routings = (self.document.routing, self.against_routing)
        mine, other = (self.instance.route_of(index, routing) for routing in routings)
        return bool(mine and other and mine != other)

    @cached_property
    def used(self) -> IntArray:
        """Colors in use on each fiber. One that is held twice, or is out of range, adds nothing."""
        return self.usage.used if self.problems else self.demands.totals(self.widths)

    @cached_property
    def usage(self) -> EdgeUsage:
        coloring = self.document.coloring or ((),) * len(self.hues)
        return edge_usage(self.instance, coloring, self.document.routing, self.document.model)

    @cached_property
    def free_along(self) -> Runs:
        """The colors that the followed lightpath could hold."""
        return () if self.along is None else free_colors(self.document, self.along)

    @property
    def has_color_profits(self) -> bool:
        """They add up along the line, and a rate earns nothing for a color."""
        return self.shows_profits and not self.instance.features & {"links", "gbps"}

    @cached_property
    def color_profits(self) -> ColorProfits:
        """For drawing bars. Labels come from `color_profit`, which is exact."""
        owner, low, high = self.run_table
        starts, places = np.unique(
            np.concatenate([low, high, self.color_range]), return_inverse=True
        )
        weights = self.demands.weights[owner]
        changes = np.bincount(places, np.concatenate([weights, -weights, [0, 0]]))
        values = np.cumsum(changes, dtype=np.float64)
        values[np.abs(values) <= 1e-9 * np.abs(values).max()] = 0
        return ColorProfits(starts, values)

    @cached_property
    def color_profit(self) -> Callable[[int], Decimal]:
        owner, low, high = self.run_table
        paths = self.instance.lightpaths

        @lru_cache(maxsize=500)
        def profit(color: int) -> Decimal:
            return exact_sum(paths[i].w for i in owner[(low <= color) & (color < high)].tolist())

        return profit

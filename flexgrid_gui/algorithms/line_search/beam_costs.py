"""What the beam search expects its choices to cost, in weight lost against the flow bound."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.line_search.problem import FloatArray, LineProblem
from flexgrid_gui.algorithms.line_search.targets import margins
from flexgrid_gui.model.instance import IntArray

# Costs in units, each a tenth of the average weight. All but the first are for one color.
_OPEN_GAP = 2.0
_IDLE = 0.03
_OFF_TARGET = 0.15
_BEYOND_MAKING_UP = 10.0
# The costs of whole gaps and boundaries hold at this typical width, and grow with it.
_USUAL_WIDTH = 8
_LARGEST_GAP_IN_GRAINS = 96
_MOST_WARINESS, _MOST_FAILURES, _NODES_OF_CARE = 4, 14, 120
_MEMORY = 0.7


@dataclass(frozen=True)
class Taste:
    """How much each guess counts. No one choice is best, so each run draws its own."""

    # The cost in units of a boundary between two blocks that end at different nodes.
    boundary: float
    # Trust in what it costs a later node, or the rest of this one, to make up for a deviation.
    later_node: float
    this_node: float
    # Trust in what it costs the rest of this node to fill each gap.
    fit: float
    # How strongly a large margin moves a lightpath to the front of its node.
    rigid_first: float

    @classmethod
    def drawn(cls, rng: np.random.Generator) -> Taste:
        return cls(*rng.uniform([2, 0.2, 0.2, 0.7, 0], [3.5, 0.6, 0.5, 1.3, 0.4]))


class Trouble:
    """What the searches have learned about the nodes where minimums found no room.

    The colors that fall free at a node come in several gaps, so its minimums need more than their
    sum. Lightpaths that pass the node leave `reserve` colors for that. `wariness` makes it dearer
    to part the blocks that end there, so that the gaps are fewer.
    """

    def __init__(self, problem: LineProblem, is_tight: bool = False) -> None:
        self._step = max(1, round(problem.a.sum() / max(1, np.count_nonzero(problem.a)) / 3))
        self.reserve = np.full(problem.edge_count + 1, 2 * self._step * is_tight)
        self.wariness = np.ones(problem.edge_count + 1)
        self._failures, self._for_haste = np.zeros((2, len(self.reserve)), dtype=np.int64)

    def failed_at(self, node: int, is_hurried: bool) -> int | None:
        """Tells how many nodes to go back, or None if that has been tried often enough.

        A search in a hurry cannot afford many retreats, and takes more care from here on.
        """
        self._failures[node] += 1
        if self._failures[node] > _MOST_FAILURES:
            return None
        if is_hurried:
            for colors in self.reserve, self._for_haste:
                colors[node : node + _NODES_OF_CARE] += -(-self._step // 3)
        self.reserve[node] += self._step
        self.wariness[node] = min(_MOST_WARINESS, 1.5 * self.wariness[node])
        return 3 + 2 * int(self._failures[node])

    def fade(self) -> None:
        """The next search has more rows, and needs less care."""
        learned = (self.reserve - self._for_haste).clip(0, 7 * self._step)
        self.reserve = np.rint(_MEMORY * learned).astype(np.int64)
        self.wariness **= _MEMORY
        self._failures[:] = self._for_haste[:] = 0


class Curve(NamedTuple):
    """A cost that is linear between the given points."""

    x: FloatArray
    y: FloatArray

    def __call__(self, at: IntArray) -> FloatArray:
        return np.interp(at, self.x, self.y)


class Turn(NamedTuple):
    """A lightpath to place, and what to expect of those that follow it at the same node.

    They want `wanted` colors. `leftover` is the cost of leaving them so many colors in all, and
    `fit` the cost of leaving them one gap of so many grains.
    """

    lightpath: int
    wanted: int
    leftover: Curve
    fit: FloatArray


class BeamCosts:
    """Node v is where edge v begins. A grain is one color, or many when blocks are very wide."""

    def __init__(
        self,
        problem: LineProblem,
        targets: IntArray,
        prices: FloatArray,
        trouble: Trouble,
        rng: np.random.Generator,
    ) -> None:
        self.problem, self.targets, self.trouble = problem, targets, trouble
        self._taste = taste = Taste.drawn(rng)
        weights = problem.w[problem.w > 0]
        self.unit = unit = float(weights.mean()) / 10 if len(weights) else 1.0
        # The noise keeps layouts that differ from having the same score.
        self.margins = margins(problem, prices) + rng.normal(0, 1e-4 * unit, len(problem))
        self.idle_cost = prices + _IDLE * unit
        self._idle_in_flow = np.maximum(0, problem.W - problem.load(targets).astype(np.int64))

        typical_width = targets.sum() / max(1, np.count_nonzero(targets))
        self.grain = max(1, int(typical_width) // 12)
        self._gap_unit = unit * typical_width / _USUAL_WIDTH
        # By how far apart the two blocks end. Gaps that open one node apart may still be joined.
        apart = np.arange(problem.edge_count + 1)
        nearness = 0.4 / np.maximum(apart, 1)
        self._boundary = taste.boundary * self._gap_unit * (1 - nearness) * (apart > 0)

        # Wide lightpaths go first. Those without a target go last, to fill what is left.
        rigidity = 0.5 + np.abs(self.margins) / unit
        urgency = targets * rigidity**taste.rigid_first * rng.uniform(0.9, 1.1, len(problem))
        order = np.lexsort((rigidity, -urgency, problem.s))
        self.starting = np.split(order, np.searchsorted(problem.s[order], apart[1:-1]))
        self._surplus = {problem.edge_count: Curve(np.zeros(1), np.zeros(1))}

    def boundary(self, one: IntArray, other: IntArray) -> FloatArray:
        """The cost of two neighbors that end at these nodes. The earlier leaves a gap alone."""
        cost: FloatArray = self._boundary[abs(one - other)]
        return np.multiply(cost, self.trouble.wariness[np.minimum(one, other)], out=cost)

    def surplus(self, node: int) -> Curve:
        """The cost if so many more colors fall free at the node than do in the flow."""
        if node not in self._surplus:
            x, y = self._making_up(self.starting[node], node)
            cost = self._taste.later_node * y + _OFF_TARGET * self.unit * np.abs(x)
            self._surplus[node] = Curve(x, cost)
        return self._surplus[node]

    def turns(self, node: int) -> Iterator[Turn]:
        group = self.starting[node]
        fits = self._fit_tables(group, node)
        for place, lightpath in enumerate(group.tolist(), 1):
            rest = group[place:]
            wanted = int(self.targets[rest].sum())
            x, y = self._making_up(rest, node)
            fit = np.zeros(1)
            # After the last one there is nothing to guess: what is left stays idle.
            if len(rest):
                y, fit = self._taste.this_node * y, self._taste.fit * fits.pop()
                fit[1:] += _OPEN_GAP * self._gap_unit
            yield Turn(lightpath, wanted + self._idle_in_flow[node], Curve(x + wanted, y), fit)

    def _making_up(self, group: IntArray, node: int) -> Curve:
        """The cost of having these lightpaths take more or fewer colors, the cheapest first."""
        problem, margin, target = self.problem, self.margins[group], self.targets[group]
        more = 1, -margin, problem.b[group] - target, self.idle_cost[node]
        fewer = -1, margin, target - problem.a[group], _BEYOND_MAKING_UP * self.unit
        points = [(0.0, 0.0)]
        for sign, costs, colors, last_resort in more, fewer:
            offers = sorted(zip(costs.tolist(), colors.tolist(), strict=True))
            offers = [(cost, count) for cost, count in offers if count and cost < last_resort]
            x = y = 0.0
            for cost, count in *offers, (last_resort, 2 * problem.W):
                x, y = x + sign * count, y + max(0, cost) * count
                points.append((x, y))
        return Curve(*np.array(sorted(points)).T.copy())

    def _fit_tables(self, group: IntArray, node: int) -> list[FloatArray]:
        """For the last 1, 2, 3… of the group, the least cost at which some of them fill a gap."""
        problem, grain = self.problem, self.grain
        sizes = np.arange(min(problem.W // grain, _LARGEST_GAP_IN_GRAINS) + 1)
        tables = [sizes * grain * self.idle_cost[node]]
        for i in group[:0:-1].tolist():
            widths = sizes[max(1, problem.a[i] // grain) : problem.b[i] // grain + 1, None]
            change = (widths - self.targets[i] // grain) * grain
            costs = _OFF_TARGET * self.unit * np.abs(change) - self.margins[i] * change
            rests = sizes - widths
            with_it = np.where(rests >= 0, tables[-1][rests] + np.maximum(0, costs), np.inf)
            tables.append(np.minimum(tables[-1], with_it.min(0, initial=np.inf)))
        return tables[1:]

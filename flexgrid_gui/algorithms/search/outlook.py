"""What the beam search expects its choices to cost, in weight lost against the flow bound."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.search.prices import margins
from flexgrid_gui.algorithms.search.problem import FloatArray, Problem
from flexgrid_gui.model.instance import IntArray

_TABLE_SIZE = 96


@dataclass(frozen=True)
class Taste:
    """How much each guess counts. Costs are in tenths of the average weight, for one color."""

    # A boundary between two blocks that end at different nodes, and the discount when they are near.
    boundary: float = 2.5
    near_ends: float = 0.15
    # Trust in the estimates for colors that a later node, or the rest of this one, must make up for.
    later_node: float = 0.55
    this_node: float = 0.25
    # Trust in the estimate of how well the rest of this node's lightpaths fill each gap.
    fit: float = 1.2
    # A color more or less than in the flow, an idle slot, and a color below the minimum.
    drift: float = 0.09
    idle: float = 0.03
    shortage: float = 150.0
    # How strongly a large margin moves a lightpath to the front of its node, and luck.
    rigid_first: float = 0.5
    noise: float = 1e-4
    long_first: float = 0.0
    amin: float = 0.0
    big: float = 10.0
    idlef: float = 1.15
    fdrift: float = 0.17
    open: float = 2.3
    far: float = 0.28
    refund: float = 0.5
    sizep: float = 1.0

    @classmethod
    def varied(cls, rng, problem):
        return cls(boundary=2.5 * rng.uniform(0.6, 1.4), rigid_first=rng.uniform(0.2, 0.8))


class Curve(NamedTuple):
    """A cost that is linear between the given points."""

    x: FloatArray
    y: FloatArray

    def __call__(self, at: IntArray) -> FloatArray:
        return np.interp(at, self.x, self.y)


class Turn(NamedTuple):
    """A lightpath to place, and what is to be expected of the rest of its node.

    `leftover` is the cost of leaving them so many colors, of which they want `wanted`, and
    `fit` the cost of leaving them a gap of so many grains.
    """

    index: int
    wanted: int
    leftover: Curve
    fit: FloatArray


class Outlook:
    def __init__(
        self,
        problem: Problem,
        targets: IntArray,
        prices: FloatArray,
        taste: Taste,
        rng: np.random.Generator,
    ) -> None:
        self.problem, self.targets, self.taste = problem, targets, taste
        self.unit = unit = (
            max(1, float(problem.w.sum(dtype=float)) / max(1, np.count_nonzero(problem.w))) / 10
        )
        # The noise also keeps different states from having the same score.
        self.margins = margins(problem, prices) + rng.normal(0, taste.noise * unit, len(problem))
        self.idle_cost = prices * taste.idlef + taste.idle * unit
        self._idle_in_flow = problem.W - problem.load(targets).astype(np.int64)
        typical_width = targets.sum() / max(1, np.count_nonzero(targets))
        self.grain = max(1, int(typical_width) // 12)

        distances = np.arange(problem.edge_count + 1)
        self.boundary_cost = (1 - taste.near_ends / np.maximum(distances, 1)) * (distances > 0)
        self.boundary_cost *= (
            taste.boundary * unit * typical_width / 8 * (1 + taste.far * np.log1p(distances))
        )

        # Whoever loses most by a change of width goes first, and those without a target last.
        rigidity = 0.5 + np.abs(self.margins) / unit
        urgency = np.where(
            targets,
            (targets + taste.amin * problem.a) ** taste.sizep
            * rigidity**taste.rigid_first
            * (problem.t - problem.s) ** taste.long_first,
            -1 / rigidity,
        )
        order = np.lexsort((-urgency, problem.s))
        self.starting = np.split(order, np.searchsorted(problem.s[order], distances[1:-1]))
        self._surplus: dict[int, Curve] = {problem.edge_count: Curve(np.zeros(1), np.zeros(1))}

    def surplus(self, node: int) -> Curve:
        """The cost if so many more colors fall free at the node than do in the flow."""
        if node not in self._surplus:
            x, y = self._making_up(self.starting[node], node)
            drift = self.taste.drift * self.unit * np.abs(x)
            self._surplus[node] = Curve(x, self.taste.later_node * y + drift)
        return self._surplus[node]

    def turns(self, node: int) -> Iterator[Turn]:
        group = self.starting[node]
        fits = self._fit_tables(group, node)
        for place, index in enumerate(group.tolist(), 1):
            rest = group[place:]
            wanted = int(self.targets[rest].sum())
            x, y = self._making_up(rest, node)
            # After the last one there is nothing to guess: what is left stays idle.
            trust, fit = (self.taste.this_node, self.taste.fit) if len(rest) else (1, 0)
            leftover = Curve(x + wanted, trust * y)
            table = fit * fits.pop()
            if len(rest):
                table[1:] += self.taste.open * self.unit
            yield Turn(index, wanted + max(0, self._idle_in_flow[node]), leftover, table)

    def _making_up(self, group: IntArray, node: int) -> Curve:
        """The cost of having these lightpaths take more or fewer colors, the cheapest first."""
        problem, margin, target = self.problem, self.margins[group], self.targets[group]
        idle, plenty = self.idle_cost[node], 2.0 * problem.W
        growing = zip((-margin).tolist(), (problem.b[group] - target).tolist(), strict=True)
        shrinking = zip(margin.tolist(), (target - problem.a[group]).tolist(), strict=True)
        points = [(0.0, 0.0)]
        for sign, offers, last in (1, growing, idle), (-1, shrinking, self.taste.big * self.unit):
            x = y = 0.0
            for cost, colors in *sorted(o for o in offers if o[1] and o[0] < last), (last, plenty):
                x, y = x + sign * colors, y + max(0, cost) * colors
                points.append((x, y))
        return Curve(*np.array(sorted(points)).T.copy())

    def _fit_tables(self, group: IntArray, node: int) -> list[FloatArray]:
        """For the last 0, 1, 2… of the group, the least cost at which some of them fill a gap."""
        problem, grain = self.problem, self.grain
        sizes = np.arange(min(problem.W // grain, _TABLE_SIZE) + 1)
        tables = [sizes * grain * self.idle_cost[node]]
        for i in group[:0:-1].tolist():
            widths = sizes[max(1, problem.a[i] // grain) : problem.b[i] // grain + 1, None]
            change = (widths - self.targets[i] // grain) * grain
            costs = np.maximum(
                0, self.taste.fdrift * self.unit * np.abs(change) - self.margins[i] * change
            )
            rests = sizes - widths
            with_it = np.where(rests >= 0, tables[-1][rests] + costs, np.inf).min(0, initial=np.inf)
            tables.append(np.minimum(tables[-1], with_it))
        return tables

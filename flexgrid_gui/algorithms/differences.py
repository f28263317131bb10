"""Systems of constraints x[head] − x[tail] ≤ limit, which are shortest-path problems."""

from typing import NamedTuple

import numpy as np

from flexgrid_gui.model.instance import IntArray

_FAR = 2**62


class Differences(NamedTuple):
    tail: IntArray
    head: IntArray
    limit: IntArray

    @classmethod
    def of(cls, *groups: tuple[IntArray | int, IntArray | int, IntArray | int]) -> "Differences":
        """Join groups of (tails, heads, limits), in which a number stands for a whole column."""
        columns = zip(*(np.broadcast_arrays(*group) for group in groups), strict=True)
        return cls(*map(np.concatenate, columns))

    def highest(self, size: int) -> IntArray:
        """The largest solution with x[0] = 0, by Bellman–Ford. There must be one."""
        x = np.full(size, _FAR)
        x[0] = 0
        changed = x == 0
        while len(live := np.flatnonzero(changed[self.tail])):
            before = x.copy()
            np.minimum.at(x, self.head[live], x[self.tail[live]] + self.limit[live])
            changed = x < before
        return x

    def maximize(self, gains: IntArray, near: IntArray | None = None) -> IntArray | None:
        """A solution with the largest Σ gains·x − Σ|x − near|, or None if there is none.

        The gains add up to 0. The dual is a min-cost flow with an arc per constraint, and the
        solutions that we want are the potentials of its residual network.
        """
        from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

        vertices = np.arange(len(gains))
        arcs = self
        if near is not None:
            arcs = Differences.of(self, (0, vertices, near), (vertices, 0, -near))
        # Breaking a constraint costs its capacity, which is more than could be gained by it.
        capacities = np.ones(len(arcs.tail), dtype=np.int64)
        capacities[: len(self.tail)] = gains[gains > 0].sum() + 2 * len(gains)

        network = SimpleMinCostFlow()
        ids = network.add_arcs_with_capacity_and_unit_cost(*arcs[:2], capacities, arcs.limit)
        network.set_nodes_supplies(vertices, -gains)
        if network.solve() != network.OPTIMAL:
            return None
        flows = network.flows(ids)
        room, used = flows < capacities, flows > 0
        forward = arcs.tail[room], arcs.head[room], arcs.limit[room]
        backward = arcs.head[used], arcs.tail[used], -arcs.limit[used]
        x = Differences.of(forward, backward).highest(len(gains))
        return x if (x[self.head] - x[self.tail] <= self.limit).all() else None

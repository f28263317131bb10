"""The packer's state: what lies on the floor so far, and how low each other block could still go.

Heights are doubled. An odd height says "higher than this, and on a block that is not yet placed".
"""

from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.search.problem import BoolArray, Problem
from flexgrid_gui.model.instance import IntArray

PLACED = 2**60

# The edges from the first number up to but without the second.
Stretch = tuple[int, int]
# Arrays, each with the places in it that were overwritten and what was there.
Undo = list[tuple[IntArray, IntArray | slice, IntArray]]


class Hollows(NamedTuple):
    """`corners` are the edges where the floor changes level. `inside` marks the low stretches."""

    corners: IntArray
    inside: BoolArray

    def around(self, edge: int) -> Stretch:
        place = self.corners.searchsorted(edge, "right")
        return int(self.corners[place - 1]), int(self.corners[place])


class Skyline:
    """Blocks of the given doubled sizes, of which every edge has at least one."""

    def __init__(self, problem: Problem, sizes: IntArray, capacity: int) -> None:
        self.problem, self.sizes = problem, sizes
        # The blocks on edge e are members[offsets[e] : offsets[e + 1]].
        lengths = problem.t - problem.s
        owners = np.repeat(np.arange(len(problem)), lengths)
        edges = np.arange(len(owners)) - (np.cumsum(lengths) - problem.t)[owners]
        self._members = owners[np.argsort(edges, kind="stable")]
        self._counts = np.bincount(edges)
        self._offsets = np.concatenate([[0], np.cumsum(self._counts)])

        # For each block: the lowest that it can lie, or PLACED.
        self.lowest = np.zeros(len(problem), dtype=np.int64)
        # For each edge: the height reached, the lowest of its remaining blocks (its floor), how
        # many blocks could lie on that floor, and the highest floor from which they all still fit.
        self.heights = np.zeros(problem.edge_count, dtype=np.int64)
        self._walled = np.pad(self.heights, 1, constant_values=PLACED + 1)
        self.floors = self._walled[1:-1]
        self.options = self._counts.copy()
        self.room = capacity - problem.load(sizes).astype(np.int64)

    def on_edge(self, edge: int) -> IntArray:
        return self._members[self._offsets[edge] : self._offsets[edge + 1]]

    def remaining(self, left: int, right: int) -> IntArray:
        """The blocks not yet placed that use one of these edges."""
        blocks = self.problem.crossing(left, right)
        return blocks.compress(self.lowest[blocks] != PLACED)

    def hollows(self) -> Hollows:
        """The stretches of level floor that have higher floor on both sides."""
        steps = self._walled[1:] - self._walled[:-1]
        corners = steps.nonzero()[0]
        rises = steps[corners] > 0
        return Hollows(corners, (rises[1:] > rises[:-1]).repeat(corners[1:] - corners[:-1]))

    def place(self, block: int, level: int) -> Undo:
        left, right, size = self.problem.s[block], self.problem.t[block], self.sizes[block]
        undo: Undo = [(self.room, slice(left, right), self.room[left:right].copy())]
        self.room[left:right] += size
        return undo + self.lift((left, right), level + size, block, PLACED)

    def lift(self, stretch: Stretch, level: int, some: IntArray | int, to: int) -> Undo:
        """Raise the stretch and its blocks to `level`, and `some` of those blocks further."""
        edges, blocks = slice(*stretch), self.remaining(*stretch)
        left, right = self.problem.s[blocks].min(), self.problem.t[blocks].max()
        changed = slice(left, right)
        undo: Undo = [
            (self.heights, edges, self.heights[edges].copy()),
            (self.lowest, blocks, before := self.lowest[blocks]),
            (self.floors, changed, self.floors[changed].copy()),
            (self.options, changed, self.options[changed].copy()),
        ]
        self.heights[edges] = level
        self.lowest[blocks] = np.maximum(before, level)
        self.lowest[some] = to

        begin = self._offsets[left]
        lowest = self.lowest[self._members[begin : self._offsets[right]]]
        cuts = self._offsets[changed] - begin
        floors = self.floors[changed] = np.minimum.reduceat(lowest, cuts)
        on_floor = lowest == floors.repeat(self._counts[changed])
        self.options[changed] = np.add.reduceat(on_floor, cuts, dtype=np.int64)
        return undo

    @staticmethod
    def take_back(undo: Undo) -> None:
        for array, places, values in undo:
            array[places] = values

    def up_to_walls(self, stretch: Stretch, level: int) -> Stretch:
        """Widen the stretch to the nearest edges above `level`, as far as its blocks reach.

        Nothing outside the result has a say in which of these blocks can lie at that level.
        """
        blocks, (left, right) = self.remaining(*stretch), stretch
        leftmost, rightmost = self.problem.s[blocks].min(), self.problem.t[blocks].max()
        while left > leftmost and self.heights[left] <= level:
            left -= 1
        while right < rightmost and self.heights[right - 1] <= level:
            right += 1
        return left, right

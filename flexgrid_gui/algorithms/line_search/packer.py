"""Exact packing of fixed widths into contiguous runs, also known as dynamic storage allocation.

If blocks fit at all, they fit with each one resting on color 0 or on another block. So the search
builds from the bottom up. It picks an edge in a hollow of the skyline, and tries each block that
could lie there, and then none. It turns back when the blocks that remain on some edge are taller
than the room above the lowest of them. Every failure names the edges that caused it, so choices
made elsewhere are not tried again. Restarts turn to the edges and blocks that failed most.
"""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.algorithms.line_search.problem import Blocks, BoolArray, LineProblem
from flexgrid_gui.model.instance import IntArray

# The skyline keeps a table with an entry for each lightpath on each edge.
_LARGEST_TABLE = 2_000_000

PLACED = 2**60

# The edges from the first number up to but without the second.
Stretch = tuple[int, int]
# Arrays, each with the places in it that were overwritten and what was there.
Undo = list[tuple[IntArray, IntArray | slice, IntArray]]
# One point of choice. It is sent the cause of each choice's failure, and returns the cause of all.
_Node = Generator[None, Stretch | None, Stretch]


@dataclass(frozen=True)
class Unpackable:
    """These lightpaths do not fit together, whatever the others do."""

    lightpaths: IntArray


def can_pack(problem: LineProblem) -> bool:
    """Whether the problem is small enough for the packer."""
    return problem.table_size <= _LARGEST_TABLE


class Packer:
    """Looks for a layout with exactly these widths. Each attempt learns from the last."""

    def __init__(self, problem: LineProblem, widths: IntArray, rng: np.random.Generator) -> None:
        self._widths, self._rng = widths, rng
        self._holders = np.flatnonzero(widths)
        self._problem = problem.take(self._holders)
        self._unit = int(np.gcd.reduce(widths)) or 1
        self._sizes = 2 * widths[self._holders] // self._unit
        self._bottoms = np.zeros_like(self._sizes)
        self._edge_failures = np.zeros(self._problem.edge_count)
        self._block_failures = np.zeros(len(self._problem))
        self._attempts = 0

    def attempt(self, expired: Expired, near: Blocks | None = None) -> Blocks | Unpackable | None:
        """Search for a while, now and then for longer. None leaves the question open.

        With `near`, the first attempts try blocks in the order in which they lie there.
        """
        self._restart(near)
        path: list[_Node] = []
        for _ in range((2 * len(self._problem) + 20) * _luby(self._attempts)):
            if self._skyline.floors.min(initial=PLACED) == PLACED:
                first = np.zeros_like(self._widths)
                first[self._holders] = self._bottoms // 2 * self._unit
                return Blocks(first, self._widths)
            if expired():
                break
            path.append(self._node())
            cause = None
            while True:
                try:
                    path[-1].send(cause)
                    break
                except StopIteration as failure:
                    cause = failure.value
                    path.pop()
                    if not path:
                        return Unpackable(self._holders[self._problem.crossing(*cause)])
        return None

    def _restart(self, near: Blocks | None) -> None:
        problem, rng = self._problem, self._rng
        self._attempts += 1
        self._skyline = Skyline(problem, self._sizes, 2 * (problem.W // self._unit))
        self._edge_failures *= 0.5
        self._block_failures *= 0.8
        # Long, wide and troublesome blocks go first, in a mix that differs from try to try.
        self._urgency = (
            np.log(problem.t - problem.s)
            + rng.uniform(0.5, 1.4) * np.log(self._sizes)
            + 0.2 * np.log1p(self._block_failures)
            + rng.choice([0.3, 0.3, 1]) * rng.random(len(problem))
        )
        if near is not None:
            self._urgency -= near.first[self._holders] / problem.W * (200 / self._attempts**2)
        self._slack_weight = rng.uniform(0.5, 1.5)

    def _node(self) -> _Node:
        sky = self._skyline
        overflowing = (sky.floors > sky.room) & (sky.floors != PLACED)
        if overflowing[edge := int(overflowing.argmax())]:
            self._edge_failures[edge] += 1
            self._block_failures[sky.remaining(edge, edge + 1)] += 1
            return sky.up_to_walls((edge, edge + 1), sky.room[edge])

        edge, hollow = self._most_constrained()
        level = int(sky.floors[edge])
        if level % 2:
            choices, wall_height = self._fill(hollow, level)
        else:
            choices, wall_height = self._lay(edge, hollow), level
        cause = hollow
        for changed, undo in choices:
            failure = yield
            assert failure
            sky.take_back(undo)
            if failure[1] <= changed[0] or changed[1] <= failure[0]:
                return failure
            cause = _joined(cause, failure)
        return _joined(cause, sky.up_to_walls(hollow, wall_height))

    def _most_constrained(self) -> tuple[int, Stretch]:
        """The edge with the fewest options, least slack and most failures, and its hollow."""
        sky, hollows = self._skyline, self._skyline.hollows()
        edges = (hollows.inside & (sky.floors != PLACED)).nonzero()[0]
        floors = sky.floors[edges]
        freedom = sky.options[edges] + self._slack_weight * np.log2(
            1 + (sky.room[edges] - floors) / 2
        )
        freedom *= (1 + self._edge_failures[edges]) ** -0.25
        freedom[floors % 2 == 1] = 0
        edge = int(edges[freedom.argmin()])
        return edge, hollows.around(edge)

    def _lay(self, edge: int, hollow: Stretch) -> Iterator[tuple[Stretch, Undo]]:
        """Each block that can lie on the edge's floor, and then none of them."""
        sky, level = self._skyline, self._skyline.floors[edge]
        blocks = sky.on_edge(edge)
        blocks = blocks[sky.lowest[blocks] == level]
        s, t, sizes = self._problem.s[blocks], self._problem.t[blocks], self._sizes[blocks]
        # A block that touches a wall, and better still is level with its top, leaves a plain floor.
        top = level + sizes
        walls = (s == hollow[0], t == hollow[1])
        level_with = (sky.heights[s - 1] == top, sky.heights.take(t, mode="clip") == top)
        merit = self._urgency[blocks] + 0.7 * sum((*walls, *level_with))
        # Of blocks with the same shape, one is enough.
        ranked = np.array([s, t, sizes, blocks]).T[(-merit).argsort()].tolist()
        tried = set()
        for left, right, size, block in ranked:
            if (left, right, size) not in tried:
                tried.add((left, right, size))
                self._bottoms[block] = level
                yield (left, right), sky.place(block, level)
        if level < sky.room[edge]:
            yield (edge, edge + 1), sky.lift((edge, edge + 1), level + 1, blocks, level + 1)

    def _fill(self, hollow: Stretch, level: int) -> tuple[Iterable[tuple[Stretch, Undo]], int]:
        """Nothing lies on this floor, so the hollow stays empty up to a block that reaches in.

        Gives that one choice, or none, and the height up to which the walls play a part.
        """
        sky = self._skyline
        blocks = sky.remaining(*hollow)
        is_inside = sky.lowest[blocks] == level
        if is_inside.all():
            return [], level
        brim, inside = int(sky.lowest[blocks[~is_inside]].min()), blocks[is_inside]
        # A block that fits in the empty space could be moved there, which another choice covers.
        if level - 1 + self._sizes[inside].min() <= brim:
            return [], brim - 1
        return [(hollow, sky.lift(hollow, brim, inside, brim | 1))], brim - 1


def _joined(one: Stretch, other: Stretch) -> Stretch:
    return min(one[0], other[0]), max(one[1], other[1])


def _luby(number: int) -> int:
    """1, 1, 2, 1, 1, 2, 4, 1, …: lengths of tries that waste little, whichever length is right."""
    while number & (number + 1):
        number -= (1 << number.bit_length() - 1) - 1
    return (number + 1) // 2


class Hollows(NamedTuple):
    """`corners` are the edges where the floor changes level. `inside` marks the low stretches."""

    corners: IntArray
    inside: BoolArray

    def around(self, edge: int) -> Stretch:
        place = self.corners.searchsorted(edge, "right")
        return int(self.corners[place - 1]), int(self.corners[place])


class Skyline:
    """What lies on the floor so far, and how low each other block could still go.

    Heights and sizes are doubled. An odd height says "higher than this, and on a block that is not
    yet placed". Every edge has at least one block.
    """

    def __init__(self, problem: LineProblem, sizes: IntArray, capacity: int) -> None:
        self.problem, self.sizes = problem, sizes
        # The blocks on edge e are members[offsets[e] : offsets[e + 1]].
        self._members, self._offsets = problem.users
        self._counts = np.diff(self._offsets)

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

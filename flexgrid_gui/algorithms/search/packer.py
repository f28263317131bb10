"""Exact packing of fixed widths into contiguous runs, also known as dynamic storage allocation.

If blocks fit at all, they fit with each one resting on color 0 or on another block. So the search
builds from the bottom up. It picks an edge in a hollow of the skyline, and tries each block that
could lie there, and then none. It turns back when the blocks that remain on some edge are taller
than the room above the lowest of them. Every failure names the edges that caused it, so choices
made elsewhere are not tried again. Restarts turn to the edges and blocks that failed most.
"""

from collections.abc import Generator, Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from flexgrid_gui.algorithms.clock import Expired
from flexgrid_gui.algorithms.search.problem import Layout, Problem
from flexgrid_gui.algorithms.search.skyline import PLACED, Skyline, Stretch, Undo
from flexgrid_gui.model.instance import IntArray

# The skyline keeps a table with an entry for each lightpath on each edge.
_LARGEST_TABLE = 2_000_000

# One point of choice. It is sent the cause of each choice's failure, and returns the cause of all.
_Node = Generator[None, Stretch | None, Stretch]


@dataclass(frozen=True)
class Unpackable:
    """These lightpaths do not fit together, whatever the others do."""

    lightpaths: IntArray


def can_pack(problem: Problem) -> bool:
    """Whether the problem is small enough for the packer."""
    return problem.table_size <= _LARGEST_TABLE


class Packer:
    """Looks for a layout with exactly these widths. Each attempt learns from the last."""

    def __init__(self, problem: Problem, widths: IntArray, rng: np.random.Generator) -> None:
        self._widths, self._rng = widths, rng
        self._holders = np.flatnonzero(widths)
        self._problem = problem.take(self._holders)
        self._unit = int(np.gcd.reduce(widths)) or 1
        self._sizes = 2 * widths[self._holders] // self._unit
        self._bottoms = np.zeros_like(self._sizes)
        self._edge_failures = np.zeros(self._problem.edge_count)
        self._block_failures = np.zeros(len(self._problem))
        self._attempts = 0

    def attempt(self, expired: Expired, near: Layout | None = None) -> Layout | Unpackable | None:
        """Search for a while, now and then for longer. None leaves the question open.

        With `near`, the first attempts try blocks in the order in which they lie there.
        """
        self._restart(near)
        path: list[_Node] = []
        for _ in range((2 * len(self._problem) + 20) * _luby(self._attempts)):
            if self._skyline.floors.min(initial=PLACED) == PLACED:
                first = np.zeros_like(self._widths)
                first[self._holders] = self._bottoms // 2 * self._unit
                return Layout(first, self._widths)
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

    def _restart(self, near: Layout | None) -> None:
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

"""Turning a sketch into a layout.

A sketch is a layout whose blocks may overlap or have the wrong width. All that counts is which of
two lightpaths on an edge lies higher. Once that is fixed, the rules are difference constraints
between the ends of blocks, and the best widths are a linear program with whole solutions.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable

import numpy as np

from flexgrid_gui.algorithms.differences import Differences
from flexgrid_gui.algorithms.interrupting import Expired, watched
from flexgrid_gui.algorithms.line_search.problem import Blocks, BoolArray, LineProblem
from flexgrid_gui.model.instance import IntArray

# The flow solver cannot be interrupted, and takes about 0.1 s for this many lightpaths.
LARGEST_PROGRAM = 1_500
_NOBODY = -1


def squeeze(problem: LineProblem, sketch: Blocks, expired: Expired) -> Blocks | None:
    """A layout in the sketch's order that does not wrap, in linear time. None if there is none.

    From the bottom up, each block gets its sketched width as far as the minimums above it allow.
    From the top down, each then grows into whatever room is left.
    """
    order = _bottom_up(problem, sketch, 2 * sketch.first + sketch.width)
    below = _supports(problem, watched(order, expired))
    a = problem.a.tolist()
    wished = np.clip(sketch.width, problem.a, problem.b).tolist()
    most = problem.b.tolist()

    ceiling = [problem.W] * (len(problem) + 1)
    for i in watched(order[::-1], expired):
        limit = ceiling[i] - a[i]
        for j in below[i]:
            if limit < ceiling[j]:
                ceiling[j] = limit
    if ceiling[_NOBODY] < 0:
        return None

    low, high = [0] * len(problem), [0] * (len(problem) + 1)
    for i in watched(order, expired):
        low[i] = max([high[j] for j in below[i]])
        high[i] = min(low[i] + wished[i], ceiling[i])

    ceiling = [problem.W] * (len(problem) + 1)
    for i in watched(order[::-1], expired):
        high[i] = ceiling[i]
        low[i] = max(low[i], high[i] - most[i])
        for j in below[i]:
            if low[i] < ceiling[j]:
                ceiling[j] = low[i]
    first = np.array(low, dtype=np.int64)
    return Blocks(first, np.array(high[:-1], dtype=np.int64) - first)


def resize(
    problem: LineProblem,
    sketch: Blocks,
    near: Blocks | None = None,
    pinned: BoolArray | None = None,
) -> Blocks | None:
    """The most profitable layout in the sketch's order, or None if the minimums do not fit.

    Among equals it is the closest to `near`. The `pinned` blocks stay exactly as sketched.
    """
    W = problem.W
    middle = 2 * sketch.first + sketch.width
    turns = middle // (2 * W) if problem.ring else 0
    first = sketch.first - turns * W
    order = _bottom_up(problem, sketch, 2 * first + sketch.width)
    if not order:
        return sketch
    present = np.array(order)

    # Variable 0 is color 0. Each block has one variable for each of its ends.
    low, high = np.zeros((2, len(problem)), dtype=np.int64)
    low[present] = 1 + np.arange(len(order))
    high[present] = low[present] + len(order)
    lows, highs = low[present], high[present]
    margin = W if problem.ring else 0
    rules = [
        (lows, 0, margin),
        (0, highs, W + margin),
        (lows, highs, problem.b[present]),
        (highs, lows, -problem.a[present]),
    ]
    lower, upper = _neighbors(problem, order)
    rules.append((low[upper], high[lower], 0))
    if problem.ring:
        top, bottom = _outermost(problem, order)
        rules.append((low[bottom], high[top], W))
    if pinned is not None:
        held = present[pinned[present]]
        for ends, place in (low, first), (high, first + sketch.width):
            rules += [(0, ends[held], place[held]), (ends[held], 0, -place[held])]

    # Rounding huge weights keeps the sums within 64 bits. It only costs a little profit.
    weights = problem.w[present] >> max(0, int(problem.w.max()).bit_length() - 36)
    gains, anchor = np.concatenate([[0], -weights, weights]), None
    if near is not None:
        gains *= len(gains)
        old = near.first[present]
        if problem.ring:
            old = old + (first[present] - old + W // 2) // W * W
        anchor = np.concatenate([[0], old, old + near.width[present]])
    x = Differences.of(*rules).maximize(gains, anchor)
    return None if x is None else Blocks(x[low] % W, x[high] - x[low])


def polish(problem: LineProblem, sketch: Blocks, expired: Expired) -> Blocks | None:
    """Like `resize`, for any size: a large problem is resized one stretch of edges at a time."""
    if np.count_nonzero(sketch.width | problem.a) <= LARGEST_PROGRAM:
        return resize(problem, sketch)
    layout = squeeze(problem, sketch, expired)
    if layout is None:
        return None
    by_start = np.argsort(problem.s, kind="stable")
    for begin in range(0, len(problem), LARGEST_PROGRAM // 2):
        if expired():
            break
        free = by_start[begin : begin + LARGEST_PROGRAM * 5 // 8]
        around = problem.crossing(problem.s[free].min(), problem.t[free].max())
        if len(around) <= LARGEST_PROGRAM:
            pinned = ~np.isin(around, free)
            if resized := resize(problem.take(around), layout.take(around), pinned=pinned):
                layout.first[around], layout.width[around] = resized
    return layout


def _bottom_up(problem: LineProblem, sketch: Blocks, heights: IntArray) -> list[int]:
    """The lightpaths that hold a color or need one. An empty one would only be a barrier."""
    present = np.flatnonzero(sketch.width | problem.a)
    order: list[int] = present[np.argsort(heights[present], kind="stable")].tolist()
    return order


class _TopBlocks:
    """Who is on top of each edge, as stretches of edges, so that long lightpaths cost no more."""

    def __init__(self) -> None:
        self.starts, self.owners = [0], [_NOBODY]

    def cover(self, s: int, t: int, owner: int) -> list[int]:
        """Put `owner` on top of the edges from s to t, and tell who was there."""
        starts, owners = self.starts, self.owners
        left, right = bisect_left(starts, s), bisect_right(starts, t)
        hidden = owners[bisect_right(starts, s) - 1 : bisect_left(starts, t)]
        owners[left:right] = owner, owners[right - 1]
        starts[left:right] = s, t
        return hidden


def _supports(
    problem: LineProblem, order: Iterable[int], skyline: _TopBlocks | None = None
) -> list[list[int]]:
    """For each lightpath, those directly below it on some edge."""
    s, t, cover = problem.s.tolist(), problem.t.tolist(), (skyline or _TopBlocks()).cover
    below: list[list[int]] = [[]] * len(s)
    for i in order:
        below[i] = cover(s[i], t[i], i)
    return below


def _neighbors(problem: LineProblem, order: list[int]) -> IntArray:
    """The pairs (lower, upper) that are next to each other on some edge, as two rows."""
    below = _supports(problem, order)
    pairs = [(j, i) for i in order for j in below[i] if j != _NOBODY]
    return np.array(pairs, dtype=np.int64).reshape(-1, 2).T


def _outermost(problem: LineProblem, order: list[int]) -> IntArray:
    """The pairs (highest, lowest) of each edge, which are neighbors on the ring, as two rows."""
    edges, rows = np.unique(problem.s[order]), []
    for direction in order, order[::-1]:
        skyline = _TopBlocks()
        _supports(problem, direction, skyline)
        rows.append(np.array(skyline.owners)[np.searchsorted(skyline.starts, edges, "right") - 1])
    return np.array(rows)

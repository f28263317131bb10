"""The first sketch: one sweep from left to right, with each lightpath in the gap that fits best."""

from bisect import bisect_left, insort

import numpy as np

from flexgrid_gui.algorithms.search.clock import Expired, watched
from flexgrid_gui.algorithms.search.problem import FloatArray, Layout, Problem
from flexgrid_gui.model.instance import IntArray

_GAPS_TRIED = 8


class _Gaps:
    """The free runs of colors on the current edge, each from `low` up to but without `high`."""

    def __init__(self, W: int) -> None:
        self.by_size: list[tuple[int, int]] = []
        self._high_of: dict[int, int] = {}
        self._low_of: dict[int, int] = {}
        self.release(0, W)

    def release(self, low: int, high: int) -> None:
        if low == high:
            return
        if low in self._low_of:
            low = self._low_of[low]
            self.remove(low)
        if high in self._high_of:
            high = self.remove(high)
        self._high_of[low], self._low_of[high] = high, low
        insort(self.by_size, (high - low, low))

    def remove(self, low: int) -> int:
        high = self._high_of.pop(low)
        del self._low_of[high], self.by_size[bisect_left(self.by_size, (high - low, low))]
        return high


def greedy_sketch(
    problem: Problem, widths: IntArray, urgency: IntArray | FloatArray, expired: Expired
) -> Layout:
    """Aim for these widths. Whoever finds no gap that is large enough takes a smaller one.

    At each node the most urgent lightpath chooses first. Neighbors that end together leave one
    large gap instead of two small ones.
    """
    W, last = problem.W, problem.edge_count
    s, t, wanted = problem.s.tolist(), problem.t.tolist(), widths.tolist()
    first, width = [0] * len(problem), [0] * len(problem)
    gaps = _Gaps(W)
    # When the block ends that lies just below, or just above, a boundary between two colors.
    end_below, end_above = {0: last}, {W: last}
    holders = np.flatnonzero(widths)
    leaving = holders[np.argsort(-problem.t[holders])].tolist()
    order = holders[np.lexsort((-urgency[holders], problem.s[holders]))].tolist()
    for i in watched(order, expired):
        while t[leaving[-1]] <= s[i]:
            gone = leaving.pop()
            gaps.release(first[gone], first[gone] + width[gone])
        if not gaps.by_size:
            continue
        fitting = min(bisect_left(gaps.by_size, (wanted[i],)), len(gaps.by_size) - 1)
        # Best is a gap that it fills exactly, or one beside a block that ends where it does.
        _, size, low = min(
            ((size != wanted[i]) - (t[i] in (end_below[low], end_above[low + size])), size, low)
            for size, low in gaps.by_size[fitting : fitting + _GAPS_TRIED]
        )
        high, width[i] = gaps.remove(low), min(size, wanted[i])
        if abs(end_below[low] - t[i]) <= abs(end_above[high] - t[i]):
            first[i] = low
            gaps.release(low + width[i], high)
        else:
            first[i] = high - width[i]
            gaps.release(low, first[i])
        end_above[first[i]] = end_below[first[i] + width[i]] = t[i]
    return Layout(np.array(first, dtype=np.int64), np.array(width, dtype=np.int64))

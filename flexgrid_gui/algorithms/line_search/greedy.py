"""Quick sketches: a sweep from left to right, and a first fit in any order."""

import numpy as np

from flexgrid_gui.algorithms.compact_flow import Gaps
from flexgrid_gui.algorithms.interrupting import Expired, watched
from flexgrid_gui.algorithms.line_search.problem import Blocks, FloatArray, LineProblem
from flexgrid_gui.model.instance import IntArray

_GAPS_TRIED = 8


def greedy_sketch(
    problem: LineProblem, widths: IntArray, urgency: IntArray | FloatArray, expired: Expired
) -> Blocks:
    """Aim for these widths. Whoever finds no gap that is large enough takes a smaller one.

    At each node the most urgent lightpath chooses first. Neighbors that end together leave one
    large gap instead of two small ones.
    """
    W, last = problem.W, problem.edge_count
    s, t, wanted = problem.s.tolist(), problem.t.tolist(), widths.tolist()
    first, width = [0] * len(problem), [0] * len(problem)
    gaps = Gaps(W)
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
        fitting = gaps.tightest(wanted[i])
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
    return Blocks(np.array(first, dtype=np.int64), np.array(width, dtype=np.int64))


def first_fit_sketch(problem: LineProblem, urgency: FloatArray, expired: Expired) -> Blocks:
    """Each minimum as low as there is room, the most urgent first. Some may end up above W."""
    order = np.argsort(-urgency)
    s, t, widths = problem.s[order], problem.t[order], problem.a[order]
    lows = np.zeros_like(widths)
    for k in watched(range(len(order)), expired, stride=64):
        rivals = np.flatnonzero((s[:k] < t[k]) & (t[:k] > s[k]))
        bottoms = lows[rivals]
        # Sorted apart, the ends still show each gap: as many blocks have ended as have begun.
        floors = np.sort(np.append(0, bottoms + widths[rivals]))
        is_roomy = np.append(np.sort(bottoms) - floors[:-1] >= widths[k], True)
        lows[k] = floors[is_roomy.argmax()]
    return Blocks(lows[np.argsort(order)], problem.a)

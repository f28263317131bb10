"""Packing lightpaths into lanes, so that none covers another."""

import heapq

import numpy as np

from flexgrid_gui.model.instance import IntArray

# Up to this many are drawn by hand, and then it matters more that bars stay put.
_HAND_BUILT = 60


def pack_lanes(s: IntArray, t: IntArray) -> IntArray:
    """The lane of each bar from s to t, counting from the one next to the nodes."""
    small = len(s) <= _HAND_BUILT
    return np.array(_in_listed_order(s, t) if small else _fewest(s, t), dtype=np.int64)


def _in_listed_order(s: IntArray, t: IntArray) -> list[int]:
    """Each takes the lowest free lane, so a new lightpath never moves an older one."""
    lanes: list[int] = []
    bars = list(zip(s.tolist(), t.tolist(), strict=True))
    for start, end in bars:
        taken = {lane for (x, y), lane in zip(bars, lanes, strict=False) if x < end and start < y}
        lanes.append(min(set(range(len(taken) + 1)) - taken))
    return lanes


def _fewest(s: IntArray, t: IntArray) -> list[int]:
    starts, ends = s.tolist(), t.tolist()
    lanes = [0] * len(s)
    free: list[int] = []
    busy: list[tuple[int, int]] = []
    for index in np.lexsort((-t, s)).tolist():
        while busy and busy[0][0] <= starts[index]:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lanes[index] = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (ends[index], lanes[index]))
    return lanes

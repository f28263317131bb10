"""Packing lightpaths into lanes, so that none covers another."""

import heapq

import numpy as np

from flexgrid_gui.model.instance import Instance, IntArray

# Up to this many are drawn by hand, and then it matters more that bars stay put.
_HAND_BUILT = 60


def pack_lanes(instance: Instance) -> IntArray:
    """The lane of each lightpath, counting from the one next to the nodes."""
    small = len(instance.lightpaths) <= _HAND_BUILT
    return np.array(_in_listed_order(instance) if small else _fewest(instance), dtype=np.int64)


def _in_listed_order(instance: Instance) -> list[int]:
    """Each takes the lowest free lane, so a new lightpath never moves an older one."""
    lanes: list[int] = []
    for path in instance.lightpaths:
        earlier = zip(instance.lightpaths, lanes, strict=False)
        taken = {lane for other, lane in earlier if other.overlaps(path)}
        lanes.append(min(set(range(len(taken) + 1)) - taken))
    return lanes


def _fewest(instance: Instance) -> list[int]:
    s, t = instance.columns.s.tolist(), instance.columns.t.tolist()
    lanes = [0] * len(s)
    free: list[int] = []
    busy: list[tuple[int, int]] = []
    for index in np.lexsort((-instance.columns.t, instance.columns.s)).tolist():
        while busy and busy[0][0] <= s[index]:
            heapq.heappush(free, heapq.heappop(busy)[1])
        lanes[index] = heapq.heappop(free) if free else len(busy)
        heapq.heappush(busy, (t[index], lanes[index]))
    return lanes

"""Packing lightpaths into lanes, so that none covers another."""

import heapq

import numpy as np

from flexgrid_gui.drawing.shapes import FloatArray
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


def pack_tray(widths: list[float], room: float, rows: int, note: float) -> FloatArray:
    """The row, start and end of each bar, set like words on a page.

    If they do not all fit, the last place is for a note of at least that width.
    """
    places: list[tuple[int, float, float]] = []
    row, x = 0, 0.0
    for width in (min(width, room) for width in widths):
        row, x = (row, x) if x + width <= room else (row + 1, 0)
        if row >= rows:
            while (
                len(places) > 1 and places[-1][0] == places[-2][0] and room - places[-1][1] < note
            ):
                places.pop()
            places[-1:] = [(*last[:2], room) for last in places[-1:]]
            break
        places.append((row, x, x := x + width))
    return np.array(places, dtype=np.float64).reshape(-1, 3)

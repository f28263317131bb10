"""Which colors are taken on each fiber, for those who place one lightpath at a time."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import reduce
from operator import or_

from flexgrid_gui.model.coloring import Runs, merged, without
from flexgrid_gui.model.instance import Instance

# Up to this many colors a fiber is the bits of one number, which is quickest.
_MOST_BITS = 2**14
_FREE_BITS = re.compile("0+")


class Occupancy:
    """Each run is kept with a guard on top of it, in a spectrum that is one guard taller.

    What is held must keep the rules.
    """

    def __init__(self, instance: Instance) -> None:
        self._W, self._guard = instance.W, instance.guard
        self._reserved = instance.reserved_colors if instance.reserved else None
        self._has_bits = instance.W + instance.guard <= _MOST_BITS
        self._bits = [0] * instance.network.fiber_count
        # Otherwise: for each fiber, the colors at which it changes between free and taken.
        self._borders: list[list[int]] = [[] for _ in range(instance.network.fiber_count)]

    def toggle(self, fibers: Iterable[int], runs: Runs) -> None:
        """Take these colors if they are free, and free them if they were taken just so."""
        guarded = merged((first, last + self._guard) for first, last in runs)
        if self._has_bits:
            bits = sum((2 << last) - (1 << first) for first, last in guarded)
            for fiber in fibers:
                self._bits[fiber] ^= bits
            return
        for fiber in fibers:
            borders = self._borders[fiber]
            for end in (end for first, last in guarded for end in (first, last + 1)):
                place = bisect_left(borders, end)
                if place < len(borders) and borders[place] == end:
                    del borders[place]
                else:
                    borders.insert(place, end)

    def free(self, fibers: list[int]) -> Runs:
        """The colors that one more lightpath could hold on all these fibers."""
        step = self._guard + 1
        free = tuple([(low, end - step) for low, end in self._gaps(fibers) if low + step <= end])
        if self._reserved and free:
            return without(free, merged(run for fiber in fibers for run in self._reserved[fiber]))
        return free

    def _gaps(self, fibers: list[int]) -> Iterable[tuple[int, int]]:
        top = self._W + self._guard
        if self._has_bits:
            taken = reduce(or_, map(self._bits.__getitem__, fibers), 1 << top)
            return map(re.Match.span, _FREE_BITS.finditer(f"{taken:b}"[::-1]))
        lows = sorted(low for fiber in fibers for low in self._borders[fiber][::2])
        highs = sorted(high for fiber in fibers for high in self._borders[fiber][1::2])
        # With both sorted, a gap is where the k-th run ends before the next one begins.
        return zip([0, *highs], [*lows, top], strict=True)

"""Which colors are taken on each fiber, for those who place one lightpath at a time."""

from bisect import bisect_left
from collections.abc import Iterable

from flexgrid_gui.model.coloring import Run, Runs, merged, without
from flexgrid_gui.model.instance import Instance


class Occupancy:
    """Each run is kept with a guard on top of it, in a spectrum that is one guard taller.

    What is held must keep the rules. Nothing here grows with W.
    """

    def __init__(self, instance: Instance) -> None:
        self._W, self._guard = instance.W, instance.guard
        self._reserved = instance.reserved_colors if instance.reserved else None
        # For each fiber, the colors at which it changes between free and taken.
        self._borders: list[list[int]] = [[] for _ in range(instance.network.fiber_count)]

    def toggle(self, fibers: Iterable[int], runs: Runs) -> None:
        """Take these colors if they are free, and free them if they were taken just so."""
        guarded = [(first, last + self._guard) for first, last in runs]
        ends = [x for low, high in merged(guarded) for x in (low, high + 1)]
        for fiber in fibers:
            borders = self._borders[fiber]
            for end in ends:
                place = bisect_left(borders, end)
                if place < len(borders) and borders[place] == end:
                    del borders[place]
                else:
                    borders.insert(place, end)

    def free(self, fibers: list[int]) -> Runs:
        """The colors that one more lightpath could hold on all these fibers."""
        lows: list[int] = []
        highs: list[int] = []
        for fiber in fibers:
            lows += self._borders[fiber][::2]
            highs += self._borders[fiber][1::2]
        lows.sort()
        highs.sort()
        lows.append(self._W + self._guard)
        # With both sorted, a gap is where the k-th run ends before the next one begins.
        step = self._guard + 1
        pairs = zip([0, *highs], lows, strict=True)
        free: list[Run] = [(first, end - step) for first, end in pairs if first + step <= end]
        if self._reserved and free:
            return without(tuple(free), merged(r for f in fibers for r in self._reserved[f]))
        return tuple(free)

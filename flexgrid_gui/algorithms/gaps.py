"""The free runs of colors on one edge, as a sweep from left to right keeps them."""

from bisect import bisect_left, insort


class Gaps:
    """Each gap reaches from `low` up to but without `high`. `by_size` holds (size, low), sorted."""

    def __init__(self, W: int) -> None:
        self.by_size: list[tuple[int, int]] = []
        self._high_of: dict[int, int] = {}
        self._low_of: dict[int, int] = {}
        self.release(0, W)

    def tightest(self, size: int) -> int:
        """The place in `by_size` of the smallest gap that is large enough, or else the largest."""
        return min(bisect_left(self.by_size, (size,)), len(self.by_size) - 1)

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
        """Take the whole gap that begins at `low`, and return its `high`."""
        high = self._high_of.pop(low)
        del self._low_of[high], self.by_size[bisect_left(self.by_size, (high - low, low))]
        return high

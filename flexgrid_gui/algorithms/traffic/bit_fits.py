"""The textbook fits on bits: which of the free colors a request takes."""

from random import Random

from flexgrid_gui.algorithms.traffic.bits import each_bit, lowest, nth_bit, run_at, run_starts
from flexgrid_gui.model.instance import Model


class Fit:
    """Each rule is given the colors at which a request could start, and picks one."""

    def __init__(self, algorithm: str, model: Model, W: int, seed: int) -> None:
        self._algorithm, self._W = algorithm, W
        self._wheel = W if model is Model.CIRCULAR else 0
        self._in_pieces = model is Model.NON_CONTIGUOUS
        self._chance = Random(seed)

    def take(self, free: int, size: int) -> int:
        """The colors that it takes, or 0 if there is no room."""
        if self._in_pieces and self._algorithm not in ("best-fit", "exact-fit"):
            return self._pieces(free, size)
        if not (starts := run_starts(free, size, self._wheel)):
            return self._pieces(free, size) if self._in_pieces else 0
        match self._algorithm:
            case "last-fit":
                # Like first fit, it wraps only when it must.
                first = (starts % (2 << self._W - size) or starts).bit_length() - 1
            case "best-fit":
                first = lowest(self._tightest(starts, self._W) or starts)
            case "exact-fit":
                first = lowest(self._tightest(starts, 0) or starts)
            case "random-fit":
                first = nth_bit(starts, self._chance.randrange(starts.bit_count()))
            case _:
                first = lowest(starts)
        return run_at(first, size, self._W)

    def _tightest(self, starts: int, most_spare: int) -> int:
        """The bottoms of the runs that have the fewest colors to spare, if that is few enough."""
        wheel = self._wheel
        bottoms = starts & ~(starts << 1 | (wheel and starts >> (wheel - 1)))
        starts |= starts << wheel
        for spare in range(most_spare + 1 if bottoms else 0):
            if ended := bottoms & ~(starts >> (spare + 1)):
                return ended
        return 0

    def _pieces(self, free: int, size: int) -> int:
        if (spare := free.bit_count() - size) < 0:
            return 0
        if self._algorithm == "random-fit":
            return sum(1 << color for color in self._chance.sample([*each_bit(free)], size))
        if self._algorithm == "last-fit":
            return free & -(1 << nth_bit(free, spare))
        return free % (2 << nth_bit(free, size - 1))

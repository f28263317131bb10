"""Few moves that free the most: the longest free run of each fiber, added up over the fibers.

Routes stay as they are. The move that gains most is made until none gains, and a small instance is
then searched state by state.
"""

from collections.abc import Iterator
from functools import lru_cache

from flexgrid_gui.algorithms.job import Job
from flexgrid_gui.algorithms.traffic.bits import each_bit, run_at, run_sizes, run_starts, with_guard
from flexgrid_gui.algorithms.traffic.moves import (
    Arrangement,
    Place,
    Plan,
    Reachable,
    Shift,
    move_of,
)
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.phrases import counted

# With more lightpaths than this the states are too many to try.
_SMALL = 12

# The longest free run, and to break ties, the sum of the squares of all.
Score = tuple[int, int]


def free_the_most(job: Job, document: Document) -> Plan:
    arrangement = Arrangement(document, routes=0)
    if not arrangement.movable:
        return Plan((), "Nothing can move. No lightpath holds colors that are not pinned.", True)
    compactor = _Compactor(arrangement)
    before = compactor.longest_runs(arrangement.held(arrangement.start))
    greedy, best = compactor.greedy(job.within(job.remaining() * 0.8))
    shifts = greedy
    states = Reachable(arrangement, job.within(job.settings.time_limit / 5).expired)
    for held, way in states if len(arrangement.movable) <= _SMALL else ():
        if ((runs := compactor.longest_runs(held)), -len(way)) > (best, -len(shifts)):
            shifts, best = list(way), runs
    proved = states.is_exhausted and arrangement.all_sets
    routes = "" if document.instance.links is None else " on these routes"
    if not shifts and (proved or compactor.is_unbroken()):
        reason = f"No rearrangement{routes} can lengthen the longest free runs."
        return Plan((), reason, proved=True)
    if not shifts:
        return Plan((), "No moves were found that lengthen the longest free runs.")
    fibers = len(arrangement.usable)
    reason = (
        f"{counted(len(shifts), 'move')} lengthen{'s' * (len(shifts) == 1)} a fiber's longest free"
        f" run from {before / fibers:.4g} to {best / fibers:.4g} colors, on average. "
    )
    reason += f"No plan{routes} frees more, or is shorter." if proved else "More may be possible."
    if shifts is greedy:
        return Plan(tuple(map(move_of, shifts)), reason, proved)
    return arrangement.plan(shifts, reason, proved)


class _Compactor:
    def __init__(self, arrangement: Arrangement) -> None:
        self._arrangement = arrangement
        self._score = lru_cache(maxsize=200_000)(self._fresh_score)

    def longest_runs(self, held: list[int]) -> int:
        return sum(self._score(fiber, bits)[0] for fiber, bits in enumerate(held))

    def is_unbroken(self) -> bool:
        """Whether each fiber's longest run already has every color that nobody holds."""
        arrangement = self._arrangement
        held = arrangement.held(arrangement.start)
        pairs = zip(arrangement.usable, held, strict=True)
        return self.longest_runs(held) == sum((usable ^ bits).bit_count() for usable, bits in pairs)

    def greedy(self, job: Job) -> tuple[list[Shift], int]:
        """The moves up to the last that gained, and the runs that they leave.

        Each is checked as it is made, so that a long plan is ready as soon as time is up.
        """
        arrangement, state = self._arrangement, self._arrangement.document
        places = {i: place for i in arrangement.movable if (place := arrangement.start[i])}
        held = arrangement.held(arrangement.start)
        offers: dict[int, tuple[Score, int]] = {}
        shifts: list[Shift] = []
        worthwhile, best = 0, self.longest_runs(held)
        while places:
            for index in sorted(places.keys() - offers.keys()):
                if job.expired():
                    return shifts[:worthwhile], best
                offers[index] = max(self._gains(held, places[index]), default=((0, 0), 0))
            index = max(places, key=lambda index: offers[index][0])
            (gain, bits), old = offers[index], places[index]
            if gain <= (0, 0):
                break
            for fiber in old.track.fibers:
                held[fiber] ^= old.bits ^ bits
            places[index] = arrangement.place(old.track, bits)
            shifts.append((index, places[index]))
            state = arrangement.checked_move(state, shifts[-1])
            if gain[0]:
                worthwhile, best = len(shifts), best + gain[0]
            touched = old.track.fiber_bits
            offers = {i: o for i, o in offers.items() if not places[i].track.fiber_bits & touched}
        return shifts[:worthwhile], best

    def _gains(self, held: list[int], place: Place) -> Iterator[tuple[Score, int]]:
        """For each place at an end of a free run."""
        arrangement, track = self._arrangement, place.track
        free = arrangement.free(held, track, place)
        starts = run_starts(free, track.size, arrangement.wheel)
        ends = starts & ~(starts << 1 & starts >> 1)
        choices = [run_at(first, track.size, arrangement.W) for first in each_bit(ends)]
        if arrangement.in_pieces:
            colors = [1 << color for color in each_bit(free)]
            choices += [sum(colors[: track.size]), sum(colors[-track.size :])]
        for bits in choices:
            longest = squares = 0
            for fiber in track.fibers:
                old = self._score(fiber, held[fiber])
                new = self._score(fiber, held[fiber] ^ place.bits ^ bits)
                longest, squares = longest + new[0] - old[0], squares + new[1] - old[1]
            yield (longest, squares), bits

    def _fresh_score(self, fiber: int, held: int) -> Score:
        arrangement = self._arrangement
        free = arrangement.usable[fiber] & ~with_guard(held, arrangement.guard)
        sizes = run_sizes(free, arrangement.wheel)
        return max(sizes, default=0), sum(size * size for size in sizes)

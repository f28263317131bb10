"""A set of colors as the bits of one number, with color c as bit c."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from functools import cache

from flexgrid_gui.model.coloring import Runs

# Every operation takes time in proportion to W.
MOST_COLORS = 2**14
_ONES = re.compile("1+")


def bits_of(runs: Runs) -> int:
    return sum((2 << last) - (1 << first) for first, last in runs)


def runs_of(bits: int) -> Runs:
    return tuple((run.start(), run.end() - 1) for run in _ONES.finditer(f"{bits:b}"[::-1]))


def each_bit(bits: int) -> Iterator[int]:
    while bits:
        yield lowest(bits)
        bits &= bits - 1


def lowest(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def nth_bit(bits: int, n: int) -> int:
    """The place of the bit that has n others below it."""
    return bisect_right(range(bits.bit_length()), n, key=lambda c: (bits % (2 << c)).bit_count())


@cache
def doublings(size: int) -> tuple[int, ...]:
    """The fewest shifts that stretch one bit over `size`."""
    return (*doublings((size + 1) // 2), size // 2) if size > 1 else ()


def with_guard(bits: int, guard: int) -> int:
    """The colors, and those too near to them for anybody else."""
    for shift in doublings(min(guard, MOST_COLORS) + 1):
        bits |= bits << shift | bits >> shift
    return bits


def run_starts(free: int, size: int, wheel: int = 0) -> int:
    """Where `size` free colors in a row begin. `wheel` is W if a run may wrap."""
    if wheel and size > wheel:
        return 0
    starts = free | free << wheel
    for shift in doublings(size):
        starts &= starts >> shift
    return starts & free


def run_at(first: int, size: int, W: int) -> int:
    """What passes the top goes on from color 0."""
    bits = ((1 << size) - 1) << first
    return (bits | bits >> W) & ((1 << W) - 1)


def run_sizes(bits: int, wheel: int = 0) -> list[int]:
    sizes = [len(run) for run in _ONES.findall(f"{bits:b}")]
    if wheel and len(sizes) > 1 and bits & 1 and bits >> (wheel - 1):
        sizes[0] += sizes.pop()
    return sizes

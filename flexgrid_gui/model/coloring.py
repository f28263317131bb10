"""The answer: the colors of each lightpath, kept as runs so that nothing grows with W."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import TYPE_CHECKING

from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.numbers import exact_sum, to_whole

if TYPE_CHECKING:
    from flexgrid_gui.model.instance import Instance

# The first and the last color, inclusive.
Run = tuple[int, int]
# Sorted runs that neither overlap nor touch.
Runs = tuple[Run, ...]
# The runs of each lightpath, in the instance's order.
Coloring = tuple[Runs, ...]


def merged(runs: Iterable[Run]) -> Runs:
    """The same colors as the fewest runs, in order."""
    result: list[Run] = []
    for first, last in sorted(runs):
        if result and first <= result[-1][1] + 1:
            result[-1] = (result[-1][0], max(last, result[-1][1]))
        else:
            result.append((first, last))
    return tuple(result)


def width(runs: Runs) -> int:
    if len(runs) == 1:
        return runs[0][1] - runs[0][0] + 1
    return sum(last - first + 1 for first, last in runs)


def block(first: int, size: int) -> Runs:
    """`size` colors from `first` upward."""
    return ((first, first + size - 1),) if size > 0 else ()


def arc(first: int, size: int, W: int) -> Runs:
    """`size` colors from `first` upward on the ring, where 0 follows W − 1."""
    first %= W
    below_top = min(size, W - first)
    return merged(block(first, below_top) + block(0, size - below_top))


def wraps(runs: Runs, W: int) -> bool:
    """Whether these are the two ends of one run on the ring."""
    return len(runs) == 2 and runs[0][0] == 0 and runs[1][1] == W - 1


def without(runs: Runs, removed: Runs) -> Runs:
    """The colors of `runs` that are not in `removed`."""
    result: list[Run] = []
    for first, last in runs:
        for gone_first, gone_last in removed:
            if gone_first <= last and gone_last >= first:
                result += block(first, gone_first - first)
                first = gone_last + 1
        result += block(first, last - first + 1)
    return tuple(result)


def common(runs: Runs, others: Runs) -> Runs:
    """The colors that are in both."""
    result, i, j = [], 0, 0
    while i < len(runs) and j < len(others):
        first, last = max(runs[i][0], others[j][0]), min(runs[i][1], others[j][1])
        if first <= last:
            result.append((first, last))
        i, j = (i + 1, j) if runs[i][1] == last else (i, j + 1)
    return tuple(result)


def widened(runs: Runs, guard: int) -> Runs:
    """The colors, and those too near to them for anybody else."""
    return merged((first - guard, last + guard) for first, last in runs)


def total_profit(instance: Instance, coloring: Coloring) -> Decimal:
    pairs = zip(instance.lightpaths, coloring, strict=True)
    return exact_sum(path.profit(width(runs)) for path, runs in pairs if runs)


def to_run(first: object, last: object) -> Run:
    """One run from a user's two numbers. It may lie outside the spectrum, but not backwards."""
    run = to_whole(first, "a color"), to_whole(last, "a color")
    if run[0] > run[1]:
        raise InputError(
            f"the run of colors from {run[0]} to {run[1]} goes backwards;"
            f" write a run that wraps as two, one from 0 to {run[1]} and one from {run[0]} to W − 1"
        )
    return run


def to_runs(value: object) -> Runs:
    """Colors from a user's list of runs, or from text such as "0-2, 7"."""
    if value is None or isinstance(value, str):
        return parse_runs(value or "")
    if isinstance(value, list | tuple):
        runs = [to_run(*run) for run in value if isinstance(run, list | tuple) and len(run) == 2]
        if len(runs) == len(value):
            return merged(runs)
    raise InputError(f"colors must be a list of runs such as [[0, 2], [7, 7]], not {quoted(value)}")


def runs_text(runs: Runs, dash: str = "–") -> str:
    """For example "0–2, 7". No colors are "none"."""
    parts = (str(first) if first == last else f"{first}{dash}{last}" for first, last in runs)
    return ", ".join(parts) or "none"


_TYPED_RUN = re.compile(r"(-?\d+)(?:(?:\s?(?:\.\.|[–—−:]|to)\s?|-|\s?-\s)(-?\d+))?(?:[,; ]+|$)")


def parse_runs(text: str) -> Runs:
    """The inverse of `runs_text`, lenient about spaces and the kind of dash."""
    typed = " ".join(text.split())
    if typed.lower() in ("", "none", "-", "–"):
        return ()
    runs, position = [], 0
    while position < len(typed):
        match = _TYPED_RUN.match(typed, position)
        if not match:
            raise InputError(f'colors must look like "0-2, 7" or "none", not {quoted(text)}')
        runs.append(to_run(match[1], match[2] or match[1]))
        position = match.end()
    return merged(runs)

"""Fitting a beam search to the clock: the more time there is, the more rows it keeps."""

import time

import numpy as np

from flexgrid_gui.algorithms.clock import Expired
from flexgrid_gui.algorithms.search.problem import Problem

# A little more than a step with few rows takes, and what resizing the sketch takes afterwards.
_SECONDS_PER_STEP = 5e-4
_SECONDS_TO_POLISH = 1.2e-4
_FEWEST_ROWS, _MOST_ROWS = 4, 4_000
_LARGEST_CROWD = 2_000
# Limits on the numbers that one step handles, and on those that a whole search stores.
_LARGEST_STEP, _LARGEST_TRAIL = 1_500_000, 10_000_000


def can_finish(problem: Problem, seconds: float) -> bool:
    """A run that is cut short is worth nothing, and a very crowded node holds up the clock."""
    crowd = np.bincount(problem.s).max()
    return bool(crowd <= _LARGEST_CROWD and len(problem) * _SECONDS_PER_STEP / 4 < seconds)


def next_run_seconds(problem: Problem, last: float, available: float) -> float:
    """Four times as long as the last run, or all the time there is if no third run would fit."""
    seconds = max(4 * last, _SECONDS_PER_STEP * len(problem))
    available = 0.95 * available - _SECONDS_TO_POLISH * len(problem)
    return seconds if 3 * seconds < available else max(0, available)


class Pace:
    """Tells before each step how many rows to keep, so that the run takes `seconds`."""

    def __init__(self, problem: Problem, seconds: float, expired: Expired) -> None:
        self._steps, self._expired = len(problem), expired
        self._last = time.monotonic()
        self._end = self._last + seconds
        row_size = int((problem.t - problem.s).max()) + 6 * problem.table_size // problem.edge_count
        most = min(_MOST_ROWS, _LARGEST_STEP // row_size, _LARGEST_TRAIL // len(problem))
        self._most = max(1, most)
        self._rows = min(self._most, max(_FEWEST_ROWS, 2e5 * (seconds / len(problem) - 3e-4)))

    def __call__(self, steps_done: int) -> int:
        """0 when time is up."""
        if self._expired():
            return 0
        now = time.monotonic()
        took, self._last = now - self._last, now
        allowed = max(1e-6, (self._end - now) / (self._steps - steps_done))
        # Steps differ, so each one corrects the pace only a little.
        self._rows *= 1 + 0.05 * max(-3, 1 - took / allowed)
        self._rows = min(self._most, max(_FEWEST_ROWS, self._rows))
        return int(self._rows)

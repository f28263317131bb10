"""Lemma 4: cut the ring where that loses least.

The best cut is no worse than the average of Lemma 3, so it keeps 3/4 of the profit. The paper
finds it by guessing bits. There is no need: with every w ≥ 0 the loss is concave between the ends
of runs, so the best cut is at one of them, and a sweep in O(m log m) tries them all.
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterator
from decimal import Decimal, localcontext

from flexgrid_gui.algorithms.job import Algorithm, Answer, Job
from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import convert
from flexgrid_gui.model.coloring import Coloring, total_profit, width
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import EXACT, ZERO


def best_cut(instance: Instance, circular: Coloring) -> int:
    """The run end that keeps the most profit; among equals, one that keeps every minimum.

    >>> from flexgrid_gui import Instance, Lightpath
    >>> instance = Instance(8, [Lightpath("A", 1, 2, w=5), Lightpath("B", 2, 3, w=1)])
    >>> best_cut(instance, (((0, 2), (6, 7)), ((1, 6),)))  # A wraps, and is worth sparing.
    6
    """
    W = instance.W
    runs = list(_cuttable_runs(instance, circular))
    run_ends = {0, *(end % W for _, first, size in runs for end in (first, first + size))}
    profit = dict(profit_by_cut(instance, circular))

    # Both pieces of a run are below its minimum when the cut is more than ℓ − a and less than a
    # colors into it.
    harmful = [(first + size - p.a, first + p.a) for p, first, size in runs if size < 2 * p.a]
    lows, highs = sorted(low for low, _ in harmful), sorted(high for _, high in harmful)

    def broken_minimums(cut: int) -> int:
        return sum(bisect_left(lows, at) - bisect_right(highs, at) for at in (cut, cut + W))

    return max(sorted(run_ends), key=lambda cut: (profit[cut], -broken_minimums(cut)))


def _cuttable_runs(instance: Instance, circular: Coloring) -> Iterator[tuple[Lightpath, int, int]]:
    """Each lightpath that holds part of the ring, with its first color and its width."""
    for path, runs in zip(instance.lightpaths, circular, strict=True):
        if 0 < (size := width(runs)) < instance.W:
            yield path, runs[-1][0], size


def profit_by_cut(instance: Instance, circular: Coloring) -> tuple[tuple[int, Decimal], ...]:
    """(cut, profit) at 0, at W, and wherever the slope may change: one sweep, whatever W is.

    A cut k colors into a run of ℓ loses w·min(k, ℓ − k), a tent that rises from the run's ends.
    """
    W = instance.W
    bends: dict[int, Decimal] = defaultdict(Decimal, {0: ZERO, W: ZERO})
    with localcontext(EXACT):
        for path, first, size in _cuttable_runs(instance, circular):
            # The part of a tent beyond W is seen one turn earlier.
            for start in (first, first - W) if first + size > W else (first,):
                bends[start] -= path.w
                bends[start + size // 2] += path.w
                bends[start + (size + 1) // 2] += path.w
                bends[start + size] -= path.w
        points = []
        profit, slope, previous = total_profit(instance, circular), ZERO, -W
        for position in sorted(bends):
            profit += slope * (position - previous)
            slope, previous = slope + bends[position], position
            if 0 <= position <= W:
                points.append((position, profit))
    return tuple(points)


def _run(job: Job) -> Answer:
    return convert(job, lambda circular: best_cut(job.instance, circular), "The best cut")


CIRCULAR_TO_CONTIGUOUS = Algorithm(
    name="circular-to-contiguous",
    title="Circular to contiguous, best cut",
    family="From the paper",
    models=(Model.CONTIGUOUS,),
    promise="at least 3/4 of the circular profit, if every w ≥ 0",
    source="Lemma 4",
    run=_run,
    options=("time_limit", "seed"),
    has_steps=True,
)

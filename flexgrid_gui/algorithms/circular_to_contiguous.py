"""Lemma 4: cut the ring where that loses least.

The best cut is no worse than the average of Lemma 3, so it keeps 3/4 of the profit. The paper
finds it by guessing bits. There is no need: with every w ≥ 0 the loss is concave between the ends
of runs, so the best cut is at one of them, and a sweep in O(m log m) tries them all.
"""

from bisect import bisect_left, bisect_right

from flexgrid_gui.algorithms.conversion import convert
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job
from flexgrid_gui.algorithms.ring import cuttable_runs, profit_by_cut
from flexgrid_gui.model.coloring import Coloring
from flexgrid_gui.model.instance import Instance, Model


def circular_to_contiguous(job: Job) -> Answer:
    return convert(job, lambda circular: best_cut(job.instance, circular), "The best cut")


def best_cut(instance: Instance, circular: Coloring) -> int:
    """The run end that keeps the most profit; among equals, one that keeps every minimum."""
    W = instance.W
    runs = list(cuttable_runs(instance, circular))
    run_ends = {0, *(end % W for _, first, size in runs for end in (first, first + size))}
    profit = dict(profit_by_cut(instance, circular))

    # Both pieces of a run are below its minimum when the cut is more than ℓ − a and less than a
    # colors into it.
    harmful = [(first + size - p.a, first + p.a) for p, first, size in runs if size < 2 * p.a]
    lows, highs = sorted(low for low, _ in harmful), sorted(high for _, high in harmful)

    def broken_minimums(cut: int) -> int:
        return sum(bisect_left(lows, at) - bisect_right(highs, at) for at in (cut, cut + W))

    return max(sorted(run_ends), key=lambda cut: (profit[cut], -broken_minimums(cut)))


CIRCULAR_TO_CONTIGUOUS = Algorithm(
    name="circular-to-contiguous",
    title="Circular to contiguous, best cut",
    family="From the paper",
    models=(Model.CONTIGUOUS,),
    promise="at least 3/4 of the circular profit, if every w ≥ 0",
    source="Lemma 4",
    run=circular_to_contiguous,
    options=("time_limit", "seed"),
    has_steps=True,
)

"""Keeping as much as possible of the previous answer, so that an edit moves few blocks."""

import numpy as np

from flexgrid_gui.algorithms.line_search.problem import Blocks, LineProblem
from flexgrid_gui.algorithms.line_search.sizing import resize
from flexgrid_gui.model.coloring import Coloring, Run, Runs, block, merged, width, without, wraps
from flexgrid_gui.model.instance import IntArray

# With more newcomers than this, the old answer is hardly a guide.
_MOST_NEWCOMERS = 300


def layout_of(coloring: Coloring, problem: LineProblem) -> Blocks:
    """A sketch of any coloring. That of a valid one is a layout, and earns no less."""
    W, blocks = problem.W, []
    for runs in coloring:
        if problem.ring and wraps(runs, W):
            blocks.append((runs[1][0], width(runs)))
        elif runs:
            longest = max(runs, key=lambda run: run[1] - run[0])
            blocks.append((min(max(longest[0], 0), W - 1), min(width(runs), W)))
        else:
            blocks.append((0, 0))
    first, widths = np.array(blocks, dtype=np.int64).reshape(-1, 2).T
    return Blocks(first, np.minimum(widths, problem.b))


def with_newcomers(problem: LineProblem, old: Blocks, targets: IntArray) -> Blocks | None:
    """A sketch that adds whoever should have colors and has none, where it is least in the way."""
    newcomers = np.flatnonzero((old.width == 0) & (targets > 0))
    if len(newcomers) > _MOST_NEWCOMERS:
        return None
    first, widths = old.first.copy(), old.width.copy()
    for i in newcomers.tolist():
        others = problem.crossing(problem.s[i], problem.t[i])
        others = others[widths[others] > 0][:_MOST_NEWCOMERS]
        lows, highs, size = first[others], first[others] + widths[others], targets[i]
        places = np.concatenate([[0, problem.W], highs, lows - size]).clip(0, problem.W - size)
        covered = np.minimum(highs, places[:, None] + size) - np.maximum(lows, places[:, None])
        first[i], widths[i] = places[covered.clip(0).sum(1).argmin()], size
    return Blocks(first, widths)


def nearest(problem: LineProblem, layout: Blocks, old: Blocks) -> Blocks:
    """The layout or its upside-down twin, resized and shifted to be as like `old` as it can."""
    upside_down = Blocks((problem.W - layout.first - layout.width) % problem.W, layout.width)
    was_empty = old.width == 0

    def anchored(twin: Blocks) -> Blocks:
        near = Blocks(*np.where(was_empty, twin, old))
        return resize(problem, twin, near) or twin

    def movement(twin: Blocks) -> int:
        return int(abs(np.subtract(twin, old))[:, ~was_empty].sum())

    twins = anchored(layout), anchored(upside_down), layout
    return min(twins, key=lambda twin: (-problem.value(twin.width), movement(twin)))


def recolor(problem: LineProblem, widths: IntArray, old: Coloring) -> Coloring:
    """A non-contiguous coloring with these widths, in which old colors stay with their owners.

    Sweeping from left to right, each lightpath takes its old colors if they are free, then
    colors that no later neighbor had, then any.
    """
    coloring: list[Runs] = [()] * len(problem)
    waiting = widths > 0
    for i in np.lexsort((-problem.t, problem.s)).tolist():
        if not waiting[i]:
            continue
        waiting[i] = False
        neighbors = problem.crossing(problem.s[i], problem.t[i]).tolist()
        free = without(block(0, problem.W), merged(run for j in neighbors for run in coloring[j]))
        claimed = merged(run for j in neighbors if waiting[j] for run in old[j])
        others = without(free, old[i])
        unclaimed = without(others, claimed)
        taken: list[Run] = []
        wanted = int(widths[i])
        for runs in without(free, others), unclaimed, without(others, unclaimed):
            for first, last in sorted(runs, key=lambda run: run[0] - run[1]):
                size = min(wanted, last - first + 1)
                taken += block(first, size)
                wanted -= size
        coloring[i] = merged(taken)
    return tuple(coloring)

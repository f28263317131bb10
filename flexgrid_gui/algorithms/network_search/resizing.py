"""The best widths for blocks that keep their routes, and their order on every fiber."""

from itertools import pairwise

import numpy as np

from flexgrid_gui.algorithms.differences import Differences
from flexgrid_gui.algorithms.network_search.options import Assignment, Options
from flexgrid_gui.model.coloring import block

# The flow solver cannot be interrupted, and takes about 0.2 s for this many blocks.
MOST_RESIZED = 1_500
_WEIGHT_STEPS = 2**30


def resized(options: Options, found: Assignment) -> Assignment:
    """Never worse than `found`. What is pinned, or in several pieces, stays as it is."""
    instance, guard = options.instance, options.instance.guard
    movable = {
        index: option
        for index in options.free
        if len(found.coloring[index]) == 1 and (option := options.on(index, found.routing[index]))
    }
    if len(movable) > MOST_RESIZED or all(option.a == option.b for option in movable.values()):
        return found

    # Variable 0 is color 0, and a block has one for its first color and the next for its end.
    low = {index: 1 + 2 * place for place, index in enumerate(movable)}
    rules = set()
    for index, option in movable.items():
        first, end = low[index], low[index] + 1
        rules |= {(first, 0, 0), (0, end, instance.W), (first, end, option.b)}
        rules.add((end, first, -option.a))
    # On each fiber, everything from the bottom up: its colors, its variable or 0, and its guard.
    stacks = [[(*run, 0, 0) for run in runs] for runs in instance.reserved_colors]
    for index, (runs, route) in enumerate(zip(found.coloring, found.routing, strict=True)):
        for fiber in instance.network.fibers_on(route or ()):
            stacks[fiber] += [(*run, low.get(index, 0), 1) for run in runs]
    for stack in map(sorted, stacks):
        held = [entry for entry in stack if entry[3]]
        for gap, entries in (0, stack), (guard, held):
            for (_, last, below, _), (first, _, above, _) in pairwise(entries):
                if below or above:
                    limit = (not above) * first - (not below) * (last + 1) - gap
                    rules.add((above, below and below + 1, limit))

    weights = np.rint(np.array([options.gain[i] for i in movable]) * _WEIGHT_STEPS).astype(np.int64)
    gains = np.concatenate([[0], np.column_stack([-weights, weights]).ravel()])
    x = Differences(*np.array(sorted(rules), dtype=np.int64).T.copy()).maximize(gains)
    if x is None:
        return found
    coloring = list(found.coloring)
    for index, first in low.items():
        coloring[index] = block(int(x[first]), int(x[first + 1] - x[first]))
    better = Assignment.of(instance, tuple(coloring), found.routing)
    return better if better.profit > found.profit else found

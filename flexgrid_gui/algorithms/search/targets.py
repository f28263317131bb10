"""The widths to aim for: those of the non-contiguous optimum. A layout that has them is optimal."""

import numpy as np

from flexgrid_gui.algorithms.relaxation import QUICK_FLOW, best_widths, largest_weight_for
from flexgrid_gui.algorithms.search.problem import Problem
from flexgrid_gui.model.instance import Columns, IntArray


def flow_is_quick(problem: Problem) -> bool:
    return len(problem) * problem.edge_count <= QUICK_FLOW


def flow_widths(problem: Problem, prefer: IntArray | None = None, headroom: int = 0) -> IntArray:
    """The best widths, and among those the nearest to `prefer`.

    `headroom` colors stay free on each edge, as far as its minimums allow.
    """
    s, t, a, b, w = problem.s, problem.t, problem.a, problem.b, problem.w
    if not headroom and problem.load(b).max(initial=0) <= problem.W:
        return b
    # A cycle of changes has at most an arc per vertex, so nearness cannot outweigh any profit.
    scale = problem.edge_count + 2
    if prefer is None or (int(w.max()) + 1) * scale > largest_weight_for(scale):
        groups = [(s, t, a, b, w)]
    else:
        middle = np.clip(prefer, a, b)
        groups = [(s, t, a, middle, w * scale + 1), (s, t, 0 * a, b - middle, w * scale - 1)]
    own_arcs = len(groups) * len(problem)
    if headroom:
        edges = np.arange(problem.edge_count)
        kept_free = np.minimum(headroom, problem.W - problem.load(a).astype(np.int64))
        groups.append((edges, edges + 1, kept_free, kept_free, 0 * edges))
    *arcs, weights = np.hstack(groups)
    flows = best_widths(Columns(*arcs), weights.tolist(), problem.W)
    widths: IntArray = flows[:own_arcs].reshape(-1, len(problem)).sum(0)
    return widths

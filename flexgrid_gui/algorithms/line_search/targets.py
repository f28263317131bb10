"""The widths to aim for, those of the non-contiguous optimum, and the edge prices behind them.

A lightpath's margin is its weight less the prices of its edges. With the best prices, a layout
falls short of the flow bound by the price of every idle slot, plus |margin| for each color by which
a lightpath misses its width in the flow. That tells the search what each compromise costs.
"""

import numpy as np

from flexgrid_gui.algorithms.compact_flow import QUICK_FLOW, best_widths, largest_weight_for
from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.algorithms.line_search.problem import FloatArray, LineProblem
from flexgrid_gui.model.instance import Columns, IntArray


def flow_is_quick(problem: LineProblem) -> bool:
    return len(problem) * problem.edge_count <= QUICK_FLOW


def flow_widths(
    problem: LineProblem, prefer: IntArray | None = None, headroom: int = 0
) -> IntArray:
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


def widths_leaving(problem: LineProblem, reserve: IntArray) -> IntArray:
    """The best widths that leave `reserve` more at each node than the minimums that start there."""
    nodes = np.arange(problem.edge_count)
    kept = np.minimum(reserve[:-1], problem.W - problem.load(problem.a))
    kept = (kept + np.bincount(problem.s, problem.a, len(nodes))).astype(np.int64)
    # Each node becomes an edge of its own, which only those lightpaths use that pass it.
    own = 2 * problem.s + 1, 2 * problem.t, problem.a, problem.b, problem.w
    *arcs, weights = np.hstack([own, (2 * nodes, 2 * nodes + 1, kept, kept, 0 * nodes)])
    return best_widths(Columns(*arcs), weights.tolist(), problem.W)[: len(problem)]


def margins(problem: LineProblem, prices: FloatArray) -> FloatArray:
    up_to = np.concatenate([[0], np.cumsum(prices)])
    result: FloatArray = problem.w - (up_to[problem.t] - up_to[problem.s])
    return result


def estimate_flow(
    problem: LineProblem, rounds: int, expired: Expired
) -> tuple[IntArray, FloatArray]:
    """Nearly the best widths and prices, by Chambolle and Pock's primal-dual method.

    Prices rise on overloaded edges, and widths follow their margins. Each round takes linear time.
    The widths may still overload an edge a little.
    """
    widths, prices = problem.a.astype(np.float64), np.zeros(problem.edge_count)
    elastic = problem.b > problem.a
    if not elastic.any():
        return problem.a, prices
    lengths, loads = problem.t - problem.s, problem.load(np.ones(len(problem)))
    typical_width = np.minimum(problem.b - problem.a, problem.W / loads.mean())[elastic].mean()
    pace = typical_width / (problem.w / lengths)[elastic].mean()
    width_pace, price_pace = pace / lengths, 1 / (pace * loads)
    for _ in range(rounds):
        before = widths
        widths = (widths + width_pace * margins(problem, prices)).clip(problem.a, problem.b)
        excess = problem.load(2 * widths - before) - problem.W
        prices = np.maximum(0, prices + price_pace * excess)
        if expired():
            break
    return np.rint(widths).astype(np.int64), prices


def weight_bound(problem: LineProblem, prices: FloatArray) -> int:
    """The most weight that any layout has. It holds for any prices, and is worked out exactly."""
    scale = 2**16
    whole = np.array([int(price * scale) for price in prices.tolist()], dtype=object)
    up_to = np.concatenate([[0], np.cumsum(whole)])
    left = problem.w.astype(object) * scale - (up_to[problem.t] - up_to[problem.s])
    kept = left * np.where(left > 0, problem.b, problem.a).astype(object)
    return int(problem.W * up_to[-1] + kept.sum()) // scale

"""Edge prices: what one more color would be worth on each edge.

A lightpath's margin is its weight less the prices of its edges. With the best prices, a layout
falls short of the flow bound by the price of every idle slot, plus |margin| for each color by which
a lightpath misses its width in the flow. That tells the search what each compromise costs.
"""

import numpy as np

from flexgrid_gui.algorithms.clock import Expired
from flexgrid_gui.algorithms.search.problem import FloatArray, Problem
from flexgrid_gui.model.instance import IntArray


def margins(problem: Problem, prices: FloatArray) -> FloatArray:
    up_to = np.concatenate([[0], np.cumsum(prices)])
    result: FloatArray = problem.w - (up_to[problem.t] - up_to[problem.s])
    return result


def estimate_flow(problem: Problem, rounds: int, expired: Expired) -> tuple[IntArray, FloatArray]:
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


def price_bound(problem: Problem, prices: FloatArray) -> int:
    """The most weight that any layout has. It holds for any prices, and is worked out exactly."""
    scale = 2**16
    whole = np.array([int(price * scale) for price in prices.tolist()], dtype=object)
    up_to = np.concatenate([[0], np.cumsum(whole)])
    left = problem.w.astype(object) * scale - (up_to[problem.t] - up_to[problem.s])
    kept = left * np.where(left > 0, problem.b, problem.a).astype(object)
    return int(problem.W * up_to[-1] + kept.sum()) // scale

"""The optimum by trying everything, sharing no code with any algorithm, and small instances."""

import random
from decimal import Decimal
from functools import cache

from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath


@cache
def color_sets(W, model):
    """Every set of colors that the model lets a lightpath hold, as bit masks."""
    if model is Model.NON_CONTIGUOUS:
        return tuple(range(2**W))
    masks = {0}
    for first in range(W):
        for size in range(1, W + 1):
            if model is Model.CIRCULAR or first + size <= W:
                masks.add(sum(1 << ((first + step) % W) for step in range(size)))
    return tuple(sorted(masks))


def exhaustive_optimum(instance, model):
    """The best profit, or None when there is no valid assignment. For W up to about 7."""
    paths = sorted(instance.lightpaths, key=lambda path: path.s)

    @cache
    def best_from(position, held):
        """`held` has the last node and the colors of each placed lightpath that still matters."""
        if position == len(paths):
            return Decimal(0)
        path, profits = paths[position], []
        held = [(end, mask) for end, mask in held if end > path.s]
        taken = sum(mask for _, mask in held)
        next_start = paths[position + 1].s if position + 1 < len(paths) else instance.node_count
        for mask in color_sets(instance.W, model):
            if not mask & taken and path.a <= mask.bit_count() <= path.b:
                kept = [pair for pair in (*held, (path.t, mask)) if pair[0] > next_start]
                rest = best_from(position + 1, tuple(sorted(kept)))
                if rest is not None:
                    profits.append(rest + path.w * mask.bit_count())
        return max(profits, default=None)

    return best_from(0, ())


def small_instance(seed, *, proper=False, negative=True, minimums=True):
    """A seeded instance of up to 6 lightpaths and 5 colors; a few of them are infeasible."""
    rng = random.Random(seed)
    W, nodes = rng.randint(1, 5), rng.randint(2, 7)
    spans = [sorted(rng.sample(range(1, nodes + 1), 2)) for _ in range(rng.randint(1, 6))]
    if proper:
        length = rng.randint(1, min(3, nodes - 1))
        starts = [rng.randint(1, nodes - length) for _ in spans]
        spans = [(s, s + length) for s in starts]
    profits = ["0", "0.1", "1", "1", "2", "2.5", "3", "7", *(["-1", "-0.5"] if negative else [])]
    lightpaths = []
    for number, (s, t) in enumerate(spans, 1):
        a = rng.choice([0, 0, rng.randint(0, (W + 1) // 2)]) if minimums else 0
        b = rng.choice([a, a + 1, rng.randint(a, W + 1), rng.randint(a, W + 1)])
        lightpaths.append(Lightpath(f"P{number}", s, t, a, b, rng.choice(profits)))
    return Instance(W, lightpaths, nodes)

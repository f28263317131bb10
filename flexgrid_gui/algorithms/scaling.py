"""Profits as whole numbers, which is what the solvers need."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from math import gcd

import numpy as np

from flexgrid_gui.model.facts import edge_totals
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import EXACT, ZERO, decimal_places, exact_sum


@dataclass(frozen=True)
class Scaled:
    """Each w is `unit` times its weight, unless `is_rounded`."""

    weights: list[int]
    unit: Decimal
    is_rounded: bool = False
    # The most that rounding can hide in an assignment's profit. It may be negative.
    hidden: Decimal = ZERO

    def profit(self, total_weight: int) -> Decimal:
        return EXACT.multiply(self.unit, total_weight)

    def bound(self, most_weight: int) -> Decimal:
        """The most that can be earned, if no assignment has more than this weight."""
        return EXACT.add(self.profit(most_weight), self.hidden)


def scale_profits(instance: Instance, largest: int | None = None) -> Scaled:
    """Exact whole weights, or rounded ones if some weight would exceed `largest`."""
    paths = instance.lightpaths
    weight, unit = whole_weights((path.w for path in paths), None)
    if largest is None or max(map(abs, weight.values()), default=0) <= largest:
        return Scaled([weight[path.w] for path in paths], unit)

    # A lightpath whose width no trade decides must not set the scale. A sign is all that it needs.
    widths = undisputed_widths(instance)
    disputed = (path.w for path, width in zip(paths, widths, strict=True) if width is None)
    weight, unit = whole_weights(disputed, largest)
    weights, hidden = [], []
    for path, width in zip(paths, widths, strict=True):
        weights.append(weight[path.w] if width is None else 1 if width > path.a else -1)
        error = EXACT.fma(unit, -weights[-1], path.w)
        if width is None:
            width = min(path.b, instance.W) if error > 0 else path.a
        hidden.append(EXACT.multiply(error, width))
    return Scaled(weights, unit, True, exact_sum(hidden))


def whole_weights(
    profits: Iterable[Decimal], largest: int | None
) -> tuple[dict[Decimal, int], Decimal]:
    """A weight for each profit, and what a weight of 1 is worth. No profit is rounded to 0."""
    distinct = set(profits)
    places = max(map(decimal_places, distinct), default=0)
    whole = {w: int(w.scaleb(places, EXACT)) for w in distinct}
    divisor = gcd(*whole.values()) or 1
    top = max(map(abs, whole.values()), default=0)
    if largest is not None and top // divisor > largest:
        divisor = 10 ** len(str(top // largest))
    weight = {w: (2 * n + divisor) // (2 * divisor) or int(n > 0) for w, n in whole.items()}
    return weight, Decimal(divisor).scaleb(-places, EXACT)


def undisputed_widths(instance: Instance) -> list[int | None]:
    """Each lightpath's width in a best assignment whatever the others earn, or None."""
    s, t, a, b = instance.columns

    def crosses(edges: np.ndarray) -> list[bool]:
        up_to = np.concatenate([[0], np.cumsum(edges)])
        found: list[bool] = (up_to[t - 1] > up_to[s - 1]).tolist()
        return found

    hemmed_in = crosses(edge_totals(instance, a) >= instance.W)
    has_rival = crosses(edge_totals(instance, (b > 0).astype(np.int64)) > 1)
    return [
        path.a if path.w <= 0 or path.a >= most or is_hemmed_in else None if rival else most
        for path, most, is_hemmed_in, rival in zip(
            instance.lightpaths, b.tolist(), hemmed_in, has_rival, strict=True
        )
    ]

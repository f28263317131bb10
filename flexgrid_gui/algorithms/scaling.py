"""Profits as whole numbers, which is what the solvers need."""

from dataclasses import dataclass
from decimal import Decimal
from math import gcd

from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import EXACT, ZERO, decimal_places, exact_sum


@dataclass(frozen=True)
class Scaled:
    """Each w is `unit` times its weight, exactly unless `tolerance` is above 0.

    An assignment that is best for the weights earns at most `tolerance` less than the true best.
    """

    weights: list[int]
    unit: Decimal
    tolerance: Decimal

    def profit(self, total_weight: int) -> Decimal:
        return EXACT.multiply(self.unit, total_weight)


def scale_profits(instance: Instance, largest: int | None = None) -> Scaled:
    """Exact whole weights, or rounded ones if some weight would exceed `largest`."""
    profits = {path.w for path in instance.lightpaths}
    places = max(map(decimal_places, profits), default=0)
    whole = {w: int(w.scaleb(places, EXACT)) for w in profits}
    divisor = gcd(*whole.values()) or 1
    top = max(map(abs, whole.values()), default=0)
    exact = largest is None or top // divisor <= largest
    if largest is not None and not exact:
        divisor = 10 ** len(str(top // largest))
    weight = {w: (2 * value + divisor) // (2 * divisor) for w, value in whole.items()}
    unit = Decimal(divisor).scaleb(-places, EXACT)
    tolerance = ZERO
    if not exact:
        error = {w: EXACT.fma(unit, -weight[w], w).copy_abs() for w in profits}
        tolerance = exact_sum(
            EXACT.multiply(error[p.w], max(0, min(p.b, instance.W) - p.a))
            for p in instance.lightpaths
        )
    return Scaled([weight[path.w] for path in instance.lightpaths], unit, tolerance)


def tolerance_note(tolerance: Decimal) -> str:
    """What to add to a claim of optimality that rests on rounded profits."""
    if not tolerance:
        return ""
    return f" Profits were rounded for the solver, so this holds to within {tolerance:.1e}."

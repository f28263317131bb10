"""The best profit against W: what one more color, or one fewer, would be worth."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal

import numpy as np

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.job import Job, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.facts import edge_totals
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_COLORS

MOST_POINTS = 24


@dataclass(frozen=True)
class CurvePoint:
    """The best profit with W colors lies from `profit` to `bound`; `optimal` makes them equal."""

    W: int
    status: Status
    profit: Decimal | None
    bound: Decimal | None


def curve_range(instance: Instance) -> list[int]:
    """The instance's own W, and others from where the minimums fit to where the maxima do.

    Off the plain line neither is known, so they reach from half of W to half as much again.
    """
    W = instance.W
    if instance.features:
        tight, roomy = W // 2, 3 * W // 2 + 1
    else:
        rows = [(min(p.a, MAX_COLORS), min(p.b, MAX_COLORS)) for p in instance.lightpaths]
        minimums, maxima = np.array(rows, dtype=np.int64).reshape(-1, 2).T
        tight, roomy = (int(edge_totals(instance, x).max()) for x in (minimums, maxima))
    low = max(1, min(tight, W))
    high = min(max(W, min(roomy, 2 * max(W, tight))) + 1, MAX_COLORS)
    spread = (low + k * (high - low) // (MOST_POINTS - 2) for k in range(MOST_POINTS - 1))
    return sorted({W, *spread})


def profit_curve(job: Job) -> Iterator[CurvePoint]:
    """A point for each W in `curve_range`, rising, with every a and b kept as it is.

    The points share the job's time limit, and Stop ends the curve early.
    """
    values, start, routing = curve_range(job.instance), None, None
    for position, W in enumerate(values):
        if job.expired():
            return
        share = job.remaining() / (len(values) - position)
        if job.start and W == job.instance.W:
            start, routing = job.start, job.start_routing
        settings = replace(job.settings, time_limit=share)
        point = job.afresh(instance=job.instance.with_W(W), settings=settings)
        result = run(BEST, replace(point, start=start, start_routing=routing))
        if result.valid:
            start, routing = result.coloring, result.routing
        yield CurvePoint(W, result.status, result.profit, result.bound)

"""Cutting the ring of colors open, which turns a circular coloring into a contiguous one.

The cut at c lies just below color c, which becomes color 0. A run that it passes through falls
into two pieces, one at each end of the spectrum, and keeps the larger.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext

from flexgrid_gui.algorithms.pictures import RingPicture
from flexgrid_gui.model.coloring import Coloring, Runs, arc, block, total_profit, width
from flexgrid_gui.model.instance import Instance, Lightpath
from flexgrid_gui.model.numbers import EXACT, ZERO


@dataclass(frozen=True)
class Cut:
    """What one cut leaves. `lost` is in the ring's own colors, `coloring` in the renamed ones."""

    position: int
    coloring: Coloring
    lost: Coloring
    profit: Decimal
    below_minimum: tuple[int, ...]


def cut_ring(instance: Instance, circular: Coloring, position: int) -> Cut:
    W = instance.W
    position %= W
    kept: list[Runs] = []
    lost: list[Runs] = []
    for runs in circular:
        size = width(runs)
        # A lightpath that holds the whole ring is one run wherever the cut is.
        first = (runs[-1][0] - position) % W if 0 < size < W else 0
        top = min(size, W - first)
        bottom = size - top
        if top >= bottom:
            kept.append(block(first, top))
            lost.append(arc(position, bottom, W) if bottom else ())
        else:
            kept.append(block(0, bottom))
            lost.append(arc(position - top, top, W))
    paths, coloring = instance.lightpaths, tuple(kept)
    short = tuple(i for i, runs in enumerate(kept) if lost[i] and width(runs) < paths[i].a)
    return Cut(position, coloring, tuple(lost), total_profit(instance, coloring), short)


def cuttable_runs(instance: Instance, circular: Coloring) -> Iterator[tuple[Lightpath, int, int]]:
    """Each lightpath that holds part of the ring, with its first color and its width."""
    for path, runs in zip(instance.lightpaths, circular, strict=True):
        if 0 < (size := width(runs)) < instance.W:
            yield path, runs[-1][0], size


def profit_by_cut(instance: Instance, circular: Coloring) -> tuple[tuple[int, Decimal], ...]:
    """(cut, profit) at 0, at W, and wherever the slope may change: one sweep, whatever W is.

    A cut k colors into a run of ℓ loses w·min(k, ℓ − k), a tent that rises from the run's ends.
    """
    W = instance.W
    bends: dict[int, Decimal] = defaultdict(Decimal, {0: ZERO, W: ZERO})
    with localcontext(EXACT):
        for path, first, size in cuttable_runs(instance, circular):
            # The part of a tent beyond W is seen one turn earlier.
            for start in (first, first - W) if first + size > W else (first,):
                bends[start] -= path.w
                bends[start + size // 2] += path.w
                bends[start + (size + 1) // 2] += path.w
                bends[start + size] -= path.w
        points = []
        profit, slope, previous = total_profit(instance, circular), ZERO, -W
        for position in sorted(bends):
            profit += slope * (position - previous)
            slope, previous = slope + bends[position], position
            if 0 <= position <= W:
                points.append((position, profit))
    return tuple(points)


def ring_picture(instance: Instance, circular: Coloring, *, finished: bool = True) -> RingPicture:
    uncut = total_profit(instance, circular)
    profits = profit_by_cut(instance, circular) if finished else ()
    return RingPicture(circular, uncut, EXACT.multiply(uncut, Decimal("0.75")), profits)

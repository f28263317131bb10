"""The old way, for comparison: the spectrum is cut into channels of c slots, given out whole.

k channels carry min(b, k·c) slots, and the rest of the last one is wasted. Each full channel earns
c·w and a last, partly used one less, so the compact flow finds the best numbers of channels with
two arcs per lightpath. Where the model wants one run, the channels must also be neighbors, and a
short search places as many of them as it can. What a fixed grid cannot do says nothing about the
flexible one, so a failure is `unknown`.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from flexgrid_gui.algorithms.best import best_aside
from flexgrid_gui.algorithms.compact_flow import best_widths, hand_out_colors, largest_weight
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.model.coloring import Coloring, Runs, block, total_profit, width, without
from flexgrid_gui.model.facts import crossing, edge_totals
from flexgrid_gui.model.instance import Columns, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted

_SEARCH_SECONDS = 2.0


class GridLaid(NamedTuple):
    grid: str
    channel: int


class ChannelsCounted(NamedTuple):
    """The flow's arcs, the slots that a channel on each carries, and the flow on each."""

    arcs: Columns
    carried: list[int]
    flows: list[int]
    channels: int


def fixed_grid(job: Job) -> Answer:
    instance, c = job.instance, job.settings.channel_width
    channels = instance.W // c
    grid = f"{counted(channels, 'channel')} of {counted(c, 'slot')}"
    job.emit(GridLaid(grid, c))

    needed = edge_totals(instance, -(-instance.columns.a // c))
    if needed.max() > channels:
        edge = int(needed.argmax()) + 1
        needy = tuple(i for i in crossing(instance, edge, edge + 1) if instance.lightpaths[i].a)
        reason = (
            f"The minimums on edge {instance.span_label(edge, edge + 1)} take {needed.max()}"
            f" channels, but the fixed grid has only {grid}. A flexible grid may still fit them."
        )
        return Answer(Status.UNKNOWN, reason=reason, culprits=needy)

    held = _place_channels(job, _channel_counts(job, channels), channels)
    if held is None:
        reason = f"No way was found to give every minimum as neighbors among {grid}."
        return Answer(Status.UNKNOWN, reason=reason)
    slots = [tuple((first * c, last * c + c - 1) for first, last in runs) for runs in held]
    wasted = tuple(map(_beyond_maximum, instance.lightpaths, slots))
    coloring = tuple(map(without, slots, wasted))
    lost = sum(map(width, wasted))
    waste = f"wastes {counted(lost, 'slot')} in partly used channels" if lost else "wastes no slot"
    profit = short_text(total_profit(instance, coloring))
    reason = f"A fixed grid with {grid} earns {profit}, and {waste}."
    return Answer(Status.FEASIBLE, coloring, reason, wasted=wasted, channel=c)


def _channel_counts(job: Job, channels: int) -> list[int]:
    """The flow: an arc for each lightpath's full channels, and one for a partly used channel."""
    instance, c, m = job.instance, job.settings.channel_width, len(job.instance.lightpaths)
    s, t, a, b = instance.columns
    fewest, full, rest = -(-a // c), b // c, b % c
    arcs = Columns(
        s=np.tile(s, 2),
        t=np.tile(t, 2),
        a=np.concatenate([np.minimum(fewest, full), fewest > full]),
        b=np.concatenate([full, rest > 0]),
    )
    carried = [c] * m + rest.tolist()
    weights = [
        w * slots for w, slots in zip(scale_profits(instance).weights * 2, carried, strict=True)
    ]
    # Profits with very many digits are rounded to what the solver takes.
    coarseness = max(map(abs, weights), default=0) // largest_weight(instance) + 1
    flows = best_widths(arcs, [weight // coarseness for weight in weights], channels, job.expired)
    job.emit(ChannelsCounted(arcs, carried, flows.tolist(), channels))
    counts: list[int] = (flows[:m] + flows[m:]).tolist()
    return counts


def _place_channels(job: Job, counts: list[int], channels: int) -> Coloring | None:
    """The channels of each lightpath, as the colors of a smaller instance."""
    instance, c = job.instance, job.settings.channel_width
    held = hand_out_colors(instance.with_W(channels), counts)
    if job.model is Model.NON_CONTIGUOUS or all(len(runs) <= 1 for runs in held):
        return held
    requests = [
        replace(p, a=-(-p.a // c), b=count)
        for p, count in zip(instance.lightpaths, counts, strict=True)
    ]
    limit = min(job.settings.time_limit, job.elapsed() + _SEARCH_SECONDS)
    found = best_aside(
        replace(
            job,
            instance=instance.changed(W=channels, lightpaths=requests),
            model=Model.CONTIGUOUS,
            settings=replace(job.settings, time_limit=limit),
            start=None,
        )
    )
    return found.coloring if found.status in (Status.OPTIMAL, Status.FEASIBLE) else None


def _beyond_maximum(path: Lightpath, slots: Runs) -> Runs:
    excess = width(slots) - path.b
    return block(slots[-1][1] - excess + 1, excess) if slots else ()


def _obstacle(job: Job) -> str | None:
    c, W = job.settings.channel_width, job.instance.W
    if 1 <= c <= W:
        return None
    return f"The channel width is {c}, but it must be from 1 to W = {W}."


FIXED_GRID = Algorithm(
    name="fixed-grid",
    title="Fixed grid",
    family="Textbook",
    models=tuple(Model),
    promise="whole channels only; their best use when they need not be neighbors",
    source="fixed-grid WDM, by the compact flow",
    run=fixed_grid,
    obstacle=_obstacle,
    options=("time_limit", "channel_width"),
    has_steps=True,
)

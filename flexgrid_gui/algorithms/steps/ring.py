"""The steps on the ring of colors: laying the runs around it, and cutting it open."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import RingChosen, RingCut
from flexgrid_gui.algorithms.paper.lemma_4_best_cut import profit_by_cut
from flexgrid_gui.algorithms.paper.lemma_6_proper_to_circular import RunLaid
from flexgrid_gui.algorithms.steps.pictures import RingPicture
from flexgrid_gui.algorithms.steps.step import Step, colors_phrase, moments_shown
from flexgrid_gui.model.coloring import Coloring, Runs, total_profit, width, without, wraps
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import EXACT, short_text
from flexgrid_gui.model.phrases import counted


def laying_steps(instance: Instance, events: list[RunLaid]) -> Iterator[Step]:
    laid: list[Runs] = [()] * len(events)

    def step(sentence: str, focus: tuple[int, ...] = (), skipped: int = 0) -> Step:
        ring = _picture(instance, tuple(laid), finished=False)
        return Step(sentence, ring.circular, focus, ring, skipped)

    yield step("The flow fixes the widths, and the lightpaths take them by start node.")
    shown = moments_shown(len(events))
    for position, (index, runs, next_color) in enumerate(events):
        laid[index] = runs
        if position in shown:
            around = ", wrapping around" if wraps(runs, instance.W) else ""
            sentence = (
                f"{instance.lightpaths[index].name} has width {width(runs)} and takes"
                f" {colors_phrase(runs)}{around}, so the next starts at {next_color}."
            )
            yield step(sentence, (index,), shown[position])
    ring = _picture(instance, tuple(laid))
    sentence = f"Every width is one run on the ring, which earns {short_text(ring.uncut)}."
    yield Step(sentence, ring.circular, picture=ring)


def chosen_ring_steps(instance: Instance, events: list[RingChosen]) -> Iterator[Step]:
    circular, is_own = events[0]
    ring = _picture(instance, circular)
    origin = "The document's own assignment" if is_own else "The best circular assignment found"
    yield Step(f"{origin} earns {short_text(ring.uncut)} on the ring.", circular, picture=ring)


def cutting_steps(instance: Instance, events: list[RingCut]) -> Iterator[Step]:
    circular, cut, how = events[0]
    ring = replace(_picture(instance, circular), cut=cut.position)
    split = tuple(index for index, runs in enumerate(cut.lost) if runs)
    through = instance.names(split) or "no run"
    sentence = f"{how} lies just below color {cut.position} and passes through {through}."
    yield Step(sentence, circular, split, ring)
    if split:
        lost = counted(sum(map(width, cut.lost)), "color")
        sentence = f"Each run that is cut keeps its larger piece, which gives up {lost} in all."
        yield Step(sentence, tuple(map(without, circular, cut.lost)), split, ring)
    sentence = f"The ring is opened, with color {cut.position} as the new color 0."
    yield Step(sentence, cut.coloring, picture=ring)


def _picture(instance: Instance, circular: Coloring, *, finished: bool = True) -> RingPicture:
    uncut = total_profit(instance, circular)
    profits = profit_by_cut(instance, circular) if finished else ()
    return RingPicture(circular, uncut, EXACT.multiply(uncut, Decimal("0.75")), profits)

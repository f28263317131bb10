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
from flexgrid_gui.model.numbers import EXACT, exact_sum, short_text
from flexgrid_gui.model.phrases import counted, sizes_by_name


def laying_steps(instance: Instance, events: list[RunLaid]) -> Iterator[Step]:
    laid: list[Runs] = [()] * len(events)
    widths = tuple(width(event.colors) for event in sorted(events))

    def step(line: str, sentence: str, focus: tuple[int, ...] = (), skipped: int = 0) -> Step:
        ring = replace(_picture(instance, tuple(laid), finished=False), widths=widths)
        return Step(sentence, ring.circular, focus, ring, skipped, line=line)

    sizes = [(instance.lightpaths[index].name, widths[index]) for index, _, _ in events]
    yield step("widths", f"The flow fixes the widths, here by start node: {sizes_by_name(sizes)}.")
    shown = moments_shown(len(events))
    for position, (index, runs, next_color) in enumerate(events):
        laid[index] = runs
        if position in shown:
            around = ", wrapping around" if wraps(runs, instance.W) else ""
            sentence = (
                f"{instance.lightpaths[index].name} has width {width(runs)} and takes"
                f" {colors_phrase(runs)}{around}, so the next starts at {next_color}."
            )
            yield step("lay", sentence, (index,), shown[position])
    ring = _picture(instance, tuple(laid))
    sentence = f"Every width is one run on the ring, which earns {short_text(ring.uncut)}."
    yield Step(sentence, ring.circular, picture=ring, line="ring")


def chosen_ring_steps(instance: Instance, events: list[RingChosen]) -> Iterator[Step]:
    circular, is_own = events[0]
    ring = _picture(instance, circular)
    origin = "The document's own assignment" if is_own else "The best circular assignment found"
    sentence = f"{origin} earns {short_text(ring.uncut)} on the ring."
    yield Step(sentence, circular, picture=ring, line="ring")


def cutting_steps(instance: Instance, events: list[RingCut]) -> Iterator[Step]:
    circular, cut, how = events[0]
    ring = replace(_picture(instance, circular), mean=_mean_profit(instance, circular))
    yield from _three_quarters(instance, ring)
    ring = replace(ring, cut=cut.position)
    split = tuple(index for index, runs in enumerate(cut.lost) if runs)
    through = instance.names(split) or "no run"
    sentence = f"{how} lies just below color {cut.position} and passes through {through}."
    yield Step(sentence, circular, split, ring, line="cut")
    if split:
        lost = counted(sum(map(width, cut.lost)), "color")
        sentence = f"Each run that is cut keeps its larger piece, which gives up {lost} in all."
        yield Step(sentence, tuple(map(without, circular, cut.lost)), split, ring, line="keep")
    sentence = f"The ring is opened, with color {cut.position} as the new color 0."
    yield Step(sentence, cut.coloring, picture=ring)


def _three_quarters(instance: Instance, ring: RingPicture) -> Iterator[Step]:
    """Lemma 3's proof: on the widest run that a cut can hurt, and then on all of them."""
    W, widths = instance.W, [width(runs) for runs in ring.circular]
    if cuttable := [index for index, size in enumerate(widths) if 1 < size < W]:
        index = max(cuttable, key=widths.__getitem__)
        size = widths[index]
        sentence = (
            f"A cut costs a run its smaller piece. Over all {W:,} cuts,"
            f" {instance.lightpaths[index].name} with ℓ = {size:,} loses"
            f" {counted(size**2 // 4, 'color')} in all, at most ℓ²/4. As ℓ ≤ W, that is at most"
            " ℓ/4 for the average cut."
        )
        yield Step(sentence, ring.circular, (index,), replace(ring, example=index), line="average")
    if any(path.w < 0 and size for path, size in zip(instance.lightpaths, widths, strict=True)):
        sentence = "A lightpath with w < 0 holds colors here, so 3/4 of the profit is not promised."
    else:
        sentence = (
            "No run loses more than a quarter on average, so the average cut keeps at least"
            f" 3/4 × {short_text(ring.uncut)} = {short_text(ring.promised)}. Here it keeps"
            f" {short_text(ring.mean or Decimal(0), 6)}, and the best cut can only do better."
        )
    yield Step(sentence, ring.circular, picture=ring, line="average")


def _mean_profit(instance: Instance, circular: Coloring) -> Decimal:
    """All W cuts together take ⌊ℓ²/4⌋ colors from a run of ℓ < W."""
    pairs = zip(instance.lightpaths, map(width, circular), strict=True)
    lost = exact_sum(path.profit(size**2 // 4) for path, size in pairs if size < instance.W)
    return total_profit(instance, circular) - lost / instance.W


def _picture(instance: Instance, circular: Coloring, *, finished: bool = True) -> RingPicture:
    uncut = total_profit(instance, circular)
    profits = profit_by_cut(instance, circular) if finished else ()
    return RingPicture(circular, uncut, EXACT.multiply(uncut, Decimal("0.75")), profits)

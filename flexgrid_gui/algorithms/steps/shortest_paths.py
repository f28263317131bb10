"""The steps of successive shortest paths: each path found and taken, and the prices left."""

from collections.abc import Iterator
from decimal import Decimal

from flexgrid_gui.algorithms.compact_flow import hand_out_colors
from flexgrid_gui.algorithms.steps.pictures import ResidualPicture
from flexgrid_gui.algorithms.steps.step import Step, moments_shown
from flexgrid_gui.algorithms.textbook.shortest_paths import PathTaken, PricesLeft, ResidualArc
from flexgrid_gui.model.coloring import Coloring, total_profit
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import exact_sum, short_text
from flexgrid_gui.model.phrases import counted, listed
from flexgrid_gui.model.proofs import price_bound


def path_steps(instance: Instance, events: list[PathTaken | PricesLeft]) -> Iterator[Step]:
    taken = [event for event in events if isinstance(event, PathTaken)]

    def coloring_after(count: int) -> Coloring:
        if not count:
            return ((),) * len(instance.lightpaths)
        return hand_out_colors(instance.with_W(taken[count - 1].sent), taken[count - 1].widths)

    sentence = (
        f"Each of the {counted(instance.W, 'color')} is a unit of flow from the first node to the"
        " last. Riding a lightpath costs −w, and idling along an edge is free."
    )
    yield Step(sentence, coloring_after(0), picture=ResidualPicture(taken[0].arcs), line="start")
    for number, skipped in moments_shown(len(taken)).items():
        event, coloring = taken[number], coloring_after(number + 1)
        riders = tuple(arc.lightpath for arc in event.path if arc.lightpath is not None)
        picture = ResidualPicture(event.arcs, event.path)
        sentence = _path_sentence(instance, event.path)
        yield Step(sentence, coloring_after(number), riders, picture, skipped, line="find")
        if number + 1 < len(events):
            line = "undo" if _riders(event.path, -1) else "send"
            sentence = _sending_sentence(instance, event, total_profit(instance, coloring))
            picture = ResidualPicture(events[number + 1].arcs)
            yield Step(sentence, coloring, riders, picture, line=line)
    if isinstance(last := events[-1], PricesLeft):
        bound = short_text(price_bound(instance, last.prices))
        sentence = (
            "All units are sent. The cost of reaching a node falls by"
            f" {listed([short_text(price) for price in last.prices], 9)} along the edges. These"
            f" prices prove that nothing earns more than {bound}."
        )
        picture = ResidualPicture(last.arcs, prices=last.prices)
        yield Step(sentence, coloring_after(len(taken)), picture=picture, line="prices")


def _riders(path: tuple[ResidualArc, ...], direction: int) -> list[int]:
    return [a.lightpath for a in path if a.lightpath is not None and a.direction == direction]


def _path_sentence(instance: Instance, path: tuple[ResidualArc, ...]) -> str:
    paths = instance.lightpaths
    rides = [(arc, paths[arc.lightpath]) for arc in path if arc.lightpath is not None]
    if not rides:
        return "No path earns anything now, so the cheapest one idles all the way."
    legs = listed([ridden.name + " backwards" * (arc.direction < 0) for arc, ridden in rides])
    cost = exact_sum(ridden.profit(-arc.direction) for arc, ridden in rides)
    way = f"rides {legs}, at a cost of {short_text(cost).replace('-', '−')}."
    if owed := [ridden.name for arc, ridden in rides if arc.is_owed]:
        return f"Minimums come first. The cheapest path that serves {listed(owed)} {way}"
    return f"The cheapest path {way}"


def _sending_sentence(instance: Instance, event: PathTaken, profit: Decimal) -> str:
    colors, changes = counted(event.units, "color"), []
    for direction, verb, rest in ((1, "gain", colors), (-1, "give", f"{colors} back")):
        if riders := _riders(event.path, direction):
            verb = f"each {verb}" if len(riders) > 1 else f"{verb}s"
            changes.append(f"{instance.names(riders)} {verb} {rest}")
    return (
        f"{', and '.join(changes) or 'Nobody gains a color'}. With {event.sent:,} of"
        f" {counted(instance.W, 'unit')} sent, the profit is {short_text(profit)}."
    )

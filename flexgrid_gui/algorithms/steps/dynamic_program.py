"""The steps of the dynamic program: its table being filled, and the way back."""

from collections.abc import Iterator
from dataclasses import replace
from heapq import nlargest
from itertools import groupby

from flexgrid_gui.algorithms.paper.lemma_5_cont_color_dyn_prog import EdgeState, TracedBack
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.algorithms.steps.pictures import TablePicture, TableState
from flexgrid_gui.algorithms.steps.step import Step, colors_phrase, moments_shown
from flexgrid_gui.model.coloring import Runs
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted, listed

_BEST_FEW = 5


def table_steps(instance: Instance, events: list[EdgeState | TracedBack]) -> Iterator[Step]:
    paths, scaled = instance.lightpaths, scale_profits(instance)

    def shown_as(state: EdgeState) -> TableState:
        return TableState(state.colors, scaled.profit(state.value))

    made = (event for event in events if isinstance(event, EdgeState))
    edges = [list(states) for _, states in groupby(made, key=lambda state: state.edge)]
    shown = moments_shown(len(edges))
    pictures: dict[int, TablePicture] = {}
    counts: tuple[tuple[int, int], ...] = ()
    for position, skipped in shown.items():
        best = nlargest(_BEST_FEW, edges[position], key=lambda state: state.value)
        edge, on_edge, count = best[0].edge, best[0].lightpaths, len(edges[position])
        counts += ((edge, count),)
        picture = TablePicture(edge, on_edge, count, tuple(map(shown_as, best)), counts)
        pictures[position], most = picture, short_text(picture.best[0].value)
        sentence = (
            f"Edge {instance.span_label(edge, edge + 1)} carries {instance.names(on_edge)} and has"
            f" {counted(count, 'state')}; the best earns {most} so far."
        )
        yield Step(sentence, best[0].coloring(len(paths)), on_edge, picture, skipped, line="states")
    if not edges or not isinstance(events[-1], TracedBack):
        return

    held: list[Runs] = [()] * len(paths)
    final, skipped = events[-1].final, 0
    for position, state in zip(reversed(range(len(edges))), final.trail(), strict=True):
        for index, runs in zip(state.lightpaths, state.colors, strict=True):
            held[index] = runs
        if position in shown:
            chosen = shown_as(state)
            picture = replace(pictures[position], counts=counts, chosen=chosen)
            shares = [f"{paths[i].name} {colors_phrase(held[i])}" for i in state.lightpaths]
            sentence = (
                f"Tracing back, edge {instance.span_label(state.edge, state.edge + 1)} had the"
                f" state worth {short_text(chosen.value)} that gives {listed(shares)}."
            )
            yield Step(sentence, tuple(held), state.lightpaths, picture, skipped, line="back")
            skipped = shown[position]
    profit = short_text(scaled.profit(final.value))
    sentence = f"The states on the way back form one assignment, the optimum of {profit}."
    yield Step(sentence, tuple(held), picture=picture)

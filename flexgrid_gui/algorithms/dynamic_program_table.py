"""The entries of the dynamic program's table, and the steps that show it being filled."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from flexgrid_gui.algorithms.pictures import State, TablePicture
from flexgrid_gui.algorithms.scaling import Scaled
from flexgrid_gui.algorithms.steps import Recorder, Step, colors_phrase, moments_shown, names
from flexgrid_gui.model.coloring import Coloring, Runs
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted, listed

_BEST_FEW = 5

Colors = tuple[Runs, ...]


class Entry(NamedTuple):
    """A state: its value, the colors of the lightpaths on its edge, and the state it extends."""

    value: int
    lightpaths: tuple[int, ...] = ()
    colors: Colors = ()
    before: Entry | None = None

    def trail(self) -> Iterator[Entry]:
        """This state and those behind it, from right to left."""
        entry = self
        while entry.before:
            yield entry
            entry = entry.before

    def coloring(self, count: int) -> Coloring:
        held: list[Runs] = [()] * count
        for entry in self.trail():
            entry.write_into(held)
        return tuple(held)

    def write_into(self, held: list[Runs]) -> None:
        for index, runs in zip(self.lightpaths, self.colors, strict=True):
            held[index] = runs


class Watcher:
    """Looks at the states as they pass, and keeps only the best few of the edges that it shows."""

    def __init__(self, steps: Recorder, instance: Instance, scaled: Scaled, edges: int) -> None:
        self._steps, self._instance, self._scaled = steps, instance, scaled
        self._edges, self._shown = edges, moments_shown(edges)
        self._pictures: dict[int, TablePicture] = {}
        self._counts: tuple[tuple[int, int], ...] = ()

    def watch(self, position: int, edge: int, states: Iterator[Entry]) -> Iterator[Entry]:
        count = 0
        best: list[Entry] = []
        for state in states:
            count += 1
            if len(best) < _BEST_FEW or state.value > best[-1].value:
                best = sorted([*best, state], key=lambda entry: -entry.value)[:_BEST_FEW]
            yield state
        if not best or position not in self._shown:
            return
        instance, on_edge = self._instance, best[0].lightpaths
        self._counts += ((edge, count),)
        picture = TablePicture(edge, on_edge, count, tuple(map(self._state, best)), self._counts)
        self._pictures[position] = picture
        most = short_text(picture.best[0].value)
        sentence = (
            f"Edge {instance.span_label(edge, edge + 1)} carries {names(instance, on_edge)} and has"
            f" {counted(count, 'state')}; the best earns {most} so far."
        )
        coloring = best[0].coloring(len(instance.lightpaths))
        self._steps.add(Step(sentence, coloring, on_edge, picture, self._shown[position]))

    def trace_back(self, final: Entry) -> None:
        instance, paths = self._instance, self._instance.lightpaths
        held: list[Runs] = [()] * len(paths)
        picture, skipped = None, 0
        for position, entry in zip(reversed(range(self._edges)), final.trail(), strict=True):
            entry.write_into(held)
            if position not in self._shown:
                continue
            chosen = self._state(entry)
            picture = replace(self._pictures[position], counts=self._counts, chosen=chosen)
            shares = [f"{paths[i].name} {colors_phrase(held[i])}" for i in entry.lightpaths]
            sentence = (
                f"Tracing back, edge {instance.span_label(picture.edge, picture.edge + 1)} had the"
                f" state worth {short_text(chosen.value)} that gives {listed(shares)}."
            )
            self._steps.add(Step(sentence, tuple(held), entry.lightpaths, picture, skipped))
            skipped = self._shown[position]
        profit = short_text(self._scaled.profit(final.value))
        sentence = f"The states on the way back form one assignment, the optimum of {profit}."
        self._steps.add(Step(sentence, tuple(held), picture=picture))

    def _state(self, entry: Entry) -> State:
        return State(entry.colors, self._scaled.profit(entry.value))

"""One moment of the open document: what undo goes back to."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property

from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.drawing.hues import choose_hues
from flexgrid_gui.model.checker import Report, check_coloring
from flexgrid_gui.model.document import Document


class Origin(Enum):
    """Where the assignment came from, which decides whether "solve as I edit" may replace it."""

    FILE = auto()
    HAND = auto()
    SOLVER = auto()
    # Made for an earlier version of the instance, or not made yet.
    STALE = auto()


@dataclass(frozen=True)
class State:
    """`result` is what a solver said about exactly this instance and model."""

    document: Document
    hues: tuple[int, ...]
    origin: Origin
    result: Result | None = None

    @classmethod
    def opened(cls, document: Document, by_hand: bool = False) -> State:
        state = cls(document, choose_hues(document.instance), Origin.FILE)
        # A broken assignment is somebody's work in progress, however it arrived.
        if by_hand or (state.report and not state.report.valid):
            return replace(state, origin=Origin.HAND)
        return state if state.report else replace(state, origin=Origin.STALE)

    @cached_property
    def report(self) -> Report | None:
        """The checker's findings. A state that is solved again at once never needs them."""
        document, result = self.document, self.result
        if document.coloring is None:
            return None
        if result and result.valid and result.profit is not None:
            # The checker has passed it already, in the solver's process.
            return Report(result.profit, ())
        return check_coloring(document.instance, document.coloring, document.model)

    def edited(self, document: Document, by_hand: bool) -> State:
        before, after = self.document.instance, document.instance
        hues = self.hues
        # With as many lightpaths as before, they are the same ones, even if renamed.
        if len(after.lightpaths) != len(hues):
            hues = choose_hues(after, dict(zip(before.index_of, hues, strict=True)))
        if by_hand or self.origin is Origin.HAND:
            return State(document, hues, Origin.HAND)
        unchanged = document.coloring == self.document.coloring and same_question(
            self.document, document
        )
        if unchanged and (self.result is None or self.result.valid):
            return State(document, hues, self.origin, self.result)
        return State(document, hues, Origin.STALE)

    def solved(self, result: Result) -> State:
        """With no assignment to offer, a result leaves the old one in view."""
        if result.coloring is None:
            origin = Origin.SOLVER if self.origin is Origin.STALE else self.origin
            return replace(self, origin=origin, result=result)
        document = replace(self.document, coloring=result.coloring)
        return State(document, self.hues, Origin.SOLVER, result)


def same_question(one: Document, other: Document) -> bool:
    """Whether the two differ in nothing that a solver looks at."""
    first, second = one.instance, other.instance
    if (one.model, first.W, first.node_count) != (other.model, second.W, second.node_count):
        return False
    return len(first.lightpaths) == len(second.lightpaths) and all(
        p is q or (p.s, p.t, p.a, p.b, p.w) == (q.s, q.t, q.a, q.b, q.w)
        for p, q in zip(first.lightpaths, second.lightpaths, strict=True)
    )

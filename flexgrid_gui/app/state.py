"""One moment of the open document: what undo goes back to."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto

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
    report: Report | None
    result: Result | None = None

    @classmethod
    def opened(cls, document: Document, by_hand: bool = False) -> State:
        report = _check(document)
        # A broken assignment is somebody's work in progress, however it arrived.
        if by_hand or (report and not report.valid):
            origin = Origin.HAND
        else:
            origin = Origin.FILE if report else Origin.STALE
        return cls(document, choose_hues(document.instance), origin, report)

    def edited(self, document: Document, by_hand: bool) -> State:
        before, after = self.document.instance, document.instance
        hues = self.hues
        # With as many lightpaths as before, they are the same ones, even if renamed.
        if len(after.lightpaths) != len(hues):
            hues = choose_hues(after, dict(zip(before.index_of, hues, strict=True)))
        if by_hand or self.origin is Origin.HAND:
            return State(document, hues, Origin.HAND, _check(document))
        if (self.result is None or self.result.valid) and same_question(self.document, document):
            return State(document, hues, self.origin, _check(document), self.result)
        return State(document, hues, Origin.STALE, _check(document))

    def solved(self, result: Result) -> State:
        """With no assignment to offer, a result leaves the old one in view."""
        if result.coloring is None:
            origin = Origin.SOLVER if self.origin is Origin.STALE else self.origin
            return replace(self, origin=origin, result=result)
        document = replace(self.document, coloring=result.coloring)
        if result.valid and result.profit is not None:
            # The checker has just passed it, in the solver's process.
            return State(document, self.hues, Origin.SOLVER, Report(result.profit, ()), result)
        return State(document, self.hues, Origin.SOLVER, _check(document), result)


def _check(document: Document) -> Report | None:
    if document.coloring is None:
        return None
    return check_coloring(document.instance, document.coloring, document.model)


def same_question(one: Document, other: Document) -> bool:
    """Whether the two differ in nothing that a solver looks at."""
    first, second = one.instance, other.instance
    if (one.model, first.W, first.node_count) != (other.model, second.W, second.node_count):
        return False
    return len(first.lightpaths) == len(second.lightpaths) and all(
        p is q or (p.s, p.t, p.a, p.b, p.w) == (q.s, q.t, q.a, q.b, q.w)
        for p, q in zip(first.lightpaths, second.lightpaths, strict=True)
    )

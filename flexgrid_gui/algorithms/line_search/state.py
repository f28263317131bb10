"""Where a search stands: what is known of each independent part, and the answer that they make."""

from __future__ import annotations

import time
from dataclasses import replace
from decimal import Decimal
from operator import mul
from threading import Lock

import numpy as np

from flexgrid_gui.algorithms.compact_flow import largest_weight
from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.algorithms.job import Answer, Job, Status
from flexgrid_gui.algorithms.line_search.previous_answer import layout_of, nearest
from flexgrid_gui.algorithms.line_search.problem import Blocks, FloatArray, LineProblem
from flexgrid_gui.algorithms.line_search.targets import (
    estimate_flow,
    flow_is_quick,
    flow_widths,
    weight_bound,
)
from flexgrid_gui.algorithms.scaling import scale_profits
from flexgrid_gui.model.coloring import Coloring, arc
from flexgrid_gui.model.instance import IntArray, Model
from flexgrid_gui.model.numbers import short_text

_LARGEST_KEPT_STEADY = 300
# Small groups are solved in bundles of about this many lightpaths, which saves overhead.
_BUNDLE = 1_000
# What it takes to turn a layout into a coloring and to check it.
_SECONDS_PER_LIGHTPATH = 8e-6
_SECONDS_BETWEEN_REPORTS = 0.1
_SO_FAR = "This is the best found so far."


class Part:
    """`members` are its places in the instance, and `old` is its share of the previous answer.

    No layout has more weight than `bound` + `tolerance`. Any thread may offer layouts and bounds.
    """

    def __init__(self, members: IntArray, problem: LineProblem, old: Blocks | None) -> None:
        self.members, self.problem = members, problem
        self.old = old if old and old.width.any() else None
        self.targets = problem.b
        self.flow_bound: int | None = None
        self.bound, self.tolerance = problem.value(problem.b), 0
        self.layout = self.sketch = None if problem.a.any() else Blocks.empty(len(problem))
        self.value = 0 if self.layout else -1
        self._prices: FloatArray | None = None
        self._lock = Lock()

    @property
    def is_open(self) -> bool:
        return self.value < self.bound

    @property
    def is_tight(self) -> bool:
        """Whether the minimums nearly fill many of the edges."""
        return bool(np.quantile(self.problem.load(self.problem.a), 0.75) > 0.85 * self.problem.W)

    @property
    def height(self) -> float:
        """About how many blocks lie on an edge."""
        return float(self.problem.load(np.sign(self.targets)).mean())

    def aim(self, expired: Expired) -> None:
        """Find the targets and the bound."""
        problem = self.problem
        if flow_is_quick(problem) or problem.load(problem.b).max() <= problem.W:
            self.targets = flow_widths(problem, self.old.width if self.old else None)
            self.bound = self.flow_bound = problem.value(self.targets)
        else:
            self.targets, self._prices = estimate_flow(problem, 150, expired)
            self.bound = min(self.bound, weight_bound(problem, self._prices))

    def prices(self, expired: Expired) -> FloatArray:
        if self._prices is None:
            _, self._prices = estimate_flow(self.problem, 300, expired)
        return self._prices

    def offer(self, layout: Blocks | None, sketch: Blocks | None = None) -> None:
        """Keep the layout if it is better than the best so far, and the sketch that it is from."""
        if layout is None or self.problem.value(layout.width) <= self.value:
            return
        sketch = sketch or layout
        if self.old and layout is not self.old and len(self.problem) <= _LARGEST_KEPT_STEADY:
            layout = nearest(self.problem, layout, self.old)
        value = self.problem.value(layout.width)
        with self._lock:
            if value > self.value:
                self.layout, self.value, self.bound = layout, value, max(self.bound, value)
                self.sketch = sketch

    def lower_bound_to(self, bound: int, tolerance: int = 0) -> None:
        with self._lock:
            if bound < self.bound:
                self.bound, self.tolerance = max(bound, self.value), tolerance

    def split(self) -> list[Part]:
        """Its independent groups, each with what is known. Those that are solved stay together."""
        groups = self.problem.parts()
        if len(groups) == 1 or self.flow_bound is None or not self.is_open:
            return [self]
        if self.layout:
            shortfall = self.problem.w.astype(object) * (self.targets - self.layout.width)
            solved = [group for group in groups if not shortfall[group].sum()]
            groups = [group for group in groups if shortfall[group].sum()]
            groups += [np.concatenate(solved)] if solved else []
        return [self._share(group) for group in groups]

    def _share(self, group: IntArray) -> Part:
        part = Part(
            self.members[group], self.problem.take(group), self.old and self.old.take(group)
        )
        part.targets = self.targets[group]
        part.bound = part.flow_bound = part.problem.value(part.targets)
        if self.layout and self.sketch:
            part.layout, part.sketch = self.layout.take(group), self.sketch.take(group)
            part.value = part.problem.value(part.layout.width)
        return part


class SearchState:
    """`is_valid` is said of `start`. Without `bundled`, all lightpaths form a single part."""

    def __init__(
        self, job: Job, start: Coloring | None = None, is_valid: bool = False, bundled: bool = True
    ) -> None:
        self._job, instance = job, job.instance
        self._scaled = scale_profits(instance, largest_weight(instance))
        whole = LineProblem.of(instance, self._scaled.weights, job.model is Model.CIRCULAR)
        # The problem leaves out the weight of lightpaths whose width is settled.
        self._settled = sum(map(mul, self._scaled.weights, (whole.a * (whole.w == 0)).tolist()))

        old = None if start is None else layout_of(start, whole)
        self._unit = whole.divisor(*old or ())
        whole = whole.divided(self._unit)
        old = old and Blocks(old.first // self._unit, old.width // self._unit)
        wanting = np.flatnonzero(whole.b)
        groups = _bundles(whole.take(wanting)) if bundled else [np.arange(len(wanting))]
        members = [wanting[group] for group in groups if len(group)]
        self.parts = [Part(m, whole.take(m), old and old.take(m)) for m in members]
        for part in self.parts if is_valid else ():
            part.offer(part.old)

        # Lightpaths that were proved not to fit together.
        self.conflict: IntArray | None = None
        # Why the search would end with time to spare.
        self.obstacle = "The search has nothing left to try."
        self._checking_seconds = self._usual_checking = _SECONDS_PER_LIGHTPATH * len(whole)
        self._reported: Answer | None = None
        self._reported_standing: tuple[int, int] | None = None
        self._next_report = 0.0

    @property
    def is_settled(self) -> bool:
        return self.conflict is not None or not any(part.is_open for part in self.parts)

    def split(self, bundle: Part) -> None:
        self.parts.remove(bundle)
        self.parts += bundle.split()

    def seconds_for(self, part: Part, kept: float = 0) -> float:
        """The part's share of the time that is left, less so many seconds that are kept back."""
        open_size = sum(len(other.problem) for other in self.parts if other.is_open)
        return (self.remaining() - kept) * len(part.problem) / max(open_size, len(part.problem))

    def out_of_time(self) -> bool:
        """Like the job's own clock, but it leaves time to hand in a large answer."""
        return self._job.stop_requested() or self._job.remaining() <= self._checking_seconds

    def remaining(self) -> float:
        return self._job.remaining() - self._checking_seconds

    def tick(self) -> bool:
        """Report any progress, and tell whether to stop. Only the job's own thread may call it."""
        self.report()
        return self.conflict is not None or self.out_of_time()

    def report(self) -> None:
        """Pass on the best so far if it is news, at a pace at which checking it costs little."""
        began, parts = time.perf_counter(), self.parts
        if began < self._next_report:
            return
        self._next_report = began + 1e-5 * len(parts)
        standing = self._standing()
        if standing == self._reported_standing or not all(part.layout for part in parts):
            return
        if self.is_settled or self.remaining() < self._checking_seconds:
            return
        self._reported, self._reported_standing = self._answer(_SO_FAR), standing
        self._job.improved(self._reported)
        took = time.perf_counter() - began
        self._checking_seconds = max(self._checking_seconds, min(took, 3 * self._usual_checking))
        self._next_report = began + max(_SECONDS_BETWEEN_REPORTS, 5 * took)

    def final_answer(self) -> Answer:
        """Where the search stands, unless there is a conflict."""
        stopped = self._job.stop_requested()
        progress = "The search was stopped." if stopped else "The search ran out of time."
        if not self.out_of_time():
            progress = self.obstacle
        # The last report is checked already. Stop cannot wait for a large new one to be checked.
        is_current = self._reported_standing == self._standing()
        if self._reported and (is_current or (stopped and self._checking_seconds > 0.3)):
            return replace(self._reported, reason=progress)
        return self._answer(progress)

    def _standing(self) -> tuple[int, int]:
        return sum(part.value for part in self.parts), sum(part.bound for part in self.parts)

    def _answer(self, progress: str) -> Answer:
        layout, value = Blocks.empty(len(self._job.instance.lightpaths)), 0
        bound = sum(part.bound for part in self.parts)
        most = self._profit(bound + sum(part.tolerance for part in self.parts))
        for part in self.parts:
            if not (found := part.layout):
                reason = "It found no way to place every minimum, and no proof that there is none."
                return Answer(Status.UNKNOWN, None, f"{progress} {reason}", most)
            layout.first[part.members], layout.width[part.members] = found
            value += part.problem.value(found.width)
        coloring = self._coloring(layout)
        if value >= bound:
            return Answer(Status.OPTIMAL, coloring, self._proof(value), most)
        return Answer(Status.FEASIBLE, coloring, progress, most)

    def _proof(self, value: int) -> str:
        if value == sum(part.problem.value(part.problem.b) for part in self.parts):
            return "Every lightpath holds as many colors as is best for it, so nothing earns more."
        if all(part.value == part.flow_bound for part in self.parts):
            return "It earns as much as the best non-contiguous assignment, so nothing earns more."
        if any(part.flow_bound is None for part in self.parts):
            return "It reaches a proved upper bound, so nothing earns more."
        split = short_text(self._profit(sum(part.flow_bound or 0 for part in self.parts)))
        return (
            "An exhaustive search found nothing better."
            f" If lightpaths could split their colors, they would earn {split}."
        )

    def _profit(self, value: int) -> Decimal:
        return self._scaled.bound(self._settled + self._unit * value)

    def _coloring(self, layout: Blocks) -> Coloring:
        W = self._job.instance.W
        firsts, widths = ((column * self._unit).tolist() for column in layout)
        return tuple(
            ((first, first + size - 1),) if 0 < size <= W - first else arc(first, size, W)
            for first, size in zip(firsts, widths, strict=True)
        )


def _bundles(problem: LineProblem) -> list[IntArray]:
    bundles: list[list[IntArray]] = []
    size = _BUNDLE
    for group in problem.parts():
        if size + len(group) > _BUNDLE:
            bundles.append([])
            size = 0
        bundles[-1].append(group)
        size += len(group)
    return [np.concatenate(bundle) for bundle in bundles]

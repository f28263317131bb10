"""A group of lightpaths that shares no edge with the rest, and all that is known about it."""

from __future__ import annotations

from threading import Lock

import numpy as np

from flexgrid_gui.algorithms.clock import Expired
from flexgrid_gui.algorithms.search.keeping import nearest
from flexgrid_gui.algorithms.search.prices import estimate_flow, price_bound
from flexgrid_gui.algorithms.search.problem import FloatArray, Layout, Problem
from flexgrid_gui.algorithms.search.targets import flow_is_quick, flow_widths
from flexgrid_gui.model.instance import IntArray

_LARGEST_KEPT_STEADY = 300


class Part:
    """`members` are its places in the instance, and `old` is its share of the previous answer.

    No layout has more weight than `bound` + `tolerance`. Any thread may offer layouts and bounds.
    """

    def __init__(self, members: IntArray, problem: Problem, old: Layout | None) -> None:
        self.members, self.problem = members, problem
        self.old = old if old and old.width.any() else None
        self.targets = problem.b
        self.flow_bound: int | None = None
        self.bound, self.tolerance = problem.value(problem.b), 0
        self.layout = None if problem.a.any() else Layout.empty(len(problem))
        self.value = 0 if self.layout else -1
        self._prices: FloatArray | None = None
        self._lock = Lock()

    @property
    def is_open(self) -> bool:
        return self.value < self.bound

    def aim(self, expired: Expired) -> None:
        """Find the targets and the bound."""
        problem = self.problem
        if flow_is_quick(problem) or problem.load(problem.b).max() <= problem.W:
            self.targets = flow_widths(problem, self.old.width if self.old else None)
            self.bound = self.flow_bound = problem.value(self.targets)
        else:
            self.targets, self._prices = estimate_flow(problem, 150, expired)
            self.bound = min(self.bound, price_bound(problem, self._prices))

    def prices(self, expired: Expired) -> FloatArray:
        if self._prices is None:
            _, self._prices = estimate_flow(self.problem, 300, expired)
        return self._prices

    def offer(self, layout: Layout | None) -> None:
        """Keep the layout if it is better than the best so far."""
        if layout is None or self.problem.value(layout.width) <= self.value:
            return
        if self.old and layout is not self.old and len(self.problem) <= _LARGEST_KEPT_STEADY:
            layout = nearest(self.problem, layout, self.old)
        value = self.problem.value(layout.width)
        with self._lock:
            if value > self.value:
                self.layout, self.value, self.bound = layout, value, max(self.bound, value)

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
        if self.layout:
            part.layout = self.layout.take(group)
            part.value = part.problem.value(part.layout.width)
        return part

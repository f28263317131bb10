"""The fewest colors that give every lightpath its minimum, on a line or on any network."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import count

from flexgrid_gui.algorithms.best import best_unexplained
from flexgrid_gui.algorithms.interrupting import within
from flexgrid_gui.algorithms.job import Answer, Job, Status, ignore
from flexgrid_gui.algorithms.network_search.link_prices import congestion_prices
from flexgrid_gui.algorithms.network_search.obstacles import (
    prices_prove,
    too_large,
)
from flexgrid_gui.algorithms.network_search.options import Options
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import Coloring, Runs, wraps
from flexgrid_gui.model.document import Document, routes_by_name
from flexgrid_gui.model.facts import edge_totals
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.network import Routing
from flexgrid_gui.model.numbers import ZERO
from flexgrid_gui.model.phrases import counted
from flexgrid_gui.model.proofs import least_colors

_FIRST_TRY_SECONDS = 2.0


@dataclass(frozen=True)
class FewestColors:
    """A checked assignment in `W` colors, if one was found. No W below `bound` has any."""

    status: Status
    W: int | None
    bound: int | None
    seconds: float
    reason: str
    # The fields below are for the window; programs read `colors` and `routes`.
    coloring: Coloring | None = field(default=None, repr=False)
    routing: Routing | None = field(default=None, repr=False)
    names: tuple[str, ...] = field(default=(), repr=False)
    model: Model = field(default=Model.CONTIGUOUS, repr=False)

    @property
    def colors(self) -> dict[str, Runs] | None:
        return None if self.coloring is None else dict(zip(self.names, self.coloring, strict=True))

    @property
    def routes(self) -> dict[str, tuple[int, ...]] | None:
        return routes_by_name(self.names, self.routing)

    def onto(self, document: Document) -> Document:
        """The document with this W and this assignment."""
        instance = document.instance.with_W(self.W or document.instance.W)
        return replace(document, instance=instance, coloring=self.coloring, routing=self.routing)


def minimize(job: Job, on_progress: Callable[[FewestColors], None] | None = None) -> FewestColors:
    """Optional lightpaths are carried too, and the instance's own W plays no part."""
    return _Descent(job, on_progress or ignore).run()


def at_minimums(instance: Instance, optional_too: bool = True) -> Instance:
    """The instance with nothing to earn, so that any valid assignment is optimal."""
    return instance.with_lightpaths(
        replace(p, b=p.b if p.colors else p.a, w=ZERO, optional=p.optional and not optional_too)
        for p in instance.lightpaths
    )


class _Descent:
    """`best` is asked whether so many colors will do: first the bound, then by halving the gap."""

    def __init__(self, job: Job, on_progress: Callable[[FewestColors], None]) -> None:
        self._job, self._on_progress = job, on_progress
        self._instance = at_minimums(job.instance)
        pins = [path.colors for path in job.instance.lightpaths if path.colors]
        self._bound = max((runs[-1][1] + 1 for runs in pins), default=1)
        self._why = f"A pin holds color {self._bound - 1}." if pins else "W is at least 1."
        # On the color wheel, a pin that wraps fixes W, and more colors may break what fewer allow.
        is_wheel = job.model is Model.CIRCULAR
        is_fixed = is_wheel and any(wraps(runs, self._bound) for runs in pins)
        self._most = min(MAX_COLORS, self._bound) if is_fixed else MAX_COLORS
        self._is_monotone = not (is_wheel and (pins or job.instance.reserved))
        self._W: int | None = None
        self._tries = count()
        self._found = Answer(Status.UNKNOWN)
        self._stuck: dict[int, Answer] = {}

    def run(self) -> FewestColors:
        job = self._job
        if reason := too_large(job):
            return self._result(Status.ERROR, reason)
        is_line = not job.instance.features
        if is_line:
            # The line's search spreads blocks over all the colors that it is given.
            self._raise_bound(self._instance.with_W(MAX_COLORS))
            for share in 1.25, 2, 8:
                if self._W is None:
                    W = min(MAX_COLORS, int(share * self._bound))
                    self._try(W, job.remaining() / 3, self._found)
        if self._W is None:
            answer = self._try(self._most, job.remaining(), self._found)
            if answer.status is Status.INFEASIBLE:
                return self._result(Status.INFEASIBLE, answer.reason)
        if self._W is None:
            return self._result(Status.UNKNOWN, "Time ran out before any assignment was found.")
        if job.start and any(job.start):
            self._complete(Answer(Status.UNKNOWN, job.start, routing=job.start_routing))
        if not is_line:
            self._raise_bound(self._instance.with_W(self._W))
        seconds = _FIRST_TRY_SECONDS
        while self._bound < self._W and not job.expired():
            self._bisect(seconds)
            seconds *= 3
        return self._standing(final=True)

    def _bisect(self, seconds: float) -> None:
        """One pass, in which a W that was not settled in time counts as too small."""
        low = W = self._bound
        while self._W and W < self._W and not self._job.expired():
            answer = self._try(W, seconds, self._stuck.get(W, self._found))
            if answer.status is Status.INFEASIBLE and (self._is_monotone or self._bound == W):
                self._bound, self._why = W + 1, f"It is proved that {W:,} are too few."
            elif answer.status is Status.UNKNOWN and answer.coloring:
                self._stuck[W] = answer
                self._complete(answer)
            low = W + 1 if W < self._W else low
            W = max(low, (low + self._W - 1) // 2 if self._is_monotone else 0)

    def _complete(self, partial: Answer) -> None:
        """Put on top whatever an assignment leaves out, which often beats starting afresh."""
        self._try(self._most, self._job.remaining(), partial)

    def _raise_bound(self, instance: Instance) -> None:
        if instance.features:
            expired = within(self._job.remaining() / 3, self._job.expired)
            bound = least_colors(instance, congestion_prices(Options(instance), expired).exact())
            why = f"{prices_prove(instance)} that no fewer will do."
        else:
            loads = edge_totals(instance, instance.columns.a)
            edge, bound = int(loads.argmax()) + 1, int(loads.max())
            why = f"Edge {instance.span_label(edge, edge + 1)} alone needs that many."
        if bound > self._bound:
            self._bound, self._why = bound, why
            if self._W:
                self._on_progress(self._standing())

    def _try(self, W: int, seconds: float, start: Answer) -> Answer:
        job, instance = self._job, self._instance
        limit, seed = min(seconds, job.remaining()), job.settings.seed + next(self._tries)
        answer = best_unexplained(
            job.afresh(
                instance=instance.with_W(W),
                settings=replace(job.settings, time_limit=limit, seed=seed),
                start=start.coloring,
                start_routing=start.routing,
            )
        )
        if answer.coloring is None or answer.status is Status.UNKNOWN:
            return answer
        used = max((runs[-1][1] + 1 for runs in answer.coloring if runs), default=1)
        if self._W is None or used < self._W:
            routing = answer.routing if instance.links is not None else None
            report = check_coloring(instance.with_W(used), answer.coloring, job.model, routing)
            if not report.valid:
                raise RuntimeError(f"the checker rejected it: {report.problems[0].message}")
            self._W, self._found = used, replace(answer, routing=routing)
            self._on_progress(self._standing())
        return answer

    def _standing(self, final: bool = False) -> FewestColors:
        if self._W is None or self._bound >= self._W:
            return self._result(Status.OPTIMAL, self._why)
        reason = "This is the fewest found so far."
        if final:
            stopped = self._job.stop_requested()
            reason = "The search was stopped." if stopped else "The search ran out of time."
        needed = counted(self._bound, "color")
        return self._result(Status.FEASIBLE, f"{reason} No assignment has fewer than {needed}.")

    def _result(self, status: Status, reason: str) -> FewestColors:
        bound = None if status in (Status.INFEASIBLE, Status.ERROR) else self._bound
        found = (
            self._found.coloring,
            self._found.routing,
            tuple(self._instance.index_of),
            self._job.model,
        )
        return FewestColors(status, self._W, bound, self._job.elapsed(), reason, *found)

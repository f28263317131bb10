"""What an algorithm is, what it is given, and what it gives back."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from enum import StrEnum
from functools import cached_property
from typing import Any, TypeVar

from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.model.coloring import Coloring
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.network import Routing
from flexgrid_gui.model.phrases import listed

T = TypeVar("T")

# Hears what an algorithm does, as plain events that are defined beside the algorithm.
Emit = Callable[[object], None]


# The features of an instance that there are so far, each as a sentence names it.
_FEATURE_WORDS = {
    "links": "a network of links",
    "directed": "a fiber each way",
    "guard": "a guard band",
    "reserved": "reserved colors",
    "optional": "optional lightpaths",
    "gbps": "rates in Gb/s",
    "pinned": "pins",
}
# For the algorithms that know networks. A feature that is added later is not among them.
NETWORK_FEATURES = frozenset(
    {"links", "directed", "guard", "reserved", "optional", "gbps", "pinned"}
)


def ignore(event: object) -> None:
    pass


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    UNKNOWN = "unknown"
    RELAXED = "relaxed"
    ERROR = "error"


class Order(StrEnum):
    """The order in which a textbook heuristic takes the lightpaths."""

    LISTED = "listed"
    LONGEST = "longest"
    WIDEST = "widest"
    MOST_PROFITABLE = "most-profitable"


@dataclass(frozen=True)
class Settings:
    """The user's choices. An algorithm lists in `options` which of them it reads."""

    time_limit: float = 10.0
    seed: int = 0
    order: Order = Order.LISTED
    channel_width: int = 4
    routes: int = 5


@dataclass(frozen=True)
class Remedies:
    """What would help when nothing fits. Each was shown to work, or is None.

    `proved_smallest` says that one color less than `smallest_W` is not enough. `looser_model` is
    the strictest model that was shown to have an assignment with W as it is.
    """

    smallest_W: int | None = None
    proved_smallest: bool = False
    looser_model: Model | None = None
    # Whether it helps to drop the pins, or to let lightpaths be blocked.
    unpinned: bool = False
    optional: bool = False

    @property
    def sentence(self) -> str:
        ways = [f"with W = {self.smallest_W}"] if self.smallest_W else []
        ways += [f"in the {self.looser_model} model"] if self.looser_model else []
        ways += ["without the pins"] if self.unpinned else []
        return f"Everything fits {', or '.join(ways)}." if ways else ""


@dataclass(frozen=True)
class Answer:
    """An algorithm's claim, which nobody sees before the checker has passed it.

    An `optimal` one has a `bound` only if it is optimal for rounded profits.
    With the status `unknown`, `coloring` may show how far a heuristic got. `culprits` are the
    lightpaths to highlight: blocked, below their minimum, or impossible to place together.
    `wasted` are the slots that each lightpath blocks without using them, on a fixed grid whose
    channels have `channel` slots.
    """

    status: Status
    coloring: Coloring | None = None
    reason: str = ""
    bound: Decimal | None = None
    culprits: tuple[int, ...] = ()
    wasted: Coloring | None = None
    remedies: Remedies | None = None
    routing: Routing | None = None
    channel: int = 0


@dataclass(frozen=True)
class Job:
    """One run. `start` and `start_routing` are the assignment on hand, perhaps broken or partial.

    An algorithm that takes time polls `expired`, and passes better answers to `improved`.
    """

    instance: Instance
    model: Model
    settings: Settings = Settings()
    start: Coloring | None = None
    stop_requested: Callable[[], bool] = lambda: False
    improved: Callable[[Answer], None] = lambda answer: None
    emit: Emit = ignore
    start_routing: Routing | None = None
    began: float = field(default_factory=time.perf_counter)

    @classmethod
    def of(cls, document: Document, settings: Settings, **more: Any) -> Job:
        question = document.instance, document.model, settings
        return cls(*question, document.coloring, start_routing=document.routing, **more)

    def afresh(self, **changes: Any) -> Job:
        """The same but for these changes, with a clock of its own and nobody listening."""
        quiet: dict[str, Any] = {"improved": ignore, "emit": ignore, "began": time.perf_counter()}
        return replace(self, **{**quiet, **changes})

    def within(self, seconds: float) -> Job:
        """The same, but over in so many seconds at the latest."""
        limit = min(self.settings.time_limit, self.elapsed() + seconds)
        return replace(self, settings=replace(self.settings, time_limit=limit))

    def elapsed(self) -> float:
        return time.perf_counter() - self.began

    def remaining(self) -> float:
        return max(0.0, self.settings.time_limit - self.elapsed())

    def expired(self) -> bool:
        return self.stop_requested() or not self.remaining()

    def once(self, work: Callable[[Instance, Expired], T]) -> T:
        """The outcome of work on the instance that both the algorithm and the runner may need."""
        if work not in self._done:
            self._done[work] = work(self.instance, self.expired)
        outcome: T = self._done[work]
        return outcome

    @cached_property
    def _done(self) -> dict[object, Any]:
        return {}


@dataclass(frozen=True)
class Algorithm:
    """An entry of the catalog.

    `obstacle` says quickly why the algorithm does not apply, or gives None. `run` is called only
    when it applies and no edge is overloaded. It does not apply to an instance that uses a
    feature which it does not list in `supports`.
    """

    name: str
    title: str
    family: str
    models: tuple[Model, ...]
    promise: str
    source: str
    run: Callable[[Job], Answer]
    obstacle: Callable[[Job], str | None] = lambda job: None
    options: tuple[str, ...] = ()
    has_steps: bool = False
    supports: frozenset[str] = frozenset()
    # A user's function. Its wrong answer is shown to them, and is no fault of ours.
    by_user: bool = False

    def why_not(self, job: Job) -> str | None:
        if job.model not in self.models:
            return f"It solves the {' or '.join(self.models)} model, not the {job.model} one."
        if lacking := sorted(job.instance.features - self.supports):
            has = listed([_FEATURE_WORDS.get(feature, feature) for feature in lacking], most=9)
            return f"It relies on the paper's plain line, and this instance has {has}."
        return self.obstacle(job)

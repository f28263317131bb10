"""What an algorithm is, what it is given, and what it gives back."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum
from functools import cached_property

from flexgrid_gui.algorithms.relaxation import Relaxation, relax
from flexgrid_gui.algorithms.steps import Recorder, Step
from flexgrid_gui.model.coloring import Coloring
from flexgrid_gui.model.instance import Instance, Model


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


@dataclass(frozen=True)
class Answer:
    """An algorithm's claim, which nobody sees before the checker has passed it.

    With the status `unknown`, `coloring` may show how far a heuristic got. `culprits` are the
    lightpaths to highlight: blocked, below their minimum, or impossible to place together.
    `wasted` are the slots that each lightpath blocks without using them.
    """

    status: Status
    coloring: Coloring | None = None
    reason: str = ""
    bound: Decimal | None = None
    culprits: tuple[int, ...] = ()
    wasted: Coloring | None = None


@dataclass(frozen=True)
class Job:
    """One run. `start` is the assignment on hand, which may be broken or partial.

    An algorithm that takes time polls `expired`, and passes better answers to `improved`.
    It records steps only when `steps` is not None.
    """

    instance: Instance
    model: Model
    settings: Settings = Settings()
    start: Coloring | None = None
    stop_requested: Callable[[], bool] = lambda: False
    improved: Callable[[Answer], None] = lambda answer: None
    steps: Recorder | None = None
    began: float = field(default_factory=time.monotonic)

    def elapsed(self) -> float:
        return time.monotonic() - self.began

    def remaining(self) -> float:
        return max(0.0, self.settings.time_limit - self.elapsed())

    def expired(self) -> bool:
        return self.stop_requested() or not self.remaining()

    def conclude(self, answer: Answer) -> Answer:
        """Record the answer as the last step, and give it back."""
        if self.steps:
            step = Step(answer.reason, answer.coloring, answer.culprits, wasted=answer.wasted)
            self.steps.add(step)
        return answer

    @cached_property
    def relaxation(self) -> Relaxation:
        """The non-contiguous optimum, which bounds every model. May raise OutOfTimeError."""
        return relax(self.instance, self.expired)


@dataclass(frozen=True)
class Algorithm:
    """An entry of the catalog.

    `obstacle` says quickly why the algorithm does not apply, or gives None. `run` is called only
    when it applies and no edge is overloaded.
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

    def why_not(self, job: Job) -> str | None:
        if job.model not in self.models:
            return f"It solves the {' or '.join(self.models)} model, not the {job.model} one."
        return self.obstacle(job)

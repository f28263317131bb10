"""The one way to run an algorithm: ask whether it applies, run it, and check what it claims."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from flexgrid_gui.algorithms.clock import OutOfTimeError
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.scaling import tolerance_note
from flexgrid_gui.model.checker import Kind, Report, check_coloring, price_bound
from flexgrid_gui.model.coloring import Coloring, Runs, width
from flexgrid_gui.model.facts import worst_overload
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import ZERO, short_text


@dataclass(frozen=True)
class Result:
    """A checked answer. No assignment in this model earns more than `bound`."""

    algorithm: str
    model: Model
    status: Status
    reason: str
    seconds: float
    profit: Decimal | None = None
    bound: Decimal | None = None
    # The fields below are for the window; programs read `colors`.
    coloring: Coloring | None = field(default=None, repr=False)
    names: tuple[str, ...] = field(default=(), repr=False)
    culprits: tuple[int, ...] = field(default=(), repr=False)
    wasted: Coloring | None = field(default=None, repr=False)

    @property
    def valid(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    @property
    def colors(self) -> dict[str, Runs] | None:
        """The runs of each lightpath by name, or None when there is no assignment."""
        if self.coloring is None or self.status is Status.UNKNOWN:
            return None
        return dict(zip(self.names, self.coloring, strict=True))


def run(
    algorithm: Algorithm, job: Job, on_progress: Callable[[Result], None] | None = None
) -> Result:
    """Run to the end. `on_progress` gets each better answer on the way, also checked."""
    check = _remembering_checker(job)
    if obstacle := algorithm.why_not(job):
        answer = Answer(Status.ERROR, reason=f"{algorithm.name} does not apply. {obstacle}")
    elif overload := worst_overload(job.instance):
        answer = Answer(Status.INFEASIBLE, reason=overload.message, culprits=overload.lightpaths)
    else:
        if on_progress:
            job = replace(
                job, improved=lambda found: on_progress(_checked(algorithm, job, found, check))
            )
        try:
            answer = algorithm.run(job)
        except OutOfTimeError:
            answer = Answer(Status.UNKNOWN, reason="Time ran out before any assignment was found.")
    return _checked(algorithm, job, answer, check)


def _remembering_checker(job: Job) -> Callable[[Coloring], Report]:
    """A search often ends with the coloring that it reported last, and a large check is slow."""
    return lru_cache(maxsize=1)(lambda colors: check_coloring(job.instance, colors, job.model))


def _checked(
    algorithm: Algorithm, job: Job, answer: Answer, check: Callable[[Coloring], Report]
) -> Result:
    profit = None
    if answer.coloring is not None:
        report = check(answer.coloring)
        if fault := _fault(job, answer, report):
            reason = f"The checker rejected the answer of {algorithm.name}: {fault}."
            answer = Answer(Status.ERROR, reason=f"{reason} This is a fault in Flexgrid.")
        elif answer.status is not Status.UNKNOWN:
            profit = report.profit
            answer = _with_bound(job, answer, profit)
    return Result(
        algorithm=algorithm.name,
        model=job.model,
        status=answer.status,
        reason=answer.reason,
        seconds=job.elapsed(),
        profit=profit,
        bound=answer.bound,
        coloring=answer.coloring,
        names=tuple(path.name for path in job.instance.lightpaths),
        culprits=answer.culprits,
        wasted=answer.wasted,
    )


def _fault(job: Job, answer: Answer, report: Report) -> str | None:
    """The first problem that the answer's status does not excuse."""
    for problem in report.problems:
        if problem.kind is Kind.BELOW_MINIMUM and answer.coloring:
            index = job.instance.index_of[problem.lightpaths[0]]
            keeps_half = 2 * width(answer.coloring[index]) >= job.instance.lightpaths[index].a
            if answer.status is Status.UNKNOWN or (answer.status is Status.RELAXED and keeps_half):
                continue
        return problem.message
    return None


def _with_bound(job: Job, answer: Answer, profit: Decimal) -> Answer:
    """Every answer says how good it is, and one that reaches its bound is optimal."""
    if answer.status is Status.OPTIMAL:
        return replace(answer, bound=profit)
    bound, proof = answer.bound, f"It reaches the upper bound of {short_text(profit)}."
    if bound is None:
        try:
            bound = job.relaxation.profit
        except OutOfTimeError:
            # With no time for the flow, prices of 0 still prove something.
            bound = price_bound(job.instance, [ZERO] * (job.instance.node_count - 1))
        else:
            proof = (
                f"It equals the non-contiguous bound of {short_text(profit)}, so nothing earns"
                f" more.{tolerance_note(job.relaxation.scaled.tolerance)}"
            )
    if answer.status is Status.FEASIBLE and profit >= bound:
        reason = f"{answer.reason} {proof}".strip()
        return replace(answer, status=Status.OPTIMAL, bound=profit, reason=reason)
    return replace(answer, bound=bound)

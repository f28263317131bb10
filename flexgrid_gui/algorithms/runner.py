"""The one way to run an algorithm: ask whether it applies, run it, and check what it claims."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import lru_cache

from flexgrid_gui.algorithms.compact_flow import relax
from flexgrid_gui.algorithms.interrupting import OutOfTimeError
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Remedies, Status
from flexgrid_gui.algorithms.network_search.link_prices import proved_bound
from flexgrid_gui.algorithms.scaling import undisputed_widths
from flexgrid_gui.model.checker import Problem, ProblemKind, Report, check_coloring
from flexgrid_gui.model.coloring import Coloring, Runs, total_profit, width
from flexgrid_gui.model.document import Document, routes_by_name
from flexgrid_gui.model.facts import worst_overload
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.network import Routing
from flexgrid_gui.model.numbers import EXACT, ZERO, exact_text, short_text
from flexgrid_gui.model.proofs import price_bound
from flexgrid_gui.model.showing import MOST_LISTED, Shown, assignment_lines, single_spaced, under

_Check = Callable[[Coloring, Routing | None], Report]

# "Optimal" allows for rounding up to this share of what the least profitable color earns.
_NEGLIGIBLE = Decimal("1e-6")


@dataclass(frozen=True)
class Result(Shown):
    """A checked answer. No assignment in this model earns more than `bound`."""

    algorithm: str
    model: Model
    status: Status
    reason: str
    seconds: float
    profit: Decimal | None = None
    bound: Decimal | None = None
    # The fields below are for the window; programs read `colors` and `routes`.
    coloring: Coloring | None = field(default=None, repr=False)
    names: tuple[str, ...] = field(default=(), repr=False)
    culprits: tuple[int, ...] = field(default=(), repr=False)
    wasted: Coloring | None = field(default=None, repr=False)
    # The parts of `reason`: what was found, without its bound or advice, and why nothing was run.
    finding: str = field(default="", repr=False)
    obstacle: str = field(default="", repr=False)
    remedies: Remedies | None = field(default=None, repr=False)
    routing: Routing | None = field(default=None, repr=False)
    channel: int = field(default=0, repr=False)

    def __str__(self) -> str:
        if self._document is None or self.coloring is None:
            return verdict(self)
        return under(verdict(self), assignment_lines(self._document), len(self.names) - MOST_LISTED)

    @property
    def valid(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)

    @property
    def colors(self) -> dict[str, Runs] | None:
        """The runs of each lightpath by name, or None when there is no assignment."""
        if self.coloring is None or self.status is Status.UNKNOWN:
            return None
        return dict(zip(self.names, self.coloring, strict=True))

    @property
    def routes(self) -> dict[str, tuple[int, ...]] | None:
        """The nodes of each lightpath that has a route, by name. None on a line."""
        return routes_by_name(self.names, self.routing) if self.colors is not None else None

    def onto(self, document: Document) -> Document:
        """The document with this assignment."""
        return replace(document, coloring=self.coloring, routing=self.routing)


def verdict(result: Result) -> str:
    text = f"{result.status} ({result.model}, {result.algorithm})"
    if result.profit is not None:
        text += f", profit {exact_text(result.profit)}"
    if result.bound is not None and result.status is not Status.OPTIMAL:
        text += f", bound {exact_text(result.bound)}"
    return f"{text}. {single_spaced(result.reason)}".rstrip()


def run(
    algorithm: Algorithm, job: Job, on_progress: Callable[[Result], None] | None = None
) -> Result:
    """Run to the end. `on_progress` gets each better answer on the way, also checked."""
    check = _remembering_checker(job)
    if obstacle := algorithm.why_not(job):
        answer = Answer(Status.ERROR, reason=f"{algorithm.name} does not apply. {obstacle}")
        return replace(_checked(algorithm, job, answer, check), obstacle=obstacle)
    if overload := worst_overload(job.instance):
        blamed, remedies = overload.lightpaths, Remedies(optional=True)
        answer = Answer(Status.INFEASIBLE, None, overload.message, None, blamed, remedies=remedies)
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


def _remembering_checker(job: Job) -> _Check:
    """A search often ends with the coloring that it reported last, and a large check is slow."""
    return lru_cache(maxsize=1)(
        lambda coloring, routing: check_coloring(job.instance, coloring, job.model, routing)
    )


def _checked(algorithm: Algorithm, job: Job, answer: Answer, check: _Check) -> Result:
    profit, bound_sentence = None, ""
    if (fault := _fault(job, answer, check)) and algorithm.by_user:
        reason = f"The answer of {algorithm.title} breaks a rule: {fault}."
        answer = replace(answer, status=Status.ERROR, reason=reason)
    elif fault:
        reason = f"The checker rejected the answer of {algorithm.name}: {fault}."
        answer = Answer(Status.ERROR, reason=f"{reason} This is a fault in Flexgrid.")
    elif answer.coloring is not None and answer.status is not Status.UNKNOWN:
        profit, has_own_bound = (
            check(answer.coloring, answer.routing).profit,
            answer.bound is not None,
        )
        answer = _with_bound(job, answer, profit)
        if has_own_bound and answer.bound is not None and answer.status is Status.FEASIBLE:
            bound_sentence = f"No assignment earns more than {short_text(answer.bound)}."
    advice = answer.remedies.sentence if answer.remedies else ""
    return Result(
        algorithm=algorithm.name,
        model=job.model,
        status=answer.status,
        reason=" ".join(filter(None, [answer.reason, bound_sentence, advice])),
        seconds=job.elapsed(),
        profit=profit,
        bound=answer.bound,
        coloring=answer.coloring,
        names=tuple(path.name for path in job.instance.lightpaths),
        culprits=answer.culprits,
        wasted=answer.wasted,
        channel=answer.channel,
        finding=answer.reason,
        remedies=answer.remedies,
        routing=answer.routing if job.instance.links is not None else None,
    )


def _fault(job: Job, answer: Answer, check: _Check) -> str | None:
    """The first thing that speaks against the claim."""
    instance, status, most = job.instance, answer.status, answer.bound
    if answer.coloring is not None:
        if status is Status.INFEASIBLE:
            return "it calls the instance infeasible, and gives an assignment"
        try:
            report = check(answer.coloring, answer.routing)
        except ValueError as error:
            return f"its assignment is malformed ({error})"
        for problem in report.problems:
            if not _is_excused(instance, answer, problem):
                return problem.message
        if most is None and status is Status.OPTIMAL:
            most = report.profit
        if most is not None and report.valid and report.profit > most:
            return f"it earns {short_text(report.profit)}, above its bound of {short_text(most)}"
    elif status in (Status.OPTIMAL, Status.FEASIBLE, Status.RELAXED):
        return f"it is called {status}, and gives no assignment"

    # The assignment on hand is a witness against a false proof.
    if (start := job.start) and len(start) == len(instance.lightpaths):
        is_denied = most is not None and total_profit(instance, start) > most
        if (is_denied or status is Status.INFEASIBLE) and check(start, job.start_routing).valid:
            return "the assignment on hand is valid, and better than it says that any can be"
    return None


def _is_excused(instance: Instance, answer: Answer, problem: Problem) -> bool:
    """A heuristic that got stuck may miss a minimum, and a cut of the ring may halve one."""
    if problem.kind is not ProblemKind.BELOW_MINIMUM or not answer.coloring:
        return False
    index = instance.index_of[problem.lightpaths[0]]
    keeps_half = 2 * width(answer.coloring[index]) >= instance.lightpaths[index].a
    return answer.status is Status.UNKNOWN or (answer.status is Status.RELAXED and keeps_half)


def _with_bound(job: Job, answer: Answer, profit: Decimal) -> Answer:
    """Every answer says how good it is, and one that reaches its bound is optimal."""
    bound, proof = answer.bound, f"It reaches the upper bound of {short_text(profit)}."
    if answer.status is Status.OPTIMAL:
        if bound is None or bound == profit:
            return replace(answer, bound=profit)
        return _after_rounding(job, answer, profit, min(bound, _relaxed_bound(job)))
    if bound is None:
        bound = _relaxed_bound(job)
        kind = "price" if job.instance.features else "non-contiguous"
        proof = f"It equals the {kind} bound of {short_text(profit)}, so nothing earns more."
    if answer.status is Status.FEASIBLE and profit >= bound:
        reason = f"{answer.reason} {proof}".strip()
        return replace(answer, status=Status.OPTIMAL, bound=profit, reason=reason)
    return replace(answer, bound=bound)


def _relaxed_bound(job: Job) -> Decimal:
    if job.instance.features:
        return job.once(proved_bound)
    try:
        return job.once(relax).bound
    except OutOfTimeError:
        # With no time for the flow, prices of 0 still prove something.
        return price_bound(job.instance, [ZERO] * (job.instance.node_count - 1))


def _after_rounding(job: Job, answer: Answer, profit: Decimal, bound: Decimal) -> Answer:
    """What is best for rounded profits is optimal only if the rounding is of no account."""
    doubt, reason = EXACT.subtract(bound, profit), answer.reason
    paths = job.instance.lightpaths
    if not job.instance.features:
        pairs = zip(paths, undisputed_widths(job.instance), strict=True)
        paths = tuple(path for path, size in pairs if size is None)
    least = min((path.w for path in paths if path.w > 0), default=ZERO)
    if doubt > EXACT.multiply(least, _NEGLIGIBLE):
        reason = "The profits have too many digits for a proof. This is best for rounded ones."
        return replace(answer, status=Status.FEASIBLE, bound=bound, reason=reason)
    if doubt:
        reason += f" Profits were rounded for the solver, so this holds to within {doubt:.1e}."
    return replace(answer, bound=bound, reason=reason)

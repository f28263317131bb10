"""Every algorithm that applies, side by side, and the three models' optima in their chain."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cache

from flexgrid_gui.algorithms.best import BEST, warm_up
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.job import Algorithm, Job, Settings, Status
from flexgrid_gui.algorithms.paper.lemma_1_min_cost_flow import PAPER_FLOW
from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import (
    CIRCULAR_TO_CONTIGUOUS_RANDOM,
)
from flexgrid_gui.algorithms.paper.lemma_4_best_cut import CIRCULAR_TO_CONTIGUOUS
from flexgrid_gui.algorithms.paper.lemma_5_cont_color_dyn_prog import DYNAMIC_PROGRAM
from flexgrid_gui.algorithms.runner import Result, run
from flexgrid_gui.algorithms.textbook.cp_sat import CP_SAT
from flexgrid_gui.algorithms.textbook.fixed_grid import FIXED_GRID
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.facts import alpha
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import EXACT, ZERO, short_text
from flexgrid_gui.model.spectrum import edge_usage

_STRICTEST_FIRST = (Model.CONTIGUOUS, Model.CIRCULAR, Model.NON_CONTIGUOUS)
_CONVERSIONS = (CIRCULAR_TO_CONTIGUOUS_RANDOM, CIRCULAR_TO_CONTIGUOUS)
# Those that may take their whole time limit, the most useful first.
_SLOW = (BEST, FIXED_GRID, PAPER_FLOW, DYNAMIC_PROGRAM, *_CONVERSIONS, CP_SAT)
# A comparison rarely has more searches than this, so all of it takes about one time limit.
_SEARCHES = 5
_OWN = "your-assignment"


@dataclass(frozen=True)
class Progress:
    """`done` of `total` runs are finished, and the one called `title` begins."""

    done: int
    total: int
    title: str


@dataclass(frozen=True)
class ComparisonRow:
    """One algorithm's result. The figures are shares of 1, and None without a valid assignment.

    `gap` is the distance to the lowest bound known so far, `fragmentation` the mean external one.
    """

    title: str
    result: Result
    gap: float | None = None
    utilization: float | None = None
    fragmentation: float | None = None

    @property
    def is_own(self) -> bool:
        """Whether this is the document's assignment, which no algorithm of the comparison made."""
        return self.result.algorithm == _OWN

    def against(self, bound: Decimal | None) -> "ComparisonRow":
        """The same, with its gap to this bound."""
        if not self.result.valid or (profit := self.result.profit) is None or bound is None:
            return self
        scale = max(abs(bound), abs(profit))
        return replace(self, gap=float(max(ZERO, bound - profit) / scale) if scale else 0.0)


@dataclass(frozen=True)
class ModelOptimum:
    """What is known of a model's optimum: it is at least `found` and at most `bound`."""

    model: Model
    found: Decimal | None = None
    bound: Decimal | None = None
    infeasible: bool = False

    @property
    def proved(self) -> bool:
        return self.infeasible or (self.found is not None and self.found == self.bound)

    @property
    def text(self) -> str:
        if self.infeasible:
            return "infeasible"
        if self.found is None:
            return "unknown" if self.bound is None else f"at most {short_text(self.bound)}"
        if self.bound is None:
            return f"at least {short_text(self.found)}"
        found = short_text(self.found)
        return found if self.proved else f"{found} to {short_text(self.bound)}"


@dataclass(frozen=True)
class Chain:
    """contiguous ≤ circular ≤ non-contiguous ≤ W·α, for one instance."""

    optima: tuple[ModelOptimum, ...]
    # Only the plain line has it.
    w_alpha: Decimal | None

    @property
    def text(self) -> str:
        models = (f"{optimum.model} {optimum.text}" for optimum in self.optima)
        last = [] if self.w_alpha is None else [f"W·α {short_text(self.w_alpha)}"]
        return " ≤ ".join([*models, *last])


def seconds_each(settings: Settings) -> float:
    return settings.time_limit / _SEARCHES


def applicable(job: Job, among: Sequence[Algorithm] = CATALOG) -> list[Algorithm]:
    return [algorithm for algorithm in among if algorithm.why_not(job) is None]


def compare(
    job: Job,
    algorithms: Sequence[Algorithm] | None = None,
    *,
    with_chain: bool = True,
    quick_first: bool = False,
) -> Iterator[Progress | ComparisonRow | Chain]:
    """A Progress before each run, and a ComparisonRow after each algorithm, or each that applies.

    Each run has the whole time limit, and none is given the assignment on hand. `with_chain` puts
    that assignment first, as a row of its own, and the Chain last. After Stop no other run begins,
    and the chain has what is known.
    """
    instance, algorithms = job.instance, applicable(job) if algorithms is None else [*algorithms]
    if quick_first:
        algorithms.sort(key=lambda entry: _SLOW.index(entry) if entry in _SLOW else -1)
    other_models = [m for m in reversed(_STRICTEST_FIRST) if with_chain and m is not job.model]
    total = len(algorithms) + len(other_models)
    optima = {model: ModelOptimum(model) for model in Model}
    own = _own_result(job) if with_chain else None
    job = replace(job, start=None, start_routing=None)

    @cache
    def best_in(model: Model) -> Result:
        result = run(BEST, job.afresh(model=model))
        optima[model] = _with_result(optima[model], result)
        return result

    def outcome(algorithm: Algorithm) -> Result:
        cuts_ring = algorithm in _CONVERSIONS and algorithm.why_not(job) is None
        if not cuts_ring or not (ring := best_in(Model.CIRCULAR)).valid:
            return run(algorithm, job.afresh())
        # Both cut the same ring, and each is charged the time that it took to find.
        result = run(algorithm, job.afresh(start=ring.coloring))
        return replace(result, seconds=result.seconds + ring.seconds)

    for done, algorithm in enumerate(algorithms):
        if job.stop_requested():
            break
        yield Progress(done, total, algorithm.title)
        if algorithm in _SLOW:
            warm_up()  # Off its clock, and not sooner, so that the quick rows come at once.
        result = outcome(algorithm)
        optima[job.model] = _with_result(optima[job.model], result)
        if own and not done:
            optima[job.model] = _with_result(optima[job.model], own)
            yield _row(instance, "Your assignment", own).against(optima[job.model].bound)
        yield _row(instance, algorithm.title, result).against(optima[job.model].bound)
    for done, model in enumerate(other_models, len(algorithms)):
        if job.stop_requested():
            break
        if not _chained(optima)[model].proved:
            yield Progress(done, total, f"The {model} optimum")
            best_in(model)
    if with_chain:
        w_alpha = None if instance.features else EXACT.multiply(alpha(instance), instance.W)
        yield Chain(tuple(_chained(optima).values()), w_alpha)


def _own_result(job: Job) -> Result | None:
    if not job.start or not any(job.start):
        return None
    report = check_coloring(job.instance, job.start, job.model, job.start_routing)
    return Result(
        _OWN,
        job.model,
        Status.FEASIBLE if report.valid else Status.UNKNOWN,
        "It is the document's, and no other row starts from it."
        if report.valid
        else f"It breaks a rule: {report.problems[0].message}.",
        seconds=0.0,
        profit=report.profit if report.valid else None,
        coloring=job.start,
        routing=job.start_routing,
    )


def _row(instance: Instance, title: str, result: Result) -> ComparisonRow:
    if not result.valid or result.coloring is None:
        return ComparisonRow(title, result)
    usage = edge_usage(instance, result.coloring, result.routing, result.model)
    return ComparisonRow(title, result, None, usage.utilization, usage.fragmentation)


def _with_result(optimum: ModelOptimum, result: Result) -> ModelOptimum:
    if result.status is Status.INFEASIBLE:
        return replace(optimum, infeasible=True)
    return _narrowed(optimum, result.profit if result.valid else None, result.bound)


def _narrowed(optimum: ModelOptimum, found: Decimal | None, bound: Decimal | None) -> ModelOptimum:
    found = max((x for x in (optimum.found, found) if x is not None), default=None)
    bound = min((x for x in (optimum.bound, bound) if x is not None), default=None)
    return replace(optimum, found=found, bound=bound)


def _chained(optima: Mapping[Model, ModelOptimum]) -> dict[Model, ModelOptimum]:
    """An assignment holds in every looser model, and a bound or infeasibility in every stricter."""
    chained = {}
    for position, model in enumerate(_STRICTEST_FIRST):
        optimum = optima[model]
        for stricter in _STRICTEST_FIRST[:position]:
            optimum = _narrowed(optimum, optima[stricter].found, None)
        for looser in _STRICTEST_FIRST[position + 1 :]:
            optimum = _narrowed(optimum, None, optima[looser].bound)
            optimum = replace(optimum, infeasible=optimum.infeasible or optima[looser].infeasible)
        chained[model] = optimum
    return chained

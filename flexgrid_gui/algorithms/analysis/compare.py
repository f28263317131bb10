"""Every algorithm that applies, side by side, and the three models' optima in their chain."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.job import Algorithm, Job, Status
from flexgrid_gui.algorithms.runner import Result, run
from flexgrid_gui.model.facts import alpha
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import EXACT, ZERO, short_text
from flexgrid_gui.model.spectrum import edge_usage

_STRICTEST_FIRST = (Model.CONTIGUOUS, Model.CIRCULAR, Model.NON_CONTIGUOUS)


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


def applicable(job: Job) -> list[Algorithm]:
    return [algorithm for algorithm in CATALOG if algorithm.why_not(job) is None]


def compare(job: Job, *, with_chain: bool = True) -> Iterator[Progress | ComparisonRow | Chain]:
    """A Progress before each run, a ComparisonRow after each algorithm, and last the Chain.

    Each run has the whole time limit. After Stop no other begins, and the chain has what is known.
    """
    algorithms = applicable(job)
    other_models = [m for m in reversed(_STRICTEST_FIRST) if with_chain and m is not job.model]
    total = len(algorithms) + len(other_models)
    optima = {model: ModelOptimum(model) for model in Model}

    for done, algorithm in enumerate(algorithms):
        if job.stop_requested():
            break
        yield Progress(done, total, algorithm.title)
        result = run(algorithm, job.afresh())
        optima[job.model] = _with_result(optima[job.model], result)
        yield _row(job.instance, algorithm, result, optima[job.model].bound)
    for done, model in enumerate(other_models, len(algorithms)):
        if job.stop_requested():
            break
        if not _chained(optima)[model].proved:
            yield Progress(done, total, f"The {model} optimum")
            optima[model] = _with_result(optima[model], run(BEST, job.afresh(model=model)))
    if with_chain:
        instance = job.instance
        w_alpha = None if instance.features else EXACT.multiply(alpha(instance), instance.W)
        yield Chain(tuple(_chained(optima).values()), w_alpha)


def _row(
    instance: Instance, algorithm: Algorithm, result: Result, bound: Decimal | None
) -> ComparisonRow:
    if not result.valid or result.coloring is None or result.profit is None or bound is None:
        return ComparisonRow(algorithm.title, result)
    scale = max(abs(bound), abs(result.profit))
    gap = float(max(ZERO, bound - result.profit) / scale) if scale else 0.0
    usage = edge_usage(instance, result.coloring, result.routing)
    return ComparisonRow(algorithm.title, result, gap, usage.utilization, usage.fragmentation)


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

"""Algorithms on many instances: a row for each run, and each algorithm's share of the best."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property
from importlib import import_module
from statistics import fmean

from flexgrid_gui.algorithms.analysis.compare import ComparisonRow, compare
from flexgrid_gui.algorithms.job import Algorithm, Job, Settings, Status, ignore
from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.generator import Recipe
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network_generator import generate_document
from flexgrid_gui.model.phrases import counted, listed
from flexgrid_gui.model.showing import single_spaced, table_lines

MOST_INSTANCES = 100_000


@dataclass(frozen=True)
class ExperimentPlan:
    """`count` instances of a recipe, whose seeds count up from its own, and what to run on them."""

    recipe: Recipe
    network: Document | None
    model: Model
    count: int = 1
    algorithms: tuple[str, ...] = ()
    settings: Settings = field(default_factory=Settings)

    @property
    def seeds(self) -> range:
        return range(self.recipe.seed, self.recipe.seed + self.count)

    def document(self, seed: int) -> Document:
        made = generate_document(replace(self.recipe, seed=seed), self.network)
        return replace(made, model=self.model)


@dataclass(frozen=True)
class Trial:
    """One algorithm on one instance. The fields are the columns of the table.

    `best` is the most that a valid answer to this instance earned, and `proved` says that nothing
    earns more. `share` is the profit over that, and 0 if the answer is not valid. It is None if
    the algorithm does not apply, or the instance is proved infeasible or was not finished.
    """

    instance: str
    lightpaths: int
    W: int
    model: Model
    algorithm: str
    status: Status
    profit: Decimal | None
    bound: Decimal | None
    best: Decimal | None
    proved: bool
    share: float | None
    utilization: float | None
    fragmentation: float | None
    seconds: float
    reason: str

    @property
    def valid(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)


@dataclass(frozen=True)
class Standing:
    """An algorithm over the `instances` on which it has a share. `seconds` is a mean too."""

    instances: int
    valid: int
    mean: float
    worst: float
    worst_instance: str
    seconds: float


@dataclass(frozen=True, repr=False)
class Comparison:
    """The runs of an experiment. It prints as its summary."""

    rows: tuple[Trial, ...]
    interrupted: bool = False

    @cached_property
    def shares(self) -> dict[str, list[Trial]]:
        """By algorithm, the runs that have a share."""
        found: dict[str, list[Trial]] = {}
        for row in self.rows:
            if row.share is not None:
                found.setdefault(row.algorithm, []).append(row)
        return found

    @cached_property
    def summary(self) -> dict[str, Standing]:
        return {name: _standing(rows) for name, rows in self.shares.items()}

    def remarks(self) -> list[str]:
        """What a reader must know to trust the means."""
        proved = {row.instance: row.proved for row in self.rows if row.share is not None}
        count, sure = len(proved), sum(proved.values())
        said = ["It was stopped before the end."] * self.interrupted
        if count and sure == count:
            said.append(f"Shares are of the proved optimum, on {counted(count, 'instance')}.")
        elif count:
            said.append(
                "Shares are of the best profit that any of these found, which is proved optimal"
                f" on {sure:,} of {counted(count, 'instance')}."
            )
        if any(each.valid < each.instances for each in self.summary.values()):
            said.append("An answer that is not valid counts as 0.")
        if fewer := [name for name, each in self.summary.items() if each.instances < count]:
            said.append(f"Only the instances to which it applies count for {listed(fewer)}.")
        infeasible = {row.instance for row in self.rows if row.status is Status.INFEASIBLE}
        others = {row.instance for row in self.rows} - infeasible - proved.keys()
        why = "unfinished or " * self.interrupted + "beyond all of these algorithms"
        for reason, names in (("infeasible", infeasible), (why, others)):
            said += [f"Left out, as {reason}: {counted(len(names), 'instance')}."] * bool(names)
        for name, row in {row.algorithm: row for row in reversed(self.rows)}.items():
            if name not in self.shares and row.status is Status.ERROR:
                said.append(row.reason)
        return said

    def __repr__(self) -> str:
        table = [("algorithm", "valid", "mean", "worst", "seconds", "worst instance")]
        for name, s in self.summary.items():
            shares = share_text(s.mean), share_text(s.worst)
            worst = single_spaced(s.worst_instance) if s.worst < 1 else ""
            table.append((name, f"{s.valid}/{s.instances}", *shares, f"{s.seconds:.3f}", worst))
        return "\n".join([*table_lines(table) * bool(self.summary), *self.remarks()])

    def _repr_svg_(self) -> str | None:
        """Against the direction of imports, since notebooks look for the method here."""
        drawing = import_module("flexgrid_gui.experiments")
        return str(drawing.comparison_svg(self)) if self.summary else None


def share_text(share: float) -> str:
    """Only the whole of the best is called 100%."""
    return "100%" if share == 1 else f"{min(share, 0.999):.1%}"


def run_trials(
    name: str,
    job: Job,
    algorithms: Sequence[Algorithm] | None,
    into: list[Trial],
    hear: Callable[[object], None] = ignore,
    with_chain: bool = False,
) -> None:
    """Compare on one instance. After Stop or Ctrl-C, the finished runs are added with no share."""
    rows, is_whole = [], False
    try:
        for news in compare(job, algorithms, with_chain=with_chain):
            if job.stop_requested():
                break
            if isinstance(news, ComparisonRow) and not news.is_own:
                rows.append(news)
            hear(news)
        is_whole = not job.stop_requested()
    finally:
        into += trials(name, job, rows, is_whole)


def trials(name: str, job: Job, rows: Sequence[ComparisonRow], is_whole: bool) -> list[Trial]:
    results = [row.result for row in rows] if is_whole else []
    best = max((r.profit for r in results if r.valid and r.profit is not None), default=None)
    proved = best is not None and any(
        r.status is Status.OPTIMAL or (r.bound is not None and r.bound <= best) for r in results
    )
    counts = is_whole and not any(r.status is Status.INFEASIBLE for r in results)
    question = name, len(job.instance.lightpaths), job.instance.W, job.model

    def trial(row: ComparisonRow) -> Trial:
        result, usage = row.result, (row.utilization, row.fragmentation)
        answer = result.algorithm, result.status, result.profit, result.bound
        judged = best, proved, _share(result, best) if counts and not result.obstacle else None
        return Trial(*question, *answer, *judged, *usage, result.seconds, result.reason)

    return list(map(trial, rows))


def _share(result: Result, best: Decimal | None) -> float:
    if not result.valid or result.profit is None or best is None:
        return 0.0
    return max(0.0, float(result.profit / best)) if best > 0 else float(result.profit == best)


def _standing(rows: list[Trial]) -> Standing:
    shares = [row.share or 0.0 for row in rows]
    worst = min(shares)
    valid, seconds = sum(row.valid for row in rows), fmean(row.seconds for row in rows)
    where = rows[shares.index(worst)].instance
    return Standing(len(rows), valid, fmean(shares), worst, where, seconds)

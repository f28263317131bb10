"""Blocking, with a confidence interval that allows for correlation.

Requests are blocked in bursts, so they are not independent trials. The run is cut into batches that
are long enough to be nearly so, and their spread tells how many independent trials it is worth.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import variance

from flexgrid_gui.algorithms.interrupting import Expired
from flexgrid_gui.algorithms.traffic.arrivals import Traffic
from flexgrid_gui.algorithms.traffic.simulation import Cause, Simulation
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.numbers import to_count, to_whole
from flexgrid_gui.model.phrases import counted

REQUESTS = 100_000
HEADINGS = ("erlangs", "algorithm", "routes", "blocking", "95% interval", "bandwidth", *Cause)
_LEAST_WARM_UP = 3_000
# A warm-up or a batch lasts at least this many mean holding times, where the run allows.
_HOLDING_TIMES = 10
# Student's t at 97.5%, by the number of batches.
_QUANTILES = {20: 2.093, 10: 2.262, 5: 2.776}
_BETWEEN_POLLS = 1_000


@dataclass(frozen=True)
class Blocking:
    """What one run measured. Shares are from 0 to 1, and `low` to `high` is a 95% interval.

    `routes` is k. `bandwidth_blocking` weighs each request by its size, and `causes` counts the
    blocked requests by their cause.
    """

    erlangs: float
    algorithm: str
    routes: int
    requests: int
    blocked: int
    blocking: float
    low: float
    high: float
    bandwidth_blocking: float
    causes: dict[str, int] = field(hash=False)


@dataclass(frozen=True)
class Study:
    """Runs on one document. Without `warm_up`, each takes what suits the highest load."""

    document: Document
    runs: Sequence[Traffic]
    requests: int = REQUESTS
    warm_up: int | None = None

    @property
    def uncounted(self) -> int:
        return max(_LEAST_WARM_UP, self._settling) if self.warm_up is None else self.warm_up

    @property
    def _settling(self) -> int:
        return math.ceil(_HOLDING_TIMES * max(run.erlangs for run in self.runs))

    def remarks(self) -> list[str]:
        """What the figures rest on. Whatever would stop a run raises InputError here."""
        found = []
        for run in {run.algorithm == "fixed-grid": run for run in self.runs}.values():
            simulation = Simulation(self.document, run)
            if not simulation.fits_somewhere(run.sizes[1]):
                found.append(f"{simulation.why_nowhere(run.sizes[1])}.")
        if idle := len(self.document.instance.lightpaths) - len(simulation.instance.lightpaths):
            found.append(
                f"Only pinned lightpaths stay, which leaves out {counted(idle, 'lightpath')}."
            )
        if self.requests < (enough := min(_QUANTILES) * self._settling):
            found.append(f"Below {enough:,} requests, the intervals may be too narrow.")
        return list(dict.fromkeys(found))


def checked_study(
    document: Document, runs: Sequence[Traffic], requests: object, warm_up: object = None
) -> Study:
    count = to_count(requests, "The number of requests")
    uncounted = None if warm_up is None else to_whole(warm_up, "The warm-up")
    if uncounted is not None and uncounted < 0:
        raise InputError(f"The warm-up is {uncounted} requests, but it cannot be negative")
    return Study(document, runs, count, uncounted)


def measure(
    study: Study,
    stop_requested: Expired = lambda: False,
    on_progress: Callable[[float], None] = lambda share: None,
) -> Iterator[Blocking]:
    """Each run in turn. One that is stopped halfway gives nothing."""
    requests, length = study.requests, study.uncounted + study.requests
    for done, traffic in enumerate(study.runs):
        simulation = Simulation(study.document, traffic)
        shortest = max(100, _HOLDING_TIMES * traffic.erlangs)
        batches = next((n for n in _QUANTILES if requests >= n * shortest), min(_QUANTILES))
        ends = sorted({requests * batch // batches for batch in range(batches + 1)})
        shares = []
        for end in (study.uncounted + end for end in ends):
            start, before = simulation.arrived, simulation.causes.total()
            while simulation.arrived < end:
                if stop_requested():
                    return
                simulation.run(min(_BETWEEN_POLLS, end - simulation.arrived))
                on_progress((done + simulation.arrived / length) / len(study.runs))
            if end == study.uncounted:
                simulation.causes.clear()
                simulation.asked = simulation.refused = 0
            else:
                shares.append((simulation.causes.total() - before) / (end - start))
        blocked = simulation.causes.total()
        yield Blocking(
            traffic.erlangs,
            traffic.algorithm,
            traffic.routes,
            requests,
            blocked,
            blocked / requests,
            *_interval(blocked / requests, requests, shares, _QUANTILES[batches]),
            simulation.refused / simulation.asked,
            {cause.value: simulation.causes[cause] for cause in Cause},
        )


def _interval(p: float, requests: int, shares: list[float], t: float) -> tuple[float, float]:
    """Wilson's, for as many independent trials as would spread like the batches."""
    spread = variance(shares) / len(shares) if len(shares) > 1 else 0
    pull = t * t / min(requests, p * (1 - p) / spread if spread else requests)
    middle, half = p + pull / 2, math.sqrt(pull * p * (1 - p) + pull * pull / 4)
    low, high = (middle - half) / (1 + pull), (middle + half) / (1 + pull)
    return min(p, max(0.0, low)), max(p, min(1.0, high))


def cells(result: Blocking) -> list[str]:
    """A row to read, under HEADINGS."""
    return [
        f"{result.erlangs:.10g}",
        result.algorithm,
        str(result.routes),
        percent(result.blocking),
        f"{percent(result.low)} to {percent(result.high)}",
        percent(result.bandwidth_blocking),
        *map(str, result.causes.values()),
    ]


def percent(share: float) -> str:
    """With three digits that count, such as "5.13%" and "0.00410%"."""
    places = max(0, 2 - math.floor(math.log10(100 * share))) if share else 0
    return f"{100 * share:.{places}f}%"

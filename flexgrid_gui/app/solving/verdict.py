"""The verdict in plain words, from the state of the document and of the solvers."""

from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, ROUND_HALF_UP, Decimal
from typing import Literal

from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.job import Remedies, Status
from flexgrid_gui.algorithms.minimize import FewestColors
from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.app.document.session import DocumentState, Origin
from flexgrid_gui.app.solving.solver import FewestResult
from flexgrid_gui.model.checker import Report
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.facts import worst_overload
from flexgrid_gui.model.numbers import EXACT, short_text
from flexgrid_gui.model.phrases import counted, listed

Tone = Literal["good", "warning", "danger", "busy", "plain"]
Offer = Literal["keep searching", "remedies", "show best", "problems", "another way"]


@dataclass(frozen=True)
class Verdict:
    tone: Tone
    headline: str
    detail: str
    offer: Offer | None = None
    # The ways out that `detail` names.
    remedies: Remedies | None = None


def _profit(value: Decimal | None) -> str:
    return "" if value is None else f" · profit {short_text(value, 16)}"


def gap_text(profit: Decimal, bound: Decimal, rounding: str = ROUND_CEILING) -> str:
    """How far below the bound, by default rounded up so that "at most" stays true."""
    shortfall = EXACT.subtract(bound, profit)
    if bound <= 0 or profit < 0:
        return short_text(shortfall)
    percent = 100 * shortfall / bound
    step = Decimal("0.1") if percent >= 1 else Decimal("0.01")
    return f"{short_text(percent.quantize(step, rounding))}%"


def _distance(profit: Decimal | None, bound: Decimal | None) -> str:
    if profit is None or bound is None:
        return ""
    gap, most = gap_text(profit, bound), short_text(bound, 16)
    return f"At most {gap} from the best: nothing earns more than {most}."


def searching(latest: Result | None) -> Verdict:
    if latest is None or latest.profit is None:
        return Verdict("busy", "Searching…", "No valid assignment yet.")
    detail = _distance(latest.profit, latest.bound)
    return Verdict("busy", f"Searching{_profit(latest.profit)}", detail)


def minimizing(latest: FewestColors | None) -> Verdict:
    if latest is None or latest.W is None:
        return Verdict("busy", "Searching for the fewest colors…", "No valid assignment yet.")
    return Verdict("busy", f"Searching · W = {latest.W:,}", latest.reason)


def _of_fewest(result: FewestResult) -> Verdict:
    found = result.fewest
    if found and found.status is Status.INFEASIBLE:
        return Verdict("danger", "✕ No W is enough", found.reason)
    if not found or not result.valid:
        headline = "? No smaller W found" if found and found.W else "? No W found"
        return Verdict("warning", headline, f"Your document stays as it is. {result.reason}")
    if found.status is Status.OPTIMAL:
        more = "Each lightpath holds its minimum."
        return Verdict("good", f"✓ Fewest colors · W = {found.W:,}", f"{found.reason} {more}")
    detail = f"{found.reason} A longer time limit, under Options, may find a smaller W."
    return Verdict("good", f"✓ Fits in W = {found.W:,}", detail)


def of_result(result: Result) -> Verdict:
    if isinstance(result, FewestResult):
        return _of_fewest(result)
    profit, reason = _profit(result.profit), result.reason
    can_go_on = any(a.name == result.algorithm and "time_limit" in a.options for a in CATALOG)
    match result.status:
        case Status.OPTIMAL:
            return Verdict("good", f"✓ Optimal{profit}", reason)
        case Status.FEASIBLE:
            detail = f"{_distance(result.profit, result.bound)} {result.finding}".strip()
            return Verdict(
                "good", f"✓ Valid{profit}", detail, "keep searching" if can_go_on else None
            )
        case Status.INFEASIBLE:
            return Verdict("danger", "✕ Infeasible", reason, "remedies", result.remedies)
        case Status.RELAXED:
            return Verdict("warning", f"! Below a minimum{profit}", reason, "problems")
        case Status.UNKNOWN:
            return Verdict(
                "warning", "? None found", reason, "keep searching" if can_go_on else None
            )
        case Status.ERROR if result.coloring is not None:
            return Verdict("danger", "✕ Wrong answer", reason, "problems")
        case Status.ERROR:
            if result.obstacle:
                reason = f"This algorithm does not apply. {result.obstacle}"
            return Verdict("warning", "! Not solved", reason, "another way")


def of_state(state: DocumentState, best: Result | None, comparing: bool) -> Verdict:
    """`best` is what the background search has found for the same instance and model."""
    said = _of_state(state, best, comparing)
    if said.tone == "good" and (blocked := blocked_count(state.document)):
        return replace(said, headline=f"{said.headline} · {blocked:,} blocked")
    return said


def blocked_count(document: Document) -> int:
    if "optional" not in document.instance.features or document.coloring is None:
        return 0
    pairs = zip(document.instance.lightpaths, document.coloring, strict=True)
    return sum(path.optional and not runs for path, runs in pairs)


def _of_state(state: DocumentState, best: Result | None, comparing: bool) -> Verdict:
    instance, report = state.document.instance, state.report
    if instance.links == () and not instance.lightpaths:
        return Verdict("plain", "No links yet", "Add nodes and links on the map, then lightpaths.")
    if not instance.lightpaths:
        return Verdict("plain", "No lightpaths yet", "Drag from one node to another to add one.")
    if state.result:
        return of_result(state.result)
    if overload := worst_overload(instance):
        return Verdict("danger", "✕ Infeasible", overload.message, "remedies")
    if best and best.status is Status.INFEASIBLE:
        return of_result(best)
    if report is None:
        how = "Drag a lightpath's bar down onto the grid to give it colors"
        if instance.links is not None:
            how = "Select a lightpath and drag in the spectrum to give it colors"
        how += "." if state.origin is Origin.HAND else ", or press Solve."
        return Verdict("plain", "Not solved yet", how)
    if state.origin is Origin.STALE:
        detail = "The instance has changed since this assignment was made. Press Solve."
        if not report.valid:
            detail += f" It now has {problem_count(report)}."
        return Verdict("warning", "! Out of date", detail)
    if state.waiting and not state.faults:
        return Verdict("plain", "Not finished", f"Still to be placed: {listed(state.waiting)}.")
    if not report.valid:
        message = f"{state.faults[0].message}."
        return Verdict("danger", f"✕ Broken · {problem_count(report)}", message, "problems")
    return _compared(report.profit, best, comparing)


def problem_count(report: Report) -> str:
    return "over " * report.truncated + counted(len(report.problems), "problem")


def _compared(profit: Decimal, best: Result | None, comparing: bool) -> Verdict:
    headline = f"✓ Valid{_profit(profit)}"
    if best is None or best.profit is None or best.bound is None:
        detail = "Comparing it with the best…" if comparing else "It keeps every rule."
        return Verdict("good", headline, detail)
    if profit >= best.bound:
        detail = best.reason if best.status is Status.OPTIMAL else "It reaches the upper bound."
        return Verdict("good", f"✓ Optimal{_profit(profit)}", detail)
    if best.status is Status.OPTIMAL:
        shortfall = short_text(EXACT.subtract(best.profit, profit))
        share = gap_text(profit, best.profit, ROUND_HALF_UP)
        share = "under 0.01%" if share == "0%" else share
        detail = f"The best earns {short_text(best.profit, 16)}: this is {shortfall} less"
        return Verdict("good", headline, detail + f" ({share})" * ("%" in share) + ".", "show best")
    detail = _distance(profit, best.bound)
    if best.profit <= profit:
        return Verdict("good", headline, detail)
    return Verdict(
        "good",
        headline,
        f"{detail} The best found earns {short_text(best.profit, 16)}.",
        "show best",
    )

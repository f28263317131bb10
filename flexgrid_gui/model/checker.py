"""The independent checker. It knows the rules, and nothing about any algorithm."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal, localcontext
from enum import StrEnum
from itertools import accumulate

from flexgrid_gui.model.coloring import Coloring, Run, Runs, merged, runs_text
from flexgrid_gui.model.instance import Instance, Lightpath, Model
from flexgrid_gui.model.numbers import EXACT, ZERO
from flexgrid_gui.model.phrases import counted, listed

# Clashing pairs can number m²/2, and nobody reads past this many.
MAX_CLASHES = 5_000


class Kind(StrEnum):
    CLASH = "clash"
    BELOW_MINIMUM = "below-minimum"
    ABOVE_MAXIMUM = "above-maximum"
    OUT_OF_RANGE = "out-of-range"
    NOT_CONTIGUOUS = "not-contiguous"


@dataclass(frozen=True)
class Problem:
    """One broken rule: whose it is, between which two nodes, and on which colors."""

    kind: Kind
    lightpaths: tuple[str, ...]
    span: tuple[int, int]
    colors: Runs
    message: str


@dataclass(frozen=True)
class Report:
    """What the checker found. `truncated` says that there are more clashes than it lists."""

    profit: Decimal
    problems: tuple[Problem, ...]
    truncated: bool = False

    @property
    def valid(self) -> bool:
        return not self.problems


def check_coloring(instance: Instance, coloring: Coloring, model: Model) -> Report:
    """Every rule of the model that the coloring breaks, and its exact profit."""
    problems: list[Problem] = []
    profit = ZERO
    with localcontext(EXACT):
        for path, runs in zip(instance.lightpaths, coloring, strict=True):
            held = _count_colors(runs)
            profit += path.w * held
            problems += _own_problems(instance, path, runs, held, model)
    shared, truncated = _shared_colors(instance, coloring)
    clashes = [_clash(instance, *pair, merged(runs)) for pair, runs in sorted(shared.items())]
    return Report(profit, (*clashes, *problems), truncated)


def price_bound(instance: Instance, prices: Sequence[Decimal]) -> Decimal:
    """The most that any assignment earns, as proved by a price of at least 0 for each edge.

    Charge every lightpath the prices of its edges for each color it holds. An edge collects at
    most W times its price, and a lightpath keeps at most what is left at its better extreme.
    """
    if len(prices) != instance.node_count - 1 or any(price < 0 for price in prices):
        raise ValueError("a proof needs a price of at least 0 for each edge")
    with localcontext(EXACT):
        up_to = [ZERO, *accumulate(prices)]
        bound = instance.W * up_to[-1]
        for path in instance.lightpaths:
            margin = path.w - (up_to[path.t - 1] - up_to[path.s - 1])
            bound += margin * (min(path.b, instance.W) if margin > 0 else path.a)
    return bound


def _count_colors(runs: Runs) -> int:
    held, previous = 0, None
    for first, last in runs:
        if first > last or (previous is not None and first <= previous + 1):
            raise ValueError(f"runs must be sorted and apart: {runs}")
        held, previous = held + last - first + 1, last
    return held


def _own_problems(
    instance: Instance, path: Lightpath, runs: Runs, held: int, model: Model
) -> Iterator[Problem]:
    def problem(kind: Kind, colors: Runs, fault: str) -> Problem:
        holding = f"{_colors(colors)} on {_edges(instance, path.s, path.t)}"
        message = f"{path.name} {fault}: it holds {holding}"
        return Problem(kind, (path.name,), (path.s, path.t), colors, message)

    top = instance.W - 1
    if held < path.a:
        fault = f"has {counted(held, 'color')}, below its minimum a = {path.a}"
        yield problem(Kind.BELOW_MINIMUM, runs, fault)
    if held > path.b:
        fault = f"has {counted(held, 'color')}, above its maximum b = {path.b}"
        yield problem(Kind.ABOVE_MAXIMUM, runs, fault)
    if runs and (runs[0][0] < 0 or runs[-1][1] > top):
        below = [(first, min(last, -1)) for first, last in runs if first < 0]
        above = [(max(first, top + 1), last) for first, last in runs if last > top]
        yield problem(Kind.OUT_OF_RANGE, (*below, *above), f"is outside the spectrum 0–{top}")
    if len(runs) > 1 and model is not Model.NON_CONTIGUOUS:
        meets_on_the_ring = len(runs) == 2 and runs[0][0] <= 0 and runs[1][1] >= top
        if model is Model.CONTIGUOUS or not meets_on_the_ring:
            yield problem(Kind.NOT_CONTIGUOUS, runs, f"is in {len(runs)} pieces, not one run")


def _shared_colors(
    instance: Instance, coloring: Coloring
) -> tuple[dict[tuple[int, int], list[Run]], bool]:
    """Sweep from left to right, and collect the colors that each overlapping pair shares."""
    shared: dict[tuple[int, int], list[Run]] = defaultdict(list)
    # Pieces (first, last, owner) on the current edge. Those in `apart` are disjoint and sorted.
    apart: list[tuple[int, int, int]] = []
    clashing: set[tuple[int, int, int]] = set()
    paths = instance.lightpaths
    holders = [index for index, runs in enumerate(coloring) if runs]
    events = [(paths[i].t, False, i) for i in holders] + [(paths[i].s, True, i) for i in holders]
    for _, starts, owner in sorted(events):
        for first, last in coloring[owner]:
            piece = (first, last, owner)
            if not starts:
                if piece in clashing:
                    clashing.remove(piece)
                else:
                    del apart[bisect_left(apart, piece)]
                continue
            low = high = bisect_left(apart, (last + 1,))
            while low and apart[low - 1][1] >= first:
                low -= 1
            for other_first, other_last, other in (*apart[low:high], *clashing):
                if other_first <= last and first <= other_last:
                    pair = (min(owner, other), max(owner, other))
                    if len(shared) == MAX_CLASHES and pair not in shared:
                        return shared, True
                    shared[pair].append((max(first, other_first), min(last, other_last)))
            if low == high:
                apart.insert(low, piece)
            else:
                clashing.add(piece)
    return shared, False


def _clash(instance: Instance, one: int, other: int, colors: Runs) -> Problem:
    p, q = instance.lightpaths[one], instance.lightpaths[other]
    s, t = max(p.s, q.s), min(p.t, q.t)
    message = f"{p.name} and {q.name} both hold {_colors(colors)} on {_edges(instance, s, t)}"
    return Problem(Kind.CLASH, (p.name, q.name), (s, t), colors, message)


def _colors(runs: Runs) -> str:
    if not runs:
        return "no color"
    if len(runs) == 1 and runs[0][0] == runs[0][1]:
        return f"color {runs[0][0]}"
    return f"colors {runs_text(runs[:8])}{', …' if len(runs) > 8 else ''}"


def _edges(instance: Instance, s: int, t: int) -> str:
    if t == s + 1:
        return f"edge {instance.span_label(s, t)}"
    edges = [instance.span_label(node, node + 1) for node in range(s, min(t, s + 4))]
    if len(edges) < 4 and not instance.node_names:
        return f"edges {listed(edges)}"
    start = instance.node_label(s) if instance.node_names else f"node {s}"
    return f"the edges from {start} to {instance.node_label(t)}"

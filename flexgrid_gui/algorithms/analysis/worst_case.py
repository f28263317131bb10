"""Small instances on which an algorithm, or a stricter model, earns least of the optimum.

Each round starts from blocks that keep the edges nearly full, and anneals from there. A quick exact
sweep over bit masks scores the instances. It only guides: the ratio that is reported comes from the
runner, with its proofs and its checker.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache
from itertools import accumulate, count
from math import inf
from random import Random
from typing import NamedTuple

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.job import Algorithm, Job, Settings, Status
from flexgrid_gui.algorithms.paper.lemma_6_proper_to_circular import not_proper
from flexgrid_gui.algorithms.runner import Result, run
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.showing import Shown

KINDS = tuple(map(InstanceKind, ("general", "proper", "bounded-load", "fixed-widths")))
MOST_LIGHTPATHS, MOST_COLORS, MOST_PROFIT = 12, 8, 9
SECONDS = 20

_MOST_STATES = 1_500
_DRAWS, _MOVES = 400, 500
# By about so much a move may raise the ratio and still be taken.
_HEAT = 0.004


class Block(NamedTuple):
    s: int
    t: int
    b: int
    w: int


class Candidate(NamedTuple):
    W: int
    blocks: tuple[Block, ...]


@dataclass(frozen=True)
class Contest:
    """What `algorithm`, or else the optimum, earns in `model`, over the optimum of `against`."""

    algorithm: Algorithm | None
    model: Model
    against: Model
    kind: InstanceKind
    settings: Settings

    @classmethod
    def of(
        cls,
        algorithm: Algorithm | None,
        model: str | None,
        against: str | None,
        kind: str,
        settings: Settings,
    ) -> Contest:
        """From a user's choices. The usual model is the strictest that the algorithm solves."""
        models = algorithm.models if algorithm else tuple(Model)
        own = Model.parse(model or max(models, key=list(Model).index))
        other = Model.parse(against or own)
        if algorithm and own not in models:
            raise InputError(f"{algorithm.name} does not solve the {own} model")
        if not algorithm and models.index(own) <= models.index(other):
            raise InputError(
                f"The {own} optimum is never below the {other} one. Choose an"
                " algorithm, or a looser model to measure against"
            )
        if kind not in KINDS:
            raise InputError(f"The kind must be one of {', '.join(KINDS)}, not {quoted(kind)}")
        if algorithm and algorithm.obstacle is not_proper and kind == InstanceKind.GENERAL:
            kind = InstanceKind.PROPER
        # The user's time limit is for the search. Each run keeps the usual one.
        each = replace(settings, time_limit=Settings.time_limit)
        return cls(algorithm, own, other, InstanceKind(kind), each)

    @property
    def contender(self) -> str:
        return self.algorithm.name if self.algorithm else f"the {self.model} optimum"

    def instance(self, candidate: Candidate) -> Instance:
        """Only fixed widths have minimums. Elsewhere the worst would be to miss one, every time."""
        fixed = self.kind is InstanceKind.FIXED_WIDTHS
        rows = enumerate(candidate.blocks, 1)
        paths = [Lightpath(f"P{i}", s, t, b * fixed, b, w) for i, (s, t, b, w) in rows]
        return Instance(candidate.W, paths)

    def ratio(self, candidate: Candidate, most_states: float = inf) -> Fraction | None:
        """None if it is not of the kind, or the algorithm declines it. No valid answer earns 0."""
        fixed = self.kind is InstanceKind.FIXED_WIDTHS
        if not _is_allowed(candidate, self.kind):
            return None
        if not (most := optimum(candidate, self.against, fixed, most_states)):
            return None
        if self.algorithm is None:
            earned = optimum(candidate, self.model, fixed, most_states)
            return None if earned is None else Fraction(earned, most)
        job = Job(self.instance(candidate), self.model, self.settings)
        result = run(self.algorithm, job)
        if job.expired() and not result.valid:
            # Shrinking would wait as long again for each smaller instance.
            raise InputError(f"A small instance took too long. {result.reason}")
        return None if result.obstacle else _earned(result) / most

    @property
    def nothing_found(self) -> str:
        return (
            f"No instance was found on which {self.contender} earns less than the {self.against}"
            " optimum. That does not prove that there is none."
        )


@dataclass(frozen=True)
class WorstCase(Shown):
    """`document` holds the assignment of `result`, and `best` is the proved optimum."""

    document: Document = field(repr=False)
    ratio: Fraction
    result: Result
    best: Result

    def __str__(self) -> str:
        return f"{self.document}\n{self.document.notes}"

    def _pictured(self) -> Document:
        return self.document


def search(
    contest: Contest,
    expired: Callable[[], bool],
    report: Callable[[Fraction, Candidate], object] = lambda ratio, candidate: None,
) -> Candidate | None:
    """The instance with the lowest ratio below 1. `expired` is asked once before each step."""
    random, lowest, found, applied = Random(contest.settings.seed), Fraction(1), None, False
    for step in count():
        if not lowest or expired():
            break
        if step % _MOVES == 0:
            current, held = _start(random, contest), inf
        candidate = current if step % _MOVES == 0 else _moved(random, current, contest.kind)
        if (ratio := contest.ratio(candidate, _MOST_STATES)) is None:
            # Until something counts, the walk goes on from anywhere.
            current = _planted(random, contest.kind) if held == inf else current
            continue
        applied = True
        if ratio <= held + random.expovariate(1 / _HEAT):
            current, held = candidate, float(ratio)
        if ratio < lowest:
            lowest, found = ratio, candidate
            report(ratio, candidate)
    if step > _MOVES and not applied:
        raise InputError(f"{contest.contender} applies to none of the instances that were tried")
    return found


def finished(contest: Contest, candidate: Candidate) -> WorstCase:
    """Shrunk until any smaller instance has a higher ratio, and then solved with proofs."""
    lowest = contest.ratio(candidate)
    while lowest is not None:
        for smaller in _smaller(candidate):
            if (ratio := contest.ratio(smaller)) is not None and ratio <= lowest:
                candidate, lowest = smaller, ratio
                break
        else:
            break
    instance = contest.instance(candidate)
    best = run(BEST, Job(instance, contest.against))
    result = run(contest.algorithm or BEST, Job(instance, contest.model, contest.settings))
    is_settled = contest.algorithm or result.status in (Status.OPTIMAL, Status.INFEASIBLE)
    if best.status is not Status.OPTIMAL or not is_settled:
        raise InputError("The optimum of the instance that was found could not be proved in time")
    ratio = _earned(result) / _earned(best)
    earns = f"earns {result.profit}" if result.valid else "has no valid assignment"
    notes = f"Here {contest.contender} {earns}, and the {best.model} optimum is {best.profit}."
    notes += "" if result.valid else f" {result.reason}"
    title = f"{contest.contender} at {share_text(ratio)} of the {best.model} optimum"
    document = Document(instance, contest.model, result.coloring, f"Worst case: {title}", notes)
    proof = replace(best.onto(document), model=best.model)
    return WorstCase(document, ratio, result._with_picture(document), best._with_picture(proof))


def share_text(ratio: Fraction) -> str:
    return f"{ratio} ({float(ratio):.1%})"


def _earned(result: Result) -> Fraction:
    return Fraction(result.profit or 0) if result.valid else Fraction(0)


def optimum(
    candidate: Candidate, model: Model, fixed: bool, most_states: float = inf
) -> int | None:
    """The best profit, 0 if fixed widths do not fit, or None if that takes too many states.

    Lightpaths are placed from left to right. A state has W bits for each one still to come: the
    colors that are taken where it starts.
    """
    W, blocks = candidate.W, sorted(candidate.blocks)
    values = {0: 0}
    for place, (_, t, b, w) in enumerate(blocks, 1):
        rivals = sum(1 << W * k for k, later in enumerate(blocks[place:]) if later.s < t)
        before, values = values, {}
        for state, value in before.items():
            for colors, size in _choices(model, W, b * fixed, b, state % (1 << W)):
                after, total = state >> W | colors * rivals, value + size * w
                if values.get(after, -1) < total:
                    values[after] = total
        if len(values) > most_states:
            return None
    return values.get(0, 0)


@cache
def _choices(model: Model, W: int, a: int, b: int, taken: int) -> list[tuple[int, int]]:
    """The sets of a to b free colors that are worth trying, as bits, each with its size."""
    if model is Model.NON_CONTIGUOUS:
        sets = {0, *accumulate(1 << color for color in range(W) if not taken >> color & 1)}
    else:
        runs = {((1 << size) - 1) << first for size in range(W + 1) for first in range(W)}
        sets = {(r | r >> W) % (1 << W) for r in runs if model is Model.CIRCULAR or not r >> W}
    return [(s, s.bit_count()) for s in sets if not s & taken and a <= s.bit_count() <= b]


def _is_allowed(candidate: Candidate, kind: InstanceKind) -> bool:
    W, blocks = candidate
    if not (0 < W <= MOST_COLORS and 0 < len(blocks) <= MOST_LIGHTPATHS):
        return False
    if not all(0 < s < t and 0 < b <= W and 0 < w <= MOST_PROFIT for s, t, b, w in blocks):
        return False
    if kind is InstanceKind.PROPER:
        return not any(x.s <= y.s and y.t <= x.t and x[:2] != y[:2] for x in blocks for y in blocks)
    if kind is InstanceKind.BOUNDED_LOAD:
        return all(sum(y.s <= x.s < y.t for y in blocks) <= Recipe.load for x in blocks)
    return True


def _start(random: Random, contest: Contest) -> Candidate:
    """If the models differ, blocks that all fit in the looser one only. About 1 in 100 does."""
    for _ in range(1 if contest.model is contest.against else _DRAWS):
        start = _planted(random, contest.kind)
        if optimum(start, contest.model, True) == 0 and optimum(start, contest.against, True):
            break
    return start


def _planted(random: Random, kind: InstanceKind) -> Candidate:
    """Lightpaths begin while their maximums fit, and end only to make room for the next."""
    W, nodes = random.randint(2, 6), count(1)
    widest = random.randint(2, W // 2 + 1)
    load = Recipe.load if kind is InstanceKind.BOUNDED_LOAD else W
    blocks: list[Block] = []
    running: list[Block] = []

    def end_one() -> None:
        place = 0 if kind is InstanceKind.PROPER else random.randrange(len(running))
        blocks.append(running.pop(place)._replace(t=next(nodes)))

    for _ in range(random.randint(MOST_LIGHTPATHS // 3, MOST_LIGHTPATHS)):
        b = random.randint(1, widest)
        while (free := W - sum(block.b for block in running)) < b or len(running) == load:
            if 0 < free < b and random.random() < 0.4:
                b = free
            else:
                end_one()
        running.append(Block(next(nodes), 0, b, 1))
    while running:
        end_one()
    return Candidate(W, tuple(sorted(blocks)))


def _moved(random: Random, candidate: Candidate, kind: InstanceKind) -> Candidate:
    """One small change. The order of the list counts, since a heuristic may follow it."""
    W, blocks = candidate.W, list(candidate.blocks)
    place, by = random.randrange(len(blocks)), random.choice((-1, 1))
    old = blocks.pop(place)
    match random.choice(("w", "w", "b", "b", "s", "t", "order", "add", "drop", "W")):
        case "w":
            blocks.insert(place, old._replace(w=random.randint(1, MOST_PROFIT)))
        case "b":
            blocks.insert(place, old._replace(b=random.randint(1, W)))
        case "s" | "t" as end:
            node = getattr(old, end) + by * random.randint(1, 3)
            blocks.insert(place, old._replace(**{end: node}))
        case "order":
            blocks.insert(random.randint(0, len(blocks)), old)
        case "add":
            s = old.s + random.randint(-3, 3)
            length = old.t - old.s if kind is InstanceKind.PROPER else random.randint(1, 5)
            blocks[place:place] = old, Block(s, s + length, random.randint(1, W), old.w)
        case "W":
            return _with_W(candidate, W + by)
    return Candidate(W, tuple(blocks))


def _with_W(candidate: Candidate, W: int) -> Candidate:
    """Whoever could take the whole spectrum still can."""
    blocks = (x._replace(b=W) if x.b == candidate.W else x for x in candidate.blocks)
    return Candidate(W, tuple(blocks))


def _smaller(candidate: Candidate) -> Iterator[Candidate]:
    """Without a lightpath, a color or an edge, with a lower maximum or profit, or in order."""
    W, blocks = candidate
    if (in_order := tuple(sorted(blocks))) != blocks:
        yield Candidate(W, in_order)
    for place in range(len(blocks)):
        yield Candidate(W, blocks[:place] + blocks[place + 1 :])
    yield _with_W(candidate, W - 1)
    for edge in range(1, max(block.t for block in blocks)):
        joined = (Block(s - (s > edge), t - (t > edge), b, w) for s, t, b, w in blocks)
        yield Candidate(W, tuple(joined))
    if any(block.w > 1 for block in blocks):
        yield Candidate(W, tuple(block._replace(w=1) for block in blocks))
    for place, old in enumerate(blocks):
        for new in (old._replace(b=old.b - 1), old._replace(w=old.w - 1)):
            yield Candidate(W, (*blocks[:place], new, *blocks[place + 1 :]))

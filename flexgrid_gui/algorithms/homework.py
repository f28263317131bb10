"""Drawing homework questions that differ, and are of like difficulty."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain, islice
from random import Random
from statistics import median

from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.runner import Result, run
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.facts import edge_totals
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.network_generator import generate_document

MAX_STUDENTS = 1000

# Sizes for a pencil. The kinds that are left out are large by their nature.
RECIPES = {
    recipe.kind: recipe
    for recipe in (
        Recipe(InstanceKind.GENERAL, 6, nodes=6, W=8),
        Recipe(InstanceKind.PROPER, 6, nodes=8, W=8),
        Recipe(InstanceKind.BOUNDED_LOAD, 7, nodes=7, W=8),
        Recipe(InstanceKind.FIXED_WIDTHS, 8, nodes=7, W=8),
        Recipe(InstanceKind.RING, 5, nodes=5, W=6),
        Recipe(InstanceKind.TREE, 6, nodes=6, W=6),
        Recipe(InstanceKind.GRID, 6, nodes=6, W=5),
    )
}

# Each question has its own set of these as names, so a bare table of colors shows which it answers.
# None looks like a digit, or is a table's word for something else.
_LETTERS = "ABCDEFGHJKLPQRUVXYZ"
# Optima lie within this factor of a typical one, and so within 1.13² < 1.3 of each other.
_SPREAD = Decimal("1.13")
_MOST_FOR_FIRST_FIT = Decimal("0.95")
_SAMPLE = 7
_MOST_TRIES = 50_000


@dataclass(frozen=True)
class Exercise:
    """An unsolved document, its proved optimum, and what first fit makes of it."""

    document: Document
    best: Result
    first_fit: Result

    @property
    def optimum(self) -> Decimal:
        return self.best.profit or Decimal(0)


def exercises(kind: InstanceKind, seed: int) -> Iterator[Exercise]:
    """As many as are asked for. The same seed gives the same ones, in the same order."""
    if kind not in RECIPES:
        raise InputError(
            f"The kind {kind} is too large to solve with a pencil. Choose one of"
            f" {', '.join(RECIPES)}"
        )
    drawn = _beyond_first_fit(RECIPES[kind], Random(f"homework {seed}"))
    sample = list(islice(drawn, _SAMPLE))
    typical = median(exercise.optimum for exercise in sample)
    return (
        exercise
        for exercise in chain(sample, drawn)
        if typical / _SPREAD <= exercise.optimum <= typical * _SPREAD
    )


def _beyond_first_fit(recipe: Recipe, random: Random) -> Iterator[Exercise]:
    seen: set[object] = set()
    for _ in range(_MOST_TRIES):
        document = generate_document(replace(recipe, seed=random.getrandbits(48)))
        paths = document.instance.lightpaths
        names = tuple(sorted(random.sample(_LETTERS, len(paths))))
        requests = tuple(sorted((path.s, path.t, path.a, path.b, path.w) for path in paths))
        if names in seen or requests in seen or _has_idle_edge(document.instance):
            continue
        named = (replace(path, name=name) for path, name in zip(paths, names, strict=True))
        document = replace(document, instance=document.instance.with_lightpaths(named))
        first_fit = _solved(document, "first-fit")
        # With fixed widths all valid assignments earn the same, so first fit must find none.
        if first_fit.valid == (recipe.kind is InstanceKind.FIXED_WIDTHS):
            continue
        if first_fit.status is Status.OPTIMAL:
            continue
        exercise = Exercise(document, _solved(document, "best"), first_fit)
        earned = (first_fit.valid and first_fit.profit) or 0
        if exercise.best.status is Status.OPTIMAL and (
            earned <= _MOST_FOR_FIRST_FIT * exercise.optimum
        ):
            seen |= {names, requests}
            yield exercise
    raise InputError(f"There are too few different questions of the kind {recipe.kind}")


def _has_idle_edge(instance: Instance) -> bool:
    return instance.links is None and not edge_totals(instance, 1).all()


def _solved(document: Document, algorithm: str) -> Result:
    return run(find_algorithm(algorithm), Job.of(document, Settings()))

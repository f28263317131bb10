"""The textbook heuristics. They differ only in which free run they take; placing.py does the rest.

Each rule gets the runs that are large enough, lowest first, and returns the block's first color.
A block is one run, which every model allows.
"""

from functools import partial
from random import Random

from flexgrid_gui.algorithms.job import Algorithm
from flexgrid_gui.algorithms.placing import Rule, place_one_by_one
from flexgrid_gui.model.coloring import Runs
from flexgrid_gui.model.instance import Model


def first_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return runs[0][0]


def last_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return runs[-1][1] - wanted + 1


def best_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return min(runs, key=lambda run: run[1] - run[0])[0]


def exact_fit(runs: Runs, wanted: int, chance: Random) -> int:
    return next((first for first, last in runs if last - first + 1 == wanted), runs[0][0])


def random_fit(runs: Runs, wanted: int, chance: Random) -> int:
    first, last = chance.choice(runs)
    return chance.randint(first, last - wanted + 1)


def _heuristic(name: str, rule: Rule, takes: str, *options: str) -> Algorithm:
    return Algorithm(
        name=name,
        title=name.replace("-", " ").capitalize(),
        family="Textbook",
        models=tuple(Model),
        promise=f"no guarantee; takes {takes}",
        source="textbook heuristic",
        run=partial(place_one_by_one, rule=rule),
        options=("time_limit", "order", *options),
        has_steps=True,
    )


FITS = (
    _heuristic("first-fit", first_fit, "the lowest free run"),
    _heuristic("last-fit", last_fit, "the highest free run"),
    _heuristic("best-fit", best_fit, "the smallest free run that is large enough"),
    _heuristic("exact-fit", exact_fit, "a free run of exactly the size, or else the lowest"),
    _heuristic("random-fit", random_fit, "any place that is free", "seed"),
)

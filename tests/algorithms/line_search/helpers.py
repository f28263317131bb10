"""Seeded problems for the parts of the search, and an independent check of their layouts."""

import random
from functools import cache
from itertools import chain

import numpy as np

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.job import Job, Settings
from flexgrid_gui.algorithms.line_search.problem import LineProblem
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.coloring import arc, block
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.known import known_cases

RUNS = [Model.CONTIGUOUS, Model.CIRCULAR]


def never():
    return False


def solve(instance, model=Model.CONTIGUOUS, algorithm=BEST, seconds=120, seed=0, seen=None, **job):
    """The time limit is only a safety net, so that a loaded machine changes nothing."""
    job = Job(instance, model, Settings(time_limit=seconds, seed=seed), **job)
    return run(algorithm, job, None if seen is None else seen.append)


def instance_of(W, rows):
    return Instance(W, [Lightpath(f"P{number}", *row) for number, row in enumerate(rows, 1)])


def problem_of(instance, ring=False):
    """For whole profits. Lightpaths keep their places."""
    weights = [int(path.w) for path in instance.lightpaths]
    return LineProblem.of(instance, weights, ring).take(np.arange(len(weights)))


def profit_if_valid(instance, layout, ring=False):
    pairs = zip(layout.first.tolist(), layout.width.tolist(), strict=True)
    coloring = tuple(arc(*pair, instance.W) if ring else block(*pair) for pair in pairs)
    report = check_coloring(instance, coloring, Model.CIRCULAR if ring else Model.CONTIGUOUS)
    assert report.valid, report.problems[0].message
    return report.profit


def crowded(seed, W=6, nodes=9, elastic=False, widest=3, longest=3):
    """Minimums that fill every edge, which is where contiguity starts to matter."""
    rng, rows = random.Random(seed), []
    free = [W] * (nodes + 1)
    for s in range(1, nodes):
        while free[s]:
            size = rng.randint(min(2, free[s]) if rng.random() < 0.7 else 1, min(widest, free[s]))
            t = min(nodes, s + rng.choice([1, rng.randint(1, longest)]))
            free[s:t] = [left - size for left in free[s:t]]
            a = rng.choice([size, size, size - 1, 0]) if elastic else size
            rows.append((s, t, a, size, rng.randint(1, 5)))
    return instance_of(W, rows)


@cache
def known(title):
    """The instance with this title, and its optimum in each model."""
    cases = chain.from_iterable(map(known_cases, ["traps", "small", "traffic"]))
    return next((instance, optimum) for name, instance, optimum in cases if name == title)


def side_by_side(instances):
    """One instance whose independent parts these are. They must have the same W."""
    rows, offset = [], 0
    for instance in instances:
        rows += [(p.s + offset, p.t + offset, p.a, p.b, p.w) for p in instance.lightpaths]
        offset += instance.node_count - 1
    return instance_of(instances[0].W, rows)


def changed(instance, **changes):
    """The instance with each named field of every lightpath worked out by the given function."""
    rows = [
        [changes[field](path) if field in changes else getattr(path, field) for field in "stabw"]
        for path in instance.lightpaths
    ]
    return instance_of(changes.get("W", instance.W), rows)

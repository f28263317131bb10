import csv

import numpy as np
import pytest

from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.algorithms.line_search.packer import Packer, Unpackable
from flexgrid_gui.model.instance import Model
from tests.algorithms.line_search.helpers import (
    changed,
    crowded,
    never,
    problem_of,
    profit_if_valid,
    solve,
)
from tests.benchmarks.minimalloc import read_buffers
from tests.exhaustive import exhaustive_optimum
from tests.known import known_cases, minimalloc_folder

# Few crowded instances have no packing. These seeds give such instances.
UNPACKABLE_SEEDS = [610, 659, 1883, 1996, 2094, 2141, 2182, 2324, 3138, 4196, 4667]


def assert_packer_is_right(instance, seed):
    problem = problem_of(instance)
    packer, outcome = Packer(problem, problem.a, np.random.default_rng(seed)), None
    while not outcome:
        outcome = packer.attempt(never)
    if isinstance(outcome, Unpackable):
        stuck = instance.with_lightpaths(instance.lightpaths[i] for i in outcome.lightpaths)
        assert exhaustive_optimum(stuck, Model.CONTIGUOUS) is None
        return False
    profit_if_valid(instance, outcome)
    return True


def test_every_packing_is_valid_and_every_refusal_is_true():
    seeds = [*range(150), *UNPACKABLE_SEEDS]
    instances = [crowded(seed, 4 + seed % 3, nodes=12, longest=4) for seed in seeds]
    instances += [changed(case, b=lambda path: path.a) for _, case, _ in known_cases("small")]
    instances = [instance for instance in instances if instance.columns.a.max() <= instance.W]
    verdicts = [assert_packer_is_right(instance, seed) for seed, instance in enumerate(instances)]
    assert verdicts.count(False) >= 20
    assert verdicts.count(True) >= 200


def test_long_searches_with_slack_never_skip_a_packing():
    for seed in range(25):
        full = crowded(seed, W=6, nodes=25, widest=4, longest=5)
        sizes = {path: 2 * path.a - (path.s + path.t) % 5 // 4 for path in full.lightpaths}
        assert_packer_is_right(changed(full, W=12, a=sizes.get, b=sizes.get), seed)


def test_minimalloc_verdicts():
    folder = minimalloc_folder() / "small"
    cases = list(csv.DictReader((folder / "expected.csv").read_text(encoding="utf-8").splitlines()))
    assert cases
    for case in (case for case in cases if not case["extra_columns"]):
        expected = Status.OPTIMAL if case["feasible"] == "yes" else Status.INFEASIBLE
        assert solve(read_buffers(folder / case["file"])).status is expected, case["file"]


@pytest.mark.parametrize("name", ["B", "C"])
def test_minimalloc_challenges(name):
    instance = read_buffers(minimalloc_folder() / "hard" / f"{name}.1048576.csv")
    assert solve(instance).status is Status.OPTIMAL

import csv

import numpy as np
import pytest

from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.algorithms.line_search.packer import Packer, Unpackable
from flexgrid_gui.model.instance import Model
from tests.algorithms.line_search.helpers import (
    changed,
    crowded,
    instance_of,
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


def started(W, rows):
    problem = problem_of(instance_of(W, [(s, t, size, size, 0) for s, t, size in rows]))
    packer = Packer(problem, problem.a, np.random.default_rng(0))
    packer._restart(None)
    return packer, packer._skyline


# Nearly every instance has some other packing, so the last unit of each rule is tested directly.
@pytest.mark.parametrize(("W", "choices"), [(3, 2), (4, 3)])
def test_a_floor_may_stay_empty_while_one_color_is_to_spare(W, choices):
    packer, skyline = started(W, [(1, 2, 1), (1, 2, 2)])
    tried = [skyline.take_back(undo) for _, undo in packer._lay(0, (0, 1))]
    assert len(tried) == choices


@pytest.mark.parametrize(("size", "choices"), [(1, 0), (2, 1)])
def test_a_hollow_may_stay_empty_if_its_block_is_one_color_too_tall(size, choices):
    packer, skyline = started(9, [(1, 2, size), (1, 3, 1), (2, 3, 1)])
    skyline.place(2, 0)
    skyline.lift((0, 1), 1, 0, 1)
    assert len(packer._fill((0, 1), 1)[0]) == choices

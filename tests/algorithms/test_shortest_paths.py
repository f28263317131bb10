"""Successive shortest paths against exhaustive search, and what its steps show."""

from itertools import pairwise

from flexgrid_gui.algorithms.job import Job, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.algorithms.steps.narration import watch
from flexgrid_gui.algorithms.textbook.shortest_paths import SHORTEST_PATHS, TEACHING_SIZE
from flexgrid_gui.model.coloring import width
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.proofs import price_bound
from tests.exhaustive import exhaustive_optimum, small_instance
from tests.known import known_cases

MODEL = Model.NON_CONTIGUOUS


def test_it_finds_the_optimum_and_prices_that_prove_it():
    cases = [(x, exhaustive_optimum(x, MODEL)) for x in map(small_instance, range(80))]
    cases += [(x, best[MODEL]) for name in ("traps", "small") for _, x, best in known_cases(name)]
    for instance, optimum in cases:
        result, steps = watch(SHORTEST_PATHS, Job(instance, MODEL))
        expected = Status.INFEASIBLE if optimum is None else Status.OPTIMAL
        assert (result.status, result.profit) == (expected, optimum), instance
        if optimum is not None:
            assert price_bound(instance, steps[-1].picture.prices) == optimum


def test_each_path_crosses_the_residual_network_and_changes_the_widths_that_it_rides():
    for seed in range(40):
        instance = small_instance(seed, minimums=False)
        _, steps = watch(SHORTEST_PATHS, Job(instance, MODEL))
        for found, sent in zip(steps[1:-1:2], steps[2:-1:2], strict=True):
            path = found.picture.path
            assert (path[0].tail, path[-1].head) == (1, instance.node_count)
            assert all(one.head == other.tail for one, other in pairwise(path))
            assert set(path) <= set(found.picture.arcs)
            pairs = enumerate(zip(found.coloring, sent.coloring, strict=True))
            grew = {i: width(y) > width(x) for i, (x, y) in pairs if width(x) != width(y)}
            assert grew == {a.lightpath: a.tail < a.head for a in path if a.lightpath is not None}


def test_a_lightpath_gives_a_color_back():
    spans = {"A": (1, 3, 3), "B": (1, 2, 2), "C": (2, 4, 3), "D": (3, 4, 2), "F": (2, 3, 2)}
    paths = [Lightpath(name, s, t, 0, 1, w) for name, (s, t, w) in spans.items()]
    _, steps = watch(SHORTEST_PATHS, Job(Instance(2, paths), MODEL))
    assert [step.line for step in steps] == ["start", "find", "send", "find", "undo", "prices"]
    assert steps[3].sentence == "The cheapest path rides A, F backwards and C, at a cost of −4."
    assert steps[4].sentence.startswith("A and C each gain 1 color, and F gives 1 color back.")


def test_it_declines_past_teaching_sizes():
    paths = [Lightpath(f"P{number}", 1, 2) for number in range(TEACHING_SIZE + 1)]
    assert run(SHORTEST_PATHS, Job(Instance(4, paths[1:]), MODEL)).status is Status.OPTIMAL
    assert "here are 31 and 2" in run(SHORTEST_PATHS, Job(Instance(4, paths), MODEL)).obstacle

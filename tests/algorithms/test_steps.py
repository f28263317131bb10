"""Steps come from the real run; and every algorithm stops when asked, whatever W is."""

import pickle
import random
import threading
from itertools import count, pairwise

import pytest

from flexgrid_gui.algorithms.catalog import CATALOG, find_algorithm
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import cut_ring
from flexgrid_gui.algorithms.paper.lemma_6_proper_to_circular import proper_to_circular
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.algorithms.steps import narration
from flexgrid_gui.model.coloring import width
from flexgrid_gui.model.facts import worst_overload
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.limits import MAX_COLORS
from tests.exhaustive import small_instance
from tests.known import known_cases

WITH_STEPS = [a.name for a in CATALOG if a.name not in ("best", "cp-sat")]


def watch(name, instance, start=None):
    algorithm = find_algorithm(name)
    job = Job(instance, algorithm.models[-1], Settings(channel_width=1), start)
    return narration.watch(algorithm, job)


def staircase(size, W):
    """Proper and unbounded, with load 2, so that every algorithm applies."""
    rng = random.Random(size)
    return Instance(W, [Lightpath(f"P{s}", s, s + 2, w=rng.randint(1, 9)) for s in range(1, size)])


@pytest.mark.parametrize("name", WITH_STEPS)
def test_the_last_step_is_the_result(name):
    algorithm = find_algorithm(name)
    assert algorithm.has_steps
    instances = [instance for _, instance, _ in known_cases("traps")]
    instances += [staircase(6, 3), *(small_instance(seed, proper=seed % 2) for seed in range(15))]
    pictures = 0
    for instance in instances:
        if worst_overload(instance) or algorithm.why_not(Job(instance, algorithm.models[-1])):
            continue
        result, steps = watch(name, instance)
        assert result.status is not Status.ERROR, result.reason
        assert (steps[-1].coloring, steps[-1].wasted) == (result.coloring, result.wasted)
        assert all(step.sentence.endswith(".") for step in steps)
        assert {step.line for step in steps} <= {line.tag for line in steps[0].code}
        assert pickle.loads(pickle.dumps(steps)) == steps
        pictures += sum(step.picture is not None for step in steps)
    assert pictures


@pytest.mark.parametrize(
    "name", [name for name in WITH_STEPS if not name.startswith(("circular-to", "succ"))]
)
def test_a_long_run_is_summarized_and_watching_changes_nothing(name):
    instance = staircase(250, 3)
    result, steps = watch(name, instance)
    assert len(steps) <= 200
    assert steps[-1].coloring == result.coloring
    unwatched = Job(instance, result.model, Settings(channel_width=1))
    assert run(find_algorithm(name), unwatched).profit == result.profit


@pytest.mark.parametrize("name", ["flow", "paper-flow"])
def test_the_unit_paths_add_up_to_the_flow(name):
    for seed in range(30):
        instance = small_instance(seed, minimums=False)
        _, steps = watch(name, instance)
        network = steps[-1].picture
        carried = [0] * len(network.arcs)
        for step in steps[2:-1]:
            route = [network.arcs[number] for number in step.picture.unit_path]
            assert all(one.head == other.tail for one, other in pairwise(route))
            assert tuple(arc.lightpath for arc in route if arc.lightpath is not None) == step.focus
            for number in step.picture.unit_path:
                carried[number] += 1
        assert tuple(carried) == network.flows


def test_the_dynamic_program_shows_its_states_and_the_way_back():
    instance = Instance(2, [Lightpath("A", 1, 3, 1, 1), Lightpath("B", 2, 4, 0, 2, 5)])
    _, steps = watch("dynamic-program", instance)
    tables = [step.picture for step in steps]
    assert [(table.edge, table.state_count) for table in tables[:2]] == [(1, 2), (2, 4)]
    assert [state.value for state in tables[1].best] == [6, 6, 1, 1]
    assert [(table.edge, table.chosen.value) for table in tables[2:4]] == [(2, 6), (1, 1)]


def test_the_ring_shows_its_widths_and_the_average_over_every_cut():
    examples = 0
    for seed in range(30):
        instance = small_instance(seed, proper=True, negative=False, minimums=False)
        _, steps = watch("proper-four-thirds", instance)
        ring = steps[-1].picture
        assert steps[0].picture.widths == tuple(map(width, ring.circular))
        cuts = [cut_ring(instance, ring.circular, cut) for cut in range(instance.W)]
        assert ring.mean == pytest.approx(sum(cut.profit for cut in cuts) / instance.W)
        assert ring.mean >= ring.promised
        for step in steps:
            if (index := step.picture.example) is not None:
                assert f"loses {sum(width(cut.lost[index]) for cut in cuts)} color" in step.sentence
                examples += 1
    assert examples


def test_a_heuristic_shows_the_free_runs():
    instance = Instance(6, [Lightpath("A", 1, 3, 2, 2), Lightpath("B", 2, 4, 1, 1)])
    _, steps = watch("last-fit", instance)
    assert (steps[1].picture.free, steps[1].picture.chosen) == (((0, 3),), ((3, 3),))
    assert steps[1].sentence == "B needs 1 color and finds colors 0–3 free; it takes color 3."


@pytest.mark.parametrize("name", [name for name in WITH_STEPS if name != "dynamic-program"])
def test_nothing_grows_with_w(name):
    instance = staircase(6, MAX_COLORS)
    result, steps = watch(name, instance, proper_to_circular(instance, [10**9 + 1] * 5))
    assert result.valid and len(steps) < 30
    assert max(map(width, result.coloring)) > 10**8


@pytest.mark.parametrize(
    ("name", "size", "W"), [("paper-flow", 1_000, 4), ("dynamic-program", 50, 16)]
)
def test_stop_ends_a_long_run_as_unknown(name, size, W):
    algorithm, polls, threads = find_algorithm(name), count(), threading.active_count()
    job = Job(staircase(size, W), algorithm.models[-1], stop_requested=lambda: next(polls) > 1)
    assert run(algorithm, job).status is Status.UNKNOWN
    assert threading.active_count() <= threads


def test_a_stopped_heuristic_keeps_what_it_has():
    polls = count()
    job = Job(staircase(20, 4), Model.CONTIGUOUS, stop_requested=lambda: next(polls) > 0)
    result = run(find_algorithm("first-fit"), job)
    assert result.valid
    assert [bool(runs) for runs in result.coloring].count(True) == 1

"""The annealing on a line: its widths are the best for its order, and its orders get better."""

from itertools import islice

import numpy as np
import pytest

from flexgrid_gui.algorithms.compiling import compile_now
from flexgrid_gui.algorithms.job import Job, Settings
from flexgrid_gui.algorithms.line_search import annealing_moves as moves
from flexgrid_gui.algorithms.line_search import tactics
from flexgrid_gui.algorithms.line_search.annealing import LineAnnealer, annealed_layouts
from flexgrid_gui.algorithms.line_search.greedy import greedy_sketch
from flexgrid_gui.algorithms.line_search.minimums import fit
from flexgrid_gui.algorithms.line_search.schedule import open_part
from flexgrid_gui.algorithms.line_search.sizing import resize
from flexgrid_gui.algorithms.line_search.state import SearchState
from flexgrid_gui.model.instance import Model
from tests.algorithms.line_search.helpers import RUNS, changed, never, problem_of, profit_if_valid
from tests.benchmarks.lines import line
from tests.exhaustive import exhaustive_optimum


@pytest.fixture(scope="module", autouse=True)
def compiled():
    compile_now()


def annealed(instance, heats, seed=0, count=200):
    """The layout after so many moves at each heat, which no clock has a say in."""
    problem = problem_of(instance)
    prices, rng = np.zeros(problem.edge_count), np.random.default_rng(seed)
    annealer = LineAnnealer(problem, fit(problem, never), prices, rng)
    for heat in heats:
        annealer._moves = count
        if layout := annealer.advance(heat):
            yield layout


@pytest.mark.parametrize("scale", [1, 30_000_000])
def test_each_layout_is_valid_and_has_the_best_widths_for_its_order(scale):
    seen = 0
    for seed in range(12):
        instance = line(40, 14, 2 + seed, 40, (3, 16), 0.7, seed)
        instance = changed(instance, W=40 * scale, a=lambda p: p.a * scale, b=lambda p: p.b * scale)
        problem = problem_of(instance)
        for layout in annealed(instance, [40.0 * scale, 10.0 * scale, 1.0] * 3, seed):
            best = profit_if_valid(instance, resize(problem, layout))
            assert profit_if_valid(instance, layout) == best
            seen += 1
    assert seen > 100


def test_it_finds_the_optimum_of_exhaustive_search():
    for seed in range(25):
        instance = line(6, 6, 4, 5, (1, 4), 0.6, seed)
        layouts = annealed(instance, np.geomspace(100, 1, 30), seed)
        best = max(profit_if_valid(instance, layout) for layout in layouts)
        assert best == exhaustive_optimum(instance, Model.CONTIGUOUS)


def test_a_move_that_fills_the_journal_is_undone():
    instance = line(60, 8, 3, 100, (3, 16), 0.7, 0)
    problem = problem_of(instance)
    annealer = LineAnnealer(problem, fit(problem, never), np.zeros(8), np.random.default_rng(0))
    stacks = annealer._stacks._replace(journal=np.zeros((400, 2), dtype=np.int64))
    filled = 0
    for _ in range(3_000):
        before = stacks.table.copy()
        moves.anneal(stacks, 50.0, 1e9, 1)
        if stacks.tally["changes"].item() == len(stacks.journal):
            assert (stacks.table == before).all()
            filled += 1
    assert filled


@pytest.mark.parametrize("model", RUNS)
def test_the_tactic_betters_the_opening_on_wide_blocks(model):
    instance = line(100, 40, 12, 64, (8, 32), 0.6, 1)
    state = SearchState(Job(instance, model, Settings(time_limit=600)), bundled=False)
    (part,) = state.parts
    part.aim(never)
    open_part(part, True, never)
    assert part.value < 0.97 * part.bound
    for _ in tactics.anneal(tactics.Task(state, part, np.random.default_rng(0), state.tick)):
        if part.value >= 0.98 * part.bound or state.out_of_time():
            break
    assert profit_if_valid(instance, part.layout, model is Model.CIRCULAR)
    assert part.value >= 0.98 * part.bound


def test_it_finds_room_for_wide_minimums_that_a_sweep_leaves_short():
    instance = line(2_000, 1_000, 16, 64, (8, 32), 0.9, 1)
    problem = problem_of(instance)
    assert (greedy_sketch(problem, problem.a, problem.a, never).width < problem.a).sum() > 10
    tries = islice(annealed_layouts(problem, np.random.default_rng(0), never), 200)
    assert profit_if_valid(instance, next(filter(None, tries)))

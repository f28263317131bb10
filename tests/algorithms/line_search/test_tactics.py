"""Each tactic alone, on the odd little instances that the opening would settle before it."""

from itertools import islice

import numpy as np
import pytest

from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.line_search import tactics
from flexgrid_gui.algorithms.line_search.state import SearchState
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.facts import worst_overload
from tests.algorithms.line_search.helpers import RUNS, never
from tests.exhaustive import exhaustive_optimum, small_instance

TACTICS = [
    tactics.pack_minimums,
    tactics.pack_targets,
    tactics.pack_with_headroom,
    tactics.run_beams,
    tactics.decide,
    tactics.prove,
]


@pytest.mark.parametrize("tactic", TACTICS)
def test_whatever_a_tactic_claims_is_true(tactic):
    answered = 0
    for seed in range(80):
        instance, model = small_instance(seed), RUNS[seed % 2]
        if worst_overload(instance):
            continue
        board = SearchState(Job(instance, model, Settings(time_limit=120)))
        for part in board.parts:
            part.aim(never)
            task = tactics.Task(board, part, np.random.default_rng(seed), never)
            for _ in islice(tactic(task), 3) if part.is_open else ():
                if not part.is_open:
                    break
        answer, optimum = board.final_answer(), exhaustive_optimum(instance, model)
        assert board.conflict is None or optimum is None
        if answer.coloring is not None:
            report = check_coloring(instance, answer.coloring, model)
            assert report.valid
            assert optimum <= (report.profit if answer.status is Status.OPTIMAL else answer.bound)
            answered += 1
    assert answered >= 50

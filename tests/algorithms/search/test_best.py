import pytest

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.cp_sat import CP_SAT
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.instance import Model
from tests.known import known_cases


@pytest.mark.parametrize("data", ["traps", "small"])
@pytest.mark.parametrize("algorithm", [BEST, CP_SAT], ids=lambda algorithm: algorithm.name)
def test_known_optima(algorithm, data):
    for title, instance, optimum in known_cases(data):
        for model in algorithm.models:
            result = run(algorithm, Job(instance, model, Settings(time_limit=60)))
            status = Status.INFEASIBLE if optimum[model] is None else Status.OPTIMAL
            assert (result.status, result.profit) == (status, optimum[model]), (title, model)

"""A route that is not pinned is part of the answer, so a wrong one cannot stop a solver."""

import pytest

from flexgrid_gui import Instance, Lightpath, check, load, minimize, save, solve

NETWORKS = [{}, {"guard": 1}, {"directed": True}, {"links": [(1, 2), (2, 3), (3, 4), (4, 1)]}]


def with_wrong_route(network, **more):
    paths = [Lightpath("A", 1, 3, 1, 3, route=(1, 4, 2, 3), **more), Lightpath("B", 2, 4, 1, 3)]
    return Instance(7, paths, 4, **network)


@pytest.mark.parametrize("network", NETWORKS)
@pytest.mark.parametrize("from_a_file", [False, True])
def test_solvers_replace_a_wrong_route(network, from_a_file, tmp_path):
    problem = with_wrong_route(network)
    if from_a_file:
        save(problem, tmp_path / "wrong.json")
        problem = load(tmp_path / "wrong.json")
    assert check(problem, {"A": "0", "B": "5"}).problems[0].kind == "bad-route"
    for result in (solve(problem), solve(problem, algorithm="first-fit"), minimize(problem)):
        assert result.status in ("optimal", "feasible")
        assert check(problem, result).valid
        save(problem, tmp_path / "solved.json", result)
        assert check(load(tmp_path / "solved.json")).valid


@pytest.mark.parametrize("network", NETWORKS)
def test_a_wrong_route_that_is_pinned_is_infeasible(network):
    result = solve(with_wrong_route(network, pinned="route"))
    assert result.status == "infeasible" and "1–4–2–3" in result.reason

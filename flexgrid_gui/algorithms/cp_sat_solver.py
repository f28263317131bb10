"""Running CP-SAT so that Stop ends it, and believing only the proofs that can be trusted."""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

from flexgrid_gui.algorithms.interrupting import Expired

# Past these sizes CP-SAT's word alone is no proof: with presolve and its full linear relaxation,
# version 9.15 has called feasible models infeasible from W = 1.25e8 up.
_TRUSTED_COLORS, _TRUSTED_OBJECTIVE = 2**20, 2**40
_SECOND_OPINION = {"cp_model_presolve": False, "num_workers": 1}

_POLL_SECONDS = 0.003
# On a very large model CP-SAT can be slow to stop. It is then left to wind down by itself.
_PATIENCE_SECONDS = 0.2

# Is called for each solution, from another thread, with a function that gives a variable's value.
Found = Callable[[Callable[[Any], int]], None]


def has_trusted_size(W: int, largest_objective: int) -> bool:
    return W <= _TRUSTED_COLORS and largest_objective <= _TRUSTED_OBJECTIVE


def run_cp_sat(
    model: Any, options: dict[str, object], is_trusted: bool, found: Found, expired: Expired
) -> tuple[bool, int | None]:
    """Whether the search was exhaustive, and if not, perhaps a bound on the objective.

    A model that is not trusted gives no bound, and is searched again before it counts as exhausted.
    """
    from ortools.sat.python import cp_model

    status, ceiling = _search(model, options, found, expired)
    is_proof = status == cp_model.INFEASIBLE or (
        status == cp_model.OPTIMAL and model.has_objective()
    )
    if is_proof and not is_trusted:
        second, _ = _search(model, options | _SECOND_OPINION, found, expired)
        status = cp_model.UNKNOWN if second == cp_model.INFEASIBLE != status else second
    if status == cp_model.FEASIBLE and is_trusted:
        return False, math.floor(ceiling * (1 + 1e-12) + 1e-6)
    return status in (cp_model.OPTIMAL, cp_model.INFEASIBLE), None


def _search(
    model: Any, options: dict[str, object], found: Found, expired: Expired
) -> tuple[Any, float]:
    from ortools.sat.python import cp_model

    abandoned = False

    class Listener(cp_model.CpSolverSolutionCallback):  # type: ignore[misc]
        def on_solution_callback(self) -> None:
            if not abandoned:
                found(self.value)

    solver = cp_model.CpSolver()
    # The gap is worked out in floating point, where large weights would close it too soon.
    for name, value in (options | {"catch_sigint_signal": False, "absolute_gap_limit": 0}).items():
        setattr(solver.parameters, name, value)
    pool = ThreadPoolExecutor(1)
    running = pool.submit(solver.solve, model, Listener())
    try:
        while not wait([running], _POLL_SECONDS).done and not expired():
            pass
    finally:
        # A request to stop is lost if the search has not begun, so it is repeated.
        for _ in range(round(_PATIENCE_SECONDS / _POLL_SECONDS)):
            solver.stop_search()
            if wait([running], _POLL_SECONDS).done:
                break
        abandoned = not running.done()
        pool.shutdown(wait=not abandoned)
    # Version 9.15 now and then trips over a hash map of its own. That run then says nothing.
    if abandoned or str(running.exception()).startswith("absl::"):
        return cp_model.UNKNOWN, math.inf
    if running.result() == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    return running.result(), solver.best_objective_bound

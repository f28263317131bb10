"""Loading OR-Tools ahead of time, so that no search has to wait for it."""

from importlib import import_module


def warm_up() -> None:
    """Safe to call from a background thread while a search runs."""
    # Every first answer needs the flow. Only some proofs need CP-SAT, which is slow to load.
    for module in (
        "numpy.random",
        "ortools.graph.python.min_cost_flow",
        "ortools.sat.python.cp_model",
    ):
        import_module(module)

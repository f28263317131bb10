"""Every algorithm, in the order in which menus and the command line list them."""

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.cp_sat import CP_SAT
from flexgrid_gui.algorithms.flow import FLOW
from flexgrid_gui.algorithms.job import Algorithm
from flexgrid_gui.model.errors import InputError, quoted

CATALOG: tuple[Algorithm, ...] = (
    BEST,
    FLOW,
    CP_SAT,
)


def find_algorithm(name: str) -> Algorithm:
    for algorithm in CATALOG:
        if algorithm.name == name:
            return algorithm
    known = ", ".join(algorithm.name for algorithm in CATALOG)
    raise InputError(f"There is no algorithm {quoted(name)}. Choose one of: {known}")

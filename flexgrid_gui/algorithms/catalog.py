"""Every algorithm, in the order in which menus and the command line list them."""

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.compact_flow import FLOW
from flexgrid_gui.algorithms.job import Algorithm
from flexgrid_gui.algorithms.paper.corollary_2_four_thirds import PROPER_FOUR_THIRDS
from flexgrid_gui.algorithms.paper.lemma_1_min_cost_flow import PAPER_FLOW
from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import (
    CIRCULAR_TO_CONTIGUOUS_RANDOM,
)
from flexgrid_gui.algorithms.paper.lemma_4_best_cut import CIRCULAR_TO_CONTIGUOUS
from flexgrid_gui.algorithms.paper.lemma_5_cont_color_dyn_prog import DYNAMIC_PROGRAM
from flexgrid_gui.algorithms.paper.lemma_6_proper_to_circular import PROPER_TO_CIRCULAR
from flexgrid_gui.algorithms.paper.proposition_1_independent_set import INDEPENDENT_SET
from flexgrid_gui.algorithms.textbook.cp_sat import CP_SAT
from flexgrid_gui.algorithms.textbook.fits import FITS
from flexgrid_gui.algorithms.textbook.fixed_grid import FIXED_GRID
from flexgrid_gui.algorithms.textbook.shortest_paths import SHORTEST_PATHS
from flexgrid_gui.model.errors import InputError, quoted

CATALOG: tuple[Algorithm, ...] = (
    BEST,
    INDEPENDENT_SET,
    PAPER_FLOW,
    FLOW,
    DYNAMIC_PROGRAM,
    PROPER_TO_CIRCULAR,
    CIRCULAR_TO_CONTIGUOUS_RANDOM,
    CIRCULAR_TO_CONTIGUOUS,
    PROPER_FOUR_THIRDS,
    SHORTEST_PATHS,
    *FITS,
    FIXED_GRID,
    CP_SAT,
)


def find_algorithm(name: str) -> Algorithm:
    for algorithm in CATALOG:
        if algorithm.name == name:
            return algorithm
    known = ", ".join(algorithm.name for algorithm in CATALOG)
    raise InputError(f"There is no algorithm {quoted(name)}. Choose one of: {known}")

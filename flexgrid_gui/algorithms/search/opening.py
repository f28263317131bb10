"""The first milliseconds: a good layout at once, and for most small parts a proof."""

from collections.abc import Iterator

import numpy as np

from flexgrid_gui.algorithms.clock import Expired
from flexgrid_gui.algorithms.search.greedy import greedy_sketch
from flexgrid_gui.algorithms.search.keeping import with_newcomers
from flexgrid_gui.algorithms.search.part import Part
from flexgrid_gui.algorithms.search.problem import Layout
from flexgrid_gui.algorithms.search.stacking import resize, squeeze

# A repair of the previous answer that reaches this share of the bound is not second-guessed.
_GOOD_REPAIR = 0.9


def open_part(part: Part, thorough: bool, expired: Expired) -> None:
    """Try a few sketches. `thorough` affords the best widths for each, not just good ones."""
    problem = part.problem
    for sketch, near in _sketches(part, expired):
        if thorough:
            part.offer(resize(problem, sketch, near))
        else:
            part.offer(squeeze(problem, sketch, expired))


def _sketches(part: Part, expired: Expired) -> Iterator[tuple[Layout, Layout | None]]:
    problem = part.problem
    if part.old and part.is_open and (sketch := with_newcomers(problem, part.old, part.targets)):
        yield sketch, sketch
    if part.value < _GOOD_REPAIR * part.bound or (part.is_open and not part.old):
        density = np.maximum(problem.w, 1) / (problem.t - problem.s)
        yield greedy_sketch(problem, part.targets, part.targets * density**0.3, expired), None
    if not part.layout:
        yield greedy_sketch(problem, problem.a, problem.a, expired), None

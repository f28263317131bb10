"""What the rows under the grid say that the lightpaths ask of each fiber."""

from pathlib import Path

import pytest

from flexgrid_gui import Instance, Lightpath, check, load
from flexgrid_gui.drawing.demands import Demands

SAMPLES = sorted((Path(__file__).parents[2] / "sample_instances").rglob("*.json"))


def test_an_optional_lightpath_adds_to_the_minimums_only_if_its_colors_are_pinned():
    paths = [
        Lightpath("A", 1, 3, 2, 3),
        Lightpath("B", 1, 2, 4, 5, optional=True),
        Lightpath("C", 2, 3, 1, 1, optional=True, pinned="colors", colors=[[5, 5]]),
        Lightpath("D", 1, 3, gbps=50, optional=True),
        Lightpath("E", 2, 3, gbps=25),
    ]
    demands = Demands(Instance(6, paths, modulations=[{"gbps": 25}]), None)
    assert (demands.minimums.tolist(), demands.maximums.tolist()) == ([2, 4], [10, 7])


@pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)
def test_the_minimums_of_a_valid_sample_fit(path):
    document = load(path)
    is_valid = document.coloring is not None and check(document).valid
    most = Demands(document.instance, document.routing).minimums.max()
    assert not (is_valid and most > document.instance.W)

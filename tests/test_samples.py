"""The documents of the Samples menu."""

import pytest

from flexgrid_gui import solve
from flexgrid_gui.algorithms.analysis.prices import edge_prices
from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.files.document import read_document
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.coloring import total_profit, wraps

FOLDER = bundled_folder("sample_instances")


def sample(name):
    return read_document(FOLDER / f"{name}.json").document


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.json")), ids=lambda path: path.stem)
def test_a_sample_opens_solved(path):
    loaded = read_document(path)
    document = loaded.document
    assert document.title and document.notes and not loaded.warnings
    report = check_document(document)
    assert report.valid
    # Off the plain line, no assignment need come near the bound of the prices.
    best = solve(document) if document.instance.features else edge_prices(document.instance)
    assert 100 * report.profit >= 99 * best.bound


def test_the_samples_show_what_their_notes_say():
    backbone, ring = sample("backbone"), sample("circular")
    assert total_profit(backbone.instance, backbone.coloring) == 104
    assert backbone.coloring.count(()) == 3
    assert wraps(ring.colors["F"], ring.instance.W)
    assert max(map(len, sample("non-contiguous").coloring)) > 2
    guarded, mesh = sample("guard-and-pin"), sample("mesh-with-rates")
    assert (guarded.colors["G"], guarded.instance.lightpaths[0].pinned) == ((), "colors")
    assert guarded.instance.reserved_colors == ((),) * 3 + (((12, 13),),) * 2
    assert () in mesh.coloring

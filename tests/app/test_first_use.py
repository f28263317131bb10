"""The whole job, by mouse and keyboard."""

from decimal import Decimal

import pytest

from flexgrid_gui import load
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.app import launch
from flexgrid_gui.cli import main
from flexgrid_gui.files.formats import open_file
from flexgrid_gui.model.instance import Model
from tests.app.conftest import UNSOLVED
from tests.app.driver import User, wait_until


def test_draw_edit_solve_read_save_and_reopen(start, tmp_path):
    user = start()
    user.fill(user.window.toolbar.nodes, 5)
    user.fill(user.window.toolbar.W, 6)
    for s, t in ((1, 3), (4, 2), (3, 5)):
        user.drag(user.node(s), user.node(t))
    assert user.spans() == {"A": (1, 3), "B": (2, 4), "C": (3, 5)}
    for name, values in (("A", "1\t4\t2.5\n"), ("B", "1\t3\t1\n"), ("C", "0\t4\t0.1\n")):
        user.click(user.cell(name, "a"))
        user.type(values)

    user.push("▶ Solve")
    user.settle()
    assert user.verdict.startswith("✓ Optimal · profit 12.4")
    assert {"4 × 2.5 = 10", "2 × 1 = 2", "4 × 0.1 = 0.4", "6 / 6", "4 / 6"} <= set(user.labels())
    blocks = {(s, t): (first, last, fill) for s, t, first, last, fill in user.drawn_blocks()}
    assert len({fill for _, _, fill in blocks.values()}) == 3
    for name, (s, t) in user.spans().items():
        first, last, fill = blocks[s, t]
        assert user.colors(name) == [(first, last)]
        assert user.pixel(user.grid(s, first, within=0.2)) == fill

    user.save_as(tmp_path / "mine")
    saved = user.session.document
    assert load(tmp_path / "mine.json") == saved
    user.keys("Ctrl+N")
    assert not user.spans()
    user.open(tmp_path / "mine.json")
    assert user.session.document == saved
    assert user.path("C").w == Decimal("0.1")
    assert user.window.windowTitle().replace("[*]", "") == "mine.json – Flexgrid"


def test_the_first_start_shows_a_solved_sample_and_a_hint(desktop):
    user = User(desktop.start(None))
    user.window.resize(1280, 720)
    user.settle()
    assert user.verdict.startswith("✓ Optimal · profit 104")
    assert any("Drag from one node to another" in text for text in user.overlay_labels())
    assert not user.window.isWindowModified()


@pytest.mark.parametrize("name", ["polska", "topozoo/Abilene"])
def test_the_command_opens_a_backbone_by_its_name(desktop, start, monkeypatch, name):
    def open_window(path):
        user.through_dialogs(lambda: desktop.start(path), *["OK"] * (name == "polska"))
        return 0

    user = start()
    monkeypatch.setattr(launch, "open_window", open_window)
    assert main([name]) == 0
    session = desktop.windows[-1].space.session
    wait_until(lambda: session.instance.links is not None)
    assert (session.name, session.path) == (name.split("/")[-1], None)
    assert session.instance == open_file(name).document.instance


@pytest.mark.parametrize("model", Model)
def test_every_algorithm_runs_or_says_why_not(start, model):
    user = start(UNSOLVED, automatic=True, model=model)
    box = user.window.toolbar.algorithm
    for place, algorithm in enumerate(CATALOG):
        user.choose(box, algorithm.title)
        user.settle()
        assert user.session.state.result.algorithm == algorithm.name
        if box.obstacles[place]:
            assert box.obstacles[place] in user.verdict
        else:
            assert "profit" in user.verdict


def test_an_overloaded_edge_is_explained_and_a_way_out_is_offered(start):
    user = start(UNSOLVED, automatic=True)
    user.fill(user.window.toolbar.W, 2)
    user.settle()
    assert user.verdict == "✕ Infeasible: Edge 2–3 needs at least 3 colors (B 2, A 1) but W is 2"
    assert set(user.session.board.culprits) == {0, 1}
    user.push("Use W = 3")
    user.settle()
    assert user.verdict.startswith("✓ Optimal")


def test_every_sample_opens_valid(start):
    user = start()
    for title in ("Seattle", "Three"):
        user.menu("File", "Samples", title)
        assert user.session.name.startswith(title)
        assert user.session.state.report.valid

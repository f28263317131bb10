"""The folder that FLEXGRID_BUNDLE names, with no Python on the path. `.ci/bundled` builds one."""

import json
import os
import subprocess
from pathlib import Path

import psutil
import pytest

from flexgrid_gui import load
from tests.x_server import XServer, eventually, needs_x_server

BUNDLE = Path(os.environ.get("FLEXGRID_BUNDLE", "")).resolve()
pytestmark = pytest.mark.skipif("FLEXGRID_BUNDLE" not in os.environ, reason="needs a bundle")

QUESTION = {"W": 6, "lightpaths": [{"s": 1, "t": 3, "b": 4, "w": 2}, {"s": 2, "t": 4, "b": 4}]}
OWN_ALGORITHM = """
import multiprocessing, os, sqlite3, networkx, numpy.random, pyqtgraph
from ortools.sat.python import cp_model
from flexgrid_gui import solve

def mine(instance):
    assert not [name for name in os.environ if name != "PATH" and "_internal" in os.environ[name]]
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        assert pool.map(abs, [-1]) == [1]
    return solve(instance, algorithm="cp-sat").colors
"""


@pytest.fixture
def bare(tmp_path, monkeypatch):
    """The environment of a user who has nothing installed."""
    monkeypatch.chdir(tmp_path)
    Path("question.flexgrid").write_text(json.dumps(QUESTION))
    kept = {name: os.environ[name] for name in ("SYSTEMROOT", "TEMP") if name in os.environ}
    home = dict.fromkeys(("HOME", "USERPROFILE", "FLEXGRID_HOME", "PATH"), str(tmp_path))
    return kept | home | {"LANG": "C.UTF-8"}


@pytest.fixture
def flexgrid(bare):
    def run(words):
        command = [BUNDLE / "flexgrid", *words.split()]
        done = subprocess.run(command, env=bare, input=b"", capture_output=True, timeout=300)
        assert done.returncode == 0, (done.stdout, done.stderr)
        return done.stdout.decode(errors="replace")

    return run


def test_tables_are_solved_and_drawn(flexgrid):
    assert "optimal" in flexgrid("solve question.flexgrid -o answer.xlsx")
    assert "profit 10" in flexgrid("check answer.xlsx")
    for name, beginning in (("figure.png", b"\x89PNG"), ("figure.pdf", b"%PDF")):
        flexgrid(f"render answer.xlsx -o {name}")
        assert Path(name).read_bytes().startswith(beginning)


def test_a_backbone_is_solved(flexgrid):
    flexgrid("generate --network polska -o mesh.json")
    assert "W = " in flexgrid("minimize mesh.json --time-limit 3 -o solved.json")
    assert "Warsaw" in Path("solved.json").read_text(encoding="utf-8")


def test_the_annealing_is_compiled_once_from_wherever_it_starts(flexgrid, tmp_path, bare):
    bare["NUMBA_DEBUG_CACHE"] = "1"
    compiling = "--child flexgrid_gui.algorithms.compiling:compile_now"
    assert "data saved" in flexgrid(compiling)
    os.chdir(tmp_path.parent)
    assert "data loaded" in flexgrid(compiling)
    assert list(BUNDLE.rglob("*.nbc")) == []


def test_a_users_algorithm_has_the_libraries_and_a_clean_environment(flexgrid):
    Path("mine.py").write_text(OWN_ALGORITHM)
    answer = flexgrid("solve question.flexgrid --algorithm mine.py:mine --time-limit 200 --json")
    assert json.loads(answer)["profit"] == 10


@needs_x_server
def test_the_window_solves_and_exports_with_nothing_from_outside(bare):
    # The X server has a program of its own to find.
    with XServer(bare | {"PATH": os.environ["PATH"]}) as x:
        x.start()
        x.environment["PATH"] = bare["PATH"]
        program = x.launch(BUNDLE / "flexgrid", "question.flexgrid")
        x.wait_for("question.flexgrid")
        x.xdotool("key", "F5")

        def saved_with_colors():
            x.xdotool("key", "ctrl+s")
            return load("question.flexgrid").colors

        assert len(eventually(saved_with_colors)) == 2
        x.xdotool("key", "ctrl+e")
        x.wait_for("Export Figure")
        choices = x.xdotool("getactivewindow")
        x.xdotool("key", "Return")
        eventually(lambda: x.xdotool("getactivewindow") != choices and "Export F" in x.title())
        x.xdotool("key", "ctrl+a", "type", "figure.pdf")
        x.xdotool("key", "Return")
        eventually(Path("figure.pdf").exists)
        assert Path("figure.pdf").read_bytes().startswith(b"%PDF")
        x.wait_for("question.flexgrid")

        window = psutil.Process(program.pid)
        mapped = {m.path for p in (window, *window.children()) for m in p.memory_maps()}
        of_python = [path for path in mapped if "python" in path]
        assert [path for path in mapped if "libortools" in path]
        assert [path for path in of_python if not Path(path).is_relative_to(BUNDLE)] == []

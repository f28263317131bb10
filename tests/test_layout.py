"""What holds for the package as a whole."""

import re
import subprocess
import sys
from collections import Counter
from pathlib import Path

import flexgrid_gui


def test_no_two_classes_share_a_name():
    files = Path(flexgrid_gui.__file__).parent.rglob("*.py")
    texts = (file.read_text(encoding="utf-8") for file in files)
    names = Counter(name for text in texts for name in re.findall(r"(?m)^class (\w+)", text))
    assert len(names) > 100
    assert [name for name, count in names.items() if count > 1] == []


def test_the_window_starts_without_what_it_may_never_need():
    program = "import sys, flexgrid_gui.app.window; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", program], text=True).split()
    late = ("numba", "networkx", "topohub", "ortools", "line_search.best", "tables.reader")
    late += ("drawing.formats", "algorithms.traffic")
    assert [name for name in loaded if name.endswith(late)] == []

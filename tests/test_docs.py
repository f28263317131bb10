"""The examples in the README and the docs run, each page in a folder of its own.

- A `python` block runs; one with `>>>` must also print what it shows.
- A `json` block with a "W" opens as a document.
- A block right after `<!-- file: NAME -->` is saved under that name for the examples below it.
- In a `console` block, each `$ flexgrid …` prints the lines under it, where … stands for anything.
"""

import doctest
import importlib
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from flexgrid_gui.algorithms import paper
from flexgrid_gui.cli import main
from flexgrid_gui.files.document import parse_document

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"(?:<!-- file: (\S+) -->\n)?^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (?:flexgrid|scripts/run) (.+)\n((?:[^$\n].*\n)*)", re.MULTILINE)
LANGUAGES = ("python", "json", "console")


def blocks(page):
    return BLOCK.findall(page.read_text(encoding="utf-8"))


PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PAGES_WITH_EXAMPLES = [page for page in PAGES if any(b[1] in LANGUAGES for b in blocks(page))]


def run_command(line, capsys):
    arguments = shlex.split(line, comments=True)
    if arguments[0] in ("render", "homework"):  # They start Qt, which a process does only once.
        command = [sys.executable, "-m", "flexgrid_gui", *arguments]
        done = subprocess.run(command, capture_output=True, text=True)
        return done.returncode, done.stderr + done.stdout
    code = main(arguments)
    out, err = capsys.readouterr()
    return code, err + out


def run_python(text, names):
    if text.startswith(">>>"):
        example = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
        assert doctest.DocTestRunner().run(example).failed == 0
    else:
        exec(text, names)


@pytest.mark.parametrize("page", PAGES_WITH_EXAMPLES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "sample_instances", tmp_path / "sample_instances")
    monkeypatch.chdir(tmp_path)
    names = {}
    for file, language, text in blocks(page):
        if file:
            Path(file).parent.mkdir(exist_ok=True)
            Path(file).write_text(text, encoding="utf-8")
        if language == "python":
            run_python(text, names)
        elif language == "json" and '"W"' in text:
            assert parse_document(text).warnings == ()
        elif language == "console":
            for line, shown in COMMAND.findall(text):
                code, printed = run_command(line, capsys)
                pattern = ".*".join(map(re.escape, shown.split("…")))
                assert re.fullmatch(pattern, printed, re.DOTALL), f"{line} printed {printed}"
                assert shown or code == 0, line


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^):#]+)[)#]", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


PAPER = [module.name for module in pkgutil.iter_modules(paper.__path__, f"{paper.__name__}.")]


@pytest.mark.parametrize("name", ["flexgrid_gui.api", "flexgrid_gui.experiments", *PAPER])
def test_the_examples_in_docstrings(name):
    results = doctest.testmod(importlib.import_module(name))
    assert (results.failed, results.attempted > 0) == (0, True)

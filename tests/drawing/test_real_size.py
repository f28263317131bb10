"""Figures at their size on paper, measured in the files that are written."""

import re
import subprocess
import sys
from dataclasses import asdict, replace
from pathlib import Path
from xml.etree import ElementTree

import pytest
from PySide6.QtGui import QImage

from flexgrid_gui import Document, InputError, Instance, Lightpath, check, load, render, save, solve
from flexgrid_gui.cli import main
from flexgrid_gui.drawing.export import export_figure
from flexgrid_gui.drawing.figure import checked_board, draw_figure
from flexgrid_gui.drawing.options import checked_options
from flexgrid_gui.files.networks.backbones import backbone
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.network_generator import generate_document
from tests.drawing import test_networks
from tests.drawing.test_figures import (
    AWKWARD,
    SAMPLES,
    assert_labels_are_apart_and_inside,
    labels,
    needs,
    run,
)

pytestmark = pytest.mark.usefixtures("qapp")

COLUMN = 8.5 / 2.54 * 72
PAIR = Instance(6, [Lightpath("A", 1, 3, 1, 4, 2.5), Lightpath("B", 2, 4, 0, 3)])


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def documents():
    made = [load(path) for path in SAMPLES if path.parent.name != "lessons"]
    made.append(generate_document(Recipe(InstanceKind.TRAFFIC, 150)))
    made.append(generate_document(Recipe(InstanceKind.GRID, 60, nodes=120, directed=True)))
    recipe = Recipe(InstanceKind.BACKBONE, 100, W=40, rates=True)
    made.append(generate_document(recipe, backbone("germany50")))
    solved = [solve(d, algorithm="first-fit").onto(d) if d.is_unsolved else d for d in made]
    return [*solved, AWKWARD, test_networks.AWKWARD]


def written(document, suffix, **choices):
    export_figure(document, path := Path(f"figure{suffix}"), checked_options(**choices))
    return path


@pytest.mark.parametrize(
    ("width", "size"), [("4.8cm", 8), ("8.5cm", 7), ("8.5cm", 8), ("17.5cm", 10), (None, 7.5)]
)
def test_all_text_is_between_7_pt_and_the_font_size_and_stays_apart(documents, width, size):
    for document in documents:
        svg = ElementTree.parse(written(document, ".svg", width=width, font_size=size)).getroot()
        points = float(svg.get("width").removesuffix("pt"))
        unit = points / float(svg.get("viewBox").split()[2])
        sizes = [unit * float(text.get("font-size")) for text in svg.findall(".//{*}text")]
        assert 6.999 < min(sizes) <= max(sizes) < size + 0.001
        assert width is None or points == pytest.approx(float(width[:-2]) / 2.54 * 72, abs=0.01)
        options = checked_options(width=width, font_size=size)
        assert_labels_are_apart_and_inside(draw_figure(checked_board(document), options))


@pytest.mark.parametrize(
    "parts", ["lightpaths", "spectrum", "spectrum,margins", "lightpaths,spectrum"]
)
def test_parts_fit_a_column_too(documents, parts):
    for document in documents:
        picture = draw_figure(checked_board(document), checked_options(parts, width="8.5cm"))
        assert_labels_are_apart_and_inside(picture)
        assert picture.points(min(label.size for label in labels(picture))) >= 7


def test_a_column_still_names_every_block_of_a_small_instance():
    document = load(next(path for path in SAMPLES if path.stem == "backbone"))
    result = solve(document)
    options = checked_options("spectrum", width="8.5cm")
    picture = draw_figure(checked_board(result.onto(document)), options)
    words = {label.text.split()[0] for label in labels(picture)}
    assert words >= {name for name, runs in result.colors.items() if runs}


def sizes_in_pdf(folder, name):
    run(folder, "pdftohtml", "-xml", "-zoom", "3", "-noroundcoord", name, "sizes")
    return [int(size) / 3 for size in re.findall(r' size="(\d+)"', Path("sizes.xml").read_text())]


@needs("pdftohtml", "pdfinfo")
def test_a_pdf_has_the_width_and_the_text_size(tmp_path):
    written(AWKWARD, ".pdf", width="8.5cm")
    width = float(re.search(r"Page size: +([\d.]+)", run(tmp_path, "pdfinfo", "figure.pdf"))[1])
    assert COLUMN - 1 < width < COLUMN + 0.1
    sizes = sizes_in_pdf(tmp_path, "figure.pdf")
    assert 7 <= min(sizes) <= max(sizes) == 8


def test_a_png_states_its_size():
    image = QImage(str(written(AWKWARD, ".png", width="85 mm", scale=3)))
    assert image.width() / image.dotsPerMeterX() == pytest.approx(0.085, rel=0.002)


@needs("pdflatex", "pdffonts", "pdftotext")
def test_tikz_fills_a_column_of_a_paper_in_its_font(tmp_path):
    paths = [replace(p, name=p.name.replace("Zürich", "Łąka")) for p in AWKWARD.instance.lightpaths]
    document = replace(AWKWARD, instance=AWKWARD.instance.with_lightpaths(paths))
    written(document, ".tikz", width="229.5pt")
    Path("paper.tex").write_text(
        r"\documentclass[twocolumn]{article}\usepackage{tikz}\begin{document}"
        r"\setbox0\hbox{\input{figure.tikz}}\typeout{WIDE \the\wd0 \the\columnwidth}"
        r"\noindent\box0\end{document}"
    )
    log = run(tmp_path, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex")
    figure, column = map(float, re.search(r"WIDE ([\d.]+)pt([\d.]+)pt", log).groups())
    assert figure == pytest.approx(column, abs=0.05)
    assert "Warning" not in log and "Overfull" not in log
    fonts = run(tmp_path, "pdffonts", "paper.pdf")
    assert "CMR7" in fonts and "CMSS" not in fonts
    sizes = re.findall(r"\\fontsize{(\w+)}", Path("figure.tikz").read_text(encoding="utf-8"))
    assert set(sizes) == {"7pt", "8pt"}
    assert "U+6771" in run(tmp_path, "pdftotext", "paper.pdf", "-")


def test_a_figure_too_large_for_tex_is_written_with_a_warning(capsys):
    paths = [Lightpath(f"P{n}", n % 200 + 1, n % 200 + 2) for n in range(9000)]
    coloring = tuple(((n // 200, n // 200),) for n in range(9000))
    save(Document(Instance(45, paths), coloring=coloring), "large.json")
    assert main(["render", "large.json", "-o", "large.tikz"]) == 0
    assert "large.tikz: warning: The figure is likely too large for TeX" in capsys.readouterr().err
    assert export_figure(AWKWARD, Path("small.tikz"), checked_options()) == ""


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"width": 8.5}, "a length such as 8.5cm"),
        ({"width": "8,5cm"}, "a length such as 8.5cm"),
        ({"width": "300px"}, "a length such as 8.5cm"),
        ({"width": "4.7cm"}, "4.8 to 200 cm"),
        ({"width": "9" * 400 + "cm"}, "4.8 to 200 cm"),
        ({"font_size": 6.5}, "7 to 72 pt"),
        ({"font_size": "9cm"}, "7 to 72 pt"),
        ({"parts": "grid"}, "among lightpaths"),
        ({"parts": ["margins"]}, "needs the lightpaths"),
    ],
)
def test_bad_choices_are_refused(choices, message):
    with pytest.raises(InputError, match=message):
        render(AWKWARD, "figure.svg", **choices)
    assert not Path("figure.svg").exists()


def test_python_draws_what_the_command_does_and_loads_no_qt():
    save(PAIR, "pair.json")
    program = (
        "import sys, flexgrid_gui as f; d = f.load('pair.json');"
        "r = f.render(d, 'a.svg', width='6cm', font_size=9, algorithm='last-fit');"
        "assert r.algorithm == 'last-fit' and 'PySide6' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
    flags = "render pair.json -o b.svg --width 6cm --font-size 9 --algorithm last-fit"
    assert main(flags.split()) == 0
    assert Path("a.svg").read_bytes() == Path("b.svg").read_bytes()


def test_a_wrong_answer_is_drawn_with_its_problems():
    save(PAIR, "pair.json")
    Path("mine.py").write_text("def f(instance):\n    return {'A': '0-3', 'B': '2-4'}\n")
    assert main(["render", "pair.json", "-o", "a.svg", "--algorithm", "mine.py:f"]) == 2
    assert ">clash" in Path("a.svg").read_text(encoding="utf-8")


def test_values_print_and_show_in_a_notebook():
    result, report = solve(PAIR), check(PAIR, {"A": "0-3", "B": "2-4"})
    assert str(PAIR).splitlines() == [
        "2 lightpaths on a line of 4 nodes, W = 6",
        "  name  s  t  a–b  w",
        "  A     1  3  1–4  2.5",
        "  B     2  4  0–3  1",
    ]
    assert re.fullmatch(r"optimal .*profit 12.*\n.*\n  A .* 10\n  B .* 2", str(result))
    assert str(report).startswith("broken, 1 problem, profit 13\n  clash: A and B")
    many = Instance(1, [Lightpath(f"P{n}", 1, 2) for n in range(1000)])
    assert str(many).endswith("\n  and 950 more")
    for value, shown in (PAIR, "1–4 × 2.5"), (result, "4 × 2.5 = 10"), (report, "clash"):
        assert shown in "".join(ElementTree.fromstring(value._repr_svg_()).itertext())
    assert list(asdict(report)) == ["profit", "problems", "truncated"]

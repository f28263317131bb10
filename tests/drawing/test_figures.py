"""Exported figures: the same picture in every format, with a user's text intact."""

import shutil
import subprocess
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from PySide6.QtGui import QImage

from flexgrid_gui import load
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import Job
from flexgrid_gui.algorithms.steps.narration import watch
from flexgrid_gui.drawing.export import export_figure
from flexgrid_gui.drawing.figure import checked_board, draw_figure
from flexgrid_gui.drawing.look import Look, load_theme
from flexgrid_gui.drawing.options import FigureOptions, FigurePart
from flexgrid_gui.drawing.painting import to_image
from flexgrid_gui.drawing.shapes import Boxes, Label, Lines, Picture, Rect, flattened
from flexgrid_gui.drawing.steps.pictures import draw_step_picture
from flexgrid_gui.drawing.text import text_width
from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.known import minimalloc_folder

pytestmark = pytest.mark.usefixtures("qapp")

NAMES = ["<b>R&D_5%", "=1+1", "東京", "Zürich", r"\end{x}#$^~", 'a--b"c']
AWKWARD = Document(
    Instance(10, [Lightpath(name, 1 + n % 2 * 2, 3 + n % 2 * 2) for n, name in enumerate(NAMES)]),
    coloring=(((0, 3),), ((0, 1), (3, 3)), ((3, 5),), ((4, 6),), ((7, 9),), ((8, 10),)),
)
SAMPLES = sorted(bundled_folder("sample_instances").rglob("*.json"))


def needs(*programs):
    missing = [program for program in programs if not shutil.which(program)]
    return pytest.mark.skipif(bool(missing), reason=f"needs {missing}")


def figure(document, **options):
    return draw_figure(checked_board(document), FigureOptions(**options))


def labels(picture):
    return [shape for shape in flattened(picture.shapes) if isinstance(shape, Label) and shape.text]


def pixels(image, width=None, height=None):
    image = image.scaled(width or image.width(), height or image.height())
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), -1, 4).astype(int)


def assert_looks_like_the_screen(file, picture):
    """Glyphs and edges differ between renderers; areas must not."""
    image, size = QImage(str(file)), (int(picture.width), int(picture.height))
    assert image.width() / image.height() == pytest.approx(picture.width / picture.height, rel=0.01)
    differing = np.abs(pixels(image, *size) - pixels(to_image(picture))).max(axis=2) > 40
    assert differing.mean() < 0.09


def run(folder, *command):
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout


@pytest.mark.parametrize("suffix", [".png", ".svg"])
def test_png_and_svg_look_like_the_screen(tmp_path, suffix):
    export_figure(AWKWARD, tmp_path / f"figure{suffix}", FigureOptions(scale=3))
    assert_looks_like_the_screen(tmp_path / f"figure{suffix}", figure(AWKWARD))


def test_svg_has_every_label_as_real_text(tmp_path):
    export_figure(AWKWARD, tmp_path / "figure.svg", FigureOptions())
    texts = [e.text for e in ElementTree.parse(tmp_path / "figure.svg").findall(".//{*}text")]
    assert texts == [label.text for label in labels(figure(AWKWARD))]
    assert all(any(name in text for text in texts) for name in NAMES)


@needs("pdftoppm", "pdftotext")
def test_pdf_is_cropped_and_has_real_text(tmp_path):
    export_figure(AWKWARD, tmp_path / "figure.pdf", FigureOptions())
    run(tmp_path, "pdftoppm", "-r", "96", "-png", "-singlefile", "figure.pdf", "page")
    assert_looks_like_the_screen(tmp_path / "page.png", figure(AWKWARD))
    assert "<b>R&D_5%" in run(tmp_path, "pdftotext", "figure.pdf", "-")


@needs("pdflatex", "pdftoppm", "pdftotext")
def test_tikz_compiles_to_the_same_picture(tmp_path):
    export_figure(AWKWARD, tmp_path / "figure.tex", FigureOptions())
    log = run(tmp_path, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "figure.tex")
    assert "(1 page" in log
    run(tmp_path, "pdftoppm", "-r", "96", "-png", "-singlefile", "figure.pdf", "page")
    assert_looks_like_the_screen(tmp_path / "page.png", figure(AWKWARD))
    text = run(tmp_path, "pdftotext", "figure.pdf", "-")
    assert all(name in text for name in ("<b>R&D_5%", "=1+1", r"\end{x}#$"))


def test_black_and_white_has_no_hue():
    red, green, blue, _ = pixels(to_image(figure(AWKWARD, monochrome=True), 2)).T
    assert (red == green).mean() > 0.999 and (green == blue).mean() > 0.999


def test_parts_can_be_left_out():
    def texts(*parts):
        return {label.text for label in labels(figure(AWKWARD, parts=frozenset(parts)))}

    assert "Used" in texts(*FigurePart) - texts(FigurePart.LIGHTPATHS, FigurePart.SPECTRUM)
    assert "3 × 1 = 3" in texts(FigurePart.SPECTRUM) - texts(FigurePart.LIGHTPATHS)
    with pytest.raises(InputError, match="parts"):
        texts(FigurePart.MARGINS)


def assert_labels_are_apart_and_inside(picture):
    boxes = []
    for label in labels(picture):
        width = text_width(label.text, label.size, label.bold)
        left = label.x - {"left": 0, "center": 0.5, "right": 1}[label.align] * width
        box = Rect(left, label.y - 0.4 * label.size, left + width, label.y + 0.4 * label.size)
        if label.upright:
            x, y = label.x, label.y
            box = Rect(x + box.top - y, y + x - box.right, x + box.bottom - y, y + x - box.left)
            assert box.bottom <= picture.height, label
        assert box.left >= 0 and box.right <= picture.width, label
        boxes.append((label.text, box))
    for one, other in combinations(boxes, 2):
        assert not one[1].overlaps(other[1]), (one, other)


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_no_label_covers_another(sample):
    assert_labels_are_apart_and_inside(figure(load(sample)))


@pytest.mark.parametrize("algorithm", ["flow", "paper-flow"])
@pytest.mark.parametrize("em", [13, 17])
def test_a_network_names_every_lightpath_and_its_labels_stay_apart(algorithm, em):
    document = load(bundled_folder("sample_instances") / "backbone.json")
    _, steps = watch(find_algorithm(algorithm), Job(document.instance, Model.NON_CONTIGUOUS))
    for step in (steps[0], steps[3]):
        look, area = Look(load_theme("light"), em), Rect(0, 0, 500, 340)
        shapes = list(draw_step_picture(step.picture, checked_board(document), look, area))
        picture = Picture(500, 340, "", shapes)
        assert {label.text[0] for label in labels(picture)} >= set("ABCDEFGHIJ")
        assert_labels_are_apart_and_inside(picture)


def test_the_marks_of_several_problems_do_not_cover_each_other():
    coloring = (((0, 3),), ((0, 1), (3, 3)), ((3, 5),), ((4, 6),), ((8, 11),), ((8, 10),))
    paths = [replace(path, b=2) for path in AWKWARD.instance.lightpaths]
    document = Document(AWKWARD.instance.with_lightpaths(paths), coloring=coloring)
    assert_labels_are_apart_and_inside(figure(document))


def test_the_largest_W_takes_no_more_shapes_than_a_small_one():
    def shape_count(W):
        instance = Instance(W, [Lightpath("A", 1, 3), Lightpath("B", 2, 4)])
        picture = figure(Document(instance, coloring=(((0, 0),), ((W // 2, W - 1),))))
        assert_labels_are_apart_and_inside(picture)
        rows = {Boxes: "rects", Lines: "segments"}
        return sum(
            len(getattr(s, rows[type(s)])) if type(s) in rows else 1
            for s in flattened(picture.shapes)
        )

    assert shape_count(2**31 - 1) <= shape_count(20)


def test_a_color_far_out_of_range_does_not_hide_the_rest():
    document = replace(AWKWARD, coloring=(((-(10**17), 10**17),), *AWKWARD.coloring[1:]))
    assert any(label.text.startswith("Zürich") for label in labels(figure(document)))


def test_another_programs_packing_is_drawn_legibly():
    document = load(minimalloc_folder() / "placed" / "A.1048576.csv", W=1_048_576)
    picture = figure(document)
    assert_labels_are_apart_and_inside(picture)
    assert len({label.text for label in labels(picture)} & document.instance.index_of.keys()) > 20

"""Columns, maps and figures of networks."""

from dataclasses import replace
from itertools import pairwise
from random import Random
from xml.etree import ElementTree

import networkx as nx
import pytest

from flexgrid_gui import solve
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import Job, Settings
from flexgrid_gui.algorithms.steps.narration import watch
from flexgrid_gui.drawing.columns import Spans, links_order
from flexgrid_gui.drawing.export import export_figure
from flexgrid_gui.drawing.figure import checked_board
from flexgrid_gui.drawing.layout import lay_out
from flexgrid_gui.drawing.look import Look, load_theme
from flexgrid_gui.drawing.options import FigureOptions, FigurePart
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Lines, Rect, flattened
from flexgrid_gui.drawing.steps.slides import Deck
from flexgrid_gui.files.networks.backbones import backbone
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath
from tests.drawing.test_figures import (
    NAMES,
    assert_labels_are_apart_and_inside,
    assert_looks_like_the_screen,
    figure,
    labels,
    needs,
    run,
)

pytestmark = pytest.mark.usefixtures("qapp")

LINKS = [(1, 2, 80), (2, 3, 90), (3, 4, 70), (4, 5, 60), (5, 6, 50), (6, 1, 40), (1, 4, 30)]
AWKWARD = Document(
    Instance(
        8,
        [Lightpath("A&B", 1, 3), Lightpath("<i>", 5, 2, pinned="route", route=(5, 4, 1, 2))],
        NAMES,
        links=LINKS,
        directed=True,
        guard=1,
        reserved=[([[7, 7]], [[2, 1]])],
    ),
    coloring=(((0, 2),), ((4, 6),)),
    routing=((1, 2, 3), None),
)


@pytest.fixture(scope="module")
def germany():
    document = backbone("germany50", with_demands=True)
    return solve(document.instance, algorithm="first-fit").onto(document)


@pytest.mark.parametrize("seed", range(30))
def test_every_fiber_has_one_column_and_spans_cover_just_the_route(seed):
    random = Random(seed)
    graph = nx.gnm_random_graph(7, random.randint(1, 14), seed)
    links = [(s + 1, t + 1) if random.random() < 0.5 else (t + 1, s + 1) for s, t in graph.edges]
    network = Instance(1, nodes=7, links=links, directed=seed % 2 == 0).network
    routes = [
        r for _ in range(9) for r in network.shortest_routes(*random.sample(range(1, 8), 2), 2)
    ]
    order = links_order(network, routes)
    assert sorted(order.fibers.tolist()) == list(range(network.fiber_count))
    owner, s, t = order.spans(Spans.of(map(network.stretches, routes)))
    for index, route in enumerate(routes):
        spans = list(zip(s[owner == index], t[owner == index], strict=True))
        covered = [fiber for x, y in spans for fiber in order.fibers[x - 1 : y - 1].tolist()]
        assert sorted(covered) == sorted(network.fibers_on(route))
        assert all(one[1] < other[0] for one, other in pairwise(spans))


def test_a_ring_reads_like_a_line_however_its_links_are_listed():
    network = Instance(1, links=[(3, 4), (1, 4), (3, 2), (2, 1)]).network
    order = links_order(network, [(4, 1, 2)] * 9)
    assert order.is_walk and [order.node_at(stop) for stop in range(1, 6)] == [1, 2, 3, 4, 1]


def test_the_order_breaks_routes_into_fewer_pieces_than_one_blind_to_them(germany):
    board = checked_board(germany)
    blind = links_order(germany.instance.network, []).spans(board.demands.stretches)
    assert len(board.spans.owner) < 0.75 * len(blind.owner)


@pytest.mark.parametrize("name", ["germany50", "nobel-us", "polska", "cost266", "Geant2012"])
def test_every_name_has_a_place_of_its_own_in_a_small_window(name):
    document = backbone(name)
    layout = lay_out(checked_board(document), Look(load_theme("light"), editable=True), (816, 578))
    chart = layout.map
    assert [chart.names[node][0][:5] for node in sorted(chart.names)] == [
        name[:5] for name in document.instance.node_names
    ]
    for _, rect in chart.names.values():
        assert not any(rect.contains(x, y) for x, y in chart.points)
    assert_labels_are_apart_and_inside(draw_board(layout))


def test_a_fuller_link_is_thicker(germany):
    board = checked_board(germany)
    layout = lay_out(board, Look(load_theme("light")), (900, 600))
    thickness = {
        tuple(segment): shape.thickness
        for shape in flattened(draw_board(layout).shapes)
        if isinstance(shape, Lines)
        for segment in shape.segments.tolist()
    }
    drawn = [thickness[tuple(layout.map.segments[link])] for link in board.used.argsort()]
    assert drawn == sorted(drawn) and len(set(drawn)) >= 4


def test_no_label_covers_another_in_a_large_figure_or_along_a_route(germany):
    assert_labels_are_apart_and_inside(figure(germany))
    along = replace(checked_board(germany), along=300)
    picture = draw_board(lay_out(along, Look(load_theme("light")), (900, 600)))
    assert_labels_are_apart_and_inside(picture)


def test_the_map_or_the_grid_can_be_left_out():
    def texts(part):
        return {label.text for label in labels(figure(AWKWARD, parts=frozenset([part])))}

    only_map, only_grid = texts(FigurePart.LIGHTPATHS), texts(FigurePart.SPECTRUM)
    assert "Zürich" in only_map - only_grid and "Zür→東京" in only_grid - only_map


@pytest.mark.parametrize("suffix", [".png", ".svg"])
def test_png_and_svg_look_like_the_screen(tmp_path, suffix):
    export_figure(AWKWARD, tmp_path / f"figure{suffix}", FigureOptions(scale=3))
    assert_looks_like_the_screen(tmp_path / f"figure{suffix}", figure(AWKWARD))


def test_svg_has_names_as_text_and_turns_the_upright_ones(tmp_path):
    export_figure(AWKWARD, tmp_path / "figure.svg", FigureOptions())
    texts = ElementTree.parse(tmp_path / "figure.svg").findall(".//{*}text")
    assert {*NAMES, "A&B", "<i>"} <= {text.text for text in texts}
    assert (
        sum("rotate(-90" in text.get("transform", "") for text in texts if "→" in text.text) == 14
    )


@needs("pdflatex", "pdftoppm", "pdftotext")
@pytest.mark.parametrize("suffix", [".pdf", ".tex"])
def test_pdf_and_tikz_give_the_same_picture_with_real_text(tmp_path, suffix):
    export_figure(AWKWARD, tmp_path / f"figure{suffix}", FigureOptions())
    if suffix == ".tex":
        run(tmp_path, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "figure.tex")
    run(tmp_path, "pdftoppm", "-r", "96", "-png", "-singlefile", "figure.pdf", "page")
    assert_looks_like_the_screen(tmp_path / "page.png", figure(AWKWARD))
    assert "<b>R&D_5%" in run(tmp_path, "pdftotext", "figure.pdf", "-")
    words = ElementTree.fromstring(run(tmp_path, "pdftotext", "-bbox", "figure.pdf", "-"))
    sizes = [
        [float(word.get(f"{axis}Max")) - float(word.get(f"{axis}Min")) for axis in "xy"]
        for word in words.findall(".//{*}word")
        if "Zür" in word.text and "Zürich" not in word.text
    ]
    assert sizes and all(height > width for width, height in sizes)


def test_slides_show_each_route_that_first_fit_tries():
    paths = [Lightpath(name, 1, 4, 2, 2, optional=True) for name in "ABC"]
    document = Document(Instance(2, paths, links=LINKS))
    _, steps = watch(find_algorithm("first-fit"), Job.of(document, Settings()))
    look = Look(load_theme("light"), em=15)
    tried = []
    for step in steps:
        slide = Deck(checked_board(document), "", steps, look).slide(step)
        if route := getattr(step.picture, "route", None):
            shapes = (shape for shape in flattened(slide.shapes) if isinstance(shape, Lines))
            (rim,) = (s for s in shapes if s.stroke == look.theme.accent and s.thickness > 5)
            assert len(rim.segments) == len(route) - 1
            assert Rect(0, 0, 450, 720).contains(*rim.segments[0, :2])
            assert {f"{s}–{t}" for s, t in pairwise(route)} <= {x.text for x in labels(slide)}
            assert_labels_are_apart_and_inside(slide)
            assert "C blocked" not in {label.text for label in labels(slide)}
            tried.append(route)
    assert tried[3:6] == [(1, 4), (1, 6, 5, 4), (1, 2, 3, 4)]

"""Slides, the web page that is made of them, and names that begin alike."""

from dataclasses import replace

import pytest

from flexgrid_gui.algorithms.catalog import CATALOG, find_algorithm
from flexgrid_gui.algorithms.job import Job, Settings
from flexgrid_gui.algorithms.steps.narration import watch
from flexgrid_gui.drawing.figure import checked_board
from flexgrid_gui.drawing.look import Look, load_theme
from flexgrid_gui.drawing.options import EdgeRow
from flexgrid_gui.drawing.shapes import Lines, flattened
from flexgrid_gui.drawing.steps.page import to_html
from flexgrid_gui.drawing.steps.slides import Deck
from flexgrid_gui.drawing.text import text_width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath
from tests.drawing.browser import CHROMIUM, browser
from tests.drawing.test_figures import assert_labels_are_apart_and_inside, labels

pytestmark = pytest.mark.usefixtures("qapp")

STAIRS = Instance(8, [Lightpath(name, s, s + 2, w=s) for s, name in enumerate("ABC", 1)])
NARROW = STAIRS.with_lightpaths([replace(path, b=5) for path in STAIRS.lightpaths])


def deck_of(name, instance, title="A run"):
    algorithm = find_algorithm(name)
    document = Document(instance, model=algorithm.models[-1])
    _, steps = watch(algorithm, Job.of(document, Settings()))
    look = Look(load_theme("light"), rows=(EdgeRow.LOAD, EdgeRow.PRICE), editable=True)
    return Deck(checked_board(document), title, steps, look)


@pytest.mark.parametrize("name", [a.name for a in CATALOG if a.has_steps])
def test_slides_share_one_layout_with_large_text_and_the_chosen_rows(name):
    deck, places = deck_of(name, STAIRS if name == "independent-set" else NARROW), set()
    slides = list(deck.slides())
    assert len(slides) == len(deck.steps) + 1 > 2
    for sentence, slide in slides:
        assert_labels_are_apart_and_inside(slide)
        texts = {label.text: label for label in labels(slide)}
        assert " ".join(x.text for x in labels(slide) if x.size >= 22) == sentence
        assert min(label.size for label in texts.values()) >= 13
        assert {"Load", *(line.text for line in deck.steps[0].code)} <= texts.keys()
        assert not [text for text in texts if text in ("Used", "Price") or "Drag" in text]
        places.add((texts["Color"][:2], texts["Load"][:2]))
    assert len(places) == 1


def test_a_fixed_grid_shows_its_channels_on_every_slide():
    deck = deck_of("fixed-grid", NARROW)
    for _, slide in deck.slides():
        lines = (shape for shape in flattened(slide.shapes) if isinstance(shape, Lines))
        (borders,) = (shape for shape in lines if shape.stroke == deck.look.theme.text)
        assert len(borders.segments) == 3


@pytest.mark.parametrize(
    "form", ["Amsterdam to Frankfurt {}", "Customer of class {} primary route"]
)
def test_long_names_that_begin_alike_stay_apart(form):
    names = [form.format(part) for part in ("1", "12", "13", "A", "B", "north", "south")]
    board = checked_board(Document(Instance(4, [Lightpath(name, 1, 2) for name in names])))
    for room in (60, 90, 130, 170):
        short = {board.short_name(index, room, 13) for index in range(len(names))}
        assert len(short - {""}) == len(names)
        assert max(text_width(text, 13) for text in short) <= room


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium, as chromium on the PATH")
def test_the_web_page_in_a_browser(tmp_path):
    name = '</svg>"<b>$x&lt;'
    instance = NARROW.with_lightpaths(
        [replace(NARROW.lightpaths[0], name=name), *NARROW.lightpaths[1:]]
    )
    deck, file = deck_of("first-fit", instance, f"</title>{name}"), tmp_path / "run.html"
    file.write_bytes(to_html(deck))
    sentences = [sentence for sentence, _ in deck.slides()]
    texts = "[...document.querySelectorAll('main text')].map(text => text.textContent).join(' ')"

    def assert_shows(number):
        assert page.value(texts).startswith(sentences[number])
        assert page.value("document.getElementById('sentence').textContent") == sentences[number]
        assert page.value("document.querySelector('input').valueAsNumber") == number

    with browser(tmp_path / "profile") as page:
        page.load(file)
        assert_shows(0)
        for key, number in (
            ("PageDown", 1),
            ("ArrowRight", 2),
            (" ", 3),
            ("PageUp", 2),
            ("Home", 0),
        ):
            page.press(key)
            assert_shows(number)
        page.click("#next")
        assert_shows(1)
        assert name in sentences[1] and page.value("document.title") == deck.title
        assert page.value("document.querySelectorAll('b').length") == 0
        page.click("input", along=0.99)
        assert_shows(len(sentences) - 1)
        page.press("ArrowLeft")
        assert_shows(len(sentences) - 2)
        assert not page.heard("Runtime.exceptionThrown")
        requests = page.heard("Network.requestWillBeSent")
        assert [request["request"]["url"] for request in requests] == [file.as_uri()]

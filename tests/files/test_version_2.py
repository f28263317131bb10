"""Document version 2: it holds everything, and is written only when it is needed."""

import json
from dataclasses import replace

import pytest

from flexgrid_gui import Document, InputError, Instance, Lightpath, solve
from flexgrid_gui.files.document import document_text, parse_document
from tests.exhaustive import small_network


def reread(document):
    loaded = parse_document(document_text(document))
    assert loaded.warnings == ()
    return loaded.document


def test_everything_reads_back_the_same():
    for seed in range(150):
        instance = small_network(seed)
        positions = tuple((node / 4, -1.5) for node in range(instance.node_count))
        document = Document(instance, positions=positions)
        assert (reread(document).instance, reread(document).positions) == (instance, positions)
        if (result := solve(instance, algorithm="first-fit")).valid:
            solved = result.onto(document)
            assert (reread(solved).colors, reread(solved).routes) == (solved.colors, solved.routes)
            assert document_text(reread(solved)) == document_text(solved)


def test_a_plain_line_is_version_1_however_it_came():
    text = (
        '{"version": 2, "W": 4, "guard": 0, "lightpaths": [{"s": 3, "t": 1, "route": [1, 2, 3]}]}'
    )
    assert document_text(parse_document(text).document) == document_text(
        Document(Instance(4, [Lightpath("P1", 1, 3)]))
    )
    assert '"version": 1' in document_text(parse_document(text).document)


def test_a_wrong_route_on_a_line_is_kept_to_be_shown():
    text = '{"W": 4, "lightpaths": [{"s": 1, "t": 3, "route": [1, 3], "colors": [[0, 0]]}]}'
    assert reread(parse_document(text).document).routes == {"P1": (1, 3)}


def test_the_unknown_keys_of_version_1_never_come_to_life():
    text = '{"version": 1, "W": 4, "guard": 3, "lightpaths": [{"s": 1, "t": 2, "optional": true}]}'
    loaded = parse_document(text)
    assert loaded.document.instance.features == set()
    assert all('It takes "version": 2' in warning for warning in loaded.warnings)
    directed = replace(loaded.document, instance=loaded.document.instance.changed(directed=True))
    saved = document_text(directed)
    assert parse_document(saved).document.instance.features == {"directed"}
    assert json.loads(saved)["guard (version 1)"] == 3


def test_an_unknown_key_in_a_link_is_kept_and_named():
    loaded = parse_document('{"W": 4, "links": [{"s": 1, "t": 2, "KM": 80}]}')
    assert loaded.warnings == (
        'The unknown key "KM" in links is kept but has no effect. Did you mean "km"?',
    )
    assert json.loads(document_text(loaded.document))["links"] == [{"s": 1, "t": 2, "KM": 80}]


def test_a_moved_pin_is_not_saved_as_a_new_pin():
    instance = Instance(4, [Lightpath("A", 1, 2, pinned="colors", colors="0")])
    with pytest.raises(InputError, match="A is pinned to color 0"):
        document_text(Document(instance, coloring=(((1, 1),),)))


@pytest.mark.parametrize(
    ("part", "message"),
    [
        ('"lightpaths": [{"s": 1, "t": 2, "a": 0, "gbps": 9}]', '"P1": gbps takes the place'),
        ('"lightpaths": [{"s": 1, "t": 2, "route": "1-2"}]', '"P1": route must be a list'),
        ('"lightpaths": [{"s": 1, "t": 2, "optional": "no"}]', '"P1": optional must be true'),
        ('"lightpaths": [{"s": 1, "t": 2, "pinned": ["route"]}]', '"P1": pinned must be'),
        ('"links": {"s": 1}', "links must be a list"),
        ('"links": [7]', "Link 1: it must have s, t, km"),
        ('"reserved": [{"colors": [0, 1]}]', "Reserved entry 1: colors must be a list of runs"),
        ('"positions": [[0, 0]]', "for each of the 2 nodes"),
        ('"positions": [[0, 0], [NaN, 1]]', "position of node 2 must be a finite number"),
    ],
)
def test_bad_input_is_named_with_its_place(part, message):
    with pytest.raises(InputError, match=message):
        parse_document(f'{{"W": 4, {part}}}')

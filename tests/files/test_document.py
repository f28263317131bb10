import json
from decimal import Decimal

import pytest

from flexgrid_gui.files.document import document_text, parse_document, read_document, write_document
from flexgrid_gui.files.formats import open_content
from flexgrid_gui.files.tables.choices import Choices
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.known import DATA

FROZEN = DATA / "version-1.json"


def with_lightpath(fields):
    return f'{{"W": 4, "lightpaths": [{{"name": "A", "s": 1, "t": 2, {fields}}}]}}'


def test_version_1_opens_and_saves_unchanged(tmp_path):
    loaded = read_document(FROZEN)
    document = loaded.document
    assert document.instance.node_names == ("Lyon", "Paris", "Lille", "東京")
    assert document.model is Model.CIRCULAR
    assert document.colors == {"A": ((0, 1), (4, 5)), "B": ((2, 3),), "=1+1": ()}
    assert document.instance.lightpaths[1].w == Decimal("0.10000000000000000001")
    assert ['"course"' in loaded.warnings[0], '"owner"' in loaded.warnings[1]] == [True, True]
    write_document(document, tmp_path / "copy.json")
    assert (tmp_path / "copy.json").read_text("utf-8") == FROZEN.read_text("utf-8")


def test_defaults():
    entries = [{"s": 1, "t": 2}, {"s": 4, "t": 2}, {"name": "P2", "s": 1, "t": 2}]
    document = parse_document(json.dumps({"W": 5, "lightpaths": entries})).document
    paths = [Lightpath("P1", 1, 2, 0, 5), Lightpath("P3", 2, 4, 0, 5), Lightpath("P2", 1, 2, 0, 5)]
    assert document.instance == Instance(5, paths, 4)
    assert (document.model, document.coloring) == (Model.CONTIGUOUS, None)


def test_a_given_W_overrides_the_file_and_the_default_b():
    instance = open_content(with_lightpath('"a": 1'), Choices(W=9)).document.instance
    assert (instance.W, instance.lightpaths[0].b) == (9, 9)


def test_a_broken_assignment_loads_and_saves():
    document = parse_document(with_lightpath('"colors": [[7, 9], [-1, 0], [8, 12]]')).document
    assert document.coloring == (((-1, 0), (7, 12)),)
    assert parse_document(document_text(document)).document == document


def test_numbers_may_be_quoted_or_have_a_point():
    path = parse_document(with_lightpath('"a": "1", "b": 3.0, "w": " 2.5"')).document.instance
    assert path.lightpaths == (Lightpath("A", 1, 2, 1, 3, "2.5"),)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "d.json").write_bytes(FROZEN.read_text("utf-8").encode(encoding))
    assert read_document(tmp_path / "d.json") == read_document(FROZEN)


def test_a_mistyped_key_gets_a_suggestion_and_is_kept():
    loaded = parse_document(with_lightpath('"colours": [[0, 1]]'))
    assert 'Did you mean "colors"?' in loaded.warnings[0]
    assert json.loads(document_text(loaded.document))["lightpaths"][0]["colours"] == [[0, 1]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"W": 4,\n "lightpaths": [],\n}', r"Line [23], column \d+ .*remove the comma"),
        ('{"W": 4\n "nodes": 3}', "Line 2, column 2"),
        ("{'W': 4}", "double quotes"),
        ('{"W": 4', "ends too early"),
        ("[]", "JSON object"),
        ('{"w": 4}', 'no W .*"w"'),
        ('{"W": 4, "W": 5}', '"W" appears twice'),
        ('{"W": 4, "version": 3, "lightpaths": 7}', "version 3, newer"),
        ('{"W": 4, "format": "other"}', "format"),
        ('{"W": true}', "W .* must be a number"),
        ('{"W": 2147483648}', "2,147,483,647"),
        ('{"W": 4, "nodes": 100001}', "100,000"),
        ('{"W": 4, "model": "round"}', "model must be"),
        ('{"W": 4, "title": []}', "title must be text"),
        ('{"W": 4, "title": "\\ud800"}', "half of a character"),
        ('{"W": 4, "x": NaN}', '"x".*finite'),
        ('{"W": 4, "lightpaths": [{"s": 1}]}', r'"P1" has no t \(end\)'),
        ('{"W": 4, "lightpaths": [{"name": 1}, {"name": "1"}]}', 'Two lightpaths .*"1"'),
        (with_lightpath('"a": 1, "a": 2'), '"a" appears twice in lightpath "A"'),
        (with_lightpath('"a": 1.5'), '"A": a .* whole'),
        (with_lightpath('"w": Infinity'), '"A": w .* finite'),
        (with_lightpath('"colors": [0, 3]'), '"A": colors must be a list of runs'),
        (with_lightpath('"colors": [[3, 0]]'), '"A": .*backwards'),
    ],
)
def test_a_refusal_names_the_cause_and_the_place(text, words):
    with pytest.raises(InputError, match=words):
        parse_document(text)


def test_a_null_number_is_not_silently_given_the_default():
    loaded = parse_document('{"W": 4, "lightpaths": [{"s": 1, "t": 2, "w": null}]}')
    assert loaded.warnings == ('w is null, and taken as 1, for "P1"',)

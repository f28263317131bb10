"""The release wrote `files/` from these documents. They open whole, and are written the same."""

import warnings
from dataclasses import replace
from pathlib import Path

import networkx as nx
import pytest
from openpyxl import load_workbook

from flexgrid_gui import Document, Instance, Lightpath, check, load, save, solve

FILES = Path(__file__).with_name("files")
AWKWARD = [
    Lightpath("=1+1", 1, 3, 1, 4, "2.5"),
    Lightpath('a, "b"; <c> &\td', 2, 4, 0, 3, "0.10000000000000000001"),
    Lightpath("007", 3, 4, 0, 9, -1),
    Lightpath(" # two\nlines ", 4, 5, 1, 1, 1200),
]
# In a document of version 1 these keys mean nothing, whatever a later version makes of them.
GUARD, ROUTE = ("guard", "2"), ("route", '[1, "x", {"km": 0.1}]')
FIXED = Instance(5, [Lightpath("A", 1, 3, 2, 2), Lightpath("B", 2, 4, 3, 3)], ["0", "4", "9", "70"])
DOCUMENTS = {
    "circular": Document(
        Instance(6, AWKWARD, ["Lyon, Part-Dieu", "東京", "-3", "1", "W = 9"]),
        "circular",
        (((0, 1), (4, 5)), ((2, 3),), (), ((5, 5),)),
        '@Title, "quoted"',
        "Two lines\nof notes: W = 3",
    ),
    "non-contiguous": Document(
        Instance(4, [Lightpath("A", 1, 2), Lightpath("B", 1, 3, 2, 2)], ["Hub", "", "Hub", ""]),
        "non-contiguous",
        (((0, 0), (2, 2)), ((2, 7),)),  # It breaks the rules.
    ),
    "contiguous": Document(FIXED, "contiguous", (((3, 4),), ((0, 2),))),
    "unsolved": Document(Instance(6, AWKWARD, 7), "circular"),
    "fixed": Document(FIXED),
    "unknown-keys": Document(
        Instance(4, [Lightpath("A", 1, 3, 2, 2, 1, (ROUTE, GUARD)), Lightpath("B", 2, 3, 2, 2)]),
        coloring=(((0, 1),), ((2, 3),)),
        extras=(GUARD, ("links", "[[1, 3]]")),
    ),
}
READABLE = [
    f"{name}.{format}"
    for name in ("circular", "non-contiguous", "contiguous", "unsolved")
    for format in ("json", "csv", "tsv", "xlsx")
] + ["contiguous.minimalloc", "fixed.minimalloc"]
WRITTEN = [*READABLE, "unknown-keys.json", "circular.graphml"]


def content(path):
    """The bytes, but for the formats in which a library chooses them."""
    if path.suffix == ".xlsx":
        sheets = load_workbook(path).worksheets
        return [(s.title, [[(c.value, c.data_type) for c in r] for r in s.rows]) for s in sheets]
    if path.suffix == ".graphml":
        graph = nx.read_graphml(path)
        return list(graph.nodes(data=True)), nx.to_dict_of_dicts(graph), graph.is_directed()
    return path.read_bytes()


@pytest.mark.parametrize("name", READABLE)
def test_a_file_opens_whole_and_without_a_warning(name):
    path = FILES / name
    with warnings.catch_warnings(action="error", category=UserWarning):
        assert load(path, W=5 if path.suffix == ".minimalloc" else None) == DOCUMENTS[path.stem]


def test_unknown_keys_are_kept_and_have_no_effect():
    with pytest.warns(UserWarning) as caught:
        document = load(FILES / "unknown-keys.json")
    for key in ("guard", "route", "links"):
        assert any(key in str(warning.message) for warning in caught)
    assert document == DOCUMENTS["unknown-keys"]
    assert check(document).valid
    assert solve(replace(document, coloring=None)).profit == 4


@pytest.mark.parametrize("name", WRITTEN)
def test_a_file_is_written_the_same(flexgrid, name):
    path = Path(name)
    format = path.suffix[1:]
    save(DOCUMENTS[path.stem], path, format=format)
    assert content(path) == content(FILES / name)
    save(DOCUMENTS[path.stem], "source.flexgrid")
    flag = f"--format {format}" if format == "minimalloc" else ""
    flexgrid(f"convert source.flexgrid --output copy.{format} {flag}")
    assert content(Path(f"copy.{format}")) == content(FILES / name)

"""A program that uses each name in `flexgrid_gui.__all__`."""

import pickle
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

import flexgrid_gui
from flexgrid_gui import (
    Document,
    InputError,
    Instance,
    Lightpath,
    Report,
    Result,
    check,
    load,
    save,
    solve,
)

OWNER = (("owner", '"R&D"'),)
A, B = Lightpath("A", 1, 3, 1, 4, 2.5, OWNER), Lightpath("B", 2, 4, b=3)
NAMES = ("Lyon", "Paris", "", "Ghent")
INSTANCE = Instance(6, [A, B], NAMES)
COLORS = {"A": ((0, 1), (4, 5)), "B": ((2, 3),)}
DOCUMENT = Document(INSTANCE, "circular", tuple(COLORS.values()), "Title", "Notes", OWNER)


def read(value, attributes):
    return {name: getattr(value, name) for name in attributes.split()}


def test_names():
    names = "Document InputError Instance Lightpath Report Result __version__ check load save solve"
    assert set(names.split()) <= set(flexgrid_gui.__all__)
    assert flexgrid_gui.__version__.split(".")[0].isdecimal()


def test_lightpath():
    fields = read(A, "name s t a b w extras")
    assert list(fields.values()) == ["A", 1, 3, 1, 4, Decimal("2.5"), OWNER]
    assert Lightpath(**fields) == A == Lightpath("A", 3, 1, 1, 4, "2.5", OWNER)
    assert replace(A, t=5, w=0.1) == Lightpath("A", 1, 5, 1, 4, Decimal("0.1"), OWNER)
    assert (A.length, A.profit(3), A.profit(width=2)) == (2, Decimal("7.5"), 5)
    assert (A.overlaps(B), A.overlaps(other=Lightpath("C", 3, 4))) == (True, False)
    assert repr(A).startswith("Lightpath(name='A', s=1, t=3, a=1, b=4, w=Decimal('2.5')")
    assert Instance(6, [Lightpath("C", 1, 2)]).lightpaths == (Lightpath("C", 1, 2, 0, 6, 1, ()),)


def test_instance():
    fields = read(INSTANCE, "W lightpaths nodes")
    assert list(fields.values()) == [6, (A, B), NAMES]
    assert Instance(**fields) == INSTANCE
    assert (INSTANCE.node_count, INSTANCE.node_names) == (4, NAMES)
    assert [i.nodes for i in (Instance(6), Instance(6, iter([B])), Instance(6, [], 9))] == [2, 4, 9]
    assert INSTANCE.with_W(7) == INSTANCE.with_W(W=7) == Instance(7, [A, B], NAMES)
    assert INSTANCE.with_lightpaths([B]) == Instance(6, [B], NAMES)
    assert INSTANCE.with_lightpaths(lightpaths=[]) == Instance(6, [], NAMES)
    assert (INSTANCE.node_label(1), INSTANCE.node_label(node=3)) == ("Lyon", "3")
    assert INSTANCE.span_label(1, 3) == INSTANCE.span_label(s=1, t=3) == "Lyon–3"
    assert INSTANCE.index_of == {"A": 0, "B": 1}
    columns = read(INSTANCE.columns, "s t a b").values()
    assert list(map(list, columns)) == [[1, 2], [3, 4], [1, 0], [4, 3]]
    assert repr(INSTANCE).startswith(f"Instance(W=6, lightpaths={(A, B)!r}, node_count=4")


def test_document():
    fields = read(DOCUMENT, "instance model coloring title notes extras")
    coloring = tuple(COLORS.values())
    assert list(fields.values()) == [INSTANCE, "circular", coloring, "Title", "Notes", OWNER]
    assert Document(**fields) == DOCUMENT
    assert replace(DOCUMENT, title="New") == Document(**fields | {"title": "New"})
    assert Document(INSTANCE) == Document(INSTANCE, "contiguous", None, "", "", ())
    assert (DOCUMENT.colors, Document(INSTANCE).colors) == (COLORS, None)
    assert repr(DOCUMENT).startswith(f"Document(instance={INSTANCE!r}, model=")


@pytest.mark.parametrize(
    ("value", "other", "field"),
    [
        (A, replace(A, b=5), "b"),
        (INSTANCE, Instance(6, [A, B]), "W"),
        (DOCUMENT, replace(DOCUMENT, notes=""), "notes"),
    ],
)
def test_values_are_immutable_and_can_be_hashed_and_pickled(value, other, field):
    copy = pickle.loads(pickle.dumps(value))
    assert copy == value != other
    assert len({value, copy, other}) == 2
    with pytest.raises(AttributeError):
        setattr(copy, field, 5)


def test_solve():
    result = solve(INSTANCE)
    fields = read(result, "algorithm model status reason seconds profit bound")
    assert list(fields.values())[:3] == ["best", "contiguous", "optimal"]
    assert (result.valid, result.profit, result.bound) == (True, 12, 12)
    assert list(map(type, fields.values()))[3:] == [str, float, Decimal, Decimal]
    assert isinstance(result, Result)
    assert Result(**fields) == Result(*fields.values())
    assert (list(result.colors), check(INSTANCE, result).profit) == (["A", "B"], 12)
    assert solve(DOCUMENT).model == "circular"
    flow = solve(DOCUMENT, "pmc", "flow")
    assert (flow.model, flow.algorithm, flow.profit) == ("non-contiguous", "flow", 12)


def test_solve_without_an_answer():
    results = [solve(load("tight.csv")), solve(INSTANCE, algorithm="flow")]
    results.append(solve(load("stuck.csv"), algorithm="first-fit"))
    assert [result.status for result in results] == ["infeasible", "error", "unknown"]
    assert {(r.valid, r.profit, r.colors) for r in results} == {(False, None, None)}


def test_the_settings_of_solve():
    fit = solve(problem=load("orders.csv"), model="pmcc", algorithm="first-fit", order="longest")
    assert fit.colors["longest"] == ((0, 3),)
    assert solve(INSTANCE, algorithm="fixed-grid", channel_width=3, time_limit=5).valid
    drawn = [solve(load("roomy.csv"), None, "random-fit", seed=seed).colors for seed in (1, 1, 2)]
    assert drawn[0] == drawn[1] != drawn[2]


def test_check():
    report = check(DOCUMENT)
    fields = read(report, "profit problems truncated")
    assert (report.valid, *fields.values()) == (True, 12, (), False)
    assert report == Report(**fields) == Report(12, (), False) == Report(12, ())
    assert check(INSTANCE, COLORS, "pmccc") == report
    report = check(problem=INSTANCE, colors={"A": [[0, 3]], "B": "3-5"}, model="contiguous")
    assert (report.valid, report.profit, len(report.problems)) == (False, 13, 1)
    *fields, message = read(report.problems[0], "kind lightpaths span colors message").values()
    assert fields == ["clash", ("A", "B"), (2, 3), ((3, 3),)]
    assert "color 3" in message


def test_save():
    assert save(INSTANCE, "a.json", solve(INSTANCE, "circular")) is None
    with pytest.warns(UserWarning, match="owner"):
        document = load(Path("a.json"))
    assert isinstance(document, Document)
    assert (document.instance, document.model, check(document).profit) == (INSTANCE, "circular", 12)
    save(problem=DOCUMENT, path=Path("b.json"), colors={"A": "5"}, model="pmc", format="tsv")
    assert "name\ts\tt" in Path("b.json").read_text(encoding="utf-8")
    document = load("b.json")
    assert (document.model, document.colors) == ("non-contiguous", {"A": ((5, 5),), "B": ()})


def test_load(two_sheets):
    nodes, columns = ["Lyon", "Nice"], ["_", "name", "s", "t", "w"]
    document = load(
        path="bare.csv", W=5, nodes=nodes, columns=columns, decimal_mark=",", encoding="cp1250"
    )
    assert document.instance == Instance(5, [Lightpath("Łódź", 1, 2, w=1.2)], nodes)
    assert load("sheets.xlsx", sheet="Large").instance.W == 7


def test_errors():
    assert issubclass(InputError, ValueError)
    for call in (lambda: Lightpath("A", 1, 1), lambda: Instance(0), lambda: load("missing.csv")):
        with pytest.raises(InputError):
            call()
    with pytest.raises(OSError, match="nowhere"):
        save(INSTANCE, "nowhere/a.json")

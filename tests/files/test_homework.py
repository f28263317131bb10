"""Class lists, the questions that are set, and the grading of what comes back."""

import csv
import json
from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from flexgrid_gui import load, solve
from flexgrid_gui.algorithms.homework import RECIPES
from flexgrid_gui.cli import main
from flexgrid_gui.files.document import document_text, parse_document
from flexgrid_gui.files.formats import write_as
from flexgrid_gui.files.homework.class_list import class_list
from flexgrid_gui.files.homework.questions import file_stems, set_questions, write_homework
from flexgrid_gui.model.coloring import runs_text
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.generator import InstanceKind
from flexgrid_gui.model.homework_question import is_question

NAMES = ["Ann", "Ann Lee", "Zoë Müller", "=1+1 <b>"]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("Ann Lee\nZoë Müller", "utf-8"),
        ("Name\r\n\r\n Ann  Lee \r\nZoë Müller\r\n", "utf-16"),
        ("1. Ann Lee\r2. Zoë Müller\r", "utf-8-sig"),
        ("sep=;\nOptik, 2. Semester\nNr;Name;Vorname\n1;Lee;Ann\n2;Müller;Zoë\n;;\n", "cp1252"),
        ("ID,Email,Student\n,,\n7,a@b.c,Ann Lee\n8,z@b.c,Zoë Müller\n", "utf-8"),
        ("7\tAnn\tLee\ta@b.c\n8\tZoë\tMüller\tz@b.c\n", "utf-8"),
    ],
)
def test_a_class_list_however_it_was_saved(tmp_path, text, encoding):
    (tmp_path / "class").write_bytes(text.encode(encoding))
    assert class_list(str(tmp_path / "class")).names == ("Ann Lee", "Zoë Müller")


def test_awkward_names_stay_whole_and_apart(tmp_path):
    (tmp_path / "class").write_text('Lee, Ann\n"Bo\nLee, Ann\n../con\nCON\n李明\n???\n', "utf-8")
    names = class_list(str(tmp_path / "class")).names
    assert names == ("Lee, Ann (1)", "Bo", "Lee, Ann (2)", "../con", "CON", "李明", "???")
    assert file_stems(names) == [
        "lee-ann-1",
        "bo",
        "lee-ann-2",
        "con-2",
        "con-3",
        "李明",
        "student",
    ]


@pytest.mark.parametrize("students", ["0", "-3", "1001", "nowhere.csv"])
def test_a_class_that_cannot_be(students):
    with pytest.raises(InputError):
        class_list(students)


@pytest.mark.parametrize("kind", [kind for kind in RECIPES if kind not in ("tree", "grid")])
def test_questions_differ_and_are_alike_in_difficulty(kind):
    made = list(set_questions(["Ann"] * 4, kind, seed=2))
    documents = [parse_document(document_text(each.document)) for each in made]
    assert {loaded.warnings for loaded in documents} == {()}
    assert len({loaded.document.question for loaded in documents}) == 4
    optima = []
    for document in (loaded.document for loaded in documents):
        assert is_question(document) and document.coloring is None
        best, first = solve(document, algorithm="cp-sat"), solve(document, algorithm="first-fit")
        assert best.status == "optimal"
        assert (first.profit if first.valid else 0) < best.profit
        optima.append(best.profit)
    assert optima == [each.optimum for each in made]
    assert max(optima) <= Decimal("1.3") * min(optima)


@pytest.fixture(scope="module")
def made():
    return list(set_questions(NAMES, InstanceKind.GENERAL, seed=0))


@pytest.fixture
def grade(made, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    write_homework(tmp_path / "week", [each.document for each in made], {})
    (tmp_path / "in").mkdir()

    def grade(*flags):
        assert main(["grade", "in", "--questions", "week/questions", "--json", *flags]) == 0
        out, err = capsys.readouterr()
        return [json.loads(line) for line in out.splitlines()], err

    return grade


def test_questions_that_were_set_are_not_replaced(made, grade, tmp_path):
    longer = set_questions([*NAMES, "Late"], InstanceKind.GENERAL, seed=0)
    write_homework(tmp_path / "week", [each.document for each in longer], {})
    other = next(set_questions(NAMES, InstanceKind.GENERAL, seed=1))
    with pytest.raises(InputError, match="holds other questions"):
        write_homework(tmp_path / "week", [other.document], {})
    assert load("week/questions/ann.json") == made[0].document


def test_renamed_answers_of_every_form_find_their_questions(made, grade, tmp_path):
    write_as(made[0].best.onto(made[0].document), "in/3.xlsx")
    write_as(replace(made[1].first_fit.onto(made[1].document), notes="", title=""), "in/2.json")
    rows = [f"{name};{runs_text(runs, '-')}" for name, runs in made[2].best.colors.items()]
    (tmp_path / "in/deep").mkdir()
    (tmp_path / "in/deep/1.csv").write_text("\n".join(["name;colors", *rows]))
    (tmp_path / "in/.DS_Store").write_bytes(b"\0")
    grades, err = grade()
    assert [(row["student"], row["valid"]) for row in grades] == [(n, True) for n in NAMES[:3]]
    share = float(made[1].first_fit.profit / made[1].optimum)
    assert [row["score"] for row in grades] == [1, pytest.approx(share), 1]
    assert err.count("Missing") == 1 and NAMES[3] in err


def test_a_table_that_leaves_a_lightpath_out_is_matched(made, grade, tmp_path):
    rows = [f"{name},0" for name in made[1].best.colors][1:]
    (tmp_path / "in/x.csv").write_text("\n".join(["name,colors", *rows]))
    assert grade()[0][0]["student"] == NAMES[1]


def test_an_easier_question_gains_nothing(made, grade):
    question = made[0].document
    easier = replace(question, instance=question.instance.with_W(60), notes="", title="")
    write_as(solve(easier).onto(easier), "in/x.json")
    (row,), _ = grade()
    assert (row["student"], row["valid"], row["score"]) == ("Ann", False, 0)
    assert row["best"] == made[0].optimum and row["problems"][0]["kind"] == "out-of-range"


def test_unreadable_copied_and_repeated_answers(made, grade, tmp_path):
    for name in ("leeann_17_4_scan.pdf", "nobody.json"):
        (tmp_path / "in" / name).write_bytes(bytes(range(256)))
    for name in ("muller_zoe.json", "ann.json"):
        write_as(made[2].best.onto(made[2].document), f"in/{name}")
    (scan, copy, own, nobody), err = grade()
    assert (scan["student"], scan["score"], scan["profit"]) == ("Ann Lee", 0, None)
    assert (nobody["student"], nobody["problems"][-1]["kind"]) == (None, "unmatched")
    assert own["warnings"] == ["One of 2 answers to this question"]
    assert "named after Ann," in copy["warnings"][0] and "Missing: Ann (" in err


def test_a_name_is_no_formula_in_the_grades(made, grade, tmp_path):
    write_as(made[3].best.onto(made[3].document), "in/x.json")
    grade("-o", "grades.xlsx")
    cells = openpyxl.load_workbook("grades.xlsx").active[2]
    assert (cells[0].value, cells[0].data_type, cells[5].value) == (NAMES[3], "s", 1)
    for _ in range(2):  # The first table is not taken for an answer.
        assert len(grade("-o", "in/grades.csv")[0]) == 1
    rows = list(csv.DictReader((tmp_path / "in/grades.csv").read_text("utf-8-sig").splitlines()))
    assert [row["student"] for row in rows] == [f"'{NAMES[3]}", *NAMES[:3]]


def test_a_kind_too_large_for_a_pencil_is_refused():
    with pytest.raises(InputError, match="too large to solve with a pencil"):
        next(set_questions(NAMES, InstanceKind.BACKBONE, 0))

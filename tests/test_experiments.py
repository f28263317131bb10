"""Many instances and many algorithms, from Python and from the command line."""

import csv
import json
import shlex
import subprocess
import sys
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from xml.etree import ElementTree

import openpyxl
import pytest

from flexgrid_gui import InputError, Instance, Lightpath, compare, generate, load, save, solve
from flexgrid_gui.cli import main

MINE = """
import os, signal
calls = []
def minimums(instance):
    return {p.name: range(p.a) for p in instance.lightpaths}
def third_time(end):
    def function(instance):
        calls.append(instance)
        while len(calls) == 3:
            end()
        return {}
    return function
interrupts = third_time(lambda: signal.raise_signal(signal.SIGINT) or calls.append(0))
crashes = third_time(lambda: __import__('time').sleep(1) or os._exit(9))
def raises(instance):
    return 1 / 0
"""


def one(W, **more):
    """The optimum is W."""
    return Instance(W, [Lightpath("A", 1, 2, 1, W)], **more)


def two_colors(instance):
    return {"A": range(2)}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text(MINE)
    Path("set").mkdir()
    for W in (2, 4, 5, 8):
        save(one(W), f"set/{W}.json")


@pytest.fixture
def flexgrid(capsys):
    def run(line):
        code = main(shlex.split(line))
        out, err = capsys.readouterr()
        assert "Unexpected" not in err
        return code, out.splitlines(), err.splitlines()

    return run


def table(name):
    return list(csv.DictReader(Path(name).read_text(encoding="utf-8").splitlines()))


def test_each_generated_file_is_the_one_that_its_seed_gives_alone(flexgrid):
    assert flexgrid("generate --kind ring --guard 1 --count 3 --seed 9 -o new/dir")[0] == 0
    files = sorted(Path("new/dir").iterdir())
    assert [file.name for file in files] == [f"ring-10-seed-{n:03}.json" for n in (9, 10, 11)]
    flexgrid("generate --kind ring --guard 1 --seed 10 -o alone.json")
    assert files[1].read_bytes() == Path("alone.json").read_bytes() != files[0].read_bytes()
    assert list(map(load, files)) == generate("ring", guard=1, count=3, seed=9)
    assert "holds 4 other files" in flexgrid("generate --count 2 --format csv -o set")[1][0]
    assert load("set/general-10-seed-001.csv").instance == generate(seed=1).instance


def test_mean_and_worst_are_of_the_shares_and_a_wrong_answer_counts_as_nothing():
    instances = {"a": one(2), "b": one(8), "c": one(1), "d": one(4)}
    instances["none"] = Instance(1, [Lightpath("A", 1, 2, 2)])
    found = compare(instances, algorithms={"two": two_colors, "best": "best"})
    assert [row.share for row in found.rows[::2]] == [1, 0.25, 0, 0.5, None]
    two = found.summary["two"]
    assert (two.instances, two.valid, two.mean) == (4, 3, 1.75 / 4)
    assert (two.worst, two.worst_instance) == (0, "c")
    assert str(found).splitlines()[1].split()[:4] == ["two", "3/4", "43.8%", "0.0%"]
    assert found.remarks() == [
        "Shares are of the proved optimum, on 4 instances.",
        "An answer that is not valid counts as 0.",
        "Left out, as infeasible: 1 instance.",
    ]


def test_a_failure_counts_even_where_nobody_did_better():
    found = compare([one(2), one(1)], algorithms=two_colors)
    assert (found.summary["two_colors"].mean, found.rows[1].best) == (0.5, None)


def test_the_best_is_called_the_optimum_only_with_a_proof():
    found = compare([one(2), one(8)], algorithms=two_colors)
    assert [(row.instance, row.best, row.proved) for row in found.rows] == [
        ("[0]", 2, True),
        ("[1]", 2, False),
    ]
    assert "proved optimal on 1 of 2 instances" in str(found)
    assert "best found" in found._repr_svg_()


def test_an_algorithm_that_does_not_apply_has_no_share():
    found = compare([one(2), one(2, guard=1)], algorithms="best, dynamic-program, flow")
    assert {name: s.instances for name, s in found.summary.items()} == {
        "best": 2,
        "dynamic-program": 1,
    }
    assert "flow does not apply" in str(found)


def test_a_loss_or_nothing_to_earn_gives_shares_from_0_to_1():
    paths = [Lightpath("A", 1, 2, 1, 2, w) for w in (0, -1)]
    found = compare([Instance(2, [path]) for path in paths], algorithms=["best", two_colors])
    assert [row.share for row in found.rows] == [1, 1, 1, 0]


def test_rows_agree_with_solve_under_the_same_arguments():
    settings = {"order": "widest", "seed": 3, "channel_width": 2}
    documents, names = generate(count=3, W=12), ["first-fit", "random-fit", "fixed-grid"]
    found = compare(documents, "pmccc", names, **settings)
    results = [solve(d, "pmccc", name, **settings) for d in documents for name in names]
    assert [(row.model, row.profit) for row in found.rows] == [(r.model, r.profit) for r in results]
    assert {row.W for row in compare("set", algorithms="first-fit", W=3).rows} == {3}


def test_a_folder_gets_progress_a_summary_and_a_row_for_each_run(flexgrid):
    Path("set/3.json").write_text("{")
    code, out, err = flexgrid("compare set --algorithms best,mine.py:minimums -o r.csv -o r.xlsx")
    assert (code, err[0], err[-1]) == (2, "1 of 5: " + at("2.json"), "5 of 5: " + at("8.json"))
    assert err[2].startswith(at("3.json"))
    assert out[2].split()[:4] == ["mine.py:minimums", "4/4", "26.9%", "12.5%"]
    assert out[2].endswith(at("8.json"))
    rows = table("r.csv")
    assert [(r["W"], r["profit"], r["best"], r["share"]) for r in rows[1::2]] == [
        ("2", "1", "2", "0.5"),
        ("4", "1", "4", "0.25"),
        ("5", "1", "5", "0.2"),
        ("8", "1", "8", "0.125"),
    ]
    header, *cells = openpyxl.load_workbook("r.xlsx").active.values
    assert (list(header), len(cells), cells[-1][header.index("share")]) == ([*rows[0]], 8, 0.125)
    objects = flexgrid("compare set/2.json set/4.json --algorithms first-fit --json")[1]
    assert [json.loads(text)["profit"] for text in objects] == [2, 4]


def at(name):
    return str(Path("set", name))


def test_one_file_keeps_its_table_and_shows_an_exceptions_line(flexgrid):
    code, out, err = flexgrid("compare set/4.json --algorithms mine.py:raises,best -o one.csv")
    assert [line.split()[:3] for line in out[:3]] == [
        ["algorithm", "status", "profit"],
        ["mine.py:raises", "error", "-"],
        ["best", "optimal", "4"],
    ]
    assert (code, out[3:]) == (0, ["contiguous 4 ≤ circular 4 ≤ non-contiguous 4 ≤ W·α 4"])
    assert [line.endswith("of mine.py: return 1 / 0") for line in err] == [True]
    assert [row["share"] for row in table("one.csv")] == ["0", "1"]


def test_ctrl_c_keeps_the_finished_runs_and_judges_only_whole_instances(flexgrid):
    code, out, _ = flexgrid("compare set --algorithms best,mine.py:interrupts -o r.csv")
    assert (code, out[1].split()[:2]) == (130, ["best", "2/2"])
    assert [row["share"] for row in table("r.csv")] == ["1", "0", "1", "0", ""]
    with pytest.warns(UserWarning, match="interrupted"):
        found = compare("set", algorithms="best,mine.py:interrupts")
    assert (found.interrupted, len(found.rows)) == (True, 5)


def test_the_rows_outlast_a_crash():
    line = "-m flexgrid_gui compare set --algorithms mine.py:crashes -o r.csv"
    assert subprocess.run([sys.executable, *line.split()], capture_output=True).returncode == 9
    assert table("r.csv")[0]["instance"] == at("2.json")


def test_names_stay_text_in_tables_and_figures():
    name = '=1+<b>&"%'
    compare({"=cmd()": one(4)}, algorithms={name: two_colors}, output=["r.csv", "r.xlsx", "r.svg"])
    assert [table("r.csv")[0][key] for key in ("instance", "algorithm")] == ["'=cmd()", f"'{name}"]
    cell = openpyxl.load_workbook("r.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=cmd()", "s")
    assert name in ElementTree.parse("r.svg").getroot().itertext()


def test_the_figure_takes_a_width(flexgrid):
    assert flexgrid("compare set --algorithms first-fit -o r.svg --width 3in")[0] == 0
    assert float(ElementTree.parse("r.svg").getroot().get("width").removesuffix("pt")) == 216


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("generate --count 0 -o new", "must be 1 to"),
        ("generate --count 2 -o new.json", "a folder and not a file"),
        ("generate --count 2 -o mine.py", "a folder and not a file"),
        ("compare set -o r.doc", "must end in"),
        ("compare set -o no/r.csv", "no folder"),
        ("compare set/2.json two.csv -o ./two.csv", "among the files to read"),
        ("compare set --algorithms best,worst", 'no algorithm "worst"'),
        ("compare set --algorithms best,best", "Two of the algorithms"),
        ("compare set --time-limit soon", "time limit"),
        ("compare set -o r.pdf --width 8", "such as 8.5cm"),
    ],
)
def test_a_mistake_is_reported_before_any_work(flexgrid, line, said):
    before = set(Path().rglob("*"))
    code, out, (message,) = flexgrid(line)
    assert (code, out, said in message, set(Path().rglob("*"))) == (2, [], True, before)


@pytest.mark.parametrize(
    ("call", "error", "said"),
    [
        (lambda: generate("round"), InputError, "The kind must be"),
        (lambda: generate(lightpaths=2.5), InputError, "whole number"),
        (lambda: compare([]), InputError, "no instances"),
        (lambda: compare("gone"), InputError, "gone: There is no such file"),
        (lambda: compare(one(2), algorithms=[lambda i: {}, lambda i: {}]), InputError, "as a dict"),
        (lambda: compare(one(2), W=3), TypeError, "W= is no argument"),
    ],
)
def test_bad_arguments(call, error, said):
    with pytest.raises(error, match=said):
        call()


def test_documents_of_one_title_stay_apart():
    document = replace(generate(lightpaths=2), title="same")
    found = compare([document, document], algorithms="first-fit")
    assert [row.instance for row in found.rows] == ["same", "same [1]"]
    assert isinstance(found.rows[0].profit, Decimal)

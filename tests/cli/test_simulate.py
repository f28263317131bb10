import csv
import json
import shlex
from dataclasses import asdict
from pathlib import Path

import pytest
from openpyxl import load_workbook

from flexgrid_gui import Instance, load, save, simulate
from flexgrid_gui.cli import main

RUN = "simulate ring.json --erlangs 0.01,9 --gbps 25-100 --requests 1000 --warm-up 100"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save(Instance(12, links=[(1, 2, 400), (2, 3, 900), (3, 1, 700)]), "ring.json")
    save(Instance(12, nodes=4), "line.json")


def test_json_is_what_python_gives(capsys):
    flags = "--algorithm first-fit,fixed-grid --routes 1,2 --route-order hops --holding-cap 2"
    assert main(shlex.split(f"{RUN} {flags} --seed 3 --guard 1 --json")) == 0
    printed = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    settings = {"requests": 1000, "warm_up": 100, "route_order": "hops", "holding_cap": 2}
    several = {"algorithm": ["first-fit", "fixed-grid"], "routes": [1, 2], "gbps": (25, 100)}
    results = simulate(load("ring.json", guard=1), [0.01, 9], seed=3, **settings, **several)
    assert printed == [asdict(result) for result in results]
    last = printed[-1]
    assert len(printed) == 8
    assert 0 < last["low"] < last["blocking"] == last["blocked"] / 1000 < last["high"] < 1
    assert last["bandwidth_blocking"] > last["blocking"]
    assert sum(last["causes"].values()) == last["blocked"]


def test_tables_and_figures(capsys):
    for name in "a.csv", "a.xlsx", "a.json", "a.svg":
        assert main(shlex.split(f"{RUN} -o {name}")) == 0
    assert "95% interval" in capsys.readouterr().out
    blocked = json.loads(Path("a.json").read_text())[1]["blocked"]
    rows = list(csv.DictReader(Path("a.csv").read_text().splitlines()))
    assert int(rows[1]["blocked"]) == load_workbook("a.xlsx").active["E3"].value == blocked > 0
    assert "Dashed:" in Path("a.svg").read_text(encoding="utf-8")


def test_rates_on_a_line_need_the_rate_of_a_color(capsys):
    line = RUN.replace("ring", "line")
    assert main(shlex.split(line)) == 2
    assert "--gbps-per-color" in capsys.readouterr().err
    assert main(shlex.split(f"{line} --gbps-per-color 25")) == 0


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--erlangs 0", "load of 0"),
        ("--gbps 9000", "fits nowhere"),
        ("-o a.doc", "must end in"),
        ("-o ring.json", "would replace the network"),
        ("-o no/a.csv", "no folder"),
    ],
)
def test_mistakes_are_told_before_any_run(capsys, flags, words):
    assert main(shlex.split(f"{RUN} {flags}")) == 2
    out, err = capsys.readouterr()
    assert (out, words in err) == ("", True)

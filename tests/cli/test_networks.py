"""`minimize`, `generate` and `solve` on networks, from the command line."""

import json

import pytest

from flexgrid_gui import load
from flexgrid_gui.cli import main

TRIANGLE = {
    "links": [{"s": 1, "t": 2}, {"s": 2, "t": 3}, {"s": 3, "t": 1}],
    "lightpaths": [{"name": name, "s": 2, "t": 1, "a": 2, "b": 3} for name in "ABC"],
}


@pytest.fixture
def flexgrid(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "triangle.json").write_text(json.dumps(TRIANGLE))

    def run(line):
        code = main(line.split())
        return code, "".join(capsys.readouterr())

    return run


def test_minimize_needs_no_w_and_saves_what_it_finds(flexgrid):
    code, text = flexgrid("minimize triangle.json --json -o least.json")
    found = json.loads(text)
    assert list(found) == ["file", "status", "W", "bound", "seconds", "reason", "colors", "routes"]
    assert (code, found["status"], found["W"], found["bound"]) == (0, "optimal", 4, 4)
    assert sorted(map(tuple, found["routes"].values()))[::2] == [(2, 1), (2, 3, 1)]
    assert load("least.json").instance.W == 4
    assert flexgrid("check least.json")[0] == 0
    assert "optimal (contiguous), W = 5." in flexgrid("minimize triangle.json --guard 1 -W 1")[1]


def test_minimize_works_on_a_line_and_says_what_no_w_can_mend(flexgrid, tmp_path):
    (tmp_path / "line.csv").write_text("name,s,t,size\nA,1,3,2\nB,2,4,3\n")
    assert "W = 5. Edge 2–3 alone needs that many." in flexgrid("minimize line.csv")[1]
    (tmp_path / "apart.json").write_text(json.dumps(TRIANGLE | {"links": [], "nodes": 3}))
    code, text = flexgrid("minimize apart.json --json")
    assert (code, json.loads(text)["status"], json.loads(text)["W"]) == (1, "infeasible", None)
    code, text = flexgrid("minimize missing.json --json")
    assert (code, json.loads(text.splitlines()[0])["status"]) == (2, "error")


def test_solve_gives_routes_and_names_the_way_out(flexgrid):
    code, text = flexgrid("solve triangle.json -W 3 --json")
    assert (code, json.loads(text)["routes"]) == (1, None)
    assert "--optional" in json.loads(text)["reason"]
    code, text = flexgrid("solve triangle.json -W 3 --optional")
    assert (code, text.count("blocked"), text.count("2–3–1")) == (0, 1, 1)
    assert flexgrid("solve triangle.json -W 4 --algorithm first-fit --routes 1")[0] == 3
    assert flexgrid("solve triangle.json -W 4 --algorithm first-fit --routes 2")[0] == 0
    assert "1 to 1,000" in flexgrid("solve triangle.json -W 4 --routes 0")[1]


def test_generate_makes_networks(flexgrid):
    assert flexgrid("generate --kind ring --nodes 7 --guard 1 -o ring.json")[0] == 0
    ring = load("ring.json").instance
    assert (len(ring.links), ring.guard) == (7, 1)
    assert flexgrid("generate --network polska --rates --lightpaths 20 -o polska.json")[0] == 0
    polska = load("polska.json")
    assert (len(polska.positions), len(polska.instance.lightpaths)) == (12, 20)
    assert "--network" in flexgrid("generate --kind backbone -o x.json")[1]
    assert "on a ring" in flexgrid("generate --guard 1 -o x.json")[1]

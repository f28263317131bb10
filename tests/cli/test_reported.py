"""Files like those that optical people have, each of which was once misread or refused."""

import json
import shlex
import shutil
from contextlib import nullcontext
from pathlib import Path
from types import SimpleNamespace

import pytest

from flexgrid_gui import load
from flexgrid_gui.cli import main
from tests.known import DATA, corpus_folder


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command among the files, and gives its code, its messages and its JSON fields."""
    for folder in ("reported", "field"):
        shutil.copytree(DATA / folder, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line):
        arguments = shlex.split(line)
        code = main(arguments + ["--json"] * (arguments[0] in ("solve", "check", "minimize")))
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, err=err, **(json.loads(out) if out[:1] == "{" else {}))

    return run


def kinds(result):
    return [problem["kind"] for problem in result.problems]


@pytest.mark.parametrize(
    ("line", "profit"),
    [
        ("reach-max.csv", 8),
        ("duration-min.csv", 64),
        ("power-w.csv", 8),
        ("holding-time-s.csv", 8),
        ("ghz.csv", 32),
        ("ghz-min-max.csv", 14),
        ("gbps-min-max.csv --gbps-per-color 25", 24),
        ("bit-rate.csv -W 320 --gbps-per-color 25", 500),
        ("slices.csv -W 8", 5),
        ("same-route-twice.csv", 6),
        ("both-ways.csv --directed", 8),
        ("reserved.csv", 6),
        ("oversubscribed.csv --optional", 8),
        ("count-line.txt -W 10 --columns s,t,size", 11),
        ("a-end-z-end.csv", 8),
        ("alignment-ones.csv -W 6", 6),
        ("demands.csv --network links.csv", 10),
        ("matrix.txt --network links.csv", 340),
        ("matrix.txt --network links.csv --directed", 680),
        ("ring.native.txt", 140),
    ],
)
def test_the_profit(run, line, profit):
    result = run(f"solve {line}")
    assert (result.status, result.profit) == ("optimal", profit), result.err


@pytest.mark.parametrize(
    "line",
    [
        "solve ghz.csv",
        "solve ghz-min-max.csv",
        "solve alignment-ones.csv -W 6",
        "solve count-line.txt -W 10 --columns s,t,size",
        "solve same-route-twice.csv",
        "solve both-ways.csv --directed",
        "solve reserved.csv",
        "solve merged.xlsx",
        "solve a-end-z-end.csv",
        "check exclusive-end.csv",
        "check routes-apart.csv",
        "check slots-from-one.csv --first-color 1",
    ],
)
def test_nothing_warns_that_cannot_change_the_answer(run, line):
    result = run(line)
    assert (result.code, result.err) == (0, "")


@pytest.mark.parametrize(
    ("line", "code", "words"),
    [
        ("solve gbps-min-max.csv", 2, ["--gbps-per-color"]),
        ("solve bit-rate.csv -W 320", 2, ["--gbps-per-color"]),
        ("solve both-ways.csv", 1, ["warning", "--directed", "--network"]),
        ("solve given-offset.csv -W 6", 0, ["warning", "--pin colors"]),
        ("solve given-offset.csv -W 6 --pin colors", 1, []),
        ("solve guard.csv", 1, []),
        ("check slots-from-one.csv", 1, ["--first-color 1"]),
        ("solve foreign.json -W 384", 2, ["not a file of lightpaths", "GNPy"]),
        ("solve uncalculated.xlsx", 2, ["open the file in a spreadsheet and save it"]),
        ("solve hidden-sheet.xlsx", 2, ['hidden sheet "Sheet"', "--sheet"]),
        ("solve hidden-sheet.xlsx --sheet Sheet", 0, []),
        ("solve array-formula.xlsx", 2, ["Row 3, column 6 (F)", '"=SUM(B3:C3)"']),
        ("solve czech.csv", 0, ["Plzeň", "--encoding"]),
        ("solve demands.csv -W 8", 1, ['"max_length" is not supported']),
        ("solve links.csv", 2, ["network of 4 nodes and 4 links", "--network"]),
        ("solve links.csv -W 8", 2, ["network of 4 nodes and 4 links"]),
    ],
)
def test_what_is_said(run, line, code, words):
    result = run(line)
    assert (result.code, [word for word in words if word not in result.err]) == (code, []), (
        result.err
    )


def test_rates_take_their_colors(run):
    colors = run("solve bit-rate.csv -W 320 --gbps-per-color 25").colors
    assert [last - first + 1 for [(first, last)] in colors.values()] == [4, 16]


def test_reserved_colors_stay_free(run):
    assert max(last for [(_, last)] in run("solve reserved.csv").colors.values()) == 5


def test_routes_bring_their_links(run):
    (problem,) = run("check routes-clash.csv").problems
    assert (problem["kind"], problem["message"][-8:]) == ("clash", "link 5–6")


def test_N_and_M(run):
    assert load("n-and-m.csv").coloring == (((0, 3),), ((2, 5),))
    assert kinds(run("check n-and-m.csv")) == ["clash"]


def test_an_overload_names_the_way_on_and_sets_names_apart_from_sizes(run):
    assert "--optional" in run("solve oversubscribed.csv").reason
    result = run("solve numeric-names.csv -W 5")
    assert result.status == "infeasible"
    assert "1 3" not in result.reason


def test_a_merged_cell_holds_for_each_of_its_rows(run):
    assert [path.w for path in load("merged.xlsx").instance.lightpaths] == [5, 5, 5]


def test_minimalloc_gets_no_comma_in_an_id(run):
    assert run("solve comma-in-name.json -o out.csv --format minimalloc").code == 0
    rows = [line.split(",") for line in Path("out.csv").read_text().splitlines()]
    assert ([row[0] for row in rows], set(map(len, rows))) == (["id", "Lyon Paris", "B"], {5})


@pytest.mark.filterwarnings("ignore")
def test_the_small_ring_and_its_matrix(run):
    ring = load("links.csv").instance
    assert (ring.W, len(ring.links), sum(link.km for link in ring.links)) == (8, 4, 500)
    for directed, count in ((False, 3), (True, 6)):
        assert (
            len(load("matrix.txt", network="links.csv", directed=directed).instance.lightpaths)
            == count
        )
    native = load("ring.native.txt").instance
    assert (native.node_count, len(native.links), len(native.lightpaths)) == (4, 4, 2)
    assert [round(link.km) for link in native.links] == [72, 111, 70, 111]


@pytest.mark.filterwarnings("ignore:.*(read as Gb/s|does not give W)")
@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("file", "nodes", "links", "km"),
    [
        ("xlron/nsfnet_deeprmsa_undirected.json", 14, 22, 21_300),
        ("optical-rl-gym/nsfnet_chen.txt", 14, 22, 21_300),
        ("rsa-instances/14n-42m-NSF.txt", 14, 21, 22_700),
        ("gnpy/meshTopologyExampleV2.json", 5, 6, 590),
        ("optical-rl-gym/germany50.xml", 50, 88, pytest.approx(8863, rel=0.01)),
    ],
)
def test_public_networks(run, file, nodes, links, km):
    path = corpus_folder("field") / file
    Path("one.csv").write_text("s,t\n1,2")
    with pytest.warns(UserWarning) if path.suffix == ".xml" else nullcontext():
        found = [load(path).instance, load("one.csv", network=path, W=4, first_node=1).instance]
    for instance in found:
        total = float(sum(link.km for link in instance.links))
        assert (instance.node_count, len(instance.links), total) == (nodes, links, km)


@pytest.mark.filterwarnings("ignore")
def test_public_demands():
    field = corpus_folder("field")
    paths = load(field / "optical-rl-gym/germany50.xml").instance.lightpaths
    assert (len(paths), sum(path.gbps for path in paths)) == (662, 2365)
    matrix = field / "xlron/deeprmsa_nsfnet_traffic_matrix.csv"
    for network in ("xlron/nsfnet_deeprmsa_undirected.json", "rsa-instances/14n-42m-NSF.txt"):
        paths = load(matrix, network=field / network, W=320, directed=True).instance.lightpaths
        assert (len(paths), paths[0].ends, paths[0].gbps) == (14 * 13 - 1, (1, 2), 2)


def test_a_published_solution_is_valid_until_the_fibers_are_shared(run):
    folder = corpus_folder("networks") / "set-w"
    check = f"check {folder / 'NSF.1-published.csv'} --instance"
    result = run(f"{check} {folder / 'NSF.1.json'}")
    assert (result.valid, result.err) == (True, "")
    fields = json.loads((folder / "NSF.1.json").read_text())
    Path("shared.json").write_text(json.dumps(fields | {"directed": False}))
    assert set(kinds(run(f"{check} shared.json"))) == {"clash"}


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx", "jsonl"])
def test_a_solution_brings_its_routes_and_may_not_move_a_pin(run, capsys, ending):
    assert run("convert demands.csv --network links.csv -o free.json").code == 0
    if ending == "jsonl":
        main(["solve", "free.json", "--json"])
        Path("answer.jsonl").write_text(capsys.readouterr().out)
    else:
        run(f"solve free.json -o answer.{ending}")
    assert run(f"check answer.{ending} --instance free.json").valid
    Path("pinned.csv").write_text("s,t,slots,route\n1,4,5,1-2-3-4\n2,3,5,\n")
    moved = run(f"check answer.{ending} --instance pinned.csv --network links.csv")
    assert kinds(moved) == ["moved"]


def test_minimize_needs_no_W(run):
    assert run("minimize slices.csv").W == 5
    assert run("minimize bit-rate.csv --gbps-per-color 25 --guard 2").W == 22
    assert run("minimize demands.csv --network links.csv").W == 5


@pytest.mark.parametrize("command", ["compare --time-limit 60", "convert -o out.json"])
def test_other_commands_take_the_flags(run, command):
    flags = "--network links.csv --directed --guard 1 --optional --gbps-per-color 25"
    assert run(f"{command} bit-rate.csv {flags}").code == 0

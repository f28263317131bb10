"""Each command, flag, JSON field and exit code. The text for people is free to change."""

import hashlib
import json
import os
import signal
import subprocess
import sys
import time
from decimal import Decimal
from pathlib import Path

import pytest

from flexgrid_gui import Instance, Lightpath, __version__, check, load

ANY = ["non-contiguous", "circular", "contiguous"]
FITS = ["first-fit", "last-fit", "best-fit", "exact-fit", "random-fit", "fixed-grid"]
MODELS = dict.fromkeys(["best", "independent-set", *FITS], ANY) | {
    "paper-flow": ["non-contiguous"],
    "flow": ["non-contiguous"],
    "dynamic-program": ["circular", "contiguous"],
    "proper-to-circular": ["circular"],
    "circular-to-contiguous-random": ["contiguous"],
    "circular-to-contiguous": ["contiguous"],
    "proper-four-thirds": ["contiguous"],
    "cp-sat": ["circular", "contiguous"],
}
SOLVED = {"file", "model", "algorithm", "status", "profit", "bound", "seconds", "reason", "colors"}
SETTINGS = "--time-limit 1 --seed 1 --order widest --channel-width 2"
TABLE = (
    "bare.csv -W 5 --model pmccc --nodes Lyon,Nice --columns _,name,s,t,w --header-row 0"
    " --decimal-mark comma --encoding cp1250"
)
# Each line has the digest of an instance, and the flags that gave it.
GENERATED = Path(__file__).with_name("generated.txt").read_text(encoding="utf-8").splitlines()


def holds(found, **expected):
    assert {key: found[key] for key in expected} == expected


def test_solve(flexgrid):
    best, tight, lost = flexgrid("solve two.csv tight.csv missing.csv --json", 2)
    assert best.keys() & tight.keys() & lost.keys() >= SOLVED
    holds(best, file="two.csv", model="contiguous", algorithm="best", status="optimal")
    holds(best, profit=12, bound=12)
    assert (type(best["seconds"]), type(best["reason"])) == (Decimal, str)
    assert best["colors"]["A"] in ([[0, 3]], [[2, 5]])
    holds(tight, file="tight.csv", status="infeasible", profit=None, bound=None, colors=None)
    holds(lost, file="missing.csv", status="error", profit=None, seconds=None, colors=None)


@pytest.mark.parametrize(
    ("line", "status", "code"),
    [
        ("orders.csv --algorithm first-fit", "feasible", 0),
        ("tight.csv", "infeasible", 1),
        ("tight.csv -W 5", "optimal", 0),
        ("two.csv --algorithm flow", "error", 2),
        ("two.csv --time-limit -1", "error", 2),
        ("stuck.csv --algorithm first-fit", "unknown", 3),
        ("ring.csv --algorithm circular-to-contiguous", "relaxed", 3),
    ],
)
def test_statuses_and_exit_codes(flexgrid, line, status, code):
    holds(*flexgrid(f"solve {line} --json", code), status=status)


def test_the_settings_of_solve(flexgrid):
    def colors(line):
        return flexgrid(f"solve {line} --json")[0]["colors"]

    for order in ("listed", "longest", "widest", "most-profitable"):
        assert colors(f"orders.csv --algorithm first-fit --order {order}")[order] == [[0, 3]]
    assert colors("orders.csv --algorithm first-fit")["listed"] == [[0, 3]]
    drawn = [colors(f"roomy.csv --algorithm random-fit {s}") for s in ("", "--seed 0", "--seed 2")]
    assert drawn[0] == drawn[1] != drawn[2]
    Path("pair.csv").write_text("W = 12\nname,s,t,size\nA,1,2,1\nB,1,2,1\n")
    assert colors("pair.csv --algorithm fixed-grid")["B"] == [[4, 4]]
    assert colors("pair.csv --algorithm fixed-grid --channel-width 3")["B"] == [[3, 3]]
    for model, short in zip(ANY, ("pmc", "pmccc", "pmcc"), strict=True):
        for name in (model, short):
            holds(*flexgrid(f"solve two.csv --model {name} --json"), model=model)


def test_solve_saves(flexgrid):
    flexgrid("solve two.csv -o one.json")
    flexgrid("solve two.csv orders.csv --output class --format tsv")
    files = ("one.json", "class/two.tsv", "class/orders.tsv")
    assert [check(load(file)).profit for file in files] == [12, 12, 36]


@pytest.mark.parametrize("files", ["class", "class/*.csv", "class/first.csv class/second.csv"])
def test_check(flexgrid, files):
    first, second = flexgrid(f"check {files} --instance two.csv --json", 1)
    assert Path(first["file"]) == Path("class/first.csv")
    holds(first, model="contiguous", valid=True, profit=12, problems=[])
    holds(second, valid=False, profit=13)
    holds(*second["problems"], kind="clash", lightpaths=["A", "B"])
    assert "color 3" in second["problems"][0]["message"]


def test_all_that_check_reports(flexgrid):
    flexgrid("check class/first.csv --instance two.csv")
    Path("wrong.json").write_text('{"B": [[0, 1], [5, 6]]}')
    (report,) = flexgrid("check wrong.json --instance two.csv --json", 1)
    kinds = {problem["kind"] for problem in report["problems"]}
    assert kinds == {"below-minimum", "above-maximum", "out-of-range", "not-contiguous"}
    Path("crowd.csv").write_text("W = 1\ns,t,colors\n" + "1,2,0\n" * 110)
    holds(*flexgrid("check crowd.csv --json", 1), truncated=True)
    (report,) = flexgrid("check two.csv --json", 2)
    holds(report, file="two.csv", model="contiguous", valid=False, profit=None, problems=[])
    assert (report["status"], type(report["reason"])) == ("error", str)


def test_compare(flexgrid):
    objects = flexgrid(f"compare two.csv {SETTINGS} --json")
    assert all(found.keys() >= SOLVED for found in objects)
    assert {found["algorithm"] for found in objects} >= {"best", "cp-sat", *FITS}
    assert "first-fit" in flexgrid("compare stuck.csv")
    flexgrid("compare tight.csv", 1)
    flexgrid("compare missing.csv", 2)


def test_algorithms(flexgrid):
    listed = {found["name"]: found for found in flexgrid("algorithms --json")}
    text = flexgrid("algorithms")
    for name, models in MODELS.items():
        assert set(listed[name]["models"]) >= set(models)
        assert {type(listed[name][key]) for key in ("title", "promise", "source")} == {str}
        assert name in text


def test_render(flexgrid, qapp):
    def figure(name, flags=""):
        flexgrid(f"render two.csv --output {name} --algorithm first-fit {SETTINGS} {flags}")
        return Path(name).read_bytes()

    assert figure("f.pdf").startswith(b"%PDF")
    assert b"<svg" in figure("f.svg")
    assert b"tikzpicture" in figure("f.tex")
    widths = [int.from_bytes(figure("f.png", flags)[16:20]) for flags in ("", "--scale 1")]
    assert widths[0] == pytest.approx(2 * widths[1], abs=2)
    looks = ["", "--black-and-white", "--parts lightpaths", "--parts spectrum,margins"]
    assert len({figure("f.tex", flags) for flags in looks}) == len(looks)
    flexgrid("render tight.csv -o tight.svg", 1)
    assert Path("tight.svg").exists()


def test_the_flags_that_settle_a_table(flexgrid, two_sheets, qapp):
    flexgrid(f"convert {TABLE} -o t.json")
    document = load("t.json")
    assert document.instance == Instance(5, [Lightpath("Łódź", 1, 2, w=1.2)], ["Lyon", "Nice"])
    assert document.model == "circular"
    holds(*flexgrid(f"solve {TABLE.replace('comma', 'point')} --json"), profit=6000)
    holds(*flexgrid("solve sheets.xlsx --sheet Large --json"), profit=7)
    Path("answer.json").write_text('{"\\u0141\\u00f3d\\u017a": "0"}')
    commands = ("check answer.json --instance", "compare", "render -o f.tex", "convert -o t.csv")
    for command in commands:
        flexgrid(f"{command} {TABLE} --sheet Large")


def digest(path):
    document = load(path)
    instance = document.instance
    rows = [(p.name, p.s, p.t, p.a, p.b, int(p.w)) for p in instance.lightpaths]
    content = json.dumps([document.model, document.colors, instance.W, instance.nodes, rows])
    return hashlib.sha256(content.encode()).hexdigest()[:16]


@pytest.mark.parametrize("line", GENERATED)
def test_generate_gives_the_same_instances(flexgrid, line):
    expected, _, flags = line.partition(" ")
    flexgrid(f"generate {flags} -o made.json")
    assert digest("made.json") == expected


def test_generate_in_another_format(flexgrid):
    flexgrid("generate --kind fixed-widths --output made.txt --format minimalloc")
    assert Path("made.txt").read_text().startswith("id,lower,upper,size\n")


def test_version_and_help(flexgrid):
    assert __version__ in flexgrid("--version")
    for command in ("solve", "check", "compare", "render", "convert", "generate", "algorithms"):
        assert command in flexgrid("--help")
        assert command in flexgrid(f"{command} -h")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("file", [[], ["two.csv"]])
def test_no_command_asks_for_the_window(monkeypatch, file):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(variable, raising=False)
    ended = subprocess.run([sys.executable, "-m", "flexgrid_gui", *file], capture_output=True)
    assert (ended.returncode, b"display" in ended.stderr) == (2, True)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c():
    os.mkfifo("pipe.csv")
    # A shell that runs the tests in the background has them ignore the signal, children included.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = subprocess.Popen([sys.executable, "-m", "flexgrid_gui", "check", "pipe.csv"])
    signal.signal(signal.SIGINT, before)
    while process.poll() is None:
        try:  # This succeeds once the command reads the other end.
            pipe = os.open("pipe.csv", os.O_WRONLY | os.O_NONBLOCK)
        except OSError:
            time.sleep(0.02)
        else:
            process.send_signal(signal.SIGINT)
            os.close(pipe)
            break
    assert process.wait(60) == 130

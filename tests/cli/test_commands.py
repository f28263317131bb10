import json
import os
import shlex
import signal
import subprocess
import sys
import time
from decimal import Decimal
from pathlib import Path

import psutil
import pytest

from flexgrid_gui import __version__, load
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.cli import main

SOLVE_KEYS = ["file", "model", "algorithm", "status", "profit", "bound", "seconds", "reason"]
FILES = {
    "good.csv": "W = 4\nname,s,t,a,b,w\n東京,1,3,1,3,0.1\nB,2,4,1,4,0.05\n",
    "tight.csv": "W = 4\nname,s,t,size\nA,1,3,3\nB,2,4,2\n",
    "bad.json": '{"W": 4, "lightpaths": [{"name": "A", "s": 1, "t": 2, "a": -1}]}',
    "class/right.csv": "name,colors\n東京,0-2\nB,3\n",
    "class/wrong.txt": "name colors\n東京 0-3\nB 3\n",
    "class/lost.csv": "name,colors\nZ,1\n",
    "class/photo.png": "",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("class").mkdir()
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")


@pytest.fixture
def flexgrid(capsys):
    def run(line):
        code = main(shlex.split(line))
        out, err = capsys.readouterr()
        assert "Unexpected" not in err
        lines = out.splitlines()
        if "--json" in line:
            lines = [json.loads(text, parse_float=Decimal) for text in lines]
        return code, lines, err

    return run


def started(line, **variables):
    command = [sys.executable, "-m", "flexgrid_gui", *shlex.split(line)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(command, env=os.environ | variables, **pipes)


def test_one_bad_file_does_not_stop_the_others(flexgrid):
    code, objects, err = flexgrid("solve bad.json missing.csv good.csv tight.csv --json")
    assert [o["status"] for o in objects] == ["error", "error", "optimal", "infeasible"]
    assert all(list(o) == [*SOLVE_KEYS, "colors"] for o in objects)
    assert [o["profit"] for o in objects] == [None, None, Decimal("0.35"), None]
    assert list(objects[2]["colors"]) == ["東京", "B"]
    assert code == 2
    assert 'bad.json: Lightpath "A": a (minimum) is -1' in err


@pytest.mark.parametrize(
    ("line", "code"),
    [
        ("solve good.csv", 0),
        ("solve good.csv tight.csv", 1),
        ("solve tight.csv -W 5 --model pmc", 0),
        ("solve good.csv --algorithm flow", 2),
        ("solve stuck.csv --algorithm first-fit", 3),
    ],
)
def test_exit_codes(flexgrid, line, code):
    Path("stuck.csv").write_text("W = 2\ns,t,size\n1,2,1\n3,5,1\n1,3,1\n2,4,1\n")
    assert flexgrid(line)[0] == code


def test_json_numbers_are_exact(flexgrid):
    Path("w.csv").write_text("W = 3\ns,t,w\n1,2,10000000000000000000000.000000001")
    assert str(flexgrid("solve w.csv --json")[1][0]["profit"]) == f"3{'0' * 22}.000000003"


@pytest.mark.parametrize("output", ["out.json", "out.csv", "out.xlsx"])
def test_a_saved_solution_checks(flexgrid, output):
    assert flexgrid(f"solve good.csv --model circular -o {output}")[0] == 0
    fields = {"file": output, "model": "circular", "valid": True, "profit": Decimal("0.35")}
    assert flexgrid(f"check {output} --json")[:2] == (0, [fields | {"problems": []}])
    code, (report,), _ = flexgrid(f"check {output} -W 3 --json")
    assert (code, report["valid"], report["problems"][0]["kind"]) == (1, False, "out-of-range")


def test_several_solutions_go_into_a_folder(flexgrid):
    code, _, err = flexgrid("solve good.csv tight.csv -o class")
    assert (code, list(Path("class").glob("*.json"))) == (1, [Path("class/good.json")])
    assert "was not written" in err


@pytest.mark.parametrize("files", ["class", "class/*.*[vt]"])
def test_a_teacher_gets_a_line_for_each_file(flexgrid, files):
    code, (lost, right, wrong), _ = flexgrid(f"check {files} --instance good.csv")
    assert code == 2
    assert 'lost.csv: error: Row 2, column 1 (A): the instance has no lightpath named "Z"' in lost
    assert right.endswith("right.csv: valid (contiguous), profit 0.35")
    assert "wrong.txt: broken (contiguous), 2 problems, the first: 東京 and B both hold" in wrong


def test_two_solutions_never_go_to_one_file(flexgrid):
    Path("good.txt").write_text("W = 2\ns,t\n1,2\n")
    code, _, err = flexgrid("solve good.csv good.txt -o class")
    assert (code, list(Path("class").glob("*.json"))) == (2, [])
    assert "2 of the files would be saved as" in err


def test_check_exits_with_the_highest_code_wherever_its_file_stands(flexgrid):
    files = "class/right.csv class/wrong.txt class/right.csv"
    assert flexgrid(f"check {files} --instance good.csv")[0] == 1
    assert flexgrid(f"check {files} class/lost.csv {files} --instance good.csv")[0] == 2


def test_compare_gives_a_solve_object_for_each_algorithm_that_applies(flexgrid):
    code, objects, _ = flexgrid("compare good.csv --json")
    names = [o["algorithm"] for o in objects]
    assert (code, "best" in names, "first-fit" in names) == (0, True, True)
    assert all(list(o) == [*SOLVE_KEYS, "colors"] and o["status"] != "error" for o in objects)


def test_algorithms_lists_the_catalog(flexgrid):
    lines = flexgrid("algorithms")[1]
    assert [line.split()[0] for line in lines if line[0] != " "] == [a.name for a in CATALOG]


def test_generate_and_convert(flexgrid):
    for name in ("one.json", "two.xlsx"):
        assert flexgrid(f"generate --kind proper --lightpaths 7 -W 9 --seed 3 -o {name}")[0] == 0
    assert flexgrid("convert two.xlsx -o two.json")[0] == 0
    assert Path("one.json").read_bytes() == Path("two.json").read_bytes()
    assert (len(load("one.json").instance.lightpaths), load("one.json").instance.W) == (7, 9)


def test_render_solves_first_and_needs_no_display(monkeypatch):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(variable, raising=False)
    process = started("render good.csv -o f.svg --parts spectrum --black-and-white")
    out, err = process.communicate()
    assert (process.returncode, b"optimal" in out) == (0, True), err
    assert "東京" in Path("f.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("s,t\n1,2", "-W 4"),
        ("W=4\nfrom,to\nLyon,Nice", "--nodes Nice,Lyon"),
        ("W=4\nx,1,2", "--columns _,s,t"),
        ("W=4\ns;t;w\n1;2;1,200", "--decimal-mark comma"),
    ],
)
def test_a_question_names_the_flag_that_answers_it(flexgrid, text, flags):
    Path("t.csv").write_text(text)
    code, _, err = flexgrid("convert t.csv -o t.json")
    assert (code, flags.split()[0] in err, Path("t.json").exists()) == (2, True, False)
    assert flexgrid(f"convert t.csv -o t.json {flags}")[0] == 0


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("solve good.csv --time-limit nan", "time limit"),
        ("solve good.csv --time-limit -1", "time limit"),
        ("solve good.csv --seed x", "seed"),
        ("solve good.csv --channel-width 0", "channel width"),
        ("solve good.csv --algorithm magic", "best"),
        ("solve good.csv --model round", "pmcc"),
        ("solve good.csv -W 0", "at least 1"),
        ("solve good.csv -W 2147483648", "limit"),
        ("solve good.csv --encoding runes", "no encoding"),
        ("solve good.csv -o out.docx", ".xlsx"),
        ("solve good.csv -o nowhere/out.json", "Cannot write nowhere/out.json"),
        ("solve good.csv tight.csv -o out.json", "folder"),
        ("generate -o nowhere/out.json", "Cannot write"),
        ("check good.csv", "no assignment"),
        ("render good.csv -o f.gif", ".png"),
        ("render good.csv -o f.png --scale nan", "scale"),
        ("render good.csv -o f.png --parts all", "spectrum"),
        ("slove good.csv", "solve"),
        ("slove", "solve"),
        ("germany51", "no such file"),
        ("missing.json", "no such file"),
    ],
)
def test_bad_flags(flexgrid, line, words):
    code, _, err = flexgrid(line)
    assert (code, words in err) == (2, True), err


def test_version_and_help(flexgrid):
    assert flexgrid("--version")[:2] == (0, [f"Flexgrid {__version__}"])
    for command in ("", "solve", "check", "compare", "render", "convert", "generate"):
        code, lines, _ = flexgrid(f"{command} --help")
        assert (code, lines[0].startswith(f"usage: flexgrid {command}")) == (0, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_the_window_without_a_display_says_what_to_do(monkeypatch):
    for variable in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(variable, raising=False)
    process = started("good.csv")
    err = process.communicate()[1]
    assert (process.returncode, err.startswith(b"flexgrid: There is no display")) == (2, True)


def test_a_console_that_lacks_characters():
    out, err = started(
        "check class/wrong.txt --instance good.csv", PYTHONIOENCODING="cp437"
    ).communicate()
    assert (b"\\u6771\\u4eac and B both hold color 3 on edge 2-3" in out, err) == (True, b"")


def test_a_closed_pipe_is_no_error():
    with started("algorithms") as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
def test_ctrl_c_keeps_the_best_so_far(flexgrid):
    flexgrid("generate --kind traffic --lightpaths 400 -o big.json")
    # A shell that runs the tests in the background has them ignore the signal, children included.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    process = started("solve good.csv big.json good.csv --time-limit 600 --json")
    signal.signal(signal.SIGINT, before)
    try:
        process.stdout.readline()
        # By its own CPU time, so that it is inside the second search however busy the machine is.
        cpu_seconds = psutil.Process(process.pid).cpu_times
        until = cpu_seconds().user + 1
        while cpu_seconds().user < until and process.poll() is None:
            time.sleep(0.05)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate(timeout=120)
    finally:
        process.kill()
    assert (process.returncode, err) == (130, b"")
    assert [json.loads(line)["file"] for line in out.splitlines()] == ["big.json"]

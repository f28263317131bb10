"""Each limit is refused by name, in a process with a cap on memory and on processor time."""

import io
import os
import struct
import subprocess
import sys
import zipfile

import pytest

from flexgrid_gui.files.tables.workbook import workbook_bytes

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (60, 60))
from flexgrid_gui.cli import main
sys.exit(main(["check", "-W", "8", *sys.argv[1:]]))
"""


def workbook_with(rows, prolog=b""):
    sheet = b'<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
    content = prolog + sheet + b"<sheetData>" + rows + b"</sheetData></worksheet>"
    with (
        zipfile.ZipFile(io.BytesIO(workbook_bytes([], [["s", "t"]]))) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as new,
    ):
        for name in sorted(old.namelist(), key=lambda name: "sheet1" in name):
            new.writestr(name, content if "sheet1" in name else old.read(name))
    return file.getvalue()


def understated(archive):
    """The archive, with a small size stated for its last part."""
    at = archive.rindex(b"PK\x01\x02") + 24
    return archive[:at] + struct.pack("<I", 100) + archive[at + 4 :]


def cases():
    lightpath = b'{"W": 8, "lightpaths": [{"s": 1, "t": 2, "w": %s}]}'
    bomb = workbook_with(b" " * 51_000_000)
    entities = b"".join(b'<!ENTITY e%d "%s">' % (i + 1, b"&e%d;" % i * 10) for i in range(9))
    laughs = b'<!DOCTYPE x [<!ENTITY e0 "laugh">%s]>' % entities
    outside = b'<!DOCTYPE x [<!ENTITY e SYSTEM "nan.json">]>'
    far_right = b"".join(b'<row><c r="XFD%d"><v>1</v></c></row>' % i for i in range(1, 999))
    return {
        "large.json": (bytes(50_000_001), "limit of 50 MB"),
        "deep.json": (b'{"x": ' + b"[" * 1_000_000, "limit of 100 levels"),
        "deep-key.json": (b'{"x": ' + b"[" * 200 + b"]" * 200 + b"}", "limit of 100 levels"),
        "many.json": (b'{"lightpaths": [' + b'{"s":1,"t":2},' * 1_000_000, "limit of 100,000"),
        "lists.json": (b'{"x": [' + b"[]," * 16_000_000 + b"1]}", "limit of 5,000,000"),
        "nan.json": (lightpath % b"NaN", "finite"),
        "exponent.json": (lightpath % b"1e999999999", "limit of 100 digits"),
        "tiny.json": (lightpath % b"1e-999999999", "limit of 100 digits"),
        "digits.json": (lightpath % (b"9" * 1_000_000), "limit of 100 digits"),
        "nodes.json": (b'{"nodes": 100001}', "limit of 100,000"),
        "many.csv": (b"s,t\n" + b"1,2\n" * 3_000_000, "limit of 100,000"),
        "blank.csv": (b"s,t\n" + b"\n" * 5_000_000 + b"1,2", "limit of 1,048,576"),
        "wide.csv": (b"s,t" + b"," * 20_000_000, "limit of 5,000,000"),
        "exponent.csv": (b"s,t,a\n1,2,1e999999999", "limit of 100 digits"),
        "digits.csv": (b"s,t,a\n1,2,1e50", "limit of 18 digits"),
        "bomb.xlsx": (bomb, "limit of 50 MB"),
        "liar.xlsx": (understated(bomb), "damaged"),
        "far-down.xlsx": (workbook_with(b'<row r="999999999"/>'), "limit of 1,048,576"),
        "far-right.xlsx": (workbook_with(far_right), "limit of 5,000,000"),
        "laughs.graphml": (laughs + b"<graphml>&e9;</graphml>", "declares entities"),
        "outside.xml": (outside + b"<network>&e;</network>", "declares entities"),
        "deep.graphml": (b"<graphml>" + b"<a>" * 1_000_000, "limit of 100 levels"),
        "many.xml": (b"<network>" + b"<a/>" * 1_100_000, "limit of 1,000,000"),
        "large.gml": (b"graph [" + b" " * 21_000_000, "limit of 20 MB"),
        "deep.gml": (b"graph [" + b" a [" * 1_000_000, "limit of 100 levels"),
        "many.gml": (b"graph [" + b" edge [ ]" * 1_000_000, "limit of 10,000"),
        "graph.json": (b'{"links": [' + b"[1,2]," * 50_000 + b"[1,2]]}", "limit of 10,000"),
        "links.csv": (
            b"from,to,km\n" + b"".join(b"0,%d,1\n" % i for i in range(1, 10_002)),
            "limit of 10,000",
        ),
        "routes.csv": (
            b"s,t,route\n" + (b"1,2," + b"1-2-" * 5000 + b"2\n") * 201,
            "limit of 2,000,000",
        ),
        "entities.xlsx": (
            workbook_with(b"&e9;", laughs),
            "damaged",
        ),
    }


def test_each_limit_is_named(tmp_path):
    expected = {}
    for name, (data, words) in cases().items():
        (tmp_path / name).write_bytes(data)
        expected[name] = words
    # Each thread of numpy's linear algebra would reserve memory of its own.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", CAPPED, *expected]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    for path in tmp_path.iterdir():
        path.unlink()
    messages = dict(line.split(": error: ") for line in done.stdout.splitlines())
    assert (done.returncode, messages.keys()) == (2, expected.keys()), done.stderr
    assert {name: text for name, text in messages.items() if expected[name] not in text} == {}

"""What the first release (commit 6bd9825) promised, tested through its public surface alone.

Later releases may add names, flags and keys. They may not edit these tests or their data, which
that release wrote, except to correct a wrong result.
"""

import json
import shlex
from decimal import Decimal
from pathlib import Path

import pytest
from openpyxl import Workbook

from flexgrid_gui.cli import main

TABLES = {
    "two.csv": "W = 6\nname,s,t,a,b,w\nA,1,3,1,4,2.5\nB,2,4,0,3,1\n",
    "tight.csv": "W = 4\nname,s,t,size\nA,1,3,3\nB,2,4,2\n",
    "stuck.csv": "W = 2\ns,t,size\n1,2,1\n3,5,1\n1,3,1\n2,4,1\n",
    # Each lightpath would take the whole band, and is named for the order that puts it first.
    "orders.csv": "W = 4\nname,s,t,b,w\nlisted,1,2,4,1\nlongest,1,9,4,1\nwidest,1,2,5,1\n"
    "most-profitable,1,2,4,9\n",
    # It fits on the ring, and in no contiguous way.
    "ring.csv": "W = 4\ns,t,size\n1,3,2\n2,6,2\n4,8,1\n5,10,1\n7,11,1\n9,13,2\n12,14,2\n",
    "roomy.csv": "W = 1000\nname,s,t,size\nA,1,2,1\n",
    "bare.csv": "x;Łódź;Nice;Lyon;1,200\n",
    "class/first.csv": "name,colors\nA,0-3\nB,4-5\n",
    "class/second.csv": "name,colors\nA,0-3\nB,3-5\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("class").mkdir()
    for name, text in TABLES.items():
        Path(name).write_text(text, encoding="cp1250")


@pytest.fixture
def two_sheets(folder):
    book = Workbook()
    for title, W in (("Small", 3), ("Large", 7)):
        sheet = book.create_sheet(title)
        for row in ([f"W = {W}"], ["s", "t"], [1, 2]):
            sheet.append(row)
    book.save("sheets.xlsx")


@pytest.fixture
def flexgrid(capsys):
    """Runs a command line, expects its exit code, and gives its objects or its text."""

    def run(line, code=0):
        exit_code = main(shlex.split(line))
        out, err = capsys.readouterr()
        assert exit_code == code, err
        assert "usage:" not in err  # An unknown flag has the same code as bad input.
        if "--json" in line:
            return [json.loads(text, parse_float=Decimal) for text in out.splitlines()]
        return out

    return run

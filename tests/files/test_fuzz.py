"""Damaged files give a document or our own error. FLEXGRID_FUZZ multiplies the rounds."""

import io
import os
import zipfile
from random import Random

import pytest

from flexgrid_gui.files.document import document_text, parse_document, read_document
from flexgrid_gui.files.formats import open_content
from flexgrid_gui.files.solution import solution_from
from flexgrid_gui.files.tables import writer
from flexgrid_gui.files.tables.choices import Choices, Role, Separator
from flexgrid_gui.model.checker import check_coloring
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model
from tests.known import DATA

SCALE = int(os.environ.get("FLEXGRID_FUZZ", "1"))
DOCUMENT = read_document(DATA / "version-1.json").document
TABLES = [path.read_bytes() for path in sorted(DATA.glob("tables/*/*"))]
TABLES += [writer.csv_text(DOCUMENT).encode(), b"id,lower,upper,size,offset\nA,0,9,2,1\nB,3,7,1,0"]
TOKENS = [*',;\t\n\r "#=-.{}[]:|0²٣\0\xa0', "null", "true", "[]", "{}", "1e999999999", "NaN", "-1"]
TOKENS += ["9" * 5000, "1,200", "1.200", "W = ", "colors", "size", "offset", "last", "nodes:", "W"]
TOKENS += ["\\ud800", "1e-7", "0.5", "\uffff", "model:", "sNaN", "1e99999999999999999999999", "−0"]


def mutated(random, data):
    data = bytearray(data)
    for _ in range(random.randint(1, 4)):
        start = random.randrange(len(data) + 1)
        end = start + random.choice([0, 0, 1, 1, 1, 2, 5, 40])
        other = random.randrange(len(data) + 1)
        token = random.choice(TOKENS).encode()
        data[start:end] = random.choice(
            [token, token, token, b"", random.randbytes(1), data[other : other + 20]]
        )
    return bytes(data)


def mutated_workbook(random, data):
    if random.random() < 0.2:
        return mutated(random, data)
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(file := io.BytesIO(), "w") as new,
    ):
        target = random.choice([*old.namelist(), *["xl/worksheets/sheet1.xml"] * 9])
        for name in old.namelist():
            new.writestr(
                name, mutated(random, old.read(name)) if name == target else old.read(name)
            )
    return file.getvalue()


def random_choices(random):
    if random.random() < 0.7:
        return Choices(W=random.choice([8, 8, None]))
    return Choices(
        W=8,
        model=random.choice([None, *Model]),
        header_row=random.choice([None, 0, 1, 2]),
        roles=random.choice([None, tuple(random.sample([*Role, None], random.randrange(12)))]),
        decimal_mark=random.choice([None, ".", ","]),
        nodes=random.choice([None, ("Lyon", "Paris", "Nice", "Lille", "1"), ("",)]),
        separator=random.choice([None, None, *Separator]),
    )


@pytest.mark.parametrize(
    ("originals", "mutate", "rounds"),
    [
        ([document_text(DOCUMENT).encode()], mutated, 1000),
        (TABLES, mutated, 700),
        ([writer.xlsx_bytes(DOCUMENT)], mutated_workbook, 60),
    ],
    ids=["documents", "tables", "workbooks"],
)
def test_damaged_files(originals, mutate, rounds):
    opened = 0
    for seed in range(rounds * SCALE):
        random = Random(seed)
        data, choices = mutate(random, random.choice(originals)), random_choices(random)
        try:
            if random.random() < 0.2:
                document = solution_from(data, DOCUMENT, choices).document
            else:
                document = open_content(data, choices).document
        except InputError as error:
            assert 0 < len(str(error)) < 3000, data
            continue
        opened += 1
        assert parse_document(document_text(document)).document == document, data
        if document.coloring:
            check_coloring(document.instance, document.coloring, document.model)
    assert 0 < opened < rounds * SCALE

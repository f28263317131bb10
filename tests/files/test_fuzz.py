"""Damaged files give a document or our own error. FLEXGRID_FUZZ multiplies the rounds."""

import io
import os
import zipfile
from decimal import Decimal
from random import Random

import pytest

from flexgrid_gui.files.document import document_text, parse_document, read_document
from flexgrid_gui.files.formats import open_content, open_network
from flexgrid_gui.files.solution import solution_from
from flexgrid_gui.files.tables import writer
from flexgrid_gui.files.tables.choices import Choices, Role, Separator
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Pin
from tests.files.networks.samples import NAMED, NUMBERED, SNDLIB
from tests.known import DATA

SCALE = int(os.environ.get("FLEXGRID_FUZZ", "1"))
DOCUMENT = read_document(DATA / "version-1.json").document
TABLES = [path.read_bytes() for path in sorted(DATA.glob("tables/*/*"))]
TABLES += [writer.csv_text(DOCUMENT).encode(), b"id,lower,upper,size,offset\nA,0,9,2,1\nB,3,7,1,0"]
TABLES += [path.read_bytes() for path in sorted(DATA.glob("reported/*.[ct]??"))]
NETWORKS = [text.encode() for text in (*NAMED.values(), *NUMBERED.values(), SNDLIB)]
NETWORKS += [path.read_bytes() for path in sorted(DATA.glob("field/*"))]
RING = open_network(DATA / "field/links.csv")
ROUTED = b"""guard = 1
reserved = 6-7 on 1-2
slot width = 12.5 GHz
name,s,t,Gb/s,route,optional,pinned,start freq (THz),end freq (THz)
A,1,3,100,1-2-3,yes,colors,191.3,191.325
B,4,2,50G,"[4, 3, 2]",,route,,
"""
TABLES += [
    ROUTED,
    writer.csv_text(open_content(ROUTED, Choices(network=RING)).document).encode(),
] * 8
TOKENS = [*',;\t\n\r "#=-.{}[]:|0²٣\0\xa0', "null", "true", "[]", "{}", "1e999999999", "NaN", "-1"]
TOKENS += ["9" * 5000, "1,200", "1.200", "W = ", "colors", "size", "offset", "last", "nodes:", "W"]
TOKENS += ["\\ud800", "1e-7", "0.5", "\uffff", "model:", "sNaN", "1e99999999999999999999999", "−0"]
TOKENS += [
    "GHz",
    "100G",
    "(max)",
    "->",
    "<",
    "&",
    "(",
    ")",
    "inf",
    "guard = ",
    "# link =,",
    "path",
    "0",
]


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
        network, rate = random.choice([None, None, RING]), random.choice([None, Decimal(25)])
        return Choices(W=random.choice([8, 8, None]), network=network, gbps_per_color=rate)
    return Choices(
        W=random.choice([8, None]),
        needs_W=False,
        as_links=random.choice([None, None, True]),
        pin=random.choice([None, None, *Pin]),
        first_color=random.choice([None, 1]),
        first_node=random.choice([None, 0, 1]),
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
        (NETWORKS, mutated, 700),
        ([writer.xlsx_bytes(DOCUMENT)], mutated_workbook, 60),
    ],
    ids=["documents", "tables", "networks", "workbooks"],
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
        if not {"moved", "bad-route"} & {p.kind for p in check_document(document).problems}:
            text = document_text(document)
            assert parse_document(text).document.instance == document.instance, data
            assert document_text(parse_document(text).document) == text, data
    assert 0 < opened < rounds * SCALE

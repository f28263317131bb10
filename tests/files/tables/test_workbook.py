import io
from datetime import datetime

import pytest
from openpyxl import Workbook

from flexgrid_gui.files.tables.choices import Choices, Topic
from flexgrid_gui.files.tables.reader import read_table
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath

TABLE = [["W", 8], [], [None, "name", "s", "t", "w"], [None, 7, 1.0, "3", 0.1 + 0.2]]


def workbook(change=lambda sheet: None, **sheets):
    book = Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
        change(sheet)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_the_sheet_with_a_table_is_found():
    reading = read_table(workbook(Cover=[["Homework 3"]], Data=TABLE))
    assert reading.document.instance == Instance(8, [Lightpath("7", 1, 3, w="0.3")])
    assert (reading.sheets, reading.sheet) == (("Cover", "Data"), "Data")


def test_two_sheets_with_tables_are_a_question():
    data = workbook(One=TABLE, Two=[["W = 9"], *TABLE[2:]])
    (question,) = read_table(data).questions
    assert (question.topic, question.options) == (Topic.SHEET, ("One", "Two"))
    assert read_table(data, Choices(sheet="two")).document.instance.W == 9
    with pytest.raises(InputError, match='no sheet "Three"'):
        read_table(data, Choices(sheet="Three"))


def test_a_stored_number_keeps_its_point_beside_a_typed_comma():
    data = workbook(S=[["s", "t", "w"], [1, 2, 2.125], [1, 2, "2,5"]])
    paths = read_table(data, Choices(W=8)).document.instance.lightpaths
    assert [path.w for path in paths] == [2.125, 2.5]


@pytest.mark.parametrize(
    ("value", "words"),
    [("=1+1", "without its value"), (datetime(2024, 5, 2), "a date"), ("#N/A", "spreadsheet")],
)
def test_a_cell_that_is_no_number(value, words):
    (fault,) = read_table(workbook(S=[*TABLE, [None, "B", 1, 2, value]])).faults
    assert (fault.row, fault.column, words in fault.message) == (5, 5, True)


@pytest.mark.parametrize(
    ("data", "words"),
    [(workbook(S=TABLE)[:900], "damaged"), (b"\xd0\xcf\x11\xe0", "old Excel")],
    ids=["cut short", "xls"],
)
def test_files_that_cannot_be_opened(data, words):
    with pytest.raises(InputError, match=words):
        read_table(data)


def test_what_is_hidden_is_read_and_named():
    def hide(sheet):
        sheet.row_dimensions[4].hidden = sheet.row_dimensions[2].hidden = True
        sheet.column_dimensions["E"].hidden = True

    reading = read_table(workbook(hide, S=TABLE))
    assert reading.document.instance == Instance(8, [Lightpath("7", 1, 3, w="0.3")])
    assert [warning.partition(": ")[2] for warning in reading.warnings] == ["row 4", "column E"]


def test_merged_cells_under_a_header_of_two_rows():
    def merge(sheet):
        for area in ("A1:D1", "A2:A3", "B2:B3", "C2:D2", "A4:A5", "C5:D5"):
            sheet.merge_cells(area)

    rows = [
        ["W = 8"],
        ["from", "to", "Slots"],
        [None, None, "min", "max"],
        [1, 2, 1, 4],
        [None, 3, 2],
    ]
    reading = read_table(workbook(merge, S=rows))
    paths = reading.document.instance.lightpaths
    assert ([(p.s, p.t, p.a, p.b) for p in paths], reading.warnings) == (
        [(1, 2, 1, 4), (1, 3, 2, 2)],
        (),
    )


def test_a_unit_in_the_upper_row_of_a_header_holds_for_the_columns_under_it():
    rows = [["W = 8"], [None, None, "Width (GHz)"], ["from", "to", "min", "max"], [1, 2, 25, 50]]
    reading = read_table(workbook(lambda sheet: sheet.merge_cells("C2:D2"), S=rows))
    (path,) = reading.document.instance.lightpaths
    assert (path.a, path.b, reading.warnings) == (2, 4, ())


def test_the_links_may_be_on_one_sheet_and_the_demands_on_another():
    links = [["Node A", "Node Z", "Distance (km)"], ["X", "Y", 80], ["Y", "Z", 700]]
    data = workbook(
        Links=links, Service=[["W = 8"], ["Source", "Destination", "Gb/s"], ["Z", "X", 100]]
    )
    instance = read_table(data).document.instance
    assert ([link.km for link in instance.links], instance.lightpaths[0].ends) == (
        [80, 700],
        (3, 1),
    )
    assert read_table(data, Choices(as_links=True)).topology.instance.links == instance.links

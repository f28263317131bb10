from dataclasses import replace

import pytest

from flexgrid_gui import check, solve
from flexgrid_gui.files.formats import open_content, open_file
from flexgrid_gui.files.tables.choices import Choices, Role, TableError, Topic
from flexgrid_gui.files.tables.reader import read_table
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.known import DATA, minimalloc_folder

W8 = Choices(W=8)
PAIR = Instance(8, [Lightpath("A", 1, 3, 1, 4, "2.5"), Lightpath("B", 2, 4, 0, 3, 1200)])
HEAD, BODY = "name,s,t,a,b,w\n", "A,1,3,1,4,2.5\nB,2,4,0,3,1200\n"


def instance_of(text, choices=W8):
    return open_content(text, choices).document.instance


def asked(text, choices=W8):
    reading = read_table(text, choices)
    assert reading.document is None
    return {question.topic: question for question in reading.questions}


@pytest.mark.parametrize("path", sorted((DATA / "tables/same").iterdir()), ids=lambda p: p.name)
def test_one_instance_saved_twelve_ways(path):
    instance = open_file(path, Choices() if "states" in path.name else W8).document.instance
    assert instance == open_file(DATA / "tables/same/clean.csv", W8).document.instance
    assert {str(solve(instance, model).profit) for model in Model} == {"3618.6"}


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("cities-in-unknown-order", "order of the nodes"),
        ("half-a-color", r'Row 2, column 4 .*whole number, not "1.5"'),
        ("minimum-above-maximum", 'Row 3, column 4 .*"B" is 5, above b'),
        ("no-edge", "Row 2, column 3 .*crosses no edge"),
        ("no-endpoint-column", r"no column for t \(end\)"),
        ("spreadsheet-error", "Row 2, column 6 .*#DIV/0!"),
    ],
)
def test_refused_tables(name, words):
    with pytest.raises(TableError, match=words):
        open_file(DATA / f"tables/refused/{name}.csv", W8)


@pytest.mark.parametrize(
    "text",
    [
        (HEAD + BODY).replace("\n", "\r"),
        (HEAD + BODY).replace(",", " , "),
        (HEAD + BODY).replace("\n", ",\n"),
        (HEAD + BODY).replace("A,", ",,A,").replace("B,", ",,B,").replace("name", ",,name"),
        "sep=;\n" + (HEAD + BODY).replace(",", ";"),
        "From Lyon to Paris\n# made by hand\n" + (HEAD + BODY).replace(",", " "),
        "# " + (HEAD + BODY).replace(",", " "),
        HEAD + BODY + HEAD + "# the end\nTotal,,,1,7,1202.5\nSource: the lecture\n",
        HEAD + BODY + "Total,3,7,1,7,1202.5\n",
        HEAD + BODY.replace("2.5\n", "2.5,# the long one\n"),
        HEAD + 'A,1.0,3,1,4.00,2.5e0\nB,+2,4,0,3,"$1,200.00"\n',
        HEAD + 'A,1,3,1,4,"2,5"\nB,2,4,0,3,"1.200"\n',
        HEAD + "A,1,3,1.000,4.000,2.500\nB,2,4,0.000,3.000,1200.000\n",
        "name;s;t;a;b;w\nA;1;3;1;4;2,50 €\nB;2;4;0;3;1\u202f200\n",
        "name\ts\tt\ta\tb\tw\nA\t1\t3\t1\t4\t2.5\nB\t2\t4\t0\t3\t1'200\n",
        "Lightpath ID,Source node,Dest. node,MinSlots,max_slots,Profit per slot\n" + BODY,
        "Name,s (start),t (end),a (minimum),b (maximum),w (profit per color)\n" + BODY,
        "name,s_i,t_i,a(P),b(P),w(P)\n" + BODY,
        "id,name,s,t,a,b,w,profit\n7,A,1,3,1,4,2.5,10\n8,B,2,4,0,3,1200,0\n",
        "| name | s | t | a | b | w |\n|---|--:|--|--|--|--|\n|A|1|3|1|4|2.5|\n|B|2|4|0|3|1200|",
        '"name" "s" "t" "a" "b" "w"\n"1" "A" 1 3 1 4 2.5\n"2" "B" 2 4 0 3 1200\n',
        "name  s  t  min slots  max slots  w\nA     1  3  1  4  2.5\nB     2  4  0  3  1200\n",
        '"name,s,t,a,b,w"\n"A,1,3,1,4,2.5"\n"B,2,4,0,3,1200"\n',
        "s = 1 2\nt = 3 4\na = 1 0\nb = 4 3\nw = 2.5 1200\nname = A B\n",
        "name\t\ts\tt\ta\tb\tw\nA\t1\t3\t1\t4\t2.5\nB\t\t\t2\t4 0\t3\t1200\n",
        "name,A,B\ns,1,2\nt,3,4\na,1,0\nb,4,3\nw,2.5,1200\n",
    ],
)
def test_other_ways_to_save_a_table(text):
    assert instance_of(text) == PAIR
    assert instance_of(text.encode("utf-16")) == PAIR


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("cp1252", "Besançon–Zürich"),
        ("mac_roman", "Zürich"),
        ("cp850", "Zürich"),
        ("cp1250", "Wrocław–Łódź"),
        ("cp1251", "Москва Санкт-Петербург"),
        ("cp932", "東京から大阪まで"),
    ],
)
def test_a_code_page_is_guessed_aloud(encoding, name):
    data = f"name,s,t\n{name},1,2\n".encode(encoding)
    guessed, told = open_content(data, W8), open_content(data, replace(W8, encoding=encoding))
    assert guessed.document.instance.lightpaths[0].name == name
    assert "not valid UTF-8" in guessed.warnings[0]
    assert (told.document, told.warnings) == (guessed.document, ())


def test_a_space_in_a_name_does_not_make_up_for_a_missing_last_cell():
    assert instance_of("name\ts\tt\tnote\nPath 1\t2\t3\n") == Instance(
        8, [Lightpath("Path 1", 2, 3)]
    )


def test_a_stray_byte_does_not_spoil_the_rest():
    loaded = open_content("name,s,t\nZürich–Köln,1,2\n".encode() + b"\xff,1,2\n", W8)
    assert (loaded.document.instance.lightpaths[0].name, len(loaded.warnings)) == ("Zürich–Köln", 1)


@pytest.mark.parametrize(
    "text",
    [
        *(
            f"{line}\n{HEAD}{BODY}"
            for line in (
                *("W=8", "# W: 8", "W,8,,,,", "W =,8", "w = 8", "W = 8.0", "Colors: 8"),
                *("Homework 3 (W = 8)", "W (number of colors),8", "Number of colors = 8"),
            )
        ),
        HEAD + BODY + "\nW = 8\n",
        HEAD + BODY + "W,8\n",
        "W = 8\n" + HEAD.upper() + BODY,
        "W = 8\n" + (HEAD + BODY).replace(",", " "),
        "name,s,t,a,b,profit,W\nA,1,3,1,4,2.5,8\nB,2,4,0,3,1200,\n",
        "name,s,t,a,b,w,,W,8\n" + BODY,
    ],
)
def test_ways_to_state_W(text):
    assert instance_of(text, Choices()) == PAIR
    assert instance_of(text, Choices(W=9)).W == 9


def test_W_is_asked_for_when_it_is_missing_or_in_doubt():
    assert read_table(HEAD + BODY, file_name="A.16.csv").questions[0].options == ("16",)
    assert asked("W = 8\nW = 9\n" + HEAD + BODY, Choices())[Topic.W].options == ("8", "9")
    assert Topic.W in asked("s,t,W\n1,2,8\n", Choices())
    assert instance_of("W = 1,048,576\n" + HEAD + BODY, Choices()).W == 1_048_576


@pytest.mark.parametrize(
    ("text", "point", "comma"),
    [
        ('s,t,w\n1,2,"1,200"', 1200, 1.2),
        ("s;t;w\n1;2;1,200", 1200, 1.2),
        ("s;t;w\n1;2;1.200", 1.2, 1200),
        ("s\tt\tw\n1\t2\t1.200", 1.2, 1200),
    ],
)
def test_a_number_that_reads_two_ways_is_a_question(text, point, comma):
    assert "Row 2, column 3" in asked(text)[Topic.DECIMAL_MARK].message
    for mark, w in ((".", point), (",", comma)):
        assert float(instance_of(text, replace(W8, decimal_mark=mark)).lightpaths[0].w) == w


def test_a_table_without_a_header_is_a_question_with_a_guess():
    reading = read_table(BODY, W8)
    assert [question.topic for question in reading.questions] == [Topic.ROLES]
    assert (reading.header_row, reading.cells[1][0]) == (0, "B")
    assert instance_of(BODY, replace(W8, roles=reading.roles)) == PAIR
    assert instance_of("x,y,z,p,q,r\n" + BODY, replace(W8, roles=reading.roles)) == PAIR


def test_two_columns_for_one_role_are_a_question():
    assert "could each be" in asked("from,to,lower,upper\n1,3,2,4")[Topic.ROLES].message


def test_named_endpoints_need_their_order():
    text = "from,to\nParis,Lille\nlyon,Paris\n"
    assert asked(text)[Topic.NODES].options == ("lyon", "Paris", "Lille")
    nodes = ("Nice", "Lyon", "Paris", "Lille")
    expected = Instance(8, [Lightpath("P1", 3, 4), Lightpath("P2", 2, 3)], nodes)
    assert instance_of(text, replace(W8, nodes=nodes)) == expected
    assert instance_of("Nodes: Nice, Lyon, Paris, Lille\n" + text) == expected
    assert instance_of("s,t\n3,4\n2,3", replace(W8, nodes=nodes)) == expected
    with pytest.raises(TableError, match=r'Row 2, column 2 .*"Lille" is not one of'):
        instance_of(text, replace(W8, nodes=nodes[:3]))


@pytest.mark.parametrize(
    ("text", "nodes", "spans"),
    [
        ("s,t\n0,2\n1,2", ("0", "1", "2"), [(1, 3), (2, 3)]),
        ("s,t\n100,9000\n250,100", ("100", "250", "9000"), [(1, 3), (1, 2)]),
        ("lower,upper\n3,9\n4,9", ("3", "4", "9"), [(1, 3), (2, 3)]),
        ("s,t\n3,9\n4,9", 9, [(3, 9), (4, 9)]),
    ],
)
def test_coordinates_become_nodes_in_order(text, nodes, spans):
    instance = instance_of(text)
    assert (instance.nodes, [(p.s, p.t) for p in instance.lightpaths]) == (nodes, spans)


@pytest.mark.parametrize(
    ("columns", "cells", "runs"),
    [
        ("colors", '"0-2, 7"', ((0, 2), (7, 7))),
        ("colors", '"[[0, 2], [7, 7]]"', ((0, 2), (7, 7))),
        ("colors", '"{0, 1, 5}"', ((0, 1), (5, 5))),
        ("colors", "3.0", ((3, 3),)),
        ("colors", "none", ()),
        ("size,offset", "3,6", ((6, 8),)),
        ("min,max,slots,offset", "1,4,2,5", ((5, 6),)),
        ("first slot,last slot", "2,4", ((2, 4),)),
    ],
)
def test_assignments(columns, cells, runs):
    assert open_content(f"s,t,{columns}\n1,2,{cells}", W8).document.coloring == (runs,)


def test_an_offset_wraps_only_in_the_circular_model():
    loaded = open_content("s,t,size,offset\n1,2,3,6", replace(W8, model=Model.CIRCULAR))
    assert loaded.document.coloring == (((0, 0), (6, 7)),)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("id,lower,upper,size,alignment\n0,0,2,1,2", '"alignment" is not supported'),
        ("id,start,end,size\n0,0,2,1", "one less"),
        ("s,t,proft\n1,2,5", 'Did you mean "profit"'),
        ("s,t,owner\n1,2,me", '"owner"'),
        ("s,t,w\n1,2,\n2,3,4", "w (profit) is blank, and taken as 1: row 2"),
        ("name,s,t\nA,1,2\n#B,2,3", "Skipped as a comment: row 3"),
        ("name,s,t\nA,1,2\nB,,", "no lightpath is described there: row 3"),
    ],
)
def test_what_is_left_out_is_warned_about(text, words):
    assert words in open_content(text, W8).warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (HEAD + "A,1,3,1,4,2,5\n", "Row 2: there are 7 cells for 6 columns"),
        ("name s t a b w\nA 1 3 1 4 2\nB 1 3 4 2\n", "Row 3: there are 5 cells"),
        (HEAD + 'A,1,3,1,4,2\n"B,1,3,1,4,2\nC,1,3,1,4,2\n', "Row 3 opens a quote"),
        (HEAD + BODY + "A,1,2,1,1,1", 'Row 4, column 1 .*"A" is already in row 2'),
        (HEAD + BODY + "C,,,1,1,1", r"Row 4, column 2 .*s \(start\) is missing"),
        (HEAD + BODY + "C;1;2;1;1;1", "Row 4, column 2 .*is missing"),
        (HEAD + BODY + "C,1,x,1,1,1", 'Row 4, column 3 .*must be a number, not "x"'),
        (HEAD + BODY + "C,1,2.5,1,1,1", "Row 4, column 3 .*whole number"),
        (HEAD + BODY + "C,-1,2,1,1,1", "Row 4, column 2 .*nodes are 1 to"),
        ("w,s,t\n#REF!,1,2\n", "Row 2, column 1 .*#REF!"),
        ("s,t,colors\n1,2,03-Jan", "turned into a date"),
        ('s,t,colors\n1,2,"[0, 3]"', "a run or two colors"),
        ("s,t,a,b,offset\n1,2,1,2,0", "needs a size"),
        ("s,t,w\n1,2,NaN", "finite"),
        (" \n", "empty"),
        (HEAD, "no lightpaths"),
    ],
)
def test_mistakes(text, words):
    with pytest.raises(InputError, match=words):
        open_content(text, W8)


def test_faults_come_several_at_a_time_with_the_questions():
    reading = read_table(HEAD + "A,1,3,x,4,y\n\nB,2,2,1,4,2\n")
    assert [(fault.row, fault.column) for fault in reading.faults] == [(2, 4), (2, 6), (4, 3)]
    assert [question.topic for question in reading.questions] == [Topic.W]
    assert reading.roles == (Role.NAME, Role.S, Role.T, Role.A, Role.B, Role.PROFIT)


@pytest.mark.parametrize("name", ["A", "C"])
def test_minimallocs_own_placements_are_valid_until_one_is_moved(name):
    text = (minimalloc_folder() / f"placed/{name}.1048576.csv").read_text()
    document = open_content(text, Choices(W=2**20)).document
    assert check(document).valid
    first, *others = document.instance.lightpaths
    neighbor = next(path for path in others if path.overlaps(first))
    header, row, *rows = text.splitlines()
    moved = f"{row.rpartition(',')[0]},{document.colors[neighbor.name][0][0]}"
    report = check(open_content("\n".join([header, moved, *rows]), Choices(W=2**20)).document)
    assert (first.name, neighbor.name) in [problem.lightpaths for problem in report.problems]


def test_a_first_and_a_last_color_pass_the_top_only_on_a_ring():
    text = "W = 8\ns,t,first color,last color\n1,2,6,1\n1,2,3,3\n"
    document = open_content("model = circular\n" + text).document
    assert document.coloring == (((0, 1), (6, 7)), ((3, 3),))
    with pytest.raises(TableError, match=r"Row 3.*the last color, 1, is below the first, 6"):
        open_content(text)

"""Demand lists under the words and the units of the field."""

from dataclasses import replace
from decimal import Decimal

import pytest

from flexgrid_gui.files.formats import examine, open_content
from flexgrid_gui.files.tables.choices import Choices, Hint, Measure, Role, Topic
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.lightpath import Pin

W = Choices(W=64)
RATED = replace(W, gbps_per_color=Decimal(25))


def only_path(headings, cells, choices=W):
    loaded = open_content(f"s;t;{headings}\n1;3;{cells}\n", choices)
    return loaded.document.instance.lightpaths[0], loaded.warnings


def topics(text, choices=W):
    return [question.topic for question in examine(text, choices).questions]


def hinted(text, choices=W):
    warnings = open_content(text, choices).warnings
    return [topic for hint in warnings if isinstance(hint, Hint) for topic in hint.topics]


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(
            (heading, "4")
            for heading in (
                *("FS", "#FS", "n_slots", "numSlots", "NSlots", "No. of slots", "Slot(s)", "FSUs"),
                *(
                    "required_slots",
                    "connection size",
                    "Request (slots)",
                    "slots required",
                    "Frequency slots",
                    "Demand (slots)",
                ),
                *("Bandwidth [FS]", "bandwidth_slots", "Slots (12.5 GHz)", "Width (x12.5 GHz)"),
                *("num_slices", "Subcarriers", "number of wavelengths", "Breite"),
            )
        ),
        *(
            (heading, "50")
            for heading in (
                *("Bandwidth (GHz)", "bw_ghz", "Spectrum [GHz]", "width in GHz", "widthGHz", "GHz"),
                *("Channel width / GHz", "Bandbreite (GHz, netto)", "Slot width (GHz)"),
            )
        ),
        ("Width (GHz)", "37,6"),
        ("Width (GHz)", "50G"),
        ("Width (THz)", "0,05"),
        ("Width (MHz)", "50 000"),
        ("Width (Hz)", "5e10"),
        ("bandwidth", "50 GHz"),
        ("size", "50GHz"),
        ("demand", "4 slots"),
    ],
)
def test_sizes(heading, cell):
    path, warnings = only_path(heading, cell)
    assert (path.a, path.b, warnings) == (4, 4, ())


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *(
            (heading, "400")
            for heading in (
                *("Gbps", "Gb/s", "bitrate", "Bit Rate (Gbps)", "data_rate", "rate_gbps", "Débit"),
                *("Traffic [Gbit/s]", "Capacity (G)", "demand_gbps", "Size (Gb/s)", "Line rate"),
            )
        ),
        ("Rate (Tb/s)", "0,4"),
        ("Bandwidth (Mbps)", "400000"),
        ("Demand (x100G)", "4"),
        ("capacity", "400G"),
        ("bit rate", "400GbE"),
        ("slots", "400 Gb/s"),
        ("bit_rate", "400e9"),
    ],
)
def test_rates(heading, cell):
    assert topics(f"s;t;{heading}\n1;3;{cell}\n") == [Topic.GBPS_PER_COLOR]
    path, warnings = only_path(heading, cell, RATED)
    assert (path.gbps, warnings) == (400, ())


@pytest.mark.parametrize(
    ("headings", "cells", "bounds"),
    [
        ("Slots (min);Slots (max)", "2;5", (2, 5)),
        ("at least slots;Upper bound (slots)", "2;5", (2, 5)),
        ("min_fs;max_fs", "2;5", (2, 5)),
        ("Min width (GHz);Max width (GHz)", "30;70", (3, 5)),
        ("Min (GHz);Max (GHz)", "40;45", (4, 4)),
        ("min rate;max rate", "40;110", (2, 4)),
        ("Bit rate (min);Bit rate (max)", "50;100", (2, 4)),
        ("min;max", "50G;0,1T", (2, 4)),
        ("Bandwidth (Gb/s);Spectrum (GHz)", "100;37,5", (3, 3)),
        ("slots;Width (GHz)", "3;37,5", (3, 3)),
    ],
)
def test_bounds(headings, cells, bounds):
    path, _ = only_path(headings, cells, RATED)
    assert (path.a, path.b) == bounds


@pytest.mark.parametrize(
    "heading",
    [
        *("Reach (max)", "Latency [max]", "Setup (min)", "Power (W)", "Time (s)", "Period (T)"),
        *("Current (A)", "Payload (B)", "Max (km)", "max_km", "Length (size)", "Cost (weight)"),
        *(
            "Arrival (start)",
            "max hops",
            "Max (hops)",
            "Min (dB)",
            "Start (s)",
            "End [ms]",
            "min OSNR",
            "Owner (name)",
            "Fiber (to)",
        ),
    ],
)
def test_a_bracket_gives_no_role(heading):
    path, warnings = only_path(f"slots;{heading}", "4;30")
    assert (path.name, path.s, path.t, path.a, path.b, path.w) == ("P1", 1, 3, 4, 4, 1)
    assert f'"{heading}"' in warnings[0]


@pytest.mark.parametrize(
    "headings",
    [
        *("A-End,Z-End", "Node A,Node B", "Site A,Site Z", "node1,node2", "srcNode,dstNode"),
        *("Ingress,Egress", "Quelle,Ziel", "Origen,Destino", "Node (from),Node (to)"),
        *("source_id,target_id", "Źródło,Cel"),
    ],
)
def test_endpoints(headings):
    assert open_content(f"{headings}\n1,3", W).document.instance.lightpaths[0].ends == (1, 3)


@pytest.mark.parametrize(
    "heading", ["units", "Anzahl", "n", "v", "Signal (Gb/s)", "ODU", "slot", "length", "Baud (GBd)"]
)
def test_a_column_that_may_be_the_size_is_a_question(heading):
    assert topics(f"W = 8\ns,t,{heading}\n1,3,4\n2,4,2") == [Topic.ROLES]


@pytest.mark.parametrize(
    "heading", ["demand", "Bandwidth", "traffic", "Width (nm)", "Load (Erlang)"]
)
def test_a_size_of_unknown_unit_is_a_question(heading):
    assert topics(f"s,t,{heading}\n1,3,50") == [Topic.UNIT]
    assert only_path(heading, "50", replace(W, unit=Measure.GHZ))[0].a == 4


@pytest.mark.parametrize(
    "text",
    [
        "All demands in GHz\ns,t,demand\n1,3,50",
        "unit = GHz\ns,t,size\n1,3,50",
        "s,t,width\n,,GHz\n1,3,50",
        "s\tt\twidth\n-\t-\t[GHz]\n1\t3\t50",
        "slot width = 6.25 GHz\ns,t,width (GHz)\n1,3,25",
        "s,t,width\n1,3,50\n1,2,25 GHz",
        "Demand,From,To,Slots\nd1,1,3,4",
    ],
)
def test_a_unit_that_stands_elsewhere(text):
    loaded = open_content(text, W)
    assert (loaded.document.instance.lightpaths[0].a, loaded.warnings) == (4, ())


def test_a_unit_in_the_title_casts_doubt_on_a_bare_size():
    assert hinted("Widths in GHz\ns,t,width\n1,3,50") == [Topic.UNIT]
    assert hinted("A band of 4 THz\ns,t,slots\n1,3,5") == []


def test_sizes_are_scaled_before_they_are_rounded():
    scaled = replace(RATED, demand_scale=Decimal("2.5"))
    assert only_path("Width (GHz)", "20", scaled)[0].a == 4
    assert only_path("slots", "3", scaled)[0].a == 8
    assert only_path("Gb/s", "40", scaled)[0].gbps == 100


@pytest.mark.parametrize(
    ("line", "field", "value"),
    [
        *(
            (line, "guard", 1)
            for line in (
                *("guard = 1", "# Guard band: 1", "guardband=1 slot", "GB = 1", "guard_slots = 1"),
                *(
                    "Guard band (GHz) = 12.5",
                    "guard band = 10 GHz",
                    "# Guard band 1",
                    "W: 8; guard: 1",
                    "# W = 8 slots, guard band: 1 slot",
                    "nodes: 6, guard: 1",
                ),
                *("Homework 3 (guard = 1)", "model = pmc; guard = 1", "nodes = 6, guard = 1"),
            )
        ),
        ("directed = yes", "directed", True),
        ("Directed: TRUE", "directed", True),
        ("reserved = 0, 6-7", "reserved_colors", (((0, 0), (6, 7)),) * 2),
        ("Reserved slots: [6, 7]", "reserved_colors", (((6, 7),),) * 2),
        ("reserved = 6-7 on 2-3", "reserved_colors", ((), ((6, 7),))),
        (
            "links = 1-2, 2-3, 3-1",
            "links",
            tuple((s, t, None, ()) for s, t in ((1, 2), (2, 3), (3, 1))),
        ),
    ],
)
@pytest.mark.parametrize("separator", [",", " ", "\t"])
def test_statements(line, field, value, separator):
    table = "s,t,slots\n1,3,4\n".replace(",", separator)
    for text in (f"{line}\n{table}", f"{table}{line}\n"):
        loaded = open_content(text, W)
        assert (getattr(loaded.document.instance, field), loaded.warnings) == (value, ())


@pytest.mark.parametrize(
    "line",
    [
        "W = 4 THz",
        "Spectrum: 4000 GHz",
        "slots per link = 320",
        "num_slots: 320",
        "W = 320, guard = 0",
    ],
)
def test_W(line):
    assert open_content(f"{line}\ns,t\n1,2").document.instance.W == 320


@pytest.mark.parametrize(
    "line",
    [
        "k = 3",
        "k,3",
        "# Keep a guard band of 1 slot",
        "# max hops: 4",
        "protection = 1+1",
        "modulation = QPSK",
        "bidirectional: yes",
        "1,2,80",
    ],
)
def test_a_line_that_is_not_read_is_named(line):
    (warning,) = open_content(f"{line}\ns,t,slots\n1,3,4", W).warnings
    assert "row 1" in warning


@pytest.mark.parametrize(
    "line", ["author = me", "# seed: 7", "Date: 2024", "demands = 1", "Part 2: rings"]
)
def test_a_line_that_changes_nothing_is_not(line):
    assert open_content(f"{line}\ns,t,slots,count,gaps,blank\n1,3,4,1,,", W).warnings == ()


def test_rows_that_run_against_each_other():
    assert hinted("s,t\n1,3\n4,2") == [Topic.DIRECTED, Topic.NETWORK]
    assert hinted("s,t\n1,3\n4,3") == hinted("s,t\n3,1\n4,2") == []
    assert hinted("s,t,route\n1,3,1-2-3\n4,2,4-3-2") == [Topic.DIRECTED]
    assert hinted("directed = no\ns,t\n1,3\n4,2") == []


@pytest.mark.parametrize(
    "top",
    [
        "2",
        "% slots demands\n10 2\n% src dst slots",
        "# source, destination and size of each demand",
        "// from to min max",
    ],
)
def test_a_comment_is_no_header_unless_it_fits_the_rows(top):
    loaded = open_content(f"{top}\n1 2 4\n2 3 5", Choices(W=10, roles=(Role.S, Role.T, Role.SIZE)))
    assert ([path.a for path in loaded.document.instance.lightpaths], loaded.warnings) == (
        [4, 5],
        (),
    )


def test_a_line_of_counts_suggests_W_and_is_checked():
    text = "# <src dst #slots>\n10 2\n0 2 4\n1 3 5\n"
    assert examine(text).questions[0].options == ("10",)
    assert open_content(text, Choices(W=10)).warnings == ()
    assert "number 2" in open_content(text + "0 1 1", Choices(W=10)).warnings[0]


@pytest.mark.parametrize(
    "text",
    [
        "0,100,0\n100,0,40\n0,40,0",
        "3\n0 100 0\n0 0 40\n0 0 0",
        "-\t100\t\n100\t-\t40\n\t40\t-",
        ";A;B;C\nA;0;100;0\nB;100;0;40,0\nC;0;40;0",
        "Traffic\nfrom/to,A,B,C\nA,,100G,\nB,,,40G\nC,,,",
        "  A   B  C\nA 0 100  0\nB 100 0 40\nC 0  40  0",
        ",0,1,2\n0,0.0,100.0,0.0\n1,100.0,0.0,40.0\n2,0.0,40.0,0.0",
        ",C,A,B,Total\nA,0,0,100,100\nB,40,100,0,140\nC,0,0,40,40\nTotal,40,100,140,280",
        "Lyon,Paris,Lille\n0,100,0\n100,0,40\n0,40,0",
        "Traffic,,\n0,100,0\n100,0,40\n0,40,0",
        "0,1,2\n0,100,0\n100,0,40\n0,40,0",
        "Lyon 0 100 0\nParis 100 0 40\nLille 0 40 0",
        "s,t,Gbps\n1,1,0\n1,2,100\n2,3,40",
    ],
)
def test_matrices(text):
    paths = open_content(text, RATED).document.instance.lightpaths
    assert [(path.ends, path.gbps) for path in paths] == [((1, 2), 100), ((2, 3), 40)]


def test_a_matrix_says_what_it_assumes_and_where_a_mistake_is():
    text = "0,100,0\n120,0,40\n0,40,0"
    assert hinted(text, RATED) == [Topic.DIRECTED, Topic.NETWORK]
    assert "that differ, as for 1–2." in open_content(text, RATED).warnings[0]
    assert hinted("modulation = QPSK,25\ndirected = yes\n" + text)[:2] == [
        Topic.UNIT,
        Topic.DEMAND_SCALE,
    ]
    assert open_content(text, RATED).document.instance.lightpaths[0].gbps == 120
    assert open_content("Slots\n" + text, W).document.instance.lightpaths[1].a == 40
    with pytest.raises(InputError, match=r'Row 3, column 4 .*"many"'):
        open_content(",A,B,C\nA,0,1,0\nB,1,0,many\nC,0,0,0", RATED)


def test_routes_are_pinned_only_without_colors():
    (path,) = open_content("s,t,path\n1,3,1-2-3", W).document.instance.lightpaths
    assert (path.pinned, path.route) == (Pin.ROUTE, (1, 2, 3))
    document = open_content("s,t,path,colors\n1,3,1-2-3,0", W).document
    assert (document.instance.lightpaths[0].pinned, document.routing) == (None, ((1, 2, 3),))


def test_without_W_nothing_depends_on_the_one_that_stands_in():
    text = "model = circular\ns,t,a,size,offset\n1,2,5,,\n1,2,1,3,6"
    document = open_content(text, Choices(needs_W=False)).document
    assert [path.b for path in document.instance.lightpaths] == [5, 3]
    assert document.coloring == ((), ((6, 8),))
    fields = '{"lightpaths": [{"s": 1, "t": 2, "a": 70}]}'
    assert open_content(fields, Choices(needs_W=False)).document.instance.lightpaths[0].b == 70


@pytest.mark.parametrize(
    "text",
    [
        "from,to,km\nLyon,Genève,150\n{},Bern,160\n",
        "s,t,route\nLyon,Genève,Lyon-Genève\nLyon,Bern,Lyon-{}-Bern\n",
        "nodes = Lyon, Genève, Bern\ns,t\nLyon,{}\n",
    ],
)
def test_an_accent_that_is_a_character_of_its_own_makes_no_new_node(text):
    instance = open_content(text.format("Gene\u0300ve"), W).document.instance
    assert instance.node_names == ("Lyon", "Genève", "Bern")

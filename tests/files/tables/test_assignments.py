"""Routes and blocks as other programs write them."""

from dataclasses import replace

import pytest

from flexgrid_gui.files.formats import open_content
from flexgrid_gui.files.solution import solution_from
from flexgrid_gui.files.tables.choices import Choices, Use
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath

W = Choices(W=384, use=Use.CHECK)
NAMES = ["New York", "Saint-Denis", "Köln", "Nice"]
PATHS = [Lightpath("A", 1, 3, 4, 4), Lightpath("B", 4, 3, gbps=100)]
RING = Document(Instance(8, PATHS, NAMES, links=[(1, 2, 80), (2, 3, 80), (3, 4, 80), (4, 1, 80)]))


@pytest.mark.parametrize(
    "route",
    [
        *("1-5-3", "1 5 3", "1,5,3", "1;5;3", "1|5|3", "1/5/3", "1>5>3", "1 -> 5 -> 3", "1→5→3"),
        *("[1, 5, 3]", "(1, 5, 3)", "['1', '5', '3']", "[1 5 3]", "1:5:3", "1_5_3", "1–5–3"),
        *("[(1, 5), (5, 3)]", "1-5;5-3", "3-5-1", "[1.0, 5.0, 3.0]"),
    ],
)
@pytest.mark.parametrize("heading", ["path", "Route", "hops", "shortest_path"])
def test_routes_of_numbers(heading, route):
    loaded = open_content(f"s\tt\t{heading}\n1\t3\t{route}", W)
    assert (loaded.document.routes, loaded.warnings) == ({"P1": (1, 5, 3)}, ())


@pytest.mark.parametrize(
    "route",
    [
        "New York-Saint-Denis-Köln",
        "New York - Saint-Denis - Köln",
        "New York Saint-Denis Köln",
        "new york > saint-denis > koln",
        "['New York', 'Saint-Denis', 'Köln']",
        '["New York", "Saint-Denis", "Köln"]',
        "(New York, Saint-Denis), (Saint-Denis, Köln)",
        "New York>Saint-Denis; Saint-Denis>Köln",
        "1-2-3",
    ],
)
def test_routes_of_names(route):
    document = solution_from(f"name\tpath\tfirst slot\nA\t{route}\t2", RING).document
    assert (document.routing[0], document.coloring[0]) == ((1, 2, 3), ((2, 5),))


def test_routes_alone_give_the_ends_the_nodes_and_the_links():
    document = open_content("name,path,slots\nx,B-A-C,2\ny,D-A-C,1", W).document
    assert document.instance.node_names == ("B", "C", "D", "A")
    assert (len(document.instance.links), document.routes) == (3, {"x": (1, 4, 2), "y": (3, 4, 2)})
    assert open_content("s,t,path\n0,1,0-2-1", W).document.routes == {"P1": (1, 3, 2)}


@pytest.mark.parametrize(
    "name", ["A", "Path 1", "P-1", "7", "Lyon-Paris", "1-3", "east bound line", "lp_1_3"]
)
def test_a_path_column_of_names_gives_the_names(name):
    instance = open_content(f"path,s,t\n{name},1,3", W).document.instance
    assert (instance.lightpaths[0].name, instance.links) == (name, None)


@pytest.mark.parametrize("route", ["1-3", "1-9-3", "New York-Oslo-Köln", "1-2-1-2-3", ""])
def test_a_wrong_route_is_a_problem_and_no_error(route):
    document = solution_from(f"name,route,colors\nA,{route},0-3\nB,,none", RING).document
    assert [problem.kind for problem in check_document(document).problems] == [
        "bad-route",
        "below-minimum",
    ]


def test_paths_of_two_nodes_are_names_with_a_warning_unless_they_repeat():
    assert 'call it "route"' in open_content("s,t,path\n1,3,1-3\n2,4,2-4", W).warnings[0]
    assert len(open_content("s,t,path\n1,3,1-3\n1,3,1-3", W).document.instance.links) == 1


def test_a_route_that_became_a_date_or_lists_links():
    with pytest.raises(InputError, match="turned into a date"):
        open_content("s,t,route\n1,3,2003-01-02", W)
    assert "must list nodes" in open_content("s,t,route\n1,3,7-12-9", W).warnings[0]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("startSlot;endSlot", "4;7"),
        ("slots;slot_start;slot_end", "4;4;8"),
        ("first FS;last FS (exclusive)", "4;8"),
        ("n_slots;initial slot", "4;4"),
        ("width (GHz);slot index", "50;4"),
        ("Slot (first);Slot (last)", "4;7"),
        ("assigned slots", "[4, 5, 6, 7]"),
        ("spectrum", "4-7"),
        ("slot range", "[4, 8)"),
        ("size;slot range", "4;(4, 7)"),
        ("Center (N);Width (M)", "-276;4"),
        ("slots;slot", "4;4"),
        ("Spectrum (THz)", "191.35-191.4"),
        ("n;m", "-276;4"),
        ("ITU N;ITU M", "−276;4"),
        ("f_min (THz);f_max (THz)", "191,35;191,4"),
        ("start freq;end freq", "191350;191400"),
        ("Frequency (start);Frequency (end)", "191.35 THz;191.4 THz"),
        ("From (THz);To (THz)", "191.35;191.4"),
        ("Start (GHz);Stop (GHz)", "50;100"),
        ("Center frequency (THz);Width (GHz)", "191.3750;50"),
        ("frequency;slots", "191375000;4"),
        ("Frequency range (THz)", "191.35-191.40"),
    ],
)
def test_blocks(headings, cells):
    loaded = open_content(f"source;destination;{headings}\n1;2;{cells}", W)
    assert (loaded.document.coloring, loaded.warnings) == ((((4, 7),),), ())


def test_the_band_can_begin_elsewhere_and_have_finer_slots():
    table = "s,t,N,M\n1,2,3,3"
    assert "lowest frequency" in open_content(table, Choices(W=8)).warnings[0]
    assert open_content(f"lowest frequency = 193.1 THz\n{table}", W).document.coloring == (
        ((0, 2),),
    )
    with pytest.raises(InputError, match=r"Row 2, .*193\.08125 THz, between the slots"):
        open_content("s,t,N,M\n1,2,0,3", W)
    assert open_content("slot width = 6.25\ns,t,N,M\n1,2,-285,3", W).document.coloring == (
        ((0, 5),),
    )


def test_an_end_that_may_be_exclusive_is_named():
    assert "(exclusive)" in open_content("s,t,first,last\n1,2,0,4\n1,2,4,8", W).warnings[0]
    assert open_content("s,t,first,last\n1,2,0,3\n1,2,4,7\n2,3,3,4", W).warnings == ()


def test_the_instance_shows_that_an_end_is_exclusive():
    text = "id,route,start slot,end slot\nA,1 2 3,1,5\nB,4 3,1,3"
    document = solution_from(text, RING, Choices(first_color=1)).document
    assert document.coloring == (((0, 3),), ((0, 1),))
    assert check_document(document).valid


def test_counting_from_1_moves_reserved_colors_and_the_wrap_but_no_frequency():
    choices = Choices(W=8, first_color=1, model=Model.CIRCULAR)
    document = open_content("reserved = 3\ns,t,size,offset\n1,2,2,8", choices).document
    assert (document.coloring, document.instance.reserved_colors) == (
        (((0, 0), (7, 7)),),
        (((2, 2),),),
    )
    assert open_content("s,t,N,M\n1,2,-284,4", choices).document.coloring == (((0, 3),),)


@pytest.mark.parametrize("cells", ["-1,[]", "blocked,", "N/A,-", ","])
def test_a_blocked_row(cells):
    document = open_content(f"s,t,slots,first slot,path\n1,3,2,0,1-2-3\n1,3,2,{cells}", W).document
    assert (document.coloring[1], document.routing[1]) == ((), None)


def test_a_solution_without_names_goes_by_its_ends():
    text = "source,destination,path,first slot\nKöln,Nice,Köln>Nice,0\n"
    text += "New York,Köln,New York>Nice>Köln,2"
    document = solution_from(text, RING).document
    assert document.coloring == (((2, 5),), ((0, 1),))
    assert check_document(document).valid


def test_given_colors_warn_only_whom_they_concern():
    text = "s,t,size,offset\n1,2,2,0"
    assert "may move" in open_content(text, replace(W, use=Use.SOLVE)).warnings[0]
    assert open_content(text, W).warnings == open_content(text + "\n1,2,2,", W).warnings == ()

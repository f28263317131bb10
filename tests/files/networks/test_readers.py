"""One small network as many programs save it, and the demands that go on it."""

import json

import networkx as nx
import pytest

from flexgrid_gui import Instance, Lightpath, load, save
from flexgrid_gui.files.formats import examine, open_content, open_network
from flexgrid_gui.files.tables.choices import Choices, Topic, Use
from flexgrid_gui.model.errors import InputError
from tests.files.networks.samples import GRAPH, NAMED, NUMBERED, SNDLIB, gnpy

LINKS = Choices(as_links=True)
NAMES = ["Lyon", "Paris", "Lille", "Metz"]
KM = {(1, 2): 465, (2, 3): 225.5, (3, 4): 370, (1, 4): 460}


def topology_of(text, name="net"):
    reading = examine(text, LINKS, name)
    assert not reading.faults
    return reading.topology


def lengths(instance):
    return {(min(s, t), max(s, t)): km and float(km) for s, t, km, _ in instance.links}


def on(network, text, **choices):
    return examine(text, Choices(W=8, network=topology_of(network), **choices))


@pytest.mark.parametrize("name", [*NAMED, *NUMBERED])
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r")]
)
def test_the_same_network(name, encoding, line_end):
    data = (NAMED | NUMBERED)[name].replace("\n", line_end).encode(encoding)
    topology = topology_of(data)
    assert (lengths(topology.instance), topology.warnings) == (KM, ())
    if name in NAMED:
        assert list(topology.instance.node_names) == NAMES


@pytest.mark.parametrize("name", [name for name in NAMED | NUMBERED if "bare" not in name])
def test_it_is_known_for_a_network_when_it_is_simply_opened(name):
    instance = open_content((NAMED | NUMBERED)[name]).document.instance
    assert (lengths(instance), instance.lightpaths) == (KM, ())


@pytest.mark.parametrize(
    "text",
    [
        "s,t,slots,distance\n1,2,4,80\n2,3,2,90",
        "W = 8\ns,t,slots,distance\n1,2,4,80\n2,3,4,90",
        "request,s,t,length\nr1,1,2,80\nr2,2,3,90",
        "s,t,Gb/s,km\n1,2,100,80\n2,3,100,90",
        "source,target,weight\n1,2,80\n2,3,90",
    ],
)
def test_demands_with_a_length_are_no_links(text):
    assert not examine(text, Choices(W=8), "data.csv").as_links


@pytest.mark.parametrize(
    "text",
    [
        "A B\nB C\nC A",
        "1,2\n2,3\n3,1",
        "3 3\n0 1\n1 2\n2 0",
        "0 1 1\n1 0 1\n1 1 0",
        "0 1 {}\n1 2 {}\n0 2 {}",
    ],
)
def test_links_with_no_lengths(text):
    topology = topology_of(text)
    assert (lengths(topology.instance), topology.warnings) == (
        dict.fromkeys([(1, 2), (2, 3), (1, 3)]),
        (),
    )


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1 2 80\n2 1 70\n", "differ in length, and the shorter is taken: 1–2"),
        ("1 2 80\n1 2 70\n", "Parallel links are merged"),
        (
            "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 km 70 ]"
            " edge [ source 1 target 2 km 80 ] ]",
            "Parallel",
        ),
        ("3\n5\n1 2 70\n", "number 3"),
        ("from,to,km\n1,l,70", 'but not "l"'),
        ("source,target,weight\n1,2,70", "read as the length"),
        ("from,to,km,cores\n1,2,70,7", '"cores"'),
        ('{"directed": true, "edges": [{"u": 1, "v": 2, "km": 70}]}', "has only: 1→2"),
        ('{"links": [[1, 2, 70], [2, 2, 5]]}', "to itself"),
    ],
)
def test_what_is_merged_or_left_out_is_named(text, words):
    topology = topology_of(text)
    assert lengths(topology.instance) == {(1, 2): 70}
    assert [words in warning for warning in topology.warnings] == [True]


def test_lengths_come_from_degrees_and_not_from_pixels():
    def network(one, other):
        nodes = [{"id": "Paris"} | one, {"id": "London"} | other]
        return topology_of(
            json.dumps({"nodes": nodes, "edges": [{"from": "Paris", "to": "London"}]})
        )

    globe = network({"lon": 2.3522, "lat": 48.8566}, {"lon": -0.1278, "lat": 51.5074})
    assert lengths(globe.instance) == {(1, 2): pytest.approx(343.6, abs=0.2)}
    assert globe.document.positions[0] == (2.3522, 48.8566)
    assert lengths(network({"x": 2, "y": 48}, {"x": 0, "y": 51}).instance) == {(1, 2): None}


def test_gml_as_the_topology_zoo_writes_it():
    text = """graph [ hierarchic 1 label "x [y" Network "#1"
      node [ id 0 label "Zürich" Longitude 8.55 Internal 1 Latitude 47.37 ]
      node [ id 1 label "Gen&#232;ve" Longitude 6.14 Latitude 46.2 ]
      node [ id 2 label "Zürich" Internal 0 ]
      edge [ source 0 target 1 id "e0" LinkSpeed "10" ]
      edge [ source 1 target 2 id "e0" ]
    ]"""
    topology = topology_of(text)
    assert topology.instance.node_names == ("Zürich", "Genève", "Zürich 2")
    assert lengths(topology.instance) == {(1, 2): pytest.approx(225, abs=1), (2, 3): None}
    assert "Genève–Zürich 2 have no length" in topology.warnings[0]
    assert len(set(topology.document.positions)) == 3


def test_links_are_not_taken_for_demands_when_the_files_are_swapped():
    choices = Choices(network=topology_of("s,t,slots\n1,2,4", "demands.csv"), use=Use.SOLVE)
    assert "speaks of demands" in choices.network.warnings[0]
    with pytest.raises(InputError, match="This is a network"):
        open_content(NAMED["table"], choices, "links.csv")


def test_a_link_with_fewer_slots_has_the_rest_reserved():
    instance = topology_of("from,to,km,slots\n1,2,80,8\n2,3,80,6").instance
    assert (instance.W, instance.reserved_colors) == (8, ((), ((6, 7),)))


@pytest.mark.parametrize(
    ("network", "ends"),
    [
        ("node-link", "Paris,Metz"),
        ("node-link", "PARIS,metz"),
        ("node-link", "1,3"),
        ("gnpy", "trx Paris,trx Metz"),
        ("list from 0", "1,3"),
        ("list under counts", "2.0,4.0"),
        ("document", "2,4"),
    ],
)
def test_endpoints_match_names_or_the_networks_own_numbers(network, ends):
    reading = on((NAMED | NUMBERED)[network], f"s,t\n{ends}")
    assert (reading.document.instance.lightpaths[0].ends, reading.warnings) == ((2, 4), ())


def test_a_mismatch_is_named():
    (question,) = on(NUMBERED["list from 0"], "s,t\n1,4").questions
    assert (question.topic, "numbered 0 to 3" in question.message) == (Topic.FIRST_NODE, True)
    assert on(NUMBERED["list from 0"], "s,t\n1,4", first_node=1).document.instance.lightpaths[
        0
    ].ends == (1, 4)
    (fault,) = on(NAMED["gml"], "s,t\nLyon,Pariss").faults
    assert fault.message.startswith('Row 2, column 2 (B): "Pariss" is not a node of net')
    assert "no numbering" in on(NAMED["table"], "s,t\n1,2").warnings[0]
    assert "has 3 rows" in on(NAMED["table"], "0,1,1\n1,0,1\n1,1,0").faults[0].message


def test_load_takes_a_graph_a_document_a_file_or_a_name(tmp_path):
    (table := tmp_path / "d.csv").write_text("from,to,Gb/s\nLille,Lyon,100")
    (file := tmp_path / "n.gml").write_text(NAMED["gml"])
    save(load(table, network=GRAPH, W=8), written := tmp_path / "w.csv")
    for network in (GRAPH, file, str(file), load(file), written):
        instance = load(table, network=network, W=8).instance
        assert (lengths(instance), instance.lightpaths[0].ends) == (KM, (3, 1))
    table.write_text("from,to\n0,2")
    assert load(table, network=nx.cycle_graph(4), W=8).instance.lightpaths[0].ends == (1, 3)
    table.write_text("from,to\nBerlin,Kiel")
    assert len(load(table, network="germany50", W=8).instance.links) == 88
    with pytest.raises(InputError, match="does not give W"):
        load(table, network="germany50")


def test_the_choices_work_on_a_document(tmp_path):
    path = {"s": 2, "t": 1, "gbps": 100, "route": [2, 1], "colors": [[1, 4]]}
    fields = {"W": 8, "nodes": ["Metz", "Lille"], "links": [{"s": 1, "t": 2}], "lightpaths": [path]}
    (file := tmp_path / "d.json").write_text(json.dumps(fields))
    with pytest.raises(InputError, match="--gbps-per-color"):
        load(file)
    assert load(file, network=GRAPH).routes == {"P1": (3, 4)}
    choices = {
        "gbps_per_color": 25,
        "directed": True,
        "guard": 2,
        "optional": True,
        "first_color": 1,
    }
    pinned = Lightpath(
        "P1", 2, 1, gbps=100, optional=True, pinned="colors", route=[2, 1], colors="0-3"
    )
    optics = {"links": [(1, 2)], "directed": True, "guard": 2, "modulations": [{"gbps": 25}]}
    assert load(file, pin="colors", **choices).instance == Instance(
        8, [pinned], fields["nodes"], **optics
    )
    assert load(file, pin="routes", **choices).instance.lightpaths[0].pinned == "route"
    file.write_text('{"W": 8, "lightpaths": [{"s": 1, "t": 2}]}')
    with pytest.raises(InputError, match="nothing to pin"):
        load(file, pin="colors")


@pytest.mark.filterwarnings("ignore")
def test_the_demands_of_a_network_can_be_scaled_and_be_slots():
    assert sum(p.gbps for p in load("germany50", demand_scale=10).instance.lightpaths) == 23650
    assert sum(p.a for p in load("sndlib/germany50", unit="slots").instance.lightpaths) == 2365

    assert open_content(SNDLIB).document.instance.lightpaths[0].gbps == 2.5


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 3}]}', 'no node "3"'),
        ('{"nodes": [{"id": 1}, {"id": 1}], "links": [{"source": 1, "target": 1}]}', 'the id "1"'),
        ('{"links": [{"source": 1, "target": 2, "km": -5}]}', "cannot be negative"),
        ('{"links": [{"source": 1}]}', 'Link 1 needs a "source"'),
        ("from,to,km\n1,2,80\n2,2,5", "Row 3, column 2 .*to itself"),
        ("from,to,km\n1,2,far", "Row 2, column 3 .*must be a number"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "GML is damaged"),
        (NAMED["graphml"][:-20], "XML is damaged"),
        (SNDLIB.replace("<target>B</target></link>", "</link>"), "leads nowhere"),
        ("?SNDlib native format\nNODES (\n A ( 1 2 )\n", "never closed"),
        (json.dumps(gnpy() | {"connections": [{"from_node": "x"}]}), 'no element "x"'),
        ('{"demands": [{"src": 1, "dst": 2}], "W": 8}', 'not a file of lightpaths.*"demands"'),
        ('[{"src": 1, "dst": 2}]', "a JSON list"),
        ('{"Edfa": [], "Fiber": []}', "equipment library"),
        ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        ('{"status": "optimal", "colors": {"A": [[0, 1]]}}', "check --instance"),
        ("digraph G {\n a -> b;\n}", "DOT"),
        ("*Vertices 2\n*Edges\n1 2", "Pajek"),
        ("param S := 10;\nset D := 1 2;", "AMPL"),
        ("<!DOCTYPE html>\n<html><body><br>", "web page"),
        ('<gexf version="1.2"><graph/></gexf>', "Gephi"),
        ("?SNDlib native format; type: solution; version: 1.0", "solution of SNDlib"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        open_content(text, Choices(W=8))


def test_an_error_names_the_network(tmp_path):
    (file := tmp_path / "n.txt").write_text("1 2 80\n2 3 -4")
    with pytest.raises(InputError, match=r"The network .*n\.txt: Row 2, column 3"):
        open_network(file)
    with pytest.raises(InputError, match="nearest names are sndlib/polska"):
        open_network("polsca")


def test_a_conflict_graph_is_no_network(tmp_path):
    save(Instance(4, [Lightpath("A", 1, 2), Lightpath("B", 1, 2)]), tmp_path / "g.graphml")
    with pytest.raises(InputError, match="conflict graph"):
        load(tmp_path / "g.graphml")

import csv
import os
from dataclasses import replace
from itertools import combinations, pairwise
from random import Random

import networkx as nx
import pytest
from openpyxl import load_workbook

from flexgrid_gui.files.document import Loaded, document_text
from flexgrid_gui.files.draft import routing_of
from flexgrid_gui.files.formats import open_content, open_file, write_as
from flexgrid_gui.files.tables.choices import Choices
from flexgrid_gui.files.tables.writer import tsv_text
from flexgrid_gui.model.coloring import merged
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.optics import DEFAULT_MODULATIONS

AWKWARD = ["=1+1", "<b>R&D_5%", "東京", "007", "-1", "@x", "+", "'", "'=x", '="7"', "#", "# x"]
AWKWARD += ["#N/A", " a", "b ", "a,b", "a;b", "a\tb", "a\nb", "a\rb", '"', "s", "t", "to", "from"]
AWKWARD += ["W = 3", "Total", "title =", "nodes", "1", "2", "0", "1.200", "//", "% x", "_x000D_"]
PROFITS = ["1", "-2.5", "1.125", "1200", "1.2", "0", "1e-30", "123456789012345678901.5", "1e20"]
TRICKY = Document(Instance(4, [Lightpath(name, 1, 2, 1, 1) for name in AWKWARD[:4]]))


def random_document(random):
    def text():
        return "".join(random.choices(AWKWARD, k=random.choice([1, 1, 1, 2, 3])))

    count, W = random.choice([2, 3, 6, 230]), random.choice([1, 8, 1200, 2**31 - 1])
    names = [[f"{text()}{i}" for i in range(count)], [text() for _ in range(count)]]
    names.append([random.choice(["", text()]) for _ in range(count)])
    paths = []
    for name in dict.fromkeys(text() for _ in range(random.randrange(5))):
        a, b = sorted(random.choices([0, 1, 3, 1200, 10**17 + 1], k=2))
        ends = random.sample(range(1, count + 1), 2)
        paths.append(Lightpath(name, *ends, a, b, random.choice(PROFITS)))
    runs = [(-2, -1), (0, 0), (1, 3), (7, 7), (1200, 2**31)]
    coloring = tuple(merged(random.sample(runs, random.randrange(3))) for _ in paths)
    return Document(
        Instance(W, paths, random.choice([count, *names])),
        random.choice(list(Model)),
        random.choice([None, coloring or None]),
        random.choice(["", text()]),
        random.choice(["", text()]),
    )


@pytest.mark.parametrize(
    ("suffix", "rounds"), [("json", 60), ("csv", 150), ("tsv", 150), ("xlsx", 40)]
)
def test_round_trips(tmp_path, suffix, rounds):
    path = tmp_path / f"copy.{suffix}"
    for seed in range(rounds):
        document = random_document(Random(seed))
        write_as(document, path)
        loaded = open_file(path)
        assert (loaded.document, loaded.warnings) == (document, ()), seed


def random_network(random):
    """With everything that version 2 has, awkward names, and routes that may be broken."""

    def some(*values):
        return random.choice(values)

    line = random_document(random)
    count = line.instance.node_count
    nodes = range(1, min(count, 6) + 1)
    pairs = list(combinations(nodes, 2))
    hops = some(None, *[random.sample(pairs, random.randint(0, len(pairs)))] * 5)
    has_km = bool(hops) and random.random() < 0.7
    links = hops and [
        (*some(hop, hop[::-1]), some("1.125", 80, 1200) if has_km else some(None, 0))
        for hop in hops
    ]
    joined = list(pairwise(nodes)) if hops is None else hops
    reserved = [
        (
            some([(0, 1)], [(3, 3), (7, 1200)], []),
            some(None, random.sample(joined, len(joined) // 2)),
        )
        for _ in range(random.randrange(3))
    ]
    rows = [(some(*AWKWARD), "37.5", 2, some(None, "1.125") if has_km else None), ("", 1200)]
    modulations = some(rows, DEFAULT_MODULATIONS) if has_km else rows
    paths, routes = [], []
    for index, path in enumerate(line.instance.lightpaths):
        s, t = random.sample(nodes, 2)
        route = some(None, (s, t), (s, *random.choices([*nodes, 0, -1, 999], k=2), t), (s,))
        runs = line.coloring[index] if line.coloring else ()
        pin = route and some(None, "route", "colors" if runs else None)
        size = some({"a": path.a, "b": path.b}, {"gbps": some("2.125", 100, 1200)})
        kept = {"route": pin and route, "colors": runs if pin == "colors" else None}
        paths.append(
            Lightpath(
                path.name, s, t, w=path.w, optional=some(True, False), pinned=pin, **size, **kept
            )
        )
        routes.append(route)
    optics = {"links": links, "reserved": reserved, "modulations": modulations}
    instance = line.instance.changed(
        lightpaths=paths, directed=some(True, False), guard=some(0, 1, 1200), **optics
    )
    positions = some(
        None, tuple((some(-4.125, 0.0, 1e-7), random.uniform(-90, 90)) for _ in range(count))
    )
    return replace(
        line, instance=instance, routing=routing_of(instance, routes), positions=positions
    )


@pytest.mark.parametrize(("suffix", "rounds"), [("csv", 150), ("tsv", 100), ("xlsx", 25)])
def test_round_trips_of_networks(tmp_path, suffix, rounds):
    path = tmp_path / f"copy.{suffix}"
    for seed in range(rounds * int(os.environ.get("FLEXGRID_FUZZ", "1"))):
        document = random_network(Random(seed))
        write_as(document, path)
        loaded = open_file(path)
        assert document_text(loaded.document) == document_text(document), seed
        assert (loaded.document, loaded.warnings) == (document, ()), seed


def test_N_and_M_are_written_beside_the_colors_and_read_without_them(tmp_path):
    paths = [Lightpath("A", 1, 2), Lightpath("B", 1, 2), Lightpath("C", 1, 2)]
    document = Document(Instance(384, paths), coloring=(((0, 3),), ((144, 146),), ()))
    write_as(document, path := tmp_path / "itu.csv", "itu")
    text = path.read_text("utf-8-sig")
    assert [row.split(",")[-2:] for row in text.splitlines()[-3:]] == [
        ["-284", "4"],
        ["3", "3"],
        ["", ""],
    ]
    assert open_file(path) == Loaded(document)
    assert open_content(text.replace("colors,", "note,")).document.coloring == document.coloring
    assert "differ from the colors: row 5" in open_content(text.replace("-284", "-280")).warnings[0]


@pytest.mark.parametrize("format", ["minimalloc", "graphml"])
def test_a_format_for_the_line_says_what_it_cannot_hold(tmp_path, format):
    instance = Instance(4, [Lightpath("A", 1, 2, 1, 1, optional=True)], links=[(1, 2)], guard=1)
    with pytest.raises(InputError, match="cannot hold guard, links and optional"):
        write_as(Document(instance), tmp_path / "out", format)


def test_a_bare_table_is_pasted_onto_the_open_instance():
    instance = Instance(5, [Lightpath("A", 2, 3)], ["Lyon", "Paris", "Lille"])
    text = tsv_text(Document(instance), with_settings=False)
    assert text == "name\ts\tt\ta\tb\tw\nA\tParis\tLille\t0\t5\t1\n"
    assert open_content(text, Choices(W=5, nodes=instance.nodes)).document.instance == instance


def test_names_never_become_formulas(tmp_path):
    write_as(TRICKY, tmp_path / "t.xlsx")
    cells = load_workbook(tmp_path / "t.xlsx").active["A"][-4:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(n, "s") for n in AWKWARD[:4]]
    write_as(TRICKY, tmp_path / "t.csv")
    rows = list(csv.reader((tmp_path / "t.csv").read_text("utf-8-sig").splitlines()))
    assert [row[0] for row in rows[-4:]] == ["'=1+1", *AWKWARD[1:4]]


def test_minimalloc(tmp_path):
    text = "id,lower,upper,size,offset\nb1,0,30,4,0\nb2,7,90,2,4\n"
    write_as(open_content(text, Choices(W=6)).document, tmp_path / "m.csv", "minimalloc")
    assert (tmp_path / "m.csv").read_text() == text
    with pytest.raises(InputError, match=r'fixed widths .*"A"'):
        write_as(Document(Instance(4, [Lightpath("A", 1, 2)])), tmp_path / "m.csv", "minimalloc")


def test_graphml(tmp_path):
    write_as(TRICKY, tmp_path / "g.graphml")
    graph = nx.read_graphml(tmp_path / "g.graphml")
    assert (list(graph), graph.number_of_edges()) == (AWKWARD[:4], 6)


def test_content_decides_how_a_file_is_read(tmp_path):
    for format, name in (("json", "d.csv"), ("csv", "d.json"), ("xlsx", "d.txt")):
        write_as(TRICKY, tmp_path / name, format)
        assert open_file(tmp_path / name).document == TRICKY


def test_an_unknown_ending_is_refused(tmp_path):
    with pytest.raises(InputError, match=r'"\.docx"'):
        write_as(TRICKY, tmp_path / "d.docx")


@pytest.mark.parametrize("runs", [((0, 0), (3, 3)), ((0, 2),), ()])
def test_minimalloc_refuses_colors_that_an_offset_cannot_say(tmp_path, runs):
    document = Document(Instance(4, [Lightpath("A", 1, 2, 2, 2)]), coloring=(runs,))
    with pytest.raises(InputError, match='one run of 2 colors for lightpath "A"'):
        write_as(document, tmp_path / "m.csv", "minimalloc")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("route", [(1, 2), (1, 1, 2)])
@pytest.mark.parametrize("name", ["d.json", "d.csv"])
def test_a_moved_pin_is_not_saved_as_the_pin(tmp_path, name, route):
    path = Lightpath("A", 1, 2, pinned="colors", colors="0", route=[1, 2])
    document = Document(
        Instance(4, [path], links=[(1, 2)]), coloring=(((1, 1),),), routing=(route,)
    )
    with pytest.raises(InputError, match="unpin it"):
        write_as(document, tmp_path / name)

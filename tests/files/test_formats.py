import csv
from random import Random

import networkx as nx
import pytest
from openpyxl import load_workbook

from flexgrid_gui.files.formats import open_content, open_file, write_as
from flexgrid_gui.files.tables.choices import Choices
from flexgrid_gui.files.tables.writer import tsv_text
from flexgrid_gui.model.coloring import merged
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath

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

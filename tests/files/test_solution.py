from dataclasses import replace

import pytest

from flexgrid_gui.files.solution import solution_from
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath

ONTO = Document(Instance(8, [Lightpath("A", 1, 3, 2, 2), Lightpath("B", 2, 4)]), title="Homework")


@pytest.mark.parametrize(
    "text",
    [
        "name,colors\nB,2-4\nA,0-1\n",
        "name colors\nB 2, 3, 4\nA 0-1\n",
        "lightpath;color\nA;0\nA;1\nB;2\nB;3\nB;4\n",
        "id,offset,size\nA,0,\nB,2,3\n",
        "W = 99\nname,s,t,colors\nA,7,9,0..1\nB,1,2,2..4\n",
        '{"file": "x", "status": "optimal", "colors": {"B": [[2, 4]], "A": [[0, 1]]}}',
        '{"B": [[2, 4]], "A": "0-1"}',
        '{"lightpaths": [{"name": "B", "colors": [[2, 4]]}, {"name": "A", "colors": [[0, 1]]}]}',
    ],
)
def test_only_the_colors_are_taken_and_by_name(text):
    loaded = solution_from(text.encode(), ONTO)
    assert loaded.document == replace(ONTO, coloring=(((0, 1),), ((2, 4),)))
    assert loaded.warnings == ()


@pytest.mark.parametrize("text", ["name,colors\nB,3", '{"colors": {"B": [[3, 3]]}}'])
def test_a_lightpath_that_is_left_out_holds_nothing(text):
    loaded = solution_from(text, ONTO)
    assert loaded.document.coloring == ((), ((3, 3),))
    assert '"A"' in loaded.warnings[0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("name,colors\nA,1\nZ,3", 'Row 3, column 1 .*no lightpath named "Z"'),
        ('{"colors": {"Z": []}}', 'no lightpath named "Z"'),
        ('{"status": "infeasible", "colors": null}', "no assignment"),
        ("name,s,t\nA,1,3", "no assignment"),
        ("name,offset\nB,1", "needs a size"),
    ],
)
def test_refusals(text, words):
    with pytest.raises(InputError, match=words):
        solution_from(text, ONTO)

"""A teacher's own lesson, from any folder, and the marking."""

from dataclasses import replace

import pytest

from flexgrid_gui.files.lessons import bundled_lessons, load_lesson, mark
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model

INSTANCE = '{"W": 3, "lightpaths": [{"s": 1, "t": 3, "a": 1, "w": 2.5}, {"s": 2, "t": 4, "a": 1}]}'
TEXT = "---\ngoal: profit 6\n---\n# Übung 東京\n\nShare the edge.\n"


def write(folder, text=TEXT, instance=INSTANCE, encoding="utf-8"):
    (folder / "mine.json").write_text(instance, encoding="utf-8")
    (folder / "mine.md").write_bytes(text.encode(encoding))
    return folder / "mine.md"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_it_loads_however_it_was_saved(tmp_path, encoding, line_end):
    lesson = load_lesson(write(tmp_path, TEXT.replace("\n", line_end), encoding=encoding))
    assert (lesson.title, lesson.target, lesson.document.instance.W) == ("Übung 東京", 6, 3)
    assert lesson.text == "# Übung 東京\n\nShare the edge."


def test_the_header_may_name_the_instance(tmp_path):
    (tmp_path / "other one.json").write_text('{"W": 9, "lightpaths": []}')
    lesson = load_lesson(write(tmp_path, '\n---\nGoal: Valid\ninstance: "other one.json"\n---\nHi'))
    assert (lesson.title, lesson.target, lesson.document.instance.W) == ("mine", None, 9)


@pytest.mark.parametrize(
    ("text", "instance", "message"),
    [
        ("# No header", INSTANCE, "between two lines of ---"),
        ("---\n---\n", INSTANCE, "has no goal"),
        ("---\n\ngaol: valid\n---\n", INSTANCE, "Line 3 must begin"),
        ("---\ngoal: valid\ngoal: valid\n---\n", INSTANCE, "Line 3 gives the goal a second"),
        ("---\ngoal: win\n---\n", INSTANCE, 'The goal is "win"'),
        ("---\ngoal: profit lots\n---\n", INSTANCE, "must be a number"),
        ("---\ngoal: valid\ninstance: gone.json\n---\n", INSTANCE, "gone.json: There is no such"),
        (TEXT, '{"lightpaths": []}', "mine.json: The document has no W"),
    ],
)
def test_a_bad_lesson_names_the_cause(tmp_path, text, instance, message):
    with pytest.raises(InputError, match=message):
        load_lesson(write(tmp_path, text, instance))


def test_a_lesson_that_starts_solved_is_warned_about(tmp_path):
    solved = '{"W": 6, "lightpaths": [{"s": 1, "t": 2, "colors": [[0, 5]]}]}'
    assert "already meets" in load_lesson(write(tmp_path, instance=solved)).warnings[0]


@pytest.mark.parametrize(
    ("coloring", "passed", "feedback"),
    [
        (None, False, "No lightpath has colors"),
        ((((0, 1),), ((1, 1),)), False, "P1 and P2 both hold color 1"),
        ((((0, 0),), ((1, 1),)), False, "earns 3.5, which is 2.5 short of 6"),
        ((((0, 1),), ((2, 2),)), True, "Solved"),
    ],
)
def test_feedback_says_what_is_missing(tmp_path, coloring, passed, feedback):
    lesson = load_lesson(write(tmp_path))
    verdict = mark(lesson, replace(lesson.document, coloring=coloring))
    assert verdict.passed == passed and feedback in verdict.feedback


def test_changing_the_question_does_not_pass(tmp_path):
    lesson = load_lesson(write(tmp_path))
    solved = replace(lesson.document, coloring=(((0, 1),), ((2, 2),)))
    instance, (one, two) = solved.instance, solved.instance.lightpaths
    changed = {
        "the model": replace(solved, model=Model.CIRCULAR),
        "W (it was 3)": replace(solved, instance=instance.with_W(4)),
        "lightpath P1": replace(
            solved, instance=instance.with_lightpaths([replace(one, w=9), two])
        ),
        "lightpath P2": replace(
            solved, instance=instance.with_lightpaths([one]), coloring=(((0, 2),),)
        ),
    }
    for what, document in changed.items():
        verdict = mark(lesson, document)
        assert not verdict.passed and f"You changed {what}" in verdict.feedback
    reordered = instance.with_lightpaths([two, one])
    assert mark(lesson, replace(solved, instance=reordered, coloring=solved.coloring[::-1])).passed


def test_loosening_a_networks_rules_does_not_pass():
    lesson = load_lesson(bundled_lessons()[13][1])
    instance = lesson.document.instance
    A, B, C = instance.lightpaths
    solved = replace(
        lesson.document,
        coloring=(((0, 5),), ((0, 5),), ((6, 7),)),
        routing=((1, 3), (1, 2, 3), (2, 3)),
    )

    def feedback(**changes):
        return mark(lesson, replace(solved, instance=instance.changed(**changes))).feedback

    assert feedback(links=instance.links[::-1]).startswith("Solved")
    assert feedback(lightpaths=[A, B, replace(C, pinned="route", route=(2, 3))])[:6] == "Solved"
    for what, changes in [
        ("the guard", {"guard": 1}),
        ("the fibers' directions", {"directed": True}),
        ("the modulations", {"modulations": [{"gbps": 50}]}),
        ("the links", {"links": [link._replace(km=1) for link in instance.links]}),
        ("the reserved colors", {"reserved": [{"colors": "7"}]}),
        ("lightpath A", {"lightpaths": [replace(A, pinned=None, colors=None), B, C]}),
        ("lightpath A", {"lightpaths": [replace(A, colors="1-6"), B, C]}),
        ("lightpath B", {"lightpaths": [A, replace(B, optional=True), C]}),
        ("lightpath C", {"lightpaths": [A, B, replace(C, gbps=50)]}),
    ]:
        assert feedback(**changes).startswith(f"You changed {what}.")

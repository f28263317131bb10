"""Lessons: a Markdown text with a goal, a document to start from, and the marking of an answer."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.files.document import read_document
from flexgrid_gui.files.source import FilePath, decode, read_bytes
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.numbers import EXACT, exact_text, to_profit, to_whole
from flexgrid_gui.model.phrases import counted, listed

_HEADER = re.compile(r"(\s*-{3,}[ \t]*\n)(.*?)^-{3,}[ \t]*$", re.DOTALL | re.MULTILINE)
_TITLE = re.compile(r"^#[^\S\n]+(.*\S)", re.MULTILINE)
_TASK = re.compile(
    r"^#+[ \t]+Task[ \t:]*\n\s*((?:[^#\s].*(?:\n|$))+)", re.MULTILINE | re.IGNORECASE
)
_RULES = {
    "guard": "the guard",
    "directed": "the fibers' directions",
    "modulations": "the modulations",
}
_GOALS = '"goal: valid" or, for example, "goal: profit 24"'


@dataclass(frozen=True)
class Lesson:
    """`text` is Markdown. The task is a valid assignment that earns `target`, if there is one."""

    path: Path
    title: str
    text: str
    document: Document
    target: Decimal | None
    warnings: tuple[str, ...] = ()
    moves: int | None = None
    # The slots in each channel of a fixed grid to draw, or 0 for none.
    channel: int = 0


@dataclass(frozen=True)
class Mark:
    """`feedback` is plain text."""

    passed: bool
    feedback: str


def bundled_lessons() -> list[tuple[str, Path]]:
    """The title and file of each lesson that comes with the program, in teaching order."""
    paths = sorted((bundled_folder("resources") / "lessons").glob("*.md"))
    return [(_title(path.read_text("utf-8-sig", "replace"), path), path) for path in paths]


def load_lesson(path: FilePath) -> Lesson:
    path = Path(path)
    decoded = decode(read_bytes(path))
    source = re.sub(r"\r\n?", "\n", decoded.text)
    if not (header := _HEADER.match(source)):
        raise InputError(f"A lesson begins with {_GOALS} between two lines of ---")
    fields = _header_fields(header[2], first_line=header[1].count("\n") + 1)
    if "goal" not in fields:
        raise InputError(f"The lesson has no goal. Write {_GOALS} between the lines of ---")
    moves = re.fullmatch(r"moves\s*(\d{1,6})", fields["goal"], re.IGNORECASE)
    target = None if moves else _target(fields["goal"])

    instance_path = _instance_path(path, fields.get("instance"))
    try:
        loaded = read_document(instance_path)
    except InputError as error:
        raise InputError(f"The lesson's instance, {instance_path}: {error}") from None
    text = source[header.end() :].strip()
    warnings = decoded.warnings + loaded.warnings
    lesson = Lesson(
        path,
        _title(text, path),
        text,
        loaded.document,
        target,
        warnings,
        int(moves[1]) if moves else None,
    )
    if "channels" in fields:
        lesson = replace(lesson, channel=_channel(fields["channels"]))
    if mark(lesson, lesson.document).passed:
        solved = f"The assignment in {instance_path.name} already meets the lesson's goal"
        return replace(lesson, warnings=(*warnings, solved))
    return lesson


def split_task(text: str) -> tuple[str, str]:
    """The first paragraph under the heading "Task", and the text without the two."""
    found = _TASK.search(text)
    return (found[1], text[: found.start()] + text[found.end() :]) if found else ("", text)


def mark(lesson: Lesson, document: Document) -> Mark:
    """Whether the student's document meets the goal, and if not, what is missing."""
    if changes := list(question_changes(lesson.document, document)):
        undo = "The task is about the lesson's own instance, so undo that or start again."
        return Mark(False, f"You changed {listed(changes)}. {undo}")
    if document.coloring is None:
        return Mark(False, "No lightpath has colors yet. Select one and drag in the spectrum.")
    report = check_document(document)
    if not report.valid:
        problems = counted(len(report.problems), "problem")
        return Mark(False, f"Not valid yet ({problems}). {report.problems[0].message}.")
    if lesson.moves is not None:
        from flexgrid_gui.algorithms.traffic.moves import moves_fault

        if fault := moves_fault(lesson.document, document, lesson.moves):
            return Mark(False, fault)
    earns = f"The assignment is valid and earns {exact_text(report.profit)}"
    if lesson.target is not None and report.profit < lesson.target:
        missing = exact_text(EXACT.subtract(lesson.target, report.profit))
        return Mark(False, f"{earns}, which is {missing} short of {exact_text(lesson.target)}.")
    return Mark(True, f"Solved. {earns}.")


def _title(text: str, path: Path) -> str:
    heading = _TITLE.search(text)
    return heading[1] if heading else path.stem


def _header_fields(header: str, first_line: int) -> dict[str, str]:
    fields: dict[str, str] = {}
    for number, line in enumerate(header.splitlines(), first_line):
        if not line.strip():
            continue
        key, colon, value = line.partition(":")
        key = key.strip().lower()
        if not colon or key not in ("goal", "instance", "channels"):
            raise InputError(
                f'Line {number} must begin with "goal:", "instance:" or "channels:", but is'
                f" {quoted(line)}"
            )
        if key in fields:
            raise InputError(f"Line {number} gives the {key} a second time")
        fields[key] = value.strip().strip("\"'")
    return fields


def _target(goal: str) -> Decimal | None:
    if goal.lower() == "valid":
        return None
    if match := re.fullmatch(r"profit\s*(?:>=|≥|=|:)?\s*(\S+)", goal, re.IGNORECASE):
        return to_profit(match[1], "The goal's profit")
    raise InputError(f"The goal is {quoted(goal)}. Write {_GOALS}")


def _channel(slots: str) -> int:
    if not 1 <= (count := to_whole(slots, "channels")) <= MAX_COLORS:
        raise InputError(f"A channel has 1 to {MAX_COLORS:,} slots, not {count}")
    return count


def _instance_path(lesson: Path, named: str | None) -> Path:
    """Beside the text; or, for a text in resources/lessons, in sample_instances/lessons."""
    name = named or f"{lesson.stem}.json"
    if "\0" in name:
        raise InputError(f"The instance is {quoted(name)}, which is not a file name")
    beside = lesson.parent / name
    among_samples = lesson.absolute().parent.parent.parent / "sample_instances" / "lessons" / name
    try:
        return among_samples if not beside.exists() and among_samples.exists() else beside
    except OSError:
        return beside


def question_changes(given: Document, handed_in: Document) -> Iterator[str]:
    """What differs in the question. The order of the lightpaths and node names do not count."""
    if handed_in.model is not given.model:
        yield f"the model (it was {given.model})"
    if handed_in.instance.W != given.instance.W:
        yield f"W (it was {given.instance.W})"
    asked, answered = given.instance, handed_in.instance
    for field, words in _RULES.items():
        if getattr(asked, field) != getattr(answered, field):
            yield words
    if _links(asked) != _links(answered):
        yield "the links"
    elif _reserved(asked) != _reserved(answered) and asked.directed == answered.directed:
        yield "the reserved colors"
    pinned = {path.name for path in asked.lightpaths if path.pinned}
    before, after = (dict(_requests(each, pinned)) for each in (asked, answered))
    yield from (f"lightpath {n}" for n in before | after if before.get(n) != after.get(n))


def _links(instance: Instance) -> object:
    return instance.links and {frozenset(link[:2]): link.km for link in instance.links}


def _reserved(instance: Instance) -> object:
    fibers = instance.network.fiber_of.items() if instance.reserved else ()
    return {hop: runs for hop, fiber in fibers if (runs := instance.reserved_colors[fiber])}


def _requests(instance: Instance, pinned: set[str]) -> Iterator[tuple[str, object]]:
    """A student may pin more, but must leave the lesson's own pins as they are."""
    for index, p in enumerate(instance.lightpaths):
        ends = p.ends if instance.directed else (p.s, p.t)
        pin = p.name in pinned and (p.pinned, p.colors, [*(instance.route_of(index) or ())])
        yield p.name, (ends, p.a, p.b, p.w, p.gbps, p.optional, pin)

"""Which question an answer belongs to. What is in a file counts for more than its name."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

from flexgrid_gui.files.formats import examine
from flexgrid_gui.files.homework.class_list import words
from flexgrid_gui.files.homework.questions import HomeworkQuestion
from flexgrid_gui.files.source import decode
from flexgrid_gui.files.tables.choices import Choices
from flexgrid_gui.files.tables.workbook import is_workbook, read_sheets
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.homework_question import question_code

# How well a question fits an answer in one respect: 0 for not at all.
Clue = Callable[[HomeworkQuestion], int]

# Platforms put the student's name on the file, or on a folder around it.
_NAMED_PARTS = 3


def own_document(data: bytes, name: str) -> Document | None:
    """The file as it stands, if it repeats a question and is not just a list of colors."""
    with suppress(InputError):
        return examine(data, Choices(needs_W=False), name).document
    return None


def question_of(
    path: Path, data: bytes, own: Document | None, questions: Sequence[HomeworkQuestion]
) -> HomeworkQuestion | None:
    text = _text(data)
    tokens = set(re.findall(r"\w+", text))
    used = tokens & {name for each in questions for name in each.document.instance.index_of}

    def has_code(question: HomeworkQuestion) -> bool:
        code = question_code(question.document)
        return f"question {code}" in text if code else False

    def shared_lightpaths(question: HomeworkQuestion) -> int:
        asked = _spans(question.document)
        shared = len(asked & _spans(own)) if own else 0
        return shared if 2 * shared > len(asked) else 0

    def has_most_names(question: HomeworkQuestion) -> bool:
        """A table may leave out those that hold nothing."""
        names = question.document.instance.index_of.keys()
        return used <= names and 2 * len(used) > len(names)

    clues: list[Clue] = [
        has_code,
        lambda question: bool(own and own.question == question.document.question),
        shared_lightpaths,
        lambda question: tokens >= question.document.instance.index_of.keys(),
        has_most_names,
        *_clues_in_name(path),
    ]
    return questions[0] if len(questions) == 1 else _singled_out(questions, clues)


def named_after(path: Path, questions: Sequence[HomeworkQuestion]) -> HomeworkQuestion | None:
    return _singled_out(questions, list(_clues_in_name(path)))


def _singled_out(
    questions: Sequence[HomeworkQuestion], clues: Sequence[Clue]
) -> HomeworkQuestion | None:
    """Each clue narrows the field, until one is left. Between equals there is no guessing."""
    for clue in clues:
        fits = list(map(clue, questions))
        if best := max(fits):
            questions = [q for q, fit in zip(questions, fits, strict=True) if fit == best]
            if len(questions) == 1:
                return questions[0]
    return None


def _clues_in_name(path: Path) -> Iterator[Clue]:
    for part in (path.stem, *reversed(path.parts[-_NAMED_PARTS:-1])):
        yield _name_among(words(part))


def _name_among(found: list[str]) -> Clue:
    phrases = {
        "".join(found[start:end])
        for start in range(len(found))
        for end in range(start + 1, len(found) + 1)
    }

    def has_name(question: HomeworkQuestion) -> int:
        """The family name may come first. The longest name wins: Ann Lee over Ann."""
        name = words(re.sub(r" \(\d+\)$", "", question.student))
        turns = {"".join(name[at:] + name[:at]) for at in range(len(name))}
        return max(map(len, phrases & {*turns, "".join(words(question.path.stem))}), default=0)

    return has_name


def _spans(document: Document) -> set[tuple[str, int, int]]:
    return {(path.name, path.s, path.t) for path in document.instance.lightpaths}


def _text(data: bytes) -> str:
    """Whatever can be read, even of a file that is cut short."""
    with suppress(InputError):
        if is_workbook(data):
            return "\n".join(" ".join(row) for sheet in read_sheets(data) for row in sheet.rows)
        return decode(data).text
    return ""

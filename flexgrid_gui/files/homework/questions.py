"""A question for each student, and the folder that holds them."""

import hashlib
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from flexgrid_gui.algorithms.homework import Exercise, exercises
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.document import document_bytes
from flexgrid_gui.files.formats import READABLE_SUFFIXES, open_file
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.generator import InstanceKind
from flexgrid_gui.model.homework_question import question_line

QUESTIONS, WORKSHEETS, KEY = "questions", "worksheets.pdf", "key.pdf"

_DEVICES = re.compile(r"con|prn|aux|nul|com\d|lpt\d")
_CLUTTER = re.compile(r"\..*|~\$.*|__MACOSX|Thumbs\.db|desktop\.ini")


@dataclass(frozen=True)
class HomeworkQuestion:
    """As read back for marking."""

    path: Path
    document: Document

    @property
    def student(self) -> str:
        return self.document.title or self.path.stem


def set_questions(names: Sequence[str], kind: InstanceKind, seed: int) -> Iterator[Exercise]:
    """Each has its student's name as the title, and the task in its notes."""
    for name, exercise in zip(names, exercises(kind, seed), strict=False):
        document = replace(exercise.document, title=name)
        code = hashlib.sha256(document_bytes(document)).hexdigest()[:6]
        notes = f"{question_line(code)}\n{task_of(document)}\nSave this file, and hand it in."
        yield replace(exercise, document=replace(document, notes=notes))


def task_of(document: Document) -> str:
    instance = document.instance
    route, edge = ("", "an edge") if instance.links is None else ("a route and ", "a link")
    is_fixed = all(path.a == path.b for path in instance.lightpaths)
    return (
        f"Give each lightpath {route}one run of neighboring colors from 0 to {instance.W - 1}:"
        f" at least a of them, and at most b. Lightpaths that share {edge} share no color."
        " Each earns w for every color that it holds."
        f" {'Make them all fit.' if is_fixed else 'Earn as much as you can.'}"
    )


def file_stems(names: Iterable[str]) -> list[str]:
    """A different one for each name, which any file system takes."""
    stems: dict[str, None] = {}
    for name in names:
        plain = re.sub(r"[\W_]+", "-", name.casefold())[:50].strip("-") or "student"
        stem, number = plain, 1
        while stem in stems or _DEVICES.fullmatch(stem):
            number += 1
            stem = f"{plain}-{number}"
        stems[stem] = None
    return list(stems)


def write_homework(
    folder: Path, documents: Sequence[Document], papers: Mapping[str, bytes]
) -> None:
    """Other questions in the folder may have been handed out, and are needed for marking."""
    stems = file_stems(document.title for document in documents)
    files = {
        folder / QUESTIONS / f"{stem}.json": document_bytes(document)
        for stem, document in zip(stems, documents, strict=True)
    }
    for path in files_under(folder / QUESTIONS):
        if path.suffix.lower() in READABLE_SUFFIXES and files.get(path) != path.read_bytes():
            raise InputError(
                f"{folder / QUESTIONS} holds other questions, such as {path.name}. Choose another"
                " folder, or delete them if they were not handed out"
            )
    (folder / QUESTIONS).mkdir(parents=True, exist_ok=True)
    for path, data in (files | {folder / name: data for name, data in papers.items()}).items():
        write_atomically(path, data)


def files_under(folder: Path) -> list[Path]:
    """At any depth, without what systems and editors leave lying about."""
    return [
        path
        for path in sorted(folder.rglob("*"))
        if path.is_file() and not any(map(_CLUTTER.fullmatch, path.relative_to(folder).parts))
    ]


def read_questions(place: Path) -> list[HomeworkQuestion]:
    """Those of a file, of a folder, or of the folder that `write_homework` was given."""
    if (place / QUESTIONS).is_dir():
        place /= QUESTIONS
    paths = [place]
    if place.is_dir():
        found = sorted(files_under(place), key=lambda path: path.stem)
        paths = [p for p in found if p.parent == place and p.suffix.lower() in READABLE_SUFFIXES]
    if not paths:
        raise InputError(f"There are no questions in {place}")
    questions = []
    for path in paths:
        try:
            questions.append(HomeworkQuestion(path, open_file(path).document))
        except InputError as error:
            raise InputError(f"The question {path}: {error}") from None
    return questions

"""Marking the answers that were handed in, and the table of grades."""

import csv
import io
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from pathlib import Path
from typing import NamedTuple

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.homework.matching import named_after, own_document, question_of
from flexgrid_gui.files.homework.questions import KEY, WORKSHEETS, HomeworkQuestion, files_under
from flexgrid_gui.files.lessons import question_changes
from flexgrid_gui.files.solution import solution_from
from flexgrid_gui.files.source import read_bytes
from flexgrid_gui.files.tables.cells import protected
from flexgrid_gui.files.tables.workbook import Value, workbook_bytes
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.numbers import ZERO, exact_text
from flexgrid_gui.model.phrases import listed

TABLE_SUFFIXES = (".xlsx", ".csv")
COLUMNS = ("student", "file", "valid", "profit", "best", "score", "problems", "warnings")

_NO_QUESTION = "Neither its content nor its name shows which question it answers"
_FOR_THE_EYE = (".pdf", ".doc", ".docx", ".odt", ".png", ".jpg", ".jpeg", ".heic")
_SCORE_DIGITS = Context(prec=12)


class Flaw(NamedTuple):
    """A problem that the checker found, or why an answer never reached the checker."""

    kind: str
    lightpaths: tuple[str, ...]
    message: str


@dataclass(frozen=True)
class Grade:
    """`answer` is the teacher's question with the student's assignment."""

    file: Path
    question: HomeworkQuestion | None
    answer: Document | None = None
    profit: Decimal | None = None
    best: Decimal | None = None
    problems: tuple[Flaw, ...] = ()
    warnings: tuple[str, ...] = ()
    # Unknown when the whole class has the same question.
    student: str = ""

    @property
    def valid(self) -> bool:
        return not self.problems

    @property
    def score(self) -> Decimal:
        if not self.valid or self.profit is None or self.best is None:
            return ZERO
        if self.profit >= self.best:
            return Decimal(1)
        return _SCORE_DIGITS.divide(self.profit, self.best) if self.profit > 0 else ZERO

    @property
    def percent(self) -> str:
        """Only the best is called 100%."""
        return f"{self.score if self.score == 1 else min(self.score, Decimal('0.99')):.0%}"

    @property
    def summary(self) -> str:
        if not self.valid or self.profit is None or self.best is None:
            return f"{'Broken' if self.answer else 'Not read'}: score 0%"
        earns = f"{exact_text(self.profit)} of {exact_text(self.best)}"
        return f"Valid, and earns {earns}: score {self.percent}"

    @property
    def remarks(self) -> list[str]:
        return [*(flaw.message for flaw in self.problems), *self.warnings]


@dataclass(frozen=True)
class Gradebook:
    grades: tuple[Grade, ...]
    missing: tuple[HomeworkQuestion, ...]


def answer_files(
    places: Sequence[Path], questions: Sequence[HomeworkQuestion], ours: Collection[Path] = ()
) -> list[Path]:
    """The files, and all in the folders but the homework itself and what is in `ours`."""
    papers = [questions[0].path.parent.parent / name for name in (WORKSHEETS, KEY)]
    skipped = {path.resolve() for path in (*ours, *papers, *(q.path for q in questions))}
    files: dict[Path, Path] = {}
    for place in places:
        for path in files_under(place) if place.is_dir() else [place]:
            real = path.resolve()
            if path == place or not skipped & {real, real.parent} - {place.resolve()}:
                files.setdefault(real, path)
    return list(files.values())


def grade_answers(
    files: Sequence[Path],
    questions: Sequence[HomeworkQuestion],
    on_progress: Callable[[int], None] = lambda done: None,
) -> Gradebook:
    """The grades in the order of the questions. Answers to none of them come last."""
    checked = [_checked(file, questions) for file in files]
    grades, missing = list[Grade](), []
    for question in questions:
        if answers := [grade for grade in checked if grade.question is question]:
            grades += _scored(question, answers, is_personal=len(questions) > 1)
        else:
            missing.append(question)
        on_progress(len(grades))
    return Gradebook((*grades, *(g for g in checked if g.question is None)), tuple(missing))


def _checked(file: Path, questions: Sequence[HomeworkQuestion]) -> Grade:
    data, fault = b"", None
    try:
        data = read_bytes(file)
        fault = None if data.strip() else "It is empty"
    except InputError as error:
        fault = str(error)
    if file.suffix.lower() == ".zip":
        data, fault = b"", "This is an archive. Unpack it, and grade what is in it"
    elif file.suffix.lower() in _FOR_THE_EYE:
        fault = f"A {file.suffix.lower()} file must be marked by hand"
    own = own_document(data, file.name)
    question = question_of(file, data, own, questions)
    if question is None:
        flaws = [Flaw("unreadable", (), fault)] if fault else []
        return Grade(file, None, problems=(*flaws, Flaw("unmatched", (), _NO_QUESTION)))
    grade = Grade(file, question, warnings=tuple(_doubts(file, own, question, questions)))
    try:
        if fault:
            raise InputError(fault)
        loaded = solution_from(data, question.document, file_name=file.name)
    except InputError as error:
        return replace(grade, problems=(Flaw("unreadable", (), " ".join(str(error).split())),))
    report = check_document(loaded.document)
    return replace(
        grade,
        answer=loaded.document,
        profit=report.profit,
        problems=tuple(Flaw(p.kind.value, p.lightpaths, p.message) for p in report.problems),
        warnings=(*grade.warnings, *map(str, loaded.warnings)),
    )


def _doubts(
    file: Path,
    own: Document | None,
    question: HomeworkQuestion,
    questions: Sequence[HomeworkQuestion],
) -> Iterator[str]:
    named = named_after(file, questions)
    if named and named.student.partition(" (")[0] != question.student.partition(" (")[0]:
        yield f"It is named after {named.student}, but answers the question of {question.student}"
    # A table may leave out what it pleases, and only one with the notes was saved whole.
    if own and own.notes and (changes := list(question_changes(question.document, own))):
        yield f"It changes {listed(changes)}, and was marked against the question as set"


def _scored(question: HomeworkQuestion, answers: list[Grade], is_personal: bool) -> Iterator[Grade]:
    result = run(BEST, Job.of(question.document, Settings()))
    profits = [result.profit if result.valid else None, *(g.profit for g in answers if g.valid)]
    best, shared = max((profit for profit in profits if profit is not None), default=None), []
    if best is None:
        shared.append(f"No valid assignment of the question is known. {result.reason}".rstrip("."))
    elif result.status is not Status.OPTIMAL and best != result.bound:
        shared.append("The best is the best known, and is not proved optimal")
    if is_personal and len(answers) > 1:
        shared.append(f"One of {len(answers)} answers to this question")
    student = question.student if is_personal else ""
    for grade in answers:
        yield replace(grade, best=best, student=student, warnings=(*grade.warnings, *shared))


def overview(book: Gradebook) -> str:
    kinds = Counter(
        "valid" if grade.valid else "broken" if grade.answer else "not read"
        for grade in book.grades
    )
    counts = [f"{kinds[kind]} {kind}" for kind in ("valid", "broken", "not read") if kinds[kind]]
    return ", ".join([*counts, f"{len(book.missing) or 'none'} missing"])


def require_table_name(path: Path) -> None:
    if path.suffix.lower() not in TABLE_SUFFIXES:
        raise InputError(f"The name of the grades ends in {' or '.join(TABLE_SUFFIXES)}: {path}")


def write_grades(book: Gradebook, path: Path) -> None:
    """A row for each answer, and one with no score for each student who is missing."""
    require_table_name(path)
    rows: list[Sequence[Value]] = [COLUMNS, *map(_row, book.grades)]
    rows += [(q.student, "", "no", "", "", "", "missing", "") for q in book.missing]
    if path.suffix.lower() == ".xlsx":
        write_atomically(path, workbook_bytes((), rows, "Grades", wide="ABGH"))
        return
    text = io.StringIO()
    csv.writer(text).writerows(
        [protected(cell) if isinstance(cell, str) else exact_text(cell) for cell in row]
        for row in rows
    )
    write_atomically(path, text.getvalue().encode("utf-8-sig", "replace"))


def _row(grade: Grade) -> list[Value]:
    return [
        grade.student,
        str(grade.file),
        "yes" if grade.valid else "no",
        *("" if number is None else number for number in (grade.profit, grade.best)),
        grade.score,
        "; ".join(flaw.message for flaw in grade.problems)[:2000],
        "; ".join(grade.warnings)[:2000],
    ]

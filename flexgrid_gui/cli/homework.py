"""`flexgrid homework` and `flexgrid grade`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from flexgrid_gui.algorithms.homework import RECIPES
from flexgrid_gui.cli.console import Exit, complain, one_line, print_json
from flexgrid_gui.drawing.qt_start import start_qt
from flexgrid_gui.files.formats import expanded
from flexgrid_gui.files.homework import grades
from flexgrid_gui.files.homework.class_list import class_list
from flexgrid_gui.files.homework.questions import KEY, QUESTIONS, WORKSHEETS, read_questions
from flexgrid_gui.model.generator import InstanceKind
from flexgrid_gui.model.phrases import counted, listed


def homework_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--students", required=True, metavar="N|FILE", help="how many, or a class list")
    kinds = [kind.value for kind in InstanceKind]
    add("--kind", default="general", choices=kinds, metavar="KIND", help=", ".join(RECIPES))
    add("--seed", type=int, default=0, metavar="N", help="decides the questions (0)")
    add("-o", "--output", required=True, type=Path, metavar="DIR", help="the folder to write")


def grade_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("answers", nargs="+", metavar="ANSWER", help="files, folders or wildcards")
    add("--questions", required=True, type=Path, metavar="DIR|FILE", help="as they were set")
    add("-o", "--output", type=Path, metavar="OUT", help="save the grades: .xlsx .csv")
    add("--pictures", type=Path, metavar="DIR", help="save a marked picture of each answer")


def homework(flags: Namespace) -> int:
    students = class_list(flags.students)
    for warning in students.warnings:
        complain(warning, f"{flags.students}: warning: ")
    start_qt(with_window=False)
    from flexgrid_gui.drawing.worksheets import make_homework

    folder = flags.output
    made = make_homework(folder, students.names, InstanceKind(flags.kind), flags.seed)
    print(
        f"{folder / QUESTIONS}: {counted(len(made), 'question')}, for {listed(students.names, 4)}"
    )
    print(f"{folder / WORKSHEETS}: a page for each")
    optima = [exercise.optimum for exercise in made]
    print(f"{folder / KEY}: the optima, from {min(optima)} to {max(optima)}")
    return Exit.VALID


def grade(flags: Namespace) -> int:
    """A wrong answer is no failure of the command, but a file that is not there is one."""
    if flags.output:
        grades.require_table_name(flags.output)
    questions = read_questions(flags.questions)
    places = [
        Path(place)
        for answer in flags.answers
        for place in ([answer] if Path(answer).exists() else expanded([answer]))
    ]
    ours = [path for path in (flags.output, flags.pictures) if path]
    book = grades.grade_answers(grades.answer_files(places, questions, ours), questions)
    for each in book.grades:
        (_print_object if flags.json else _print_text)(each)
    for question in book.missing:
        if flags.json:
            complain(f"{one_line(question.student)} ({question.path})", "Missing: ")
        else:
            print(f"Missing: {one_line(question.student)} ({question.path})")
    if not flags.json:
        print(grades.overview(book))
    if flags.output:
        grades.write_grades(book, flags.output)
    if flags.pictures:
        start_qt(with_window=False)
        from flexgrid_gui.drawing.worksheets import write_marked_pictures

        write_marked_pictures(book, flags.pictures)
    absent = [place for place in places if not place.exists()]
    for place in absent:
        complain(f"{place}: There is no such file")
    return Exit.ERROR if absent else Exit.VALID


def _print_object(grade: grades.Grade) -> None:
    print_json(
        {
            "file": str(grade.file),
            "valid": grade.valid,
            "profit": grade.profit,
            "best": grade.best,
            "score": grade.score,
            "problems": [flaw._asdict() for flaw in grade.problems],
            "student": grade.student or None,
            "question": grade.question and str(grade.question.path),
            "warnings": grade.warnings,
        }
    )


def _print_text(grade: grades.Grade) -> None:
    student = f" ({one_line(grade.student)})" if grade.student else ""
    print(f"{grade.file}{student}: {grade.summary}")
    for remark in grade.remarks:
        print(f"  {one_line(remark)}")

"""The work on homework that the window sends to a child process.

Each reports how many it has done. What the user can mend comes back as a message.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flexgrid_gui.drawing.qt_start import start_qt
from flexgrid_gui.files.homework.grades import Gradebook, answer_files, grade_answers
from flexgrid_gui.files.homework.questions import read_questions
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.generator import InstanceKind

if TYPE_CHECKING:
    from flexgrid_gui.app.solving.child import TaskChannel


def explained(channel: TaskChannel, task: Callable[..., object], *arguments: Any) -> object:
    try:
        return task(channel, *arguments)
    except InputError as error:
        return InputError(str(error))
    except OSError as error:
        return InputError(f"{error.filename} cannot be written: {error.strerror}")


def homework(
    channel: TaskChannel, folder: Path, names: Sequence[str], kind: InstanceKind, seed: int
) -> None:
    start_qt(with_window=False)
    from flexgrid_gui.drawing.worksheets import make_homework

    make_homework(folder, names, kind, seed, channel.report)


def grades(channel: TaskChannel, answers: Path, place: Path) -> Gradebook:
    questions = read_questions(place)
    if not answers.exists() or not (files := answer_files([answers], questions)):
        raise InputError(f"There are no answers in {answers}")
    return grade_answers(files, questions, channel.report)


def marked_pictures(channel: TaskChannel, book: Gradebook, folder: Path) -> None:
    start_qt(with_window=False)
    from flexgrid_gui.drawing.worksheets import write_marked_pictures

    write_marked_pictures(book, folder, channel.report)

"""Setting homework and grading it: the two forms."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit, QWidget

from flexgrid_gui.algorithms.homework import RECIPES
from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.dialogs.grades import GradesWindow, awaited
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.solving import homework_tasks
from flexgrid_gui.app.widgets.basic import NumberBox, button, label, row, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.homework.class_list import ClassList, class_list
from flexgrid_gui.files.homework.grades import Gradebook
from flexgrid_gui.files.homework.questions import KEY, QUESTIONS, WORKSHEETS
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.phrases import counted, listed


def set_homework(space: Workspace) -> None:
    form = HomeworkForm(space)
    if form.run():
        names = form.made_for.names
        written = (
            f"In {form.folder.path()}:\n{QUESTIONS}, with a file to hand to each student\n"
            f"{WORKSHEETS}, with a page for each\n{KEY}, for you"
        )
        headline = f"{counted(len(names), 'question')} set, for {listed(names, 4)}."
        tell(space.window, headline, "\n\n".join([written, *form.made_for.warnings]))


def grade_homework(space: Workspace, files: DocumentFiles) -> None:
    form = GradeForm(space)
    if form.run() and form.book:
        GradesWindow(space, files, form.book).show()


class PathField(QWidget):
    """A line to type a path in, and a button for each way to choose one."""

    def __init__(self, text: str, hint: str, *ways: str) -> None:
        super().__init__()
        self.line = QLineEdit(text, placeholderText=hint)
        self.line.setAccessibleName(hint)
        self.line.setMinimumWidth(40 * self.fontMetrics().averageCharWidth())
        self._hint = hint
        self.setLayout(row(self.line, *(button(way, self._chooser(way)) for way in ways)))
        self.setFocusProxy(self.line)

    def path(self) -> Path:
        if not (text := self.line.text().strip().strip('"')):
            raise InputError(f"Choose {self._hint[0].lower()}{self._hint[1:]}")
        return Path(text.replace("~", str(Path.home()), text.startswith("~/"))).absolute()

    def _chooser(self, way: str) -> Callable[[], None]:
        def choose() -> None:
            if way == "Folder…":
                name = QFileDialog.getExistingDirectory(self, self._hint, self.line.text())
            else:
                name, _ = QFileDialog.getOpenFileName(self, self._hint)
            self.line.setText(name or self.line.text())

        return choose


class HomeworkForm(Form):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space.window, "Set Homework", "Write", self._write)
        self._space, self.made_for = space, ClassList(())
        self.students = PathField("20", "A number of students, or a class list", "Class list…")
        self.kind, self.seed = QComboBox(), NumberBox("Seed", 0, 10**9)
        self.kind.addItems([kind.label for kind in RECIPES])
        self.folder = PathField("", "A folder for the homework", "Folder…")
        about = "Each student gets a question of their own, small enough for a pencil."
        rows = {
            "Students": self.students,
            "Kind": self.kind,
            "Seed": self.seed,
            "Save in": self.folder,
        }
        self.set_body(label(about, "muted"), fields(rows.items()))

    def _write(self) -> None:
        typed = self.students.line.text().strip()
        self.made_for = class_list(typed if typed.isdecimal() else str(self.students.path()))
        folder, names = self.folder.path(), self.made_for.names
        kind, seed = list(RECIPES)[self.kind.currentIndex()], self.seed.value()
        task = homework_tasks.homework
        awaited(self, "Setting questions", len(names), task, folder, names, kind, seed)
        self._space.preferences.set(homework_folder=str(folder))


class GradeForm(Form):
    def __init__(self, space: Workspace) -> None:
        super().__init__(space.window, "Grade Homework", "Grade", self._grade)
        self.book: Gradebook | None = None
        last = space.preferences.now.homework_folder
        self.questions = PathField(last, "The questions as they were set", "Folder…", "File…")
        self.answers = PathField("", "The answers that were handed in", "Folder…", "File…")
        about = "Answers may be documents or tables, under any name, and in subfolders."
        rows = [("Questions", self.questions), ("Answers", self.answers)]
        self.set_body(label(about, "muted"), fields(rows))
        (self.answers if last else self.questions).setFocus()

    def _grade(self) -> None:
        questions, answers = self.questions.path(), self.answers.path()
        self.book = awaited(self, "Grading", 0, homework_tasks.grades, answers, questions)

"""The table of grades. It stays open beside the window, and a row opens that answer there."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QDialog,
    QFileDialog,
    QProgressDialog,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from flexgrid_gui.app.dialogs.file_names import choose_target
from flexgrid_gui.app.document.files import DocumentFiles, tell_write_failed
from flexgrid_gui.app.solving import homework_tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.widgets.basic import STRETCH, as_tooltip, button, column, label, row, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.files.homework.grades import Grade, Gradebook, overview, write_grades
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import cause_of

_HEADINGS = ("Student", "Score", "Profit", "File", "Remarks")


def awaited(
    parent: QWidget, doing: str, count: int, task: Callable[..., object], *arguments: object
) -> Any:
    """What a task in a child process returns. If it fails or is cancelled, InputError."""
    dialog = QProgressDialog(parent, minimum=0, maximum=count, autoReset=False, autoClose=False)
    dialog.setWindowTitle("Homework")
    dialog.setLabel(label(f"{doing}…"))
    worker, outcome = Worker(dialog), list[object]()

    def finish(value: object) -> None:
        outcome.append(value)
        dialog.accept()

    worker.progressed.connect(dialog.setValue)
    worker.done.connect(finish)
    worker.failed.connect(lambda details: finish(InputError(cause_of(details).rstrip("."))))
    worker.submit(homework_tasks.explained, task, *arguments)
    if not outcome:
        dialog.exec()
    worker.close()
    dialog.deleteLater()
    value = outcome[0] if outcome else InputError("Cancelled")
    if isinstance(value, InputError):
        raise value
    return value


class GradesWindow(QDialog):
    def __init__(self, space: Workspace, files: DocumentFiles, book: Gradebook) -> None:
        super().__init__(space.window)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle("Grades")
        self._space, self._files, self._book = space, files, book
        self.table = _table(book, space.look.em)
        self.table.selectRow(0)
        self.table.clicked.connect(self._open)
        self.note = label("Click a row to open that answer.", "muted", wrap=True)
        buttons = row(
            button("Save table…", self._save_table),
            button("Save marked pictures…", self._save_pictures),
            STRETCH,
            button("Close", self.close),
        )
        summary = label(overview(book).capitalize(), "strong")
        self.setLayout(column(summary, self.table, self.note, buttons, margin=10))
        self.resize(60 * space.look.em, min(26, 13 + 2 * self.table.rowCount()) * space.look.em)
        # In the corner, where it hides the least of the answer.
        corner = space.window.geometry().bottomRight()
        self.move(corner - self.rect().bottomRight())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and self.table.hasFocus():
            self._open(self.table.currentIndex())
        else:
            super().keyPressEvent(event)

    def _open(self, index: QModelIndex) -> None:
        if not 0 <= index.row() < len(self._book.grades):
            self.note.setText("Nothing was handed in for that question.")
            return
        grade = self._book.grades[index.row()]
        self.note.setText(one_line(". ".join([grade.summary, *grade.remarks[:3]]))[:400] + ".")
        if grade.answer and self._files.saving.may_drop_work():
            # Without the question's own notes it is an ordinary document, and shows the best.
            notes = "\n".join([str(grade.file), grade.summary, *grade.warnings])
            name = f"Answer of {grade.student}" if grade.student else grade.file.name
            self._space.session.open(replace(grade.answer, notes=notes), name, by_hand=True)

    def _save_table(self) -> None:
        kinds = {"Excel workbook": ".xlsx", "Table, comma-separated": ".csv"}
        if target := choose_target(self._space, "Save the Grades", kinds, "grades"):
            try:
                write_grades(self._book, target[0])
            except (OSError, InputError) as error:
                tell_write_failed(self._space, target[0], error)
            else:
                self.note.setText(f"Saved {target[0]}")

    def _save_pictures(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "A folder for the marked pictures"):
            task, book = homework_tasks.marked_pictures, self._book
            try:
                awaited(self, "Drawing", len(book.grades), task, book, Path(folder))
            except InputError as error:
                tell(self, "Not all of the pictures were saved.", f"{error}.")
            else:
                self.note.setText(f"Saved the pictures in {folder}")


def _table(book: Gradebook, em: int) -> QTableWidget:
    rows = [*map(_cells, book.grades), *((q.student, "", "", "", "Missing") for q in book.missing)]
    table = QTableWidget(len(rows), len(_HEADINGS))
    table.setAccessibleName("Grades")
    table.setHorizontalHeaderLabels(_HEADINGS)
    table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
    table.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
    table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
    table.setTabKeyNavigation(False)
    table.setWordWrap(False)
    table.setShowGrid(False)
    table.verticalHeader().hide()
    table.verticalHeader().setDefaultSectionSize(2 * em)
    table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
    for place, cells in enumerate(rows):
        for at, text in enumerate(cells):
            item = QTableWidgetItem(one_line(text[:600]))
            item.setToolTip(as_tooltip(text) if text else "")
            table.setItem(place, at, item)
    table.resizeColumnsToContents()
    for at in range(len(_HEADINGS)):
        table.setColumnWidth(at, min(table.columnWidth(at) + em, 12 * em))
    table.horizontalHeader().setStretchLastSection(True)
    return table


def _cells(grade: Grade) -> tuple[str, ...]:
    profit = "broken" if grade.answer else "not read"
    if grade.valid and grade.profit is not None and grade.best is not None:
        profit = f"{short_text(grade.profit)} of {short_text(grade.best)}"
    return grade.student, grade.percent, profit, grade.file.name, "; ".join(grade.remarks[:20])

"""The Lesson tab: a short text, a task to solve on the grid, and its marking."""

import re
from functools import partial
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser

from flexgrid_gui.app.dialogs.file_names import choose_file
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.menus.commands import Command, Entry
from flexgrid_gui.app.tabs.tab import Tab
from flexgrid_gui.app.widgets.basic import (
    ElidingBox,
    as_menu_text,
    button,
    column,
    label,
    row,
    set_tone,
    tell,
)
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.lessons import Lesson, bundled_lessons, load_lesson, mark, split_task
from flexgrid_gui.model.errors import InputError

_INTRODUCTION = (
    "Each lesson is a short text and a task that you solve by hand on the grid."
    " The checker marks it as you go.\n\nChoose one above, or press **Next** for the first."
)
_MARKDOWN = (
    QTextDocument.MarkdownFeature.MarkdownDialectGitHub
    | QTextDocument.MarkdownFeature.MarkdownNoHTML
)


class LessonTab(Tab):
    opened = Signal()

    def __init__(self, space: Workspace, files: DocumentFiles) -> None:
        super().__init__(space, "Lesson", [space.session.changed])
        self._files = files
        self._bundled = bundled_lessons()
        self.lesson: Lesson | None = None
        # What was said when the task was met. It stands while the student goes on exploring.
        self._solved = ""
        self.picker = ElidingBox()
        self.picker.setPlaceholderText("Choose a lesson")
        self.picker.setAccessibleName("Lesson")
        self.picker.addItems([title for title, _ in self._bundled])
        self.picker.activated.connect(self._open_number)
        self.restart = button("Restart", self._restart)
        self.next = button("Next", lambda: self._open_number(self.picker.currentIndex() + 1))
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("Text of the lesson")
        self.task = label(role="strong", wrap=True)
        self.task.setAccessibleName("Task")
        self.feedback = label(wrap=True)
        self.banner = QFrame()
        self.banner.setProperty("role", "banner")
        self.banner.setLayout(column(self.feedback, margin=7))
        controls = row(self.picker, self.restart, self.next)
        controls.setStretch(0, 1)
        self.setLayout(column(controls, self.text, self.task, self.banner, margin=6))
        space.session.replaced.connect(lambda: self._show(None))
        space.session.edited.connect(self._note_success)
        # Not a lambda: the appearance outlives this tab, and Qt can only unhook a method.
        space.appearance.changed.connect(self._show_again)
        space.preferences.changed.connect(self._show_ticks)
        self._show_ticks()
        self._show(None)

    def menu_entries(self) -> list[Entry]:
        return [
            Command(as_menu_text(self.picker.itemText(number)), partial(self._open_number, number))
            for number in range(len(self._bundled))
        ]

    def choose(self) -> None:
        if path := choose_file(self.space, "Open a Lesson", "Lessons (*.md *.txt);;All files (*)"):
            self.open(path)

    def open(self, path: Path) -> None:
        try:
            lesson = load_lesson(path)
        except InputError as error:
            tell(self, f"The lesson {path.name} cannot be opened.", str(error))
            return
        if not self._files.saving.may_drop_work():
            self._show(self.lesson)
            return
        # As the student's own work, so that "solve as I edit" does not give the answer away.
        self.space.session.open(
            lesson.document, lesson.title, by_hand=True, practice=True, channel=lesson.channel
        )
        self._solved = ""
        self._show(lesson)
        self.opened.emit()
        self._files.warn(path.name, lesson.warnings)

    def refresh(self) -> None:
        state = self.space.session.state
        self.banner.setVisible(self.lesson is not None)
        if self.lesson is None:
            return
        marked = mark(self.lesson, state.document)
        text, tone = marked.feedback, "warning"
        if marked.passed and not state.assisted:
            text, tone = f"✓ {text}", "good"
        elif self._solved:
            text, tone = self._solved, "good"
        elif marked.passed:
            text = "That comes from the solver's answer. Press Restart, and try it by hand."
        self.feedback.setText(text)
        for widget in (self.banner, self.feedback):
            set_tone(widget, tone)

    def _note_success(self) -> None:
        """Also while another tab is in front."""
        state, preferences = self.space.session.state, self.space.preferences
        if not self.lesson or self._solved or state.assisted:
            return
        if mark(self.lesson, state.document).passed:
            self._solved = "✓ Solved. Explore as you like, or press Restart to try again."
            finished, path = preferences.now.finished_lessons, self.lesson.path
            if path.name not in finished and path in dict(self._bundled).values():
                preferences.set(finished_lessons=(*finished, path.name))

    def _show_ticks(self) -> None:
        finished = self.space.preferences.now.finished_lessons
        for place, (title, path) in enumerate(self._bundled):
            self.picker.setItemText(place, f"{place + 1}. {'✓ ' * (path.name in finished)}{title}")

    def _open_number(self, number: int) -> None:
        self.open(self._bundled[number][1])

    def _restart(self) -> None:
        if self.lesson:
            self._solved = ""
            self.space.session.replace_answer("Restart the lesson", self.lesson.document, False)
            self.refresh_soon()

    def _show_again(self) -> None:
        self._show(self.lesson)

    def _show(self, lesson: Lesson | None) -> None:
        self.lesson = lesson
        paths = [path for _, path in self._bundled]
        number = paths.index(lesson.path) if lesson and lesson.path in paths else -1
        self.picker.setCurrentIndex(number)
        self.restart.setEnabled(lesson is not None)
        self.next.setEnabled(number + 1 < len(paths))
        task, text = split_task(lesson.text if lesson else _INTRODUCTION)
        self.task.setText(f"Task: {_plain(task)}")
        self.task.setVisible(bool(task))
        # The panel is narrow, so every heading is two sizes smaller than written.
        text = re.sub(r"(?m)^(#{1,4}) ", r"\1## ", text)
        self.text.document().setMarkdown(text, _MARKDOWN)
        _space_out(self.text.document(), self.space.look.em)
        self.text.moveCursor(QTextCursor.MoveOperation.Start)
        self.text.verticalScrollBar().setValue(0)
        self.refresh_soon()


def _plain(markdown: str) -> str:
    document = QTextDocument()
    document.setMarkdown(markdown, _MARKDOWN)
    return document.toPlainText()


def _space_out(document: QTextDocument, em: int) -> None:
    """Qt's Markdown leaves almost no room between paragraphs."""
    block = document.begin()
    while block.isValid():
        cursor, layout = QTextCursor(block), block.blockFormat()
        if not cursor.currentTable():
            layout.setTopMargin(em if layout.headingLevel() and block.blockNumber() else 0)
            layout.setBottomMargin(0.6 * em)
            cursor.setBlockFormat(layout)
        block = block.next()

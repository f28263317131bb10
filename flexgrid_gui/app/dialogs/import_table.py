"""The preview in which the user settles whatever a table leaves open."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QColor
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QListWidget,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from flexgrid_gui.app.dialogs.form import Form
from flexgrid_gui.app.widgets.basic import (
    STRETCH,
    NumberBox,
    as_tooltip,
    button,
    column,
    label,
    row,
    set_tone,
)
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import font, one_line
from flexgrid_gui.files.document import Loaded
from flexgrid_gui.files.tables.cells import column_letters
from flexgrid_gui.files.tables.choices import Choices, Question, Reading, Role, Roles, Topic
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.phrases import counted

_DECIMAL_MARKS = {".": "A point marks decimals: 1,200.5", ",": "A comma marks decimals: 1.200,5"}
_FAULTS_LISTED = 5
_MOST_ROWS = 40
_MOST_COLUMNS = 30
_ROLES = (None, *Role)


def settle_table(
    space: Workspace,
    name: str,
    reading: Reading,
    choices: Choices,
    reread: Callable[[Choices], Reading],
) -> Loaded | None:
    dialog = ImportDialog(space, name, reading, choices, reread)
    # The dialog has shown the warnings.
    return Loaded(dialog.reading.loaded().document, ()) if dialog.run() else None


class ImportDialog(Form):
    """A question stays in view once it is asked, so that its answer can be changed."""

    def __init__(
        self,
        space: Workspace,
        name: str,
        reading: Reading,
        choices: Choices,
        reread: Callable[[Choices], Reading],
    ) -> None:
        super().__init__(space.window, f"Import {name}", "Import")
        self._reread = reread
        self.reading, self.choices = reading, choices
        self.answers: dict[Topic, Any] = {}
        self.preview = TablePreview(space, lambda roles: self._choose(roles=roles))
        self.header_row = NumberBox("Row of the headings", 0, 1000, reading.header_row)
        self.header_row.setSpecialValueText("none")
        self.header_row.valueChanged.connect(lambda at: self._choose(header_row=at, roles=None))
        self.summary = label(role="muted")
        self._questions = column()
        top = row(label("Row of the headings"), self.header_row, STRETCH, self.summary)
        self.warnings = label(wrap=True)
        set_tone(self.warnings, "warning")
        self.set_body(top, self.preview, self._questions, self.warnings)
        self.resize(
            min(78 * space.look.em, space.window.width()), round(0.8 * space.window.height())
        )
        self._choose()

    def _choose(self, **changes: Any) -> None:
        """Read the table again with these choices, and show what is still open."""
        self.choices = replace(self.choices, **changes)
        try:
            if changes:
                self.reading = self._reread(self.choices)
        except InputError as error:
            self.confirm.setEnabled(False)
            self.show_error(f"{error}.")
            return
        reading = self.reading
        suggested: dict[str, Any] = {}
        for question in reading.questions:
            if question.topic not in self.answers:
                suggested |= self._ask(question)
        if suggested:
            self._choose(**suggested)
            return
        self.preview.show_reading(reading)
        self.header_row.show_value(reading.header_row)
        faults = [fault.message for fault in reading.faults]
        if len(faults) > _FAULTS_LISTED:
            faults[_FAULTS_LISTED:] = ["More cells have mistakes; they are marked above"]
        unsettled = [
            q.message for q in reading.questions if getattr(self.choices, q.topic) is not None
        ]
        self.show_error("\n".join(faults + unsettled))
        self.warnings.setText("\n".join(reading.warnings))
        self.warnings.setVisible(bool(reading.warnings))
        document = reading.document
        self.confirm.setEnabled(document is not None)
        self.summary.setText(
            f"{counted(len(document.instance.lightpaths), 'lightpath')} on"
            f" {document.instance.node_count:,} nodes"
            if document
            else ""
        )

    def _ask(self, question: Question) -> dict[str, Any]:
        """Add the question and its control. Returns the choice that the control starts with."""
        topic, options = question.topic, question.options
        control: QWidget
        first: Any = None
        if topic is Topic.W:
            first = min(int(options[0]), MAX_COLORS) if options else None
            control = box = NumberBox("W, the number of colors", 0, MAX_COLORS, first or 0)
            box.setSpecialValueText(" ")
            box.setKeyboardTracking(True)
            box.valueChanged.connect(lambda W: self._choose(W=W or None))
        elif topic is Topic.NODES:
            first, control = options, _NodeOrder(options, lambda order: self._choose(nodes=order))
        elif topic is Topic.ROLES:
            first, control = (
                self.reading.roles,
                label("Check the roles above the columns.", "strong"),
            )
        else:
            control = combo = QComboBox(placeholderText="Choose…")
            combo.setAccessibleName(question.message)
            marks = topic is Topic.DECIMAL_MARK
            combo.addItems([_DECIMAL_MARKS[o] if marks else o for o in options])
            combo.currentIndexChanged.connect(lambda at: self._choose(**{topic.value: options[at]}))
        self.answers[topic] = control
        line = row(label(question.message, wrap=True), control, spacing=12)
        for place in range(2):
            line.setStretch(place, 1)
        self._questions.addLayout(line)
        if len(self.answers) == 1:
            control.setFocus()
        return {} if first is None else {topic.value: first}


class _NodeOrder(QWidget):
    def __init__(self, names: tuple[str, ...], changed: Callable[[tuple[str, ...]], None]) -> None:
        super().__init__()
        self._changed = changed
        self.list = QListWidget()
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.list.setAccessibleName("The nodes from left to right")
        self.list.addItems(list(names))
        self.list.setCurrentRow(0)
        self.list.setMaximumHeight(8 * self.fontMetrics().height())
        self.list.model().rowsMoved.connect(self._report)
        self.up, self.down = (
            button(t, partial(self._move, by)) for t, by in (("Up", -1), ("Down", 1))
        )
        caption = label("The first node is at the top. Drag to reorder.", "muted")
        self.setLayout(column(caption, row(self.list, column(self.up, self.down, STRETCH))))

    def _move(self, by: int) -> None:
        place = self.list.currentRow()
        if 0 <= place + by < self.list.count():
            self.list.insertItem(place + by, self.list.takeItem(place))
            self.list.setCurrentRow(place + by)
            self._report()

    def _report(self) -> None:
        self._changed(tuple(self.list.item(place).text() for place in range(self.list.count())))


class TablePreview(QTableWidget):
    def __init__(self, space: Workspace, roles_chosen: Callable[[Roles], None]) -> None:
        super().__init__()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("Preview of the table")
        self._look, self._roles_chosen = space.look, roles_chosen
        self._roles: Roles = ()
        self.role_boxes: list[QComboBox] = []
        self.horizontalHeader().setMinimumSectionSize(round(11.5 * space.look.em))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setDefaultSectionSize(2 * space.look.em)
        self.verticalHeader().setMinimumWidth(3 * space.look.em)

    def show_reading(self, reading: Reading) -> None:
        """The first rows, and any later one that has a mistake."""
        faults = {(fault.row, fault.column): fault.message for fault in reading.faults}
        wanted = {*range(1, _MOST_ROWS + 1), *(row for row, _ in faults if row)}
        numbers = sorted(number for number in wanted if number <= len(reading.cells))
        widest = max((len(reading.cells[number - 1]) for number in numbers), default=0)
        self._show_roles(reading.roles + (None,) * (widest - len(reading.roles)))
        self.setRowCount(len(numbers) + 1)
        self.setVerticalHeaderLabels(["", *map(str, numbers)])
        theme = self._look.theme
        for place, number in enumerate(numbers, 1):
            cells = reading.cells[number - 1]
            for across in range(self.columnCount()):
                item = QTableWidgetItem(
                    one_line(cells[across][:200]) if across < len(cells) else ""
                )
                item.setFont(font(self._look.em, bold=number == reading.header_row))
                if number < reading.header_row or self._roles[across] is None:
                    item.setForeground(QColor(theme.muted))
                if message := faults.get((number, across + 1)) or faults.get((number, None)):
                    item.setText(f"✕ {item.text()}")
                    item.setBackground(QColor(theme.danger_wash))
                    item.setToolTip(as_tooltip(message))
                self.setItem(place, across, item)

    def _show_roles(self, roles: Roles) -> None:
        self._roles, count = roles, min(len(roles), _MOST_COLUMNS)
        self.setRowCount(max(1, self.rowCount()))
        self.setColumnCount(count)
        self.setHorizontalHeaderLabels([column_letters(across + 1) for across in range(count)])
        del self.role_boxes[count:]
        for across in range(len(self.role_boxes), count):
            box = QComboBox(maxVisibleItems=len(_ROLES))
            box.setAccessibleName(f"What column {column_letters(across + 1)} holds")
            box.addItems([role.label if role else "(not read)" for role in _ROLES])
            box.activated.connect(lambda at, across=across: self._pick(across, _ROLES[at]))
            self.setCellWidget(0, across, box)
            self.role_boxes.append(box)
        for box, role in zip(self.role_boxes, roles, strict=False):
            box.setCurrentIndex(_ROLES.index(role))

    def _pick(self, across: int, role: Role | None) -> None:
        """A role belongs to one column, so the column that had it loses it."""
        others = [None if other is role else other for other in self._roles]
        self._roles_chosen((*others[:across], role, *others[across + 1 :]))

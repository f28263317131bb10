"""The first cells of a table, with a choice of role above each column and mistakes marked."""

from collections.abc import Callable

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem

from flexgrid_gui.app.widgets import as_tooltip
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import font, one_line
from flexgrid_gui.files.tables.cells import column_letters
from flexgrid_gui.files.tables.choices import Reading, Role, Roles

_MOST_ROWS = 40
_MOST_COLUMNS = 30
_ROLES = (None, *Role)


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
            for column in range(self.columnCount()):
                item = QTableWidgetItem(
                    one_line(cells[column][:200]) if column < len(cells) else ""
                )
                item.setFont(font(self._look.em, bold=number == reading.header_row))
                if number < reading.header_row or self._roles[column] is None:
                    item.setForeground(QColor(theme.muted))
                if message := faults.get((number, column + 1)) or faults.get((number, None)):
                    item.setText(f"✕ {item.text()}")
                    item.setBackground(QColor(theme.danger_wash))
                    item.setToolTip(as_tooltip(message))
                self.setItem(place, column, item)

    def _show_roles(self, roles: Roles) -> None:
        self._roles, count = roles, min(len(roles), _MOST_COLUMNS)
        self.setRowCount(max(1, self.rowCount()))
        self.setColumnCount(count)
        self.setHorizontalHeaderLabels([column_letters(column + 1) for column in range(count)])
        del self.role_boxes[count:]
        for column in range(len(self.role_boxes), count):
            box = QComboBox(maxVisibleItems=len(_ROLES))
            box.setAccessibleName(f"What column {column_letters(column + 1)} holds")
            box.addItems([role.label if role else "(not read)" for role in _ROLES])
            box.activated.connect(lambda at, column=column: self._pick(column, _ROLES[at]))
            self.setCellWidget(0, column, box)
            self.role_boxes.append(box)
        for box, role in zip(self.role_boxes, roles, strict=False):
            box.setCurrentIndex(_ROLES.index(role))

    def _pick(self, column: int, role: Role | None) -> None:
        """A role belongs to one column, so the column that had it loses it."""
        others = [None if other is role else other for other in self._roles]
        self._roles_chosen((*others[:column], role, *others[column + 1 :]))

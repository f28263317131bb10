"""The lightpaths as rows, in the order that the user has sorted them into."""

import re
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from flexgrid_gui.app.canvas.tooltips import describe_lightpath
from flexgrid_gui.app.table.cells import cell_text, cell_value, columns_for
from flexgrid_gui.app.widgets.basic import as_tooltip
from flexgrid_gui.app.workspace import Workspace

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole

_ROOT = QModelIndex()
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable


class LightpathRows(QAbstractTableModel):
    """As in a spreadsheet, sorting happens on request, so a row never jumps while it is edited."""

    def __init__(self, space: Workspace) -> None:
        super().__init__(space)
        self._space = space
        self.columns = columns_for(space.session.instance)
        self.order: list[int] = []
        self.row_of: list[int] = []
        self._sorted_by: tuple[str | None, Qt.SortOrder] = (None, Qt.SortOrder.AscendingOrder)
        self._troubled: set[str] = set()

    def refresh(self, typing: bool) -> None:
        """No column comes or goes under a cell that is being typed in."""
        board = self._space.session.board
        self._troubled = {name for problem in board.problems for name in problem.lightpaths}
        reshaped = not typing and self.columns != columns_for(board.instance)
        if reshaped or len(self.order) != len(board.hues):
            self._rebuild()

    def column_of(self, field: str | None) -> int:
        """−1 for a field that has no column now."""
        return next((at for at, column in enumerate(self.columns) if column.field == field), -1)

    @property
    def sorting(self) -> tuple[int, Qt.SortOrder]:
        return self.column_of(self._sorted_by[0]), self._sorted_by[1]

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorted_by = self.columns[column].field if column >= 0 else None, order
        self._rebuild()

    def _rebuild(self) -> None:
        document, (field, order) = self._space.session.board.document, self._sorted_by
        self.beginResetModel()
        self.columns = columns_for(document.instance)
        self.order = list(range(len(document.instance.lightpaths)))
        if field and self.column_of(field) >= 0:
            keys = [_sort_key(cell_value(document, i, field)) for i in self.order]
            self.order.sort(key=keys.__getitem__, reverse=order is Qt.SortOrder.DescendingOrder)
        self.row_of = sorted(range(len(self.order)), key=self.order.__getitem__)
        self.endResetModel()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _READ_ONLY if self.columns[index.column()].field == "profit" else _EDITABLE

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> Any:
        if orientation is Qt.Orientation.Vertical:
            return None
        if role == Role.ToolTipRole:
            return f"{self.columns[section].meaning}. Click to sort."
        return self.columns[section].heading if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = 0) -> Any:
        board, field = self._space.session.board, self.columns[index.column()].field
        lightpath = self.order[index.row()]
        if lightpath >= len(board.hues):
            return None
        if role in (Role.DisplayRole, Role.EditRole, Role.AccessibleTextRole):
            return cell_text(board.document, lightpath, field, exact=role != Role.DisplayRole)
        if role == Role.ToolTipRole:
            return as_tooltip(*describe_lightpath(board, lightpath, self._space.look.frequencies))
        return None

    def has_problem(self, lightpath: int) -> bool:
        return self._space.session.instance.lightpaths[lightpath].name in self._troubled


def _sort_key(value: Any) -> Any:
    """P9 comes before P10."""
    return (
        re.sub(r"\d+", lambda m: m[0].zfill(20), value.casefold())
        if isinstance(value, str)
        else value
    )

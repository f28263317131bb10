"""A table view with the keys of a spreadsheet, and a bubble that explains a refused value."""

from PySide6.QtCore import QEvent, QItemSelectionModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemDelegate, QLineEdit, QTableView, QWidget

from flexgrid_gui.app.widgets.basic import label

Hint = QAbstractItemDelegate.EndEditHint
Select = QItemSelectionModel.SelectionFlag
Key = Qt.Key


class Spreadsheet(QTableView):
    def __init__(self) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.complaint = label(role="bubble", wrap=True)
        self.complaint.setParent(self)
        self.complaint.hide()

    def selected_block(self) -> tuple[list[int], list[int]]:
        """The rows and the columns in which some cell is selected."""
        rows: set[int] = set()
        columns: set[int] = set()
        for part in self.selectionModel().selection():  # type: ignore[attr-defined]
            rows.update(range(part.top(), part.bottom() + 1))
            columns.update(range(part.left(), part.right() + 1))
        return sorted(rows), sorted(columns)

    def complain(self, message: str) -> None:
        """Explain at the current cell why it kept its value."""
        cell = self.visualRect(self.currentIndex()).translated(self.viewport().pos())
        width = self.viewport().width() - 16
        self.complaint.setText(f"{message}. Nothing was changed.")
        height = self.complaint.heightForWidth(width)
        below = cell.bottom() + height + 4 <= self.height()
        top = cell.bottom() + 2 if below else max(0, cell.top() - height - 2)
        self.complaint.setGeometry(8, top, width, height)
        self.complaint.show()
        self.complaint.raise_()

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        """Enter moves down and Tab moves on, unless the value was refused."""
        refused = self.complaint.isVisible()
        super().closeEditor(editor, Hint.NoHint)
        moves = {
            Hint.SubmitModelCache: self.CursorAction.MoveDown,
            Hint.EditNextItem: self.CursorAction.MoveNext,
            Hint.EditPreviousItem: self.CursorAction.MovePrevious,
        }
        several = len(self.selected_block()[0]) > 1
        if hint in moves and not refused and not (several and hint is Hint.SubmitModelCache):
            target = self.moveCursor(moves[hint], Qt.KeyboardModifier.NoModifier)
            selecting = Select.NoUpdate if several else Select.ClearAndSelect
            self.selectionModel().setCurrentIndex(target, selecting)

    def event(self, event: QEvent) -> bool:
        # Backspace belongs to the cell here, though elsewhere it deletes lightpaths.
        claiming = event.type() is QEvent.Type.ShortcutOverride
        if claiming and isinstance(event, QKeyEvent) and _is_backspace(event):
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.complaint.hide()
        was_idle = self.state() is not self.State.EditingState
        if was_idle and (event.key() in (Key.Key_Return, Key.Key_Enter) or _is_backspace(event)):
            if self.currentIndex().flags() & Qt.ItemFlag.ItemIsEditable:
                self.edit(self.currentIndex())
        else:
            super().keyPressEvent(event)
        editor = self.indexWidget(self.currentIndex())
        if was_idle and isinstance(editor, QLineEdit):
            if _is_backspace(event):
                editor.backspace()
            # A cell that is being typed over is left by the arrow keys; see the delegate.
            editor.setProperty("typed over", editor.isModified())

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes from cell to cell, and after the last one out of the table."""
        model, now = self.model(), self.currentIndex()
        end = (model.rowCount() - 1, model.columnCount() - 1) if forward else (0, 0)
        if (now.row(), now.column()) == end:
            return QWidget.focusNextPrevChild(self, forward)
        return super().focusNextPrevChild(forward)


def _is_backspace(event: QKeyEvent) -> bool:
    return event.key() == Key.Key_Backspace and not event.modifiers()

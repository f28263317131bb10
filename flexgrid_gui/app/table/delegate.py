"""Painting a cell, and the line in which it is edited."""

from PySide6.QtCore import QAbstractItemModel, QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from flexgrid_gui.app.table.cells import COLUMNS, cell_text
from flexgrid_gui.app.table.model import Index, LightpathRows
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.painting import brush, paint
from flexgrid_gui.drawing.shapes import Align, Boxes, Label, quads
from flexgrid_gui.drawing.text import font, one_line, text_width

# As plain numbers: Qt's flags are slow to test, and there are a hundred cells to a frame.
_SELECTED = QStyle.StateFlag.State_Selected.value
_CURRENT = QStyle.StateFlag.State_HasFocus.value
_LEAVING = {
    Qt.Key.Key_Right.value: QStyledItemDelegate.EndEditHint.EditNextItem,
    Qt.Key.Key_Left.value: QStyledItemDelegate.EndEditHint.EditPreviousItem,
}


class CellDelegate(QStyledItemDelegate):
    typed = Signal(int, int, str)

    def __init__(self, space: Workspace, rows: LightpathRows) -> None:
        super().__init__(rows)
        self._space, self._rows = space, rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        look, board, selection = self._space.look, self._space.session.board, self._space.selection
        theme, rect, state = look.theme, option.rect, option.state.value
        lightpath, field = self._rows.order[index.row()], COLUMNS[index.column()].field
        left, top, width, height = rect.x(), rect.y(), rect.width(), rect.height()
        if state & _SELECTED:
            painter.fillRect(rect, brush(theme.selection))
        elif lightpath == selection.hovered or lightpath in selection.indices:
            painter.fillRect(rect, brush(theme.hover))
        painter.fillRect(left, top + height - 1, width, 1, brush(theme.rule))
        if state & _CURRENT:
            paint(
                painter,
                [Boxes(quads(left, top, left + width - 1, top + height - 1), None, theme.accent)],
            )

        text = cell_text(board.document, lightpath, field, exact=False)
        ink, x = theme.text, left + width / 2
        align: Align = "center"
        if field == "name":
            side, hue = round(0.85 * look.em), theme.hues[board.hues[lightpath]]
            painter.fillRect(left + 5, top + (height - side) // 2, side, side, brush(hue))
            text, x, width, align = (
                one_line(text[:200]),
                left + side + 10,
                width - side - 10,
                "left",
            )
        elif field == "colors" and self._rows.has_problem(lightpath):
            text, ink = f"✕ {text}", theme.danger
        elif text == "none":
            ink = theme.muted
        size = look.em
        if text_width(text, size) > width - 5:
            size = look.small - 1
            painter.setFont(font(size))
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, width)
        paint(painter, [Label(x, top + height / 2, text, ink, size, align=align)])

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, maxLength=1_000_000)
        editor.setAccessibleName(COLUMNS[index.column()].meaning)
        return editor

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        """An editor that was not touched changes nothing, and one that was does so once."""
        if isinstance(editor, QLineEdit) and editor.isModified():
            editor.setModified(False)
            self.typed.emit(index.row(), index.column(), editor.text())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        pressed = event.type() is QEvent.Type.KeyPress
        hint = _LEAVING.get(event.key()) if pressed and isinstance(event, QKeyEvent) else None
        if hint and editor.property("typed over"):
            self.commitData.emit(editor)
            self.closeEditor.emit(editor, hint)
            return True
        return super().eventFilter(editor, event)

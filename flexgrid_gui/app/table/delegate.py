"""Painting a cell, and the line in which it is edited."""

from PySide6.QtCore import QAbstractItemModel, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QLineEdit, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from flexgrid_gui.app.table.cells import COLUMNS, cell_text
from flexgrid_gui.app.table.model import Index, LightpathRows
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import font, one_line, text_width


class CellDelegate(QStyledItemDelegate):
    typed = Signal(int, int, str)

    def __init__(self, space: Workspace, rows: LightpathRows) -> None:
        super().__init__(rows)
        self._space, self._rows = space, rows

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        look, board, selection = self._space.look, self._space.session.board, self._space.selection
        theme, rect, state = look.theme, option.rect, option.state
        lightpath, field = self._rows.order[index.row()], COLUMNS[index.column()].field
        if state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, theme.selection)
        elif lightpath == selection.hovered or lightpath in selection.indices:
            painter.fillRect(rect, theme.hover)
        painter.fillRect(rect.left(), rect.bottom(), rect.width(), 1, QColor(theme.rule))
        if state & QStyle.StateFlag.State_HasFocus:
            painter.setPen(theme.accent)
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(rect.adjusted(0, 0, -1, -1))

        text = one_line(cell_text(board.document, lightpath, field, exact=False)[:200])
        ink, align = theme.muted if text == "none" else theme.text, Qt.AlignmentFlag.AlignCenter
        if field == "name":
            side = 0.85 * look.em
            swatch = QRectF(rect.left() + 5, rect.center().y() + 1 - side / 2, side, side)
            painter.fillRect(swatch, QColor(theme.hues[board.hues[lightpath]]))
            rect = rect.adjusted(int(side) + 10, 0, 0, 0)
            ink, align = theme.text, Qt.AlignmentFlag.AlignVCenter
        elif field == "colors" and self._rows.has_problem(lightpath):
            text, ink = f"✕ {text}", theme.danger
        size = look.em if text_width(text, look.em) < rect.width() - 2 else look.small - 1
        painter.setFont(font(size))
        painter.setPen(ink)
        if size != look.em:
            text = painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, rect.width())
        painter.drawText(rect, align, text)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, maxLength=1_000_000)
        editor.setAccessibleName(COLUMNS[index.column()].meaning)
        return editor

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        if isinstance(editor, QLineEdit) and editor.property("handed over") is None:
            editor.setProperty("handed over", True)
            self.typed.emit(index.row(), index.column(), editor.text())

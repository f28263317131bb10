"""The table of lightpaths: typing edits the document, and the selection is shared."""

from PySide6.QtCore import (
    QAbstractItemModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QSignalBlocker,
    Qt,
    Signal,
)
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import (
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from flexgrid_gui.app.document import editing
from flexgrid_gui.app.table.cells import toggled, with_typed
from flexgrid_gui.app.table.model import Index, LightpathRows
from flexgrid_gui.app.table.painting import paint_cells
from flexgrid_gui.app.table.spreadsheet import Hint, Select, Spreadsheet
from flexgrid_gui.app.table.widths import column_widths
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.coloring import merged
from flexgrid_gui.model.errors import InputError

_LEAVING = {
    Qt.Key.Key_Right.value: QStyledItemDelegate.EndEditHint.EditNextItem,
    Qt.Key.Key_Left.value: QStyledItemDelegate.EndEditHint.EditPreviousItem,
}


class LightpathTable(Spreadsheet):
    def __init__(self, space: Workspace) -> None:
        super().__init__()
        self.setMouseTracking(True)
        self.setAccessibleName("Table of lightpaths")
        self.space, self.rows = space, LightpathRows(space)
        self._following = False
        self._field = "name"
        self._hovered: int | None = None
        self.setModel(self.rows)
        delegate = CellDelegate(self.rows)
        delegate.typed.connect(self._take_typed)
        self.setItemDelegate(delegate)
        self.setHorizontalScrollMode(self.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header = self.horizontalHeader()
        header.setHighlightSections(False)
        header.setMinimumSectionSize(20)
        header.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        header.setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        header.setSortIndicatorClearable(True)
        # Left to itself, the header asks the table's selection about every row on each repaint.
        header.setSelectionModel(QItemSelectionModel(self.rows, header))
        self.setSortingEnabled(True)

        self.selectionModel().selectionChanged.connect(self._share_selection)
        self.selectionModel().currentChanged.connect(self._current_moved)
        self.rows.modelReset.connect(self._follow_selection)
        self.rows.modelReset.connect(self._fit)
        self.rows.modelReset.connect(self._show_sorting)
        space.session.replaced.connect(self._start_afresh)
        space.session.edited.connect(self.complaint.hide)
        space.session.changed.connect(self._refresh)
        space.selection.changed.connect(self._follow_selection)
        space.selection.hover_changed.connect(self._follow_hover)
        space.appearance.changed.connect(self._fit)

    def _take_typed(self, row: int, column: int, text: str) -> None:
        """What is typed into one cell of a selection goes into its whole column."""
        session, lightpath = self.space.session, self.rows.order[row]
        field = self.rows.columns[column].field
        shared = field != "name" and lightpath in self.space.selection.indices
        indices = self.space.selected() if shared else [lightpath]
        try:
            if field == "colors":
                document = with_typed(session.document, {i: {field: text} for i in indices})
                session.edit(f"Set the colors of {self.space.names(indices)}", document, True)
            else:
                editing.set_fields(self.space, indices, {field: text})
        except InputError as error:
            self.complain(str(error))

    def _current_moved(self, current: QModelIndex) -> None:
        self.complaint.hide()
        # Kept here because the view forgets it whenever a row is added or removed.
        if current.isValid():
            self._field = self.rows.columns[current.column()].field

    def _show_sorting(self) -> None:
        """The arrow follows its column when others come and go."""
        with QSignalBlocker(self.horizontalHeader()):
            self.horizontalHeader().setSortIndicator(*self.rows.sorting)

    def _start_afresh(self) -> None:
        self.reset()
        self.scrollToTop()
        self.sortByColumn(-1, Qt.SortOrder.AscendingOrder)

    def _refresh(self) -> None:
        self.rows.refresh(typing=self.state() is self.State.EditingState)
        self.viewport().update()

    def _share_selection(self) -> None:
        if not self._following:
            self._following = True
            self.space.selection.select(self.rows.order[row] for row in self.selected_block()[0])
            self._following = False
        self.viewport().update()

    def _follow_selection(self) -> None:
        if self._following:
            return
        self._following = True
        rows = [self.rows.row_of[index] for index in self.space.selection.indices]
        selection, cell = QItemSelection(), self.rows.index
        for first, last in merged((row, row) for row in rows):
            selection.select(cell(first, 0), cell(last, len(self.rows.columns) - 1))
        self.selectionModel().select(selection, Select.ClearAndSelect)
        if rows:
            current = cell(min(rows), max(0, self.rows.column_of(self._field)))
            self.selectionModel().setCurrentIndex(current, Select.NoUpdate)
        self._following = False

    def _follow_hover(self) -> None:
        """Repaint two rows, not all: the pointer crosses many lightpaths in a second."""
        before, self._hovered = self._hovered, self.space.selection.hovered
        for index in (before, self._hovered):
            if index is not None and index < len(self.rows.row_of):
                top = self.rowViewportPosition(self.rows.row_of[index])
                self.viewport().update(0, top, self.width(), self.rowHeight(0))

    def _fit(self) -> None:
        self.verticalHeader().setDefaultSectionSize(round(1.85 * self.space.look.em))
        document, columns = self.space.session.document, self.rows.columns
        widths = column_widths(document, columns, self.viewport().width(), self.space.look)
        for place, width in enumerate(widths):
            self.setColumnWidth(place, width)
        # The line's columns always fit. With more, the table scrolls rather than crush them.
        policy, scrolls = Qt.ScrollBarPolicy, any(column.feature for column in columns)
        self.setHorizontalScrollBarPolicy(
            policy.ScrollBarAsNeeded if scrolls else policy.ScrollBarAlwaysOff
        )

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            paint_cells(painter, self, self.rows, self.space, event.rect())

    def closeEditor(self, editor: QWidget, hint: Hint) -> None:
        super().closeEditor(editor, hint)
        self._refresh()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        cell = self.indexAt(event.position().toPoint())
        if cell.isValid():
            field, lightpath = self.rows.columns[cell.column()].field, self.rows.order[cell.row()]
            if text := toggled(self.space.session.document, lightpath, field):
                self._take_typed(cell.row(), cell.column(), text)
                return
        super().mouseDoubleClickEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        row = self.rowAt(int(event.position().y()))
        self.space.selection.hover(self.rows.order[row] if row >= 0 else None)
        super().mouseMoveEvent(event)

    def leaveEvent(self, event: QEvent) -> None:
        self.space.selection.hover(None)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()


class CellDelegate(QStyledItemDelegate):
    typed = Signal(int, int, str)

    def __init__(self, rows: LightpathRows) -> None:
        super().__init__(rows)
        self._rows = rows

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = QLineEdit(parent, maxLength=1_000_000)
        editor.setAccessibleName(self._rows.columns[index.column()].meaning)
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

"""The table's cells, painted in one go. Left to Qt, each costs four calls into Python."""

from functools import lru_cache

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QFontMetrics, QPainter
from PySide6.QtWidgets import QTableView

from flexgrid_gui.app.table.cells import cell_text
from flexgrid_gui.app.table.model import LightpathRows
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.painting import brush, paint
from flexgrid_gui.drawing.shapes import Align, Boxes, Label, Shape, quads
from flexgrid_gui.drawing.text import font, one_line, text_width

_WORDY = ("name", "s", "t", "route")


def paint_cells(
    painter: QPainter, table: QTableView, rows: LightpathRows, space: Workspace, area: QRect
) -> None:
    look, board, selection = space.look, space.session.board, space.selection
    theme, first, height = look.theme, table.rowAt(area.top()), table.rowHeight(0)
    if first < 0:
        return
    spans = [
        (column.field, table.columnViewportPosition(place), table.columnWidth(place))
        for place, column in enumerate(rows.columns)
    ]
    last, start = min(len(rows.order), first + area.height() // height + 2), spans[0][1]
    tops = {row: table.rowViewportPosition(row) for row in range(first, last)}
    whole = sum(width for _, _, width in spans)
    for row, top in tops.items():
        if rows.order[row] == selection.hovered or rows.order[row] in selection.indices:
            painter.fillRect(start, top, whole, height, brush(theme.hover))
    for part in table.selectionModel().selection():  # type: ignore[attr-defined]
        if part.top() < last and part.bottom() >= first:
            block = table.visualRect(part.topLeft()).united(table.visualRect(part.bottomRight()))
            painter.fillRect(block, brush(theme.selection))

    shapes: list[Shape] = []
    if table.hasFocus() and table.currentIndex().isValid():
        cell = table.visualRect(table.currentIndex())
        corners = quads(cell.left(), cell.top(), cell.right(), cell.bottom())
        shapes.append(Boxes(corners, None, theme.accent))
    for row, top in tops.items():
        lightpath, side = rows.order[row], round(0.85 * look.em)
        if lightpath >= len(board.hues):
            continue
        painter.fillRect(start, top + height - 1, whole, 1, brush(theme.rule))
        hue = theme.hues[board.hues[lightpath]]
        painter.fillRect(start + 5, top + (height - side) // 2, side, side, brush(hue))
        for field, left, width in spans:
            text = cell_text(board.document, lightpath, field, exact=False)
            ink, indent = theme.text, 0
            if field in _WORDY:
                text, is_named = one_line(text[:200]), bool(board.instance.node_names)
                indent = {"name": side + 10, "route": 4 * is_named}.get(field, 0)
            elif field == "colors" and rows.has_problem(lightpath):
                text, ink = f"✕ {text}", theme.danger
            elif text in ("none", "blocked", "no"):
                ink = theme.muted
            text, size = _fitted(text, width - indent, look.em, look.small - 1, field)
            align: Align = "left" if indent else "center"
            x = left + (indent or width / 2)
            shapes.append(Label(x, top + height / 2, text, ink, size, align=align))
    paint(painter, shapes)


@lru_cache(maxsize=2000)
def _fitted(text: str, width: int, size: int, smaller: int, field: str) -> tuple[str, int]:
    if text_width(text, size) <= width - 5:
        return text, size
    # Names tend to differ at their end. Cut in its middle, a route would read as one odd name.
    cut = Qt.TextElideMode.ElideRight if field == "route" else Qt.TextElideMode.ElideMiddle
    gap = 3 * (field in _WORDY)
    return QFontMetrics(font(smaller)).elidedText(text, cut, width - gap), smaller

"""A small form that opens on the canvas, next to what it edits."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QApplication, QFrame, QLineEdit, QWidget

from flexgrid_gui.app.widgets.basic import column, label, row
from flexgrid_gui.model.edits import FIELD_WORDS
from flexgrid_gui.model.errors import InputError


class InPlaceForm(QFrame):
    """Enter or a click elsewhere hands the changed fields to `apply`. Escape drops them."""

    def __init__(
        self,
        canvas: QWidget,
        below: QPoint,
        values: Mapping[str, str],
        apply: Callable[[dict[str, str]], None],
    ) -> None:
        super().__init__(canvas)
        self.setProperty("role", "popup")
        self.setAttribute(Qt.WidgetAttribute.WA_NoMousePropagation)
        self.setCursor(Qt.CursorShape.ArrowCursor)
        self._canvas, self._values, self._apply = canvas, values, apply
        self._closed = False
        self.inputs = {field: QLineEdit(text) for field, text in values.items()}
        self.error = label("Enter applies, Escape cancels", "muted", wrap=True)
        columns = []
        for field, line in self.inputs.items():
            line.setAccessibleName(FIELD_WORDS[field])
            line.setFixedWidth(self.fontMetrics().height() * (6 if len(values) > 1 else 14))
            columns.append(column(label(FIELD_WORDS[field], "muted"), line, spacing=2))
        self.setLayout(column(row(*columns, spacing=10), self.error, margin=8))
        self.adjustSize()
        x = min(max(0, below.x() - self.width() // 2), canvas.width() - self.width())
        self.move(x, min(max(0, below.y()), canvas.height() - self.height()))
        self.show()
        self._focus(
            next((self.inputs[f] for f in values if f != "name"), None) or self.inputs["name"]
        )
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._focus_moved)

    def _focus(self, line: QLineEdit) -> None:
        line.setFocus()
        line.selectAll()

    def focusNextPrevChild(self, forward: bool) -> bool:
        lines = list(self.inputs.values())
        now = next((place for place, line in enumerate(lines) if line.hasFocus()), 0)
        self._focus(lines[(now + (1 if forward else -1)) % len(lines)])
        return True

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._commit()
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()

    def _focus_moved(self, _old: QWidget | None, new: QWidget | None) -> None:
        if not self._closed and new is not None and not self.isAncestorOf(new):
            self._commit()

    def _commit(self) -> None:
        typed = {
            f: line.text() for f, line in self.inputs.items() if line.text() != self._values[f]
        }
        try:
            if typed:
                self._apply(typed)
        except InputError as error:
            self.error.setText(f"{error}.")
            self.error.setProperty("tone", "danger")
            self.error.setProperty("role", "error")
            self.error.style().polish(self.error)
            self.adjustSize()
        else:
            self.dismiss()

    def dismiss(self) -> None:
        if not self._closed:
            self._closed = True
            if self.isAncestorOf(QApplication.focusWidget() or self._canvas):
                self._canvas.setFocus()
            self.hide()
            self.deleteLater()

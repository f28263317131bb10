"""The frame that every dialog shares: a body, a line for errors, and two buttons."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog, QFormLayout, QLayout, QWidget

from flexgrid_gui.app.widgets.basic import STRETCH, button, column, label, row
from flexgrid_gui.model.errors import InputError

_FRAME_PIXELS = 170


class Form(QDialog):
    """`apply` runs when the user confirms. If it raises InputError, the dialog says why."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        confirm: str = "OK",
        apply: Callable[[], object] = lambda: None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self._apply = apply
        self.error = label(role="error", wrap=True)
        self.error.hide()
        self.confirm = button(confirm, self._confirm, "primary")
        self.confirm.setDefault(True)
        self.cancel = button("Cancel", self.reject)

    def set_body(self, *body: QWidget | QLayout) -> None:
        buttons = row(STRETCH, self.confirm, self.cancel)
        self.setLayout(column(*body, self.error, buttons, spacing=10, margin=14))

    def sizeHint(self) -> QSize:
        """With room for the title, between the buttons of the window's frame."""
        title = self.fontMetrics().horizontalAdvance(self.windowTitle())
        return super().sizeHint().expandedTo(QSize(title + _FRAME_PIXELS, 0))

    def run(self) -> bool:
        """Whether the user confirmed. Read its fields at once: it is deleted soon after."""
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return accepted

    def show_error(self, message: str) -> None:
        self.error.setText(message)
        self.error.setVisible(bool(message))
        if message and (layout := self.layout()):
            # A window does not grow by itself for text that wraps.
            layout.activate()
            self.resize(self.width(), max(self.height(), layout.totalHeightForWidth(self.width())))

    def _confirm(self) -> None:
        try:
            self._apply()
        except InputError as error:
            self.show_error(f"{error}.")
        else:
            self.accept()


def fields(rows: Iterable[tuple[str, QWidget]]) -> QFormLayout:
    layout = QFormLayout()
    for caption, widget in rows:
        widget.setAccessibleName(caption or widget.accessibleName())
        layout.addRow(label(caption), widget)
    return layout

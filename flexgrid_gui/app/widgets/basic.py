"""Small widgets made the same way everywhere. Labels and messages show text as text, not HTML."""

from collections.abc import Callable, Iterable, Sequence
from html import escape

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QVBoxLayout,
    QWidget,
)

from flexgrid_gui.drawing.painting import paint
from flexgrid_gui.drawing.shapes import Rect, Shape

# In a row or a column, this takes up the spare room.
STRETCH = None


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    widget.setProperty("role", role)
    return widget


def button(text: str, action: Callable[[], object], role: str = "", tip: str = "") -> QPushButton:
    widget = QPushButton(text, autoDefault=False)
    widget.setToolTip(tip)
    widget.setProperty("role", role)
    # A click leaves the keyboard with the canvas or the table.
    widget.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    widget.clicked.connect(lambda: action())
    return widget


def row(*items: QWidget | QLayout | None, spacing: int = 6, margin: int = 0) -> QBoxLayout:
    return _fill(QHBoxLayout(), items, spacing, margin)


def column(*items: QWidget | QLayout | None, spacing: int = 6, margin: int = 0) -> QBoxLayout:
    return _fill(QVBoxLayout(), items, spacing, margin)


def _fill(
    box: QBoxLayout, items: Sequence[QWidget | QLayout | None], spacing: int, margin: int
) -> QBoxLayout:
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        if item is STRETCH:
            box.addStretch()
        elif isinstance(item, QLayout):
            box.addLayout(item)
        else:
            box.addWidget(item)
    return box


def check_box(text: str, checked: bool = False) -> QCheckBox:
    widget = QCheckBox(text)
    widget.setChecked(checked)
    return widget


def card(*items: QWidget | QLayout) -> QFrame:
    frame = QFrame()
    frame.setProperty("role", "card")
    frame.setLayout(column(*items, spacing=0, margin=3))
    return frame


def set_tone(widget: QWidget, tone: str) -> None:
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def as_tooltip(*lines: str) -> str:
    """Lines of plain text as a tooltip, the first in bold if there are several."""
    first, *rest = (escape(line[:600]) for line in lines)
    long = any(len(line) > 80 for line in lines)
    body = "<br>".join([f"<b>{first}</b>", *rest]) if rest else first
    return f"<p style='white-space: {'pre-wrap' if long else 'pre'}'>{body}</p>"


def as_menu_text(text: str) -> str:
    return " ".join(text.split())[:80].replace("&", "&&")


def ask(
    parent: QWidget | None,
    question: str,
    explanation: str,
    answers: Sequence[str],
    details: str = "",
) -> str:
    """The answer that was chosen. Enter gives the first, and Escape the last."""
    box = QMessageBox(parent)
    box.setWindowTitle("Flexgrid")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{question}\n\n{explanation[:1500]}".strip())
    box.setDetailedText(details or explanation * (len(explanation) > 1500))
    buttons = [box.addButton(answer, QMessageBox.ButtonRole.ActionRole) for answer in answers]
    buttons[0].setProperty("role", "primary")
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[-1])
    box.exec()
    clicked = box.clickedButton()
    box.deleteLater()
    return next((a for a, b in zip(answers, buttons, strict=True) if b is clicked), answers[-1])


def tell(parent: QWidget, what: str, explanation: str) -> None:
    ask(parent, what, explanation, ["OK"])


class NumberBox(QSpinBox):
    """Reports a number when it is complete, and leaves Undo and Redo to the document."""

    def __init__(self, name: str, least: int, most: int, value: int = 0) -> None:
        super().__init__(minimum=least, maximum=most, value=value)
        self.setKeyboardTracking(False)
        self.setAccessibleName(name)

    def event(self, event: QEvent) -> bool:
        history_keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
        claiming = event.type() is QEvent.Type.ShortcutOverride
        if claiming and isinstance(event, QKeyEvent) and any(map(event.matches, history_keys)):
            return False
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        settled = self.textFromValue(self.value())
        typing = self.lineEdit().isModified() and self.cleanText() != settled
        if event.key() == Qt.Key.Key_Escape and typing:
            self.lineEdit().setText(settled)
        else:
            super().keyPressEvent(event)

    def show_value(self, value: int) -> None:
        if value != self.value():
            self.blockSignals(True)
            self.setValue(value)
            self.blockSignals(False)


class ElidingBox(QComboBox):
    """It takes the width that there is, and ends a longer title in "…", not in half a letter."""

    def __init__(self) -> None:
        super().__init__(maxVisibleItems=20)
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)

    def paintEvent(self, event: QPaintEvent) -> None:
        option, metrics = QStyleOptionComboBox(), self.fontMetrics()
        self.initStyleOption(option)
        text, room = (
            self.currentText() or self.placeholderText(),
            self.width() - 2.2 * metrics.height(),
        )
        option.currentText = metrics.elidedText(text, Qt.TextElideMode.ElideRight, int(room))
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)


class PictureView(QWidget):
    def __init__(self, name: str, draw: Callable[[Rect], Iterable[Shape]]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self._draw = draw

    @property
    def area(self) -> Rect:
        return Rect(0, 0, self.width(), self.height())

    def shapes(self) -> list[Shape]:
        return list(self._draw(self.area))

    def paintEvent(self, event: QPaintEvent) -> None:
        shapes = self.shapes()
        with QPainter(self) as painter:
            paint(painter, shapes)

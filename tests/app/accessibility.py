"""Finding the controls that a screen reader could not name."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QAbstractSpinBox,
    QComboBox,
    QFileDialog,
    QLabel,
    QMenuBar,
    QMessageBox,
    QProgressBar,
    QProgressDialog,
    QScrollArea,
    QTabBar,
    QTabWidget,
    QWidget,
)

# Qt builds what is inside these.
_WHOLE = QAbstractItemView | QAbstractSpinBox | QComboBox | QMenuBar | QTabBar
_QT_DIALOGS = QFileDialog | QMessageBox | QProgressDialog


def nameless(widget):
    """Those in the widget and in its windows, shown or not, each with the classes around it."""
    if isinstance(widget, _QT_DIALOGS):
        return []
    place = widget.windowTitle() or type(widget).__name__
    found = [place] if _is_control(widget) and not _has_name(widget) else []
    if not isinstance(widget, _WHOLE):
        children = (child for child in widget.children() if isinstance(child, QWidget))
        found += [f"{place} > {inner}" for child in children for inner in nameless(child)]
    return found


def _is_control(widget):
    if isinstance(widget, QTabWidget | QTabBar | QScrollArea):  # Named by what they show.
        return False
    takes_keys = widget.focusPolicy() != Qt.FocusPolicy.NoFocus and not widget.focusProxy()
    return takes_keys or isinstance(widget, QAbstractButton | QAbstractItemView | QProgressBar)


def _has_name(widget):
    """A symbol such as ▶ is no name. A label or a hidden button gets its text when it has a use."""
    if not isinstance(widget, QAbstractButton | QLabel):
        return bool(widget.accessibleName())
    name = widget.accessibleName() or widget.text()
    return any(map(str.isalnum, name)) or not (name or widget.isVisible())

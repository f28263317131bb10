"""The controls with which the preview of a table takes an answer."""

from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QLineEdit, QListWidget, QWidget

from flexgrid_gui.app.widgets.basic import STRETCH, NumberBox, button, column, label, row
from flexgrid_gui.files.tables.choices import Measure, Topic
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.optics import to_rate

_ANSWERS: dict[Topic, dict[str, Any]] = {
    Topic.DECIMAL_MARK: {
        "A point marks decimals: 1,200.5": ".",
        "A comma marks decimals: 1.200,5": ",",
    },
    Topic.UNIT: {
        "They are slots": Measure.COLORS,
        "They are GHz": Measure.GHZ,
        "They are Gb/s": Measure.GBPS,
    },
    Topic.FIRST_NODE: {"The first node is 0": 0, "The first node is 1": 1},
    Topic.FIRST_COLOR: {"The first color is 0": 0, "The first color is 1": 1},
    Topic.DIRECTED: {"One fiber for both directions": False, "A fiber each way": True},
    Topic.PIN: {"Let them move": None, "Pin them": Pin.COLORS},
}
_NUMBERS = {
    Topic.GBPS_PER_COLOR: "Gb/s that one color carries, such as 25",
    Topic.DEMAND_SCALE: "Multiply them by 1",
}


def control_for(topic: Topic, options: tuple[str, ...], choose: Callable[[Any], None]) -> QWidget:
    if topic is Topic.W:
        likely = min(int(options[0]), MAX_COLORS) if options else 0
        box = NumberBox("W, the number of colors", 0, MAX_COLORS, likely)
        box.setSpecialValueText(" ")
        box.setKeyboardTracking(True)
        box.valueChanged.connect(lambda W: choose(W or None))
        return box
    if topic is Topic.NODES:
        return NodeOrder(options, choose)
    if topic is Topic.ROLES:
        return label("Check the roles above the columns.", "strong")
    if topic in _NUMBERS:
        field = QLineEdit(placeholderText=_NUMBERS[topic])
        field.setAccessibleName(_NUMBERS[topic])
        field.textEdited.connect(lambda text: choose(_positive(text)))
        return field
    answers = _ANSWERS.get(topic) or {
        option: option.partition(":")[0] if topic is Topic.ENCODING else option
        for option in options
    }
    combo = QComboBox(placeholderText="Choose…")
    combo.setAccessibleName(topic.replace("_", " "))
    combo.addItems(list(answers))
    combo.currentIndexChanged.connect(lambda at: choose(list(answers.values())[at]))
    return combo


def show_assumed(control: QWidget, topic: Topic, options: tuple[str, ...]) -> None:
    """A hint's control starts on what the reader has assumed, which is the first option."""
    if isinstance(control, QComboBox):
        values = [str(value) for value in _ANSWERS.get(topic, {}).values()]
        control.blockSignals(True)
        control.setCurrentIndex(values.index(options[0]) if values and options else 0)
        control.blockSignals(False)


def _positive(text: str) -> Decimal | None:
    try:
        return to_rate(text.replace(",", "."))
    except InputError:
        return None


class NodeOrder(QWidget):
    def __init__(self, names: tuple[str, ...], changed: Callable[[tuple[str, ...]], None]) -> None:
        super().__init__()
        self._changed = changed
        self.list = QListWidget()
        self.list.setDragDropMode(QListWidget.DragDropMode.InternalMove)
        self.list.setAccessibleName("The nodes from left to right")
        self.list.addItems(list(names))
        self.list.setCurrentRow(0)
        self.list.setMaximumHeight(8 * self.fontMetrics().height())
        self.list.model().rowsMoved.connect(self._report)
        self.up, self.down = (
            button(t, partial(self._move, by)) for t, by in (("Up", -1), ("Down", 1))
        )
        caption = label("The first node is at the top. Drag to reorder.", "muted")
        self.setLayout(column(caption, row(self.list, column(self.up, self.down, STRETCH))))

    def _move(self, by: int) -> None:
        place = self.list.currentRow()
        if 0 <= place + by < self.list.count():
            self.list.insertItem(place + by, self.list.takeItem(place))
            self.list.setCurrentRow(place + by)
            self._report()

    def _report(self) -> None:
        self._changed(tuple(self.list.item(place).text() for place in range(self.list.count())))

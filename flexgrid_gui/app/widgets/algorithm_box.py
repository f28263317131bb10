"""The list of algorithms. One that does not apply stays in it, and says why."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import (
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
)

from flexgrid_gui.algorithms.job import Algorithm
from flexgrid_gui.app.widgets.basic import ElidingBox, as_tooltip
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import elided, font
from flexgrid_gui.model.instance import Model

Index = QModelIndex | QPersistentModelIndex


class AlgorithmBox(ElidingBox):
    def __init__(
        self,
        space: Workspace,
        algorithms: Sequence[Algorithm],
        chosen: Callable[[Algorithm], None],
        model_for: Callable[[Algorithm, Model], Model] = lambda algorithm, model: model,
    ) -> None:
        super().__init__()
        self.setAccessibleName("Algorithm")
        self.space, self._model_for = space, model_for
        self.algorithms: Sequence[Algorithm] = ()
        self.obstacles: list[str | None] = []
        self.offer(algorithms)
        self.setMinimumContentsLength(13)
        self.setItemDelegate(_TwoLines(self))
        self.activated.connect(lambda place: chosen(self.algorithms[place]))

    def offer(self, algorithms: Sequence[Algorithm]) -> None:
        if algorithms != self.algorithms:
            self.algorithms, self.obstacles = algorithms, [None] * len(algorithms)
            self.clear()
            self.addItems([algorithm.title for algorithm in algorithms])

    def show_algorithm(self, algorithm: Algorithm) -> None:
        self.setCurrentIndex(self.algorithms.index(algorithm))
        self.setToolTip(as_tooltip(algorithm.title, _about(algorithm)))

    def showPopup(self) -> None:
        job = self.space.solver.job()
        self.obstacles = [
            a.why_not(replace(job, model=self._model_for(a, job.model))) for a in self.algorithms
        ]
        for place, algorithm in enumerate(self.algorithms):
            note = self.obstacles[place] or _about(algorithm)
            self.setItemData(place, as_tooltip(algorithm.name, note), Qt.ItemDataRole.ToolTipRole)
            self.setItemData(place, note, Qt.ItemDataRole.AccessibleDescriptionRole)
        self.view().setMinimumWidth(44 * self.space.look.em)
        super().showPopup()


def _about(algorithm: Algorithm) -> str:
    return f"{algorithm.promise[0].upper()}{algorithm.promise[1:]} · {algorithm.source}"


class _TwoLines(QStyledItemDelegate):
    def __init__(self, box: AlgorithmBox) -> None:
        super().__init__(box)
        self._box = box

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(100, round(2.9 * self._box.space.look.em))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        look, place, algorithms = self._box.space.look, index.row(), self._box.algorithms
        algorithm, obstacle, theme = algorithms[place], self._box.obstacles[place], look.theme
        rect = option.rect.adjusted(10, 3, -8, -3)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(option.rect, theme.selection)
        painter.setFont(font(look.small))
        painter.setPen(theme.accent)
        if place == 0 or algorithms[place - 1].family != algorithm.family:
            line = QRect(option.rect.left(), option.rect.top(), option.rect.width(), int(place > 0))
            painter.fillRect(line, theme.border)
            painter.drawText(rect, Qt.AlignmentFlag.AlignRight, algorithm.family)
        painter.setPen(theme.warning if obstacle else theme.muted)
        note = f"Does not apply. {obstacle}" if obstacle else _about(algorithm)
        painter.drawText(rect, Qt.AlignmentFlag.AlignBottom, elided(note, rect.width(), look.small))
        painter.setFont(font(look.em, bold=not obstacle))
        painter.setPen(theme.muted if obstacle else theme.text)
        painter.drawText(rect, Qt.AlignmentFlag.AlignTop, algorithm.title)

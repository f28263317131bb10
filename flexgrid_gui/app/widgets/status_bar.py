"""Live facts about the instance, and passing remarks."""

import re

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QStatusBar

from flexgrid_gui.app.widgets.basic import as_tooltip, label
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.model.facts import alpha, nested_pair
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted

_REMARK_MS = 6000
_MEANINGS = (
    "Facts about the instance",
    "L_max: the most lightpaths on one edge.",
    "Σa, Σb: the minimums and the maximums on one edge, added up, where that is largest.",
    "α: the most that one color can earn. No assignment earns more than W·α.",
    "Proper: no lightpath lies strictly inside another.",
)


class StatusBar(QStatusBar):
    def __init__(self, space: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._space = space
        self.facts = label()
        self.facts.setAccessibleName("Facts about the instance")
        self.facts.setToolTip(as_tooltip(*_MEANINGS))
        self.facts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.facts.setIndent(8)
        self.addWidget(self.facts, 1)
        # After the edit has been drawn, and once for a burst of them.
        self._later = QTimer(self, singleShot=True, interval=100)
        self._later.timeout.connect(self._show_facts)
        space.session.edited.connect(self._later.start)
        space.appearance.changed.connect(self._later.start)
        space.remarked.connect(lambda text: self.showMessage(one_line(text), _REMARK_MS))

    def _show_facts(self) -> None:
        text = "   ·   ".join(facts_of(self._space.session.board))
        if self.facts.fontMetrics().horizontalAdvance(text) > self.width() - 20:
            # The tooltip still has the words.
            text = re.sub(r" \([a-z ]+\)", "", text)
        self.facts.setText(text)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._later.start()


def facts_of(board: DrawingBoard) -> list[str]:
    instance = board.instance
    paths, facts = instance.lightpaths, [counted(len(instance.lightpaths), "lightpath")]
    if not paths:
        return facts
    least, most = int(board.demands.minimums.max()), int(board.demands.maximums.max())
    against_W = [f"{total} {'>' if total > instance.W else '≤'} W" for total in (least, most)]
    shape = "proper"
    if pair := nested_pair(instance):
        outer, inner = (one_line(paths[index].name[:20]) for index in pair)
        shape = f"not proper: {inner} lies inside {outer}"
    return [
        *facts,
        f"L_max (highest load) {board.demands.load.max()}",
        f"Σa (minimums) up to {against_W[0]}",
        f"Σb (maximums) up to {against_W[1]}",
        f"α (best for one color) {short_text(alpha(instance))}",
        shape,
    ]

"""Live facts about the instance, and passing remarks."""

import re
from collections import Counter
from collections.abc import Iterator

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QStatusBar

from flexgrid_gui.algorithms.analysis.route_room import grouped_text
from flexgrid_gui.app.document.session import DocumentState
from flexgrid_gui.app.solving.verdict import blocked_count
from flexgrid_gui.app.widgets.basic import as_tooltip, label
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.model.facts import alpha, nested_pair, places
from flexgrid_gui.model.homework_question import is_question
from flexgrid_gui.model.numbers import exact_sum, short_text
from flexgrid_gui.model.phrases import counted
from flexgrid_gui.model.spectrum import edge_usage

_REMARK_MS = 6000
_MEANINGS = (
    "Facts about the instance",
    "L_max: the most lightpaths on one edge.",
    "Σa, Σb: the minimums and the maximums on one edge, added up, where that is largest.",
    "α: the most that one color can earn. No assignment earns more than W·α.",
    "Proper: no lightpath lies strictly inside another.",
)
_MEANINGS_OFF_THE_LINE = (
    "Facts about the instance and its assignment",
    "L_max: the most lightpaths that hold colors on one fiber.",
    "Used: the share of all colors on all fibers that lightpaths hold.",
    "Blocked: optional lightpaths that hold nothing, which breaks no rule.",
)


class StatusBar(QStatusBar):
    def __init__(self, space: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._space = space
        self.facts = label()
        self.facts.setAccessibleName("Facts about the instance")
        self.facts.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.facts.setIndent(8)
        self.addWidget(self.facts, 1)
        # After the edit has been drawn, and once for a burst of them.
        self._later = QTimer(self, singleShot=True, interval=100)
        self._later.timeout.connect(self._show_facts)
        space.session.edited.connect(self._later.start)
        space.session.changed.connect(self._follow_assignment)
        space.appearance.changed.connect(self._later.start)
        space.remarked.connect(lambda text: self.showMessage(one_line(text), _REMARK_MS))

    def _follow_assignment(self) -> None:
        if self._space.session.instance.features and not self._later.isActive():
            self._later.start()

    def _show_facts(self) -> None:
        board = self._space.session.board
        meanings = _MEANINGS_OFF_THE_LINE if board.instance.features else _MEANINGS
        self.facts.setToolTip(as_tooltip(*meanings))
        # Of the document itself: in a step's preview, what waits for its turn is not blocked.
        state = self._space.session.state
        facts = _facts_off_the_line(state) if board.instance.features else facts_of(board)
        text = "   ·   ".join(facts)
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
        # W·α bounds the profit, and is often the very answer.
        *[f"α (best for one color) {short_text(alpha(instance))}"]
        * (not is_question(board.document)),
        shape,
    ]


def _facts_off_the_line(state: DocumentState) -> Iterator[str]:
    """α and the sums of a and b prove nothing here, so the assignment is described instead."""
    document, valid = state.document, state.report and state.report.valid
    instance, network = document.instance, document.instance.network
    paths, coloring = instance.lightpaths, None if document.is_unsolved else document.coloring
    yield counted(len(paths), "lightpath")
    if not network.is_line:
        yield f"{instance.node_count:,} nodes, {counted(network.link_count, 'link')}"
    if pinned := sum(bool(path.pinned) for path in paths):
        yield f"{pinned:,} pinned"
    if asked := exact_sum(path.gbps for path in paths if path.gbps):
        rates = (path.gbps for path, runs in zip(paths, coloring or (), strict=False) if runs)
        carried = f"{grouped_text(exact_sum(filter(None, rates)))} of " * bool(coloring and valid)
        yield f"{carried}{grouped_text(asked)} Gb/s {'carried' if carried else 'asked for'}"
    if coloring:
        if "optional" in instance.features:
            yield f"{blocked_count(document):,} blocked"
        taken = zip(places(instance, document.routing), coloring, strict=True)
        load = Counter(f for place, runs in taken if runs for span in place for f in range(*span))
        yield f"L_max (highest load) {max(load.values(), default=0)}"
        usage = edge_usage(instance, coloring, document.routing)
        yield f"{usage.utilization:.0%} of the spectrum used"

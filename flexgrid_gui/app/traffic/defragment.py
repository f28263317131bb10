"""The Defragment page: a plan of moves for the document or a watched moment, played one by one."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget

from flexgrid_gui.algorithms.steps.step import colors_phrase
from flexgrid_gui.algorithms.traffic.moves import Plan, is_rerouted, move_sentence
from flexgrid_gui.app.solving import tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.app.traffic.player import Player
from flexgrid_gui.app.widgets.basic import ElidingBox, button, card, column, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.layout import BoardLayout
from flexgrid_gui.drawing.shapes import Shape
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.drawing.traffic import draw_ghost
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.phrases import cause_of

_PLAY_INTERVAL_MS = 1500
_MOST_GOALS = 500
# Among more columns than this, a move is shown along its route.
_EASY_TO_SCAN = 24


class DefragmentPage(Player):
    def __init__(self, space: Workspace, open_copy: Callable[[Document], None]) -> None:
        super().__init__(space)
        self._open_copy = open_copy
        self.source: DrawingBoard | None = None
        self.is_of_document = True
        self.plan: Plan | None = None
        self._states: list[Document] = []
        self._request: int | None = None
        self.position = 0
        self.goal = ElidingBox()
        self.goal.setAccessibleName("Goal")
        self.moves = QListWidget()
        self.moves.setAccessibleName("Moves")
        self.moves.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.moves.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.worker = Worker(space)
        self.stop = button("Stop", self.worker.stop)
        self.keep = button("", self._keep)
        self.top.addLayout(row(self.stop, self.keep))
        middle = row(card(self.view), column(self.goal, card(self.moves)))
        middle.setStretch(0, 4)
        middle.setStretch(1, 1)
        controls = row(self.back, self.play, self.next, self.slider)
        self.setLayout(column(self.banner, middle, controls, margin=6))
        self.ticker.setInterval(_PLAY_INTERVAL_MS)
        self.goal.activated.connect(self._search)
        self.moves.currentRowChanged.connect(lambda at: self.step(at + 1 - self.position))
        self.worker.done.connect(self._found)
        self.worker.stopped.connect(lambda: self._found("It stopped before any moves were found"))
        self.worker.failed.connect(lambda details: self._found(cause_of(details)))

    def take_document(self) -> None:
        """The first lightpath that holds nothing is the goal, if there is one."""
        session = self.space.session
        board = DrawingBoard(session.document, session.state.hues, order=session.board.order)
        self.take(board, next(_waiting(board), None), is_of_document=True)

    def take(self, board: DrawingBoard, request: int | None, is_of_document: bool = False) -> None:
        plain = DrawingBoard(board.document, board.hues, order=board.order)
        self.source = replace(plain, is_step=True, shows_profits=False)
        self.is_of_document = is_of_document
        self.keep.setText("Apply to the document" if is_of_document else "Open as document")
        self.goal.clear()
        self.goal.addItem("Free the most")
        for index, _ in zip(_waiting(board), range(_MOST_GOALS), strict=False):
            name = one_line(board.instance.lightpaths[index].name)
            self.goal.addItem(f"Make room for {name}", index)
        self.goal.setCurrentIndex(0 if request is None else self.goal.findData(request))
        self._search()

    def drop(self) -> None:
        self.worker.cancel()
        self.source = self.plan = None

    def go_by(self, steps: int) -> None:
        if self.plan and self.plan.moves:
            self.position = min(max(self.position + steps, 0), len(self.plan.moves))
            if self.position == len(self.plan.moves):
                self.pause()
            self._show(self.plan)

    def play_or_pause(self) -> None:
        if self.plan and self.position == len(self.plan.moves) > 0:
            self.position = -1
        super().play_or_pause()

    def _search(self) -> None:
        if self.source:
            self._request = self.goal.currentData()
            settings = self.space.solver.settings
            self.worker.submit(tasks.defragment, self.source.document, self._request, settings)
            self._begin(None)
            self.say("Looking for moves…", self.goal.currentText() + ".", "busy")

    def _found(self, outcome: Plan | str) -> None:
        self._begin(outcome if isinstance(outcome, Plan) else None)
        if isinstance(outcome, Plan):
            self._show(outcome)
        else:
            self.say("Nothing can be moved", f"{outcome}.", "danger")

    def _begin(self, plan: Plan | None) -> None:
        self.pause()
        self.plan, self.position, self.board = None, 0, self.source
        self.marks = self._marks
        self.moves.clear()
        self._states = plan.states(self.source.document) if plan and self.source else []
        for number, move in enumerate(plan.moves if plan else ()):
            name = one_line(self._states[0].instance.lightpaths[move.lightpath].name[:40])
            note = ", rerouted" * is_rerouted(self._states[number], move)
            self.moves.addItem(f"{number + 1}. {name} to {colors_phrase(move.colors)}{note}")
        self.plan = plan
        self.stop.setVisible(self.worker.busy)
        self.keep.setEnabled(bool(plan and plan.moves))
        self.show_position(0, 0, False)

    def _show(self, plan: Plan) -> None:
        position, count = self.position, len(plan.moves)
        self.show_position(position, count, count > 0)
        self.moves.blockSignals(True)
        self.moves.setCurrentRow(position - 1)
        self.moves.blockSignals(False)
        move = plan.moves[position - 1] if position else None
        if source := self.source:
            subject = move.lightpath if move else None
            # A new route is shown with all links, so that the old one is seen too.
            stays = move and not is_rerouted(self._states[position - 1], move)
            along = subject if stays and len(source.columns) > _EASY_TO_SCAN else None
            focus = () if subject is None else (subject,)
            self.board = replace(source, document=self._states[position], focus=focus, along=along)
        headline, _, rest = plan.reason.partition(". ")
        if move:
            sentence = move_sentence(self._states[position - 1], move)
            is_over = position == count
            self.say(f"Step {position} of {count}", sentence, "good" if is_over else "")
        else:
            self.say(headline.removesuffix("."), rest, "" if count else "warning")

    def _marks(self, layout: BoardLayout) -> Iterator[Shape]:
        """Where the request will go, and where the last to move was."""
        moves, theme, position = (
            self.plan.moves if self.plan else (),
            layout.look.theme,
            self.position,
        )
        paths = layout.board.instance.lightpaths
        if self._request is not None and position < len(moves):
            words = f"for {one_line(paths[self._request].name[:40])}"
            yield from draw_ghost(layout, moves[-1].route, moves[-1].colors, theme.good, words)
        if moves and position:
            index, before = moves[position - 1].lightpath, self._states[position - 1]
            if before.coloring and (route := before.instance.route_of(index, before.routing)):
                words = f"{one_line(paths[index].name[:40])} was here"
                yield from draw_ghost(layout, route, before.coloring[index], theme.accent, words)

    def _keep(self) -> None:
        if not self.is_of_document:
            self._open_copy(self._states[self.position])
            return
        self.space.session.replace_answer("Defragment", self._states[-1], assisted=True)
        self.space.remarked.emit("The moves are made. Undo takes them back.")
        self.window().close()


def _waiting(board: DrawingBoard) -> Iterator[int]:
    """The lightpaths that hold nothing, and could."""
    paths = enumerate(board.instance.lightpaths)
    return (index for index, path in paths if (path.b or path.gbps) and not board.runs(index))

"""The open document and its history. Edits come in here, and every view redraws from here."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.columns import ColumnOrder
from flexgrid_gui.drawing.demands import Demands
from flexgrid_gui.drawing.hues import choose_hues
from flexgrid_gui.files.formats import Format
from flexgrid_gui.model.checker import Problem, Report, check_document
from flexgrid_gui.model.coloring import Coloring
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.homework_question import is_question
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.network import Routing

UNDO_STEPS = 500


class Origin(Enum):
    """Where the assignment came from, which decides whether "solve as I edit" may replace it."""

    FILE = auto()
    HAND = auto()
    SOLVER = auto()
    # Made for an earlier version of the instance, or not made yet.
    STALE = auto()


@dataclass(frozen=True)
class DocumentState:
    """`result` is what a solver said about exactly this instance and model.

    An `assisted` assignment began as a solver's, however it was edited since.
    """

    document: Document
    hues: tuple[int, ...]
    origin: Origin
    result: Result | None = None
    assisted: bool = False

    @classmethod
    def opened(cls, document: Document, by_hand: bool = False) -> DocumentState:
        state = cls(document, choose_hues(document.instance, dict(document.hues)), Origin.FILE)
        # A broken assignment is somebody's work in progress, however it arrived.
        if by_hand or is_question(document) or (state.report and not state.report.valid):
            return replace(state, origin=Origin.HAND)
        return state if state.report else replace(state, origin=Origin.STALE)

    def to_save(self) -> Document:
        """With its hues, if opening it would choose others."""
        instance = self.document.instance
        pairs = zip(instance.index_of, self.hues, strict=True)
        hues = () if self.hues == choose_hues(instance) else tuple(pairs)
        return replace(self.document, hues=hues)

    @cached_property
    def report(self) -> Report | None:
        """The checker's findings. A state that is solved again at once never needs them."""
        document, result = self.document, self.result
        if document.coloring is None or (self.origin is not Origin.HAND and document.is_unsolved):
            return None
        if result and result.valid and result.profit is not None:
            # The checker has passed it already, in the solver's process.
            return Report(result.profit, ())
        return check_document(document)

    @cached_property
    def waiting(self) -> tuple[str, ...]:
        """In a question, the lightpaths whose only fault is that their turn has not come."""
        if not (self.report and self.origin is Origin.HAND and is_question(self.document)):
            return ()
        held = self.document.colors or {}
        names = (problem.lightpaths[0] for problem in self.report.problems)
        return tuple(dict.fromkeys(name for name in names if not held[name]))

    @property
    def faults(self) -> tuple[Problem, ...]:
        """The problems to mark in red."""
        problems = self.report.problems if self.report else ()
        if not self.waiting:
            return problems
        return tuple(problem for problem in problems if problem.lightpaths[0] not in self.waiting)

    def edited(self, document: Document, by_hand: bool) -> DocumentState:
        before, after = self.document.instance, document.instance
        hues = self.hues
        # With as many lightpaths as before, they are the same ones, even if renamed.
        if len(after.lightpaths) != len(hues):
            hues = choose_hues(after, dict(zip(before.index_of, hues, strict=True)))
        assisted = self.assisted and any(document.coloring or ()) and not document.is_unsolved
        if by_hand or self.origin is Origin.HAND:
            return DocumentState(document, hues, Origin.HAND, assisted=assisted)
        old = self.document
        same_answer = (document.coloring, document.routing) == (old.coloring, old.routing)
        unchanged = same_answer and document.question == old.question
        if unchanged and (self.result is None or self.result.valid):
            return DocumentState(document, hues, self.origin, self.result, assisted)
        return DocumentState(document, hues, Origin.STALE, assisted=assisted)

    def solved(self, result: Result) -> DocumentState:
        """With no assignment to offer, a result leaves the old one in view."""
        if result.coloring is None:
            origin = Origin.SOLVER if self.origin is Origin.STALE else self.origin
            return replace(self, origin=origin, result=result)
        document = result.onto(self.document)
        return DocumentState(document, self.hues, Origin.SOLVER, result, assisted=True)


def blank_document() -> Document:
    return Document(Instance(W=8, nodes=8))


@dataclass(frozen=True)
class Preview:
    """Another assignment, shown for a while in place of the document's. `source` says whose."""

    source: str
    headline: str
    detail: str
    coloring: Coloring | None
    focus: tuple[int, ...] = ()
    wasted: Coloring | None = None
    against: Coloring | None = None
    model: Model | None = None
    routing: Routing | None = None
    against_routing: Routing | None = None
    channel: int = 0


class Session(QObject):
    # Anything that is drawn has changed.
    changed = Signal()
    # The user changed the document, undid, redid or opened one. It comes before `changed`.
    edited = Signal()
    # Another document took this one's place. It comes before `edited`.
    replaced = Signal()
    # What a solver looks at has changed, so every earlier answer is void. It comes after `edited`
    # and before `changed`, with the document as it was, or with None if another was opened.
    question_changed = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(UNDO_STEPS)
        self.state = DocumentState.opened(blank_document())
        self.path: Path | None = None
        self.name, self.format = "Untitled", Format.JSON
        self.preview: Preview | None = None
        self._saved: Document | None = self.document
        # The document as its file has it. `_saved` may add the answer that was found on opening.
        self._stored: Document | None = self._saved
        self._is_practice, self._channel = False, 0
        self.answer_expected = False
        self._board: DrawingBoard | None = None
        self._demands: Demands | None = None
        self._order: ColumnOrder | None = None
        self._quietly = self._opened_unsolved = False

    @property
    def document(self) -> Document:
        return self.state.document

    @property
    def instance(self) -> Instance:
        return self.document.instance

    @property
    def modified(self) -> bool:
        return self.document != self._saved and not self._is_practice

    @property
    def differs_from_file(self) -> bool:
        return self.document != self._stored and not self._is_practice

    @property
    def is_question(self) -> bool:
        """Homework, of which nothing is worked out unasked."""
        return is_question(self.document)

    @property
    def board(self) -> DrawingBoard:
        if self._board is None:
            self._board = self._make_board()
            self._demands = self._board.demands
        return self._board

    def open(
        self,
        document: Document,
        name: str,
        path: Path | None = None,
        unsaved: bool = False,
        by_hand: bool = False,
        *,
        practice: bool = False,
        channel: int = 0,
    ) -> None:
        """Changes to a `practice` document are not worth asking about, until it has a file.

        `channel` draws a fixed grid with channels of so many slots.
        """
        before = self.document
        self._is_practice, self._channel = practice, channel
        self.history.clear()
        self.state, self.name, self.path = DocumentState.opened(document, by_hand), name, path
        self._saved, self.format = None if unsaved else document, Format.JSON
        self._stored = self._saved
        self._opened_unsolved = document.is_unsolved and not unsaved
        self._board = self.preview = self._order = None
        self.replaced.emit()
        self._announce_edit(before, opened=True)

    def mark_saved(self, path: Path, format: Format = Format.JSON) -> None:
        self._saved, self.path, self.name = self.document, path, path.name
        self.format, self._opened_unsolved = format, False
        self._stored, self._is_practice = self._saved, False
        # A repeated edit must not merge into the step that was saved.
        self.history.setClean()
        self.changed.emit()

    def edit(self, title: str, document: Document, by_hand: bool = False, repeat: str = "") -> None:
        """One named undo step. Consecutive edits with the same `repeat` key become one."""
        if document != self.document:
            self.history.push(_Swap(self, title, self.state.edited(document, by_hand), repeat))

    def replace_answer(self, title: str, document: Document, assisted: bool) -> None:
        """An undo step to an assignment that owes nothing to the one before."""
        state = replace(self.state.edited(document, by_hand=True), assisted=assisted)
        if (document, assisted) != (self.document, self.state.assisted):
            self.history.push(_Swap(self, title, state, ""))

    def forget_refusal(self) -> None:
        """That one algorithm does not apply says nothing about the next."""
        if self.state.result and self.state.result.obstacle:
            self.state = replace(self.state, result=None)
            self._announce()

    def accept(self, result: Result, title: str | None) -> bool:
        """Show a solver's result, and say whether that took a new undo step.

        It does if it has a title and changes the assignment. Otherwise it joins the last step.
        """
        state, self.answer_expected = self.state.solved(result), False
        if title and state.document != self.document:
            self._quietly = True
            self.history.push(_Swap(self, title, state, ""))
            return True
        if self._opened_unsolved and self.history.index() == 0:
            # Solving a file on opening is not work that could be lost.
            self._saved = state.document
        self.state = state
        self._announce()
        return False

    def protect_assignment(self) -> None:
        """From now on the assignment counts as made by hand."""
        self.state = replace(self.state, origin=Origin.HAND)

    def show(self, preview: Preview | None) -> None:
        if preview is not self.preview:
            self.preview = preview
            self._announce()

    def previewing(self, source: str) -> bool:
        return self.preview is not None and self.preview.source == source

    def exchange(self, state: DocumentState) -> DocumentState:
        """For undo commands: make `state` current, and return the one that was."""
        state, self.state, self.preview = self.state, state, None
        if self._quietly:
            self._quietly = False
            self._announce()
        else:
            self._announce_edit(state.document)
        return state

    def _announce_edit(self, before: Document, opened: bool = False) -> None:
        self._board = None
        self.edited.emit()
        if before.question != self.document.question:
            self.question_changed.emit(None if opened else before)
        self.changed.emit()

    def _announce(self) -> None:
        self._board = None
        self.changed.emit()

    def _make_board(self) -> DrawingBoard:
        state, preview, result = self.state, self.preview, self.state.result
        board = DrawingBoard(state.document, state.hues, earlier_demands=self._demands)
        # Columns must not trade places under the user's hand, nor from one step to the next.
        demands, is_answer = board.demands, state.origin in (Origin.SOLVER, Origin.FILE)
        keep = bool(preview) or not is_answer
        self._order = demands.column_order(self._order, keep)
        board = replace(board, order=self._order, earlier_demands=demands, channel=self._channel)
        if preview:
            model = preview.model or state.document.model
            shown = replace(
                state.document, coloring=preview.coloring, model=model, routing=preview.routing
            )
            board = replace(
                board,
                document=shown,
                focus=preview.focus,
                is_step=preview.source == "steps",
                wasted=preview.wasted,
                channel=preview.channel,
            )
            return replace(board, against=preview.against, against_routing=preview.against_routing)
        if result:
            board = replace(board, culprits=result.culprits, wasted=result.wasted)
            board = replace(board, channel=result.channel)
        # Marks on an assignment that is about to be replaced would only flash.
        if self.answer_expected or state.report is None:
            return board
        return replace(board, problems=state.faults)


class _Swap(QUndoCommand):
    """Undo and redo are the same act: trade the state held here for the session's."""

    def __init__(self, session: Session, title: str, state: DocumentState, repeat: str) -> None:
        super().__init__(" ".join(title.split()))
        self._session, self._other, self._repeat = session, state, repeat

    def redo(self) -> None:
        self._other = self._session.exchange(self._other)

    def undo(self) -> None:
        self.redo()

    def id(self) -> int:
        return 1 if self._repeat else -1

    def mergeWith(self, later: QUndoCommand) -> bool:
        if not isinstance(later, _Swap) or later._repeat != self._repeat:
            return False
        self.setText(later.text())
        self.setObsolete(self._other.document == self._session.document)
        return True

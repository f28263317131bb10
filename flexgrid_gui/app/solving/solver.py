"""When to solve, with what, and what becomes of the answers as they arrive."""

import time
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from flexgrid_gui.algorithms.best import BEST
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.job import Algorithm, Job, Settings, Status
from flexgrid_gui.algorithms.minimize import FewestColors
from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.app.document.session import Origin, Session
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.app.solving import tasks
from flexgrid_gui.app.solving.file_watch import FileWatch
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.drawing.search_plot import Sample
from flexgrid_gui.model.coloring import total_profit
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.phrases import cause_of

_PATIENCE_SECONDS = 0.15
_LONG_SECONDS = 2.0


@dataclass(frozen=True)
class FewestResult(Result):
    """The end of a search for the fewest colors. It stays with its undo step, as any result."""

    fewest: FewestColors | None = None


class Solver(QObject):
    changed = Signal()
    # The instance was edited, but the assignment is the user's and so was not solved again.
    held_back = Signal()
    # The user's own algorithm was chosen, saved or dropped.
    own_changed = Signal()

    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__(session)
        self._session, self._preferences = session, preferences
        self.algorithm: Algorithm = BEST
        # Only the user sets it, and only for as long as the window is open.
        self.own: Algorithm | None = None
        self._own_file = FileWatch(self)
        self._own_file.saved.connect(self._run_own)
        self.settings = Settings()
        self.samples: list[Sample] = []
        self.latest: Result | None = None
        # Whether the search is for the fewest colors, and how far that has come.
        self.minimizing = False
        self.fewest: FewestColors | None = None
        self._undo_title: str | None = None
        self._began = self._earlier_seconds = 0.0
        self._rounds = 0
        self._applying = False
        self.worker = Worker(self, tasks.warm_up)
        self.worker.progressed.connect(self._hear)
        self.worker.done.connect(self._hear)
        self.worker.stopped.connect(self._cut_short)
        self.worker.failed.connect(self._failed)
        session.question_changed.connect(self._note_held_back)
        session.edited.connect(self._after_edit)

    @property
    def busy(self) -> bool:
        return self.worker.busy

    @property
    def algorithms(self) -> tuple[Algorithm, ...]:
        return (CATALOG[0], self.own, *CATALOG[1:]) if self.own else CATALOG

    @property
    def automatic(self) -> bool:
        return self._preferences.now.solve_as_i_edit and not self._session.is_question

    def elapsed(self) -> float:
        return time.monotonic() - self._began

    @property
    def just_started(self) -> bool:
        """Most solves end in this time, so views wait for it rather than flicker."""
        return self.busy and self.elapsed() < _PATIENCE_SECONDS

    @property
    def has_unsaved_find(self) -> bool:
        """Whether a long search is running, and has found something that no file holds."""
        if not self.busy or self.elapsed() < _LONG_SECONDS:
            return False
        if self.minimizing:
            return self.fewest is not None and self.fewest.coloring is not None
        return self._session.differs_from_file

    def total_seconds(self) -> float:
        """How long the search has run, over all of its rounds."""
        if self.busy:
            return self._earlier_seconds + self.elapsed()
        return self.samples[-1].seconds if self.samples else 0.0

    def job(self) -> Job:
        return Job.of(self._session.document, self.settings)

    def set_automatic(self, on: bool) -> None:
        self._preferences.set(solve_as_i_edit=on)
        if on and not self.busy:
            self._after_edit()

    def choose(self, algorithm: Algorithm, settings: Settings, and_solve: bool = False) -> None:
        self.algorithm, self.settings = algorithm, settings
        self._session.forget_refusal()
        self.changed.emit()
        if and_solve or (self.automatic and self._session.state.origin is not Origin.HAND):
            self.solve()

    def set_own(self, own: Algorithm | None) -> None:
        was_chosen, self.own = self.algorithm is self.own, own
        self._own_file.watch(Path(own.source) if own else None)
        if own or was_chosen:
            self.algorithm = own or BEST
        self._run_own()

    def _run_own(self) -> None:
        if self.algorithm is self.own and self._session.instance.lightpaths:
            if self._session.state.origin is Origin.HAND:
                self.held_back.emit()
            else:
                self.solve()
        self.changed.emit()
        self.own_changed.emit()

    def solve_opened(self, algorithm: Algorithm, settings: Settings) -> None:
        """The first answer of a document that was just opened, which is no change to it."""
        usual, self.algorithm, self.settings = self.settings, algorithm, settings
        self._start(algorithm, None)
        self.settings = usual

    def solve(self) -> None:
        self._session.show(None)
        self.samples, self._rounds = [], 0
        self._start(self.algorithm, f"Solve with {self.algorithm.title}")

    def keep_searching(self) -> None:
        """Go on from the assignment in view, along other random paths."""
        self._rounds += 1
        self._start(BEST, "Keep searching")

    def minimize(self) -> None:
        self._session.show(None)
        self._session.answer_expected = False
        self.samples, self.minimizing, self.fewest = [], True, None
        self._began, self._earlier_seconds = time.monotonic(), 0.0
        self.worker.submit(tasks.fewest_colors, self._session.document, self.settings)
        self.changed.emit()

    def stop(self) -> None:
        self.worker.stop()

    def warm_up(self) -> None:
        """Start the solver's process now, so that the first edit does not wait for it."""
        self.worker.start()

    def _note_held_back(self, before: Document | None) -> None:
        by_hand = self._session.state.origin is Origin.HAND
        if before and self.automatic and by_hand and not self._applying:
            self.held_back.emit()

    def _after_edit(self) -> None:
        self.worker.cancel()
        self.samples, self._rounds = [], 0
        stale = self._session.state.origin is Origin.STALE and not self._applying
        expected = self.automatic and stale and bool(self._session.instance.lightpaths)
        self._session.answer_expected = expected
        if expected:
            self._start(self.algorithm, None)
        else:
            self.changed.emit()

    def _start(self, algorithm: Algorithm, undo_title: str | None) -> None:
        self._undo_title, self._began, self.latest = undo_title, time.monotonic(), None
        self.minimizing = False
        self._earlier_seconds = self.samples[-1].seconds if self.samples else 0.0
        settings = replace(self.settings, seed=self.settings.seed + self._rounds)
        self.worker.submit(tasks.solve, algorithm.name, self._session.document, settings)
        self.changed.emit()

    def _hear(self, news: Result | FewestColors) -> None:
        if isinstance(news, Result):
            self._show(news)
            return
        self.fewest = news
        if self.busy:
            self.changed.emit()
        else:
            self._apply_fewest(Status.UNKNOWN, news.reason)

    def _apply_fewest(self, status: Status, reason: str) -> None:
        """Only at the end, since another W is another question. `status` is for finding none."""
        session, found = self._session, self.fewest
        model, seconds = session.document.model, self.elapsed()
        result = FewestResult(BEST.name, model, status, reason, seconds, fewest=found)
        if found and found.coloring is not None and not self._is_setback(found):
            self._applying = True
            session.edit(f"Fit into W = {found.W}", found.onto(session.document))
            self._applying = False
            profit = total_profit(session.instance, found.coloring)
            result = replace(result, status=Status.FEASIBLE, profit=profit)
            result = replace(result, coloring=found.coloring, routing=found.routing)
        session.accept(result, None)
        self.changed.emit()

    def _is_setback(self, found: FewestColors) -> bool:
        """Whether the document already gives everybody the minimum, and in fewer colors."""
        state, instance = self._session.state, self._session.instance
        if (found.W or 0) <= instance.W or not (state.report and state.report.valid):
            return False
        pairs = zip(instance.lightpaths, state.document.coloring or (), strict=True)
        return all(runs or not (path.a or path.gbps) for path, runs in pairs)

    def _show(self, result: Result) -> None:
        self.latest = result
        if result.profit is not None and result.bound is not None:
            seconds = self._earlier_seconds + result.seconds
            self.samples.append(Sample(seconds, float(result.profit), float(result.bound)))
        # A whole search is one undo step, however often it improves.
        if self._session.accept(result, self._undo_title):
            self._undo_title = None
        self.changed.emit()

    def _cut_short(self) -> None:
        self._end_with(Status.UNKNOWN, "Stopped before any assignment was found.")

    def _failed(self, details: str) -> None:
        reason = f"{cause_of(details)} Nothing is lost. Press Solve to try again."
        self._end_with(Status.ERROR, reason)

    def _end_with(self, status: Status, reason: str) -> None:
        if self.minimizing:
            self._apply_fewest(
                status, "The search was stopped." if status is Status.UNKNOWN else reason
            )
        elif self.latest and status is Status.UNKNOWN:
            self._show(replace(self.latest, seconds=self.elapsed()))
        else:
            model = self._session.document.model
            self._show(Result(self.algorithm.name, model, status, reason, self.elapsed()))

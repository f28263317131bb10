"""What is worked out in the background without touching the document.

Edge prices, the best assignment to compare a user's own with, and ways out of infeasibility.
"""

from __future__ import annotations

from PySide6.QtCore import QObject, QTimer, Signal

from flexgrid_gui.algorithms.analysis.prices import Prices
from flexgrid_gui.algorithms.job import Remedies, Settings, Status
from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.app.document.session import Origin, Session
from flexgrid_gui.app.solving import tasks
from flexgrid_gui.app.solving.worker import Worker
from flexgrid_gui.model.facts import worst_overload

# A burst of edits is left to the solver alone.
_PAUSE_MS = 120


class Advisor(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.prices: Prices | None = None
        self.best: Result | None = None
        self.remedies: Remedies | None = None
        self._asked: list[str] = []
        self.worker = Worker(self)
        self.worker.progressed.connect(self._learn)
        self.worker.done.connect(self._learn)
        self.worker.failed.connect(self._give_up)
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self._ask_next)
        session.edited.connect(self._pause.start)
        session.edited.connect(self._keep_secret)
        session.question_changed.connect(self._forget)
        session.changed.connect(self._ask_soon)

    @property
    def busy(self) -> bool:
        return self.worker.busy or self._pause.isActive()

    def close(self) -> None:
        self._pause.stop()
        self.worker.close()

    def _ask_soon(self) -> None:
        if not self._pause.isActive():
            self._pause.start()

    def _forget(self) -> None:
        self.worker.cancel()
        self.prices = self.best = self.remedies = None
        self._asked.clear()

    def _keep_secret(self) -> None:
        if self._session.is_question:
            self._forget()
            self.changed.emit()

    def _wanted(self) -> list[str]:
        state = self._session.state
        if not state.document.instance.lightpaths or self._session.is_question:
            return []
        if worst_overload(state.document.instance):
            return ["remedies"]
        results = (state.result, self.best)
        if any(result and result.status is Status.INFEASIBLE for result in results):
            return ["remedies", "prices"]
        return ["prices", "best"] if state.origin in (Origin.FILE, Origin.HAND) else ["prices"]

    def _ask_next(self) -> None:
        wanted = [] if self.worker.busy else self._wanted()
        if topic := next((topic for topic in wanted if topic not in self._asked), None):
            self._asked.append(topic)
            document = self._session.document
            if topic == "best":
                self.worker.submit(tasks.solve, "best", document, Settings())
            else:
                self.worker.submit(getattr(tasks, topic), document)
        self.changed.emit()

    def _learn(self, value: object) -> None:
        setattr(self, self._asked[-1], value)
        state, best = self._session.state, self.best
        # An opened assignment that can be beaten is somebody's attempt, not a solver's answer.
        opened = state.report if state.origin is Origin.FILE else None
        if opened and best and best.profit is not None and best.profit > opened.profit:
            self._session.protect_assignment()
        self._ask_next()

    def _give_up(self, _details: str) -> None:
        self._ask_next()

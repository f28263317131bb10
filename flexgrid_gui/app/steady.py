"""Showing an edit and its answer in one frame."""

from collections.abc import Sequence

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.session import Session

_LONGEST_WAIT_MS = 60


class Steady(QObject):
    """Holds the views still for a moment after an edit, while the solver's answer is on its way.

    A frame with the old assignment on the new instance would only flash, and delay the right one.
    """

    def __init__(self, session: Session, views: Sequence[QWidget]) -> None:
        super().__init__(session)
        self._session, self._views = session, views
        self._limit = QTimer(self, singleShot=True, interval=_LONGEST_WAIT_MS)
        self._limit.timeout.connect(self._release)
        session.changed.connect(self._follow)

    def _follow(self) -> None:
        if not self._session.answer_expected:
            self._release()
        elif not self._limit.isActive():
            self._limit.start()
            for view in self._views:
                view.setUpdatesEnabled(False)

    def _release(self) -> None:
        self._limit.stop()
        for view in self._views:
            view.setUpdatesEnabled(True)

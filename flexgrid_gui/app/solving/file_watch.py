"""Noticing that a file was saved, however the editor goes about it."""

from pathlib import Path

from PySide6.QtCore import QObject, QTimer, Signal

_POLL_MS = 150


class FileWatch(QObject):
    """It polls. The system's notices miss a file that is replaced, or lies on a network drive."""

    saved = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._timer = QTimer(self, interval=_POLL_MS)
        self._timer.timeout.connect(self._look)
        self.watch(None)

    def watch(self, path: Path | None) -> None:
        self._path = path
        self._announced = self._seen = self._stamp()
        (self._timer.start if path else self._timer.stop)()

    def _stamp(self) -> tuple[int, int, int] | None:
        try:
            facts = self._path.stat() if self._path else None
        except OSError:
            return None
        return (facts.st_mtime_ns, facts.st_size, facts.st_ino) if facts else None

    def _look(self) -> None:
        """Only when the file has come to rest, so that half a save is never run."""
        before, self._seen = self._seen, self._stamp()
        if self._seen == before and before not in (None, self._announced):
            self._announced = before
            self.saved.emit()

"""A copy of unsaved work, apart from the user's file, to offer after a crash.

Each window has a copy of its own and holds a lock on it. A copy that can be locked is an orphan.
"""

import json
import uuid
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from flexgrid_gui.app.document.session import DocumentState, Origin, Session
from flexgrid_gui.app.preferences import home_folder
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.document import write_document
from flexgrid_gui.files.formats import Format
from flexgrid_gui.model.document import Document

_DELAY_MS = 400


@dataclass(frozen=True)
class Provenance:
    """What the copy is a copy of."""

    name: str = "Untitled"
    path: str | None = None
    by_hand: bool = True


class RecoveryCopy:
    """An ordinary document, a note of its provenance, and the lock."""

    def __init__(self, file: Path) -> None:
        self.file, self._note = file, file.with_suffix(".note")
        self._lock = QLockFile(str(file.with_suffix(".lock")))
        # A lock is stale when its process is gone, never because it is old.
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def provenance(self) -> Provenance:
        try:
            return Provenance(**json.loads(self._note.read_bytes()))
        except (OSError, ValueError, TypeError):
            return Provenance()

    def write(self, document: Document, provenance: Provenance) -> None:
        self.file.parent.mkdir(parents=True, exist_ok=True)
        self.claim()
        write_atomically(self._note, json.dumps(vars(provenance)).encode())
        write_document(document, self.file)

    def discard(self) -> None:
        if self.file.exists():
            self.file.unlink()
            self._note.unlink(missing_ok=True)
        self.release()


def orphans() -> Iterator[RecoveryCopy]:
    """The copies left by windows that are gone, each locked as it is handed out."""
    for file in sorted((home_folder() / "recovery").glob("*.json")):
        copy = RecoveryCopy(file)
        if copy.claim() and file.exists():
            yield copy


class Recovery(QObject):
    failed = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.copy = RecoveryCopy(home_folder() / "recovery" / f"{uuid.uuid4().hex}.json")
        self._kept: Document | None = None
        # One thread, so that writes keep their order and a slow disk never stalls the window.
        self._writer = ThreadPoolExecutor(max_workers=1)
        self._delay = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._delay.timeout.connect(self._update)
        session.changed.connect(self._schedule)

    def adopt(self, orphan: RecoveryCopy) -> None:
        """Go on writing the copy that was recovered, so that it is never missing."""
        self._writer.submit(self.copy.discard)
        self.copy, self._kept = orphan, self._session.document

    def close(self) -> None:
        self._session.changed.disconnect(self._schedule)
        self._delay.stop()
        self._writer.submit(self.copy.discard)
        self._writer.shutdown()

    def _schedule(self) -> None:
        # Not restarted, or constant editing would put the copy off for ever.
        if not self._delay.isActive():
            self._delay.start()

    def _update(self) -> None:
        session = self._session
        wanted = session.document if session.modified else None
        if wanted is self._kept:
            return
        self._kept = wanted
        if wanted is None:
            self._writer.submit(self.copy.discard)
        else:
            # A recovered document is saved as JSON, so it must not point at a table.
            path = str(session.path) if session.path and session.format is Format.JSON else None
            provenance = Provenance(session.name, path, session.state.origin is Origin.HAND)
            self._writer.submit(self._write, self.copy, session.state, provenance)

    def _write(self, copy: RecoveryCopy, state: DocumentState, provenance: Provenance) -> None:
        try:
            copy.write(state.to_save(), provenance)
        except (OSError, ValueError) as error:
            self.failed.emit(f"No recovery copy could be written: {error}")

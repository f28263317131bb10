"""The window's end of a child process. Requests are numbered, and only the newest is heard."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QProcess, QTimer, Signal

from flexgrid_gui.algorithms.interrupting import child_command
from flexgrid_gui.app.solving.child import Message, MessageKind, encode, serve, take

# How long a task may ignore Stop, or hold up a newer task, before its process is killed.
_STOP_GRACE_MS = 400
_HANDOVER_GRACE_MS = 1500


class Worker(QObject):
    """Each `submit` that is not replaced or cancelled ends in one of done, stopped and failed."""

    progressed = Signal(object)
    done = Signal(object)
    stopped = Signal()
    failed = Signal(str)

    def __init__(self, parent: QObject, prepare: Callable[[], None] | None = None) -> None:
        """`prepare` runs on a side thread of every new child, beside its first tasks."""
        super().__init__(parent)
        self._prepare = prepare
        self._process: QProcess | None = None
        self._received = bytearray()
        self._number = 0
        self._request: bytes | None = None
        self._running: int | None = None
        self._stopping = False
        self._watchdog = QTimer(self, singleShot=True)
        self._watchdog.timeout.connect(self._restart)

    @property
    def busy(self) -> bool:
        return self._request is not None

    @property
    def process_id(self) -> int | None:
        return self._process.processId() if self._process else None

    def start(self) -> None:
        if self._process:
            return
        self._process = process = QProcess(self)
        process.readyReadStandardOutput.connect(self._receive)
        process.finished.connect(self._died)
        program, *arguments = child_command(serve)
        process.start(program, arguments)
        if not process.waitForStarted():
            self._died()
        elif self._prepare:
            process.write(encode(Message(MessageKind.PREPARE, 0, self._prepare)))

    def submit(self, task: Callable[..., object], *arguments: object) -> None:
        """Run `task(channel, *arguments)` in the child, in place of whatever runs there now."""
        self.cancel()
        self._number += 1
        self._request = encode(Message(MessageKind.RUN, self._number, (task, arguments)))
        self._send(self._request)

    def stop(self) -> None:
        """Ask the task to finish with what it has."""
        if self.busy and not self._stopping:
            self._stopping = True
            self._send(encode(Message(MessageKind.STOP, self._number)))
            self._watchdog.start(_STOP_GRACE_MS)

    def cancel(self) -> None:
        """End the task and hear no more of it."""
        if self.busy:
            self._send(encode(Message(MessageKind.STOP, self._number)))
        self._request, self._stopping = None, False
        self._watch()

    def close(self) -> None:
        self._request, self._stopping = None, False
        self._end_process()

    def _watch(self) -> None:
        if self._stopping:
            return
        if self._running is None or (self.busy and self._running == self._number):
            self._watchdog.stop()
        elif not self._watchdog.isActive():
            self._watchdog.start(_HANDOVER_GRACE_MS)

    def _send(self, data: bytes) -> None:
        self.start()
        if self._process:
            self._process.write(data)

    def _receive(self) -> None:
        if self._process is None:
            return
        self._received += self._process.readAllStandardOutput().data()
        while message := take(self._received):
            kind, number, payload = message
            wanted = self.busy and number == self._number
            self._running = None if kind in (MessageKind.DONE, MessageKind.FAILED) else number
            if wanted and self._running is None:
                self._request, self._stopping = None, False
            self._watch()
            if wanted and kind is MessageKind.PROGRESS:
                self.progressed.emit(payload)
            elif wanted and kind is not MessageKind.STARTED:
                (self.done if kind is MessageKind.DONE else self.failed).emit(payload)

    def _restart(self) -> None:
        if self._stopping:
            self.close()
            self.stopped.emit()
        else:
            self._end_process()
            if self._request:
                self._send(self._request)

    def _died(self) -> None:
        last_words = self._process.readAllStandardError().data() if self._process else b""
        was_busy = self.busy
        self.close()
        if was_busy:
            details = bytes(last_words).decode(errors="replace")[-2000:]
            self.failed.emit(f"{details}\nThe solver's process ended unexpectedly.")

    def _end_process(self) -> None:
        process, self._process, self._running = self._process, None, None
        self._watchdog.stop()
        self._received.clear()
        if process:
            process.blockSignals(True)
            process.kill()
            process.waitForFinished()
            process.deleteLater()

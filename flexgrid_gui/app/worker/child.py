"""The child process: it runs the newest task that the window sent, and ends with the window."""

import os
import threading
import traceback
from dataclasses import dataclass
from queue import SimpleQueue

from flexgrid_gui.algorithms.processes import follow_parent
from flexgrid_gui.app.worker import wire
from flexgrid_gui.app.worker.wire import Kind, Message
from flexgrid_gui.model.errors import InputError


class _Link:
    def __init__(self) -> None:
        # The pipes get private numbers, so that a library which prints cannot garble them. On
        # Windows, loading NumPy would also hang while a thread waits on standard input.
        self._from_window = os.fdopen(os.dup(0), "rb")
        self._to_window = os.fdopen(os.dup(1), "wb")
        nowhere = os.open(os.devnull, os.O_RDWR)
        os.dup2(nowhere, 0)
        os.dup2(nowhere, 1)
        self._sending = threading.Lock()
        self.requests: SimpleQueue[Message] = SimpleQueue()
        self.newest = 0
        self.stopped = 0

    def listen(self) -> None:
        try:
            while True:
                message = wire.read(self._from_window)
                if message.kind is Kind.PREPARE:
                    threading.Thread(target=message.payload, daemon=True).start()
                elif message.kind is Kind.STOP:
                    self.stopped = message.number
                else:
                    self.newest = message.number
                    self.requests.put(message)
        finally:
            # The pipe has closed, so the window is gone.
            os._exit(0)

    def send(self, message: Message) -> None:
        with self._sending:
            self._to_window.write(wire.encode(message))
            self._to_window.flush()


@dataclass(frozen=True)
class Channel:
    """A task's line to the window."""

    link: _Link
    number: int

    def stop_requested(self) -> bool:
        return self.link.newest != self.number or self.link.stopped == self.number

    def report(self, progress: object) -> None:
        self.link.send(Message(Kind.PROGRESS, self.number, progress))


def serve() -> None:
    follow_parent()
    link = _Link()
    threading.Thread(target=link.listen, daemon=True).start()
    while True:
        _, number, (task, arguments) = link.requests.get()
        if number != link.newest:
            continue
        link.send(Message(Kind.STARTED, number))
        try:
            link.send(Message(Kind.DONE, number, task(Channel(link, number), *arguments)))
        except InputError as error:
            link.send(Message(Kind.FAILED, number, str(error)))
        except Exception:
            link.send(Message(Kind.FAILED, number, traceback.format_exc()))

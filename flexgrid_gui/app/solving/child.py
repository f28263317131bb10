"""The child process: it runs the newest task that the window sent, and ends with the window.

A message between the two is a length, then a pickled (kind, number, payload).
"""

import os
import pickle
import signal
import struct
import threading
import traceback
from dataclasses import dataclass
from enum import Enum, auto
from queue import SimpleQueue
from typing import Any, BinaryIO, NamedTuple

from flexgrid_gui.model.errors import InputError

_LENGTH = struct.Struct("<Q")


class MessageKind(Enum):
    PREPARE = auto()
    RUN = auto()
    STOP = auto()
    STARTED = auto()
    PROGRESS = auto()
    DONE = auto()
    FAILED = auto()


class Message(NamedTuple):
    kind: MessageKind
    number: int
    payload: Any = None


def encode(message: Message) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return _LENGTH.pack(len(body)) + body


def read(stream: BinaryIO) -> Message:
    """Wait for the next message. Raises an error once the other side has gone."""
    (length,) = _LENGTH.unpack(stream.read(_LENGTH.size))
    message: Message = pickle.loads(stream.read(length))
    return message


def take(buffer: bytearray) -> Message | None:
    """Remove the first message from the buffer, if all of it has arrived."""
    if len(buffer) < _LENGTH.size:
        return None
    end = _LENGTH.size + _LENGTH.unpack_from(buffer)[0]
    if len(buffer) < end:
        return None
    message: Message = pickle.loads(buffer[_LENGTH.size : end])
    del buffer[:end]
    return message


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
                message = read(self._from_window)
                if message.kind is MessageKind.PREPARE:
                    threading.Thread(target=message.payload, daemon=True).start()
                elif message.kind is MessageKind.STOP:
                    self.stopped = message.number
                else:
                    self.newest = message.number
                    self.requests.put(message)
        finally:
            # The pipe has closed, so the window is gone.
            os._exit(0)

    def send(self, message: Message) -> None:
        with self._sending:
            self._to_window.write(encode(message))
            self._to_window.flush()


@dataclass(frozen=True)
class TaskChannel:
    """A task's line to the window."""

    link: _Link
    number: int

    def stop_requested(self) -> bool:
        return self.link.newest != self.number or self.link.stopped == self.number

    def report(self, progress: object) -> None:
        self.link.send(Message(MessageKind.PROGRESS, self.number, progress))


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the window's to answer.
    link = _Link()
    threading.Thread(target=link.listen, daemon=True).start()
    while True:
        _, number, (task, arguments) = link.requests.get()
        if number != link.newest:
            continue
        link.send(Message(MessageKind.STARTED, number))
        try:
            link.send(
                Message(MessageKind.DONE, number, task(TaskChannel(link, number), *arguments))
            )
        except InputError as error:
            link.send(Message(MessageKind.FAILED, number, str(error)))
        except Exception:
            link.send(Message(MessageKind.FAILED, number, traceback.format_exc()))

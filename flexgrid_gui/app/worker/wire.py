"""Messages between the window and its child: a length, then a pickled (kind, number, payload)."""

import pickle
import struct
from enum import Enum, auto
from typing import Any, BinaryIO, NamedTuple

_LENGTH = struct.Struct("<Q")


class Kind(Enum):
    PREPARE = auto()
    RUN = auto()
    STOP = auto()
    STARTED = auto()
    PROGRESS = auto()
    DONE = auto()
    FAILED = auto()


class Message(NamedTuple):
    kind: Kind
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

"""Noticing in time that time is up."""

import time
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

T = TypeVar("T")

Expired = Callable[[], bool]


def never() -> bool:
    return False


class OutOfTimeError(Exception):
    """Raised by work that has nothing to show until it is finished."""


def watched(items: Sequence[T], expired: Expired, stride: int = 4_096) -> Iterator[T]:
    """The items, with a look at the clock after each stride. A short list never fails."""
    for begin in range(0, len(items), stride):
        if begin and expired():
            raise OutOfTimeError
        yield from items[begin : begin + stride]


def within(seconds: float, expired: Expired) -> Expired:
    """Expires when `expired` does, and at the latest so many seconds from now."""
    end = time.monotonic() + seconds
    return lambda: time.monotonic() >= end or expired()

"""Stop and the time limit for library code in pure Python, which has no place to poll."""

import ctypes
from collections.abc import Callable
from threading import Thread
from typing import TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.02


def unless_expired(work: Callable[[], T], expired: Callable[[], bool]) -> T | None:
    """What `work` returns, or None if time ran out first. It must hold no lock and no file."""
    returned: list[T] = []
    raised: list[Exception] = []

    def attempt() -> None:
        try:
            returned.append(work())
        except SystemExit:
            pass
        except Exception as error:
            raised.append(error)

    worker = Thread(target=attempt, daemon=True)
    worker.start()
    try:
        worker.join(_POLL_SECONDS)
        while worker.is_alive() and not expired():
            worker.join(_POLL_SECONDS)
    finally:
        if worker.is_alive() and worker.ident:
            # CPython's own way to raise in another thread, which SystemExit ends quietly.
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(worker.ident), ctypes.py_object(SystemExit)
            )
            worker.join()
    if raised:
        raise raised[0]
    return returned[0] if returned else None

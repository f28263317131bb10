"""Stop and the time limit. Long work polls `expired`; library code that cannot runs `in_child`."""

import os
import pickle
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")

_POLL_SECONDS = 0.02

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
    end = time.perf_counter() + seconds
    return lambda: time.perf_counter() >= end or expired()


def is_bundled() -> bool:
    """Whether this is the folder that scripts/bundle.py builds, which has no `python` to run."""
    return hasattr(sys, "frozen")


def child_command(serve: Callable[[], None]) -> list[str]:
    """Runs `serve` with this process's modules. Unlike multiprocessing, it never imports the
    caller's script, which therefore needs no guard."""
    if is_bundled():
        # On Windows the window has a program of its own, and it is the other that has streams.
        command = Path(sys.executable).with_stem("flexgrid")
        return [str(command), "--child", f"{serve.__module__}:{serve.__name__}"]
    program = (
        "import sys; sys.path[:] = sys.argv[1:];"
        f" from {serve.__module__} import {serve.__name__} as serve; serve()"
    )
    return [sys.executable, "-c", program, *sys.path]


def in_child(work: Callable[[], T], expired: Expired) -> T:
    """Do picklable work in a process that is killed if time runs out."""
    pipe = subprocess.PIPE
    child = subprocess.Popen(child_command(_serve_once), stdin=pipe, stdout=pipe, bufsize=0)

    def exchange() -> bytes:
        assert child.stdin and child.stdout
        # A child that has ended is noticed below. Its pipe's error differs between systems.
        with suppress(OSError), open(child.stdin.fileno(), "wb", closefd=False) as stdin:
            pickle.dump(work, stdin)
        return child.stdout.read()

    with child, ThreadPoolExecutor(1) as pool:
        try:
            reply = pool.submit(exchange)
            while not wait([reply], _POLL_SECONDS).done:
                if expired():
                    raise OutOfTimeError
        finally:
            child.kill()
    if not reply.result():
        raise RuntimeError("a child process ended without an answer")
    outcome: T = pickle.loads(reply.result())
    return outcome


def _serve_once() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    work = pickle.load(sys.stdin.buffer)
    if sys.platform == "linux":
        import fcntl

        # The pipe closes when the parent ends. SIGIO then ends this process, even inside a solver.
        fcntl.fcntl(0, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(0, fcntl.F_SETFL, os.O_ASYNC)
    sys.stdout.buffer.write(pickle.dumps(work()))
    sys.stdout.flush()
    os._exit(0)

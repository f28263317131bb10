"""Child processes that run Flexgrid's own code, and never outlive their parent."""

import ctypes
import pickle
import signal
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from flexgrid_gui.algorithms.clock import Expired, OutOfTimeError

T = TypeVar("T")

_PR_SET_PDEATHSIG = 1
_POLL_SECONDS = 0.02


def child_command(serve: Callable[[], None]) -> list[str]:
    """Runs `serve` with this process's modules. Unlike multiprocessing, it never imports the
    caller's script, which therefore needs no guard."""
    program = (
        "import sys; sys.path[:] = sys.argv[1:];"
        f" from {serve.__module__} import {serve.__name__} as serve; serve()"
    )
    return [sys.executable, "-c", program, *sys.path]


def follow_parent() -> None:
    """In a child: leave Ctrl-C to the parent, and on Linux end with it even inside a solver."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def in_child(work: Callable[[], T], expired: Expired) -> T:
    """Do picklable work that cannot be interrupted where it can be killed, if time runs out."""
    pipe = subprocess.PIPE
    with (
        subprocess.Popen(child_command(_serve_once), stdin=pipe, stdout=pipe) as child,
        ThreadPoolExecutor(1) as pool,
    ):
        try:
            exchange = pool.submit(child.communicate, pickle.dumps(work))
            while not wait([exchange], _POLL_SECONDS).done:
                if expired():
                    raise OutOfTimeError
        finally:
            child.kill()
    if child.returncode:
        raise RuntimeError(f"a child process ended with {child.returncode}")
    outcome: T = pickle.loads(exchange.result()[0])
    return outcome


def _serve_once() -> None:
    follow_parent()
    pickle.dump(pickle.load(sys.stdin.buffer)(), sys.stdout.buffer)

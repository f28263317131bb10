"""Getting the annealings' moves compiled and loaded, without holding up an answer or Stop.

Compiling takes seconds, cannot be interrupted, and is needed once for each installation. So a
process of its own does it, and leaves the result in numba's cache even if this program ends first.
"""

import platform
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from hashlib import sha256
from pathlib import Path
from threading import Thread

from flexgrid_gui.algorithms.interrupting import Expired, child_command, is_bundled

_POLL_SECONDS = 0.005


def can_anneal(expired: Expired) -> bool:
    """Wait the second that loading takes. While the moves are still being compiled, say no."""
    if not _is_done(_stamp, expired):
        return False
    if (stamp := _stamp()) and not stamp.exists() and _compiler().is_alive():
        return False
    return _is_done(compile_now, expired)


def compile_now() -> None:
    """Also for an installer to call, so that not even the first search does without."""
    from flexgrid_gui.algorithms.line_search import annealing as on_lines
    from flexgrid_gui.algorithms.network_search import annealing as on_networks

    on_lines.compile_moves()
    on_networks.compile_moves()
    if (stamp := _stamp()) and not stamp.exists():
        stamp.touch()


def _is_done(work: Callable[[], object], expired: Expired) -> bool:
    while not wait([running := _begun(work)], _POLL_SECONDS).done:
        if expired():
            return False
    # If numba is missing, cannot load LLVM or does not know this NumPy, the plain search does all.
    if isinstance(running.exception(), ImportError | OSError):
        return False
    running.result()
    return True


@cache
def _begun(work: Callable[[], object]) -> Future[object]:
    pool = ThreadPoolExecutor(1)
    running = pool.submit(work)
    pool.shutdown(wait=False)
    return running


@cache
def _stamp() -> Path | None:
    """A file beside the cache, named for what numba checks. None if there is no cache."""
    import numba

    from flexgrid_gui.algorithms.line_search import annealing_moves as on_lines
    from flexgrid_gui.algorithms.network_search import annealing_moves as on_networks

    files = [sys.executable] if is_bundled() else [on_lines.__file__, on_networks.__file__]
    sources = [(stat.st_mtime, stat.st_size) for stat in (Path(file).stat() for file in files)]
    key = sources, numba.__version__, sys.version, platform.node()
    folder = on_lines.anneal.stats.cache_path
    name = f"{sha256(repr(key).encode()).hexdigest()[:16]}.compiled"
    return Path(folder, name) if folder else None


@cache
def _compiler() -> Thread:
    """A thread that lives as long as the process that compiles."""
    nowhere = subprocess.DEVNULL
    child = subprocess.Popen(child_command(compile_now), 0, None, nowhere, nowhere, nowhere)
    waiter = Thread(target=child.wait, daemon=True)
    waiter.start()
    return waiter

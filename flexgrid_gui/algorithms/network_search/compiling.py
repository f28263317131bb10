"""Having the annealing's moves compiled without anybody waiting for it.

That takes seconds, cannot be interrupted, and is needed once for each installation. So a process
of its own does it, and leaves the result in numba's cache even if this program ends first.
"""

import platform
import subprocess
import sys
from functools import cache
from hashlib import sha256
from pathlib import Path
from threading import Thread

from flexgrid_gui.algorithms.interrupting import child_command


def is_compiled() -> bool:
    """Whether annealing can start with no more than a short wait. If not, compiling is begun."""
    try:
        return _stamp() is None or _is_stamped() or not _compiler().is_alive()
    except ImportError:  # numba is missing, or does not know this NumPy. The plain search goes on.
        return False


def compile_now() -> None:
    """Also for an installer to call, so that not even the first search does without."""
    from flexgrid_gui.algorithms.network_search.annealing import compile_moves

    compile_moves()
    if stamp := _stamp():
        stamp.touch()


def _is_stamped() -> bool:
    return bool((stamp := _stamp()) and stamp.exists())


@cache
def _stamp() -> Path | None:
    """A file beside the cache, named for all that numba checks. None if there is no cache."""
    import numba

    from flexgrid_gui.algorithms.network_search import annealing_moves

    source = Path(annealing_moves.__file__).stat()
    key = source.st_mtime, source.st_size, numba.__version__, sys.version, platform.node()
    folder = annealing_moves.compiled_anneal.stats.cache_path
    return (
        Path(folder, f"{sha256(repr(key).encode()).hexdigest()[:16]}.compiled") if folder else None
    )


@cache
def _compiler() -> Thread:
    nowhere = subprocess.DEVNULL
    child = subprocess.Popen(child_command(compile_now), 0, None, nowhere, nowhere, nowhere)
    waiter = Thread(target=child.wait, daemon=True)
    waiter.start()
    return waiter

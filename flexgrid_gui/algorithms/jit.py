"""How numba compiles the moves of both annealings. See compiling.py for when it does."""

from collections.abc import Callable
from math import log
from typing import Any

import numba

# Nothing here allocates, and counting references to the arrays would only cost time.
_LEAN = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}
inlined = numba.njit(forceinline=True, no_cpython_wrapper=True, **_LEAN)
# For a long function with several callers, which would be slow to compile if it were inlined.
called = numba.njit(no_cpython_wrapper=True, **_LEAN)


def compiled(function: Callable[..., Any]) -> Any:
    """For calls from Python. It lets other threads run, and is kept in numba's cache."""
    try:
        return numba.njit(cache=True, nogil=True, **_LEAN)(function)
    except RuntimeError:  # No folder for the cache can be written to.
        return numba.njit(nogil=True, **_LEAN)(function)


@inlined
def draw(seed: Any, limit: Any) -> Any:
    """A whole number below the limit, from a linear congruential generator."""
    seed[0] = seed[0] * 6364136223846793005 + 1442695040888963407
    return ((seed[0] >> 33) & 0x7FFFFFFF) * limit >> 31


@inlined
def draw_luck(seed: Any, heat: Any) -> Any:
    """How much the next move may lose."""
    return -heat * log((1 + draw(seed, 1 << 30)) / (1 << 30))

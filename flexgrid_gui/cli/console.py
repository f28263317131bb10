"""Exit codes, and printing of messages, JSON and tables that works on any console."""

import codecs
import errno
import io
import json
import os
import re
import sys
from collections.abc import Mapping, Sequence
from enum import IntEnum

from flexgrid_gui.files.exact_json import json_text
from flexgrid_gui.model.showing import single_spaced, table_lines

_PLAIN = {"–": "-", "−": "-", "…": "...", "≈": "~", "≤": "<=", "≥": ">=", "×": "x", "·": "*"}
_PLAIN |= {"α": "alpha", "Σ": "sum ", "⌈": "ceil(", "⌉": ")", "²": "^2", "’": "'"}


class Exit(IntEnum):
    VALID = 0
    INVALID = 1
    ERROR = 2
    UNDECIDED = 3
    # As a shell reports a program that the signal has ended.
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def prepare_streams() -> None:
    """A character that the console's encoding lacks is spelled out, and is never an error."""
    codecs.register_error("flexgrid", _spelled_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="flexgrid", line_buffering=True)


def is_closed_pipe(error: Exception) -> bool:
    """Windows calls it an invalid argument, as it does a bad name, but then it names the file."""
    if sys.platform == "win32" and isinstance(error, OSError) and error.errno == errno.EINVAL:
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def complain(message: str, prefix: str = "flexgrid: ") -> None:
    if sys.platform == "win32" and sys.stderr is None:  # Started without a console.
        import ctypes

        ctypes.windll.user32.MessageBoxW(None, message, "Flexgrid", 0)
    for line in message.splitlines():
        print(prefix + line, file=sys.stderr)


def unexpected(error: Exception) -> str:
    """A message in place of a traceback. FLEXGRID_DEBUG lets the traceback through."""
    if os.environ.get("FLEXGRID_DEBUG"):
        raise error
    if isinstance(error, MemoryError):
        return "There is not enough memory"
    if isinstance(error, OSError) and error.strerror:
        return f"Cannot write {error.filename or 'the output'}: {error.strerror}"
    return (
        f"Unexpected {type(error).__name__}: {error}. This is a fault in Flexgrid;"
        " set FLEXGRID_DEBUG=1 to see where"
    )


def _spelled_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    lacking = error.object[error.start : error.end]
    return "".join(_PLAIN.get(letter) or ascii(letter)[1:-1] for letter in lacking), error.end


def print_json(fields: Mapping[str, object]) -> None:
    """One line of ASCII, which reads the same in every encoding."""
    print(re.sub(r"[^\0-~]", lambda match: json.dumps(match[0])[1:-1], json_text(dict(fields))))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    for line in table_lines(rows):
        print(line)


one_line = single_spaced

"""The `flexgrid` command. The way to the window imports as little as it can."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

from flexgrid_gui.cli.console import Exit, complain, is_closed_pipe, prepare_streams, unexpected
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.version import __version__

__all__ = ["main"]

_COMMANDS = (
    "solve",
    "check",
    "minimize",
    "compare",
    "worst-case",
    "simulate",
    "render",
    "convert",
    "generate",
    "homework",
    "grade",
    "algorithms",
)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command and give its exit code."""
    prepare_streams()
    try:
        code = _dispatch(list(sys.argv[1:] if arguments is None else arguments))
        if sys.stdout:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return Exit.INTERRUPTED
    except InputError as error:
        complain(str(error))
        return Exit.ERROR
    except Exception as error:
        if is_closed_pipe(error):
            # Python flushes once more at exit, and would complain again.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            return Exit.BROKEN_PIPE
        complain(unexpected(error))
        return Exit.ERROR
    return int(code)


def _dispatch(arguments: list[str]) -> int:
    if arguments == ["--version"]:
        print(f"Flexgrid {__version__}")
        return Exit.VALID
    if not arguments or _names_a_file(arguments):
        path = Path(arguments[0]) if arguments else None
        if path and not _can_be_opened(path):
            raise InputError(f"{path}: There is no such file")
        from flexgrid_gui.app.launch import open_window

        return open_window(path)
    from flexgrid_gui.cli.parser import run_command

    return run_command(arguments)


def _names_a_file(arguments: list[str]) -> bool:
    """A lone word that is no command and no file is more likely a mistyped command."""
    word, *rest = arguments
    if rest or word in _COMMANDS or word.startswith("-"):
        return False
    return not word.isalpha() or _can_be_opened(Path(word))


def _can_be_opened(path: Path) -> bool:
    if path.exists():
        return True
    from flexgrid_gui.files.formats import backbone_named

    return backbone_named(path) is not None

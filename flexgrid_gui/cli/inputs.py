"""Finding and opening the files that a command is given."""

import glob
from argparse import Namespace
from collections.abc import Callable
from pathlib import Path

from flexgrid_gui.cli.console import complain, unexpected
from flexgrid_gui.files.document import Loaded
from flexgrid_gui.files.formats import READABLE_SUFFIXES, open_file
from flexgrid_gui.files.tables.choices import Choices, TableError, Topic
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError

_REMEDIES = {
    Topic.W: 'Give it with -W, or in a line such as "W = 8" above the header.',
    Topic.NODES: "Give it from left to right with --nodes, separated by commas.",
    Topic.ROLES: "Mend the header, or list the columns as in --columns name,s,t,a,b,w.",
    Topic.DECIMAL_MARK: "Choose with --decimal-mark point or --decimal-mark comma.",
    Topic.SHEET: "Choose one with --sheet.",
}


def expanded(arguments: list[str]) -> list[str]:
    """The files, with those in each folder and those of each wildcard, which Windows leaves to us.

    An argument that yields nothing stays, and is reported when it is opened.
    """
    files: list[str] = []
    for argument in arguments:
        pattern = str(Path(glob.escape(argument), "*")) if _is(Path.is_dir, argument) else None
        if pattern is None and _is(Path.exists, argument):
            files.append(argument)
            continue
        matches = map(Path, sorted(glob.glob(pattern or argument, recursive=True)))  # noqa: PTH207
        found = [
            str(path)
            for path in matches
            if path.is_file()
            and not path.name.startswith("~$")  # Excel's lock on a workbook that is open.
            and (pattern is None or path.suffix.lower() in READABLE_SUFFIXES)
        ]
        files += found or [argument]
    return files


def _is(test: Callable[[Path], bool], argument: str) -> bool:
    try:
        return bool(argument) and test(Path(argument))
    except OSError:
        return False


def opened(
    file: str, flags: Namespace, reader: Callable[[str, Choices], Loaded] = open_file
) -> Document:
    """The file's document under the flags. Its warnings go to standard error."""
    choices = Choices(
        W=flags.W,
        model=flags.model,
        header_row=flags.header_row,
        roles=flags.columns,
        decimal_mark={"point": ".", "comma": ","}.get(flags.decimal_mark),
        nodes=flags.nodes,
        sheet=flags.sheet,
        encoding=flags.encoding,
    )
    loaded = reader(file, choices)
    for warning in loaded.warnings:
        complain(warning, f"{file}: warning: ")
    return loaded.document


def reported(file: str, error: Exception) -> str:
    """Tell standard error why this file failed, and give the same message."""
    if isinstance(error, BrokenPipeError):
        raise error
    if isinstance(error, TableError):
        message = error.explained(_REMEDIES)
    else:
        message = str(error) if isinstance(error, InputError) else unexpected(error)
    complain(message, f"{file}: ")
    return message

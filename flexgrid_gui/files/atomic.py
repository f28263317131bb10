"""Writing a file so that it is always whole: the old one or the new one."""

import errno
import os
import secrets
import stat
import sys
import time
from contextlib import suppress
from pathlib import Path

_HELD_OPEN = "Another program, such as Excel, has the file open. Close it there and try again"


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Replace the file's content. A failure raises OSError and leaves the old file as it was.

    The file keeps its permissions, and a symbolic link keeps pointing at it.
    """
    try:
        _write(Path(path), data)
    except OSError as error:
        # The user knows the file by their own name for it, not by the temporary one.
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None


def _write(path: Path, data: bytes) -> None:
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        mode = None
    if mode is not None and not stat.S_ISREG(mode):
        path.write_bytes(data)  # A pipe or a device must be written to, not replaced.
        return
    if mode is not None and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, "The file is read-only")
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".flexgrid-{secrets.token_hex(6)}.tmp")
    try:
        with temporary.open("xb") as file:
            if mode is not None:
                with suppress(OSError):  # Some file systems have no permissions.
                    temporary.chmod(stat.S_IMODE(mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        _replace(temporary, target)
    except BaseException:
        with suppress(OSError):
            temporary.unlink()
        raise


def _replace(temporary: Path, target: Path) -> None:
    """Windows replaces no file that is open. A virus scanner lets go of it in a moment."""
    for seconds in (0, 0.02, 0.06):
        time.sleep(seconds)
        try:
            temporary.replace(target)
            return
        except PermissionError:
            if sys.platform != "win32":
                raise
    raise PermissionError(errno.EACCES, _HELD_OPEN)

"""Flexgrid in the applications menu of a Linux desktop, with its icon and its file type."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

from flexgrid_gui.algorithms.interrupting import is_bundled
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.bundled import bundled_folder

# Where each of the resources goes, in the user's data folder.
_PLACES = {
    "icons/flexgrid.svg": "icons/hicolor/scalable/apps/flexgrid.svg",
    "desktop/flexgrid.xml": "mime/packages/flexgrid.xml",
    "desktop/flexgrid.desktop": "applications/flexgrid.desktop",
}


def is_installed() -> bool:
    return sys.platform == "linux" and (_data_folder() / "applications/flexgrid.desktop").exists()


def set_installed(wanted: bool) -> None:
    """For this user alone. Raises OSError."""
    data = _data_folder()
    words = [sys.executable, *(() if is_bundled() else ("-P", "-m", "flexgrid_gui"))]
    command = os.fsencode(" ".join(map(_quoted, words)))
    for resource, place in _PLACES.items():
        if wanted:
            content = (bundled_folder("resources") / resource).read_bytes()
            (data / place).parent.mkdir(parents=True, exist_ok=True)
            write_atomically(data / place, content.replace(b"@COMMAND@", command))
        else:
            (data / place).unlink(missing_ok=True)
    for kind, folder in (("mime", "mime"), ("desktop", "applications")):
        if program := shutil.which(f"update-{kind}-database"):
            subprocess.run([program, data / folder], capture_output=True, check=False)


def _data_folder() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")


def _quoted(word: str) -> str:
    """An Exec line is unescaped twice: as a value of the file, and then as a command."""
    escaped = re.sub(r'["`$\\]', r"\\\g<0>", word)
    return '"' + escaped.replace("\\", "\\\\").replace("%", "%%") + '"'

"""Asking for a file to read or to write."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QFileDialog

from flexgrid_gui.app.widgets.basic import ask
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.formats import NETWORK_SUFFIXES, READABLE_SUFFIXES

_PATTERNS = " ".join(f"*{suffix}" for suffix in (*READABLE_SUFFIXES, *NETWORK_SUFFIXES))
READABLE = f"Documents, tables and networks ({_PATTERNS});;All files (*)"


def dropped_files(event: QDropEvent) -> list[Path]:
    return [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]


def _folder(space: Workspace) -> Path:
    recent = space.preferences.now.recent_files
    known = space.session.path or (Path(recent[0]) if recent else None)
    return known.parent if known else Path.cwd()


def choose_file(space: Workspace, title: str, filters: str) -> Path | None:
    name, _ = QFileDialog.getOpenFileName(space.window, title, str(_folder(space)), filters)
    return Path(name) if name else None


def choose_target(
    space: Workspace, title: str, kinds: Mapping[str, str], stem: str = ""
) -> tuple[Path, str] | None:
    """A path, and one of the kinds, which map a name to a file ending. A typed ending decides."""
    filters = {f"{kind} (*{suffix})": kind for kind, suffix in kinds.items()}
    stem = re.sub(r'\.\w{2,8}$|[\\/:*?"<>|\x00-\x1f]', "", stem or space.session.name)
    stem = stem[:80] or "Untitled"
    # With no ending suggested, the kind chosen in the dialog supplies it.
    suggestion = _folder(space) / stem
    name, chosen = QFileDialog.getSaveFileName(
        space.window, title, str(suggestion), ";;".join(filters)
    )
    if not name:
        return None
    path, kind = Path(name), filters.get(chosen) or next(iter(kinds))
    for candidate in (kind, *kinds):
        if kinds[candidate] == path.suffix.lower():
            return path, candidate
    path = path.with_name(path.name + kinds[kind])
    # The file dialog has only asked about the name as it was typed.
    question, answers = f"Replace {path.name}?", ["Replace", "Cancel"]
    if path.exists() and ask(space.window, question, "It exists already.", answers) == "Cancel":
        return None
    return path, kind

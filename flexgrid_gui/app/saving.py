"""Save and Save As, and the questions that keep anybody's work from being lost."""

from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from flexgrid_gui.app.dialogs.choosers import choose_target
from flexgrid_gui.app.widgets import ask, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.formats import Format, format_for, write_as
from flexgrid_gui.model.errors import InputError

_LONGEST_WAIT_MS = 3000


class Saving:
    def __init__(self, space: Workspace) -> None:
        self._space, self._session, self._window = space, space.session, space.window
        self._last_seen: tuple[int, int] | None = None
        space.session.replaced.connect(self._look_at_file)

    def may_drop_work(self) -> bool:
        if not self._session.modified:
            return True
        question = f"Save the changes to {self._session.name}?"
        answers = ["Save", "Don't save", "Cancel"]
        answer = ask(self._window, question, "They are lost if you don't.", answers)
        return self.save() if answer == "Save" else answer == "Don't save"

    def save(self) -> bool:
        path = self._session.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in (None, self._last_seen):
            answer = ask(
                self._window,
                f"{path.name} has changed since it was opened or saved here.",
                "Another window or program has written it. Replacing it loses those changes.",
                ["Save under another name", "Replace it", "Cancel"],
            )
            if answer != "Replace it":
                return answer != "Cancel" and self.save_as()
        return self._write(path, self._session.format)

    def save_as(self) -> bool:
        kinds = {kind.label: kind.suffix for kind in (Format.JSON, Format.CSV, Format.XLSX)}
        target = choose_target(self._space, "Save As", kinds)
        return target is not None and self._write(target[0], format_for(target[0]))

    def _write(self, path: Path, format: Format) -> bool:
        # What is on screen afterwards is what was saved: no preview, and the last edit answered.
        self._session.show(None)
        self._await_answer()
        try:
            write_as(self._session.document, path, format)
        except (OSError, InputError) as error:
            advice = "Your changes are still unsaved; try Save As."
            tell_write_failed(self._space, path, error, advice)
            return False
        self._session.mark_saved(path, format)
        self._look_at_file()
        self._space.preferences.remember_file(path)
        early = ", before the solver had answered the last edit" * self._session.answer_expected
        self._space.remarked.emit(f"Saved {path}{early}")
        return True

    def _await_answer(self) -> None:
        limit = QTimer(singleShot=True)
        limit.start(_LONGEST_WAIT_MS)
        flags = QEventLoop.ProcessEventsFlag
        while self._session.answer_expected and limit.isActive():
            QEventLoop().processEvents(flags.ExcludeUserInputEvents | flags.WaitForMoreEvents)

    def _look_at_file(self) -> None:
        self._last_seen = _stamp(self._session.path) if self._session.path else None


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        facts = path.stat()
    except OSError:
        return None
    return facts.st_mtime_ns, facts.st_size


def tell_write_failed(space: Workspace, path: Path, error: Exception, advice: str = "") -> None:
    cause = error.strerror if isinstance(error, OSError) and error.strerror else error
    headline = f"{path.name} could not be written."
    space.remarked.emit(headline)
    tell(space.window, headline, f"{cause}.\n\nNothing at {path} was changed. {advice}")

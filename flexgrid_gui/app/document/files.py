"""Opening and saving, and the questions that keep anybody's work from being lost."""

from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from flexgrid_gui.app.dialogs.file_names import choose_file, choose_target
from flexgrid_gui.app.dialogs.import_table import settle_table
from flexgrid_gui.app.document.recovery import Recovery, RecoveryCopy
from flexgrid_gui.app.document.session import blank_document
from flexgrid_gui.app.widgets.basic import ask, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.document import Loaded, read_document
from flexgrid_gui.files.formats import (
    READABLE_SUFFIXES,
    Format,
    as_json,
    format_for,
    open_content,
    write_as,
)
from flexgrid_gui.files.solution import read_solution_table, solution_from
from flexgrid_gui.files.source import read_bytes
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices, TableError, Topic
from flexgrid_gui.files.tables.reader import read_table
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError

_READABLE = f"Documents and tables ({' '.join(f'*{s}' for s in READABLE_SUFFIXES)});;All files (*)"
_LONGEST_WAIT_MS = 3000


class DocumentFiles:
    def __init__(self, space: Workspace) -> None:
        self._space, self._session, self._window = space, space.session, space.window
        self.saving = Saving(space)
        self.recovery = Recovery(space.session)
        self.recovery.failed.connect(space.remarked)

    def start(self, document: Document, name: str) -> bool:
        """Open a document that has no file of its own: a new one, a sample or a lesson."""
        if not self.saving.may_drop_work():
            return False
        self._session.open(document, name)
        return True

    def new(self) -> None:
        self.start(blank_document(), "Untitled")

    def open_sample(self, path: Path) -> None:
        document = read_document(path).document
        self.start(document, document.title or path.stem)

    def open(self, path: Path | None = None) -> bool:
        path = path or choose_file(self._space, "Open", _READABLE)
        if path is None:
            return False
        try:
            source = read_bytes(path)
            loaded = self.interpret(source, path.name)
        except InputError as error:
            tell(self._window, f"{path.name} cannot be opened.", f"{error}")
            return False
        if loaded is None or not self.saving.may_drop_work():
            return False
        if self._session.path == path.absolute() and read_bytes(path) != source:
            # The question above has just saved over this very file.
            return True
        # Save must never write a document over the table that it came from.
        is_document = as_json(source, NO_CHOICES, path.name) is not None
        self._session.open(loaded.document, path.name, path.absolute() if is_document else None)
        self._space.preferences.remember_file(path)
        self.warn(path.name, loaded.warnings)
        return True

    def interpret(
        self, source: bytes | str, name: str, choices: Choices = NO_CHOICES
    ) -> Loaded | None:
        """A document or a table, with the user's help where it is needed. None if they cancel."""
        if as_json(source, choices, name):
            return open_content(source, choices, name)
        reading, known = read_table(source, choices, name), self._session.instance.node_names
        # A column that is not read may be the very solution, so a warning opens the preview too.
        if reading.document and not reading.warnings:
            return reading.loaded()
        named = [set(q.options) for q in reading.questions if q.topic is Topic.NODES]
        if named and choices.nodes is None and named[0] <= set(known):
            self._space.remarked.emit("The order of the nodes was taken from the open document.")
            return self.interpret(source, name, replace(choices, nodes=known))
        reread = partial(read_table, source, file_name=name)
        return settle_table(self._space, name, reading, choices, reread)

    def load_solution(self) -> None:
        path = choose_file(self._space, "Load a solution onto this instance", _READABLE)
        if path is None:
            return
        try:
            loaded = self._solution_in(path)
        except InputError as error:
            tell(self._window, f"No solution can be loaded from {path.name}.", str(error))
            return
        if loaded:
            self._session.edit(f"Load the solution in {path.name}", loaded.document, by_hand=True)
            self.warn(path.name, loaded.warnings)

    def _solution_in(self, path: Path) -> Loaded | None:
        source, onto = read_bytes(path), self._session.document
        try:
            return solution_from(source, onto, file_name=path.name)
        except TableError as error:
            reread = partial(read_solution_table, source, onto)
            return settle_table(self._space, path.name, error.reading, NO_CHOICES, reread)

    def warn(self, name: str, warnings: tuple[str, ...]) -> None:
        if warnings:
            tell(self._window, f"{name} was read, but please check:", "\n\n".join(warnings))

    def offer(self, orphan: RecoveryCopy) -> bool:
        """Ask what to do with a recovery copy. True says to recover it."""
        when = datetime.fromtimestamp(orphan.file.stat().st_mtime)
        answer = ask(
            self._window,
            f"Recover the unsaved changes to {orphan.provenance().name}?",
            f"Flexgrid ended unexpectedly. It kept a copy from {when:%Y-%m-%d %H:%M}."
            " Your own file stays as it is until you save.",
            ["Recover", "Discard", "Ask me next time"],
        )
        if answer == "Discard":
            orphan.discard()
        elif answer != "Recover":
            orphan.release()
        return answer == "Recover"

    def recover(self, orphan: RecoveryCopy) -> None:
        name, path, by_hand = vars(orphan.provenance()).values()
        try:
            document = read_document(orphan.file).document
        except InputError as error:
            tell(self._window, f"The recovery copy {orphan.file} cannot be read.", str(error))
            orphan.release()
            return
        self._session.open(document, name, Path(path) if path else None, True, by_hand)
        self.recovery.adopt(orphan)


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

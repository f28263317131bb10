"""Opening and saving, and the questions that keep anybody's work from being lost."""

from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer

from flexgrid_gui.app.dialogs.file_names import READABLE, choose_file, choose_target
from flexgrid_gui.app.document.background import ReadingCancelledError
from flexgrid_gui.app.document.importing import Importer
from flexgrid_gui.app.document.recovery import Recovery, RecoveryCopy
from flexgrid_gui.app.document.session import blank_document
from flexgrid_gui.app.widgets.basic import ask, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.document import read_document
from flexgrid_gui.files.formats import (
    Format,
    backbone_named,
    format_for,
    open_file,
    write_as,
)
from flexgrid_gui.files.source import read_bytes
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.phrases import listed

_LONGEST_WAIT_MS = 3000


class DocumentFiles:
    def __init__(self, space: Workspace) -> None:
        self._space, self._session, self._window = space, space.session, space.window
        self.saving, self.importer = Saving(space), Importer(space)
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

    def open_argument(self, path: Path) -> bool:
        """A file, or a backbone by its name, as the commands read it."""
        if not backbone_named(path):
            return self.open(path)
        loaded = open_file(path)
        if is_open := self.start(loaded.document, path.name):
            self.warn(path.name, loaded.warnings)
        return is_open

    def open(self, path: Path | None = None) -> bool:
        path = path or choose_file(self._space, "Open", READABLE)
        return path is not None and self.open_together([path])

    def open_together(self, paths: Sequence[Path]) -> bool:
        """One file, or a network and what goes on it."""
        try:
            return self._open(list(paths))
        except InputError as error:
            names = listed([path.name for path in paths])
            tell(self._window, f"{names} cannot be opened.", f"{error}")
        except ReadingCancelledError:
            self._space.remarked.emit("Cancelled. Nothing was opened.")
        return False

    def _open(self, paths: list[Path]) -> bool:
        importer, choices = self.importer, NO_CHOICES
        sources = {importer.fetch(path): path for path in paths[:2]}
        unused = paths[2:]
        if len(sources) > 1 and (found := importer.network_among(list(sources))):
            if found[1] is None:
                return False
            del sources[found[0]]
            choices = Choices(network=found[1], as_links=False)
        (source, path), *others = sources.items()
        reading, shown = importer.read(source, choices), source
        if reading and (table := importer.under_open_table(reading)):
            shown, reading = table[0], importer.read(*table)
        if not (reading and reading.document and self.saving.may_drop_work()):
            return False
        if self._session.path == path.absolute() and read_bytes(path) != source.content:
            # The question above has just saved over this very file.
            return True
        # Save must never write a document over the table that it came from.
        is_own = reading.is_document and not choices.network
        self._session.open(reading.document, shown.name, path.absolute() if is_own else None)
        importer.remember(shown, reading)
        self._space.preferences.remember_file(path)
        if unused := [*(other for _, other in others), *unused]:
            self._space.remarked.emit(f"Not opened: {listed([other.name for other in unused])}.")
        elif reading.network and not reading.topology:
            self._space.remarked.emit(f"The rows of {shown.name} are on {reading.network.name}.")
        elif reading.topology and not reading.document.instance.lightpaths:
            self._space.remarked.emit("Open or drop a list of demands to put it on this network.")
        self.warn(path.name, reading.warnings)
        return True

    def load_solution(self) -> None:
        path = choose_file(self._space, "Load a solution onto this instance", READABLE)
        if path is None:
            return
        try:
            reading = self.importer.read_solution(self.importer.fetch(path))
        except InputError as error:
            tell(self._window, f"No solution can be loaded from {path.name}.", str(error))
            return
        except ReadingCancelledError:
            return
        if reading and reading.document:
            self._session.edit(f"Load the solution in {path.name}", reading.document, by_hand=True)
            self.warn(path.name, reading.warnings)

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

    def may_close(self) -> bool:
        """Closing also ends the search, whose find may not count as a change, or not yet."""
        solver = self._space.solver
        if not solver.has_unsaved_find:
            return self.may_drop_work()
        question = f"A search is running. Save {self._session.name} with what it has found?"
        answers = ["Save", "Don't save", "Cancel"]
        answer = ask(self._window, question, "That is lost if you don't.", answers)
        if answer != "Save":
            return answer != "Cancel"
        solver.stop()
        _wait_while(lambda: solver.busy)
        return self.save()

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
        kinds["Flexgrid document with its own ending"] = ".flexgrid"
        target = choose_target(self._space, "Save As", kinds)
        return target is not None and self._write(target[0], format_for(target[0]))

    def _write(self, path: Path, format: Format) -> bool:
        # What is on screen afterwards is what was saved: no preview, and the last edit answered.
        self._session.show(None)
        _wait_while(lambda: self._session.answer_expected)
        try:
            write_as(self._session.state.to_save(), path, format)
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

    def _look_at_file(self) -> None:
        self._last_seen = _stamp(self._session.path) if self._session.path else None


def _wait_while(is_pending: Callable[[], bool]) -> None:
    limit = QTimer(singleShot=True)
    limit.start(_LONGEST_WAIT_MS)
    flags = QEventLoop.ProcessEventsFlag
    while is_pending() and limit.isActive():
        QEventLoop().processEvents(flags.ExcludeUserInputEvents | flags.WaitForMoreEvents)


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

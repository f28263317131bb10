"""Where a document comes from: New, Open, a sample, a table, or a recovery copy."""

from dataclasses import replace
from datetime import datetime
from functools import partial
from pathlib import Path

from flexgrid_gui.app.dialogs.choosers import choose_file
from flexgrid_gui.app.dialogs.importing import settle_table
from flexgrid_gui.app.recovery import Copy, Recovery
from flexgrid_gui.app.saving import Saving
from flexgrid_gui.app.session import blank_document
from flexgrid_gui.app.widgets import ask, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.document import Loaded, read_document
from flexgrid_gui.files.formats import (
    READABLE_SUFFIXES,
    as_json,
    open_content,
)
from flexgrid_gui.files.solution import read_solution_table, solution_from
from flexgrid_gui.files.source import read_bytes
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices, TableError, Topic
from flexgrid_gui.files.tables.reader import read_table
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError

_READABLE = f"Documents and tables ({' '.join(f'*{s}' for s in READABLE_SUFFIXES)});;All files (*)"


class Filing:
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

    def offer(self, orphan: Copy) -> bool:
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

    def recover(self, orphan: Copy) -> None:
        name, path, by_hand = vars(orphan.provenance()).values()
        try:
            document = read_document(orphan.file).document
        except InputError as error:
            tell(self._window, f"The recovery copy {orphan.file} cannot be read.", str(error))
            orphan.release()
            return
        self._session.open(document, name, Path(path) if path else None, True, by_hand)
        self.recovery.adopt(orphan)

"""Cut, copy, paste and delete: whole lightpaths on the canvas, blocks of cells in the table."""

import csv
import io
from dataclasses import replace

from PySide6.QtGui import QGuiApplication

from flexgrid_gui.app.document import editing
from flexgrid_gui.app.document.background import ReadingCancelledError
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.document.importing import Source
from flexgrid_gui.app.table.cells import cell_text, with_typed
from flexgrid_gui.app.table.view import LightpathTable
from flexgrid_gui.app.widgets.basic import tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.tables.cells import protected, text_of
from flexgrid_gui.files.tables.choices import Choices
from flexgrid_gui.model import edits
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.phrases import counted, listed


class Clipboard:
    def __init__(self, space: Workspace, table: LightpathTable, files: DocumentFiles) -> None:
        self._space, self._table, self._files = space, table, files

    def copy(self) -> None:
        text = self._cells_text() if self._table.hasFocus() else self._lightpaths_text()
        QGuiApplication.clipboard().setText(text)

    def _on_cells(self) -> list[str]:
        """The fields of the selected cells, unless whole lightpaths are meant."""
        columns = self._table.selected_block()[1] if self._table.hasFocus() else []
        return [] if 0 in columns else self._fields(columns)

    def _fields(self, columns: list[int]) -> list[str]:
        return [self._table.rows.columns[column].field for column in columns]

    def delete(self) -> None:
        (editing.clear_colors if self._on_cells() == ["colors"] else editing.delete)(self._space)

    def cut(self) -> None:
        if self._on_cells():
            self.copy()
            self._space.remarked.emit("Copied. These cells cannot be left empty.")
            return
        QGuiApplication.clipboard().setText(self._lightpaths_text())
        editing.delete(self._space, "Cut")

    def paste(self) -> None:
        from flexgrid_gui.files.tables.header import find_header

        text = QGuiApplication.clipboard().text()
        if not text.strip():
            self._space.remarked.emit("There is no text on the clipboard.")
            return
        cells = (
            _split(text) if self._table.hasFocus() and self._table.currentIndex().isValid() else []
        )
        header = find_header(cells[:20])
        if cells and not (header and header.has_endpoints) and text.lstrip()[0] != "{":
            self._paste_cells(cells)
        else:
            self._paste_lightpaths(text)

    def _lightpaths_text(self) -> str:
        from flexgrid_gui.files.tables.writer import tsv_text

        instance = self._space.session.instance
        chosen = [instance.lightpaths[index] for index in self._space.selected()]
        if not instance.features:
            return tsv_text(Document(Instance(instance.W, chosen, instance.node_count)))
        # A copy that kept its pinned colors would clash with its original.
        loose = [replace(p, pinned=None, route=None, colors=None) for p in chosen]
        positions = self._space.session.document.positions
        return tsv_text(Document(instance.with_lightpaths(loose), positions=positions))

    def _cells_text(self) -> str:
        rows, columns = self._table.selected_block()
        document, text = self._space.session.board.document, io.StringIO()
        writer = csv.writer(text, "excel-tab", lineterminator="\n")
        fields = self._fields(columns)
        for index in (self._table.rows.order[row] for row in rows):
            cells = ((field, cell_text(document, index, field, exact=True)) for field in fields)
            writer.writerow(protected(cell) if field == "name" else cell for field, cell in cells)
        return text.getvalue()

    def _paste_lightpaths(self, text: str) -> None:
        """Into an empty document the whole table comes; otherwise its lightpaths are added."""
        session = self._space.session
        instance, adding = session.instance, bool(session.instance.lightpaths)
        choices = Choices(W=instance.W, directed=instance.directed) if adding else Choices()
        try:
            reading = self._files.importer.read(
                Source("The clipboard", text), choices, pasting=True
            )
            if not (reading and (document := reading.document)):
                return
            if adding and not document.instance.lightpaths:
                raise InputError("It holds no lightpaths. Paste a network into a new document")
            if adding:
                editing.add(self._space, "Paste", edits.onto_nodes_of(instance, document.instance))
            else:
                session.edit("Paste a table", document, not document.is_unsolved)
            self._files.warn("The clipboard", reading.warnings)
        except InputError as error:
            tell(self._space.window, "The clipboard cannot be pasted.", str(error))
        except ReadingCancelledError:
            self._space.remarked.emit("Cancelled. Nothing was pasted.")

    def _paste_cells(self, cells: list[list[str]]) -> None:
        """One cell fills the selection. A block starts at its corner and adds rows as needed."""
        table, document = self._table, self._space.session.document
        rows, columns = table.selected_block()
        rows, columns = (
            rows or [table.currentIndex().row()],
            columns or [table.currentIndex().column()],
        )
        if len(cells) == 1 and len(cells[0]) == 1:
            cells = [cells[0] * len(columns)] * len(rows)
        else:
            rows = list(range(rows[0], rows[0] + len(cells)))
            columns = list(range(columns[0], len(table.rows.columns)))
        order, count = table.rows.order, len(table.rows.order)
        try:
            if max(map(len, cells)) > len(columns):
                raise InputError(f"Only {counted(len(columns), 'column')} can be pasted from here")
            typed = {
                order[row] if row < count else row: _by_field(self._fields(columns), line)
                for row, line in zip(rows, cells, strict=True)
            }
            blank = edits.new_lightpath(document.instance, 1, 2)
            names = edits.unused_names(document.instance.index_of)
            added = [replace(blank, name=next(names)) for _ in range(count, rows[-1] + 1)]
            pasted = with_typed(edits.add_lightpaths(document, added), typed)
        except InputError as error:
            table.complain(str(error))
            return
        by_hand = any(fields.get("colors") or fields.get("route") for fields in typed.values())
        self._space.session.edit(f"Paste {counted(sum(map(len, cells)), 'cell')}", pasted, by_hand)
        if added:
            names_added = listed([path.name for path in pasted.instance.lightpaths[count:]])
            self._space.remarked.emit(f"The paste went past the last row, and added {names_added}.")


def _by_field(names: list[str], line: list[str]) -> dict[str, str]:
    fields = dict(zip(names, line, strict=False))
    return fields | ({"name": text_of(fields["name"])} if "name" in fields else {})


def _split(text: str) -> list[list[str]]:
    try:
        return [row for row in csv.reader(io.StringIO(text, newline=""), "excel-tab") if any(row)]
    except csv.Error:
        return []

"""The File menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QApplication

from flexgrid_gui.app.dialogs import new_network
from flexgrid_gui.app.dialogs.generate import generate_instance
from flexgrid_gui.app.dialogs.notes import edit_notes
from flexgrid_gui.app.document import exporting
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.menus.commands import SEPARATOR, Command, Entry, Menu
from flexgrid_gui.app.widgets.basic import as_menu_text
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.files.document import read_document
from flexgrid_gui.model.network_edits import blank_network


def file_menu(
    space: Workspace,
    files: DocumentFiles,
    new_window: Callable[[], object],
    finish_typing: Callable[[], None],
) -> Menu:
    def committed(save: Callable[[], bool]) -> None:
        finish_typing()
        save()

    return Menu(
        "&File",
        [
            Menu(
                "&New",
                [
                    Command("&Line", files.new, "Ctrl+N"),
                    Command("&Ring Network…", partial(new_network.new_ring, space, files)),
                    Command("&Blank Network", lambda: files.start(blank_network(), "Untitled")),
                    Command("Real B&ackbone…", partial(new_network.new_backbone, space, files)),
                ],
            ),
            Command("New &Window", new_window, "Ctrl+Shift+N"),
            Command("&Generate…", partial(generate_instance, space, files), "Ctrl+G"),
            Command("&Open…", files.open, "Ctrl+O"),
            Menu("Open &Recent", partial(_recent, space, files)),
            Menu("Sa&mples", partial(_samples, files)),
            Command("&Load a Solution…", files.load_solution, "Ctrl+Shift+O"),
            SEPARATOR,
            Command("&Save", partial(committed, files.saving.save), "Ctrl+S"),
            Command("Save &As…", partial(committed, files.saving.save_as), "Ctrl+Shift+S"),
            Command("T&itle and Notes…", partial(edit_notes, space)),
            SEPARATOR,
            Command("Export &Figure…", partial(exporting.export_figure, space), "Ctrl+E"),
            Command(
                "Export &Table or Graph…", partial(exporting.export_table, space), "Ctrl+Shift+E"
            ),
            SEPARATOR,
            Command("&Close Window", space.window.close, "Ctrl+W"),
            Command("&Quit", QApplication.closeAllWindows, "Ctrl+Q"),
        ],
    )


def _recent(space: Workspace, files: DocumentFiles) -> list[Entry]:
    paths = map(Path, space.preferences.now.recent_files)
    entries: list[Entry] = [
        Command(as_menu_text(f"{p.name}  ({p.parent})"), partial(files.open, p)) for p in paths
    ]
    return entries or [Command("No files yet", lambda: None, enabled=lambda: False)]


def _samples(files: DocumentFiles) -> list[Entry]:
    paths = bundled_folder("sample_instances").glob("*.json")
    documents = [read_document(path).document for path in paths]
    documents.sort(key=lambda document: (len(document.instance.lightpaths), document.title))
    return [Command(as_menu_text(d.title), partial(files.start, d, d.title)) for d in documents]

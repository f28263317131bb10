"""The File menu."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QApplication

from flexgrid_gui.app import exporting
from flexgrid_gui.app.dialogs.generate import generate_instance
from flexgrid_gui.app.dialogs.notes import edit_notes
from flexgrid_gui.app.menus.commands import SEPARATOR, Command, Entry, Menu
from flexgrid_gui.app.widgets import as_menu_text
from flexgrid_gui.files.bundled import bundled_folder
from flexgrid_gui.files.document import read_document

if TYPE_CHECKING:
    from flexgrid_gui.app.window import Window


def file_menu(window: Window) -> Menu:
    space, filing = window.space, window.filing

    def committed(save: Callable[[], bool]) -> None:
        window.finish_typing()
        save()

    return Menu(
        "&File",
        [
            Command("&New", filing.new, "Ctrl+N"),
            Command("New &Window", window.new_window, "Ctrl+Shift+N"),
            Command("&Generate…", partial(generate_instance, space, filing), "Ctrl+G"),
            Command("&Open…", filing.open, "Ctrl+O"),
            Menu("Open &Recent", partial(_recent, window)),
            Menu("Sa&mples", partial(_samples, window)),
            Command("&Load a Solution…", filing.load_solution, "Ctrl+Shift+O"),
            SEPARATOR,
            Command("&Save", partial(committed, filing.saving.save), "Ctrl+S"),
            Command("Save &As…", partial(committed, filing.saving.save_as), "Ctrl+Shift+S"),
            Command("T&itle and Notes…", partial(edit_notes, space)),
            SEPARATOR,
            Command("Export &Figure…", partial(exporting.export_figure, space), "Ctrl+E"),
            Command(
                "Export &Table or Graph…", partial(exporting.export_table, space), "Ctrl+Shift+E"
            ),
            SEPARATOR,
            Command("&Close Window", window.close, "Ctrl+W"),
            Command("&Quit", QApplication.closeAllWindows, "Ctrl+Q"),
        ],
    )


def _recent(window: Window) -> list[Entry]:
    paths = map(Path, window.space.preferences.now.recent_files)
    entries: list[Entry] = [
        Command(as_menu_text(f"{p.name}  ({p.parent})"), partial(window.filing.open, p))
        for p in paths
    ]
    return entries or [Command("No files yet", lambda: None, enabled=lambda: False)]


def _samples(window: Window) -> list[Entry]:
    paths = bundled_folder("sample_instances").glob("*.json")
    documents = [read_document(path).document for path in paths]
    documents.sort(key=lambda document: (len(document.instance.lightpaths), document.title))
    return [
        Command(as_menu_text(d.title), partial(window.filing.start, d, d.title)) for d in documents
    ]

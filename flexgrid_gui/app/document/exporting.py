"""Figures, tables and slides out of the window. The work is done in a child process."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QProgressDialog, QPushButton

from flexgrid_gui.app.dialogs.figure import FigureDialog, last_choices
from flexgrid_gui.app.dialogs.file_names import choose_target
from flexgrid_gui.app.document.files import tell_write_failed
from flexgrid_gui.app.solving import tasks, teaching_tasks
from flexgrid_gui.app.widgets.basic import label, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.figure import draw_figure
from flexgrid_gui.drawing.look import load_theme
from flexgrid_gui.drawing.options import FIGURE_FORMATS, FigureOptions, tex_warning
from flexgrid_gui.drawing.steps.slides import Deck
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.formats import Format
from flexgrid_gui.model.errors import InputError

_MIME_TYPES = {".svg": "image/svg+xml", ".pdf": "application/pdf"}
_BITMAP_SCALE = 2


def _prices(space: Workspace) -> Sequence[Decimal] | None:
    return space.advisor.prices.per_edge if space.advisor.prices else None


def copy_figure(space: Workspace) -> None:
    """As Export Figure was last set. A bitmap comes along for programs that take nothing else."""
    from flexgrid_gui.drawing.formats import encode, to_bitmap

    try:
        suffix, options = last_choices(space)
        picture = draw_figure(space.board, options, _prices(space))
        image = to_bitmap(picture, options.scale if suffix == ".png" else _BITMAP_SCALE)
    except InputError as error:
        tell(space.window, "The figure could not be copied.", f"{error}.")
        return
    clipboard, warning = QGuiApplication.clipboard(), ""
    if suffix == ".png":
        clipboard.setImage(image)
    elif suffix in _MIME_TYPES:
        # Qt has to make it. One that Python made can crash the exit while it is on the clipboard.
        maker = QStringListModel([""])
        content = maker.mimeData([maker.index(0)])
        content.clear()
        content.setImageData(image)
        content.setData(_MIME_TYPES[suffix], encode(picture, suffix, options.scale))
        clipboard.setMimeData(content)
    else:
        clipboard.setText((data := encode(picture, suffix, options.scale)).decode())
        warning = tex_warning(data, suffix)
    space.remarked.emit(f"Copied the figure as {FIGURE_FORMATS[suffix]}. {warning}".strip())


def export_figure(space: Workspace) -> None:
    dialog = FigureDialog(space, _prices(space))
    if not dialog.run():
        return
    if dialog.is_copying:
        copy_figure(space)
        return
    suffix, options = last_choices(space)
    kinds = {FIGURE_FORMATS[s]: s for s in dict.fromkeys([suffix, *FIGURE_FORMATS])}
    if target := choose_target(space, "Export Figure", kinds):
        write_figure(space, target[0], options)


def write_figure(space: Workspace, path: Path, options: FigureOptions) -> None:
    board, suffix = space.board, path.suffix.lower()
    export_with(space, path, tasks.figure_file, board, options, _prices(space), suffix)


def export_table(space: Workspace) -> None:
    formats = {format.label: format for format in Format if format is not Format.JSON}
    kinds = {name: format.suffix for name, format in formats.items()}
    if target := choose_target(space, "Export Table or Graph", kinds):
        path, kind = target
        export_with(space, path, tasks.table_file, space.session.board.document, formats[kind])


def export_slides(space: Workspace, deck: Deck, suffix: str) -> None:
    """Paper is white. A web page has the window's theme."""
    is_page = suffix == ".html"
    kind = "HTML, one page with all steps" if is_page else "PDF, a page for each step"
    if target := choose_target(space, "Export Steps", {kind: suffix}):
        look = deck.screen if is_page else replace(deck.screen, theme=load_theme("light"))
        run = deck.board, deck.title, deck.steps, look, deck.prices
        export_with(space, target[0], teaching_tasks.slides_file, run, suffix)


def export_with(
    space: Workspace, path: Path, task: Callable[..., bytes], *arguments: object
) -> None:
    dialog = QProgressDialog(space.window, minimum=0, maximum=0)
    dialog.setWindowTitle("Export")
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    dialog.setLabel(label(f"Writing {path.name}…"))
    # Only a click or Escape cancels, not a Return or Space that was meant for the file dialog.
    for cancel in dialog.findChildren(QPushButton):
        cancel.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        cancel.setAutoDefault(False)
    outcome: list[bytes | str] = []

    def finish(value: bytes | str) -> None:
        outcome.append(value)
        dialog.accept()

    worker = space.export_worker
    for ending in (worker.done, worker.failed):
        ending.connect(finish)
    worker.submit(task, *arguments)
    if not outcome:
        dialog.exec()
    for ending in (worker.done, worker.failed):
        ending.disconnect(finish)
    dialog.deleteLater()
    if not outcome:
        worker.close()
        space.remarked.emit(f"Cancelled. {path.name} was not written.")
    elif isinstance(outcome[0], str):
        tell(space.window, f"{path.name} could not be made.", outcome[0])
    else:
        _write(space, path, outcome[0])


def _write(space: Workspace, path: Path, data: bytes) -> None:
    try:
        write_atomically(path, data)
    except OSError as error:
        tell_write_failed(space, path, error)
    else:
        space.remarked.emit(f"Exported {path}")
        if warning := tex_warning(data, path.suffix.lower()):
            tell(space.window, f"{path.name} was written, but it may not compile.", warning)

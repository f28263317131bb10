"""Figures, tables and slides out of the window. The work is done in a child process."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QProgressDialog, QPushButton

from flexgrid_gui.app.dialogs.figure import FigureDialog
from flexgrid_gui.app.dialogs.file_names import choose_target
from flexgrid_gui.app.document.files import tell_write_failed
from flexgrid_gui.app.solving import tasks, teaching_tasks
from flexgrid_gui.app.widgets.basic import label, tell
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.export import FIGURE_FORMATS
from flexgrid_gui.drawing.figure import draw_figure
from flexgrid_gui.drawing.look import load_theme
from flexgrid_gui.drawing.options import FigureOptions
from flexgrid_gui.drawing.painting import to_image
from flexgrid_gui.drawing.steps.slides import Deck
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.formats import Format


def _prices(space: Workspace) -> Sequence[Decimal] | None:
    return space.advisor.prices.per_edge if space.advisor.prices else None


def _as_on_screen(space: Workspace) -> FigureOptions:
    return FigureOptions(rows=space.look.rows, frequencies=space.look.frequencies)


def copy_picture(space: Workspace) -> None:
    options = _as_on_screen(space)
    image = to_image(draw_figure(space.board, options, _prices(space)), options.scale)
    QGuiApplication.clipboard().setImage(image)
    space.remarked.emit("Copied the figure as a picture.")


def export_figure(space: Workspace) -> None:
    dialog = FigureDialog(space, _as_on_screen(space), _prices(space))
    if not dialog.run():
        return
    suffix, options = dialog.suffix(), dialog.options()
    kinds = {FIGURE_FORMATS[s]: s for s in dict.fromkeys([suffix, *FIGURE_FORMATS])}
    if target := choose_target(space, "Export Figure", kinds):
        write_figure(space, target[0], options)


def write_figure(space: Workspace, path: Path, options: FigureOptions) -> None:
    board, suffix = space.board, path.suffix.lower()
    _export(space, path, tasks.figure_file, board, options, _prices(space), suffix)


def export_table(space: Workspace) -> None:
    formats = {format.label: format for format in Format if format is not Format.JSON}
    kinds = {name: format.suffix for name, format in formats.items()}
    if target := choose_target(space, "Export Table or Graph", kinds):
        path, kind = target
        _export(space, path, tasks.table_file, space.session.board.document, formats[kind])


def export_slides(space: Workspace, deck: Deck, suffix: str) -> None:
    """Paper is white. A web page has the window's theme."""
    is_page = suffix == ".html"
    kind = "HTML, one page with all steps" if is_page else "PDF, a page for each step"
    if target := choose_target(space, "Export Steps", {kind: suffix}):
        look = deck.screen if is_page else replace(deck.screen, theme=load_theme("light"))
        run = deck.board, deck.title, deck.steps, look, deck.prices
        _export(space, target[0], teaching_tasks.slides_file, run, suffix)


def _export(space: Workspace, path: Path, task: Callable[..., bytes], *arguments: object) -> None:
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

"""Writing a document's figure to a file, with or without a display."""

from pathlib import Path

from flexgrid_gui.drawing.options import FigureOptions
from flexgrid_gui.drawing.qt_start import start_qt
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError

FIGURE_FORMATS = {".png": "PNG", ".svg": "SVG", ".pdf": "PDF", ".tex": "TikZ"}


def export_figure(document: Document, path: Path, options: FigureOptions) -> None:
    suffix = path.suffix.lower()
    if suffix not in FIGURE_FORMATS:
        raise InputError(f"{path}: a figure's name must end in {', '.join(FIGURE_FORMATS)}")
    start_qt(with_window=False)
    # These import Qt, whose absence `start_qt` explains.
    from flexgrid_gui.drawing.figure import checked_board, draw_figure
    from flexgrid_gui.drawing.formats import encode

    picture = draw_figure(checked_board(document), options)
    write_atomically(path, encode(picture, suffix, options.scale))

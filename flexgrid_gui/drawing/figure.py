"""A document laid out as a figure: all of it, on white, whatever the window's theme and zoom."""

from collections.abc import Sequence
from decimal import Decimal

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.hues import choose_hues
from flexgrid_gui.drawing.layout import lay_out, natural_size
from flexgrid_gui.drawing.look import Look, load_theme
from flexgrid_gui.drawing.options import EdgeRow, FigureOptions, FigurePart
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Picture
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError


def checked_board(document: Document) -> DrawingBoard:
    hues = choose_hues(document.instance)
    if document.is_unsolved:
        return DrawingBoard(document, hues)
    return DrawingBoard(document, hues, check_document(document).problems)


def draw_figure(
    board: DrawingBoard, options: FigureOptions, prices: Sequence[Decimal] | None = None
) -> Picture:
    if not options.parts & {FigurePart.LIGHTPATHS, FigurePart.SPECTRUM}:
        raise InputError("A figure needs the lightpaths or the spectrum among its parts")
    look = Look(
        load_theme("print" if options.monochrome else "light"),
        parts=options.parts,
        rows=tuple(row for row in options.rows if prices or row is not EdgeRow.PRICE),
        frequencies=options.frequencies,
    )
    return draw_board(lay_out(board, look, natural_size(board, look)), prices)

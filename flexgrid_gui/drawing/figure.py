"""A document laid out as a figure: all of it, on white, whatever the window's theme and zoom."""

import math
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.hues import choose_hues
from flexgrid_gui.drawing.layout import lay_out, natural_size, size_for_width
from flexgrid_gui.drawing.look import TEXT_SIZE, Look, load_theme
from flexgrid_gui.drawing.options import (
    LEAST_FONT_SIZE,
    USUAL_FONT_SIZE,
    EdgeRow,
    FigureOptions,
    FigurePart,
)
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Picture
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError


def checked_board(document: Document) -> DrawingBoard:
    hues = choose_hues(document.instance, dict(document.hues))
    if document.is_unsolved:
        return DrawingBoard(document, hues)
    return DrawingBoard(document, hues, check_document(document).problems)


def real_size(options: FigureOptions) -> tuple[float | None, float | None, int]:
    """The `unit` of the picture, its width in pixels, and `Look.least`. None leaves one open."""
    if not (options.width or options.font_size):
        return None, None, 0
    unit = (options.font_size or USUAL_FONT_SIZE) / TEXT_SIZE
    return unit, options.width and options.width / unit, math.ceil(LEAST_FONT_SIZE / unit - 1e-9)


def draw_figure(
    board: DrawingBoard, options: FigureOptions, prices: Sequence[Decimal] | None = None
) -> Picture:
    if not options.parts & {FigurePart.LIGHTPATHS, FigurePart.SPECTRUM}:
        raise InputError("A figure needs the lightpaths or the spectrum among its parts")
    unit, width, least = real_size(options)
    look = Look(
        load_theme("print" if options.monochrome else "light"),
        parts=options.parts,
        rows=tuple(row for row in options.rows if prices or row is not EdgeRow.PRICE),
        frequencies=options.frequencies,
        least=least,
    )
    size = size_for_width(board, look, width) if width else natural_size(board, look)
    return replace(draw_board(lay_out(board, look, size), prices), unit=unit)

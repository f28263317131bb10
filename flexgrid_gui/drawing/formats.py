"""Pictures as the bytes of PNG, PDF, SVG and TikZ files."""

from collections.abc import Iterable

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QColor, QPageSize, QPainter, QPdfWriter

from flexgrid_gui.drawing.painting import paint, to_image
from flexgrid_gui.drawing.shapes import Picture
from flexgrid_gui.drawing.svg import to_svg
from flexgrid_gui.drawing.tikz import POINTS_PER_PIXEL, to_tikz
from flexgrid_gui.model.errors import InputError

_MOST_PIXELS = 120_000_000


def encode(picture: Picture, suffix: str, scale: float) -> bytes:
    if suffix == ".png":
        return to_png(picture, scale)
    if suffix == ".pdf":
        return to_pdf([picture])
    return to_svg(picture) if suffix == ".svg" else to_tikz(picture)


def to_png(picture: Picture, scale: float) -> bytes:
    most = (_MOST_PIXELS / (picture.width * picture.height)) ** 0.5
    if not 0.1 <= scale <= most:
        raise InputError(f"The scale of this figure must be from 0.1 to {most:.1f}, not {scale:g}")
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    to_image(picture, scale).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def to_pdf(pages: Iterable[Picture]) -> bytes:
    """A page for each picture, cropped to it."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer, painter = QPdfWriter(buffer), QPainter()
    writer.setCreator("Flexgrid")
    writer.setResolution(round(72 / POINTS_PER_PIXEL))
    for picture in pages:
        points = QSizeF(picture.width, picture.height) * POINTS_PER_PIXEL
        exact = QPageSize.SizeMatchPolicy.ExactMatch
        writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exact))
        writer.setPageMargins(QMarginsF())
        if painter.isActive():
            writer.newPage()
        else:
            painter.begin(writer)
        painter.fillRect(painter.viewport(), QColor(picture.background))
        paint(painter, picture.shapes)
    painter.end()
    return bytes(buffer.data().data())

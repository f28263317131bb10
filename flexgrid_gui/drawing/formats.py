"""Pictures as the bytes of PNG, PDF, SVG and TikZ files."""

from collections.abc import Iterable

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QColor, QImage, QPageSize, QPainter, QPdfWriter, QTransform

from flexgrid_gui.drawing.options import POINTS
from flexgrid_gui.drawing.painting import paint, to_image
from flexgrid_gui.drawing.shapes import POINTS_PER_PIXEL, Picture
from flexgrid_gui.drawing.svg import to_svg
from flexgrid_gui.drawing.tikz import to_tikz
from flexgrid_gui.model.errors import InputError

_MOST_PIXELS = 120_000_000


def encode(picture: Picture, suffix: str, scale: float) -> bytes:
    if suffix == ".png":
        return to_png(picture, scale)
    if suffix == ".pdf":
        return to_pdf([picture])
    return to_svg(picture) if suffix == ".svg" else to_tikz(picture, for_input=suffix == ".tikz")


def to_bitmap(picture: Picture, scale: float) -> QImage:
    """One that has a real size says so, and a word processor places it at that size."""
    most = (_MOST_PIXELS / (picture.width * picture.height)) ** 0.5
    if not 0.1 <= scale <= most:
        raise InputError(f"The scale of this figure must be from 0.1 to {most:.1f}, not {scale:g}")
    image = to_image(picture, scale)
    if picture.unit:
        dots = round(scale / picture.unit * 100 * POINTS["cm"])
        image.setDotsPerMeterX(dots)
        image.setDotsPerMeterY(dots)
    return image


def to_png(picture: Picture, scale: float) -> bytes:
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    to_bitmap(picture, scale).save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def to_pdf(pages: Iterable[Picture]) -> bytes:
    """A page for each picture, cropped to it."""
    buffer = QBuffer()
    buffer.open(QBuffer.OpenModeFlag.WriteOnly)
    writer, painter = QPdfWriter(buffer), QPainter()
    writer.setCreator("Flexgrid")
    writer.setResolution(round(72 / POINTS_PER_PIXEL))
    for picture in pages:
        points = QSizeF(picture.width, picture.height) * picture.points(1)
        if picture.unit:
            # Qt rounds a page to whole points, and one that is rounded up overfills its column.
            points.setWidth(int(points.width() + 0.07))
        exact = QPageSize.SizeMatchPolicy.ExactMatch
        writer.setPageSize(QPageSize(points, QPageSize.Unit.Point, "", exact))
        writer.setPageMargins(QMarginsF())
        if painter.isActive():
            writer.newPage()
        else:
            painter.begin(writer)
        painter.fillRect(painter.viewport(), QColor(picture.background))
        zoom = picture.points(1) / POINTS_PER_PIXEL
        painter.setTransform(QTransform.fromScale(zoom, zoom))
        paint(painter, picture.shapes)
        painter.resetTransform()
    painter.end()
    return bytes(buffer.data().data())

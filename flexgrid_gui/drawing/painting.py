"""Shapes onto a QPainter: the screen, PNG and PDF."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import starmap
from typing import cast

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QImage, QPainter, QPen, QRegion, QStaticText
from shiboken6 import wrapInstance

from flexgrid_gui.drawing.shapes import (
    DASH,
    Boxes,
    Clipped,
    Label,
    Lines,
    Outline,
    Picture,
    Rect,
    Shape,
)
from flexgrid_gui.drawing.text import ascent, baseline, font, text_width

_SMOOTH = QPainter.RenderHint.Antialiasing
_LEFT_OF_ANCHOR = {"left": 0.0, "center": 0.5, "right": 1.0}


def to_image(picture: Picture, scale: float = 1.0, reuse: QImage | None = None) -> QImage:
    """Painting into the last frame's image, if it has the right size, saves a millisecond."""
    size = round(picture.width * scale), round(picture.height * scale)
    fits = reuse is not None and (reuse.width(), reuse.height()) == size
    image = reuse if reuse and fits else QImage(*size, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    image.fill(QColor(picture.background))
    with QPainter(image) as painter:
        paint(painter, picture.shapes)
    return image


def repaint(image: QImage, picture: Picture, rect: Rect, inside: bool) -> None:
    """Replace what the image shows inside the rectangle, or else what it shows outside."""
    whole = QRectF(0, 0, picture.width + 1, picture.height + 1).toAlignedRect()
    part = QRegion(QRectF(rect.left, rect.top, rect.width, rect.height).toAlignedRect())
    with QPainter(image) as painter:
        painter.setClipRegion(part if inside else QRegion(whole).subtracted(part))
        painter.fillRect(whole, QColor(picture.background))
        paint(painter, picture.shapes)


def paint(painter: QPainter, shapes: Iterable[Shape]) -> None:
    style = None
    for shape in shapes:
        if isinstance(shape, Label):
            # Labels come in long runs of one style, and setting it costs as much as drawing one.
            if style != (style := (shape.color, shape.size, shape.bold)):
                painter.setFont(font(shape.size, shape.bold))
                painter.setPen(_pen(shape.color))
            text, dx, dy = _laid_out(shape.text, shape.size, shape.bold, shape.align)
            if shape.upright:
                painter.rotate(-90)
                painter.drawStaticText(QPointF(dx - shape.y, shape.x + dy), text)
                painter.rotate(90)
            else:
                painter.drawStaticText(QPointF(shape.x + dx, shape.y + dy), text)
        else:
            style = None
            _paint_figure(painter, shape)


@lru_cache(maxsize=4000)
def _laid_out(text: str, size: int, bold: bool, align: str) -> tuple[QStaticText, float, float]:
    """The glyphs, and where their top left corner lies from the label's anchor."""
    glyphs = QStaticText(text)
    glyphs.setTextFormat(Qt.TextFormat.PlainText)
    dx = -_LEFT_OF_ANCHOR[align] * text_width(text, size, bold)
    return glyphs, dx, baseline(0, size) - ascent(text, size, bold)


def _paint_figure(painter: QPainter, shape: Boxes | Lines | Outline | Clipped) -> None:
    match shape:
        case Boxes() if len(shape.rects):
            _boxes(painter, shape)
        case Lines() if len(shape.segments):
            segments = shape.segments.tolist()
            slanted = any(x1 != x2 and y1 != y2 for x1, y1, x2, y2 in segments)
            _set_style(painter, shape, None, smooth=slanted or shape.thickness > 1)
            painter.drawLines(list(starmap(QLineF, segments)))
        case Outline():
            _set_style(painter, shape, shape.fill, smooth=True)
            draw = painter.drawPolygon if shape.fill else painter.drawPolyline
            draw(list(starmap(QPointF, shape.points)))
        case Clipped(to=rect):
            painter.save()
            clip = QRectF(rect.left, rect.top, rect.width, rect.height)
            painter.setClipRect(clip.toAlignedRect(), Qt.ClipOperation.IntersectClip)
            paint(painter, shape.shapes)
            painter.restore()


@lru_cache(maxsize=500)
def brush(color: str | None, opacity: float = 1.0) -> QBrush:
    if color is None:
        return QBrush()
    shade = QColor(color)
    shade.setAlphaF(opacity)
    return QBrush(shade)


@lru_cache(maxsize=500)
def _pen(color: str | None, thickness: float = 1, dashed: bool = False, opacity: float = 1) -> QPen:
    if color is None:
        return QPen(Qt.PenStyle.NoPen)
    pen = QPen(brush(color, opacity), thickness)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if dashed:
        pen.setDashPattern([length / thickness for length in DASH])
    return pen


def _set_style(
    painter: QPainter, shape: Boxes | Lines | Outline, fill: str | None, smooth: bool
) -> None:
    painter.setRenderHint(_SMOOTH, smooth)
    painter.setBrush(brush(fill, shape.opacity))
    painter.setPen(_pen(shape.stroke, shape.thickness, shape.dashed, shape.opacity))


def _boxes(painter: QPainter, boxes: Boxes) -> None:
    _set_style(painter, boxes, boxes.fill, smooth=boxes.radius > 0)
    if boxes.radius:
        for left, top, right, bottom in boxes.rects.tolist():
            width, height = right - left, bottom - top
            radius = min(boxes.radius, width / 2, height / 2)
            painter.drawRoundedRect(QRectF(left, top, width, height), radius, radius)
        return
    sized = np.array(boxes.rects, dtype=np.float64, order="C")
    sized[:, 2:] -= sized[:, :2]
    # A row of four doubles is a QRectF, so Qt can read the array as it lies in memory.
    painter.drawRects(cast(QRectF, wrapInstance(sized.ctypes.data, QRectF)), len(sized))

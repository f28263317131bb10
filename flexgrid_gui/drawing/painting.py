"""Shapes onto a QPainter: the screen, PNG and PDF."""

from collections.abc import Iterable
from itertools import starmap

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPen

from flexgrid_gui.drawing.shapes import Boxes, Clipped, Label, Lines, Outline, Picture, Shape
from flexgrid_gui.drawing.text import baseline, font, text_width

DASH = (4.0, 3.0)
_LEFT_OF_ANCHOR = {"left": 0.0, "center": 0.5, "right": 1.0}


def to_image(picture: Picture, scale: float = 1.0) -> QImage:
    size = round(picture.width * scale), round(picture.height * scale)
    image = QImage(*size, QImage.Format.Format_RGB32)
    image.setDevicePixelRatio(scale)
    image.fill(QColor(picture.background))
    with QPainter(image) as painter:
        paint(painter, picture.shapes)
    return image


def paint(painter: QPainter, shapes: Iterable[Shape]) -> None:
    for shape in shapes:
        match shape:
            case Label():
                _label(painter, shape)
            case Boxes() if len(shape.rects):
                _boxes(painter, shape)
            case Lines() if len(shape.segments):
                x1, y1, x2, y2 = shape.segments.T
                slanted = bool(np.any((x1 != x2) & (y1 != y2)))
                _set_style(painter, shape, None, smooth=slanted or shape.thickness > 1)
                painter.drawLines(list(starmap(QLineF, shape.segments.tolist())))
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


def _color(name: str, opacity: float) -> QColor:
    color = QColor(name)
    color.setAlphaF(opacity)
    return color


def _set_style(
    painter: QPainter, shape: Boxes | Lines | Outline, fill: str | None, smooth: bool
) -> None:
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, smooth)
    painter.setBrush(_color(fill, shape.opacity) if fill else Qt.BrushStyle.NoBrush)
    if shape.stroke is None:
        painter.setPen(Qt.PenStyle.NoPen)
        return
    pen = QPen(_color(shape.stroke, shape.opacity), shape.thickness)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if shape.dashed:
        pen.setDashPattern([length / shape.thickness for length in DASH])
    painter.setPen(pen)


def _boxes(painter: QPainter, boxes: Boxes) -> None:
    _set_style(painter, boxes, boxes.fill, smooth=boxes.radius > 0)
    corners = boxes.rects[:, :2]
    sized = np.hstack([corners, boxes.rects[:, 2:] - corners]).tolist()
    if not boxes.radius:
        painter.drawRects(list(starmap(QRectF, sized)))
        return
    for left, top, width, height in sized:
        radius = min(boxes.radius, width / 2, height / 2)
        painter.drawRoundedRect(QRectF(left, top, width, height), radius, radius)


def _label(painter: QPainter, label: Label) -> None:
    left = label.x - _LEFT_OF_ANCHOR[label.align] * text_width(label.text, label.size, label.bold)
    painter.setFont(font(label.size, label.bold))
    painter.setPen(QColor(label.color))
    painter.drawText(QPointF(left, baseline(label.y, label.size)), label.text)

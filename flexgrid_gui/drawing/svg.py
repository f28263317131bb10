"""A picture as SVG, with real text."""

from collections.abc import Iterable, Iterator
from itertools import count
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from PySide6.QtGui import QFontInfo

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
from flexgrid_gui.drawing.text import baseline, font

_ANCHORS = {"left": "start", "center": "middle", "right": "end"}


def to_svg(picture: Picture) -> bytes:
    width, height = picture.width, picture.height
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", viewBox=f"0 0 {width:g} {height:g}")
    family = f"'{QFontInfo(font(12)).family()}', sans-serif"
    root.attrib |= _attributes(width=width, height=height, font_family=family)
    if picture.unit:
        root.attrib |= {
            "width": f"{picture.points(width):g}pt",
            "height": f"{picture.points(height):g}pt",
        }
    _add(root, "rect", width=width, height=height, fill=picture.background)
    _add_shapes(root, picture.shapes, count(1))
    indent(root, space="")
    svg: bytes = tostring(root, encoding="utf-8", xml_declaration=True)
    return svg


def _attributes(**values: str | float | None) -> dict[str, str]:
    return {
        name.replace("_", "-"): value if isinstance(value, str) else f"{round(value, 2):g}"
        for name, value in values.items()
        if value is not None
    }


def _add(parent: Element, tag: str, **values: str | float | None) -> Element:
    return SubElement(parent, tag, _attributes(**values))


def _add_rect(parent: Element, rect: Rect, radius: float = 0) -> None:
    rx = min(radius, rect.width / 2, rect.height / 2) or None
    _add(parent, "rect", x=rect.left, y=rect.top, width=rect.width, height=rect.height, rx=rx)


def _styled(parent: Element, shape: Boxes | Lines | Outline, fill: str | None) -> Element:
    return _add(
        parent,
        "g",
        fill=fill or "none",
        stroke=shape.stroke,
        stroke_width=shape.thickness if shape.stroke else None,
        stroke_dasharray=" ".join(map(str, DASH)) if shape.dashed else None,
        opacity=shape.opacity if shape.opacity < 1 else None,
    )


def _add_shapes(parent: Element, shapes: Iterable[Shape], clip_numbers: Iterator[int]) -> None:
    for shape in shapes:
        match shape:
            case Boxes() if len(shape.rects):
                group = _styled(parent, shape, shape.fill)
                for rect in shape.rects.tolist():
                    _add_rect(group, Rect(*rect), shape.radius)
            case Lines() if len(shape.segments):
                moves = ("M{:.2f} {:.2f}L{:.2f} {:.2f}".format(*row) for row in shape.segments)
                _add(_styled(parent, shape, None), "path", d="".join(moves))
            case Outline():
                points = " ".join(f"{x:.2f},{y:.2f}" for x, y in shape.points)
                tag = "polygon" if shape.fill else "polyline"
                _add(_styled(parent, shape, shape.fill), tag, points=points)
            case Label() if shape.text:
                text = _add(
                    parent,
                    "text",
                    x=shape.x,
                    y=baseline(shape.y, shape.size),
                    fill=shape.color,
                    font_size=shape.size,
                    font_weight="bold" if shape.bold else None,
                    text_anchor=_ANCHORS[shape.align],
                    transform=f"rotate(-90 {shape.x:.2f} {shape.y:.2f})" if shape.upright else None,
                )
                text.set("xml:space", "preserve")
                text.text = shape.text
            case Clipped():
                name = f"clip{next(clip_numbers)}"
                # Inside defs, or viewers that do not know clipping would paint the rectangle.
                _add_rect(_add(_add(parent, "defs"), "clipPath", id=name), shape.to)
                _add_shapes(
                    _add(parent, "g", clip_path=f"url(#{name})"), shape.shapes, clip_numbers
                )

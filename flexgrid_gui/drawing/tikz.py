"""A picture as a standalone LaTeX document with one TikZ figure."""

from collections.abc import Iterable, Iterator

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
    flattened,
)
from flexgrid_gui.drawing.tex_text import font_preamble, tex_escaped
from flexgrid_gui.drawing.text import baseline

POINTS_PER_PIXEL = 0.75
_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}


def to_tikz(picture: Picture) -> bytes:
    shapes = list(flattened(picture.shapes))
    colors = {picture.background} | {
        getattr(shape, role, None) or picture.background
        for shape in shapes
        for role in ("fill", "stroke", "color")
    }
    page = _rectangle(Rect(0, 0, picture.width, picture.height))
    unit = _length(1)
    lines = [
        # The article class is in every TeX installation; the page is cut to the figure below.
        r"\documentclass{article}",
        rf"\usepackage[paperwidth={_length(picture.width)},"
        rf"paperheight={_length(picture.height)},margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        font_preamble(shape.text for shape in shapes if isinstance(shape, Label)),
        r"\pagestyle{empty}\setlength\parindent{0pt}\setlength\topskip{0pt}",
        r"\begin{document}",
        rf"\begin{{tikzpicture}}[x={unit},y=-{unit},inner sep=0pt]",
        *(rf"\definecolor{{{_name(c)}}}{{HTML}}{{{c[1:].upper()}}}" for c in sorted(colors)),
        rf"\useasboundingbox {page};",
        rf"\fill[{_name(picture.background)}] {page};",
        *_commands(picture.shapes),
        r"\end{tikzpicture}",
        r"\end{document}",
    ]
    return "\n".join([*lines, ""]).encode()


def _name(color: str) -> str:
    return f"c{color[1:]}"


def _length(pixels: float) -> str:
    return f"{pixels * POINTS_PER_PIXEL:.2f}bp"


def _point(x: float, y: float) -> str:
    return f"({x:.2f},{y:.2f})"


def _rectangle(rect: Rect) -> str:
    return f"{_point(rect.left, rect.top)} rectangle {_point(rect.right, rect.bottom)}"


def _style(shape: Boxes | Lines | Outline, fill: str | None) -> str:
    options = [f"fill={_name(fill)}"] if fill else []
    if shape.stroke:
        options += [f"draw={_name(shape.stroke)}", f"line width={_length(shape.thickness)}"]
    if shape.dashed:
        options.append(f"dash pattern=on {_length(DASH[0])} off {_length(DASH[1])}")
    if shape.opacity < 1:
        options.append(f"opacity={shape.opacity}")
    return ",".join(options)


def _commands(shapes: Iterable[Shape]) -> Iterator[str]:
    for shape in shapes:
        match shape:
            case Boxes():
                style = _style(shape, shape.fill)
                for rect in map(Rect._make, shape.rects.tolist()):
                    radius = min(shape.radius, rect.width / 2, rect.height / 2)
                    corners = f",rounded corners={_length(radius)}" if radius > 0 else ""
                    yield rf"\path[{style}{corners}] {_rectangle(rect)};"
            case Lines() if len(shape.segments):
                moves = (f"{_point(*row[:2])} -- {_point(*row[2:])}" for row in shape.segments)
                yield rf"\path[{_style(shape, None)}] " + "\n  ".join(moves) + ";"
            case Outline():
                points = [_point(x, y) for x, y in shape.points] + ["cycle"] * bool(shape.fill)
                yield rf"\path[{_style(shape, shape.fill)}] {' -- '.join(points)};"
            case Label() if shape.text:
                size, weight = _length(shape.size), r"\bfseries" * shape.bold
                font = rf"\sffamily\fontsize{{{size}}}{{{size}}}\selectfont{weight}"
                yield (
                    rf"\node[anchor={_ANCHORS[shape.align]},text={_name(shape.color)},font={font}]"
                    f" at {_point(shape.x, baseline(shape.y, shape.size))}"
                    f" {{{tex_escaped(shape.text)}}};"
                )
            case Clipped():
                yield rf"\begin{{scope}}\clip {_rectangle(shape.to)};"
                yield from _commands(shape.shapes)
                yield r"\end{scope}"

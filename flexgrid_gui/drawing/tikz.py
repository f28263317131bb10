"""A picture as a standalone LaTeX document with one TikZ figure."""

import unicodedata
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
from flexgrid_gui.drawing.text import baseline

POINTS_PER_PIXEL = 0.75
_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
_COMMANDS = {character: f"\\{character}" for character in "#$%&_{} "} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\textquotedbl{}",
    "'": r"\textquotesingle{}",
    "`": r"\textasciigrave{}",
    # The braces keep two of these from joining into one sign.
    "-": "-{}",
    ",": ",{}",
    "–": r"\textendash{}",
    "—": r"\textemdash{}",
    "…": r"\dots{}",
    "×": r"$\times$",
    "−": "$-$",
    "≈": r"$\approx$",
    "≤": r"$\leq$",
    "≥": r"$\geq$",
    "→": r"$\to$",
    "·": r"\textperiodcentered{}",
    "Σ": r"$\Sigma$",
    "α": r"$\alpha$",
    "λ": r"$\lambda$",
}

_PREAMBLE = r"""\usepackage{iftex}
\ifPDFTeX
  \usepackage[T1]{fontenc}
  \IfFileExists{lmodern.sty}{\usepackage{lmodern}}{\RequirePackage{fix-cm}}
%s\else
  \usepackage{fontspec}
%s\fi"""

_FOREIGN_FONTS = r"""  \newcommand\foreignfont{}
  \newcommand\tryfont[1]{\IfFontExistsTF{#1}{\renewcommand\foreignfont{\fontspec{#1}}}{}}
  \tryfont{DejaVu Sans}\tryfont{Arial Unicode MS}\tryfont{Microsoft YaHei}\tryfont{Noto Sans CJK JP}
  \newcommand\foreign[2]{{\foreignfont\iffontchar\font"#1 #2\else
    \IfFontExistsTF{DejaVu Sans}{\fontspec{DejaVu Sans}}{}#2\fi}}
"""
_FOREIGN_CODES = r"""  \newcommand\foreign[2]{%
    \ifcsname u8:\detokenize{#2}\endcsname#2\else{\tiny[U+#1]}\fi}
"""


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
                turn, x, y = "", shape.x, baseline(shape.y, shape.size)
                if shape.upright:
                    turn, x, y = "rotate=90,", baseline(shape.x, shape.size), shape.y
                yield (
                    rf"\node[{turn}anchor={_ANCHORS[shape.align]},text={_name(shape.color)},"
                    f"font={font}] at {_point(x, y)}"
                    f" {{{tex_escaped(shape.text)}}};"
                )
            case Clipped():
                yield rf"\begin{{scope}}\clip {_rectangle(shape.to)};"
                yield from _commands(shape.shapes)
                yield r"\end{scope}"


def _is_foreign(character: str) -> bool:
    return not character.isascii() and character not in _COMMANDS


def tex_escaped(text: str) -> str:
    return "".join(
        rf"\foreign{{{ord(c):04X}}}{{{c}}}" if _is_foreign(c) else _COMMANDS.get(c, c)
        for c in unicodedata.normalize("NFC", text)
    ).replace(r"\ ", "~")


def font_preamble(texts: Iterable[str]) -> str:
    """Any engine compiles it. pdfLaTeX prints the code of a letter that its fonts lack."""
    if not any(_is_foreign(character) for text in texts for character in text):
        return _PREAMBLE % ("", "")
    note = "% For names outside the Latin alphabet, compile with xelatex or lualatex.\n"
    return note + _PREAMBLE % (_FOREIGN_CODES, _FOREIGN_FONTS)

"""A picture as TikZ: a LaTeX document of its own, or a figure to input into a paper."""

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

_ANCHORS = {"left": "base west", "center": "base", "right": "base east"}
_COMMANDS = {character: f"\\{character}" for character in "#$%&_{} "} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\UseTextSymbol{T1}{\textquotedbl}",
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
# Inside the picture, so that it is local. The paper's own encoding may lack the accents.
_FOREIGN_IN_PAPER = r"""\def\foreign#1#2{\ifdefined\Umathcode#2\else
  \ifcsname u8:\detokenize{#2}\endcsname{\fontencoding{T1}\selectfont#2}\else[U+#1]\fi\fi}"""


def to_tikz(picture: Picture, for_input: bool = False) -> bytes:
    shapes = list(flattened(picture.shapes))
    texts = [shape.text for shape in shapes if isinstance(shape, Label)]
    colors = {picture.background} | {
        getattr(shape, role, None) or picture.background
        for shape in shapes
        for role in ("fill", "stroke", "color")
    }
    page = _rectangle(Rect(0, 0, picture.width, picture.height))
    unit = picture.points(1)
    figure = [
        rf"\begin{{tikzpicture}}[x={unit:.5f}bp,y=-{unit:.5f}bp,inner sep=0pt]",
        *[_FOREIGN_IN_PAPER] * (for_input and any(map(_is_foreign, "".join(texts)))),
        *(rf"\definecolor{{{_name(c)}}}{{HTML}}{{{c[1:].upper()}}}" for c in sorted(colors)),
        rf"\useasboundingbox {page};",
        rf"\fill[{_name(picture.background)}] {page};",
        *_commands(picture.shapes, unit, for_input),
        r"\end{tikzpicture}%",
    ]
    if for_input:
        return "\n".join([r"% Needs \usepackage{tikz}. Use it with \input.", *figure, ""]).encode()
    lines = [
        # The article class is in every TeX installation; the page is cut to the figure below.
        r"\documentclass{article}",
        rf"\usepackage[paperwidth={_length(picture.width, unit)},"
        rf"paperheight={_length(picture.height, unit)},margin=0pt]{{geometry}}",
        r"\usepackage{tikz}",
        font_preamble(texts),
        r"\pagestyle{empty}\setlength\parindent{0pt}\setlength\topskip{0pt}",
        r"\begin{document}",
        *figure,
        r"\end{document}",
    ]
    return "\n".join([*lines, ""]).encode()


def _name(color: str) -> str:
    return f"c{color[1:]}"


def _length(pixels: float, unit: float) -> str:
    return f"{pixels * unit:.2f}bp"


def _point(x: float, y: float) -> str:
    return f"({x:.2f},{y:.2f})"


def _rectangle(rect: Rect) -> str:
    return f"{_point(rect.left, rect.top)} rectangle {_point(rect.right, rect.bottom)}"


def _style(shape: Boxes | Lines | Outline, fill: str | None, unit: float) -> str:
    options = [f"fill={_name(fill)}"] if fill else []
    if shape.stroke:
        options += [f"draw={_name(shape.stroke)}", f"line width={_length(shape.thickness, unit)}"]
    if shape.dashed:
        options.append(f"dash pattern=on {_length(DASH[0], unit)} off {_length(DASH[1], unit)}")
    if shape.opacity < 1:
        options.append(f"opacity={shape.opacity}")
    return ",".join(options)


def _commands(shapes: Iterable[Shape], unit: float, for_input: bool) -> Iterator[str]:
    for shape in shapes:
        match shape:
            case Boxes():
                style = _style(shape, shape.fill, unit)
                for rect in map(Rect._make, shape.rects.tolist()):
                    radius = min(shape.radius, rect.width / 2, rect.height / 2)
                    corners = f",rounded corners={_length(radius, unit)}" if radius > 0 else ""
                    yield rf"\path[{style}{corners}] {_rectangle(rect)};"
            case Lines() if len(shape.segments):
                moves = (f"{_point(*row[:2])} -- {_point(*row[2:])}" for row in shape.segments)
                yield rf"\path[{_style(shape, None, unit)}] " + "\n  ".join(moves) + ";"
            case Outline():
                points = [_point(x, y) for x, y in shape.points] + ["cycle"] * bool(shape.fill)
                yield rf"\path[{_style(shape, shape.fill, unit)}] {' -- '.join(points)};"
            case Label() if shape.text:
                size, family = _length(shape.size, unit), r"\sffamily"
                if for_input:
                    # Some fonts come in whole sizes only.
                    size, family = f"{int(shape.size * unit + 0.01)}pt", ""
                weight = r"\bfseries" * shape.bold
                font = rf"{family}\fontsize{{{size}}}{{{size}}}\selectfont{weight}"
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
                yield from _commands(shape.shapes, unit, for_input)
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

"""A user's text as TeX that prints it, and the preamble that this needs."""

import unicodedata
from collections.abc import Iterable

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

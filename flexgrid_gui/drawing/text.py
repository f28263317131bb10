"""Measuring text, so that a label is shortened or left out before it would overflow."""

import re
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import pairwise

from PySide6.QtGui import QFont, QFontMetricsF, QTextLayout

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


@cache
def font(size: int, bold: bool = False) -> QFont:
    result = QFont()
    result.setPixelSize(size)
    result.setBold(bold)
    # Widths then scale exactly, so what fits on screen fits in a figure of any size.
    result.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
    return result


@cache
def _metrics(size: int, bold: bool) -> QFontMetricsF:
    return QFontMetricsF(font(size, bold))


@lru_cache(maxsize=20_000)
def text_width(text: str, size: int, bold: bool = False) -> float:
    return _metrics(size, bold).horizontalAdvance(text)


def ascent(text: str, size: int, bold: bool) -> float:
    """From the top of the line to its baseline. Letters from a fallback font may raise it."""
    if max(text, default="") < "\u0250":
        return _metrics(size, bold).ascent()
    layout = QTextLayout(text, font(size, bold))
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    return line.ascent()


def baseline(middle: float, size: int) -> float:
    """Where to stand text so that its digits and capitals are centered on `middle`."""
    return middle + 0.36 * size


def one_line(text: str) -> str:
    return _UNPRINTABLE.sub(" ", text)


def first_fitting(texts: Iterable[str], room: float, size: int, bold: bool = False) -> str:
    return next((text for text in texts if text_width(text, size, bold) <= room), "")


@lru_cache(maxsize=5000)
def elided(text: str, room: float, size: int, bold: bool = False, shared: int = 0) -> str:
    """The text, or its start and "…", or nothing if too little of it would be left.

    If its first `shared` letters also begin another name, the part that differs stays in view.
    """
    text = one_line(text[:200])
    full = text_width(text, size, bold)
    if full <= room:
        return text
    keep = int(len(text) * room / full) if room > 0 else 0
    # A name such as P123 cut to P12… would read as another lightpath.
    starts = (text[:count] + "…" for count in range(keep, 3, -1) if not text[count].isdigit())
    start = first_fitting(starts, room, size, bold)
    if not shared or len(start) > shared + 1:
        return start
    return first_fitting(_telling_parts(text, shared, keep), room, size, bold)


def _telling_parts(text: str, shared: int, most: int) -> Iterator[str]:
    """Ever shorter pieces around the first letter that differs. No number is cut in two."""
    differs = min(shared, len(text) - 1)
    cuts = [
        k for k in range(1, len(text) + 1) if k == len(text) or not text[k - 1 : k + 1].isdigit()
    ]
    ends = [k for k in cuts if k > differs]
    word_end = next(k for k in ends if not text[k : k + 1].isalnum())
    for end in dict.fromkeys([word_end, ends[0]]):
        for first in cuts:
            if end - most <= first <= differs:
                yield f"…{text[first:end]}{'…' * (end < len(text))}"


def shared_starts(names: Iterable[str]) -> dict[str, int]:
    """For each long name, the most letters with which it begins like another."""
    shared: dict[str, int] = {}
    # A name such as P123 is never shortened.
    long = (name for name in names if len(name) > 5 and not name[2:].isdigit())
    for one, other in pairwise(sorted(long)):
        shared[other] = next((k for k, letter in enumerate(one) if other[k] != letter), len(one))
        shared[one] = max(shared.get(one, 0), shared[other])
    return shared

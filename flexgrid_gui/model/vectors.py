"""Setting a, b and w for many lightpaths at once, written as the paper writes vectors."""

import re
from collections.abc import Sequence

from flexgrid_gui.model.document import Document
from flexgrid_gui.model.edits import replace_lightpaths, with_fields
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.phrases import counted
from flexgrid_gui.model.route_edits import route_for

PRESETS = {
    "w = length": "profit is utilization",
    "w = 1": "every color counts the same",
    "a = 0": "no minimums",
    "a = b": "fixed widths",
    "b = W": "no maximums",
}

_STATEMENT = re.compile(r"\s*([abw])\s*[=:]\s*[(\[]?(.*?)[)\]]?\s*")


def vector_text(instance: Instance, indices: Sequence[int]) -> str:
    """The three lines that `set_vectors` would read back."""
    return "\n".join(
        f"{field} = "
        + " ".join(exact_text(getattr(instance.lightpaths[i], field)) for i in indices)
        for field in "abw"
    )


def set_vectors(document: Document, text: str, indices: Sequence[int]) -> Document:
    """Apply lines such as `a = 1 0 2 2`, `b = 4` or `w = length` to these lightpaths."""
    instance = document.instance
    fields: dict[int, dict[str, object]] = {index: {} for index in indices}
    for line in filter(str.strip, re.split(r"[\n;]", text)):
        statement = _STATEMENT.fullmatch(line)
        if not statement:
            raise InputError(f'{quoted(line.strip())} should start with "a =", "b =" or "w ="')
        field, words = statement[1], statement[2].replace(",", " ").split()
        if len(words) not in (1, len(indices)):
            raise InputError(
                f"{field} has {counted(len(words), 'value')} for"
                f" {counted(len(indices), 'lightpath')}. Give one for each, or one for all"
            )
        for index, word in zip(
            indices, words * len(indices) if len(words) == 1 else words, strict=True
        ):
            fields[index][field] = _meaning(word, document, index, fields[index])
    changed = {}
    for index, typed in fields.items():
        path = instance.lightpaths[index]
        # A line left as it was must not hold back the partner of one that was changed.
        news = {f: v for f, v in typed.items() if str(v) != exact_text(getattr(path, f))}
        if path.gbps:
            # Its route decides its width.
            news = {f: v for f, v in news.items() if f == "w"}
        changed[index] = with_fields(instance, path, news)
    return replace_lightpaths(document, changed)


def _meaning(word: str, document: Document, index: int, so_far: dict[str, object]) -> object:
    path = document.instance.lightpaths[index]
    if word in ("a", "b"):
        return so_far.get(word, getattr(path, word))
    if word.lower() != "length":
        return word
    return len(route_for(document, index) or (path.s,)) - 1

"""JSON in which no number is rounded, and whose errors say where they are."""

import json
import re
from decimal import Decimal
from typing import Any

from flexgrid_gui.files.source import TOO_MANY_LIGHTPATHS
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_LIGHTPATHS, MAX_PROFIT_DIGITS
from flexgrid_gui.model.numbers import exact_text

MAX_DEPTH = 100
# A tiny value takes forty times its text in memory, so the file's size alone is no bound.
MAX_VALUES = 5_000_000

_TOO_DEEP = f"Lists and objects are nested past the limit of {MAX_DEPTH} levels"
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_MANY_DIGITS = re.compile(r"[0-9]{20}")
_plain_text = json.JSONEncoder(ensure_ascii=False).encode


def parse_json(text: str) -> Any:
    """The value, with a Decimal for each number that is not a small integer."""
    if len(text) > MAX_VALUES and max(map(text.count, ",[{")) > MAX_VALUES:
        raise InputError(f"The document has more values than the limit of {MAX_VALUES:,}")
    lightpaths = 0

    def to_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal lightpaths
        fields = dict(pairs)
        if len(fields) < len(pairs):
            raise InputError(_repeated_key(pairs))
        lightpaths += "s" in fields and "t" in fields
        if lightpaths > MAX_LIGHTPATHS:
            raise InputError(TOO_MANY_LIGHTPATHS)
        return fields

    try:
        value = json.loads(
            text,
            object_pairs_hook=to_object,
            parse_float=_to_decimal,
            parse_int=_to_integer if _MANY_DIGITS.search(text) else int,
            parse_constant=Decimal,
            strict=False,
        )
        if _SURROGATE.search(text):
            json.dumps(value, ensure_ascii=False, default=str).encode()
    except json.JSONDecodeError as error:
        raise InputError(_syntax_message(error)) from None
    except RecursionError:
        raise InputError(_TOO_DEEP) from None
    except UnicodeEncodeError as error:
        escape = f"\\u{ord(error.object[error.start]):04x}"
        raise InputError(f"The escape {escape} is only half of a character") from None
    return value


def json_text(value: object, depth: int = 0) -> str:
    """One line of JSON, with every digit of each Decimal."""
    if depth > MAX_DEPTH:
        raise InputError(_TOO_DEEP)
    if type(value) is int:
        return str(value)
    if isinstance(value, Decimal):
        if not value.is_finite():
            raise InputError(f"{value} is not a finite number")
        return exact_text(value) if abs(value.adjusted()) < 3 * MAX_PROFIT_DIGITS else str(value)
    if isinstance(value, dict):
        pairs = (f"{_plain_text(key)}: {json_text(item, depth + 1)}" for key, item in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join([json_text(item, depth + 1) for item in value])}]"
    return _plain_text(value)


def _to_integer(digits: str) -> int | Decimal:
    """Python refuses to make an int of thousands of digits, and would not say where they are."""
    return int(digits) if len(digits) < 20 else Decimal(digits)


def _to_decimal(text: str) -> Decimal:
    try:
        return Decimal(text)
    except ArithmeticError:
        raise InputError(
            f"The number {quoted(text)} is past the limit of {MAX_PROFIT_DIGITS} digits"
        ) from None


def _repeated_key(pairs: list[tuple[str, Any]]) -> str:
    seen: set[str] = set()
    for key, _ in pairs:
        if key in seen:
            break
        seen.add(key)
    name = dict(pairs).get("name")
    owner = f" in lightpath {quoted(name)}" if isinstance(name, str) else ""
    return f"The key {quoted(key)} appears twice{owner}; keep the one that you mean"


def _syntax_message(error: json.JSONDecodeError) -> str:
    before, rest = error.doc[: error.pos].rstrip(), error.doc[error.pos : error.pos + 40]
    if not rest.strip():
        cause = "the text ends too early; a closing bracket may be missing"
    elif "trailing comma" in error.msg or (before.endswith(",") and rest[0] in "]}"):
        cause = "remove the comma before the closing bracket"
    elif rest[0] in "'‘’“”„":
        cause = f'use straight double quotes ("), not {rest[0]}'
    elif rest.startswith(("//", "/*", "#")):
        cause = 'JSON has no comments; put them in "notes"'
    else:
        found = quoted(rest.strip().splitlines()[0], 20)
        cause = f"{error.msg[0].lower()}{error.msg[1:].removesuffix(' at')} at {found}"
    return f"Line {error.lineno}, column {error.colno} is not valid JSON: {cause}"

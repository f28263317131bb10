"""The shapes in which results are printed."""

import json
import re
from collections.abc import Mapping, Sequence

from flexgrid_gui.files.exact_json import json_text


def print_json(fields: Mapping[str, object]) -> None:
    """One line of ASCII, which reads the same in every encoding."""
    print(re.sub(r"[^\0-~]", lambda match: json.dumps(match[0])[1:-1], json_text(dict(fields))))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [min(40, max(map(len, column))) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(map(str.ljust, row, widths)).rstrip())


def one_line(text: str) -> str:
    return " ".join(text.split())

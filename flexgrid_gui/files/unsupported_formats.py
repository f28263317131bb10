"""Files of other programs that Flexgrid does not read, named for what they are."""

import re
from typing import Any

from flexgrid_gui.files.exact_json import json_text
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.phrases import listed

_AS_TABLE = "Put the demands in a table with the columns source, destination and slots or Gb/s"
_AS_LINKS = "Save the network as GraphML, or as a table with the columns from, to and km"

# By a key at the top of the JSON.
_JSON = {
    "path-request": f"a list of GNPy's path requests. {_AS_TABLE}",
    "response": "a list of GNPy's responses. Put them in a table with name, route, N and M",
    "Edfa": "GNPy's equipment library. Open its network file instead",
    "ietf-network:networks": f"an IETF network model. {_AS_LINKS}",
    "features": f"GeoJSON. {_AS_LINKS}",
    "nbformat": "a Jupyter notebook. Open the data that it reads",
    "colors": "a solution, which `check --instance` or Load a Solution puts on its instance",
}
# By a line near the top of the text.
_TEXT = {
    r"(strict )?(di)?graph\b[^\n\[,;]{0,99}\{": f"a graph in the DOT language. {_AS_LINKS}",
    r"\*[Vv]ertices \d": f"a graph of Pajek. {_AS_LINKS}",
    r"p (edge|sp|col|min|max) \d+ \d": f"a graph in DIMACS format. {_AS_LINKS}",
    r"(param|set) [^\n]{1,99}:=": f"data for AMPL or GLPK. {_AS_TABLE}",
    r"(?i:subject to|ROWS)\s*$": f"a linear program. {_AS_TABLE}",
    r"(nodes|links|edges|demands|topology):\s*\n\s+[-\w]+[ :]": f"YAML. {_AS_LINKS}",
    r"%PDF-": "a PDF. Copy its table, and paste it",
}


def refuse_foreign_json(fields: Any, own_keys: set[str]) -> None:
    """Raises InputError unless this is meant as a document, if only an empty one."""
    if isinstance(fields, list):
        what = f"a JSON list. {_AS_TABLE}"
    elif not isinstance(fields, dict) or "lightpaths" in fields or "format" in fields:
        return
    else:
        json_text(fields)  # Past a limit, that is the thing to say.
        others = [key for key, value in fields.items() if key not in own_keys]
        holders = [key for key in others if isinstance(fields[key], list | dict)]
        if not holders and fields and (not others or "W" in fields or "nodes" in fields):
            return
        what = next((_JSON[key] for key in others if key in _JSON), "") or (
            f"JSON with {listed(list(map(quoted, holders or others)), 4) or 'nothing'},"
            f' where a document has "lightpaths". {_AS_TABLE}'
        )
    raise InputError(f"This is not a file of lightpaths, but {what}")


def refuse_foreign_text(text: str) -> None:
    for pattern, what in _TEXT.items():
        if re.search(rf"(?m)^[ \t]*{pattern}", text[:5000]):
            raise InputError(f"This is not a table of lightpaths, but {what}")

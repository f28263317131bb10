"""The table's columns: what a cell shows, and what typing into cells does to the document."""

from collections.abc import Mapping
from decimal import Decimal
from typing import NamedTuple

from flexgrid_gui.model import edits
from flexgrid_gui.model.coloring import parse_runs, runs_text, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import exact_text, short_text


class Column(NamedTuple):
    """One with a `feature` is shown only for an instance that has it."""

    field: str
    heading: str
    meaning: str
    share: float = 1
    feature: str = ""


_COLUMNS = (
    Column("name", "Name", "The lightpath's name", 2.0),
    Column("s", "s\nfrom", "s: the node where it starts", 1),
    Column("t", "t\nto", "t: the node where it ends", 1),
    Column("a", "a\nmin", "a: the fewest colors that it must get", 1),
    Column("b", "b\nmax", "b: the most colors that it may get", 1),
    Column("gbps", "Gb/s", "The rate that it asks for, in place of a and b", feature="gbps"),
    Column("w", "w\neach", "w: its profit for each color", 1.15),
    Column("colors", "Colors", "The colors that it holds. Type them like 0-2, 7", 2.0),
    Column("profit", "Profit", "colors × w", 1.4),
    Column("optional", "Optional", "Whether it may be blocked: yes or no", feature="optional"),
    Column("pinned", "Pinned", "What solvers keep: route, colors or no", feature="pinned"),
    Column("route", "Route", "Its nodes. Type them like 1-2-5, or by name", feature="links"),
)
_WITH_RATES = {
    "w": "w: its profit for each color, or for each Gb/s",
    "profit": "w × colors or Gb/s",
}


def columns_for(instance: Instance) -> tuple[Column, ...]:
    columns = [c for c in _COLUMNS if not c.feature or c.feature in instance.features]
    if "gbps" in instance.features:
        idle = ("a", "b") if all(path.gbps for path in instance.lightpaths) else ()
        columns = [c._replace(meaning=_WITH_RATES.get(c.field, c.meaning)) for c in columns]
        columns = [column for column in columns if column.field not in idle]
    return tuple(columns)


def cell_value(document: Document, index: int, field: str) -> str | int | Decimal:
    """What the column sorts by."""
    instance, path = document.instance, document.instance.lightpaths[index]
    runs = document.coloring[index] if document.coloring else ()
    match field:
        case "colors":
            return runs[0][0] if runs else Decimal("Infinity")
        case "profit":
            return path.profit(width(runs))
        case "s" | "t" if edits.has_direction(instance):
            node = path.ends[field == "t"]
            return node if instance.links is None else instance.node_label(node)
        case "route":
            return "–".join(
                map(instance.node_label, instance.route_of(index, document.routing) or ())
            )
        case "optional":
            return "yes" if path.optional else "no"
        case "pinned":
            return str(path.pinned or "no")
    value: str | int | Decimal | None = getattr(path, field)
    return 0 if value is None else value


def cell_text(document: Document, index: int, field: str, exact: bool) -> str:
    """Exact text is for editing and copying, and reads back to the same value."""
    instance, path = document.instance, document.instance.lightpaths[index]
    if field in ("colors", "profit") and document.coloring is None:
        return ""
    if field in (("a", "b") if path.gbps else ("gbps",)):
        return ""
    if field == "colors" and document.coloring:
        runs = document.coloring[index]
        if not (runs or exact) and path.optional and not document.is_unsolved:
            return "blocked"
        return runs_text(runs, "-" if exact else "–")
    if field == "route" and instance.node_names and not exact:
        # Its ends have columns of their own.
        route = instance.route_of(index, document.routing) or ()
        between = ", ".join(map(instance.node_label, route[1:-1]))
        return f"via {between}" if between else "direct" * bool(route)
    value = cell_value(document, index, field)
    if isinstance(value, str):
        return value
    return exact_text(value) if exact else short_text(value)


def toggled(document: Document, index: int, field: str) -> str | None:
    """What a double click types into a cell that has only a few values."""
    path = document.instance.lightpaths[index]
    if field == "optional":
        return "no" if path.optional else "yes"
    return ("no" if path.pinned else "colors") if field == "pinned" else None


def with_typed(document: Document, typed: Mapping[int, Mapping[str, str]]) -> Document:
    """The document with these texts in these lightpaths' cells. Raises InputError for a bad one."""
    meant = {index: _meant(document, index, cells) for index, cells in typed.items()}
    try:
        return edits.set_fields(document, meant)
    except InputError:
        # Once more, row by row, to tell whose value it is.
        for index, cells in meant.items():
            _name_the_fault(document, index, cells)
        raise


def _meant(document: Document, index: int, cells: Mapping[str, str]) -> dict[str, str]:
    """Without a pin that stays, the profit, and cells that are empty as they do not apply."""
    idle = {"profit"}
    if document.coloring is None:
        idle |= {"colors"}
    if cells.get("gbps", "").strip() or document.instance.lightpaths[index].gbps:
        idle |= {"a", "b"}
    if not document.instance.route_of(index, document.routing):
        idle |= {"route"}
    if cells.get("pinned") == cell_value(document, index, "pinned"):
        cells = {field: text for field, text in cells.items() if field != "pinned"}
    return {f: t for f, t in cells.items() if f not in idle or (t.strip() and f != "profit")}


def _name_the_fault(document: Document, index: int, cells: Mapping[str, str]) -> None:
    instance, path = document.instance, document.instance.lightpaths[index]
    try:
        own = {f: text for f, text in cells.items() if f not in ("route", "colors", "pinned")}
        edits.with_fields(instance, path, own)
        parse_runs(cells.get("colors", ""))
    except InputError as error:
        named = str(error).startswith("Lightpath")
        raise InputError(error if named else f"Lightpath {quoted(path.name)}: {error}") from None

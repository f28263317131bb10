"""The colors that a table's row gives to its lightpath."""

import re

from flexgrid_gui.files.tables.cells import text_of
from flexgrid_gui.files.tables.choices import Role
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.model.coloring import Runs, arc, block, parse_runs, to_run
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Lightpath
from flexgrid_gui.model.numbers import to_whole

_PAIR = re.compile(r"[\[(] ?(-?\d+), ?(-?\d+) ?[\])]")


def has_assignment(table: Table) -> bool:
    return any(table.text(row, role) for row in table.rows for role in (Role.COLORS, Role.OFFSET))


def read_runs(table: Table, row: int, path: Lightpath, ring: int | None) -> Runs:
    """The row's colors. `ring` is W in the circular model, where a block may pass the top."""
    if table.text(row, Role.COLORS):
        return table.parsed(row, Role.COLORS, _typed_runs) or ()
    first = table.number(row, Role.OFFSET, to_whole)
    if first is None:
        return ()
    size = table.number(row, Role.SIZE, to_whole)
    if (last := table.number(row, Role.LAST, to_whole)) is not None:
        if last < first and not ring:
            table.fault(f"the last color, {last}, is below the first, {first}", row, Role.LAST)
        size = last - first + 1 + (ring if ring and last < first else 0)
    elif size is None:
        if path.a != path.b and not table.text(row, Role.SIZE):
            message = "an offset needs a size beside it, because a and b differ"
            table.fault(message, row, Role.OFFSET)
        size = path.a
    elif size < 0:
        table.fault(f"size is {size}, but a number of colors cannot be negative", row, Role.SIZE)
    return arc(first, size, ring) if ring and 0 <= first < ring >= size else block(first, size)


def _typed_runs(cell: str) -> Runs:
    """Runs as a person types them, or as a program prints a list of colors or of pairs."""
    text = text_of(cell)
    if _PAIR.fullmatch(text):
        first, last = to_run(*sorted(map(_color, _PAIR.findall(text)[0])))
        if last > first + 1:
            raise InputError(
                f'{text} can be a run or two colors; write "{first}-{last}" or "{first}, {last}"'
            )
    text = _PAIR.sub(r"\1..\2", text).strip("[](){} ,")
    return parse_runs(re.sub(r"^(\d+)\.0+$", r"\1", text))


def _color(text: str) -> int:
    return to_whole(text, "a color")

"""The one reader of tables, for files and for the clipboard."""

from collections.abc import Callable
from dataclasses import replace

from flexgrid_gui.files.networks.link_table import link_reading, says_links
from flexgrid_gui.files.source import TOO_MANY_LIGHTPATHS, Decoded, decode
from flexgrid_gui.files.tables.cells import CellGrid
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices, Hint, Question, Reading, Topic
from flexgrid_gui.files.tables.header import find_header
from flexgrid_gui.files.tables.lightpaths import read_lightpaths
from flexgrid_gui.files.tables.reshape import as_rows, find_matrix, straightened
from flexgrid_gui.files.tables.schema import ENDS, Keys, find_schema
from flexgrid_gui.files.tables.statement_values import StatementValues
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.files.tables.text import split_text
from flexgrid_gui.files.tables.workbook import is_workbook, read_sheets
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_LIGHTPATHS
from flexgrid_gui.model.phrases import listed


def read_table(source: bytes | str, choices: Choices = NO_CHOICES, file_name: str = "") -> Reading:
    """Read a file's bytes or the clipboard's text, whether its rows are lightpaths or links.

    Faults and open questions come back in the reading. Only input that has no cells to show, or
    is past a limit, raises InputError. `file_name` may suggest a W, or that the rows are links.
    """
    grids = _grids(source, choices)
    candidates = _candidates(grids, ENDS, choices.sheet)
    # A workbook may have its links on one sheet and its demands on another.
    others = [grid for grid in grids if not grid.is_hidden] if len(grids) > 1 else []
    links = [g for g in others if says_links(_table(g, NO_CHOICES, ENDS), str(g.sheet))]
    rest = [grid for grid in candidates if grid not in links]
    if len(links) == 1 and rest and choices.as_links and choices.sheet is None:
        candidates = links
    elif len(links) == 1 and rest and not choices.as_links:
        if choices.network is None:
            own = link_reading(
                links[0],
                Choices(decimal_mark=choices.decimal_mark),
                f"the sheet {quoted(links[0].sheet)}",
            )
            choices = replace(choices, network=own.topology)
            rest = rest if own.topology else links
        candidates = rest
    reading = read_grid(candidates[0], choices, file_name)
    return _among_sheets(reading, grids, candidates)


def read_grid(grid: CellGrid, choices: Choices, file_name: str) -> Reading:
    matrix = (
        None
        if grid.header_row or (choices.roles and choices.header_row == 0)
        else find_matrix(grid)
    )
    rows = as_rows(grid, matrix, "demand", one_way=False) if matrix else grid
    table = _table(rows, choices, ENDS, needs_size=True)
    as_links = choices.as_links
    if as_links or (as_links is None and says_links(table, file_name)):
        rows = as_rows(grid, matrix, "km", one_way=False) if matrix else grid
        return link_reading(rows, choices, file_name or "the network")
    if matrix:
        directed = StatementValues(table).choices().directed
        if not (
            choices.network and choices.network.instance.directed if directed is None else directed
        ):
            table = _table(as_rows(grid, matrix, "demand", one_way=True), choices, ENDS)
    if choices.network:
        table.notices += choices.network.warnings
    reading = _interpreted(table, lambda table: read_lightpaths(table, file_name))
    return replace(reading, network=choices.network)


def read_with(
    interpret: Callable[[Table], Document | None], keys: Keys, source: bytes | str, choices: Choices
) -> Reading:
    """Find the table in the source, and let `interpret` make a document of its rows."""
    grids = _grids(source, choices)
    candidates = _candidates(grids, keys, choices.sheet)
    reading = _interpreted(_table(candidates[0], choices, keys), interpret)
    return _among_sheets(reading, grids, candidates)


def _table(grid: CellGrid, choices: Choices, keys: Keys, needs_size: bool = False) -> Table:
    if grid.header_row:
        choices = replace(choices, header_row=grid.header_row)
    return Table(grid, find_schema(grid, choices, keys, needs_size), choices)


def _interpreted(table: Table, interpret: Callable[[Table], Document | None]) -> Reading:
    if len(table.rows) > MAX_LIGHTPATHS:
        raise InputError(TOO_MANY_LIGHTPATHS)
    if table.questions:
        table.faults.clear()  # They may only come from a wrong guess.
        return table.reading(None)
    return table.reading(interpret(table))


def _among_sheets(reading: Reading, grids: list[CellGrid], candidates: list[CellGrid]) -> Reading:
    reading = replace(reading, sheets=tuple(g.sheet for g in grids if g.sheet is not None))
    names = tuple(str(candidate.sheet) for candidate in candidates)
    if len(names) > 1:
        message = f"The sheets {listed(list(map(quoted, names)))} hold tables."
    elif candidates[0].is_hidden:
        message = f"The only table is on the hidden sheet {quoted(names[0])}."
    else:
        return reading
    question = Question(Topic.SHEET, message, names)
    return replace(reading, questions=(question,), faults=(), document=None, topology=None)


def _grids(source: bytes | str, choices: Choices) -> list[CellGrid]:
    if isinstance(source, str):
        grids = [split_text(source.removeprefix("\ufeff"), choices.separator)]
    elif is_workbook(source):
        grids = read_sheets(source)
    else:
        decoded = decode(source, choices.encoding)
        grid = split_text(decoded.text, choices.separator)
        grids = [replace(grid, warnings=encoding_hints(decoded))]
    if not any(cell.strip() for grid in grids for row in grid.rows for cell in row):
        raise InputError("There is nothing in it: the table is empty")
    return [straightened(grid) for grid in grids]


def encoding_hints(decoded: Decoded) -> tuple[Hint, ...]:
    """Each option is an encoding and, after a colon, how the names read in it."""
    options = tuple(f"{encoding}: {names}" for encoding, names in decoded.likely.items())
    return tuple(Hint(warning, Topic.ENCODING, options=options) for warning in decoded.warnings)


def _candidates(grids: list[CellGrid], keys: Keys, sheet: str | None) -> list[CellGrid]:
    """The sheets that the user may mean. A hidden one counts only if no other has a table."""
    if sheet is not None and grids[0].sheet is not None:
        chosen = [grid for grid in grids if str(grid.sheet).casefold() == sheet.casefold()]
        if not chosen:
            known = listed([quoted(grid.sheet) for grid in grids])
            raise InputError(f"There is no sheet {quoted(sheet)} with a table, only {known}")
        return [replace(chosen[0], is_hidden=False)]
    if len(grids) == 1:
        return grids

    def has_table(grid: CellGrid) -> bool:
        found = find_header(grid.rows)
        return bool(found and any(found.roles >= set(way) for way in keys)) or bool(
            find_matrix(grid)
        )

    tables, visible = list(filter(has_table, grids)), [g for g in grids if not g.is_hidden]
    return [grid for grid in tables if not grid.is_hidden] or tables or visible or grids

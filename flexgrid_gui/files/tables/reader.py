"""The one reader of tables, for files and for the clipboard."""

import re
from collections.abc import Callable
from dataclasses import replace

from flexgrid_gui.files.document import fill_names
from flexgrid_gui.files.source import TOO_MANY_LIGHTPATHS, decode
from flexgrid_gui.files.tables.cells import Grid, text_of
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices, Reading, Role, Topic
from flexgrid_gui.files.tables.header import find_header
from flexgrid_gui.files.tables.nodes import Endpoints, read_endpoints
from flexgrid_gui.files.tables.schema import find_schema, straightened
from flexgrid_gui.files.tables.table import MOST_FAULTS, Table, find_lightpath_rows
from flexgrid_gui.files.tables.text import split_text
from flexgrid_gui.files.tables.workbook import is_workbook, read_sheets
from flexgrid_gui.model.coloring import Runs, arc, block, parse_runs, to_run
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.limits import MAX_LIGHTPATHS
from flexgrid_gui.model.numbers import to_profit, to_whole
from flexgrid_gui.model.phrases import listed

_UNBOUNDED = ("w", "inf", "infinity", "∞", "unlimited", "-", "–")
_DEFAULTS = {Role.A: "0", Role.B: "W", Role.PROFIT: "1"}
_PAIR = re.compile(r"[\[(] ?(-?\d+), ?(-?\d+) ?[\])]")


def read_table(source: bytes | str, choices: Choices = NO_CHOICES, file_name: str = "") -> Reading:
    """Read a file's bytes or the clipboard's text.

    Faults and open questions come back in the reading. Only input that has no cells to show, or
    is past a limit, raises InputError. `file_name` may suggest a W, as minimalloc's names do.
    """
    return read_with(lambda table: _document(table, file_name), (Role.S, Role.T), source, choices)


def read_with(
    interpret: Callable[[Table], Document | None],
    keys: tuple[Role, ...],
    source: bytes | str,
    choices: Choices,
) -> Reading:
    """Find the table in the source, and let `interpret` make a document of its rows."""
    grids = _grids(source, choices)
    sheets = tuple(grid.sheet for grid in grids if grid.sheet is not None)
    candidates = _candidates(grids, keys, choices.sheet)
    grid = candidates[0]
    table = Table(grid, find_schema(grid, choices, keys), choices)
    find_lightpath_rows(table)
    if len(candidates) > 1:
        names = tuple(str(candidate.sheet) for candidate in candidates)
        table.ask(Topic.SHEET, f"The sheets {listed(list(map(quoted, names)))} hold tables.", names)
    if len(table.rows) > MAX_LIGHTPATHS:
        raise InputError(TOO_MANY_LIGHTPATHS)
    document = None
    if table.questions:
        table.faults.clear()  # They may only come from a wrong guess.
    else:
        document = interpret(table)
    return Reading(
        cells=grid.rows,
        header_row=table.schema.header_row,
        roles=table.schema.roles,
        sheets=sheets,
        sheet=grid.sheet,
        encoding=grid.encoding,
        separator=grid.separator,
        questions=tuple(table.questions.values()),
        faults=tuple(sorted(table.faults, key=lambda fault: (fault.row or 0, fault.column or 0))),
        warnings=table.warnings,
        document=document if table.sound else None,
    )


def _grids(source: bytes | str, choices: Choices) -> list[Grid]:
    if isinstance(source, str):
        grids = [split_text(source.removeprefix("\ufeff"), choices.separator)]
    elif is_workbook(source):
        grids = read_sheets(source)
    else:
        decoded = decode(source, choices.encoding)
        grid = split_text(decoded.text, choices.separator)
        grids = [replace(grid, encoding=decoded.encoding, warnings=decoded.warnings)]
    if not any(cell.strip() for grid in grids for row in grid.rows for cell in row):
        raise InputError("There is nothing in it: the table is empty")
    return [straightened(grid) for grid in grids]


def _candidates(grids: list[Grid], keys: tuple[Role, ...], sheet: str | None) -> list[Grid]:
    """The sheets that the user may mean."""
    if sheet is not None and grids[0].sheet is not None:
        chosen = [grid for grid in grids if str(grid.sheet).casefold() == sheet.casefold()]
        if not chosen:
            known = listed([quoted(grid.sheet) for grid in grids])
            raise InputError(f"There is no sheet {quoted(sheet)} with a table, only {known}")
        return chosen[:1]
    headed = [g for g in grids if (found := find_header(g.rows)) and found.roles >= set(keys)]
    return headed or grids


def _document(table: Table, file_name: str) -> Document | None:
    model = _stated_model(table) or Model.CONTIGUOUS
    if not (table.rows or table.faults or table.statements.node_count):
        table.fault("The table has a header but no lightpaths")
    endpoints = read_endpoints(table)
    paths = _lightpaths(table, endpoints)
    W = _number_of_colors(table, file_name)
    coloring = None
    if has_assignment(table):
        ring = W if model is Model.CIRCULAR else None
        coloring = tuple(read_runs(table, row, path, ring) for row, path in paths.items())
    if W is None or not table.sound:
        return None
    try:
        instance = Instance(W, paths.values(), endpoints.nodes)
    except InputError as error:
        table.fault(str(error))
        return None
    return Document(instance, model, coloring, table.statements.title, table.statements.notes)


def _stated_model(table: Table) -> Model | None:
    if table.choices.model or table.statements.model is None:
        return table.choices.model
    row, text = table.statements.model
    try:
        return Model.parse(text)
    except InputError as error:
        table.fault(str(error), row)
        return None


def read_names(table: Table) -> dict[int, str]:
    given = [table.parsed(row, Role.NAME, text_of) or "" for row in table.rows]
    return dict(zip(table.rows, fill_names(given), strict=True))


def _lightpaths(table: Table, endpoints: Endpoints) -> dict[int, Lightpath]:
    paths: dict[int, Lightpath] = {}
    first_row: dict[str, int] = {}
    for row, name in read_names(table).items():
        if len(table.faults) == MOST_FAULTS:
            break
        if first_row.setdefault(name, row) != row:
            message = f"the name {quoted(name)} is already in row {first_row[name]}"
            table.fault(message, row, Role.NAME)
        faults_before = len(table.faults)
        a, b = _bound(table, row, Role.A) or 0, _bound(table, row, Role.B)
        w = table.number(row, Role.PROFIT, to_profit)
        s, t = endpoints.positions.get((row, Role.S)), endpoints.positions.get((row, Role.T))
        if s is not None and s == t:
            node = table.text(row, Role.S)
            fault = f"s (start) and t (end) are both {node}, so {quoted(name)} crosses no edge"
            table.fault(fault, row, Role.T)
        if b is not None and a > b:
            fault = f"a (minimum) of {quoted(name)} is {a}, above b (maximum), which is {b}"
            table.fault(fault, row, Role.A)
        if s and t and len(table.faults) == faults_before:
            try:
                paths[row] = Lightpath(name, s, t, a, b, 1 if w is None else w)
            except InputError as error:
                table.fault(str(error), row)
        for role, default in _DEFAULTS.items():
            if role in table.columns and not table.text(row, _source_of(table, row, role)):
                table.remark(f"{role.label} is blank, and taken as {default}", row)
    return paths


def _bound(table: Table, row: int, role: Role) -> int | None:
    if role is Role.B and table.text(row, role).lower() in _UNBOUNDED:
        return None
    return table.number(row, _source_of(table, row, role), _color_count)


def _source_of(table: Table, row: int, role: Role) -> Role:
    """The column to read for this role: size stands in for an a or a b that is not given."""
    if role is Role.PROFIT or Role.SIZE not in table.columns or table.text(row, role):
        return role
    return Role.SIZE


def _color_count(value: object, what: str) -> int:
    count = to_whole(value, what)
    if count < 0:
        raise InputError(f"{what} is {count}, but a number of colors cannot be negative")
    return count


def _number_of_colors(table: Table, file_name: str) -> int | None:
    if table.choices.W is not None:
        return table.choices.W
    stated = table.statements.W
    if not stated and Role.PROFIT in table.columns:
        stated = table.statements.small_w
    rows: dict[int | None, int] = {}
    for row, text in stated:
        try:
            rows.setdefault(to_whole(table.digits(text, row), Role.W.label), row)
        except InputError as error:
            table.fault(str(error), row)
            return None
    if Role.W in table.columns:
        for row in table.rows:
            rows.setdefault(table.number(row, Role.W, to_whole), row)
    values = [value for value in rows if value is not None]
    if len(values) == 1:
        return values[0]
    if values:
        places = listed([f"{value} in row {rows[value]}" for value in values])
        message = f"W (number of colors) must be one number, but it is {places}."
        table.ask(Topic.W, message, tuple(map(str, values[:10])))
    else:
        suggested = tuple(re.findall(r"\.(\d{1,10})\.\w+$", file_name))
        hint = f"; the file's name suggests {suggested[0]}" if suggested else ""
        table.ask(Topic.W, f"The table does not give W (number of colors){hint}.", suggested)
    return None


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

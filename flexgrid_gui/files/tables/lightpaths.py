"""From the rows of a table of lightpaths to a document."""

import re
from dataclasses import replace
from itertools import pairwise

from flexgrid_gui.files.document import fill_names
from flexgrid_gui.files.draft import Draft
from flexgrid_gui.files.networks.topology import C_BAND, roomy_W
from flexgrid_gui.files.overrides import settled
from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.assignment import PLACES, AssignmentColumns, has_assignment
from flexgrid_gui.files.tables.cells import text_of
from flexgrid_gui.files.tables.choices import Hint, Role, Topic, Use
from flexgrid_gui.files.tables.nodes import Labels, Nodes, number_nodes
from flexgrid_gui.files.tables.sizes import Sizes
from flexgrid_gui.files.tables.statement_values import StatementValues, to_answer
from flexgrid_gui.files.tables.table import MOST_FAULTS, Table
from flexgrid_gui.model.coloring import Coloring, Runs
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath, Pin
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.numbers import to_profit
from flexgrid_gui.model.optics import DEFAULT_MODULATIONS, to_modulations
from flexgrid_gui.model.phrases import listed


def read_lightpaths(table: Table, file_name: str) -> Document | None:
    stated = StatementValues(table)
    table.choices = choices = stated.choices()
    if not (table.rows or table.faults or table.statements.last("nodes")):
        table.fault("The table has a header but no lightpaths")
    labels = Labels(table)
    labels.take_ends_from_routes()
    stated.mention_nodes(labels)
    by_routes = bool(labels.routes) and not (stated.has_links or stated.is_line or choices.network)
    nodes = number_nodes(labels, is_line=not (by_routes or stated.has_links))
    sizes = Sizes(table, stated.slot_ghz)
    paths = _lightpaths(table, labels, nodes, sizes)
    routes = {row: nodes.route(labels.routes[row]) for row in paths if row in labels.routes}
    optics = stated.optics(labels, nodes)
    if by_routes:
        optics["links"] = _links_of(routes)
    if not table.statements.stated["links"]:
        _doubt_routes(table, paths, routes)
    W = _number_of_colors(table, stated)
    draft = Draft(
        W, list(paths.values()), nodes.nodes, optics, title=stated.title, notes=stated.notes
    )
    if choices.network:
        draft = choices.network.beneath(draft)
    else:
        known = [*nodes.number.values(), 2]
        count = max(known) if nodes.nodes is None and "links" in optics else nodes.nodes
        draft = replace(draft, nodes=count, positions=stated.positions(nodes))
    stated.warn_of_the_rest()
    try:
        _ask_for_rate(table, draft)
        coloring = _coloring(table, stated, sizes, draft, paths, routes)
        pinned = _with_pins(table, paths, routes, coloring, labels, nodes)
        draft = replace(
            draft, lightpaths=pinned, coloring=coloring, routes=[routes.get(row) for row in paths]
        )
        return _finished(table, draft, file_name)
    except InputError as error:
        table.fault(str(error))
        return None


def read_names(table: Table) -> dict[int, str]:
    given = [table.parsed(row, Role.NAME, text_of) or "" for row in table.rows]
    return dict(zip(table.rows, fill_names(given), strict=True))


def _lightpaths(table: Table, labels: Labels, nodes: Nodes, sizes: Sizes) -> dict[int, Lightpath]:
    paths: dict[int, Lightpath] = {}
    first_row: dict[str, int] = {}
    for row, name in read_names(table).items():
        if len(table.faults) == MOST_FAULTS:
            break
        if first_row.setdefault(name, row) != row:
            message = f"the name {quoted(name)} is already in row {first_row[name]}"
            table.fault(message, row, Role.NAME)
        faults_before = len(table.faults)
        a, b, gbps = sizes.of(row)
        w = table.number(row, Role.PROFIT, to_profit)
        if Role.PROFIT in table.columns and not table.text(row, Role.PROFIT):
            table.remark(f"{Role.PROFIT.label} is blank, and taken as 1", row)
        optional = Role.OPTIONAL in table.columns and table.parsed(
            row, Role.OPTIONAL, lambda cell: to_answer(text_of(cell), "optional")
        )
        s, t = (nodes.number.get(labels.ends.get((row, end), "")) for end in (Role.S, Role.T))
        if s is not None and s == t:
            if b == 0:  # The diagonal of a matrix that is written out row by row.
                continue
            node = labels.ends[row, Role.S]
            fault = f"s (start) and t (end) are both {node}, so {quoted(name)} crosses no edge"
            table.fault(fault, row, Role.T)
        if b is not None and a > b:
            fault = f"a (minimum) of {quoted(name)} is {a}, above b (maximum), which is {b}"
            table.fault(fault, row, Role.A)
        if s and t and len(table.faults) == faults_before:
            try:
                profit = 1 if w is None else w
                paths[row] = Lightpath(name, s, t, a, b, profit, gbps=gbps, optional=bool(optional))
            except InputError as error:
                table.fault(str(error), row)
    return paths


def _links_of(routes: dict[int, Route]) -> list[tuple[int, ...]]:
    hops = {(min(hop), max(hop)) for route in routes.values() for hop in pairwise(route)}
    return sorted(hop for hop in hops if 0 < hop[0] < hop[1])


def _number_of_colors(table: Table, stated: StatementValues) -> int | None:
    if table.choices.W is not None:
        return table.choices.W
    rows, network = stated.W(), table.choices.network
    if len(rows) > 1:
        if table.choices.needs_W:
            places = listed([f"{value} in row {row}" for value, row in rows.items()])
            message = f"W (number of colors) must be one number, but it is {places}."
            table.ask(Topic.W, message, tuple(map(str, list(rows)[:10])))
        return None
    W = next(iter(rows), None)
    if W and network and network.has_W and network.instance.W != W and table.choices.use:
        message = (
            f"The table's W = {W} is taken, though {network.name} has W = {network.instance.W}."
        )
        table.notices.append(Hint(message, Topic.W, options=(str(W),)))
    return W


def _bare_network(table: Table, draft: Draft) -> Instance:
    return settled(
        replace(draft, W=1, lightpaths=(), positions=None), replace(table.choices, pin=None)
    ).document.instance


def _ask_for_rate(table: Table, draft: Draft) -> None:
    """A rate's width depends on how far it goes, unless every color carries the same."""
    if table.choices.gbps_per_color or not any(path.gbps for path in draft.lightpaths):
        return
    rows = to_modulations(draft.optics.get("modulations", DEFAULT_MODULATIONS))
    links = draft.optics.get("links")
    has_km = links is not None and all(len(link) > 2 and link[2] is not None for link in links)
    if not has_km and any(row.km is not None for row in rows):
        message = "The sizes are in Gb/s, and with no lengths of links no modulation can be chosen."
        table.ask(Topic.GBPS_PER_COLOR, message)


def _coloring(
    table: Table,
    stated: StatementValues,
    sizes: Sizes,
    draft: Draft,
    paths: dict[int, Lightpath],
    routes: dict[int, Route],
) -> Coloring | None:
    if not has_assignment(table):
        return None
    has_rates = table.sound and any(path.gbps for path in paths.values())
    network = _bare_network(table, draft) if has_rates else None
    expected = {
        row: size
        for row, path in paths.items()
        if (size := only_size(network, path, routes.get(row))) is not None
    }
    W = table.choices.W or draft.W
    ring = W if table.choices.model is Model.CIRCULAR else None
    assignment = AssignmentColumns(table, stated, sizes, expected, ring)
    coloring = [assignment.runs(row) for row in paths]
    if W:
        assignment.warn_if_outside(coloring, W)
    return tuple(coloring)


def only_size(instance: Instance | None, path: Lightpath, route: Route | None) -> int | None:
    """The one number of colors that the lightpath may hold, if there is only one."""
    if not path.gbps:
        return path.a if path.a == path.b else None
    if instance is None:
        return None
    route = route or instance.network.only_route(*path.ends)
    if route and all(hop in instance.network.fiber_of for hop in pairwise(route)):
        return (instance.widths_on(path, route) or (None,))[0]
    row = instance.modulation(path.gbps, None)
    return row and row.width(path.gbps)


def _with_pins(
    table: Table,
    paths: dict[int, Lightpath],
    routes: dict[int, Route],
    coloring: Coloring | None,
    labels: Labels,
    nodes: Nodes,
) -> list[Lightpath]:
    """Without a column for the pins, routes that come with no colors are part of the question."""
    has_column = Role.PINNED in table.columns
    if not has_column and coloring is not None:
        _hint_at_pins(table, list(paths), coloring)
    pinned = list(paths.values())
    for index, (row, path) in enumerate(paths.items() if has_column or routes else ()):
        runs, route = coloring[index] if coloring else (), routes.get(row)
        try:
            pin = _pin(table.text(row, Role.PINNED), runs) if has_column else None
            if route and coloring is None and not has_column:
                pin = Pin.ROUTE
                if lost := [label for label in labels.routes[row] if label in nodes.missing]:
                    table.fault(nodes.missing[lost[0]].replace("{role}", "a node"), row, Role.ROUTE)
            if pin:
                pinned[index] = replace(
                    path, pinned=pin, route=route, colors=runs if pin is Pin.COLORS else None
                )
        except InputError as error:
            table.fault(str(error), row, Role.PINNED)
    return pinned


def _doubt_routes(table: Table, paths: dict[int, Lightpath], routes: dict[int, Route]) -> None:
    ends = (({route[0], route[-1]}, {*paths[row].ends}) for row, route in routes.items())
    if routes and not any(reached == wanted for reached, wanted in ends):
        table.notices.append(
            f"No route in the column {quoted(table.heading(Role.ROUTE).strip())} leads from its s"
            " to its t. A route must list nodes, with both ends, and not links"
        )


def _pin(text: str, runs: Runs) -> Pin | None:
    if words.is_among(text, "route, routes, path"):
        return Pin.ROUTE
    if words.is_among(text, "colors, colours, slots"):
        return Pin.COLORS
    try:
        return (Pin.COLORS if runs else Pin.ROUTE) if to_answer(text, "") else None
    except InputError:
        raise InputError(f'pinned must be "route", "colors" or blank, not {quoted(text)}') from None


def _hint_at_pins(table: Table, rows: list[int], coloring: Coloring) -> None:
    """A column "colors" with a cell in each row is an answer. Any other may be a condition."""
    choices = table.choices
    if choices.pin is Pin.COLORS or choices.use is Use.CHECK:
        return
    is_partial = not all(any(table.text(row, role) for role in PLACES) for row in rows)
    given = [str(row) for row, runs in zip(rows, coloring, strict=True) if runs]
    if given and (is_partial or (choices.use and Role.COLORS not in table.columns)):
        where = f"row{'s' * (len(given) > 1)} {listed(given, 4)}"
        table.notices.append(
            Hint(f"A solver may move the colors that are given in {where}.", Topic.PIN)
        )


def _finished(table: Table, draft: Draft, file_name: str) -> Document | None:
    choices = table.choices
    if draft.W is None and choices.needs_W and Topic.W not in table.questions:
        draft = replace(draft, W=_missing_W(table, draft, file_name))
    if not table.sound:
        return None
    loaded = settled(draft, choices)
    table.notices += loaded.warnings
    _hint_at_directions(table, loaded.document)
    _check_counts(table, loaded.document.instance)
    return loaded.document


def _missing_W(table: Table, draft: Draft, file_name: str) -> int | None:
    """It is asked for, with any likely value. Only a network's own demands get one unasked."""
    message, likely = "The table does not give W (number of colors)", []
    if counts := [str(count) for count in table.counts if count != len(table.rows)]:
        message, likely = f"{message}; its first line suggests {counts[0]}", counts[:1]
    elif likely := re.findall(r"\.(\d{1,10})\.\w+$", file_name):
        message += f"; the file's name suggests {likely[0]}"
    elif table.sound and draft.optics.get("links"):
        instance = settled(draft, table.choices).document.instance
        W = min(roomy_W(instance), C_BAND)
        likely = [str(W)]
        if table.grid.traffic == "network":
            hint = f"The network does not give W (number of colors), so it is taken as {W}."
            table.notices.append(Hint(hint, Topic.W, options=(str(W),)))
            return W
    table.ask(Topic.W, f"{message}.", tuple(likely))
    return None


def _check_counts(table: Table, instance: Instance) -> None:
    count = len(table.rows)
    if odd := [n for n in table.counts if n not in (count, instance.W, instance.node_count)]:
        table.notices.append(
            f"The number {odd[0]} above the rows is not read. There are {count:,} rows,"
            f" {instance.node_count:,} nodes and W = {instance.W:,}"
        )


def _hint_at_directions(table: Table, document: Document) -> None:
    """Rows that run against each other mean a fiber each way, or nodes that are on no line."""
    instance, choices = document.instance, table.choices
    is_line = instance.links is None
    if table.grid.traffic == "matrix" and is_line:
        table.notices.append(Hint("The nodes of the matrix are put on a line.", Topic.NETWORK))
    if choices.directed is not None or instance.directed:
        return
    taken: dict[tuple[int, int], Lightpath] = {}
    reach: dict[bool, Lightpath] = {}
    for index in sorted(range(len(instance.lightpaths)), key=lambda i: instance.lightpaths[i].s):
        path = instance.lightpaths[index]
        if is_line:
            other = reach.get(not path.backward)
            other = other if other and other.overlaps(path) else None
            if path.t > reach.setdefault(path.backward, path).t:
                reach[path.backward] = path
        else:
            hops = list(pairwise(instance.route_of(index, document.routing) or path.ends))
            other = next((taken[t, s] for s, t in hops if (t, s) in taken), None)
            taken |= dict.fromkeys(hops, path)
        if other:
            pair = f"{quoted(other.name)} and {quoted(path.name)}"
            message = f"{pair} run in opposite directions, and share one fiber."
            table.notices.append(Hint(message, Topic.DIRECTED, *[Topic.NETWORK] * is_line))
            return

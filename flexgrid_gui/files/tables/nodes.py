"""From the endpoints and routes that a table gives to numbered nodes."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from graphlib import CycleError, TopologicalSorter

from flexgrid_gui.files.networks.topology import WHOLE, Topology, caseless
from flexgrid_gui.files.tables.cells import SPREADSHEET_ERROR, is_number, text_of
from flexgrid_gui.files.tables.choices import Hint, Role, Topic
from flexgrid_gui.files.tables.routes import node_test, split_route
from flexgrid_gui.files.tables.table import Table
from flexgrid_gui.files.tables.words import is_among
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_NODES, MAX_ROUTE_LINKS
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.numbers import exact_text, to_profit, to_whole
from flexgrid_gui.model.phrases import listed

# The row of a label, and its column unless it stands in a statement.
Place = tuple[int, Role | None]


@dataclass
class Nodes:
    """`nodes` is for Instance. A label that is no node has its fault in `missing`."""

    nodes: int | tuple[str, ...] | None
    number: dict[str, int]
    missing: dict[str, str] = field(default_factory=dict)

    def route(self, labels: Sequence[str]) -> Route:
        """A node that does not exist leaves the route broken, for the checker to show."""
        return tuple(self.number.get(label) or self._nowhere(label) for label in labels)

    def _nowhere(self, label: str) -> int:
        count = len(self.nodes) if isinstance(self.nodes, tuple) else self.nodes or MAX_NODES
        node = int(whole[1]) if (whole := WHOLE.fullmatch(label)) else 0
        return 0 if 1 <= node <= count else node


class Labels:
    """Every node that a table mentions, as it is typed there."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.ends: dict[Place, str] = {}
        self.others: dict[str, Place] = {}
        for role in (Role.S, Role.T):
            if role in table.columns:
                self.ends |= {(row, role): table.text(row, role) for row in table.rows}
        self.ends = dict(sorted(self.ends.items(), key=lambda item: item[0][0]))
        names = table.choices.nodes or table.statements.node_names
        self.is_node = node_test(table.choices.network, [*names, *set(self.ends.values())])
        self.routes = self._routes() if Role.ROUTE in table.columns else {}

    def _routes(self) -> dict[int, list[str]]:
        table, routes, total = self.table, {}, 0
        for row in table.rows:
            if route := table.parsed(row, Role.ROUTE, self._split):
                routes[row] = route
                if (total := total + len(route) - 1) > MAX_ROUTE_LINKS:
                    raise InputError(
                        f"The routes have more links than the limit of {MAX_ROUTE_LINKS:,}"
                    )
        return routes

    def _split(self, cell: str) -> list[str]:
        return split_route(text_of(cell), self.is_node)

    def take_ends_from_routes(self) -> None:
        """Where s and t are not given, and a fault where there is no route either."""
        for row in self.table.rows:
            route = self.routes.get(row, [""])
            for role, label in ((Role.S, route[0]), (Role.T, route[-1])):
                self.ends[row, role] = self.ends.get((row, role)) or label
                if not self.ends[row, role]:
                    self.table.fault(f"{role.label} is missing", row, role)
                    del self.ends[row, role]

    def places(self, with_routes: bool) -> dict[str, Place]:
        """Where each label first stands."""
        places = dict(self.others)
        for place, label in self.ends.items():
            if label:
                places.setdefault(label, place)
        for row, route in self.routes.items() if with_routes else ():
            for label in route:
                places.setdefault(label, (row, Role.ROUTE))
        return places


def names_identify(names: Sequence[str]) -> bool:
    """Whether each node can be told by its name."""
    return bool(names) and all(names) and len(set(names)) == len(names)


def number_nodes(labels: Labels, is_line: bool) -> Nodes:
    """By the network, by the stated names, as numbers, or else in an order that is asked for."""
    table = labels.table
    if table.choices.network:
        nodes = on_network(labels, table.choices.network)
    else:
        nodes = _own_nodes(labels, is_line)
    for place, label in (*labels.ends.items(), *((at, x) for x, at in labels.others.items())):
        if label in nodes.missing and Topic.FIRST_NODE not in table.questions:
            table.fault(
                nodes.missing[label].replace("{role}", place[1].label if place[1] else "a node", 1),
                *place,
            )
    return nodes


def on_network(labels: Labels, network: Topology) -> Nodes:
    table, count = labels.table, network.instance.node_count
    first = 1 if table.grid.matrix_size else table.choices.first_node
    if table.grid.matrix_size not in (0, count):
        table.fault(
            f"The matrix has {table.grid.matrix_size} rows, but {network.name} has {count} nodes"
        )
    places = labels.places(with_routes=True)
    number = network.numbering(places, first)
    missing = {label: network.lacks(label) for label in places if label not in number}
    if first is None and places and all(map(WHOLE.fullmatch, places)):
        fits = [n for n in (0, 1) if len(network.numbering(places, n)) == len(places)]
        if missing and fits and not missing.keys().isdisjoint(labels.places(with_routes=False)):
            message = (
                f"{next(iter(missing.values()))}. The table may count the nodes from {fits[0]}."
            )
            table.ask(Topic.FIRST_NODE, message, ("0", "1"))
        elif not network.ids and not missing:
            first_name = quoted(network.instance.node_label(1))
            taken = f"{first_name} is taken as node {fits[-1]}"
            message = f"{network.name} has no numbering, so {taken}."
            table.notices.append(Hint(message, Topic.FIRST_NODE, options=(str(fits[-1]),)))
    return Nodes(network.instance.nodes, number, missing)


def _own_nodes(labels: Labels, is_line: bool) -> Nodes:
    table = labels.table
    count = _stated_count(table)
    names = table.choices.nodes or tuple(table.statements.node_names)
    if names and not table.choices.nodes:
        names += ("",) * ((count or 0) - len(names))
    # Once the nodes are stated, a route cannot add one.
    places = labels.places(with_routes=not (names or count))
    everywhere = labels.places(with_routes=True)
    if names_identify(names) and places.keys() <= set(names):
        return _by_name(table, everywhere, names)
    numeric = {label for label in places if is_number(label)}
    typed = [*labels.ends.values(), *labels.others]
    if 2 * sum(label in numeric for label in typed) >= len(typed):
        nodes = _by_number(table, places, names or count)
        return _with_route_numbers(nodes, everywhere.keys() - places.keys())
    if not names:
        names = _likely_order(labels, places, is_line)
        if is_line:
            message = (
                f"The endpoints are names ({_some(names)}),"
                " and the order of the nodes is not known."
            )
            table.ask(Topic.NODES, message, names)
    return _by_name(table, everywhere, names)


def _with_route_numbers(nodes: Nodes, labels: set[str]) -> Nodes:
    """The nodes that only routes pass through are counted as the endpoints are."""
    known = nodes.nodes
    count = len(known) if isinstance(known, tuple) else known or MAX_NODES
    shift = "0" in nodes.number
    for label in labels:
        if (whole := WHOLE.fullmatch(label)) and 1 <= int(whole[1]) + shift <= count:
            nodes.number[label] = int(whole[1]) + shift
    return nodes


def _some(names: Sequence[str]) -> str:
    return listed([quoted(name, 20) for name in names])


def _stated_count(table: Table) -> int | None:
    if (stated := table.statements.last("nodes")) is None:
        return None
    try:
        count = to_whole(stated.text, "nodes")
        if count <= MAX_NODES:
            return count
        table.fault(f"there are {count:,} nodes, past the limit of {MAX_NODES:,}", stated.row)
    except InputError as error:
        table.fault(str(error), stated.row)
    return None


def _by_name(table: Table, places: dict[str, Place], names: tuple[str, ...]) -> Nodes:
    exact = {name: position for position, name in enumerate(names, 1)}
    loose = {caseless(name): position for name, position in exact.items()}
    if not names_identify([name for name in names if name]):
        table.fault("Two nodes have the same name, so names cannot say where a lightpath ends")
    nodes, known = Nodes(names, {}), _some(names)
    for label in places:
        if position := exact.get(label) or loose.get(caseless(label)):
            nodes.number[label] = position
        else:
            nodes.missing[label] = f"{quoted(label)} is not one of the nodes {known}"
    return nodes


def _likely_order(labels: Labels, places: dict[str, Place], is_line: bool) -> tuple[str, ...]:
    """On a line, an order in which every lightpath runs from left to right, if there is one."""
    spellings: dict[str, str] = {}
    for label in places:
        if not SPREADSHEET_ERROR.fullmatch(label):
            spellings.setdefault(caseless(label), label)
    sorter: TopologicalSorter[str] = TopologicalSorter(dict.fromkeys(spellings, ()))
    for row in labels.table.rows if is_line else ():
        s, t = (caseless(labels.ends.get((row, role), "")) for role in (Role.S, Role.T))
        if s in spellings and t in spellings:
            sorter.add(t, s)
    try:
        return tuple(spellings[key] for key in sorter.static_order())
    except CycleError:
        return tuple(spellings.values())


def _by_number(
    table: Table, places: dict[str, Place], known: int | tuple[str, ...] | None
) -> Nodes:
    nodes = Nodes(known, {})
    values: dict[str, Decimal] = {}
    for label, (row, role) in places.items():
        in_cell = role is not None and label == table.text(row, role)
        try:
            if role and in_cell:
                table.refuse_accidents(table.cell(row, role), role)
            typed = table.cell(row, role) if role and in_cell else label
            values[label] = to_profit(table.digits(typed, row, role), "{role}")
        except InputError as error:
            nodes.missing[label] = str(error)
    distinct = sorted(set(values.values()))
    if _are_coordinates(table, distinct, stated=known is not None):
        if not isinstance(known, tuple) and not (known and table.statements.stated["links"]):
            rank = {value: position for position, value in enumerate(distinct, 1)}
            nodes.nodes = tuple(map(exact_text, distinct))
            nodes.number = {label: rank[value] for label, value in values.items()}
            return nodes
        values = {label: value + 1 for label, value in values.items()}  # Counted from 0.
    count = len(known) if isinstance(known, tuple) else known or MAX_NODES
    for label, value in values.items():
        if value != int(value):
            nodes.missing[label] = f"{{role}} must be a whole number, not {value}"
        elif not 1 <= value <= count:
            nodes.missing[label] = f"{{role}} is {value}, but the nodes are 1 to {count:,}"
        else:
            nodes.number[label] = int(value)
    return nodes


def _are_coordinates(table: Table, values: list[Decimal], stated: bool) -> bool:
    """Whether the numbers only say in which order the nodes come, as kilometres or times do."""
    if not values or values[0] == 0:
        return bool(values)
    if stated:
        return False
    minimalloc = is_among(table.heading(Role.S), "lower")
    return minimalloc or values[-1] > min(MAX_NODES, max(100, 20 * len(values)))

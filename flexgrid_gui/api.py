"""Flexgrid from Python. Nothing here imports Qt."""

from __future__ import annotations

import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from flexgrid_gui.algorithms import minimize as minimizing
from flexgrid_gui.algorithms.analysis import worst_case as worst
from flexgrid_gui.algorithms.analysis.worst_case import WorstCase
from flexgrid_gui.algorithms.interrupting import never, within
from flexgrid_gui.algorithms.job import Job, Order, Settings
from flexgrid_gui.algorithms.minimize import FewestColors
from flexgrid_gui.algorithms.runner import Result, run
from flexgrid_gui.algorithms.traffic.arrivals import Traffic, checked_traffic
from flexgrid_gui.algorithms.traffic.measuring import REQUESTS, Blocking, checked_study, measure
from flexgrid_gui.files.blocking import table_suffix, write_blocking
from flexgrid_gui.files.draft import with_routes_in_assignment
from flexgrid_gui.files.formats import open_file, open_network, write_as
from flexgrid_gui.files.networks.graphs import from_networkx
from flexgrid_gui.files.networks.topology import Topology
from flexgrid_gui.files.own_algorithm import Function, algorithm_from
from flexgrid_gui.files.solution import coloring_from, routing_from
from flexgrid_gui.files.source import FilePath
from flexgrid_gui.files.tables.choices import (
    Choices,
    TableError,
    Topic,
    parse_pin,
    parse_scale,
    parse_unit,
    with_remedies,
)
from flexgrid_gui.files.tables.header import parse_roles
from flexgrid_gui.model.checker import Report, check_document
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.limits import MAX_ROUTES
from flexgrid_gui.model.numbers import to_count, to_whole
from flexgrid_gui.model.optics import is_graph, to_flag, to_rate

if TYPE_CHECKING:
    import networkx as nx

# The runs of each lightpath by its name: [[0, 2], [7, 7]], or the same as text, "0-2, 7".
Colors = Mapping[str, Sequence[Sequence[int]] | str]
# The nodes of each lightpath by its name.
Routes = Mapping[str, Sequence[int] | None]

_REMEDIES = {
    Topic.W: "Give it as W=8.",
    Topic.NODES: 'Give it as nodes=["first", "second", …], or give their network=.',
    Topic.ROLES: 'Say what the columns hold, as in columns=["name", "s", "t", "a", "b", "w"].',
    Topic.DECIMAL_MARK: 'Give it as decimal_mark="." or decimal_mark=",".',
    Topic.SHEET: 'Choose one with sheet="name".',
    Topic.ENCODING: "If names look wrong, give the encoding=, or save the file as UTF-8.",
    Topic.NETWORK: "If the nodes do not lie on a line, give their network=.",
    Topic.FIRST_NODE: "Say how it counts them with first_node=0 or first_node=1.",
    Topic.UNIT: 'Say which with unit="slots", "ghz" or "gbps".',
    Topic.DEMAND_SCALE: "To scale them, give demand_scale=.",
    Topic.GBPS_PER_COLOR: "Give that, as in gbps_per_color=25.",
    Topic.DIRECTED: "For a fiber each way, give directed=True.",
    Topic.PIN: 'To keep them, give pin="colors".',
    Topic.FIRST_COLOR: "If they do, give first_color=1.",
}


def load(
    path: FilePath,
    *,
    W: int | None = None,
    nodes: Sequence[str] | None = None,
    columns: Sequence[str] | None = None,
    decimal_mark: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    network: FilePath | Document | Instance | nx.Graph[Any] | None = None,
    directed: bool | None = None,
    guard: int | None = None,
    optional: bool = False,
    pin: str | None = None,
    gbps_per_color: Decimal | float | str | None = None,
    first_color: int | None = None,
    first_node: int | None = None,
    unit: str | None = None,
    demand_scale: Decimal | float | str | None = None,
) -> Document:
    """Read a document, a table or a network. Each argument does what the flag of its name does.

    Bad input raises InputError, and doubtful input gives a UserWarning.
    """
    if decimal_mark not in (None, ".", ","):
        raise InputError(f'decimal_mark must be "." or ",", not {quoted(decimal_mark)}')
    choices = Choices(
        W=None if W is None else Instance(W).W,
        roles=None if columns is None else parse_roles(columns),
        decimal_mark=decimal_mark,
        nodes=None if nodes is None else tuple(map(str, nodes)),
        sheet=sheet,
        encoding=encoding,
        directed=None if directed is None else to_flag(directed, "directed"),
        guard=None if guard is None else Instance(1, guard=guard).guard,
        optional=to_flag(optional, "optional"),
        pin=None if pin is None else parse_pin(pin),
        gbps_per_color=None
        if gbps_per_color is None
        else to_rate(gbps_per_color, "gbps_per_color"),
        first_color=None if first_color is None else to_whole(first_color, "first_color"),
        first_node=None if first_node is None else to_whole(first_node, "first_node"),
        unit=None if unit is None else parse_unit(unit),
        demand_scale=None if demand_scale is None else parse_scale(demand_scale),
    )
    try:
        if network is not None:
            choices = replace(choices, network=_network(network, choices))
        loaded = open_file(path, choices)
    except InputError as error:
        message = error.explained(_REMEDIES) if isinstance(error, TableError) else error
        raise InputError(f"{path}: {message}") from None
    for warning in loaded.warnings:
        warnings.warn(f"{path}: {with_remedies(warning, _REMEDIES)}", stacklevel=2)
    return loaded.document


def _network(network: Any, choices: Choices) -> Topology:
    if isinstance(network, Document | Instance):
        return Topology.of(as_document(network, None, None), "the network")
    return from_networkx(network) if is_graph(network) else open_network(network, choices)


def save(
    problem: Document | Instance,
    path: FilePath,
    colors: FewestColors | Result | Colors | None = None,
    *,
    model: str | None = None,
    format: str | None = None,
    routes: Routes | None = None,
) -> None:
    """Write a file in the format that its ending names, with `colors` as its assignment."""
    write_as(as_document(problem, colors, model, routes), path, format)


def solve(
    problem: Document | Instance,
    model: str | None = None,
    algorithm: str | Function = "best",
    *,
    time_limit: float = Settings.time_limit,
    seed: int = Settings.seed,
    order: str = Settings.order,
    channel_width: int = Settings.channel_width,
    routes: int = Settings.routes,
) -> Result:
    """Assign colors. The model is the document's, or contiguous, unless one is given.

    `algorithm` is a name, a function from an Instance to colors by name, or "mine.py:function".

    >>> from flexgrid_gui import Lightpath
    >>> result = solve(Instance(4, [Lightpath("A", 1, 3, b=3, w=2), Lightpath("B", 2, 4)]))
    >>> print(result.status, result.profit)
    optimal 7
    """
    document = as_document(problem, None, model)
    settings = checked_settings(time_limit, seed, order, channel_width, routes)
    result = run(algorithm_from(algorithm), Job.of(document, settings))
    return result._with_picture(result.onto(document))


def minimize(
    problem: Document | Instance,
    model: str | None = None,
    *,
    time_limit: float = Settings.time_limit,
    seed: int = Settings.seed,
) -> FewestColors:
    """The fewest colors that give every lightpath its minimum. The problem's own W is ignored.

    >>> from flexgrid_gui import Lightpath
    >>> fewest = minimize(Instance(1, [Lightpath("A", 1, 3, 2), Lightpath("B", 2, 4, 3)], guard=1))
    >>> print(fewest.status, fewest.W)
    optimal 6
    """
    job = Job.of(as_document(problem, None, model), checked_settings(time_limit, seed))
    return minimizing.minimize(job)


def worst_case(
    algorithm: str | Function | None = None,
    *,
    model: str | None = None,
    against: str | None = None,
    kind: str = "general",
    time_limit: float = worst.SECONDS,
    seed: int = Settings.seed,
    order: str = Settings.order,
    channel_width: int = Settings.channel_width,
) -> WorstCase | None:
    """The small instance on which the algorithm, or else the model's optimum, did worst.

    Each argument does what the flag of its name does. None says that no ratio was below 1.
    """
    settings = checked_settings(time_limit, seed, order, channel_width)
    chosen = None if algorithm is None else algorithm_from(algorithm)
    contest = worst.Contest.of(chosen, model, against, kind, settings)
    found = worst.search(contest, within(settings.time_limit, never))
    return found and worst.finished(contest, found)


def simulate(
    problem: Document | Instance,
    erlangs: float | Sequence[float],
    *,
    gbps: int | tuple[int, int] | None = None,
    colors: int | tuple[int, int] | None = None,
    requests: int = REQUESTS,
    warm_up: int | None = None,
    algorithm: str | Sequence[str] = Traffic.algorithm,
    routes: int | Sequence[int] = Traffic.routes,
    route_order: str = Traffic.route_order,
    holding_cap: float | None = None,
    channel_width: int = Traffic.channel_width,
    seed: int = Traffic.seed,
    model: str | None = None,
    output: FilePath | None = None,
) -> list[Blocking]:
    """Blocking for each load, algorithm and k. Each argument does what the flag of its name does.

    `output` is a table to write. Doubtful settings give a UserWarning.

    >>> (one_fiber,) = simulate(Instance(W=10), 7, colors=1)
    >>> round(one_fiber.blocking, 2)
    0.08
    """
    how = route_order, holding_cap, channel_width, seed
    runs = checked_traffic(erlangs, gbps, colors, algorithm, routes, *how)
    study = checked_study(as_document(problem, None, model), runs, requests, warm_up)
    if output is not None:
        table_suffix(output)
    for remark in study.remarks():
        warnings.warn(remark, stacklevel=2)
    results = list(measure(study))
    if output is not None:
        write_blocking(results, output)
    return results


def check(
    problem: Document | Instance,
    colors: FewestColors | Result | Colors | None = None,
    model: str | None = None,
    *,
    routes: Routes | None = None,
) -> Report:
    """Every rule that an assignment breaks, and its profit: that of `colors`, or the document's."""
    document = as_document(problem, colors, model, routes)
    if document.coloring is None and document.instance.lightpaths:
        raise InputError("There is no assignment to check: no lightpath has colors")
    return check_document(document)._with_picture(document)


def checked_settings(
    time_limit: float,
    seed: int,
    order: str = Settings.order,
    channel_width: int = Settings.channel_width,
    routes: int = Settings.routes,
) -> Settings:
    """Settings from a user's values, for the command line too."""
    try:
        seconds = float(time_limit)
    except (TypeError, ValueError, OverflowError):
        seconds = math.nan
    if not 0 <= seconds < math.inf:
        raise InputError(f"The time limit must be 0 or more seconds, not {quoted(time_limit)}")
    if order not in tuple(Order):
        raise InputError(f"The order must be one of {', '.join(Order)}, not {quoted(order)}")
    width = to_count(channel_width, "The channel width")
    count = to_count(routes, "The number of routes", MAX_ROUTES)
    return Settings(seconds, to_whole(seed, "The seed"), Order(order), width, count)


def as_document(
    problem: Document | Instance,
    colors: FewestColors | Result | Colors | None,
    model: str | None,
    routes: Routes | None = None,
) -> Document:
    document = Document(problem) if isinstance(problem, Instance) else problem
    if not isinstance(document, Document):
        raise TypeError(f"Expected a Document or an Instance, not {type(problem).__name__}")
    if isinstance(colors, FewestColors | Result):
        # Its routes take the place of all earlier ones, also on a line, where it names none.
        document = replace(with_routes_in_assignment(document), routing=None)
    if isinstance(colors, FewestColors):
        if colors.coloring is None:
            raise InputError(f"The result is {colors.status}, and holds no assignment")
        document = replace(document, instance=document.instance.with_W(colors.W or 1))
        model, routes, colors = model or colors.model, colors.routes, colors.colors
    if isinstance(colors, Result):
        if colors.colors is None:
            raise InputError(f"The result is {colors.status}, and holds no assignment")
        routes = colors.routes if routes is None else routes
        model, colors = model or colors.model, colors.colors
    if colors is not None:
        if not isinstance(colors, Mapping):
            raise TypeError(f"colors must be a Result or a dict by name, not {quoted(colors)}")
        document = replace(document, coloring=coloring_from(document.instance, colors))
    if routes is not None:
        document = replace(document, routing=routing_from(document.instance, routes))
    document = with_routes_in_assignment(document)
    return replace(document, model=Model.parse(document.model if model is None else model))

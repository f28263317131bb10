"""Graph files: node-link JSON, GML, GraphML, and the networkx graphs that they stand for."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any
from xml.etree.ElementTree import Element, tostring

from flexgrid_gui.files.networks.edges import Edges
from flexgrid_gui.files.networks.topology import Demand, Topology
from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.choices import Measure, Role
from flexgrid_gui.files.tables.header import meaning_of
from flexgrid_gui.files.tables.units import as_decimal, split_unit
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_LINKS, MAX_NODES
from flexgrid_gui.model.numbers import to_profit, to_whole

Attributes = Mapping[Any, Any]
Edge = tuple[object, object, Attributes]

_GML_TOKEN = re.compile(
    r'"[^"]*"|#[^\n]*|[\[\]]|\b(?:directed|multigraph)\s+\d|\b(?:node|edge)(?=\s*\[)'
)
MAX_GRAPH_DEPTH = 100


def from_networkx(graph: Any, name: str = "the graph") -> Topology:
    """Endpoints are matched with the graph's own nodes, or with their names or labels."""
    return _edges_of(graph, graph.is_directed()).topology(name)


def _edges_of(graph: Any, directed: bool) -> Edges:
    return _edges(list(graph.nodes(data=True)), list(graph.edges(data=True)), directed)


def edge_list(fields: object) -> list[Any] | None:
    """The links of node-link JSON, if that is what this is."""
    for key in ("links", "edges") if isinstance(fields, dict) else ():
        if isinstance(fields, dict) and isinstance(rows := fields.get(key), list) and rows:
            return rows
    return None


def read_node_link(fields: dict[str, Any], name: str) -> Topology:
    """As networkx, D3, Cytoscape and several simulators write it."""
    links = [_link(row, place) for place, row in enumerate(edge_list(fields) or (), 1)]
    listed = fields.get("nodes")
    nodes: list[tuple[object, Attributes]]
    if isinstance(listed, dict):
        nodes = [(id, data if isinstance(data, dict) else {}) for id, data in listed.items()]
    elif isinstance(listed, list):
        nodes = [_node(row, place) for place, row in enumerate(listed)]
    else:
        nodes = [(id, {}) for id in dict.fromkeys(str(end) for link in links for end in link[:2])]
    ids = {str(id) for id, _ in nodes}
    ends = {str(end) for link in links for end in link[:2]}
    if ids.isdisjoint(ends):  # The links go by the nodes' names or, as in D3, by their places.
        by_name = {str(_value(data, words.NODE_NAMES)): id for id, data in nodes}
        other = (
            by_name if ends & by_name.keys() else {str(at): id for at, (id, _) in enumerate(nodes)}
        )
        links = [(other.get(str(s), s), other.get(str(t), t), data) for s, t, data in links]
    edges = _edges(nodes, links, fields.get("directed") is True)
    graph = fields.get("graph")
    demands = fields.get("demands") or (graph.get("demands") if isinstance(graph, dict) else None)
    if isinstance(demands, dict) and all(isinstance(row, dict) for row in demands.values()):
        edges.demands += [
            Demand("", str(s), str(t), str(x)) for s, row in demands.items() for t, x in row.items()
        ]
    elif demands or any(fields.get(key) for key in ("requests", "traffic", "services")):
        edges.warnings.append("Only the network is read. Give its demands as a table")
    return edges.topology(name)


def _node(row: object, place: int) -> tuple[object, Attributes]:
    if not isinstance(row, dict):
        return row, {}
    data = _flat(row)
    return next(
        id
        for id in (_value(data, "id, key"), _value(data, words.NODE_NAMES), place)
        if id is not None
    ), data


def _link(row: object, place: int) -> Edge:
    if isinstance(row, list) and len(row) in (2, 3):
        more = row[2] if len(row) == 3 else {}
        return row[0], row[1], more if isinstance(more, dict) else {"km": more}
    data = _flat(row) if isinstance(row, dict) else {}
    ends = [_of_role(data, role) for role in (Role.S, Role.T)]
    if None in ends:
        ends = next(([*pair] for pair in ("uv", "ij", "ab", "az") if {*pair} <= data.keys()), ends)
    if ends[0] is None or ends[1] is None:
        raise InputError(
            f'Link {place} needs a "source" and a "target", but it is {quoted(row, 60)}'
        )
    return data[ends[0]], data[ends[1]], data


def _flat(row: Attributes) -> Attributes:
    """Some programs keep the attributes one level down."""
    inner = (value for value in row.values() if isinstance(value, dict))
    return {key: value for data in (*inner, row) for key, value in data.items()}


def read_gml(text: str, name: str) -> Topology:
    """Read as a directed multigraph, since many files repeat a link without saying that they do."""
    import networkx as nx

    depth = items = 0

    def checked(token: re.Match[str]) -> str:
        nonlocal depth, items
        depth += (token[0] == "[") - (token[0] == "]")
        items += token[0] in ("node", "edge")
        if depth > MAX_GRAPH_DEPTH:
            raise InputError(f"The brackets are nested past the limit of {MAX_GRAPH_DEPTH} levels")
        if items > MAX_NODES + 4 * MAX_LINKS:
            raise InputError(f"There are more links than the limit of {MAX_LINKS:,}")
        if token[0] == "[" and depth == 1:
            return "[ directed 1 multigraph 1 "
        return "" if depth == 1 and token[0].startswith(("directed", "multigraph")) else token[0]

    prepared = _GML_TOKEN.sub(checked, text)
    try:
        graph = nx.parse_gml(re.sub(r"(?m)^\s*key \d+\s*$", "", prepared).splitlines(), label="id")
    except Exception as error:  # networkx lets whatever a damaged file causes pass through.
        raise InputError(f"The GML is damaged: {quoted(error, 150)}") from None
    return _edges_of(graph, bool(re.search(r"\bdirected\s+1", text))).topology(name)


def read_graphml(root: Element, name: str) -> Topology:
    import networkx as nx

    directed = root.find("{*}graph[@edgedefault='directed']") is not None
    for element in root.iter():
        kind = element.tag.rpartition("}")[2]
        if kind == "graph":
            element.set("edgedefault", "directed")
        elif kind == "edge":
            element.attrib = {key: element.get(key, "") for key in ("source", "target")}
    listed = {element.get("id") for element in root.iterfind(".//{*}node")}
    if not root.tag.startswith("{"):
        root.set("xmlns", "http://graphml.graphdrawing.org/xmlns")
    try:
        graph = nx.parse_graphml(tostring(root, "unicode"), force_multigraph=True)
    except Exception as error:
        raise InputError(f"The GraphML is damaged: {quoted(error, 150)}") from None
    if any({*"stabw"} <= data.keys() for _, data in graph.nodes(data=True)):
        raise InputError(
            "This is a conflict graph that Flexgrid wrote, and it cannot be read back."
            " Open the document that it came from"
        )
    nodes = [(id, data) for id, data in graph.nodes(data=True) if id in listed]
    return _edges(nodes, list(graph.edges(data=True)), directed).topology(name)


def _edges(nodes: Sequence[tuple[Any, Attributes]], links: Sequence[Edge], directed: bool) -> Edges:
    geographic = any(_value(data, words.LATITUDE) is not None for _, data in nodes)
    edges = Edges(geographic, directed)
    for id, data in nodes:
        edges.add_node(id, _value(data, words.NODE_NAMES), _point(_flat(data), edges.geographic))
    has_lengths = any(_of_role(data, Role.KM) for *_, data in links)
    weights = {str(_value(data, words.WEIGHTS)) for *_, data in links}
    by_weight = not (has_lengths or edges.geographic or weights <= {"None", "1", "1.0"})
    if by_weight:
        edges.warnings.append("The links have no lengths, so their weights are read as km")
    for s, t, data in links:
        try:
            km = _value(data, words.WEIGHTS) if by_weight else _length(data)
            key = _of_role(data, Role.SIZE) or _of_role(data, Role.W)
            slots = data[key] if key and not words.is_among(key, "size, width") else None
            colors = len(slots) if isinstance(slots, list) else slots and to_whole(slots, str(key))
        except InputError as error:
            raise InputError(f"The link from {quoted(s)} to {quoted(t)}: {error}") from None
        edges.add_edge(s, t, km, colors or None)
    return edges


def _value(data: Attributes, phrases: str) -> Any:
    """The attribute under the first of these words that there is."""
    found = {words.squashed(str(key)): value for key, value in data.items() if value != ""}
    return next((found[word] for word in words.spellings(phrases) if word in found), None)


def _of_role(data: Attributes, role: Role) -> str | None:
    keys = [
        key
        for key, value in data.items()
        if value is not None and meaning_of(str(key)).role is role
    ]
    return min(keys, key=lambda key: meaning_of(str(key)).rank, default=None)


def _length(data: Attributes) -> object:
    if (key := _of_role(data, Role.KM)) is None:
        return None
    number, unit = split_unit(str(data[key]))
    unit = unit or meaning_of(key).unit
    km = to_profit(number, "its length")
    return as_decimal(Fraction(km) * unit.factor) if unit and unit.measure is Measure.KM else km


def _point(data: Attributes, geographic: bool) -> list[object]:
    if geographic:
        return [_value(data, words.LONGITUDE), _value(data, words.LATITUDE)]
    pair = _value(data, "pos, position, coordinates, coords")
    return list(pair) if isinstance(pair, list | tuple) else [_value(data, "x"), _value(data, "y")]

"""Telling a graph file by its content, and reading it within limits."""

import io
import re
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from flexgrid_gui.files.networks import graphs, sndlib
from flexgrid_gui.files.networks.gnpy import read_gnpy
from flexgrid_gui.files.networks.topology import Topology
from flexgrid_gui.model.errors import InputError, quoted

MAX_GRAPH_CHARACTERS = 20_000_000
MAX_XML_ELEMENTS = 1_000_000

_GML = re.compile(r"(?m)^\s{0,99}graph\s{0,99}\[")
_SNDLIB = re.compile(r"(?m)^\?SNDlib|^[ \t]*NODES[ \t]*\([ \t]*\r?$")
_XML = re.compile(r"\s*<(\?xml|!--|!DOCTYPE|[A-Za-z][\w:.-]*(\s+[\w:]+=|>\s*<))")
_OTHER_XML = {
    "network": "a design of Net2Plan or the like",
    "gexf": "a graph of Gephi. Export it as GraphML",
    "html": "a web page, and not the file that it may show. Download the file itself",
    "Workbook": "an XML spreadsheet. Save it as xlsx or CSV",
    "svg": "a picture",
}


def network_in_json(fields: Any, name: str) -> Topology | None:
    """None if the JSON is no other program's network."""
    if not isinstance(fields, dict) or "lightpaths" in fields or fields.get("format") == "flexgrid":
        return None
    if "elements" in fields and "connections" in fields:
        return read_gnpy(fields, name)
    for graph in (fields, *(value for value in fields.values() if isinstance(value, dict))):
        rows = graphs.edge_list(graph)
        is_own = graph is fields and (
            "W" in fields
            or (
                rows
                and isinstance(rows[0], dict)
                and "s" in rows[0]
                and not _has_node_objects(fields)
            )
        )
        if rows and not (is_own and not _has_node_objects(fields)):
            return graphs.read_node_link(graph, name)
    return None


def _has_node_objects(fields: dict[str, Any]) -> bool:
    nodes = fields.get("nodes")
    return isinstance(nodes, list) and any(isinstance(node, dict) for node in nodes)


def network_in_text(text: str, name: str) -> Topology | None:
    """None if the text is neither GML, XML nor SNDlib's own format."""
    start = text[:20_000]
    is_xml, is_gml = _XML.match(start), _GML.search(start) and "\n# W = " not in f"\n{start}"
    if not (is_xml or is_gml or _SNDLIB.search(start)):
        return None
    if len(text) > MAX_GRAPH_CHARACTERS:
        raise InputError(
            f"The network file is larger than the limit of {MAX_GRAPH_CHARACTERS // 10**6} MB"
        )
    if not is_xml:
        return graphs.read_gml(text, name) if is_gml else sndlib.read_native(text, name)
    root = _parsed_xml(text)
    kind = root.tag.rpartition("}")[2]
    if kind == "graphml":
        return graphs.read_graphml(root, name)
    if "sndlib" in root.tag or root.find("{*}networkStructure") is not None:
        return sndlib.read_xml(root, name)
    what = _OTHER_XML.get(kind, f"XML that begins with {quoted(kind)}")
    raise InputError(f"This is {what}. Of XML, Flexgrid reads GraphML and SNDlib's networks")


def _parsed_xml(text: str) -> Element:
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    if re.match(r"(?i)\s*<(!doctype )?html", text):
        return Element("html")
    depth = 0
    # The text is decoded already, whatever its first line says.
    events = iterparse(io.StringIO(re.sub(r"\A\s*<\?xml[^>]*>", "", text)), ("start", "end"))
    try:
        for count, (event, _) in enumerate(events):
            depth += 1 if event == "start" else -1
            if depth > graphs.MAX_GRAPH_DEPTH:
                raise InputError(
                    f"The XML is nested past the limit of {graphs.MAX_GRAPH_DEPTH} levels"
                )
            if count > 2 * MAX_XML_ELEMENTS:
                raise InputError(
                    f"The XML has more elements than the limit of {MAX_XML_ELEMENTS:,}"
                )
    except DefusedXmlException:
        raise InputError("The XML declares entities, which Flexgrid does not expand") from None
    except ParseError as error:
        raise InputError(f"The XML is damaged: {error}") from None
    root: Element = events.root
    return root

"""SNDlib's two formats, the native one and XML."""

import re
from xml.etree.ElementTree import Element

from flexgrid_gui.files.networks.edges import Edges
from flexgrid_gui.files.networks.topology import Demand, Topology
from flexgrid_gui.files.tables.units import UNITS
from flexgrid_gui.files.tables.words import squashed
from flexgrid_gui.model.errors import InputError, quoted

_SECTION = re.compile(r"([A-Z_]+)\s*\(")
_LIMITED = "Some demands limit their paths. That is not supported, and would change the answer"
_NO_NETWORK = "This is a model or a solution of SNDlib. Open its network file instead"


def read_native(text: str, name: str) -> Topology:
    if re.match(r"\s*\?SNDlib[^\n]*type: *(model|solution)", text):
        raise InputError(_NO_NETWORK)
    edges, section, unit, is_limited = Edges(geographic=True), "", "", False
    for number, full in enumerate(text.splitlines(), 1):
        line = "" if full.lstrip().startswith("?") else full.partition("#")[0].strip()
        cells = line.replace("(", " ").replace(")", " ").split()
        try:
            if not section and (start := _SECTION.match(line)):
                section = "" if line.endswith(")") else start[1]
            elif section == "ADMISSIBLE_PATHS":
                is_limited |= bool(cells)
            elif line == ")":
                section = ""
            elif section == "META" and cells[:2] == ["unit", "="]:
                unit = "".join(cells[2:])
            elif cells and section == "NODES":
                edges.add_node(cells[0], point=cells[1:3])
            elif cells and section in ("LINKS", "DEMANDS"):
                if len(cells) < (3 if section == "LINKS" else 5):
                    raise InputError(f"{quoted(line)} is cut short")
                if section == "LINKS":
                    edges.add_edge(cells[1], cells[2])
                else:
                    label, s, t, _, value = cells[:5]
                    edges.demands.append(Demand(label, s, t, _with_unit(value, unit)))
                    is_limited |= cells[5:6] not in ([], ["UNLIMITED"])
        except InputError as error:
            raise InputError(f"Line {number}: {error}") from None
    if section in ("NODES", "LINKS", "DEMANDS"):
        raise InputError(f"The section {section} is never closed, so the file may be cut short")
    edges.warnings += [_LIMITED] * is_limited
    return edges.topology(name)


def read_xml(root: Element, name: str) -> Topology:
    def text(element: Element, path: str) -> str | None:
        found = element.findtext("/".join(f"{{*}}{tag}" for tag in path.split("/")))
        return found and found.strip()

    if (nodes := root.find("{*}networkStructure/{*}nodes")) is None:
        raise InputError(_NO_NETWORK)
    edges = Edges(geographic=nodes.get("coordinatesType") != "pixel")
    for node in nodes.iterfind("{*}node"):
        edges.add_node(node.get("id"), point=[text(node, f"coordinates/{axis}") for axis in "xy"])
    for link in root.iterfind("{*}networkStructure/{*}links/{*}link"):
        edges.add_edge(text(link, "source"), text(link, "target"))
    unit = text(root, "meta/unit") or ""
    for demand in root.iterfind("{*}demands/{*}demand"):
        s, t, value = (text(demand, tag) or "" for tag in ("source", "target", "demandValue"))
        edges.demands.append(Demand(demand.get("id", ""), s, t, _with_unit(value or "?", unit)))
    if any(root.find(f".//{{*}}{tag}") is not None for tag in ("admissiblePath", "maxPathLength")):
        edges.warnings.append(_LIMITED)
    return edges.topology(name)


def _with_unit(value: str, unit: str) -> str:
    return f"{value} {squashed(unit)}" if squashed(unit) in UNITS else value

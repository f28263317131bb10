"""GNPy's network JSON, in which a link is a chain of fibers and amplifiers between two ROADMs."""

import re
from decimal import Decimal
from typing import Any

from flexgrid_gui.files.networks.edges import Edges
from flexgrid_gui.files.networks.topology import Topology
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.numbers import EXACT, ZERO, to_profit


def read_gnpy(fields: dict[str, Any], name: str) -> Topology:
    elements = {str(row.get("uid")): row for row in _objects(fields, "elements")}
    after: dict[str, list[str]] = {uid: [] for uid in elements}
    for row in _objects(fields, "connections"):
        ends = [str(row.get(key)) for key in ("from_node", "to_node")]
        if lost := [uid for uid in ends if uid not in elements]:
            raise InputError(f"A connection leads nowhere: there is no element {quoted(lost[0])}")
        after[ends[0]].append(ends[1])
    kinds = {uid: row.get("type") for uid, row in elements.items()}
    # A transceiver is a node only where no ROADM stands beside it.
    beside = {uid for hub in after if kinds[hub] == "Roadm" for uid in after[hub]}
    beside |= {uid for uid in after if any(kinds[other] == "Roadm" for other in after[uid])}
    sites = {
        uid: None
        for uid, kind in kinds.items()
        if kind == "Roadm" or (kind == "Transceiver" and uid not in beside)
    }
    edges, passed = Edges(), set[str]()
    for uid in sites:
        place = _inner(_inner(elements[uid], "metadata"), "location")
        site = re.sub(r"(?i)^(roadm|trx)[ _]+", "", uid)
        edges.add_node(uid, site, [place.get("longitude"), place.get("latitude")])
    for start in sites:
        for uid in after[start]:
            km = ZERO
            while uid not in sites and kinds[uid] != "Transceiver" and after[uid]:
                if uid in passed or len(after[uid]) > 1:
                    raise InputError(
                        f"The line branches or loops at {quoted(uid)}, which is no ROADM"
                    )
                passed.add(uid)
                km, uid = EXACT.add(km, _km(uid, elements[uid])), after[uid][0]
            if uid in sites:
                edges.add_edge(start, uid, km)
    return edges.topology(name)


def _objects(fields: dict[str, Any], key: str) -> list[dict[str, Any]]:
    rows = fields.get(key)
    if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
        raise InputError(f'In a network of GNPy, "{key}" must be a list of objects')
    return rows


def _inner(fields: dict[str, Any], key: str) -> dict[str, Any]:
    return value if isinstance(value := fields.get(key), dict) else {}


def _km(uid: str, element: dict[str, Any]) -> Decimal:
    params = _inner(element, "params")
    length = to_profit(params.get("length", 0), f"The length of {quoted(uid)}")
    return length.scaleb(-3, EXACT) if params.get("length_units") == "m" else length

"""A ring of four towns, in the formats of many programs."""

import json

import networkx as nx

TOWNS = ["Lyon", "Paris", "Lille", "Metz"]
HOPS = [(0, 1, 465), (1, 2, 225.5), (2, 3, 370), (3, 0, 460)]
BOTH_WAYS = HOPS + [(t, s, km) for s, t, km in HOPS]
GRAPH = nx.Graph((TOWNS[s], TOWNS[t], {"length": km}) for s, t, km in HOPS)


def rows(pattern, hops=HOPS, first=0):
    return "".join(
        pattern.format(i=i, s=s + first, t=t + first, S=TOWNS[s], T=TOWNS[t], km=km, m=km * 1000)
        + "\n"
        for i, (s, t, km) in enumerate(hops, 1)
    )


def gnpy():
    elements = [
        {"uid": f"{kind[1]} {town}", "type": kind[0]}
        for town in TOWNS
        for kind in (("Transceiver", "trx"), ("Roadm", "roadm"))
    ]
    chains = [[f"trx {town}", f"roadm {town}", f"trx {town}"] for town in TOWNS]
    for s, t, km in BOTH_WAYS:
        spans = {f"near {s}{t}": (km - 25, "km"), f"far {s}{t}": (25_000, "m")}
        elements += [
            {"uid": uid, "type": "Fiber", "params": {"length": x, "length_units": unit}}
            for uid, (x, unit) in spans.items()
        ]
        elements.append({"uid": f"amp {s}{t}", "type": "Edfa"})
        chains.append(
            [f"roadm {TOWNS[s]}", f"near {s}{t}", f"amp {s}{t}", f"far {s}{t}", f"roadm {TOWNS[t]}"]
        )
    pairs = [
        {"from_node": u, "to_node": v} for chain in chains for u, v in nx.utils.pairwise(chain)
    ]
    return {"elements": elements, "connections": pairs}


_LISTED = [{"id": at, "name": town} for at, town in enumerate(TOWNS)]
NAMED = {
    "node-link": json.dumps(
        {"nodes": _LISTED, "links": [{"source": s, "target": t, "dist": km} for s, t, km in HOPS]},
        indent=1,
    ),
    "networkx": json.dumps(nx.node_link_data(GRAPH.to_directed(), edges="edges")),
    "d3": json.dumps(
        {
            "nodes": [{"name": town} for town in TOWNS],
            "links": [{"source": s, "target": t, "length_m": km * 1000} for s, t, km in HOPS],
        }
    ),
    "cytoscape": json.dumps(nx.cytoscape_data(GRAPH)),
    "gml": "\n".join(nx.generate_gml(GRAPH)),
    "gml both ways": "\n".join(nx.generate_gml(nx.MultiDiGraph(GRAPH))),
    "graphml": '<?xml version="1.0" encoding="utf-8"?>\n' + "\n".join(nx.generate_graphml(GRAPH)),
    "gnpy": json.dumps(gnpy()),
    "document": json.dumps(
        {"W": 8, "nodes": TOWNS, "links": [{"s": s + 1, "t": t + 1, "km": km} for s, t, km in HOPS]}
    ),
    "table": "from,to,km\n" + rows("{S},{T},{km}"),
    "table of a planner": "Link;Node A;Node Z;Distance (km);Fiber type\n"
    + rows("L{i};{S};{T};{km};SSMF").replace(".", ","),
    "table in metres": "u\tv\tlength [m]\n" + rows("{S}\t{T}\t{m}", BOTH_WAYS),
    "table with units in cells": "A,B,Length\n" + rows("{S},{T},{km} km"),
    "bare names": rows("{S} {T} {km}"),
    "bare with ids": rows("L{i},{S},{T},{km}"),
    "bare from networkx": rows("{S} {T} {{'weight': {km}}}"),
    "bare matrix": ",Lyon,Paris,Lille,Metz\nLyon,0,465,inf,460\nParis,465,0,225.5,inf\n"
    "Lille,inf,225.5,0,370\nMetz,460,inf,370,0",
}
NUMBERED = {
    "simulator": json.dumps(
        {
            "nodes": [{"id": at} for at in range(4)],
            "links": [
                {"id": 9, "src": s, "dst": t, "length": km, "slots": 320} for s, t, km in BOTH_WAYS
            ],
        }
    ),
    "list under counts": "# A ring\n4\n4\n" + rows("{s} {t} {km}", first=1),
    "list from 0": "# nodes, links\n4\t8\n" + rows("{s}\t{t}  {km}", BOTH_WAYS),
    "table with an index": "Index;Origin;Destination;length\n" + rows("{i};{s};{t};{km}", first=1),
    "bare with an index": rows("{i} {s} {t} {km}"),
    "bare numbers": rows("{s},{t},{km}"),
    "bare from numpy": rows("{s:.6e} {t:.6e} {km:.6e}"),
    "bare square": "4\n0 465 0 460\n465 0 225.5 0\n0 225.5 0 370\n460 0 370 0",
}
SNDLIB = """<network xmlns="http://sndlib.zib.de/network"><meta><unit>MBITPERSEC</unit></meta>
<networkStructure><nodes coordinatesType="geographical">
<node id="A"><coordinates><x>1</x><y>50</y></coordinates></node>
<node id="B"><coordinates><x>2</x><y>50</y></coordinates></node></nodes>
<links><link id="L"><source>A</source><target>B</target></link></links></networkStructure>
<demands><demand id="D"><source>A</source><target>B</target><demandValue>2500.0</demandValue>
</demand></demands></network>"""

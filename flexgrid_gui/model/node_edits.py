"""Changes to the line of nodes, and what they would do to the lightpaths.

On a network, `network_edits` does the work.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

from flexgrid_gui.model.document import Document
from flexgrid_gui.model.edits import remove_lightpaths
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.network_edits import NodeEdit, add_nodes, node_names, remove_parts

# What becomes of a lower and a higher node.
_Ends = Callable[[int, int], tuple[int, int]]


def _rebuilt(
    document: Document,
    names: list[str],
    ends: _Ends,
    loses_an_end: Callable[[Lightpath], bool] = lambda path: False,
    edge_ends: _Ends | None = None,
) -> NodeEdit:
    paths = document.instance.lightpaths
    spans = [ends(path.s, path.t) for path in paths]
    gone = [index for index, (s, t) in enumerate(spans) if s >= t]
    document = remove_lightpaths(document, gone)
    kept = document.instance.lightpaths
    moved = [
        p if (s, t) == (p.s, p.t) else replace(p, s=s, t=t, route=None)
        for p, (s, t) in zip(paths, spans, strict=True)
        if s < t
    ]

    def hops(s: int, t: int) -> list[tuple[int, int]]:
        low, high = (edge_ends or ends)(min(s, t), max(s, t))
        nodes = range(max(1, low), min(len(names), high) + 1)
        return [*pairwise(nodes if s < t else nodes[::-1])]

    rows = [
        row._replace(links=row.links and tuple({new: 0 for old in row.links for new in hops(*old)}))
        for row in document.instance.reserved
    ]
    instance = document.instance.changed(
        lightpaths=moved, nodes=names, reserved=[row for row in rows if row.links != ()]
    )
    return NodeEdit(
        replace(document, instance=instance, routing=None, positions=None),
        shortened=tuple(path.name for path in kept if loses_an_end(path)),
        dropped=tuple(paths[index].name for index in gone),
    )


def set_node_count(document: Document, count: int) -> NodeEdit:
    instance = document.instance
    if count == instance.node_count:
        return NodeEdit(document)
    if instance.links is None:
        names = (node_names(instance) + [""] * count)[:count]
        return _rebuilt(document, names, lambda s, t: (s, min(t, count)), lambda p: p.t > count)
    if count < instance.node_count:
        return remove_parts(document, range(count + 1, instance.node_count + 1), ())
    return NodeEdit(add_nodes(document, count - instance.node_count))


def insert_node(document: Document, position: int) -> NodeEdit:
    """On the line, the new node gets this number. Lightpaths keep their end nodes."""
    names = node_names(document.instance)
    names.insert(position - 1, "")
    return _rebuilt(document, names, lambda s, t: (s + (s >= position), t + (t >= position)))


def remove_node(document: Document, node: int) -> NodeEdit:
    """On the line, lightpaths that start or end there retreat to the next node along them."""
    if document.instance.links is not None:
        return remove_parts(document, [node], ())
    names = node_names(document.instance)
    del names[node - 1]
    return _rebuilt(
        document,
        names,
        lambda s, t: (s - (s > node), t - (t >= node)),
        lambda p: node in (p.s, p.t),
        # The two edges that become one keep what either had reserved.
        lambda s, t: (s - (s >= node), t - (t > node)),
    )


def rename_node(document: Document, node: int, name: str) -> NodeEdit:
    names = node_names(document.instance)
    names[node - 1] = name.strip()
    return NodeEdit(replace(document, instance=document.instance.changed(nodes=names)))

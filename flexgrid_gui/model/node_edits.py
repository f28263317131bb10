"""Changes to the line of nodes, and what they would do to the lightpaths."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from flexgrid_gui.model.document import Document
from flexgrid_gui.model.edits import remove_lightpaths
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath


@dataclass(frozen=True)
class NodeEdit:
    """The new document, and the names of the lightpaths that lose an end or vanish in it."""

    document: Document
    shortened: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()


def _names(instance: Instance) -> list[str]:
    return list(instance.node_names or [""] * instance.node_count)


def _rebuilt(
    document: Document,
    names: list[str],
    ends: Callable[[Lightpath], tuple[int, int]],
    loses_an_end: Callable[[Lightpath], bool] = lambda path: False,
) -> NodeEdit:
    paths = document.instance.lightpaths
    gone = [index for index, path in enumerate(paths) if ends(path)[0] >= ends(path)[1]]
    document = remove_lightpaths(document, gone)
    kept = document.instance.lightpaths
    moved = [p if ends(p) == (p.s, p.t) else replace(p, s=ends(p)[0], t=ends(p)[1]) for p in kept]
    return NodeEdit(
        replace(document, instance=document.instance.changed(lightpaths=moved, nodes=names)),
        shortened=tuple(path.name for path in kept if loses_an_end(path)),
        dropped=tuple(paths[index].name for index in gone),
    )


def set_node_count(document: Document, count: int) -> NodeEdit:
    names = (_names(document.instance) + [""] * count)[:count]
    return _rebuilt(document, names, lambda p: (p.s, min(p.t, count)), lambda p: p.t > count)


def insert_node(document: Document, position: int) -> NodeEdit:
    """The new node gets this number. Lightpaths keep their end nodes."""
    names = _names(document.instance)
    names.insert(position - 1, "")
    return _rebuilt(document, names, lambda p: (p.s + (p.s >= position), p.t + (p.t >= position)))


def remove_node(document: Document, node: int) -> NodeEdit:
    """Lightpaths that start or end there retreat to the next node along them."""
    names = _names(document.instance)
    del names[node - 1]
    return _rebuilt(
        document,
        names,
        lambda p: (p.s - (p.s > node), p.t - (p.t >= node)),
        lambda p: node in (p.s, p.t),
    )


def rename_node(document: Document, node: int, name: str) -> NodeEdit:
    names = _names(document.instance)
    names[node - 1] = name.strip()
    return _rebuilt(document, names, lambda p: (p.s, p.t))

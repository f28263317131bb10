"""Changes to the fibers: reserved colors, the guard, and one fiber or two on each link."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import Any

from flexgrid_gui.model.coloring import Runs, common, merged, without
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.network_edits import with_routes_named
from flexgrid_gui.model.optics import Reserved


def _changed(document: Document, **changes: Any) -> Document:
    return replace(document, instance=document.instance.changed(**changes))


def set_guard(document: Document, guard: int) -> Document:
    return _changed(document, guard=guard)


def set_directed(document: Document, directed: bool) -> Document:
    """What was reserved on a link stays so in both directions."""
    if directed == document.instance.directed:
        return document
    rows = []
    for row in document.instance.reserved:
        hops = {hop for s, t in row.links or () for hop in ((s, t), (t, s))}
        links = tuple(sorted(hop for hop in hops if directed or hop[0] < hop[1]))
        rows.append(row if row.links is None else row._replace(links=links))
    return _changed(with_routes_named(document), directed=directed, reserved=rows)


def reserve(document: Document, colors: Runs, fibers: Collection[int] | None = None) -> Document:
    """On these fibers, or with None on all."""
    instance, network = document.instance, document.instance.network
    chosen = sorted(set(range(network.fiber_count) if fibers is None else fibers))
    if not any(without(colors, instance.reserved_colors[fiber]) for fiber in chosen):
        return document
    links = None if len(chosen) == network.fiber_count else tuple(network.fibers[f] for f in chosen)
    rows = [*_rows_without(instance, colors, chosen), Reserved(colors, links)]
    return _changed(document, reserved=_joined(rows))


def release(document: Document, colors: Runs, fibers: Collection[int] | None = None) -> Document:
    instance = document.instance
    chosen = range(instance.network.fiber_count) if fibers is None else fibers
    rows = _rows_without(instance, colors, chosen)
    return document if rows == [*instance.reserved] else _changed(document, reserved=_joined(rows))


def _rows_without(instance: Instance, colors: Runs, fibers: Collection[int]) -> list[Reserved]:
    network, freed, rows = instance.network, set(fibers), []
    for row in instance.reserved:
        hops = network.fibers if row.links is None else row.links
        others = tuple(hop for hop in hops if network.fiber_of[hop] not in freed)
        if len(others) < len(hops) and (hit := common(row.colors, colors)):
            rows += [
                row._replace(colors=without(row.colors, hit)),
                row._replace(colors=hit, links=others),
            ]
        else:
            rows.append(row)
    return rows


def _joined(rows: Iterable[Reserved]) -> list[Reserved]:
    """One row for each set of links, and none that reserves nothing."""
    found: dict[object, Reserved] = {}
    for row in rows:
        if row.colors and row.links != ():
            known = found.get(row[1:], row)
            found[row[1:]] = row._replace(colors=merged(known.colors + row.colors))
    return list(found.values())

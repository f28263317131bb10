"""Why one lightpath got what it got, in a few sentences that are true of this assignment."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from flexgrid_gui.algorithms.analysis.explain_network import (
    about_blocking,
    about_prices,
    about_route,
    rivals_on,
)
from flexgrid_gui.algorithms.analysis.prices import Prices
from flexgrid_gui.algorithms.analysis.route_room import RouteRoom, grouped_text
from flexgrid_gui.model.checker import Report, check_document
from flexgrid_gui.model.coloring import Coloring, Runs, width, without
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.facts import crossing, edge_totals, worst_overload
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.numbers import EXACT, exact_sum, short_text
from flexgrid_gui.model.phrases import counted, listed
from flexgrid_gui.model.placing import free_colors
from flexgrid_gui.model.route_edits import sound_route

_ALONE = "No other lightpath holds colors on its route."


@dataclass(frozen=True)
class Explanation:
    """Plain text, not markup."""

    heading: str
    sentences: tuple[str, ...]


def explain(
    document: Document,
    index: int,
    prices: Prices | None,
    *,
    optimal: bool = False,
    own: bool = False,
    report: Report | None = None,
    routes: int = 5,
) -> Explanation:
    """`optimal`: the assignment is proved best in its model. `own`: the user made it by hand.

    `report` is the checker's report on the document, if the caller has it already. `routes` is
    how many of the shortest routes are looked at for a lightpath that holds nothing.
    """
    if document.instance.features:
        report = report or check_document(document)
        return _off_the_line(document, index, prices, own, report, routes)
    instance, path = document.instance, document.instance.lightpaths[index]
    coloring = document.coloring or ((),) * len(instance.lightpaths)
    rivals = [other for other in crossing(instance, path.s, path.t) if other != index]
    rivals.sort(key=lambda other: -width(coloring[other]))
    sentences = ["This assignment is your own."] if own and document.coloring else []
    heading = _heading(instance, path, width(coloring[index]))

    if document.coloring is None:
        heading = f"{path.name} has no colors yet"
        sentences.append(_worth(instance, path, prices))
    else:
        report = report or check_document(document)
        if report.valid:
            sentences.append(_worth(instance, path, prices))
            if prices:
                sentences += _shortfall(document, coloring, index, prices, report.profit, optimal)
        else:
            sentences += _faults(report, path)
    if prices is None and (overload := worst_overload(instance)):
        sentences.append(f"No valid assignment exists. {overload.message}.")
    sentences += _competition(instance, coloring, path, rivals)
    return Explanation(heading, tuple(sentences))


def _off_the_line(
    document: Document, index: int, prices: Prices | None, own: bool, report: Report, routes: int
) -> Explanation:
    instance, path = document.instance, document.instance.lightpaths[index]
    coloring = document.coloring or ((),) * len(instance.lightpaths)
    held, route, solved = coloring[index], sound_route(document, index), not document.is_unsolved
    place = RouteRoom(document, index, route) if held and route else None
    heading = _heading(instance, path, width(held))
    sentences = ["This assignment is your own."] if own and solved else []
    if solved and not report.valid:
        sentences += _faults(report, path)
    if place:
        sentences += about_route(place, prices)
    elif not held:
        sentences += about_blocking(document, index, routes, solved and report.valid)
        if not solved:
            heading = f"{path.name} has no colors yet"
        elif path.optional:
            heading = f"{path.name} is blocked, which breaks no rule"
    if prices and (not held or report.valid):
        sentences += about_prices(document, index, place, prices)
    if place:
        if (
            report.valid
            and path.w > 0
            and width(held) < min(path.b, instance.W)
            and not path.colors
        ):
            color = _color_to_add(document, held, place.free)
            sentences.append(
                "It cannot add a color where it is."
                if color is None
                else f"Color {color} is free all along its route, and taking it would earn more."
            )
        rivals = sorted(rivals_on(document, index, place.route), key=lambda i: -width(coloring[i]))
        sentences.append(_shares(instance, coloring, rivals) if rivals else _ALONE)
    return Explanation(heading, tuple(sentences))


def _faults(report: Report, path: Lightpath) -> list[str]:
    faults = [f"{p.message}." for p in report.problems if path.name in p.lightpaths]
    elsewhere = f"The assignment breaks a rule elsewhere, so {path.name} may yet have to give way."
    return faults[:3] or [elsewhere]


def _heading(instance: Instance, path: Lightpath, held: int) -> str:
    holds = f"{path.name} holds {counted(held, 'color') if held else 'no color'}"
    if path.gbps:
        return f"{holds} for its {grouped_text(path.gbps)} Gb/s"
    if held < path.a:
        return f"{holds}, below its minimum"
    if held > path.b:
        return f"{holds}, above its maximum"
    if path.a == path.b:
        return f"{holds}, its fixed width"
    if held == path.b:
        return f"{holds}, its maximum"
    if held == instance.W:
        return f"{holds}, the whole spectrum"
    if held == path.a and held:
        return f"{holds}, its minimum"
    return f"{holds}, and may hold up to {min(path.b, instance.W):,}"


def _price_and_margin(path: Lightpath, prices: Prices) -> tuple[Decimal, Decimal]:
    price = exact_sum(filter(None, prices.per_edge[path.s - 1 : path.t - 1]))
    margin = EXACT.subtract(path.w, price)
    return price, margin if margin.copy_abs() > prices.slack else Decimal(0)


def _worth(instance: Instance, path: Lightpath, prices: Prices | None) -> str:
    """What the lightpath earns, against what others could earn with the same colors."""
    earns = f"It earns {short_text(path.w)} per color."
    if path.a == min(path.b, instance.W):
        return f"{earns} Its bounds allow only the width {path.a}, so prices play no part."
    if path.w < 0:
        return f"It loses {short_text(path.w.copy_abs())} per color, so fewer colors are better."
    if not path.w:
        return "It earns nothing per color, so colors beyond its minimum add no profit."
    if prices is None:
        return earns
    price, margin = _price_and_margin(path, prices)
    priced = (
        f"The edge it crosses is priced at {short_text(price)} per color"
        if path.length == 1
        else f"The {path.length:,} edges it crosses are priced at {short_text(price)} per color"
        " in all"
    )
    if margin > 0:
        return f"{earns} {priced}, so every color it takes pays."
    if margin < 0:
        return f"{earns} {priced}, so a color beyond its minimum is worth more to others."
    return f"{earns} {priced}, so the prices alone do not decide its width; its rivals do."


def _shortfall(
    document: Document,
    coloring: Coloring,
    index: int,
    prices: Prices,
    profit: Decimal,
    optimal: bool,
) -> Iterator[str]:
    """Where the prices do not account for the width, say what does."""
    instance, path, held = document.instance, document.instance.lightpaths[index], coloring[index]
    if profit >= prices.optimum:
        return
    most, size = min(path.b, instance.W), width(held)
    wants_more = path.w > 0 and size < most
    color = _color_to_add(document, held, free_colors(document, index)) if wants_more else None
    if color is not None:
        yield f"Color {color} is free on all its edges, and taking it would earn more."
        return
    if path.w < 0 and size > path.a:
        yield "Giving up a color would earn more."
        return

    margin = _price_and_margin(path, prices)[1]
    earned, loose = short_text(profit), short_text(prices.optimum)
    if (margin > 0 and size < most) or (margin < 0 and size > path.a):
        yield f"By the prices it should hold {counted(most if margin > 0 else path.a, 'color')}."
    elif wants_more and not _full_edges(instance, coloring, path):
        yield "None of its edges is full, yet it cannot add a color that is free on all of them."
    else:
        if not optimal:
            yield f"Its width fits the prices, but the whole earns {earned} of at most {loose}."
        return
    if document.model is Model.NON_CONTIGUOUS:
        yield f"The assignment is simply not the best: it earns {earned}, and the best {loose}."
    elif optimal:
        yield (
            "Contiguity is the reason, not prices: with one run for each lightpath the best profit"
            f" is {earned}, against {loose} if colors could be split."
        )
    else:
        yield (
            f"The assignment earns {earned} of at most {loose} and is not proved best, so either"
            " contiguity is the reason or a better one exists."
        )


def _color_to_add(document: Document, held: Runs, free: Runs) -> int | None:
    """A color that the lightpath could take without moving anything."""
    free = without(free, held)
    if not held or document.model is Model.NON_CONTIGUOUS:
        return free[0][0] if free else None
    beside = [held[0][1] + 1, held[-1][0] - 1]
    if document.model is Model.CIRCULAR:
        beside = [color % document.instance.W for color in beside]
    return next((color for color in beside if any(x <= color <= y for x, y in free)), None)


def _full_edges(instance: Instance, coloring: Coloring, path: Lightpath) -> list[int]:
    widths = np.zeros(len(coloring), dtype=np.int64)
    near = crossing(instance, path.s, path.t)
    widths[near] = [min(width(coloring[index]), instance.W) for index in near]
    used = edge_totals(instance, widths)[path.s - 1 : path.t - 1]
    edges: list[int] = (np.flatnonzero(used == instance.W) + path.s).tolist()
    return edges


def _shares(instance: Instance, coloring: Coloring, rivals: list[int]) -> str:
    shares = [f"{instance.lightpaths[i].name} ({width(coloring[i]):,})" for i in rivals]
    return f"Its rivals, with the colors that each holds: {listed(shares)}."


def _competition(
    instance: Instance, coloring: Coloring, path: Lightpath, rivals: list[int]
) -> Iterator[str]:
    if not rivals:
        yield "No other lightpath shares an edge with it."
    elif not coloring[rivals[0]]:
        yield f"It competes with {instance.names(rivals)}."
    else:
        yield _shares(instance, coloring, rivals)
    if full := [instance.span_label(e, e + 1) for e in _full_edges(instance, coloring, path)]:
        if len(full) == path.length > 1:
            yield "All of its edges are full."
        else:
            yield (
                f"Edge {full[0]} is full." if len(full) == 1 else f"Edges {listed(full)} are full."
            )

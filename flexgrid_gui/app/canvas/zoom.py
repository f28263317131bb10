"""Zooming and panning, as functions from one viewport to the next."""

from dataclasses import replace

from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.drawing.layout import Layout
from flexgrid_gui.drawing.viewport import Axis, Span, Viewport
from flexgrid_gui.model.coloring import Runs

_LEAST_IN_VIEW = {"nodes": 2, "colors": 4, "lanes": 4}


def _axes(layout: Layout) -> dict[str, Axis]:
    return {"nodes": layout.x, "colors": layout.y, "lanes": layout.lane_y}


def _kept(span: Span, axis: Axis, name: str) -> Span | None:
    """None once everything is in view, so that it stays so when the instance grows."""
    span = span.within(axis.limits)
    sticks_out = name == "colors" and axis.limits.low < 0
    return None if span.size >= axis.limits.size - 1e-9 and not sticks_out else span


def _axes_at(area: Area) -> tuple[str, ...]:
    if area is Area.LANES:
        return "nodes", "lanes"
    if area is Area.GRID:
        return "nodes", "colors"
    return ("colors",) if area is Area.COLOR_MARGIN else ("nodes",)


def zoomed(viewport: Viewport, layout: Layout, factor: float, hit: Hit | None) -> Viewport:
    """About the pointer and on the axes that it is over, or about the middle on all."""
    spans = {}
    for name in _axes_at(hit.area) if hit else _LEAST_IN_VIEW:
        axis = _axes(layout)[name]
        pixel = (hit.x if name == "nodes" else hit.y) if hit else (axis.start + axis.end) / 2
        span = axis.shown.zoomed(factor, axis.value(pixel), _LEAST_IN_VIEW[name])
        spans[name] = _kept(span, axis, name)
    return replace(viewport, **spans)


def panned(viewport: Viewport, layout: Layout, area: Area, dx: float, dy: float) -> Viewport:
    spans = {}
    for name, pixels in (("nodes", dx), ("lanes" if area is Area.LANES else "colors", dy)):
        axis = _axes(layout)[name]
        if getattr(viewport, name) is not None:
            spans[name] = _kept(axis.shown.shifted(-pixels / axis.step), axis, name)
    return replace(viewport, **spans)


def framing(layout: Layout, span: tuple[int, int], runs: Runs, index: int) -> Viewport:
    """These nodes and colors and this lightpath's lane, with some of what surrounds them."""
    lane = int(layout.board.lanes[index])
    wanted = {"nodes": (*span, 1), "lanes": (lane, lane + 1, 3)}
    if runs:
        wanted["colors"] = (runs[0][0], runs[-1][1] + 1, 3)
    spans = {}
    for name, (low, high, least) in wanted.items():
        margin = max(least, (high - low) // 2)
        spans[name] = _kept(Span(low - margin, high + margin), _axes(layout)[name], name)
    return Viewport(**spans)

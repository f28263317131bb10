"""Everything about what the pointer is on, whatever the labels had room for."""

from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.model.coloring import Run, runs_text, width
from flexgrid_gui.model.numbers import exact_text, short_text
from flexgrid_gui.model.phrases import counted
from flexgrid_gui.model.spectrum import channel


def describe(space: Workspace, hit: Hit) -> list[str]:
    board = space.session.board
    if hit.index is not None:
        return describe_lightpath(board, hit.index, space.look.frequencies)
    if hit.area is Area.NODES:
        name = board.instance.node_names[hit.node - 1 : hit.node]
        title = " · ".join([f"Node {hit.node}", *filter(None, name)])
        return [title, "Drag to another node to add a lightpath.", "Double-click to rename."]
    if hit.area is Area.EDGE_MARGIN:
        return _edge(space, hit.edge)
    if hit.area in (Area.GRID, Area.COLOR_MARGIN):
        lines = [f"Color {hit.color}"]
        if hit.area is Area.GRID:
            lines.append(f"Unused on edge {board.instance.span_label(hit.edge, hit.edge + 1)}")
        lines.append(f"Earns {exact_text(board.color_profit(hit.color))} over all edges")
        return lines + [_channel((hit.color, hit.color))] * space.look.frequencies
    return []


def describe_lightpath(board: DrawingBoard, index: int, frequencies: bool) -> list[str]:
    instance = board.instance
    path, runs = instance.lightpaths[index], board.runs(index)
    ends = f"{instance.node_label(path.s)} to {instance.node_label(path.t)}"
    lines = [
        path.name,
        f"From {ends}, {counted(path.length, 'edge')}",
        f"a (minimum) {path.a} · b (maximum) {path.b} · w (profit per color) {exact_text(path.w)}",
    ]
    if runs:
        held = width(runs)
        total = f"{held} × {exact_text(path.w)} = {exact_text(path.profit(held))}"
        lines.append(f"Holds {runs_text(runs)} and earns {total}")
    elif board.document.coloring is not None:
        lines.append("Holds no color")
    if frequencies:
        lines += map(_channel, runs[:6])
    return lines + [f"✕ {p.message}" for p in board.problems if path.name in p.lightpaths][:5]


def _channel(run: Run) -> str:
    itu = channel(run)
    size = f"width {exact_text(itu.width_ghz)} GHz"
    return f"Center {exact_text(itu.center_thz)} THz · {size} · N = {itu.N}, M = {itu.M}"


def _edge(space: Workspace, edge: int) -> list[str]:
    board, place, prices = space.session.board, edge - 1, space.advisor.prices
    lines = [
        f"Edge {board.instance.span_label(edge, edge + 1)}",
        f"Load: {counted(int(board.demands.load[place]), 'lightpath')}",
        f"Used: {board.used[place]} of W = {board.instance.W} colors",
        f"Σa (minimums): {board.demands.minimums[place]}",
        f"Σb (maximums): {board.demands.maximums[place]}",
        f"Fragmented: {board.usage.external[place]:.0%} of the free colors lie outside the"
        f" largest free run (entropy {board.usage.entropy[place]:.2f})",
    ]
    if prices:
        price = short_text(prices.per_edge[place])
        lines.append(
            f"Price: {price} per color. A lightpath pays its way if w covers its edges' prices."
        )
    return lines

"""Everything about what the pointer is on, whatever the labels had room for."""

from flexgrid_gui.algorithms.analysis.route_room import grouped_text, length_text, rate_arithmetic
from flexgrid_gui.app.canvas.hits import Area, Hit
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.model.coloring import Run, block, common, runs_text, widened, width
from flexgrid_gui.model.edits import has_direction
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.numbers import exact_text, short_text
from flexgrid_gui.model.phrases import counted, listed
from flexgrid_gui.model.spectrum import channel


def describe(space: Workspace, hit: Hit) -> list[str]:
    board, instance = space.board, space.session.instance
    if hit.area is Area.MAP and hit.link is not None:
        return _link(space, hit.link, hit.index)
    if hit.index is not None:
        return describe_lightpath(board, hit.index, space.look.frequencies)
    if hit.area in (Area.NODES, Area.MAP) and hit.node:
        name = instance.node_names[hit.node - 1 : hit.node]
        title = " · ".join([f"Node {hit.node}", *filter(None, name)])
        lines = [title, "Drag to another node to add a lightpath.", "Double-click to rename."]
        return lines + ["Shift-drag adds a link, and Ctrl-drag moves it."] * (hit.area is Area.MAP)
    if hit.area is Area.EDGE_MARGIN:
        return _edge(space, int(board.columns.fibers[hit.edge - 1]))
    if hit.area in (Area.GRID, Area.COLOR_MARGIN):
        lines = [f"Color {hit.color}"]
        if hit.area is Area.GRID:
            lines.append(_cell(board, int(board.columns.fibers[hit.edge - 1]), hit.color))
        if board.has_color_profits:
            lines.append(f"Earns {exact_text(board.color_profit(hit.color))} over all edges")
        elif board.followed_route:
            is_free = common(board.free_along, block(hit.color, 1))
            lines.append(f"{'Free' if is_free else 'Not free'} all along this route")
        return lines + [_channel((hit.color, hit.color))] * space.look.frequencies
    return []


def _fiber_title(instance: Instance, fiber: int) -> str:
    if not instance.features & {"links", "directed"}:
        return f"edge {instance.span_label(fiber + 1, fiber + 2)}"
    return f"{'fiber' if instance.directed else 'link'} {instance.fiber_label(fiber)}"


def _cell(board: DrawingBoard, fiber: int, color: int) -> str:
    instance, cell, where = board.instance, block(color, 1), _fiber_title(board.instance, fiber)
    if instance.reserved and common(cell, instance.reserved_colors[fiber]):
        return f"Reserved on {where}"
    near, on_fiber = widened(cell, instance.guard), board.demands.on_fiber(fiber)
    if instance.guard and (owners := [i for i in on_fiber if common(near, board.runs(i))]):
        return f"In the guard band of {instance.names(owners)} on {where}"
    return f"Unused on {where}"


def describe_lightpath(board: DrawingBoard, index: int, frequencies: bool) -> list[str]:
    instance = board.instance
    path, runs, route = instance.lightpaths[index], board.runs(index), board.route(index)
    ends = path.ends if has_direction(instance) else (path.s, path.t)
    lines = [path.name, "From {} to {}".format(*map(instance.node_label, ends))]
    if not board.has_map:
        lines[1] += f", {counted(path.length, 'edge')}"
    elif route:
        kind = "Route" if board.demands.routes[index] else "Shortest route"
        lines.append(f"{kind} {instance.route_label(route)}, {length_text(instance, route)}")
    else:
        lines.append("No links join its ends")
    w, held = exact_text(path.w), width(runs)
    if path.gbps is None:
        lines.append(f"a (minimum) {path.a} · b (maximum) {path.b} · w (profit per color) {w}")
    elif route:
        lines.append(rate_arithmetic(instance, path, route))
    if runs:
        amount = f"{exact_text(path.gbps)} Gb/s" if path.gbps else held
        total = f"{amount} × {w} = {exact_text(path.profit(held))}"
        noun = f"color{'s' * (held > 1)} " if path.gbps else ""
        lines.append(f"Holds {noun}{runs_text(runs)} and earns {total}")
    elif board.is_blocked(index):
        lines.append("Blocked. It is optional, so that breaks no rule")
    elif board.document.coloring is not None:
        lines.append("Holds no color")
    if path.pinned:
        also = "route and " if board.has_map and path.colors else ""
        lines.append(f"Pinned: solvers keep its {also}{path.pinned}")
    if frequencies:
        lines += map(_channel, runs[:6])
    return lines + [f"✕ {p.message}" for p in board.problems if path.name in p.lightpaths][:5]


def _channel(run: Run) -> str:
    itu = channel(run)
    size = f"width {exact_text(itu.width_ghz)} GHz"
    return f"Center {exact_text(itu.center_thz)} THz · {size} · N = {itu.N}, M = {itu.M}"


def _link(space: Workspace, link: int, index: int | None) -> list[str]:
    board, instance = space.board, space.session.instance
    network = instance.network
    s, t, km, _ = network.links[link]
    lines = [
        f"Link {instance.span_label(s, t)}" + ("" if km is None else f" · {grouped_text(km)} km")
    ]
    for fiber in range(link, network.fiber_count, network.link_count):
        way = f"{instance.fiber_label(fiber)}: " * instance.directed
        carried = [i for i in board.demands.on_fiber(fiber) if board.runs(i)]
        by = f" by {listed([instance.lightpaths[i].name for i in carried], 4)}" * bool(carried)
        lines.append(f"{way}{board.used[fiber]} of {instance.W} colors used{by}")
    if index is not None:
        lines.append(f"Drag to reroute {instance.lightpaths[index].name}.")
    return [*lines, "Click to select its lightpaths in turn. Double-click to set its length."]


def _edge(space: Workspace, place: int) -> list[str]:
    board, prices = space.session.board, space.advisor.prices
    title = _fiber_title(board.instance, place)
    required = ", but for the optional ones" if "optional" in board.instance.features else ""
    lines = [
        title[0].upper() + title[1:],
        f"Load: {counted(int(board.demands.load[place]), 'lightpath')}",
        f"Used: {board.used[place]} of W = {board.instance.W} colors",
        f"Σa (minimums{required}): {board.demands.minimums[place]}",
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

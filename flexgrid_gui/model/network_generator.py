"""Random traffic on rings, trees, grids and given networks."""

from collections import Counter
from dataclasses import replace
from math import cos, isqrt, sin, tau
from random import Random

from flexgrid_gui.model.coloring import block, width
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.generator import C_BAND_SLOTS, InstanceKind, Recipe, generate, validate
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.limits import MAX_LINKS, MAX_ROUTE_LINKS
from flexgrid_gui.model.network import Route
from flexgrid_gui.model.occupancy import Occupancy

_RATES = (100, 100, 200, 400)


def generate_document(recipe: Recipe, network: Document | None = None) -> Document:
    """An instance of any kind. `network` gives the nodes and links of a backbone."""
    if not recipe.kind.is_network and network is None:
        return Document(generate(recipe), title=recipe.title)
    validate(recipe)
    random = Random(recipe.seed)
    if network is None:
        network = _shape(recipe, random)
    title = f"{network.title}: {recipe.title}" if network.title else recipe.title
    W = recipe.W
    if W is None:
        W = min(C_BAND_SLOTS, (8 + 4 * (recipe.lightpaths // 12)) * (2 if recipe.rates else 1))
    empty = network.instance.changed(
        W=W,
        lightpaths=(),
        guard=recipe.guard or network.instance.guard,
        directed=recipe.directed or network.instance.directed,
    )
    instance = empty.with_lightpaths(_traffic(recipe, empty, random))
    instance = instance if recipe.feasible else _overloaded(instance)
    return Document(instance, title=title, positions=network.positions)


def _shape(recipe: Recipe, random: Random) -> Document:
    if recipe.kind is InstanceKind.BACKBONE:
        raise InputError("A backbone needs its network, such as --network germany50")
    count = 2 * isqrt(recipe.lightpaths) if recipe.nodes is None else recipe.nodes
    count = min(100, max(6, count)) if recipe.nodes is None else count
    least = 3 if recipe.kind is InstanceKind.RING else 2
    if not least <= count <= MAX_LINKS // 2:
        raise InputError(f"A {recipe.kind} has {least} to {MAX_LINKS // 2:,} nodes, not {count}")
    nodes, columns = range(1, count + 1), isqrt(count - 1) + 1
    positions: list[tuple[float, float]] = []
    if recipe.kind is InstanceKind.RING:
        pairs = [(node, node % count + 1) for node in nodes]
        turns = [tau * step / count for step in range(count)]
        positions = [(round(sin(turn), 4), round(cos(turn), 4)) for turn in turns]
    elif recipe.kind is InstanceKind.TREE:
        pairs = [(random.randint((node + 2) // 3, node - 1), node) for node in nodes[1:]]
    else:
        pairs = [(node, node + 1) for node in nodes[:-1] if node % columns]
        pairs += [(node, node + columns) for node in nodes[:-columns]]
        positions = [(float(step % columns), float(-(step // columns))) for step in range(count)]
    links = [(s, t, 10 * random.randint(8, 40)) for s, t in pairs]
    return Document(Instance(1, nodes=count, links=links), positions=tuple(positions) or None)


def _traffic(recipe: Recipe, empty: Instance, random: Random) -> list[Lightpath]:
    """Maximums that compete for the spectrum, and minimums that first fit has placed."""
    network, W = empty.network, empty.W
    linked = [node for node, neighbors in enumerate(network.neighbors) if neighbors]
    if not linked:
        raise InputError("The network has no links")
    routes: list[Route] = []
    total = 0
    while len(routes) < recipe.lightpaths:
        s, t = random.sample(linked, 2)
        routes.append(next(network.routes(s, t), (s, network.neighbors[s][0][0])))
        if (total := total + len(routes[-1]) - 1) > MAX_ROUTE_LINKS:
            raise InputError(f"The routes would pass the limit of {MAX_ROUTE_LINKS:,} links in all")
    widest = min(W, max(2, 3 * W * network.fiber_count // total))
    occupancy, paths = Occupancy(empty), []
    for number, route in enumerate(routes, 1):
        name, ends, fibers = f"P{number}", (route[0], route[-1]), network.fibers_on(route)
        if recipe.rates:
            paths.append(Lightpath(name, *ends, gbps=random.choice(_RATES), optional=True))
            continue
        b, w = random.randint(min(2, widest), widest), random.randint(1, 9) * len(fibers)
        a = random.randint(1 + b // 2, b) if recipe.optional else random.randint(0, max(1, b // 3))
        if a and not recipe.optional:
            free = occupancy.free(fibers)
            a = min(a, max((width((run,)) for run in free), default=0))
            lowest = next((run[0] for run in free if width((run,)) >= a), 0)
            occupancy.toggle(fibers, block(lowest, a))
        paths.append(Lightpath(name, *ends, a, b, w, optional=recipe.optional))
    return paths


def _overloaded(instance: Instance) -> Instance:
    """Raise the minimums that leave the busiest node until they pass what its links can carry."""
    paths = list(instance.lightpaths)
    sources = [path.ends[0] for path in paths]
    node = Counter(sources).most_common(1)[0][0]
    leaving = [index for index, source in enumerate(sources) if source == node]
    room = len(instance.network.neighbors[node]) * (instance.W + instance.guard)
    for index in leaving:
        a = max(1, room // len(leaving) + 1 - instance.guard)
        paths[index] = replace(
            paths[index], a=a, b=max(a, paths[index].b), gbps=None, optional=False
        )
    return instance.with_lightpaths(paths)

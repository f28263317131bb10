"""The optimum by trying everything, sharing no code with any algorithm, and small instances."""

import random
from decimal import Decimal
from functools import cache
from itertools import pairwise
from math import ceil

from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.lightpath import Lightpath


@cache
def color_sets(W, model):
    """Every set of colors that the model lets a lightpath hold, as bit masks."""
    if model is Model.NON_CONTIGUOUS:
        return tuple(range(2**W))
    masks = {0}
    for first in range(W):
        for size in range(1, W + 1):
            if model is Model.CIRCULAR or first + size <= W:
                masks.add(sum(1 << ((first + step) % W) for step in range(size)))
    return tuple(sorted(masks))


def exhaustive_optimum(instance, model):
    """The best profit, or None when there is no valid assignment. For W up to about 7."""
    paths = sorted(instance.lightpaths, key=lambda path: path.s)

    @cache
    def best_from(position, held):
        """`held` has the last node and the colors of each placed lightpath that still matters."""
        if position == len(paths):
            return Decimal(0)
        path, profits = paths[position], []
        held = [(end, mask) for end, mask in held if end > path.s]
        taken = sum(mask for _, mask in held)
        next_start = paths[position + 1].s if position + 1 < len(paths) else instance.node_count
        for mask in color_sets(instance.W, model):
            if not mask & taken and path.a <= mask.bit_count() <= path.b:
                kept = [pair for pair in (*held, (path.t, mask)) if pair[0] > next_start]
                rest = best_from(position + 1, tuple(sorted(kept)))
                if rest is not None:
                    profits.append(rest + path.w * mask.bit_count())
        return max(profits, default=None)

    return best_from(0, ())


def small_instance(seed, *, proper=False, negative=True, minimums=True):
    """A seeded instance of up to 6 lightpaths and 5 colors; a few of them are infeasible."""
    rng = random.Random(seed)
    W, nodes = rng.randint(1, 5), rng.randint(2, 7)
    spans = [sorted(rng.sample(range(1, nodes + 1), 2)) for _ in range(rng.randint(1, 6))]
    if proper:
        length = rng.randint(1, min(3, nodes - 1))
        starts = [rng.randint(1, nodes - length) for _ in spans]
        spans = [(s, s + length) for s in starts]
    profits = ["0", "0.1", "1", "1", "2", "2.5", "3", "7", *(["-1", "-0.5"] if negative else [])]
    lightpaths = []
    for number, (s, t) in enumerate(spans, 1):
        a = rng.choice([0, 0, rng.randint(0, (W + 1) // 2)]) if minimums else 0
        b = rng.choice([a, a + 1, rng.randint(a, W + 1), rng.randint(a, W + 1)])
        lightpaths.append(Lightpath(f"P{number}", s, t, a, b, rng.choice(profits)))
    return Instance(W, lightpaths, nodes)


def small_network(seed):
    """A seeded instance of up to 5 lightpaths and 5 colors, with any mix of features."""
    rng = random.Random(seed)
    W, n = rng.randint(1, 5), rng.randint(2, 5)
    pairs = [(s, t) for t in range(2, n + 1) for s in range(1, t)]
    links = [(*pair, rng.choice([100, 200, 400])) for pair in pairs if rng.random() < 0.7]
    links = links if rng.random() < 0.8 else None
    hops = [link[:2] for link in links or ()] if links is not None else [*pairwise(range(1, n + 1))]
    reserved = [
        ([(color, color)], rng.choice([None, [rng.choice(hops)[:: rng.choice([1, -1])]]]))
        for color in range(W + 1)
        if hops and rng.random() < 0.1
    ]
    empty = Instance(
        W,
        nodes=n,
        links=links,
        directed=rng.random() < 0.3,
        guard=rng.choice([0, 0, 1, 2]),
        reserved=reserved,
        modulations=[("far", 50, 1, 700), ("near", 100, 1, 300), ("pair", 150, 2, 400)],
    )
    paths = []
    for number in range(rng.randint(1, 5)):
        s, t = rng.sample(range(1, n + 1), 2)
        a = rng.choice([0, 0, 1, 1, 2])
        size = {"a": a, "b": a + rng.choice([0, 1, W])}
        if links and rng.random() < 0.2:
            size = {"gbps": rng.choice([50, 100, 150])}
        more = {"optional": rng.random() < 0.4, "w": rng.choice([-1, 0, "0.5", 1, 2, 3, 7])}
        if (routes := every_route(empty, s, t)) and rng.random() < 0.25:
            more |= {"route": rng.choice(routes), "pinned": "route"}
            if "a" in size and size["b"] and rng.random() < 0.4:
                first = rng.randrange(W)
                more |= {"pinned": "colors", "colors": [(first, first + max(0, a - 1))]}
        paths.append(Lightpath(f"P{number}", s, t, **size, **more))
    return empty.with_lightpaths(paths)


def lengths_of(instance):
    line = [(node, node + 1, 0) for node in range(1, instance.node_count)]
    links = line if instance.links is None else instance.links
    return {hop: km for s, t, km, *_ in links for hop in ((s, t), (t, s))}


def every_route(instance, source, target):
    hops, routes, partial = lengths_of(instance), [], [(source,)]
    for route in partial:
        if route[-1] == target:
            routes.append(route)
        else:
            partial += [(*route, t) for s, t in hops if s == route[-1] and t not in route]
    return routes


def as_mask(runs):
    return sum(1 << color for first, last in runs for color in range(first, last + 1))


def lone_choices(instance, path, model):
    """(route, its fibers, colors as a mask, profit) for all that the lightpath could do alone."""
    km, fiber = lengths_of(instance), tuple if instance.directed else frozenset
    may_be_empty = not path.colors and (path.optional or not (path.a or path.gbps))
    choices = [(None, frozenset(), 0, Decimal(0))] * may_be_empty
    for route in [tuple(path.route)] if path.pinned else every_route(instance, *path.ends):
        fibers = frozenset(map(fiber, pairwise(route)))
        closed = 0
        for colors, links, _ in instance.reserved:
            closed |= as_mask(colors) * (links is None or any(fiber(x) in fibers for x in links))
        a, b = max(1, path.a), path.b
        if path.gbps:
            length = sum(km[hop] for hop in pairwise(route))
            rows = [row for row in instance.modulations if length <= row.km]
            a = b = min((ceil(path.gbps / row.gbps) * row.colors for row in rows), default=99)
        for mask in color_sets(instance.W, model):
            keeps_pin = not path.colors or mask == as_mask(path.colors)
            if keeps_pin and not mask & closed and a <= mask.bit_count() <= b:
                choices.append((route, fibers, mask, path.w * (path.gbps or mask.bit_count())))
    return choices


def too_close(mask, other, guard):
    return any(mask << gap & other or other << gap & mask for gap in range(guard + 1))


def network_optimum(instance, model):
    """The best profit over every route, or None when there is no valid assignment."""
    menus = [lone_choices(instance, path, model) for path in instance.lightpaths]
    menus = sorted((sorted(menu, key=lambda choice: -choice[3]) for menu in menus), key=len)
    best = []

    def extend(placed, profit):
        rest = menus[len(placed) :]
        if best and profit + sum(menu[0][3] for menu in rest) <= best[-1]:
            return
        if not rest:
            best.append(profit)
        for _, fibers, mask, earned in rest[0] if rest else ():
            if not any(
                fibers & on and too_close(mask, held, instance.guard) for on, held in placed
            ):
                extend([*placed, (fibers, mask)], profit + earned)

    extend([], Decimal(0))
    return best[-1] if best else None

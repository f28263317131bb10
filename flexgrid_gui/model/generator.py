"""Random instances on the line. The same recipe always gives the same instance."""

from bisect import bisect_left
from dataclasses import dataclass, replace
from enum import StrEnum
from heapq import heappop, heappush
from math import isqrt
from random import Random

from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.facts import crossing, edge_totals
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.lightpath import Lightpath
from flexgrid_gui.model.limits import MAX_LIGHTPATHS
from flexgrid_gui.model.phrases import counted

# 4.8 THz of the C band, in slots of 12.5 GHz.
C_BAND_SLOTS = 384

Span = tuple[int, int]


class InstanceKind(StrEnum):
    GENERAL = "general"
    PROPER = "proper"
    BOUNDED_LOAD = "bounded-load"
    FIXED_WIDTHS = "fixed-widths"
    TRAFFIC = "traffic"
    RING = "ring"
    TREE = "tree"
    GRID = "grid"
    BACKBONE = "backbone"

    @property
    def is_network(self) -> bool:
        """These are made in network_generator.py."""
        return self.value in ("ring", "tree", "grid", "backbone")

    @property
    def label(self) -> str:
        return {
            InstanceKind.GENERAL: "General",
            InstanceKind.PROPER: "Proper (none inside another)",
            InstanceKind.BOUNDED_LOAD: "Bounded load",
            InstanceKind.FIXED_WIDTHS: "Fixed widths (a = b)",
            InstanceKind.TRAFFIC: "Realistic C-band traffic",
            InstanceKind.RING: "Ring network",
            InstanceKind.TREE: "Tree network",
            InstanceKind.GRID: "Grid network",
            InstanceKind.BACKBONE: "Traffic on a backbone",
        }[self]


@dataclass(frozen=True)
class Recipe:
    """What to generate. None for `nodes` or `W` picks a value that suits the kind and the size.

    `load` is the most lightpaths on one edge, for the bounded-load kind. The instance has a valid
    assignment in every model, or, when `feasible` is False, in none. The fields after that are for
    networks only. With `rates` the lightpaths ask for Gb/s, and are optional.
    """

    kind: InstanceKind = InstanceKind.GENERAL
    lightpaths: int = 10
    nodes: int | None = None
    W: int | None = None
    seed: int = 0
    load: int = 3
    feasible: bool = True
    guard: int = 0
    directed: bool = False
    optional: bool = False
    rates: bool = False

    @property
    def title(self) -> str:
        return f"{self.kind.label}, {counted(self.lightpaths, 'lightpath')}, seed {self.seed}"


def validate(recipe: Recipe) -> None:
    count = recipe.lightpaths
    if not 1 <= count <= MAX_LIGHTPATHS:
        raise InputError(f"The number of lightpaths must be 1 to {MAX_LIGHTPATHS:,}, not {count}")
    if recipe.load < 1:
        raise InputError(f"The load is {recipe.load}, but it must be at least 1")


def generate(recipe: Recipe) -> Instance:
    """On the line."""
    validate(recipe)
    if recipe.guard or recipe.directed or recipe.optional or recipe.rates:
        raise InputError(
            "Guards, directions, optional lightpaths and rates are generated on a ring, a tree, a"
            " grid or a backbone. For a line, add them to the instance afterwards"
        )
    count = recipe.lightpaths
    empty = Instance(
        _suitable_W(recipe) if recipe.W is None else recipe.W,
        nodes=_suitable_nodes(recipe) if recipe.nodes is None else recipe.nodes,
    )
    random, edges = Random(recipe.seed), empty.node_count - 1
    if recipe.kind is InstanceKind.FIXED_WIDTHS:
        _require_room(count, edges, empty.W, "W")
        tiles = _tiles(random, count, (1, edges + 1), empty.W, _longest(edges))
        rows = [(s, t, size, size, random.randint(1, 9)) for s, t, size in sorted(tiles)]
    else:
        rows = _elastic(random, recipe.kind, sorted(_spans(random, recipe, edges)), empty.W)
    random.shuffle(rows)
    instance = empty.with_lightpaths(Lightpath(f"P{i}", *row) for i, row in enumerate(rows, 1))
    return instance if recipe.feasible else _overloaded(instance, recipe.kind)


def _suitable_W(recipe: Recipe) -> int:
    if recipe.kind is InstanceKind.TRAFFIC:
        return C_BAND_SLOTS
    if recipe.kind is InstanceKind.BOUNDED_LOAD:
        return 8
    return min(C_BAND_SLOTS, 8 + 4 * (recipe.lightpaths // 8))


def _suitable_nodes(recipe: Recipe) -> int:
    count = recipe.lightpaths
    if recipe.kind is InstanceKind.BOUNDED_LOAD:
        return min(MAX_LIGHTPATHS, 2 * count // recipe.load + 2)
    return max(2 * isqrt(count) + 2, count // 10)


def _longest(edges: int) -> int:
    return min(edges, max(3, min(edges // 2 + 1, 15)))


def _require_room(count: int, edges: int, per_edge: int, what: str) -> None:
    if count > edges * per_edge:
        raise InputError(
            f"{count:,} lightpaths do not fit on {counted(edges, 'edge')} when {what} is"
            f" {per_edge}. Ask for fewer lightpaths, more nodes, or a larger {what}"
        )


def _spans(random: Random, recipe: Recipe, edges: int) -> list[Span]:
    count = recipe.lightpaths
    if recipe.kind is InstanceKind.PROPER:
        return _proper_spans(random, count, edges)
    if recipe.kind is InstanceKind.BOUNDED_LOAD:
        _require_room(count, edges, recipe.load, "load")
        lanes = min(recipe.load, count)
        shares = [(count + lane) // lanes for lane in range(lanes)]
        return [span for share in shares for span in _disjoint_spans(random, share, edges)]
    lengths = [random.randint(1, _longest(edges)) for _ in range(count)]
    return [(s := random.randint(1, edges + 1 - length), s + length) for length in lengths]


def _proper_spans(random: Random, count: int, edges: int) -> list[Span]:
    """Spans whose starts and ends both rise, some of them repeated."""
    distinct = min(count, max(1, 2 * edges // 3))
    chain: list[Span] = []
    t = 0
    for index, s in enumerate(sorted(random.sample(range(1, edges + 1), distinct))):
        last_possible = edges + 2 - (distinct - index)
        t = min(max(t + 1, s + random.randint(1, _longest(edges))), last_possible)
        chain.append((s, t))
    return chain + random.choices(chain, k=count - distinct)


def _disjoint_spans(random: Random, count: int, edges: int) -> list[Span]:
    starts = sorted(random.sample(range(1, edges + 1), count))
    limits = zip(starts, [*starts[1:], edges + 1], strict=True)
    return [(s, random.randint((s + limit + 1) // 2, limit)) for s, limit in limits]


def _elastic(
    random: Random, kind: InstanceKind, spans: list[Span], W: int
) -> list[tuple[int, int, int, int, int]]:
    """Maximums that compete for the spectrum, and minimums that are known to fit in it."""
    used_edges = max(t for _, t in spans) - spans[0][0]
    load = max(1, sum(t - s for s, t in spans) // used_edges)
    widest = min(W, max(2, 4 * W // load))
    if kind is InstanceKind.TRAFFIC:
        # A channel takes 25 to 400 GHz, however empty the band is.
        widest = min(widest, max(2, W // 12, min(W, 12)))
    maximums = [random.randint(min(2, widest), widest) for _ in spans]
    wanted = [random.randint(0, max(1, b // 3)) for b in maximums]
    return [
        (s, t, a, b, random.randint(1, 9) * (t - s if kind is InstanceKind.TRAFFIC else 1))
        for (s, t), a, b in zip(spans, _placed(spans, wanted, W), maximums, strict=True)
    ]


def _placed(spans: list[Span], wanted: list[int], W: int) -> list[int]:
    """Give each span a block in the widest free gap, cut to fit. The blocks prove feasibility."""
    gaps = [(0, W)]
    leaving: list[tuple[int, int, int]] = []
    sizes = []
    for (s, t), size in zip(spans, wanted, strict=True):
        while leaving and leaving[0][0] <= s:
            _, low, high = heappop(leaving)
            left = right = bisect_left(gaps, (low,))
            if left and gaps[left - 1][1] == low:
                left, low = left - 1, gaps[left - 1][0]
            if right < len(gaps) and gaps[right][0] == high:
                right, high = right + 1, gaps[right][1]
            gaps[left:right] = [(low, high)]
        low, high = max(gaps, key=lambda gap: gap[1] - gap[0], default=(0, 0))
        size = min(size, high - low)
        if size:
            index = bisect_left(gaps, (low,))
            gaps[index : index + 1] = [(low + size, high)] if low + size < high else []
            heappush(leaving, (t, low, low + size))
        sizes.append(size)
    return sizes


def _tiles(
    random: Random, count: int, span: Span, height: int, longest: int
) -> list[tuple[int, int, int]]:
    """Cut a rectangle of edges and colors into (s, t, width) tiles, each shrunk a little."""
    s, t = span
    length = t - s
    if count == 1:
        return [(s, t, random.randint((2 * height + 2) // 3, height))]
    across = height == 1 or random.random() < (length - 1) / (2 * longest)
    side = length if across else height
    cut = random.randint(max(1, side // 4), side - max(1, side // 4))
    area, first_area = length * height, length * height * cut // side
    first = min(max(count * cut // side, 1, count - (area - first_area)), count - 1, first_area)
    if across:
        parts = [(first, (s, s + cut), height), (count - first, (s + cut, t), height)]
    else:
        parts = [(first, span, cut), (count - first, span, height - cut)]
    return [tile for part in parts for tile in _tiles(random, *part, longest)]


def _overloaded(instance: Instance, kind: InstanceKind) -> Instance:
    """Raise the minimums on the busiest edge until they add up to W + 1."""
    edge = int(edge_totals(instance, 1).argmax()) + 1
    paths = list(instance.lightpaths)
    busy = crossing(instance, edge, edge + 1)
    missing = instance.W + 1 - sum(paths[index].a for index in busy)
    for rank, index in enumerate(busy):
        path = paths[index]
        a = path.a + (missing + rank) // len(busy)
        b = a if kind is InstanceKind.FIXED_WIDTHS else max(a, path.b)
        paths[index] = replace(path, a=a, b=b)
    return instance.with_lightpaths(paths)

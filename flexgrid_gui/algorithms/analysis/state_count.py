"""How many states the dynamic program would have, counted without making any."""

from collections import Counter
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import lru_cache
from itertools import pairwise
from math import perm

from flexgrid_gui.algorithms.job import Job
from flexgrid_gui.model.facts import crossing, edge_totals
from flexgrid_gui.model.instance import Instance, Model

MAX_STATES = 1_000_000
# A state has an entry for each lightpath on its edge.
MAX_LOAD = 64

# A count that is plainly too large is left unfinished after this many additions.
_EFFORT = 20_000
_PLAINLY_TOO_MANY = 10**24


def sweep(instance: Instance) -> Iterator[tuple[int, list[int], list[int], int]]:
    """Each edge where some start: those that continue, those that start, the next such edge."""
    paths = instance.lightpaths
    starting: dict[int, list[int]] = {}
    for index in sorted(range(len(paths)), key=lambda i: (paths[i].s, -paths[i].a)):
        starting.setdefault(paths[index].s, []).append(index)
    on_edge: list[int] = []
    for edge, next_edge in pairwise([*starting, instance.node_count]):
        continuing = [index for index in on_edge if paths[index].t > edge]
        yield edge, continuing, starting[edge], next_edge
        on_edge = continuing + starting[edge]


def too_many_states(job: Job) -> str | None:
    instance, paths = job.instance, job.instance.lightpaths

    def count(on_edge: Sequence[int]) -> tuple[int, bool]:
        bounds = tuple(sorted((paths[index].a, paths[index].b) for index in on_edge))
        return count_states(bounds, instance.W, job.model is Model.CIRCULAR)

    loads = edge_totals(instance, 1)
    busiest, load = int(loads.argmax()) + 1, int(loads.max())
    where = f"Edge {instance.span_label(busiest, busiest + 1)}"
    states, exact = count(crossing(instance, busiest, busiest + 1))
    if states > MAX_STATES:
        return (
            f"{where}, with load {load:,} and W = {instance.W}, has {_amount(states, exact)}"
            f" states, past the limit of {MAX_STATES:,}."
        )
    if load > MAX_LOAD:
        return f"{where} has load {load:,}, past the limit of {MAX_LOAD} lightpaths in a state."
    total = 0
    for edge, continuing, new, _ in sweep(instance):
        states, exact = count(continuing + new)
        total += states
        if total > MAX_STATES:
            return (
                f"The edges up to {instance.span_label(edge, edge + 1)} have"
                f" {_amount(total, exact)} states, past the limit of {MAX_STATES:,}."
            )
    return None


@lru_cache(maxsize=256)
def count_states(bounds: tuple[tuple[int, int], ...], W: int, circular: bool) -> tuple[int, bool]:
    """The ways to color one edge's lightpaths, given each (a, b), and whether that is all of them.

    The lightpaths are added one by one. Those still to come keep their minimums stacked out of
    the way, so that the count is a lower bound whenever it is cut short.
    """
    reserved = sum(a for a, _ in bounds)
    if reserved > W:
        return 0, True
    # The number of ways to choose widths, by how many are not empty and by their sum.
    ways, exact, states = Counter({(0, 0): 1}), True, 1
    for a, b in bounds:
        sizes = range(a, min(b, W - reserved + a) + 1)
        effort = len(ways) * len(sizes)
        if states > _PLAINLY_TOO_MANY or (states > MAX_STATES and effort > _EFFORT):
            return states, False
        if effort > _EFFORT:
            sizes, exact = sizes[: max(50, _EFFORT // len(ways))], False
        reserved -= a
        before, ways = ways, Counter()
        for (blocks, used), number in before.items():
            for size in sizes[: W - reserved - used - a + 1]:
                ways[blocks + (size > 0), used + size] += number
        on_ring = circular and not reserved
        states = sum(
            number * _arrangements(blocks, W - reserved - used, W, on_ring)
            for (blocks, used), number in ways.items()
        )
    return states, exact


def _arrangements(blocks: int, spare: int, W: int, on_ring: bool) -> int:
    """The ways to put blocks of given widths in order, with the spare colors in the gaps."""
    if not on_ring or not blocks:
        return perm(spare + blocks, blocks)
    if blocks == 1 and not spare:
        return 1
    # The first block starts anywhere, and the others lie in the line that it leaves.
    return W * perm(spare + blocks - 1, blocks - 1)


def _amount(states: int, exact: bool) -> str:
    if states < 10**15:
        return f"{states:,}" if exact else f"at least {states:,}"
    return f"at least 10^{Decimal(states).adjusted()}"

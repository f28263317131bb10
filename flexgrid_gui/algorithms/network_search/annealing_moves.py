"""The moves of the annealing, which numba compiles. annealing.py prepares their arrays.

A block is a run of cells on each fiber of a route, its guard included. Every cell that it holds is
charged a share of its fiber's price. Room is then worth something before anybody has taken it,
which lets blocks move at a heat at which the wrong lightpaths already stay out.
"""

from typing import Any, NamedTuple

import numpy as np

from flexgrid_gui.algorithms.jit import compiled, draw, draw_luck, inlined

# A lightpath. With `size` cells it earns lump + gain·size, and its urgency if it must be carried.
# Its fibers are `hops` entries from `start`. `source` is 0 if it may take none but its options.
_WHOLE = "first size least most start hops seen is_waiting is_required option options source target"
BLOCK = np.dtype(
    [(name, "i8") for name in _WHOLE.split()]
    + [(name, "f8") for name in ("lump", "gain", "price", "urgency")]
)
OPTION = np.dtype([(name, "i8") for name in ("least", "most", "start", "hops")])
NODE = np.dtype(
    [("cost", "f8"), *((name, "i8") for name in ("fiber", "before", "queued", "queue"))]
)
# What `owner` has for a cell that no block holds.
FREE, PINNED = -1, -2

# A plain constant would have numba compile each function that it is passed to a second time.
_NOBODY = np.int64(FREE)
_NEVER = 1e30
# How far a lightpath looks for a place, in cells.
_SCAN = 48


class Grid(NamedTuple):
    """What both threads share. `barred` counts the reserved cells below each cell of a fiber."""

    owner: Any
    barred: Any
    blocks: Any
    options: Any
    fibers: Any
    prices: Any
    arcs: Any
    first_arc: Any
    guard: int
    longest: int


class Band(NamedTuple):
    """One thread's cells from `bottom` to `top`, its lightpaths, and its scratch space."""

    bottom: int
    top: int
    members: Any
    spare: int
    seed: Any
    waiting: Any
    chain: Any
    nodes: Any


class Mood(NamedTuple):
    """`patience` is the urgency that a required lightpath gains with each try to come back in."""

    heat: float
    charge: float
    patience: float
    # In how many of 1,024 moves a lightpath that is out, or any other, looks for a new route.
    urgent_roaming: int
    roaming: int


@inlined
def _worth(block: Any, size: Any, price: Any, charge: Any) -> Any:
    return block.lump + block.urgency + (block.gain - charge * price) * size


@inlined
def _paint(grid: Any, block: Any, low: Any, high: Any, owner: Any) -> None:
    for hop in range(block.start, block.start + block.hops):
        for cell in range(low, high):
            grid.owner[grid.fibers[hop], cell] = owner


@inlined
def _push(
    grid: Any, band: Any, mood: Any, i: Any, up: Any, change: Any, slack: Any, trial: Any
) -> None:
    """Move a block by one cell, with a `change` to its size. Those ahead are trimmed or pushed."""
    chain, length, done, block = band.chain, 1, 0, grid.blocks[i]
    chain[0, 0], chain[0, 1], block.seen = i, change, trial
    slack += change * (block.gain - mood.charge * block.price)
    while done < length and slack >= 0:
        block, done = grid.blocks[chain[done, 0]], done + 1
        cell = block.first + block.size if up else block.first - 1
        if chain[done - 1, 1] < 0:
            continue
        if cell < band.bottom or cell >= band.top:
            return
        for hop in range(block.start, block.start + block.hops):
            fiber, used = grid.fibers[hop], cell - grid.guard * up
            j = grid.owner[fiber, cell]
            if j == PINNED or grid.barred[fiber, used + 1] > grid.barred[fiber, used]:
                return
            if j != FREE:
                other = grid.blocks[j]
                if other.first < band.bottom or other.first + other.size > band.top:
                    return
                if other.seen != trial:
                    if length == len(chain):
                        return
                    cost = other.gain - mood.charge * other.price
                    yields = other.size > other.least and cost <= slack and draw(band.seed, 4) > 0
                    chain[length, 0], chain[length, 1], other.seen = j, -1 * yields, trial
                    slack, length = slack - cost * yields, length + 1
    # First each gives up the cell behind it, and then each takes the one ahead.
    for takes in range(2 if slack >= 0 else 0):
        for link in range(length):
            if chain[link, 1] != 1 - 2 * takes:
                block = grid.blocks[chain[link, 0]]
                cell = block.first + block.size - 1 + takes if takes == up else block.first - takes
                _paint(grid, block, cell, cell + 1, chain[link, 0] if takes else FREE)
                block.first += 0 if takes == up else 1 - 2 * takes
                block.size += 2 * takes - 1


@inlined
def _find_route(grid: Any, band: Any, mood: Any, i: Any, low: Any, high: Any) -> Any:
    """Write down the route on which these cells cost least to clear, and give its hops, or 0."""
    nodes, block = band.nodes, grid.blocks[i]
    for number in range(len(nodes)):
        nodes[number].cost, nodes[number].queued, nodes[number].fiber = _NEVER, 0, -1
    goal, head, queued = nodes[block.target], 0, 1
    goal.cost = 2 * _worth(block, high - low, 0.0, 0.0) + 10 * mood.heat
    nodes[block.source].cost, nodes[0].queue = 0.0, block.source
    while queued:
        here = nodes[head].queue
        nodes[here].queued, head, queued = 0, head + 1 if head + 1 < len(nodes) else 0, queued - 1
        for arc in range(grid.first_arc[here], grid.first_arc[here + 1]):
            node, fiber, cell = nodes[grid.arcs[arc, 0]], grid.arcs[arc, 1], low
            cost = nodes[here].cost + (mood.charge + 1e-3) * grid.prices[fiber] * (high - low)
            if grid.barred[fiber, high - grid.guard] > grid.barred[fiber, low]:
                continue
            while cell < high:
                j, cell = grid.owner[fiber, cell], cell + 1
                if j == PINNED:
                    cost = _NEVER
                elif j != FREE and j != i:
                    # A rival may lie on several fibers of the route, and pays only once.
                    other = grid.blocks[j]
                    cost += 0.6 * abs(_worth(other, other.size, other.price, mood.charge))
                    cell = other.first + other.size
            if cost < node.cost and cost < goal.cost:
                node.cost, node.fiber, node.before = cost, fiber, here
                if not node.queued:
                    last = head + queued
                    nodes[last if last < len(nodes) else last - len(nodes)].queue = grid.arcs[
                        arc, 0
                    ]
                    node.queued, queued = 1, queued + 1
    hops, here = 0, block.target
    while here != block.source:
        if goal.fiber < 0 or hops == grid.longest:
            return 0
        grid.fibers[band.spare + hops], here, hops = nodes[here].fiber, nodes[here].before, hops + 1
    return hops


@inlined
def _find_place(
    grid: Any, band: Any, mood: Any, i: Any, way: Any, low: Any, last: Any, budget: Any, trial: Any
) -> Any:
    """The first cells from `low` to `last` that the budget can clear, and else none.

    Of each block that is in the way it trims or evicts that, or stops short of it.
    """
    start, hops, least, wanted, margin = way
    while low <= last:
        high, onward, trial = (
            low + wanted if low + wanted < band.top else band.top,
            band.top,
            trial + 1,
        )
        slack, grid.blocks[i].seen, hop = budget - margin * (low + wanted - high), trial, start
        while hop < start + hops and slack >= 0:
            fiber, cell, hop = grid.fibers[hop], low, hop + 1
            if grid.barred[fiber, high - grid.guard] > grid.barred[fiber, low]:
                slack, onward = -1.0, low
            while cell < high and slack >= 0:
                j, begin, cell, cost = grid.owner[fiber, cell], cell, cell + 1, _NEVER
                if j == FREE:
                    continue
                if j != PINNED:
                    other = grid.blocks[j]
                    begin, cell = other.first, other.first + other.size
                    if band.bottom <= begin and cell <= band.top:
                        if other.seen == trial:
                            continue
                        other.seen = trial
                        left = low - begin if low - begin > cell - high else cell - high
                        cost = _worth(other, other.size, other.price, mood.charge)
                        if left >= other.least:
                            cost -= _worth(other, left, other.price, mood.charge)
                if begin - low >= least and margin * (high - begin) < cost:
                    cost, high = margin * (high - begin), begin
                slack -= cost
                onward = cell if cost > budget or cell < onward else onward
        if slack >= 0:
            return low, high
        low = onward if onward > low else low + 1
    return low, low


@inlined
def _take(
    grid: Any, band: Any, i: Any, start: Any, hops: Any, low: Any, high: Any, out: Any
) -> Any:
    """Give the block these cells. Those that it evicts join the `out` that are waiting."""
    block = grid.blocks[i]
    _paint(grid, block, block.first, block.first + block.size, _NOBODY)
    for hop in range(hops):
        fiber = grid.fibers[block.start + hop] = grid.fibers[start + hop]
        for cell in range(low, high):
            j = grid.owner[fiber, cell]
            if j != FREE:
                other = grid.blocks[j]
                begin, end = other.first, other.first + other.size
                other.size = low - begin if low - begin > end - high else end - high
                if other.size < other.least:
                    other.size = 0
                    if not other.is_waiting:
                        band.waiting[out], other.is_waiting, out = j, 1, out + 1
                elif other.size == low - begin:
                    begin = low
                else:
                    end = other.first = high
                _paint(grid, other, begin, end, _NOBODY)
            grid.owner[fiber, cell] = i
    block.first, block.size, block.hops = low, high - low, hops
    return out


@compiled
def anneal(grid: Any, band: Any, mood: Any, moves: Any) -> None:
    """Try so many moves, and up to as many more while lightpaths wait to come back in."""
    seed, out = band.seed, np.int64(0)
    for i in band.members:
        grid.blocks[i].seen = grid.blocks[i].is_waiting = 0
    for i in band.members:
        block = grid.blocks[i]
        if block.is_required and not block.size and not block.is_waiting:
            band.waiting[out], block.is_waiting, out = i, 1, out + 1

    for move in range(2 * moves if len(band.members) else 0):
        if move >= moves and not out:
            return
        trial, kind = (move + 1) * (_SCAN + 2), draw(seed, 1024)
        i = band.members[draw(seed, len(band.members))]
        if out and draw(seed, 2):
            place = draw(seed, out)
            i = band.waiting[place]
            block = grid.blocks[i]
            if block.size or not (block.is_required or draw(seed, 8)):
                band.waiting[place], block.is_waiting, out = band.waiting[out - 1], 0, out - 1
            elif block.is_required:
                block.urgency += mood.patience
        block = grid.blocks[i]
        luck = draw_luck(seed, mood.heat)
        if block.size and kind < (448 if block.least < block.most else 192):
            change = (kind & 6 > 2) * (block.size < block.most)
            change -= (kind & 6 == 0) * (block.size > block.least)
            _push(grid, band, mood, i, kind & 1, change, luck / 2, trial)
            continue

        option = grid.options[block.option + draw(seed, block.options)]
        start, hops, least, wanted = option.start, option.hops, option.least, option.most
        if kind & 3 == 1 and least <= block.size <= wanted:
            wanted = block.size
        elif kind & 3 == 2 and block.gain < block.price:
            wanted = least
        elif kind & 1:
            wanted -= draw(seed, wanted - least + 1)
        low = band.bottom + draw(seed, band.top - band.bottom) - wanted + 1
        low = low if low > band.bottom else band.bottom
        last = low + _SCAN if low + _SCAN < band.top - least else band.top - least
        roaming = mood.urgent_roaming if block.is_required and not block.size else mood.roaming
        if block.source and low + wanted <= band.top and draw(seed, 1024) < roaming:
            start, hops, last = band.spare, _find_route(grid, band, mood, i, low, low + wanted), low
        price = 0.0
        for hop in range(start, start + hops):
            price += grid.prices[grid.fibers[hop]]
        budget = luck + _worth(block, wanted, price, mood.charge)
        if block.size:
            budget -= _worth(block, block.size, block.price, mood.charge)
        if hops and budget >= 0:
            way = start, hops, least, wanted, block.gain - mood.charge * price
            low, high = _find_place(grid, band, mood, i, way, low, last, budget, trial)
            if low < high:
                out = _take(grid, band, i, start, hops, low, high, out)
                block.least, block.most, block.price = least, option.most, price

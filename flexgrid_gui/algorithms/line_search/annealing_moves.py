"""The moves of the annealing on a line, which numba compiles. annealing.py prepares their arrays.

A move changes who lies above whom, and is judged by the best widths for the new order. Those are
kept up to date as a balance of forces, which is the flow of sizing.py mended after each move. Each
block is a spring that pushes its two ends apart: with its weight up to b, with a fine on top below
a, and not at all beyond b. Ends that touch pass the force on. When no end has any force left over,
no widths earn more.

Block i has the lower end 2i and the upper end 2i + 1. One more block, the wall, closes each edge's
stack into a ring: its upper end is the floor, and its lower end the ceiling.
"""

from typing import Any, NamedTuple

import numpy as np

from flexgrid_gui.algorithms.jit import called, compiled, draw, draw_luck, inlined

# The table has a row for each end. `DEPTH` is its distance from the floor or ceiling that it faces,
# and `EXCESS` its outward force that nothing balances. The last two are kept with lower ends only.
DEPTH, EXCESS, SPRING, IS_IN = np.arange(4)
# Then it has a row for each end on each of its edges: the end that it faces, and the force between.
FACING, FORCE = np.arange(2)

BLOCK = np.dtype([(name, "i8") for name in ("s", "t", "a", "b", "w")])
# The rest is scratch space for a search: how the end was reached, and two lists of ends.
END = np.dtype([(name, "i8") for name in ("rows", "seen", "far", "via", "edge", "open", "shut")])
TALLY = np.dtype([(name, "i8") for name in ("changes", "unsettled", "gain", "search", "work")])

_NONE, _NOTHING = np.int64(-1), np.int64(0)


class Stacks(NamedTuple):
    """End u's row for edge e is ends[u].rows + e. Edge e has the users from first_user[e] on."""

    table: Any
    blocks: Any
    ends: Any
    users: Any
    first_user: Any
    turns: Any
    journal: Any
    unsettled: Any
    evicted: Any
    tally: Any
    seed: Any
    W: int
    wall: int
    fine: int


@inlined
def _put(z: Any, row: Any, column: Any, value: Any) -> None:
    """Change the table so that it can be undone. A move that fills the journal is undone."""
    tally = z.tally[0]
    if tally.changes < len(z.journal):
        z.journal[tally.changes, 0] = 4 * row + column
        z.journal[tally.changes, 1], z.table[row, column] = z.table[row, column], value
        tally.changes += 1


@inlined
def _room(z: Any, end: Any) -> Any:
    return z.W - z.table[end, DEPTH] - z.table[end ^ 1, DEPTH]


@inlined
def _middle(z: Any, i: Any) -> Any:
    return z.table[2 * i, DEPTH] + (_room(z, 2 * i) + draw(z.seed, 2)) // 2


@inlined
def _worth(z: Any, i: Any, room: Any) -> Any:
    block = z.blocks[i]
    short = block.a - room if room < block.a else 0
    return block.w * (room if room < block.b else block.b) - z.fine * short


@inlined
def _move_inward(z: Any, end: Any, distance: Any) -> None:
    room = _room(z, end)
    z.tally[0].gain += _worth(z, end >> 1, room - distance) - _worth(z, end >> 1, room)
    _put(z, end, DEPTH, z.table[end, DEPTH] + distance)


@inlined
def _unsettle(z: Any, end: Any, force: Any) -> None:
    tally = z.tally[0]
    if end < z.wall and tally.unsettled < len(z.unsettled):
        _put(z, end, EXCESS, z.table[end, EXCESS] + force)
        z.unsettled[tally.unsettled] = end
        tally.unsettled += 1


@inlined
def _part(z: Any, end: Any, edge: Any) -> None:
    """The end no longer presses on the one that it faces."""
    force = z.table[z.ends[end].rows + edge, FORCE]
    for _ in range(2 if force else 0):
        _put(z, z.ends[end].rows + edge, FORCE, _NOTHING)
        _unsettle(z, end, force)
        end = z.table[z.ends[end].rows + edge, FACING]


@inlined
def _facing(z: Any, end: Any, edge: Any) -> Any:
    return z.table[z.ends[end].rows + edge, FACING]


@inlined
def _join(z: Any, one: Any, other: Any, edge: Any) -> None:
    _put(z, z.ends[one].rows + edge, FACING, other)
    _put(z, z.ends[other].rows + edge, FACING, one)


@inlined
def _tense(z: Any, i: Any) -> None:
    """Have the spring push as hard as it must in the room that it has."""
    block, room = z.blocks[i], _room(z, 2 * i)
    more = block.w * (room < block.b) + z.fine * (room < block.a) - z.table[2 * i, SPRING]
    if more > 0:
        _put(z, 2 * i, SPRING, z.table[2 * i, SPRING] + more)
        for end in range(2 * i, 2 * i + 2):
            _unsettle(z, end, more)


@called
def _remove(z: Any, i: Any) -> None:
    if z.table[2 * i, IS_IN]:
        z.tally[0].gain += _worth(z, i, _NOTHING) - _worth(z, i, _room(z, 2 * i))
        for edge in range(z.blocks[i].s, z.blocks[i].t):
            for end in range(2 * i, 2 * i + 2):
                _part(z, end, edge)
            _join(z, _facing(z, 2 * i, edge), _facing(z, 2 * i + 1, edge), edge)
        for column in range(EXCESS, IS_IN + 1):
            _put(z, 2 * i, column, _NOTHING)
        _put(z, 2 * i + 1, EXCESS, _NOTHING)


@called
def _insert(z: Any, i: Any, height: Any) -> None:
    """Those that lie across this height give way to the side where most of them is."""
    low, high = 0, z.W
    for edge in range(z.blocks[i].s, z.blocks[i].t):
        above = _facing(z, z.wall + 1, edge)
        while above < z.wall and 2 * z.table[above, DEPTH] + _room(z, above) <= 2 * height:
            above = _facing(z, above + 1, edge)
        below = _facing(z, above, edge)
        _part(z, below, edge)
        for end, depth in (below, z.W - height), (above, height):
            if depth > z.table[end, DEPTH]:
                for its_edge in range(z.blocks[end >> 1].s, z.blocks[end >> 1].t):
                    _part(z, end, its_edge)
                _move_inward(z, end, depth - z.table[end, DEPTH])
                _tense(z, end >> 1)
        _join(z, below, 2 * i, edge)
        _join(z, above, 2 * i + 1, edge)
        low, high = max(low, z.W - z.table[below, DEPTH]), min(high, z.table[above, DEPTH])
    _put(z, 2 * i, IS_IN, _NOTHING + 1)
    _put(z, 2 * i, DEPTH, low)
    _put(z, 2 * i + 1, DEPTH, z.W - high)
    z.tally[0].gain += _worth(z, i, high - low) - _worth(z, i, _NOTHING)
    _tense(z, i)


@inlined
def _reach(z: Any, end: Any, far: Any, via: Any, edge: Any, count: Any) -> Any:
    reached = z.ends[end]
    if reached.seen != z.tally[0].search:
        reached.seen, z.ends[count].open, count = z.tally[0].search, end, count + 1
    elif far >= reached.far:
        return count
    reached.far, reached.via, reached.edge = far, via, edge
    return count


@inlined
def _advance(z: Any, source: Any, side: Any) -> Any:
    """Move the end, with all that it pushes and pulls, until one of them meets resistance.

    This is Dijkstra's search, in which an end is as far as the source gets before it must follow.
    """
    table, ends, tally = z.table, z.ends, z.tally[0]
    tally.search += 1
    count, shut, far = _reach(z, source, _NOTHING, _NONE, _NONE, _NOTHING), 0, 0
    while True:
        # Most ends are no further than the last, and the newest of them is nearest to the wall.
        best = count - 1
        for place in range(count - 2, -1, -1):
            if ends[ends[best].open].far == far:
                break
            if ends[ends[place].open].far < ends[ends[best].open].far:
                best = place
        end, count = ends[best].open, count - 1
        ends[best].open, far, leads = ends[count].open, ends[end].far, end & 1 == side
        if end >= z.wall or (table[end, EXCESS] < 0 if leads else table[end, EXCESS] > 0):
            break
        ends[shut].shut, shut = end, shut + 1
        block, spring, room = z.blocks[end >> 1], table[end & ~1, SPRING], _room(z, end)
        if leads and spring:
            most = block.a if spring > block.w else block.b
            count = _reach(z, end ^ 1, far + most - room, end, _NONE, count)
        for edge in range(block.s, block.t):
            if leads or table[ends[end].rows + edge, FORCE]:
                other = _facing(z, end, edge)
                gap = table[end, DEPTH] + table[other, DEPTH] - z.W
                count = _reach(z, other, far + gap, end, edge, count)
        if not leads:
            least = block.b if spring < block.w else block.a * (spring < block.w + z.fine)
            count = _reach(z, end ^ 1, far + room - least, end, _NONE, count)
    tally.work += shut
    for place in range(shut):
        moved = ends[place].shut
        distance = far - ends[moved].far
        if distance:
            _move_inward(z, moved, -distance if moved & 1 == side else distance)
    return end


@inlined
def _pass_on(z: Any, source: Any, goal: Any, side: Any) -> None:
    """Hand as much of the source's force to the goal as the way between them can carry."""
    table, force, end = z.table, abs(z.table[source, EXCESS]), goal
    if goal < z.wall:
        force = min(force, abs(table[goal, EXCESS]))
    while end != source:
        edge, end = z.ends[end].edge, z.ends[end].via
        spring, w, leads = table[end & ~1, SPRING], z.blocks[end >> 1].w, end & 1 == side
        if edge != _NONE:
            force = force if leads else min(force, table[z.ends[end].rows + edge, FORCE])
        elif leads:
            force = min(force, spring - w * (spring > w))
        elif spring < w + z.fine:
            force = min(force, w + z.fine * (spring >= w) - spring)
    end = goal
    while end != source:
        edge, other, end = z.ends[end].edge, end, z.ends[end].via
        more = force if end & 1 == side else -force
        if edge == _NONE:
            _put(z, end & ~1, SPRING, table[end & ~1, SPRING] - more)
        else:
            for row in z.ends[end].rows + edge, z.ends[other].rows + edge:
                _put(z, row, FORCE, table[row, FORCE] + more)
    for end in source, goal:
        excess = table[end, EXCESS]
        if excess:
            _put(z, end, EXCESS, excess - force if excess > 0 else excess + force)


@called
def _settle(z: Any, needed: Any, hope: Any) -> Any:
    """Balance the forces, and tell whether the move gains as much as `needed`.

    Most moves are bad. It gives up when even `hope` colors of travel for each force would not do.
    With nothing needed there is no way back, and so no journal.
    """
    tally = z.tally[0]
    while tally.unsettled:
        if tally.gain < needed:
            tally.search, gain = tally.search + 1, float(tally.gain)
            for end in z.unsettled[: tally.unsettled]:
                gain += hope * abs(z.table[end, EXCESS]) * (z.ends[end].seen != tally.search)
                z.ends[end].seen = tally.search
            if gain < needed:
                return False
        tally.unsettled -= 1
        source = z.unsettled[tally.unsettled]
        while z.table[source, EXCESS]:
            tally.changes *= needed > -np.inf
            if tally.changes == len(z.journal):
                return False
            side = (source & 1) ^ (z.table[source, EXCESS] < 0)
            _pass_on(z, source, _advance(z, source, side), side)
    return tally.gain >= needed and tally.changes < len(z.journal)


@inlined
def _rival(z: Any, i: Any, tries: Any) -> Any:
    """Of a few blocks that share an edge with this one, that whose span is most like its own."""
    block, best, least = z.blocks[i], _NONE, 1 << 62
    for _ in range(12):
        edge = block.s + draw(z.seed, block.t - block.s)
        begin = z.first_user[edge]
        j = z.users[begin + draw(z.seed, z.first_user[edge + 1] - begin)]
        if tries and j != i and z.table[2 * j, IS_IN]:
            unlike, tries = abs(z.blocks[j].s - block.s) + abs(z.blocks[j].t - block.t), tries - 1
            if unlike < least:
                best, least = j, unlike
    return best


@inlined
def _propose(z: Any, i: Any) -> None:
    """Put the block beside a rival or in its place. Those that it evicts may get its old place."""
    kind, was_in, old = draw(z.seed, 4), z.table[2 * i, IS_IN], _middle(z, i)
    j, count = _rival(z, i, 1 + 2 * (kind >> 1)), 0
    if not z.blocks[i].a and was_in and not draw(z.seed, 16):
        _remove(z, i)
        return
    height = draw(z.seed, z.W)
    if j != _NONE:
        beside = z.table[2 * j, DEPTH] + _room(z, 2 * j) * draw(z.seed, 2)
        height = _middle(z, j) if kind else beside
    _remove(z, i)
    if kind == 2 and j != _NONE:
        z.evicted[0], count = j, 1
        _remove(z, j)
    for edge in range(z.blocks[i].s, z.blocks[i].t if kind & 1 else 0):
        end = _facing(z, z.wall + 1, edge)
        while end < z.wall and z.W - z.table[end + 1, DEPTH] <= height:
            end = _facing(z, end + 1, edge)
        inside = min(height - z.table[end, DEPTH], z.W - z.table[end + 1, DEPTH] - height)
        if end < z.wall and 4 * inside >= _room(z, end) and (was_in or not z.blocks[end >> 1].a):
            z.evicted[count], count = end >> 1, count + 1
            _remove(z, end >> 1)
    _insert(z, i, height)
    for j in z.evicted[:count]:
        if z.blocks[j].a or (was_in and kind > 1):
            _insert(z, j, old if was_in else draw(z.seed, z.W))


@compiled
def fill(z: Any, order: Any, first: Any, width: Any) -> None:
    """Lay blocks into empty stacks, in an order from the top down, and balance them."""
    for i in order:
        z.tally[0].changes = 0
        _insert(z, i, first[i] + width[i] // 2)
        _move_inward(z, 2 * i, first[i])
        _move_inward(z, 2 * i + 1, _room(z, 2 * i) - width[i])
        _tense(z, i)
    _settle(z, -np.inf, 0.0)


@compiled
def anneal(z: Any, heat: Any, hope: Any, moves: Any) -> None:
    tally, table = z.tally[0], z.table
    for _ in range(moves):
        tally.changes = tally.gain = 0
        _propose(z, z.turns[draw(z.seed, len(z.turns))])
        if _settle(z, -draw_luck(z.seed, heat), hope):
            # A block that was squeezed out would only be a barrier.
            for end in z.journal[: tally.changes, 0]:
                end >>= 2
                is_out = end < z.wall and not z.blocks[end >> 1].a and not _room(z, end)
                if is_out and 2 * tally.changes < len(z.journal):
                    _remove(z, end >> 1)
            _settle(z, -np.inf, 0.0)
        else:
            tally.unsettled = 0
            for change in range(tally.changes - 1, -1, -1):
                place = z.journal[change, 0]
                table[place >> 2, place & 3] = z.journal[change, 1]

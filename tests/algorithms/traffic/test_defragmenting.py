"""Plans against a search of every order of moves that knows only the checker."""

from dataclasses import replace
from itertools import combinations
from random import Random

import pytest

from flexgrid_gui import Document, InputError, Instance, Lightpath
from flexgrid_gui.algorithms.job import Job, Settings
from flexgrid_gui.algorithms.traffic.arrivals import Traffic
from flexgrid_gui.algorithms.traffic.compacting import free_the_most
from flexgrid_gui.algorithms.traffic.making_room import make_room
from flexgrid_gui.algorithms.traffic.moves import Move, moved, moves_fault
from flexgrid_gui.algorithms.traffic.watching import Watched
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.coloring import merged, width, wraps
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.placing import free_on


def job_for(document, seconds=30):
    return Job.of(document, Settings(time_limit=seconds))


def blocked_moment(seed):
    """A small state that traffic has left, whose last lightpath found no room."""
    chance = Random(seed)
    model = chance.choice([Model.CONTIGUOUS, *Model])
    links = chance.choice([None, None, [(1, 2), (2, 3), (3, 1)]])
    W = 4 if links or model is Model.NON_CONTIGUOUS else 6
    reserved = [{"colors": "2", "links": [[1, 2]]}] * (chance.random() < 0.2)
    instance = Instance(
        W, nodes=3, links=links, guard=int(chance.random() < 0.2), reserved=reserved
    )
    traffic = Traffic(2, (1, 3), algorithm="random-fit", seed=seed)
    watched = Watched(Document(instance, model), traffic)
    while not (watched.run_to_blocked(999) and 2 <= len(watched.moments[-1].connections) <= 4):
        pass
    document = watched.document(watched.moments[-1])
    paths = [replace(path, optional=True) for path in document.instance.lightpaths]
    if chance.random() < 0.3:
        route = document.instance.route_of(0, document.routing)
        paths[0] = replace(paths[0], pinned="colors", route=route, colors=document.coloring[0])
    return replace(document, instance=document.instance.with_lightpaths(paths))


def valid_moves(document, index, reroute=True):
    instance, path = document.instance, document.instance.lightpaths[index]
    own = [instance.route_of(index, document.routing)]
    for route in instance.network.routes(*path.ends) if reroute else own:
        free = [c for x, y in free_on(document, route, index) for c in range(x, y + 1)]
        for colors in combinations(free, path.a):
            state = moved(document, Move(index, route, merged((c, c) for c in colors)))
            if check_document(state).valid:
                yield state


def every_state(document, reroute=True):
    layer, moves, seen = [document], 0, {(document.coloring, document.routing)}
    while layer:
        yield from ((state, moves) for state in layer)
        reached = {
            (new.coloring, new.routing): new
            for state in layer
            for index in range(len(state.coloring) - 1)
            for new in valid_moves(state, index, reroute)
        }
        layer, moves = [state for key, state in reached.items() if key not in seen], moves + 1
        seen |= reached.keys()


def assert_playable(plan, document):
    states = plan.states(document)
    for state in states[1:]:
        assert [p for p in check_document(state).problems if p.colors] == []
    return states[-1]


def test_room_is_made_in_the_fewest_moves_or_proved_impossible():
    outcomes = set()
    for seed in (*range(20), 133):
        document = blocked_moment(seed)
        request = len(document.coloring) - 1
        fewest = next((n for s, n in every_state(document) if any(valid_moves(s, request))), None)
        plan = make_room(job_for(document), document, request)
        assert (len(plan.moves) - 1 if plan.moves else None, plan.proved) == (fewest, True), seed
        assert bool(assert_playable(plan, document).coloring[request]) == (fewest is not None)
        outcomes.add(fewest)
    assert outcomes >= {None, 1, 2}


def longest_runs(document):
    total = 0
    for hop in document.instance.network.fibers:
        free = free_on(document, hop)
        ends = free[:1] + free[1:][-1:]
        joined = document.model is Model.CIRCULAR and wraps(ends, document.instance.W)
        total += max([width(ends) * joined, *(width((run,)) for run in free)])
    return total


def test_the_most_is_freed_in_the_fewest_moves():
    lengths = set()
    for seed in (*range(16), 39, 41):
        document = blocked_moment(seed)
        best = max((longest_runs(s), -n) for s, n in every_state(document, reroute=False))
        plan = free_the_most(job_for(document), document)
        assert (longest_runs(assert_playable(plan, document)), -len(plan.moves)) == best, seed
        assert plan.proved
        lengths.add(len(plan.moves))
    assert lengths >= {0, 1, 2}


def line(W, *rows, **more):
    paths = [Lightpath(name, s, t, size, size) for name, s, t, size, _ in rows]
    colors = [() if first is None else ((first, first + size - 1),) for *_, size, first in rows]
    return Document(Instance(W, paths, **more), coloring=tuple(colors))


def swap(W, spare):
    """A must take color 1 and B color 0, and only the `spare` colors can hold B meanwhile."""
    reserved = [
        {"colors": f"2-{W - 1}", "links": [[1, 2], [2, 3]]},
        {"colors": "1", "links": [[1, 2]]},
        {"colors": "none" if spare else "2", "links": [[3, 4]]},
        {"colors": "2", "links": [[5, 6]]},
        {"colors": "0", "links": [[5, 6]]},
    ]
    rows = ("A", 2, 4, 1, 0), ("B", 3, 5, 1, 1), ("N", 1, 3, 1, None)
    return line(W, *rows, reserved=reserved, nodes=6)


def test_a_valid_end_that_no_order_of_moves_reaches():
    document = swap(3, spare=False)
    assert check_document(replace(document, coloring=(((1, 1),), ((0, 0),), ((0, 0),)))).valid
    plan = make_room(job_for(document), document, 2)
    assert (plan.moves, plan.proved) == ((), True)
    assert "no order of moves" in plan.reason


def test_a_lightpath_steps_aside_before_another_takes_its_colors():
    document = swap(3, spare=True)
    plan = make_room(job_for(document), document, 2)
    assert [move.lightpath for move in plan.moves] == [1, 0, 2]


def test_moves_by_hand_are_counted_and_must_have_an_order():
    def fault(most, *firsts):
        start = swap(3, spare=True)
        return moves_fault(start, replace(start, coloring=tuple(((c, c),) for c in firsts)), most)

    assert fault(2, 1, 2, 0) is None
    assert "moves A and B. The task allows 1 move" in fault(1, 1, 2, 0)
    assert "none can go first" in fault(2, 1, 0, 0)


def test_no_proof_is_claimed_over_k_routes():
    """Only its second route is free."""
    paths = [Lightpath("A", 1, 2, 1, 1, pinned="colors", route=(1, 2), colors="0")]
    instance = Instance(1, [*paths, Lightpath("N", 1, 2, 1, 1)], links=[(1, 2), (2, 3), (3, 1)])
    document = Document(instance, coloring=(((0, 0),), ()))
    plan = make_room(Job.of(document, Settings(routes=1)), document, 1)
    assert (plan.moves, plan.proved) == ((), False)


def test_a_broken_assignment_is_refused():
    document = line(4, ("A", 1, 2, 2, 0), ("B", 1, 2, 2, 1))
    with pytest.raises(InputError, match="A and B both hold"):
        free_the_most(job_for(document), document)


def test_a_busy_mesh_with_rates():
    links = [(n, n % 8 + 1, 300) for n in range(1, 9)] + [(1, 5, 700), (3, 7, 700)]
    watched = Watched(Document(Instance(40, links=links, guard=1)), Traffic(45, (25, 150), True))
    watched.simulation.run(500)
    while not (watched.run_to_blocked(999) and watched.moments[-1].refusal.cause == "contiguity"):
        pass
    document = watched.document(watched.moments[-1])
    plan = make_room(job_for(document), document, len(document.coloring) - 1)
    assert check_document(assert_playable(plan, document)).valid
    freed = assert_playable(free_the_most(job_for(document), document), document)
    assert longest_runs(freed) > longest_runs(document)

import math
from dataclasses import replace
from itertools import islice, permutations, product
from operator import attrgetter
from random import Random

import pytest

from flexgrid_gui import Document, InputError, Instance, Lightpath, simulate
from flexgrid_gui.algorithms.textbook import fits
from flexgrid_gui.algorithms.traffic.arrivals import ALGORITHMS, BATCH, Traffic, arrivals, ends_of
from flexgrid_gui.algorithms.traffic.bit_fits import Fit
from flexgrid_gui.algorithms.traffic.bits import bits_of, runs_of
from flexgrid_gui.algorithms.traffic.measuring import Study, measure
from flexgrid_gui.algorithms.traffic.simulation import Cause, Connection, Simulation
from flexgrid_gui.algorithms.traffic.watching import Watched
from flexgrid_gui.model.checker import check_document
from flexgrid_gui.model.coloring import block, width
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.placing import free_on, room_for

LINKS = [(1, 2, 300), (2, 3, 500), (3, 4, 900), (4, 1, 400), (1, 3, 1500), (4, 5, 1700)]
SHORT_REACH = [("QPSK", 25, 1, 2500), ("16QAM", 50, 1, 625)]


def mesh(model=Model.CONTIGUOUS, **more):
    pin = Lightpath("R1", 1, 3, 2, 2, pinned="colors", route=(1, 2, 3), colors="5-6")
    reserved = [{"colors": "11", "links": [[3, 4]]}]
    instance = Instance(16, [pin], links=LINKS, reserved=reserved, modulations=SHORT_REACH, **more)
    return Document(instance, model)


def erlang_b(load, servers):
    blocking = 1
    for count in range(1, servers + 1):
        blocking = load * blocking / (count + load * blocking)
    return blocking


@pytest.mark.parametrize(
    ("instance", "settings", "load", "servers"),
    [
        (Instance(10), {}, 7, 10),
        (Instance(10), {"algorithm": "random-fit"}, 7, 10),
        (Instance(5, directed=True), {}, 3.5, 5),
        (Instance(11, guard=1), {"colors": 2}, 7, 4),
        (Instance(10, reserved=[{"colors": "2-4"}]), {}, 7, 7),
        (Instance(22), {"colors": (1, 4), "algorithm": "fixed-grid"}, 7, 5),
        (Instance(23, guard=1), {"colors": (1, 3), "algorithm": "fixed-grid"}, 7, 6),
        (Instance(5), {"holding_cap": 2}, 7 * (1 - 2 / math.expm1(2)), 5),
    ],
)
def test_one_link_follows_erlang_b(instance, settings, load, servers):
    (result,) = simulate(instance, 7, requests=40_000, **{"colors": 1} | settings)
    assert result.blocking == pytest.approx(erlang_b(load, servers), abs=0.009)
    assert result.causes["capacity"] == result.blocked


def test_the_interval_covers_the_truth_where_independent_trials_would_not():
    truth, covered, naive = erlang_b(40, 40), 0, 0
    for seed in range(60):
        (run,) = simulate(Instance(40), 40, colors=1, requests=4000, warm_up=300, seed=seed)
        covered += run.low <= truth <= run.high
        naive += abs(run.blocking - truth) <= 1.96 * math.sqrt(truth * (1 - truth) / 4000)
    assert covered >= 53
    assert naive <= 42


def test_no_blocking_still_has_an_upper_end():
    (run,) = simulate(Instance(100), 1, colors=1, requests=1000)
    assert (run.blocked, run.low) == (0, 0)
    assert 0.003 < run.high < 0.01


def cause_on(document, route, size):
    """Worked out from the document, with the code that the window uses."""
    instance = document.instance
    needs = instance.widths_on(Lightpath("new", route[0], route[-1], gbps=size), route)
    if needs is None:
        return Cause.REACH
    free = free_on(document, route)
    if width(free) >= needs[0]:
        fits_in = document.model is Model.NON_CONTIGUOUS or room_for(document, free, needs[0])
        return None if fits_in else Cause.CONTIGUITY
    each = [width(free_on(document, route[i : i + 2])) for i in range(len(route) - 1)]
    return Cause.CONTINUITY if min(each) >= needs[0] else Cause.CAPACITY


@pytest.mark.parametrize(("model", "guard"), list(product(Model, (0, 2))))
def test_every_state_is_valid_and_every_decision_is_right(model, guard):
    document, seen = mesh(model, guard=guard, directed=bool(guard)), set()
    for algorithm in ALGORITHMS:
        watched = Watched(document, Traffic(14, (20, 100), True, algorithm, 2, seed=len(seen)))
        watched.simulation.run(50)
        watched.advance()
        watched.moments.popleft()
        for _ in range(40):
            watched.advance()
        for before, moment in zip(watched.moments, islice(watched.moments, 1, None), strict=False):
            state = watched.document(replace(moment, refusal=None))
            assert check_document(state).valid
            assert state.coloring[0] == ((5, 6),)
            if moment.left or algorithm == "fixed-grid":
                continue
            route, size = attrgetter("route", "size")(moment.came or moment.refusal)
            routes = document.instance.network.shortest_routes(route[0], route[-1], 2)
            earlier = watched.document(replace(before, refusal=None))
            causes = [cause_on(earlier, each, size) for each in routes]
            if moment.came:
                assert route == routes[causes.index(None)]
            else:
                assert moment.refusal.cause == min(causes, key=list(Cause).index)
                seen.add(moment.refusal.cause)
    assert seen == set(Cause) - ({Cause.CONTIGUITY} if model is Model.NON_CONTIGUOUS else set())


@pytest.mark.parametrize("name", ["first", "last", "best", "exact"])
def test_the_fits_choose_as_the_textbook_ones_do(name):
    chance, fit = Random(1), Fit(f"{name}-fit", Model.CONTIGUOUS, 30, 0)
    for _ in range(300):
        free, size = chance.getrandbits(30) | chance.getrandbits(30), chance.randint(1, 5)
        runs = tuple(run for run in runs_of(free) if width((run,)) >= size)
        expected = block(getattr(fits, f"{name}_fit")(runs, size, chance), size) if runs else ()
        assert runs_of(fit.take(free, size)) == expected


def test_fits_on_the_color_wheel_and_in_pieces():
    free = bits_of(((0, 0), (3, 6), (9, 9)))
    assert runs_of(Fit("best-fit", Model.CIRCULAR, 10, 0).take(free, 2)) == ((0, 0), (9, 9))
    assert runs_of(Fit("last-fit", Model.CIRCULAR, 10, 0).take(free, 2)) == ((5, 6),)
    assert runs_of(Fit("first-fit", Model.NON_CONTIGUOUS, 10, 0).take(free, 2)) == ((0, 0), (3, 3))
    assert runs_of(Fit("last-fit", Model.NON_CONTIGUOUS, 10, 0).take(free, 2)) == ((6, 6), (9, 9))
    anywhere = Fit("random-fit", Model.CIRCULAR, 10, 0)
    assert len({anywhere.take(free, 2) for _ in range(60)}) == 4


def test_the_watched_run_is_the_measured_run():
    traffic = Traffic(3, (20, 100), True, "random-fit", seed=-4)
    watched = Watched(mesh(), traffic)
    while watched.simulation.arrived <= BATCH:
        watched.advance()
        assert watched.run_to_blocked(1000)
    last = watched.moments[-1]
    (measured,) = measure(Study(mesh(), [traffic], last.arrived, warm_up=0))
    assert last.refusal.number == last.arrived
    assert measured.blocked == last.blocked
    assert measured.causes == {cause: watched.simulation.causes[cause] for cause in Cause}


@pytest.mark.parametrize("algorithm", ["first-fit", "fixed-grid"])
def test_the_short_way_through_first_fit_changes_nothing(algorithm):
    """Reserved colors outside the spectrum take it the long way."""
    plain = Instance(24, links=LINKS, guard=2, modulations=SHORT_REACH)
    one, other = (
        simulate(instance, 6, gbps=(20, 100), requests=2000, algorithm=algorithm)
        for instance in (plain, plain.changed(reserved=[{"colors": "99"}]))
    )
    assert one == other


def test_all_runs_meet_the_same_requests_and_a_seed_fixes_them():
    traffic = Traffic(9, (20, 100), True)
    other = replace(traffic, algorithm="random-fit", routes=1)
    one, two = Simulation(mesh(), traffic), Simulation(mesh(), other)
    one.run(500)
    two.run(500)
    assert (one.now, one.asked) == (two.now, two.asked)
    assert one.refused != two.refused
    requests = arrivals(traffic, 4, 0)
    assert requests != arrivals(replace(traffic, seed=1), 4, 0)
    assert {ends_of(pair, 4) for pair in requests.pairs} == set(permutations(range(1, 5), 2))
    assert set(requests.sizes) == set(range(20, 101))


def test_routes_by_hops_come_in_another_order():
    def first_route(order):
        simulation = Simulation(mesh(), Traffic(300, (1, 1), routes=1, route_order=order))
        simulation.run(100)
        routes = (Connection(*fields).route for fields in simulation.connections)
        return {route for route in routes if (route[0], route[-1]) == (1, 3)}

    assert (first_route("km"), first_route("hops")) == ({(1, 2, 3)}, {(1, 3)})


def test_stop_keeps_the_finished_runs():
    shares = [0]
    study = Study(mesh(), [Traffic(load, (1, 2)) for load in (5, 6)], 2000, 0)
    assert [r.erlangs for r in measure(study, lambda: shares[-1] > 0.6, shares.append)] == [5]


@pytest.mark.parametrize(
    ("instance", "settings", "words"),
    [
        (Instance(8), {"erlangs": 0}, "load of 0"),
        (Instance(8), {"erlangs": "nan"}, "A load must be"),
        (Instance(8), {"colors": 9}, "9 colors fits nowhere.*W is 8"),
        (Instance(8), {"colors": (4, 2)}, "lower number first"),
        (Instance(8), {"colors": None, "gbps": 50}, "km of every link"),
        (Instance(8, links=[(1, 2, 80)]), {"colors": None, "gbps": 999}, "at least 20 colors"),
        (Instance(8, links=[(1, 2), (3, 4)]), {}, "separate parts.* from 1 to 3"),
        (Instance(8, reserved=[{"colors": "0-7"}]), {}, "no link has room"),
        (Instance(3), {"algorithm": "fixed-grid"}, "channel width is 4"),
        (Instance(8), {"algorithm": "best"}, "one of first-fit"),
        (Instance(8), {"requests": 0}, "at least 1"),
        (Instance(8), {"holding_cap": 0}, "holding cap"),
        (
            Instance(8, [Lightpath(n, 1, 2, pinned="colors", colors="1") for n in "AB"]),
            {},
            "A and B both hold",
        ),
    ],
)
def test_what_cannot_run_says_why(instance, settings, words):
    with pytest.raises(InputError, match=words):
        simulate(instance, **{"erlangs": 1, "colors": 1} | settings)


def test_what_is_doubtful_is_said():
    with pytest.warns(UserWarning) as caught:
        simulate(Instance(8, [Lightpath("A", 1, 2)]), 50, colors=(1, 9), requests=10)
    too_wide, left_out, too_short = (str(warning.message) for warning in caught)
    assert "9 colors fits nowhere" in too_wide
    assert "leaves out 1 lightpath" in left_out
    assert "Below 2,500 requests" in too_short

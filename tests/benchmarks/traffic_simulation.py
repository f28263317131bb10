"""The traffic simulation against a published figure, and beside a plain Python loop.

    FLEXGRID_CORPUS=<folder> .venv/bin/python -m tests.benchmarks.traffic_simulation [ROW…]

The folder holds field/xlron/nsfnet_deeprmsa_undirected.json, the NSFNET of the XLRON simulator.
"""

import heapq
import math
import random
import sys
import time
import tracemalloc
from itertools import permutations
from statistics import median

from flexgrid_gui import load, simulate
from flexgrid_gui.algorithms.job import Job, Settings
from flexgrid_gui.algorithms.traffic.arrivals import Traffic
from flexgrid_gui.algorithms.traffic.compacting import free_the_most
from flexgrid_gui.algorithms.traffic.making_room import make_room
from flexgrid_gui.algorithms.traffic.measuring import percent
from flexgrid_gui.algorithms.traffic.watching import Watched
from tests.benchmarks.solvers import main
from tests.known import corpus_folder

SETTING = {"erlangs": 250, "gbps": (25, 100), "warm_up": 3000, "holding_cap": 2}


def nsfnet():
    file = corpus_folder("field") / "xlron" / "nsfnet_deeprmsa_undirected.json"
    return load(file, W=99, guard=1, directed=True)


def plain_loop(network, requests):
    """The published setting, with 100 slots and a guard slot in each request."""

    def rate(km):
        return 50 if km <= 625 else 37.5 if km <= 1250 else 25 if km <= 2500 else 12.5

    table = [
        [(network.fibers_on(r), rate(network.km(r))) for r in network.shortest_routes(*ends, 5)]
        for ends in permutations(range(1, network.node_count + 1), 2)
    ]
    chance, held, leaving, now, blocked = random.Random(0), [0] * network.fiber_count, [], 0, 0
    for number in range(-3000, requests):
        now += chance.expovariate(250)
        while leaving and leaving[0][0] <= now:
            _, bits, fibers = heapq.heappop(leaving)
            for fiber in fibers:
                held[fiber] ^= bits
        while (holding := chance.expovariate(1)) > 2:
            pass
        gbps = chance.randint(25, 100)
        for fibers, per_slot in chance.choice(table):
            size, free = math.ceil(gbps / per_slot) + 1, (1 << 100) - 1
            for fiber in fibers:
                free &= ~held[fiber]
            for _ in range(size - 1):
                free &= free >> 1
            if free:
                bits = (free & -free) * ((1 << size) - 1)
                for fiber in fibers:
                    held[fiber] |= bits
                heapq.heappush(leaving, (now + holding, bits, fibers))
                break
        else:
            blocked += number >= 0
    return blocked / requests


def timed(work):
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def published():
    document, requests = nsfnet(), 300_000
    (run,), seconds = timed(lambda: simulate(document, requests=requests, **SETTING))
    plain, plain_seconds = timed(lambda: plain_loop(document.instance.network, requests))
    measured = f"{percent(run.blocking)} ({percent(run.low)} to {percent(run.high)})"
    yield "Blocking at 250 Erlangs", "5.13 ± 0.32%", measured, f"plain loop {percent(plain)}"
    rates = [f"{round((requests + 3000) / s, -3):,.0f}" for s in (seconds, plain_seconds)]
    yield "Requests a second", "150,000", rates[0], f"plain loop {rates[1]}"
    (run,) = simulate(document, **SETTING | {"holding_cap": None})
    yield "Blocking with no holding cap", "13.4%", percent(run.blocking), ""


def memory():
    document, peaks = nsfnet(), []
    simulate(document, requests=20_000, **SETTING)
    for requests in 20_000, 200_000:
        tracemalloc.start()
        simulate(document, requests=requests, **SETTING)
        peaks.append(f"{tracemalloc.get_traced_memory()[1] / 1e6:.2f} MB for {requests:,}")
        tracemalloc.stop()
    yield "Most memory allocated, by requests", "flat", ", ".join(peaks), ""


def defragmenting():
    watched = Watched(nsfnet(), Traffic(250, (25, 100), True, holding_cap=2))
    plans = []
    for _ in range(20):
        watched.simulation.run(1000)
        watched.run_to_blocked(10_000)
        document = watched.document(watched.moments[-1])
        job, request = Job.of(document, Settings()), len(document.coloring) - 1
        plans.append(timed(lambda: make_room(job, document, request)))  # noqa: B023
    moves = [len(plan.moves) - 1 for plan, _ in plans if plan.moves]
    measured = (
        f"{len(moves)} placed with {sum(moves)} moves in all,"
        f" in a median of {median(seconds for _, seconds in plans):.2f} s"
    )
    yield "Making room for 20 blocked requests", "", measured, ""
    plan, seconds = timed(lambda: free_the_most(Job.of(document, Settings()), document))
    yield f"Freeing the most among {request} lightpaths", "", f"{plan.reason} {seconds:.1f} s", ""


if __name__ == "__main__":
    main((published, memory, defragmenting), sys.argv[1:])

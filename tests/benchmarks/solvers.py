"""The solvers against their targets, each beside its baseline from the same run.

    FLEXGRID_CORPUS=<folder> .venv/bin/python -m tests.benchmarks.solvers [ROW…]

Prints a Markdown table. The figures for each instance go to standard error.
"""

import csv
import json
import os
import sys
import tempfile
import time
from contextlib import suppress
from functools import cache
from itertools import product
from pathlib import Path
from statistics import mean, median
from unittest.mock import patch

import psutil

from flexgrid_gui import load, save
from flexgrid_gui.algorithms.best import warm_up
from flexgrid_gui.algorithms.catalog import CATALOG, find_algorithm
from flexgrid_gui.algorithms.compact_flow import relax
from flexgrid_gui.algorithms.compiling import compile_now
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.generator import InstanceKind, Recipe, generate
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.benchmarks.lines import line
from tests.benchmarks.minimalloc import read_buffers
from tests.benchmarks.traffic import traffic
from tests.known import corpus_folder, known_cases, minimalloc_folder, network_cases

NO_CORPUS = "not run: FLEXGRID_CORPUS is not set"


def solve(instance, algorithm="best", model=Model.CONTIGUOUS, seconds=10, seen=None, **job):
    job = Job(instance, model, Settings(time_limit=seconds), **job)
    return run(find_algorithm(algorithm), job, None if seen is None else seen.append)


def note(*words):
    print(*words, file=sys.stderr, flush=True)


def share(instance, profit):
    """In percent of the flow bound."""
    return 100 * float((profit or 0) / relax(instance).profit)


def stored():
    return {title: instance for title, instance, _ in known_cases("traffic")}


@cache
def fresh():
    return {f"fresh-{n}-{k}": traffic(n, k) for n in (30, 60, 150, 400, 1_000) for k in (100, 101)}


def in_a_new_process(instance, *flags):
    """`flexgrid solve` from a cold start: its JSON, the seconds and the most megabytes it used."""
    with tempfile.TemporaryDirectory() as folder:
        path, output = Path(folder, "instance.json"), Path(folder, "output")
        save(instance, path)
        began, peak = time.monotonic(), 0
        with output.open("w") as stream:
            command = [sys.executable, "-m", "flexgrid_gui", "solve", path, "--json", *flags]
            process = psutil.Popen(command, stdout=stream)
            while process.poll() is None:
                with suppress(psutil.NoSuchProcess):
                    peak = max(peak, process.memory_info().rss)
                time.sleep(0.02)
        return json.loads(output.read_text()), time.monotonic() - began, peak / 1e6


def quality(label, instances):
    ours, plain = [], []
    for title, instance in instances.items():
        ours.append(share(instance, solve(instance).profit))
        plain.append(share(instance, solve(instance, "cp-sat").profit))
        note(title, f"best {ours[-1]:.2f}%, cp-sat {plain[-1]:.2f}%")
    behind = sum(x < y for x, y in zip(ours, plain, strict=True))
    yield (
        f"{label}, contiguous, 10 s",
        "≥ 99% on average, ≥ 97% on each",
        f"{mean(ours):.2f}% on average, {min(ours):.2f}% at least; below `cp-sat` on {behind}",
        f"`cp-sat`: {mean(plain):.1f}% on average, {min(plain):.1f}% at least",
    )


def stored_traffic():
    return quality("`traffic.jsonl`", stored())


def fresh_traffic():
    return quality("Ten fresh instances like it", fresh())


def first_answer():
    shares, seconds, first_fit = [], [], []
    for title, instance in (stored() | fresh()).items():
        seen = []
        result = solve(instance, seen=seen, stop_requested=lambda seen=seen: bool(seen))
        first = (*seen, result)[0]
        shares.append(share(instance, first.profit))
        seconds.append(first.seconds)
        first_fit.append(share(instance, solve(instance, "first-fit").profit))
        note(title, f"{shares[-1]:.2f}% in {seconds[-1]:.3f} s")
    yield (
        "First answer on all twenty",
        "≥ 93% within 0.2 s",
        f"{min(shares):.1f}% at least, within {max(seconds):.2f} s",
        f"`first-fit`: {mean(first_fit):.1f}% on average",
    )


def proofs(results):
    proved = sum(result.status is Status.OPTIMAL for result in results)
    milliseconds = 1_000 * median(result.seconds for result in results)
    return f"median {milliseconds:,.0f} ms, {proved} of {len(results)} proved"


def small_proofs():
    instances = [traffic(30, seed) for seed in range(100, 140)]
    yield (
        "30 lightpaths, proved optimal",
        "median 0.1 s",
        proofs([solve(instance, seconds=5) for instance in instances]),
        "`cp-sat`, 5 s each: " + proofs([solve(x, "cp-sat", seconds=5) for x in instances[:5]]),
    )
    edits = []
    for instance in instances[:20]:
        added = instance.with_lightpaths([*instance.lightpaths, Lightpath("New", 3, 7, 1, 5, 20)])
        for model in Model:
            start = (*solve(instance, model=model, seconds=0.2).coloring, ())
            edits.append(solve(added, model=model, seconds=1, start=start))
    yield "The same after adding a lightpath, all models", "", proofs(edits), ""


def large():
    instance = traffic(10_000, 100)
    result, seconds, megabytes = in_a_new_process(instance)
    yield (
        "10,000 lightpaths, contiguous, 10 s, cold command",
        "≥ 90%, under 1 GB",
        f"{100 * result['profit'] / result['bound']:.1f}%, {megabytes:.0f} MB,"
        f" {seconds:.1f} s with start-up",
        f"`first-fit`: {share(instance, solve(instance, 'first-fit').profit):.1f}%",
    )


def non_contiguous():
    def seconds(count, algorithm, runs):
        model = Model.NON_CONTIGUOUS
        results = [solve(traffic(count, 100), algorithm, model, 120) for _ in range(runs)]
        assert all(result.status is Status.OPTIMAL for result in results)
        return median(result.seconds for result in results)

    ours, paper = seconds(1_000, "best", 5), seconds(1_000, "paper-flow", 1)
    yield (
        "Non-contiguous, 1,000 lightpaths",
        "≥ 100 times `paper-flow`",
        f"{1_000 * ours:.0f} ms, {paper / ours:.0f} times",
        f"`paper-flow`: {paper:.1f} s",
    )
    yield "Non-contiguous, 10,000 lightpaths", "0.5 s", f"{seconds(10_000, 'best', 3):.2f} s", ""


def huge_flow():
    from ortools.linear_solver import pywraplp

    instance = traffic(100_000, 100)
    began = time.perf_counter()
    find_algorithm("flow").run(Job(instance, Model.NON_CONTIGUOUS, Settings(time_limit=60)))
    unchecked = time.perf_counter() - began
    result = solve(traffic(100_000, 100), model=Model.NON_CONTIGUOUS, seconds=60)

    highs = pywraplp.Solver.CreateSolver("HIGHS_LP")
    highs.SetSolverSpecificParametersAsString("output_flag=false")
    edges = [highs.Constraint(-highs.infinity(), instance.W) for _ in range(instance.node_count)]
    for path in instance.lightpaths:
        width = highs.NumVar(path.a, path.b, "")
        highs.Objective().SetCoefficient(width, float(path.w))
        for edge in edges[path.s : path.t]:
            edge.SetCoefficient(width, 1)
    highs.Objective().SetMaximization()
    began = time.perf_counter()
    highs.Solve()
    seconds = time.perf_counter() - began
    assert (result.status, result.profit) == (Status.OPTIMAL, round(highs.Objective().Value()))
    yield (
        "Non-contiguous, 100,000 lightpaths on 10,000 nodes",
        "no slower than HiGHS",
        f"{unchecked:.1f} s for widths and colors, {result.seconds:.1f} s with the check",
        f"HiGHS, widths only: {seconds:.1f} s",
    )


def timed_shares(instances, **options):
    """The range of the shares, and the longest wait for a first answer."""
    shares, waits = [], []
    for instance in instances:
        seen = []
        result = solve(instance, seen=seen, **options)
        shares.append(share(instance, result.profit))
        waits.append((*seen, result)[0].seconds)
    figures = ", ".join(f"{x:.2f}%" for x in shares)
    return f"{figures}; first answer within {max(waits):.2f} s" if max(shares) else "no answer"


def hard_lines():
    def row(work, target, instances):
        plain = timed_shares(instances[:1], algorithm="cp-sat").split(";")[0]
        return work, target, timed_shares(instances), f"`cp-sat` on the first: {plain}"

    known = [[], []]
    if os.environ.get("FLEXGRID_CORPUS"):
        known = [[case[1]] for case in network_cases(corpus_folder("networks") / "tight.jsonl")]
    twins = [line(400, 40, 12, 384, (4, 24), 0.97, seed) for seed in (101, 102)]
    yield row("Minimums at 97%, 400 lightpaths", "≥ 97%, aim 99%", known[0] + twins)
    twins = [line(1_000, 100, 15, 384, (4, 24), 0.95, seed) for seed in (101, 102)]
    yield row("Minimums at 95%, 1,000 lightpaths", "≥ 97%; first in 1 s", known[1] + twins)
    wide = [line(400, 150, 12, 64, (8, 32), full, 101) for full in (0, 0.3, 0.6)]
    yield row("400 on 150 nodes, W = 64, b from 8 to 32; minimums at 0, 30, 60%", "≥ 99%", wide)
    europe = load(Path(__file__).parents[2] / "sample_instances" / "europe-384.json").instance
    yield row("`europe-384.json`", "≥ 99.8%", [europe])


def scarcity():
    tight, large = line(400, 40, 12, 384, (4, 24), 0.97, 101), traffic(3_000, 100)
    busy = [psutil.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(2)]
    try:
        crowded = timed_shares([tight])
    finally:
        for process in busy:
            process.kill()
            process.wait()
    yield "Minimums at 97%, 400 lightpaths, two other processes busy", "falls gently", crowded, ""
    yield "The same, idle, in 2 s", "falls gently", timed_shares([tight], seconds=2), ""
    fine, clock = timed_shares([large]).split(";")[0], time.perf_counter
    with patch("time.perf_counter", lambda: clock() // 0.0156 * 0.0156):
        coarse = timed_shares([large]).split(";")[0]
    yield "3,000 lightpaths, every clock ticking at 15.6 ms", "the same", coarse, f"fine: {fine}"


def grid():
    """Each family at each size, in the two models by turns. Demand is about 2.5 times W."""
    cells, fits, infeasible = {}, [], 0
    choices = (30, 300, 1_000, 10_000), (384, 64), (4, 16), (0.5, 0.9)
    for seed, (count, W, longest, full) in enumerate(product(*choices), 200):
        widths = (4, 24) if W == 384 else (8, 32)
        area = count * (1 + longest) / 2 * mean(widths) / 2.5
        nodes = max(longest + 4, round(area / W))
        W = min(W, max(widths[1], round(area / nodes)))
        model = (Model.CONTIGUOUS, Model.CIRCULAR)[(seed - 200).bit_count() % 2]
        instance = line(count, nodes, longest, W, widths, full, seed)
        name = f"{count:,} up to {longest} long, b to {widths[1]}, W = {W}, {full:.0%}, {model}"
        result = solve(instance, model=model)
        if result.status is Status.INFEASIBLE:
            infeasible += 1
            continue
        cells[name] = 100 * float((result.profit or 0) / result.bound)
        fits.append(share(instance, solve(instance, "first-fit").profit))
        note(name, result.status, f"{cells[name]:.2f}%")
    worst = min(cells, key=cells.get)
    yield (
        f"A grid of {len(cells)} families, 10 s, as a share of the proved bound",
        "",
        f"{mean(cells.values()):.2f}% on average, {cells[worst]:.2f}% at worst ({worst})"
        + f"; {infeasible} more proved infeasible" * bool(infeasible),
        f"`first-fit`: {mean(filter(None, fits)):.1f}%, and no answer on {fits.count(0)}",
    )


def minimalloc():
    if not os.environ.get("FLEXGRID_CORPUS"):
        yield "minimalloc", "", NO_CORPUS, ""
        return
    folder = minimalloc_folder()
    table = (folder / "small" / "expected.csv").read_text(encoding="utf-8").splitlines()
    cases = [case for case in csv.DictReader(table) if not case["extra_columns"]]
    results = [solve(read_buffers(folder / "small" / case["file"])) for case in cases]
    right = sum(
        result.status is (Status.OPTIMAL if case["feasible"] == "yes" else Status.INFEASIBLE)
        for case, result in zip(cases, results, strict=True)
    )
    slowest = max(result.seconds for result in results)
    verdicts = f"{right} of {len(cases)} right, within {slowest:.2f} s"
    yield "minimalloc, small", "each right within 1 s", verdicts, ""

    def packings(algorithm, seconds):
        for path in sorted((folder / "hard").glob("*.csv")):
            result = solve(read_buffers(path), algorithm, seconds=seconds)
            yield f"{path.name[0]} {result.seconds:.1f} s" if result.valid else f"{path.name[0]} no"

    yield (
        "minimalloc, challenging",
        "four of six within 30 s each",
        ", ".join(packings("best", 30)),
        "`cp-sat`, 5 s each: " + ", ".join(packings("cp-sat", 5)),
    )


def punctuality():
    def overrun(instance, algorithm, model):
        stop_at = time.monotonic() + 1
        stopped = solve(
            instance, algorithm.name, model, 60, stop_requested=lambda: time.monotonic() > stop_at
        )
        late = max(stopped.seconds, solve(instance, algorithm.name, model, 1).seconds) - 1
        note(algorithm.name, model, len(instance.lightpaths), f"{late:+.2f} s")
        return late, algorithm.name

    low_load = generate(Recipe(InstanceKind.BOUNDED_LOAD, 5_000, W=12, load=4))
    instances = [traffic(1_000, 100), traffic(10_000, 100), low_load]
    late, name = max(
        overrun(instance, algorithm, algorithm.models[-1])
        for instance in instances
        for algorithm in CATALOG
    )
    work = "Time limit and Stop, every algorithm, up to 10,000 lightpaths"
    yield work, "within 0.5 s", f"{late:.2f} s at worst (`{name}`)", ""
    huge, best = traffic(100_000, 100), find_algorithm("best")
    late = (f"{model} {max(0, overrun(huge, best, model)[0]):.1f} s" for model in Model)
    yield "The same for `best` at 100,000 lightpaths", "within 0.5 s", ", ".join(late), ""


ROWS = (
    stored_traffic,
    fresh_traffic,
    first_answer,
    small_proofs,
    large,
    non_contiguous,
    huge_flow,
    hard_lines,
    scarcity,
    grid,
    minimalloc,
    punctuality,
)


def main(rows, names):
    rows = {row.__name__.replace("_", "-"): row for row in rows}
    if set(names) - set(rows):
        sys.exit(f"Choose among: {' '.join(rows)}")
    warm_up()
    compile_now()
    print("| Work | Target | Measured | Baseline |\n| --- | --- | --- | --- |")
    for name in names or rows:
        for cells in rows[name]():
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(ROWS, sys.argv[1:])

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
from pathlib import Path
from statistics import mean, median

import psutil

from flexgrid_gui import save
from flexgrid_gui.algorithms.best import warm_up
from flexgrid_gui.algorithms.catalog import CATALOG, find_algorithm
from flexgrid_gui.algorithms.compact_flow import relax
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.runner import run
from flexgrid_gui.model.generator import InstanceKind, Recipe, generate
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Lightpath
from tests.benchmarks.minimalloc import read_buffers
from tests.benchmarks.traffic import traffic
from tests.known import known_cases, minimalloc_folder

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
    minimalloc,
    punctuality,
)


def main(rows, names):
    rows = {row.__name__.replace("_", "-"): row for row in rows}
    if set(names) - set(rows):
        sys.exit(f"Choose among: {' '.join(rows)}")
    warm_up()
    print("| Work | Target | Measured | Baseline |\n| --- | --- | --- | --- |")
    for name in names or rows:
        for cells in rows[name]():
            print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main(ROWS, sys.argv[1:])

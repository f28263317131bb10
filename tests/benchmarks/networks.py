"""The network search against its targets, beside first fit and plain CP-SAT in the same run.

    FLEXGRID_CORPUS=<folder> .venv/bin/python -m tests.benchmarks.networks [ROW…]

Prints a Markdown table. The figures for each instance go to standard error.
"""

import os
import sys
from statistics import mean, median

from flexgrid_gui import load, minimize, solve
from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.files.networks.backbones import backbone
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.network_generator import generate_document
from tests.benchmarks import solvers
from tests.benchmarks.solvers import NO_CORPUS, in_a_new_process, main, note
from tests.known import DATA, corpus_folder, network_cases

HAS_CORPUS = bool(os.environ.get("FLEXGRID_CORPUS"))


def first_fit(instance):
    return solve(instance, algorithm="first-fit", order="most-profitable", time_limit=60)


def small():
    cases = [
        c for name in ("traps", "small") for c in network_cases(DATA / f"network-{name}.jsonl")
    ]
    cells = []
    for algorithm in "best", "cp-sat":
        right, seconds = 0, []
        for _, instance, optima in cases:
            for model, optimum in optima.items():
                result = solve(instance, model, algorithm)
                if not result.obstacle:
                    status = Status.INFEASIBLE if optimum is None else Status.OPTIMAL
                    right += (result.status, result.profit) == (status, optimum)
                    seconds.append(result.seconds)
        cells.append(f"{right} of {len(seconds)} proved, median {1000 * median(seconds):.0f} ms")
    target = "all proved, median 0.1 s"
    yield "130 small cases, three models", target, cells[0], f"`cp-sat`, two models: {cells[1]}"


def measured(title, instance):
    """Profits as shares of the bound that `best` proves, and the time of its first answer."""
    seen = []
    result = solvers.solve(instance, seen=seen)
    first = (*seen, result)[0]
    runs = result, first, first_fit(instance), solve(instance, algorithm="cp-sat")
    shares = [100 * float((run.profit or 0) / result.bound) for run in runs]
    note(title, *(f"{share:.2f}%" for share in shares), f"first in {first.seconds:.2f} s")
    return *shares, first.seconds, result


def baselines(fits, plain):
    return f"`first-fit`: {mean(fits):.1f}%; `cp-sat`: {mean(plain):.1f}%"


def large():
    if not HAS_CORPUS:
        yield "`large.jsonl`", "", NO_CORPUS, ""
        return
    cases = list(network_cases(corpus_folder("networks") / "large.jsonl"))
    rows = [measured(title, instance) for title, instance, _ in cases]
    ours, firsts, fits, plain, seconds, results = zip(*rows, strict=True)
    known = [case[2] for case in cases]
    annealed = [100 * float(r.profit) / k["annealed"] for r, k in zip(results, known, strict=True)]
    yield (
        "`large.jsonl`, 10 s each",
        "≥ `annealed` on average, ≥ 98% of it on each; aim 98.5% of the bound",
        f"{mean(annealed):.1f}% of `annealed` on average, {min(annealed):.1f}% at least;"
        f" {mean(ours):.1f}% of the bound on average, {min(ours):.1f}% at least",
        baselines(fits, plain),
    )
    pairs = zip(firsts, results, known, strict=True)
    ratios = [first * float(result.bound) / k["first_fit"] for first, result, k in pairs]
    yield (
        "The first answer on those",
        "≥ `first_fit` within 0.5 s",
        f"{min(ratios):.1f}% of `first_fit` at least, within {max(seconds):.2f} s",
        "",
    )


def fresh():
    kinds = InstanceKind
    recipes = [
        (Recipe(kinds.RING, 150, 20, 160, seed=11), None),
        (Recipe(kinds.TREE, 200, 25, 96, seed=12, guard=1), None),
        (Recipe(kinds.GRID, 400, 25, 160, seed=13, directed=True), None),
        (Recipe(kinds.BACKBONE, 300, W=160, seed=14, optional=True, guard=1), "janos-us"),
        (Recipe(kinds.BACKBONE, 800, W=320, seed=15, rates=True, guard=1), "cost266"),
    ]
    documents = [generate_document(recipe, name and backbone(name)) for recipe, name in recipes]
    rows = [measured(document.title, document.instance) for document in documents]
    ours, _, fits, plain, *_ = zip(*rows, strict=True)
    summary = f"{mean(ours):.1f}% of the bound on average, {min(ours):.1f}% at least"
    yield "Five generated networks, 10 s each", "", summary, baselines(fits, plain)


def fewest_by(algorithm, instance, low, seconds):
    """The first W from `low` up at which an algorithm carries everything."""
    tries = (
        solve(instance.with_W(W), None, algorithm, time_limit=seconds) for W in range(low, 999)
    )
    return low + next(extra for extra, result in enumerate(tries) if result.valid)


def set_w():
    if not HAS_CORPUS:
        yield "Set W", "", NO_CORPUS, ""
        return
    proved, seconds, extra, plain = 0, [], [], 0
    for path in sorted((corpus_folder("networks") / "set-w").glob("*.json")):
        instance = load(path).instance
        result = minimize(instance, time_limit=60)
        proved += (result.status, result.W) == (Status.OPTIMAL, instance.W)
        seconds.append(result.seconds)
        extra.append(fewest_by("first-fit", instance, instance.W, 10) - instance.W)
        plain += solve(instance, algorithm="cp-sat").valid
        note(
            path.stem,
            result.W,
            f"of {instance.W} in {result.seconds:.1f} s, first fit +{extra[-1]}",
        )
    yield (
        "Set W, `minimize`, 60 s each",
        "the best known W, proved, on six of seven; aim all in 10 s",
        f"{proved} of {len(seconds)} proved, within {max(seconds):.1f} s",
        f"`first-fit`: {min(extra)} to {max(extra)} more colors; `cp-sat`, 10 s: fits {plain}",
    )


def huge():
    instance = generate_document(Recipe(InstanceKind.GRID, 10_000, 100, 4_000, seed=1)).instance
    result, seconds, megabytes = in_a_new_process(instance, "--time-limit", "28")
    share = 100 * result["profit"] / result["bound"]
    baseline = 100 * float(first_fit(instance).profit or 0) / result["bound"]
    yield (
        "10,000 lightpaths on 100 nodes, W = 4,000, cold command",
        "a valid answer and a bound in 30 s, under 1 GB",
        f"{share:.1f}% of the bound, {seconds:.1f} s, {megabytes:.0f} MB",
        f"`first-fit`: {baseline:.1f}%",
    )


if __name__ == "__main__":
    main((small, large, fresh, set_w, huge), sys.argv[1:])

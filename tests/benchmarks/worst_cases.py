"""How soon `worst-case` reaches its targets, beside blind sampling with the same scoring.

    python tests/benchmarks/worst_cases.py [--seeds 10] [--seconds 30] [--blind 10]

Times are seconds of CPU, with shrinking and proofs. The exit code is 1 if a target is missed.
"""

import argparse
import statistics
import time
from fractions import Fraction
from itertools import count

from flexgrid_gui.algorithms.analysis.worst_case import Block, Candidate, Contest, finished, search
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.job import Settings
from flexgrid_gui.model.generator import Recipe, generate
from flexgrid_gui.model.instance import Model

BELOW_ONE = Fraction(9999, 10000)
TARGETS = {
    "contiguous against circular": (None, Model.CIRCULAR, "general", BELOW_ONE),
    "the same on proper sets": (None, Model.CIRCULAR, "proper", BELOW_ONE),
    "first-fit": ("first-fit", Model.CONTIGUOUS, "general", Fraction(1, 2)),
    "proper-four-thirds": ("proper-four-thirds", Model.CONTIGUOUS, "proper", Fraction(5, 6)),
}


def searched(contest, target, seconds):
    began, ratios = time.process_time(), [1]

    def expired():
        return ratios[-1] <= target or time.process_time() - began > seconds

    found = search(contest, expired, lambda ratio, _: ratios.append(ratio))
    is_met = found and finished(contest, found).ratio <= target
    return time.process_time() - began if is_met else None


def sampled(contest, target, seconds):
    began = time.process_time()
    for seed in count():
        instance = generate(Recipe(contest.kind, 8, W=5, seed=seed))
        blocks = tuple(Block(p.s, p.t, p.b, int(p.w)) for p in instance.lightpaths)
        ratio, spent = contest.ratio(Candidate(5, blocks)), time.process_time() - began
        if ratio is not None and ratio <= target:
            return f"{spent:.2f} s"
        if spent > seconds:
            break
    return f"not in {seed + 1:,} instances"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    for flag, usual in (("--seeds", 10), ("--seconds", 30), ("--blind", 10)):
        parser.add_argument(flag, type=int, default=usual)
    flags, missed = parser.parse_args(), False
    for title, (name, against, kind, target) in TARGETS.items():
        question = name and find_algorithm(name), Model.CONTIGUOUS, against, kind
        contests = [Contest.of(*question, Settings(seed=seed)) for seed in range(flags.seeds)]
        times = [searched(contest, target, flags.seconds) for contest in contests]
        met = [seconds for seconds in times if seconds is not None]
        missed |= len(met) < len(times)
        spread = f"median {statistics.median(met):.2f} s, longest {max(met):.2f} s" if met else ""
        blind = sampled(contests[0], target, flags.blind)
        print(f"{title}: {len(met)} of {len(times)} seeds, {spread}; blind: {blind}", flush=True)
    return missed


if __name__ == "__main__":
    raise SystemExit(main())

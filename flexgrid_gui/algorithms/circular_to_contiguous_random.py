"""Lemma 3, CircularToContiguous: cut the ring at a random color.

A run of ℓ colors is hit with probability below ℓ/W, and loses ℓ²/4W ≤ ℓ/4 colors on average at
most. So with every w ≥ 0 the expected profit is at least 3/4 of the ring's. A lightpath keeps at
least half of its colors, which may be as few as ⌈a/2⌉.
"""

from random import Random

from flexgrid_gui.algorithms.conversion import convert
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job
from flexgrid_gui.model.instance import Model


def circular_to_contiguous_random(job: Job) -> Answer:
    position = Random(job.settings.seed).randrange(job.instance.W)
    return convert(job, lambda circular: position, "A random cut")


CIRCULAR_TO_CONTIGUOUS_RANDOM = Algorithm(
    name="circular-to-contiguous-random",
    title="Circular to contiguous, random cut",
    family="From the paper",
    models=(Model.CONTIGUOUS,),
    promise="at least 3/4 of the circular profit on average, if every w ≥ 0",
    source="Lemma 3",
    run=circular_to_contiguous_random,
    options=("time_limit", "seed"),
    has_steps=True,
)

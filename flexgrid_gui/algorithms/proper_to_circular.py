"""Section 4.3, ProperToCircular: on a proper set, any widths that fit can be laid around the ring.

Take the lightpaths by start node, and begin each run where the previous one ended. When none lies
inside another, those on any one edge come one after another in this order. Their widths add up to
at most W, so together they go around at most once and never meet. With the flow's widths, the
circular optimum therefore equals the non-contiguous one.
"""

from collections.abc import Sequence

from flexgrid_gui.algorithms.job import Algorithm, Answer, Job, Status
from flexgrid_gui.algorithms.ring import ring_picture
from flexgrid_gui.algorithms.scaling import tolerance_note
from flexgrid_gui.algorithms.steps import Recorder, Step, colors_phrase, moments_shown
from flexgrid_gui.model.coloring import Coloring, Runs, arc, wraps
from flexgrid_gui.model.facts import nested_pair
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import short_text


def proper_to_circular(job: Job) -> Answer:
    coloring = lay_around_ring(job.instance, job.relaxation.widths, job.steps)
    reason = "The set is proper, so the widths of the non-contiguous optimum fit around the ring."
    return Answer(
        Status.OPTIMAL, coloring, reason + tolerance_note(job.relaxation.scaled.tolerance)
    )


def lay_around_ring(
    instance: Instance, widths: Sequence[int], steps: Recorder | None = None
) -> Coloring:
    """A circular coloring with these widths, which must fit on every edge of a proper set."""
    paths, W = instance.lightpaths, instance.W
    shown = moments_shown(len(paths)) if steps else {}
    coloring: list[Runs] = [()] * len(paths)
    if steps:
        opening = "The flow fixes the widths, and the lightpaths take them by start node."
        steps.add(_step(instance, opening, tuple(coloring)))
    next_color = 0
    for position, index in enumerate(sorted(range(len(paths)), key=lambda i: paths[i].s)):
        coloring[index] = arc(next_color, widths[index], W)
        next_color = (next_color + widths[index]) % W
        if steps and position in shown:
            around = ", wrapping around" if wraps(coloring[index], W) else ""
            sentence = (
                f"{paths[index].name} has width {widths[index]} and takes"
                f" {colors_phrase(coloring[index])}{around}, so the next starts at {next_color}."
            )
            steps.add(_step(instance, sentence, tuple(coloring), (index,), shown[position]))
    if steps:
        ring = ring_picture(instance, tuple(coloring))
        sentence = f"Every width is one run on the ring, which earns {short_text(ring.uncut)}."
        steps.add(Step(sentence, ring.circular, picture=ring))
    return tuple(coloring)


def _step(
    instance: Instance, sentence: str, laid: Coloring, focus: tuple[int, ...] = (), skipped: int = 0
) -> Step:
    return Step(sentence, laid, focus, ring_picture(instance, laid, finished=False), skipped)


def not_proper(job: Job) -> str | None:
    if not (pair := nested_pair(job.instance)):
        return None
    outer, inner = (
        f"{path.name} ({job.instance.span_label(path.s, path.t)})"
        for path in (job.instance.lightpaths[index] for index in pair)
    )
    return f"The set is not proper: {inner} lies inside {outer}."


PROPER_TO_CIRCULAR = Algorithm(
    name="proper-to-circular",
    title="Proper to circular",
    family="From the paper",
    models=(Model.CIRCULAR,),
    promise="optimal on a proper set",
    source="Section 4.3, ProperToCircular",
    run=proper_to_circular,
    obstacle=not_proper,
    has_steps=True,
)

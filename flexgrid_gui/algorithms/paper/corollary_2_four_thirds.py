"""Corollary 2: on a proper set, 3/4 of the contiguous optimum in polynomial time.

The flow gives widths that earn at least the contiguous optimum. ProperToCircular lays them around
the ring at no loss, and the best cut keeps 3/4. When the maxima fit on every edge and a ≤ ⌈b/2⌉,
the larger piece of a run still meets its minimum; otherwise the result may be `relaxed`.
"""

from flexgrid_gui.algorithms.compact_flow import relax
from flexgrid_gui.algorithms.job import Algorithm, Answer, Job
from flexgrid_gui.algorithms.paper.lemma_3_circular_to_contiguous import answer_for_cut
from flexgrid_gui.algorithms.paper.lemma_4_best_cut import best_cut
from flexgrid_gui.algorithms.paper.lemma_6_proper_to_circular import not_proper, proper_to_circular
from flexgrid_gui.model.facts import edge_totals
from flexgrid_gui.model.instance import Model


def four_thirds(job: Job) -> Answer:
    """Lemma 1, then Lemma 6, then Lemma 4.

    >>> from flexgrid_gui import Instance, Lightpath
    >>> paths = [Lightpath("A", 1, 3, b=2), Lightpath("B", 2, 4, b=1), Lightpath("C", 3, 5, b=3)]
    >>> four_thirds(Job(Instance(4, paths), Model.CONTIGUOUS)).reason
    "The best cut, below color 2, keeps 6 of the ring's 6."
    """
    instance, widths = job.instance, job.once(relax).widths
    if edge_totals(instance, instance.columns.b).max() <= instance.W:
        # The flow may leave a lightpath with w = 0 at its minimum, which a cut would then halve.
        widths = [min(p.b, instance.W) if p.w >= 0 else p.a for p in instance.lightpaths]
    circular = proper_to_circular(instance, widths, job.emit)
    return answer_for_cut(job, circular, best_cut(instance, circular), "The best cut")


PROPER_FOUR_THIRDS = Algorithm(
    name="proper-four-thirds",
    title="Proper sets, 4/3-approximation",
    family="From the paper",
    models=(Model.CONTIGUOUS,),
    promise="at least 3/4 of the optimum on a proper set, if every w ≥ 0",
    source="Corollary 2",
    run=four_thirds,
    obstacle=not_proper,
    has_steps=True,
)

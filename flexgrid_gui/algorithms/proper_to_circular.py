"""ProperToCircular: on a proper set, any widths that fit can be laid around the ring."""

from collections.abc import Sequence

from flexgrid_gui.model.coloring import Coloring, Runs, arc
from flexgrid_gui.model.instance import Instance


def lay_around_ring(instance: Instance, widths: Sequence[int]) -> Coloring:
    """Take the lightpaths by start node, and begin each one's run where the previous one ended."""
    paths = instance.lightpaths
    coloring: list[Runs] = [()] * len(paths)
    next_color = 0
    for index in sorted(range(len(paths)), key=lambda index: paths[index].s):
        coloring[index] = arc(next_color, widths[index], instance.W)
        next_color = (next_color + widths[index]) % instance.W
    return tuple(coloring)

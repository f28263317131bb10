"""The moments of a run, as the algorithm reports them to someone who watches."""

from dataclasses import dataclass

from flexgrid_gui.model.coloring import Coloring


@dataclass(frozen=True)
class Step:
    """One plain sentence, the grid at that moment, and the lightpaths that it is about."""

    sentence: str
    coloring: Coloring | None
    focus: tuple[int, ...] = ()


class Recorder:
    """Collects the steps of one run."""

    def __init__(self) -> None:
        self.steps: list[Step] = []

"""Everything that a file holds."""

from dataclasses import dataclass

from flexgrid_gui.model.coloring import Coloring, Runs
from flexgrid_gui.model.instance import Extras, Instance, Model


@dataclass(frozen=True)
class Document:
    """An instance, its model and perhaps an assignment, which may break the rules."""

    instance: Instance
    model: Model = Model.CONTIGUOUS
    coloring: Coloring | None = None
    title: str = ""
    notes: str = ""
    extras: Extras = ()

    @property
    def colors(self) -> dict[str, Runs] | None:
        """The assignment by lightpath name."""
        return by_name(self.instance, self.coloring)


def by_name(instance: Instance, coloring: Coloring | None) -> dict[str, Runs] | None:
    if coloring is None:
        return None
    return {path.name: runs for path, runs in zip(instance.lightpaths, coloring, strict=True)}

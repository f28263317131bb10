"""Everything that a file holds."""

from dataclasses import dataclass, field

from flexgrid_gui.model.coloring import Coloring, Runs
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.network import Extras, Routing
from flexgrid_gui.model.showing import MOST_LISTED, Shown, assignment_lines, under

# Where each node lies on the map: x to the right and y upward, as longitude and latitude do.
Positions = tuple[tuple[float, float], ...]
Hues = tuple[tuple[str, int], ...]
HUE_COUNT = 10


def routes_by_name(
    names: tuple[str, ...], routing: Routing | None
) -> dict[str, tuple[int, ...]] | None:
    if routing is None:
        return None
    return {name: tuple(route) for name, route in zip(names, routing, strict=True) if route}


@dataclass(frozen=True)
class Document(Shown):
    """An instance, its model and perhaps an assignment, which may break the rules.

    The assignment is `coloring` with `routing`, which is None where no route needs to be named.
    `hues` has pairs of a lightpath's name and its place in the palette. The others get one chosen.
    """

    instance: Instance
    model: Model = Model.CONTIGUOUS
    coloring: Coloring | None = None
    title: str = ""
    notes: str = ""
    extras: Extras = ()
    routing: Routing | None = None
    positions: Positions | None = None
    hues: Hues = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        # With no lightpaths it is None too, so that edits have one case to think of.
        if self.routing == ():
            object.__setattr__(self, "routing", None)

    def __str__(self) -> str:
        parts = [self.title, str(self.instance), f"{self.model}, with no assignment"]
        if self.coloring:
            unlisted = len(self.coloring) - MOST_LISTED
            parts[-1] = under(f"{self.model}, assigned", assignment_lines(self), unlisted)
        return "\n".join(filter(None, parts))

    def _pictured(self) -> "Document":
        return self

    @property
    def colors(self) -> dict[str, Runs] | None:
        """The assignment by lightpath name."""
        if self.coloring is None:
            return None
        return dict(zip(self.instance.index_of, self.coloring, strict=True))

    @property
    def routes(self) -> dict[str, tuple[int, ...]]:
        """The nodes of each lightpath that has a route, by name."""
        instance = self.instance
        routes = {name: instance.route_of(i, self.routing) for name, i in instance.index_of.items()}
        return {name: tuple(route) for name, route in routes.items() if route}

    @property
    def question(self) -> object:
        """Equal for two documents if they differ in nothing that a solver is asked."""
        return self.model, self.instance.question

    @property
    def is_unsolved(self) -> bool:
        """Whether it has no assignment, or none but what its pins hold."""
        if self.coloring is None:
            return True
        pins = tuple(path.colors or () for path in self.instance.lightpaths)
        return any(pins) and not all(pins) and self.coloring == pins

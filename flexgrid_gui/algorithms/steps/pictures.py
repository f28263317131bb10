"""What a step shows beside the grid, as plain data. Lightpaths are given by their index."""

from dataclasses import dataclass
from decimal import Decimal

from flexgrid_gui.algorithms.textbook.shortest_paths import ResidualArc
from flexgrid_gui.model.coloring import Coloring, Runs
from flexgrid_gui.model.conflicts import conflict_count, conflict_layout, conflicting_pairs
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.network import Route, Routing

# Beyond this many arcs or conflicts a drawing says nothing, so the step has no picture.
MOST_LINES = 2_000


@dataclass(frozen=True)
class Vertex:
    """x runs from 0 (left) to 1 (right), and y from 0 (top) to 1 (bottom)."""

    x: float
    y: float


@dataclass(frozen=True)
class Arc:
    """From vertex to vertex. It carries `lower` to `upper` units; None is no upper bound."""

    tail: int
    head: int
    lower: int
    upper: int | None
    cost: Decimal
    lightpath: int | None = None


@dataclass(frozen=True)
class NetworkPicture:
    """A flow network, the flow on each arc once it is known, and the arcs of one unit's path.

    When all vertices lie on one line, a lightpath's arc has to be drawn as an arch.
    """

    vertices: tuple[Vertex, ...]
    arcs: tuple[Arc, ...]
    flows: tuple[int, ...] | None = None
    unit_path: tuple[int, ...] = ()


@dataclass(frozen=True)
class ResidualPicture:
    """The arcs that a unit may take now, a cheapest path, and at the end each edge's price."""

    arcs: tuple[ResidualArc, ...]
    path: tuple[ResidualArc, ...] = ()
    prices: tuple[Decimal, ...] = ()


@dataclass(frozen=True)
class TableState:
    """The colors of an edge's lightpaths, and the most that can be earned so far with them."""

    colors: tuple[Runs, ...]
    value: Decimal


@dataclass(frozen=True)
class TablePicture:
    """The dynamic program at one edge: its best few states, and on the way back the one taken.

    Each state has an entry for each of `lightpaths`. `counts` holds (edge, number of states) for
    the edges of the sweep that are shown, as far as it has come.
    """

    edge: int
    lightpaths: tuple[int, ...]
    state_count: int
    best: tuple[TableState, ...]
    counts: tuple[tuple[int, int], ...]
    chosen: TableState | None = None


@dataclass(frozen=True)
class RingPicture:
    """A circular coloring, perhaps cut just below the color `cut`.

    `profits` holds (cut, profit) from 0 to W, with straight lines in between. It is empty while
    the ring is still being laid. `promised` is 3/4 of `uncut`, the ring's own profit, and
    `mean` what a cut keeps on average. `widths` are those being laid, and `example` is a lightpath
    whose loss by each cut is shown.
    """

    circular: Coloring
    uncut: Decimal
    promised: Decimal
    profits: tuple[tuple[int, Decimal], ...] = ()
    cut: int | None = None
    mean: Decimal | None = None
    widths: tuple[int, ...] = ()
    example: int | None = None


@dataclass(frozen=True)
class ConflictPicture:
    """A place in the unit square for each lightpath, the pairs that conflict, and a chosen set."""

    places: tuple[tuple[float, float], ...]
    pairs: tuple[tuple[int, int], ...]
    chosen: tuple[int, ...] = ()


def conflict_picture(instance: Instance, routing: Routing | None = None) -> ConflictPicture | None:
    """The conflict graph, laid out, or None when it is too large to read."""
    if len(instance.lightpaths) > MOST_LINES or conflict_count(instance, routing) > MOST_LINES:
        return None
    return ConflictPicture(
        conflict_layout(instance, routing), tuple(conflicting_pairs(instance, routing))
    )


@dataclass(frozen=True)
class FitPicture:
    """The runs that are free on all of a lightpath's edges, and the colors that it takes.

    On a network, `route` is the one that it tries.
    """

    lightpath: int
    wanted: int
    free: Runs
    chosen: Runs
    route: Route | None = None


Picture = (
    NetworkPicture | ResidualPicture | TablePicture | RingPicture | ConflictPicture | FitPicture
)

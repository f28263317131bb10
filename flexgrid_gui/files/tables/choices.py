"""What the user may settle about a table, and what the reader asks and reports in return."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, StrEnum, auto
from typing import Self

from flexgrid_gui.files.document import Loaded
from flexgrid_gui.files.networks.topology import Topology
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.lightpath import Pin
from flexgrid_gui.model.numbers import to_profit

Row = Sequence[str]


class Role(StrEnum):
    """What a column holds."""

    NAME = "name"
    S = "s"
    T = "t"
    A = "a"
    B = "b"
    PROFIT = "w"
    SIZE = "size"
    COLORS = "colors"
    OFFSET = "offset"
    LAST = "last"
    W = "W"
    GBPS = "gbps"
    DEMAND = "demand"
    ROUTE = "route"
    CENTER = "center"
    N = "N"
    M = "M"
    OPTIONAL = "optional"
    PINNED = "pinned"
    KM = "km"

    @property
    def label(self) -> str:
        return f"{self} ({_MEANINGS[self]})" if self in _MEANINGS else self.value


_MEANINGS = {
    Role.S: "start",
    Role.T: "end",
    Role.A: "minimum",
    Role.B: "maximum",
    Role.PROFIT: "profit",
    Role.SIZE: "a = b",
    Role.OFFSET: "first color",
    Role.LAST: "last color",
    Role.W: "number of colors",
    Role.GBPS: "rate",
    Role.DEMAND: "any unit",
    Role.CENTER: "frequency",
    Role.N: "ITU center",
    Role.M: "ITU width",
    Role.KM: "length",
}


# The role of each column from the left, with None for one that is not read.
Roles = tuple[Role | None, ...]


class Separator(StrEnum):
    TAB = "tab"
    SEMICOLON = "semicolon"
    COMMA = "comma"
    BAR = "bar"
    GAP = "gap"  # Two spaces or more, so that a cell may hold a single one.
    SPACE = "space"


class Measure(StrEnum):
    """What a number counts. The first three can be the size of a lightpath."""

    COLORS = "slots"
    GHZ = "ghz"
    GBPS = "gbps"
    KM = "km"
    OTHER = "other"


class Use(Enum):
    """What a file is opened for, which decides what is worth a warning."""

    SOLVE = auto()
    CHECK = auto()


@dataclass(frozen=True)
class Choices:
    """What the user has settled. Each choice overrides the file, and None leaves it to the file.

    Rows count from 1, and `header_row` 0 says that there is no header. `decimal_mark` is "." or
    ",". `nodes` are the names of the nodes from left to right. `as_links` says whether a table's
    rows are links and not lightpaths. `unit` is that of the sizes which have none of their own.
    """

    W: int | None = None
    model: Model | None = None
    header_row: int | None = None
    roles: Roles | None = None
    decimal_mark: str | None = None
    nodes: tuple[str, ...] | None = None
    sheet: str | None = None
    encoding: str | None = None
    separator: Separator | None = None
    as_links: bool | None = None
    network: Topology | None = None
    first_node: int | None = None
    unit: Measure | None = None
    demand_scale: Decimal | None = None
    directed: bool | None = None
    guard: int | None = None
    optional: bool = False
    pin: Pin | None = None
    gbps_per_color: Decimal | None = None
    first_color: int | None = None
    needs_W: bool = True
    use: Use | None = None


NO_CHOICES = Choices()


def parse_pin(word: object) -> Pin:
    if word not in ("routes", "route", "colors"):
        raise InputError(f'pin must be "routes" or "colors", not {quoted(word)}')
    return Pin.COLORS if word == "colors" else Pin.ROUTE


def parse_unit(word: object) -> Measure:
    name = str(word).lower().replace("b/s", "bps").replace("colors", "slots")
    if name not in (Measure.COLORS, Measure.GHZ, Measure.GBPS):
        raise InputError(f"The unit must be slots, ghz or gbps, not {quoted(word)}")
    return Measure(name)


def parse_scale(value: object) -> Decimal:
    if (scale := to_profit(value, "The scale")) <= 0:
        raise InputError(f"The scale is {scale}, but it must be above 0")
    return scale


class Topic(StrEnum):
    """What a question or a hint is about. Each value names the field of Choices that answers it."""

    SHEET = "sheet"
    ROLES = "roles"
    DECIMAL_MARK = "decimal_mark"
    NODES = "nodes"
    W = "W"
    ENCODING = "encoding"
    NETWORK = "network"
    FIRST_NODE = "first_node"
    UNIT = "unit"
    DEMAND_SCALE = "demand_scale"
    GBPS_PER_COLOR = "gbps_per_color"
    DIRECTED = "directed"
    PIN = "pin"
    FIRST_COLOR = "first_color"


@dataclass(frozen=True)
class Question:
    """Something that only the user knows.

    `options` are the sheets, the two decimal marks, the node names in a likely order, or likely
    values of W. For the roles, the reader's best guess is in `Reading.roles`.
    """

    topic: Topic
    message: str
    options: tuple[str, ...] = ()


class Hint(str):
    """A warning that a choice can settle. Each caller adds its own way to make that choice."""

    topics: tuple[Topic, ...]
    options: tuple[str, ...]

    def __new__(cls, message: str, *topics: Topic, options: tuple[str, ...] = ()) -> Self:
        hint = super().__new__(cls, message)
        hint.topics, hint.options = topics, options
        return hint


def with_remedies(warning: str, remedies: Mapping[Topic, str]) -> str:
    topics = warning.topics if isinstance(warning, Hint) else ()
    return " ".join([warning, *(remedies[topic] for topic in topics)])


@dataclass(frozen=True)
class Fault:
    """A mistake in the table. Row and column count from 1, and the message names them too."""

    message: str
    row: int | None = None
    column: int | None = None


@dataclass(frozen=True)
class Reading:
    """The cells, how they were understood, and the document if nothing is wrong or open.

    A document and a graph file have no cells. `topology` is the network that the file describes,
    and `network` the one that its rows are put on.
    """

    document: Document | None
    warnings: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()
    faults: tuple[Fault, ...] = ()
    cells: Sequence[Row] = ()
    header_row: int = 0
    roles: Roles = ()
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    as_links: bool = False
    topology: Topology | None = None
    network: Topology | None = None
    is_document: bool = False

    def loaded(self) -> Loaded:
        if self.document is None:
            raise TableError(self)
        return Loaded(self.document, self.warnings)


class TableError(InputError):
    """A table with faults or open questions. `reading` has all that a preview needs."""

    def __init__(self, reading: Reading) -> None:
        super().__init__(reading)
        self.reading = reading

    def __str__(self) -> str:
        return self.explained(dict.fromkeys(Topic, ""))

    def explained(self, remedies: Mapping[Topic, str]) -> str:
        """A line for each fault, and one for each question with the caller's way to answer it."""
        faults = [fault.message for fault in self.reading.faults]
        if len(faults) > 10:
            faults[9:] = ["More rows have mistakes too"]
        asked = [f"{q.message} {remedies[q.topic]}".strip() for q in self.reading.questions]
        return "\n".join(faults + asked)

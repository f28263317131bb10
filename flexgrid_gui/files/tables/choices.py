"""What the user may settle about a table, and what the reader asks and reports in return."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from flexgrid_gui.files.document import Loaded
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model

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


@dataclass(frozen=True)
class Choices:
    """What the user has settled. Each choice overrides the file, and None leaves it to the file.

    Rows count from 1, and `header_row` 0 says that there is no header. `decimal_mark` is "." or
    ",". `nodes` are the names of the nodes from left to right.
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


NO_CHOICES = Choices()


class Topic(StrEnum):
    """What a question is about. Each value names the field of Choices that answers it."""

    SHEET = "sheet"
    ROLES = "roles"
    DECIMAL_MARK = "decimal_mark"
    NODES = "nodes"
    W = "W"


@dataclass(frozen=True)
class Question:
    """Something that only the user knows.

    `options` are the sheets, the two decimal marks, the node names in a likely order, or likely
    values of W. For the roles, the reader's best guess is in `Reading.roles`.
    """

    topic: Topic
    message: str
    options: tuple[str, ...] = ()


@dataclass(frozen=True)
class Fault:
    """A mistake in the table. Row and column count from 1, and the message names them too."""

    message: str
    row: int | None = None
    column: int | None = None


@dataclass(frozen=True)
class Reading:
    """The cells, how they were understood, and the document if nothing is wrong or open."""

    cells: Sequence[Row]
    header_row: int
    roles: Roles
    sheets: tuple[str, ...]
    sheet: str | None
    encoding: str | None
    separator: Separator | None
    questions: tuple[Question, ...]
    faults: tuple[Fault, ...]
    warnings: tuple[str, ...]
    document: Document | None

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

    def explained(self, remedies: dict[Topic, str]) -> str:
        """A line for each fault, and one for each question with the caller's way to answer it."""
        faults = [fault.message for fault in self.reading.faults]
        if len(faults) > 10:
            faults[9:] = ["More rows have mistakes too"]
        asked = [f"{q.message} {remedies[q.topic]}".strip() for q in self.reading.questions]
        return "\n".join(faults + asked)

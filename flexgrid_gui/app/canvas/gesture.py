"""What a press, a drag and a release have in common."""

from collections.abc import Iterator

from PySide6.QtCore import Qt

from flexgrid_gui.app.canvas.hits import Hit
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import Layout
from flexgrid_gui.drawing.shapes import Shape


class Gesture:
    """It only previews until `finish` makes its one edit, so dropping it cancels it.

    The canvas also makes one for wherever the pointer hovers, to learn its cursor.
    """

    cursor = Qt.CursorShape.ArrowCursor

    def __init__(self, space: Workspace, start: Hit) -> None:
        self.space, self.start = space, start

    def press(self) -> None:
        """The button has gone down."""

    def drag(self, layout: Layout, now: Hit) -> None:
        """The pointer has moved with the button down."""

    def finish(self) -> None:
        """The button has come up after a drag."""

    def click(self) -> None:
        """The button has come up where it went down."""
        self.space.selection.select(() if self.start.index is None else [self.start.index])

    def preview(self, layout: Layout) -> Iterator[Shape]:
        yield from ()

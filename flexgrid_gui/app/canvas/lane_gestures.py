"""Gestures on the lightpaths: draw one, move, drag an end, and select with a band."""

import math
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt

from flexgrid_gui.app.canvas.block_gestures import PlaceBlock
from flexgrid_gui.app.canvas.gesture import Gesture, ghost_bars
from flexgrid_gui.app.canvas.hits import Area, Grip, Hit
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import BoardLayout, visible
from flexgrid_gui.drawing.shapes import Boxes, Rect, Shape, quads


class DrawOnLine(Gesture):
    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, space: Workspace, start: Hit) -> None:
        super().__init__(space, start)
        self._ends = (start.node, start.node)

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        self._ends = self.start.node, now.node

    def finish(self) -> None:
        if self._ends[0] != self._ends[1]:
            editing.add_between(self.space, *self._ends)

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        board, (s, t) = layout.board, self._ends
        if s > t and (outward := board.columns.outward):
            s, t = 2 * outward + 2 - s, 2 * outward + 2 - t
        s, t, bars = min(s, t), max(s, t), board.demands.bars
        taken = set(board.lanes[(bars.s < t) & (bars.t > s)].tolist())
        yield from ghost_bars(layout, [(s, t)], [min(set(range(len(taken) + 1)) - taken)])


class DragBar(Gesture):
    """Move the selection along the line, or drag one end of one bar.

    A bar that is dragged down into the grid is placed there instead.
    """

    def __init__(self, space: Workspace, start: Hit, index: int) -> None:
        super().__init__(space, start)
        self._index, self._whole = index, start.grip is Grip.BODY
        self.cursor = Qt.CursorShape.OpenHandCursor if self._whole else Qt.CursorShape.SizeHorCursor
        self._by = (0, 0)
        self._placing: PlaceBlock | None = None

    def press(self) -> None:
        if not self._whole or self._index not in self.space.selection.indices:
            self.space.selection.select([self._index])

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        (_, s, t), count = layout.board.demands.bars, layout.board.instance.node_count
        # On a directed line, a bar keeps to its half: the way out, or the way back.
        first = np.where(s < count, 1, count)
        low, high = int(s[self._index]), int(t[self._index])
        stop = int(np.clip(now.stop, first[self._index], first[self._index] + count - 1))
        if self.start.grip is Grip.LOW:
            self._by = min(stop, high - 1) - low, 0
        elif self.start.grip is Grip.HIGH:
            self._by = 0, max(stop, low + 1) - high
        elif now.area is Area.GRID and self.space.session.preview is None:
            self._placing = self._placing or PlaceBlock(self.space, now, self._index)
            self._placing.drag(layout, now)
        else:
            chosen = self.space.selected() or [self._index]
            least, most = (first - s)[chosen].max(), (first + count - 1 - t)[chosen].min()
            by = int(
                min(max(math.floor((now.x - self.start.x) / layout.x.step + 0.5), least), most)
            )
            self._by, self._placing = (by, by), None

    def finish(self) -> None:
        if self._placing:
            self._placing.finish()
        elif any(self._by):
            editing.shift_ends(self.space, *self._by)

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        if self._placing:
            yield from self._placing.preview(layout)
            return
        chosen = [self._index, *(self.space.selection.indices - {self._index})][:100]
        _, s, t = layout.board.demands.bars
        spans = [(int(s[index]) + self._by[0], int(t[index]) + self._by[1]) for index in chosen]
        yield from ghost_bars(layout, spans, layout.board.lanes[chosen].tolist())


class SelectionBand(Gesture):
    """A click adds a lightpath to the selection or takes it out. A drag adds all it touches."""

    def __init__(self, space: Workspace, start: Hit) -> None:
        super().__init__(space, start)
        self._rect = Rect(start.x, start.y, start.x, start.y)
        self._touched: set[int] = set()

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        (left, right), (top, bottom) = sorted((self.start.x, now.x)), sorted((self.start.y, now.y))
        self._rect = Rect(left, top, right, bottom)
        board, everyone = layout.board, np.arange(len(layout.board.hues))
        self._touched = set()
        for panel, owners, rects in (
            (layout.lanes, everyone, layout.bars(everyone)),
            (layout.grid, board.pieces.owner, layout.blocks(board.pieces)),
        ):
            shown, rects = visible(rects, panel)
            self._touched.update(owners[shown[visible(rects, self._rect)[0]]].tolist())

    def finish(self) -> None:
        self.space.selection.select(self.space.selection.indices | self._touched, stay=True)

    def click(self) -> None:
        if self.start.index is not None:
            self.space.selection.select(
                self.space.selection.indices ^ {self.start.index}, stay=True
            )

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        accent = layout.look.theme.accent
        yield Boxes(quads(*self._rect), accent, opacity=0.15)
        yield Boxes(quads(*self._rect), None, accent)

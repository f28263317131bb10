"""Gestures on the grid: place a lightpath, move or resize its block, paint and reserve colors."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from PySide6.QtCore import Qt

from flexgrid_gui.app.canvas.gesture import Gesture, caption, ghost
from flexgrid_gui.app.canvas.hits import Area, Grip, Hit
from flexgrid_gui.app.document import editing, network_editing
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.layout import BoardLayout, visible
from flexgrid_gui.drawing.shapes import Boxes, Shape
from flexgrid_gui.model.coloring import Run, Runs, merged, runs_text, width, without
from flexgrid_gui.model.phrases import counted
from flexgrid_gui.model.placing import Grabbed, fault_of, free_colors, least_block, room_for

# Where a pixel is many colors, a block this close to a neighbor closes the gap.
_MAGNET_PIXELS = 4


class _Recolor(Gesture):
    """Proposes new colors for one lightpath, and shows where `size` colors would fit."""

    verb = "Move"

    def __init__(self, space: Workspace, start: Hit, index: int) -> None:
        super().__init__(space, start)
        self.index, self.document = index, space.session.document
        self.path = self.document.instance.lightpaths[index]
        self.held = self.runs = space.session.board.runs(index)
        self.size = 1

    @cached_property
    def free(self) -> Runs:
        return free_colors(self.document, self.index)

    def press(self) -> None:
        self.select(self.index)

    def finish(self) -> None:
        if self.runs != self.held and self.space.session.board.route(self.index):
            editing.assign(self.space, self.verb, {self.index: self.runs})

    def attracted(self, layout: BoardLayout, by: int, *edges: int) -> int:
        """`by`, or a little more or less if that brings one of these edges against a neighbor."""
        walls = [wall for first, last in self.free for wall in (first, last + 1)]
        shifts = (wall - edge for wall in walls for edge in edges)
        nearest = min(shifts, key=lambda shift: abs(shift - by), default=by)
        return nearest if abs(nearest - by) * layout.y.pitch <= _MAGNET_PIXELS else by

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        theme, path, grid = layout.look.theme, self.path, layout.grid
        room = layout.run_rects(self.index, room_for(self.document, self.free, self.size))
        yield Boxes(visible(room, grid)[1], theme.good_wash, theme.good, 1.5, 4, dashed=True)
        fault = fault_of(self.document, self.index, self.runs, self.free)
        color = theme.danger if fault else theme.good
        rects = layout.run_rects(self.index, self.runs)
        yield from ghost(layout, grid, rects, theme.hues[layout.board.hues[self.index]], color)
        text = f"{path.name}: {runs_text(self.runs[:6])} · {counted(width(self.runs), 'color')}"
        _, shown = visible(rects, grid)
        left, top, right, bottom = shown[-1] if len(shown) else grid
        text += f" · {fault or 'fits'}"
        yield from caption(layout, (left + right) / 2, (top + bottom) / 2, text, color)


class DragBlock(_Recolor):
    def __init__(self, space: Workspace, start: Hit, index: int, piece: Run) -> None:
        super().__init__(space, start, index)
        self._grabbed = Grabbed.of(self.document, self.held, piece)
        if start.grip is Grip.BODY:
            self.cursor, self.size = Qt.CursorShape.OpenHandCursor, self._grabbed.size
        else:
            self.cursor, self.verb = Qt.CursorShape.SizeVerCursor, "Resize"
        self.verb += " the block of"

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        grabbed, by = self._grabbed, round((now.y - self.start.y) / layout.y.step)
        bottom, top = grabbed.first, grabbed.first + grabbed.size
        if self.start.grip is Grip.BODY:
            self.runs = grabbed.moved(self.attracted(layout, by, bottom, top))
        elif self.start.grip is Grip.HIGH:
            self.runs = grabbed.top_pulled(self.attracted(layout, by, top))
        else:
            self.runs = grabbed.bottom_pulled(self.attracted(layout, by, bottom))


class PlaceBlock(_Recolor):
    """Drop a lightpath on the grid as one block: as many colors as it holds, or its minimum."""

    verb = "Place"

    def __init__(self, space: Workspace, start: Hit, index: int) -> None:
        super().__init__(space, start, index)
        self.size = min(width(self.held), self.document.instance.W) or least_block(
            self.document, index
        )

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        first = self.attracted(layout, now.color - (self.size - 1) // 2, 0, self.size)
        at_the_bottom = Grabbed(0, self.size, (), self.document.instance.W, on_ring=False)
        self.runs = at_the_bottom.moved(first)


class PaintColors(_Recolor):
    """Add the colors that the pointer passes over, or erase them if it starts on one of its own."""

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, space: Workspace, start: Hit, index: int) -> None:
        super().__init__(space, start, index)
        self._erasing = any(first <= start.color <= last for first, last in self.held)
        self.verb = (
            "Erase colors of" if self._erasing else "Paint colors of" if self.held else "Place"
        )

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        self._stroke(now.color)

    def click(self) -> None:
        self._stroke(self.start.color)
        self.finish()

    def _stroke(self, to: int) -> None:
        stroke = ((min(self.start.color, to), max(self.start.color, to)),)
        self.runs = without(self.held, stroke) if self._erasing else merged(self.held + stroke)


class Reserve(Gesture):
    """Reserve the cells that the drag spans, or release them if it starts on a reserved one.

    Beside the grid, it takes its colors on all links.
    """

    cursor = Qt.CursorShape.CrossCursor

    def __init__(self, space: Workspace, start: Hit) -> None:
        super().__init__(space, start)
        self._now, self._everywhere = start, start.area is Area.COLOR_MARGIN
        reserved = space.session.instance.reserved_colors[
            space.board.columns.fibers[start.edge - 1]
        ]
        self._releasing = any(first <= start.color <= last for first, last in reserved)

    def drag(self, layout: BoardLayout, now: Hit) -> None:
        self._now = now

    def _cells(self) -> tuple[int, int, Run]:
        first, last = sorted((self.start.edge, self._now.edge))
        if self._everywhere:
            first, last = 1, len(self.space.board.columns)
        colors = np.clip(
            sorted((self.start.color, self._now.color)), 0, self.space.board.instance.W - 1
        )
        return first, last + 1, (int(colors[0]), int(colors[1]))

    def finish(self) -> None:
        s, t, run = self._cells()
        fibers = (
            None if self._everywhere else self.space.board.columns.fibers[s - 1 : t - 1].tolist()
        )
        network_editing.reserve(self.space, (run,), fibers, self._releasing)

    def click(self) -> None:
        self.finish()

    def preview(self, layout: BoardLayout) -> Iterator[Shape]:
        theme, (s, t, (first, last)) = layout.look.theme, self._cells()
        rects = layout.cell_rects(*np.array([[s], [t], [first], [last + 1]]))
        yield from ghost(
            layout,
            layout.grid,
            rects,
            theme.empty if self._releasing else theme.gauge,
            theme.accent,
        )
        noun = "fiber" if layout.board.instance.directed else "link"
        where = f"all {noun}s" if self._everywhere else counted(t - s, noun)
        verb = "Release" if self._releasing else "Reserve"
        text = f"{verb} {runs_text(((first, last),))} on {where}"
        yield from caption(
            layout, self._now.x, self._now.y - 2 * layout.look.em, text, theme.accent
        )

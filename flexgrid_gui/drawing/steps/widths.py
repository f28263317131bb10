"""How many colors each lightpath has, as a bar each."""

from collections.abc import Iterator, Sequence

from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Rect, Shape, quads
from flexgrid_gui.drawing.text import elided, text_width


def draw_widths(
    title: str, widths: Sequence[int], board: DrawingBoard, look: Look, area: Rect
) -> Iterator[Shape]:
    """By start node, each on a track as long as its maximum. Those in focus are bold."""
    theme, size, paths = look.theme, look.small, board.instance.lightpaths
    heading = elided(title, area.width, size)
    yield Label(area.left, area.top + 0.7 * size, heading, theme.muted, size, align="left")
    area = area._replace(top=area.top + 1.7 * size)
    order = sorted(range(len(paths)), key=lambda index: paths[index].s)
    fitting = max(2, int(area.height / (1.2 * size)))
    pitch = min(4 * size, area.height / max(1, min(len(order), fitting)))
    if len(order) > fitting:
        first = order.index(board.focus[0]) if board.focus else 0
        order = order[min(first, len(order) - fitting + 1) :][: fitting - 1]
        more = f"and {len(paths) - len(order):,} more"
        yield Label(area.left, area.bottom - pitch / 2, more, theme.muted, size, align="left")
    names = [board.short_name(index, 0.35 * area.width, size, True) for index in order]
    most = [widths[i] if paths[i].gbps else min(paths[i].b, board.instance.W) for i in order]
    left = area.left + max((text_width(name, size, True) for name in names), default=0) + 8
    longest = max([1, *most])
    unit = (area.right - left - text_width(f"{longest:,}", size, True) - 10) / longest
    for place, (index, name, limit) in enumerate(zip(order, names, most, strict=True)):
        y, bold = area.top + (place + 0.5) * pitch, index in board.focus
        top, bottom = y - 0.38 * pitch, y + 0.38 * pitch
        yield Label(left - 8, y, name, theme.text, size, bold, "right")
        yield Boxes(quads(left, top, left + unit * limit, bottom), theme.empty, theme.border)
        if widths[index]:
            bar = quads(left, top, left + unit * widths[index], bottom)
            yield Boxes(bar, theme.hues[board.hues[index]], theme.text if bold else None, 2, 2)
        count = f"{widths[index]:,}"
        yield Label(left + unit * limit + 6, y, count, theme.text, size, bold, "left")

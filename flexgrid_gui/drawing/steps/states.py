"""The dynamic program: how many states each edge has, and the best few at this one."""

from collections.abc import Iterator

from flexgrid_gui.algorithms.steps.pictures import TablePicture, TableState
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Boxes, Label, Rect, Shape, quads
from flexgrid_gui.drawing.steps.captions import paragraph, under
from flexgrid_gui.drawing.steps.strips import draw_held, strip_axis
from flexgrid_gui.drawing.text import first_fitting
from flexgrid_gui.model.numbers import short_text
from flexgrid_gui.model.phrases import counted


def draw_states(
    picture: TablePicture, board: DrawingBoard, look: Look, area: Rect
) -> Iterator[Shape]:
    theme, em = look.theme, look.em
    heading = paragraph("States on each edge so far", area, theme.muted, look.small)
    chart = under(area, heading)
    chart = chart._replace(bottom=chart.top + min(7 * em, 0.3 * area.height))
    yield from heading
    yield from _counts(picture, board, look, chart)

    edge = board.instance.span_label(picture.edge, picture.edge + 1)
    text = (
        f"The best of {counted(picture.state_count, 'state')} on edge {edge}, and the profit so far"
    )
    heading = paragraph(text, area._replace(top=chart.bottom + em), theme.muted, look.small)
    yield from heading
    rows = under(area, heading)
    states = list(picture.best)
    fitting = max(1, int((rows.height - 1.3 * em) / (2.1 * em)))
    states = states[:fitting]
    if picture.chosen and picture.chosen not in states:
        states = [*states[: fitting - 1], picture.chosen]
    strip = rows._replace(right=rows.right - 7 * em, bottom=rows.top)
    for number, state in enumerate(states):
        top = rows.top + 2.1 * em * number
        strip = strip._replace(top=top, bottom=top + 1.7 * em)
        yield from _state(picture, state, board, look, strip)
    yield from strip_axis(board.instance.W, look, strip)


def _counts(picture: TablePicture, board: DrawingBoard, look: Look, area: Rect) -> Iterator[Shape]:
    theme, size = look.theme, look.small - 1
    width = area.width / (board.instance.node_count - 1)
    tallest = max((count for _, count in picture.counts), default=1) or 1
    floor = area.bottom - 1.3 * size
    yield Boxes(quads(area.left, floor, area.right, floor + 1), theme.border)
    for edge, count in picture.counts:
        left = area.left + (edge - 1) * width
        top = floor - (area.height - 2.8 * size) * count / tallest
        fill = theme.accent if edge == picture.edge else theme.gauge
        yield Boxes(quads(left + 0.12 * width, top, left + max(1.5, 0.88 * width), floor), fill)
        for y, texts in (
            (top - 0.7 * size, (f"{count:,}", f"{count:.0e}")),
            (floor + 0.8 * size, (f"{edge}–{edge + 1}",)),
        ):
            yield Label(
                left + width / 2, y, first_fitting(texts, width - 2, size), theme.text, size
            )


def _state(
    picture: TablePicture, state: TableState, board: DrawingBoard, look: Look, strip: Rect
) -> Iterator[Shape]:
    theme, taken = look.theme, state == picture.chosen
    yield Boxes(quads(*strip), theme.empty, theme.border)
    for index, runs in zip(picture.lightpaths, state.colors, strict=True):
        yield from draw_held(index, runs, board, look, strip)
    if taken:
        yield Boxes(quads(*strip.grown(1, 1)), None, theme.accent, 2.5, 3)
    text = short_text(state.value, 7) + " taken" * taken
    ink = theme.accent if taken else theme.text
    yield Label(strip.right + 8, strip.center[1], text, ink, look.small, taken, "left")

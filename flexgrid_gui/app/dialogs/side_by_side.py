"""Any two results of a comparison as grids, with their differences marked."""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox

from flexgrid_gui.algorithms.analysis.compare import ComparisonRow
from flexgrid_gui.app.dialogs.form import Form
from flexgrid_gui.app.solving.verdict import Verdict, of_result
from flexgrid_gui.app.widgets.basic import PictureView, card, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.layout import lay_out
from flexgrid_gui.drawing.options import EdgeRow
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.model.numbers import short_text


def verdict_of(entry: ComparisonRow) -> Verdict:
    result = entry.result
    if not entry.is_own:
        return of_result(result)
    if result.profit is None:
        return Verdict("danger", "✕ Not valid", result.reason)
    return Verdict("good", f"✓ Valid · profit {short_text(result.profit)}", result.reason)


def show_side_by_side(
    space: Workspace, rows: list[ComparisonRow], first: ComparisonRow, second: ComparisonRow
) -> None:
    state = space.session.state
    look = replace(space.look, editable=False, rows=(EdgeRow.EDGE, EdgeRow.USED))
    boxes = [QComboBox(), QComboBox()]

    def draw(side: int, area: Rect) -> Iterable[Shape]:
        result, left = rows[boxes[side].currentIndex()].result, rows[boxes[0].currentIndex()].result
        board = DrawingBoard(
            result.onto(state.document),
            state.hues,
            culprits=result.culprits,
            wasted=result.wasted,
            channel=result.channel,
            against=left.coloring if side and result.coloring else None,
            against_routing=left.routing,
        )
        return draw_board(lay_out(board, look, (area.width, area.height))).shapes

    form = Form(space.window, "Side by Side", "Close")
    form.cancel.hide()
    halves = []
    for side, (box, entry, name) in enumerate(
        zip(boxes, (first, second), ("Left", "Right"), strict=True)
    ):
        box.setAccessibleName(f"{name} result")
        box.addItems([f"{each.title}:  {verdict_of(each).headline}" for each in rows])
        box.setCurrentIndex(rows.index(entry))
        box.currentIndexChanged.connect(lambda _: form.update())
        halves.append(column(box, card(PictureView(f"{name} grid", partial(draw, side)))))
    key = "On the right, a dashed block differs from the left: by so many colors, or only in place."
    form.set_body(row(*halves, spacing=10), label(key, "muted", wrap=True))
    form.resize(space.window.size() * 0.94)
    form.run()

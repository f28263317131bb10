"""The steps of a run as 16:9 slides: the sentence above, the grid and the picture side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flexgrid_gui.algorithms.steps import Step
from flexgrid_gui.drawing.board import Board
from flexgrid_gui.drawing.layout import lay_out
from flexgrid_gui.drawing.look import Look, load_theme
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Picture, Rect
from flexgrid_gui.drawing.steps.captions import paragraph
from flexgrid_gui.drawing.steps.pictures import draw_step_picture

_PAGE = Rect(0, 0, 1280, 720)
_SENTENCE = Rect(36, 48, 1244, 150)
_BOARD_WIDTH = 780


def draw_slides(board: Board, title: str, steps: Sequence[Step]) -> Iterator[Picture]:
    look = Look(load_theme("light"), em=15)
    theme, top = look.theme, _SENTENCE.bottom
    for number, step in enumerate(steps, 1):
        document = replace(board.document, coloring=step.coloring)
        moment = Board(document, board.hues, focus=step.focus, wasted=step.wasted)
        width = _BOARD_WIDTH if step.picture else _PAGE.width
        layout = lay_out(moment, look, (width, _PAGE.height - 10), top=top)
        beside = Rect(width + 20, top + 10, _SENTENCE.right, _PAGE.bottom - 24)
        heading = f"{title} · step {number} of {len(steps)}"
        shapes = [
            *paragraph(heading, _SENTENCE._replace(top=20), theme.accent, 16, bold=True),
            *paragraph(step.sentence, _SENTENCE, theme.text, 22)[:3],
            *draw_board(layout).shapes,
            *draw_step_picture(step.picture, moment, look, beside),
        ]
        yield Picture(_PAGE.width, _PAGE.height, theme.panel, shapes)

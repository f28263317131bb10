"""A run as slides: for the screen while presenting, for PDF and for the HTML page."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from flexgrid_gui.algorithms.steps.pictures import ResidualPicture
from flexgrid_gui.algorithms.steps.step import Step
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.layout import lay_out
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.options import EdgeRow
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Label, Picture, Rect, Shape
from flexgrid_gui.drawing.steps.captions import LINE_HEIGHT, paragraph
from flexgrid_gui.drawing.steps.code import code_height, draw_code
from flexgrid_gui.drawing.steps.legend import draw_legend, problem_sentence
from flexgrid_gui.drawing.steps.pictures import board_at, draw_step_picture
from flexgrid_gui.drawing.text import elided

PAGE = (1280.0, 720.0)
_MARGIN, _SENTENCE_HEIGHT, _FOOTER_HEIGHT = 28, 106, 30
_SENTENCE_SIZES = (30, 28, 26, 24, 22, 19)
_LANES_SHARE = 0.42


@dataclass(frozen=True)
class Deck:
    """Every slide has its sentence on top, the board on the left and the step's picture beside it.

    `board` is the document, in the model of the run. `screen` gives the theme and the rows.
    """

    board: DrawingBoard
    title: str
    steps: Sequence[Step]
    screen: Look
    prices: Sequence[Decimal] | None = None
    page: tuple[float, float] = PAGE
    with_code: bool = True
    with_footer: bool = True

    @cached_property
    def look(self) -> Look:
        # Prices need not be unique, so a run that finds its own shows no others.
        finds_prices = any(isinstance(step.picture, ResidualPicture) for step in self.steps)
        has_prices = any(self.prices or ()) and not finds_prices
        rows = tuple(row for row in self.screen.rows if has_prices or row is not EdgeRow.PRICE)
        return replace(self.screen, em=17 if self.board.has_map else 19, rows=rows, editable=False)

    @cached_property
    def _side(self) -> Rect:
        (width, height), share = self.page, 0.66 if self.board.has_map else 0.55
        bottom = height - (_FOOTER_HEIGHT if self.with_footer else 10)
        return Rect(share * width + 14, _SENTENCE_HEIGHT + 24, width - _MARGIN, bottom - 6)

    @cached_property
    def picture_area(self) -> Rect:
        if not (self.with_code and self.steps):
            return self._side
        code = code_height(len(self.steps[0].code), self._code_look)
        return self._side._replace(bottom=self._side.bottom - code - 10)

    @property
    def _code_look(self) -> Look:
        return replace(self.look, em=self.look.em - 1)

    def slides(self) -> Iterator[tuple[str, Picture]]:
        """Each with its sentence. The first poses the problem."""
        yield problem_sentence(self.board.document), self.opening()
        for number, step in enumerate(self.steps, 1):
            yield step.caption, self.slide(step, f"Step {number} of {len(self.steps)}")

    def opening(self, sentence: str = "") -> Picture:
        channel = self.steps[0].channel if self.steps else 0
        sentence = sentence or problem_sentence(self.board.document)
        step = Step(sentence, None, line="", channel=channel)
        board = board_at(self.board, step)
        legend = draw_legend(board, self.look, self.picture_area)
        return self._page(step, board, list(legend), "The problem")

    def slide(self, step: Step, place: str = "") -> Picture:
        board = board_at(self.board, step)
        picture = draw_step_picture(step.picture, board, self.look, self.picture_area)
        return self._page(step, board, list(picture), place)

    def _page(self, step: Step, board: DrawingBoard, beside: list[Shape], place: str) -> Picture:
        side = self._side
        size = side.left - 14, side.bottom + 6
        layout = lay_out(board, self.look, size, top=side.top - 10, lanes_share=_LANES_SHARE)
        shapes = [*self._sentence(step.caption), *draw_board(layout, self.prices).shapes, *beside]
        if self.with_code and self.steps:
            area = side._replace(top=self.picture_area.bottom + 10)
            shapes += draw_code(self.steps[0].code, step.line, self._code_look, area)
        if self.with_footer:
            y, muted = self.page[1] - 0.6 * _FOOTER_HEIGHT, self.look.theme.muted
            title = elided(self.title, 0.75 * self.page[0], 16)
            shapes.append(Label(_MARGIN, y, title, muted, 16, align="left"))
            shapes.append(Label(side.right, y, place, muted, 16, align="right"))
        return Picture(*self.page, self.look.theme.panel, shapes)

    def _sentence(self, text: str) -> list[Label]:
        """As large as its room allows."""
        area = Rect(_MARGIN, 14, self.page[0] - _MARGIN, 14 + _SENTENCE_HEIGHT)
        for size in _SENTENCE_SIZES:
            lines = paragraph(text, area, self.look.theme.text, size)
            if len(lines) * LINE_HEIGHT * size <= area.height:
                return lines
        return [*lines[:3], lines[3]._replace(text="…")]

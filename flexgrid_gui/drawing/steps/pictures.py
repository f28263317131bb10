"""Which drawing goes with which kind of step, and the steps of a run as 16:9 slides."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from flexgrid_gui.algorithms.steps import pictures
from flexgrid_gui.algorithms.steps.step import Step
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.layout import lay_out
from flexgrid_gui.drawing.look import Look, load_theme
from flexgrid_gui.drawing.scene import draw_board
from flexgrid_gui.drawing.shapes import Picture, Rect, Shape
from flexgrid_gui.drawing.steps.captions import paragraph, under
from flexgrid_gui.drawing.steps.conflicts import draw_conflicts
from flexgrid_gui.drawing.steps.network import draw_network
from flexgrid_gui.drawing.steps.ring import draw_ring
from flexgrid_gui.drawing.steps.states import draw_states
from flexgrid_gui.drawing.steps.strips import draw_fit
from flexgrid_gui.model.network import Routing

_PAGE = Rect(0, 0, 1280, 720)
_SENTENCE = Rect(36, 48, 1244, 150)
_BOARD_WIDTH = 780


def draw_step_picture(
    picture: pictures.Picture | None, board: DrawingBoard, look: Look, area: Rect
) -> Iterator[Shape]:
    match picture:
        case pictures.NetworkPicture():
            yield from draw_network(picture, board, look, area)
        case pictures.TablePicture():
            yield from draw_states(picture, board, look, area)
        case pictures.RingPicture():
            yield from draw_ring(picture, board, look, area)
        case pictures.FitPicture():
            yield from draw_fit(picture, board, look, area)
        case pictures.ConflictPicture():
            key = "The conflict graph, with each w. The chosen set has green rings."
            legend = paragraph(key, area, look.theme.muted, look.small)
            yield from legend
            yield from draw_conflicts(picture, board, look, under(area, legend))


def shown_routing(step: Step) -> Routing | None:
    """The step's routes, and with them the one that it tries, even in vain."""
    picture, routing = step.picture, step.routing
    if not (routing and isinstance(picture, pictures.FitPicture)):
        return routing
    return (*routing[: picture.lightpath], picture.route, *routing[picture.lightpath + 1 :])


def draw_slides(board: DrawingBoard, title: str, steps: Sequence[Step]) -> Iterator[Picture]:
    look = Look(load_theme("light"), em=15)
    theme, top = look.theme, _SENTENCE.bottom
    for number, step in enumerate(steps, 1):
        document = replace(board.document, coloring=step.coloring, routing=shown_routing(step))
        moment = DrawingBoard(
            document,
            board.hues,
            focus=step.focus,
            wasted=step.wasted,
            order=board.order,
            is_step=True,
        )
        width = _BOARD_WIDTH + 120 * board.has_map if step.picture else _PAGE.width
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

"""Which drawing goes with which kind of step."""

from collections.abc import Iterator

from flexgrid_gui.algorithms import pictures
from flexgrid_gui.drawing.board import Board
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.drawing.steps.captions import paragraph, under
from flexgrid_gui.drawing.steps.conflicts import draw_conflicts
from flexgrid_gui.drawing.steps.network import draw_network
from flexgrid_gui.drawing.steps.ring import draw_ring
from flexgrid_gui.drawing.steps.states import draw_states
from flexgrid_gui.drawing.steps.strips import draw_fit


def draw_step_picture(
    picture: pictures.Picture | None, board: Board, look: Look, area: Rect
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

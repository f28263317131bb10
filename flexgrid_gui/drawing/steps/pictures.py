"""Which drawing goes with which kind of step."""

from collections.abc import Iterator
from dataclasses import replace

from flexgrid_gui.algorithms.steps import pictures
from flexgrid_gui.algorithms.steps.step import Step
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.drawing.steps.captions import paragraph, under
from flexgrid_gui.drawing.steps.conflicts import draw_conflicts
from flexgrid_gui.drawing.steps.network import draw_network
from flexgrid_gui.drawing.steps.residual import draw_residual
from flexgrid_gui.drawing.steps.ring import draw_ring
from flexgrid_gui.drawing.steps.states import draw_states
from flexgrid_gui.drawing.steps.strips import draw_fit
from flexgrid_gui.drawing.steps.widths import draw_widths
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network import Routing

# In multiples of the text size. A lower picture would be all caption.
_LEAST_HEIGHT = 6


def draw_step_picture(
    picture: pictures.Picture | None, board: DrawingBoard, look: Look, area: Rect
) -> Iterator[Shape]:
    if area.height < _LEAST_HEIGHT * look.em:
        return
    match picture:
        case pictures.NetworkPicture():
            yield from draw_network(picture, board, look, area)
        case pictures.ResidualPicture():
            yield from draw_residual(picture, board, look, area)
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
        case None if board.document.coloring is not None:
            title = "Colors held, of the most that each can use"
            yield from draw_widths(title, board.widths.tolist(), board, look, area)


def board_at(board: DrawingBoard, step: Step) -> DrawingBoard:
    """The board at that moment of a run."""
    document = replace(board.document, coloring=step.coloring, routing=shown_routing(step))
    # On the way to a cut, runs still wrap.
    if isinstance(step.picture, pictures.RingPicture):
        document = replace(document, model=Model.CIRCULAR)
    return DrawingBoard(
        document,
        board.hues,
        focus=step.focus,
        wasted=step.wasted,
        order=board.order,
        is_step=True,
        channel=step.channel,
        earlier_demands=board.demands,
    )


def shown_routing(step: Step) -> Routing | None:
    """The step's routes, and with them the one that it tries, even in vain."""
    picture, routing = step.picture, step.routing
    if not (routing and isinstance(picture, pictures.FitPicture)):
        return routing
    return (*routing[: picture.lightpath], picture.route, *routing[picture.lightpath + 1 :])

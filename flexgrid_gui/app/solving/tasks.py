"""The work that the window sends to a child process.

A child that only solves never loads Qt, so the tasks that write files import what they need.
"""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from flexgrid_gui.algorithms.analysis.prices import Prices, edge_prices
from flexgrid_gui.algorithms.analysis.profit_curve import profit_curve
from flexgrid_gui.algorithms.catalog import find_algorithm
from flexgrid_gui.algorithms.interrupting import OutOfTimeError
from flexgrid_gui.algorithms.job import Job, Remedies, Settings
from flexgrid_gui.algorithms.minimize import FewestColors, minimize
from flexgrid_gui.algorithms.runner import Result, run
from flexgrid_gui.algorithms.steps.step import Step
from flexgrid_gui.app.solving.own_process import algorithm_named
from flexgrid_gui.drawing.qt_start import start_qt
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError

if TYPE_CHECKING:
    from flexgrid_gui.algorithms.traffic.measuring import Study
    from flexgrid_gui.algorithms.traffic.moves import Plan
    from flexgrid_gui.app.solving.child import TaskChannel
    from flexgrid_gui.drawing.board import DrawingBoard
    from flexgrid_gui.drawing.options import FigureOptions
    from flexgrid_gui.files.formats import Format


def _job(channel: TaskChannel, document: Document, settings: Settings) -> Job:
    return Job.of(document, settings, stop_requested=channel.stop_requested)


def warm_up() -> None:
    from flexgrid_gui.algorithms.best import warm_up

    warm_up()


def solve(channel: TaskChannel, algorithm: str, document: Document, settings: Settings) -> Result:
    return run(algorithm_named(algorithm), _job(channel, document, settings), channel.report)


def fewest_colors(channel: TaskChannel, document: Document, settings: Settings) -> FewestColors:
    return minimize(_job(channel, document, settings), channel.report)


def prices(channel: TaskChannel, document: Document) -> Prices | None:
    try:
        return edge_prices(document.instance, channel.stop_requested)
    except OutOfTimeError:
        return None


def remedies(channel: TaskChannel, document: Document) -> Remedies:
    from flexgrid_gui.algorithms.analysis.remedies import find_remedies

    return find_remedies(_job(channel, document, Settings()))


def steps(
    channel: TaskChannel, algorithm: str, document: Document, settings: Settings
) -> tuple[Result, list[Step]]:
    from flexgrid_gui.algorithms.steps.narration import watch

    return watch(find_algorithm(algorithm), _job(channel, document, settings))


def curve(channel: TaskChannel, document: Document, settings: Settings) -> None:
    for point in profit_curve(_job(channel, document, settings)):
        channel.report(point)


def defragment(
    channel: TaskChannel, document: Document, request: int | None, settings: Settings
) -> Plan | str:
    """The plan that makes room for the request, or frees the most, or why there can be none."""
    from flexgrid_gui.algorithms.traffic.compacting import free_the_most
    from flexgrid_gui.algorithms.traffic.making_room import make_room

    job = _job(channel, document, settings)
    try:
        return (
            free_the_most(job, document) if request is None else make_room(job, document, request)
        )
    except InputError as error:
        return str(error)


def blocking(channel: TaskChannel, study: Study) -> None:
    from flexgrid_gui.algorithms.traffic.measuring import measure

    for result in measure(study, channel.stop_requested, channel.report):
        channel.report(result)


def table_file(channel: TaskChannel, document: Document, format: Format) -> bytes:
    from flexgrid_gui.files.formats import encoded

    return encoded(document, format)


def figure_file(
    channel: TaskChannel,
    board: DrawingBoard,
    options: FigureOptions,
    prices: Sequence[Decimal] | None,
    suffix: str,
) -> bytes:
    start_qt(with_window=False)
    from flexgrid_gui.drawing.figure import draw_figure
    from flexgrid_gui.drawing.formats import encode

    return encode(draw_figure(board, options, prices), suffix, options.scale)

"""Writing a document's figure, with or without a display. Importing this loads no Qt."""

import warnings
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from flexgrid_gui import api
from flexgrid_gui.algorithms.interrupting import in_child, never
from flexgrid_gui.algorithms.job import Settings, Status
from flexgrid_gui.algorithms.minimize import FewestColors
from flexgrid_gui.algorithms.runner import Result
from flexgrid_gui.drawing.options import FigureOptions, checked_options, figure_suffix, tex_warning
from flexgrid_gui.drawing.qt_start import start_qt
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.own_algorithm import Function
from flexgrid_gui.files.source import FilePath
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.homework_question import is_question
from flexgrid_gui.model.instance import Instance


def render(
    problem: Document | Instance,
    output: FilePath,
    colors: FewestColors | Result | api.Colors | None = None,
    *,
    model: str | None = None,
    parts: str | Iterable[str] = FigureOptions.parts,
    black_and_white: bool = False,
    scale: float = FigureOptions.scale,
    width: str | None = None,
    font_size: float | str | None = None,
    algorithm: str | Function = "best",
    time_limit: float = Settings.time_limit,
    seed: int = Settings.seed,
    order: str = Settings.order,
    channel_width: int = Settings.channel_width,
    routes: int = Settings.routes,
) -> Result | None:
    """Write a figure of `colors`, or of the document. Each argument does what its flag does.

    A problem with no assignment is solved first, and that result is returned.
    """
    suffix = figure_suffix(output)
    options = checked_options(parts, black_and_white, scale, width, font_size)
    document, result = api.as_document(problem, colors, model), None
    if colors is None and needs_solving(document):
        how = {"seed": seed, "channel_width": channel_width, "routes": routes}
        result = api.solve(document, None, algorithm, time_limit=time_limit, order=order, **how)
        document = drawable(result, document)
    data = made_apart(partial(_drawn, document, suffix, options))
    write_atomically(output, data)
    if warning := tex_warning(data, suffix):
        warnings.warn(f"{output}: {warning}", stacklevel=2)
    return result


def needs_solving(document: Document) -> bool:
    return document.is_unsolved and not is_question(document)


def drawable(result: Result, document: Document) -> Document:
    """A wrong answer is drawn with its problems. An error without an answer is raised."""
    if result.status is Status.ERROR and result.coloring is None:
        raise InputError(result.reason)
    return result.onto(document)


def notebook_svg(problem: Document | Instance) -> str | None:
    try:
        document = api.as_document(problem, None, None)
        svg = made_apart(partial(_drawn, document, ".svg", FigureOptions())).decode()
    except InputError as error:
        warnings.warn(str(error), stacklevel=3)
        return None
    return svg[svg.index("<svg") :]


def export_figure(document: Document, path: Path, options: FigureOptions) -> str:
    """Gives a warning, or no text."""
    suffix = figure_suffix(path)
    write_atomically(path, data := _drawn(document, suffix, options))
    return tex_warning(data, suffix)


def _drawn(document: Document, suffix: str, options: FigureOptions) -> bytes:
    start_qt(with_window=False)
    # These import Qt, whose absence `start_qt` explains.
    from flexgrid_gui.drawing.figure import checked_board, draw_figure
    from flexgrid_gui.drawing.formats import encode

    return encode(draw_figure(checked_board(document), options), suffix, options.scale)


def made_apart(draw: Callable[[], bytes]) -> bytes:
    """A process starts Qt only once. Ours has no display, and would hide a user's plot windows."""
    outcome = in_child(partial(_drawn_or_refused, draw), never)
    if isinstance(outcome, str):
        raise InputError(outcome)
    return outcome


def _drawn_or_refused(draw: Callable[[], bytes]) -> bytes | str:
    try:
        return draw()
    except InputError as error:
        return str(error)

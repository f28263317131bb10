"""The work for Compare and for exporting steps that the window sends to a child process."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from importlib import import_module
from typing import TYPE_CHECKING

from flexgrid_gui.algorithms.analysis.compare import applicable, compare, seconds_each
from flexgrid_gui.algorithms.analysis.experiment import (
    Comparison,
    ExperimentPlan,
    Trial,
    run_trials,
)
from flexgrid_gui.algorithms.best import warm_up
from flexgrid_gui.algorithms.job import Job, Settings
from flexgrid_gui.app.solving.own_process import algorithm_named
from flexgrid_gui.drawing.qt_start import start_qt
from flexgrid_gui.model.document import Document

if TYPE_CHECKING:
    from collections.abc import Sequence

    from flexgrid_gui.algorithms.steps.step import Step
    from flexgrid_gui.app.solving.child import TaskChannel
    from flexgrid_gui.drawing.board import DrawingBoard
    from flexgrid_gui.drawing.look import Look
    from flexgrid_gui.drawing.options import FigureOptions


def comparison(
    channel: TaskChannel, document: Document, settings: Settings, names: Sequence[str]
) -> None:
    algorithms = list(map(algorithm_named, names))
    # Every row's bound needs one of these, and the first row would be charged the time.
    solver = (
        "linear_solver.pywraplp" if document.instance.features else "graph.python.min_cost_flow"
    )
    import_module(f"ortools.{solver}")
    settings = replace(settings, time_limit=seconds_each(settings))
    job = Job.of(document, settings, stop_requested=channel.stop_requested)
    for news in compare(job, applicable(job, algorithms), quick_first=True):
        channel.report(news)


def experiment(channel: TaskChannel, plan: ExperimentPlan) -> bool:
    """Reports each seed with its runs, and says whether it came to the end."""
    algorithms = list(map(algorithm_named, plan.algorithms))
    warm_up()
    for seed in plan.seeds:
        document = plan.document(seed)
        job = Job.of(document, plan.settings, stop_requested=channel.stop_requested)
        rows: list[Trial] = []
        run_trials(document.title, job, algorithms, rows)
        channel.report((seed, rows))
        if channel.stop_requested():
            return False
    return True


def trials_file(
    channel: TaskChannel, comparison: Comparison, suffix: str, options: FigureOptions
) -> bytes:
    from flexgrid_gui.experiments import comparison_file

    return comparison_file(comparison, suffix, options)


def slides_file(
    channel: TaskChannel,
    run: tuple[DrawingBoard, str, Sequence[Step], Look, Sequence[Decimal] | None],
    suffix: str,
) -> bytes:
    start_qt(with_window=False)
    from flexgrid_gui.drawing.formats import to_pdf
    from flexgrid_gui.drawing.steps.page import to_html
    from flexgrid_gui.drawing.steps.slides import Deck

    deck = Deck(*run)
    return to_html(deck) if suffix == ".html" else to_pdf(slide for _, slide in deck.slides())

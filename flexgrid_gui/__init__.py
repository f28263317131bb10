"""Spectrum assignment in flex-grid optical networks."""

from importlib import import_module
from typing import TYPE_CHECKING

from flexgrid_gui.version import __version__

if TYPE_CHECKING:
    from flexgrid_gui.algorithms.analysis.experiment import Comparison
    from flexgrid_gui.algorithms.analysis.worst_case import WorstCase
    from flexgrid_gui.algorithms.minimize import FewestColors
    from flexgrid_gui.algorithms.runner import Result
    from flexgrid_gui.algorithms.traffic.measuring import Blocking
    from flexgrid_gui.api import check, load, minimize, save, simulate, solve, worst_case
    from flexgrid_gui.drawing.export import render
    from flexgrid_gui.experiments import compare, generate
    from flexgrid_gui.model.checker import Report
    from flexgrid_gui.model.document import Document
    from flexgrid_gui.model.errors import InputError
    from flexgrid_gui.model.instance import Instance
    from flexgrid_gui.model.lightpath import Lightpath

__all__ = [
    "Blocking",
    "Comparison",
    "Document",
    "FewestColors",
    "InputError",
    "Instance",
    "Lightpath",
    "Report",
    "Result",
    "WorstCase",
    "__version__",
    "check",
    "compare",
    "generate",
    "load",
    "minimize",
    "render",
    "save",
    "simulate",
    "solve",
    "worst_case",
]

_HOMES = {"Lightpath": "model.lightpath", "render": "drawing.export"}
_HOMES |= dict.fromkeys(("Comparison", "compare", "generate"), "experiments")


def __getattr__(name: str) -> object:
    """Import on first use, so that the window and `flexgrid --version` start without the cost."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES.get(name, 'api')}"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

"""A pyqtgraph plot in the window's theme. The library is imported only when one is first shown."""

from typing import Any

from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.text import font


def new_plot(name: str) -> Any:
    import pyqtgraph

    plot = pyqtgraph.PlotWidget(enableMenu=False)
    plot.setAccessibleName(name)
    plot.setAntialiasing(True)
    plot.setMouseEnabled(False, False)
    plot.hideButtons()
    plot.setMinimumHeight(120)
    return plot


def clear_plot(plot: Any, look: Look, bottom: str, left: str = "") -> None:
    plot.clear()
    plot.setBackground(look.theme.panel)
    for side, title in (("bottom", bottom), ("left", left)):
        axis = plot.getAxis(side)
        axis.enableAutoSIPrefix(False)
        axis.setPen(look.theme.border)
        axis.setTextPen(look.theme.text)
        axis.setTickFont(font(look.small))
        axis.setLabel(title, color=look.theme.muted, **{"font-size": f"{look.small}px"})
        axis.showLabel(bool(title))

"""What the side tabs have in common. pyqtgraph is imported only when a plot is first shown."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from html import escape
from importlib import import_module
from typing import Any

from PySide6 import QtCore, QtGui, QtWidgets
from PySide6.QtCore import QTimer, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from flexgrid_gui.app.document.background import begin_reading
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.look import Look
from flexgrid_gui.drawing.text import font


class Tab(QWidget):
    """It refreshes only while it is in front, and once for a burst of changes."""

    def __init__(self, space: Workspace, title: str, changes: Iterable[SignalInstance]) -> None:
        super().__init__()
        self.space = space
        self.setAccessibleName(title)
        self._soon = QTimer(self, singleShot=True, interval=20)
        self._soon.timeout.connect(self._refresh_when_calm)
        for signal in (*changes, space.appearance.changed):
            signal.connect(self.refresh_soon)

    def refresh(self) -> None:
        raise NotImplementedError

    def refresh_soon(self) -> None:
        if self.isVisible() and not self._soon.isActive():
            self._soon.start()

    def _refresh_when_calm(self) -> None:
        (self.refresh_soon if self.space.solver.just_started else self.refresh)()

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()


def as_page(heading: str, paragraphs: Iterable[str]) -> str:
    body = "".join(f"<p style='margin: 6px 0'>{escape(text)}</p>" for text in paragraphs if text)
    return f"<p style='margin: 0'><b>{escape(heading)}</b></p>{body}"


def can_plot(widget: QWidget, try_again: Callable[[], None]) -> bool:
    """Whether pyqtgraph is there. If not, loads a little more of it and calls back."""
    if is_loading := next(_loading(), False):
        QTimer.singleShot(5, widget, try_again)
    return not is_loading


@cache
def _loading() -> Iterator[bool]:
    """Importing pyqtgraph in one go would stall the window."""
    # It touches every class of Qt. PySide builds each at first use, which is for one thread only.
    for module in (QtCore, QtGui, QtWidgets):
        for count, name in enumerate(dir(module)):
            getattr(module, name)
            if count % 50 == 0:
                yield True
    importing = begin_reading(partial(import_module, "pyqtgraph"))
    while not importing.done():
        yield True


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

"""The Traffic window, which follows the open document's network, and the commands that open it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import QTabWidget, QWidget

from flexgrid_gui.algorithms.traffic.default_traffic import suggested_traffic
from flexgrid_gui.algorithms.traffic.simulation import pinned_part
from flexgrid_gui.app.traffic.defragment import DefragmentPage
from flexgrid_gui.app.traffic.measure import MeasurePage
from flexgrid_gui.app.traffic.requests import RequestControls
from flexgrid_gui.app.traffic.watch import WatchPage
from flexgrid_gui.app.widgets.basic import column
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.board import DrawingBoard
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError


class TrafficWindow(QWidget):
    def __init__(self, space: Workspace, new_window: Callable[[], Any]) -> None:
        super().__init__(space.window, Qt.WindowType.Window)
        self._space, self._new_window = space, new_window
        # The document as it was last seen, and the part of it that traffic runs on.
        self._document: Document | None = None
        self._standing: Document | None = None
        self._needs_suggestion = True
        self.requests = RequestControls(space)
        self.watch = WatchPage(space, self.requests, self._open_copy)
        self.defragment = DefragmentPage(space, self._open_copy)
        self.measure = MeasurePage(space, self.requests)
        self.tabs = QTabWidget(usesScrollButtons=False)
        self.tabs.setStyleSheet("QTabWidget::tab-bar { alignment: left; }")
        self.tabs.setAccessibleName("Pages")
        pages = {"Watch": self.watch, "Defragment": self.defragment, "Measure": self.measure}
        for title, page in pages.items():
            page.setAccessibleName(title)
            self.tabs.addTab(page, title)
        self.tabs.setCornerWidget(self.requests)
        self.setLayout(column(self.tabs, margin=4))
        self.resize(space.window.size())
        self.tabs.currentChanged.connect(self._turn_page)
        self.requests.changed.connect(self._start_again)
        self.watch.defragment_wanted.connect(self._defragment_moment)
        space.session.replaced.connect(self._forget)
        space.session.changed.connect(self._follow)
        space.appearance.changed.connect(self.update)
        QShortcut(QKeySequence(QKeySequence.StandardKey.Close), self, self.close)

    def open_page(self, name: str) -> None:
        page = getattr(self, name)
        if page is self.defragment:
            self.defragment.drop()
        self.tabs.setCurrentWidget(page)
        self.show()
        self._follow()
        self._turn_page()
        self.raise_()
        self.activateWindow()

    def _turn_page(self) -> None:
        page = self.tabs.currentWidget()
        self.requests.setEnabled(page is not self.defragment)
        if page is self.defragment and self.isVisible() and not self.defragment.source:
            self.defragment.take_document()
        page.setFocus()

    def _defragment_moment(self, board: DrawingBoard, request: int | None) -> None:
        self.defragment.take(board, request)
        self.tabs.setCurrentWidget(self.defragment)

    def _forget(self) -> None:
        self._document = self._standing = None
        self._needs_suggestion = True
        self.defragment.drop()

    def _follow(self) -> None:
        """An edit starts traffic again only if it changes what traffic runs on."""
        session = self._space.session
        if not self.isVisible() or session.document is self._document:
            return
        self._document = document = session.document
        self.setWindowTitle(f"Traffic on {one_line(session.name).replace('[*]', '[*][*]')}")
        if self.defragment.is_of_document:
            self.defragment.drop()
        if self.defragment.isVisible() and not self.defragment.source:
            self.defragment.take_document()
        try:
            standing = replace(pinned_part(document), title="", notes="")
        except InputError:
            standing = document
        if standing == self._standing:
            return
        self._standing = standing
        if self._needs_suggestion:
            self._needs_suggestion, traffic = False, suggested_traffic(document.instance)
            self.requests.show_traffic(traffic)
            self.watch.load.setValue(traffic.erlangs)
            self.measure.suggest(traffic.erlangs)
        self.requests.fit_network()
        self._start_again()

    def _start_again(self) -> None:
        self.watch.restart()
        self.measure.clear()

    def _open_copy(self, document: Document) -> None:
        """As the user's own work, so that "solve as I edit" leaves it as it is."""
        session = self._new_window().space.session
        session.open(document, document.title, unsaved=True, by_hand=True)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.defragment.drop()
        self.measure.worker.stop()

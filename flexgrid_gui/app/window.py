"""The main window, which only puts the parts together."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QAbstractSpinBox, QLineEdit, QMainWindow, QSplitter, QWidget

from flexgrid_gui.app.appearance import Appearance
from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.clipboard import Clipboard
from flexgrid_gui.app.filing import Filing
from flexgrid_gui.app.menus.bar import Menus
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.app.side import Side
from flexgrid_gui.app.status_bar import StatusBar
from flexgrid_gui.app.steady import Steady
from flexgrid_gui.app.toolbar import Toolbar
from flexgrid_gui.app.verdict_bar import VerdictBar
from flexgrid_gui.app.widgets import card, column
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import one_line

_WARM_UP_DELAY_MS = 150


class Window(QMainWindow):
    closed = Signal()

    def __init__(
        self, preferences: Preferences, appearance: Appearance, new_window: Callable[[], object]
    ) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptDrops(True)
        self.new_window = new_window
        self.space = space = Workspace(self, preferences, appearance)
        self.filing = Filing(space)
        self.canvas = Canvas(space)
        self.side = Side(space, self.canvas, self.filing)
        self.clipboard = Clipboard(space, self.side.table, self.filing)
        self.toolbar = Toolbar(space, self.side.step_through)
        self.verdict = VerdictBar(space, lambda: self.side.show_tab(self.side.problems))
        self.verdict.searching_shown.connect(self.toolbar.show_searching)
        self.status = StatusBar(space)
        self.menus = Menus(self)
        Steady(space.session, [self.canvas, self.side.table])
        self._arrange()
        self._restore_layout()
        space.session.changed.connect(self._show_title)
        self._show_title()
        self.canvas.setFocus()
        QTimer.singleShot(_WARM_UP_DELAY_MS, self, self._warm_up)

    def finish_typing(self) -> None:
        """A cell or a number that is still being typed takes effect when it loses the focus."""
        if isinstance(self.focusWidget(), QLineEdit | QAbstractSpinBox):
            self.canvas.setFocus()

    def _arrange(self) -> None:
        main = QWidget()
        main.setLayout(column(self.verdict, card(self.canvas)))
        self.splitter = QSplitter(childrenCollapsible=False, handleWidth=6)
        self.splitter.addWidget(main)
        self.splitter.addWidget(self.side)
        self.splitter.setStretchFactor(0, 3)
        self.splitter.setStretchFactor(1, 1)
        layout = column(self.toolbar, self.splitter)
        layout.setStretch(1, 1)
        layout.setContentsMargins(8, 4, 8, 0)
        central = QWidget()
        central.setLayout(layout)
        self.setCentralWidget(central)
        self.setStatusBar(self.status)
        self._usual_widths: list[int] | None = None
        self.side.width_wanted.connect(self._widen_side)

    def _widen_side(self, wanted: bool) -> None:
        usual = self._usual_widths or self.splitter.sizes()
        self._usual_widths = usual if wanted else None
        side = max(usual[1], round(0.41 * sum(usual))) if wanted else usual[1]
        self.splitter.setSizes([sum(usual) - side, side])

    def _restore_layout(self) -> None:
        choices = self.space.preferences.now
        if not self.restoreGeometry(QByteArray.fromHex(choices.geometry.encode())):
            room = self.screen().availableSize()
            self.resize(min(1440, room.width()), min(900, room.height() - 30))
        self.splitter.setSizes([690, 310])
        for splitter, state in zip((self.splitter, self.side), choices.splitters, strict=False):
            splitter.restoreState(QByteArray.fromHex(state.encode()))

    def _warm_up(self) -> None:
        if self.isVisible():
            self.space.solver.warm_up()

    def _show_title(self) -> None:
        session = self.space.session
        # Qt puts the mark for unsaved changes at [*], and reads two of those as the text itself.
        self.setWindowTitle(f"{one_line(session.name).replace('[*]', '[*][*]')}[*] – Flexgrid")
        self.setWindowModified(session.modified)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        # Later, so that a question does not hold up the program that the file was dragged from.
        QTimer.singleShot(0, self, lambda: self.filing.open(path))
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.finish_typing()
        if not self.filing.saving.may_drop_work():
            event.ignore()
            return
        self.side.show_tab(self.side.problems)
        states = (self.saveGeometry(), self.splitter.saveState(), self.side.saveState())
        geometry, *splitters = (bytes(state.data()).hex() for state in states)
        self.space.preferences.set(geometry=geometry, splitters=tuple(splitters))
        self.space.close()
        self.filing.recovery.close()
        self.closed.emit()

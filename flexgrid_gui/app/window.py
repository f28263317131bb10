"""The main window, which only puts the parts together, and the program's list of windows."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QObject, QSize, Qt, QTimer, Signal
from PySide6.QtGui import (
    QCloseEvent,
    QDragEnterEvent,
    QDropEvent,
    QFileOpenEvent,
    QIcon,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QMainWindow,
    QSplitter,
    QWidget,
)

from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.dialogs.file_names import dropped_files
from flexgrid_gui.app.document.clipboard import Clipboard
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.document.recovery import orphans
from flexgrid_gui.app.document.session import Session
from flexgrid_gui.app.menus.bar import Menus
from flexgrid_gui.app.menus.edit import EditTargets, edit_menu
from flexgrid_gui.app.menus.file import file_menu
from flexgrid_gui.app.menus.learn import homework_entries, traffic_entries, worst_case_entry
from flexgrid_gui.app.menus.solve import learn_menu, solve_menu
from flexgrid_gui.app.menus.view import view_menu
from flexgrid_gui.app.preferences import Preferences
from flexgrid_gui.app.solving.verdict_bar import VerdictBar
from flexgrid_gui.app.tabs.side_panel import SidePanel
from flexgrid_gui.app.widgets.appearance import Appearance
from flexgrid_gui.app.widgets.basic import card, column
from flexgrid_gui.app.widgets.status_bar import StatusBar
from flexgrid_gui.app.widgets.toolbar import Toolbar
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.files import desktop_entry
from flexgrid_gui.files.bundled import bundled_folder

_WARM_UP_DELAY_MS = 150
_LONGEST_PAUSE_MS = 60


class Window(QMainWindow):
    closed = Signal()

    def __init__(
        self, preferences: Preferences, appearance: Appearance, new_window: Callable[[], object]
    ) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setAcceptDrops(True)
        self.space = space = Workspace(self, preferences, appearance)
        self.files = DocumentFiles(space)
        self.canvas = Canvas(space)
        self.side = SidePanel(space, self.canvas, self.files)
        self.clipboard = Clipboard(space, self.side.table, self.files)
        self.toolbar = Toolbar(space, self.side.step_through)
        self.verdict = VerdictBar(space, lambda: self.side.show_tab(self.side.problems))
        self.verdict.searching_shown.connect(self.toolbar.show_searching)
        self.status = StatusBar(space)
        self.menus = self._make_menus(new_window)
        RepaintPause(space.session, [self.canvas, self.side.table])
        self._arrange()
        self._was_cramped = False
        for signal in (preferences.changed, self.status.messageChanged):
            signal.connect(self._put_picture_first)
        self.side.shown.connect(self.menus.actions.refresh)
        self._restore_layout()
        space.session.changed.connect(self._show_title)
        self._show_title()
        self.canvas.setFocus()
        QTimer.singleShot(_WARM_UP_DELAY_MS, self, self._warm_up)

    def finish_typing(self) -> None:
        """A cell or a number that is still being typed takes effect when it loses the focus."""
        if isinstance(self.focusWidget(), QLineEdit | QAbstractSpinBox):
            self.canvas.setFocus()

    def _make_menus(self, new_window: Callable[[], object]) -> Menus:
        space = self.space
        targets = EditTargets(space, self.canvas, self.side, self.clipboard)
        menus = [
            file_menu(space, self.files, new_window, self.finish_typing),
            edit_menu(targets),
            view_menu(space, self.canvas, self.side),
            solve_menu(space, self.toolbar, self.finish_typing),
            learn_menu(
                self.side,
                [worst_case_entry(space, self.files), *traffic_entries(space, new_window)],
                homework_entries(space, self.files),
            ),
        ]
        return Menus(self.menuBar(), menus, targets)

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
        # First, or text that is too large would push the window past the edge of the screen.
        self._fit_text(self.screen().availableSize())
        if not self.restoreGeometry(QByteArray.fromHex(choices.geometry.encode())):
            room = self.screen().availableSize()
            self.resize(min(1440, room.width()), min(900, room.height() - 30))
            # Wayland does not tell how much its panels take, so there it is left to fit the window.
            if QApplication.platformName().startswith("wayland") and room.height() < 1000:
                self.setWindowState(Qt.WindowState.WindowMaximized)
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

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_text(self.size())
        self._put_picture_first()

    def _fit_text(self, size: QSize) -> None:
        self.space.appearance.fit_window(size.width(), size.height())

    def _put_picture_first(self) -> None:
        """On a small projector, what is not in use makes way for the grid."""
        cramped, side = self.space.appearance.is_cramped, self.side
        self.status.setVisible(not cramped or bool(self.status.currentMessage()))
        if cramped != self._was_cramped:
            self._was_cramped = cramped
            side.setVisible(not cramped or side.tabs.currentWidget() is not side.why)
            self.menus.actions.refresh()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if dropped_files(event):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = dropped_files(event)
        # Later, so that a question does not hold up the program that the file was dragged from.
        QTimer.singleShot(0, self, lambda: self.files.open_together(paths))
        event.acceptProposedAction()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.finish_typing()
        if not self.files.saving.may_close():
            event.ignore()
            return
        self.side.show_tab(self.side.problems)
        states = (self.saveGeometry(), self.splitter.saveState(), self.side.saveState())
        geometry, *splitters = (bytes(state.data()).hex() for state in states)
        self.space.preferences.set(geometry=geometry, splitters=tuple(splitters))
        self.space.close()
        self.files.recovery.close()
        self.closed.emit()


class RepaintPause(QObject):
    """Holds the views still for a moment after an edit, while the solver's answer is on its way.

    A frame with the old assignment on the new instance would only flash, and delay the right one.
    """

    def __init__(self, session: Session, views: Sequence[QWidget]) -> None:
        super().__init__(session)
        self._session, self._views = session, views
        self._limit = QTimer(self, singleShot=True, interval=_LONGEST_PAUSE_MS)
        self._limit.timeout.connect(self._release)
        session.changed.connect(self._follow)

    def _follow(self) -> None:
        if not self._session.answer_expected:
            self._release()
        elif not self._limit.isActive():
            self._limit.start()
            for view in self._views:
                view.setUpdatesEnabled(False)

    def _release(self) -> None:
        self._limit.stop()
        for view in self._views:
            view.setUpdatesEnabled(True)


class Desktop:
    def __init__(self, application: QApplication) -> None:
        application.setApplicationName("Flexgrid")
        if desktop_entry.is_installed():  # Wayland finds the icon by it.
            application.setDesktopFileName("flexgrid")
        application.setStyle("Fusion")
        icon = bundled_folder("resources") / "icons" / "flexgrid.svg"
        application.setWindowIcon(QIcon(str(icon)))
        self.preferences = Preferences()
        self.appearance = Appearance(application, self.preferences)
        self.windows: list[Window] = []
        self._application = application

    def new_window(self) -> Window:
        window = Window(self.preferences, self.appearance, self.new_window)
        window.closed.connect(lambda: self.windows.remove(window))
        self.windows.append(window)
        window.show()
        return window

    def start(self, path: Path | None) -> Window:
        """The first window: on the file, or else on a solved sample, never on a blank page."""
        # Not an event filter, which would be called for every event of every widget.
        self._application.event = self._hear_system  # type: ignore[method-assign]
        window = self.new_window()
        if path is None:
            _open_first_sample(window)
        QTimer.singleShot(0, window, lambda: self._settle_in(window, path))
        return window

    def _hear_system(self, event: QEvent) -> bool:
        """The Finder names a document in an event, not in an argument."""
        if not isinstance(event, QFileOpenEvent):
            return QApplication.event(self._application, event)
        QTimer.singleShot(0, partial(self._open_beside, Path(event.file())))
        return True

    def _open_beside(self, path: Path) -> None:
        """In the window that has the file, in one that has nothing to lose, or in a new one."""
        window = next((w for w in self.windows if w.space.session.path == path), None)
        if window is None:
            window = next(filter(_is_vacant, self.windows), None) or self.new_window()
            window.files.open(path)
        window.raise_()
        window.activateWindow()

    def _settle_in(self, window: Window, path: Path | None) -> None:
        """What may ask questions waits until there is a window to ask them in."""
        if path is not None and not window.files.open_argument(path):
            _open_first_sample(window)
        for orphan in orphans():
            if window.files.offer(orphan):
                is_vacant = path is None and _is_vacant(window)
                (window if is_vacant else self.new_window()).files.recover(orphan)


def _is_vacant(window: Window) -> bool:
    return not (window.space.session.path or window.space.session.modified)


def _open_first_sample(window: Window) -> None:
    window.files.open_sample(bundled_folder("sample_instances") / "backbone.json")

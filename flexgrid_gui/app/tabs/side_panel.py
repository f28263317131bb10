"""The right-hand column: the table above, the tabs below."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.table.view import LightpathTable
from flexgrid_gui.app.tabs.compare import CompareTab
from flexgrid_gui.app.tabs.graph import GraphTab
from flexgrid_gui.app.tabs.lesson import LessonTab
from flexgrid_gui.app.tabs.problems import ProblemsTab
from flexgrid_gui.app.tabs.routes import RoutesTab
from flexgrid_gui.app.tabs.steps import StepsTab
from flexgrid_gui.app.tabs.why import WhyTab
from flexgrid_gui.app.widgets.basic import STRETCH, button, card, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.coloring import total_profit
from flexgrid_gui.model.numbers import exact_text, short_text


class SidePanel(QSplitter):
    # Whether the tab in front needs a wider column.
    width_wanted = Signal(bool)
    shown = Signal()

    def __init__(self, space: Workspace, canvas: Canvas, files: DocumentFiles) -> None:
        super().__init__(Qt.Orientation.Vertical, handleWidth=6)
        self._space = space
        self.table = LightpathTable(space)
        self.add_button = button("+ Add lightpath", self.add_lightpath, "link")
        self.total = label(role="strong")
        self.why = WhyTab(space)
        self.problems = ProblemsTab(space, canvas)
        self.steps = StepsTab(space, canvas)
        self.steps.playback.changed.connect(
            lambda: canvas.show_prices(self.steps.playback.own_prices)
        )
        self.compare = CompareTab(space, files)
        self.graph = GraphTab(space)
        self.lesson = LessonTab(space, files)
        self.routes = RoutesTab(space, canvas)
        self.tabs = QTabWidget(documentMode=False)
        self.tabs.setAccessibleName("Side tabs")
        # A tab may grow upward and to the left. In the corner opposite, the bar stays where it is.
        self.tabs.setTabPosition(QTabWidget.TabPosition.South)
        for tab in (self.why, self.problems, self.steps, self.compare, self.graph, self.lesson):
            self.tabs.addTab(tab, tab.accessibleName())
        self.tabs.insertTab(2, self.routes, "Routes")
        footer = row(self.add_button, STRETCH, self.total)
        footer.setContentsMargins(0, 0, 10, 0)
        self.addWidget(card(self.table, footer))
        self.addWidget(card(self.tabs))
        self.setSizes([560, 440])
        self._usual_sizes: list[int] | None = None
        self.tabs.currentChanged.connect(self._make_room)
        self.why.curve.toggled.connect(self._make_room)
        self.lesson.opened.connect(lambda: self.show_tab(self.lesson))
        space.session.replaced.connect(self._show_task)
        space.session.changed.connect(self._show_totals)
        space.appearance.changed.connect(self._fit_text)
        space.session.edited.connect(self._fit_text)
        self._fit_text()

    def show_tab(self, tab: QWidget) -> None:
        self.show()
        self.tabs.setCurrentWidget(tab)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.shown.emit()

    def step_through(self) -> None:
        self.show_tab(self.steps)
        self.steps.record_current()

    def present(self) -> None:
        self.show_tab(self.steps)
        self.steps.present()

    def compare_all(self) -> None:
        self.show_tab(self.compare)
        self.compare.start()

    def compare_many(self) -> None:
        self.show_tab(self.compare)
        self.compare.ask_for_many()

    def can_choose_route(self) -> bool:
        space = self._space
        return space.session.instance.links is not None and space.selection.single is not None

    def choose_route(self) -> None:
        self.show_tab(self.routes)
        self.routes.refresh()
        self.routes.list.setFocus()

    def add_lightpath(self) -> None:
        """From the first node to the last, with the table ready for typing its ends."""
        editing.add_between(self._space, 1, self._space.session.instance.node_count)
        if (index := self._space.selection.single) is not None:
            self.focus_table()
            self.table.setCurrentIndex(self.table.rows.index(self.table.rows.row_of[index], 1))

    def focus_table(self) -> None:
        self.show()
        if not self.sizes()[0]:
            self.setSizes([1, 1])
        self.table.setFocus()

    def _show_task(self) -> None:
        if self._space.session.is_question:
            self.show_tab(self.why)

    def _fit_text(self) -> None:
        """Only a network has the Routes tab, and it needs the room for one more."""
        has_routes, place = (
            self._space.session.instance.links is not None,
            self.tabs.indexOf(self.routes),
        )
        if not has_routes and self.tabs.currentIndex() == place:
            self.show_tab(self.why)
        if self.tabs.isTabVisible(place) != has_routes:
            self.tabs.setTabVisible(place, has_routes)
        # What a tab would like must not make the window higher than the screen.
        self.tabs.setMinimumHeight(9 * self._space.look.em)
        self.setMinimumWidth((32 if has_routes else 28) * self._space.look.em)

    def _make_room(self) -> None:
        """Tabs with pictures or a lesson borrow the table's room while they are in front."""
        tab, height = self.tabs.currentWidget(), sum(self.sizes())
        usual = self._usual_sizes or self.sizes()
        self.width_wanted.emit(tab in (self.steps, self.compare))
        if tab in (self.problems, self.routes) or (
            tab is self.why and self.why.curve.points is None
        ):
            self._usual_sizes = None
            self.setSizes(usual)
        else:
            self._usual_sizes = usual
            table = 0 if tab in (self.steps, self.compare) else min(usual[0], round(0.34 * height))
            self.setSizes([table, height - table])

    def _show_totals(self) -> None:
        session = self._space.session
        document = session.board.document
        if session.answer_expected:
            return
        if document.coloring is None:
            self.total.clear()
        else:
            report = None if session.preview else session.state.report
            profit = report.profit if report else total_profit(document.instance, document.coloring)
            title = "Total (not valid)" if session.board.problems else "Total"
            self.total.setText(f"{title}   {short_text(profit, 16)}")
            self.total.setToolTip(exact_text(profit))
        count = len(session.board.problems)
        if not session.preview:
            self.tabs.setTabText(1, f"Problems ({count})" if count else "Problems")

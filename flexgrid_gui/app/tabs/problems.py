"""The Problems tab: every broken rule. Choosing one zooms to it."""

from PySide6.QtCore import QModelIndex, QStringListModel, Qt
from PySide6.QtWidgets import QListView

from flexgrid_gui.app.canvas.view import Canvas
from flexgrid_gui.app.solving.verdict import blocked_count
from flexgrid_gui.app.tabs.tab import Tab
from flexgrid_gui.app.widgets.basic import column, label
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.model.checker import Problem
from flexgrid_gui.model.phrases import counted


class ProblemsTab(Tab):
    def __init__(self, space: Workspace, canvas: Canvas) -> None:
        super().__init__(space, "Problems", [space.session.changed])
        self._canvas = canvas
        self._problems: tuple[Problem, ...] = ()
        self._messages = QStringListModel(self)
        self.note = label(role="muted", wrap=True)
        self.note.setMargin(4)
        self.list = QListView(wordWrap=True, layoutMode=QListView.LayoutMode.Batched)
        self.list.setAccessibleName("Problems")
        self.list.setModel(self._messages)
        self.list.setResizeMode(QListView.ResizeMode.Adjust)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.setEditTriggers(QListView.EditTrigger.NoEditTriggers)
        self.list.clicked.connect(self._go_to)
        self.list.activated.connect(self._go_to)
        self.setLayout(column(self.note, self.list, spacing=0, margin=4))

    def refresh(self) -> None:
        report = self.space.session.state.report
        if report is None:
            self.note.setText("There is no assignment to check yet.")
        elif not report.valid:
            self.note.setText("Click one to zoom to it.")
        elif blocked := blocked_count(self.space.session.document):
            self.note.setText(
                f"None. Blocking {counted(blocked, 'optional lightpath')} is allowed."
            )
        else:
            self.note.setText("None. Every rule is kept.")
        problems = report.problems if report else ()
        if problems != self._problems:
            self._problems = problems
            self._messages.setStringList([f"✕ {one_line(p.message)}" for p in problems])

    def _go_to(self, item: QModelIndex) -> None:
        problem, session = self._problems[item.row()], self.space.session
        if session.state.report and problem in session.state.report.problems:
            indices = [session.instance.index_of[name] for name in problem.lightpaths]
            session.show(None)
            self.space.selection.select(indices[-1:])
            self._canvas.zoom_to_problem(problem)

"""The controls above the verdict: the question on the left, how to answer it on the right."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox, QLabel, QWidget

from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.app.dialogs.settings import edit_settings
from flexgrid_gui.app.document import editing
from flexgrid_gui.app.widgets.algorithm_box import AlgorithmBox
from flexgrid_gui.app.widgets.basic import STRETCH, NumberBox, button, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.limits import MAX_COLORS, MAX_NODES

_MODEL_TIPS = {
    Model.NON_CONTIGUOUS: "A lightpath may hold any set of colors (PMC)",
    Model.CIRCULAR: "A lightpath holds one run of colors, which may wrap from W − 1 to 0 (PMCCC)",
    Model.CONTIGUOUS: "A lightpath holds one run of colors (PMCC)",
}


class Toolbar(QWidget):
    def __init__(self, space: Workspace, step_through: Callable[[], None]) -> None:
        super().__init__()
        self._space, solver = space, space.solver
        self._searching = False
        self.nodes = NumberBox("Number of nodes", 2, MAX_NODES)
        self.W = NumberBox("W, the number of colors", 1, MAX_COLORS)
        self.guard = NumberBox("Guard, the free colors between two lightpaths", 0, MAX_COLORS)
        self._guard_caption = _caption(" Guard", self.guard)
        self.directed = QCheckBox("Directed")
        self.directed.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.directed.setToolTip("Each link is two fibers, one each way")
        self.models = {
            model: button(
                model.capitalize(), partial(self._pick_model, model), role, _MODEL_TIPS[model]
            )
            for model, role in zip(Model, ("first", "middle", "last"), strict=True)
        }
        for model_button in self.models.values():
            model_button.setCheckable(True)
        self.algorithm = AlgorithmBox(space, CATALOG, lambda a: solver.choose(a, solver.settings))
        tip = "Time limit, seed, order of the lightpaths and channel width"
        self.options = button("Options…", lambda: edit_settings(space), "link", tip)
        self.solve = button("▶ Solve", self._solve_or_stop, "primary", "Run the algorithm (F5)")
        self.step = button("Step through", step_through, tip="Watch an algorithm work (F6)")
        self.automatic = QCheckBox("Solve as I edit")
        self.automatic.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.automatic.setToolTip("It never replaces an assignment that you changed by hand")

        self._question = row(
            _caption("Nodes", self.nodes),
            self.nodes,
            _caption(" W (colors)", self.W),
            self.W,
            self._guard_caption,
            self.guard,
            self.directed,
            label(" "),
            row(*self.models.values(), spacing=0),
            STRETCH,
        )
        self._answer = row(
            self.algorithm, self.options, self.solve, self.step, self.automatic, STRETCH
        )
        self._answer.setStretch(0, 1)
        self._box = row(self._question, self._answer)
        self._box.setStretch(1, 1)
        self.setLayout(self._box)

        # Queued, so that a question about lost lightpaths does not open inside the arrow's click.
        self.nodes.valueChanged.connect(self._set_nodes, Qt.ConnectionType.QueuedConnection)
        self.W.valueChanged.connect(lambda W: editing.set_W(space, W))
        self.guard.valueChanged.connect(self._set_guard, Qt.ConnectionType.QueuedConnection)
        self.directed.clicked.connect(lambda on: editing.set_directed(space, on))
        self.automatic.clicked.connect(solver.set_automatic)
        space.session.edited.connect(self._show_question)
        space.preferences.changed.connect(self._show_solver)
        space.appearance.changed.connect(self._show_question)
        solver.changed.connect(self._show_solver)
        self._show_question()
        self._show_solver()

    def show_searching(self, searching: bool) -> None:
        self._searching = searching
        self.solve.setMinimumWidth(self.solve.width() if searching else 0)
        self.solve.setText("■ Stop" if searching else "▶ Solve")

    def _solve_or_stop(self) -> None:
        solver = self._space.solver
        (solver.stop if self._searching else solver.solve)()

    def _set_nodes(self, count: int) -> None:
        editing.set_node_count(self._space, count)
        self._show_question()

    def _set_guard(self, guard: int) -> None:
        editing.set_guard(self._space, guard)
        self._show_question()

    def _pick_model(self, model: Model) -> None:
        editing.set_model(self._space, model)
        self._show_question()

    def _show_question(self) -> None:
        document, em = self._space.session.document, self._space.look.em
        instance = document.instance
        for box, value, digits in (
            (self.nodes, instance.node_count, 3),
            (self.W, instance.W, 3),
            (self.guard, instance.guard, 1),
        ):
            box.show_value(value)
            box.setFixedWidth(round(em * (2.7 + 0.65 * max(digits, len(str(value))))))
        self.algorithm.setMaximumWidth(21 * em)
        for model, model_button in self.models.items():
            model_button.setChecked(model is document.model)
        # A control that is being turned down to nothing stays until the next edit elsewhere.
        for widget in (self._guard_caption, self.guard):
            widget.setVisible(instance.guard > 0 or self.guard.hasFocus())
        self.directed.setChecked(instance.directed)
        self.directed.setVisible(instance.directed or self.directed.hasFocus())
        self._arrange()

    def _show_solver(self) -> None:
        self.algorithm.offer(self._space.solver.algorithms)
        self.algorithm.show_algorithm(self._space.solver.algorithm)
        self.automatic.setChecked(self._space.solver.automatic)
        self.automatic.setEnabled(not self._space.session.is_question)

    def minimumSizeHint(self) -> QSize:
        widest = max(self._question.minimumSize().width(), self._answer.minimumSize().width())
        return QSize(widest, super().minimumSizeHint().height())

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        """On a narrow screen or with large text, the two halves stack."""
        needed = self._question.sizeHint().width() + self._answer.sizeHint().width()
        direction = QBoxLayout.Direction
        self._box.setDirection(
            direction.LeftToRight if needed <= self.width() else direction.TopToBottom
        )


def _caption(text: str, buddy: QWidget) -> QLabel:
    caption = label(text)
    caption.setBuddy(buddy)
    return caption

"""Making a random instance, or many to compare the algorithms on."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QListWidget, QListWidgetItem, QWidget

from flexgrid_gui.algorithms.analysis.compare import seconds_each
from flexgrid_gui.algorithms.analysis.experiment import ExperimentPlan
from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.widgets.basic import NumberBox, check_box, column, label, row
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.networks.backbones import backbone, backbone_names
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.limits import MAX_COLORS, MAX_LIGHTPATHS, MAX_NODES

_USUAL_BACKBONE = "sndlib/polska"
_USUAL_COUNT, _MOST_COUNT = 30, 1_000
_USUAL_ALGORITHMS = ("best", "first-fit", "best-fit", "random-fit", "fixed-grid")


def generate_instance(space: Workspace, files: DocumentFiles) -> None:
    form = GenerateForm(space)
    if form.run() and form.made:
        files.start(form.made, form.made.title)


class GenerateForm(Form):
    """The fields for networks show only when such a kind is chosen."""

    def __init__(self, space: Workspace) -> None:
        super().__init__(space.window, "Generate an Instance", "Generate", self._make)
        self._space, usual = space, Recipe()
        self.made: Document | None = None
        self.kind, self.backbone = QComboBox(), QComboBox(maxVisibleItems=15)
        self.kind.addItems([each.label for each in InstanceKind])
        self.count = NumberBox("Lightpaths", 1, MAX_LIGHTPATHS, usual.lightpaths)
        self.nodes, self.W = NumberBox("Nodes", 1, MAX_NODES, 1), NumberBox("W", 0, MAX_COLORS)
        for box in (self.nodes, self.W):
            box.setSpecialValueText("Automatic")
        self.load = NumberBox("Load", 1, MAX_LIGHTPATHS, usual.load)
        self.seed, self.guard = NumberBox("Seed", 0, 10**9), NumberBox("Guard", 0, MAX_COLORS)
        self.feasible = check_box("Feasible in every model", checked=True)
        self.switches = {
            "directed": check_box("Directed (a fiber each way)"),
            "optional": check_box("Optional lightpaths"),
            "rates": check_box("Rates in Gb/s, all optional"),
        }
        self._fields = fields(
            [
                ("Kind", self.kind),
                ("Backbone", self.backbone),
                ("Lightpaths", self.count),
                ("Nodes", self.nodes),
                ("W (colors)", self.W),
                ("Highest load", self.load),
                ("Guard", self.guard),
                ("Seed", self.seed),
                *(("", box) for box in (self.feasible, *self.switches.values())),
            ]
        )
        self._arrange()
        self.kind.currentIndexChanged.connect(self._follow_kind)
        self._follow_kind()

    def _arrange(self) -> None:
        self.set_body(self._fields)

    @property
    def _kind(self) -> InstanceKind:
        return list(InstanceKind)[self.kind.currentIndex()]

    def _follow_kind(self) -> None:
        kind = self._kind
        on_backbone = kind is InstanceKind.BACKBONE
        self.load.setEnabled(kind is InstanceKind.BOUNDED_LOAD)
        shown: dict[QWidget, bool] = {
            **dict.fromkeys((self.guard, *self.switches.values()), kind.is_network),
            self.backbone: on_backbone,
            self.nodes: not on_backbone,
            self.load: not kind.is_network,
        }
        for widget, is_shown in shown.items():
            self._fields.setRowVisible(widget, is_shown)
        self.show_error("")
        if on_backbone and not self.backbone.count():
            try:
                self.backbone.addItems(backbone_names())
            except InputError as error:
                self.show_error(f"{error}.")
            self.backbone.setCurrentText(_USUAL_BACKBONE)
        self.adjustSize()

    def _make(self) -> None:
        self.made = self._plan().document(self.seed.value())

    def _plan(self) -> ExperimentPlan:
        kind, nodes = self._kind, self.nodes.value()
        recipe = Recipe(
            kind,
            self.count.value(),
            nodes if nodes > 1 else None,
            self.W.value() or None,
            self.seed.value(),
            self.load.value(),
            self.feasible.isChecked(),
        )
        if kind.is_network:
            chosen: dict[str, Any] = {name: box.isChecked() for name, box in self.switches.items()}
            recipe = replace(recipe, guard=self.guard.value(), **chosen)
        network = backbone(self.backbone.currentText()) if kind is InstanceKind.BACKBONE else None
        return ExperimentPlan(recipe, network, self._space.session.document.model)


class ExperimentForm(GenerateForm):
    """It is kept, and with it the choices, from one experiment to the next."""

    def _arrange(self) -> None:
        self.setWindowTitle("Compare over Many Instances")
        self.confirm.setText("Compare")
        self.plan: ExperimentPlan | None = None
        self.instances = NumberBox("Instances", 1, _MOST_COUNT, _USUAL_COUNT)
        self.seconds = QDoubleSpinBox(minimum=0.1, maximum=86_400, decimals=1, suffix=" s")
        self.seconds.setAccessibleName("Limit for each run")
        self.seconds.setValue(seconds_each(self._space.solver.settings))
        self.seed.setToolTip("That of the first instance. The others count up from it")
        self._fields.insertRow(0, label("Instances"), self.instances)
        self._fields.addRow(label("Limit for each run"), self.seconds)
        self.algorithms, self._heading = QListWidget(), label()
        self.algorithms.setAccessibleName("Algorithms")
        self.algorithms.setMinimumSize(21 * self._space.look.em, 25 * self._space.look.em)
        self._ticked: dict[str, bool] = dict.fromkeys(_USUAL_ALGORITHMS, True)
        self._names: list[str] = []
        self.set_body(row(self._fields, column(self._heading, self.algorithms), spacing=14))
        self.setTabOrder(self.cancel, self.instances)

    def ask(self) -> ExperimentPlan | None:
        model, ticks = self._space.session.document.model, Qt.CheckState
        offered = [a for a in self._space.solver.algorithms if model in a.models]
        self._names = [algorithm.name for algorithm in offered]
        self._heading.setText(f"Algorithms for the {model} model")
        self.algorithms.clear()
        for algorithm in offered:
            is_ticked = self._ticked.get(algorithm.name, algorithm.by_user)
            item = QListWidgetItem(algorithm.title, self.algorithms)
            item.setCheckState(ticks.Checked if is_ticked else ticks.Unchecked)
        self.show_error("")
        self.instances.setFocus()
        self.instances.selectAll()
        return self.plan if self.exec() == self.DialogCode.Accepted else None

    def _make(self) -> None:
        for place, name in enumerate(self._names):
            self._ticked[name] = self.algorithms.item(place).checkState() is Qt.CheckState.Checked
        if not (names := tuple(name for name in self._names if self._ticked[name])):
            raise InputError("Tick at least one algorithm")
        settings = replace(self._space.solver.settings, time_limit=self.seconds.value())
        count = self.instances.value()
        self.plan = replace(self._plan(), count=count, algorithms=names, settings=settings)
        # A recipe that cannot be made is refused here, where it can be mended.
        self.plan.document(self.seed.value())

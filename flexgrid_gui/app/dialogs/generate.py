"""Making a random instance."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QComboBox, QWidget

from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.widgets.basic import NumberBox, check_box
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.networks.backbones import backbone, backbone_names
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.limits import MAX_COLORS, MAX_LIGHTPATHS, MAX_NODES
from flexgrid_gui.model.network_generator import generate_document

_USUAL_BACKBONE = "sndlib/polska"


def generate_instance(space: Workspace, files: DocumentFiles) -> None:
    form = GenerateForm(space)
    if form.run() and form.made:
        files.start(form.made, form.made.title)


class GenerateForm(Form):
    """The fields for networks show only when such a kind is chosen."""

    def __init__(self, space: Workspace) -> None:
        super().__init__(space.window, "Generate an Instance", "Generate", self._make)
        self._model, usual = space.session.document.model, Recipe()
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
        self.set_body(self._fields)
        self.kind.currentIndexChanged.connect(self._follow_kind)
        self._follow_kind()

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
        self.made = replace(generate_document(recipe, network), model=self._model)

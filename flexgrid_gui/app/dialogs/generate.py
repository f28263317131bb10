"""Making a random instance."""

from PySide6.QtWidgets import QComboBox

from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.widgets.basic import NumberBox, check_box
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.generator import InstanceKind, Recipe, generate
from flexgrid_gui.model.limits import MAX_COLORS, MAX_LIGHTPATHS, MAX_NODES


def generate_instance(space: Workspace, files: DocumentFiles) -> None:
    kinds, usual = list(InstanceKind), Recipe()
    kind = QComboBox()
    kind.addItems([each.label for each in kinds])
    count = NumberBox("Lightpaths", 1, MAX_LIGHTPATHS, usual.lightpaths)
    nodes, W = NumberBox("Nodes", 1, MAX_NODES, 1), NumberBox("W", 0, MAX_COLORS)
    for box in (nodes, W):
        box.setSpecialValueText("Automatic")
    load, seed = NumberBox("Load", 1, MAX_LIGHTPATHS, usual.load), NumberBox("Seed", 0, 10**9)
    load.setEnabled(False)
    kind.currentIndexChanged.connect(
        lambda at: load.setEnabled(kinds[at] is InstanceKind.BOUNDED_LOAD)
    )
    feasible = check_box("Feasible in every model", checked=True)
    made: list[Document] = []

    def make() -> None:
        recipe = Recipe(
            kinds[kind.currentIndex()],
            count.value(),
            nodes.value() if nodes.value() > 1 else None,
            W.value() or None,
            seed.value(),
            load.value(),
            feasible.isChecked(),
        )
        made.append(Document(generate(recipe), space.session.document.model, title=recipe.title))

    form = Form(space.window, "Generate an Instance", "Generate", make)
    captions = ("InstanceKind", "Lightpaths", "Nodes", "W (colors)", "Highest load", "Seed", "")
    form.set_body(fields(zip(captions, (kind, count, nodes, W, load, seed, feasible), strict=True)))
    if form.run():
        files.start(made[0], made[0].title)

"""Starting on a network: a ring, a blank one, or a real backbone."""

from collections.abc import Iterable

from PySide6.QtCore import QCoreApplication, QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QLineEdit, QListWidget

from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document.files import DocumentFiles
from flexgrid_gui.app.widgets.basic import (
    NumberBox,
    PictureView,
    card,
    check_box,
    column,
    label,
    row,
    tell,
)
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.maps.scene import draw_bare_map
from flexgrid_gui.drawing.shapes import Rect, Shape
from flexgrid_gui.files.networks.backbones import backbone, backbone_names, backbone_topology
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.limits import MAX_LINKS
from flexgrid_gui.model.network_edits import blank_ring
from flexgrid_gui.model.phrases import counted

_LIST_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)


def new_ring(space: Workspace, files: DocumentFiles) -> None:
    nodes = NumberBox("Nodes", 3, MAX_LINKS, 6)
    form = Form(space.window, "New Ring Network", "Create")
    form.set_body(fields([("Nodes", nodes)]))
    nodes.selectAll()
    if form.run():
        files.start(blank_ring(nodes.value()), "Untitled")


def new_backbone(space: Workspace, files: DocumentFiles) -> None:
    try:
        form = BackboneForm(space)
    except InputError as error:
        tell(space.window, "No backbone can be opened.", f"{error}.")
        return
    if form.run() and form.made:
        files.start(form.made, form.made.title)


class BackboneForm(Form):
    def __init__(self, space: Workspace) -> None:
        self._names, self._look = backbone_names(), space.look
        super().__init__(space.window, "New Real Backbone", "Create", self._make)
        self.made: Document | None = None
        self.search = QLineEdit(placeholderText="Search by name", clearButtonEnabled=True)
        self.search.setAccessibleName("Search by name")
        self.list = QListWidget()
        self.list.setAccessibleName("Backbones")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.preview = PictureView("Map of the backbone", self._draw)
        self.about = label(role="muted", wrap=True)
        self.demands = check_box("With its demands", checked=True)
        self._shown: Document | None = None
        halves = row(
            column(self.search, card(self.list)),
            column(card(self.preview), self.about, self.demands),
            spacing=10,
        )
        halves.setStretch(0, 1)
        halves.setStretch(1, 3)
        self.set_body(halves)
        self.resize(space.window.size() * 0.8)
        self.search.installEventFilter(self)
        self.search.textChanged.connect(self._filter)
        self.list.currentTextChanged.connect(self._show)
        self.list.itemDoubleClicked.connect(self.confirm.click)
        self._filter("")

    def _make(self) -> None:
        if self._shown is None:
            raise InputError(f"No backbone has {quoted(self.search.text())} in its name")
        self.made = backbone(self.list.currentItem().text(), self.demands.isChecked())

    def _filter(self, typed: str) -> None:
        words = typed.casefold().split()
        self.list.clear()
        self.list.addItems([n for n in self._names if all(word in n.casefold() for word in words)])
        self.list.setCurrentRow(0)

    def _show(self, name: str) -> None:
        topology = backbone_topology(name) if name else None
        self._shown = document = topology.document if topology else None
        count = len(topology.demands) if topology else 0
        self.demands.setText(f"With its {counted(count, 'demand')}")
        self.demands.setVisible(count > 0)
        self.about.setText("No backbone has such a name.")
        if document:
            nodes, links = document.instance.node_count, document.instance.network.link_count
            size = f"{nodes:,} nodes and {counted(links, 'link')}{', no demands' * (not count)}"
            self.about.setText(f"{size}. {document.notes}")
        self.show_error("")
        self.preview.update()

    def _draw(self, area: Rect) -> Iterable[Shape]:
        return draw_bare_map(self._shown, self._look, area) if self._shown else ()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The list is browsed without leaving the search."""
        if isinstance(event, QKeyEvent) and event.key() in _LIST_KEYS:
            return QCoreApplication.sendEvent(self.list, event)
        return False

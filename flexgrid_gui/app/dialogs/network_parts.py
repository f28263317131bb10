"""Forms for what the mouse does on the map and the grid, so that keys can do it too."""

from collections.abc import Callable
from math import isfinite

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from flexgrid_gui.app.dialogs.form import Form, fields
from flexgrid_gui.app.document import network_editing
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import one_line
from flexgrid_gui.model.coloring import block, parse_runs, without
from flexgrid_gui.model.edits import without_decimal_comma
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_LINKS
from flexgrid_gui.model.positions import positions_of
from flexgrid_gui.model.route_edits import parse_route, route_for


class NodeBox(QComboBox):
    """A node, picked from the list or typed by name or number."""

    def __init__(self, instance: Instance, node: int) -> None:
        super().__init__(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert)
        self._instance = instance
        nodes = range(1, min(instance.node_count, MAX_LINKS + 1) + 1)
        self.addItems([one_line(instance.node_label(node)) for node in nodes])
        self.setSizeAdjustPolicy(self.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(16)
        self.setCurrentIndex(node - 1)
        if (line := self.lineEdit()) and not instance.node_names:
            # Or a typed 1 would become 10.
            line.setCompleter(None)  # type: ignore[arg-type]

    def node(self) -> int:
        text = self.currentText()
        if self.currentIndex() >= 0 and text == self.itemText(self.currentIndex()):
            return self.currentIndex() + 1
        try:
            (node,) = parse_route(self._instance, text)
        except ValueError:
            node = 0
        if not 1 <= node <= self._instance.node_count:
            raise InputError(f"There is no node {quoted(text)}")
        return node


def _ask(
    space: Workspace, title: str, rows: dict[str, QWidget], apply: Callable[[], object]
) -> bool:
    form = Form(space.window, title, title.split()[0], apply)
    form.set_body(fields(rows.items()))
    first = next(iter(rows.values()))
    first.setFocus()
    if isinstance(first, NodeBox) and (line := first.lineEdit()):
        line.selectAll()
    return form.run()


def choose_named_node(space: Workspace, title: str, then: Callable[[int], None]) -> None:
    box = NodeBox(space.session.instance, 1)
    if _ask(space, title, {"Node": box}, box.node):
        then(box.node())


def ask_new_link(space: Workspace, source: int | None = None) -> None:
    """It first offers the link that closes a line into a ring."""
    instance = space.session.instance
    source = source or instance.node_count
    linked = {source, *(node for node, _ in instance.network.neighbors[source])}
    target = next((n for n in range(1, instance.node_count + 1) if n not in linked), 1)
    s, t = NodeBox(instance, source), NodeBox(instance, target)
    km = QLineEdit(placeholderText="by the map's scale" if instance.network.has_km else "none")

    def add() -> None:
        network_editing.add_typed_link(space, s.node(), t.node(), km.text())

    _ask(space, "Add a Link", {"From": s, "To": t, "Length in km": km}, add)


def _link_boxes(instance: Instance) -> tuple[dict[str, QWidget], Callable[[], int]]:
    s, t = (NodeBox(instance, node) for node in instance.network.fibers[0])

    def link() -> int:
        if (fiber := instance.network.fiber_of.get((s.node(), t.node()))) is None:
            raise InputError(f"There is no link {instance.span_label(s.node(), t.node())}")
        return fiber % instance.network.link_count

    return {"From": s, "To": t}, link


def ask_link_length(space: Workspace) -> None:
    (rows, link), km = _link_boxes(space.session.instance), QLineEdit(placeholderText="none")

    def measure() -> None:
        network_editing.measure_link(space, link(), km.text())

    _ask(space, "Set a Link's Length", rows | {"Length in km": km}, measure)


def ask_link_to_remove(space: Workspace) -> None:
    rows, link = _link_boxes(space.session.instance)
    if _ask(space, "Remove a Link", rows, link):
        network_editing.remove_link(space, link())


def ask_position(space: Workspace, node: int) -> None:
    x, y = (QLineEdit(f"{value:g}") for value in positions_of(space.session.document)[node - 1])

    def number(line: QLineEdit, what: str) -> float:
        text = without_decimal_comma(line.text().strip(), what)
        try:
            if isfinite(value := float(text)) and abs(value) <= 1e12:
                return value
        except ValueError:
            pass
        raise InputError(f"{what} must be a number such as 4.8, not {quoted(text)}")

    def move() -> None:
        network_editing.move_node(space, node, (number(x, "x"), number(y, "y")))

    x.selectAll()
    _ask(space, "Move Node", {"x, to the right": x, "y, upward": y}, move)


def ask_reserved(space: Workspace, release: bool) -> None:
    document, instance, index = (
        space.session.document,
        space.session.instance,
        space.selection.single,
    )
    network, colors, where = instance.network, QLineEdit(placeholderText="0-2, 7"), QComboBox()
    places: list[tuple[str, list[int] | None]] = [("All links", None)]
    if index is not None and (route := route_for(document, index)):
        places.append((f"The route of {space.names([index])}", network.fibers_on(route)))
    places += (
        (instance.fiber_label(f), [f]) for f in range(min(network.fiber_count, 2 * MAX_LINKS))
    )
    where.addItems([one_line(text[:60]) for text, _ in places])

    def reserve() -> None:
        runs = parse_runs(colors.text())
        if not runs or (without(runs, block(0, instance.W)) and not release):
            raise InputError(
                f'Give some of the colors from 0 to {instance.W - 1}, such as "0-2, 7"'
            )
        network_editing.reserve(space, runs, places[where.currentIndex()][1], release)

    title = "Release Colors" if release else "Reserve Colors"
    _ask(space, title, {"Colors": colors, "On": where}, reserve)

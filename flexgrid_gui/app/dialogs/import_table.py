"""The preview in which the user settles whatever a table leaves open."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QComboBox,
    QHeaderView,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from flexgrid_gui.app.dialogs.file_names import READABLE, choose_file, dropped_files
from flexgrid_gui.app.dialogs.form import Form
from flexgrid_gui.app.dialogs.import_controls import control_for, show_assumed
from flexgrid_gui.app.document.background import ReadingCancelledError, in_background
from flexgrid_gui.app.widgets.basic import (
    STRETCH,
    ElidingBox,
    NumberBox,
    as_tooltip,
    column,
    label,
    row,
    set_tone,
)
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.drawing.text import font, one_line
from flexgrid_gui.files.formats import open_network
from flexgrid_gui.files.networks.backbones import backbone_names
from flexgrid_gui.files.networks.topology import Topology
from flexgrid_gui.files.tables.cells import column_letters
from flexgrid_gui.files.tables.choices import Choices, Hint, Question, Reading, Role, Roles, Topic
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Instance
from flexgrid_gui.model.limits import MAX_COLORS
from flexgrid_gui.model.phrases import counted

_FROM_FILE = "a network from a file…"
_FAULTS_LISTED = 5
_MOST_ROWS = 40
_MOST_COLUMNS = 30
_ROLES = (None, *Role)


def settle_table(
    space: Workspace,
    name: str,
    reading: Reading,
    choices: Choices,
    reread: Callable[[Choices], Reading],
    networks: Sequence[Topology] | None = None,
) -> Reading | None:
    """`networks` are offered beside the backbones. With None the rows go on the open instance."""
    dialog = ImportDialog(space, name, reading, choices, reread, networks)
    # The dialog has shown the warnings.
    return replace(dialog.reading, warnings=()) if dialog.run() else None


class ImportDialog(Form):
    """A question stays in view once it is answered, so that the answer can be changed."""

    def __init__(
        self,
        space: Workspace,
        name: str,
        reading: Reading,
        choices: Choices,
        reread: Callable[[Choices], Reading],
        networks: Sequence[Topology] | None,
    ) -> None:
        super().__init__(space.window, f"Import {name}", "Import")
        self._name, self._reread = name, reread
        self.reading, self.choices = reading, choices
        self.answers: dict[Topic, Any] = {}
        self._typed_W = False
        self._lines: dict[Topic, QWidget] = {}
        self.preview = TablePreview(space, lambda roles: self._choose(roles=roles))
        self.header_row = NumberBox("Row of the headings", 0, 1000, reading.header_row)
        self.header_row.setSpecialValueText("none")
        self.header_row.valueChanged.connect(lambda at: self._choose(header_row=at, roles=None))
        self.summary = label(role="muted")
        self._questions = column()
        self.kind = QComboBox()
        self.kind.setAccessibleName("What the rows are")
        self.kind.addItems(["lightpaths", "links of a network"])
        self.kind.activated.connect(lambda at: self._choose(as_links=bool(at), roles=None))
        self.network = NetworkBox(space, networks or (), self._put_on, self.show_error)
        self._on = label("on")
        where = [self.kind, self._on, self.network]
        if networks is None:
            where = [label(f"the lightpaths of {one_line(space.session.name)[:60]}")]
        self._offers_networks = networks is not None
        self.setAcceptDrops(self._offers_networks)
        top = row(label("The rows are"), *where, STRETCH, label("Headings in row"), self.header_row)
        self.warnings = label(wrap=True)
        set_tone(self.warnings, "warning")
        self.set_body(top, self.preview, self.summary, self._questions, self.warnings)
        self.resize(
            min(78 * space.look.em, space.window.width()), round(0.8 * space.window.height())
        )
        self._choose()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(bool(dropped_files(event)))

    def dropEvent(self, event: QDropEvent) -> None:
        path = dropped_files(event)[0]
        QTimer.singleShot(0, self, lambda: self.network.take(path))
        event.acceptProposedAction()

    def _put_on(self, network: Topology | None) -> None:
        self._choose(network=network, as_links=False, nodes=None, first_node=None, W=self._kept_W())

    def _choose(self, **changes: Any) -> None:
        """Read the table again with these choices, and show what is still open."""
        self.choices = choices = replace(self.choices, **changes)
        try:
            if changes:
                reading = in_background(self, self._name, partial(self._reread, choices))
                if choices is not self.choices:  # A later choice was made meanwhile.
                    return
                self.reading = reading
        except (InputError, ReadingCancelledError) as error:
            self.confirm.setEnabled(False)
            self.show_error(f"{error}." if str(error) else "Cancelled. Change anything to go on.")
            return
        if suggested := self._show_questions():
            self._choose(**suggested)
        else:
            self._show_reading()

    def _show_questions(self) -> dict[str, Any]:
        """A line for each question and hint. Returns the choices that new controls start with."""
        reading, suggested = self.reading, dict[str, Any]()
        hints = [warning for warning in reading.warnings if _has_control(warning)]
        raised = {topic: hint for hint in hints if isinstance(hint, Hint) for topic in hint.topics}
        asked = {question.topic: question for question in reading.questions}
        answered = {topic for topic in self._lines if getattr(self.choices, topic) is not None}
        wanted = {self._lines.get(topic) for topic in (*raised, *asked, *answered)}
        for line in set(self._lines.values()) - wanted:
            self._remove(line)
        for topic, question in asked.items():
            is_new = topic not in self._lines
            if is_new:
                self._add_line(label(question.message, wrap=True), [topic], question.options)
            # The likely W follows the other answers, until the user types one.
            follows = topic is Topic.W and not self._typed_W
            if (is_new or follows) and (first := _first_answer(question, reading)):
                suggested[topic.value] = first
        for hint in dict.fromkeys(raised.values()):
            topics = [topic for topic in hint.topics if topic is not Topic.NETWORK]
            if topics[0] not in self._lines:
                message = label(wrap=True)
                set_tone(message, "warning")
                self._add_line(message, topics, hint.options)
                show_assumed(self.answers[topics[0]], topics[0], hint.options)
            if message_label := self._lines[topics[0]].findChild(QLabel):
                message_label.setText(hint)
        return suggested

    def _remove(self, line: QWidget) -> None:
        for topic in [topic for topic, own in self._lines.items() if own is line]:
            del self._lines[topic], self.answers[topic]
        line.hide()
        line.deleteLater()

    def _add_line(
        self, message: QWidget, topics: Sequence[Topic], options: tuple[str, ...]
    ) -> None:
        line = QWidget()
        for topic in topics:
            self.answers[topic] = control_for(topic, options, partial(self._answer, topic))
            self._lines[topic] = line
        controls = row(*(self.answers[topic] for topic in topics))
        for place in range(len(topics)):
            controls.setStretch(place, 1)
        layout = row(message, controls, spacing=12)
        layout.setStretch(0, 3)
        layout.setStretch(1, 2)
        line.setLayout(layout)
        self._questions.addWidget(line)
        line.show()
        if len(self.answers) == len(topics):
            self.answers[topics[0]].setFocus()

    def _answer(self, topic: Topic, value: object) -> None:
        self._typed_W |= topic is Topic.W
        self._choose(**{"W": self._kept_W(), topic.value: value})

    def _kept_W(self) -> int | None:
        """One that was only suggested is worked out again."""
        return self.choices.W if self._typed_W or Topic.W not in self._lines else None

    def _show_reading(self) -> None:
        reading, document = self.reading, self.reading.document
        self.preview.show_reading(reading)
        if isinstance(box := self.answers.get(Topic.W), NumberBox) and not self._typed_W:
            box.show_value(document.instance.W if document else self.choices.W or 0)
            if box is self.focusWidget():
                box.selectAll()
        self.header_row.show_value(reading.header_row)
        if self._offers_networks:
            self.kind.setCurrentIndex(reading.as_links)
            self.network.show_reading(reading, self.choices.network)
            for widget in (self._on, self.network):
                widget.setVisible(not reading.as_links)
        faults = [fault.message for fault in reading.faults]
        if len(faults) > _FAULTS_LISTED:
            faults[_FAULTS_LISTED:] = ["More cells have mistakes; they are marked above"]
        unsettled = [
            q.message for q in reading.questions if getattr(self.choices, q.topic) is not None
        ]
        self.show_error("\n".join(faults + unsettled))
        warnings = [warning for warning in reading.warnings if not _has_control(warning)]
        self.warnings.setText("\n".join(warnings))
        self.warnings.setVisible(bool(warnings))
        self.confirm.setEnabled(document is not None)
        is_loose = self._offers_networks and not (reading.network or reading.as_links)
        invitation = "To put the rows on a network, choose one above or drop its file here."
        summary = _summary(document.instance, reading.as_links) if document else invitation
        self.summary.setText(summary)
        self.summary.setVisible(bool(document) or is_loose)


def _has_control(warning: str) -> bool:
    return isinstance(warning, Hint) and warning.topics != (Topic.NETWORK,)


def _first_answer(question: Question, reading: Reading) -> object:
    options = question.options
    if question.topic is Topic.W:
        return min(int(options[0]), MAX_COLORS) if options else None
    return {Topic.NODES: options, Topic.ROLES: reading.roles}.get(question.topic)


def _summary(instance: Instance, as_links: bool) -> str:
    nodes, links = f"{instance.node_count:,} nodes", counted(instance.network.link_count, "link")
    network = f"a line of {nodes}" if instance.links is None else f"{nodes} and {links}"
    if as_links:
        return network
    return f"{counted(len(instance.lightpaths), 'lightpath')} on {network}, with W = {instance.W:,}"


class NetworkBox(ElidingBox):
    """Says which network the rows are put on, and offers the others."""

    def __init__(
        self,
        space: Workspace,
        networks: Sequence[Topology],
        chosen: Callable[[Topology | None], None],
        failed: Callable[[str], None],
    ) -> None:
        super().__init__()
        self._space, self._chosen, self._failed = space, chosen, failed
        self._networks: list[Topology | None] = [None, *networks]
        self._shown = 0
        self.setAccessibleName("The network that the rows are put on")
        self.setMinimumContentsLength(26)
        self.addItems(["a line", *(one_line(network.name) for network in networks), _FROM_FILE])
        self.addItems(backbone_names())
        self.activated.connect(self._pick)

    def show_reading(self, reading: Reading, chosen: Topology | None) -> None:
        if chosen is None:
            links = reading.document and reading.document.instance.links
            has_own = (
                reading.network or links or (not reading.document and Role.ROUTE in reading.roles)
            )
            self.setItemText(0, "the links that the file gives" if has_own else "a line")
        self._shown = next(at for at, network in enumerate(self._networks) if network is chosen)
        self.setCurrentIndex(self._shown)

    def take(self, path: Path | str) -> None:
        """Choose the network in this file, or the backbone of this name."""
        name = Path(path).name
        try:
            network = in_background(self.window(), name, partial(open_network, path))
        except (InputError, ReadingCancelledError) as error:
            self._failed(str(error))
            return
        self.insertItem(len(self._networks), one_line(network.name))
        self._networks.append(network)
        self._chosen(network)

    def _pick(self, at: int) -> None:
        self.setCurrentIndex(self._shown)
        if at < len(self._networks):
            self._chosen(self._networks[at])
        elif at > len(self._networks):
            self.take(self.itemText(at))
        elif path := choose_file(self._space, "Choose a network", READABLE):
            self.take(path)


class TablePreview(QTableWidget):
    def __init__(self, space: Workspace, roles_chosen: Callable[[Roles], None]) -> None:
        super().__init__()
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        self.setAccessibleName("Preview of the table")
        self._look, self._roles_chosen = space.look, roles_chosen
        self._roles: Roles = ()
        self.role_boxes: list[QComboBox] = []
        self.horizontalHeader().setMinimumSectionSize(round(11.5 * space.look.em))
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setDefaultSectionSize(2 * space.look.em)
        self.verticalHeader().setMinimumWidth(3 * space.look.em)

    def show_reading(self, reading: Reading) -> None:
        """The first rows, and any later one that has a mistake."""
        faults = {(fault.row, fault.column): fault.message for fault in reading.faults}
        wanted = {*range(1, _MOST_ROWS + 1), *(row for row, _ in faults if row)}
        numbers = sorted(number for number in wanted if number <= len(reading.cells))
        widest = max((len(reading.cells[number - 1]) for number in numbers), default=0)
        self._show_roles(reading.roles + (None,) * (widest - len(reading.roles)))
        self.setRowCount(len(numbers) + 1)
        self.setVerticalHeaderLabels(["", *map(str, numbers)])
        theme = self._look.theme
        for place, number in enumerate(numbers, 1):
            cells = reading.cells[number - 1]
            for across in range(self.columnCount()):
                item = QTableWidgetItem(
                    one_line(cells[across][:200]) if across < len(cells) else ""
                )
                item.setFont(font(self._look.em, bold=number == reading.header_row))
                if number < reading.header_row or self._roles[across] is None:
                    item.setForeground(QColor(theme.muted))
                if message := faults.get((number, across + 1)) or faults.get((number, None)):
                    item.setText(f"✕ {item.text()}")
                    item.setBackground(QColor(theme.danger_wash))
                    item.setToolTip(as_tooltip(message))
                self.setItem(place, across, item)

    def _show_roles(self, roles: Roles) -> None:
        self._roles, count = roles, min(len(roles), _MOST_COLUMNS)
        self.setRowCount(max(1, self.rowCount()))
        self.setColumnCount(count)
        self.setHorizontalHeaderLabels([column_letters(across + 1) for across in range(count)])
        del self.role_boxes[count:]
        for across in range(len(self.role_boxes), count):
            box = QComboBox(maxVisibleItems=len(_ROLES))
            box.setAccessibleName(f"What column {column_letters(across + 1)} holds")
            box.addItems([role.label if role else "(not read)" for role in _ROLES])
            box.activated.connect(lambda at, across=across: self._pick(across, _ROLES[at]))
            self.setCellWidget(0, across, box)
            self.role_boxes.append(box)
        for box, role in zip(self.role_boxes, roles, strict=False):
            box.setCurrentIndex(_ROLES.index(role))

    def _pick(self, across: int, role: Role | None) -> None:
        """A role belongs to one column, so the column that had it loses it."""
        others = [None if other is role else other for other in self._roles]
        self._roles_chosen((*others[:across], role, *others[across + 1 :]))

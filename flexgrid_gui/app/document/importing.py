"""From a file or the clipboard to a document: which network it goes on, and when to ask."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from flexgrid_gui.app.document.background import in_background
from flexgrid_gui.app.workspace import Workspace
from flexgrid_gui.files.formats import examine
from flexgrid_gui.files.networks.topology import Topology
from flexgrid_gui.files.source import read_bytes
from flexgrid_gui.files.tables import words
from flexgrid_gui.files.tables.choices import NO_CHOICES, Choices, Hint, Reading, Topic


@dataclass(frozen=True)
class Source:
    """A file's bytes or the clipboard's text."""

    name: str
    content: bytes | str


class Importer:
    """Its readings have a document, and only the warnings that the user has not yet seen."""

    def __init__(self, space: Workspace) -> None:
        self._space, self._session = space, space.session
        # What the open document was made from: a network's file, or a table with no network.
        self._network: Topology | None = None
        self._table: Source | None = None
        space.session.replaced.connect(self._forget)

    def fetch(self, path: Path) -> Source:
        return Source(
            path.name, in_background(self._space.window, path.name, partial(read_bytes, path))
        )

    def remember(self, source: Source, reading: Reading) -> None:
        """Call it once the reading's document is open."""
        self._network = reading.network or reading.topology
        is_loose = reading.cells and not self._network and not _is_own(reading)
        self._table = source if is_loose else None

    def _forget(self) -> None:
        self._network = self._table = None

    def read(
        self, source: Source, choices: Choices = NO_CHOICES, pasting: bool = False
    ) -> Reading | None:
        """With the user's help where it is needed. None if they cancel."""
        reading, network = self._examine(source, choices), self._open_network()
        is_sure = True
        if network and not choices.network and _may_go_on_network(reading):
            on_it = self._examine(source, replace(choices, network=network, as_links=False))
            # A network with nothing on it is waiting for its demands. Any other may just be there.
            is_sure = pasting or not self._session.instance.lightpaths
            is_named = any(question.topic is Topic.NODES for question in reading.questions)
            if is_sure or (_fits(on_it) and (self._network or is_named)):
                reading, choices = on_it, replace(choices, network=network, as_links=False)
        named = [set(q.options) for q in reading.questions if q.topic is Topic.NODES]
        known = self._session.instance.node_names
        if named and choices.nodes is None and named[0] <= set(known) and not network:
            self._space.remarked.emit("The order of the nodes was taken from the open document.")
            return self.read(source, replace(choices, nodes=known), pasting)
        return self._settled(source, reading, choices, is_sure)

    def read_solution(self, source: Source) -> Reading | None:
        from flexgrid_gui.app.dialogs.import_table import settle_table
        from flexgrid_gui.files.solution import examine_solution

        onto, choices = self._session.document, Choices(network=self._open_network())
        reread = partial(examine_solution, source.content, onto, file_name=source.name)
        reading = in_background(self._space.window, source.name, partial(reread, choices))
        has_hints = reading.cells and any(isinstance(warning, Hint) for warning in reading.warnings)
        if reading.document and not has_hints:
            return reading
        return settle_table(self._space, source.name, reading, choices, reread)

    def under_open_table(self, reading: Reading) -> tuple[Source, Choices] | None:
        """If this is a bare network, and the open document a table whose endpoints are on it."""
        network, table = reading.topology, self._table
        if not (network and table) or self._session.modified or network.demands:
            return None
        choices = Choices(network=replace(network, warnings=reading.warnings), as_links=False)
        return None if self._examine(table, choices).faults else (table, choices)

    def network_among(self, sources: Sequence[Source]) -> tuple[Source, Topology | None] | None:
        """Of files that come together, the one that the others go on. No topology if cancelled."""
        likeness = [_likeness(source, self._examine(source, NO_CHOICES)) for source in sources]
        if max(likeness) == 0:
            return None
        source, choices = sources[likeness.index(max(likeness))], Choices(as_links=True)
        reading = self._examine(source, choices)
        if reading.document is None or max(likeness) == 1:
            settled = self._settled(source, reading, choices, is_sure=False)
            return source, settled.topology if settled else None
        return source, reading.topology

    def _examine(self, source: Source, choices: Choices) -> Reading:
        read = partial(examine, source.content, choices, source.name)
        return in_background(self._space.window, source.name, read)

    def _settled(
        self, source: Source, reading: Reading, choices: Choices, is_sure: bool
    ) -> Reading | None:
        from flexgrid_gui.app.dialogs.import_table import settle_table

        # A column that is not read may be the very solution, so a warning opens the preview too.
        if not reading.cells or (reading.document and not reading.warnings and is_sure):
            return reading
        reread: Callable[[Choices], Reading] = partial(
            examine, source.content, file_name=source.name
        )
        offered = [network for network in (choices.network, self._open_network()) if network]
        return settle_table(self._space, source.name, reading, choices, reread, offered[:1])

    def _open_network(self) -> Topology | None:
        document, read = self._session.document, self._network
        if document.instance.links is None:
            return None
        if read and read.instance.nodes == document.instance.nodes:
            has_W = read.has_W or read.instance.W != document.instance.W
            return replace(Topology.of(document, read.name, has_W), ids=read.ids)
        return Topology.of(document, self._session.name)


def _is_own(reading: Reading) -> bool:
    """A table that Flexgrid wrote says everything itself."""
    return any(row and row[0].startswith("# model = ") for row in reading.cells[:5])


def _fits(reading: Reading) -> bool:
    """Whether the endpoints are on the network beyond doubt."""
    topics = [question.topic for question in reading.questions]
    topics += [t for hint in reading.warnings if isinstance(hint, Hint) for t in hint.topics]
    return not reading.faults and Topic.FIRST_NODE not in topics


def _may_go_on_network(reading: Reading) -> bool:
    return bool(reading.cells) and not (reading.as_links or reading.network or _is_own(reading))


def _likeness(source: Source, reading: Reading) -> int:
    """How much a file looks like a network. At 1 it is only a list with no header."""
    document = reading.document
    if reading.as_links or (reading.topology and not reading.topology.demands):
        return 3
    if reading.topology or (
        document and document.instance.links and (reading.is_document or _is_own(reading))
    ):
        return 2
    is_bare_list = reading.cells and not reading.header_row
    return int(bool(is_bare_list) and not words.mentions(source.name, words.OF_LIGHTPATHS))

"""Finding and opening the files that a command is given."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import replace

from flexgrid_gui.cli.console import complain, is_closed_pipe, unexpected
from flexgrid_gui.files.document import Loaded
from flexgrid_gui.files.formats import open_file, open_network
from flexgrid_gui.files.tables.choices import Choices, TableError, Topic, Use, with_remedies
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError

_REMEDIES = {
    Topic.W: 'Give it with -W, or in a line such as "W = 8" above a table\'s header.',
    Topic.NODES: "Give it from left to right with --nodes, separated by commas,"
    " or give their network with --network.",
    Topic.ROLES: "Mend the header, or list the columns as in --columns name,s,t,a,b,w.",
    Topic.DECIMAL_MARK: "Choose with --decimal-mark point or --decimal-mark comma.",
    Topic.SHEET: "Choose one with --sheet.",
    Topic.ENCODING: "If names look wrong, choose with --encoding, or save the file as UTF-8.",
    Topic.NETWORK: "If the nodes do not lie on a line, give their network with --network.",
    Topic.FIRST_NODE: "Say how it counts them with --first-node 0 or --first-node 1.",
    Topic.UNIT: "Say which with --unit slots, ghz or gbps; --gbps-per-color also means Gb/s.",
    Topic.DEMAND_SCALE: "To scale them, use --demand-scale.",
    Topic.GBPS_PER_COLOR: "Give the Gb/s of a color, as in --gbps-per-color 25.",
    Topic.DIRECTED: "For a fiber each way, use --directed.",
    Topic.PIN: "To keep them, use --pin colors.",
    Topic.FIRST_COLOR: "If they do, use --first-color 1.",
}
_USES = {"check": Use.CHECK, "convert": None, "render": None}


def opened(
    file: str, flags: Namespace, reader: Callable[[str, Choices], Loaded] = open_file
) -> Document:
    """The file's document under the flags. Its warnings go to standard error."""
    choices = Choices(
        W=getattr(flags, "W", None),
        model=flags.model,
        header_row=flags.header_row,
        roles=flags.columns,
        decimal_mark={"point": ".", "comma": ","}.get(flags.decimal_mark),
        nodes=flags.nodes,
        sheet=flags.sheet,
        encoding=flags.encoding,
        first_node=flags.first_node,
        unit=flags.unit,
        demand_scale=flags.demand_scale,
        directed=flags.directed,
        guard=flags.guard,
        optional=flags.optional,
        pin=flags.pin,
        gbps_per_color=flags.gbps_per_color,
        first_color=flags.first_color,
        needs_W=getattr(flags, "needs_W", True),
        use=_USES.get(flags.run.__name__, Use.SOLVE),
    )
    if isinstance(flags.network, str):  # It is read once, for all the files.
        flags.network = open_network(flags.network, choices)
    loaded = reader(file, replace(choices, network=flags.network))
    for warning in loaded.warnings:
        complain(with_remedies(warning, _REMEDIES), f"{file}: warning: ")
    return loaded.document


def reported(file: str, error: Exception) -> str:
    """Tell standard error why this file failed, and give the same message."""
    if is_closed_pipe(error):
        raise error
    if isinstance(error, TableError):
        message = error.explained(_REMEDIES)
    else:
        message = str(error) if isinstance(error, InputError) else unexpected(error)
    complain(message, f"{file}: ")
    return message

"""The commands that write a file: `flexgrid render`, `convert` and `generate`."""

from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from flexgrid_gui.algorithms.runner import verdict
from flexgrid_gui.cli.console import Exit, complain
from flexgrid_gui.cli.inputs import opened, reported
from flexgrid_gui.cli.solve import EXIT_CODES, solved
from flexgrid_gui.drawing.export import drawable, export_figure, needs_solving
from flexgrid_gui.drawing.options import checked_options, figure_suffix
from flexgrid_gui.files.formats import format_for, write_as
from flexgrid_gui.files.networks.backbones import backbone
from flexgrid_gui.model import generator
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network_generator import generate_document


def render(flags: Namespace) -> int:
    """An instance with no solution is drawn too, and the exit code is that of the solving."""
    figure_suffix(flags.output)
    size = flags.scale, flags.width, flags.font_size
    options, code = checked_options(flags.parts, flags.black_and_white, *size), Exit.VALID
    try:
        document = opened(flags.file, flags)
        if needs_solving(document):
            result = solved(document, flags)
            document, code = drawable(result, document), EXIT_CODES[result.status]
            print(f"{flags.file}: {verdict(result)}")
        complain(export_figure(document, Path(flags.output), options), f"{flags.output}: warning: ")
    except Exception as error:
        reported(flags.file, error)
        return Exit.ERROR
    return code


def convert(flags: Namespace) -> int:
    format = format_for(flags.output, flags.format)
    try:
        write_as(opened(flags.file, flags), flags.output, format)
    except Exception as error:
        reported(flags.file, error)
        return Exit.ERROR
    return Exit.VALID


def generate(flags: Namespace) -> int:
    if flags.network and (flags.nodes or flags.kind not in ("general", "backbone")):
        raise InputError("--network gives the nodes and links, so leave out --kind and --nodes")
    recipe = generator.Recipe(
        kind=generator.InstanceKind("backbone" if flags.network else flags.kind),
        lightpaths=flags.lightpaths,
        nodes=flags.nodes,
        W=flags.W,
        seed=flags.seed,
        load=flags.load,
        feasible=not flags.infeasible,
        guard=flags.guard,
        directed=flags.directed,
        optional=flags.optional,
        rates=flags.rates,
    )
    model = flags.model or Model.CONTIGUOUS
    network = backbone(flags.network) if flags.network else None
    write_as(replace(generate_document(recipe, network), model=model), flags.output, flags.format)
    return Exit.VALID

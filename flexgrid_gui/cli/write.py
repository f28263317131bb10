"""The commands that write a file: `flexgrid render`, `convert` and `generate`."""

import math
from argparse import Namespace
from dataclasses import replace
from pathlib import Path

from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.cli.console import Exit
from flexgrid_gui.cli.inputs import opened, reported
from flexgrid_gui.cli.solve import EXIT_CODES, solved, verdict
from flexgrid_gui.drawing.export import FIGURE_FORMATS, export_figure
from flexgrid_gui.drawing.options import FigureOptions
from flexgrid_gui.files.formats import format_for, write_as
from flexgrid_gui.files.networks.backbones import backbone
from flexgrid_gui.model import generator
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.network_generator import generate_document
from flexgrid_gui.model.question import is_question


def render(flags: Namespace) -> int:
    """An instance with no solution is drawn too, and the exit code is that of the solving."""
    output = Path(flags.output)
    if output.suffix.lower() not in FIGURE_FORMATS:
        raise InputError(f"A figure's name ends in one of {', '.join(FIGURE_FORMATS)}: {output}")
    if not 0 < flags.scale < math.inf:
        raise InputError(f"The scale must be a number above 0, not {flags.scale}")
    code = Exit.VALID
    try:
        document = opened(flags.file, flags)
        if document.is_unsolved and not is_question(document):
            result = solved(document, flags)
            if result.status is Status.ERROR:
                raise InputError(result.reason)
            print(f"{flags.file}: {verdict(result)}")
            document, code = result.onto(document), EXIT_CODES[result.status]
        options = FigureOptions(flags.parts, monochrome=flags.black_and_white, scale=flags.scale)
        export_figure(document, output, options)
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

"""The commands that write a file: `flexgrid render`, `convert` and `generate`."""

import math
from argparse import Namespace
from pathlib import Path

from flexgrid_gui.algorithms.job import Status
from flexgrid_gui.cli.console import Exit
from flexgrid_gui.cli.inputs import opened, reported
from flexgrid_gui.cli.solve import EXIT_CODES, solved, verdict
from flexgrid_gui.drawing.export import FIGURE_FORMATS, export_figure
from flexgrid_gui.drawing.options import FigureOptions
from flexgrid_gui.files.formats import format_for, write_as
from flexgrid_gui.model import generator
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.instance import Model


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
        if document.is_unsolved:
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
    recipe = generator.Recipe(
        kind=generator.InstanceKind(flags.kind),
        lightpaths=flags.lightpaths,
        nodes=flags.nodes,
        W=flags.W,
        seed=flags.seed,
        load=flags.load,
        feasible=not flags.infeasible,
    )
    model = flags.model or Model.CONTIGUOUS
    document = Document(generator.generate(recipe), model, title=recipe.title)
    write_as(document, flags.output, flags.format)
    return Exit.VALID

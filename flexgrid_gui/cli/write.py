"""The commands that write a file: `flexgrid render`, `convert` and `generate`."""

from argparse import Namespace
from pathlib import Path

from flexgrid_gui import experiments
from flexgrid_gui.algorithms.runner import verdict
from flexgrid_gui.cli.console import Exit, complain
from flexgrid_gui.cli.inputs import opened, reported
from flexgrid_gui.cli.solve import EXIT_CODES, solved
from flexgrid_gui.drawing.export import drawable, export_figure, needs_solving
from flexgrid_gui.drawing.options import checked_options, figure_suffix
from flexgrid_gui.files.formats import expanded, format_for, write_as
from flexgrid_gui.model.phrases import counted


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
    arguments = {name: value for name, value in vars(flags).items() if name != "run"}
    experiments.generate(**arguments)
    if flags.count is not None:
        # `compare` would read them too.
        others = len(expanded([flags.output])) - flags.count
        also = f", which also holds {counted(others, 'other file')}" * (others > 0)
        print(f"Wrote {counted(flags.count, 'instance')} to {flags.output}{also}")
    return Exit.VALID

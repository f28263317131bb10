"""The commands and their flags."""

import argparse
from collections.abc import Callable
from typing import TypeVar

from flexgrid_gui.algorithms.job import Order, Settings
from flexgrid_gui.cli.check import check
from flexgrid_gui.cli.compare import compare, compare_flags
from flexgrid_gui.cli.homework import grade, grade_flags, homework, homework_flags
from flexgrid_gui.cli.simulate import simulate, traffic_flags
from flexgrid_gui.cli.solve import algorithms, minimize, solve
from flexgrid_gui.cli.worst_case import contest_flags, worst_case
from flexgrid_gui.cli.write import convert, generate, render
from flexgrid_gui.drawing.options import FIGURE_FORMATS, FigureOptions, FigurePart
from flexgrid_gui.files.formats import Format
from flexgrid_gui.files.tables.choices import parse_pin, parse_scale, parse_unit
from flexgrid_gui.files.tables.header import parse_roles
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import to_whole
from flexgrid_gui.model.optics import to_rate
from flexgrid_gui.version import __version__

T = TypeVar("T")
Parser = argparse.ArgumentParser

_EXIT_CODES = (
    "Exit codes: 0 a valid assignment; 1 infeasible, or check found a problem; 2 bad input;"
    " 3 nothing valid was found."
)


def run_command(arguments: list[str]) -> int:
    try:
        flags = _parser().parse_args(arguments)
        return int(flags.run(flags))
    except SystemExit as stop:  # How argparse ends after --help or a bad flag.
        return int(stop.code or 0)


def _parser() -> Parser:
    parser = Parser(
        prog="flexgrid",
        usage="flexgrid [FILE]\n       flexgrid COMMAND ...",
        description="Spectrum assignment in flex-grid optical networks."
        " With no command, opens the window.",
        epilog=_EXIT_CODES,
    )
    parser.add_argument("--version", action="version", version=f"Flexgrid {__version__}")
    commands = parser.add_subparsers(
        title="commands", metavar="COMMAND", required=True, prog="flexgrid"
    )

    def command(
        run: Callable[[argparse.Namespace], int], summary: str, *parts: Callable[[Parser], None]
    ) -> None:
        # No abbreviations: a flag added later must not break a script.
        added = commands.add_parser(
            run.__name__.replace("_", "-"),
            help=summary,
            description=summary,
            epilog=_EXIT_CODES,
            allow_abbrev=False,
        )
        added.set_defaults(run=run)
        for add_flags in parts:
            add_flags(added)

    solver = (_algorithm, _settings)
    command(solve, "assign colors", _files, *solver, _json, _solved_output, _tables)
    command(check, "check assignments", _files, _instance, _json, _tables)
    command(minimize, "find the fewest colors", _files, _search, _json, _solved_output, _tables)
    compared = (_files, compare_flags, _settings, _json, _style, _real_size, _tables)
    command(compare, "run several algorithms on one file or many", *compared)
    command(worst_case, "search for a bad instance", contest_flags, _heuristics, _output, _json)
    command(simulate, "measure the blocking of traffic", _file, traffic_flags, _json, _tables)
    command(render, "draw a figure", _file, _figure, _style, _real_size, *solver, _tables)
    command(convert, "save in another format", _file, _output, _tables)
    command(generate, "make random instances", _recipe, _problem, _output)
    command(homework, "set a question for each student", homework_flags)
    command(grade, "grade the answers to homework", grade_flags, _json)
    command(algorithms, "list the algorithms", _json)
    return parser


def _value(parse: Callable[[str], T]) -> Callable[[str], T]:
    """A flag's type whose error keeps our message."""

    def parsed(text: str) -> T:
        try:
            return parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parsed


def _listed(text: str) -> tuple[str, ...]:
    return tuple(item.strip() for item in text.split(","))


def _files(parser: Parser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="files, folders or wildcards")
    _problem(parser)


def _file(parser: Parser) -> None:
    parser.add_argument("file", metavar="FILE", help="a document, a table or a network")
    _problem(parser)


def _problem(parser: Parser) -> None:
    parser.add_argument(
        "--model",
        type=_value(Model.parse),
        metavar="M",
        help="non-contiguous (pmc), circular (pmccc) or contiguous (pmcc); overrides any file",
    )
    parser.add_argument(
        "-W",
        type=_value(lambda text: Instance(to_whole(text, "W")).W),
        metavar="N",
        help="the number of colors; overrides any file",
    )


def _algorithm(parser: Parser) -> None:
    parser.add_argument(
        "--algorithm",
        default="best",
        metavar="NAME",
        help="one of `flexgrid algorithms`, or your own as mine.py:function (best)",
    )


def _search(parser: Parser) -> None:
    add = parser.add_argument
    add(
        "--time-limit",
        default=Settings.time_limit,
        metavar="SECONDS",
        help="for each run (%(default)g)",
    )
    add("--seed", default=Settings.seed, metavar="N", help="for random choices (0)")


def _settings(parser: Parser) -> None:
    _search(parser)
    _heuristics(parser)
    add = parser.add_argument
    add("--routes", default=Settings.routes, metavar="K", help="that a fit tries, on a network (5)")


def _heuristics(parser: Parser) -> None:
    add = parser.add_argument
    orders = [order.value for order in Order]
    add("--order", default=Settings.order.value, choices=orders, help="for the fit heuristics")
    add("--channel-width", default=Settings.channel_width, metavar="N", help="for fixed-grid (4)")


def _json(parser: Parser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON, an object to a line")


def _instance(parser: Parser) -> None:
    parser.add_argument(
        "--instance",
        metavar="FILE",
        help="take colors and routes from each file, and the rest from this",
    )


def _output(parser: Parser) -> None:
    _destination(parser, "the file to write: .json .csv .tsv .xlsx .graphml", required=True)


def _solved_output(parser: Parser) -> None:
    _destination(parser, "save with the assignment; a folder for several files", required=False)


def _destination(parser: Parser, summary: str, required: bool) -> None:
    parser.add_argument("-o", "--output", required=required, metavar="OUT", help=summary)
    formats = [known.value for known in Format]
    parser.add_argument("--format", choices=formats, help="if not the one that OUT's ending names")


def _figure(parser: Parser) -> None:
    add = parser.add_argument
    add("-o", "--output", required=True, metavar="OUT", help=f"a {' '.join(FIGURE_FORMATS)} file")
    add("--parts", default=FigureOptions.parts, help=f"some of {','.join(FigurePart)}")


def _style(parser: Parser) -> None:
    add = parser.add_argument
    add("--scale", type=float, default=FigureOptions.scale, metavar="X", help="of a PNG (2)")
    add("--black-and-white", action="store_true", help="grays and outlines in place of hues")


def _real_size(parser: Parser) -> None:
    add = parser.add_argument
    add("--width", metavar="LENGTH", help="of the figure on paper, such as 8.5cm, 3.5in or 252pt")
    add("--font-size", metavar="PT", help="of its text on paper; none is under 7 (8 with --width)")


def _recipe(parser: Parser) -> None:
    add = parser.add_argument
    kinds = [kind.value for kind in InstanceKind]
    add("--kind", default=Recipe.kind.value, choices=kinds, help="what to make (general)")
    add("--lightpaths", type=int, default=Recipe.lightpaths, metavar="N", help="how many (10)")
    add("--nodes", type=int, metavar="N", help="how many (to suit the lightpaths)")
    add("--load", type=int, default=Recipe.load, metavar="N", help="for bounded-load (3)")
    add("--infeasible", action="store_true", help="overload an edge")
    add("--seed", type=int, default=Recipe.seed, metavar="N", help="decides the instance (0)")
    add("--count", type=int, metavar="N", help="so many, with rising seeds, into the folder OUT")
    add = parser.add_argument_group("on a ring, a tree, a grid or a backbone").add_argument
    add("--network", metavar="NAME", help="a backbone of topohub, such as germany50")
    add("--guard", type=int, default=0, metavar="N", help="free colors between lightpaths (0)")
    add("--directed", action="store_true", help="a fiber each way")
    add("--optional", action="store_true", help="lightpaths that may be blocked")
    add("--rates", action="store_true", help="optional lightpaths that ask for Gb/s")


def _question(parser: Parser) -> None:
    add = parser.add_argument_group(
        "what changes the question, in a document or a table"
    ).add_argument
    add("--network", metavar="FILE|NAME", help="a network's file, or a backbone such as germany50")
    add("--directed", action="store_true", default=None, help="each link is a fiber each way")
    guard = _value(lambda text: Instance(1, guard=to_whole(text, "guard")).guard)
    add("--guard", type=guard, metavar="N", help="free colors between two lightpaths")
    add("--optional", action="store_true", help="any lightpath may be blocked")
    add("--pin", type=_value(parse_pin), metavar="routes|colors", help="keep those of the file")
    rate = _value(lambda text: to_rate(text, "X"))
    add("--gbps-per-color", type=rate, metavar="X", help="one modulation, for any length")
    add("--first-color", type=int, metavar="N", help="what the file calls the lowest color (0)")


def _tables(parser: Parser) -> None:
    _question(parser)
    add = parser.add_argument_group("what a table may leave open").add_argument
    add("--nodes", type=_listed, metavar="A,B,…", help="the names of the nodes, in order")
    roles = _value(lambda text: parse_roles(_listed(text)))
    add("--columns", type=roles, metavar="name,s,t,…", help="what each holds; _ skips one")
    add("--header-row", type=int, metavar="N", help="counted from 1; 0 for no header")
    add("--decimal-mark", choices=("point", "comma"), help="how to read 1,200 and 1.200")
    add("--sheet", metavar="NAME", help="of a workbook")
    add("--encoding", metavar="NAME", help="such as cp1250")
    add("--first-node", type=int, metavar="N", help="what the table calls the network's first node")
    add("--unit", type=_value(parse_unit), metavar="slots|ghz|gbps", help="of sizes that have none")
    add("--demand-scale", type=_value(parse_scale), metavar="X", help="multiplies every size")

"""`flexgrid worst-case`."""

import sys
from argparse import ArgumentParser, Namespace
from fractions import Fraction
from pathlib import Path

from flexgrid_gui.algorithms.analysis import worst_case as worst
from flexgrid_gui.algorithms.interrupting import within
from flexgrid_gui.api import checked_settings
from flexgrid_gui.cli.console import Exit, complain, one_line, print_json
from flexgrid_gui.cli.solve import stopped_by_interrupt
from flexgrid_gui.files.formats import format_for, write_as
from flexgrid_gui.files.own_algorithm import algorithm_from
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.phrases import counted


def contest_flags(parser: ArgumentParser) -> None:
    add, kinds = parser.add_argument, [kind.value for kind in worst.KINDS]
    add("--algorithm", metavar="NAME", help="or mine.py:function (the optimum of --model)")
    add("--model", metavar="M", help="in which it runs (the strictest that it solves)")
    add("--against", metavar="MODEL", help="whose optimum it is measured by (the same)")
    add("--kind", default=kinds[0], choices=kinds, help="of the instances (general)")
    add("--time-limit", default=worst.SECONDS, metavar="SECONDS", help="to search (%(default)g)")
    add("--seed", default=0, metavar="N", help="for random choices (0)")


def worst_case(flags: Namespace) -> int:
    settings = checked_settings(flags.time_limit, flags.seed, flags.order, flags.channel_width)
    algorithm = None if flags.algorithm is None else algorithm_from(flags.algorithm)
    contest = worst.Contest.of(algorithm, flags.model, flags.against, flags.kind, settings)
    format = format_for(flags.output, flags.format)
    if not Path(flags.output).parent.is_dir():
        raise InputError(f"{Path(flags.output).parent}: There is no such folder")
    with stopped_by_interrupt() as stop:
        found = worst.search(contest, within(settings.time_limit, stop.is_set), _progress)
        case = found and worst.finished(contest, found)
    fields = {"algorithm": flags.algorithm, "model": contest.model, "against": contest.against}
    if case:
        write_as(case.document, flags.output, format)
        document, instance = case.document, case.document.instance
        size = f"{counted(len(instance.lightpaths), 'lightpath')} and W = {instance.W}"
        text = f"{flags.output}: {document.title}. It has {size}. {one_line(document.notes)}"
        fields |= {"status": case.result.status, "profit": case.result.profit}
        fields |= {"optimum": case.best.profit, "ratio": str(case.ratio), "reason": document.notes}
    else:
        text = contest.nothing_found
        fields |= {"status": "unknown", **dict.fromkeys(("profit", "optimum", "ratio"))}
        fields |= {"reason": text}
    if flags.json:
        print_json({"file": case and flags.output} | fields)
    else:
        print(text)
    if stop.is_set():
        return Exit.INTERRUPTED
    return Exit.VALID if case else Exit.UNDECIDED


def _progress(ratio: Fraction, candidate: worst.Candidate) -> None:
    if sys.stderr and sys.stderr.isatty():
        complain(worst.share_text(ratio), "Lowest so far: ")

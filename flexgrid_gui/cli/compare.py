"""`flexgrid compare`."""

from argparse import ArgumentParser, Namespace

from flexgrid_gui.algorithms.analysis.compare import Chain, ComparisonRow
from flexgrid_gui.algorithms.analysis.experiment import run_trials
from flexgrid_gui.algorithms.best import warm_up
from flexgrid_gui.algorithms.job import Algorithm, Job, Status
from flexgrid_gui.cli.console import Exit, complain, print_table
from flexgrid_gui.cli.inputs import opened
from flexgrid_gui.cli.solve import EXIT_CODES, failed, print_object, settings_from
from flexgrid_gui.drawing.options import FIGURE_FORMATS, FigureOptions, checked_options
from flexgrid_gui.experiments import Record, checked_algorithms, show_progress
from flexgrid_gui.files.formats import expanded
from flexgrid_gui.files.trials import TRIAL_FORMATS
from flexgrid_gui.model.numbers import short_text

_HEADINGS = ("algorithm", "status", "profit", "gap", "utilization", "fragmentation", "seconds")


def compare_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--algorithms", metavar="NAME[,…]", help="also mine.py:function (all that apply)")
    formats = f"a table ({' '.join(TRIAL_FORMATS)}) or a figure ({' '.join(FIGURE_FORMATS)})"
    add("-o", "--output", action="append", metavar="OUT", help=f"{formats}; may be repeated")


def compare(flags: Namespace) -> int:
    """Ctrl-C ends it, and still gives the runs that were finished."""
    files = list(dict.fromkeys(expanded(flags.files)))
    # A folder gets a summary, even if it holds only one file.
    alone = files == flags.files and len(files) == 1
    algorithms = checked_algorithms(flags.algorithms)
    style = flags.black_and_white, flags.scale, flags.width, flags.font_size
    record = Record(flags.output or (), files, checked_options(FigureOptions.parts, *style))
    codes = []
    with record:
        if not alone:
            settings_from(flags)  # A bad one is reported once, and not for each file.
            warm_up()
        for done, file in enumerate(files):
            if not alone:
                show_progress(done, len(files), file)
            codes.append(_compare_file(file, flags, algorithms, record, alone))
            record.save_soon()
    if not alone:
        show_progress(len(files), len(files), "")
        if record.rows and not flags.json:
            print(record.comparison())
    for warning in record.save_figures():
        complain(warning)
    return Exit.INTERRUPTED if record.interrupted else max(codes)


def _compare_file(
    file: str, flags: Namespace, algorithms: list[Algorithm] | None, record: Record, alone: bool
) -> Exit:
    try:
        document = opened(file, flags)
        job = Job.of(document, settings_from(flags))
    except Exception as error:
        return failed(file, error, flags)
    rows, chain, has_table = [], [], alone and not flags.json

    def hear(news: object) -> None:
        if isinstance(news, Chain):
            chain.append(news.text)
        elif isinstance(news, ComparisonRow):
            rows.append(news)
            if flags.json:
                print_object(file, document, news.result)
            elif news.result.status is Status.ERROR and (alone or not news.result.obstacle):
                complain(news.result.reason, f"{file}: ")

    try:
        run_trials(file, job, algorithms, record.rows, hear, with_chain=has_table)
    finally:
        if has_table and rows:
            print_table([_HEADINGS, *map(_cells, rows)])
            print(*chain, end="\n" * len(chain))
    # A heuristic that gets stuck is a finding, not a failure: the best outcome counts.
    return min((EXIT_CODES[row.result.status] for row in rows), default=Exit.ERROR)


def _cells(row: ComparisonRow) -> list[str]:
    result = row.result
    profit = "-" if result.profit is None else short_text(result.profit)
    shares = [
        "-" if x is None else f"{x:.1%}" for x in (row.gap, row.utilization, row.fragmentation)
    ]
    return [result.algorithm, result.status, profit, *shares, f"{result.seconds:.3f}"]

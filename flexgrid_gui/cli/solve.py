"""`flexgrid solve`, `minimize` and `algorithms`."""

import signal
import threading
from argparse import Namespace
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from flexgrid_gui.algorithms import minimize as fewest
from flexgrid_gui.algorithms.catalog import CATALOG
from flexgrid_gui.algorithms.job import Job, Settings, Status
from flexgrid_gui.algorithms.runner import Result, run, verdict
from flexgrid_gui.api import checked_settings
from flexgrid_gui.cli.console import Exit, complain, one_line, print_json
from flexgrid_gui.cli.inputs import opened, reported
from flexgrid_gui.files.formats import Format, expanded, format_for, write_as
from flexgrid_gui.files.own_algorithm import algorithm_from
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError
from flexgrid_gui.model.showing import MOST_LISTED, assignment_lines

EXIT_CODES = {
    Status.OPTIMAL: Exit.VALID,
    Status.FEASIBLE: Exit.VALID,
    Status.INFEASIBLE: Exit.INVALID,
    Status.ERROR: Exit.ERROR,
    Status.UNKNOWN: Exit.UNDECIDED,
    Status.RELAXED: Exit.UNDECIDED,
}


def solve(flags: Namespace) -> int:
    files = expanded(flags.files)
    outputs = _outputs(files, flags)
    with stopped_by_interrupt() as stop:
        codes = [_solve_file(f, outputs.get(f), flags, stop, len(files) == 1) for f in files]
    return max(codes)


def minimize(flags: Namespace) -> int:
    files, flags.needs_W = expanded(flags.files), False
    outputs = _outputs(files, flags)
    with stopped_by_interrupt() as stop:
        return max([_minimize_file(f, outputs.get(f), flags, stop, len(files) == 1) for f in files])


def algorithms(flags: Namespace) -> int:
    for entry in CATALOG:
        if flags.json:
            keys = ("name", "title", "models", "promise", "source")
            print_json({key: getattr(entry, key) for key in keys})
        else:
            print(f"{entry.name}  {entry.title}")
            print(f"    models: {', '.join(entry.models)}")
            print(f"    promise: {entry.promise}\n    source: {entry.source}")
    return Exit.VALID


def solved(document: Document, flags: Namespace, stop: threading.Event | None = None) -> Result:
    job = Job.of(document, settings_from(flags))
    if stop:
        job = replace(job, stop_requested=stop.is_set)
    result = run(algorithm_from(flags.algorithm), job)
    if result.remedies and result.remedies.optional:
        hint = "With --optional, lightpaths that do not fit are blocked."
        return replace(result, reason=f"{result.reason.removesuffix('.')}. {hint}")
    return result


def settings_from(flags: Namespace) -> Settings:
    return checked_settings(
        flags.time_limit, flags.seed, flags.order, flags.channel_width, flags.routes
    )


@contextmanager
def stopped_by_interrupt() -> Iterator[threading.Event]:
    """The first Ctrl-C ends the search and keeps the best so far. The second ends the program."""
    stop = threading.Event()

    def on_interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    in_charge = threading.current_thread() is threading.main_thread()
    if not in_charge or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield stop
        return
    signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _outputs(files: list[str], flags: Namespace) -> dict[str, str]:
    """Where each file's result goes. A mistake here is reported before any time is spent."""
    if flags.output is None:
        return {}
    if Path(flags.output).is_dir():
        suffix = Format(flags.format or Format.JSON).suffix
        outputs = {file: str(Path(flags.output, Path(file).stem + suffix)) for file in files}
        output, count = Counter(outputs.values()).most_common(1)[0]
        if count > 1:
            raise InputError(f"{count} of the files would be saved as {output}")
        return outputs
    if len(files) > 1:
        raise InputError("With several files, -o must be a folder that exists")
    format_for(flags.output, flags.format)
    return {files[0]: flags.output}


def _solve_file(
    file: str, output: str | None, flags: Namespace, stop: threading.Event, alone: bool
) -> Exit:
    try:
        document = opened(file, flags)
        result = solved(document, flags, stop)
        if result.status is Status.ERROR:
            complain(result.reason, f"{file}: ")
        elif output:
            _save(file, document, result, output, flags)
    except Exception as error:
        return failed(file, error, flags)
    if flags.json:
        print_object(file, document, result)
    elif result.status is not Status.ERROR:
        print(f"{file}: {verdict(result)}")
        if alone and not output and result.colors:
            _print_assignment(result.onto(document))
    if stop.is_set():
        raise KeyboardInterrupt
    return EXIT_CODES[result.status]


def _minimize_file(
    file: str, output: str | None, flags: Namespace, stop: threading.Event, alone: bool
) -> Exit:
    try:
        document = opened(file, flags)
        settings = checked_settings(flags.time_limit, flags.seed)
        result = fewest.minimize(Job.of(document, settings, stop_requested=stop.is_set))
        if result.status is Status.ERROR:
            raise InputError(result.reason)
        if output:
            _save(file, document, result, output, flags)
    except Exception as error:
        result = fewest.FewestColors(Status.ERROR, None, None, 0.0, reported(file, error))
    if flags.json:
        keys = ("status", "W", "bound", "seconds", "reason", "colors", "routes")
        fields = {"file": file} | {key: getattr(result, key) for key in keys}
        print_json(fields | {"seconds": Decimal(f"{result.seconds:.6f}")})
    elif result.status is not Status.ERROR:
        found = "" if result.W is None else f", W = {result.W}"
        print(f"{file}: {result.status} ({document.model}){found}. {one_line(result.reason)}")
        if alone and not output and result.colors:
            _print_assignment(result.onto(document))
    if stop.is_set():
        raise KeyboardInterrupt
    return EXIT_CODES[result.status]


def _save(
    file: str,
    document: Document,
    result: Result | fewest.FewestColors,
    output: str,
    flags: Namespace,
) -> None:
    if result.colors is None:
        complain(f"There is no assignment, so {output} was not written", f"{file}: ")
    else:
        write_as(result.onto(document), output, flags.format)


def failed(file: str, error: Exception, flags: Namespace) -> Exit:
    reason = reported(file, error)
    if flags.json:
        algorithm = getattr(flags, "algorithm", None)
        fields = {"file": file, "model": flags.model, "algorithm": algorithm, "status": "error"}
        nothing = dict.fromkeys(("profit", "bound", "seconds"))
        print_json(fields | nothing | {"reason": reason, "colors": None})
    return Exit.ERROR


def print_object(file: str, document: Document, result: Result) -> None:
    print_json(
        {
            "file": file,
            "model": result.model,
            "algorithm": result.algorithm,
            "status": result.status,
            "profit": result.profit,
            "bound": result.bound,
            "seconds": Decimal(f"{result.seconds:.6f}"),
            "reason": result.reason,
            "colors": result.colors,
        }
        | ({} if document.instance.links is None else {"routes": result.routes})
    )


def _print_assignment(document: Document) -> None:
    print(*(f"  {line}" for line in assignment_lines(document)), sep="\n")
    if (more := len(document.instance.lightpaths) - MOST_LISTED) > 0:
        print(f"  and {more:,} more; -o and --json give them all")

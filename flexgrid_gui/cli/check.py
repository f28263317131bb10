"""`flexgrid check`."""

from argparse import Namespace
from dataclasses import replace
from functools import partial
from pathlib import Path

from flexgrid_gui import api
from flexgrid_gui.cli.console import Exit, one_line, print_json
from flexgrid_gui.cli.inputs import opened, reported
from flexgrid_gui.files.document import Loaded
from flexgrid_gui.files.formats import expanded, open_file
from flexgrid_gui.files.solution import open_solution
from flexgrid_gui.files.tables.choices import Choices
from flexgrid_gui.model.checker import Report
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.instance import Model
from flexgrid_gui.model.numbers import exact_text
from flexgrid_gui.model.phrases import counted


def check(flags: Namespace) -> int:
    """One file gets a line for each problem; several, a folder or a wildcard get a line each."""
    files = expanded(flags.files)
    brief = len(files) > 1 or files != flags.files
    onto = None
    if flags.instance:
        try:
            onto = opened(flags.instance, flags, _read_instance)
        except Exception as error:
            reported(flags.instance, error)
            return Exit.ERROR
        if brief:  # The question often lies in the folder with the answers.
            question = Path(flags.instance).resolve()
            files = [file for file in files if Path(file).resolve() != question] or files
    return max([_check_file(file, flags, onto, brief) for file in files])


def _check_file(file: str, flags: Namespace, onto: Document | None, brief: bool) -> Exit:
    model = onto.model if onto else flags.model
    try:
        document = opened(file, flags, partial(_read, onto))
        model = document.model
        report = api.check(document)
    except Exception as error:
        reason = reported(file, error)
        if flags.json:
            fields = {"file": file, "model": model, "valid": False, "profit": None, "problems": ()}
            print_json(fields | {"status": "error", "reason": reason})
        elif brief:
            print(f"{file}: error: {one_line(reason.splitlines()[0])}")
        return Exit.ERROR
    if flags.json:
        _print_object(file, model, report)
    else:
        _print_text(file, model, report, brief)
    return Exit.VALID if report.valid else Exit.INVALID


def _read_instance(file: str, choices: Choices) -> Loaded:
    """--first-color says how the solutions count."""
    return open_file(file, replace(choices, first_color=None))


def _read(onto: Document | None, file: str, choices: Choices) -> Loaded:
    return open_solution(file, onto, choices) if onto else open_file(file, choices)


def _print_object(file: str, model: Model, report: Report) -> None:
    problems = [
        {"kind": problem.kind, "lightpaths": problem.lightpaths, "message": problem.message}
        for problem in report.problems
    ]
    fields = {"file": file, "model": model, "valid": report.valid, "profit": report.profit}
    print_json(fields | {"problems": problems} | ({"truncated": True} if report.truncated else {}))


def _print_text(file: str, model: Model, report: Report, brief: bool) -> None:
    if report.valid:
        print(f"{file}: valid ({model}), profit {exact_text(report.profit)}")
        return
    count = ("over " if report.truncated else "") + counted(len(report.problems), "problem")
    verdict = f"{file}: broken ({model}), {count}"
    if brief:
        first = ", the first" if len(report.problems) > 1 else ""
        print(f"{verdict}{first}: {one_line(report.problems[0].message)}")
        return
    print(verdict)
    for problem in report.problems:
        print(f"  {problem.kind}: {one_line(problem.message)}")

"""`generate` and `compare`, for Python and the command line. Importing this loads no Qt."""

import os
import sys
import time
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from flexgrid_gui.algorithms.analysis.experiment import (
    MOST_INSTANCES,
    Comparison,
    ExperimentPlan,
    Trial,
    run_trials,
)
from flexgrid_gui.algorithms.best import warm_up
from flexgrid_gui.algorithms.job import Algorithm, Job, Settings
from flexgrid_gui.api import as_document, checked_settings, load
from flexgrid_gui.drawing.export import made_apart
from flexgrid_gui.drawing.options import FIGURE_FORMATS, FigureOptions, checked_options, tex_warning
from flexgrid_gui.drawing.qt_start import start_qt
from flexgrid_gui.files.atomic import write_atomically
from flexgrid_gui.files.formats import Format, expanded, format_for, write_as
from flexgrid_gui.files.networks.backbones import backbone
from flexgrid_gui.files.own_algorithm import Function, algorithm_from
from flexgrid_gui.files.source import FilePath
from flexgrid_gui.files.trials import TRIAL_FORMATS, trials_table
from flexgrid_gui.model.document import Document
from flexgrid_gui.model.errors import InputError, quoted
from flexgrid_gui.model.generator import InstanceKind, Recipe
from flexgrid_gui.model.instance import Instance, Model
from flexgrid_gui.model.numbers import to_whole
from flexgrid_gui.model.optics import to_flag
from flexgrid_gui.model.showing import single_spaced

Given = Document | Instance | FilePath
Choice = str | Function


def generate(
    kind: str = Recipe.kind,
    *,
    lightpaths: int = Recipe.lightpaths,
    nodes: int | None = None,
    W: int | None = None,
    model: str | None = None,
    load: int = Recipe.load,
    infeasible: bool = False,
    seed: int = Recipe.seed,
    network: str | None = None,
    guard: int = 0,
    directed: bool = False,
    optional: bool = False,
    rates: bool = False,
    count: int | None = None,
    output: FilePath | None = None,
    format: str | None = None,
) -> Any:
    """A random Document, or with `count` a list of them. Each argument does what its flag does.

    >>> [len(each.instance.lightpaths) for each in generate("proper", lightpaths=5, count=2)]
    [5, 5]
    """
    if kind not in tuple(InstanceKind):
        raise InputError(f"The kind must be one of {', '.join(InstanceKind)}, not {quoted(kind)}")
    if network and (nodes or kind not in ("general", "backbone")):
        raise InputError("--network gives the nodes and links, so leave out --kind and --nodes")
    number = 1 if count is None else to_whole(count, "The count")
    if not 1 <= number <= MOST_INSTANCES:
        raise InputError(f"The count must be 1 to {MOST_INSTANCES:,}, not {number}")
    recipe = Recipe(
        InstanceKind("backbone" if network else kind),
        to_whole(lightpaths, "lightpaths"),
        None if nodes is None else to_whole(nodes, "nodes"),
        W,
        to_whole(seed, "seed"),
        to_whole(load, "load"),
        not to_flag(infeasible, "infeasible"),
        to_whole(guard, "guard"),
        to_flag(directed, "directed"),
        to_flag(optional, "optional"),
        to_flag(rates, "rates"),
    )
    base = backbone(network) if network else None
    plan = ExperimentPlan(recipe, base, Model.parse(model or Model.CONTIGUOUS), number)
    documents = list(map(plan.document, plan.seeds))
    if output is not None and count is None:
        write_as(documents[0], output, format)
    elif output is not None:
        stem = f"{Path(network or kind).name}-{recipe.lightpaths}-seed-"
        suffix, digits = format_for("", format).suffix, max(3, len(str(plan.seeds[-1])))
        folder = _folder(Path(output))
        for each, document in zip(plan.seeds, documents, strict=True):
            write_as(document, folder / f"{stem}{each:0{digits}}{suffix}", format)
    return documents[0] if count is None else documents


def _folder(path: Path) -> Path:
    if not path.is_dir() and (path.exists() or path.suffix.lower()[1:] in tuple(Format)):
        raise InputError(f"{path}: With a count, the output is a folder and not a file")
    path.mkdir(parents=True, exist_ok=True)
    return path


def compare(
    problems: Given | Iterable[Given] | Mapping[str, Given],
    model: str | None = None,
    algorithms: Choice | Iterable[Choice] | Mapping[str, Choice] | None = None,
    *,
    time_limit: float = Settings.time_limit,
    seed: int = Settings.seed,
    order: str = Settings.order,
    channel_width: int = Settings.channel_width,
    routes: int = Settings.routes,
    output: FilePath | Iterable[FilePath] = (),
    width: str | None = None,
    font_size: str | float | None = None,
    scale: float = FigureOptions.scale,
    black_and_white: bool = False,
    progress: bool = False,
    **reading: Any,
) -> Comparison:
    """Run the algorithms, or all that apply, on each problem. A dict names its entries.

    A problem may be a file, a folder or a wildcard, and the arguments of `load` are for those.
    Ctrl-C ends it with a warning, and gives the runs that were finished.

    >>> found = compare(generate(count=3), algorithms=["best", "first-fit"])
    >>> len(found.rows), found.summary["best"].worst
    (6, 1.0)
    """
    settings = checked_settings(time_limit, seed, order, channel_width, routes)
    chosen, named = checked_algorithms(algorithms), _named(problems)
    files = [os.fspath(each) for each in named.values() if isinstance(each, str | os.PathLike)]
    if reading and len(files) < len(named):
        raise TypeError(f"{next(iter(reading))}= is no argument of compare, unless it reads files")
    options = checked_options(FigureOptions.parts, black_and_white, scale, width, font_size)
    record = Record(_many(output or ()), files, options)
    # All are read first, so that a bad file costs no time.
    documents = {
        name: as_document(
            load(each, **reading) if isinstance(each, str | os.PathLike) else each, None, model
        )
        for name, each in named.items()
    }
    warm_up()
    with record:
        for done, (name, document) in enumerate(documents.items()):
            if progress:
                show_progress(done, len(documents), name)
            run_trials(name, Job.of(document, settings), chosen, record.rows)
            record.save_soon()
    if progress:
        show_progress(len(documents), len(documents), "")
    stopped = ["The comparison was interrupted, and holds the finished runs"] * record.interrupted
    for warning in (*record.save_figures(), *stopped):
        warnings.warn(warning, stacklevel=2)
    return record.comparison()


def checked_algorithms(
    choices: Choice | Iterable[Choice] | Mapping[str, Choice] | None,
) -> list[Algorithm] | None:
    if choices is None:
        return None
    if isinstance(choices, str):
        choices = [name.strip() for name in choices.split(",")]
    if isinstance(choices, Mapping):
        found = [replace(algorithm_from(c), name=str(name)) for name, c in choices.items()]
    else:
        found = list(map(algorithm_from, [choices] if callable(choices) else choices))
    names = [algorithm.name for algorithm in found]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(
            f"Two of the algorithms are called {quoted(twice[0])}. Leave one out, or in Python"
            " give them as a dict by name"
        )
    if not found:
        raise InputError("There are no algorithms to compare")
    return found


def _many(given: Any) -> list[Any]:
    return [given] if isinstance(given, str | os.PathLike | Document | Instance) else [*given]


def _named(problems: Any) -> dict[str, Any]:
    """A file goes by its path, and a document by its title, or else by its place in the list."""
    named = {str(k): v for k, v in problems.items()} if isinstance(problems, Mapping) else {}
    for place, each in enumerate([] if named else _many(problems)):
        if isinstance(each, str | os.PathLike):
            named |= {file: file for file in expanded([os.fspath(each)])}
        else:
            title = getattr(each, "title", "")
            named[title if title and title not in named else f"{title} [{place}]".strip()] = each
    if not named:
        raise InputError("There are no instances to compare on")
    return named


def show_progress(done: int, total: int, name: str) -> None:
    """On standard error. A terminal gets one line that changes, which is wiped at the end."""
    text = f"{done + 1:,} of {total:,}: {single_spaced(name)}" if done < total else ""
    if sys.stderr and sys.stderr.isatty():
        print(f"{text[:79]:79}", end="\r", file=sys.stderr, flush=True)
    elif text:
        print(text, file=sys.stderr)


class Record:
    """The rows so far, and the files that they go to. As a context it takes Ctrl-C for an end."""

    def __init__(
        self, outputs: Iterable[FilePath], inputs: Sequence[str], options: FigureOptions
    ) -> None:
        """A mistake in the outputs is reported before any time is spent."""
        self.rows: list[Trial] = []
        self.interrupted = False
        self._outputs, self._options, self._due = list(map(Path, outputs)), options, 0.0
        endings, read = TRIAL_FORMATS | FIGURE_FORMATS, set(map(os.path.realpath, inputs))
        for path in self._outputs:
            if path.suffix.lower() not in endings:
                raise InputError(f"{path}: the name must end in one of {', '.join(endings)}")
            if not path.parent.is_dir():
                raise InputError(f"{path}: There is no folder {path.parent}")
            if os.path.realpath(path) in read:
                raise InputError(f"{path}: It is among the files to read. Choose another place")

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> bool:
        self.interrupted = kind is KeyboardInterrupt
        if self.rows:
            self._save_tables()
        return self.interrupted

    def save_soon(self) -> None:
        """So that the rows outlast a kill or a crash, for at most a tenth of the time."""
        if (began := time.monotonic()) >= self._due:
            self._save_tables()
            self._due = began + 10 * (time.monotonic() - began)

    def comparison(self) -> Comparison:
        return Comparison(tuple(self.rows), self.interrupted)

    def save_figures(self) -> list[str]:
        """Gives the warnings."""
        comparison, said = self.comparison(), []
        for path in self._outputs:
            suffix = path.suffix.lower()
            if suffix in FIGURE_FORMATS and comparison.summary:
                write_atomically(path, data := _drawn_apart(comparison, suffix, self._options))
                said += [f"{path}: {text}" for text in [tex_warning(data, suffix)] if text]
            elif suffix in FIGURE_FORMATS or not self.rows:
                said.append(f"There is nothing to show, so {path} was not written")
        return said

    def _save_tables(self) -> None:
        for path in self._outputs:
            if path.suffix.lower() in TRIAL_FORMATS:
                write_atomically(path, trials_table(self.rows, path.suffix.lower()))


def comparison_file(comparison: Comparison, suffix: str, options: FigureOptions) -> bytes:
    if suffix in TRIAL_FORMATS:
        return trials_table(comparison.rows, suffix)
    start_qt(with_window=False)
    # These import Qt, whose absence `start_qt` explains.
    from flexgrid_gui.drawing.comparison import comparison_figure
    from flexgrid_gui.drawing.formats import encode

    return encode(comparison_figure(comparison, options), suffix, options.scale)


def comparison_svg(comparison: Comparison) -> str:
    svg = _drawn_apart(comparison, ".svg", FigureOptions()).decode()
    return svg[svg.index("<svg") :]


def _drawn_apart(comparison: Comparison, suffix: str, options: FigureOptions) -> bytes:
    return made_apart(partial(comparison_file, comparison, suffix, options))
